//! Lists of monomials, with their exponents packed into words.

use henselbox_kernel::{Field, Residue};
use rayon::prelude::*;

/// Lists shorter than this are handled on one thread.
const PARALLEL_LEN: usize = 1 << 13;

/// The bits that hold one variable's exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Slot {
    variable: usize,
    bound: u32,
    word: usize,
    shift: u32,
    bits: u32,
}

impl Slot {
    #[inline]
    fn read(&self, words: &[u64]) -> u32 {
        (words[self.word] >> self.shift & ((1 << self.bits) - 1)) as u32
    }
}

/// Only variables that can occur have a slot. Slots fill each word from its high end, so comparing
/// words compares monomials lexicographically, in the order of the slots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Monomials {
    slots: Vec<Slot>,
    stride: usize,
    data: Vec<u64>,
}

impl Monomials {
    /// An empty list for these variables and degree bounds.
    pub fn new(bounds: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let (mut slots, mut word, mut shift) = (Vec::new(), 0, u64::BITS);
        for (variable, bound) in bounds.into_iter().filter(|&(_, bound)| bound > 0) {
            let bits = bound.ilog2() + 1;
            (word, shift) = if bits > shift { (word + 1, u64::BITS - bits) } else { (word, shift - bits) };
            slots.push(Slot { variable, bound, word, shift, bits });
        }
        Self { slots, stride: word + 1, data: Vec::new() }
    }

    /// The list whose [`Monomials::packed`] words these are, if they are within the bounds.
    pub fn from_packed(bounds: Vec<(usize, u32)>, data: Vec<u64>) -> Option<Self> {
        let list = Self { data, ..Self::new(bounds) };
        let fits =
            |words: &[u64]| words.len() == list.stride && list.slots.iter().all(|slot| slot.read(words) <= slot.bound);
        list.data.chunks(list.stride).all(fits).then_some(list)
    }

    /// The words of every monomial. Checkpoints store them as they are.
    pub fn packed(&self) -> &[u64] {
        &self.data
    }

    pub fn len(&self) -> usize {
        self.data.len() / self.stride
    }

    /// The variables that have slots, with their degree bounds.
    pub fn bounds(&self) -> impl Iterator<Item = (usize, u32)> {
        self.slots.iter().map(|slot| (slot.variable, slot.bound))
    }

    pub fn bound(&self, variable: usize) -> u32 {
        self.slot(variable).map_or(0, |slot| slot.bound)
    }

    fn slot(&self, variable: usize) -> Option<Slot> {
        self.slots.iter().copied().find(|slot| slot.variable == variable)
    }

    #[inline]
    pub fn words(&self, index: usize) -> &[u64] {
        &self.data[index * self.stride..][..self.stride]
    }

    /// The exponents of a monomial, in the order of [`Monomials::bounds`].
    pub fn exponents(&self, index: usize) -> impl Iterator<Item = u32> {
        let words = self.words(index);
        self.slots.iter().map(|slot| slot.read(words))
    }

    /// The nonzero exponents of a monomial, with their variables.
    pub fn powers(&self, index: usize) -> impl Iterator<Item = (usize, u32)> {
        let words = self.words(index);
        self.slots.iter().map(|slot| (slot.variable, slot.read(words))).filter(|&(_, exponent)| exponent > 0)
    }

    /// A function from a monomial's index to its exponent of `variable`.
    pub fn exponent_of(&self, variable: usize) -> impl Fn(usize) -> usize + Sync {
        let slot = self.slot(variable);
        move |index| slot.map_or(0, |slot| slot.read(self.words(index)) as usize)
    }

    pub fn total_degree(&self, index: usize) -> u64 {
        self.exponents(index).map(u64::from).sum()
    }

    /// Appends the monomial with these exponents, by variable.
    pub fn push(&mut self, exponent: impl Fn(usize) -> u32) {
        let start = self.data.len();
        self.data.resize(start + self.stride, 0);
        for slot in &self.slots {
            self.data[start + slot.word] |= u64::from(exponent(slot.variable)) << slot.shift;
        }
    }

    /// An empty list with one more variable, which must have a positive bound.
    pub fn extended(&self, variable: usize, bound: u32) -> Self {
        Self::new(self.bounds().chain([(variable, bound)]))
    }

