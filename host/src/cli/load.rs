//! From the INPUT argument to a black box.

use std::path::Path;

use super::arguments::{Input, PluginLimits};
use super::text::{Text, TextReader};
use super::{plugins, report};
use crate::blackbox::BlackBox;
use crate::blackbox::combined::Combined;
use crate::error::Error;
use crate::formula::Formula;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::input::files::{MAX_TEXT_BYTES, read};
use crate::input::request::Purpose;
use crate::input::{Question, gcd_is_no_value};
use crate::job::cancel::Cancel;
use crate::job::names::split_names;

const MAX_PLUGIN_BYTES: u64 = 256 << 20;

/// What INPUT holds.
pub enum Contents<'a> {
    Module(Vec<u8>),
    Text(Text<'a>),
}

/// What is to be found.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Box(&'a dyn BlackBox),
    /// The gcd of the entries.
    Gcd(&'a List),
}

impl<'a> Subject<'a> {
    pub fn into_box(self) -> Result<&'a dyn BlackBox, Error> {
        if let Self::Box(source) = self { Ok(source) } else { Err(gcd_is_no_value()) }
    }
}

pub struct Loader {
    pub cancel: Cancel,
    /// The other ranks, under MPI.
    pub workers: usize,
}

impl Loader {
    /// Loads INPUT and gives it to `work`, unless it is only to be explained. With `each`, text is read as a list.
    pub fn with_input(
        &self,
        input: &Input,
        each: bool,
        texts: &TextReader,
        work: impl FnOnce(Subject) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let text = match contents(input.path.as_deref(), input.expression.as_deref())? {
            Contents::Text(text) => text,
            Contents::Module(_) if input.max_minor => {
                return Err(Error::Input("--max-minor is for matrices, and the input is a plugin".into()));
            }
            Contents::Module(module) => {
                let plugin = self.plugin_box(module, argument(input)?, &input.limits)?;
                let work = |plugin: &dyn BlackBox| {
                    if texts.explains { texts.explain_plugin(plugin) } else { work(Subject::Box(plugin)) }
                };
                return match &input.syntax.vars {
                    Some(names) => work(&Combined::renamed(&*plugin, split_names(names))?),
                    None => work(&*plugin),
                };
            }
        };
        if input.arg.is_some() || input.arg_file.is_some() {
            return Err(Error::Input("--arg and --arg-file are for plugins, and the input is text".into()));
        }
        if each {
            let list = texts.list(&text, Purpose::List)?;
            drop(text);
            return if texts.explains { Ok(()) } else { work(Subject::Box(&list)) };
        }
        let question = texts.question(&text, Purpose::Value)?;
        drop(text);
        match question {
            _ if texts.explains => Ok(()),
            Question::Gcd(list) => work(Subject::Gcd(&list)),
            Question::Value(matrix) => work(Subject::Box(&formula(matrix, input.max_minor)?)),
        }
    }

    fn plugin_box(
        &self,
        module: Vec<u8>,
        argument: Vec<u8>,
        limits: &PluginLimits,
    ) -> Result<Box<dyn BlackBox>, Error> {
        plugins::load([module, argument], limits, &self.cancel, self.workers)
    }

    /// The boxes of a gcd. Its plugins take the `arguments` in turn, or all the only one.
    pub fn operands(
        &self,
        inputs: Vec<Contents>,
        arguments: &[String],
        limits: &PluginLimits,
        texts: &TextReader,
    ) -> Result<Vec<Box<dyn BlackBox>>, Error> {
        let plugins = inputs.iter().filter(|input| matches!(input, Contents::Module(_))).count();
        if arguments.len() > plugins.min(1) && arguments.len() != plugins {
            return Err(Error::Input(format!("--arg is given {} times, for {plugins} plugins", arguments.len())));
        }
        let mut arguments = arguments.iter().cycle();
        let operand = |input| -> Result<Box<dyn BlackBox>, Error> {
            Ok(match input {
                Contents::Module(module) => {
                    let plugin =
                        self.plugin_box(module, arguments.next().cloned().unwrap_or_default().into(), limits)?;
                    texts.explains.then(|| texts.explain_plugin(&*plugin)).transpose()?;
                    plugin
                }
                Contents::Text(text) => match texts.question(&text, Purpose::Value)? {
                    Question::Gcd(list) => Box::new(list),
                    Question::Value(matrix) => Box::new(matrix.determinant()?),
                },
            })
        };
        inputs.into_iter().map(operand).collect()
    }

    /// The threads to run with. Under MPI they mostly wait, and two for each rank keep it busy.
    pub fn threads(&self, wanted: Option<usize>) -> Option<usize> {
        if self.workers > 0 { Some(wanted.unwrap_or(0).max(2 * self.workers.min(2048))) } else { wanted }
    }
}

/// The module that INPUT must be, and its argument.
pub fn module_and_argument(input: &Input) -> Result<[Vec<u8>; 2], Error> {
    let (Contents::Module(module) | Contents::Text(Text { bytes: module, .. })) =
        contents(input.path.as_deref(), input.expression.as_deref())?;
    Ok([module, argument(input)?])
}

/// That of a path, or else the text that is given.
pub fn contents<'a>(path: Option<&'a Path>, given: Option<&str>) -> Result<Contents<'a>, Error> {
    let Some(path) = path else { return Text::new(None, given).map(Contents::Text) };
    if let Some(name) = path.to_str().and_then(|path| path.strip_prefix("builtin:")) {
        return Ok(Contents::Module(plugins::builtin(name)?));
    }
    let named_as_plugin =
        path.extension().is_some_and(|extension| ["wasm", "wat"].iter().any(|own| extension.eq_ignore_ascii_case(own)));
    let bytes = read(path, if named_as_plugin { MAX_PLUGIN_BYTES } else { MAX_TEXT_BYTES })?;
    let is_module = named_as_plugin || bytes.starts_with(b"\0asm") || bytes.trim_ascii_start().starts_with(b"(module");
    Ok(if is_module {
        Contents::Module(bytes)
    } else {
        Contents::Text(Text { bytes, path: Some(path).filter(|path| *path != "-") })
    })
}

fn argument(input: &Input) -> Result<Vec<u8>, Error> {
    input
        .arg_file
        .as_ref()
        .map_or_else(|| Ok(input.arg.clone().unwrap_or_default().into_bytes()), |path| read(path, MAX_PLUGIN_BYTES))
}

fn formula(mut matrix: Matrix, takes_minor: bool) -> Result<Formula, Error> {
    if takes_minor {
        let minor = matrix.max_minor()?;
        let (rows, columns) = matrix.shape();
        let list =
            |indices: &[usize]| indices.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(",");
        let rank = minor.rows.len();
        let kept_rows = list(&minor.rows);
        let kept_columns = list(&minor.columns);
        report::line(format_args!(
            "note: the {rows} by {columns} matrix has rank {rank}; the minor has rows {kept_rows} and columns {kept_columns}"
        ));
        matrix = minor.matrix;
    }
    matrix.determinant()
}
