//! Running a program: on a block of points in lanes, or on a single one in words.

use henselbox_kernel::lanes::{Block, Constant, Lanes};
use henselbox_kernel::{Accumulator, Field, Residue};

use super::arithmetic::Residues;
use super::program::{Operation, Program, Register};
use crate::formula::expression::Coefficient;

/// One thread's registers for a program. Each kind is made when it is first needed.
pub(super) struct Machine<'a> {
    program: &'a Program,
    #[expect(clippy::vec_box, reason = "exchanging pointers is cheaper than copying a block")]
    blocks: Vec<Box<Block>>,
    /// A result is made here, and then changes places with its register.
    spare: Box<Block>,
    words: Vec<Residue>,
    /// The last prime, and the constants modulo it in both forms, unless it divides a denominator.
    prime: u64,
    constants: Option<Vec<(Residue, Constant)>>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, blocks: Vec::new(), spare: Box::new(Block::ZERO), words: Vec::new(), prime: 0, constants: None }
    }

    /// Fills in the outputs of each point of one block. It returns a bit for each point at which
    /// it would divide by zero, and so has no values.
    pub fn run(&mut self, field: &Field, points: &[u64], values: &mut [u64]) -> u32 {
        if self.prime != field.modulus() {
            let lanes = Lanes::new(field);
            let mut residues = Residues::new(*field);
            let reduced = self.program.constants.iter().map(|constant| residues.reduce(Coefficient::Big(constant)));
            let constants = reduced.map(|residue| (residue, lanes.constant(residue))).collect();
            self.prime = field.modulus();
            self.constants = residues.is_defined.then_some(constants);
        }
        match values.len() / self.program.outputs.len() {
            1 => u32::from(self.run_in_words(field, points, values).is_none()),
            count => self.run_in_lanes(Lanes::new(field).with_len(count), points, values),
        }
    }

    fn run_in_words(&mut self, field: &Field, point: &[u64], values: &mut [u64]) -> Option<()> {
        let program = self.program;
        let constants = self.constants.as_ref()?;
        self.words.resize(program.registers, Residue::ZERO);
        for (target, operation) in &program.instructions {
            let at = |register: Register| self.words[register as usize];
            self.words[*target as usize] = match operation {
                Operation::Integer(integer) => field.residue(*integer),
                Operation::Input { variable } => field.residue(point[*variable]),
                Operation::AddProducts { sum, operands } => {
                    add_products(field, at(*sum), program.operands(operands).iter().map(|&[a, b]| (at(a), at(b))))
                }
                Operation::AddMultiples { sum, operands } => {
                    let terms = program.operands(operands).iter().map(|&[c, a]| (constants[c as usize].0, at(a)));
                    add_products(field, at(*sum), terms)
                }
                Operation::Invert(a) => field.inverse(at(*a)).ok()?,
            };
        }
        for (value, &register) in values.iter_mut().zip(&program.outputs) {
            *value = field.value(self.words[register as usize]);
        }
        Some(())
    }

    fn run_in_lanes(&mut self, lanes: Lanes, points: &[u64], values: &mut [u64]) -> u32 {
        let program = self.program;
        let count = values.len() / program.outputs.len();
        let variables = points.len() / count;
        let Some(constants) = &self.constants else { return u32::MAX };
        self.blocks.resize_with(program.registers, || Box::new(Block::ZERO));
        let mut failed = 0;
        for (target, operation) in &program.instructions {
            let at = |register: Register| &*self.blocks[register as usize];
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
                    let terms = program.operands(operands).iter().map(|&[c, a]| (constants[c as usize].1, at(a)));
                    lanes.add_multiples(at(*sum), terms, out)
                }
                Operation::Invert(a) => {
                    let (inverses, zeros) = lanes.invert(at(*a));
                    failed |= zeros;
                    *out = inverses;
                }
            }
            std::mem::swap(&mut self.blocks[*target as usize], &mut self.spare);
        }
        for (output, &register) in program.outputs.iter().enumerate() {
            let slots = values[output..].iter_mut().step_by(program.outputs.len());
            for (slot, value) in slots.zip(lanes.values(&self.blocks[register as usize])) {
                *slot = value;
            }
        }
        failed
    }
}

#[inline]
fn add_products(field: &Field, sum: Residue, pairs: impl Iterator<Item = (Residue, Residue)>) -> Residue {
    field.add(sum, field.reduce(pairs.fold(Accumulator::default(), |total, (a, b)| field.accumulate(total, a, b))))
}
