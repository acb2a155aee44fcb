//! Sums of geometric sequences: the values of a sparse polynomial at β, β^2, and so on.

use henselbox_kernel::lanes::{Block, Lanes, WIDTH};
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, vector};
use rayon::prelude::*;

use crate::error::Attempt;
use crate::system::threads::Parallel;

/// For fewer values than this, a product per term and value beats a product tree.
pub(crate) const TREE_CUTOFF: usize = 256;
/// So it does for up to so many terms, with a value in each lane.
const FEW_TERMS: usize = 48;
/// The terms whose powers are held at once. They fit the first-level cache.
const BLOCK: usize = 128;
/// A thread's share of a long run has at least so many values for each term, to repay its own tree.
const SEGMENT_BLOCKS: usize = 32;
/// Trees larger than this are built one at a time, to save memory.
const LARGE_TREE: usize = 1 << 19;

/// For each list of weights, and k from 1 to `len`, the sum of each weight times its node to the power k.
/// With no nodes there are no values.
pub(crate) fn geometric_sums(
    ring: &Ring,
    nodes: &[Residue],
    lists: &[&[Residue]],
    len: usize,
) -> Attempt<Vec<Vec<Residue>>> {
    let field = ring.field();
    if nodes.is_empty() || len < TREE_CUTOFF {
        return Ok(lists.par_iter().map(|weights| advance(field, nodes, &mut weights.to_vec(), len)).collect());
    }
    if nodes.len() <= FEW_TERMS {
        return Ok(lists.par_iter().map(|weights| sums_in_lanes(field, nodes, weights, len)).collect());
    }
    if is_long_run(nodes.len(), len) {
        return by_segments(ring, nodes, lists, len);
    }
    // A tree with more nodes than values would only waste its top levels.
    let group = len.next_power_of_two();
    let of_group = |start: usize| -> Attempt<_> {
        let range = start..nodes.len().min(start + group);
        let lists: Vec<_> = lists.iter().map(|weights| &weights[range.clone()]).collect();
        Ok(ring.geometric_sums(&nodes[range], &lists, len, &Parallel)?)
    };
    let add = |mut sums: Vec<Vec<Residue>>, parts: Vec<Vec<Residue>>| {
        for (sum, part) in sums.iter_mut().zip(parts) {
            vector::add_multiple(field, sum, field.one(), &part);
        }
        Ok(sums)
    };
    let starts = (0..nodes.len()).into_par_iter().step_by(group);
    let together = if group > LARGE_TREE { usize::MAX } else { 1 };
    starts.with_min_len(together).map(of_group).try_reduce_with(add).unwrap_or(Ok(Vec::new()))
}

/// Whether [`geometric_sums`] finds so many values faster than a solver's tree continues them.
pub(crate) fn is_long_run(terms: usize, len: usize) -> bool {
    (terms <= FEW_TERMS && len >= TREE_CUTOFF) || len > SEGMENT_BLOCKS * terms.next_power_of_two()
}

/// Each thread starts further along.
fn by_segments(ring: &Ring, nodes: &[Residue], lists: &[&[Residue]], len: usize) -> Attempt<Vec<Vec<Residue>>> {
    let field = ring.field();
    let segment = len.div_ceil(rayon::current_num_threads()).max(SEGMENT_BLOCKS * nodes.len());
    let from = |start: usize| {
        let powers: Vec<_> = nodes.iter().map(|&node| field.pow(node, start as u64)).collect();
        let mut advanced = vec![powers; lists.len()];
        for (powers, weights) in advanced.iter_mut().zip(lists) {
            vector::multiply(field, powers, weights);
        }
        let advanced: Vec<_> = advanced.iter().map(Vec::as_slice).collect();
        ring.geometric_sums(nodes, &advanced, segment.min(len - start), &Parallel)
    };
    let mut segments = (0..len).into_par_iter().step_by(segment).map(from).collect::<Result<Vec<_>, _>>()?.into_iter();
    let mut sums = segments.next().unwrap_or_default();
    for parts in segments {
        for (sum, part) in sums.iter_mut().zip(parts) {
            sum.extend(part);
        }
    }
    Ok(sums)
}

