//! Exponents that follow from the others, as in a polynomial that depends on p q alone.
//!
//! At any point, the vector of all x ∂f/∂x over f is an average of the exponent vectors. So a few points show the affine
//! space that those span. If its equations give some exponents as integer combinations of the others, those variables
//! can be set to 1, and put back into each factor.

use henselbox_kernel::{Field, Residue, vector};

use super::factor_quotient;
use crate::error::Attempt;
use crate::expanded::lattice::change;
use crate::integer::balanced;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::Polynomial;
use crate::poly::factor::Power;
use crate::sample::degrees::Degrees;
use crate::sample::prober::Prober;
use crate::sample::quotient::Quotient;

/// In n variables the test takes n + 1 lines for each. It is made if the lowest degree is so many times that, so that
/// it is small beside the shapes.
const LINES_PER_TEST: usize = 32;

pub(super) struct HiddenLattice {
    /// Each variable that is kept, with what one more power of it adds to the exponents of the others.
    basis: Vec<(usize, Vec<(usize, i64)>)>,
    len: usize,
}

/// The factors of a numerator of high degrees, if fewer variables show them.
pub(super) fn factors(prober: &Prober, given: &[Power], degrees: &Degrees) -> Attempt<Option<Vec<Power>>> {
    let mut degrees = degrees.clone();
    let monomial: Vec<_> = degrees.remove_monomial().into_iter().map(Power::from).collect();
    let positive = || degrees.highest.iter().filter(|&&degree| degree > 0);
    let count = positive().count();
    if count < 2 || positive().any(|&degree| (degree as usize) < LINES_PER_TEST * (count + 1)) {
        return Ok(None);
    }
    let dice = &mut Dice::new(prober.job.seed).stream(4);
    let mut quotient = Quotient::new(prober, [given, &monomial].concat());
    let Some(lattice) = HiddenLattice::find(&quotient, &degrees.highest, dice)? else { return Ok(None) };
    prober.job.meter.note_method("hidden lattice");
    lattice.fix(&mut quotient, &mut degrees.highest);
    let found = factor_quotient(&quotient, dice)?.into_iter().filter(|power| power.base.len() > 1);
    let restored = found.map(|Power { base, exponent }| Power { base: lattice.restore(&base), exponent });
    Ok(Some(restored.chain(monomial).collect()))
}

impl HiddenLattice {
    /// That of a polynomial of these degrees, if it spares any variable.
    pub fn find(quotient: &Quotient, degrees: &[u32], dice: &mut Dice) -> Attempt<Option<Self>> {
        let job = quotient.prober.job;
        job.meter.enter(Phase::Degrees);
        let field = dice.prime_of(quotient.prober.prime_size(), &job.meter);
        // The exponents of high degree are the likeliest to be multiples of others.
        let mut columns: Vec<_> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
        columns.sort_by_key(|&variable| degrees[variable]);
        let origin = average_exponents(quotient, &field, &columns, degrees, dice)?;
        let mut rows = Vec::new();
        while rows.len() < columns.len() {
            let mut row = average_exponents(quotient, &field, &columns, degrees, dice)?;
            vector::add_multiple(&field, &mut row, field.neg(field.one()), &origin);
            if !include(&field, &mut rows, row)? {
                break;
            }
        }
        let limit = i64::from(job.options.max_degree);
        let vector = |(pivot, row): &(usize, Vec<Residue>)| {
            let entries = columns.iter().zip(row).map(|(&variable, &entry)| (variable, balanced(&field, entry)));
            let nonzero: Vec<_> = entries.filter(|&(_, entry)| entry != 0).collect();
            nonzero.iter().all(|(_, entry)| entry.abs() <= limit).then_some((columns[*pivot], nonzero))
        };
        let basis = rows.iter().map(vector).collect::<Option<Vec<_>>>();
        Ok(basis.filter(|basis| basis.len() < columns.len()).map(|basis| Self { basis, len: degrees.len() }))
    }

    /// Sets the variables that are not kept to 1.
    pub fn fix(&self, quotient: &mut Quotient, degrees: &mut [u32]) {
        for variable in (0..self.len).filter(|&variable| self.basis.iter().all(|(kept, _)| *kept != variable)) {
            if std::mem::take(&mut degrees[variable]) > 0 {
                quotient.fixed[variable] = Some(1);
            }
        }
    }

    /// A factor with all variables, from one in those that are kept.
    pub fn restore(&self, factor: &Polynomial) -> Polynomial {
        let exponents = |kept: Vec<i64>| {
            let mut exponents = vec![0; self.len];
            for (variable, vector) in self.basis.iter().filter(|(variable, _)| kept[*variable] != 0) {
                vector.iter().for_each(|&(other, entry)| exponents[other] += kept[*variable] * entry);
            }
            exponents
        };
        change(factor, self.len, exponents).normalized()
    }
}

/// For each of some variables, x ∂f/∂x over f at a random point. The derivative comes from the values at x, 2 x, 3 x, ….
fn average_exponents(
    quotient: &Quotient,
    field: &Field,
    variables: &[usize],
    degrees: &[u32],
    dice: &mut Dice,
) -> Attempt<Vec<Residue>> {
    let base = dice.point(field, degrees.len());
    let mut points = vec![base.clone()];
    for &variable in variables {
        for multiple in 2..=u64::from(degrees[variable]) + 1 {
            let mut point = base.clone();
            point[variable] = field.mul(base[variable], field.residue(multiple));
            points.push(point);
        }
    }
    let values = quotient.values(field, &points)?;
    let inverse = field.inverse(values[0])?;
    let mut others = values[1..].iter();
    let average = |&variable: &usize| {
        let degree = u64::from(degrees[variable]);
        // The weight of value k is -(-1)^k binomial(d, k)/k.
        let mut binomial = field.neg(field.one());
        let mut derivative = Residue::ZERO;
        for (k, &value) in (1..=degree).zip(others.by_ref()) {
            let over_k = field.inverse(field.residue(k))?;
            binomial = field.mul(field.neg(binomial), field.mul(field.residue(degree + 1 - k), over_k));
            derivative = field.mul_add(field.mul(binomial, over_k), field.sub(value, values[0]), derivative);
        }
        Ok(field.mul(derivative, inverse))
    };
    variables.iter().map(average).collect()
}

/// Adds a row to some in reduced echelon form, each with its pivot, and says whether it was independent.
fn include(field: &Field, rows: &mut Vec<(usize, Vec<Residue>)>, mut new: Vec<Residue>) -> Attempt<bool> {
    for (pivot, row) in rows.iter() {
        let factor = field.neg(new[*pivot]);
        vector::add_multiple(field, &mut new, factor, row);
    }
    let Some(pivot) = new.iter().position(|entry| !entry.is_zero()) else { return Ok(false) };
    let inverse = field.inverse(new[pivot])?;
    vector::scale(field, &mut new, inverse);
    for (_, row) in rows.iter_mut() {
        let factor = field.neg(row[pivot]);
        vector::add_multiple(field, row, factor, &new);
    }
    rows.push((pivot, new));
    Ok(true)
}
