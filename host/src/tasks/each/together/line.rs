//! All outputs along one general line, where each irreducible keeps its total degree and shares no root with another.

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

/// Fitting is quadratic in the values. An output that needs more is left to the other way, which also finds faults.
pub(super) const MAX_VALUES: usize = 2048;

pub(super) struct Line {
    pub ring: Ring,
    start: Vec<Residue>,
    direction: Vec<Residue>,
    ratio: Residue,
    /// Each output with its function on the line. Both sides of that are monic.
    pub outputs: Vec<(usize, RationalFunction)>,
}

impl Line {
    /// Probes until every one of these nonzero outputs fits a fraction.
    pub fn probe(prober: &ListProber, outputs: &[usize], dice: &mut Dice) -> Attempt<Option<Self>> {
        let job = prober.job;
        job.meter.enter(Phase::Degrees);
        let field = dice.prime_of(PrimeSize::Lane, &job.meter);
        let [start, direction] = [(); 2].map(|()| dice.point(&field, job.variables.len()));
        let mut line =
            Self { ring: Ring::new(field), start, direction, ratio: dice.residue(&field), outputs: Vec::new() };
        let mut functions = vec![None; outputs.len()];
        let mut rows = Vec::new();
        while functions.contains(&None) {
            let count = (rows.len() + rows.len() / 4 + 1).next_multiple_of(WIDTH);
            if count > MAX_VALUES {
                return Ok(None);
            }
            job.reserve(2 * count * outputs.len(), || {
                format!("a line of {count} points for {} outputs", outputs.len())
            })?;
            let queries: Vec<_> =
                (rows.len()..count).map(|index| Query { point: line.point(index), outputs }).collect();
            rows.extend(prober.probe(&field, &queries)?);
            line.fit(&rows, &mut functions)?;
        }
        line.outputs = outputs.iter().copied().zip(functions.into_iter().flatten()).collect();
        Ok(Some(line))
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

    /// Fills in the functions, up to about the first that needs more rows.
    fn fit(&self, rows: &[Vec<Residue>], functions: &mut [Option<RationalFunction>]) -> Attempt<()> {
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
        let stop = open.find_map_any(|(column, function)| match fit(column) {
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
