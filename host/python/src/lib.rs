//! The native part of the Python package. `henselbox/__init__.py` is its public face.

mod answers;
mod supervisor;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use answers::{Answer, Terms};
use henselbox::{BlackBox, Combined, Error, Fraction, Options, Plugin, Reader, Sandbox};
use pyo3::prelude::*;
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
    task: String,
    /// What only some tasks take.
    outputs: Vec<String>,
    rhs: Vec<u8>,
    only: Option<Vec<usize>>,
    unknowns: Vec<String>,
    at: Option<String>,
    text: Option<Vec<u8>>,
    builtin: Option<String>,
    module: Option<Vec<u8>>,
    function: Option<Py<PyAny>>,
    variables: Option<Vec<String>>,
    /// The names of the caller's own symbols in the text.
    symbols: Vec<String>,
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

#[derive(IntoPyObject)]
#[expect(clippy::large_enum_variant, reason = "a job has one, which is converted at once")]
enum Outcome {
    /// Lists of answers, each with its name.
    Answers(Vec<Vec<(String, Answer)>>),
    Terms(Terms),
    Json(String),
}

impl Outcome {
    fn one(answer: Fraction) -> Self {
        Self::Answers(vec![vec![(String::new(), Answer(answer))]])
    }
}

/// Runs the job, while this thread watches for signals and reports progress. It also returns any warnings.
#[pyfunction]
fn run(py: Python, request: Request, progress: Option<Bound<PyAny>>) -> PyResult<(Outcome, Vec<String>)> {
    let options = options(&request).map_err(raise)?;
    supervise(py, options, progress, move |options, caller| {
        let mut warnings = Vec::new();
        let outcome = match request.task.as_str() {
            "solve" => solve(&request, options, &mut warnings),
            "eliminate" => eliminate(&request, options, &mut warnings),
            _ => with_box(&request, options, caller, &mut warnings),
        };
        Ok((outcome?, warnings))
    })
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

fn reader(request: &Request) -> Reader {
    let mut reader = Reader::default();
    reader.variables = request.variables.as_ref().map(|names| names.join(","));
    reader.atoms = request.atoms;
    reader.symbols = [&request.symbols[..], &request.unknowns].concat();
    reader
}

fn solve(request: &Request, options: &Options, warnings: &mut Vec<String>) -> Result<Outcome, Error> {
    let matrix = reader(request).matrix(request.text.as_deref().unwrap_or_default())?;
    let rhs = reader(request).column(&request.rhs)?;
    warnings.extend([matrix.warnings(), rhs.warnings()].concat());
    let solutions = henselbox::solve_columns(&matrix, &rhs, request.only.as_deref(), options)?;
    let unnamed =
        |solution: Vec<Fraction>| solution.into_iter().map(|unknown| (String::new(), Answer(unknown))).collect();
    Ok(Outcome::Answers(solutions.into_iter().map(unnamed).collect()))
}

fn eliminate(request: &Request, options: &Options, warnings: &mut Vec<String>) -> Result<Outcome, Error> {
    let system = reader(request).equations(request.text.as_deref().unwrap_or_default())?;
    warnings.extend_from_slice(system.warnings());
    let answer = henselbox::eliminate(&system, &request.unknowns, options)?;
    if !answer.nonzero.is_empty() {
        warnings.push(format!("the answer covers only common roots with {} not zero", answer.nonzero.join(" and ")));
    }
    Ok(Outcome::one(answer.conditions.into()))
}

/// Does a task that takes one box.
fn ask(request: &Request, source: &dyn BlackBox, options: &Options) -> Result<Outcome, Error> {
    Ok(match request.task.as_str() {
        "each" => {
            let names = source.outputs().iter().cloned().chain(["f1".into()]);
            Outcome::Answers(vec![
                names.zip(henselbox::factor_each(source, options)?.into_iter().map(Answer)).collect(),
            ])
        }
        "expand" => Outcome::Terms(Terms(henselbox::expand_fraction(source, options)?)),
        "inspect" => Outcome::Json(henselbox::cli::inspect(source, request.at.as_deref(), options, true)?),
        _ => Outcome::one(henselbox::factor_fraction(source, options)?),
    })
}

fn with_box(
    request: &Request,
    options: &Options,
    caller: &Caller,
    warnings: &mut Vec<String>,
) -> Result<Outcome, Error> {
    let answer = |source: &dyn BlackBox| ask(request, source, options);
    if let Some(function) = &request.function {
        let variables = request.variables.as_deref().unwrap_or(&[]);
        let function = Arc::new(Python::attach(|py| function.clone_ref(py)));
        let is_on_caller = options.threads == Some(1);
        return answer(&Function { variables, outputs: &request.outputs, function, caller, is_on_caller });
    }
    if let Some(text) = &request.text {
        let reader = reader(request);
        if request.task == "each" {
            let list = reader.list(text)?;
            warnings.extend_from_slice(list.warnings());
            return answer(&list);
        }
        let mut matrix = reader.matrix(text)?;
        warnings.extend_from_slice(matrix.warnings());
        if request.max_minor {
            let minor = matrix.max_minor()?;
            warnings
                .push(format!("the minor has rows {:?} and columns {:?}, counted from 0", minor.rows, minor.columns));
            matrix = minor.matrix;
        }
        return answer(&matrix.determinant()?);
    }
    let mut sandbox = Sandbox::default();
    sandbox.probe_timeout = request.probe_timeout.unwrap_or(sandbox.probe_timeout);
    sandbox.memory = request.plugin_memory.unwrap_or(sandbox.memory);
    sandbox.cancel = options.cancel.clone();
    let module =
        request.module.as_deref().map_or_else(|| Plugin::builtin(request.builtin.as_deref().unwrap_or("")), Ok)?;
    let plugin = Plugin::new(module, &request.argument, &sandbox)?;
    match &request.variables {
        Some(names) => answer(&Combined::renamed(&plugin, names.clone())?),
        None => answer(&plugin),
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
    use super::{Answer, Terms, command, run};
}
