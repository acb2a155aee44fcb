//! What surrounds the value in a file: declarations, prompts, an assignment and a terminator.

use super::lexer::{Kind, Token};
use super::scalar::Parser;
use super::table::Table;
use crate::Error;

/// A statement that starts with one of these, and goes on with a name, declares something.
const KEYWORDS: [&str; 7] = ["ring", "from", "import", "Symbols", "Symbol", "Format", "Off"];
/// So does one that holds one of these, before a bracket.
const CALLS: [&str; 11] = [
    "PolynomialRing",
    "RationalField",
    "Integers",
    "Rationals",
    "symbols",
    "Symbol",
    "var",
    "with",
    "option",
    "QQ",
    "ZZ",
];
/// Statements of one word that do nothing to the value.
const COMMANDS: [&str; 3] = ["Print", "print", "quit"];
/// What may come before the name in an assignment.
const TYPES: [&str; 10] = ["poly", "matrix", "def", "Local", "L", "Global", "G", "local", "let", "my"];
/// A declaration, or the left side of an assignment, shows itself within so many tokens.
const LOOKAHEAD: usize = 64;

impl<'a> Parser<'a> {
    /// The one expression or matrix that the text holds.
    pub fn document(&mut self, lines_are_rows: bool) -> Result<Table, Error> {
        let mut value = None;
        loop {
            while self.accept(";:$")? {}
            if self.token.kind == Kind::End {
                return value.ok_or_else(|| Error::Input("the input holds no polynomial or matrix".into()));
            }
            let head = self.head()?;
            if is_declaration(&head, value.is_some()) {
                self.skip_declaration()?;
            } else if value.is_some() {
                return Err(self.error("a second statement starts here: keep one polynomial or matrix in the input"));
            } else {
                value = Some(self.assigned_value(&head, lines_are_rows)?);
                if self.token.is("=") {
                    return Err(self.error("an equation is no polynomial: subtract one side from the other"));
                }
                if !self.token.is(";:$") && self.token.kind != Kind::End && !self.token.after_line {
                    return Err(self.unexpected("an operator, or the end"));
                }
            }
        }
    }

    /// The first tokens of the statement, as far as they are on one line.
    fn head(&self) -> Result<Vec<Token<'a>>, Error> {
        let (mut head, mut next) = (vec![self.token], self.after(&self.token)?);
        while head.len() < LOOKAHEAD && next.kind != Kind::End && !next.after_line && !head[head.len() - 1].is(";$:") {
            head.push(next);
            next = self.after(&next)?;
        }
        Ok(head)
    }

    /// Passes a declaration. The variables of a Singular ring are noted, for its short form.
    fn skip_declaration(&mut self) -> Result<(), Error> {
        let (is_ring, mut depth, mut commas) = (self.token.text == "ring", 0, 0);
        loop {
            let token = self.advance()?;
            depth += i32::from(token.is("([")) - i32::from(token.is(")]"));
            commas += usize::from(token.is(",") && depth == 0);
            if is_ring && commas == 0 && token.kind == Kind::Number && token.text != "0" {
                return Err(self
                    .source
                    .error(token.start, "only characteristic 0 is supported: remove the ring line to factor over Z"));
            }
            if is_ring && commas < 2 && token.kind == Kind::Name && token.text.len() == 1 && !self.token.is("=") {
                self.variables.declare(token.text);
            }
            if self.token.kind == Kind::End
                || (depth <= 0 && (self.token.is(";:$") || (self.token.after_line && !token.is(",="))))
            {
                return Ok(());
            }
        }
    }

    fn assigned_value(&mut self, head: &[Token<'a>], lines_are_rows: bool) -> Result<Table, Error> {
        let texts: Vec<_> = head.iter().map(|token| token.text).collect();
        let is_name = |index: usize| head.get(index).is_some_and(|token| token.kind == Kind::Name);
        let assigns = |index: usize| head.get(index).is_some_and(|token| token.is("="));
        // Singular's `matrix m[2][3] = …` has its shape in the name; it prints `m[1,1]=…`, ….
        let indices = |name: &str| {
            name.split(['[', ']', ',']).skip(1).filter_map(|part| part.trim().parse().ok()).collect::<Vec<usize>>()
        };
        let (prefix, shape) = match texts[..] {
            ["matrix", name, "=", ..] => (3, indices(name)),
            [name, "=", ..] if name.ends_with("[1,1]") => return self.listed_cells(),
            [kind, ..] if TYPES.contains(&kind) && is_name(1) && assigns(2) => (3, Vec::new()),
            [_, ..] if is_name(0) && assigns(1) => (2, Vec::new()),
            // Maxima's `f: …` and `(%o1) …`, and PARI's `%1 = …`.
            [_, ":"] if is_name(0) && !matches!(self.after(&head[1])?.kind, Kind::End) => (2, Vec::new()),
            ["(", "%", _, ")", ..] => (4, Vec::new()),
            ["%", _, "=", ..] => (3, Vec::new()),
            _ => (0, Vec::new()),
        };
        (0..prefix).try_for_each(|_| self.advance().map(drop))?;
        match shape[..] {
            [rows, columns] => self.flat_matrix(rows, columns),
            _ => self.value(prefix == 0, lines_are_rows),
        }
    }
}

fn is_declaration(head: &[Token], after_value: bool) -> bool {
    let is_call = |pair: &[Token]| {
        CALLS.contains(&pair[0].text) && pair[1].is("([") && (!pair[1].after_space || pair[0].text.len() > 4)
    };
    let builds_matrix = head.iter().any(|token| super::constructor::is_constructor(token.text));
    let is_arithmetic = |token: &Token| token.is("+-^") || (token.is("*") && head[0].text != "from");
    match head {
        [first, second, ..] if KEYWORDS.contains(&first.text) && second.kind == Kind::Name => {
            !head.iter().any(is_arithmetic)
        }
        [word] | [word, Token { kind: Kind::Symbol(';' | ':'), .. }] => {
            word.text == "restart" || (after_value && COMMANDS.contains(&word.text))
        }
        [Token { kind: Kind::Symbol('.'), .. }, word, ..] => after_value && matches!(word.text, "end" | "sort"),
        _ => head.windows(2).any(is_call) && !builds_matrix && !head.iter().any(is_arithmetic),
    }
}
