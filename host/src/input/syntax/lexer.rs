//! From text to tokens. Comments and prompts are what the dialect says they are.

use std::cell::Cell;

use super::pairs;
use super::token::{Kind, Token};
use crate::input::dialects::candidates::{Candidates, DialectSet, Others};
use crate::input::language::description::{Comment, Dialect, Prompt};
use crate::input::notes::{Notes, Skip};
use crate::input::source::first_line;
use crate::job::names::{continues_name, starts_name};

pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) struct Lexer<'t> {
    /// It is cut short while one cell of a table is read.
    pub text: &'t str,
    pub dialects: &'t Candidates,
    pub notes: &'t Notes,
    /// Whether there has been a prompt for input.
    pub is_transcript: Cell<bool>,
}

impl Lexer<'_> {
    /// The first token at or after `from`.
    #[inline]
    pub fn token(&self, from: usize) -> Token {
        let bytes = self.text.as_bytes();
        let mut start = from;
        let mut after_line = false;
        while let Some(byte) = bytes.get(start).filter(|byte| byte.is_ascii_whitespace()) {
            after_line |= matches!(byte, b'\n' | b'\r');
            start += 1;
        }
        let starts_line = after_line || from == 0;
        let rest = &bytes[start..];
        if (pairs::COMMENTS.has(rest) || (starts_line && pairs::LINE_STARTS.has(rest)))
            && let Some(token) = self.token_after_skipping(start, starts_line, after_line)
        {
            return token;
        }
        let (kind, end) = self.scan(start);
        Token { kind, start, end, after_space: start > from, after_line, after_prompt: false }
    }

    /// The token after the comments and prompts that start here, if any do.
    #[inline(never)]
    fn token_after_skipping(&self, first: usize, mut starts_line: bool, after_line: bool) -> Option<Token> {
        let mut token =
            Token { kind: Kind::End, start: first, end: first, after_space: true, after_line, after_prompt: false };
        loop {
            let start = token.start;
            let rest = &self.text.as_bytes()[start..];
            let may_start_line = starts_line && pairs::LINE_STARTS.has(rest);
            let prompt = may_start_line.then(|| self.prompt(start)).flatten();
            let len = match prompt {
                Some((Prompt::Answer | Prompt::Reply, len)) => {
                    return Some(Token { kind: Kind::Label, end: start + len, ..token });
                }
                Some((_, len)) => len,
                None => match (may_start_line || pairs::COMMENTS.has(rest)).then(|| self.comment(start)).flatten() {
                    None if start == first => return None,
                    None => break,
                    Some(comment) => match self.pass_comment(comment, start) {
                        Some(len) => len,
                        None => {
                            return Some(Token { kind: Kind::Unclosed, end: start + comment.opening().len(), ..token });
                        }
                    },
                },
            };
            let blanks = rest[len..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
            starts_line = rest[len..][..blanks].iter().any(|byte| matches!(byte, b'\n' | b'\r'));
            token.after_line |= starts_line;
            token.after_prompt |= prompt.is_some();
            token.start += len + blanks;
        }
        (token.kind, token.end) = self.scan(token.start);
        Some(token)
    }

    /// The prompt that a line starts with, and its length. It rules out the dialects that lack it.
    pub fn prompt(&self, start: usize) -> Option<(Prompt, usize)> {
        let line = &self.text[start..];
        let own = |dialect: &Dialect| {
            let counts = |prompt: Prompt| self.is_transcript.get() || matches!(prompt, Prompt::Input | Prompt::Answer);
            let possible = dialect.prompts.iter().filter(|(prompt, _)| counts(*prompt));
            possible
                .filter_map(|&(prompt, pattern)| Some((prompt, match_len(line, pattern)?)))
                .max_by_key(|found| found.1)
        };
        let (prompt, len) = self.dialects.agreeing().iter().filter_map(own).max_by_key(|found| found.1)?;
        self.dialects.narrow(DialectSet::of(|dialect| own(dialect) == Some((prompt, len))));
        self.is_transcript.set(self.is_transcript.get() || prompt == Prompt::Input);
        self.notes.evidence(start, line[..len].trim_end());
        Some((prompt, len))
    }

    fn comment(&self, start: usize) -> Option<Comment> {
        let (before, rest) = self.text.split_at(start);
        let opens = |comment: &Comment| match *comment {
            Comment::FirstColumn(mark) => rest.starts_with(mark) && (start == 0 || before.ends_with(['\n', '\r'])),
            _ => rest.starts_with(comment.opening()),
        };
        self.dialects.ask(|dialect| dialect.comments.iter().copied().find(opens))
    }

    /// The length of a comment, unless it never ends.
    fn pass_comment(&self, comment: Comment, start: usize) -> Option<usize> {
        let rest = &self.text[start..];
        let len = match comment {
            Comment::Line(_) | Comment::FirstColumn(_) => first_line(rest).len(),
            Comment::Block(open, close) => open.len() + rest[open.len()..].find(close)? + close.len(),
            Comment::Nesting(open, close) => nesting_len(rest, open, close)?,
        };
        if !self.dialects.agreeing().has_plain() {
            self.notes.evidence(start, comment.opening());
        }
        self.notes.skip(start..start + len, Skip::Comment);
        Some(len)
    }

    #[inline]
    fn scan(&self, start: usize) -> (Kind, usize) {
        let bytes = self.text.as_bytes();
        match bytes[start..] {
            [] => (Kind::End, start),
            [b'0'..=b'9', ..] => {
                let end = digits_end(bytes, start);
                let has_point = bytes.get(end) == Some(&b'.') && !self.starts_mark(end);
                (Kind::Number, if has_point { digits_end(bytes, end + 1) } else { end })
            }
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (Kind::Word, word_end(self.text, start)),
            [b'*', b'*', ..] => (Kind::Symbol('^'), start + 2),
            [b'.', b'0'..=b'9', ..] => (Kind::Number, digits_end(bytes, start + 1)),
            [b'/', b'.', b'0'..=b'9', ..] => (Kind::Symbol('/'), start + 1),
            [b'`', ..] if bytes.get(word_end(self.text, start + 1)) == Some(&b'`') => {
                (Kind::Word, word_end(self.text, start + 1) + 1)
            }
            [0..0x80, ..] if pairs::MARKS.has(&bytes[start..]) => (Kind::Pair, start + 2),
            [byte @ 0..0x80, ..] => (Kind::Symbol(byte.into()), start + 1),
            _ => beyond_ascii(self.text, start),
        }
    }

    /// Whether the dot after some digits starts a mark, as in `1..n` and `2.*A`.
    #[inline(never)]
    fn starts_mark(&self, dot: usize) -> bool {
        let is_pair = pairs::MARKS.has(&self.text.as_bytes()[dot..]);
        is_pair && self.dialects.mark(&self.text[dot..dot + 2], Others::Dissent, |_| true).is_some()
    }
}

