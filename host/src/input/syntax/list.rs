//! Lists and matrices in brackets. Zeros are only counted, so a sparse matrix stays small.

use super::lexer::Kind;
use super::parser::Parser;
use super::scalar::Context;
use super::tree::NodeKind;
use crate::input::fault::{MAX_DENSE_SIDE, MAX_SIDE, MAX_SPARSE_ENTRIES, Reading, refusal, side_too_long};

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
            self.nested(|parser| parser.list(true))?;
            self.count_item(&mut rows)?;
            if !(is_square && self.token.is('[') && self.token.after_space) {
                break;
            }
        }
        if rows.len > 1 {
            self.end_list(&rows);
        }
        Ok(())
    }

    /// A list that may hold all the entries of a matrix, one row after another.
    pub fn list_of_all_entries(&mut self) -> Reading<()> {
        self.nested(|parser| parser.list(false))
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

    /// `[a, b]`, `{a, b}`, `[a, b; c, d]` or `[a b; c d]`.
    fn list(&mut self, is_side: bool) -> Reading<()> {
        let has_blanks = self.token.is('[') && self.is_blank_separated();
        let opening = self.advance();
        let closing = if opening.is('[') { ']' } else { '}' };
        let context = if has_blanks { Context::BlankSeparated } else { Context::Item };
        let mut rows = Items::side(opening.start);
        let mut row = Items { is_side, ..Items::side(opening.start) };
        while !self.token.is(closing) {
            self.item(&mut row, context)?;
            let is_apart = has_blanks && self.token.after_space;
            if self.accept(';') || (is_apart && self.token.after_line) {
                if self.token.is(closing) {
                    break;
                }
                self.end_list(&row);
                self.count_item(&mut rows)?;
                row = Items::side(self.token.start);
            } else if !self.accept(',') && !is_apart {
                break;
            }
        }
        self.expect(closing)?;
        self.end_list(&row);
        if rows.len > 0 {
            self.count_item(&mut rows)?;
            self.end_list(&rows);
        }
        Ok(())
    }

    /// Whether the bracket here is a row, or MATLAB's matrix, without commas. In a list of lists
    /// with commas, or of one list, a blank is still a product.
    fn is_blank_separated(&self) -> bool {
        let before = self.text[..self.token.start].trim_end();
        if self.peek().is('[') {
            return false;
        }
        let mut depth = 0;
        for (offset, byte) in self.text.bytes().enumerate().skip(self.token.start) {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                b',' if depth == 1 => return false,
                _ => {}
            }
            if depth == 0 {
                let after = self.text[offset + 1..].trim_start();
                let is_inner = before.ends_with([',', '[', '{']) && after.starts_with([',', ']', '}']);
                let is_first_argument = before.ends_with('(') && after.starts_with(',');
                let is_last_row = before.ends_with(',') && before.trim_end_matches([',', ' ', '\n']).ends_with(']');
                let has_rows = self.text[self.token.start..offset].contains(';');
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
                self.token = next;
                return Ok(());
            }
        }
        if self.is_cell() {
            self.cell()?;
        } else {
            self.equation(context)?;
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
        self.scalar(Context::Item)?;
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
        items.operands += 1;
        items.ends_in_zeros = false;
        self.entries += usize::from(!matches!(self.tree.nodes.last().map(|node| &node.kind), Some(NodeKind::List(_))));
        self.lengthen(items)?;
        if self.longest_side > MAX_DENSE_SIDE && self.entries > MAX_SPARSE_ENTRIES {
            return Err(self.refuse(format!(
                "a matrix of over {MAX_DENSE_SIDE} rows or columns must be sparse: \
                 its limit is {MAX_SPARSE_ENTRIES} nonzero entries"
            )));
        }
        if self.entries > MAX_DENSE_SIDE * MAX_DENSE_SIDE {
            return Err(refusal(items.at, format!("this has more nonzero entries than {MAX_DENSE_SIDE} dense rows")));
        }
        Ok(())
    }

    #[inline]
    fn lengthen(&mut self, items: &mut Items) -> Reading<()> {
        items.len += 1;
        if items.is_side {
            self.longest_side = self.longest_side.max(items.len);
            if items.len > MAX_SIDE {
                return Err(side_too_long(self.token.start));
            }
        }
        Ok(())
    }

    pub fn end_list(&mut self, items: &Items) {
        self.emit(items.at, NodeKind::List(items.operands));
    }
}
