//! Writing algebraic numbers.

use std::io::{self, Write};

use super::{Format, Printer, names};
use crate::field::constant::Constant;
use crate::job::names::fresh;
use crate::poly::Polynomial;

/// The names of some variables as a format writes them, with the algebraic numbers among them.
pub(super) fn names_with(variables: &[String], constants: &[(usize, Constant)], format: Format) -> Vec<String> {
    let mut plain = variables.to_vec();
    for (position, constant) in constants {
        plain[*position] = match constant {
            Constant::Named { name, .. } => name.clone(),
            Constant::Conjugates(_) => fresh("r", variables),
            Constant::Radical { .. } => {
                fresh(&constant.to_string().replace(['(', ')'], "").replace('-', "m").replace(',', "_"), variables)
            }
        };
    }
    let mut names = names::for_format(&plain, format);
    for (position, constant) in constants {
        names[*position] =
            match (constant, format) {
                (Constant::Radical { radicand, index }, Format::Mathematica) if *constant != Constant::I => {
                    if *index == 2 { format!("Sqrt[{radicand}]") } else { format!("Surd[{radicand}, {index}]") }
                }
                (Constant::Radical { .. }, _) if format != Format::Singular => constant.to_string(),
                _ => continue,
            };
    }
    names
}

impl Printer {
    pub(super) fn is_number(&self, variable: usize) -> bool {
        self.constants.iter().any(|(own, _)| *own == variable)
    }

    /// The monomials of a polynomial in the ordinary variables alone. Those come first, so equal ones are adjacent.
    pub fn count_terms(&self, polynomial: &Polynomial) -> usize {
        if self.constants.is_empty() {
            return polynomial.len();
        }
        let ordinary = |term| polynomial.monomials.powers(term).filter(|&(variable, _)| !self.is_number(variable));
        (0..polynomial.len()).filter(|&term| term == 0 || !ordinary(term).eq(ordinary(term - 1))).count()
    }

    /// Whether it has no ordinary variable.
    pub(super) fn is_constant(&self, polynomial: &Polynomial) -> bool {
        polynomial.monomials.bounds().all(|(variable, _)| self.is_number(variable))
    }

    /// The variable over whose roots a factor is multiplied, if any, and its polynomial.
    pub(super) fn root_of(&self, factor: &Polynomial) -> Option<(&str, Polynomial)> {
        let is_its_root = |(variable, constant): &&(usize, Constant)| {
            matches!(constant, Constant::Conjugates(_)) && factor.degree(*variable) > 0
        };
        self.constants.iter().find(is_its_root).map(|own| self.relation(own))
    }

    /// The generators of the field. Each has its polynomial, unless its spelling says what it is.
    pub(super) fn generators(&self) -> impl Iterator<Item = (&str, Option<Polynomial>)> {
        self.constants.iter().filter(|(_, constant)| !matches!(constant, Constant::Conjugates(_))).map(|own| {
            let (name, minimal) = self.relation(own);
            (name, Some(minimal).filter(|_| self.format == Format::Singular || matches!(own.1, Constant::Named { .. })))
        })
    }

    fn relation(&self, (variable, constant): &(usize, Constant)) -> (&str, Polynomial) {
        (&self.names[*variable], Polynomial::univariate(*variable, &constant.minimal()))
    }

    /// A comment for each generator that is only a name.
    pub(super) fn write_relations(&self, out: &mut dyn Write) -> io::Result<()> {
        for minimal in self.generators().filter_map(|(_, minimal)| minimal) {
            self.write_comment(&format!("where {} = 0", self.text_of(&minimal)?), out)?;
        }
        Ok(())
    }

    pub(super) fn text_of(&self, polynomial: &Polynomial) -> io::Result<String> {
        let mut text = Vec::new();
        self.write_polynomial(polynomial, &mut text)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    /// A factor in parentheses, if it needs them. A product over roots is a resultant.
    pub(super) fn write_factor(&self, factor: &Polynomial, out: &mut dyn Write) -> io::Result<()> {
        let (open, close) = match self.root_of(factor) {
            Some((root, minimal)) if self.format == Format::Mathematica => {
                (format!("Resultant[{}, ", self.text_of(&minimal)?), format!(", {root}]"))
            }
            Some((root, minimal)) => (format!("resultant({}, ", self.text_of(&minimal)?), format!(", {root})")),
            None if factor.len() > 1 => ("(".into(), ")".into()),
            None => Default::default(),
        };
        write!(out, "{open}")?;
        self.write_polynomial(factor, out)?;
        write!(out, "{close}")
    }
}
