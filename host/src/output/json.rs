//! The JSON answer. Valid names need no escaping, so a factor is streamed into its string.

use std::io::{self, Write};

use serde_json::json;

use super::Printer;
use super::nesting::write_steps;
use crate::answer::{Elimination, Expansion, Factorization, Fraction, Rule, Rules};
use crate::formula::list::Nesting;
use crate::job::stats::Stats;
use crate::poly::factor::Factor;

pub(super) fn write(
    printer: &Printer,
    above: &Factorization,
    below: Option<&Factorization>,
    out: &mut dyn Write,
) -> io::Result<()> {
    heading(printer, above, out)?;
    product(printer, above, below, out)?;
    write!(out, ",\n \"stats\": {}}}", stats(&above.stats))
}

pub(super) fn write_elimination(printer: &Printer, answer: &Elimination, out: &mut dyn Write) -> io::Result<()> {
    let Elimination { conditions, unconfirmed, .. } = answer;
    heading(printer, conditions, out)?;
    write!(out, r#""unit": "{}", "factors": ["#, conditions.unit)?;
    for (index, own) in conditions.factors.iter().enumerate() {
        factor(printer, index, "", own, out)?;
        write!(out, "{}}}", if unconfirmed.contains(&index) { r#", "confirmed": false"# } else { "" })?;
    }
    write!(out, "],\n \"stats\": {}}}", stats(&conditions.stats))
}

pub(super) fn write_each(
    printer: &Printer,
    names: &[String],
    answers: &[Fraction],
    nesting: Option<&[Nesting]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Some(first) = answers.first() else {
        return write!(out, r#"{{"variables": {}, "results": []}}"#, json!(printer.names));
    };
    heading(printer, &first.numerator, out)?;
    if let Some(nesting) = nesting {
        write!(out, r#""shape": "#)?;
        write_steps(nesting, ["[", ",", "]"], out, |index, out| write!(out, "{index}"))?;
        write!(out, ", ")?;
    }
    write!(out, r#""results": ["#)?;
    for (index, (name, answer)) in names.iter().zip(answers).enumerate() {
        write!(out, "{}\n {{\"name\": {}, ", comma(index), json!(name))?;
        product(printer, &answer.numerator, Some(&answer.denominator), out)?;
        write!(out, "}}")?;
    }
    write!(out, "],\n \"stats\": {}}}", stats(&first.numerator.stats))
}

/// Opens an answer with its variables, and its field if that is not Q.
fn open(printer: &Printer, variables: &[String], out: &mut dyn Write) -> io::Result<()> {
    let ordinary: Vec<_> = variables
        .iter()
        .enumerate()
        .filter(|(position, _)| !printer.is_number(*position))
        .map(|(_, name)| name)
        .collect();
    write!(out, r#"{{"variables": {}, "#, json!(ordinary))?;
    let (field, polynomials): (Vec<_>, Vec<_>) = printer.generators().unzip();
    if !field.is_empty() {
        write!(out, r#""field": {}, "#, json!(field))?;
    }
    let relations =
        polynomials.iter().flatten().map(|minimal| printer.text_of(minimal)).collect::<io::Result<Vec<_>>>()?;
    if relations.is_empty() { Ok(()) } else { write!(out, r#""minimal_polynomials": {}, "#, json!(relations)) }
}

fn heading(printer: &Printer, answer: &Factorization, out: &mut dyn Write) -> io::Result<()> {
    open(printer, &answer.variables, out)?;
    answer
        .partial_in
        .map_or(Ok(()), |main| write!(out, r#""partial": true, "main_variable": {}, "#, json!(answer.variables[main])))
}

fn comma(index: usize) -> &'static str {
    if index > 0 { "," } else { "" }
}

pub(super) fn write_expansion(printer: &Printer, expansion: &Expansion, out: &mut dyn Write) -> io::Result<()> {
    let Expansion { variables, polynomial, denominator, .. } = expansion;
    open(printer, variables, out)?;
    write!(out, r#""denominator": "{denominator}", "polynomial": ""#)?;
    printer.write_polynomial(polynomial, out)?;
    if let Some(divisor) = &expansion.divisor {
        write!(out, r#"", "divisor": ""#)?;
        printer.write_polynomial(divisor, out)?;
    }
    write!(out, "\", \"terms\": {},\n \"stats\": {}}}", printer.count_terms(polynomial), stats(&expansion.stats))
}

pub(super) fn write_solutions(printer: &Printer, solutions: &[&[Fraction]], out: &mut dyn Write) -> io::Result<()> {
    let [key, close] = if solutions.len() == 1 { ["solution\": ", ""] } else { ["solutions\": [", "]"] };
    open(printer, &printer.names, out)?;
    write!(out, r#""{key}"#)?;
    for (column, solution) in solutions.iter().enumerate() {
        write!(out, "{}[", comma(column))?;
        for (index, Fraction { numerator, denominator }) in solution.iter().enumerate() {
            write!(out, "{}\n {{\"numerator\": {{", comma(index))?;
            product(printer, numerator, None, out)?;
            write!(out, "}},\n \"denominator\": {{")?;
            product(printer, denominator, None, out)?;
            write!(out, "}}}}")?;
        }
        write!(out, "]")?;
    }
    let last = solutions.last().and_then(|solution| solution.last());
    write!(out, "{close},\n \"stats\": {}}}", json!(last.map(|unknown| stats(&unknown.numerator.stats))))
}

pub(super) fn write_rules(printer: &Printer, answer: &Rules, out: &mut dyn Write) -> io::Result<()> {
    open(printer, &answer.variables, out)?;
    write!(out, r#""free": {}, "rules": ["#, json!(answer.free))?;
    for (index, Rule { unknown, terms }) in answer.rules.iter().enumerate() {
        write!(out, "{}\n {{\"unknown\": {}, \"terms\": [", comma(index), json!(unknown))?;
        for (index, (free, coefficient)) in terms.iter().enumerate() {
            write!(out, "{}\n {{\"free\": {}, ", comma(index), json!(free))?;
            product(printer, &coefficient.numerator, Some(&coefficient.denominator), out)?;
            write!(out, "}}")?;
        }
        write!(out, "]}}")?;
    }
    write!(out, "],\n \"stats\": {}}}", stats(&answer.stats))
}

/// The factors of `below` get negative multiplicities.
fn product(
    printer: &Printer,
    above: &Factorization,
    below: Option<&Factorization>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let unit = below.map_or(above.unit.0.clone(), |below| &above.unit.0 / &below.unit.0);
    let has_number = above.factors.first().is_some_and(|first| printer.is_constant(&first.polynomial));
    let (number, factors) = above.factors.split_at(has_number.into());
    write!(out, r#""unit": ""#)?;
    printer.write_product(&unit, number, "*", out)?;
    write!(out, r#"", "factors": ["#)?;
    let divisors = below.iter().flat_map(|below| &below.factors).map(|factor| ("-", factor));
    for (index, (sign, own)) in factors.iter().map(|factor| ("", factor)).chain(divisors).enumerate() {
        factor(printer, index, sign, own, out)?;
        write!(out, "}}")?;
    }
    write!(out, "]")
}

/// An item of a list of factors, without its closing brace.
fn factor(printer: &Printer, index: usize, sign: &str, factor: &Factor, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{}\n  {{\"polynomial\": \"", comma(index))?;
    printer.write_polynomial(&factor.polynomial, out)?;
    write!(
        out,
        r#"", "multiplicity": {sign}{}, "terms": {}"#,
        factor.multiplicity,
        printer.count_terms(&factor.polynomial)
    )?;
    let Some((name, minimal)) = printer.root_of(&factor.polynomial) else { return Ok(()) };
    write!(out, r#", "root": {{"name": "{name}", "minimal_polynomial": "{}"}}"#, printer.text_of(&minimal)?)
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
