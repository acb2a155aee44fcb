//! The first pass: removing what surrounds the statements. Each part is linear in the text.

mod answer;
mod comments;
mod latex;
mod layout;
mod prompts;

use super::source::SourceText;
use crate::error::Error;

/// Leaves only statements in plain syntax, and returns warnings. `listed` are the caller's variables.
pub(super) fn strip(source: &mut SourceText, listed: &[String], wants_list: bool) -> Result<Vec<String>, Error> {
    source.rewrite(layout::normalize_blanks)?;
    source.rewrite(layout::remove_fences)?;
    source.rewrite(answer::translate)?;
    source.rewrite(|text, edits| answer::translate_singular(text, wants_list, edits))?;
    let warnings = source.rewrite(|text, edits| latex::translate(text, listed, edits))?;
    source.rewrite(layout::join_continued_lines)?;
    source.rewrite(comments::remove)?;
    source.rewrite(prompts::remove)?;
    source.rewrite(|text, _| layout::refuse_drawings(text))?;
    Ok(warnings)
}