    /// Appends a monomial of the list that this one extends, times a power of the new variable.
    #[inline]
    pub fn push_extended(&mut self, words: &[u64], exponent: usize) {
        let start = self.data.len();
        self.data.extend_from_slice(words);
        self.data.resize(start + self.stride, 0);
        let slot = &self.slots[self.slots.len() - 1];
        self.data[start + slot.word] |= (exponent as u64) << slot.shift;
    }

    /// Moves in the monomials of a list with the same layout.
    pub fn append(&mut self, other: Self) {
        self.data.extend(other.data);
    }

    pub fn select(&self, indices: &[u32]) -> Self {
        let mut data = Vec::with_capacity(indices.len() * self.stride);
        indices.iter().for_each(|&index| data.extend_from_slice(self.words(index as usize)));
        Self { slots: self.slots.clone(), stride: self.stride, data }
    }

    /// Applies `change` to each exponent vector, of at least `len` variables. The result has the
    /// canonical layout: variables in order, with exact bounds.
    pub fn map(&self, len: usize, change: impl Fn(&mut [u32])) -> Self {
        let len = self.slots.iter().map(|slot| slot.variable + 1).fold(len, usize::max);
        let (mut exponents, mut bounds) = (vec![0; len], vec![0; len]);
        let load = |exponents: &mut [u32], words| {
            exponents.fill(0);
            self.slots.iter().for_each(|slot| exponents[slot.variable] = slot.read(words));
            change(exponents);
        };
        for words in self.data.chunks_exact(self.stride) {
            load(&mut exponents, words);
            bounds.iter_mut().zip(&exponents).for_each(|(bound, &exponent)| *bound = exponent.max(*bound));
        }
        let mut result = Self::new(bounds.into_iter().enumerate());
        result.data.reserve_exact(self.len() * result.stride);
        for words in self.data.chunks_exact(self.stride) {
            load(&mut exponents, words);
            result.push(|variable| exponents[variable]);
        }
        result
    }

    pub fn descending_order(&self) -> Vec<u32> {
        let mut keyed: Vec<_> = (0..self.len()).map(|index| (self.words(index)[0], index as u32)).collect();
        let words = |index: u32| self.words(index as usize);
        keyed.par_sort_unstable_by(|a, b| b.0.cmp(&a.0).then_with(|| words(b.1).cmp(words(a.1))));
        keyed.iter().map(|&(_, index)| index).collect()
    }

    /// Multiplies each of `values` by its monomial at `point`.
    ///
    /// Each bit of a packed monomial stands for a factor. A table holds the products for a run of
    /// bits, so a long list costs one product per ten bits or so, however many variables they hold.
    pub fn weigh(&self, field: &Field, point: &[Residue], values: &mut [Residue]) {
        let table_bits = self.len().max(4).ilog2().min(12) - 1;
        let (mut tables, mut runs) = (Vec::new(), Vec::<(usize, u32, u32, usize)>::new());
        for slot in self.slots.iter().rev().filter(|slot| point[slot.variable] != field.one()) {
            let mut factor = point[slot.variable];
            for bit in slot.shift..slot.shift + slot.bits {
                if runs.last().is_none_or(|&(word, shift, bits, _)| {
                    (word, shift + bits) != (slot.word, bit) || bits == table_bits
                }) {
                    runs.push((slot.word, bit, 0, tables.len()));
                    tables.push(field.one());
                }
                let last = runs.len() - 1;
                runs[last].2 += 1;
                (runs[last].3..tables.len()).for_each(|entry| tables.push(field.mul(tables[entry], factor)));
                factor = field.mul(factor, factor);
            }
        }
        let weigh_chunk = |(values, data): (&mut [Residue], &[u64])| {
            for &(word, shift, bits, start) in &runs {
                for (value, words) in values.iter_mut().zip(data.chunks_exact(self.stride)) {
                    *value = field.mul(*value, tables[start + (words[word] >> shift & ((1 << bits) - 1)) as usize]);
                }
            }
        };
        if values.len() < PARALLEL_LEN {
            return weigh_chunk((values, &self.data));
        }
        values
            .par_chunks_mut(PARALLEL_LEN / 4)
            .zip(self.data.par_chunks(PARALLEL_LEN / 4 * self.stride))
            .for_each(weigh_chunk);
    }

    /// The value of each monomial at `point`.
    pub fn values(&self, field: &Field, point: &[Residue]) -> Vec<Residue> {
        let mut values = vec![field.one(); self.len()];
        self.weigh(field, point, &mut values);
        values
    }
}