/// The length of the start of a line that is as `pattern` says.
fn match_len(line: &str, pattern: &str) -> Option<usize> {
    let is_digit = |c: char| c.is_ascii_digit();
    let rest = pattern.chars().try_fold(line, |rest, wanted| match wanted {
        '#' => Some(rest.strip_prefix(is_digit)?.trim_start_matches(is_digit)),
        // A prompt on its own may have lost its last blank.
        ' ' if rest.is_empty() || rest.starts_with(['\n', '\r']) => Some(rest),
        _ => rest.strip_prefix(wanted),
    })?;
    Some(line.len() - rest.len())
}

fn nesting_len(text: &str, open: &str, close: &str) -> Option<usize> {
    let mut depth = 1;
    let mut position = open.len();
    while depth > 0 {
        let rest = text.as_bytes().get(position..).filter(|rest| !rest.is_empty())?;
        let (change, len) = match () {
            () if rest.starts_with(close.as_bytes()) => (-1, close.len()),
            () if rest.starts_with(open.as_bytes()) => (1, open.len()),
            () => (0, 1),
        };
        depth += change;
        position += len;
    }
    Some(position)
}

#[inline]
fn digits_end(bytes: &[u8], start: usize) -> usize {
    start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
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
        '→' => (Kind::Pair, end),
        _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => {
            (Kind::Superscript, text.len() - text[end..].trim_start_matches(SUPERSCRIPTS).len())
        }
        _ if starts_name(first) => (Kind::Word, word_end(text, start)),
        _ => (Kind::Symbol(first), end),
    }
}
