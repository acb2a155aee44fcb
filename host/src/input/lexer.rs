//! Tokens. Comments count as blank space.

use super::source::Source;
use crate::Error;
use crate::blackbox::names::{continues_name, indices_len, starts_name};

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Digits, perhaps with a decimal point.
    Number,
    /// With its indices, if it has any.
    Name,
    Superscript,
    /// Any other character, in its plain spelling: `**` is `^`, and `:=` is `=`.
    Symbol(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    /// What lies between it and the token before.
    pub after_space: bool,
    pub after_tab: bool,
    pub after_line: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is(&self, symbols: &str) -> bool {
        matches!(self.kind, Kind::Symbol(symbol) if symbols.contains(symbol))
    }

    pub fn starts_operand(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Name | Kind::Symbol('('))
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Name | Kind::Superscript | Kind::Symbol(')'))
    }
}

/// The first token at or after `from`.
#[inline]
pub(super) fn token<'a>(source: &'a Source, from: usize) -> Result<Token<'a>, Error> {
    let text = source.text();
    let mut token =
        Token { kind: Kind::End, text: "", start: from, after_space: false, after_tab: false, after_line: from == 0 };
    loop {
        let rest = &text[token.start..];
        let Some(first) = rest.chars().next() else { return Ok(token) };
        let blank = match first {
            ' ' | '\u{feff}' | '\u{200b}' => first.len_utf8(),
            '\t' => {
                token.after_tab = true;
                1
            }
            '\n' | '\r' | '\u{85}' | '\u{2028}' => {
                (token.after_line, token.after_tab) = (true, false);
                first.len_utf8()
            }
            '#' | '/' | '\\' | '(' | '-' | '*' => comment_len(source, &token, from == 0)?,
            // Excel's first line names its separator.
            's' if from == 0 && matches!(rest.as_bytes(), [b's', b'e', b'p', b'=', b',' | b';', ..]) => 5,
            _ if first.is_whitespace() => first.len_utf8(),
            _ => 0,
        };
        if blank == 0 {
            let (kind, len) = classify(first, rest);
            return Ok(Token { kind, text: &rest[..len], ..token });
        }
        (token.start, token.after_space) = (token.start + blank, true);
    }
}

/// The length of the comment that starts here, or 0.
#[inline]
fn comment_len(source: &Source, here: &Token, at_top: bool) -> Result<usize, Error> {
    let rest = &source.text()[here.start..];
    let close = match rest.as_bytes() {
        [b'#', ..] | [b'/', b'/', ..] | [b'\\', b'\\', ..] => None,
        // Macaulay2's and FORM's comments, only where they cannot be arithmetic.
        [b'-', b'-', b' ', ..] if at_top || source.text()[..here.start].trim_end().ends_with(';') => None,
        [b'*', ..] if at_top => None,
        [b'(', b'*', ..] => Some("*)"),
        [b'/', b'*', ..] => Some("*/"),
        _ => return Ok(0),
    };
    let Some(close) = close else { return Ok(rest.find(['\n', '\r']).unwrap_or(rest.len())) };
    rest[2..]
        .find(close)
        .map(|len| len + 4)
        .ok_or_else(|| source.error(here.start, format!("this comment has no closing {close}")))
}

#[inline]
fn classify(first: char, rest: &str) -> (Kind, usize) {
    let digits = |from: usize| from + rest[from..].bytes().take_while(u8::is_ascii_digit).count();
    match first {
        '0'..='9' => (Kind::Number, if rest[digits(0)..].starts_with('.') { digits(digits(0) + 1) } else { digits(0) }),
        '.' if digits(1) > 1 => (Kind::Number, digits(1)),
        '*' if rest.starts_with("**") => (Kind::Symbol('^'), 2),
        ':' if rest.starts_with(":=") => (Kind::Symbol('='), 2),
        '·' | '⋅' | '×' | '∗' | '\u{2062}' => (Kind::Symbol('*'), first.len_utf8()),
        '−' | '–' => (Kind::Symbol('-'), first.len_utf8()),
        _ if starts_name(first) => {
            let (word, after) = rest.split_at(rest.find(|c| !continues_name(c)).unwrap_or(rest.len()));
            // Braces are an index only in x_{1}, and never after the name of a matrix constructor.
            let indexed = after.starts_with(['[', '(']) || (after.starts_with('{') && word.ends_with('_'));
            (
                Kind::Name,
                word.len() + if indexed && !super::constructor::is_constructor(word) { indices_len(after) } else { 0 },
            )
        }
        _ if SUPERSCRIPTS.contains(&first) => {
            (Kind::Superscript, rest.len() - rest.trim_start_matches(SUPERSCRIPTS).len())
        }
        _ => (Kind::Symbol(first), first.len_utf8()),
    }
}
