//! A trace as instructions on blocks of points.
//!
//! Steps that no output needs are dropped, a chain of additions becomes one instruction with one
//! reduction, and registers are reused so that they stay in cache.

use std::ops::Range;

use dashu_ratio::RBig;

use super::trace::{StepId, Trace, TraceStep, Traced};

pub(super) type Register = u32;

pub(super) enum Operation {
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
pub(super) struct Program {
    /// Each with the register for its result.
    pub instructions: Vec<(Register, Operation)>,
    operands: Vec<[u32; 2]>,
    pub constants: Vec<RBig>,
    pub outputs: Vec<Register>,
    pub registers: usize,
}

impl Program {
    /// The program for some results of a trace.
    pub fn new(trace: Trace, outputs: &[Traced]) -> Self {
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
        program
    }

    /// About how many nanoseconds a point takes, in a full block.
    pub fn nanos(&self) -> u64 {
        (self.operands.len() / 4 + self.instructions.len()) as u64
    }

    pub fn operands(&self, range: &Range<u32>) -> &[[u32; 2]] {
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
