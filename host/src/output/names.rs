//! Names that are valid, and mean nothing else, in each target system.

use rustc_hash::FxHashSet;

use super::Format;
use crate::job::names::plain_fault;

/// What each system defines when it starts. `tests/integration/test_systems.py` holds the lists to
/// SymPy and Singular.
const MAPLE: &str = include_str!("reserved/maple.txt");
const PYTHON: &str = include_str!("reserved/python.txt");
const SINGULAR: &str = include_str!("reserved/singular.txt");

/// The names as `format` writes them. They stay distinct.
pub(super) fn for_format(names: &[String], format: Format) -> Vec<String> {
    let list = match format {
        Format::Json => return names.to_vec(),
        Format::Text => "",
        Format::Maple => MAPLE,
        Format::Mathematica => "C D E I K N O",
        Format::Python => PYTHON,
        Format::Singular => SINGULAR,
    };
    let target = NameRules { format, reserved: list.split_whitespace().collect() };
    let mut taken: FxHashSet<_> = names.iter().filter(|name| target.accepts(name)).cloned().collect();
    let rename = |name: &String| {
        if target.accepts(name) {
            return name.clone();
        }
        let plain = plain_name(name, format);
        let longer = (0..).map(|count| format!("v{plain}{}", "v".repeat(count)));
        let mut candidates = std::iter::once(plain.clone()).chain(longer);
        candidates.find(|candidate| target.accepts(candidate) && taken.insert(candidate.clone())).unwrap_or(plain)
    };
    names.iter().map(rename).collect()
}

struct NameRules {
    format: Format,
    reserved: FxHashSet<&'static str>,
}

impl NameRules {
    /// Whether the system takes this name for a variable, and for no other.
    fn accepts(&self, name: &str) -> bool {
        // An unknown of Kira's may be called by a number.
        if self.format == Format::Text {
            return !name.starts_with(|c: char| c.is_ascii_digit());
        }
        let (word, indices) = name.split_at(name.find(['[', '(', '{']).unwrap_or(name.len()));
        let index_words =
            || indices.split(|c| "[], ".contains(c)).filter(|index| index.starts_with(char::is_alphabetic));
        let has_plain_indices = match self.format {
            Format::Python => indices.is_empty(),
            Format::Singular => !indices.contains(['[', '{']),
            _ => !indices.contains(['(', '{']) && index_words().all(|index| self.accepts_word(index)),
        };
        plain_fault(name).is_none() && has_plain_indices && self.accepts_word(word)
    }

    fn accepts_word(&self, word: &str) -> bool {
        let is_capitals = word.len() > 2 && word.chars().all(|c| c.is_ascii_uppercase());
        let is_spelled_right = match self.format {
            // Python folds other letters together, such as ϕ and φ. Names in double underscores are its own.
            Format::Python => word.chars().all(|c| is_ascii_word(c) || is_plain_letter(c)) && !word.starts_with("__"),
            // Every built-in name is a capital with more letters after it, a listed capital, or a special character.
            Format::Mathematica => {
                let is_built_in = word.starts_with(|c: char| c.is_ascii_uppercase())
                    && word.chars().filter(char::is_ascii_alphabetic).count() > 1;
                !is_built_in && word.chars().all(|c| c.is_ascii_alphanumeric() || (is_plain_letter(c) && c != 'π'))
            }
            // Maple keeps a first underscore, and words in capitals, for itself.
            Format::Maple => word.chars().all(is_ascii_word) && !word.starts_with('_') && !is_capitals,
            _ => word.chars().all(is_ascii_word) && !word.starts_with('_'),
        };
        is_spelled_right && !self.reserved.contains(word)
    }
}

fn is_ascii_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// A Latin, Greek, Cyrillic or Chinese letter that is no variant of another.
fn is_plain_letter(c: char) -> bool {
    c.is_alphabetic() && matches!(c, 'À'..='ÿ' | 'Α'..='ω' | 'А'..='я' | '一'..='龥')
}

/// The name in ASCII letters and digits, with its parts joined as the format allows.
fn plain_name(name: &str, format: Format) -> String {
    let spell = |c: char| match c {
        '₀'..='₉' => (u32::from(c) - u32::from('₀')).to_string(),
        '-' => "m".into(),
        _ if c.is_ascii() => c.to_string(),
        _ => format!("u{:x}", u32::from(c)),
    };
    let parts =
        name.split(|c: char| (c.is_ascii_punctuation() && c != '-') || c == ' ').filter(|part| !part.is_empty());
    let parts: Vec<String> = parts.map(|part| part.chars().map(spell).collect()).collect();
    let joined = parts.join(if format == Format::Mathematica { "x" } else { "_" });
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) { joined } else { format!("v{joined}") }
}
