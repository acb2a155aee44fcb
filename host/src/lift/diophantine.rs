//! MTSHL: a monic expanded polynomial is lifted one power of t at a time.
//!
//! Row l of the factors solves a multivariate Diophantine equation. Its monomials are among those
//! of row l - 1, so it is interpolated from univariate solutions, and from fewer each time.

use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Residue, bivariate, poly, vector};
use rayon::prelude::*;

use super::sequence::TermSequence;
use super::step::Step;
use super::support::Support;
use super::system::known_values;
use super::values::CellValues;
use crate::error::Attempt;
use crate::job::meter::Phase;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;
use crate::system::threads::Parallel;
use crate::zx::local::product;

type Row = Vec<Residue>;

/// Finds the coefficients of every cell.
pub(crate) fn solve_cells(step: &Step, terms: &Modular<&Monomials>, supports: &mut [Support]) -> Attempt<()> {
    let job = step.univariate.cofactor.job;
    let ring = &step.univariate.cofactor.ring;
    // For each factor and column, the positions of the monomials that the next row can have.
    let all = |support: &Support| support.columns.iter().map(|column| (0..column.nodes.len()).collect()).collect();
    let mut alive: Vec<Vec<Vec<usize>>> = supports.iter().map(all).collect();
    let mut images = Vec::new();
    for row in 1..step.shapes.iter().map(|shape| shape.height()).max().unwrap_or(0) {
        job.tick()?;
        for (support, alive) in supports.iter().zip(&mut alive) {
            for (_, alive) in support.columns.iter().zip(alive).filter(|(column, _)| column.cells.len() <= row) {
                alive.clear();
            }
        }
        let needed = alive.iter().flatten().map(Vec::len).max().unwrap_or(0);
        if row == 1 {
            let input = TermSequence::all_values(step, terms, needed)?;
            let cell_values = known_values(ring, supports, needed)?;
            job.meter.enter(Phase::Images);
            images = (0..needed)
                .into_par_iter()
                .map(|image| RowByRowImage::new(step, &input, &cell_values, image))
                .collect::<Attempt<_>>()?;
        }
        job.meter.enter(Phase::Images);
        images.truncate(needed);
        images.par_iter_mut().enumerate().try_for_each(|(number, image)| image.next_row(step, number))?;

        job.meter.enter(Phase::Solving);
        for (factor, (support, alive)) in supports.iter_mut().zip(&mut alive).enumerate() {
            let columns = support.columns.par_iter_mut().zip(alive).enumerate();
            columns.filter(|(_, (_, alive))| !alive.is_empty()).try_for_each(|(power, (column, alive))| {
                let solver =
                    ring.solver(&alive.iter().map(|&position| column.nodes[position]).collect::<Row>(), &Parallel)?;
                let value = |image: &RowByRowImage| image.factors[factor][row].get(power).copied().unwrap_or_default();
                let mut solution: Row = images[..alive.len()].iter().map(value).collect();
                let mut dense = zeros(column.nodes.len())?;
                solver.solve(&mut solution, &mut solver.tree().scratch()?, &Parallel)?;
                for (&position, coefficient) in alive.iter().zip(solution) {
                    dense[position] = coefficient;
                }
                alive.retain(|&position| !dense[position].is_zero());
                column.cells[row].coefficients = Some(dense);
                Attempt::Ok(())
            })?;
        }
    }
    Ok(())
}

/// The lifting at one power of β. Each polynomial in x and t is a list of rows.
struct RowByRowImage {
    /// The input, scaled to the product of the factors.
    input: Vec<Row>,
    factors: Vec<Vec<Row>>,
    /// The products of the first two factors, of the first three, and so on, with repetitions.
    products: Vec<Vec<Row>>,
    /// What every right-hand side is divisible by: the product at t = 0 over its square-free part.
    repeated: Row,
    /// For each factor, the inverse modulo it of its multiplicity times the other factors.
    inverses: Vec<Row>,
}

