//! Images from probes: the product of the active factors on a grid, and the cheapest way to use it.

use std::ops::Range;

use henselbox_kernel::lanes::WIDTH;
use henselbox_kernel::{Residue, vector};

use super::constants::ConstantTerms;
use super::grid::Grid;
use super::linear::LinearSystem;
use super::method::ImageMethod;
use super::residual::Residual;
use super::rows::MonicRows;
use super::split::Split;
use super::staircase::Staircase;
use crate::error::{Attempt, Unlucky};
use crate::job::dice::{Dice, plain};
use crate::lift::sequence::TermSequence;
use crate::lift::stage::Stage;
use crate::lift::step::Step;
use crate::lift::values::CellValues;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;
use crate::sample::divisor::Divisor;
use crate::sample::prober::Prober;

/// A batch of images has about this many probes.
const BATCH_PROBES: usize = 1024;
/// Of a slow box, each thread makes so many at a time.
const SLOW_PROBES: usize = 256;

pub(crate) struct ProbedImages<'a> {
    step: &'a Step<'a>,
    prober: &'a Prober<'a>,
    all_divisors: &'a [(Modular<&'a Monomials>, i64)],
    /// The factors of earlier levels that change from probe to probe, in powers of x and y.
    divisors: Vec<(CellValues, i64)>,
    /// The degree of the content in y.
    content_degree: usize,
    /// The inverse of the content at t = 0, if that is the same in every image.
    scale: Option<Residue>,
    /// Where the content is probed otherwise.
    scale_point: [[Residue; 2]; 1],
}

