//! Smaller exponents, where the support lies on a coarser or lower-dimensional lattice.
//!
//! The differences of the exponent vectors span a lattice. In its Hermite basis each term has
//! coordinates, which become the exponents of the basis's pivot variables.

use crate::poly::Polynomial;
use crate::sample::degrees::Degrees;

/// Entries stay below this, so that no product or sum of products overflows.
const MAX_ENTRY: i64 = 1 << 24;
/// A lattice of full rank must be at least so many times coarser to repay factoring twice.
const MIN_INDEX: i64 = 4;
/// The basis costs the fourth power of the variables.
const MAX_VARIABLES: usize = 64;
/// Terms are visited in steps of this prime, since neighbours span little.
const STRIDE: usize = 1_000_003;

/// Which lattice to change to. The factors that one gives are tried on the next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    /// The one that the support spans.
    Coarse,
    /// That one with each basis vector divided by its content. It saves only dimensions.
    Fine,
}

pub(super) struct ExponentLattice {
    len: usize,
    /// The exponents of one term.
    origin: Vec<i64>,
    /// Each basis vector with its pivot variable. It is zero at the pivots before its own.
    basis: Vec<(usize, Vec<i64>)>,
}

impl ExponentLattice {
    /// The lattice of a polynomial of several terms, if its coordinates are worth changing to.
    pub fn of(polynomial: &Polynomial, degrees: &Degrees, grain: Grain) -> Option<Self> {
        let len = degrees.highest.len();
        let terms = polynomial.len();
        let mut columns: Vec<_> = polynomial.monomials.bounds().map(|(variable, _)| variable).collect();
        if columns.len() > MAX_VARIABLES {
            return None;
        }
        columns.sort_by_key(|&variable| degrees.highest[variable]);
        let origin = exponents(polynomial, 0, len);
        let mut rows = vec![None::<Vec<i64>>; columns.len()];
        // Lifting deals with homogeneity itself, so that alone is no reason to change.
        let ordinary = columns.len() - usize::from(degrees.homogeneous);
        let is_ordinary = |rows: &[Option<Vec<i64>>]| {
            let pivots: Vec<_> =
                rows.iter().zip(&columns).filter_map(|(row, &pivot)| Some(row.as_ref()?[pivot])).collect();
            pivots.len() == ordinary && pivots.into_iter().fold(1, i64::saturating_mul) < MIN_INDEX
        };
        let stride = if terms.is_multiple_of(STRIDE) { 1 } else { STRIDE };
        for step in 1..terms {
            let mut vector = exponents(polynomial, (step as u64 * stride as u64 % terms as u64) as usize, len);
            for (entry, origin) in vector.iter_mut().zip(&origin) {
                *entry -= origin;
            }
            if insert(&mut rows, &columns, vector)? && is_ordinary(&rows) {
                return None;
            }
        }
        let mut basis: Vec<_> = columns.into_iter().zip(rows).filter_map(|(pivot, row)| Some((pivot, row?))).collect();
        if grain == Grain::Fine {
            basis.iter().find(|(_, vector)| content(vector) > 1)?;
            for (_, vector) in basis.iter_mut() {
                *vector = vector.iter().map(|entry| entry / content(vector)).collect();
            }
        }
        let lattice = Self { len, origin, basis };
        let ranges = ranges(polynomial, len, |exponents| lattice.coordinates(exponents));
        let volume = |sides: &mut dyn Iterator<Item = i64>| sides.map(|side| (side as f64 + 1.0).log2()).sum::<f64>();
        let old = degrees.highest.iter().map(|&degree| i64::from(degree));
        let sides = ranges.iter().map(|[low, high]| high - low);
        let is_smaller =
            sides.clone().max() <= old.clone().max() && volume(&mut sides.clone()) < volume(&mut old.clone());
        is_smaller.then_some(lattice)
    }

    /// With all pivots 1, or one primitive vector, the change extends to an invertible one of all exponents.
    pub fn keeps_irreducibility(&self) -> bool {
        self.basis.iter().all(|(pivot, vector)| vector[*pivot] == 1 || (self.basis.len() == 1 && content(vector) == 1))
    }

    pub fn compress(&self, polynomial: &Polynomial) -> Polynomial {
        change(polynomial, self.len, |exponents| self.coordinates(exponents))
    }

    /// A factor of the compressed polynomial, in the old variables.
    pub fn restore(&self, factor: &Polynomial) -> Polynomial {
        change(factor, self.len, |coordinates| {
            let mut exponents = vec![0; self.len];
            for (pivot, vector) in self.basis.iter() {
                subtract(&mut exponents, -coordinates[*pivot], vector);
            }
            exponents
        })
    }