impl RowByRowImage {
    fn new(step: &Step, input: &CellValues, cell_values: &[CellValues], image: usize) -> Attempt<Self> {
        let ring = &step.univariate.cofactor.ring;
        let field = step.univariate.cofactor.field();
        let multiplicities = &step.univariate.multiplicities;
        let starts: Vec<_> = cell_values.iter().map(|cells| cells.start(image)).collect();
        let repeats = |less| {
            starts
                .iter()
                .zip(multiplicities)
                .flat_map(move |(start, &times)| std::iter::repeat_n(start, times as usize - less))
        };
        let mut products = vec![vec![starts[0].clone()]];
        for start in repeats(0).skip(1) {
            products.push(vec![ring.mul(&products[products.len() - 1][0], start)?]);
        }
        let width = input.columns.len();
        let mut cells = input.table(image);
        bivariate::shift(field, &mut cells, width, step.origin())?;
        let scale = field.div(products[products.len() - 1][0][width - 1], cells[width - 1])?;
        vector::scale(field, &mut cells, scale);
        let whole = product(ring, &starts)?;
        let inverse = |(start, &times): (&Row, &u32)| {
            let mut others = ring.div_rem(&whole, start)?.0;
            let mut inverse = zeros(start.len() - 1)?;
            vector::scale(field, &mut others, field.residue(times.into()));
            poly::invert_modulo(
                field,
                &others,
                start,
                &mut inverse,
                &mut zeros(poly::invert_modulo_scratch(whole.len()))?,
            )?;
            Ok(inverse)
        };
        Ok(Self {
            input: cells.chunks(width).map(<[_]>::to_vec).collect(),
            repeated: product(ring, repeats(1))?,
            inverses: starts.iter().zip(multiplicities).map(inverse).collect::<Attempt<_>>()?,
            factors: starts.iter().map(|start| vec![start.clone()]).collect(),
            products,
        })
    }

    /// Adds a row to every factor of image `number`.
    fn next_row(&mut self, step: &Step, number: usize) -> Attempt<()> {
        let ring = &step.univariate.cofactor.ring;
        let multiplicities = &step.univariate.multiplicities;
        let field = ring.field();
        let row = self.factors[0].len();
        let order =
            multiplicities.iter().enumerate().flat_map(|(factor, &times)| std::iter::repeat_n(factor, times as usize));
        let add_product = |sum: &mut Row, a: &Row, b: &Row| {
            ring.mul(a, b).map(|product| vector::add_multiple(field, sum, field.one(), &product))
        };
        // The new row of each product, as if the factors' new rows were zero.
        self.products[0].push(Vec::new());
        for (index, factor) in order.clone().enumerate().skip(1) {
            let len = self.products[index][0].len();
            let sum = step.once([number, row, index], len, || {
                let mut sum = zeros(len)?;
                let rows = &self.factors[factor];
                (1..=row)
                    .try_for_each(|low| add_product(&mut sum, &self.products[index - 1][low], &rows[row - low]))?;
                Ok(sum)
            })?;
            self.products[index].push(sum);
        }
        let mut error = self.input.get(row).cloned().unwrap_or_default();
        vector::add_multiple(field, &mut error, field.neg(field.one()), &self.products[self.products.len() - 1][row]);
        let error = ring.div_rem(&error, &self.repeated)?.0;
        for (rows, inverse) in self.factors.iter_mut().zip(&self.inverses) {
            rows.push(ring.div_rem(&ring.mul(&ring.div_rem(&error, &rows[0])?.1, inverse)?, &rows[0])?.1);
        }
        // What the new rows add to each product but the last, which is not needed again.
        let mut change = self.factors[0][row].clone();
        self.products[0][row].clone_from(&change);
        for (index, factor) in order.enumerate().take(self.products.len() - 1).skip(1) {
            let mut next = zeros(self.products[index][0].len())?;
            add_product(&mut next, &change, &self.factors[factor][0])?;
            add_product(&mut next, &self.products[index - 1][0], &self.factors[factor][row])?;
            vector::add_multiple(field, &mut self.products[index][row], field.one(), &next);
            change = next;
        }
        Ok(())
    }
}
