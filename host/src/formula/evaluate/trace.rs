//! Recording the operations that compute a formula at one random point.
//!
//! A value that vanishes there is taken to be identically zero, and two equal values to be one
//! function, which is then computed once. So a symmetric matrix takes half the work. With n values
//! of degree d this errs with a chance below n^2 d/2^63, and verification does not rest on it.

use dashu_ratio::RBig;
use henselbox_kernel::{Field, Residue};
use rustc_hash::FxHashMap;

use super::arithmetic::{Arithmetic, Residues};
use crate::formula::expression::Coefficient;

/// The position of a step, which stands for its result.
pub(super) type StepId = u32;

pub(super) const ZERO: StepId = 0;
const ONE: StepId = 1;

#[derive(Clone, Copy)]
pub(super) enum TraceStep {
    Zero,
    One,
    Input { variable: u32 },
    AddProduct { sum: StepId, a: StepId, b: StepId },
    AddMultiple { sum: StepId, constant: u32, a: StepId },
    Invert { a: StepId },
}

pub(super) struct Trace {
    pub steps: Vec<TraceStep>,
    pub constants: Vec<RBig>,
}

/// An arithmetic that records its steps. A value is a step, and its result at the random point.
pub(super) struct Tracer {
    trace: Trace,
    most_steps: usize,
    sample: Residues,
    /// The first complete step with each result, and the position of each constant by its residue.
    settled: FxHashMap<Residue, StepId>,
    constants: FxHashMap<Residue, u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Traced {
    pub step: StepId,
    sample: Residue,
}

impl Tracer {
    pub fn new(field: Field, most_steps: usize) -> Self {
        Self {
            most_steps,
            trace: Trace { steps: vec![TraceStep::Zero, TraceStep::One], constants: Vec::new() },
            sample: Residues::new(field),
            settled: FxHashMap::from_iter([(Residue::ZERO, ZERO), (field.one(), ONE)]),
            constants: FxHashMap::default(),
        }
    }

    /// The variables, whose values at the random point are `point`.
    pub fn inputs(&mut self, point: &[Residue]) -> Vec<Traced> {
        let input = |(variable, &sample)| {
            let value = self.record(TraceStep::Input { variable }, sample);
            self.settle(value)
        };
        (0..).zip(point).map(input).collect()
    }

    /// The trace, unless it is too long or the point was special.
    pub fn finish(self) -> Option<Trace> {
        (!self.has_given_up()).then_some(self.trace)
    }

    #[inline]
    fn record(&mut self, step: TraceStep, sample: Residue) -> Traced {
        if sample.is_zero() {
            return self.zero();
        }
        if self.trace.steps.len() < self.most_steps {
            self.trace.steps.push(step);
        }
        Traced { step: self.trace.steps.len() as StepId - 1, sample }
    }
}

impl Arithmetic for Tracer {
    type Value = Traced;

    fn zero(&self) -> Traced {
        Traced { step: ZERO, sample: Residue::ZERO }
    }

    fn one(&self) -> Traced {
        Traced { step: ONE, sample: self.sample.one() }
    }

    fn is_zero(&self, a: Traced) -> bool {
        a.step == ZERO
    }

    #[inline]
    fn add_product(&mut self, sum: Traced, a: Traced, b: Traced) -> Traced {
        match (sum.step, a.step, b.step) {
            (_, ZERO, _) | (_, _, ZERO) => sum,
            (ZERO, ONE, _) => b,
            (ZERO, _, ONE) => a,
            _ => {
                let sample = self.sample.add_product(sum.sample, a.sample, b.sample);
                self.record(TraceStep::AddProduct { sum: sum.step, a: a.step, b: b.step }, sample)
            }
        }
    }

    fn add_multiple(&mut self, sum: Traced, coefficient: Coefficient, a: Traced) -> Traced {
        if matches!((sum.step, coefficient), (ZERO, Coefficient::Word(1))) {
            return a;
        }
        let residue = self.sample.reduce(coefficient);
        let constant = *self.constants.entry(residue).or_insert_with(|| {
            self.trace.constants.push(coefficient.to_fraction());
            self.trace.constants.len() as u32 - 1
        });
        let sample = self.sample.add_product(sum.sample, residue, a.sample);
        self.record(TraceStep::AddMultiple { sum: sum.step, constant, a: a.step }, sample)
    }

    fn invert(&mut self, a: Traced) -> Traced {
        let sample = self.sample.invert(a.sample);
        let inverse = self.record(TraceStep::Invert { a: a.step }, sample);
        self.settle(inverse)
    }

    fn settle(&mut self, a: Traced) -> Traced {
        if self.has_given_up() {
            return a;
        }
        let step = *self.settled.entry(a.sample).or_insert(a.step);
        Traced { step, ..a }
    }

    fn has_given_up(&self) -> bool {
        self.trace.steps.len() == self.most_steps || self.sample.has_given_up()
    }
}
