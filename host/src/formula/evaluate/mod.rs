//! Evaluating formulas.
//!
//! [`walk`] computes a formula in any [`Arithmetic`](arithmetic::Arithmetic). In the field itself that gives one
//! value. Traced at a random point, it gives a [`Program`] without branches, which evaluates a
//! whole block of points at once. Every check of an answer takes the plain way: it is one point, modulo a prime
//! without fast transforms.

mod arithmetic;
mod blockwise;
mod elimination;
mod euclid;
mod machine;
mod program;
mod trace;
mod walk;

use std::sync::OnceLock;

use arithmetic::Residues;
use henselbox_kernel::lanes::WIDTH;
use henselbox_kernel::{Field, Residue};
use machine::Machine;
use program::Program;
use trace::Tracer;

use super::graph::Graph;
use crate::error::Error;
use crate::job::dice::{Dice, has_fast_transforms};

pub(super) use blockwise::BlockSystem;
pub(super) use elimination::{MAX_FILL, is_odd, too_much_fill};
pub(crate) use walk::Goal;

/// A formula that has no value at so many random points, each modulo its own prime, has none at all.
const SAMPLE_TRIALS: usize = 4;

/// A step takes 33 bytes while it is compiled, and a register 256 bytes for each thread.
struct Limits {
    steps: usize,
    registers: usize,
}

/// Beyond these, the dense determinants of the plain way are as fast as a program. A system has no such way.
const FORMULA_LIMITS: Limits = Limits { steps: 1 << 23, registers: 1 << 18 };
const SYSTEM_LIMITS: Limits = Limits { steps: 1 << 26, registers: 1 << 22 };

/// The values at a point, unless the formula has none there.
pub(crate) fn values_at(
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
        if let Some(values) = values_at(graph, goal, field, &dice.location(&field, variables))? {
            return Ok(Some((field, values)));
        }
    }
    Ok(None)
}

pub(crate) fn divides_by_zero() -> Error {
    Error::Input("the input divides by something that is identically zero, or inverts a singular matrix".into())
}

fn random_field(dice: &mut Dice) -> Result<Field, Error> {
    dice.any_prime().map_err(|error| Error::Limit(error.to_string()))
}

/// What is evaluated: a goal in a graph.
#[derive(Clone, Copy)]
pub(crate) struct Circuit<'a> {
    pub variables: usize,
    pub graph: &'a Graph,
    pub goal: Goal<'a>,
    pub compiled: &'a Compiled,
}

/// What is made of a circuit once, for all threads.
#[derive(Default)]
pub(crate) struct Compiled {
    program: OnceLock<Option<Program>>,
    /// Its box, as other ranks get it.
    #[cfg(feature = "mpi")]
    pub parcel: OnceLock<std::sync::Arc<[u8]>>,
}

impl<'a> Circuit<'a> {
    fn program(self) -> Option<&'a Program> {
        self.compiled.program.get_or_init(|| compile(self)).as_ref()
    }

    /// About how many nanoseconds a point takes in a full block, if there is a program.
    pub fn nanos(self) -> Option<u64> {
        self.program().map(Program::nanos)
    }
}

/// The circuit's program, unless it would be too long.
fn compile(circuit: Circuit) -> Option<Program> {
    let limits = if matches!(circuit.goal, Goal::Solutions { .. }) { SYSTEM_LIMITS } else { FORMULA_LIMITS };
    let mut dice = Dice::from_entropy().ok()?;
    let field = random_field(&mut dice).ok()?;
    let mut tracer = Tracer::new(field, limits.steps);
    let inputs = tracer.inputs(&dice.point(&field, circuit.variables));
    let outputs = walk::evaluate(&mut tracer, circuit.graph, circuit.goal, &inputs).ok()?;
    Some(Program::new(tracer.finish()?, &outputs)).filter(|program| program.registers <= limits.registers)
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
        let is_compiled = self.circuit.compiled.program.get().is_some();
        let is_plain = values.len() == outputs && !(is_compiled && has_fast_transforms(&field));
        for (block, values) in values.chunks_mut(WIDTH * outputs).enumerate() {
            let points = &points[block * WIDTH * len..][..values.len() / outputs * len];
            let missing = if is_plain { 1 } else { self.run_program(&field, points, values) };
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
