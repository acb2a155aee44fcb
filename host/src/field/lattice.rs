//! Reduced lattices of full rank, in exact integers (de Weger's form of the LLL algorithm).

use dashu_base::{BitTest, DivEuclid, UnsignedAbs};
use dashu_int::IBig;
use henselbox_kernel::{Field, Residue, vector};

use crate::error::{Attempt, Unlucky};
use crate::integer::balanced;
use crate::job::cancel::Cancel;
use crate::zx;

/// Two rows are exchanged if that shortens the first to less than so many hundredths of its square.
const QUALITY: u8 = 95;
/// The leading bits of a reduced basis stay independent if each Gram-Schmidt vector keeps so many, and one for each row.
const KEPT_BITS: usize = 16;

pub(super) struct Lattice {
    pub rows: Vec<Vec<IBig>>,
    /// The Gram determinant of the first k rows, from k = 0.
    volumes: Vec<IBig>,
    /// For each row and each earlier one, its Gram-Schmidt coefficient times the volume up to that one.
    coefficients: Vec<Vec<IBig>>,
}

/// What cuts a lattice down: a vector's product with the `weights` must vanish.
pub(super) struct Congruence<'a> {
    pub field: &'a Field,
    pub weights: &'a [Residue],
}

impl Congruence<'_> {
    pub fn value(&self, row: &[IBig]) -> Residue {
        vector::dot(self.field, self.weights, &zx::modulo(self.field, row))
    }

    /// Adds to a row the multiple of another that gives it this value. `inverse` is that of the other's value.
    pub fn adjust(&self, row: &mut [IBig], value: Residue, (other, inverse): &(Vec<IBig>, Residue)) {
        subtract_multiple(row, &self.multiple(row, value, *inverse), other);
    }

    /// How many times that other is subtracted.
    fn multiple(&self, row: &[IBig], value: Residue, inverse: Residue) -> IBig {
        let excess = self.field.sub(self.value(row), value);
        balanced(self.field, self.field.mul(excess, inverse)).into()
    }
}

impl Lattice {
    pub fn whole(dimension: usize) -> Self {
        Self::of_rows((0..dimension).map(|row| (0..dimension).map(|column| u8::from(row == column).into()).collect()))
    }

    fn of_rows(rows: impl IntoIterator<Item = Vec<IBig>>) -> Self {
        let mut lattice = Self { rows: Vec::new(), volumes: vec![IBig::ONE], coefficients: Vec::new() };
        for row in rows {
            let own = lattice.coefficients_of(&row);
            lattice.volumes.push(lattice.projected(dot(&row, &row), &own, &own));
            lattice.coefficients.push(own);
            lattice.rows.push(row);
        }
        lattice
    }

    pub fn reduced(rows: impl IntoIterator<Item = Vec<IBig>>, cancel: &Cancel) -> Attempt<Self> {
        Self::of_rows(rows).improved(cancel)
    }

    fn improved(mut self, cancel: &Cancel) -> Attempt<Self> {
        let mut index = 1;
        while index < self.rows.len() {
            cancel.check()?;
            let [mut row, mut own] =
                [&mut self.rows, &mut self.coefficients].map(|all| std::mem::take(&mut all[index]));
            self.shorten(&mut row, &mut own);
            let exchanged = &self.volumes[index - 1] * &self.volumes[index + 1] + own[index - 1].pow(2);
            (self.rows[index], self.coefficients[index]) = (row, own);
            if &exchanged * 100u8 < self.volumes[index].pow(2) * QUALITY {
                self.exchange(index, exchanged / &self.volumes[index]);
                index = (index - 1).max(1);
            } else {
                index += 1;
            }
        }
        Ok(self)
    }

    /// Keeps the vectors that satisfy one more congruence. It returns one that does not, and the inverse of its value.
    pub fn restrict(&mut self, congruence: &Congruence, cancel: &Cancel) -> Attempt<(Vec<IBig>, Residue)> {
        let position = self.rows.iter().position(|row| !congruence.value(row).is_zero()).ok_or(Unlucky::Collision)?;
        let inverse = congruence.field.inverse(congruence.value(&self.rows[position]))?;
        let multiples: Vec<_> = self.rows.iter().map(|row| congruence.multiple(row, Residue::ZERO, inverse)).collect();
        let restricted = |mut rows: Vec<Vec<IBig>>| {
            let pivot = rows[position].clone();
            rows.iter_mut().zip(&multiples).for_each(|(row, multiple)| subtract_multiple(row, multiple, &pivot));
            rows[position] = pivot.iter().map(|entry| entry * congruence.field.modulus()).collect();
            rows[..=position].rotate_right(1);
            rows
        };
        let mut rows = restricted(self.rows.clone());
        // The leading bits call for nearly the same steps, and their volumes are far shorter.
        if let Some(leading) = self.leading_bits() {
            rows = Self { rows, ..Self::of_rows(restricted(leading)) }.improved(cancel)?.rows;
        }
        let pivot = self.rows[position].clone();
        *self = Self::reduced(rows, cancel)?;
        Ok((pivot, inverse))
    }

