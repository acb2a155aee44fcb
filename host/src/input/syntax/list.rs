//! Lists and matrices in brackets. Zeros are only counted, so a sparse matrix stays small.

use super::names::Brackets;
use super::parser::Parser;
use super::scalar::Context;
use super::token::Kind;
use super::tree::NodeKind;
use crate::formula::sparse::{MAX_DENSE_SIDE, MAX_ENTRIES, MAX_SIDE};
use crate::input::dialects::candidates::DialectSet;
use crate::input::fault::{Reading, refusal, side_too_long};
use crate::input::language::description::{Feature, Level};
use crate::input::language::function::Function;

/// The nonzero entries of a written matrix that is too large to be dense.
const MAX_SPARSE_ENTRIES: usize = 2_000_000;

/// The items of a list so far.
pub(super) struct Items {
    at: usize,
    pub len: usize,
    /// A run of zeros is one operand.
    operands: u32,
    ends_in_zeros: bool,
    /// Whether they are one side of a matrix, rather than all its entries.
    is_side: bool,
}

impl Items {
    pub fn side(at: usize) -> Self {
        Self { at, len: 0, operands: 0, ends_in_zeros: false, is_side: true }
    }
}

impl Parser<'_> {
    /// A list, or rows in brackets one after another, as Sage, Magma, PARI and MATLAB print them.
    pub fn lists(&mut self) -> Reading<()> {
        let mut rows = Items::side(self.token.start);
        let is_square = self.token.is('[');
        loop {
            let has_blanks = self.nested(|parser| parser.list(true))?;
            self.count_item(&mut rows)?;
            let is_beside_row = is_square && self.token.is('[') && self.token.after_space && self.token.after_line;
            let is_printed = || !self.lexer.is_transcript.get() && (has_blanks || self.has(Feature::PrintedRows));
            let is_on_one_line =
                || is_square && self.token.is('[') && self.token.after_space && self.dialects().agreeing().has_plain();
            if !(is_beside_row && is_printed() || is_on_one_line()) {
                break;
            }
        }
        if rows.len > 1 {
            self.emit(rows.at, NodeKind::Call(Function::Above, rows.operands));
        }
        Ok(())
    }

    /// A list that may hold all the entries of a matrix, one row after another.
    pub fn list_of_all_entries(&mut self) -> Reading<()> {
        self.nested(|parser| parser.list(false)).map(drop)
    }

    /// Entries between commas, without brackets, as Singular has them.
    pub fn bare_list(&mut self) -> Reading<()> {
        let mut items = Items { is_side: false, ..Items::side(self.token.start) };
        loop {
            self.item(&mut items, Context::Item)?;
            if !self.accept(',') {
                break;
            }
        }
        self.end_list(&items);
        Ok(())
    }

    /// `[a, b]`, `{a, b}`, `[a, b; c, d]`, `[a b; c d]` or a comprehension. It says whether blanks separated entries.
    fn list(&mut self, is_side: bool) -> Reading<bool> {
        let is_square = self.token.is('[');
        self.check_opening(is_square)?;
        let is_concatenation = is_square && self.has(Feature::BlankColumnsAmongCommas);
        let has_blanks =
            is_concatenation || (is_square && self.is_blank_separated() && self.has(Feature::BlankColumns));
        let opening = self.advance();
        let closing = if is_square { ']' } else { '}' };
        let context = if has_blanks { Context::BlankSeparated } else { Context::Item };
        let first_node = self.tree.nodes.len();
        let mut rows = Items::side(opening.start);
        let mut row = Items { is_side, ..Items::side(opening.start) };
        let mut has_passed_blank = false;
        while !self.token.is(closing) {
            self.item(&mut row, context)?;
            if row.len == 1 && rows.len == 0 && !self.token.ends_item() && self.starts_clauses() {
                self.zeros_as_integer();
                self.clauses(first_node)?;
                return self.expect(closing).map(|()| false);
            }
            let has_comma = self.accept(',');
            let is_apart = has_blanks && self.token.after_space && !self.token.is_any(";]");
            if (!has_comma && self.token.is(';') && self.requires(Feature::SemicolonRows) && self.accept(';'))
                || (is_apart && self.token.after_line)
            {
                if self.token.is(closing) {
                    break;
                }
                self.emit(row.at, NodeKind::Call(Function::Beside, row.operands));
                self.count_row(&mut rows)?;
                row = Items::side(self.token.start);
            } else if !has_comma && !is_apart {
                break;
            }
            has_passed_blank |= is_apart && !has_comma;
        }
        self.expect(closing)?;
        if rows.len > 0 || has_passed_blank || is_concatenation {
            self.emit(row.at, NodeKind::Call(Function::Beside, row.operands));
        } else {
            self.emit(
                row.at,
                NodeKind::List(if is_square { Brackets::Square } else { Brackets::Braces }, row.operands),
            );
        }
        if rows.len > 0 {
            self.count_row(&mut rows)?;
            self.emit(rows.at, NodeKind::Call(Function::Above, rows.operands));
        }
        Ok(has_passed_blank)
    }

    /// Rules out the dialects that have no list in these brackets.
    fn check_opening(&self, is_square: bool) -> Reading<()> {
        let knowing = match is_square {
            true => DialectSet::EVERY.without(DialectSet::having(Feature::NoSquareLists)),
            false => DialectSet::having(Feature::BraceLists).with(DialectSet::having(Feature::Sets)),
        };
        if self.dialects().narrow(knowing) { Ok(()) } else { Err(self.unexpected("a number, a name or (")) }
    }

    /// Makes the zero that was taken for an item an expression again.
    fn zeros_as_integer(&mut self) {
        if let Some(node) = self.tree.nodes.last_mut().filter(|node| matches!(node.kind, NodeKind::Zeros(_))) {
            node.kind = NodeKind::Term { coefficient: 0, start: 0, len: 0 };
        }
    }

    /// Whether the bracket here is a row, or MATLAB's matrix, without commas. In a list of lists
    /// with commas, or of one list, a blank is still a product.
    fn is_blank_separated(&self) -> bool {
        let before = self.text()[..self.token.start].trim_end();
        if self.peek().is('[') && self.dialects().agreeing().has_plain() {
            return false;
        }
        let mut depth = 0;
        for (offset, byte) in (self.token.start..).zip(self.text()[self.token.start..].bytes()) {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                b',' if depth == 1 => return false,
                _ => {}
            }
            if depth == 0 {
                let after = self.text()[offset + 1..].trim_start();
                let is_inner = before.ends_with([',', '[', '{']) && after.starts_with([',', ']', '}']);
                let is_first_argument = before.ends_with('(') && after.starts_with(',');
                let is_last_row = before.ends_with(',') && before.trim_end_matches([',', ' ', '\n']).ends_with(']');
                let has_rows = self.text()[self.token.start..offset].contains(';');
                return has_rows || !(is_inner || is_first_argument || is_last_row);
            }
        }
        false
    }

    /// One item: a zero, a value, an equation, or an entry with its place.
    pub fn item(&mut self, items: &mut Items, context: Context) -> Reading<()> {
        if self.spelling(&self.token) == "0" {
            let next = self.peek();
            let is_apart = context == Context::BlankSeparated && next.after_space && next.starts_operand();
            if is_apart || matches!(next.kind, Kind::Symbol(',' | ']' | '}' | ';') | Kind::End) {
                self.add_zero(items)?;
                self.advance();
                return Ok(());
            }
        }
        if self.token.is('(') && self.is_cell() {
            self.cell()?;
        } else {
            self.expression(context)?;
        }
        self.count_item(items)
    }

    /// Whether Maple's `(1, 2) = a`, or Python's `(0, 1): a`, follows.
    fn is_cell(&self) -> bool {
        let pattern = [Kind::Symbol('('), Kind::Number, Kind::Symbol(','), Kind::Number, Kind::Symbol(')')];
        let mut tokens = self.upcoming();
        pattern.iter().all(|kind| tokens.next().is_some_and(|token| token.kind == *kind))
            && tokens.next().is_some_and(|token| token.is_any("=:"))
    }

    fn cell(&mut self) -> Reading<()> {
        let at = self.token.start;
        self.scalar(Context::Item)?;
        let first_index = u8::from(self.advance().is('='));
        self.expression_from(Context::Item, Level::Choice)?;
        self.emit(at, NodeKind::Cell { first_index });
        Ok(())
    }

    #[inline]
    pub fn add_zero(&mut self, items: &mut Items) -> Reading<()> {
        match self.tree.nodes.last_mut().map(|node| &mut node.kind) {
            Some(NodeKind::Zeros(count)) if items.ends_in_zeros && *count < u32::MAX => *count += 1,
            _ => {
                self.emit(self.token.start, NodeKind::Zeros(1));
                items.operands += 1;
            }
        }
        items.ends_in_zeros = true;
        self.lengthen(items)
    }

    /// Counts an item that has been parsed.
    pub fn count_item(&mut self, items: &mut Items) -> Reading<()> {
        let is_list = matches!(
            self.tree.nodes.last().map(|node| &node.kind),
            Some(NodeKind::List(..) | NodeKind::Call(Function::Beside, _))
        );
        self.statement.entries += usize::from(!is_list);
        self.count_row(items)?;
        if self.statement.longest_side > MAX_DENSE_SIDE && self.statement.entries > MAX_SPARSE_ENTRIES {
            let limit = format!("its limit is {MAX_SPARSE_ENTRIES} nonzero entries");
            return Err(refusal(
                self.token.start,
                format!("a matrix of over {MAX_DENSE_SIDE} rows or columns must be sparse: {limit}"),
            ));
        }
        if self.statement.entries > MAX_ENTRIES {
            return Err(refusal(items.at, format!("this has more nonzero entries than {MAX_DENSE_SIDE} dense rows")));
        }
        Ok(())
    }

    fn count_row(&mut self, rows: &mut Items) -> Reading<()> {
        rows.operands += 1;
        rows.ends_in_zeros = false;
        self.lengthen(rows)
    }

    #[inline]
    fn lengthen(&mut self, items: &mut Items) -> Reading<()> {
        items.len += 1;
        if items.is_side {
            self.statement.longest_side = self.statement.longest_side.max(items.len);
            if items.len > MAX_SIDE {
                return Err(side_too_long(self.token.start));
            }
        }
        Ok(())
    }

    pub fn end_list(&mut self, items: &Items) {
        self.emit(items.at, NodeKind::List(Brackets::Square, items.operands));
    }
}
