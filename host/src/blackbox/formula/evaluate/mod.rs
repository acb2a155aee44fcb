//! Evaluating formulas.
//!
//! [`walk`] computes a formula in any [`Arithmetic`](arithmetic::Arithmetic). In the field itself that gives one
//! value. Traced at a random point, it gives a [`Program`] without branches, which evaluates a
//! whole block of points at once. A single point, and so every check of an answer, takes the plain way.

mod arithmetic;
mod elimination;
mod program;
mod trace;
mod walk;

use std::sync::{Arc, OnceLock};

use arithmetic::Residues;
use henselbox_kernel::lanes::WIDTH;
use henselbox_kernel::{Field, Residue, prime};
use program::Machine;
use trace::Tracer;

use super::expression::Expression;
use super::graph::Graph;
use crate::blackbox::evaluator::{DECLINED, Evaluator, LastField, check_batch};
use crate::error::Error;
use crate::job::dice::Dice;

pub(super) use elimination::{MAX_FILL, too_much_fill};
pub(super) use program::Program;

/// A formula that has no value at so many random points, each modulo its own prime, has none at all.
const SAMPLE_TRIALS: usize = 4;

/// The values of `roots` at a point, unless the formula has none there.
pub(super) fn values_at<'a>(
    graph: &Graph,
    roots: impl Iterator<Item = &'a Arc<Expression>>,
    field: Field,
    point: &[Residue],
) -> Result<Option<Vec<Residue>>, Error> {
    let mut arithmetic = Residues::new(field);
    let values = walk::evaluate(&mut arithmetic, graph, roots, point)?;
    Ok(arithmetic.is_defined.then_some(values))
}

/// A random prime, and the values of `roots` at a random point modulo it.
pub(super) fn sample<'a>(
    graph: &Graph,
    roots: impl Iterator<Item = &'a Arc<Expression>>,
    variables: usize,
    dice: &mut Dice,
) -> Result<(Field, Vec<Residue>), Error> {
    let roots: Vec<_> = roots.collect();
    for _ in 0..SAMPLE_TRIALS {
        let field = random_field(dice)?;
        if let Some(values) = values_at(graph, roots.iter().copied(), field, &dice.point(&field, variables))? {
            return Ok((field, values));
        }
    }
    Err(Error::Input("the input divides by something that is identically zero".into()))
}

fn random_field(dice: &mut Dice) -> Result<Field, Error> {
    prime::random(&mut dice.rng, 63).map_err(|error| Error::Limit(error.to_string()))
}

/// What is evaluated: some expressions in a graph.
#[derive(Clone, Copy)]
pub(crate) struct Circuit<'a> {
    pub variables: usize,
    pub graph: &'a Graph,
    pub roots: &'a [Arc<Expression>],
    /// It is compiled once, for all threads.
    pub program: &'a OnceLock<Option<Program>>,
}

/// The circuit's program, unless it would be too long.
fn compile(circuit: Circuit) -> Option<Program> {
    let mut dice = Dice::from_entropy().ok()?;
    let field = random_field(&mut dice).ok()?;
    let mut tracer = Tracer::new(field);
    let inputs = tracer.inputs(&dice.point(&field, circuit.variables));
    let outputs = walk::evaluate(&mut tracer, circuit.graph, circuit.roots.iter(), &inputs).ok()?;
    Program::new(tracer.finish()?, &outputs)
}

pub(crate) struct FormulaEvaluator<'a> {
    circuit: Circuit<'a>,
    field: LastField,
    machine: Option<Machine<'a>>,
}

impl<'a> FormulaEvaluator<'a> {
    pub fn new(circuit: Circuit<'a>) -> Self {
        Self { circuit, field: LastField::default(), machine: None }
    }

    /// Evaluates a block of points by the program, and returns a bit for each that it cannot do.
    fn run_program(&mut self, field: &Field, points: &[u64], values: &mut [u64]) -> u32 {
        let circuit = self.circuit;
        let Some(program) = circuit.program.get_or_init(|| compile(circuit)) else { return u32::MAX };
        self.machine.get_or_insert_with(|| Machine::new(program)).run(field, points, values)
    }

    fn plain_value(&self, field: Field, point: &[u64]) -> Result<u64, Error> {
        let point: Vec<_> = point.iter().map(|&coordinate| field.residue(coordinate)).collect();
        let values = values_at(self.circuit.graph, self.circuit.roots.iter(), field, &point)?;
        Ok(values.map_or(DECLINED, |values| field.value(values[0])))
    }
}

impl Evaluator for FormulaEvaluator<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let len = self.circuit.variables;
        check_batch(points, values.len(), len)?;
        let field = self.field.of(prime).map_err(|error| Error::Input(error.to_string()))?;
        let is_single = values.len() == 1;
        for (block, values) in values.chunks_mut(WIDTH).enumerate() {
            let points = &points[block * WIDTH * len..][..values.len() * len];
            let missing = if is_single { 1 } else { self.run_program(&field, points, values) };
            for (lane, value) in values.iter_mut().enumerate().filter(|(lane, _)| missing >> lane & 1 == 1) {
                *value = self.plain_value(field, &points[lane * len..][..len])?;
            }
        }
        Ok(())
    }
}
