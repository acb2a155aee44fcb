//! Evaluating formulas.
//!
//! [`walk`] computes a formula in any [`Arithmetic`](arithmetic::Arithmetic). In the field itself that gives one
//! value. Traced at a random point, it gives a [`Program`] without branches, which evaluates a
//! whole block of points at once. A single point, and so every check of an answer, takes the plain way.

mod arithmetic;
mod elimination;
mod euclid;
mod program;
mod trace;
mod walk;

use std::sync::OnceLock;

use arithmetic::Residues;
use henselbox_kernel::lanes::WIDTH;
use henselbox_kernel::{Field, Residue, prime};
use program::Machine;
use trace::Tracer;

use super::graph::Graph;
use crate::error::Error;
use crate::job::dice::Dice;

pub(super) use elimination::{MAX_FILL, too_much_fill};
pub(super) use program::Program;
pub(crate) use walk::Goal;

/// A formula that has no value at so many random points, each modulo its own prime, has none at all.
const SAMPLE_TRIALS: usize = 4;

/// The values at a point, unless the formula has none there.
pub(super) fn values_at(
    graph: &Graph,
    goal: Goal,
    field: Field,
    point: &[Residue],
) -> Result<Option<Vec<Residue>>, Error> {
    let mut arithmetic = Residues::new(field);
    let values = walk::evaluate(&mut arithmetic, graph, goal, point)?;
    Ok(arithmetic.is_defined.then_some(values))
}

/// A random prime, and the values at a random point modulo it, unless there are none anywhere.
pub(crate) fn sample(
    graph: &Graph,
    goal: Goal,
    variables: usize,
    dice: &mut Dice,
) -> Result<Option<(Field, Vec<Residue>)>, Error> {
    for _ in 0..SAMPLE_TRIALS {
        let field = random_field(dice)?;
        if let Some(values) = values_at(graph, goal, field, &dice.point(&field, variables))? {
            return Ok(Some((field, values)));
        }
    }
    Ok(None)
}

pub(crate) fn divides_by_zero() -> Error {
    Error::Input("the input divides by something that is identically zero, or inverts a singular matrix".into())
}

fn random_field(dice: &mut Dice) -> Result<Field, Error> {
    prime::random(&mut dice.rng, 63).map_err(|error| Error::Limit(error.to_string()))
}

/// What is evaluated: a goal in a graph.
#[derive(Clone, Copy)]
pub(crate) struct Circuit<'a> {
    pub variables: usize,
    pub graph: &'a Graph,
    pub goal: Goal<'a>,
    /// It is compiled once, for all threads.
    pub program: &'a OnceLock<Option<Program>>,
}

impl<'a> Circuit<'a> {
    pub fn program(self) -> Option<&'a Program> {
        self.program.get_or_init(|| compile(self)).as_ref()
    }
}

/// The circuit's program, unless it would be too long.
fn compile(circuit: Circuit) -> Option<Program> {
    let mut dice = Dice::from_entropy().ok()?;
    let field = random_field(&mut dice).ok()?;
    let mut tracer = Tracer::new(field);
    let inputs = tracer.inputs(&dice.point(&field, circuit.variables));
    let outputs = walk::evaluate(&mut tracer, circuit.graph, circuit.goal, &inputs).ok()?;
    Program::new(tracer.finish()?, &outputs)
}

/// One thread's means to evaluate a circuit.
pub(crate) struct Runner<'a> {
    pub circuit: Circuit<'a>,
    machine: Option<Machine<'a>>,
}

impl<'a> Runner<'a> {
    pub fn new(circuit: Circuit<'a>) -> Self {
        Self { circuit, machine: None }
    }

    /// Fills in the values at some points, with `undefined` for those of a point that has none.
    pub fn evaluate(&mut self, field: Field, points: &[u64], values: &mut [u64], undefined: u64) -> Result<(), Error> {
        let len = self.circuit.variables;
        let outputs = self.circuit.goal.len();
        let is_single = values.len() == outputs;
        for (block, values) in values.chunks_mut(WIDTH * outputs).enumerate() {
            let points = &points[block * WIDTH * len..][..values.len() / outputs * len];
            let missing = if is_single { 1 } else { self.run_program(&field, points, values) };
            for (lane, values) in values.chunks_mut(outputs).enumerate().filter(|(lane, _)| missing >> lane & 1 == 1) {
                values.fill(undefined);
                self.evaluate_plainly(field, &points[lane * len..][..len], values)?;
            }
        }
        Ok(())
    }

    /// Evaluates a block of points by the program, and returns a bit for each that it cannot do.
    fn run_program(&mut self, field: &Field, points: &[u64], values: &mut [u64]) -> u32 {
        let Some(program) = self.circuit.program() else { return u32::MAX };
        self.machine.get_or_insert_with(|| Machine::new(program)).run(field, points, values)
    }

    fn evaluate_plainly(&self, field: Field, point: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let point: Vec<_> = point.iter().map(|&coordinate| field.residue(coordinate)).collect();
        let found = values_at(self.circuit.graph, self.circuit.goal, field, &point)?;
        for (value, found) in values.iter_mut().zip(found.unwrap_or_default()) {
            *value = field.value(found);
        }
        Ok(())
    }
}
