//! Eliminating unknowns: exactly the conditions on the other variables under which equations have a common root.
//!
//! The first way that applies gives candidates, among which are all true factors: one [`minor`] of Dixon's matrix, a
//! [`chain`] of resultants, or Groebner bases on [`lines`]. Each is then decided at one of its zeros, by [`fibres`].

mod algebraic;
mod chain;
mod fibres;
mod lines;
mod minor;

use dashu_ratio::RBig;
use rayon::prelude::*;

use self::chain::Chain;
use self::fibres::Fibres;
use self::lines::Eliminant;
use self::minor::DixonMinor;
use super::factor::factor_fraction;
use super::pieces::collect;
use super::product::run_job;
use crate::answer::{Elimination, Factorization};
use crate::blackbox::BlackBox;
use crate::blackbox::outputs::WeightedSum;
use crate::error::{Error, Failure};
use crate::field::constant::Constant;
use crate::formula::calculus::LOG2_WRONG_DEGREE;
use crate::formula::expansion::Terms;
use crate::formula::list::List;
use crate::formula::polynomial_system::{Divisions, PolynomialSystem};
use crate::integer::number::Number;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::job::names::dependence_fault;
use crate::job::options::Options;
use crate::job::stats::Stats;
use crate::poly::Polynomial;
use crate::poly::factor::{Factor, Power};

/// Which roots count, and which answer is wanted. Start from `Roots::default()`.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Roots<'a> {
    /// Only the roots count at which none of these is zero.
    pub nonzero: Option<&'a List>,
    /// For n + 1 equations: give every factor of one Dixon minor, so that one of them vanishes at every common root.
    pub complete: bool,
}

/// The irreducible polynomials in the other variables, at whose general zeros the entries of `system` have a finite
/// common root in `unknowns`. A root at which a denominator vanishes does not count.
///
/// ```
/// let system = henselbox::Reader::default().equations(b"[x + y = a, x - y = b, x*y = c]")?;
/// let answer = henselbox::eliminate(&system, &["x", "y"], &Default::default())?;
/// assert_eq!(answer.conditions.to_string(), "(a^2 - b^2 - 4*c)");
/// # Ok::<(), henselbox::Error>(())
/// ```
///
/// # Errors
/// If an unknown is in no equation, or no way eliminates them within its limits; otherwise as [`factor`](crate::factor).
pub fn eliminate(system: &List, unknowns: &[impl AsRef<str>], options: &Options) -> Result<Elimination, Error> {
    eliminate_roots(system, unknowns, Roots::default(), options)
}

/// As [`eliminate`], for some of the roots, or with the answer that covers every one.
///
/// # Errors
/// If a complete answer is wanted, and Dixon's method gives none; otherwise as [`eliminate`].
pub fn eliminate_roots(
    system: &List,
    unknowns: &[impl AsRef<str>],
    roots: Roots,
    options: &Options,
) -> Result<Elimination, Error> {
    let unknowns: Vec<_> = unknowns.iter().map(AsRef::as_ref).collect();
    let has_numbers = |list: &List| super::algebraic::applies(&list.variables, options);
    match has_numbers(system) || roots.nonzero.is_some_and(has_numbers) {
        true => algebraic::eliminate(system, &unknowns, roots, options),
        false => over_q(system, &unknowns, roots, options),
    }
}

fn over_q(system: &List, unknowns: &[&str], roots: Roots, options: &Options) -> Result<Elimination, Error> {
    let unknowns = positions(system, unknowns)?;
    let both = roots.nonzero.map(|nonzero| with_nonzero(system, nonzero)).transpose()?;
    let list = both.as_ref().unwrap_or(system);
    let expand =
        |divisions| PolynomialSystem::new(list, system.entries.len(), &unknowns, divisions, options.max_memory);
    let system = expand(Divisions::ByUnknowns)?;
    let options = Options { primitive_only: false, ..options.clone() };
    let job = Job::new(&system.variables[..system.parameters], &options)?;
    job.run(|| {
        let mut work =
            Eliminating { job: &job, list, system: &system, log2_error_bound: i32::MIN, dice: Dice::new(job.seed) };
        if roots.complete { work.complete() } else { work.exact(&|| expand(Divisions::All)) }
    })
}

struct Eliminating<'a> {
    job: &'a Job<'a>,
    list: &'a List,
    system: &'a PolynomialSystem,
    /// The worst of the factorizations so far.
    log2_error_bound: i32,
    dice: Dice,
}

