//! Exponents as the digits of a few numbers, each of which one logarithm can show.
//!
//! Variables of degree one that never meet in a term, as in a row of a determinant, share a digit.

use std::ops::Range;

use henselbox_kernel::Residue;

use super::group::LEAST_ORDER;
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::sample::quotient::Quotient;

/// With more, lifting is the cheaper.
pub(super) const MAX_KEYS: usize = 3;

pub(super) type Key = [u64; MAX_KEYS];

pub(super) struct Keys {
    /// The variables of positive degree, with their degrees. Exponents are listed in this order.
    pub variables: Vec<(usize, u32)>,
    digits: Vec<Digit>,
}

/// The exponent of one variable. For several, it is the number of the one that occurs, from 1.
struct Digit {
    positions: Range<usize>,
    key: usize,
    weight: u64,
    radix: u64,
}

impl Keys {
    /// A digit for each variable. There may be more keys than the limit.
    pub fn plain(degrees: &[u32]) -> Self {
        Self::new(degrees, (0..degrees.len()).filter(|&variable| degrees[variable] > 0).map(|variable| vec![variable]))
    }

    /// Those for a polynomial of these degrees, with shared digits if one key would not do.
    pub fn of(quotient: &Quotient, degrees: &[u32], dice: &mut Dice) -> Attempt<Self> {
        let plain = Self::plain(degrees);
        if plain.count() == 1 {
            return Ok(plain);
        }
        let with_degree =
            |wanted: fn(u32) -> bool| (0..degrees.len()).filter(move |&variable| wanted(degrees[variable]));
        let shared = exclusive_sets(quotient, with_degree(|degree| degree == 1).collect(), dice)?;
        let alone = with_degree(|degree| degree > 1).map(|variable| vec![variable]);
        let shared = Self::new(degrees, shared.into_iter().chain(alone));
        Ok(if shared.count() < plain.count() { shared } else { plain })
    }

    fn new(degrees: &[u32], sets: impl Iterator<Item = Vec<usize>>) -> Self {
        let mut keys = Self { variables: Vec::new(), digits: Vec::new() };
        let (mut key, mut weight) = (0, 1u64);
        for set in sets {
            let radix = 1 + set.iter().map(|&variable| u64::from(degrees[variable])).sum::<u64>();
            if weight.saturating_mul(radix) > LEAST_ORDER {
                (key, weight) = (key + 1, 1);
            }
            let first = keys.variables.len();
            keys.digits.push(Digit { positions: first..first + set.len(), key, weight, radix });
            keys.variables.extend(set.into_iter().map(|variable| (variable, degrees[variable])));
            weight *= radix;
        }
        keys
    }

    pub fn count(&self) -> usize {
        self.digits.last().map_or(0, |digit| digit.key + 1)
    }

    /// Each variable, its key, and what one power of it adds to that.
    pub fn weights(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        self.digits.iter().flat_map(|digit| {
            let numbered = self.variables[digit.positions.clone()].iter().zip(1..);
            numbered.map(|(&(variable, _), number)| (variable, digit.key, number * digit.weight))
        })
    }

    /// Fills in the exponents, and says whether the key has nothing beyond them.
    pub fn decode(&self, mut key: Key, exponents: &mut [u32]) -> bool {
        exponents.fill(0);
        for digit in &self.digits {
            let value = key[digit.key] % digit.radix;
            key[digit.key] /= digit.radix;
            match &mut exponents[digit.positions.clone()] {
                [only] => *only = value as u32,
                shared if value > 0 => shared[value as usize - 1] = 1,
                _ => {}
            }
        }
        key == [0; MAX_KEYS]
    }
}

/// Sets of variables, no two of which meet in a term. Moving all of a set then changes the value by the sum of the
/// single changes.
fn exclusive_sets(quotient: &Quotient, variables: Vec<usize>, dice: &mut Dice) -> Attempt<Vec<Vec<usize>>> {
    let field = dice.prime_of(quotient.prober.prime_size(), &quotient.prober.job.meter);
    let [from, to] = [(); 2].map(|()| dice.point(&field, quotient.fixed.len()));
    let moved = |set: &[usize], also: usize| {
        let mut point = from.clone();
        set.iter().chain([&also]).for_each(|&variable| point[variable] = to[variable]);
        point
    };
    let singles = variables.iter().map(|&variable| moved(&[], variable));
    let values = quotient.values(&field, &std::iter::once(from.clone()).chain(singles).collect::<Vec<_>>())?;
    let mut sets = Vec::<(Vec<usize>, Residue)>::new();
    for (&variable, &alone) in variables.iter().zip(&values[1..]) {
        let change = field.sub(alone, values[0]);
        let points: Vec<_> = sets.iter().map(|(set, _)| moved(set, variable)).collect();
        let joined = quotient.values(&field, &points)?;
        match sets.iter().zip(&joined).position(|((_, before), &after)| field.add(*before, change) == after) {
            Some(index) => {
                sets[index].0.push(variable);
                sets[index].1 = joined[index];
            }
            None => sets.push((vec![variable], alone)),
        }
    }
    Ok(sets.into_iter().map(|(set, _)| set).collect())
}
