//! A trace as instructions on blocks of points.
//!
//! Steps that no output needs are dropped, a chain of additions becomes one instruction with one
//! reduction, and registers are reused so that they stay in cache.

use std::ops::Range;

use dashu_ratio::RBig;
use henselbox_kernel::Field;
use henselbox_kernel::lanes::{Block, Constant, Lanes};

use super::arithmetic::Residues;
use super::trace::{StepId, Trace, TraceStep, Traced};
use crate::formula::expression::Coefficient;

/// A program with more registers, 64 MiB for each thread, would wait for memory.
const MAX_REGISTERS: usize = 1 << 18;

type Register = u32;

enum Operation {
    Integer(u64),
    Input {
        variable: usize,
    },
    /// `sum` plus products of two registers, which are these of the program's operands.
    AddProducts {
        sum: Register,
        operands: Range<u32>,
    },
    /// The same with a constant and a register in each product.
    AddMultiples {
        sum: Register,
        operands: Range<u32>,
    },
    Invert(Register),
}

#[derive(Default)]
pub(crate) struct Program {
    /// Each with the register for its result.
    instructions: Vec<(Register, Operation)>,
    operands: Vec<[u32; 2]>,
    constants: Vec<RBig>,
    outputs: Vec<Register>,
    registers: usize,
}

impl Program {
    /// The program for some results of a trace, unless it needs too many registers.
    pub(super) fn new(trace: Trace, outputs: &[Traced]) -> Option<Self> {
        let Trace { steps, constants } = trace;
        let uses = count_uses(&steps, outputs);
        let is_fused = fused_steps(&steps, &uses);
        let mut compiler = Compiler {
            program: Self { constants, ..Self::default() },
            registers: vec![0; steps.len()],
            free: Vec::new(),
            steps: &steps,
            is_fused: &is_fused,
            uses,
        };
        for (step, &is_fused) in is_fused.iter().enumerate() {
            if compiler.uses[step] > 0 && !is_fused {
                compiler.emit(step);
            }
        }
        let Compiler { mut program, registers, .. } = compiler;
        program.outputs = outputs.iter().map(|output| registers[output.step as usize]).collect();
        (program.registers <= MAX_REGISTERS).then_some(program)
    }

    /// About how many nanoseconds a point takes, in a full block.
    pub fn nanos(&self) -> u64 {
        (self.operands.len() / 4 + self.instructions.len()) as u64
    }

    fn operands(&self, range: &Range<u32>) -> &[[u32; 2]] {
        &self.operands[range.start as usize..range.end as usize]
    }
}

/// How often each step is read by an output, or by a step that one needs.
fn count_uses(steps: &[TraceStep], outputs: &[Traced]) -> Vec<u32> {
    let mut uses = vec![0; steps.len()];
    for output in outputs {
        uses[output.step as usize] += 1;
    }
    for (index, step) in steps.iter().enumerate().rev() {
        let operands = match *step {
            _ if uses[index] == 0 => continue,
            TraceStep::AddProduct { sum, a, b } => &[sum, a, b][..],
            TraceStep::AddMultiple { sum, a, .. } => &[sum, a],
            TraceStep::Invert { a } => &[a],
            _ => &[],
        };
        for &operand in operands {
            uses[operand as usize] += 1;
        }
    }
    uses
}

/// Which steps are only the first part of a longer sum of the same kind.
fn fused_steps(steps: &[TraceStep], uses: &[u32]) -> Vec<bool> {
    let mut is_fused = vec![false; steps.len()];
    for (step, _) in steps.iter().zip(uses).filter(|(_, uses)| **uses > 0) {
        if let TraceStep::AddProduct { sum, .. } | TraceStep::AddMultiple { sum, .. } = *step {
            let is_alike = std::mem::discriminant(step) == std::mem::discriminant(&steps[sum as usize]);
            is_fused[sum as usize] = is_alike && uses[sum as usize] == 1;
        }
    }
    is_fused
}

struct Compiler<'a> {
    program: Program,
    steps: &'a [TraceStep],
    is_fused: &'a [bool],
    /// For each step, the reads that are still to come, and its register.
    uses: Vec<u32>,
    registers: Vec<Register>,
    free: Vec<Register>,
}

