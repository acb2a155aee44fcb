//! Sums of geometric sequences: the values of a sparse polynomial at β, β^2, and so on.

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, vector};

use crate::error::Attempt;
use crate::system::threads::Parallel;

/// For fewer values than this, a product per term and value beats a product tree.
pub(crate) const TREE_CUTOFF: usize = 256;
/// The terms whose powers are held at once. They fit the first-level cache.
const BLOCK: usize = 128;

/// For k from 1 to `len`, the sum of each weight times its node to the power k.
/// With no weights there are no values.
pub(crate) fn geometric_sums(ring: &Ring, nodes: &[Residue], weights: &[Residue], len: usize) -> Attempt<Vec<Residue>> {
    if weights.is_empty() || len < TREE_CUTOFF {
        return Ok(advance(ring.field(), nodes, &mut weights.to_vec(), len));
    }
    // A tree with more nodes than values would only waste its top levels.
    let group = len.next_power_of_two();
    let mut sums = zeros(len)?;
    let mut part = zeros(len)?;
    for (nodes, weights) in nodes[..weights.len()].chunks(group).zip(weights.chunks(group)) {
        let tree = ring.tree(nodes, &Parallel)?;
        tree.evaluate(weights, &mut part, &mut tree.scratch()?, &Parallel)?;
        for (sum, &part) in sums.iter_mut().zip(&part) {
            *sum = ring.field().add(*sum, part);
        }
    }
    Ok(sums)
}

/// The same sums, in time proportional to `len`. The weights become those that continue them.
///
/// Baby steps are the first powers of each node, and giant steps move its weight. So a term takes
/// about 2 √`len` full products, and the rest of the work is dot products.
pub(crate) fn advance(field: &Field, nodes: &[Residue], weights: &mut [Residue], len: usize) -> Vec<Residue> {
    let field = &{ *field };
    let babies = len.isqrt().max(1);
    let mut sums = vec![Residue::ZERO; if weights.is_empty() { 0 } else { len }];
    let mut powers = vec![Residue::ZERO; babies * weights.len().min(BLOCK)];
    let scale = |values: &mut [Residue], factors: &[Residue]| {
        for (value, &factor) in values.iter_mut().zip(factors) {
            *value = field.mul(*value, factor);
        }
    };
    for (nodes, weights) in nodes[..weights.len()].chunks(BLOCK).zip(weights.chunks_mut(BLOCK)) {
        let count = nodes.len();
        let mut previous = None::<&[Residue]>;
        for row in powers.chunks_exact_mut(count).take(babies) {
            row.copy_from_slice(nodes);
            previous.inspect(|previous| scale(row, previous));
            previous = Some(row);
        }
        for sums in sums.chunks_mut(babies) {
            for (sum, row) in sums.iter_mut().zip(powers.chunks_exact(count)) {
                *sum = field.add(*sum, vector::dot(field, weights, row));
            }
            scale(weights, &powers[(sums.len() - 1) * count..]);
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::dice::Dice;
    use crate::job::meter::Meter;

    #[test]
    fn both_ways_give_the_sums_of_powers() {
        let mut dice = Dice::new(1);
        let ring = Ring::new(dice.prime(&Meter::new(None)));
        let field = ring.field();
        for (count, len) in [(1, 1), (3, 2), (BLOCK, 7), (BLOCK + 1, 38), (300, TREE_CUTOFF - 1), (600, TREE_CUTOFF)] {
            let nodes = dice.point(field, count + 2);
            let mut weights = dice.point(field, count);
            let sum = |k| {
                weights.iter().zip(&nodes).fold(Residue::ZERO, |sum, (&w, &n)| field.mul_add(w, field.pow(n, k), sum))
            };
            let expected: Vec<_> = (1..=len as u64).map(sum).collect();
            assert_eq!(geometric_sums(&ring, &nodes, &weights, len).unwrap(), expected);
            assert_eq!(
                [len / 3, len - len / 3].map(|len| advance(field, &nodes, &mut weights, len)).concat(),
                expected
            );
        }
    }
}
