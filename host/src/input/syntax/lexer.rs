//! Tokens of a stripped text.

use crate::job::names::{continues_name, starts_name};

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Digits, perhaps with a decimal point.
    Number,
    /// Without its indices.
    Word,
    /// Raised digits, perhaps with a sign.
    Superscript,
    /// `:=`.
    Assign,
    /// `==`.
    Equals,
    /// `->` or `=>`.
    Arrow,
    /// `//`.
    Slashes,
    /// Any other character, in its plain spelling: `**` is `^`.
    Symbol(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    /// What lies between it and the token before.
    pub after_space: bool,
    pub after_line: bool,
}

impl Token {
    #[inline]
    pub fn is(&self, symbol: char) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    #[inline]
    pub fn is_any(&self, symbols: &str) -> bool {
        matches!(self.kind, Kind::Symbol(symbol) if symbols.chars().any(|listed| listed == symbol))
    }

    /// Whether it is this symbol, with no blank before it.
    #[inline]
    pub fn touches(&self, symbol: char) -> bool {
        self.is(symbol) && !self.after_space
    }

    #[inline]
    pub fn starts_operand(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Word | Kind::Symbol('('))
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Word | Kind::Superscript | Kind::Symbol(')' | ']' | '}'))
    }

    pub fn is_terminator(&self) -> bool {
        self.is_any(";:$") || self.kind == Kind::End
    }

    /// What it adds to the depth of brackets.
    pub fn nesting(&self) -> i64 {
        i64::from(self.is_any("([{")) - i64::from(self.is_any(")]}"))
    }
}

/// The first token at or after `from`.
#[inline]
pub(super) fn token(text: &str, from: usize) -> Token {
    let bytes = text.as_bytes();
    let mut start = from;
    let mut after_line = false;
    while let Some(byte) = bytes.get(start).filter(|byte| byte.is_ascii_whitespace()) {
        after_line |= matches!(byte, b'\n' | b'\r');
        start += 1;
    }
    let digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (kind, end) = match bytes[start..] {
        [] => (Kind::End, start),
        [b'0'..=b'9', ..] => {
            let end = digits(start);
            (Kind::Number, if bytes.get(end) == Some(&b'.') { digits(end + 1) } else { end })
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Word, word_end(text, start)),
        [b'*', b'*', ..] | [b'.', b'^', ..] => (Kind::Symbol('^'), start + 2),
        [b'.', b'*', ..] => (Kind::Symbol('*'), start + 2),
        [b'.', b'0'..=b'9', ..] => (Kind::Number, digits(start + 1)),
        [b':', b'=', ..] => (Kind::Assign, start + 2),
        [b'=', b'=', ..] => (Kind::Equals, start + 2),
        [b'-' | b'=', b'>', ..] => (Kind::Arrow, start + 2),
        [b'/', b'/', ..] => (Kind::Slashes, start + 2),
        [byte @ 0..0x80, ..] => (Kind::Symbol(byte.into()), start + 1),
        _ => beyond_ascii(text, start),
    };
    Token { kind, start, end, after_space: start > from, after_line }
}

#[inline]
fn word_end(text: &str, start: usize) -> usize {
    let is_plain = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    let end = start + text.as_bytes()[start..].iter().take_while(is_plain).count();
    match text.as_bytes().get(end) {
        Some(0x80..) => text[end..].find(|c| !continues_name(c)).map_or(text.len(), |len| end + len),
        _ => end,
    }
}

fn beyond_ascii(text: &str, start: usize) -> (Kind, usize) {
    let first = text[start..].chars().next().unwrap_or(' ');
    let end = start + first.len_utf8();
    match first {
        '·' | '⋅' | '×' | '∗' | '\u{2062}' => (Kind::Symbol('*'), end),
        '−' | '–' => (Kind::Symbol('-'), end),
        '÷' | '∕' => (Kind::Symbol('/'), end),
        '→' => (Kind::Arrow, end),
        _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => {
            (Kind::Superscript, text.len() - text[end..].trim_start_matches(SUPERSCRIPTS).len())
        }
        _ if starts_name(first) => (Kind::Word, word_end(text, start)),
        _ => (Kind::Symbol(first), end),
    }
}