impl<'a> ProbedImages<'a> {
    pub fn new(
        step: &'a Step<'a>,
        prober: &'a Prober<'a>,
        divisors: &'a [(Modular<&'a Monomials>, i64)],
        factors: &[Modular],
        cell_values: &[CellValues],
        images: usize,
        dice: &mut Dice,
    ) -> Attempt<Self> {
        let univariate = step.univariate;
        let content_degree = |variable: usize, own: &dyn Fn(usize) -> usize| {
            let primitive =
                univariate.multiplicities.iter().enumerate().map(|(index, &times)| times as usize * own(index));
            (univariate.cofactor.degrees[variable] as usize).checked_sub(primitive.sum()).ok_or(Unlucky::Mismatch)
        };
        let mut source = Self {
            step,
            prober,
            all_divisors: divisors,
            divisors: Vec::new(),
            content_degree: content_degree(step.variable, &|index| step.shapes[index].height() - 1)?,
            scale: None,
            scale_point: [[dice.residue(univariate.cofactor.field()), Residue::ZERO]],
        };
        source.reach(images)?;
        let has_no_content =
            |&v: &usize| content_degree(v, &|index| factors[index].monomials.bound(v) as usize) == Ok(0);
        if !univariate.cofactor.is_denominator() && step.lifted.iter().all(has_no_content) {
            source.scale = Some(source.scales(cell_values, 0..1)?[0]);
        }
        Ok(source)
    }

    /// Evaluates the divisors that move for so many images.
    pub fn reach(&mut self, images: usize) -> Attempt<()> {
        let Step { univariate, variable, lifted, .. } = *self.step;
        let free = [&[univariate.main, variable], lifted].concat();
        let mut is_free = vec![false; univariate.alpha.len()];
        for &variable in &free {
            is_free[variable] = true;
        }
        self.divisors.clear();
        for (divisor, exponent) in
            self.all_divisors.iter().filter(|(divisor, _)| divisor.monomials.bounds().any(|(v, _)| is_free[v]))
        {
            let terms = divisor.substitute(univariate.cofactor.field(), &univariate.alpha, &free);
            self.divisors.push((TermSequence::all_values(self.step, &terms, images)?, *exponent));
        }
        Ok(())
    }

    /// The unknown cells of these images, in batches.
    pub fn images(&self, stage: &Stage, images: Range<usize>, dice: &mut Dice) -> Attempt<Vec<Vec<Residue>>> {
        let method = self.cheapest(stage, images.start, dice)?;
        self.images_by(&*method, stage, images)
    }

    pub(super) fn images_by(
        &self,
        method: &dyn ImageMethod,
        stage: &Stage,
        images: Range<usize>,
    ) -> Attempt<Vec<Vec<Residue>>> {
        let field = stage.field();
        let is_passive = |index: &usize| stage.active.iter().all(|factor| factor.index != *index);
        let passive: Vec<_> = (0..stage.cell_values.len()).filter(is_passive).collect();
        let grids = self.grids(stage.cell_values, method.points());
        let probes = method.points().len();
        // A formula takes a whole block of points in little more time than one.
        let least = if self.prober.source.formula().is_some() { (WIDTH / probes).max(1) } else { 1 };
        let lens = least..=(BATCH_PROBES / probes).min(128);
        let values_of = |images: Range<usize>| {
            let sample = || self.sample(&grids, stage.cell_values, &passive, images.clone());
            let scales = || method.needs_scale().then(|| self.scales(stage.cell_values, images.clone())).transpose();
            let (values, scales) =
                if self.prober.is_slow() { rayon::join(sample, scales) } else { (sample(), scales()) };
            let mut values = values?;
            for (values, scale) in values.chunks_mut(probes).zip(scales?.unwrap_or_default()) {
                vector::scale(field, values, scale);
            }
            Attempt::Ok(values)
        };
        if !self.prober.is_slow() {
            return stage.in_batches(images, lens, |batch| {
                method.solve(stage, &grids[0], batch.clone(), &mut values_of(batch)?)
            });
        }
        // Threads that wait within batches would leave workers idle. So many batches are probed as one, and then solved.
        let round = (SLOW_PROBES * rayon::current_num_threads()).div_ceil(probes);
        let mut batches = Vec::new();
        for start in images.clone().step_by(round) {
            let own = start..images.end.min(start + round);
            let values = values_of(own.clone())?;
            batches.extend(stage.in_batches(own, lens.clone(), |batch| {
                let mut values = values[(batch.start - start) * probes..][..batch.len() * probes].to_vec();
                method.solve(stage, &grids[0], batch, &mut values)
            })?);
        }
        Ok(batches)
    }

    /// The method with the fewest probes for an image, among those that apply.
    fn cheapest(&self, stage: &Stage, image: usize, dice: &mut Dice) -> Attempt<Box<dyn ImageMethod>> {
        let levers = self.prober.job.levers;
        dice.align(("grid", self.step.variable, stage.field().modulus()));
        let axes = dice.axes(stage.field());
        if self.step.univariate.cofactor.is_denominator() {
            return Ok(Box::new(MonicRows::new(stage, axes)));
        }
        let cost = |method: &dyn ImageMethod| {
            method.points().len() + usize::from(method.needs_scale() && self.scale.is_none())
        };
        let mut best: Box<dyn ImageMethod> = Box::new(Staircase::new(stage, self.content_degree, axes));
        let rows = levers.rows.then(|| MonicRows::new(stage, axes)).filter(|rows| cost(rows) < cost(&*best));
        best = rows.map_or(best, |rows| Box::new(rows));
        let constants = ConstantTerms::new(stage, stage, axes).filter(|constants| {
            levers.constants && cost(constants) < cost(&*best) && constants.is_regular(stage, stage)
        });
        best = constants.map_or(best, |constants| Box::new(constants));
        if self.content_degree == 0 {
            let residual =
                Residual::new(stage, axes).filter(|residual| levers.residual && cost(residual) <= cost(&*best));
            best = residual.map_or(best, |residual| Box::new(residual));
            // The probes on a grid are mostly ones that other outputs have made already.
            let rival = if self.prober.is_shared() { best.points().len().div_ceil(2) } else { best.points().len() };
            let linear = if levers.linear { LinearSystem::new(stage, rival, image, dice) } else { None };
            best = linear.map_or(best, |linear| Box::new(linear));
            let may_split = levers.lean && !self.prober.is_shared();
            let split = if may_split { Split::new(stage, axes, best.points().len(), image, dice) } else { None };
            best = split.map_or(best, |split| Box::new(split));
        }
        Ok(best)
    }

    /// The grids for cells in powers of t, and in powers of y.
    fn grids<'p>(&self, cell_values: &[CellValues], points: &'p [[Residue; 2]]) -> [Grid<'p>; 2] {
        let field = self.step.univariate.cofactor.field();
        let heights = [
            cell_values.iter().map(CellValues::height).max(),
            self.divisors.iter().map(|(cells, _)| cells.height()).max(),
        ];
        [0, 1].map(|k| Grid::new(field, points, [Residue::ZERO, self.step.origin()][k], heights[k].unwrap_or(1)))
    }

    fn scales(&self, cell_values: &[CellValues], images: Range<usize>) -> Attempt<Vec<Residue>> {
        let field = self.step.univariate.cofactor.field();
        let mut scales = vec![self.scale.unwrap_or(field.one()); images.len()];
        if self.scale.is_none() {
            let all: Vec<_> = (0..cell_values.len()).collect();
            let mut contents = Divisor::new(field, images.len());
            contents.include(self.sample(&self.grids(cell_values, &self.scale_point), cell_values, &all, images)?, 1);
            contents.divide(&mut scales)?;
        }
        Ok(scales)
    }

    /// The box at every point of every image, over the divisors and the `passive` factors.
    fn sample(
        &self,
        [in_t, in_y]: &[Grid; 2],
        cell_values: &[CellValues],
        passive: &[usize],
        images: Range<usize>,
    ) -> Attempt<Vec<Residue>> {
        let step = self.step;
        let univariate = self.step.univariate;
        let field = &in_t.field;
        let offsets: Vec<_> =
            in_t.points.iter().map(|&[x, t]| [x, field.add(t, step.origin())].map(|c| field.value(c))).collect();
        let count = images.len() * offsets.len();
        let mut point = plain(field, &univariate.alpha);
        let mut powers: Vec<_> =
            step.lifted.iter().map(|&variable| field.pow(step.beta[variable], images.start as u64)).collect();
        let mut points = Vec::with_capacity(count * point.len());
        for _ in images.clone() {
            for (power, &variable) in powers.iter_mut().zip(step.lifted) {
                *power = field.mul(*power, step.beta[variable]);
                point[variable] = field.value(*power);
            }
            for &[x, y] in &offsets {
                (point[univariate.main], point[step.variable]) = (x, y);
                points.extend_from_slice(&point);
            }
        }
        let mut values = self.prober.probe(field, &points, count)?;
        let mut divisor = Divisor::new(field, count);
        let sign = if univariate.cofactor.is_denominator() { -1 } else { 1 };
        for &index in passive {
            divisor.include(
                in_t.evaluate(&cell_values[index], images.clone()),
                sign * i64::from(univariate.multiplicities[index]),
            );
        }
        for (cells, exponent) in &self.divisors {
            divisor.include(in_y.evaluate(cells, images.clone()), *exponent);
        }
        divisor.divide(&mut values)?;
        Ok(values)
    }
}
