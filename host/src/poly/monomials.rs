//! Lists of monomials, with their exponents packed into words.

use std::cmp::Reverse;
use std::hint::select_unpredictable;

use rayon::prelude::*;

/// The terms of one task. They stay in cache from one pass over them to the next.
pub(super) const TASK_TERMS: usize = 2048;

/// The bits that hold one variable's exponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ExponentSlot {
    pub variable: usize,
    bound: u32,
    pub word: usize,
    pub shift: u32,
    pub bits: u32,
}

impl ExponentSlot {
    #[inline]
    fn read(&self, words: &[u64]) -> u32 {
        (words[self.word] >> self.shift & ((1 << self.bits) - 1)) as u32
    }
}

/// Only variables that can occur have a slot. Slots fill each word from its high end, so comparing
/// words compares monomials lexicographically, in the order of the slots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Monomials {
    slots: Vec<ExponentSlot>,
    /// For each variable, the position of its slot if it has one.
    positions: Vec<Option<u32>>,
    /// For each bit of a monomial that is in a slot, the position of that slot.
    owners: Vec<u32>,
    stride: usize,
    data: Vec<u64>,
}

impl Monomials {
    /// An empty list for these variables and degree bounds.
    pub fn new(bounds: impl IntoIterator<Item = (usize, u32)>) -> Self {
        let mut slots = Vec::new();
        let mut word = 0;
        let mut shift = u64::BITS;
        for (variable, bound) in bounds.into_iter().filter(|&(_, bound)| bound > 0) {
            let bits = bound.ilog2() + 1;
            (word, shift) = if bits > shift { (word + 1, u64::BITS - bits) } else { (word, shift - bits) };
            slots.push(ExponentSlot { variable, bound, word, shift, bits });
        }
        Self::with_slots(slots, word + 1, Vec::new())
    }

