//! The factors beside a large one. A factor stays one when the variables that it lacks are fixed, and that leaves little
//! of the large one. Shapes show which variables those are.

use super::factor_quotient;
use crate::cmbbshl::inherit::dividing;
use crate::cmbbshl::level::Level;
use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::factor::{Factor, Power};
use crate::sample::cofactor::Cofactor;
use crate::sample::quotient::Quotient;

/// The bits of the values at which variables are fixed.
const FIXED_BITS: u32 = 12;

/// Some variables, in order.
type Variables = Vec<usize>;

/// A cofactor, as one factor after another is taken out.
struct Rest<'a, 'q> {
    whole: &'a Cofactor<'a>,
    quotient: &'a mut Quotient<'q>,
    known: Vec<Factor>,
    degrees: Vec<u32>,
}

/// The level's factors but the `large` one, and its content. They are divided out of the `quotient`, whose degrees it
/// returns too.
pub(super) fn remove(
    quotient: &mut Quotient,
    cofactor: &Cofactor,
    level: &Level,
    large: usize,
    dice: &mut Dice,
) -> Attempt<(Vec<Factor>, Vec<u32>)> {
    let main = level.order.main;
    let mut rest =
        Rest { whole: cofactor, quotient, known: cofactor.known.to_vec(), degrees: cofactor.degrees.to_vec() };
    if level.images.len() > 1 {
        let all = (0..cofactor.degrees.len()).filter(|&variable| cofactor.degrees[variable] > 0);
        let mut sets = variables_of_each(cofactor, level, all, dice)?;
        let most = sets.remove(large).len().div_ceil(2);
        ensure(sets.iter().all(|set| set.len() <= most), Unlucky::Mismatch)?;
        rest.remove_those_in(sets, dice)?;
    }
    let image = &level.images[large];
    ensure(rest.degrees[main] == (image.coefficients.len() as u32 - 1) * image.multiplicity, Unlucky::Mismatch)?;

    let of_large = degrees_without_content(&rest.cofactor(), main, dice)?;
    loop {
        let in_content: Vec<_> =
            (0..of_large.len()).filter(|&variable| rest.degrees[variable] > of_large[variable]).collect();
        let Some(&first) = in_content.first() else { break };
        let level = Level::start(&rest.cofactor(), &[first], false, 0, dice)?;
        let mut sets = variables_of_each(&rest.cofactor(), &level, in_content.into_iter().chain([main]), dice)?;
        sets.retain(|set| !set.contains(&main));
        rest.remove_those_in(sets, dice)?;
        ensure(rest.degrees[first] == of_large[first], Unlucky::Mismatch)?;
    }
    ensure(rest.degrees == of_large, Unlucky::Mismatch)?;
    Ok((rest.known.split_off(cofactor.known.len()), of_large))
}

impl Rest<'_, '_> {
    fn cofactor(&self) -> Cofactor<'_> {
        Cofactor { known: &self.known, degrees: &self.degrees, ..*self.whole }
    }

    /// Takes out the factors whose variables are among one of the sets.
    fn remove_those_in(&mut self, mut sets: Vec<Variables>, dice: &mut Dice) -> Attempt<()> {
        sets.sort();
        sets.dedup();
        for set in sets {
            let mut fixed: Vec<_> = dice.alpha(self.degrees.len(), FIXED_BITS)?.into_iter().map(Some).collect();
            set.into_iter().for_each(|variable| fixed[variable] = None);
            let powers = factor_quotient(&Quotient { fixed, ..self.quotient.clone() }, dice)?;
            let candidates =
                powers.into_iter().map(|power| Factor { polynomial: power.base, multiplicity: 1 }).collect();
            for factor in dividing(&self.cofactor(), candidates, dice)? {
                for (variable, degree) in factor.polynomial.monomials.bounds() {
                    self.degrees[variable] =
                        self.degrees[variable].checked_sub(degree * factor.multiplicity).ok_or(Unlucky::Mismatch)?;
                }
                self.quotient.divisors.push(Power::from(factor.clone()));
                self.known.push(factor);
            }
        }
        Ok(())
    }
}

/// For each factor of a level, those of some variables that it has.
fn variables_of_each(
    cofactor: &Cofactor,
    level: &Level,
    variables: impl Iterator<Item = usize>,
    dice: &mut Dice,
) -> Attempt<Vec<Variables>> {
    cofactor.job.meter.enter(Phase::Shapes);
    let field = level.lifting.field;
    let univariate = level.univariate(cofactor, field)?;
    let mut sets = vec![vec![level.order.main]; level.images.len()];
    for variable in variables.filter(|&variable| variable != level.order.main) {
        let shapes = univariate.shapes(variable, None, dice.axes(&field))?;
        sets.iter_mut().zip(shapes).for_each(|(set, shape)| set.extend((shape.height() > 1).then_some(variable)));
    }
    Ok(sets)
}

/// The content is what two lines along a variable have in common, if they differ only in the `main` variable.
fn degrees_without_content(cofactor: &Cofactor, main: usize, dice: &mut Dice) -> Attempt<Vec<u32>> {
    cofactor.job.meter.enter(Phase::Degrees);
    let field = dice.prime_of(cofactor.prime_size(), &cofactor.job.meter);
    let modular = cofactor.modulo(field);
    let [axis, _] = dice.axes(&field);
    let first = dice.point(&field, cofactor.degrees.len());
    let mut second = first.clone();
    second[main] = dice.residue(&field);
    let degree = |(variable, &whole): (usize, &u32)| {
        if variable == main || whole == 0 {
            return Ok(whole);
        }
        let [a, b] = [&first, &second].map(|point| modular.on_axis(point, variable, &[field.one()], axis, false));
        Ok(whole + 1 - modular.ring.gcd(&a?, &b?)?.len() as u32)
    };
    cofactor.degrees.iter().enumerate().map(degree).collect()
}
