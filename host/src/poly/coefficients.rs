//! Lists of integers that take one word each while they can.

use dashu_base::BitTest;
use dashu_int::IBig;
use henselbox_kernel::{Field, Residue};

use crate::integer::reduce;

/// `Big` holds at least one integer that does not fit a word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Coefficients {
    Small(Vec<i64>),
    Big(Vec<IBig>),
}

impl Default for Coefficients {
    fn default() -> Self {
        Self::Small(Vec::new())
    }
}

impl Coefficients {
    pub fn push(&mut self, integer: IBig) {
        match (&mut *self, i64::try_from(&integer)) {
            (Self::Small(words), Ok(word)) => words.push(word),
            (Self::Small(_), Err(_)) => *self = Self::Big(self.iter().chain([integer]).collect()),
            (Self::Big(integers), _) => integers.push(integer),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Small(words) => words.len(),
            Self::Big(integers) => integers.len(),
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> IBig {
        match self {
            Self::Small(words) => words[index].into(),
            Self::Big(integers) => integers[index].clone(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = IBig> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn select(&self, indices: &[u32]) -> Self {
        match self {
            Self::Small(words) => Self::Small(indices.iter().map(|&index| words[index as usize]).collect()),
            Self::Big(integers) => indices.iter().map(|&index| integers[index as usize].clone()).collect(),
        }
    }

    pub fn has_zero(&self) -> bool {
        match self {
            Self::Small(words) => words.contains(&0),
            Self::Big(integers) => integers.iter().any(IBig::is_zero),
        }
    }

    /// Divides each by a common divisor.
    pub fn divide(&mut self, divisor: &IBig) {
        match (&mut *self, i64::try_from(divisor)) {
            (Self::Small(words), Ok(divisor)) if !words.contains(&i64::MIN) => {
                words.iter_mut().for_each(|word| *word /= divisor)
            }
            _ => *self = self.iter().map(|integer| integer / divisor).collect(),
        }
    }

    /// Whether one has so many bits that it takes over eight primes.
    pub fn are_long(&self) -> bool {
        matches!(self, Self::Big(integers) if integers.iter().any(|integer| integer.bit_len() > 500))
    }

    /// A bound on the bits of the sum of their absolute values.
    pub fn norm_bits(&self) -> usize {
        let longest = match self {
            Self::Small(words) => words.iter().map(|word| word.unsigned_abs()).max().map(|word| word.bit_len()),
            Self::Big(integers) => integers.iter().map(BitTest::bit_len).max(),
        };
        longest.map_or(0, |bits| bits + 1) + self.len().bit_len()
    }

    pub fn modulo(&self, field: &Field) -> Vec<Residue> {
        match self {
            Self::Small(words) => words.iter().map(|&word| field.signed(word)).collect(),
            Self::Big(integers) => integers.iter().map(|integer| reduce(field, integer)).collect(),
        }
    }
}

impl FromIterator<IBig> for Coefficients {
    fn from_iter<I: IntoIterator<Item = IBig>>(integers: I) -> Self {
        let mut list = Self::default();
        for integer in integers {
            list.push(integer);
        }
        list
    }
}