fn sums_in_lanes(field: &Field, nodes: &[Residue], weights: &[Residue], len: usize) -> Vec<Residue> {
    let lanes = Lanes::new(field);
    let mut first_powers = vec![Block::ZERO; nodes.len()];
    let mut strides = Vec::new();
    for (&node, block) in nodes.iter().zip(&mut first_powers) {
        let mut powers = [Residue::ZERO; WIDTH + 1];
        vector::powers(field, node, &mut powers);
        lanes.load_residues(&powers[1..], block);
        strides.push(powers[WIDTH]);
    }
    let mut weights = weights.to_vec();
    let mut sums = vec![Residue::ZERO; len];
    let mut block = Block::ZERO;
    for sums in sums.chunks_mut(WIDTH) {
        lanes.add_multiples(
            &Block::ZERO,
            weights.iter().map(|&weight| lanes.constant(weight)).zip(&first_powers),
            &mut block,
        );
        lanes.store_residues(&block, sums);
        vector::multiply(field, &mut weights, &strides);
    }
    sums
}

/// The same sums for one list, in time proportional to `len`. The weights become those that continue them.
///
/// Baby steps are the first powers of each node, and giant steps move its weight. So a term takes
/// about 2 √`len` full products, and the rest of the work is dot products.
pub(crate) fn advance(field: &Field, nodes: &[Residue], weights: &mut [Residue], len: usize) -> Vec<Residue> {
    let field = &{ *field };
    let babies = len.isqrt().max(1);
    let mut sums = vec![Residue::ZERO; if weights.is_empty() { 0 } else { len }];
    let mut powers = vec![Residue::ZERO; babies * weights.len().min(BLOCK)];
    for (nodes, weights) in nodes[..weights.len()].chunks(BLOCK).zip(weights.chunks_mut(BLOCK)) {
        let count = nodes.len();
        let mut previous = None::<&[Residue]>;
        for row in powers.chunks_exact_mut(count).take(babies) {
            row.copy_from_slice(nodes);
            previous.inspect(|previous| vector::multiply(field, row, previous));
            previous = Some(row);
        }
        for sums in sums.chunks_mut(babies) {
            for (sum, row) in sums.iter_mut().zip(powers.chunks_exact(count)) {
                *sum = field.add(*sum, vector::dot(field, weights, row));
            }
            vector::multiply(field, weights, &powers[(sums.len() - 1) * count..]);
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::dice::{Dice, PrimeSize};
    use crate::job::meter::Meter;
    use crate::system::threads::in_pool;

    #[test]
    fn every_way_gives_the_sums_of_powers() {
        let mut dice = Dice::new(1);
        let short = [(1, 1), (3, 2), (BLOCK, 7), (BLOCK + 1, 38), (300, TREE_CUTOFF - 1)];
        let long = [(600, TREE_CUTOFF), (FEW_TERMS, 300), (FEW_TERMS + 1, 5000)];
        for size in [PrimeSize::Word, PrimeSize::Lane] {
            let ring = Ring::new(dice.prime_of(size, &Meter::new(None)));
            let field = ring.field();
            for (count, len) in short.into_iter().chain(long) {
                let [nodes, mut first, second] = [(); 3].map(|()| dice.point(field, count));
                let sum = |weights: &[Residue], k| {
                    weights
                        .iter()
                        .zip(&nodes)
                        .fold(Residue::ZERO, |sum, (&w, &n)| field.mul_add(w, field.pow(n, k), sum))
                };
                let expected =
                    [&first, &second].map(|weights| (1..=len as u64).map(|k| sum(weights, k)).collect::<Vec<_>>());
                let found = in_pool(Some(3), || geometric_sums(&ring, &nodes, &[&first, &second], len));
                assert_eq!(found.unwrap().unwrap(), expected);
                assert_eq!(
                    [len / 3, len - len / 3].map(|len| advance(field, &nodes, &mut first, len)).concat(),
                    expected[0]
                );
            }
        }
    }
}
