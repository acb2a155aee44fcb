//! Matrices as spreadsheets save them: a row on each line, with commas, semicolons or tabs.

use std::ops::Range;

use super::list::Items;
use super::parser::Parser;
use super::scalar::Context;
use super::token::{Kind, Token};
use crate::input::dialects::candidates::{is_word, knowing};
use crate::input::fault::{Fault, FaultKind, Reading, refusal};
use crate::input::language::description::{Feature, Role};
use crate::input::language::function::Function;
use crate::input::language::shared::is_short;
use crate::input::notes::Skip;
use crate::input::request::Purpose;
use crate::input::source::{filled_lines, first_line};

const TITLE: &str = "this line looks like a title or a heading, which is not read: remove it, or put # before it";

impl<'t> Parser<'t> {
    /// Parses the rest of the text as a table, if it is one, and says whether it was.
    pub fn table(&mut self) -> Reading<bool> {
        if !self.dialects().agreeing().iter().any(|dialect| dialect.features.contains(&Feature::Tables)) {
            return Ok(false);
        }
        let separator = self.separator();
        let is_column = self.request.purpose != Purpose::Value
            && !self.token.is_any("[{|")
            && !self.starts_matrix()
            && !self.has_statements();
        let is_table = separator.is_some() || is_column || self.dialects().has(Feature::OnlyTables);
        if !is_table || !self.dialects().has(Feature::Tables) {
            return self.refuse_blank_table().map(|()| false);
        }
        self.tree.is_table = separator.is_some();
        let separator = separator.unwrap_or(',');
        let whole = self.text();
        let start = whole[..self.token.start].trim_end_matches([' ', '\t']).len();
        let mut rows = Items::side(self.token.start);
        let mut margin = None;
        for (at, line) in filled_lines(&whole[start..]) {
            let (cells, line_start) = (before_comment(line), start + at);
            if !cells.trim_matches([separator, ' ', '"']).is_empty() {
                self.row(whole, line_start..line_start + cells.len(), separator, &mut margin)?;
                self.count_item(&mut rows)?;
            }
            if cells.len() < line.len() {
                self.lexer.notes.skip(line_start + cells.len()..line_start + line.len(), Skip::Comment);
            }
        }
        self.lexer.text = whole;
        self.end_list(&rows);
        self.resume_at(whole.len());
        Ok(true)
    }

    fn starts_matrix(&self) -> bool {
        let is_matrix = |role| matches!(role, Role::Call(Function::Matrix(_) | Function::Determinant));
        !knowing(self.spelling(&self.token), is_matrix).is_empty() && self.peek().is_any("([{")
    }

    fn has_statements(&self) -> bool {
        filled_lines(&self.text()[self.token.start..]).any(|(_, line)| before_comment(line).contains([';', '=']))
    }

    /// The separator, if the line has several cells.
    fn separator(&self) -> Option<char> {
        if self.token.is_any("[{|") || self.starts_matrix() {
            return None;
        }
        let line = before_comment(first_line(&self.text()[self.token.start..]));
        let has_cells = |separator| {
            line.contains(separator) && cells(line, separator).skip(1).any(|cell| !is_command(line[cell].trim()))
        };
        match () {
            () if has_outside_brackets(line, '=') || has_outside_brackets(line, ':') => None,
            () if has_cells(';') => Some(';'),
            () if self.has_tab_between_operands(line) => Some('\t'),
            () => has_outside_brackets(line, ',').then_some(','),
        }
    }

    /// A tab beside an operator is only a blank.
    fn has_tab_between_operands(&self, line: &str) -> bool {
        let end = self.token.start + line.len();
        let tokens = || self.upcoming().take_while(|token| token.start < end);
        let mut depth = 0;
        let separates = |(before, after): (Token, Token)| {
            depth += before.nesting();
            let is_sign = after.is_any("+-") && !self.after(&after).after_space;
            let are_operands =
                (before.ends_operand() || before.is('"')) && (after.starts_operand() || after.is('"') || is_sign);
            depth == 0 && are_operands && self.text()[before.end..after.start].contains('\t')
        };
        line.contains('\t') && tokens().zip(tokens().skip(1)).any(separates)
    }

