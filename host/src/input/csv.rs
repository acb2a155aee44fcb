//! Matrices as spreadsheets save them.

use super::lexer::Kind;
use super::scalar::{Parser, Until};
use super::table::{Rows, Table};
use crate::Error;

impl Parser<'_> {
    /// The separator, if the first line has several entries. A tab stands for itself.
    pub fn csv_separator(&self) -> Result<Option<char>, Error> {
        let (mut probe, mut depth) =
            (Parser { source: self.source, token: self.token, variables: Default::default() }, 0);
        let line = self.source.text()[self.token.start..].split(['\n', '\r']).next().unwrap_or("");
        while line.contains([',', ';', '\t']) && probe.token.kind != Kind::End {
            let token = probe.advance()?;
            depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            let goes_on = !probe.token.after_line && probe.token.kind != Kind::End;
            match token.kind {
                Kind::Symbol(separator @ (',' | ';')) if depth == 0 && (goes_on || separator == ',') => {
                    return Ok(Some(separator));
                }
                _ if !goes_on => break,
                _ if depth > 0 || !(token.ends_operand() || token.is("\"")) => {}
                _ if probe.ends(Until::Line)? || (probe.token.is("\"") && probe.token.after_tab) => {
                    return Ok(Some('\t'));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    pub fn csv(&mut self, separator: char) -> Result<Table, Error> {
        let mut rows = Rows::new();
        let is_separator = |parser: &Self| parser.token.kind == Kind::Symbol(separator);
        while self.token.kind != Kind::End {
            let (start, mut entries) = (self.token.start, Vec::new());
            loop {
                // A spreadsheet writes a blank row as separators alone, and may end each row with one.
                let (gap, mut skipped) = (self.token.start, 0);
                while is_separator(self) && (!self.token.after_line || self.token.start == start) {
                    (skipped, _) = (skipped + 1, self.advance()?);
                }
                if self.token.kind == Kind::End || (self.token.after_line && self.token.start > start) {
                    break;
                }
                if skipped > usize::from(!entries.is_empty()) {
                    return Err(self.source.error(gap, "an entry is empty: write 0 there"));
                }
                if skipped == 0 && !entries.is_empty() && !(separator == '\t' && self.token.after_tab) {
                    return Err(self.unexpected(&format!("{separator:?}, as on the first line")));
                }
                let quoted = self.accept("\"")?;
                entries.push(self.scalar(if quoted { Until::Separator } else { Until::Line })?);
                if quoted {
                    self.expect("\"")?;
                }
            }
            rows.extend((!entries.is_empty()).then_some((start, entries)));
        }
        self.rectangle(rows)
    }
}
