//! What a variable may be called.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

pub(crate) const MAX_VARIABLES: usize = 10_000;
/// The outputs of one box.
pub(crate) const MAX_OUTPUTS: usize = 1 << 20;
pub(crate) const MAX_NAME_BYTES: usize = 256;
/// How the name of an algebraic number starts. It has a semicolon too, which no other name has.
pub(crate) const CONSTANT_MARK: &str = "ℵ[";

/// Raised letters are exponents, and no part of a name.
pub(crate) fn starts_name(c: char) -> bool {
    (c.is_alphabetic() && !"ⁿⁱˣʸᵃᵇᵏᵐᵀ".contains(c)) || c == '_'
}

pub(crate) fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

/// The length of the indices at the start of `text`, such as `[1]`, `(1, 2)`, `(1)(2)` or `[box,-3]`.
/// Parentheses hold only digits, since anything else there could be a factor.
pub(crate) fn indices_len(text: &str) -> usize {
    let mut rest = text;
    while let Some(close) = [("[", ']'), ("(", ')'), ("{", '}')].iter().find(|pair| rest.starts_with(pair.0)) {
        let after = rest[1..].trim_start_matches(|c: char| continues_name(c) || "-, ".contains(c));
        let is_digits = |index: &str| !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit());
        let is_word = |index: &str| index.starts_with(starts_name) && index.chars().all(continues_name);
        let is_index = |index: &str| match close.1 {
            ')' => is_digits(index),
            ']' => is_digits(index.strip_prefix('-').unwrap_or(index)) || is_word(index),
            _ => !index.is_empty() && !index.contains(' '),
        };
        let mut indices = rest[1..rest.len() - after.len()].split(',').map(str::trim);
        match after.strip_prefix(close.1) {
            Some(after) if indices.all(is_index) => rest = after,
            _ => break,
        }
    }
    text.len() - rest.len()
}

/// What is wrong with a name that a plugin gives, if anything. A valid one cannot be read as code.
pub(crate) fn plain_fault(name: &str) -> Option<String> {
    let indices = name.trim_start_matches(continues_name);
    let has_only_indices = indices_len(indices) == indices.len();
    formula_fault(name).or_else(|| (!has_only_indices).then(|| invalid(name)))
}

/// The same for a name from a text, which may be a whole call. A valid one needs no escaping in JSON.
pub(crate) fn formula_fault(name: &str) -> Option<String> {
    let brackets = name.trim_start_matches(continues_name);
    let is_call = brackets.starts_with(['(', '[', '{']) && brackets.ends_with([')', ']', '}']);
    let is_valid = name.starts_with(starts_name)
        && (name.len() <= MAX_NAME_BYTES || name.starts_with(CONSTANT_MARK))
        && (brackets.is_empty() || is_call)
        && !name.contains(|c: char| c.is_control() || "\"\\".contains(c));
    (!is_valid).then(|| invalid(name))
}

fn invalid(name: &str) -> String {
    let shown: String = name.chars().take(40).collect();
    format!(
        "{shown:?} is not a valid name: use a letter, then up to {MAX_NAME_BYTES} bytes of letters, digits, _ and indices"
    )
}

/// What is wrong with a list of names, or by `fault` with one of them.
pub(crate) fn list_fault(names: &[String], fault: fn(&str) -> Option<String>) -> Option<String> {
    if names.len() > MAX_VARIABLES {
        return Some(format!("there are {} variables, over the limit of {MAX_VARIABLES}", names.len()));
    }
    let mut seen = FxHashSet::default();
    let repeated = |name: &String| format!("the name {} is given twice", name.chars().take(40).collect::<String>());
    names.iter().find_map(|name| fault(name).or_else(|| (!seen.insert(name.replace(' ', ""))).then(|| repeated(name))))
}

/// Why an operation in `variable` is refused, if one of `others` has it in its brackets, as `sin(x)` and `f[x]` have x.
pub(crate) fn dependence_fault<'a>(variable: &str, mut others: impl Iterator<Item = &'a str>) -> Option<String> {
    let has_variable = |name: &&str| {
        let brackets = name.trim_start_matches(continues_name);
        let is_whole_word = |at: usize| {
            !brackets[..at].ends_with(starts_name) && !brackets[at + variable.len()..].starts_with(continues_name)
        };
        brackets.match_indices(variable).any(|(at, _)| is_whole_word(at))
    };
    let function = others.find(has_variable)?;
    Some(format!("{function} is a function of {variable}, so it is no constant in an operation on {variable}"))
}

/// `name`, lengthened until it is none of `taken`.
pub(crate) fn fresh(name: &str, taken: &[String]) -> String {
    let candidates = std::iter::once(name.to_owned()).chain((0..).map(|count| format!("{name}_{count}")));
    candidates.into_iter().find(|candidate| !taken.contains(candidate)).unwrap_or_default()
}

/// The names in a list that commas separate, except those within brackets.
pub fn split_names(list: &str) -> Vec<String> {
    let mut depth = 0;
    let separates = |c| {
        depth += i64::from("[({".contains(c)) - i64::from("])}".contains(c));
        c == ',' && depth == 0
    };
    list.split_inclusive(separates).map(|name| name.trim_end_matches(',').trim().to_owned()).collect()
}

/// Compares runs of digits as numbers, so that x2 comes before x10.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(|run| {
            let number = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            if run[0].is_ascii_digit() { (number.len(), number) } else { (0, run) }
        })
    }
    runs(a).cmp(runs(b)).then_with(|| a.cmp(b))
}
