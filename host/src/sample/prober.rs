//! The one way to a black box: probes are counted, spread over threads, checked, and repaired.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use henselbox_kernel::lanes::WIDTH;
use henselbox_kernel::{Field, Residue};
use rayon::prelude::*;

use super::calls::Calls;
use super::fraction::evaluate_all;
use super::journal::JournaledProbes;
use super::repair;
use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::DECLINED;
use crate::error::{Attempt, Error};
use crate::formula::Formula;
use crate::formula::linear::pencil::LinePlan;
use crate::job::Job;
use crate::job::dice::{Dice, PrimeSize, plain};

/// The bits allowed in the coefficients of a box that states no bound of its own.
const COEFFICIENT_BITS: usize = 1 << 17;
/// The same for a formula, whose bound may be absurd.
const FORMULA_BITS: usize = 1 << 20;

pub(crate) struct Prober<'a> {
    pub job: &'a Job<'a>,
    pub source: &'a dyn BlackBox,
    /// For an output that shares its probes: its number from 1, and the probes that were really made.
    pub tag: u64,
    uncounted: Option<&'a AtomicU64>,
    journal: Option<JournaledProbes<'a>>,
    /// For each variable, how the box gives a whole line, if it can.
    line_plans: Vec<OnceLock<Option<LinePlan>>>,
    calls: Calls<'a>,
}

impl<'a> Prober<'a> {
    pub fn new(job: &'a Job<'a>, source: &'a dyn BlackBox) -> Self {
        Self {
            job,
            source,
            tag: 0,
            uncounted: None,
            journal: job.store.map(|store| JournaledProbes::new(store, 0)),
            line_plans: source.variables().iter().map(|_| OnceLock::new()).collect(),
            calls: Calls::new(source),
        }
    }

    /// A prober for one output of several, which share a cache.
    pub fn for_output(job: &'a Job<'a>, output: &'a dyn BlackBox, index: usize, uncounted: &'a AtomicU64) -> Self {
        let tag = index as u64 + 1;
        let journal = job.store.map(|store| JournaledProbes::new(store, tag));
        Self { tag, uncounted: Some(uncounted), journal, ..Self::new(job, output) }
    }

    /// A prober for a box that asks another prober, which does the counting and keeps the journal.
    pub fn on_top(job: &'a Job<'a>, source: &'a dyn BlackBox) -> Self {
        static NONE: AtomicU64 = AtomicU64::new(0);
        Self { uncounted: Some(&NONE), journal: None, ..Self::new(job, source) }
    }

    pub fn is_shared(&self) -> bool {
        self.tag > 0
    }

    /// Whether its probes take so long that the threads mostly wait for them.
    pub fn is_slow(&self) -> bool {
        self.calls.are_slow()
    }

    /// Lets some dice make the choices of the other outputs, if this is one of several.
    pub fn share(&self, dice: &mut Dice, failures: [u32; 2]) {
        if self.is_shared() {
            dice.share(self.job.seed, failures);
        }
    }

    /// The variables that the box may depend on.
    pub fn occurring(&self) -> Vec<usize> {
        let occurs = self.source.formula().map(|formula| formula.occurring());
        (0..self.variables()).filter(|&variable| occurs.as_ref().is_none_or(|occurs| occurs[variable])).collect()
    }