impl Compiler<'_> {
    fn emit(&mut self, step: usize) {
        let operation = match self.steps[step] {
            TraceStep::Zero => Operation::Integer(0),
            TraceStep::One => Operation::Integer(1),
            TraceStep::Input { variable } => Operation::Input { variable: variable as usize },
            TraceStep::Invert { a } => Operation::Invert(self.read(a)),
            TraceStep::AddProduct { .. } => {
                let (sum, operands) = self.read_chain(step);
                Operation::AddProducts { sum, operands }
            }
            TraceStep::AddMultiple { .. } => {
                let (sum, operands) = self.read_chain(step);
                Operation::AddMultiples { sum, operands }
            }
        };
        let register = self.free.pop().unwrap_or_else(|| {
            self.program.registers += 1;
            self.program.registers as Register - 1
        });
        self.registers[step] = register;
        self.program.instructions.push((register, operation));
    }

    /// Lists the products of a step and of those fused with it, and returns what they are added to.
    fn read_chain(&mut self, mut step: usize) -> (Register, Range<u32>) {
        let start = self.program.operands.len() as u32;
        loop {
            let (sum, operands) = match self.steps[step] {
                TraceStep::AddProduct { sum, a, b } => (sum, [self.read(a), self.read(b)]),
                TraceStep::AddMultiple { sum, constant, a } => (sum, [constant, self.read(a)]),
                _ => unreachable!("only additions are fused"),
            };
            self.program.operands.push(operands);
            step = sum as usize;
            if !self.is_fused[step] {
                return (self.read(sum), start..self.program.operands.len() as u32);
            }
        }
    }

    /// The register of a step. After the last read it is free.
    fn read(&mut self, step: StepId) -> Register {
        let register = self.registers[step as usize];
        self.uses[step as usize] -= 1;
        if self.uses[step as usize] == 0 {
            self.free.push(register);
        }
        register
    }
}

/// One thread's registers for a program.
pub(super) struct Machine<'a> {
    program: &'a Program,
    /// A result is made in the spare block, which then changes places with its register.
    #[expect(clippy::vec_box, reason = "exchanging pointers is cheaper than copying a block")]
    registers: Vec<Box<Block>>,
    spare: Box<Block>,
    /// The last prime, and the constants modulo it unless it divides a denominator.
    prime: u64,
    constants: Option<Vec<Constant>>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program) -> Self {
        let spare = Box::new(Block::ZERO);
        Self { program, registers: vec![spare.clone(); program.registers], spare, prime: 0, constants: None }
    }

    /// Fills in the outputs of each point of one block. It returns a bit for each point at which
    /// it would divide by zero, and so has no values.
    pub fn run(&mut self, field: &Field, points: &[u64], values: &mut [u64]) -> u32 {
        let program = self.program;
        let count = values.len() / program.outputs.len();
        let variables = points.len() / count;
        let lanes = Lanes::new(field).with_len(count);
        if self.prime != field.modulus() {
            let mut residues = Residues::new(*field);
            let reduce = |constant| lanes.constant(residues.reduce(Coefficient::Big(constant)));
            let constants = program.constants.iter().map(reduce).collect();
            self.prime = field.modulus();
            self.constants = residues.is_defined.then_some(constants);
        }
        let Some(constants) = &self.constants else { return u32::MAX };
        let mut failed = 0;
        for (target, operation) in &program.instructions {
            let at = |register: Register| &*self.registers[register as usize];
            let out = &mut *self.spare;
            match operation {
                Operation::Integer(integer) => lanes.load(std::iter::repeat(*integer), out),
                Operation::Input { variable } => {
                    lanes.load((0..count).map(|lane| points[lane * variables + variable]), out)
                }
                Operation::AddProducts { sum, operands } => {
                    lanes.add_products(at(*sum), program.operands(operands).iter().map(|&[a, b]| (at(a), at(b))), out)
                }
                Operation::AddMultiples { sum, operands } => {
                    let terms = program.operands(operands).iter().map(|&[c, a]| (constants[c as usize], at(a)));
                    lanes.add_multiples(at(*sum), terms, out)
                }
                Operation::Invert(a) => {
                    let (inverses, zeros) = lanes.invert(at(*a));
                    failed |= zeros;
                    *out = inverses;
                }
            }
            std::mem::swap(&mut self.registers[*target as usize], &mut self.spare);
        }
        for (output, &register) in program.outputs.iter().enumerate() {
            let slots = values[output..].iter_mut().step_by(program.outputs.len());
            for (slot, value) in slots.zip(lanes.values(&self.registers[register as usize])) {
                *slot = value;
            }
        }
        failed
    }
}
