//! The factors beside a large one. A factor stays one when the variables that it lacks are fixed, and that leaves little
//! of the large one.

use super::factor_quotient;
use crate::cmbbshl::inherit::dividing;
use crate::cmbbshl::level::Level;
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::factor::Factor;
use crate::sample::cofactor::Cofactor;
use crate::sample::quotient::Quotient;

/// The bits of the values at which variables are fixed.
const FIXED_BITS: u32 = 12;

/// The content, and the level's factors but the `large` one. Also the degrees that are left for that.
pub(super) fn find(
    quotient: &Quotient,
    cofactor: &Cofactor,
    level: &Level,
    large: usize,
    dice: &mut Dice,
) -> Attempt<(Vec<Factor>, Vec<u32>)> {
    let main = level.order.main;
    let content = content_degrees(cofactor, main, dice)?;
    let mut sets = variables_of_others(cofactor, level, large, dice)?;
    sets.push(content.iter().map(|&degree| degree > 0).collect());
    sets.retain(|set| set.contains(&true));
    let mut candidates = Vec::<Factor>::new();
    for set in sets {
        let values = dice.alpha(set.len(), FIXED_BITS)?;
        let fixed = set.into_iter().zip(values).map(|(is_free, value)| (!is_free).then_some(value)).collect();
        for power in factor_quotient(&Quotient { fixed, ..quotient.clone() }, dice)? {
            if candidates.iter().all(|known| known.polynomial != power.base) {
                candidates.push(Factor { polynomial: power.base, multiplicity: 1 });
            }
        }
    }
    let factors = dividing(cofactor, candidates, dice)?;

    let degree_of = |variable: usize, is_content: bool| {
        let own = factors.iter().filter(|factor| (factor.polynomial.degree(main) == 0) == is_content);
        own.map(|factor| factor.polynomial.degree(variable) * factor.multiplicity).sum::<u32>()
    };
    let left = |variable: usize| {
        let is_complete = degree_of(variable, true) == content[variable];
        cofactor.degrees[variable].checked_sub(content[variable] + degree_of(variable, false)).filter(|_| is_complete)
    };
    let degrees: Vec<_> = (0..content.len()).map(left).collect::<Option<_>>().ok_or(Unlucky::Mismatch)?;
    let image = &level.images[large];
    ensure(degrees[main] == (image.coefficients.len() as u32 - 1) * image.multiplicity, Unlucky::Mismatch)?;
    Ok((factors, degrees))
}

/// For each factor of the level but the `large` one, whether it may have each variable. It must lack half of them.
fn variables_of_others(cofactor: &Cofactor, level: &Level, large: usize, dice: &mut Dice) -> Attempt<Vec<Vec<bool>>> {
    if level.images.len() == 1 {
        return Ok(Vec::new());
    }
    let lifting = &level.lifting;
    let len = cofactor.degrees.len();
    let mut sets: Vec<Vec<_>> = lifting
        .factors
        .iter()
        .map(|factor| (0..len).map(|variable| factor.monomials.bound(variable) > 0).collect())
        .collect();
    let univariate = level.univariate(cofactor, lifting.field)?;
    for &variable in level.order.lifted[lifting.steps..].iter().chain(&level.order.dropped) {
        for (set, shape) in sets.iter_mut().zip(univariate.shapes(variable, None, dice.axes(&lifting.field))?) {
            set[variable] = shape.height() > 1;
        }
    }
    sets.remove(large);
    sets.sort();
    sets.dedup();
    let is_small = |set: &Vec<bool>| 2 * set.iter().filter(|&&has| has).count() <= level.order.lifted.len() + 1;
    ensure(sets.iter().all(is_small), Unlucky::Mismatch).map(|()| sets)
}

/// For each variable, the degree of what two lines along it have in common, if they differ only in the `main` variable.
fn content_degrees(cofactor: &Cofactor, main: usize, dice: &mut Dice) -> Attempt<Vec<u32>> {
    cofactor.job.meter.enter(Phase::Degrees);
    let field = dice.prime_of(cofactor.prime_size(), &cofactor.job.meter);
    let modular = cofactor.modulo(field);
    let [axis, _] = dice.axes(&field);
    let first = dice.point(&field, cofactor.degrees.len());
    let mut second = first.clone();
    second[main] = dice.residue(&field);
    let degree = |variable: usize| {
        if variable == main || cofactor.degrees[variable] == 0 {
            return Ok(0);
        }
        let [a, b] = [&first, &second].map(|point| modular.on_axis(point, variable, &[field.one()], axis, false));
        Ok(modular.ring.gcd(&a?, &b?)?.len() as u32 - 1)
    };
    (0..cofactor.degrees.len()).map(degree).collect()
}
