//! Reading a text in every dialect that it may be in, and deciding what the readings come to.
//!
//! If plain text makes sense of it, it shows no system, and that is the reading. Otherwise all dialects that it
//! shows, and that make sense of it, must give the same value.

use super::dialects::candidates::{Candidates, DialectSet};
use super::explanation::{Explanation, question, titles};
use super::fault::{Fault, FaultKind, Reading, foreign};
use super::formats::{latex, layout};
use super::meaning::outcome::Outcome;
use super::notes::{Notes, Skip};
use super::request::Request;
use super::source::SourceText;
use super::{meaning, syntax};
use crate::error::Error;
use crate::field::constant::spelled;

pub(super) struct Read {
    pub outcome: Outcome,
    pub explanation: Explanation,
}

/// A fault with its place in the original text, and the dialects that it is one in.
struct Failure {
    fault: Fault,
    dialects: DialectSet,
    /// Whether all of the text had been parsed.
    is_parsed: bool,
}

#[derive(Default)]
pub(super) struct Readings {
    values: Vec<Read>,
    failures: Vec<Failure>,
}

impl Readings {
    /// Reads a text by some dialects, in as few passes as their differences on it allow.
    pub fn add(&mut self, source: &SourceText, request: &Request, dialects: DialectSet) {
        let latex = DialectSet::named("latex");
        let others = dialects.without(latex);
        let may_be_comment = || source.text().contains("-- ");
        if others != dialects && self.add_passes(source, latex, request) && !may_be_comment() {
            return;
        }
        if !others.is_empty() && !self.add_passes(source, others, request) && others.has_plain() {
            self.values.retain(|read| read.explanation.is_shown());
        }
    }

    /// Says whether plain text, or LaTeX, has settled the matter.
    fn add_passes(&mut self, source: &SourceText, dialects: DialectSet, request: &Request) -> bool {
        let is_latex = dialects == DialectSet::named("latex");
        let (source, warnings) = match prepared(source, request, is_latex) {
            Ok(prepared) => prepared,
            Err(fault) => {
                self.failures.push(Failure { fault: *fault, dialects, is_parsed: false });
                return false;
            }
        };
        let mut waiting = dialects;
        while !waiting.is_empty() {
            let candidates = Candidates::new(waiting);
            let notes = Notes { warnings: warnings.clone().into(), ..Notes::default() };
            let is_foreign = self.add_pass(&source, request, &candidates, &notes);
            if (is_latex || candidates.agreeing().has_plain()) && !is_foreign && !candidates.is_contested() {
                self.failures.retain(|failure| failure.dialects == candidates.agreeing());
                return true;
            }
            waiting = candidates.dissenting();
        }
        false
    }

    /// Says whether the text makes no sense in the dialects that stay with the first candidate.
    fn add_pass(&mut self, source: &SourceText, request: &Request, candidates: &Candidates, notes: &Notes) -> bool {
        let plain = Candidates::new(DialectSet::PLAIN);
        let parsed = syntax::parse(source.text(), request, candidates, notes, &plain);
        let is_parsed = parsed.is_ok();
        let interpreted: Reading<_> = parsed.and_then(|(tree, names)| {
            refuse_continued_comments(source, notes)?;
            Ok((meaning::interpret(&tree, names, request, candidates, notes)?, tree.is_table))
        });
        let dialects = candidates.agreeing();
        match interpreted {
            Ok((mut outcome, is_table)) => {
                outcome.matrix.warnings = notes.warnings.take();
                source.turn_into_lines(&mut outcome.places);
                let dialects = if is_table { DialectSet::named("csv") } else { dialects };
                let explanation = Explanation::new(dialects, &outcome, request.purpose, notes, source);
                self.values.push(Read { outcome, explanation });
                false
            }
            Err(fault) => {
                let fault = source.in_original(*syntax::csv::blame_title(source.text(), fault));
                let is_foreign = fault.kind == FaultKind::Foreign;
                self.failures.push(Failure { fault, dialects, is_parsed });
                is_foreign
            }
        }
    }

