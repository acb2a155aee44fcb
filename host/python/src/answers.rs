//! Answers, as Python reads them.

use henselbox::{Expansion, Factor, Fraction, Generator, Polynomial, Printer, Rule, Rules, Stats};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::raise;

/// The exponents and the decimal coefficient of each term.
type TermList = Vec<(Vec<u32>, String)>;

/// A factored fraction. The factors of its denominator follow those of its numerator.
#[pyclass(frozen)]
pub struct Answer(pub Fraction);

impl Answer {
    fn factors(&self) -> impl Iterator<Item = (i64, &Factor)> {
        let Fraction { numerator, denominator, .. } = &self.0;
        numerator.factors.iter().map(|factor| (1, factor)).chain(denominator.factors.iter().map(|factor| (-1, factor)))
    }
}

#[pymethods]
impl Answer {
    /// Everything but the terms.
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let Fraction { numerator, denominator, .. } = &self.0;
        let summary = summary(py, &numerator.variables, &numerator.stats)?;
        let printer = Printer::new(&numerator.variables, Default::default());
        let shape = |(sign, factor): (i64, &Factor)| {
            (printer.count_terms(&factor.polynomial), sign * i64::from(factor.multiplicity))
        };
        summary.set_item("unit", format!("{}/{}", numerator.unit, denominator.unit).trim_end_matches("/1"))?;
        summary.set_item("shapes", self.factors().map(shape).collect::<Vec<_>>())?;
        summary.set_item("partial_in", numerator.partial_in)?;
        Ok(summary)
    }

    /// The first `limit` terms of a factor.
    fn terms(&self, index: usize, limit: usize) -> TermList {
        let len = self.0.numerator.variables.len();
        self.factors().nth(index).map(|(_, factor)| term_list(&factor.polynomial, len, limit)).unwrap_or_default()
    }

    /// One factor, or the whole answer.
    fn render(&self, py: Python, index: Option<usize>, format: &str, limit: usize) -> PyResult<String> {
        let printer = Printer::new(&self.0.numerator.variables, format.parse().map_err(raise)?).abridged(limit);
        let mut text = Vec::new();
        py.detach(|| match index.and_then(|index| self.factors().nth(index)) {
            Some((_, factor)) => printer.write_polynomial(&factor.polynomial, &mut text),
            None => printer.write_fraction(&self.0, &mut text),
        })?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}

/// An expansion.
#[pyclass(frozen)]
pub struct Terms(pub Expansion);

#[pymethods]
impl Terms {
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        summary(py, &self.0.variables, &self.0.stats)
    }

    /// The terms of the numerator, and of the denominator.
    fn terms(&self) -> (TermList, TermList) {
        let Expansion { variables, polynomial, denominator, divisor, .. } = &self.0;
        let all = |polynomial| term_list(polynomial, variables.len(), usize::MAX);
        (
            all(polynomial),
            divisor.as_ref().map_or_else(|| vec![(vec![0; variables.len()], denominator.to_string())], all),
        )
    }

    fn render(&self, py: Python, format: &str, limit: usize) -> PyResult<String> {
        let printer = Printer::new(&self.0.variables, format.parse().map_err(raise)?).abridged(limit);
        let mut text = Vec::new();
        py.detach(|| printer.write_expansion(&self.0, &mut text))?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}

/// The solution of linear equations.
#[pyclass(frozen)]
pub struct Solved(pub Rules);

/// Each free unknown with its coefficient.
type RuleTerms = Vec<(Option<String>, Answer)>;

#[pymethods]
impl Solved {
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let summary = summary(py, &self.0.variables, &self.0.stats)?;
        summary.set_item("free", &self.0.free)?;
        Ok(summary)
    }

    fn rules(&self) -> Vec<(String, RuleTerms)> {
        let terms = |rule: &Rule| {
            rule.terms.iter().map(|(free, coefficient)| (free.clone(), Answer(coefficient.clone()))).collect()
        };
        self.0.rules.iter().map(|rule| (rule.unknown.clone(), terms(rule))).collect()
    }

    fn render(&self, py: Python, format: &str, limit: usize) -> PyResult<String> {
        let printer = Printer::new(&self.0.names(), format.parse().map_err(raise)?).abridged(limit);
        let mut text = Vec::new();
        py.detach(|| printer.write_rules(&self.0, &mut text))?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}

fn summary<'py>(py: Python<'py>, variables: &[String], stats: &Stats) -> PyResult<Bound<'py, PyDict>> {
    let summary = PyDict::new(py);
    let numbers: Vec<_> = variables.iter().filter_map(|name| Generator::of(name)).collect();
    summary.set_item("variables", &variables[..variables.len() - numbers.len()])?;
    let described = |own: Generator| (own.name, term_list(&own.minimal_polynomial, 1, usize::MAX), own.is_every_root);
    summary.set_item("numbers", numbers.into_iter().map(described).collect::<Vec<_>>())?;
    summary.set_item("stats", (stats.probes, stats.primes, stats.seconds, stats.seed, stats.log2_error_bound))?;
    Ok(summary)
}

fn term_list(polynomial: &Polynomial, variables: usize, limit: usize) -> TermList {
    let dense = |term: henselbox::Term| {
        let mut exponents = vec![0; variables];
        for (variable, exponent) in term.powers() {
            exponents[variable] = exponent;
        }
        (exponents, term.coefficient().to_string())
    };
    polynomial.terms().take(limit).map(dense).collect()
}
