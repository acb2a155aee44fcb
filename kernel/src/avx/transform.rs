//! Transforms in doubles, with the blocks and roots of [`ntt`](crate::ntt). Words hold the bits of doubles.
//!
//! Two rounds are fused into each pass. Going forward, values keep below size 2.2, and end below 2. Going back, they
//! keep below 1.

use super::doubles::{Doubles, Eight, lane_map};
use super::prime::Prime;
use crate::Residue;
use crate::ntt::mirror;

/// The vectors whose last four rounds are done in registers.
const LEAF: usize = 2;
/// So many vectors stay in the first-level cache, and are finished pass by pass.
const IN_CACHE: usize = LEAF << 6;

/// The roots of two rounds: for a block, and for its two halves.
#[derive(Clone, Copy)]
struct Roots<D> {
    outer: D,
    left: D,
    right: D,
}

/// Replaces the coefficients of block `index` by its values.
#[inline(always)]
pub(crate) fn forward<D: Doubles>(prime: Prime<D>, data: &mut [Residue], roots: &[Residue], index: usize) {
    if data.len() < 8 * LEAF {
        return short_transform(prime, data, roots, true);
    }
    let data = data.as_chunks_mut().0;
    let parts = parts(data);
    if parts == 2 {
        let root = prime.splat(root(roots, index));
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (low, high) in low.iter_mut().zip(high) {
            let [a, b] = split_pair(prime, [prime.reduce(prime.load(low)), prime.load(high)], root);
            [*low, *high] = [a.store(), b.store()];
        }
    }
    let len = data.len() / parts;
    for (part, index) in data.chunks_exact_mut(len).zip(parts * index..) {
        forward_by_fours(prime, part, roots, index);
    }
}

/// Undoes that, but leaves the coefficients multiplied by the length.
#[inline(always)]
pub(crate) fn backward<D: Doubles>(prime: Prime<D>, data: &mut [Residue], roots: &[Residue], index: usize) {
    if data.len() < 8 * LEAF {
        return short_transform(prime, data, roots, false);
    }
    let data = data.as_chunks_mut().0;
    let parts = parts(data);
    let len = data.len() / parts;
    for (part, index) in data.chunks_exact_mut(len).zip(parts * index..) {
        backward_by_fours(prime, part, roots, index);
    }
    if parts == 2 {
        let root = prime.splat(minus_inverse(roots, index));
        let (low, high) = data.split_at_mut(len);
        for (low, high) in low.iter_mut().zip(high) {
            let [a, b] = merge_pair(prime, [prime.load(low), prime.load(high)], root);
            [*low, *high] = [prime.reduce(a).store(), b.store()];
        }
    }
}

/// The parts that a single round must make, so that an even number of rounds is left.
#[inline(always)]
fn parts(data: &[Eight]) -> usize {
    1 << ((data.len() / LEAF).ilog2() % 2)
}

/// Goes piece by piece. A block that outgrows the cache is split just before its first piece.
#[inline(always)]
fn forward_by_fours<D: Doubles>(prime: Prime<D>, data: &mut [Eight], roots: &[Residue], index: usize) {
    let piece = data.len().min(IN_CACHE);
    for start in (0..data.len()).step_by(piece) {
        let position = index * data.len() + start;
        let mut len = data.len();
        while len > LEAF {
            if start & (len - 1) == 0 {
                for (block, k) in data[start..][..len.max(piece)].chunks_exact_mut(len).zip(position >> len.ilog2()..) {
                    split_block(prime, block, roots_of(prime, roots, k));
                }
            }
            len /= 4;
        }
        // A loop for each two rounds keeps the chains of dependent operations short.
        let leaves = data[start..][..piece].as_chunks_mut().0;
        split_leaves::<D, 8, 4>(prime, leaves, roots, position / LEAF);
        split_leaves::<D, 2, 1>(prime, leaves, roots, position / LEAF);
    }
}