    /// Whether no dialect so far makes sense of the text.
    pub fn are_all_foreign(&self) -> bool {
        self.values.is_empty() && self.failures.iter().all(|failure| failure.fault.kind == FaultKind::Foreign)
    }

    pub fn verdict(mut self, source: &SourceText, request: &Request) -> Result<Read, Error> {
        let veto = self.failures.iter().find(|failure| failure.fault.kind != FaultKind::Foreign);
        if let Some(failure) = veto.or_else(|| self.values.is_empty().then(|| self.likeliest_failure())?) {
            return Err(source.error(&self.explained(failure)));
        }
        let mut first = self.values.remove(0);
        for other in self.values {
            let [own, others] = [&first, &other].map(|read| (&read.outcome.form, &read.outcome.call));
            if own != others || !first.outcome.matrix.equals(&other.outcome.matrix) {
                let [one, another] = [&first, &other].map(|read| describe(read, request));
                return Err(Error::Input(format!(
                    "this text has two readings that differ: {one}, and {another}. Say which with --from"
                )));
            }
            first.explanation.dialects = first.explanation.dialects.with(other.explanation.dialects);
        }
        Ok(first)
    }

    /// The one that understood the most of the text, and among equals the first.
    fn likeliest_failure(&self) -> Option<&Failure> {
        // A dialect in which all is a comment has parsed it, and fails at the start.
        let is_understood =
            |failure: &Failure| failure.is_parsed && (failure.fault.at > 0 || failure.dialects.has_plain());
        self.failures.iter().rev().max_by_key(|failure| (is_understood(failure), failure.fault.at))
    }

    /// A fault, with the dialects that it is one in, and the way out if another has a value.
    fn explained(&self, Failure { fault, dialects, .. }: &Failure) -> Fault {
        let mut message = fault.message.clone();
        if !dialects.has_plain() {
            message = format!("in {}, {message}", titles(*dialects));
        }
        if let Some(other) = self.values.first().and_then(|read| read.explanation.dialects.iter().next()) {
            message += &format!(". As {} the text has a value: --from {} reads it so", other.title, other.name);
        }
        Fault { message, ..fault.clone() }
    }
}

/// The text as the parser gets it, and the warnings on the way there.
fn prepared<'s>(source: &'s SourceText, request: &Request, is_latex: bool) -> Reading<(SourceText<'s>, Vec<String>)> {
    let mut source = source.derived();
    let mut warnings = Vec::new();
    if is_latex {
        warnings = source.rewrite(|text, edits| latex::translate(text, request.listed.unwrap_or_default(), edits))?;
    }
    source.rewrite(layout::join_continued_lines)?;
    Ok((source, warnings))
}

fn refuse_continued_comments(source: &SourceText, notes: &Notes) -> Reading<()> {
    let skipped = notes.skipped.borrow();
    let mut comments = skipped.iter().filter(|(_, skip)| *skip == Skip::Comment).map(|(range, _)| range);
    match comments.find(|&range| source.has_joined_lines(range.clone())) {
        Some(range) => Err(foreign(range.start, "this comment may go on in the next line: put a blank before it")),
        None => Ok(()),
    }
}

fn describe(read: &Read, request: &Request) -> String {
    let variables =
        read.outcome.matrix.variables.iter().take(6).map(|name| spelled(name)).collect::<Vec<_>>().join(", ");
    let name = read.explanation.dialects.iter().next().map_or("", |dialect| dialect.name);
    let skipped = read.explanation.first_skipped().map_or(String::new(), |line| format!(", without {line:?}"));
    format!(
        "as {} (--from {name}) it is {} in {variables}{skipped}",
        titles(read.explanation.dialects),
        question(&read.outcome, request.purpose)
    )
}
