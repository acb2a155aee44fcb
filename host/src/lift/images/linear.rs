//! Few cells are unknown, and there is no content in y: solve for just those.
//!
//! With F and G the known parts of two factors, (F + u)(G + v) - F G = u G + v F + u v. Taking the
//! cells of u v as further unknowns makes this linear. In general each product of unknown parts
//! gives a *group* of unknowns, which is multiplied by the known parts of the other factors.
//! An image with u unknowns takes u probes and u^3/3 products.

use std::collections::BTreeSet;
use std::ops::Range;

use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue, vector};

use super::method::{Grid, ImageMethod};
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::lift::stage::Stage;

/// Beyond so many unknowns, elimination costs more than the probes that it saves.
const MAX_UNKNOWNS: usize = 64;
/// The systems that share their inversions take about this many words, to stay in cache.
const BATCH_WORDS: usize = 1 << 14;

pub(super) struct LinearSystem {
    points: Vec<[Residue; 2]>,
    /// For each group, the power of each factor's known part. The last entry is for F G itself.
    cofactors: Vec<Vec<u64>>,
    /// For each unknown, its group and its monomial at the points. The wanted ones come last.
    unknowns: Vec<(usize, Vec<Residue>)>,
    wanted: usize,
}

impl LinearSystem {
    /// The method, if it takes fewer than `rival` probes and its system is regular in `image`.
    pub fn new(stage: &Stage, rival: usize, image: usize, dice: &mut Dice) -> Option<Self> {
        let field = stage.field();
        let mut groups = groups(stage, MAX_UNKNOWNS.min(rival - 1))?;
        groups.sort_by_key(|(powers, _)| std::cmp::Reverse((powers.iter().sum::<usize>(), powers.clone())));
        let size = groups.iter().map(|(_, cells)| cells.len()).sum::<usize>() - 1;
        let points: Vec<_> = (0..size).map(|_| [dice.residue(field), dice.residue(field)]).collect();
        let mut cofactors = Vec::new();
        let mut unknowns = Vec::new();
        for (group, (powers, cells)) in groups.iter().enumerate() {
            let factors = stage.active.iter().zip(powers);
            cofactors.push(factors.clone().map(|(factor, power)| (factor.multiplicity - power) as u64).collect());
            // A factor's own unknown part comes with its multiplicity. Other groups need no scale.
            let scale = field.residue(factors.map(|(factor, power)| (factor.multiplicity * power) as u64).sum());
            let monomial = |[column, row]: [usize; 2], [x, t]: [Residue; 2]| {
                field.mul(scale, field.mul(field.pow(x, column as u64), field.pow(t, row as u64)))
            };
            unknowns
                .extend(cells.iter().map(|&cell| (group, points.iter().map(|&point| monomial(cell, point)).collect())));
        }
        unknowns.truncate(size);
        let method = Self { points, cofactors, unknowns, wanted: stage.cells().count() };
        let height = stage.active.iter().map(|factor| factor.cells.height()).max()?;
        let grid = Grid::new(field, &method.points, Residue::ZERO, height);
        let regular = method.solve(stage, &grid, image..image + 1, &mut vec![Residue::ZERO; size]).is_ok();
        regular.then_some(method)
    }

