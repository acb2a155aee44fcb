//! The factors of a box that only probes can show.
//!
//! One of the [`races`] may find all its terms. Otherwise the axes give its degrees, and the exponents of any factors
//! that it is expected to have. One search then finds the rest of the denominator. The numerator may lie on a
//! [`lattice`] of fewer variables. Otherwise another search lifts it, and leaves a large [`last_factor`] to hashing.

mod last_factor;
mod lattice;
mod races;
mod small_factors;
mod square;

use henselbox_kernel::{Field, Residue};

use crate::cmbbshl::search::{Problem, Search};
use crate::error::{Attempt, Failure, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::options::Method;
use crate::poly::factor::{Factor, Power};
use crate::sample::axes::{Axes, Candidate};
use crate::sample::cofactor::{Given, InputPolynomial};
use crate::sample::degrees::Degrees;
use crate::sample::layer::Layer;
use crate::sample::prober::Prober;
use crate::sample::quotient::Quotient;
use crate::sample::race::Race;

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

/// What the strategies so far leave to the next.
struct Findings<'f, 'a> {
    work: &'f mut ProbedFactoring<'a>,
    race: Option<Race<'f>>,
    axes: Option<Axes<'a>>,
}

/// A way to all factors, which may find nothing.
type Strategy = fn(&mut Findings) -> Attempt<Option<Vec<Power>>>;

const STRATEGIES: [Strategy; 3] = [races::few_terms, races::short_fraction, races::gapped_lines];

impl ProbedFactoring<'_> {
    /// The factors of a nonzero box, in no order and perhaps repeated.
    pub fn run(mut self) -> Attempt<Vec<Power>> {
        let prober = self.prober;
        if let Some(search) = Search::resume(&self.problem(Given::default()))? {
            return self.finish_numerator(search, Vec::new());
        }
        let over_expected = Quotient::new(prober, self.expected.to_vec());
        let values = |field: &Field, points: &[Vec<Residue>]| over_expected.values(field, points);
        self.dice.align("race");
        let race = races::apply(prober, self.attempt).then(|| Race::new(prober, &values, self.dice.fork()));
        let mut findings = Findings { work: &mut self, race, axes: None };
        for strategy in STRATEGIES {
            if let Some(factors) = strategy(&mut findings)? {
                return Ok(factors);
            }
        }
        let axes = findings.axes.ok_or(Unlucky::Mismatch)?;
        let (given, degrees) = self.all_but_the_numerator(axes)?;
        if self.is_free()
            && let Some(factors) = unless_unlucky(lattice::factors(prober, &given, &degrees))?.flatten()
        {
            return Ok([given, factors].concat());
        }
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
        let problem = self.problem(Given { factors: &given, numerator_degrees: None });
        let is_finished = |search: &Search| match job.partial_in() {
            Some(main) => search.remaining[main] == 0,
            None => search.remaining.iter().all(|&degree| degree == 0),
        };
        // The outputs of a list share their probes, which hashing would not.
        let may_hash = self.is_free() && !self.prober.is_shared();
        search.run(&problem, |search| is_finished(search) || (may_hash && last_factor::is_due(search)))?;
        if !is_finished(&search)
            && let Some(factors) = unless_unlucky(last_factor::with_the_rest(self.prober, &problem, &search))?
        {
            search.end_level_with(&problem, factors)?;
        }
        search.run(&problem, is_finished)?;
        Ok(given.into_iter().chain(search.known.into_iter().map(Power::from)).collect())
    }

    /// Whether anything but plain lifting may be tried.
    fn is_free(&self) -> bool {
        let job = self.prober.job;
        job.levers.lean
            && job.options.method == Method::Auto
            && job.order.is_empty()
            && job.partial_in().is_none()
            && self.attempt == 0
    }

    fn problem<'p>(&'p self, given: Given<'p>) -> Problem<'p> {
        let input = InputPolynomial::Probes(self.prober);
        Problem { job: self.prober.job, input, given, order: self.order, attempt: self.attempt }
    }
}

/// The factors of a quotient, as a box of its own.
pub(super) fn factor_quotient(quotient: &Quotient, dice: &mut Dice) -> Attempt<Vec<Power>> {
    let job = quotient.prober.job;
    let field = dice.prime(&job.meter);
    // A divisor may vanish wherever the fixed variables have their values, and so may the box.
    ensure(
        !quotient.values(&field, &[dice.point(&field, job.variables.len())])?[0].is_zero(),
        Unlucky::DegenerateImage,
    )?;
    let layer = Layer { below: quotient.prober, values: &|field, points| quotient.values(field, points) };
    let prober = layer.prober();
    let candidates = &mut Vec::new();
    let work =
        ProbedFactoring { prober: &prober, order: &[], candidates, expected: &[], attempt: 0, dice: dice.fork() };
    job.within_one_step(|| work.run())
}

/// A strategy that meets bad luck leaves its work to plain lifting.
fn unless_unlucky<T>(outcome: Attempt<T>) -> Attempt<Option<T>> {
    if let Err(Failure::Unlucky(_)) = outcome { Ok(None) } else { outcome.map(Some) }
}

fn below_the_line(factor: Factor) -> Power {
    Power { base: factor.polynomial, exponent: -i64::from(factor.multiplicity) }
}
