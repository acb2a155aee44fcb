//! The equations modulo a prime, over one point or one line of the parameters. A Groebner basis shows their roots.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, Serial, poly, vector};

use crate::error::{Attempt, Error, Failure, Unlucky, ensure};
use crate::field::constant::Constant;
use crate::formula::Formula;
use crate::formula::evaluate::{self, Goal};
use crate::formula::expansion::Terms as Expanded;
use crate::formula::graph::Graph;
use crate::formula::polynomial_system::PolynomialSystem;
use crate::formula::scalar::{Scalar, number};
use crate::groebner::{Basis, MAX_WORK, Stop, Terms};
use crate::job::Job;
use crate::job::dice::Dice;
use crate::poly::Polynomial;
use crate::sample::prony;
use crate::zx;

/// A polynomial of degree d has a root modulo at least one prime in d. After so many times d primes it is given up.
const PATIENCE: usize = 100;

pub(super) struct Fibres {
    pub parameters: usize,
    /// The unknowns, and then the inverse of each value that is not zero.
    variables: usize,
    graph: Graph,
    coefficients: Vec<Scalar>,
    /// A bound on their degree.
    degree: f64,
    /// For each equation, the exponents of its terms. Their coefficients follow each other in the list.
    exponents: Vec<Vec<Vec<u32>>>,
}

impl Fibres {
    /// For the roots of the system's equations and of `more`, at which none of `nonzero` vanishes.
    pub fn new(system: &PolynomialSystem, more: &[Expanded], nonzero: &[Expanded]) -> Self {
        let variables = system.unknowns.len() + nonzero.len();
        let mut equations: Vec<_> =
            system.equations.iter().chain(more).chain(nonzero).map(|terms| system.coefficients(terms)).collect();
        equations.iter_mut().flatten().for_each(|(exponents, _)| exponents.resize(variables, 0));
        for (inverse, equation) in (system.unknowns.len()..).zip(&mut equations[system.equations.len() + more.len()..])
        {
            equation.iter_mut().for_each(|(exponents, _)| exponents[inverse] = 1);
            equation.push((vec![0; variables], number(-1)));
        }
        let mut coefficients: Vec<_> = equations.iter().flatten().map(|(_, coefficient)| coefficient.clone()).collect();
        let graph = system.graph.part_for(&mut coefficients.iter_mut().collect::<Vec<_>>());
        let exponents =
            equations.into_iter().map(|terms| terms.into_iter().map(|(exponents, _)| exponents).collect()).collect();
        let degree = Formula::highest_degree(&graph, &coefficients);
        Self { parameters: system.parameters, variables, graph, coefficients, degree, exponents }
    }

    /// Whether there is a root for general parameters, unless that takes too much work.
    pub fn has_general_root(&self, job: &Job, dice: &mut Dice) -> Attempt<Option<bool>> {
        let field = dice.uniform_prime(&job.meter)?;
        self.has_root_at(job, field, &dice.point(&field, self.parameters), dice)
    }

    /// The same at the general zeros of an irreducible polynomial.
    pub fn has_root_on(&self, job: &Job, condition: &Polynomial, dice: &mut Dice) -> Attempt<Option<bool>> {
        let is_ordinary = |&(variable, _): &(usize, u32)| Constant::of_variable(&job.variables[variable]).is_none();
        let (variable, degree) = condition
            .monomials
            .bounds()
            .filter(is_ordinary)
            .min_by_key(|&(_, degree)| degree)
            .ok_or(Unlucky::Mismatch)?;
        for _ in 0..PATIENCE * degree as usize {
            job.tick()?;
            let field = dice.uniform_prime(&job.meter)?;
            let mut point = dice.location(&field, job.variables.len());
            let line = condition.modulo(&field).on_axis(&field, &point, variable);
            if let Some(&root) = zx::roots_in_field(&Ring::new(field), poly::trim(&line), &mut dice.rng)?.first() {
                point[variable] = root;
                return self.has_root_at(job, field, &point[..self.parameters], dice);
            }
        }
        Ok(None)
    }

    fn has_root_at(&self, job: &Job, field: Field, point: &[Residue], dice: &mut Dice) -> Attempt<Option<bool>> {
        let Some(values) = self.values_at(field, point)? else { return Ok(Some(false)) };
        let mut values = values.into_iter();
        let terms = |exponents: &Vec<Vec<u32>>| exponents.iter().cloned().zip(values.by_ref()).collect();
        let equations: Vec<Terms> = self.exponents.iter().map(terms).collect();
        has_root(job, field, self.variables, &equations, dice)
    }