impl Eliminating<'_> {
    fn exact(&mut self, without_divisions: &dyn Fn() -> Result<PolynomialSystem, Error>) -> Result<Elimination, Error> {
        let fibres = Fibres::new(self.system, &[], &self.system.nonzero);
        let has_general_root = self.has_general_root(&fibres)?;
        if has_general_root == Some(true) {
            return self.beside_general_root();
        }
        if self.system.parameters == 0 && has_general_root == Some(false) {
            return self.answer(RBig::ONE, Vec::new());
        }
        let (is_covered, candidates) = self.candidates()?;
        if !is_covered {
            let factors = self.on_lines(&without_divisions()?)?;
            return self.answer(RBig::ONE, factors.into_iter().map(|factor| (factor, Some(true))).collect());
        }
        // Where a basis at a general point is too much work, so is one at a zero.
        let decided = self.decide(has_general_root.map(|_| &fibres), candidates)?;
        self.answer(RBig::ONE, decided)
    }

    /// Equations without constant terms always have the root at which all unknowns are zero. For several unknowns no
    /// nonzero value leaves out just that, so the conditions for other roots are listed, where Dixon's method shows them.
    fn beside_general_root(&mut self) -> Result<Elimination, Error> {
        let system = self.system;
        let has_constant = |terms| {
            system.coefficients(terms).iter().any(|(exponents, _)| exponents.iter().all(|&exponent| exponent == 0))
        };
        let has_trivial_root =
            system.unknowns.len() > 1 && system.nonzero.is_empty() && !system.equations.iter().any(has_constant);
        let Some(minor) = (if has_trivial_root { self.dixon_minor()? } else { None }) else {
            return self.answer(RBig::ZERO, Vec::new());
        };
        let candidates = self.factors_of(&minor.determinant, "Dixon's method", self.job.options)?;
        let assumed: Vec<_> =
            minor.assumed.iter().map(|&unknown| Terms::from(&Polynomial::variable(unknown))).collect();
        let decided = self.decide(Some(&Fibres::new(system, &[], &assumed)), candidates)?;
        let nonzero = minor.assumed.iter().map(|&unknown| system.variables[unknown].clone()).collect();
        Ok(Elimination { nonzero, ..self.answer(RBig::ZERO, decided)? })
    }

    /// Each candidate, with whether there is a root at its general zeros, if that can be found.
    fn decide(
        &mut self,
        fibres: Option<&Fibres>,
        candidates: Vec<Polynomial>,
    ) -> Result<Vec<(Polynomial, Option<bool>)>, Error> {
        let job = self.job;
        job.meter.enter(Phase::Deciding);
        let dice = job.dice_to_verify(&mut self.dice)?;
        let decide = |(index, candidate): (usize, Polynomial)| {
            let is_true =
                fibres.map_or(Ok(None), |fibres| fibres.has_root_on(job, &candidate, &mut dice.stream(index as u32)));
            Ok((candidate, is_true.map_err(Failure::into_error)?))
        };
        candidates.into_par_iter().enumerate().map(decide).collect()
    }

    fn has_general_root(&mut self, fibres: &Fibres) -> Result<Option<bool>, Error> {
        self.job.meter.enter(Phase::Deciding);
        fibres.has_general_root(self.job, &mut self.job.dice_to_verify(&mut self.dice)?).map_err(Failure::into_error)
    }

    /// Some irreducible polynomials, and whether every root lies on one of them.
    fn candidates(&mut self) -> Result<(bool, Vec<Polynomial>), Error> {
        let Some(minor) = self.dixon_minor()? else { return self.by_chain(&[Vec::new()], self.job.options) };
        let mut candidates = self.factors_of(&minor.determinant, "Dixon's method", self.job.options)?;
        if minor.assumed.is_empty() {
            return Ok((true, candidates));
        }
        let zeros: Vec<_> = minor.assumed.iter().map(|&unknown| vec![unknown]).collect();
        let (is_covered, others) = self.by_chain(&zeros, &self.with_checkpoint("zeros"))?;
        let new: Vec<_> = others.into_iter().filter(|other| !candidates.contains(other)).collect();
        candidates.extend(new);
        Ok((is_covered, candidates))
    }

    /// Dixon's matrix does not see which roots are left out, and is much the larger for divisions.
    fn dixon_minor(&mut self) -> Result<Option<DixonMinor>, Error> {
        let is_plain = self.system.variables.len() == self.list.variables.len();
        if !is_plain
            || (!self.system.nonzero.is_empty()
                && self.has_general_root(&Fibres::new(self.system, &[], &[]))? == Some(true))
        {
            return Ok(None);
        }
        self.job.meter.enter(Phase::Structure);
        match DixonMinor::new(self.system, self.job.options) {
            Err(Error::Input(_) | Error::Limit(_)) => Ok(None),
            minor => minor.map(Some),
        }
    }

    /// The candidates of a chain for each list of unknowns that are zero.
    fn by_chain(&mut self, zeros: &[Vec<usize>], options: &Options) -> Result<(bool, Vec<Polynomial>), Error> {
        self.job.meter.note_method("resultants");
        let system = self.system;
        let (is_covered, candidates, stats) = run_job(&WeightedSum(&system.as_list()), options, |job| {
            let mut chain = Chain::new(job, system, Dice::new(job.seed))?;
            let is_covered =
                zeros.iter().try_fold(true, |is_covered, zeros| Ok::<_, Error>(is_covered && chain.cover(zeros)?))?;
            let stats = job.meter.stats(job.seed, chain.log2_error_bound.into());
            Ok((is_covered, chain.candidates, stats))
        })?;
        self.absorb(&stats);
        Ok((is_covered, candidates))
    }

    fn on_lines(&mut self, system: &PolynomialSystem) -> Result<Vec<Polynomial>, Error> {
        let fibres = Fibres::new(system, &[], &system.nonzero);
        let eliminant = Eliminant::new(self.job, &fibres, &mut self.job.dice_to_verify(&mut self.dice)?)
            .map_err(Failure::into_error)?;
        self.factors_of(&eliminant, "Groebner bases on lines", &self.with_checkpoint("lines"))
    }

    fn complete(&mut self) -> Result<Elimination, Error> {
        let minor = DixonMinor::new(self.system, self.job.options)?;
        // The inverse of a divisor is never zero.
        let is_nonzero = |unknown: usize| {
            let is_factor =
                |terms: &Terms| terms.iter().all(|(powers, _)| powers.iter().any(|power| power.0 as usize == unknown));
            unknown >= self.list.variables.len() || self.system.nonzero.iter().any(is_factor)
        };
        if let Some(&unknown) = minor.assumed.iter().find(|&&unknown| !is_nonzero(unknown)) {
            let name = &self.system.variables[unknown];
            return Err(Error::Input(format!(
                "no Dixon minor need vanish at a root with {name} = 0: leave those out with --nonzero {name}, or leave out --complete"
            )));
        }
        let factors = self.factors_of(&minor.determinant, "Dixon's method", self.job.options)?;
        self.answer(RBig::ONE, factors.into_iter().map(|factor| (factor, Some(true))).collect())
    }

    fn factors_of(
        &mut self,
        source: &dyn BlackBox,
        method: &'static str,
        options: &Options,
    ) -> Result<Vec<Polynomial>, Error> {
        self.job.meter.note_method(method);
        let numerator = factor_fraction(source, options)?.numerator;
        self.absorb(&numerator.stats);
        Ok(numerator.factors.into_iter().map(|factor| factor.polynomial).collect())
    }

    /// A later way has a box of its own, and so a checkpoint of its own.
    fn with_checkpoint(&self, extension: &str) -> Options {
        let checkpoint = self.job.options.checkpoint.as_ref().map(|path| path.with_added_extension(extension));
        Options { checkpoint, ..self.job.options.clone() }
    }

    fn absorb(&mut self, stats: &Stats) {
        self.job.meter.absorb(stats);
        self.log2_error_bound = self.log2_error_bound.max(stats.log2_error_bound);
    }

    /// From some candidates, each with whether it is true, if that is known.
    fn answer(&self, unit: RBig, candidates: Vec<(Polynomial, Option<bool>)>) -> Result<Elimination, Error> {
        let kept = candidates.iter().filter(|(_, is_true)| *is_true != Some(false));
        let sorted = collect(kept.map(|(base, _)| Power { base: base.clone(), exponent: 1 }).collect(), None)?;
        let is_open = |position: &usize| {
            candidates.iter().any(|(own, is_true)| is_true.is_none() && *own == sorted[*position].base)
        };
        let unconfirmed = (0..sorted.len()).filter(is_open).collect();
        let dropped = candidates.len() - sorted.len();
        let conditions = Factorization {
            variables: self.job.variables.to_vec(),
            unit: Number(unit),
            factors: sorted.into_iter().map(|power| Factor { polynomial: power.base, multiplicity: 1 }).collect(),
            partial_in: None,
            stats: self.job.meter.stats(self.job.seed, f64::from(self.log2_error_bound).max(LOG2_WRONG_DEGREE)),
        };
        Ok(Elimination { conditions, nonzero: Vec::new(), dropped, unconfirmed })
    }
}