#[inline(always)]
fn backward_by_fours<D: Doubles>(prime: Prime<D>, data: &mut [Eight], roots: &[Residue], index: usize) {
    let piece = data.len().min(IN_CACHE);
    for start in (0..data.len()).step_by(piece) {
        let first_leaf = (index * data.len() + start) / LEAF;
        let leaves = data[start..][..piece].as_chunks_mut().0;
        merge_leaves::<D, 1, 2>(prime, leaves, roots, first_leaf);
        merge_leaves::<D, 4, 8>(prime, leaves, roots, first_leaf);
        let end = start + piece;
        let mut len = 4 * LEAF;
        while len <= data.len() && end & (len - 1) == 0 {
            let from = end - len.max(piece);
            let first = (index * data.len() + from) >> len.ilog2();
            for (block, k) in data[from..end].chunks_exact_mut(len).zip(first..) {
                merge_block(prime, block, inverse_roots_of(prime, roots, k));
            }
            len *= 4;
        }
    }
}

#[inline(always)]
fn split_pair<D: Doubles>(prime: Prime<D>, [a, b]: [D; 2], root: D) -> [D; 2] {
    let b = prime.mul(b, root);
    [a + b, a - b]
}

#[inline(always)]
fn merge_pair<D: Doubles>(prime: Prime<D>, [a, b]: [D; 2], root: D) -> [D; 2] {
    [a + b, prime.mul(b - a, root)]
}

#[inline(always)]
fn split_block<D: Doubles>(prime: Prime<D>, block: &mut [Eight], roots: Roots<D>) {
    for (((first, second), third), fourth) in quarters(block) {
        let [a, c] = split_pair(prime, [prime.reduce(prime.load(first)), prime.load(third)], roots.outer);
        let [b, d] = split_pair(prime, [prime.load(second), prime.load(fourth)], roots.outer);
        let [a, b] = split_pair(prime, [a, b], roots.left);
        let [c, d] = split_pair(prime, [c, d], roots.right);
        [*first, *second, *third, *fourth] = [a.store(), b.store(), c.store(), d.store()];
    }
}

#[inline(always)]
fn merge_block<D: Doubles>(prime: Prime<D>, block: &mut [Eight], roots: Roots<D>) {
    for (((first, second), third), fourth) in quarters(block) {
        let [a, b] = merge_pair(prime, [prime.load(first), prime.load(second)], roots.left);
        let [c, d] = merge_pair(prime, [prime.load(third), prime.load(fourth)], roots.right);
        let [a, c] = merge_pair(prime, [a, c], roots.outer);
        let [b, d] = merge_pair(prime, [b, d], roots.outer);
        [*first, *second, *third, *fourth] = [prime.reduce(a).store(), prime.reduce(b).store(), c.store(), d.store()];
    }
}

#[inline(always)]
fn quarters(block: &mut [Eight]) -> impl Iterator<Item = (((&mut Eight, &mut Eight), &mut Eight), &mut Eight)> {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let (first, second) = low.split_at_mut(quarter);
    let (third, fourth) = high.split_at_mut(quarter);
    first.iter_mut().zip(second).zip(third).zip(fourth)
}

/// The rounds that pair values `FAR` and then `NEAR` apart. Partners are first brought to one lane.
#[inline(always)]
fn split_leaves<D: Doubles, const FAR: usize, const NEAR: usize>(
    prime: Prime<D>,
    leaves: &mut [[Eight; LEAF]],
    roots: &[Residue],
    first: usize,
) {
    for (leaf, k) in leaves.iter_mut().zip(first..) {
        let [a, b] = prime.load(&leaf[0]).exchange::<FAR>(prime.load(&leaf[1]));
        let [a, b] = split_pair(prime, [prime.reduce(a), b], leaf_roots::<D, FAR>(prime, roots, k));
        let [a, b] = split_pair(prime, a.exchange::<NEAR>(b), leaf_roots::<D, NEAR>(prime, roots, k));
        *leaf = [a.store(), b.store()];
    }
}

