//! Weights w for which w·b spells out an exponent vector b, whose entries may have either sign.
//!
//! The entries are the digits of w·b. If they do not fit one word, the variables form groups, each with weights of
//! its own. The lowest digit is then a *label*: a hash of all of b, by which a term is known in every group.

use rand_core::Rng;

use crate::job::dice::Dice;

/// Twice a rate stays below every 63-bit prime.
const CAPACITY: i128 = 1 << 61;
const LABEL_WEIGHTS: u32 = 1 << 10;

pub(super) struct Weights {
    degrees: Vec<u32>,
    label_base: i64,
    /// The variables of each group, and the weights of all variables.
    groups: Vec<(Vec<usize>, Vec<i64>)>,
}

impl Weights {
    pub fn new(degrees: &[u32], main: usize, dice: &mut Dice) -> Self {
        let mut degrees = degrees.to_vec();
        degrees[main] = 0;
        let unlabelled = Self::with_labels(degrees.clone(), vec![0; degrees.len()]);
        if unlabelled.groups() == 1 {
            return unlabelled;
        }
        let mut label = |degree: &u32| if *degree > 0 { 1 + i64::from(dice.rng.next_u32() % LABEL_WEIGHTS) } else { 0 };
        Self::with_labels(degrees.clone(), degrees.iter().map(&mut label).collect())
    }

    fn with_labels(degrees: Vec<u32>, labels: Vec<i64>) -> Self {
        let label_base =
            1 + 2 * labels.iter().zip(&degrees).map(|(label, &degree)| label * i64::from(degree)).sum::<i64>();
        let mut groups = Vec::<(Vec<usize>, Vec<i64>)>::new();
        let mut place = CAPACITY;
        for (variable, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0) {
            if place * i128::from(base(degree)) > CAPACITY {
                groups.push((Vec::new(), labels.clone()));
                place = label_base.into();
            }
            if let Some((variables, weights)) = groups.last_mut() {
                variables.push(variable);
                weights[variable] += place as i64;
            }
            place *= i128::from(base(degree));
        }
        Self { degrees, label_base, groups }
    }

    pub fn groups(&self) -> usize {
        self.groups.len()
    }

    pub fn of(&self, group: usize) -> &[i64] {
        &self.groups[group].1
    }

    pub fn label(&self, rate: i64) -> i64 {
        split_digit(rate, self.label_base).1
    }

    /// The exponents of a term, from its rate in each group, unless one is out of range.
    pub fn exponents(&self, rates: impl Iterator<Item = i64>) -> Option<Vec<i64>> {
        let mut exponents = vec![0; self.degrees.len()];
        for ((variables, _), rate) in self.groups.iter().zip(rates) {
            let mut rest = split_digit(rate, self.label_base).0;
            for &variable in variables {
                (rest, exponents[variable]) = split_digit(rest, base(self.degrees[variable]));
            }
            if rest != 0 {
                return None;
            }
        }
        Some(exponents)
    }
}

fn base(degree: u32) -> i64 {
    2 * i64::from(degree) + 1
}

/// The higher digits and the lowest, which is balanced around zero in an odd base.
fn split_digit(number: i64, base: i64) -> (i64, i64) {
    let higher = (number + base / 2).div_euclid(base);
    (higher, number - higher * base)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_spell_out_the_exponents() {
        for len in [3, 20] {
            let weights = Weights::new(&vec![900; len], 0, &mut Dice::new(1));
            let exponents: Vec<_> = (0..len as i64).map(|k| if k == 0 { 0 } else { 900 - k * 431 % 1801 }).collect();
            let rate =
                |group| weights.of(group).iter().zip(&exponents).map(|(weight, exponent)| weight * exponent).sum();
            assert_eq!(weights.groups() > 1, len == 20);
            assert_eq!(weights.exponents((0..weights.groups()).map(rate)).as_ref(), Some(&exponents));
        }
    }
}