    /// The rows over a power of two, if that leaves less than half of their bits.
    fn leading_bits(&self) -> Option<Vec<Vec<IBig>>> {
        let bits = self.volumes.windows(2).map(|pair| pair[1].bit_len().saturating_sub(pair[0].bit_len()) / 2).min()?;
        let kept = KEPT_BITS + self.rows.len();
        let shifted = |row: &Vec<IBig>| row.iter().map(|entry| entry >> (bits - kept)).collect();
        (bits > 2 * kept).then(|| self.rows.iter().map(shifted).collect())
    }

    /// Subtracts a nearby vector of the lattice (Babai).
    pub fn reduce(&self, row: &mut [IBig]) {
        let mut coefficients = self.coefficients_of(row);
        self.shorten(row, &mut coefficients);
    }

    /// The same for a row with these coefficients, by as many rows as they are.
    fn shorten(&self, row: &mut [IBig], coefficients: &mut [IBig]) {
        for index in (0..coefficients.len()).rev() {
            let volume = &self.volumes[index + 1];
            if (&coefficients[index]).unsigned_abs() << 1 > volume.unsigned_abs() {
                let nearest = ((&coefficients[index] << 1) + volume).div_euclid(volume << 1);
                subtract_multiple(row, &nearest, &self.rows[index]);
                subtract_multiple(coefficients, &nearest, &self.coefficients[index]);
                coefficients[index] -= nearest * volume;
            }
        }
    }

    fn coefficients_of(&self, row: &[IBig]) -> Vec<IBig> {
        let mut own = Vec::new();
        for (other, others) in self.rows.iter().zip(&self.coefficients) {
            own.push(self.projected(dot(row, other), &own, others));
        }
        own
    }

    /// The product of two vectors, without their parts along the rows that they have these coefficients for.
    fn projected(&self, product: IBig, a: &[IBig], b: &[IBig]) -> IBig {
        let steps = a.iter().zip(b).zip(self.volumes.windows(2));
        steps.fold(product, |product, ((a, b), volumes)| (product * &volumes[1] - a * b) / &volumes[0])
    }

    /// Exchanges a row with the one before, which gives the first of them this volume.
    fn exchange(&mut self, index: usize, volume: IBig) {
        self.rows.swap(index - 1, index);
        let between = self.coefficients[index].pop().unwrap_or_default();
        self.coefficients.swap(index - 1, index);
        for later in &mut self.coefficients[index + 1..] {
            let before = std::mem::take(&mut later[index]);
            later[index] = (&self.volumes[index + 1] * &later[index - 1] - &between * &before) / &self.volumes[index];
            later[index - 1] = (&volume * before + &between * &later[index]) / &self.volumes[index + 1];
        }
        self.coefficients[index].push(between);
        self.volumes[index] = volume;
    }
}

fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract_multiple(row: &mut [IBig], multiple: &IBig, other: &[IBig]) {
    row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= multiple * other);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::dice::Dice;
    use crate::job::meter::Meter;

    #[test]
    fn a_restricted_lattice_is_reduced_and_has_all_vectors_that_satisfy_the_congruences() {
        let (cancel, meter) = (Cancel::default(), Meter::new(None));
        let mut dice = Dice::new(1);
        for dimension in [1, 2, 3, 6] {
            let mut lattice = Lattice::whole(dimension);
            let mut congruences = Vec::new();
            let mut index = IBig::ONE;
            for _ in 0..12 {
                let field = dice.prime(&meter);
                let weights: Vec<_> = (0..dimension).map(|_| dice.residue(&field)).collect();
                lattice.restrict(&Congruence { field: &field, weights: &weights }, &cancel).unwrap();
                congruences.push((field, weights));
                index *= field.modulus();
                assert_eq!(Lattice::of_rows(lattice.rows.clone()).volumes[dimension], index.pow(2));
            }
            assert!(lattice.leading_bits().is_some());
            assert_eq!(Lattice::reduced(lattice.rows.clone(), &cancel).unwrap().rows, lattice.rows);
            for (field, weights) in &congruences {
                assert!(lattice.rows.iter().all(|row| Congruence { field, weights }.value(row).is_zero()));
            }
        }
    }
}
