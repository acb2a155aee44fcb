//! Reading the command's texts, and saying how they were read.

use std::path::Path;

use super::arguments::Syntax;
use super::{destination, report};
use crate::blackbox::BlackBox;
use crate::error::Error;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::formula::system::equations::Equations;
use crate::input::explanation::Explanation;
use crate::input::files::{MAX_TEXT_BYTES, read};
use crate::input::request::Purpose;
use crate::input::{Question, Reader};
use crate::job::names::split_names;

/// Some bytes, and the file that they are from.
pub struct Text<'a> {
    pub bytes: Vec<u8>,
    pub path: Option<&'a Path>,
}

impl<'a> Text<'a> {
    /// That of a file, or else the one that is given.
    pub fn new(path: Option<&'a Path>, given: Option<&str>) -> Result<Self, Error> {
        let bytes = path.map_or_else(|| Ok(given.unwrap_or_default().into()), |path| read(path, MAX_TEXT_BYTES))?;
        Ok(Self { bytes, path: path.filter(|path| *path != "-") })
    }
}

pub struct TextReader {
    pub reader: Reader,
    /// Whether the job is only to say how its texts are read.
    pub explains: bool,
    is_quiet: bool,
}

impl TextReader {
    pub fn new(syntax: &Syntax, is_quiet: bool) -> Self {
        let Syntax { vars, atoms, from, define, extension, explain } = syntax.clone();
        let reader =
            Reader { variables: vars, atoms, dialect: from, definitions: define, extension, ..Reader::default() };
        Self { reader, explains: explain, is_quiet }
    }

    pub fn question(&self, text: &Text, purpose: Purpose) -> Result<Question, Error> {
        let warnings = |question: &Question| match question {
            Question::Value(matrix) => matrix.warnings().to_vec(),
            Question::Gcd(list) => list.warnings().to_vec(),
        };
        self.reported(text.path, |reader| reader.explained_question(&text.bytes, purpose), warnings)
    }

    pub fn matrix(&self, text: &Text, purpose: Purpose) -> Result<Matrix, Error> {
        self.question(text, purpose)?.into_matrix()
    }

    pub fn list(&self, text: &Text, purpose: Purpose) -> Result<List, Error> {
        self.reported(text.path, |reader| reader.explained_list(&text.bytes, purpose), |list| list.warnings().to_vec())
    }

    /// The equations of a file or a folder, or else those that are given.
    pub fn system(&self, path: Option<&Path>, given: Option<&str>, unknowns: &[String]) -> Result<Equations, Error> {
        let warnings = |equations: &Equations| equations.warnings().to_vec();
        if let Some(folder) = path.filter(|path| path.is_dir()) {
            return self.reported(path, |reader| reader.explained_system_in(folder, unknowns), warnings);
        }
        let text = Text::new(path, given)?;
        self.reported(text.path, |reader| reader.explained_system(&text.bytes, unknowns), warnings)
    }

    /// Some equations, and the unknowns to eliminate from them.
    pub fn elimination(&self, text: &Text, unknowns: &[String]) -> Result<(List, Vec<String>), Error> {
        self.reported(
            text.path,
            |reader| reader.explained_elimination(&text.bytes, unknowns),
            |(list, _)| list.warnings().to_vec(),
        )
    }

    /// What `--explain` says of a plugin.
    pub fn explain_plugin(&self, plugin: &dyn BlackBox) -> Result<(), Error> {
        destination::to_stdout(&|out| {
            write!(out, "dialect: none, as this is a plugin\nvariables: {}", plugin.variables().join(", "))
        })
    }

    /// Shows how a text was read, or names its file in the error.
    fn reported<T>(
        &self,
        path: Option<&Path>,
        read: impl FnOnce(&Reader) -> Result<(T, Explanation), Error>,
        warnings: impl FnOnce(&T) -> Vec<String>,
    ) -> Result<T, Error> {
        let file = path.map_or(String::new(), |path| format!("{}: ", path.display()));
        let named =
            |error| if let Error::Input(message) = error { Error::Input(format!("{file}{message}")) } else { error };
        let (value, explanation) =
            read(&Reader { file: path.map(Path::to_owned), ..self.reader.clone() }).map_err(named)?;
        if self.explains {
            let heading = path.map_or(String::new(), |path| format!("file: {}\n", path.display()));
            destination::to_stdout(&|out| write!(out, "{heading}{explanation}"))?;
        } else if let Some(summary) = explanation.summary().filter(|_| !self.is_quiet) {
            report::line(format_args!("note: {file}{summary}"));
        }
        for warning in warnings(&value) {
            report::line(format_args!("warning: {warning}"));
        }
        Ok(value)
    }
}

/// The names in some arguments, each a list or @FILE.
pub fn listed(arguments: &[String]) -> Result<Vec<String>, Error> {
    let mut names = Vec::new();
    for argument in arguments {
        let file = argument.strip_prefix('@').map(|path| read(Path::new(path), MAX_TEXT_BYTES)).transpose()?;
        names.extend(listed_names(&file.as_deref().map_or(argument.into(), String::from_utf8_lossy)));
    }
    Ok(names)
}

/// The names in a list that commas or lines separate, perhaps within braces or brackets.
fn listed_names(text: &str) -> Vec<String> {
    let text = text.trim_start_matches('\u{feff}').trim().trim_end_matches(';');
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let text = [('{', '}'), ('[', ']')].into_iter().find_map(inside).unwrap_or(text);
    let mut depth = 0;
    let as_comma = |c| {
        depth += i64::from("[({".contains(c)) - i64::from("])}".contains(c));
        if c == '\n' && depth == 0 { ',' } else { c }
    };
    let mut names = split_names(&text.chars().map(as_comma).collect::<String>());
    names.retain(|name| !name.is_empty());
    names
}
