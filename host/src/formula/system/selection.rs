//! What one elimination at a random point shows: which unknowns are free, and which equations the wanted ones need.

use std::cmp::Reverse;

use henselbox_kernel::{Field, Residue};

use super::equations::Equations;
use super::solutions::{Solutions, Square};
use crate::error::{Attempt, Error, Unlucky, ensure};
use crate::formula::evaluate::{self, Goal};
use crate::formula::linear::echelon::Echelon;
use crate::formula::rows::{Rows, positions};
use crate::formula::scalar::negated;
use crate::job::Job;
use crate::job::dice::Dice;

pub(crate) struct Selection<'a> {
    equations: &'a Equations,
    /// The columns of the equations in the order of elimination, and the equations in that order of columns.
    order: Vec<usize>,
    rows: Rows,
    /// A basis of the equations, the simplest first.
    independent: Vec<usize>,
    /// For each column of the equations.
    pub is_free: Vec<bool>,
    /// The unknowns that get a rule.
    pub solved: Vec<usize>,
    /// The equations that those need, and the free columns that they depend on.
    needed: Vec<usize>,
    pub sides: Vec<usize>,
}

/// The equations at a point.
struct Sample<'a> {
    rows: &'a Rows,
    field: Field,
    coefficients: Vec<Residue>,
}

impl Sample<'_> {
    fn row(&self, row: usize) -> impl Iterator<Item = (usize, Residue)> {
        self.rows.row(row).map(|(column, coefficient)| (column, self.coefficients[coefficient]))
    }

    fn eliminate(&self, job: &Job, rows: &[usize]) -> Result<Echelon, Error> {
        let mut echelon = Echelon::new(self.field, self.rows.columns);
        for &row in rows {
            job.tick()?;
            echelon.insert(row, self.row(row))?;
        }
        Ok(echelon)
    }
}

impl<'a> Selection<'a> {
    /// For the `wanted` unknowns, with the `last` ones moved to the end of the order.
    pub fn new(
        job: &Job,
        equations: &'a Equations,
        wanted: &[usize],
        last: &[usize],
        dice: &mut Dice,
    ) -> Result<Self, Error> {
        let constant = equations.unknowns.len();
        let is_last = positions(last, constant);
        let mut order: Vec<_> = (0..constant).collect();
        order.sort_by_key(|&column| is_last[column].is_some());
        order.push(constant);
        let places = positions(&order, order.len());
        let rows = equations.rows.select(0..equations.rows.len(), order.len(), |column| places[column]);

        let sample = sample(equations, &rows, dice)?;
        let mut echelon = sample.eliminate(job, &simplest_first(&rows))?;
        if let Some(pivot) = echelon.pivots.iter().find(|pivot| pivot.column == constant) {
            return Err(contradiction(equations, &echelon.explain([(pivot.column, sample.field.one())].into_iter()).0));
        }
        let is_free: Vec<_> = places.iter().flatten().map(|&place| !echelon.has_pivot_in(place)).collect();
        let solved: Vec<_> = wanted.iter().copied().filter(|&column| !is_free[column]).collect();
        // A random combination of the wanted unknowns needs all that any of them does.
        let combination = solved.iter().filter_map(|&column| Some((places[column]?, dice.residue(&sample.field))));
        let (needed, sides) = echelon.explain(combination);
        let sides = sides.into_iter().map(|place| order[place]).collect();
        let independent = echelon.pivots.iter().map(|pivot| pivot.row).collect();
        Ok(Self { equations, order, rows, independent, is_free, solved, needed, sides })
    }

