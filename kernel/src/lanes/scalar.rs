//! Lanes as Montgomery residues, for any prime. Four at a time keep their sums in registers.

use super::{Block, Constant};
use crate::{Accumulator, Field, Residue};

const GROUP: usize = 4;

#[inline]
pub(super) fn add_products<'a>(
    field: &Field,
    len: usize,
    sum: &Block,
    pairs: impl Iterator<Item = (&'a Block, &'a Block)> + Clone,
    out: &mut Block,
) {
    add_all(field, len, sum, out, |group| pairs.clone().map(move |(a, b)| (lanes_of(a, group), lanes_of(b, group))))
}

#[inline]
pub(super) fn add_multiples<'a>(
    field: &Field,
    len: usize,
    sum: &Block,
    terms: impl Iterator<Item = (Constant, &'a Block)> + Clone,
    out: &mut Block,
) {
    add_all(field, len, sum, out, |group| terms.clone().map(move |(c, b)| ([Residue(c.0); GROUP], lanes_of(b, group))))
}

#[inline]
fn lanes_of(block: &Block, group: usize) -> [Residue; GROUP] {
    block.0.as_chunks().0[group]
}

/// `sum` plus the products that `factors` lists for each group of lanes.
#[inline]
fn add_all<I>(field: &Field, len: usize, sum: &Block, out: &mut Block, factors: impl Fn(usize) -> I)
where
    I: Iterator<Item = ([Residue; GROUP], [Residue; GROUP])>,
{
    let field = *field;
    for (group, words) in out.0.as_chunks_mut::<GROUP>().0.iter_mut().enumerate().take(len.div_ceil(GROUP)) {
        let mut totals = [Accumulator::default(); GROUP];
        for (a, b) in factors(group) {
            for lane in 0..GROUP {
                totals[lane] = field.accumulate(totals[lane], a[lane], b[lane]);
            }
        }
        for ((word, start), total) in words.iter_mut().zip(lanes_of(sum, group)).zip(totals) {
            *word = field.add(start, field.reduce(total));
        }
    }
}
