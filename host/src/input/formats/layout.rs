//! How text is laid out: blanks, Markdown fences, continued lines, and drawings in two dimensions.

use crate::input::dialects;
use crate::input::fault::{Reading, refusal};
use crate::input::language::description::Comment;
use crate::input::language::shared::greek_letter;
use crate::input::source::{Edits, filled_lines, first_line};

/// Gives every line end and invisible mark a plain spelling, and drops Excel's line about its separator.
pub(in crate::input) fn normalize_blanks(text: &str, edits: &mut Edits) -> Reading<()> {
    let start = text.len() - text.trim_start_matches('\u{feff}').len();
    let has_hint = matches!(first_line(&text[start..]), "sep=," | "sep=;" | "sep=\t");
    let start = start + if has_hint { "sep=,".len() } else { 0 };
    if start > 0 {
        edits.replace(0..start, "");
    }
    if !text.is_ascii() {
        for (at, c) in text.char_indices().skip_while(|&(at, _)| at < start).filter(|(_, c)| !c.is_ascii()) {
            match c {
                '\u{85}' | '\u{2028}' | '\u{2029}' => edits.replace(at..at + c.len_utf8(), "\n"),
                _ if c.is_whitespace() || "\u{feff}\u{200b}".contains(c) => edits.replace(at..at + c.len_utf8(), " "),
                _ => {}
            }
        }
    }
    Ok(())
}

/// Keeps what Markdown's fences, or backticks around the whole, enclose.
pub(in crate::input) fn remove_fences(text: &str, edits: &mut Edits) -> Reading<()> {
    let trimmed = text.trim();
    let code = trimmed.trim_matches('`');
    if trimmed.starts_with('`') && trimmed.ends_with('`') && first_line(trimmed) == trimmed {
        let start = text.len() - text.trim_start().trim_start_matches('`').len();
        edits.replace(0..start, "");
        edits.replace(start + code.len()..text.len(), "");
        return Ok(());
    }
    if !text.contains("```") && !text.contains("~~~") {
        return Ok(());
    }
    let mut is_inside = false;
    for (at, line) in filled_lines(text) {
        let language = ["```", "~~~"].iter().find_map(|fence| line.trim().strip_prefix(fence));
        if language.is_some_and(|language| language.chars().all(|c| c.is_alphanumeric() || " `~-{}".contains(c))) {
            edits.replace(at..at + line.len(), "");
            is_inside = !is_inside;
        } else if !is_inside {
            let message = "this text is outside the Markdown fence, and may change the question: keep only the block";
            return Err(refusal(at, message));
        }
    }
    Ok(())
}

/// A backslash ends a line that goes on, even within a number; FORM also indents the rest. MATLAB
/// writes three dots. Mathematica's `\[Alpha]` is a letter.
pub(in crate::input) fn join_continued_lines(text: &str, edits: &mut Edits) -> Reading<()> {
    let mut resume = 0;
    for at in memchr::memchr2_iter(b'\\', b'.', text.as_bytes()) {
        let (before, rest) = text.split_at(at);
        if at < resume || before.ends_with(['\\', '.']) {
            continue;
        }
        if let Some((letter, len)) = named_letter(rest) {
            resume = at + len;
            edits.replace(at..resume, &letter);
            continue;
        }
        let follows_blank = before.ends_with([' ', ',', '+', '-', '*']);
        let (after, joint) = match rest.strip_prefix("...") {
            Some(after) if follows_blank => (after, " "),
            _ => match rest.strip_prefix('\\') {
                Some(after) => (after, ""),
                None => continue,
            },
        };
        let is_dots = !joint.is_empty();
        let ends_line = after.trim_start_matches([' ', '\t']).starts_with(['\r', '\n']);
        // Dots at the very end, or on a line of their own, stand for what was left out.
        let is_ellipsis = || after.trim_start().is_empty() || before.trim_end_matches(' ').ends_with(['\r', '\n']);
        // A comment ends with its line.
        let may_be_comment = || {
            let line = &before[memchr::memrchr2(b'\n', b'\r', before.as_bytes()).map_or(0, |end| end + 1)..];
            let stands_apart = |(at, _): (usize, _)| at == 0 || line[..at].ends_with([' ', '\t', ';']);
            let mut comments = dialects::ALL.iter().flat_map(|dialect| dialect.comments);
            comments.any(|comment| matches!(comment, Comment::Line(mark) if line.match_indices(mark).any(stands_apart)))
        };
        if ends_line && !(is_dots && is_ellipsis()) && !may_be_comment() {
            resume = text.len() - after.trim_start().len();
            edits.replace(at..resume, joint);
        }
    }
    Ok(())
}

/// The letter that `text` starts by spelling out, and the length of that spelling.
fn named_letter(text: &str) -> Option<(String, usize)> {
    let rest = text.strip_prefix("\\[")?;
    let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
    let letter = match name.strip_prefix("Capital") {
        Some(small) => greek_letter(small)?.to_uppercase().to_string(),
        None => greek_letter(name)?.to_string(),
    };
    rest[name.len()..].starts_with(']').then_some((letter, name.len() + "\\[]".len()))
}

/// Refuses a number that is an exponent drawn above its line, and would be read as a term.
pub(in crate::input) fn refuse_drawing(text: &str, at: usize) -> Reading<()> {
    let line_start = text[..at].trim_end_matches(' ').len();
    let mut lines = filled_lines(&text[line_start..]).map(|(_, line)| line);
    let is_digits = |line: &&str| line.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit());
    let column = at - line_start;
    let is_indented = column > 0 && (line_start == 0 || text[..line_start].ends_with(['\n', '\r']));
    let Some(below) = is_indented.then(|| lines.next().filter(is_digits).and_then(|_| lines.next())).flatten() else {
        return Ok(());
    };
    let mut under = below.chars().skip(column - 1);
    if under.next().is_some_and(|c| c.is_alphabetic() || c == ')') && under.next().is_none_or(|c| c == ' ') {
        let message = "these are exponents drawn above their line: paste the form on one line, \
            as print, lprint, InputForm, toString or display2d:false write it";
        return Err(refusal(at, message));
    }
    Ok(())
}
