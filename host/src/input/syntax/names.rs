//! The names that a text uses, each with a number.

use rustc_hash::FxHashMap;

use crate::input::vocabulary::{Role, role_of};

pub(in crate::input) type NameId = u32;

pub(in crate::input) struct Name {
    /// As first written, without blanks.
    pub text: String,
    pub at: usize,
    pub role: Option<Role>,
    pub form: Form,
    /// Whether a statement so far has defined it.
    pub is_defined: bool,
    /// Whether `--vars`, or a ring line, lists it.
    pub is_listed: bool,
    /// Whether a declaration has made it a ring, or a module.
    pub is_ring: bool,
    pub is_module: bool,
    /// Whether a definition has given it parameters.
    pub is_function: bool,
    /// The rows and columns of a matrix that was declared without entries.
    pub declared_shape: Option<(usize, usize)>,
}

pub(in crate::input) enum Form {
    Plain,
    /// A word, and the names among its indices.
    Indexed {
        word: NameId,
        mentions: Vec<NameId>,
    },
    /// A call that stands for a variable, and the names within it.
    Atom {
        mentions: Vec<NameId>,
    },
}

#[derive(Default)]
pub(in crate::input) struct Names<'t> {
    pub all: Vec<Name>,
    by_spelling: FxHashMap<&'t str, NameId>,
    /// Spellings that differ only in blanks, or in braces around a subscript, are one name.
    by_key: FxHashMap<String, NameId>,
}

impl<'t> Names<'t> {
    #[inline]
    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.by_spelling.get(spelling).copied()
    }

    /// The number of a name, which is new if the name is.
    #[inline]
    pub fn intern(&mut self, spelling: &'t str, at: usize) -> NameId {
        self.find(spelling).unwrap_or_else(|| self.add(spelling, at))
    }

    #[cold]
    fn add(&mut self, spelling: &'t str, at: usize) -> NameId {
        let text = without_blanks(spelling);
        let id = *self.by_key.entry(key(&text)).or_insert(self.all.len() as NameId);
        if id as usize == self.all.len() {
            let role = role_of(&text);
            let form = Form::Plain;
            self.all.push(Name {
                text,
                at,
                role,
                form,
                is_defined: false,
                is_listed: false,
                is_ring: false,
                is_module: false,
                is_function: false,
                declared_shape: None,
            });
        }
        self.by_spelling.insert(spelling, id);
        id
    }

    /// The name that has this text, in any spelling.
    pub fn find_text(&self, text: &str) -> Option<NameId> {
        self.by_key.get(&key(&without_blanks(text))).copied()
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
        _ => text.to_owned(),
    }
}
