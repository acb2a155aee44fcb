//! An answer as nested lists, in the syntax of a system. Its package holds the user's variables in the list `hbv`.

use std::io::{self, Write};

use dashu_ratio::RBig;

use super::{Answer, System};
use crate::answer::{Fraction, Rule};
use crate::error::Error;
use crate::field::constant::Constant;
use crate::output::Printer;

pub(super) struct Reply<'a> {
    system: System,
    out: &'a mut dyn Write,
}

impl<'a> Reply<'a> {
    pub fn new(system: System, out: &'a mut dyn Write) -> Self {
        Self { system, out }
    }

    pub fn write(&mut self, answer: &Result<Answer, Error>) -> io::Result<()> {
        let [open, close] = self.brackets();
        let [before, after] = if self.system == System::Maxima { ["hbr: ", "$"] } else { ["", ""] };
        let message = answer.as_ref().err().map_or(String::new(), |error| format!("henselbox: {error}"));
        let message = message.lines().next().unwrap_or("").replace(|c: char| "\"\\~".contains(c) || !c.is_ascii(), "'");
        write!(self.out, "{before}{open}\"{message}\", ")?;
        match answer {
            Ok(Answer::Factors(fraction)) => self.product(fraction, None)?,
            Ok(Answer::Conditions(answer)) => self.product(&answer.conditions.clone().into(), None)?,
            Ok(Answer::Rules(answer)) => self.list(&answer.rules, Self::rule)?,
            Err(_) => write!(self.out, "0")?,
        }
        write!(self.out, "{close}{after}")
    }

    fn brackets(&self) -> [&'static str; 2] {
        match self.system {
            System::Mathematica | System::Macaulay2 => ["{", "}"],
            System::Singular => ["list(", ")"],
            System::Pari | System::Maxima => ["[", "]"],
        }
    }

    fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let [open, close] = self.brackets();
        write!(self.out, "{open}")?;
        for (index, item) in items.into_iter().enumerate() {
            write!(self.out, "{}", if index > 0 { ", " } else { "" })?;
            write(self, item)?;
        }
        write!(self.out, "{close}")
    }

    /// The unknown, and the products that add up to it.
    fn rule(&mut self, Rule { unknown, terms }: &Rule) -> io::Result<()> {
        let [open, close] = self.brackets();
        write!(self.out, "{open}{}, ", self.variable(unknown))?;
        self.list(terms, |reply, (free, coefficient)| reply.product(coefficient, free.as_deref()))?;
        write!(self.out, "{close}")
    }

    fn product(&mut self, Fraction { numerator, denominator }: &Fraction, times: Option<&str>) -> io::Result<()> {
        let [open, close] = self.brackets();
        let printer = Printer::for_parsers(
            &numerator.variables,
            numerator.variables.iter().map(|name| self.variable(name)).collect(),
        );
        let unit: RBig = &numerator.unit.0 / &denominator.unit.0;
        // Singular's own integers are short, and divide with remainder.
        let one = if self.system == System::Singular { "poly(1)*" } else { "" };
        write!(self.out, "{open}{open}{one}({})/({}), 1{close}", unit.numerator(), unit.denominator())?;
        for (side, sign) in [(numerator, ""), (denominator, "-")] {
            for factor in &side.factors {
                write!(self.out, ", {open}")?;
                printer.write_polynomial(&factor.polynomial, self.out)?;
                write!(self.out, ", {sign}{}{close}", factor.multiplicity)?;
            }
        }
        times.map_or(Ok(()), |free| write!(self.out, ", {open}{}, 1{close}", self.variable(free)))?;
        write!(self.out, "{close}")
    }

    /// A variable by the number in its name, or an algebraic number.
    fn variable(&self, name: &str) -> String {
        let name = match Constant::of_variable(name) {
            Some(constant) if constant == Constant::I => {
                return if self.system == System::Maxima { "%i" } else { "I" }.into();
            }
            Some(Constant::Radical { radicand, index }) => return format!("(({radicand})^(1/{index}))"),
            Some(constant) => constant.to_string(),
            None => name.into(),
        };
        // A parameter of Singular's keeps its name.
        let Some(number) = name.strip_prefix("hb").or_else(|| name.strip_prefix("C[")?.strip_suffix(']')) else {
            return name;
        };
        match self.system {
            System::Mathematica => format!("Henselbox`Private`hbv[[{number}]]"),
            System::Macaulay2 => format!("(hbv#{number})"),
            _ => format!("hbv[{number}]"),
        }
    }
}
