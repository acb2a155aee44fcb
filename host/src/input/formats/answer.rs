//! Our own answers in JSON and for Singular, as the text that they stand for.

use serde_json::Value;

use crate::input::fault::{Reading, refusal};
use crate::input::source::{Edits, first_line};

const LIST: &str = "list(";

/// It says whether the text was JSON.
pub(in crate::input) fn translate_json(text: &str, edits: &mut Edits) -> Reading<bool> {
    if !text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Ok(false);
    }
    let answer: Value =
        serde_json::from_str(text).map_err(|error| refusal(0, format!("this JSON is damaged: {error}")))?;
    let is_radical = |name: &Value| name.as_str().is_some_and(|name| name.ends_with(')'));
    if text.contains("\"minimal_polynomial")
        || answer["field"].as_array().is_some_and(|field| !field.iter().all(is_radical))
    {
        return Err(refusal(
            0,
            "this answer has algebraic numbers that its text would make variables: paste its factors, with --extension",
        ));
    }
    let value = value(&answer).ok_or_else(|| refusal(0, "this JSON is no answer of henselbox"))?;
    edits.replace(0..text.len(), &value);
    Ok(true)
}

/// The results in the lists that a shape gives by their positions.
fn shaped(shape: &Value, results: &Value) -> Option<String> {
    match shape.as_array() {
        Some(items) => Some(format!(
            "[{}]",
            items.iter().map(|item| shaped(item, results)).collect::<Option<Vec<_>>>()?.join(", ")
        )),
        None => value(results.get(usize::try_from(shape.as_u64()?).ok()?)?),
    }
}

fn value(answer: &Value) -> Option<String> {
    if let Some(shape) = answer.get("shape") {
        return shaped(shape, answer.get("results")?);
    }
    let list = ["results", "solution", "solutions"].iter().find_map(|key| answer.get(key)).unwrap_or(answer);
    if let Some(items) = list.as_array() {
        return Some(format!("[{}]", items.iter().map(value).collect::<Option<Vec<_>>>()?.join(", ")));
    }
    if let Some(numerator) = answer.get("numerator") {
        return Some(format!("({})/({})", value(numerator)?, value(answer.get("denominator")?)?));
    }
    if let Some(polynomial) = answer.get("polynomial") {
        let divisor = answer.get("divisor").map_or(Some("1"), Value::as_str)?;
        return Some(format!("({})/({})/({divisor})", polynomial.as_str()?, answer.get("denominator")?.as_str()?));
    }
    let mut product = format!("({})", answer.get("unit")?.as_str()?);
    for factor in answer.get("factors")?.as_array()? {
        product += &format!("*({})^({})", factor.get("polynomial")?.as_str()?, factor.get("multiplicity")?.as_i64()?);
    }
    Some(product)
}

/// We write a fraction for Singular as `list(numerator, denominator)` on one line, and a list with a line for each
/// item. Where a list is wanted, the outermost is always one.
pub(in crate::input) fn translate_singular(text: &str, wants_list: bool, edits: &mut Edits) -> Reading<bool> {
    let note = if text.starts_with("// partial") { first_line(text).len() } else { 0 };
    let is_ours = text[note..].trim_start().starts_with(LIST)
        && text[note..].bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_+-*/^(), \r\n".contains(&byte));
    if !is_ours {
        return Ok(false);
    }
    // For each open parenthesis, where its `list` starts and where its commas are.
    let mut open: Vec<Option<(usize, Vec<usize>)>> = Vec::new();
    let mut changes = vec![(0..note, "")];
    for (at, byte) in text.bytes().enumerate().skip(note) {
        match (byte, open.last_mut()) {
            (b'(', _) => open.push(text[..=at].strip_suffix(LIST).map(|before| (before.len(), Vec::new()))),
            (b',', Some(Some((_, commas)))) => commas.push(at),
            (b')', _) => {
                let Some((start, commas)) = open.pop().flatten() else { continue };
                let is_fraction = matches!(commas[..], [comma] if text[comma..].starts_with(", "))
                    && !(wants_list && open.is_empty());
                changes.push((start..start + LIST.len(), if is_fraction { "(" } else { "[" }));
                changes.extend(is_fraction.then(|| (commas[0]..commas[0] + 1, ")/(")));
                changes.push((at..at + 1, if is_fraction { ")" } else { "]" }));
            }
            _ => {}
        }
    }
    changes.sort_unstable_by_key(|(range, _)| range.start);
    for (range, plain) in changes {
        edits.replace(range, plain);
    }
    Ok(true)
}
