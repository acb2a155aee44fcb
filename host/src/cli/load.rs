//! From the INPUT argument to a black box.

use std::io::Read;
use std::path::Path;
use std::time::Duration;

use henselbox::{BlackBox, Cancel, Error, Matrix, Plugin, Renamed, Sandbox};

use super::arguments::Input;
use super::report;

/// No input is read beyond this, so that an endless stream is refused.
const MAX_INPUT_BYTES: u64 = 4 << 30;
const MAX_PLUGIN_BYTES: u64 = 256 << 20;

/// What INPUT holds.
pub enum Contents {
    Module(Vec<u8>),
    Text(Vec<u8>),
}

pub fn black_box(input: &Input, cancel: &Cancel) -> Result<Box<dyn BlackBox>, Error> {
    match contents(input)? {
        Contents::Module(module) => renamed(Box::new(plugin(input, &module, cancel)?), input),
        Contents::Text(text) => formula(input, &text),
    }
}

pub fn contents(input: &Input) -> Result<Contents, Error> {
    let Some(path) = &input.path else {
        return Ok(Contents::Text(input.expression.clone().unwrap_or_default().into_bytes()));
    };
    if let Some(name) = path.to_str().and_then(|path| path.strip_prefix("builtin:")) {
        return Ok(Contents::Module(Plugin::builtin(name)?.to_vec()));
    }
    let named_as_plugin =
        path.extension().is_some_and(|extension| ["wasm", "wat"].iter().any(|own| extension.eq_ignore_ascii_case(own)));
    let bytes = read(path, if named_as_plugin { MAX_PLUGIN_BYTES } else { MAX_INPUT_BYTES })?;
    let is_module = named_as_plugin || bytes.starts_with(b"\0asm") || bytes.trim_ascii_start().starts_with(b"(module");
    Ok(if is_module { Contents::Module(bytes) } else { Contents::Text(bytes) })
}

pub fn argument(input: &Input) -> Result<Vec<u8>, Error> {
    input
        .arg_file
        .as_ref()
        .map_or_else(|| Ok(input.arg.clone().unwrap_or_default().into_bytes()), |path| read(path, MAX_PLUGIN_BYTES))
}

pub fn sandbox(input: &Input, cancel: &Cancel) -> Result<Sandbox, Error> {
    let mut sandbox = Sandbox::default();
    if let Some(seconds) = input.probe_timeout {
        let timeout = Duration::try_from_secs_f64(seconds).ok().filter(|timeout| !timeout.is_zero());
        sandbox.probe_timeout =
            timeout.ok_or_else(|| Error::Input("--probe-timeout must be a positive number of seconds".into()))?;
    }
    sandbox.memory = input.plugin_memory.unwrap_or(sandbox.memory);
    (sandbox.wide_arithmetic, sandbox.cancel) = (!input.no_wide_arithmetic, cancel.clone());
    Ok(sandbox)
}

pub fn plugin(input: &Input, module: &[u8], cancel: &Cancel) -> Result<Plugin, Error> {
    if input.max_minor {
        return Err(Error::Input("--max-minor is for matrices, and the input is a plugin".into()));
    }
    Plugin::new(module, &argument(input)?, &sandbox(input, cancel)?)
}

pub fn renamed(plugin: Box<dyn BlackBox>, input: &Input) -> Result<Box<dyn BlackBox>, Error> {
    let Some(names) = &input.vars else { return Ok(plugin) };
    Ok(Box::new(Renamed::new(plugin, henselbox::split_names(names))?))
}

fn formula(input: &Input, text: &[u8]) -> Result<Box<dyn BlackBox>, Error> {
    if input.arg.is_some() || input.arg_file.is_some() {
        return Err(Error::Input("--arg and --arg-file are for plugins, and the input is text".into()));
    }
    let mut matrix = matrix(text, input.path.as_deref(), input.vars.as_deref())?;
    if input.max_minor {
        let (minor, (rows, columns)) = (matrix.max_minor()?, matrix.shape());
        let list =
            |indices: &[usize]| indices.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(",");
        let (rank, kept_rows, kept_columns) = (minor.rows.len(), list(&minor.rows), list(&minor.columns));
        report::line(format_args!(
            "note: the {rows} by {columns} matrix has rank {rank}; the minor has rows {kept_rows} and columns {kept_columns}"
        ));
        matrix = minor.matrix;
    }
    Ok(Box::new(matrix.determinant()?))
}

pub fn matrix(text: &[u8], path: Option<&Path>, variables: Option<&str>) -> Result<Matrix, Error> {
    let matrix = Matrix::parse(text, variables).map_err(|error| match (error, path) {
        (Error::Input(message), Some(path)) if path != "-" => Error::Input(format!("{}: {message}", path.display())),
        (error, _) => error,
    })?;
    matrix.warnings().iter().for_each(|warning| report::line(format_args!("warning: {warning}")));
    Ok(matrix)
}

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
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