    /// The coefficients of the rules that are not zero, as a box. For each of its outputs after the determinant, it
    /// also gives the positions in `solved` and in `sides`.
    pub fn solutions(&self, job: &Job, dice: &mut Dice) -> Attempt<(Solutions, Vec<[u32; 2]>)> {
        let Equations { variables, graph, coefficients, unknowns, rows, .. } = self.equations;
        // Unknowns that get no pivot among these equations cancel in every rule, so they are left out.
        let echelon = sample(self.equations, &self.rows, dice)?.eliminate(job, &self.needed)?;
        let columns: Vec<_> = echelon.pivots.iter().map(|pivot| self.order[pivot.column]).collect();
        ensure(columns.len() == self.needed.len(), Unlucky::DegenerateImage)?;
        let [column_places, side_places] = [&columns, &self.sides].map(|list| positions(list, rows.columns));
        let wanted: Option<Vec<_>> = self.solved.iter().map(|&column| column_places[column]).collect();

        // The free terms go to the other side, and their coefficients follow the others in the list.
        let mut sides = Rows::new(self.sides.len());
        for &row in &self.needed {
            sides
                .push(rows.row(row).filter_map(|(column, own)| Some((side_places[column]?, coefficients.len() + own))));
        }
        let square = Square {
            coefficients: coefficients.iter().cloned().chain(coefficients.iter().map(negated)).collect(),
            matrix: rows.select(self.needed.iter().copied(), columns.len(), |column| column_places[column]),
            sides,
            wanted: wanted.ok_or(Unlucky::DegenerateImage)?,
        };
        let mut solutions = Solutions::new(variables, graph, square).ok_or(Unlucky::DegenerateImage)?;
        let places = solutions.keep_nonzero(dice)?.ok_or(Unlucky::DegenerateImage)?;
        let name = |&[unknown, side]: &[u32; 2]| {
            let side = Some(self.sides[side as usize]).filter(|&side| side < unknowns.len());
            let term = side.map_or("constant term".into(), |side| format!("coefficient of {}", unknowns.name(side)));
            format!("the {term} in {}", unknowns.name(self.solved[unknown as usize]))
        };
        solutions.name_outputs(places.iter().map(name));
        Ok((solutions, places))
    }

    /// A solution of all equations at a point, with a value for each column. The free unknowns are random. It
    /// proves that they are free, and that the others follow from them.
    pub fn solve_at(&self, job: &Job, field: Field, point: &[Residue], dice: &mut Dice) -> Attempt<Vec<Residue>> {
        let Equations { graph, coefficients, .. } = self.equations;
        let coefficients = evaluate::values_at(graph, Goal::Values(coefficients), field, point)?;
        let sample = Sample { rows: &self.rows, field, coefficients: coefficients.ok_or(Unlucky::ZeroDivisor)? };
        let echelon = sample.eliminate(job, &self.independent)?;
        let is_as_selected = |(place, &column): (usize, &usize)| echelon.has_pivot_in(place) != self.is_free[column];
        ensure(self.order.iter().enumerate().all(is_as_selected), Unlucky::Mismatch)?;
        let mut vector = dice.point(&field, self.order.len() - 1);
        vector.push(field.one());
        echelon.solve(&mut vector);
        let total =
            |row| sample.row(row).fold(Residue::ZERO, |sum, (place, value)| field.mul_add(value, vector[place], sum));
        ensure((0..self.rows.len()).all(|row| total(row).is_zero()), Unlucky::Mismatch)?;
        let mut solution = vector.clone();
        for (&column, value) in self.order.iter().zip(vector) {
            solution[column] = value;
        }
        Ok(solution)
    }
}

fn sample<'a>(equations: &Equations, rows: &'a Rows, dice: &mut Dice) -> Result<Sample<'a>, Error> {
    let sample =
        evaluate::sample(&equations.graph, Goal::Values(&equations.coefficients), equations.variables.len(), dice)?;
    let (field, coefficients) = sample.ok_or_else(evaluate::divides_by_zero)?;
    Ok(Sample { rows, field, coefficients })
}

/// Laporta's order of equations: by their hardest unknown, their length, and then their other unknowns.
fn simplest_first(rows: &Rows) -> Vec<usize> {
    let columns = |row: usize| rows.row(row).map(|(column, _)| Reverse(column));
    let key = |row: usize| (columns(row).next(), rows.row(row).len());
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by(|&a, &b| key(a).cmp(&key(b)).then_with(|| columns(a).cmp(columns(b))));
    order
}

/// The error for equations that have 1 = 0 as a combination.
fn contradiction(equations: &Equations, combined: &[usize]) -> Error {
    let last = equations.lines.describe(combined.iter().copied().max().unwrap_or(0));
    let cause = match combined.iter().min() {
        Some(first) if combined.len() == 2 => format!("contradicts equation {}", first + 1),
        Some(first) if combined.len() > 2 => {
            format!("contradicts {} earlier ones, from equation {}", combined.len() - 1, first + 1)
        }
        _ => "has no unknown, and does not hold".into(),
    };
    Error::Input(format!("{last} {cause}: for general values of the parameters there is no solution"))
}