    fn values_at(&self, field: Field, point: &[Residue]) -> Result<Option<Vec<Residue>>, Error> {
        evaluate::values_at(&self.graph, Goal::Values(&self.coefficients), field, point)
    }

    /// Whether it is shown that there is no root over a general line, and so none at the general zeros of any polynomial.
    pub fn miss_a_line(&self, job: &Job, dice: &mut Dice) -> Attempt<bool> {
        if !self.suit_lines(job) {
            return Ok(false);
        }
        let field = dice.uniform_prime(&job.meter)?;
        let [start, direction] = [(); 2].map(|()| dice.point(&field, self.parameters));
        let equations = self.on_line(field, [&start, &direction], dice)?;
        Ok(has_root(job, field, self.variables + 1, &equations, dice)? == Some(false))
    }

    /// Whether the coefficients are polynomials, of a degree within the limit.
    pub fn suit_lines(&self, job: &Job) -> bool {
        !self.graph.divides() && self.degree <= job.options.max_degree.into()
    }

    /// The square-free polynomial in t whose roots are those at which there is a root over `start` + t `direction`.
    /// The coefficients must suit lines, and there must be no root for general parameters.
    pub fn condition_on_line(
        &self,
        job: &Job,
        field: Field,
        [start, direction]: [&[Residue]; 2],
        dice: &mut Dice,
    ) -> Attempt<Vec<Residue>> {
        let stopped = |stop| match stop {
            Stop::TooMuchWork => too_hard().into(),
            Stop::Failed(error) => Failure::from(error),
        };
        let equations = self.on_line(field, [start, direction], dice)?;
        let basis = Basis::new(job, field, self.variables + 1, &equations, MAX_WORK, dice).map_err(stopped)?;
        let mut next = basis.power_values(self.variables, dice.fork());
        let mut values = Vec::new();
        loop {
            ensure(values.len() <= 4 * job.options.max_degree as usize + 8, Unlucky::DegenerateImage)?;
            for _ in 0..(values.len() / 4).max(2) {
                values.push(next().map_err(stopped)?);
            }
            if let Some(mut minimal) = prony::node_polynomial(&field, &values)? {
                let mut scratch = vec![Residue::ZERO; poly::square_free_scratch(minimal.len())];
                let len = poly::square_free_part(&field, &mut minimal, &mut scratch)?;
                return Ok(minimal[..len].to_vec());
            }
        }
    }

    /// The equations there, with t as their last variable.
    fn on_line(&self, field: Field, [start, direction]: [&[Residue]; 2], dice: &mut Dice) -> Attempt<Vec<Terms>> {
        let mut nodes = vec![Residue::ZERO; self.degree as usize + 2];
        vector::powers(&field, dice.residue(&field), &mut nodes);
        let point =
            |t| start.iter().zip(direction).map(|(&start, &step)| field.mul_add(step, t, start)).collect::<Vec<_>>();
        let values = |&t| Ok(self.values_at(field, &point(t))?.ok_or(Unlucky::ZeroDivisor)?);
        let rows = nodes[1..].iter().map(values).collect::<Attempt<Vec<_>>>()?;
        let ring = Ring::new(field);
        let solver = ring.solver(&nodes[..rows.len()], &Serial)?;
        let mut scratch = solver.tree().scratch()?;
        let mut equations = vec![Terms::new(); self.exponents.len()];
        let terms = self
            .exponents
            .iter()
            .enumerate()
            .flat_map(|(equation, terms)| terms.iter().map(move |term| (equation, term)));
        for (column, (equation, exponents)) in terms.enumerate() {
            let mut in_t: Vec<_> = rows.iter().map(|row| row[column]).collect();
            solver.solve(&mut in_t, &mut scratch, &Serial)?;
            let nonzero = (0..).zip(in_t).filter(|(_, coefficient)| !coefficient.is_zero());
            equations[equation]
                .extend(nonzero.map(|(power, coefficient)| ([exponents, &[power][..]].concat(), coefficient)));
        }
        Ok(equations)
    }
}

fn has_root(job: &Job, field: Field, variables: usize, equations: &[Terms], dice: &mut Dice) -> Attempt<Option<bool>> {
    match Basis::new(job, field, variables, equations, MAX_WORK, dice) {
        Ok(basis) => Ok(Some(!basis.is_everything())),
        Err(Stop::TooMuchWork) => Ok(None),
        Err(Stop::Failed(error)) => Err(error.into()),
    }
}

pub(super) fn too_hard() -> Error {
    Error::Limit(format!(
        "neither Dixon's method nor resultants eliminate these unknowns, and a Groebner basis takes more than the \
         limit of {MAX_WORK} operations"
    ))
}
