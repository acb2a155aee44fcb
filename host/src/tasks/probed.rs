//! The factors of a box that only probes can show.
//!
//! A short race may find all its terms. Otherwise the axes give its degrees, and the exponents of any factors that
//! it is expected to have. One search then finds the rest of the denominator, and another the numerator.

use henselbox_kernel::{Field, Residue};

use crate::cmbbshl::search::{Problem, Search};
use crate::error::Attempt;
use crate::expanded::outline::factor_terms;
use crate::job::dice::Dice;
use crate::job::options::Method;
use crate::poly::Polynomial;
use crate::poly::factor::{Factor, Power};
use crate::sample::axes::{Axes, Candidate};
use crate::sample::cofactor::{Given, InputPolynomial};
use crate::sample::degrees::Degrees;
use crate::sample::divisor::Divisor;
use crate::sample::prober::Prober;
use crate::sample::race::{Laurent, Race, denominator};

/// The values of a race before anything is known, and at most.
const FIRST_BUDGET: usize = 48;
const MAX_BUDGET: usize = 4096;
/// A shorter line has no gaps that matter.
const MIN_GAPPED_LEN: usize = 16;
/// From this size on a matrix gives whole lines, and a race's scattered probes would cost more than those.
const LARGE_MATRIX: usize = 12;

pub(super) struct ProbedFactoring<'a> {
    pub prober: &'a Prober<'a>,
    /// The variables to lift first.
    pub order: &'a [usize],
    /// Irreducible polynomials that may be factors, of either sign.
    pub candidates: &'a mut Vec<Candidate>,
    /// What the race takes for the denominator.
    pub expected: &'a [Power],
    pub attempt: u32,
    pub dice: Dice,
}

impl ProbedFactoring<'_> {
    /// The factors of a nonzero box, in no order and perhaps repeated.
    pub fn run(mut self) -> Attempt<Vec<Power>> {
        let prober = self.prober;
        if let Some(search) = Search::resume(&self.problem(Given::default()))? {
            return self.finish_numerator(search, Vec::new());
        }
        let expected = self.expected;
        let rest = |field: &Field, points: &[Vec<Residue>]| values_over(prober, expected, field, points);
        self.dice.align("race");
        let mut race = self.may_race().then(|| Race::new(prober, &rest, self.dice.fork()));
        if let Some(race) = &mut race
            && let Some(found) = race.run(FIRST_BUDGET)?
        {
            return self.factor_laurent(found, expected);
        }
        let mut axes = Axes::new(prober, &mut self.dice);
        let mut may_race_fraction = race.is_some() && self.candidates.is_empty() && !prober.is_shared();
        for group in Axes::groups(&prober.occurring()) {
            axes.fit(group, &self.dice)?;
            let has_denominator = |&&variable: &&usize| {
                axes.lines[variable].denominator.iter().filter(|coefficient| !coefficient.is_zero()).count() > 1
            };
            if let Some(&variable) = group.iter().find(has_denominator)
                && std::mem::take(&mut may_race_fraction)
                && let Some(below) = denominator::find(prober, variable, &axes.lines[variable], &mut self.dice)?
                && let Some(factors) = self.race_numerator(below)?
            {
                return Ok(factors);
            }
        }
        if let Some(race) = &mut race
            && let Some(found) = race.run(second_budget(&axes))?
        {
            return self.factor_laurent(found, expected);
        }
        let (given, degrees) = self.all_but_the_numerator(axes)?;
        let dice = self.dice.fork();
        let search =
            Search::resume_or_start(&self.problem(Given { factors: &given, numerator_degrees: None }), degrees, dice)?;
        self.finish_numerator(search, given)
    }

    /// The candidates that are factors and the whole denominator, and the degrees of what is left.
    pub fn all_but_the_numerator(&mut self, mut axes: Axes) -> Attempt<(Vec<Power>, Degrees)> {
        let homogeneous = axes.is_homogeneous()?;
        let mut given = Vec::new();
        for candidate in self.candidates.iter_mut() {
            let exponent = axes.remove(candidate)?;
            given.extend((exponent != 0).then(|| Power { base: candidate.polynomial.clone(), exponent }));
        }
        let [above, below] = axes.degrees(homogeneous);
        if axes.has_denominator() {
            self.prober.job.meter.note_method("cmbbshl");
            let dice = self.dice.fork();
            let problem = self.problem(Given { factors: &given, numerator_degrees: Some(&above.highest) });
            let mut search = Search::resume_or_start(&problem, below, dice)?;
            search.run(&problem, |search| search.remaining.iter().all(|&degree| degree == 0))?;
            given.extend(search.known.into_iter().map(below_the_line));
        }
        Ok((given, above))
    }

    fn finish_numerator(&self, mut search: Search, given: Vec<Power>) -> Attempt<Vec<Power>> {
        let job = self.prober.job;
        job.meter.note_method("cmbbshl");
        search.run(&self.problem(Given { factors: &given, numerator_degrees: None }), |search| {
            match job.partial_in() {
                Some(main) => search.remaining[main] == 0,
                None => search.remaining.iter().all(|&degree| degree == 0),
            }
        })?;
        Ok(given.into_iter().chain(search.known.into_iter().map(Power::from)).collect())
    }

    fn problem<'p>(&'p self, given: Given<'p>) -> Problem<'p> {
        let input = InputPolynomial::Probes(self.prober);
        Problem { job: self.prober.job, input, given, order: self.order, attempt: self.attempt }
    }

    /// A box that has misled a race once gets no other.
    fn may_race(&self) -> bool {
        let job = self.prober.job;
        let has_lines = self.prober.formula().is_some_and(|formula| formula.largest_matrix() >= LARGE_MATRIX);
        job.levers.race && job.options.method == Method::Auto && self.attempt == 0 && !has_lines
    }

    /// The factors, if the box times `denominator` has few terms. Otherwise those of `denominator` become candidates.
    fn race_numerator(&mut self, denominator: Polynomial) -> Attempt<Option<Vec<Power>>> {
        let prober = self.prober;
        let factors = factor_terms(prober.job, denominator, self.attempt, &mut self.dice)?;
        let given: Vec<_> = factors.into_iter().map(below_the_line).collect();
        let rest = |field: &Field, points: &[Vec<Residue>]| values_over(prober, &given, field, points);
        let Some(found) = Race::new(prober, &rest, self.dice.fork()).run(FIRST_BUDGET)? else {
            self.candidates.extend(given.into_iter().map(|power| power.base.into()));
            return Ok(None);
        };
        self.factor_laurent(found, &given).map(Some)
    }

    /// The factors of a box that is `found` times the `given` ones.
    fn factor_laurent(&mut self, found: Laurent, given: &[Power]) -> Attempt<Vec<Power>> {
        let job = self.prober.job;
        job.meter.note_method("sparse interpolation");
        let factors = factor_terms(job, found.polynomial, self.attempt, &mut self.dice)?;
        Ok(factors.into_iter().map(Power::from).chain(found.monomial).chain(given.iter().cloned()).collect())
    }
}

