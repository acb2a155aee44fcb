//! What lies between two statements: their end marks, and among prompts the printed answers.

use super::parser::Parser;
use super::token::Kind;
use crate::input::dialects::candidates::Others;
use crate::input::language::description::{Feature, LineEnds, Mark, Prompt};
use crate::input::notes::Skip;
use crate::input::source::filled_lines;

#[derive(Default)]
pub(super) struct Transcript {
    /// Whether the last statement was a definition, or another that no system answers.
    pub is_after_definition: bool,
    /// Lines without a prompt have been found to be input, up to here.
    input_end: usize,
}

/// The lines up to the next prompt for input.
struct Unprompted<'t> {
    /// Those before any label, and where that label is.
    bare: Vec<&'t str>,
    label: Option<usize>,
    /// Where the last of all ends.
    end: usize,
}

impl<'t> Parser<'t> {
    pub fn pass_ends_and_answers(&mut self, transcript: &mut Transcript) {
        let mut has_end_mark = false;
        loop {
            let is_unprompted = self.token.after_line && !self.token.after_prompt && self.token.kind != Kind::End;
            let may_be_printed =
                self.lexer.is_transcript.get() && is_unprompted && self.token.start >= transcript.input_end;
            if may_be_printed {
                let lines = self.unprompted_lines();
                if self.are_printed(&lines, transcript.is_after_definition, has_end_mark) {
                    self.lexer.notes.skip(self.token.start..lines.end, Skip::PrintedAnswer);
                    self.resume_at(lines.end);
                    continue;
                }
                transcript.input_end = lines.label.unwrap_or(lines.end);
            }
            if self.token.kind != Kind::Label && !self.is_at_end_mark() {
                return;
            }
            has_end_mark = true;
            self.advance();
        }
    }

    fn unprompted_lines(&self) -> Unprompted<'t> {
        let start = self.token.start;
        let mut lines = Unprompted { bare: Vec::new(), label: None, end: self.token.end };
        for (offset, line) in filled_lines(&self.text()[start..]) {
            let first = start + offset + line.len() - line.trim_start().len();
            match self.lexer.prompt(first).map(|(prompt, _)| prompt) {
                Some(Prompt::Input) if offset > 0 => break,
                Some(Prompt::Answer | Prompt::Reply) => lines.label = lines.label.or(Some(first)),
                _ if lines.label.is_none() => lines.bare.push(line.trim()),
                _ => {}
            }
            lines.end = start + offset + line.len();
        }
        lines
    }

    /// Whether the system can have printed these lines. Otherwise they are input whose prompt is missing.
    fn are_printed(&self, lines: &Unprompted, is_after_definition: bool, has_end_mark: bool) -> bool {
        let dialects = self.dialects();
        let Some(first) = lines.bare.first() else { return true };
        let ends_statement = |line: &&str| {
            let last = &line[line.floor_char_boundary(line.len() - 1)..];
            dialects.mark(last, Others::Dissent, |mark| mark == Mark::End).is_some()
        };
        if lines.bare.iter().any(ends_statement) {
            return false;
        }
        if lines.label.is_some() {
            return !dialects.has(Feature::Cells);
        }
        let may_define = is_after_definition || lines.bare.iter().any(|line| line.contains(" = "));
        let is_silenced = has_end_mark && dialects.ask(|dialect| dialect.line_ends == LineEnds::EndStatements);
        let is_silent = is_silenced || (may_define && dialects.has(Feature::SilentDefinitions));
        dialects.has(Feature::BareAnswers) && !is_silent && !first.starts_with(['+', '*', '/'])
    }
}