    /// One line. Empty cells may only end it, or indent every line alike by tabs, which is the `margin`.
    fn row(&mut self, whole: &'t str, line: Range<usize>, separator: char, margin: &mut Option<usize>) -> Reading<()> {
        let mut items = Items::side(line.start);
        let mut first_empty = None;
        let is_first_row = margin.is_none();
        for (index, cell) in cells(&whole[line.clone()], separator).enumerate() {
            let start = line.start + cell.start;
            let end = line.start + cell.end;
            let content = whole[start..end].trim();
            let unquoted = content.strip_prefix('"').and_then(|inside| inside.strip_suffix('"'));
            if unquoted.unwrap_or(content).trim().is_empty() {
                first_empty.get_or_insert(start);
                continue;
            }
            let indent = *margin.get_or_insert(if separator == '\t' { index } else { 0 });
            if index != indent + items.len {
                let at = first_empty.unwrap_or(start);
                return Err(empty_cell(at, items.len == 0 && (is_first_row || index < indent)));
            }
            first_empty = None;
            if content == "0" {
                self.token.start = start;
                self.add_zero(&mut items)?;
                continue;
            }
            self.lexer.text = &whole[..end];
            self.resume_at(start);
            self.cell_of_table(&mut items, separator)?;
        }
        self.end_list(&items);
        Ok(())
    }

    fn cell_of_table(&mut self, items: &mut Items, separator: char) -> Reading<()> {
        let is_quoted = self.accept('"');
        self.is_quoted = is_quoted;
        self.expression(Context::Item)?;
        self.is_quoted = false;
        if self.token.is(',') {
            return Err(refusal(
                self.token.start,
                "a comma within a cell may be a decimal mark, or group digits: write a point, or none",
            ));
        }
        if is_quoted {
            self.expect('"')?;
        }
        if self.token.kind != Kind::End {
            return Err(self.unexpected(&format!("an operator, or {separator:?} as on the first line")));
        }
        self.count_item(items)
    }

    /// Refuses n lines of n operands with blanks between them, which could pass for one long sum.
    fn refuse_blank_table(&self) -> Reading<()> {
        let lines = filled_lines(&self.text()[self.token.start..])
            .map(|(_, line)| before_comment(line))
            .filter(|line| !line.trim().is_empty());
        if lines.clone().nth(1).is_none() {
            return Ok(());
        }
        let width = lines.clone().next().map_or(0, |line| line.split_whitespace().count());
        let is_entry =
            |field: &str| !field.ends_with(['+', '-', '*', '/']) && !field.contains(['[', ']', '{', '=', ',']);
        let is_row = |line: &str| line.split_whitespace().count() == width && line.split_whitespace().all(is_entry);
        let has_product = |line: &str| line.split_whitespace().skip(1).any(|field| !field.starts_with(['+', '-']));
        if width > 1 && lines.clone().all(is_row) && lines.clone().count() == width && lines.clone().any(has_product) {
            let message = "an operator is missing between two lines, or this is a matrix: then put it in brackets, \
                or separate its entries by commas";
            return Err(self.reject(message));
        }
        Ok(())
    }
}

fn empty_cell(at: usize, is_corner: bool) -> Box<Fault> {
    let cure = if is_corner { "if the table has headings, remove them; if it is zero" } else { "if it is zero" };
    refusal(at, format!("an entry is empty: {cure}, write 0 there"))
}

/// Whether a cell is blank, or a word such as `quit` that follows a statement.
fn is_command(cell: &str) -> bool {
    cell.is_empty() || !knowing(cell, |role| role == Role::Stop).is_empty()
}

fn before_comment(line: &str) -> &str {
    &line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())]
}

fn has_outside_brackets(line: &str, mark: char) -> bool {
    line.contains(mark) && cells(line, mark).nth(1).is_some()
}

/// The ranges between the separators that no bracket or quote encloses.
fn cells(line: &str, separator: char) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = line.as_bytes().get(start..)?;
        let mut depth = 0;
        let mut is_quoted = false;
        let ends_cell = |&byte: &u8| {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                b'"' => is_quoted = !is_quoted,
                _ => {}
            }
            char::from(byte) == separator && depth == 0 && !is_quoted
        };
        let cell = start..start + rest.iter().position(ends_cell).unwrap_or(rest.len());
        start = cell.end + 1;
        Some(cell)
    })
}

/// Names a title as the cause of a refusal, if the text starts with a line of words above others.
pub(in crate::input) fn blame_title(text: &str, fault: Box<Fault>) -> Box<Fault> {
    let mut lines = filled_lines(text);
    let (Some((at, first)), Some(_)) = (lines.next(), lines.next()) else { return fault };
    let title = first.trim().trim_end_matches([',', ';', '\t', ' ', '"']).trim_start_matches('"');
    let is_worded = title.chars().all(|c| c.is_alphanumeric() || " :.'-()".contains(c));
    let opening = title.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
    let is_statement =
        is_word(opening) && knowing(opening, |role| matches!(role, Role::Reserved | Role::Call(_))).is_empty();
    let is_call = title[opening.len()..].starts_with('(');
    let has_word = title.split(' ').any(|word| word.chars().all(char::is_alphabetic) && !is_short(word));
    if is_worded && has_word && !opening.is_empty() && !is_statement && !is_call && fault.kind != FaultKind::Limit {
        Box::new(Fault { at, message: TITLE.into(), ..*fault })
    } else {
        fault
    }
}