#[inline(always)]
fn merge_leaves<D: Doubles, const NEAR: usize, const FAR: usize>(
    prime: Prime<D>,
    leaves: &mut [[Eight; LEAF]],
    roots: &[Residue],
    first: usize,
) {
    for (leaf, k) in leaves.iter_mut().zip(first..) {
        let values = [prime.load(&leaf[0]), prime.load(&leaf[1])];
        let [a, b] = merge_pair(prime, values, inverse_leaf_roots::<D, NEAR>(prime, roots, k));
        let [a, b] = merge_pair(prime, a.exchange::<NEAR>(b), inverse_leaf_roots::<D, FAR>(prime, roots, k));
        let [a, b] = prime.reduce(a).exchange::<FAR>(b);
        *leaf = [a.store(), b.store()];
    }
}

#[inline(always)]
fn root(roots: &[Residue], k: usize) -> f64 {
    f64::from_bits(roots[k].0)
}

#[inline(always)]
fn minus_inverse(roots: &[Residue], k: usize) -> f64 {
    mirror(k).map_or(-1.0, |mirrored| root(roots, mirrored))
}

#[inline(always)]
fn roots_of<D: Doubles>(prime: Prime<D>, roots: &[Residue], k: usize) -> Roots<D> {
    Roots {
        outer: prime.splat(root(roots, k)),
        left: prime.splat(root(roots, 2 * k)),
        right: prime.splat(root(roots, 2 * k + 1)),
    }
}

#[inline(always)]
fn inverse_roots_of<D: Doubles>(prime: Prime<D>, roots: &[Residue], k: usize) -> Roots<D> {
    let Some(mirrored) = mirror(k) else {
        return Roots { outer: prime.splat(-1.0), left: prime.splat(-1.0), right: prime.splat(root(roots, 1)) };
    };
    let Roots { outer, left, right } = roots_of(prime, roots, mirrored);
    Roots { outer, left: right, right: left }
}

/// The roots of leaf k in the round that pairs values `RUN` apart, and what follows them in the table.
#[inline(always)]
fn table_row<D: Doubles, const RUN: usize>(prime: Prime<D>, roots: &[Residue], k: usize) -> D {
    prime.load(&roots[8 / RUN * k..][..8].as_chunks().0[0])
}

/// Those roots, each in `RUN` lanes.
#[inline(always)]
fn leaf_roots<D: Doubles, const RUN: usize>(prime: Prime<D>, roots: &[Residue], k: usize) -> D {
    let row = table_row::<D, RUN>(prime, roots, k);
    row.pick(row, lane_map!(|lane| lane / RUN))
}

#[inline(always)]
fn inverse_leaf_roots<D: Doubles, const RUN: usize>(prime: Prime<D>, roots: &[Residue], k: usize) -> D {
    let Some(mirrored) = mirror(k) else {
        let sources = lane_map!(|lane| if let Some(mirrored) = mirror(lane / RUN) { mirrored } else { 8 });
        return table_row::<D, RUN>(prime, roots, 0).pick(prime.splat(-1.0), sources);
    };
    let row = table_row::<D, RUN>(prime, roots, mirrored);
    row.pick(row, lane_map!(|lane| (7 - lane) / RUN))
}

/// Either transform of block 0, with fewer values than a leaf has, one butterfly at a time.
#[inline(always)]
fn short_transform<D: Doubles>(prime: Prime<D>, data: &mut [Residue], roots: &[Residue], is_forward: bool) {
    for round in 0..data.len().ilog2() {
        let len = if is_forward { data.len() >> round } else { 2 << round };
        for (k, block) in data.chunks_exact_mut(len).enumerate() {
            let (low, high) = block.split_at_mut(len / 2);
            for (low, high) in low.iter_mut().zip(high) {
                let pair = [prime.load(&[*low; 8]), prime.load(&[*high; 8])];
                let [a, b] = match is_forward {
                    true => split_pair(prime, pair, prime.splat(root(roots, k))),
                    false => merge_pair(prime, pair, prime.splat(minus_inverse(roots, k))),
                };
                [*low, *high] = [prime.reduce(a).store()[0], prime.reduce(b).store()[0]];
            }
        }
    }
}