/// The equations, and then the values that are not zero.
fn with_nonzero(system: &List, nonzero: &List) -> Result<List, Error> {
    match nonzero
        .variables
        .iter()
        .find(|name| !system.variables.contains(name) && Constant::of_variable(name).is_none())
    {
        Some(name) => {
            Err(Error::Input(format!("{name} is in what must not be zero, but is no variable of the equations")))
        }
        None => Ok(system.followed_by(nonzero)),
    }
}

/// Where the unknowns are among the variables.
fn positions(system: &List, unknowns: &[impl AsRef<str>]) -> Result<Vec<u32>, Error> {
    let occurs = system.graph.variables_in(&system.entries, system.variables.len());
    let mut positions = Vec::new();
    for name in unknowns.iter().map(AsRef::as_ref) {
        let position =
            system.variables.iter().position(|variable| variable == name).filter(|&position| occurs[position]);
        let missing = || {
            Error::Input(format!(
                "the unknown {name} is in no equation: the variables are {}",
                system.variables.join(", ")
            ))
        };
        let position = position.ok_or_else(missing)? as u32;
        if positions.contains(&position) {
            return Err(Error::Input(format!("the unknown {name} is named twice")));
        }
        if let Some(message) = dependence_fault(name, system.variables.iter().map(String::as_str)) {
            return Err(Error::Input(message));
        }
        positions.push(position);
    }
    Ok(positions)
}