/// The box over some factors, at some points.
fn values_over(prober: &Prober, factors: &[Power], field: &Field, points: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
    let mut values = prober.probe_all(field, points)?;
    let mut divisor = Divisor::new(field, points.len());
    for Power { base, exponent } in factors {
        let base = base.modulo(field);
        divisor.include(points.iter().map(|point| base.evaluate(field, point)), *exponent);
    }
    divisor.divide(&mut values)?;
    Ok(values)
}

/// Whether a third of the powers are missing, even if only every k-th is expected.
fn has_gaps(line: &[Residue]) -> bool {
    let powers: Vec<_> = (0..line.len()).filter(|&power| !line[power].is_zero()).collect();
    let Some(stride) = powers.windows(2).map(|pair| pair[1] - pair[0]).reduce(dashu_base::Gcd::gcd) else {
        return false;
    };
    let span = (line.len() - 1 - powers[0]) / stride + 1;
    span >= MIN_GAPPED_LEN && 3 * powers.len() <= 2 * span
}

fn below_the_line(factor: Factor) -> Power {
    Power { base: factor.polynomial, exponent: -i64::from(factor.multiplicity) }
}

/// If most lines of a polynomial have gaps, a quarter of the probes that its first images would take.
fn second_budget(axes: &Axes) -> usize {
    let lines: Vec<_> = axes.lines.iter().map(|line| &line.numerator).filter(|line| line.len() > 1).collect();
    if axes.has_denominator() || 2 * lines.iter().filter(|line| has_gaps(line)).count() <= lines.len() {
        return 0;
    }
    let narrowest = lines.iter().map(|line| line.len()).min().unwrap_or(0);
    let others = lines.iter().map(|line| line.len()).sum::<usize>() - narrowest;
    (narrowest * others / 4).min(MAX_BUDGET)
}
