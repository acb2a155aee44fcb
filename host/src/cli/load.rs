//! From the INPUT argument to a black box.

use std::io::Read;
use std::path::Path;
use std::time::Duration;

use super::arguments::Input;
use super::report;
use crate::blackbox::BlackBox;
use crate::blackbox::combined::Combined;
use crate::blackbox::wasm::{Plugin, Sandbox};
use crate::error::Error;
use crate::formula::Formula;
use crate::formula::list::List;
use crate::formula::matrix::Matrix;
use crate::input::Reader;
use crate::job::cancel::Cancel;
use crate::job::names::split_names;

/// Nothing is read beyond these, so that an endless stream is refused.
const MAX_TEXT_BYTES: u64 = 4 << 30;
const MAX_PLUGIN_BYTES: u64 = 256 << 20;

/// What INPUT holds.
enum InputBytes {
    Module(Vec<u8>),
    Text(Vec<u8>),
}

pub struct Loader {
    pub cancel: Cancel,
    #[cfg(feature = "mpi")]
    pub cluster: Option<super::cluster::Cluster>,
}

impl Loader {
    /// With `each`, text is read as a list.
    pub fn with_box<T>(
        &self,
        input: &Input,
        each: bool,
        work: impl FnOnce(&dyn BlackBox) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let plugin = match contents(input)? {
            InputBytes::Module(module) => self.plugin_box(input, module)?,
            InputBytes::Text(_) if input.arg.is_some() || input.arg_file.is_some() => {
                return Err(Error::Input("--arg and --arg-file are for plugins, and the input is text".into()));
            }
            InputBytes::Text(text) if each => {
                let list = reader(input.vars.clone(), input.atoms).list(&text);
                return work(&reported(list, input.path.as_deref(), List::warnings)?);
            }
            InputBytes::Text(text) => return work(&formula(input, text)?),
        };
        match &input.vars {
            Some(names) => work(&Combined::renamed(&*plugin, split_names(names))?),
            None => work(&*plugin),
        }
    }

    /// The plugin, and its module.
    pub fn plugin(&self, input: &Input) -> Result<(Plugin, Vec<u8>), Error> {
        let (InputBytes::Module(module) | InputBytes::Text(module)) = contents(input)?;
        Ok((Plugin::new(&module, &argument(input)?, &self.sandbox(input)?)?, module))
    }

    fn plugin_box(&self, input: &Input, module: Vec<u8>) -> Result<Box<dyn BlackBox>, Error> {
        if input.max_minor {
            return Err(Error::Input("--max-minor is for matrices, and the input is a plugin".into()));
        }
        let argument = argument(input)?;
        let sandbox = self.sandbox(input)?;
        let plugin = Plugin::new(&module, &argument, &sandbox)?;
        #[cfg(feature = "mpi")]
        if let Some(cluster) = &self.cluster {
            return Ok(Box::new(cluster.spread(&plugin, module, argument, &sandbox)));
        }
        Ok(Box::new(plugin))
    }

    /// The threads to run with. Under MPI they mostly wait, and two for each rank keep it busy.
    pub fn threads(&self, wanted: Option<usize>) -> Option<usize> {
        #[cfg(feature = "mpi")]
        if let Some(cluster) = &self.cluster {
            return Some(wanted.unwrap_or(0).max(2 * cluster.workers.min(2048)));
        }
        wanted
    }

    fn sandbox(&self, input: &Input) -> Result<Sandbox, Error> {
        let mut sandbox = Sandbox::default();
        if let Some(seconds) = input.probe_timeout {
            let timeout = Duration::try_from_secs_f64(seconds).ok().filter(|timeout| !timeout.is_zero());
            sandbox.probe_timeout =
                timeout.ok_or_else(|| Error::Input("--probe-timeout must be a positive number of seconds".into()))?;
        }
        sandbox.memory = input.plugin_memory.unwrap_or(sandbox.memory);
        sandbox.wide_arithmetic = !input.no_wide_arithmetic;
        sandbox.cancel = self.cancel.clone();
        Ok(sandbox)
    }
}

pub fn reader(variables: Option<String>, atoms: bool) -> Reader {
    Reader { variables, atoms, ..Reader::default() }
}

/// The matrix and the right-hand side of a linear system.
pub fn system(matrix: &Path, rhs: &Path, reader: &Reader) -> Result<[Matrix; 2], Error> {
    let left = reported(reader.matrix(&read(matrix, MAX_TEXT_BYTES)?), Some(matrix), Matrix::warnings)?;
    Ok([left, reported(reader.column(&read(rhs, MAX_TEXT_BYTES)?), Some(rhs), Matrix::warnings)?])
}

/// The equations in a file, or else in some text.
pub fn equations(path: Option<&Path>, text: Option<String>, reader: &Reader) -> Result<List, Error> {
    let bytes = path.map_or_else(|| Ok(text.unwrap_or_default().into_bytes()), |path| read(path, MAX_TEXT_BYTES))?;
    reported(reader.equations(&bytes), path, List::warnings)
}

fn contents(input: &Input) -> Result<InputBytes, Error> {
    let Some(path) = &input.path else {
        return Ok(InputBytes::Text(input.expression.clone().unwrap_or_default().into_bytes()));
    };
    if let Some(name) = path.to_str().and_then(|path| path.strip_prefix("builtin:")) {
        return Ok(InputBytes::Module(Plugin::builtin(name)?.to_vec()));
    }
    let named_as_plugin =
        path.extension().is_some_and(|extension| ["wasm", "wat"].iter().any(|own| extension.eq_ignore_ascii_case(own)));
    let bytes = read(path, if named_as_plugin { MAX_PLUGIN_BYTES } else { MAX_TEXT_BYTES })?;
    let is_module = named_as_plugin || bytes.starts_with(b"\0asm") || bytes.trim_ascii_start().starts_with(b"(module");
    Ok(if is_module { InputBytes::Module(bytes) } else { InputBytes::Text(bytes) })
}

fn argument(input: &Input) -> Result<Vec<u8>, Error> {
    input
        .arg_file
        .as_ref()
        .map_or_else(|| Ok(input.arg.clone().unwrap_or_default().into_bytes()), |path| read(path, MAX_PLUGIN_BYTES))
}

fn formula(input: &Input, text: Vec<u8>) -> Result<Formula, Error> {
    let mut matrix =
        reported(reader(input.vars.clone(), input.atoms).matrix(&text), input.path.as_deref(), Matrix::warnings)?;
    if input.max_minor {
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

/// Shows the warnings of a parsed file, or names it in the error.
fn reported<T>(parsed: Result<T, Error>, path: Option<&Path>, warnings: fn(&T) -> &[String]) -> Result<T, Error> {
    let value = parsed.map_err(|error| match (error, path) {
        (Error::Input(message), Some(path)) if path != "-" => Error::Input(format!("{}: {message}", path.display())),
        (error, _) => error,
    })?;
    for warning in warnings(&value) {
        report::line(format_args!("warning: {warning}"));
    }
    Ok(value)
}

fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let failure = |error: std::io::Error| {
        let is_formula =
            error.kind() == std::io::ErrorKind::NotFound && path.to_string_lossy().contains(['^', '*', '+', '[']);
        Error::Input(format!(
            "cannot read {}: {error}{}",
            path.display(),
            if is_formula { "; for an expression, use -e" } else { "" }
        ))
    };
    let stream: Box<dyn Read> =
        if path == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path).map_err(failure)?) };
    if stream.take(limit + 1).read_to_end(&mut bytes).map_err(failure)? as u64 > limit {
        return Err(Error::Input(format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20)));
    }
    Ok(bytes)
}