    /// Left-looking LU without pivoting, as the points are random. All systems advance together, so
    /// that each column takes one inversion. `weights` holds each group's cofactor at every probe.
    fn eliminate(
        &self,
        field: &Field,
        weights: &[&[Residue]],
        values: &mut [Residue],
        out: &mut Vec<Residue>,
    ) -> Attempt<()> {
        let size = self.points.len();
        let count = values.len() / self.points.len();
        let mut matrices = zeros(count * size * size)?;
        let mut columns = zeros(count * size)?;
        let mut pivots = zeros(count)?;
        let mut scratch = zeros(count)?;
        for (k, (group, monomials)) in self.unknowns.iter().enumerate() {
            let systems = matrices
                .chunks_exact(size * size)
                .zip(columns.chunks_exact_mut(size))
                .zip(weights[*group].chunks_exact(size));
            for (((matrix, column), weights), pivot) in systems.zip(&mut pivots) {
                for (i, row) in matrix.chunks_exact(size).enumerate() {
                    column[i] =
                        field.sub(field.mul(weights[i], monomials[i]), vector::dot(field, row, &column[..i.min(k)]));
                }
                *pivot = column[k];
            }
            vector::invert_all(field, &mut pivots, &mut scratch)?;
            for ((matrix, column), &inverse) in
                matrices.chunks_exact_mut(size * size).zip(columns.chunks_exact_mut(size)).zip(&pivots)
            {
                column[k] = inverse;
                vector::scale(field, &mut column[k + 1..], inverse);
                for (row, entry) in matrix.chunks_exact_mut(size).zip(column) {
                    row[k] = *entry;
                }
            }
        }
        for (matrix, values) in matrices.chunks_exact(size * size).zip(values.chunks_exact_mut(size)) {
            for (i, row) in matrix.chunks_exact(size).enumerate() {
                values[i] = field.sub(values[i], vector::dot(field, row, &values[..i]));
            }
            for (i, row) in matrix.chunks_exact(size).enumerate().rev().take(self.wanted) {
                values[i] =
                    field.mul(row[i], field.sub(values[i], vector::dot(field, &row[i + 1..], &values[i + 1..])));
            }
            out.extend_from_slice(&values[size - self.wanted..]);
        }
        Ok(())
    }
}

/// The power of each factor's unknown part in a product of them, and the cells of that product.
type Group = (Vec<usize>, BTreeSet<[usize; 2]>);

/// Every group, with the empty product, unless they have more than `limit` other cells.
fn groups(stage: &Stage, limit: usize) -> Option<Vec<Group>> {
    let mut groups = vec![(vec![0; stage.active.len()], BTreeSet::from([[0, 0]]))];
    let mut cells = 0;
    for (index, factor) in stage.active.iter().enumerate() {
        let before = groups.len();
        for source in 0..before * factor.multiplicity {
            let (mut powers, product) = groups[source].clone();
            powers[index] += 1;
            let sums = product
                .iter()
                .flat_map(|a| factor.unknown.iter().take(limit + 1).map(move |b| [a[0] + b[0], a[1] + b[1]]));
            let product: BTreeSet<_> = sums.collect();
            cells += product.len();
            if cells > limit {
                return None;
            }
            groups.push((powers, product));
        }
    }
    Some(groups)
}

impl ImageMethod for LinearSystem {
    fn points(&self) -> &[[Residue; 2]] {
        &self.points
    }

    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let field = stage.field();
        let size = self.points.len();
        let known: Vec<_> = stage.active.iter().map(|factor| grid.evaluate(factor.cells, images.clone())).collect();
        let cofactor = |powers: &Vec<u64>| {
            let mut product = vec![field.one(); values.len()];
            for (known, &power) in known.iter().zip(powers).filter(|&(_, &power)| power > 0) {
                let raised = known.iter().map(|&value| if power == 1 { value } else { field.pow(value, power) });
                for (product, raised) in product.iter_mut().zip(raised) {
                    *product = field.mul(*product, raised);
                }
            }
            product
        };
        let weights: Vec<_> = self.cofactors.iter().map(cofactor).collect();
        for (value, &known) in values.iter_mut().zip(&weights[weights.len() - 1]) {
            *value = field.sub(*value, known);
        }
        let batch = size * (BATCH_WORDS / size / size).max(4);
        let mut out = Vec::with_capacity(images.len() * self.wanted);
        for (index, values) in values.chunks_mut(batch).enumerate() {
            let weights: Vec<_> = weights.iter().map(|weights| &weights[index * batch..]).collect();
            self.eliminate(field, &weights, values, &mut out)?;
        }
        Ok(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::dice::Dice;
    use crate::lift::images::fixture::{Fixture, LARGER, WORKED, with_step};

    #[test]
    fn the_system_gives_the_plain_cells() {
        let solved = |step: &Fixture| step.cells(&LinearSystem::new(step.stage, 100, 0, &mut Dice::new(1)).unwrap());
        with_step(WORKED, |step| assert_eq!(solved(step), [-3, 3, -5, 5]));
        for text in [LARGER, "(x + y*z + z + 1)^2*(x - y*z - 2*z + y)"] {
            with_step(text, |step| assert_eq!(solved(step), step.plain_cells()));
        }
    }
}
