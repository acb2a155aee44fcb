//! Kira's equations: a term such as `basis[1,0,-2]*(d-2)` on each line, and a blank line after each equation.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::formula::system::equations::MAX_EQUATIONS;
use crate::input::fault::{Reading, limit, refusal};
use crate::input::source::{Edits, filled_lines};
use crate::job::names::{MAX_NAME_BYTES, plain_fault};

/// The equations, without the values of their coefficients.
#[derive(Default)]
pub(in crate::input) struct Layout {
    pub unknowns: Vec<String>,
    /// How many distinct coefficients there are.
    pub coefficients: usize,
    /// Each is the position of an unknown, and of a coefficient.
    pub terms: Vec<[u32; 2]>,
    /// For each equation, its first term and its offset in the text.
    pub starts: Vec<(usize, usize)>,
}

/// Reads the layout, and leaves of the text a list of its distinct coefficients.
pub(in crate::input) fn translate(text: &str, edits: &mut Edits) -> Reading<Layout> {
    let mut layout = Layout::default();
    let mut spellings = IndexMap::<&str, u32, FxBuildHasher>::default();
    let mut names = IndexMap::<String, (), FxBuildHasher>::default();
    let mut coefficients = IndexMap::<&str, (), FxBuildHasher>::default();
    let (mut line_end, mut copied) = (0, 0);
    for (at, line) in filled_lines(text) {
        if layout.starts.is_empty() || has_blank_line(&text[line_end..at]) {
            layout.starts.push((layout.terms.len(), at));
        }
        if layout.starts.len() > MAX_EQUATIONS {
            return Err(limit(at, format!("there are more equations than the limit of {MAX_EQUATIONS}")));
        }
        line_end = at + line.len();
        let (spelling, coefficient) = line.split_once('*').ok_or_else(|| refusal(at, NO_TERM))?;
        let unknown = match spellings.get(spelling) {
            Some(&unknown) => unknown,
            None => {
                let name = name(spelling).ok_or_else(|| refusal(at, NO_TERM))?;
                *spellings.entry(spelling).or_insert(names.insert_full(name, ()).0 as u32)
            }
        };
        let (position, known) = coefficients.insert_full(coefficient, ());
        if known.is_none() {
            let start = line_end - coefficient.len();
            if !is_one_factor(coefficient) {
                return Err(refusal(start, "a coefficient stands in one pair of parentheses, on one line"));
            }
            edits.replace(copied..start, if position == 0 { "[" } else { "," });
            copied = line_end;
        }
        layout.terms.push([unknown, position as u32]);
    }
    if layout.starts.is_empty() {
        return Err(refusal(0, "the input holds no equation"));
    }
    edits.replace(copied..text.len(), "]");
    Ok(Layout { unknowns: names.into_keys().collect(), coefficients: coefficients.len(), ..layout })
}

const NO_TERM: &str = "a line of Kira's format is one term, such as basis[1,0,-2]*(d-2) or 16*(8*t)";

/// Whether every line is such a term, and some equation has several.
pub(in crate::input) fn has_its_shape(text: &str) -> bool {
    let is_term = |line: &str| {
        line.split_once('*').is_some_and(|(unknown, factor)| {
            factor.trim().starts_with('(') && is_one_factor(factor) && name(unknown).is_some()
        })
    };
    let lines = filled_lines(text);
    let mut gaps = lines.clone().zip(lines.clone().skip(1)).map(|((at, line), (next, _))| &text[at + line.len()..next]);
    lines.clone().all(|(_, line)| is_term(line)) && gaps.any(|gap| !has_blank_line(gap))
}

fn has_blank_line(gap: &str) -> bool {
    gap.len() > 1 && gap != "\r\n"
}

/// The one spelling of an integer, or of a name with perhaps some integers as its indices.
fn name(spelling: &str) -> Option<String> {
    let spelling = spelling.trim();
    if !spelling.is_empty() && spelling.len() <= MAX_NAME_BYTES && spelling.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(Some(spelling.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0").into());
    }
    let name = match spelling.split_once('[') {
        Some((word, rest)) => {
            let indices = rest.strip_suffix(']')?.split(',').map(|index| index.trim().parse::<i64>().ok());
            let mut name = word.to_owned();
            for (place, index) in indices.enumerate() {
                name.push(if place == 0 { '[' } else { ',' });
                name.push_str(itoa::Buffer::new().format(index?));
            }
            name + "]"
        }
        None => spelling.to_owned(),
    };
    plain_fault(&name).is_none().then_some(name)
}

/// Whether it is one word or number, perhaps with a sign, or all within one pair of parentheses.
fn is_one_factor(coefficient: &str) -> bool {
    let coefficient = coefficient.trim();
    let Some(inside) = coefficient.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else {
        let word = coefficient.strip_prefix('-').unwrap_or(coefficient);
        return !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_');
    };
    let depth = |depth: usize, c: char| match c {
        '(' | '[' => Some(depth + 1),
        ')' | ']' => depth.checked_sub(1),
        ',' if depth == 0 => None,
        '=' | ';' | '\\' => None,
        _ => Some(depth),
    };
    inside.chars().try_fold(0, depth) == Some(0)
}
