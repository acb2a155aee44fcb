//! Writing factored fractions, and lists of them.

use std::io::{self, Write};

use super::nesting::write_steps;
use super::{Format, Printer, json};
use crate::answer::Fraction;
use crate::formula::list::{List, Nesting};

impl Printer {
    /// Writes a fraction, with no line end after it. A polynomial is written as by [`Printer::write`].
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_fraction(&self, answer: &Fraction, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Json {
            return json::write(self, &answer.numerator, Some(&answer.denominator), out);
        }
        self.write_note(&answer.numerator, out)?;
        self.write_value(answer, self.times(), out)
    }

    /// Writes several fractions, with no line end after them: as text each on a line with its name, and otherwise a list.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_each(&self, names: &[String], answers: &[Fraction], out: &mut dyn Write) -> io::Result<()> {
        self.write_nested(names, answers, None, out)
    }

    /// The same for the answers to a [`List`], whose lists of lists they keep.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_list_of(&self, list: &List, answers: &[Fraction], out: &mut dyn Write) -> io::Result<()> {
        self.write_nested(&list.names, answers, list.nesting.as_deref(), out)
    }

    fn write_nested(
        &self,
        names: &[String],
        answers: &[Fraction],
        nesting: Option<&[Nesting]>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if self.format == Format::Json {
            return json::write_each(self, names, answers, nesting, out);
        }
        answers.first().map_or(Ok(()), |first| self.write_note(&first.numerator, out))?;
        if let Some(nesting) = nesting.filter(|_| self.format != Format::Text) {
            return write_steps(nesting, self.list_marks(""), out, |index, out| {
                self.write_value(&answers[index], "*", out)
            });
        }
        self.write_list(names.iter().zip(answers), "\n", out, |(name, answer), out| {
            if self.format == Format::Text {
                write!(out, "{name} = ")?;
            }
            self.write_value(answer, "*", out)
        })
    }

    /// Writes the solution of a system, with no line end after it: as text an unknown on each
    /// line, and otherwise a list.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_solution(&self, solution: &[Fraction], out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Json {
            return json::write_solutions(self, &[solution], out);
        }
        self.write_relations(out)?;
        self.write_unknowns(solution, out)
    }

    fn write_unknowns(&self, solution: &[Fraction], out: &mut dyn Write) -> io::Result<()> {
        self.write_list(solution, "\n", out, |unknown, out| self.write_quotient(unknown, "*", out))
    }

    /// Writes the solutions for several right-hand sides: as text with an empty line between them, and otherwise a list
    /// of lists. One alone is written as by [`Printer::write_solution`].
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_solutions(&self, solutions: &[Vec<Fraction>], out: &mut dyn Write) -> io::Result<()> {
        match solutions {
            [only] => self.write_solution(only, out),
            _ if self.format == Format::Json => {
                json::write_solutions(self, &solutions.iter().map(Vec::as_slice).collect::<Vec<_>>(), out)
            }
            _ => {
                self.write_relations(out)?;
                self.write_list(solutions, "\n\n", out, |solution, out| self.write_unknowns(solution, out))
            }
        }
    }

    /// What opens a list, separates its items, and closes it.
    pub(super) fn list_marks<'a>(&self, in_text: &'a str) -> [&'a str; 3] {
        match self.format {
            Format::Text => ["", in_text, ""],
            Format::Mathematica => ["{", ",\n ", "}"],
            Format::Singular => ["list(", ",\n ", ")"],
            _ => ["[", ",\n ", "]"],
        }
    }

    fn write_list<T>(
        &self,
        items: impl IntoIterator<Item = T>,
        in_text: &str,
        out: &mut dyn Write,
        write_item: impl Fn(T, &mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let [open, between, close] = self.list_marks(in_text);
        write!(out, "{open}")?;
        for (index, item) in items.into_iter().enumerate() {
            write!(out, "{}", if index > 0 { between } else { "" })?;
            write_item(item, out)?;
        }
        write!(out, "{close}")
    }

    /// A polynomial with its rational unit, or else a quotient.
    fn write_value(&self, answer: &Fraction, times: &str, out: &mut dyn Write) -> io::Result<()> {
        let Fraction { numerator, denominator } = answer;
        if denominator.factors.is_empty() {
            return self.write_product(&(&numerator.unit.0 / &denominator.unit.0), &numerator.factors, times, out);
        }
        self.write_quotient(answer, times, out)
    }

    fn write_quotient(
        &self,
        Fraction { numerator, denominator }: &Fraction,
        times: &str,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let [before, over] = match self.format {
            // Singular divides polynomials with remainder, so it gets the two parts.
            Format::Singular => ["list(", ", "],
            Format::Python if numerator.factors.is_empty() && denominator.factors.is_empty() => ["Rational(", ", "],
            _ if times.ends_with('\n') => ["", " /\n("],
            _ => ["", "/("],
        };
        write!(out, "{before}")?;
        self.write_product(&numerator.unit.0, &numerator.factors, times, out)?;
        if before.is_empty() && denominator.factors.is_empty() && denominator.unit.0.is_one() {
            return Ok(());
        }
        write!(out, "{over}")?;
        self.write_product(
            &denominator.unit.0,
            &denominator.factors,
            if times.ends_with('\n') { " *\n " } else { times },
            out,
        )?;
        write!(out, ")")
    }
}
