//! A determinant along a whole axis at once.
//!
//! If the entries have degree k in x, and the matrix L of their leading coefficients is invertible, the
//! determinant is det L times the characteristic polynomial of a block companion matrix of size k n.
//! If L is singular, x and 1/x change places. That costs about (k n)^3, and the k n probes k n^4/3.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue, matrix, vector};

use crate::error::Attempt;
use crate::formula::degree::DegreeBounds;
use crate::formula::evaluate::Goal;
use crate::formula::graph::{Graph, Node};
use crate::formula::sparse::SparseMatrix;
use crate::formula::{Formula, evaluate};

/// Below so many rows, lanes are always faster.
const MIN_ROWS: usize = 12;
/// The rows of a companion matrix at most. It takes 400 MiB.
const MAX_COMPANION: u64 = 4096;
/// With more variables, most probes are for a few cells of an image, and no whole lines.
const FEW_VARIABLES: usize = 4;
/// A row is applied as a list if at most one entry in so many is filled.
const SPARSE_SHARE: usize = 12;

/// How a formula gives lines along one axis.
#[derive(Clone, Copy)]
pub(crate) struct LinePlan {
    pub variable: usize,
    /// The degree of the entries in that variable.
    degree: usize,
    /// A bound on the degree of the determinant in it.
    pub line_degree: usize,
    /// About how many nanoseconds a line takes.
    nanos: u64,
    /// The number of probes that take as long.
    pub worth: usize,
}

/// A matrix as a polynomial in one of its variables.
struct Pencil<'a> {
    /// The nodes that its entries use.
    graph: Graph,
    matrix: &'a SparseMatrix,
    variable: usize,
    degree: usize,
}

impl Formula {
    /// The plan for a variable, if this is one determinant that is large and of low degree in it.
    pub(crate) fn line_plan(&self, variable: usize) -> Option<LinePlan> {
        let (Node::Determinant(matrix), earlier) = self.graph.nodes.split_last()? else { return None };
        if matrix.rows < MIN_ROWS || self.root.as_symbol().is_none() {
            return None;
        }
        let bounds = DegreeBounds::new(&self.graph, 0..earlier.len(), variable as u32);
        let degrees: Vec<_> = matrix.values().map(|value| bounds.of(value)).collect();
        let degree = degrees.iter().copied().max().filter(|&degree| degree > 0)?;
        let size = matrix.rows as u64;
        let companion = Some(degree.saturating_mul(size)).filter(|&rows| rows <= MAX_COMPANION)?;
        let is_diagonal = degrees.iter().filter(|&&own| own == degree).count() == matrix.rows;
        let inversion = if is_diagonal { 0 } else { (degree + 1) * size.pow(3) / 2 };
        let text: usize = self.graph.expressions().map(|value| value.ops.len()).sum();
        let nanos = companion.pow(3) / 6 + 20 * companion.pow(2) + inversion + 60 * (degree + 1) * text as u64;
        // A dense matrix tells its cost without a program, which may then never be needed.
        let is_dense = 2 * matrix.entries.len() > matrix.rows.pow(2);
        let by_program = if is_dense { None } else { self.circuit().nanos() };
        let probe = by_program.unwrap_or(size.pow(3) / 12 + text as u64 / 4);
        let worth = (nanos / probe.max(1)) as usize;
        Some(LinePlan { variable, degree: degree as usize, line_degree: companion as usize, nanos, worth })
    }

    /// The variable whose lines are cheapest, if there are few variables and those lines beat probes.
    pub(crate) fn best_line_variable(&self) -> Option<usize> {
        let variables = 0..Some(self.variables.len()).filter(|&count| count <= FEW_VARIABLES)?;
        let best = variables.filter_map(|variable| self.line_plan(variable)).min_by_key(|plan| plan.nanos)?;
        (best.worth < self.largest_matrix() / 2).then_some(best.variable)
    }

    /// The determinant in powers of s, where the variable is its coordinate in `point` plus s. It is
    /// `None` if the point is special.
    pub(crate) fn line(&self, plan: LinePlan, field: &Field, point: &[Residue]) -> Attempt<Option<Vec<Residue>>> {
        let Some((Node::Determinant(matrix), earlier)) = self.graph.nodes.split_last() else { return Ok(None) };
        Pencil { graph: Graph { nodes: earlier.to_vec() }, matrix, variable: plan.variable, degree: plan.degree }
            .line(field, point)
    }
}

