//! The native part of the Python package. `henselbox/__init__.py` is its public face.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use henselbox::{BlackBox, Combined, Error, Evaluator, Options, Plugin, Printer, Progress, Reader, Sandbox};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// How often the calling thread looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);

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

/// A Python function of a list of points and a prime. What it raises is kept for the caller.
struct Function<'a> {
    variables: &'a [String],
    function: &'a Py<PyAny>,
    raised: &'a Mutex<Option<PyErr>>,
}

impl BlackBox for Function<'_> {
    fn variables(&self) -> &[String] {
        self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }
}

impl Evaluator for &Function<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let len = self.variables.len();
        let points: Vec<_> = (0..values.len()).map(|index| &points[index * len..][..len]).collect();
        let found: Vec<Option<u64>> = Python::attach(|py| self.function.call1(py, (points, prime))?.extract(py))
            .map_err(|error| {
                lock(self.raised).get_or_insert(error);
                Error::Interrupted
            })?;
        values.iter_mut().zip(found).for_each(|(value, found)| *value = found.unwrap_or(henselbox::DECLINED));
        Ok(())
    }
}

/// An answer, and the warnings that came with its input.
#[pyclass(frozen)]
struct Answer(henselbox::Factorization, Vec<String>);

#[pymethods]
impl Answer {
    /// Everything but the terms.
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (Self(answer, warnings), summary) = (self, PyDict::new(py));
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
            term.powers().for_each(|(variable, exponent)| exponents[variable] = exponent);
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

/// Runs the job on another thread, while this one watches for signals and reports progress.
#[pyfunction]
fn factor(py: Python, request: Request, progress: Option<Bound<PyAny>>) -> PyResult<Answer> {
    let (mut options, latest, raised) =
        (options(&request).map_err(raise)?, Arc::new(Mutex::new(None::<Progress>)), Mutex::new(None));
    if progress.is_some() {
        let latest = latest.clone();
        options.progress = Some(Arc::new(move |now| *lock(&latest) = Some(now.clone())));
    }
    let report = || {
        let now = lock(&latest).take();
        let Some((progress, now)) = progress.as_ref().zip(now) else { return Ok(()) };
        progress
            .call1((
                now.phase,
                now.variable,
                now.images_done,
                now.images,
                now.terms,
                now.probes,
                now.seconds,
                now.seconds_left,
            ))
            .map(drop)
    };
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let (request, options, raised, receiver) = (&request, &options, &raised, Mutex::new(receiver));
        scope.spawn(move || drop(sender.send(run(request, options, raised))));
        loop {
            match py.detach(|| lock(&receiver).recv_timeout(POLL)) {
                Ok(outcome) => return lock(raised).take().map_or_else(|| outcome.map_err(raise), Err),
                Err(RecvTimeoutError::Disconnected) => return Err(raise(Error::Interrupted)),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(error) = py.check_signals().and_then(|()| report()) {
                lock(raised).get_or_insert(error);
                py.detach(|| options.cancel.cancel());
            }
        }
    })
}

fn options(request: &Request) -> Result<Options, Error> {
    let mut options = Options::default();
    options.method = request.method.parse()?;
    (options.order, options.checkpoint) = (request.order.clone(), request.checkpoint.clone());
    (options.primitive_only, options.opaque) = (request.primitive_only, request.opaque);
    (options.seed, options.threads) = (request.seed, request.threads);
    options.max_degree = request.max_degree.unwrap_or(options.max_degree);
    options.max_memory = request.max_memory.unwrap_or(options.max_memory);
    Ok(options)
}

fn run(request: &Request, options: &Options, raised: &Mutex<Option<PyErr>>) -> Result<Answer, Error> {
    let solve = |source: &dyn BlackBox, warnings| Ok(Answer(henselbox::factor(source, options)?, warnings));
    if let Some(function) = &request.function {
        return solve(
            &Function { variables: request.variables.as_deref().unwrap_or(&[]), function, raised },
            Vec::new(),
        );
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
    (sandbox.memory, sandbox.cancel) = (request.plugin_memory.unwrap_or(sandbox.memory), options.cancel.clone());
    let module =
        request.module.as_deref().map_or_else(|| Plugin::builtin(request.builtin.as_deref().unwrap_or("")), Ok)?;
    let plugin = Plugin::new(module, &request.argument, &sandbox)?;
    match &request.variables {
        Some(names) => solve(&Combined::renamed(&plugin, names.clone())?, Vec::new()),
        None => solve(&plugin, Vec::new()),
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
    use super::{Answer, factor};
}
