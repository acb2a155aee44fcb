//! The names that a text uses, each with a number.

use std::borrow::Cow;
use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::input::dialects::candidates::is_word;
use crate::input::language::shared::unsupported;

pub(in crate::input) type NameId = u32;

#[derive(Default)]
pub(in crate::input) struct Name {
    /// As first written, without blanks.
    pub text: String,
    pub at: usize,
    pub form: Form,
    /// Whether any dialect has a meaning for it.
    pub is_known: bool,
    /// Whether a statement so far has defined it, or it is a parameter here.
    pub is_defined: bool,
    /// Whether it is a variable whatever it looks like; and also a letter of monomials such as `3x2y`.
    pub is_declared: bool,
    pub is_letter: bool,
    /// Whether it belongs to the field of coefficients, so that a system that drops remainders divides by it.
    pub is_coefficient: bool,
    /// Whether a ring line has made it an algebraic number.
    pub is_generator: bool,
    /// Whether it is declared as many variables, which need indices.
    pub is_array: bool,
    pub is_module: bool,
    /// If it is a ring, the names of its variables, as far as they are known.
    pub ring: Option<Rc<[String]>>,
}

#[derive(Clone, Default)]
pub(in crate::input) enum Form {
    #[default]
    Plain,
    /// A word, and what each pair of brackets after it holds.
    Indexed { word: NameId, groups: Rc<[(Brackets, Vec<Index>)]> },
    /// A call that stands for a variable, and the names within it.
    Atom { mentions: Rc<[NameId]> },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::input) enum Brackets {
    Round,
    Square,
    Double,
    Braces,
}

pub(in crate::input) enum Index {
    Integer(IBig),
    Name(NameId),
}

impl Form {
    /// The names within its brackets.
    pub fn mentions(&self) -> Vec<NameId> {
        let name = |index: &Index| if let Index::Name(name) = index { Some(*name) } else { None };
        match self {
            Self::Plain => Vec::new(),
            Self::Indexed { groups, .. } => groups.iter().flat_map(|(_, indices)| indices).filter_map(name).collect(),
            Self::Atom { mentions } => mentions.to_vec(),
        }
    }
}

#[derive(Default)]
pub(in crate::input) struct Names<'t> {
    pub all: Vec<Name>,
    /// Spellings that differ only in blanks, in braces around a subscript, or in zeros before an index, are one name.
    by_spelling: FxHashMap<Cow<'t, str>, NameId>,
}

impl<'t> Names<'t> {
    #[inline]
    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.by_spelling.get(spelling).copied()
    }

    /// The number of a name, which is new if the name is.
    #[inline]
    pub fn intern(&mut self, spelling: &'t str, at: usize) -> NameId {
        self.find(spelling).unwrap_or_else(|| self.add(spelling.into(), at))
    }

    /// The same for a name that the text does not spell out.
    pub fn intern_made(&mut self, spelling: &str, at: usize) -> NameId {
        self.find(spelling).unwrap_or_else(|| self.add(spelling.to_owned().into(), at))
    }

    #[cold]
    fn add(&mut self, spelling: Cow<'t, str>, at: usize) -> NameId {
        let mut id = self.all.len() as NameId;
        let starts_with_zero = |pair: &[u8]| matches!(pair, [b'[' | b'(' | b',' | b'-', b'0']);
        let is_usual = !spelling.contains(|c: char| c.is_whitespace() || c == '{')
            && !spelling.as_bytes().windows(2).any(starts_with_zero);
        let text = if is_usual { spelling.to_string() } else { without_blanks(&spelling) };
        if !is_usual {
            id = *self.by_spelling.entry(key(&text).into()).or_insert(id);
        }
        self.by_spelling.insert(spelling, id);
        if id as usize == self.all.len() {
            let is_known = is_word(&text) || unsupported(&text).is_some();
            self.all.push(Name { text, at, is_known, ..Name::default() });
        }
        id
    }

    /// The name that has this text, in any spelling.
    pub fn find_text(&self, text: &str) -> Option<NameId> {
        self.find(text).or_else(|| self.find(&key(&without_blanks(text))))
    }

    /// Two names such as `x_01` and `x_1`, which differ only in zeros before a subscript.
    pub fn with_equal_subscripts(&self) -> Option<[&Name; 2]> {
        let mut padded = FxHashMap::default();
        self.all.iter().find_map(|name| {
            let (word, digits) = name.text.split_once("_0")?;
            let subscript = integer_index(digits)?;
            let shortest = format!("{word}_{subscript}");
            let other = self.find(&shortest).map(|id| &self[id]).or_else(|| padded.insert(shortest, name))?;
            Some([name, other])
        })
    }
}

impl std::ops::Index<NameId> for Names<'_> {
    type Output = Name;

    #[inline]
    fn index(&self, id: NameId) -> &Name {
        &self.all[id as usize]
    }
}

impl std::ops::IndexMut<NameId> for Names<'_> {
    fn index_mut(&mut self, id: NameId) -> &mut Name {
        &mut self.all[id as usize]
    }
}

/// A blank stays only between two words, which it multiplies.
fn without_blanks(spelling: &str) -> String {
    let mut text = String::new();
    for part in spelling.split_whitespace() {
        if text.ends_with(char::is_alphanumeric) && part.starts_with(char::is_alphanumeric) {
            text.push(' ');
        }
        text.push_str(part);
    }
    text
}

fn key(text: &str) -> String {
    match text.strip_suffix('}').and_then(|text| text.split_once("_{")) {
        Some((word, subscript)) if subscript.chars().all(char::is_alphanumeric) => format!("{word}_{subscript}"),
        _ if text.contains('{') => text.to_owned(),
        _ => without_leading_zeros(text),
    }
}

/// `x[01]` is `x[1]`.
fn without_leading_zeros(text: &str) -> String {
    let marks = ['[', '(', ',', ')', ']'];
    let shortest = |piece: &str| {
        let index = piece.trim_end_matches(marks);
        integer_index(index).map_or_else(|| piece.to_owned(), |integer| format!("{integer}{}", &piece[index.len()..]))
    };
    text.split_inclusive(marks).map(shortest).collect()
}

/// The value of an index, if it is digits and perhaps a minus sign.
pub(super) fn integer_index(index: &str) -> Option<IBig> {
    let digits = index.strip_prefix('-').unwrap_or(index);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| index.parse().ok())?
}
