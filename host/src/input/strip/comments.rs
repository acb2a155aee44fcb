//! Comments. Marks that are also operators start one only where no operator can be meant.

use rustc_hash::FxHashSet;

use crate::input::fault::{Reading, refusal};
use crate::input::source::{Edits, first_line};
use crate::input::vocabulary::{Role, looks_like_variable, role_of};

#[derive(Clone, Copy)]
enum Extent {
    /// To a closing mark.
    Block(&'static str),
    Line,
    /// To the line's end, unless it follows an operand and the rest of the line is no sentence.
    LineUnlessOperator,
    /// To the line's end, before a statement or before a sentence.
    LineOfProse,
    /// To the line's end, before a statement.
    LineAtStart,
}

/// The opening mark, the systems that it comes from, and how far the comment goes.
const MARKS: [(&str, &str, Extent); 9] = [
    ("(*", "Mathematica, Maple", Extent::Block("*)")),
    ("/*", "Magma, Maxima, PARI, Singular", Extent::Block("*/")),
    ("#=", "Julia", Extent::Block("=#")),
    ("#", "Maple, Python, Julia", Extent::Line),
    ("\\\\", "PARI", Extent::Line),
    ("//", "Magma, Singular", Extent::LineUnlessOperator),
    ("--", "Macaulay2", Extent::LineOfProse),
    ("%", "MATLAB", Extent::LineOfProse),
    ("*", "FORM", Extent::LineAtStart),
];

/// FORM's preprocessor changes the statements that follow.
const DIRECTIVES: [&str; 5] = ["#define ", "#do ", "#include ", "#procedure ", "#call "];

pub(super) fn remove(text: &str, edits: &mut Edits) -> Reading<()> {
    // The standard search is slow where one of a mark's characters is as common as `*`.
    let has = |mark: &str| memchr::memmem::find(text.as_bytes(), mark.as_bytes()).is_some();
    let may_occur = |&(mark, _, extent): &(&str, &str, Extent)| match extent {
        Extent::LineAtStart => text.trim_start().starts_with(mark) || has("\n*") || has("\r*"),
        _ => has(mark),
    };
    if !MARKS.iter().any(may_occur) {
        return Ok(());
    }
    let mut scanner = Scanner {
        text,
        has_julia_block: text.contains("=#"),
        last: None,
        starts_line: true,
        words: FxHashSet::default(),
        collected: 0,
    };
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        if b"(/#\\-%*".contains(&byte)
            && let Some(len) = scanner.comment_len(at)?
        {
            scanner.collect_words(at, at + len);
            edits.replace(at..at + len, " ");
            at += len;
            continue;
        }
        match byte {
            b'\n' | b'\r' => scanner.starts_line = true,
            b' ' | b'\t' => {}
            _ => (scanner.last, scanner.starts_line) = (Some(byte), false),
        }
        at += 1;
    }
    Ok(())
}

struct Scanner<'t> {
    text: &'t str,
    has_julia_block: bool,
    /// The last byte that is neither blank nor comment, and whether it is on an earlier line.
    last: Option<u8>,
    starts_line: bool,
    /// The words outside comments, up to the offset `collected`.
    words: FxHashSet<&'t str>,
    collected: usize,
}

