//! All outputs along one general line, where each irreducible keeps its total degree and shares no root with another.

use std::ops::Range;

use henselbox_kernel::lanes::WIDTH;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, Serial, poly, vector};
use rayon::prelude::*;

use crate::error::{Attempt, Unlucky, ensure};
use crate::job::dice::{Dice, PrimeSize};
use crate::job::meter::Phase;
use crate::poly::Polynomial;
use crate::sample::fraction::{Nodes, RationalFunction};
use crate::sample::outputs::{ListProber, Query};
use crate::tasks::each::in_turn::is_little_more;

/// Fitting is quadratic in the values. An output that needs more is left to the other way, which also finds faults.
pub(super) const MAX_VALUES: usize = 2048;

pub(super) struct Line {
    pub ring: Ring,
    start: Vec<Residue>,
    direction: Vec<Residue>,
    ratio: Residue,
    /// Each output with its function on the line. Both sides of that are monic.
    pub outputs: Vec<(usize, RationalFunction)>,
    /// The degree of the first output, if that is a common multiple of the denominators, and the line has shown it.
    multiple: Option<usize>,
}

impl Line {
    /// Probes until every wanted output fits a fraction, unless fewer than `least` are not zero.
    pub fn probe(prober: &ListProber, wanted: &[usize], least: usize, dice: &mut Dice) -> Attempt<Option<Self>> {
        let job = prober.job;
        job.meter.enter(Phase::Degrees);
        let field = dice.prime_of(PrimeSize::Lane, &job.meter);
        let [start, direction] = [(); 2].map(|()| dice.point(&field, job.variables.len()));
        let ratio = dice.residue(&field);
        let mut line = Self { ring: Ring::new(field), start, direction, ratio, outputs: Vec::new(), multiple: None };
        let all = Vec::from_iter(0..prober.source.outputs().len());
        let mut rows = line.rows(prober, &all, 0..WIDTH)?;
        let outputs: Vec<_> = wanted.iter().copied().filter(|&output| !rows[0][output].is_zero()).collect();
        if outputs.len() < least {
            return Ok(None);
        }
        // The last column is that of the first output.
        let probed = [&outputs[..], &[0]].concat();
        rows.iter_mut().for_each(|row| *row = probed.iter().map(|&output| row[output]).collect());
        let mut functions = vec![None; probed.len()];
        line.fit(&rows, 0, &mut functions[..outputs.len()])?;
        while functions[..outputs.len()].contains(&None) {
            let count = (rows.len() + rows.len() / 4).next_multiple_of(WIDTH);
            if count > MAX_VALUES {
                return Ok(None);
            }
            rows.extend(line.rows(prober, &probed, rows.len()..count)?);
            line.fit(&rows, 0, &mut functions[..outputs.len()])?;
        }
        if wanted[0] > 0 {
            line.fit(&rows, outputs.len(), &mut functions[outputs.len()..])?;
        }
        line.multiple = functions.pop().flatten().map(|function| function.numerator.len() - 1);
        line.outputs = outputs.into_iter().zip(functions.into_iter().flatten()).collect();
        Ok(Some(line))
    }

    /// Whether a common multiple is little larger than some denominator. It is then the cheaper to lift.
    pub fn has_short_multiple(&self) -> bool {
        let degree = self.outputs.iter().map(|(_, function)| function.denominator.len() - 1).max().unwrap_or(0);
        self.multiple.is_some_and(|multiple| is_little_more(multiple as u64, degree as u64))
    }

    fn rows(&self, prober: &ListProber, outputs: &[usize], indices: Range<usize>) -> Attempt<Vec<Vec<Residue>>> {
        prober.job.reserve(2 * indices.end * outputs.len(), || format!("a line through {} outputs", outputs.len()))?;
        prober
            .probe(self.field(), &indices.map(|index| Query { point: self.point(index), outputs }).collect::<Vec<_>>())
    }

    pub fn field(&self) -> &Field {
        self.ring.field()
    }

    fn point(&self, index: usize) -> Vec<Residue> {
        let t = self.field().pow(self.ratio, index as u64 + 1);
        self.start.iter().zip(&self.direction).map(|(&start, &step)| self.field().mul_add(step, t, start)).collect()
    }

    /// The powers of the ratio, from 1 to the last of so many points.
    fn powers(&self, count: usize) -> Vec<Residue> {
        let mut powers = vec![Residue::ZERO; count + 1];
        vector::powers(self.field(), self.ratio, &mut powers);
        powers
    }

    /// Fills in the functions of the columns from `first` on, until one needs more rows.
    fn fit(&self, rows: &[Vec<Residue>], first: usize, functions: &mut [Option<RationalFunction>]) -> Attempt<()> {
        let field = self.field();
        let powers = self.powers(rows.len());
        let solver = self.ring.solver(&powers[..rows.len()], &Serial)?;
        let nodes = Nodes::new(&self.ring, powers[1..].iter().copied());
        let fit = |column: usize| -> Attempt<Option<RationalFunction>> {
            let mut interpolant: Vec<_> = rows.iter().map(|row| row[column]).collect();
            solver.solve(&mut interpolant, &mut solver.tree().scratch()?, &Serial)?;
            let Some(mut function) = nodes.fit(&interpolant, None)? else { return Ok(None) };
            poly::make_monic(field, &mut function.numerator)?;
            poly::make_monic(field, &mut function.denominator)?;
            Ok(Some(function))
        };
        let open = functions.par_iter_mut().enumerate().filter(|(_, function)| function.is_none());
        let stop = open.find_map_any(|(column, function)| match fit(first + column) {
            Ok(found @ Some(_)) => {
                *function = found;
                None
            }
            unfit => Some(unfit.map(drop)),
        });
        stop.unwrap_or(Ok(()))
    }

    /// A polynomial on the line, made monic.
    pub fn restrict(&self, polynomial: &Polynomial) -> Attempt<Vec<Residue>> {
        let field = self.field();
        let len = polynomial.total_degree() as usize + 1;
        let terms = polynomial.modulo(field);
        let mut values: Vec<_> = (0..len).map(|index| terms.evaluate(field, &self.point(index))).collect();
        let solver = self.ring.solver(&self.powers(len - 1), &Serial)?;
        solver.solve(&mut values, &mut solver.tree().scratch()?, &Serial)?;
        ensure(poly::make_monic(field, &mut values)? == len, Unlucky::DegenerateImage)?;
        Ok(values)
    }
}
