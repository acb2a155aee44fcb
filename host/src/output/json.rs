//! The JSON answer. Valid names need no escaping, so a factor is streamed into its string.

use std::io::{self, Write};

use serde_json::json;

use super::Printer;
use crate::answer::{Expansion, Factorization, Fraction};
use crate::job::stats::Stats;

pub(super) fn write(printer: &Printer, answer: &Factorization, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"variables": {}, "#, json!(answer.variables))?;
    if let Some(main) = answer.partial_in {
        write!(out, r#""partial": true, "main_variable": {}, "#, json!(answer.variables[main]))?;
    }
    product(printer, answer, out)?;
    write!(out, ",\n \"stats\": {}}}", stats(&answer.stats))
}

pub(super) fn write_expansion(printer: &Printer, expansion: &Expansion, out: &mut dyn Write) -> io::Result<()> {
    let Expansion { variables, polynomial, denominator, .. } = expansion;
    write!(out, r#"{{"variables": {}, "denominator": "{denominator}", "polynomial": ""#, json!(variables))?;
    printer.write_polynomial(polynomial, out)?;
    write!(out, "\", \"terms\": {},\n \"stats\": {}}}", polynomial.len(), stats(&expansion.stats))
}

pub(super) fn write_solution(printer: &Printer, solution: &[Fraction], out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"variables": {}, "solution": ["#, json!(printer.names))?;
    for (index, Fraction { numerator, denominator }) in solution.iter().enumerate() {
        write!(out, "{}\n {{\"numerator\": {{", if index > 0 { "," } else { "" })?;
        product(printer, numerator, out)?;
        write!(out, "}},\n \"denominator\": {{")?;
        product(printer, denominator, out)?;
        write!(out, "}}}}")?;
    }
    write!(out, "]}}")
}

fn product(printer: &Printer, answer: &Factorization, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#""unit": "{}", "factors": ["#, answer.unit)?;
    for (index, factor) in answer.factors.iter().enumerate() {
        write!(out, "{}\n  {{\"polynomial\": \"", if index > 0 { "," } else { "" })?;
        printer.write_polynomial(&factor.polynomial, out)?;
        write!(out, r#"", "multiplicity": {}, "terms": {}}}"#, factor.multiplicity, factor.polynomial.len())?;
    }
    write!(out, "]")
}

fn stats(stats: &Stats) -> serde_json::Value {
    json!({
        "probes": stats.probes,
        "primes": stats.primes,
        "seconds": stats.seconds,
        "seed": stats.seed.to_string(),
        "log2_error_bound": stats.log2_error_bound,
        "methods": stats.methods,
        "retries": stats.retries.len(),
    })
}
