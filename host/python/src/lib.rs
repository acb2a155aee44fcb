//! The native part of the Python package. `henselbox/__init__.py` is its public face.

mod supervisor;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use henselbox::{BlackBox, Combined, Error, Options, Plugin, Printer, Reader, Sandbox};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use supervisor::{Caller, Function, supervise};

#[global_allocator]
static ALLOCATOR: henselbox::cli::Allocator = henselbox::cli::Allocator;

pyo3::import_exception!(henselbox.errors, InputError);
pyo3::import_exception!(henselbox.errors, BlackBoxError);
pyo3::import_exception!(henselbox.errors, LimitError);
pyo3::import_exception!(henselbox.errors, UnverifiedError);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Request {
    text: Option<Vec<u8>>,
    builtin: Option<String>,
    module: Option<Vec<u8>>,
    function: Option<Py<PyAny>>,
    variables: Option<Vec<String>>,
    argument: Vec<u8>,
    order: Vec<String>,
    primitive_only: bool,
    opaque: bool,
    max_minor: bool,
    atoms: bool,
    method: String,
    seed: Option<u64>,
    threads: Option<usize>,
    max_degree: Option<u32>,
    max_memory: Option<u64>,
    probe_timeout: Option<Duration>,
    plugin_memory: Option<u64>,
    checkpoint: Option<PathBuf>,
}

/// An answer, and the warnings that came with its input.
#[pyclass(frozen)]
struct Answer(henselbox::Factorization, Vec<String>);

#[pymethods]
impl Answer {
    /// Everything but the terms.
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let Self(answer, warnings) = self;
        let summary = PyDict::new(py);
        let shapes: Vec<_> =
            answer.factors.iter().map(|factor| (factor.polynomial.terms().len(), factor.multiplicity)).collect();
        let stats = &answer.stats;
        summary.set_item("variables", &answer.variables)?;
        summary.set_item("unit", answer.unit.to_string())?;
        summary.set_item("shapes", shapes)?;
        summary.set_item("partial_in", answer.partial_in)?;
        summary.set_item("stats", (stats.probes, stats.primes, stats.seconds, stats.seed, stats.log2_error_bound))?;
        summary.set_item("warnings", warnings)?;
        Ok(summary)
    }

    /// The exponents and the decimal coefficient of a factor's first `limit` terms.
    fn terms(&self, index: usize, limit: usize) -> Vec<(Vec<u32>, String)> {
        let dense = |term: henselbox::Term| {
            let mut exponents = vec![0; self.0.variables.len()];
            for (variable, exponent) in term.powers() {
                exponents[variable] = exponent;
            }
            (exponents, term.coefficient().to_string())
        };
        self.0
            .factors
            .get(index)
            .into_iter()
            .flat_map(|factor| factor.polynomial.terms().take(limit))
            .map(dense)
            .collect()
    }

    /// One factor, or the whole answer.
    fn render(&self, py: Python, index: Option<usize>, format: &str, limit: usize) -> PyResult<String> {
        let printer = Printer::new(&self.0.variables, format.parse().map_err(raise)?).abridged(limit);
        let mut text = Vec::new();
        py.detach(|| match index.and_then(|index| self.0.factors.get(index)) {
            Some(factor) => printer.write_polynomial(&factor.polynomial, &mut text),
            None => printer.write(&self.0, &mut text),
        })?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}

/// Runs the job, while this thread watches for signals and reports progress.
#[pyfunction]
fn factor(py: Python, request: Request, progress: Option<Bound<PyAny>>) -> PyResult<Answer> {
    let options = options(&request).map_err(raise)?;
    supervise(py, options, progress, move |options, caller| run(&request, options, caller))
}

/// The `henselbox` command.
#[pyfunction]
fn command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| henselbox::cli::main(words))
}

fn options(request: &Request) -> Result<Options, Error> {
    let mut options = Options::default();
    options.method = request.method.parse()?;
    options.order = request.order.clone();
    options.checkpoint = request.checkpoint.clone();
    options.primitive_only = request.primitive_only;
    options.opaque = request.opaque;
    options.seed = request.seed;
    options.threads = request.threads;
    options.max_degree = request.max_degree.unwrap_or(options.max_degree);
    options.max_memory = request.max_memory.unwrap_or(options.max_memory);
    Ok(options)
}

fn run(request: &Request, options: &Options, caller: &Caller) -> Result<Answer, Error> {
    let solve = |source: &dyn BlackBox, warnings| Ok(Answer(henselbox::factor(source, options)?, warnings));
    if let Some(function) = &request.function {
        let variables = request.variables.as_deref().unwrap_or(&[]);
        let function = Arc::new(Python::attach(|py| function.clone_ref(py)));
        let is_on_caller = options.threads == Some(1);
        return solve(&Function { variables, function, caller, is_on_caller }, Vec::new());
    }
    if let Some(text) = &request.text {
        let mut reader = Reader::default();
        reader.variables = request.variables.as_ref().map(|names| names.join(","));
        reader.atoms = request.atoms;
        let mut matrix = reader.matrix(text)?;
        let mut warnings = matrix.warnings().to_vec();
        if request.max_minor {
            let minor = matrix.max_minor()?;
            warnings
                .push(format!("the minor has rows {:?} and columns {:?}, counted from 0", minor.rows, minor.columns));
            matrix = minor.matrix;
        }
        return solve(&matrix.determinant()?, warnings);
    }
    let mut sandbox = Sandbox::default();
    sandbox.probe_timeout = request.probe_timeout.unwrap_or(sandbox.probe_timeout);
    sandbox.memory = request.plugin_memory.unwrap_or(sandbox.memory);
    sandbox.cancel = options.cancel.clone();
    let module =
        request.module.as_deref().map_or_else(|| Plugin::builtin(request.builtin.as_deref().unwrap_or("")), Ok)?;
    let plugin = Plugin::new(module, &request.argument, &sandbox)?;
    match &request.variables {
        Some(names) => solve(&Combined::renamed(&plugin, names.clone())?, Vec::new()),
        None => solve(&plugin, Vec::new()),
    }
}

fn raise(error: Error) -> PyErr {
    match error {
        Error::Input(message) => InputError::new_err(message),
        Error::Limit(message) => LimitError::new_err(message),
        Error::Unverified(message) => UnverifiedError::new_err(message),
        other => BlackBoxError::new_err(other.to_string()),
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Answer, command, factor};
}
