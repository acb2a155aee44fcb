//! What is left of the outputs without the known irreducibles: polynomials, of which many differ only by a number.

use henselbox_kernel::{Field, Residue, vector};
use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::line::Line;
use crate::error::{Attempt, Unlucky, ensure};
use crate::poly::Polynomial;
use crate::sample::fraction::RationalFunction;
use crate::sample::outputs::{ListProber, Query};

/// Some polynomials of a list, by their positions, each with its exponent.
pub(super) type Exponents = Vec<(usize, i64)>;

/// An output is a number, times known powers, times one of the rests.
pub(super) struct Output {
    pub index: usize,
    pub known: Exponents,
    pub rest: usize,
}

pub(super) struct Rest {
    pub degree: usize,
    /// The position of the first output that has it.
    pub output: usize,
}

pub(super) struct Rests<'a> {
    pub prober: &'a ListProber<'a>,
    pub known: Vec<Polynomial>,
    pub outputs: Vec<Output>,
    pub rests: Vec<Rest>,
}

impl<'a> Rests<'a> {
    pub fn new(prober: &'a ListProber<'a>, mut line: Line, known: Vec<Polynomial>) -> Attempt<Self> {
        let field = *line.field();
        let restricted = known.iter().map(|polynomial| line.restrict(polynomial)).collect::<Attempt<Vec<_>>>()?;
        let exponents: Vec<_> =
            line.outputs.par_iter_mut().map(|(_, function)| take_out(&field, function, &restricted)).collect();
        let mut rests = IndexMap::<_, _, FxBuildHasher>::default();
        let mut outputs = Vec::new();
        for ((index, function), known) in line.outputs.into_iter().zip(exponents) {
            ensure(function.denominator.len() == 1, Unlucky::Mismatch)?;
            let degree = function.numerator.len() - 1;
            let entry = rests.entry(function.numerator);
            outputs.push(Output { index, known, rest: entry.index() });
            entry.or_insert(Rest { degree, output: outputs.len() - 1 });
        }
        Ok(Self { prober, known, outputs, rests: rests.into_values().collect() })
    }

    /// The values of some rests at runs of points, which are equally long. Each rest is wanted at so many points from
    /// the start of every run, and they must come by falling count.
    pub fn sample(&self, field: &Field, runs: Vec<Vec<Vec<Residue>>>, wanted: &[(usize, usize)]) -> Attempt<Samples> {
        let outputs: Vec<_> = wanted.iter().map(|&(rest, _)| &self.outputs[self.rests[rest].output]).collect();
        let indices: Vec<_> = outputs.iter().map(|output| output.index).collect();
        let run_len = runs[0].len();
        let query =
            |(place, point)| Query { point, outputs: &indices[..wanted.partition_point(|&(_, count)| count > place)] };
        let queries: Vec<_> = runs.into_iter().flat_map(|run| run.into_iter().enumerate().map(query)).collect();
        let words: usize = queries.iter().map(|query| query.outputs.len()).sum();
        self.prober.job.reserve(2 * words, || format!("holding {words} values of outputs"))?;
        let mut rows = self.prober.probe(field, &queries)?;
        rows.par_iter_mut().zip(&queries).try_for_each(|(row, query)| -> Attempt<()> {
            let values = Values::new(field, &self.known, &query.point)?;
            for (value, output) in row.iter_mut().zip(&outputs) {
                *value = values.divide(*value, &output.known);
            }
            Ok(())
        })?;
        Ok(Samples { rows, run_len })
    }
}

pub(super) struct Samples {
    rows: Vec<Vec<Residue>>,
    run_len: usize,
}

impl Samples {
    /// The first values in a run, of the rest at this position among the wanted ones.
    pub fn of(&self, position: usize, run: usize, count: usize) -> Vec<Residue> {
        self.rows[run * self.run_len..][..count].iter().map(|row| row[position]).collect()
    }
}

/// Some polynomials at a point.
pub(super) struct Values {
    field: Field,
    values: Vec<Residue>,
    inverses: Vec<Residue>,
}

impl Values {
    pub fn new(field: &Field, polynomials: &[Polynomial], point: &[Residue]) -> Attempt<Self> {
        let values: Vec<_> =
            polynomials.iter().map(|polynomial| polynomial.modulo(field).evaluate(field, point)).collect();
        let mut inverses = values.clone();
        vector::invert_all(field, &mut inverses, &mut values.clone()).map_err(|_| Unlucky::ZeroDivisor)?;
        Ok(Self { field: *field, values, inverses })
    }

    /// A value over a product of their powers.
    pub fn divide(&self, value: Residue, exponents: &Exponents) -> Residue {
        let inverse_power = |&(position, exponent): &(usize, i64)| {
            let base = if exponent < 0 { self.values[position] } else { self.inverses[position] };
            if exponent.abs() == 1 { base } else { self.field.pow(base, exponent.unsigned_abs()) }
        };
        exponents.iter().map(inverse_power).fold(value, |a, b| self.field.mul(a, b))
    }
}

/// Divides both sides by each of some monic factors as often as possible, and returns the exponents that they had.
fn take_out(field: &Field, function: &mut RationalFunction, factors: &[Vec<Residue>]) -> Exponents {
    let mut scratch = Vec::new();
    let mut exponents = Vec::new();
    for (position, factor) in factors.iter().enumerate() {
        let below = divide_out(field, &mut function.denominator, factor, &mut scratch);
        let exponent =
            if below > 0 { -below } else { divide_out(field, &mut function.numerator, factor, &mut scratch) };
        exponents.extend((exponent != 0).then_some((position, exponent)));
    }
    exponents
}

fn divide_out(field: &Field, dividend: &mut Vec<Residue>, monic: &[Residue], scratch: &mut Vec<Residue>) -> i64 {
    let degree = monic.len() - 1;
    let mut count = 0;
    while dividend.len() > degree {
        scratch.clone_from(dividend);
        let is_divided = henselbox_kernel::poly::div_rem_classical(field, scratch, monic).is_ok();
        if !is_divided || scratch[..degree].iter().any(|remainder| !remainder.is_zero()) {
            break;
        }
        dividend.clear();
        dividend.extend_from_slice(&scratch[degree..]);
        count += 1;
    }
    count
}
