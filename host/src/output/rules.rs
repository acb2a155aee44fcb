//! Writing the solution of linear equations as a list of rules.

use std::fmt;
use std::io::{self, Write};

use dashu_base::Sign;
use dashu_ratio::RBig;
use indexmap::IndexSet;

use super::{Format, Printer, json};
use crate::answer::{Fraction, Rule, Rules};

impl Rules {
    /// The parameters, and then all unknowns that it names: what a [`Printer`] for it is made from.
    pub fn names(&self) -> Vec<String> {
        let solved = self.rules.iter().map(|rule| &rule.unknown);
        self.variables.iter().chain(solved).chain(&self.free).cloned().collect()
    }
}

impl Printer {
    /// Writes rules, with no line end after them. The printer must be one for their [`Rules::names`].
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write_rules(&self, answer: &Rules, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Json {
            return json::write_rules(self, answer, out);
        }
        self.write_relations(out)?;
        let originals = IndexSet::<_>::from_iter(answer.names());
        let written = |name: &String| {
            originals.get_index_of(name).and_then(|index| self.names.get(index)).map_or("", String::as_str)
        };
        let [open, between, close] =
            if self.format == Format::Python { ["{", ",\n ", "}"] } else { self.list_marks("\n") };
        write!(out, "{open}")?;
        for (index, Rule { unknown, terms }) in answer.rules.iter().enumerate() {
            write!(out, "{}", if index > 0 { between } else { "" })?;
            let terms: Vec<_> =
                terms.iter().map(|(free, coefficient)| (free.as_ref().map(written), coefficient)).collect();
            self.write_rule(written(unknown), &terms, out)?;
        }
        write!(out, "{close}")
    }

    fn write_rule(&self, unknown: &str, terms: &[(Option<&str>, &Fraction)], out: &mut dyn Write) -> io::Result<()> {
        let sign = match self.format {
            Format::Singular => return self.write_rule_as_lists(unknown, terms, out),
            Format::Mathematica => " -> ",
            Format::Python => ": ",
            _ => " = ",
        };
        write!(out, "{unknown}{sign}{}", if terms.is_empty() { "0" } else { "" })?;
        for (index, &(free, coefficient)) in terms.iter().enumerate() {
            let (opening, closing) = self.groups_around(index, terms.len());
            let is_negative = coefficient.numerator.unit.0.sign() == Sign::Negative;
            let joint = if index == 0 {
                ""
            } else if is_negative && opening == 0 {
                " - "
            } else {
                " + "
            };
            write!(out, "{joint}{}{}", "(".repeat(opening), if is_negative && joint != " - " { "-" } else { "" })?;
            self.write_term(free, coefficient, out)?;
            write!(out, "{}", ")".repeat(closing))?;
        }
        Ok(())
    }

    /// A term without its sign.
    fn write_term(
        &self,
        free: Option<&str>,
        Fraction { numerator, denominator }: &Fraction,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let is_polynomial = denominator.factors.is_empty();
        let above = RBig::from(dashu_base::UnsignedAbs::unsigned_abs(numerator.unit.0.numerator()));
        let unit = if is_polynomial { above / &denominator.unit.0 } else { above };
        if free.is_none() || !unit.is_one() || !numerator.factors.is_empty() {
            self.write_product(&unit, &numerator.factors, "*", out)?;
            write!(out, "{}", if free.is_some() { "*" } else { "" })?;
        }
        write!(out, "{}", free.unwrap_or_default())?;
        if is_polynomial {
            return Ok(());
        }
        write!(out, "/(")?;
        self.write_product(&denominator.unit.0, &denominator.factors, "*", out)?;
        write!(out, ")")
    }

    /// Singular divides polynomials with remainder, so it gets each term as its numerator and its denominator.
    fn write_rule_as_lists(
        &self,
        unknown: &str,
        terms: &[(Option<&str>, &Fraction)],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        write!(out, "list({unknown}")?;
        for (free, Fraction { numerator, denominator }) in terms {
            write!(out, ", list(")?;
            self.write_product(&numerator.unit.0, &numerator.factors, "*", out)?;
            write!(out, "{}, ", free.map_or(String::new(), |free| format!("*{free}")))?;
            self.write_product(&denominator.unit.0, &denominator.factors, "*", out)?;
            write!(out, ")")?;
        }
        write!(out, ")")
    }
}

impl fmt::Display for Rules {
    /// The answer in [`Format::Text`].
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        Printer::new(&self.names(), Format::Text).write_rules(self, &mut text).map_err(|_| fmt::Error)?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
