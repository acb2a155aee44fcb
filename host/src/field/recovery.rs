//! From residues in some embeddings to numbers of a field.
//!
//! The integer coordinates that vanish in all embeddings so far form a lattice. A number is known up to that, and is
//! found once it is far shorter than the lattice's vectors. Any one root modulo each prime will do.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::IBig;
use henselbox_kernel::{Field, Residue, vector};
use rayon::prelude::*;

use super::lattice::{Congruence, Lattice};
use crate::error::Attempt;
use crate::job::cancel::Cancel;
use crate::zx::Zx;

/// A wrong vector passes for short about once in 2 to this power.
const MARGIN_BITS: usize = 12;
/// One task shortens at least so many numbers.
const TASK_NUMBERS: usize = 256;

/// Some numbers, by their coordinates over one denominator.
pub(crate) struct Numbers {
    pub coordinates: Vec<Vec<IBig>>,
    pub denominator: IBig,
}

pub(crate) struct Recovery {
    vanishing: Lattice,
    /// Those of the product of the primes.
    pub bits: usize,
    /// For each number, short coordinates with its residues.
    numbers: Vec<Vec<IBig>>,
    /// The bits from which a denominator is next sought. That costs their cube, so it waits for a third more.
    next_search: usize,
}

impl Recovery {
    /// For so many numbers of a field of this degree.
    pub fn new(degree: usize, count: usize) -> Self {
        Self {
            vanishing: Lattice::whole(degree),
            bits: 0,
            next_search: 0,
            numbers: vec![vec![IBig::ZERO; degree]; count],
        }
    }

    /// Adds their `residues` in one more embedding, in which the field has this `basis`.
    pub fn include(&mut self, field: &Field, basis: &[Residue], residues: &[Residue], cancel: &Cancel) -> Attempt<()> {
        let congruence = Congruence { field, weights: basis };
        let pivot = self.vanishing.restrict(&congruence, cancel)?;
        self.numbers.par_iter_mut().zip(residues).with_min_len(TASK_NUMBERS).for_each(|(number, &residue)| {
            congruence.adjust(number, residue, &pivot);
            self.vanishing.reduce(number);
        });
        self.bits += field.modulus().ilog2() as usize;
        Ok(())
    }

    /// The numbers, if the embeddings so far show them all.
    pub fn numbers(&mut self, cancel: &Cancel) -> Attempt<Option<Numbers>> {
        let may_search = self.bits >= self.next_search;
        if may_search {
            self.next_search = self.bits + self.bits / 3;
        }
        let times = |number: &Vec<IBig>, multiple: &IBig| {
            let mut product: Vec<_> = number.iter().map(|coordinate| coordinate * multiple).collect();
            if !multiple.is_one() {
                self.vanishing.reduce(&mut product);
            }
            product
        };
        let mut denominator = IBig::ONE;
        for number in &self.numbers {
            let multiple = times(number, &denominator);
            if !self.is_short(&multiple, &denominator) {
                let more = if may_search { self.denominator_of(multiple, &denominator, cancel)? } else { None };
                let Some(more) = more else { return Ok(None) };
                denominator *= more;
            }
        }
        let coordinates: Vec<_> =
            self.numbers.par_iter().with_min_len(TASK_NUMBERS).map(|number| times(number, &denominator)).collect();
        Ok(coordinates.iter().all(|own| self.is_short(own, &IBig::ONE)).then_some(Numbers { coordinates, denominator }))
    }

    /// A small integer whose multiple of a number is short (Kannan's embedding). It is over a `known` one already.
    fn denominator_of(&self, number: Vec<IBig>, known: &IBig, cancel: &Cancel) -> Attempt<Option<IBig>> {
        let extended = |row: &[IBig], last: IBig| [row, &[last]].concat();
        let rows = self.vanishing.rows.iter().map(|row| extended(row, IBig::ZERO));
        let mut shortest = Lattice::reduced(rows.chain([extended(&number, IBig::ONE)]), cancel)?.rows.swap_remove(0);
        let denominator = IBig::from(shortest.pop().unwrap_or_default().unsigned_abs());
        Ok((!denominator.is_zero() && self.is_short(&shortest, &(&denominator * known))).then_some(denominator))
    }

    fn is_short(&self, coordinates: &[IBig], denominator: &IBig) -> bool {
        let longest = coordinates.iter().map(|coordinate| coordinate.unsigned_abs().bit_len()).max().unwrap_or(0);
        coordinates.len() * (longest + 1) + denominator.bit_len() + MARGIN_BITS <= self.bits
    }
}

/// The search for an integer polynomial of some degree that a number is a root of.
pub(crate) struct Relation(Recovery);

impl Relation {
    pub fn new(degree: usize) -> Self {
        Self(Recovery::new(degree + 1, 0))
    }

    /// Adds one more residue of the number, or of a conjugate. It returns the polynomial, if that shows now.
    pub fn include(&mut self, field: &Field, residue: Residue, cancel: &Cancel) -> Attempt<Option<Zx>> {
        let mut powers = vec![Residue::ZERO; self.0.vanishing.rows.len()];
        vector::powers(field, residue, &mut powers);
        self.0.include(field, &powers, &[], cancel)?;
        let shortest = &self.0.vanishing.rows[0];
        let sign = shortest.last().map_or(Sign::Positive, IBig::sign);
        Ok(self
            .0
            .is_short(shortest, &IBig::ONE)
            .then(|| shortest.iter().map(|coefficient| sign * coefficient.clone()).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::NumberField;
    use crate::job::dice::Dice;
    use crate::job::meter::Meter;
    use crate::zx;

    #[test]
    fn planted_numbers_and_their_polynomial_come_back() {
        let cancel = Cancel::default();
        for (degree, bits, denominator) in [(2, 1, 1), (2, 300, 77), (5, 40, 1 << 40), (9, 3, 6)] {
            let minimal: Zx =
                (0..=degree).map(|power| IBig::from(if power < 2 { -1 } else { i32::from(power == degree) })).collect();
            let numbers = NumberField::of_root(minimal.clone());
            let mut dice = numbers.confine(Dice::new(1));
            let coordinates = |seed: usize| {
                (0..degree).map(|power| (IBig::from(seed * power) << bits) - IBig::from(seed % 3)).collect()
            };
            let planted: Vec<Zx> = (0..5).map(coordinates).collect();
            let mut recovery = Recovery::new(degree, planted.len());
            let mut relation = Relation::new(degree);
            let mut polynomial = None;
            let found = loop {
                let field = dice.prime(&Meter::new(None));
                let basis = numbers.embedding(&field).unwrap().basis;
                let value = |own: &Zx| {
                    field
                        .div(vector::dot(&field, &basis, &zx::modulo(&field, own)), field.residue(denominator))
                        .unwrap()
                };
                recovery.include(&field, &basis, &planted.iter().map(value).collect::<Vec<_>>(), &cancel).unwrap();
                polynomial = relation.include(&field, basis[1], &cancel).unwrap().or(polynomial);
                if let Some(found) = recovery.numbers(&cancel).unwrap() {
                    break found;
                }
            };
            assert_eq!(
                (found.coordinates, found.denominator, polynomial),
                (planted, denominator.into(), Some(minimal))
            );
        }
    }
}
