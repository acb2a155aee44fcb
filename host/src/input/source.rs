//! From bytes to text, and from a place in that text, however it was rewritten, to a message.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use super::fault::{Fault, FaultKind, Reading, limit};
use crate::error::Error;
use crate::job::lines::Files;

/// A message shows so many characters on either side of the fault.
const CONTEXT: usize = 36;
/// The syntax tree counts bytes in 32 bits.
const MAX_BYTES: usize = u32::MAX as usize;

pub(super) struct SourceText<'a> {
    original: Cow<'a, str>,
    rewritten: Option<Cow<'a, str>>,
    /// The replacements that each pass made.
    passes: Vec<Rc<[Replacement]>>,
    pub files: Files,
}

struct Replacement {
    old: Range<usize>,
    new: Range<usize>,
}

/// The changes that one pass makes to a text, from its start to its end.
pub(super) struct Edits<'t> {
    old: &'t str,
    new: String,
    replacements: Vec<Replacement>,
}

impl Edits<'_> {
    pub fn replace(&mut self, old: Range<usize>, with: &str) {
        self.new.push_str(&self.old[self.copied()..old.start]);
        self.replacements.push(Replacement { old, new: self.new.len()..self.new.len() + with.len() });
        self.new.push_str(with);
    }

    /// How much of the old text has been dealt with.
    fn copied(&self) -> usize {
        self.replacements.last().map_or(0, |last| last.old.end)
    }
}

impl<'a> SourceText<'a> {
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Error> {
        let original = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => return Err(unreadable("is UTF-32 or binary")),
            [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => return Err(unreadable("is compressed")),
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
            [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
            [0, _, ..] => utf16(bytes, u16::from_be_bytes)?,
            _ => Cow::Borrowed(str::from_utf8(bytes).map_err(|error| {
                let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
                unreadable(&format!("is neither UTF-8 nor UTF-16, on line {line}"))
            })?),
        };
        Ok(Self { original, rewritten: None, passes: Vec::new(), files: Files::default() })
    }

    pub fn text(&self) -> &str {
        self.rewritten.as_deref().unwrap_or(&self.original)
    }

    /// A copy to rewrite further, which shares the text so far.
    pub fn derived(&self) -> SourceText<'_> {
        let rewritten = self.rewritten.as_deref().map(Cow::Borrowed);
        SourceText {
            original: Cow::Borrowed(&self.original),
            rewritten,
            passes: self.passes.clone(),
            files: self.files.clone(),
        }
    }

    /// Lets a pass change the text. Nothing is copied unless it does. A fault has its place in the original.
    pub fn rewrite<T>(&mut self, pass: impl FnOnce(&str, &mut Edits) -> Reading<T>) -> Reading<T> {
        let old = self.text();
        let mut edits = Edits { old, new: String::new(), replacements: Vec::new() };
        let result = pass(old, &mut edits).map_err(|fault| self.in_original(*fault))?;
        if !edits.replacements.is_empty() {
            let rest = &old[edits.copied()..];
            let Edits { new, replacements, .. } = edits;
            self.rewritten = Some(Cow::Owned(new + rest));
            self.passes.push(replacements.into());
        }
        if self.text().len() > MAX_BYTES { Err(limit(0, "the text exceeds the limit of 4 GiB")) } else { Ok(result) }
    }

    fn original_offset(&self, offset: usize) -> usize {
        self.passes.iter().rev().fold(offset, |offset, pass| offset_before(pass, offset)).min(self.original.len())
    }

    /// Whether this is the end of one line, and was several in the original.
    pub fn has_joined_lines(&self, range: Range<usize>) -> bool {
        let original = || &self.original[self.original_offset(range.start)..self.original_offset(range.end)];
        self.rewritten.is_some()
            && first_line(&self.text()[range.start..]).len() == range.len()
            && original().contains('\n')
    }

    pub fn in_original(&self, fault: Fault) -> Fault {
        Fault { at: self.original_offset(fault.at), ..fault }
    }

    /// Gives the line of the original for each of some rising offsets.
    pub fn line_numbers(&self) -> impl FnMut(usize) -> usize {
        let (mut counted, mut line) = (0, 1);
        move |offset| {
            let end = self.original_offset(offset).max(counted);
            let part = &self.original.as_bytes()[counted..end];
            line += memchr::memchr_iter(b'\n', part).count().max(memchr::memchr_iter(b'\r', part).count());
            counted = end;
            line
        }
    }

    /// The same for offsets in any order.
    pub fn turn_into_lines(&self, offsets: &mut [usize]) {
        let mut rising: Vec<_> = offsets.iter_mut().collect();
        rising.sort();
        let mut numbers = self.line_numbers();
        for offset in rising {
            *offset = numbers(*offset);
        }
    }

    /// A message with the line, the column and a caret, for a fault in the original.
    pub fn error(&self, fault: &Fault) -> Error {
        let (before, after) = self.original.split_at(self.original.floor_char_boundary(fault.at));
        let line = 1 + before.matches('\n').count().max(before.matches('\r').count());
        let before = before.rsplit(['\r', '\n']).next().unwrap_or("").trim_start_matches('\u{feff}');
        let column = before.chars().count();
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let left: String = before.chars().skip(column.saturating_sub(CONTEXT)).map(shown).collect();
        let right: String = after.chars().take_while(|c| !"\r\n".contains(*c)).take(CONTEXT).map(shown).collect();
        let indent = " ".repeat(column.min(CONTEXT));
        let message = format!(
            "{}, column {}: {}\n  {left}{right}\n  {indent}^",
            self.files.describe(line),
            column + 1,
            fault.message
        );
        if fault.kind == FaultKind::Limit { Error::Limit(message) } else { Error::Input(message) }
    }
}

/// Where an offset lay before a pass.
fn offset_before(pass: &[Replacement], offset: usize) -> usize {
    match pass[..pass.partition_point(|replacement| replacement.new.start <= offset)].last() {
        None => offset,
        Some(Replacement { old, new }) if offset < new.end => old.start,
        Some(Replacement { old, new }) => old.end + offset - new.end,
    }
}

/// Each line that is not blank, with its offset.
pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut start = 0;
    let lines = std::iter::from_fn(move || {
        let line = first_line(text.get(start..)?);
        start += line.len() + 1;
        Some((start - line.len() - 1, line))
    });
    lines.filter(|(_, line)| !line.trim_start().is_empty())
}

pub(super) fn first_line(text: &str) -> &str {
    &text[..memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())]
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Error> {
    let (units, odd) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().map(|&pair| unit(pair))).collect::<Result<String, _>>();
    text.ok().filter(|_| odd.is_empty()).map(Cow::Owned).ok_or_else(|| unreadable("is damaged UTF-16, or binary"))
}

fn unreadable(reason: &str) -> Error {
    Error::Input(format!("the input {reason}: save it as UTF-8 text"))
}
