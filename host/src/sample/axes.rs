//! A box along each axis through one random point. That shows its degrees, and how often a given factor divides it.
//!
//! Along one variable, the values at a geometric sequence are interpolated by a Vandermonde solve. The
//! sample grows until the highest power that it could show is absent, or a fraction fits with a value to spare.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};
use rayon::prelude::*;

use super::degrees::Degrees;
use super::diagnosis;
use super::fraction::{Nodes, RationalFunction, evaluate_all};
use super::prober::Prober;
use super::prony;
use crate::error::{Attempt, Error, Unlucky, ensure};
use crate::job::dice::{Dice, PrimeSize};
use crate::job::meter::Phase;
use crate::poly::Polynomial;
use crate::system::threads::Parallel;

const FIRST_SAMPLES: usize = 3;
/// A box that has not shown its degree after so many probes is examined for faults. From then on the sample doubles.
const SUSPICIOUS_SAMPLES: usize = 64;

/// The first axes show how many samples to start with. The others are in flight so many at a time.
const FIRST_AXES: usize = 2;
const AXES_AT_ONCE: usize = 64;
const FEW_THREADS: usize = 8;

/// The exponents that are searched for a line of few terms, and the samples up to which that is tried.
const MAX_SPARSE_DEGREE: usize = 1 << 16;
const MAX_SPARSE_SAMPLES: usize = 1024;

pub(crate) struct Axes<'a> {
    prober: &'a Prober<'a>,
    ring: Ring,
    pub base: Vec<Residue>,
    ratio: Residue,
    /// For each variable. It is 1 until it has been fitted.
    pub lines: Vec<RationalFunction>,
    /// The samples that the last two variables needed. If they nearly agree, the next start there.
    needed: [usize; 2],
    is_examined: AtomicBool,
}

/// A factor that a box may have, with its values along one of its axes once those have been needed.
pub(crate) struct Candidate {
    pub polynomial: Polynomial,
    /// The prime stands for the point, which is drawn with it.
    line: Option<(Field, Vec<Residue>)>,
}

impl From<Polynomial> for Candidate {
    fn from(polynomial: Polynomial) -> Self {
        Self { polynomial, line: None }
    }
}

impl<'a> Axes<'a> {
    pub fn new(prober: &'a Prober<'a>, dice: &mut Dice) -> Self {
        dice.align("axes");
        let field = dice.prime_of(PrimeSize::Lane, &prober.job.meter);
        Self {
            prober,
            ring: Ring::new(field),
            base: dice.point(&field, prober.variables()),
            ratio: dice.residue(&field),
            lines: vec![RationalFunction::polynomial(&field, &[field.one()]); prober.variables()],
            needed: [0, 1],
            is_examined: AtomicBool::new(false),
        }
    }

    /// All axes of a nonzero box.
    pub fn discover(prober: &'a Prober<'a>, dice: &mut Dice) -> Attempt<Self> {
        let mut axes = Self::new(prober, dice);
        for group in Self::groups(&prober.occurring()) {
            axes.fit(group, dice)?;
        }
        Ok(axes)
    }

    /// The same at once, for a box whose lines take at most about so many samples.
    pub fn discover_within(prober: &'a Prober<'a>, samples: usize, dice: &mut Dice) -> Attempt<Self> {
        let mut axes = Self { needed: [samples; 2], ..Self::new(prober, dice) };
        axes.fit(&prober.occurring(), dice).map(|()| axes)
    }

    /// Some variables, in the groups that are best fitted together. Each line hints at the length of the next, so groups
    /// take a few more probes, and are only for threads that would otherwise wait.
    pub fn groups(variables: &[usize]) -> impl Iterator<Item = &[usize]> {
        let [first, next] =
            if rayon::current_num_threads() > FEW_THREADS { [FIRST_AXES, AXES_AT_ONCE] } else { [1, 1] };
        let (first, others) = variables.split_at(variables.len().min(first));
        [first].into_iter().chain(others.chunks(next))
    }

    /// Finds the lines of some variables.
    pub fn fit(&mut self, variables: &[usize], dice: &Dice) -> Attempt<()> {
        self.prober.job.meter.enter(Phase::Degrees);
        let lines: Vec<_> =
            variables.par_iter().with_max_len(1).map(|&variable| self.line(variable, &mut dice.stream(1))).collect();
        for (&variable, line) in variables.iter().zip(lines) {
            let line = line?;
            self.needed = [self.needed[1], line.numerator.len() + line.denominator.len()];
            self.lines[variable] = line;
        }
        Ok(())
    }

