//! Few cells are unknown, and there is no content in y: solve for just those.
//!
//! With F and G the known parts of two factors, (F + u)(G + v) - F G = u G + v F + u v. Taking the
//! cells of u v as further unknowns makes this linear. In general each product of unknown parts
//! gives a *group* of unknowns, which is multiplied by the known parts of the other factors.
//! An image with u unknowns takes u probes and u^3/3 products.

use std::collections::BTreeSet;
use std::iter::repeat;
use std::ops::Range;

use henselbox_kernel::Residue;
use henselbox_kernel::lanes::{Block, Constant, Lanes, WIDTH};

use super::grid::Grid;
use super::lu::LaneSystems;
use super::method::ImageMethod;
use super::root::Root;
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::lift::stage::Stage;

/// Beyond so many unknowns, elimination costs more than the probes that it saves.
const MAX_UNKNOWNS: usize = 128;

pub(super) struct LinearSystem {
    points: Vec<[Residue; 2]>,
    /// For each group, the power of each factor's known part. The last entry is for F G itself.
    cofactors: Vec<Vec<u64>>,
    /// For each unknown, its group and its monomial at the points. The wanted ones come last.
    unknowns: Vec<(usize, Vec<Constant>)>,
    wanted: usize,
    root: Option<Root>,
}

impl LinearSystem {
    /// The method, if it takes fewer than `rival` probes and its system is regular in `image`.
    pub fn new(stage: &Stage, rival: usize, image: usize, dice: &mut Dice) -> Option<Self> {
        let field = stage.field();
        let root = Root::of(stage).filter(|_| stage.step.univariate.cofactor.job.levers.lean);
        let order = root.map_or(1, |root| root.order);
        let mut groups = groups(stage, order, MAX_UNKNOWNS.min(rival - 1))?;
        groups.sort_by_key(|(powers, _)| std::cmp::Reverse((powers.iter().sum::<usize>(), powers.clone())));
        let size = groups.iter().map(|(_, cells)| cells.len()).sum::<usize>() - 1;
        let points: Vec<_> = (0..size).map(|_| [dice.residue(field), dice.residue(field)]).collect();
        let lanes = Lanes::new(field);
        let mut cofactors = Vec::new();
        let mut unknowns = Vec::new();
        for (group, (powers, cells)) in groups.iter().enumerate() {
            let factors = stage.active.iter().map(|factor| factor.multiplicity / order).zip(powers);
            cofactors.push(factors.clone().map(|(multiplicity, power)| (multiplicity - power) as u64).collect());
            // A factor's own unknown part comes with its multiplicity. Other groups need no scale.
            let scale = field.residue(factors.map(|(multiplicity, power)| (multiplicity * power) as u64).sum());
            let monomial = |[column, row]: [usize; 2], [x, t]: [Residue; 2]| {
                lanes.constant(field.mul(scale, field.mul(field.pow(x, column as u64), field.pow(t, row as u64))))
            };
            unknowns
                .extend(cells.iter().map(|&cell| (group, points.iter().map(|&point| monomial(cell, point)).collect())));
        }
        unknowns.truncate(size);
        let height = stage.active.iter().map(|factor| factor.cells.height()).max()?;
        let method = Self { points, cofactors, unknowns, wanted: stage.cells().count(), root };
        let grid = Grid::new(field, &method.points, Residue::ZERO, height);
        let regular = method.solve(stage, &grid, image..image + 1, &mut vec![Residue::ZERO; size]).is_ok();
        regular.then_some(method)
    }

    /// Each group's cofactor at each point, in the images from `first` on.
    fn weights(&self, stage: &Stage, grid: &Grid, lanes: &Lanes, first: usize) -> Vec<Vec<Block>> {
        let mut one = Block::ZERO;
        lanes.load(repeat(1), &mut one);
        let mut products = vec![one; self.points.len()];
        let mut weights = vec![products.clone(); self.cofactors.len()];
        for (index, factor) in stage.active.iter().enumerate() {
            let known = grid.evaluate_in_lanes(lanes, factor.cells, first);
            for (weights, powers) in weights.iter_mut().zip(&self.cofactors) {
                for _ in 0..powers[index] {
                    for ((weight, known), product) in weights.iter().zip(&known).zip(&mut products) {
                        lanes.add_products(&Block::ZERO, [(weight, known)], product);
                    }
                    std::mem::swap(weights, &mut products);
                }
            }
        }
        weights
    }
}

/// The power of each factor's unknown part in a product of them, and the cells of that product.
type Group = (Vec<usize>, BTreeSet<[usize; 2]>);

/// Every group, with the empty product, unless they have more than `limit` other cells.
fn groups(stage: &Stage, root_order: usize, limit: usize) -> Option<Vec<Group>> {
    let mut groups = vec![(vec![0; stage.active.len()], BTreeSet::from([[0, 0]]))];
    let mut cells = 0;
    for (index, factor) in stage.active.iter().enumerate() {
        let before = groups.len();
        for source in 0..before * factor.multiplicity / root_order {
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

    /// Each image has a lane.
    fn solve(&self, stage: &Stage, grid: &Grid, images: Range<usize>, values: &mut [Residue]) -> Attempt<Vec<Residue>> {
        let field = stage.field();
        let size = self.points.len();
        if let Some(root) = self.root {
            values.iter_mut().for_each(|value| *value = field.pow(*value, root.exponent));
        }
        let mut systems = LaneSystems::new(size);
        let mut out = Vec::with_capacity(images.len() * self.wanted);
        for (first, values) in images.step_by(WIDTH).zip(values.chunks(WIDTH * size)) {
            let count = values.len() / size;
            let lanes = Lanes::new(field).with_len(count);
            let minus_one = lanes.constant(field.signed(-1));
            let weights = self.weights(stage, grid, &lanes, first);
            let entry = |row: usize, column: usize, out: &mut Block| match self.unknowns.get(column) {
                Some((group, monomials)) => {
                    lanes.add_multiples(&Block::ZERO, [(monomials[row], &weights[*group][row])], out)
                }
                None => {
                    let mut residues = [Residue::ZERO; WIDTH];
                    for (residue, &value) in residues.iter_mut().zip(values[row..].iter().step_by(size)) {
                        *residue = value;
                    }
                    let mut probed = Block::ZERO;
                    lanes.load_residues(&residues, &mut probed);
                    lanes.add_multiples(&weights[weights.len() - 1][row], [(minus_one, &probed)], out);
                }
            };
            let solution = systems.solve(&lanes, minus_one, entry, self.wanted)?;
            let mut wanted = vec![[Residue::ZERO; WIDTH]; self.wanted];
            for (block, residues) in solution.iter().zip(&mut wanted) {
                lanes.store_residues(block, residues);
            }
            for lane in 0..count {
                out.extend(wanted.iter().map(|residues| residues[lane]));
            }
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
        for text in [LARGER, "(x + y*z + z + 1)^2*(x - y*z - 2*z + y)", "((x + y*z + z + 1)*(x - y*z + z))^3"] {
            with_step(text, |step| assert_eq!(solved(step), step.plain_cells()));
        }
    }
}
