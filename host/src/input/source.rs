//! From bytes to text, and from a place in that text to a message.

use std::borrow::Cow;

use crate::Error;

/// A message shows so many characters on either side of the fault.
const CONTEXT: usize = 36;

pub(super) struct Source<'a> {
    original: Cow<'a, str>,
    /// The text without its continuation marks, if it has any.
    joined: Option<String>,
    /// Where in the joined text bytes were cut, and how many.
    cuts: Vec<(usize, usize)>,
}

impl<'a> Source<'a> {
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
        // A backslash ends a line that goes on, even within a number. FORM also indents the rest.
        let (mut joined, mut cuts, mut copied) = (String::new(), Vec::new(), 0);
        for (at, _) in original.match_indices('\\').filter(|&(at, _)| !original[..at].ends_with('\\')) {
            let after = original[at + 1..].trim_start_matches([' ', '\t']);
            if after.starts_with(['\r', '\n']) {
                let resume = original.len() - after.trim_start().len();
                joined.push_str(&original[copied..at]);
                cuts.push((joined.len(), resume - at));
                copied = resume;
            }
        }
        let joined = (copied > 0).then(|| joined + &original[copied..]);
        Ok(Self { original, joined, cuts })
    }

    pub fn text(&self) -> &str {
        self.joined.as_deref().unwrap_or(&self.original)
    }

    /// A message with the line, the column and a caret.
    pub fn describe(&self, offset: usize, message: &str) -> String {
        let offset = offset + self.cuts.iter().take_while(|cut| cut.0 <= offset).map(|cut| cut.1).sum::<usize>();
        let (before, after) = self.original.split_at(offset);
        let line = 1 + before.matches('\n').count().max(before.matches('\r').count());
        let before = before.rsplit(['\r', '\n']).next().unwrap_or("").trim_start_matches('\u{feff}');
        let column = before.chars().count();
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let left: String = before.chars().skip(column.saturating_sub(CONTEXT)).map(shown).collect();
        let right: String = after.chars().take_while(|c| !"\r\n".contains(*c)).take(CONTEXT).map(shown).collect();
        format!(
            "line {line}, column {}: {message}\n  {left}{right}\n  {}^",
            column + 1,
            " ".repeat(column.min(CONTEXT))
        )
    }

    pub fn error(&self, offset: usize, message: impl AsRef<str>) -> Error {
        Error::Input(self.describe(offset, message.as_ref()))
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Error> {
    let (units, odd) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().map(|&pair| unit(pair))).collect::<Result<String, _>>();
    text.ok().filter(|_| odd.is_empty()).map(Cow::Owned).ok_or_else(|| unreadable("is damaged UTF-16, or binary"))
}

fn unreadable(reason: &str) -> Error {
    Error::Input(format!("the input {reason}: save it as UTF-8 text"))
}
