//! Writing answers.

pub(crate) mod format;
mod fractions;
mod json;
mod names;
mod nesting;
mod numbers;
mod python;
mod rules;
mod terms;

use std::fmt;
use std::io::{self, Write};

use dashu_ratio::RBig;

use crate::answer::{Elimination, Expansion, Factorization};
use crate::field::constant::Constant;
use crate::poly::factor::Factor;

pub use format::Format;

/// Writes polynomials and factorizations in one format, as a stream.
#[derive(Clone, Debug)]
pub struct Printer {
    format: Format,
    names: Vec<String>,
    /// The variables that are algebraic numbers.
    constants: Vec<(usize, Constant)>,
    most_terms: usize,
    /// Whether long sums and products are nested, so that a parser needs little stack.
    is_grouped: bool,
}

impl Printer {
    /// A printer for these variables. It renames those that the format cannot take.
    pub fn new(variables: &[String], format: Format) -> Self {
        let constants = Constant::among(variables);
        Self {
            format,
            names: numbers::names_with(variables, &constants, format),
            constants,
            most_terms: usize::MAX,
            is_grouped: format == Format::Python,
        }
    }

    /// One for text that only a program reads, with these names for the variables.
    #[cfg(feature = "command")]
    pub(crate) fn for_parsers(variables: &[String], names: Vec<String>) -> Self {
        Self { names, is_grouped: true, ..Self::new(variables, Format::Text) }
    }

    /// Writes only so many terms of a polynomial, and then how many are left out.
    #[must_use]
    pub fn abridged(self, most_terms: usize) -> Self {
        Self { most_terms, ..self }
    }

    /// The names of the variables as they are written.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Writes a factorization, with no line end after it.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, answer: &Factorization, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Json {
            return json::write(self, answer, None, out);
        }
        self.write_note(answer, out)?;
        self.write_product(&answer.unit.0, &answer.factors, self.times(), out)
    }

    /// The same for the conditions of an elimination. JSON marks those that are not confirmed.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_elimination(&self, answer: &Elimination, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Json {
            json::write_elimination(self, answer, out)
        } else {
            self.write(&answer.conditions, out)
        }
    }

    /// What joins the factors of an answer that stands alone.
    fn times(&self) -> &'static str {
        if self.format == Format::Text { " *\n" } else { "*" }
    }

    fn write_note(&self, answer: &Factorization, out: &mut dyn Write) -> io::Result<()> {
        if let Some(main) = answer.partial_in {
            self.write_comment(&format!("partial: only the factors that involve {}", self.names[main]), out)?;
        }
        self.write_relations(out)
    }

    fn write_comment(&self, comment: &str, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Mathematica => writeln!(out, "(* {comment} *)"),
            Format::Singular => writeln!(out, "// {comment}"),
            _ => writeln!(out, "# {comment}"),
        }
    }

    fn write_product(&self, unit: &RBig, factors: &[Factor], times: &str, out: &mut dyn Write) -> io::Result<()> {
        let shows_unit = !unit.is_one() || factors.is_empty();
        if shows_unit {
            self.write_number(unit, out)?;
        }
        for (index, factor) in factors.iter().enumerate() {
            let (opening, closing) = self.groups_around(index, factors.len());
            write!(out, "{}{}", if index > 0 || shows_unit { times } else { "" }, "(".repeat(opening))?;
            self.write_factor(&factor.polynomial, out)?;
            if factor.multiplicity > 1 {
                write!(out, "{}{}", self.power(), factor.multiplicity)?;
            }
            write!(out, "{}", ")".repeat(closing))?;
        }
        Ok(())
    }

    /// Writes an expansion, with no line end after it.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_expansion(&self, expansion: &Expansion, out: &mut dyn Write) -> io::Result<()> {
        let Expansion { polynomial, denominator, .. } = expansion;
        if self.format == Format::Json {
            return json::write_expansion(self, expansion, out);
        }
        self.write_relations(out)?;
        if let Some(divisor) = &expansion.divisor {
            let [before, over] = if self.format == Format::Singular { ["list(", ", "] } else { ["(", ")/("] };
            write!(out, "{before}")?;
            self.write_polynomial(polynomial, out)?;
            write!(out, "{over}")?;
            self.write_polynomial(divisor, out)?;
            return write!(out, ")");
        }
        if denominator.0.is_one() {
            return self.write_polynomial(polynomial, out);
        }
        self.write_number(&(RBig::ONE / &denominator.0), out)?;
        write!(out, "*(")?;
        self.write_polynomial(polynomial, out)?;
        write!(out, ")")
    }

    fn write_number(&self, number: &RBig, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Python && !number.is_int() {
            return write!(
                out,
                "Rational({}, {})",
                self.integer(number.numerator()),
                self.integer(number.denominator())
            );
        }
        write!(out, "{}", self.integer(number))
    }
}

impl fmt::Display for Factorization {
    /// The answer in [`Format::Text`].
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        Printer::new(&self.variables, Format::Text).write(self, &mut text).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