impl Pencil<'_> {
    fn line(&self, field: &Field, point: &[Residue]) -> Attempt<Option<Vec<Residue>>> {
        let Some(table) = self.coefficients(field, point)? else { return Ok(None) };
        let mut blocks: Vec<_> = table.chunks(self.matrix.entries.len()).collect();
        if let Some(line) = self.determinant(field, &blocks)? {
            return Ok(Some(line));
        }
        blocks.reverse();
        Ok(self.determinant(field, &blocks)?.map(|reversed| reversed.into_iter().rev().collect()))
    }

    /// For each power of s, its coefficient in each entry.
    fn coefficients(&self, field: &Field, point: &[Residue]) -> Attempt<Option<Vec<Residue>>> {
        let mut point = point.to_vec();
        let entries: Vec<_> = self.matrix.values().cloned().collect();
        let mut table = Vec::new();
        for _ in 0..=self.degree {
            let Some(values) = evaluate::values_at(&self.graph, Goal::Values(&entries), *field, &point)? else {
                return Ok(None);
            };
            table.extend(values);
            point[self.variable] = field.add(point[self.variable], field.one());
        }
        let width = self.matrix.entries.len();
        let mut scratch = zeros(bivariate::interpolate_scratch(width, self.degree + 1))?;
        bivariate::interpolate_columns(
            field,
            &mut table,
            width,
            Axis { start: Residue::ZERO, step: field.one() },
            &mut scratch,
        )?;
        Ok(Some(table))
    }

    /// The determinant of the sum of block j times s^j, unless the last block is singular.
    fn determinant(&self, field: &Field, blocks: &[&[Residue]]) -> Attempt<Option<Vec<Residue>>> {
        let size = self.matrix.rows;
        // The leading block comes first in each row, and then the others by rising power.
        let mut rows = vec![zeros(size * blocks.len())?; size];
        for (power, block) in blocks.iter().enumerate() {
            let offset = (power + 1) % blocks.len() * size;
            for (entry, &value) in self.matrix.entries.iter().zip(*block) {
                rows[entry.row][offset + entry.column] = value;
            }
        }
        let Some(leading) = make_identity(field, &mut rows) else { return Ok(None) };
        let rows: Vec<_> = rows.iter().map(|row| Row::new(&row[size..])).collect();
        let companion = |vector: &[Residue], image: &mut [Residue]| {
            let (shifted, last) = image.split_at_mut(vector.len() - size);
            shifted.copy_from_slice(&vector[size..]);
            for (slot, row) in last.iter_mut().zip(&rows) {
                *slot = field.neg(row.dot(field, vector));
            }
        };
        let mut line = zeros(size * self.degree + 1)?;
        let mut scratch = zeros(matrix::characteristic_scratch(size * self.degree))?;
        matrix::characteristic(field, companion, &mut line, &mut scratch)?;
        vector::scale(field, &mut line, leading);
        Ok(Some(line))
    }
}

/// Gauss and Jordan's elimination on the square at the left. It returns that square's determinant, unless it is 0.
fn make_identity(field: &Field, rows: &mut [Vec<Residue>]) -> Option<Residue> {
    let size = rows.len();
    let has_empty_column = (0..size).any(|column| rows.iter().all(|row| row[column].is_zero()));
    if has_empty_column || rows.iter().any(|row| row[..size].iter().all(|entry| entry.is_zero())) {
        return None;
    }
    let mut determinant = field.one();
    for column in 0..size {
        let found = (column..size).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, found);
        let mut pivot_row = std::mem::take(&mut rows[column]);
        let pivot = pivot_row[column];
        determinant = field.mul(determinant, if found == column { pivot } else { field.neg(pivot) });
        vector::scale(field, &mut pivot_row[column..], field.inverse(pivot).ok()?);
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|entry| !entry.is_zero())) {
            let factor = field.neg(row[column]);
            vector::add_multiple(field, &mut row[column..], factor, &pivot_row[column..]);
        }
        rows[column] = pivot_row;
    }
    Some(determinant)
}

enum Row<'a> {
    Dense(&'a [Residue]),
    Sparse(Vec<(usize, Residue)>),
}

impl<'a> Row<'a> {
    fn new(entries: &'a [Residue]) -> Self {
        let filled: Vec<_> = entries.iter().copied().enumerate().filter(|(_, entry)| !entry.is_zero()).collect();
        if filled.len() * SPARSE_SHARE <= entries.len() { Self::Sparse(filled) } else { Self::Dense(entries) }
    }

    fn dot(&self, field: &Field, other: &[Residue]) -> Residue {
        match self {
            Self::Dense(entries) => vector::dot(field, entries, other),
            Self::Sparse(filled) => {
                let add = |sum, &(column, entry): &(usize, Residue)| field.accumulate(sum, entry, other[column]);
                field.reduce(filled.iter().fold(Default::default(), add))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use henselbox_kernel::poly;
    use rand_core::Rng;

    use super::*;
    use crate::job::dice::Dice;

    #[test]
    fn a_line_has_the_values_of_single_probes() {
        let mut dice = Dice::new(1);
        // The leading block is diagonal, dense, and singular.
        let entries = [["x + y", "0", "3", "y"], ["x^2 + 1", "x*y", "5*x^2 - y", "7"], ["x^3*y", "x - 2", "y", "0"]];
        for (kind, entries) in entries.iter().enumerate() {
            let mut entry = |row, column| match dice.rng.next_u32() as usize {
                _ if row == column && (kind < 2 || row < 3) => entries[0],
                random if kind == 1 => entries[random % 4],
                random => entries[1 + random % 3],
            };
            let rows: Vec<_> =
                (0..14).map(|row| (0..14).map(|column| entry(row, column)).collect::<Vec<_>>().join(",")).collect();
            let formula: Formula = format!("[[{}]]", rows.join("],[")).parse().unwrap();
            let field = henselbox_kernel::prime::random_for_lanes(&mut dice.rng);
            let [x, y, step] = [(); 3].map(|()| dice.residue(&field));
            let line = formula.line(formula.line_plan(0).unwrap(), &field, &[x, y]).unwrap().unwrap();
            let value = evaluate::values_at(&formula.graph, formula.circuit().goal, field, &[field.add(x, step), y]);
            assert_eq!(value.unwrap().unwrap(), [poly::evaluate(&field, &line, step)]);
        }
    }
}
