//! Taking over the work of *strays*: stored searches that belong to no piece of the input as it is split now.
//!
//! Their work does not depend on the split. A known factor counts wherever it divides, and a level in
//! progress wherever its factors are those of the image at its α.

use henselbox_kernel::Residue;
use rustc_hash::FxHashMap;

use super::level::Level;
use super::records;
use super::search::{Problem, Search};
use crate::error::Attempt;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::job::store::{SearchKey, Store};
use crate::poly::factor::Factor;
use crate::sample::cofactor::{Cofactor, InputPolynomial};
use crate::sample::image::point_modulo;
use crate::zx;

pub(crate) fn strays(job: &Job) -> impl Iterator<Item = (SearchKey, Search)> {
    let stored = job.store.map(|store| store.strays()).unwrap_or_default();
    stored.into_iter().filter_map(|(key, chunks)| Some((key, records::decode(&chunks, job.variables.len())?)))
}

/// Gives a new search the factors and the level that fit it, and says whether there were any.
pub(super) fn from_strays(search: &mut Search, problem: &Problem, store: &dyn Store) -> Attempt<bool> {
    // The search's own dice must draw what they would in a run without strays.
    let mut dice = search.dice.stream(1);
    let mut has_inherited = false;
    let mut levels = Vec::new();
    for (key, stray) in strays(problem.job) {
        let factors = dividing(&problem.cofactor(&search.known, &search.remaining), stray.known, &mut dice)?;
        if !factors.is_empty() {
            search.divide_out(factors)?;
            store.note_used(key);
            has_inherited = true;
        }
        levels.extend(stray.level.map(|level| (key, level)));
        // Terms are not divided by known factors, so their search ends with the first.
        if has_inherited && matches!(problem.input, InputPolynomial::Terms(..)) {
            return Ok(true);
        }
    }
    // A later attempt has given up the levels of the earlier ones.
    for (key, level) in levels.into_iter().rev().filter(|(key, _)| key.attempt >= problem.attempt) {
        if fits(&problem.cofactor(&search.known, &search.remaining), &level, &mut dice)? {
            search.level = Some(level);
            store.note_used(key);
            return Ok(true);
        }
    }
    Ok(has_inherited)
}

/// The candidates that divide the cofactor, each with its multiplicity there. One random line shows that.
pub(crate) fn dividing(cofactor: &Cofactor, candidates: Vec<Factor>, dice: &mut Dice) -> Attempt<Vec<Factor>> {
    let field = dice.prime(&cofactor.job.meter);
    let point = dice.point(&field, cofactor.degrees.len());
    let [axis, _] = dice.axes(&field);
    let modular = cofactor.modulo(field);
    let mut lines = FxHashMap::<usize, Vec<Residue>>::default();
    let mut factors = Vec::new();
    for Factor { polynomial, .. } in candidates {
        let is_small_enough =
            polynomial.monomials.bounds().all(|(variable, degree)| degree <= cofactor.degrees[variable]);
        let first = polynomial.monomials.bounds().next();
        let Some((x, _)) = first.filter(|_| is_small_enough && polynomial.len() > 1) else { continue };
        let mut line = match lines.remove(&x) {
            Some(line) => line,
            None => modular.on_axis(&point, x, &[field.one()], axis, false)?,
        };
        let own = polynomial.modulo(&field).on_axis(&field, &point, x);
        let mut multiplicity = 0;
        while line.len() >= own.len()
            && let (quotient, remainder) = modular.ring.div_rem(&line, &own)?
            && remainder.is_empty()
        {
            line = quotient;
            multiplicity += 1;
        }
        lines.insert(x, line);
        factors.extend((multiplicity > 0).then_some(Factor { polynomial, multiplicity }));
    }
    Ok(factors)
}

/// Whether the level's univariate factors are all of the cofactor's.
fn fits(cofactor: &Cofactor, level: &Level, dice: &mut Dice) -> Attempt<bool> {
    let main = level.order.main;
    let degree: usize =
        level.images.iter().map(|image| (image.coefficients.len() - 1) * image.multiplicity as usize).sum();
    if degree != cofactor.degrees[main] as usize {
        return Ok(false);
    }
    let field = dice.prime(&cofactor.job.meter);
    let [axis, _] = dice.axes(&field);
    let modular = cofactor.modulo(field);
    let Ok(mut image) = modular.on_axis(&point_modulo(&field, &level.alpha), main, &[field.one()], axis, false) else {
        return Ok(false);
    };
    for factor in &level.images {
        for _ in 0..factor.multiplicity {
            let (quotient, remainder) = modular.ring.div_rem(&image, &zx::modulo(&field, &factor.coefficients))?;
            if !remainder.is_empty() {
                return Ok(false);
            }
            image = quotient;
        }
    }
    Ok(true)
}
