//! The values of many monomials at one point.
//!
//! Each bit of a packed monomial stands for a factor. A table holds the products for a run of bits,
//! so a long list costs one product per ten bits or so, however many variables they hold.

use henselbox_kernel::{Field, Residue};
use rayon::prelude::*;

use super::monomials::{Monomials, TASK_TERMS};

/// The monomials that are read to judge how sparse all are.
const SAMPLE: usize = 16;
const MAX_TABLE_BITS: u32 = 12;

/// The product for each pattern of the bits of one word from `shift` up.
struct ProductTable {
    word: usize,
    shift: u32,
    products: Vec<Residue>,
}

impl ProductTable {
    fn apply(&self, field: Field, values: &mut [Residue], words: impl Iterator<Item = u64>) {
        let products = &self.products[..];
        let shift = self.shift;
        for (value, word) in values.iter_mut().zip(words) {
            *value = field.mul(*value, products[(word >> shift) as usize & (products.len() - 1)]);
        }
    }
}

impl Monomials {
    /// Multiplies each of `values` by its monomial at `point`.
    pub fn weigh(&self, field: &Field, point: &[Residue], values: &mut [Residue]) {
        self.weigh_from(0, field, point, values);
    }

    /// The same for the monomials from number `first` on.
    pub(super) fn weigh_from(&self, first: usize, field: &Field, point: &[Residue], values: &mut [Residue]) {
        if self.is_sparse() {
            for (value, index) in values.iter_mut().zip(first..) {
                for (variable, exponent) in self.powers(index) {
                    let base = point[variable];
                    *value = field.mul(*value, if exponent == 1 { base } else { field.pow(base, exponent.into()) });
                }
            }
            return;
        }
        let tables = self.tables(field, point);
        let stride = self.stride();
        let packed = &self.packed()[first * stride..];
        let task = |(values, words): (&mut [Residue], &[u64])| {
            for table in &tables {
                match stride {
                    1 => table.apply(*field, values, words.iter().copied()),
                    _ => table.apply(*field, values, words.chunks_exact(stride).map(|words| words[table.word])),
                }
            }
        };
        if values.len() < 4 * TASK_TERMS {
            return task((values, packed));
        }
        values.par_chunks_mut(TASK_TERMS).zip(packed.par_chunks(TASK_TERMS * stride)).for_each(task);
    }

    /// The value of each monomial at `point`.
    pub fn values(&self, field: &Field, point: &[Residue]) -> Vec<Residue> {
        let mut values = vec![field.one(); self.len()];
        self.weigh(field, point, &mut values);
        values
    }

    /// Whether the monomials have so few of their many bits that reading each beats the tables.
    fn is_sparse(&self) -> bool {
        let sample = || (0..self.len()).step_by(self.len() / SAMPLE + 1).flat_map(|index| self.words(index));
        self.stride() > 2 && sample().map(|word| word.count_ones() as usize).sum::<usize>() < 2 * sample().count()
    }

    /// Tables for the variables that are not 1. Each costs far less to make than to apply.
    fn tables(&self, field: &Field, point: &[Residue]) -> Vec<ProductTable> {
        let most_bits = (self.len() / 4).max(2).ilog2().min(MAX_TABLE_BITS);
        let mut tables = Vec::<ProductTable>::new();
        for slot in self.slots().iter().rev().filter(|slot| point[slot.variable] != field.one()) {
            let mut factor = point[slot.variable];
            for bit in slot.shift..slot.shift + slot.bits {
                let mut table = tables
                    .pop_if(|table| table.word == slot.word && bit < table.shift + most_bits)
                    .unwrap_or_else(|| ProductTable { word: slot.word, shift: bit, products: vec![field.one()] });
                let products = &mut table.products;
                let below = 1 << (bit - table.shift);
                // The bits of a variable that is 1 change nothing.
                while products.len() <= below {
                    products.extend_from_within(..);
                }
                for product in products[below..].iter_mut() {
                    *product = field.mul(*product, factor);
                }
                factor = field.mul(factor, factor);
                tables.push(table);
            }
        }
        tables
    }
}
