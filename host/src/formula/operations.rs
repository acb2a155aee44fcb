//! Resultants, discriminants, derivatives and characteristic polynomials of formulas, as new formulas.

use std::sync::Arc;

use super::Formula;
use super::builder::GraphBuilder;
use super::calculus::Calculus;
use super::expansion::Terms;
use super::expression::Expression;
use super::matrix::Matrix;
use super::sparse::SparseMatrix;
use crate::error::Error;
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
            &mut Calculus { graph: &mut graph, variable: variable as u32, variables: variables.len() },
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
            Calculus { graph: &mut graph, variable: variable as u32, variables: variables.len() }.resultant(&f, &g)?;
        Self::new(variables, &graph, root).within_limits()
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
