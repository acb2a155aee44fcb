//! The gcd of some boxes, as a box (Díaz and Kaltofen).
//!
//! Along a fixed direction v, each factor of a box has a constant leading coefficient. So the monic gcd of the boxes on
//! the line from a point along v is the gcd itself on that line, at a scale that never changes.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly};

use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::{DECLINED, Evaluator, LastField, check_batch};
use crate::error::{Attempt, Error, Failure};
use crate::job::dice::Dice;

/// One call of an operand gets about so many coordinates at most.
const CALL_WORDS: usize = 1 << 20;

/// A nonzero polynomial, in all the variables.
pub(super) struct Operand<'a> {
    pub source: &'a dyn BlackBox,
    pub total_degree: usize,
}

pub(super) struct GcdOnLines<'a> {
    pub variables: &'a [String],
    /// The lowest degree first.
    pub operands: Vec<Operand<'a>>,
    pub direction: Vec<u64>,
    /// The total degree of the gcd. A line on which it seems higher is special.
    pub degree: usize,
    /// The probes of the operands.
    pub probes: AtomicU64,
}

pub(super) struct LineEvaluator<'a> {
    whole: &'a GcdOnLines<'a>,
    operands: Vec<Box<dyn Evaluator + 'a>>,
    field: LastField,
}

impl GcdOnLines<'_> {
    pub fn line_evaluator(&self) -> Result<LineEvaluator<'_>, Error> {
        let operands = self.operands.iter().map(|operand| operand.source.evaluator()).collect::<Result<_, _>>()?;
        Ok(LineEvaluator { whole: self, operands, field: LastField::default() })
    }
}

impl BlackBox for GcdOnLines<'_> {
    fn variables(&self) -> &[String] {
        self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self.line_evaluator()?))
    }
}

impl LineEvaluator<'_> {
    /// The monic gcd on the line from each of `count` points, unless an operand declines there or loses its degree.
    /// Operands are asked only while the gcd is longer than it must be.
    pub fn gcds(&mut self, field: Field, points: &[u64], count: usize) -> Attempt<Vec<Option<Vec<Residue>>>> {
        let ring = Ring::new(field);
        let len = self.whole.variables.len();
        let mut gcds = vec![Some(Vec::new()); count];
        for index in 0..self.operands.len() {
            let is_open =
                |line: &usize| gcds[*line].as_ref().is_some_and(|gcd: &Vec<_>| gcd.len() != self.whole.degree + 1);
            let open: Vec<_> = (0..count).filter(is_open).collect();
            let starts: Vec<_> = open.iter().map(|line| &points[line * len..][..len]).collect();
            for (line, own) in open.into_iter().zip(self.on_lines(index, &field, &starts)?) {
                gcds[line] = gcds[line].take().zip(own).map(|(gcd, own)| ring.gcd(&own, &gcd)).transpose()?;
            }
        }
        Ok(gcds)
    }

    /// One operand on the line from each start.
    fn on_lines(&mut self, index: usize, field: &Field, starts: &[&[u64]]) -> Attempt<Vec<Option<Vec<Residue>>>> {
        let width = self.whole.operands[index].total_degree + 1;
        let [axis, _] = Dice::new(field.modulus()).axes(field);
        let shifts: Vec<Vec<_>> = (0..width).map(|step| self.shift(field, axis, step)).collect();
        let moved = |start: &[u64], shift: &[u64]| {
            Vec::from_iter(start.iter().zip(shift).map(|(x, by)| add(*x, *by, field.modulus())))
        };
        let points: Vec<_> =
            starts.iter().flat_map(|start| shifts.iter().flat_map(|shift| moved(start, shift))).collect();
        let mut values = vec![0; starts.len() * width];
        if !values.is_empty() {
            self.operands[index].evaluate(field.modulus(), &points, &mut values)?;
        }
        self.whole.probes.fetch_add(values.len() as u64, Relaxed);
        let mut rows: Vec<_> = values.iter().map(|&value| field.residue(value)).collect();
        let mut scratch = zeros(bivariate::interpolate_scratch(width, starts.len()))?;
        if !rows.is_empty() {
            bivariate::interpolate_rows(field, &mut rows, width, axis, &mut scratch)?;
        }
        let is_whole = |values: &[u64], row: &[Residue]| {
            values.iter().all(|&value| value < field.modulus()) && poly::trim(row).len() == width
        };
        Ok(values
            .chunks(width)
            .zip(rows.chunks(width))
            .map(|(values, row)| is_whole(values, row).then(|| row.to_vec()))
            .collect())
    }

    fn shift(&self, field: &Field, axis: Axis, step: usize) -> Vec<u64> {
        let distance = axis.point(field, step);
        self.whole.direction.iter().map(|&part| field.value(field.mul(distance, field.residue(part)))).collect()
    }
}

/// For summands below a prime below 2^63.
fn add(a: u64, b: u64, prime: u64) -> u64 {
    if a + b >= prime { a + b - prime } else { a + b }
}

impl Evaluator for LineEvaluator<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let len = self.whole.variables.len();
        check_batch(points, values.len(), len)?;
        let field = self.field.of(prime).map_err(|error| Error::Input(error.to_string()))?;
        let highest = self.whole.operands.last().map_or(0, |operand| operand.total_degree);
        let batch = CALL_WORDS.div_ceil((highest + 1) * len.max(1));
        for (index, values) in values.chunks_mut(batch).enumerate() {
            let gcds = self.gcds(field, &points[index * batch * len..][..values.len() * len], values.len());
            for (value, gcd) in values.iter_mut().zip(gcds.map_err(Failure::into_error)?) {
                *value =
                    gcd.filter(|gcd| gcd.len() == self.whole.degree + 1).map_or(DECLINED, |gcd| field.value(gcd[0]));
            }
        }
        Ok(())
    }
}
