//! The JSON answer. Valid names need no escaping, so a factor is streamed into its string.

use std::io::{self, Write};

use serde_json::json;

use super::Printer;
use crate::Factorization;

pub(super) fn write(printer: &Printer, answer: &Factorization, out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"variables": {}, "unit": "{}","#, json!(answer.variables), answer.unit)?;
    if let Some(main) = answer.partial_in {
        write!(out, r#" "partial": true, "main_variable": {},"#, json!(answer.variables[main]))?;
    }
    write!(out, "\n \"factors\": [")?;
    for (index, factor) in answer.factors.iter().enumerate() {
        write!(out, "{}\n  {{\"polynomial\": \"", if index > 0 { "," } else { "" })?;
        printer.write_polynomial(&factor.polynomial, out)?;
        write!(out, r#"", "multiplicity": {}, "terms": {}}}"#, factor.multiplicity, factor.polynomial.len())?;
    }
    let stats = &answer.stats;
    let stats = json!({
        "probes": stats.probes,
        "primes": stats.primes,
        "seconds": stats.seconds,
        "seed": stats.seed.to_string(),
        "log2_error_bound": stats.log2_error_bound,
        "methods": stats.methods,
        "retries": stats.retries.len(),
    });
    write!(out, "],\n \"stats\": {stats}}}")
}