    /// The formula, if its text bounds its degree and its coefficients.
    pub fn bounded_formula(&self) -> Option<&'a Formula> {
        self.source.formula().filter(|formula| formula.has_bounds())
    }

    pub fn variables(&self) -> usize {
        self.source.variables().len()
    }

    /// The formula behind the box, unless the job is to ignore it.
    pub fn formula(&self) -> Option<&'a Formula> {
        self.source.formula().filter(|_| !self.job.options.opaque)
    }

    pub fn prime_size(&self) -> PrimeSize {
        let is_list_in_lanes = self.job.levers.lists && self.source.has_lanes() && !self.job.options.opaque;
        if self.formula().is_some() || is_list_in_lanes { PrimeSize::Lane } else { PrimeSize::Word }
    }

    /// A bound on the bits of any coefficient's numerator and denominator together.
    pub fn height(&self) -> f64 {
        self.bounded_formula().map_or(COEFFICIENT_BITS as f64, |formula| formula.coefficient_bits())
    }

    /// The bits of a coefficient that primes are added up to.
    pub fn coefficient_bits(&self) -> usize {
        (self.height() as usize).min(FORMULA_BITS)
    }

    /// The error for values that no coefficients within that bound explain.
    pub fn inconsistent(&self) -> Error {
        let bits = self.coefficient_bits();
        if bits == FORMULA_BITS {
            return Error::Limit(format!("a coefficient or the unit exceeds the limit of {bits} bits"));
        }
        Error::BlackBox(format!("the box differs between primes, or has coefficients of over {bits} bits"))
    }

    /// Whether the box vanishes at a random point.
    pub fn is_zero(&self, dice: &mut Dice) -> Attempt<bool> {
        dice.align("zero");
        let field = dice.prime(&self.job.meter);
        Ok(self.probe_one(&field, &dice.point(&field, self.variables()))?.is_zero())
    }

    pub fn probe_one(&self, field: &Field, point: &[Residue]) -> Attempt<Residue> {
        Ok(self.probe(field, &plain(field, point), 1)?[0])
    }

    /// The values at `base` with one variable moved to each of `coordinates`.
    pub fn along(
        &self,
        field: &Field,
        base: &[Residue],
        variable: usize,
        coordinates: impl ExactSizeIterator<Item = Residue>,
    ) -> Attempt<Vec<Residue>> {
        let count = coordinates.len();
        let mut points = plain(field, base).repeat(count);
        for (point, x) in points.chunks_exact_mut(base.len()).zip(coordinates) {
            point[variable] = field.value(x);
        }
        self.probe(field, &points, count)
    }

    pub fn probe_all(&self, field: &Field, points: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
        self.probe(field, &plain(field, &points.concat()), points.len())
    }

    /// A probe that bypasses the checkpoint's journal, for what must not rest on that file.
    pub fn probe_afresh(&self, field: &Field, point: &[Residue]) -> Attempt<Residue> {
        let point = plain(field, point);
        let mut value = [0];
        self.ask_the_box(field, &point, &mut value)?;
        if value == [DECLINED] { self.repair(field, &point) } else { Ok(field.residue(value[0])) }
    }

    /// The values at `count` points, whose coordinates are plain integers below p.
    pub fn probe(&self, field: &Field, points: &[u64], count: usize) -> Attempt<Vec<Residue>> {
        let Some((plan, runs)) = self.cheaper_lines(points, count) else {
            return self.probe_each(field, points, count);
        };
        let values: Vec<_> = runs.par_iter().map(|run| self.probe_line(field, plan, run)).collect();
        Ok(values.into_iter().collect::<Attempt<Vec<_>>>()?.concat())
    }

    /// A bound on the degree in a variable, if its whole line takes no longer than a few probes.
    pub fn degree_of_cheap_line(&self, variable: usize) -> Option<usize> {
        self.line_plan(variable).filter(|plan| plan.worth < WIDTH / 2).map(|plan| plan.line_degree)
    }

    fn line_plan(&self, variable: usize) -> Option<LinePlan> {
        let formula = self.formula()?;
        *self.line_plans[variable].get_or_init(|| formula.line_plan(variable))
    }

    /// The points in runs along one axis, if a line for each run takes less time than its probes.
    /// The values, and their count, are the same either way.
    fn cheaper_lines<'p>(&self, points: &'p [u64], count: usize) -> Option<(LinePlan, Vec<&'p [u64]>)> {
        let len = self.variables();
        let second = self.formula().and(points.get(len..2 * len))?;
        let variable = (0..len).find(|&variable| points[variable] != second[variable])?;
        let plan = self.line_plan(variable)?;
        let mut runs = Vec::new();
        let mut rest = points;
        while !rest.is_empty() {
            let is_on_line = |point: &&[u64]| (0..len).all(|other| other == variable || point[other] == rest[other]);
            let run = rest.chunks(len).take_while(is_on_line).count();
            runs.push(rest.split_off(..len * run)?);
        }
        // However few the points, they take half a block.
        (plan.worth.saturating_mul(runs.len()) < count.max(WIDTH / 2)).then_some((plan, runs))
    }

    fn probe_line(&self, field: &Field, plan: LinePlan, points: &[u64]) -> Attempt<Vec<Residue>> {
        self.job.tick()?;
        let len = self.variables();
        let start: Vec<_> = points[..len].iter().map(|&coordinate| field.residue(coordinate)).collect();
        let Some(line) = self.formula().map_or(Ok(None), |formula| line_of(formula, plan, field, &start))? else {
            return self.probe_each(field, points, points.len() / len);
        };
        self.job.meter.count_probes(points.len() / len);
        let offsets =
            points.chunks(len).map(|point| field.sub(field.residue(point[plan.variable]), start[plan.variable]));
        Ok(evaluate_all(field, &line, &offsets.collect::<Vec<_>>()))
    }

    fn probe_each(&self, field: &Field, points: &[u64], count: usize) -> Attempt<Vec<Residue>> {
        let len = self.variables();
        let values = self.calls.spread(count, |part| {
            let mut values = vec![0; part.len()];
            self.evaluate(field, &points[part.start * len..part.end * len], &mut values).map(|()| values)
        })?;
        let checked = |(index, value)| match value {
            DECLINED => self.repair(field, &points[index * len..][..len]),
            _ => Ok(field.residue(value)),
        };
        values.into_iter().enumerate().map(checked).collect()
    }

    fn evaluate(&self, field: &Field, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let ask = |points: &[u64], values: &mut [u64]| self.ask_the_box(field, points, values);
        match &self.journal {
            Some(journal) => journal.evaluate(field, points, values, &ask),
            None => ask(points, values),
        }
    }

    fn ask_the_box(&self, field: &Field, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        self.job.tick()?;
        self.calls.ask(field, points, values)?;
        self.job.meter.count_probes(self.uncounted.map_or(values.len(), |count| count.swap(0, Relaxed) as usize));
        Ok(())
    }

    fn repair(&self, field: &Field, point: &[u64]) -> Attempt<Residue> {
        repair::value_at(self.job, field, point, &|point| {
            let mut value = [0];
            self.ask_the_box(field, point, &mut value)?;
            Ok((value != [DECLINED]).then(|| field.residue(value[0])))
        })
    }
}

fn line_of(formula: &Formula, plan: LinePlan, field: &Field, start: &[Residue]) -> Attempt<Option<Vec<Residue>>> {
    #[cfg(feature = "mpi")]
    if let Some(line) = crate::blackbox::remote::line(formula, plan.variable, field, start) {
        return Ok(line?);
    }
    formula.line(plan, field, start)
}