    fn with_slots(slots: Vec<ExponentSlot>, stride: usize, data: Vec<u64>) -> Self {
        let mut positions = vec![None; slots.iter().map(|slot| slot.variable + 1).max().unwrap_or(0)];
        let mut owners = vec![0; 64 * stride];
        for (slot, position) in slots.iter().zip(0..) {
            positions[slot.variable] = Some(position);
            owners[64 * slot.word + slot.shift as usize..][..slot.bits as usize].fill(position);
        }
        Self { slots, positions, owners, stride, data }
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

    pub(super) fn slots(&self) -> &[ExponentSlot] {
        &self.slots
    }

    /// The words of one monomial.
    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    fn slot(&self, variable: usize) -> Option<ExponentSlot> {
        self.positions.get(variable)?.map(|position| self.slots[position as usize])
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
        let mut word = 0;
        let mut bits = words[0];
        // Among many variables a term has few, so this goes by the bits that are set.
        std::iter::from_fn(move || {
            if bits == 0 {
                word += 1 + words.get(word + 1..)?.iter().position(|&later| later != 0)?;
                bits = words[word];
            }
            let slot = &self.slots[*self.owners.get(64 * word + bits.ilog2() as usize)? as usize];
            bits &= (1 << slot.shift) - 1;
            Some((slot.variable, slot.read(words)))
        })
    }

    /// A function from a monomial's index to its exponent of `variable`.
    pub fn exponent_of(&self, variable: usize) -> impl Fn(usize) -> usize + Copy + Sync {
        let (word, shift, bits) = self.slot(variable).map_or((0, 0, 0), |slot| (slot.word, slot.shift, slot.bits));
        let data = &self.data[..];
        let stride = self.stride;
        let mask = (1 << bits) - 1;
        move |index| (data[index * stride + word] >> shift & mask) as usize
    }

    pub fn total_degree(&self, index: usize) -> u64 {
        match self.stride {
            1 | 2 => self.exponents(index).map(u64::from).sum(),
            _ => self.powers(index).map(|(_, exponent)| u64::from(exponent)).sum(),
        }
    }

    /// Appends the monomial with these exponents, by variable.
    pub fn push(&mut self, exponent: impl Fn(usize) -> u32) {
        let start = self.data.len();
        self.data.resize(start + self.stride, 0);
        for slot in &self.slots {
            self.data[start + slot.word] |= u64::from(exponent(slot.variable)) << slot.shift;
        }
    }

    /// A function that appends the product of some powers of variables, all below `len`.
    pub fn product_pusher(&mut self, len: usize) -> impl FnMut(&[(u32, u32)]) {
        let mut places = vec![(0, 0); len];
        for slot in self.slots.iter() {
            places[slot.variable] = (slot.word, slot.shift);
        }
        move |powers| {
            let start = self.data.len();
            self.data.resize(start + self.stride, 0);
            for &(variable, exponent) in powers {
                let (word, shift) = places[variable as usize];
                self.data[start + word] += u64::from(exponent) << shift;
            }
        }
    }

    /// The same monomials, in the layout of a list whose bounds are no lower.
    pub fn repacked(&self, layout: &Self) -> Self {
        let mut data = vec![0; self.len() * layout.stride];
        for (index, words) in data.chunks_exact_mut(layout.stride).enumerate() {
            for (slot, exponent) in
                self.powers(index).filter_map(|(variable, exponent)| Some((layout.slot(variable)?, exponent)))
            {
                words[slot.word] |= u64::from(exponent) << slot.shift;
            }
        }
        Self::with_slots(layout.slots.clone(), layout.stride, data)
    }

    /// The same monomials, with their variables in order. That is the canonical layout if the bounds are exact.
    pub fn in_order(&self) -> Self {
        let mut bounds: Vec<_> = self.bounds().collect();
        bounds.sort_unstable();
        self.repacked(&Self::new(bounds))
    }

    /// Appends a monomial that is packed in this layout.
    pub fn push_words(&mut self, words: impl IntoIterator<Item = u64>) {
        self.data.extend(words);
    }

    /// An empty list with one more variable, which must have a positive bound.
    pub fn extended(&self, variable: usize, bound: u32) -> Self {
        Self::new(self.bounds().chain([(variable, bound)]))
    }

    /// Appends a monomial of the list that this one extends, times a power of the new variable.
    #[inline]
    pub fn push_extended(&mut self, words: &[u64], exponent: usize) {
        let slot = &self.slots[self.slots.len() - 1];
        let (&last, before) =
            if words.len() < self.stride { (&0, words) } else { words.split_last().unwrap_or((&0, words)) };
        if !before.is_empty() {
            self.data.extend_from_slice(before);
        }
        self.data.push(last | (exponent as u64) << slot.shift);
    }

    /// Moves in the monomials of a list with the same layout.
    pub fn append(&mut self, other: Self) {
        self.data.extend(other.data);
    }

    pub fn select(&self, indices: &[u32]) -> Self {
        let data = match self.stride {
            1 => indices.iter().map(|&index| self.data[index as usize]).collect(),
            _ => indices.iter().flat_map(|&index| self.words(index as usize)).copied().collect(),
        };
        Self::with_slots(self.slots.clone(), self.stride, data)
    }

    /// Applies `change` to each exponent vector, of at least `len` variables. The result has the
    /// canonical layout: variables in order, with exact bounds.
    pub fn map(&self, len: usize, change: impl Fn(&mut [u32])) -> Self {
        let len = self.slots.iter().map(|slot| slot.variable + 1).fold(len, usize::max);
        let mut exponents = vec![0; len];
        let mut bounds = vec![0; len];
        let load = |exponents: &mut [u32], words| {
            exponents.fill(0);
            for slot in self.slots.iter() {
                exponents[slot.variable] = slot.read(words);
            }
            change(exponents);
        };
        for words in self.data.chunks_exact(self.stride) {
            load(&mut exponents, words);
            for (bound, &exponent) in bounds.iter_mut().zip(&exponents) {
                *bound = exponent.max(*bound);
            }
        }
        let mut result = Self::new(bounds.into_iter().enumerate());
        result.data.reserve_exact(self.len() * result.stride);
        for words in self.data.chunks_exact(self.stride) {
            load(&mut exponents, words);
            result.push(|variable| exponents[variable]);
        }
        result
    }

    /// The list with new exponents for one variable. A canonical layout stays so.
    pub fn with_exponents(&self, variable: usize, exponents: &[u32]) -> Self {
        let own = (variable, exponents.iter().copied().max().unwrap_or(0));
        let mut bounds: Vec<_> = self.bounds().filter(|bound| bound.0 != variable).chain([own]).collect();
        bounds.sort_unstable();
        let mut result = Self::new(bounds);
        result.data = vec![0; self.len() * result.stride];
        let stride = result.stride;
        result.data.par_chunks_mut(TASK_TERMS * stride).enumerate().for_each(|(task, data)| {
            for slot in &result.slots {
                let old = self.exponent_of(slot.variable);
                for (words, index) in data.chunks_exact_mut(stride).zip(task * TASK_TERMS..) {
                    let exponent = if slot.variable == variable { exponents[index].into() } else { old(index) as u64 };
                    words[slot.word] |= exponent << slot.shift;
                }
            }
        });
        result
    }

    /// Drops all variables but `kept`, and tells `place` where in the new list each monomial is.
    /// One merges with the last that has its power of `kept[0]`, if they are equal. So all equal ones
    /// merge if the list is sorted, and the other kept variables come first in it.
    pub(super) fn merged(&self, kept: &[usize], mut place: impl FnMut(usize, usize)) -> Self {
        let stride = self.stride;
        let power = self.exponent_of(kept[0]);
        let mut mask = vec![0; self.stride];
        let mut slots: Vec<_> = kept.iter().filter_map(|&variable| self.slot(variable)).collect();
        slots.sort_unstable_by_key(|slot| self.positions[slot.variable]);
        for slot in slots.iter() {
            mask[slot.word] |= ((1 << slot.bits) - 1) << slot.shift;
        }
        let mut data = vec![0; self.data.len()];
        let mut len = 0;
        let mut last = vec![0; self.bound(kept[0]) as usize + 1];
        for (index, words) in self.data.chunks_exact(stride).enumerate() {
            let last = &mut last[power(index)];
            let mut is_new = len == 0;
            for (word, (&old, &mask)) in words.iter().zip(&mask).enumerate() {
                data[len * stride + word] = old & mask;
                is_new |= data[*last * stride + word] != old & mask;
            }
            *last = select_unpredictable(is_new, len, *last);
            len += usize::from(is_new);
            place(index, *last);
        }
        data.truncate(len * stride);
        Self::with_slots(slots, stride, data)
    }

    /// Whether each monomial is higher than the next.
    pub fn is_descending(&self) -> bool {
        self.data.chunks_exact(self.stride).is_sorted_by(|a, b| a > b)
    }

    pub fn descending_order(&self) -> Vec<u32> {
        let mut keyed: Vec<_> = (0..self.len()).map(|index| (self.words(index)[0], index as u32)).collect();
        sort_by_first_word(&mut keyed, rayon::current_num_threads());
        for ties in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
            ties.sort_unstable_by_key(|&(_, index)| Reverse(self.words(index as usize)));
        }
        keyed.iter().map(|&(_, index)| index).collect()
    }
}

/// Sorts in descending order. The standard library's sort is twice as fast as rayon's, so each thread gets a part for it.
fn sort_by_first_word(keyed: &mut [(u64, u32)], threads: usize) {
    let key = |entry: &(u64, u32)| Reverse(entry.0);
    if threads < 2 || keyed.len() < 4 * TASK_TERMS {
        return keyed.sort_unstable_by_key(key);
    }
    let (high, _, low) = keyed.select_nth_unstable_by_key(keyed.len() / 2, key);
    rayon::join(|| sort_by_first_word(high, threads.div_ceil(2)), || sort_by_first_word(low, threads.div_ceil(2)));
}
