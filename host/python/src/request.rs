//! What the Python side asks for.

use std::path::PathBuf;
use std::time::Duration;

use henselbox::{Error, Options, Reader};
use pyo3::prelude::*;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    pub task: String,
    /// What only some tasks take.
    pub outputs: Vec<String>,
    pub rhs: Option<Vec<u8>>,
    /// The wanted unknowns of a matrix, and those of equations.
    pub only: Option<Vec<usize>>,
    pub wanted: Option<Vec<String>>,
    pub free: Vec<String>,
    pub unknowns: Vec<String>,
    pub nonzero: Vec<String>,
    pub complete: bool,
    pub at: Option<String>,
    /// Those of a gcd, of which only the sources count.
    pub operands: Vec<Request>,
    pub text: Option<Vec<u8>>,
    pub file: Option<PathBuf>,
    pub builtin: Option<String>,
    pub module: Option<Vec<u8>>,
    pub function: Option<Py<PyAny>>,
    pub variables: Option<Vec<String>>,
    /// The names of the caller's own symbols in the text.
    pub symbols: Vec<String>,
    pub argument: Vec<u8>,
    pub order: Vec<String>,
    pub primitive_only: bool,
    pub opaque: bool,
    pub max_minor: bool,
    pub atoms: bool,
    pub extension: Vec<String>,
    pub absolute: bool,
    pub dialect: Option<String>,
    pub define: Vec<String>,
    pub method: String,
    pub seed: Option<u64>,
    pub threads: Option<usize>,
    pub max_degree: Option<u32>,
    pub max_memory: Option<u64>,
    pub probe_timeout: Option<Duration>,
    pub plugin_memory: Option<u64>,
    pub checkpoint: Option<PathBuf>,
}

impl Request {
    pub fn options(&self) -> Result<Options, Error> {
        let mut options = Options::default();
        options.method = self.method.parse()?;
        options.order = self.order.clone();
        options.checkpoint = self.checkpoint.clone();
        options.primitive_only = self.primitive_only;
        options.opaque = self.opaque;
        options.extension.clone_from(&self.extension);
        options.absolute = self.absolute;
        options.seed = self.seed;
        options.threads = self.threads;
        options.max_degree = self.max_degree.unwrap_or(options.max_degree);
        options.max_memory = self.max_memory.unwrap_or(options.max_memory);
        Ok(options)
    }

    pub fn reader(&self) -> Reader {
        let mut reader = Reader::default();
        reader.variables = self.variables.as_ref().map(|names| names.join(","));
        reader.atoms = self.atoms;
        reader.extension.clone_from(&self.extension);
        reader.dialect.clone_from(&self.dialect);
        reader.file.clone_from(&self.file);
        reader.definitions.clone_from(&self.define);
        reader.symbols = [&self.symbols[..], &self.unknowns].concat();
        reader
    }
}
