//! Lanes as Montgomery residues, for any prime. Four at a time keep their sums in registers.

use super::{Block, Constant, WIDTH};
use crate::{Accumulator, Field, Residue, vector};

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
    add_all(field, len, sum, out, |group| terms.clone().map(move |(c, b)| ([c.0; GROUP], lanes_of(b, group))))
}

#[inline]
fn lanes_of(block: &Block, group: usize) -> [u64; GROUP] {
    block.0.as_chunks().0[group]
}

/// `sum` plus the products that `factors` lists for each group of lanes.
#[inline]
fn add_all<I>(field: &Field, len: usize, sum: &Block, out: &mut Block, factors: impl Fn(usize) -> I)
where
    I: Iterator<Item = ([u64; GROUP], [u64; GROUP])>,
{
    let field = *field;
    for (group, words) in out.0.as_chunks_mut::<GROUP>().0.iter_mut().enumerate().take(len.div_ceil(GROUP)) {
        let mut totals = [Accumulator::default(); GROUP];
        for (a, b) in factors(group) {
            for lane in 0..GROUP {
                totals[lane] = field.accumulate(totals[lane], Residue(a[lane]), Residue(b[lane]));
            }
        }
        for ((word, start), total) in words.iter_mut().zip(lanes_of(sum, group)).zip(totals) {
            *word = field.add(Residue(start), field.reduce(total)).0;
        }
    }
}

pub(super) fn invert(field: &Field, len: usize, block: &Block) -> (Block, u32) {
    let mut residues = block.0.map(Residue);
    let mut zeros = 0;
    for (lane, residue) in residues[..len].iter_mut().enumerate().filter(|(_, residue)| residue.is_zero()) {
        zeros |= 1 << lane;
        *residue = field.one();
    }
    match vector::invert_all(field, &mut residues[..len], &mut [Residue::ZERO; WIDTH]) {
        Ok(()) => (Block(residues.map(|residue| residue.0)), zeros),
        Err(_) => (Block::ZERO, u32::MAX),
    }
}
