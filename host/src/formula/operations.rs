//! Resultants, discriminants, derivatives and characteristic polynomials of formulas, as new formulas.

use std::sync::Arc;

use dashu_ratio::RBig;

use super::Formula;
use super::builder::GraphBuilder;
use super::calculus::Calculus;
use super::evaluate::{self, Goal};
use super::expansion::Terms;
use super::expression::Expression;
use super::matrix::Matrix;
use super::scalar::{number, product};
use super::sparse::SparseMatrix;
use crate::error::Error;
use crate::field::constant::Constant;
use crate::job::dice::Dice;
use crate::job::names::dependence_fault;
use crate::poly::Polynomial;

impl Formula {
    /// The resultant in `variable`: the Sylvester determinant for the true degrees.
    ///
    /// ```
    /// let [f, g]: [henselbox::Formula; 2] = ["x^2 - a".parse()?, "x^2 - b^2".parse()?];
    /// let answer = henselbox::factor(&f.resultant(&g, "x")?, &Default::default())?;
    /// assert_eq!(answer.to_string(), "(a - b^2)^2");
    /// # Ok::<(), henselbox::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either divides by the variable, or its degree exceeds a limit.
    pub fn resultant(&self, other: &Self, variable: &str) -> Result<Self, Error> {
        let both = self.as_matrix().beside(&other.as_matrix());
        both.operate(variable, |calculus, entries| calculus.resultant(&entries.get(0, 0), &entries.get(0, 1)))
    }

    /// The discriminant in `variable`.
    ///
    /// # Errors
    /// As [`Formula::resultant`].
    pub fn discriminant(&self, variable: &str) -> Result<Self, Error> {
        self.as_matrix().operate(variable, |calculus, entries| calculus.discriminant(&entries.get(0, 0)))
    }

    /// The derivative in `variable`.
    ///
    /// # Errors
    /// If the degree of a determinant or a resultant in it exceeds a limit.
    pub fn derivative(&self, variable: &str) -> Result<Self, Error> {
        self.as_matrix().operate(variable, |calculus, entries| calculus.derivative(&entries.get(0, 0), 1))
    }

    fn as_matrix(&self) -> Matrix {
        let entries = SparseMatrix::single(self.root.clone());
        Matrix::new(self.variables.clone(), self.graph.clone(), entries)
    }
}

impl Matrix {
    /// det(x I - M), where x is `variable`.
    ///
    /// # Errors
    /// If the matrix is not square.
    pub fn characteristic_polynomial(&self, variable: &str) -> Result<Formula, Error> {
        self.operate(variable, |calculus, entries| calculus.characteristic(entries))
    }

    /// The result of an operation in one variable. That stays a variable only if the result has it.
    fn operate(
        &self,
        name: &str,
        operation: impl FnOnce(&mut Calculus, &SparseMatrix) -> Result<Arc<Expression>, Error>,
    ) -> Result<Formula, Error> {
        if let Some(message) = dependence_fault(name, self.variables.iter().map(String::as_str)) {
            return Err(Error::Input(message));
        }
        let mut variables = self.variables.to_vec();
        let variable = variables.iter().position(|own| own == name).unwrap_or(variables.len());
        variables.extend((variable == self.variables.len()).then(|| name.to_owned()));
        let mut graph = GraphBuilder::from(self.graph.clone());
        let root = operation(
            &mut Calculus {
                graph: &mut graph,
                variable: variable as u32,
                variables: variables.len(),
                constants: &Constant::among(&variables),
            },
            &self.entries,
        )?;
        let result = Formula::new(&variables.into(), &graph, root);
        if result.occurring()[variable] { result } else { result.without_variable(variable) }.within_limits()
    }
}

impl Formula {
    /// The resultant of two polynomials, which keeps all these variables.
    pub(crate) fn of_resultant(
        variables: &Arc<[String]>,
        polynomials: [&Polynomial; 2],
        variable: usize,
    ) -> Result<Self, Error> {
        let [f, g] = polynomials.map(|polynomial| Arc::new(Terms::from(polynomial).to_expression()));
        let mut graph = GraphBuilder::default();
        let root =
            Calculus { graph: &mut graph, variable: variable as u32, variables: variables.len(), constants: &[] }
                .resultant(&f, &g)?;
        Self::new(variables, &graph, root).within_limits()
    }

    /// A number times a product of powers.
    pub(crate) fn of_powers<'a>(
        variables: &[String],
        unit: RBig,
        powers: impl IntoIterator<Item = (&'a Polynomial, i64)>,
    ) -> Result<Self, Error> {
        let mut graph = GraphBuilder::default();
        let mut factors = vec![(number(unit), 1)];
        for (base, exponent) in powers {
            let base = Arc::new(Terms::from(base).to_expression());
            factors.push((if exponent < 0 { graph.reciprocal(base)? } else { base }, exponent.unsigned_abs() as u32));
        }
        Ok(Self::new(&variables.into(), &graph, product(&factors)))
    }

    /// The same formula in other variables, among which each of its own has a position.
    pub(crate) fn placed(&self, variables: &[String], positions: &[usize]) -> Self {
        let (mut graph, mut root) = (self.graph.clone(), self.root.clone());
        graph.renumber_variables(
            &mut [&mut root],
            &positions.iter().map(|&position| position as u32).collect::<Vec<_>>(),
        );
        Self::new(&variables.into(), &graph, root)
    }

    /// Fails if it divides by zero at the locations that the dice give.
    pub(crate) fn check_divisors(&self, dice: &mut Dice) -> Result<(), Error> {
        let goal = Goal::Values(std::slice::from_ref(&self.root));
        if self.is_fraction() && evaluate::sample(&self.graph, goal, self.variables.len(), dice)?.is_none() {
            return Err(evaluate::divides_by_zero());
        }
        Ok(())
    }

    /// The same formula, which does not use that variable, in the others.
    fn without_variable(mut self, variable: usize) -> Self {
        let mut variables = self.variables.to_vec();
        variables.remove(variable);
        let positions: Vec<_> =
            (0..self.variables.len()).map(|own| (own - usize::from(own > variable)) as u32).collect();
        self.graph.renumber_variables(&mut [&mut self.root], &positions);
        Self::new(&variables.into(), &self.graph, self.root)
    }
}