    fn line(&self, variable: usize, dice: &mut Dice) -> Attempt<RationalFunction> {
        let job = self.prober.job;
        let field = *self.ring.field();
        let may_be_fraction = self.prober.source.formula().is_none_or(|formula| formula.is_fraction());
        let max_degree = job.options.max_degree as usize;
        let limit = max_degree * (1 + usize::from(may_be_fraction)) + 2;
        let [fewer, more] = [usize::min, usize::max].map(|pick| pick(self.needed[0], self.needed[1]));
        let likely = if more - fewer <= fewer / 4 { fewer.max(FIRST_SAMPLES) } else { FIRST_SAMPLES };
        let mut samples = self.prober.degree_of_cheap_line(variable).map_or(likely, |degree| degree + 2);
        let mut values = Vec::new();
        let line = loop {
            samples = samples.min(limit);
            job.reserve(samples * (self.base.len() + 50), || format!("finding degrees up to {samples}"))?;
            let mut nodes = vec![Residue::ZERO; samples + 1];
            vector::powers(&field, self.ratio, &mut nodes);
            values.extend(self.prober.along(
                &field,
                &self.base,
                variable,
                nodes[values.len() + 1..].iter().copied(),
            )?);
            if let Some(line) = self.interpolate(&nodes, &values, may_be_fraction)? {
                break Some(line);
            }
            if samples >= SUSPICIOUS_SAMPLES.min(limit) && !self.is_examined.swap(true, Relaxed) {
                diagnosis::check_repeatable(self.prober, dice)?;
            }
            if samples == limit {
                break None;
            }
            let probes_are_cheap = self.prober.formula().is_some();
            samples += if probes_are_cheap || samples >= SUSPICIOUS_SAMPLES { samples } else { (samples / 4).max(2) };
        };
        let line = line.filter(|line| line.numerator.len().max(line.denominator.len()) <= max_degree + 1);
        let line = line.ok_or_else(|| too_high(&job.variables[variable], max_degree))?;
        ensure(!line.numerator.is_empty(), Unlucky::DegenerateImage)?;
        Ok(line)
    }

    /// The function with these values at the powers of the ratio from the first on, if they show it.
    fn interpolate(
        &self,
        powers: &[Residue],
        values: &[Residue],
        may_be_fraction: bool,
    ) -> Attempt<Option<RationalFunction>> {
        let field = self.ring.field();
        let solver = self.ring.solver(&powers[..values.len()], &Parallel)?;
        let mut interpolant = values.to_vec();
        solver.solve(&mut interpolant, &mut solver.tree().scratch()?, &Parallel)?;
        if interpolant[values.len() - 1].is_zero() {
            return Ok(Some(RationalFunction::polynomial(field, &interpolant)));
        }
        if (SUSPICIOUS_SAMPLES..=MAX_SPARSE_SAMPLES).contains(&values.len())
            && let Some(line) = self.sparse_line(values)?
        {
            return Ok(Some(line));
        }
        if !may_be_fraction {
            return Ok(None);
        }
        // A root at a node only hides a value that does not fit.
        let has_no_pole =
            |line: &RationalFunction| !evaluate_all(field, &line.denominator, &powers[1..]).contains(&Residue::ZERO);
        Ok(Nodes::new(&self.ring, powers[1..].iter().copied()).fit(&interpolant, None)?.filter(has_no_pole))
    }

    /// The polynomial, if it has fewer than half as many terms as there are values, whatever its degree.
    fn sparse_line(&self, values: &[Residue]) -> Attempt<Option<RationalFunction>> {
        let field = self.ring.field();
        let Some(with_roots) = prony::node_polynomial(field, values)? else { return Ok(None) };
        let mut powers = vec![Residue::ZERO; (self.prober.job.options.max_degree as usize).min(MAX_SPARSE_DEGREE) + 1];
        vector::powers(field, self.ratio, &mut powers);
        let at_powers = evaluate_all(field, &with_roots, &powers);
        let exponents: Vec<_> = (0..powers.len()).filter(|&exponent| at_powers[exponent].is_zero()).collect();
        if exponents.len() + 1 != with_roots.len() {
            return Ok(None);
        }
        let nodes: Vec<_> = exponents.iter().map(|&exponent| powers[exponent]).collect();
        let mut coefficients = vec![Residue::ZERO; powers.len()];
        for (&exponent, weight) in exponents.iter().zip(prony::weights(&self.ring, &nodes, values)?) {
            coefficients[exponent] = weight;
        }
        Ok(Some(RationalFunction::polynomial(field, &coefficients)))
    }