    fn coordinates(&self, mut exponents: Vec<i64>) -> Vec<i64> {
        let mut coordinates = vec![0; self.len];
        subtract(&mut exponents, 1, &self.origin);
        for (pivot, vector) in &self.basis {
            coordinates[*pivot] = exponents[*pivot] / vector[*pivot];
            subtract(&mut exponents, coordinates[*pivot], vector);
        }
        coordinates
    }
}

/// Adds a vector to a Hermite basis, which has a place for each pivot of `columns`. It says whether
/// the lattice grew, or returns `None` if the entries grow too large.
fn insert(rows: &mut [Option<Vec<i64>>], columns: &[usize], mut vector: Vec<i64>) -> Option<bool> {
    let mut grew = false;
    let is_small = |vector: &[i64]| vector.iter().all(|entry| entry.abs() < MAX_ENTRY).then_some(());
    for (place, &pivot) in rows.iter_mut().zip(columns) {
        while vector[pivot] != 0 {
            is_small(&vector)?;
            let row = place.get_or_insert_with(|| vec![0; vector.len()]);
            let quotient = vector[pivot].checked_div_euclid(row[pivot]).unwrap_or(0);
            subtract(&mut vector, quotient, row);
            if vector[pivot] != 0 {
                let sign = vector[pivot].signum();
                for entry in vector.iter_mut() {
                    *entry *= sign;
                }
                std::mem::swap(row, &mut vector);
                is_small(row)?;
                grew = true;
            }
        }
    }
    for (index, &pivot) in columns.iter().enumerate().filter(|_| grew) {
        let (above, rest) = rows.split_at_mut(index);
        for (row, below) in above.iter_mut().flatten().zip(rest[0].iter().cycle()) {
            let quotient = (row[pivot] + below[pivot] / 2).div_euclid(below[pivot]);
            subtract(row, quotient, below);
            is_small(row)?;
        }
    }
    Some(grew)
}

/// The gcd of the entries of a nonzero vector.
fn content(vector: &[i64]) -> i64 {
    vector.iter().map(|entry| entry.unsigned_abs()).filter(|&entry| entry > 0).fold(0, dashu_base::Gcd::gcd) as i64
}

fn subtract(target: &mut [i64], multiple: i64, source: &[i64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target = target.wrapping_sub(multiple.wrapping_mul(*source));
    }
}

fn exponents(polynomial: &Polynomial, term: usize, len: usize) -> Vec<i64> {
    let mut exponents = vec![0; len];
    for (variable, exponent) in polynomial.monomials.powers(term) {
        exponents[variable] = exponent.into();
    }
    exponents
}

/// The least and greatest of each new exponent.
fn ranges(polynomial: &Polynomial, len: usize, new: impl Fn(Vec<i64>) -> Vec<i64>) -> Vec<[i64; 2]> {
    let mut ranges = vec![[i64::MAX, i64::MIN]; len];
    for term in 0..polynomial.len() {
        for ([low, high], e) in ranges.iter_mut().zip(new(exponents(polynomial, term, len))) {
            (*low, *high) = (e.min(*low), e.max(*high));
        }
    }
    ranges
}

/// The polynomial with new exponents, shifted so that the least of each is 0.
pub(crate) fn change(polynomial: &Polynomial, len: usize, new: impl Fn(Vec<i64>) -> Vec<i64>) -> Polynomial {
    let ranges = ranges(polynomial, len, &new);
    polynomial.map_exponents(len, |exponents| {
        let changed = new(exponents.iter().map(|&exponent| exponent.into()).collect());
        for (slot, (exponent, [low, _])) in exponents.iter_mut().zip(changed.iter().zip(&ranges)) {
            *slot = (exponent - low) as u32;
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expanded::fixture::{fast_factors, plain_factors, random_sum, terms};
    use crate::job::dice::Dice;
    use crate::sample::degrees::Degrees;

    #[test]
    fn exponents_shrink_and_come_back() {
        let polynomial = terms("x^6 + x^3 + x^3*y^5 + y^10 + 1");
        let lattice = ExponentLattice::of(&polynomial, &Degrees::of(&polynomial, 3), Grain::Coarse).unwrap();
        assert_eq!(lattice.compress(&polynomial), terms("x^2 + x + x*y + y^2 + 1"));
        assert_eq!(lattice.restore(&lattice.compress(&polynomial)), polynomial);
        assert!(!lattice.keeps_irreducibility());
    }

    #[test]
    fn factors_on_a_lattice_are_those_of_the_plain_method() {
        let mut dice = Dice::new(1);
        for _ in 0..20 {
            let product = format!("{}*{}*(x - y)", random_sum(&mut dice, 2, 2), random_sum(&mut dice, 2, 2));
            let stretched = product.replace('y', "(y^4)").replace('z', "(x*y^2)").replace('x', "(x^2)");
            assert_eq!(fast_factors(&stretched), plain_factors(&stretched), "{stretched}");
        }
    }
}
