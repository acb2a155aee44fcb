//! How a text was read, for people.

use std::fmt;

use super::dialects::candidates::DialectSet;
use super::meaning::outcome::{Outcome, OutcomeForm};
use super::notes::{Notes, Skip};
use super::request::Purpose;
use super::source::{SourceText, filled_lines};
use crate::field::constant::{Constant, spelled};
use crate::formula::system::equations::Equations;

/// So many skipped lines are listed, and so many characters of each.
const MAX_LISTED: usize = 10_000;
const SHOWN_CHARACTERS: usize = 60;

pub(crate) struct Explanation {
    pub(super) dialects: DialectSet,
    /// What shows them, if that is outside the text.
    pub(super) hint: Option<String>,
    evidence: Vec<(usize, String)>,
    question: String,
    variables: Vec<String>,
    skipped: Vec<(usize, String, Skip)>,
    unlisted: usize,
}

impl Explanation {
    pub(super) fn new(
        dialects: DialectSet,
        outcome: &Outcome,
        purpose: Purpose,
        notes: &Notes,
        source: &SourceText,
    ) -> Self {
        let mut ranges = notes.skipped.take();
        ranges.sort_by_key(|(range, _)| range.start);
        ranges.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);
        let text = source.text();
        let mut lines = ranges.iter().flat_map(|(range, skip)| {
            filled_lines(&text[range.clone()]).map(|(at, line)| (range.start + at, line, *skip))
        });
        let mut numbers = source.line_numbers();
        let listed = |(at, line, skip): (usize, &str, Skip)| {
            (numbers(at), line.trim().chars().take(SHOWN_CHARACTERS).collect(), skip)
        };
        let skipped = lines.by_ref().take(MAX_LISTED).map(listed).collect();
        let mut evidence = notes.evidence.take();
        evidence.sort();
        let mut numbers = source.line_numbers();
        Self {
            dialects,
            hint: None,
            evidence: evidence.into_iter().map(|(at, spelling)| (numbers(at), spelling)).collect(),
            question: question(outcome, purpose),
            variables: outcome.matrix.variables.to_vec(),
            skipped,
            unlisted: lines.count(),
        }
    }

    /// Says which of the variables have turned out to be unknowns.
    pub(super) fn describe_system(&mut self, equations: &Equations) {
        self.question = format!(
            "{} for {}",
            counted(equations.rows.len(), "equation"),
            counted(equations.unknowns.len(), "unknown")
        );
        self.variables = equations.variables.to_vec();
    }

    /// Whether the text shows its dialect, or needs to show none.
    pub(super) fn is_shown(&self) -> bool {
        let needs_no_marks = DialectSet::PLAIN.with(DialectSet::named("latex")).with(DialectSet::named("csv"));
        !self.evidence.is_empty() || self.dialects.without(needs_no_marks) != self.dialects
    }

    pub(super) fn first_skipped(&self) -> Option<&str> {
        self.skipped.first().map(|(_, text, _)| text.as_str())
    }

    /// One line, unless the text was plain and all of it was used.
    #[cfg(feature = "command")]
    pub fn summary(&self) -> Option<String> {
        let skipped = match self.skipped.len() + self.unlisted {
            0 if self.dialects.has_plain() => return None,
            0 => String::new(),
            count => format!("; {} skipped, which --explain lists", counted(count, "line")),
        };
        Some(format!(
            "read as {}: {} in {}{skipped}",
            titles(self.dialects),
            self.question,
            counted(self.variables.len() - Constant::among(&self.variables).len(), "variable")
        ))
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.evidence.iter().filter(|_| !self.dialects.has_plain());
        let marks = shown.map(|(line, spelling)| format!("`{spelling}` on line {line}"));
        let evidence: Vec<_> = self.hint.iter().cloned().chain(marks).collect();
        let or_none = |items: &[String]| if items.is_empty() { "none".into() } else { items.join(", ") };
        writeln!(f, "dialect: {}", titles(self.dialects))?;
        writeln!(f, "evidence: {}", or_none(&evidence))?;
        writeln!(f, "question: {}", self.question)?;
        let (numbers, variables): (Vec<_>, Vec<_>) =
            self.variables.iter().cloned().partition(|name| Constant::of_variable(name).is_some());
        write!(f, "variables: {}", or_none(&variables))?;
        if !numbers.is_empty() {
            write!(
                f,
                "\nalgebraic numbers: {}",
                numbers.iter().map(|name| spelled(name)).collect::<Vec<_>>().join(", ")
            )?;
        }
        for (line, text, skip) in &self.skipped {
            write!(f, "\nskipped line {line}, {}: {text}", skip.reason())?;
        }
        if self.unlisted > 0 { write!(f, "\nskipped {} more", counted(self.unlisted, "line")) } else { Ok(()) }
    }
}

/// The names of some dialects, for a message. Where plain text is among them, no other matters.
pub(super) fn titles(dialects: DialectSet) -> String {
    let dialects = if dialects.has_plain() { DialectSet::PLAIN } else { dialects };
    let mut titles: Vec<_> = dialects.iter().map(|dialect| dialect.title).collect();
    let last = titles.pop().unwrap_or_default();
    if titles.is_empty() { last.into() } else { format!("{} or {last}", titles.join(", ")) }
}

pub(super) fn question(outcome: &Outcome, purpose: Purpose) -> String {
    let (rows, columns) = outcome.matrix.shape();
    match outcome.form {
        OutcomeForm::Gcd => format!("the gcd of {}", counted(columns, "polynomial")),
        OutcomeForm::List { .. } if purpose == Purpose::Equations => counted(columns, "equation"),
        OutcomeForm::List { .. } => format!("a list of {}", counted(columns, "value")),
        OutcomeForm::Matrix if rows * columns > 1 => format!("a {rows} by {columns} matrix"),
        OutcomeForm::Matrix if outcome.matrix.graph.divides() => "a rational function".into(),
        OutcomeForm::Matrix => "a polynomial".into(),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
