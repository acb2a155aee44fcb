//! Our own JSON answers, as the text that they stand for.

use serde_json::Value;

use crate::input::fault::{Reading, refusal};
use crate::input::source::Edits;

pub(super) fn translate(text: &str, edits: &mut Edits) -> Reading<()> {
    if !text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
        return Ok(());
    }
    let answer: Value =
        serde_json::from_str(text).map_err(|error| refusal(0, format!("this JSON is damaged: {error}")))?;
    let value = value(&answer).ok_or_else(|| refusal(0, "this JSON is no answer of henselbox"))?;
    edits.replace(0..text.len(), &value);
    Ok(())
}

fn value(answer: &Value) -> Option<String> {
    let list = ["results", "solution", "solutions"].iter().find_map(|key| answer.get(key)).unwrap_or(answer);
    if let Some(items) = list.as_array() {
        return Some(format!("[{}]", items.iter().map(value).collect::<Option<Vec<_>>>()?.join(", ")));
    }
    if let Some(numerator) = answer.get("numerator") {
        return Some(format!("({})/({})", value(numerator)?, value(answer.get("denominator")?)?));
    }
    if let Some(polynomial) = answer.get("polynomial") {
        return Some(format!("({})/({})", polynomial.as_str()?, answer.get("denominator")?.as_str()?));
    }
    let mut product = format!("({})", answer.get("unit")?.as_str()?);
    for factor in answer.get("factors")?.as_array()? {
        product += &format!("*({})^({})", factor.get("polynomial")?.as_str()?, factor.get("multiplicity")?.as_i64()?);
    }
    Some(product)
}
