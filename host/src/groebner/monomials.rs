//! Every monomial that a basis meets, once, so that a number stands for it.

use std::cmp::Ordering;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub(super) type Monomial = u32;

pub(super) const ONE: Monomial = 0;

pub(super) struct MonomialTable {
    exponents: IndexSet<Box<[u32]>, FxBuildHasher>,
    degrees: Vec<u64>,
    /// For each, a bit for each of the first powers of each variable that divide it. They mostly show what does not.
    masks: Vec<u64>,
    scratch: Vec<u32>,
}

impl MonomialTable {
    pub fn new(variables: usize) -> Self {
        let mut table = Self {
            exponents: IndexSet::default(),
            degrees: Vec::new(),
            masks: Vec::new(),
            scratch: vec![0; variables],
        };
        table.intern_scratch();
        table
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    pub fn intern(&mut self, exponents: &[u32]) -> Monomial {
        self.scratch.copy_from_slice(exponents);
        self.intern_scratch()
    }

    pub fn variable(&mut self, variable: usize) -> Monomial {
        self.scratch.fill(0);
        self.scratch[variable] = 1;
        self.intern_scratch()
    }

    fn intern_scratch(&mut self) -> Monomial {
        if let Some(known) = self.exponents.get_index_of(&self.scratch[..]) {
            return known as Monomial;
        }
        let bits = (u64::BITS as usize / self.scratch.len().max(1)).clamp(1, 32) as u32;
        let add_bits = |mask: u64, &exponent: &u32| mask.rotate_left(bits) | ((1 << exponent.min(bits)) - 1);
        self.masks.push(self.scratch.iter().fold(0, add_bits));
        self.degrees.push(self.scratch.iter().map(|&exponent| u64::from(exponent)).sum());
        self.exponents.insert_full(self.scratch[..].into()).0 as Monomial
    }

    fn combine(&mut self, a: Monomial, b: Monomial, exponent: impl Fn(u32, u32) -> u32) -> Monomial {
        let pairs = self.exponents[a as usize].iter().zip(&self.exponents[b as usize]);
        self.scratch.iter_mut().zip(pairs).for_each(|(own, (&a, &b))| *own = exponent(a, b));
        self.intern_scratch()
    }

    pub fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        if b == ONE { a } else { self.combine(a, b, u32::saturating_add) }
    }

    pub fn quotient(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.combine(a, b, |a, b| a - b)
    }

    pub fn lcm(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.combine(a, b, u32::max)
    }

    pub fn degree(&self, a: Monomial) -> u64 {
        self.degrees[a as usize]
    }

    pub fn divides(&self, a: Monomial, b: Monomial) -> bool {
        let (a, b) = (a as usize, b as usize);
        self.masks[a] & !self.masks[b] == 0 && self.exponents[a].iter().zip(&self.exponents[b]).all(|(a, b)| a <= b)
    }

    pub fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        let reversed = |monomial: Monomial| self.exponents[monomial as usize].iter().rev();
        self.degree(a).cmp(&self.degree(b)).then_with(|| reversed(b).cmp(reversed(a)))
    }
}
