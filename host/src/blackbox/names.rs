//! What a variable may be called.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

pub(crate) const MAX_VARIABLES: usize = 10_000;
pub(crate) const MAX_NAME_BYTES: usize = 256;

pub(crate) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(crate) fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c)
}

/// The length of the indices at the start of `text`, such as `[1]`, `(1, 2)` or `(1)(2)`.
pub(crate) fn indices_len(text: &str) -> usize {
    let mut rest = text;
    while let Some(close) =
        [('[', ']'), ('(', ')'), ('{', '}')].iter().find(|pair| rest.starts_with(pair.0)).map(|pair| pair.1)
    {
        let inside = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
        let mut numbers = rest[1..rest.len() - inside.len()].split(',').map(str::trim);
        match inside.strip_prefix(close) {
            Some(after) if numbers.all(|number| !number.is_empty() && !number.contains(' ')) => rest = after,
            _ => break,
        }
    }
    text.len() - rest.len()
}

/// What is wrong with a list of names, if anything. A valid name cannot be read as code.
pub(crate) fn fault(names: &[String]) -> Option<String> {
    if names.len() > MAX_VARIABLES {
        return Some(format!("there are {} variables, over the limit of {MAX_VARIABLES}", names.len()));
    }
    let mut seen = FxHashSet::default();
    names.iter().find_map(|name| {
        let indices = name.trim_start_matches(continues_name);
        let shown: String = name.chars().take(40).collect();
        if !name.starts_with(starts_name) || indices_len(indices) < indices.len() || name.len() > MAX_NAME_BYTES {
            return Some(format!("{shown:?} is not a valid name: use a letter, then up to {MAX_NAME_BYTES} bytes of letters, digits, _ and indices"));
        }
        (!seen.insert(name)).then(|| format!("the name {shown} is given twice"))
    })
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