    /// Takes an irreducible candidate out of all lines, and returns the exponent that it had.
    pub fn remove(&mut self, candidate: &mut Candidate) -> Attempt<i64> {
        let field = *self.ring.field();
        let Candidate { polynomial, line: cached } = candidate;
        let fits = |(variable, degree): (usize, u32)| {
            let RationalFunction { numerator, denominator } = &self.lines[variable];
            numerator.len().max(denominator.len()) > degree as usize
        };
        let Some((first, _)) = polynomial.monomials.bounds().next().filter(|_| polynomial.monomials.bounds().all(fits))
        else {
            return Ok(0);
        };
        let on_axis = |variable| polynomial.modulo(&field).on_axis(&field, &self.base, variable);
        cached.take_if(|(own, _)| *own != field);
        let (_, own) = cached.get_or_insert_with(|| (field, on_axis(first)));
        let exponent = remove_from(&self.ring, &mut self.lines[first], own)?;
        for (variable, _) in polynomial.monomials.bounds().skip(1).filter(|_| exponent != 0) {
            let same = remove_from(&self.ring, &mut self.lines[variable], &on_axis(variable))?;
            ensure(same == exponent, Unlucky::DegenerateImage)?;
        }
        Ok(exponent)
    }

    pub fn has_denominator(&self) -> bool {
        self.lines.iter().any(|line| line.denominator.len() > 1)
    }

    /// The degrees of the numerator and of the denominator.
    pub fn degrees(&self, homogeneous: bool) -> [Degrees; 2] {
        let sides: [fn(&RationalFunction) -> &[Residue]; 2] = [|line| &line.numerator, |line| &line.denominator];
        sides.map(|side| Degrees {
            lowest: self
                .lines
                .iter()
                .map(|line| side(line).iter().take_while(|c| c.is_zero()).count() as u32)
                .collect(),
            highest: self.lines.iter().map(|line| side(line).len() as u32 - 1).collect(),
            homogeneous,
        })
    }

    /// Whether scaling the point multiplies the value by a power of the scale. Nothing may have been removed yet.
    pub fn is_homogeneous(&self) -> Attempt<bool> {
        let field = self.ring.field();
        if !self.prober.job.levers.homogeneity {
            return Ok(false);
        }
        let [above, below] =
            self.degrees(false).map(|side| side.highest.iter().map(|&degree| degree as usize).sum::<usize>());
        let scaled: Vec<_> = self.base.iter().map(|&coordinate| field.mul(coordinate, self.ratio)).collect();
        let (before, after) =
            rayon::join(|| self.prober.probe_one(field, &self.base), || self.prober.probe_one(field, &scaled));
        let before = before?;
        let after = field.mul(after?, field.pow(self.ratio, below as u64));
        let multiples = std::iter::successors(Some(before), |&value| Some(field.mul(value, self.ratio)));
        Ok(multiples.take(above + below + 1).any(|value| value == after))
    }

    /// The degrees of a box that must be a polynomial.
    pub fn polynomial_degrees(&self) -> Attempt<Degrees> {
        if self.has_denominator() {
            return Err(not_a_polynomial().into());
        }
        let [degrees, _] = self.degrees(self.is_homogeneous()?);
        Ok(degrees)
    }
}

/// Divides a line by a factor as often as possible, and returns the exponent that it had.
fn remove_from(ring: &Ring, line: &mut RationalFunction, factor: &[Residue]) -> Attempt<i64> {
    ensure(poly::trim(factor).len() == factor.len(), Unlucky::DegenerateImage)?;
    let mut exponent = 0;
    for (side, sign) in [(&mut line.numerator, 1), (&mut line.denominator, -1)] {
        while side.len() >= factor.len()
            && let (quotient, remainder) = ring.div_rem(side, factor)?
            && remainder.is_empty()
        {
            *side = quotient;
            exponent += sign;
        }
    }
    Ok(exponent)
}

pub(crate) fn not_a_polynomial() -> Error {
    Error::BlackBox("the box is a rational function, not a polynomial: use the function for fractions".into())
}

fn too_high(name: &str, limit: usize) -> Error {
    Error::Limit(format!("the degree in {name} exceeds --max-degree {limit}, or the box is no polynomial or fraction"))
}