impl Scanner<'_> {
    /// The length of the comment that starts here, if one does.
    fn comment_len(&mut self, at: usize) -> Reading<Option<usize>> {
        let rest = &self.text[at..];
        // A row of equals signs is a ruled line, not Julia's mark.
        let opens = |mark: &str| {
            rest.starts_with(mark) && !(mark == "#=" && (rest.starts_with("#==") || !self.has_julia_block))
        };
        let Some(&(mark, _, extent)) = MARKS.iter().find(|(mark, ..)| opens(mark)) else { return Ok(None) };
        let after = &rest[mark.len()..];
        let before_statement = matches!(self.last, None | Some(b';'));
        let is_comment = match extent {
            Extent::Block(close) => return block_len(rest, mark, close, at).map(Some),
            Extent::Line => self.is_plain_remark(at, rest)?,
            Extent::LineUnlessOperator => !self.follows_operand(after) || self.is_sentence(at, after),
            Extent::LineOfProse => {
                let is_spaced = after.is_empty() || after.starts_with([' ', '\t', '\r', '\n']);
                let is_rule = after.starts_with(mark);
                let is_worded = !after.trim_start_matches(' ').starts_with(['/', '*', '+', '^']);
                let is_heading = self.starts_line && (is_rule || mark == "%" && is_spaced && is_worded);
                (before_statement && is_worded && (is_spaced || is_rule))
                    || is_heading
                    || ((is_spaced || self.starts_line) && self.is_sentence(at, after))
            }
            Extent::LineAtStart => before_statement && self.starts_line,
        };
        Ok(is_comment.then(|| first_line(rest).len()))
    }

    /// Refuses the uses of `#` that are no comment.
    fn is_plain_remark(&self, at: usize, rest: &str) -> Reading<bool> {
        let line = first_line(rest);
        if self.starts_line && DIRECTIVES.iter().any(|directive| line.starts_with(directive)) {
            return Err(refusal(at, "FORM's preprocessor is not run here: paste its result instead"));
        }
        if !self.starts_line && line.starts_with('#') && !line[1..].starts_with(char::is_alphabetic) {
            let code = line.trim_end_matches([' ', ';']);
            if code.ends_with('&') || code.contains("&,") || code.contains("& ,") {
                return Err(refusal(at, "this is a pure function, such as an algebraic Root has, and no polynomial"));
            }
        }
        Ok(true)
    }

    /// At the start of a line, only a number or a function can continue the line before.
    fn follows_operand(&self, after: &str) -> bool {
        let is_operand = |byte: u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b")]}_.".contains(&byte);
        let continues = || matches!(role_of(first_line(after).trim()), Some(Role::Refused(_)));
        self.last.is_some_and(is_operand) && (!self.starts_line || continues())
    }

    /// Whether the first line of `after` is a remark in words, rather than an operand.
    fn is_sentence(&mut self, at: usize, after: &str) -> bool {
        let remark = after.trim_start_matches([' ', '\t']);
        if remark.is_empty() || remark.starts_with(['\r', '\n']) {
            return true;
        }
        let (first, rest) = remark.split_at(remark.find(|c: char| !c.is_alphabetic()).unwrap_or(remark.len()));
        let next = rest.trim_start_matches([' ', '\t']);
        let is_alone = next.is_empty() || next.starts_with(['\r', '\n', ';', '/']);
        let is_followed_by_word = next.len() < rest.len() && next.starts_with(char::is_alphanumeric);
        self.collect_words(at, at);
        let is_new = !first.is_empty() && !self.words.contains(first);
        if is_followed_by_word {
            let second = next.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
            let is_word = |word: &str| !looks_like_variable(word) && !self.words.contains(word);
            return !first.is_empty() && (is_word(first) || is_word(second));
        }
        let is_function = role_of(first).is_some() || first.starts_with(char::is_uppercase);
        is_new && !looks_like_variable(first) && ((is_alone && !is_function) || next.starts_with([':', ',', '.']))
    }

    /// Notes the words up to `end`, and goes on at `resume`.
    fn collect_words(&mut self, end: usize, resume: usize) {
        let words = self.text[self.collected..end].split(|c: char| !c.is_alphanumeric() && c != '_');
        self.words.extend(words.filter(|word| word.starts_with(char::is_alphabetic)));
        self.collected = resume;
    }
}

/// Only comments of the form `/* */` do not nest.
fn block_len(text: &str, open: &str, close: &str, at: usize) -> Reading<usize> {
    let mut depth = 1;
    let mut position = open.len();
    while position < text.len() {
        let rest = &text.as_bytes()[position..];
        if rest.starts_with(close.as_bytes()) {
            depth -= 1;
            position += close.len();
            if depth == 0 {
                return Ok(position);
            }
        } else if open != "/*" && rest.starts_with(open.as_bytes()) {
            depth += 1;
            position += open.len();
        } else {
            position += 1;
        }
    }
    Err(refusal(at, format!("this comment has no closing {close}")))
}
