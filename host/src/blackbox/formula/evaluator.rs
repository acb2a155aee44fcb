//! Evaluating formulas. From one point to the next, only the entries that moved are recomputed.

use std::sync::Arc;

use henselbox_kernel::{Field, Residue, matrix, vector};

use super::elimination::{BATCH, Elimination};
use super::{Expression, Formula, Op};
use crate::Error;
use crate::blackbox::{DECLINED, Evaluator, check_batch};
use crate::error::Failure;
use crate::integer::reduce_fraction;

/// Powers up to this one are tabulated for each point.
const TABULATED: u32 = 63;

/// The nonzero entries of a matrix, at one point after another.
pub(super) struct Entries<'a> {
    pub field: Field,
    /// Each with its cell, a mask of its variables, and the residue of each operation's constant.
    compiled: Vec<(usize, &'a Expression, u128, Vec<Residue>)>,
    pub values: Vec<Residue>,
    point: Vec<u64>,
    /// The powers of each variable, from the zeroth.
    powers: Vec<Vec<Residue>>,
    stack: Vec<Residue>,
}

impl<'a> Entries<'a> {
    /// `None` if the prime divides a denominator.
    pub fn new(entries: &'a [Arc<Expression>], variables: usize, field: Field) -> Option<Self> {
        let (mut compiled, mut highest) = (Vec::new(), vec![1; variables]);
        for (cell, entry) in entries.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            let mut mask = 0;
            for &(variable, exponent) in &entry.powers {
                mask |= 1 << (variable % u128::BITS);
                highest[variable as usize] = exponent.min(TABULATED).max(highest[variable as usize]);
            }
            compiled.push((cell, &**entry, mask, Vec::new()));
        }
        let powers = highest.iter().map(|&highest| vec![Residue::ZERO; highest as usize + 1]).collect();
        let values = vec![Residue::ZERO; compiled.len()];
        Self { field, values, compiled, point: Vec::new(), powers, stack: Vec::new() }.modulo(field)
    }

    /// The same entries in another field.
    fn modulo(mut self, field: Field) -> Option<Self> {
        for (_, expression, _, constants) in &mut self.compiled {
            constants.resize(expression.ops.len(), Residue::ZERO);
            for (constant, op) in constants.iter_mut().zip(&expression.ops) {
                match op {
                    Op::Term { coefficient, .. } => *constant = field.signed(*coefficient),
                    Op::Number(number) => *constant = reduce_fraction(&field, number).ok()?,
                    _ => {}
                }
            }
        }
        Some(Self { field, point: Vec::new(), ..self })
    }

    /// The cell of each value.
    pub fn cells(&self) -> impl Iterator<Item = usize> {
        self.compiled.iter().map(|entry| entry.0)
    }

    pub fn move_to(&mut self, point: &[u64]) {
        let (field, first, mut moved) = (self.field, self.point.is_empty(), 0);
        for (variable, &coordinate) in
            point.iter().enumerate().filter(|&(variable, x)| self.point.get(variable) != Some(x))
        {
            moved |= 1 << (variable as u32 % u128::BITS);
            vector::powers(&field, field.residue(coordinate), &mut self.powers[variable]);
        }
        point.clone_into(&mut self.point);
        for (value, (_, expression, mask, constants)) in self.values.iter_mut().zip(&self.compiled) {
            if first || mask & moved != 0 {
                *value = run(&field, expression, constants, &self.powers, &mut self.stack);
            }
        }
    }

    /// All `len` cells, zeros included.
    pub fn dense(&self, len: usize) -> Vec<Residue> {
        let mut dense = vec![Residue::ZERO; len];
        self.cells().zip(&self.values).for_each(|(cell, &value)| dense[cell] = value);
        dense
    }
}

fn run(
    field: &Field,
    expression: &Expression,
    constants: &[Residue],
    table: &[Vec<Residue>],
    stack: &mut Vec<Residue>,
) -> Residue {
    let mut start = 0;
    for (op, &constant) in expression.ops.iter().zip(constants) {
        let value = match *op {
            Op::Number(_) => constant,
            Op::Term { len, .. } => {
                start += len as usize;
                expression.powers[start - len as usize..start].iter().fold(
                    constant,
                    |product, &(variable, exponent)| {
                        let powers = &table[variable as usize];
                        field.mul(
                            product,
                            powers
                                .get(exponent as usize)
                                .copied()
                                .unwrap_or_else(|| field.pow(powers[1], exponent.into())),
                        )
                    },
                )
            }
            Op::Sum(count) => {
                stack.drain(stack.len() - count as usize..).fold(Residue::ZERO, |sum, a| field.add(sum, a))
            }
            Op::Product(count) => {
                stack.drain(stack.len() - count as usize..).reduce(|a, b| field.mul(a, b)).unwrap_or(field.one())
            }
            Op::Power(exponent) => field.pow(stack.pop().unwrap_or_default(), exponent.into()),
        };
        stack.push(value);
    }
    stack.pop().unwrap_or_default()
}

pub(super) struct FormulaEvaluator<'a> {
    formula: &'a Formula,
    entries: Option<Entries<'a>>,
    work: Vec<[Residue; 4]>,
}

impl<'a> FormulaEvaluator<'a> {
    pub fn new(formula: &'a Formula) -> Self {
        Self { formula, entries: None, work: Vec::new() }
    }
}

impl Evaluator for FormulaEvaluator<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (formula, len) = (self.formula, self.formula.variables.len());
        check_batch(points, values.len(), len)?;
        if self.entries.as_ref().is_none_or(|entries| entries.field.modulus() != prime) {
            let field = Field::new(prime).map_err(|error| Error::Input(error.to_string()))?;
            self.entries = match self.entries.take() {
                Some(entries) => entries.modulo(field),
                None => Entries::new(&formula.entries, len, field),
            };
        }
        let Some(entries) = &mut self.entries else {
            values.fill(DECLINED);
            return Ok(());
        };
        let (field, elimination) = (entries.field, formula.elimination.get_or_init(|| Elimination::plan(formula)));
        for (batch, values) in values.chunks_mut(BATCH).enumerate() {
            let point = |index| &points[(batch * BATCH + index) * len..][..len];
            let planned = elimination.as_ref().map(|plan| plan.run(entries, values.len(), point, &mut self.work));
            for (index, value) in values.iter_mut().enumerate() {
                let determinant = match planned.and_then(|determinants| determinants[index]) {
                    Some(determinant) => determinant,
                    None => plain_determinant(entries, point(index), formula.rows)
                        .map_err(|error| Failure::from(error).into_error())?,
                };
                *value = field.value(determinant);
            }
        }
        Ok(())
    }
}

fn plain_determinant(entries: &mut Entries, point: &[u64], rows: usize) -> Result<Residue, henselbox_kernel::Error> {
    entries.move_to(point);
    if rows == 1 {
        return Ok(entries.values.first().copied().unwrap_or_default());
    }
    matrix::determinant(&entries.field, &mut entries.dense(rows * rows), rows, &mut vec![Residue::ZERO; rows])
}
