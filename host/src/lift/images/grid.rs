//! The known cells of a polynomial at the points where the box is probed.

use std::ops::Range;

use henselbox_kernel::lanes::{Block, Lanes, WIDTH};
use henselbox_kernel::{Field, Residue, poly, vector};

use crate::lift::values::CellValues;

/// From so many images on, it pays to give each a lane.
const LANE_IMAGES: usize = 8;

pub(super) struct Grid<'a> {
    pub field: Field,
    pub points: &'a [[Residue; 2]],
    /// For each run of points with one t, the first `height` powers of t + `offset`.
    powers: Vec<Residue>,
    height: usize,
}

impl<'a> Grid<'a> {
    pub fn new(field: &Field, points: &'a [[Residue; 2]], offset: Residue, height: usize) -> Self {
        let mut powers = Vec::new();
        for run in points.chunk_by(|a, b| a[1] == b[1]) {
            let start = powers.len();
            powers.resize(start + height, Residue::ZERO);
            vector::powers(field, field.add(run[0][1], offset), &mut powers[start..]);
        }
        Self { field: *field, points, powers, height }
    }

    /// Each run of points with one t, and its powers.
    fn runs(&self) -> impl Iterator<Item = (&[[Residue; 2]], &[Residue])> {
        self.points.chunk_by(|a, b| a[1] == b[1]).zip(self.powers.chunks_exact(self.height))
    }

    /// The known part of a polynomial at every point of every image.
    pub fn evaluate(&self, polynomial: &CellValues, images: Range<usize>) -> Vec<Residue> {
        if images.len() < LANE_IMAGES {
            return self.evaluate_one_by_one(polynomial, images);
        }
        let count = self.points.len();
        let mut values = vec![Residue::ZERO; images.len() * count];
        let mut residues = [Residue::ZERO; WIDTH];
        for (first, values) in images.step_by(WIDTH).zip(values.chunks_mut(WIDTH * count)) {
            let lanes = Lanes::new(&self.field).with_len(values.len() / count);
            for (point, block) in self.evaluate_in_lanes(&lanes, polynomial, first).iter().enumerate() {
                lanes.store_residues(block, &mut residues);
                for (value, &residue) in values[point..].iter_mut().step_by(count).zip(&residues) {
                    *value = residue;
                }
            }
        }
        values
    }

    /// A block for each point, whose lanes are the images from `first` on.
    pub fn evaluate_in_lanes(&self, lanes: &Lanes, polynomial: &CellValues, first: usize) -> Vec<Block> {
        let mut cells = vec![Block::ZERO; polynomial.columns.iter().map(Vec::len).sum()];
        for (values, cell) in polynomial.columns.iter().flatten().zip(&mut cells) {
            lanes.load_residues(values.get(first..).unwrap_or_default(), cell);
        }
        let mut in_x = vec![Block::ZERO; polynomial.columns.len()];
        let mut blocks = vec![Block::ZERO; self.points.len()];
        let mut outputs = blocks.iter_mut();
        let mut constants = Vec::new();
        for (run, powers) in self.runs() {
            constants.clear();
            constants.extend(powers.iter().map(|&power| lanes.constant(power)));
            let mut start = 0;
            for (column, sum) in polynomial.columns.iter().zip(&mut in_x) {
                lanes.add_multiples(&Block::ZERO, constants.iter().copied().zip(&cells[start..][..column.len()]), sum);
                start += column.len();
            }
            for (&[x, _], output) in run.iter().zip(&mut outputs) {
                let powers = std::iter::successors(Some(x), |&power| Some(self.field.mul(power, x)));
                constants.clear();
                constants.extend(powers.take(in_x.len() - 1).map(|power| lanes.constant(power)));
                lanes.add_multiples(&in_x[0], constants.iter().copied().zip(&in_x[1..]), output);
            }
        }
        blocks
    }

    fn evaluate_one_by_one(&self, polynomial: &CellValues, images: Range<usize>) -> Vec<Residue> {
        let field = &self.field;
        let mut values = Vec::with_capacity(images.len() * self.points.len());
        let mut cells = Vec::new();
        let mut in_x = Vec::new();
        for image in images {
            cells.clear();
            cells.extend(polynomial.columns.iter().flatten().map(|cell| cell.get(image).copied().unwrap_or_default()));
            for (run, powers) in self.runs() {
                let mut start = 0;
                in_x.clear();
                in_x.extend(polynomial.columns.iter().map(|column| {
                    start += column.len();
                    vector::dot(field, &cells[start - column.len()..start], powers)
                }));
                values.extend(run.iter().map(|&[x, _]| poly::evaluate(field, &in_x, x)));
            }
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::dice::{Dice, PrimeSize};
    use crate::job::meter::Meter;

    #[test]
    fn lanes_give_the_values_of_single_images() {
        let mut dice = Dice::new(1);
        for size in [PrimeSize::Word, PrimeSize::Lane] {
            let field = dice.prime_of(size, &Meter::new(None));
            // One cell is known only before these images, and one column is zero.
            let lens = [&[50, 3, 50][..], &[], &[50, 50]];
            let columns = lens.map(|lens| lens.iter().map(|&len| dice.point(&field, len)).collect()).into();
            let polynomial = CellValues { columns };
            let points = [[1, 5], [2, 5], [3, 7]].map(|point| field.array(point));
            let grid = Grid::new(&field, &points, field.one(), 3);
            assert_eq!(grid.evaluate(&polynomial, 3..45), grid.evaluate_one_by_one(&polynomial, 3..45));
        }
    }
}
