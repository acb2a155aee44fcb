//! The native part of the Python package. `henselbox/__init__.py` is its public face.

mod answers;
mod request;
mod sources;
mod supervisor;

use std::ffi::OsString;

use answers::{Answer, Solved, Terms};
use henselbox::{Equations, Error, Fraction, Options, Roots};
use pyo3::prelude::*;
use request::Request;
use sources::{Source, load};
use supervisor::{Caller, supervise};

#[global_allocator]
static ALLOCATOR: henselbox::cli::Allocator = henselbox::cli::Allocator;

pyo3::import_exception!(henselbox.errors, InputError);
pyo3::import_exception!(henselbox.errors, BlackBoxError);
pyo3::import_exception!(henselbox.errors, LimitError);
pyo3::import_exception!(henselbox.errors, UnverifiedError);

#[derive(IntoPyObject)]
enum Outcome {
    /// Lists of answers, each with its name.
    Answers(Vec<Vec<(String, Answer)>>),
    Terms(Terms),
    Rules(Solved),
    /// With the positions of those that are not confirmed.
    Conditions((Answer, Vec<usize>)),
    Text(String),
}

impl Outcome {
    fn one(answer: Fraction) -> Self {
        Self::Answers(vec![vec![(String::new(), Answer(answer))]])
    }
}

/// Runs the job, while this thread watches for signals and reports progress. It also returns any warnings.
#[pyfunction]
fn run(py: Python, request: Request, progress: Option<Bound<PyAny>>) -> PyResult<(Outcome, Vec<String>)> {
    let options = request.options().map_err(raise)?;
    supervise(py, options, progress, move |options, caller| {
        let mut warnings = Vec::new();
        let outcome = match request.task.as_str() {
            "solve" => solve(&request, options, &mut warnings),
            "eliminate" => eliminate(&request, options, &mut warnings),
            "explain" => request.reader().explain(request.text.as_deref().unwrap_or_default()).map(Outcome::Text),
            "gcd" => gcd(&request, options, caller, &mut warnings),
            _ => load(&request, options, caller, &mut warnings).and_then(|source| ask(&request, &source, options)),
        };
        Ok((outcome?, warnings))
    })
}

/// The `henselbox` command.
#[pyfunction]
fn command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| henselbox::cli::main(words))
}

fn solve(request: &Request, options: &Options, warnings: &mut Vec<String>) -> Result<Outcome, Error> {
    let reader = request.reader();
    let text = request.text.as_deref().unwrap_or_default();
    let equations = match (&request.rhs, &request.file) {
        (None, Some(path)) => reader.system_in(path, &request.unknowns)?,
        (None, None) => reader.system(text, &request.unknowns)?,
        (Some(rhs), _) => {
            let (matrix, rhs) = (reader.matrix(text)?, reader.column(rhs)?);
            warnings.extend([matrix.warnings(), rhs.warnings()].concat());
            if let Some(solutions) = henselbox::solve_if_regular(&matrix, &rhs, request.only.as_deref(), options)? {
                let unnamed = |solution: Vec<Fraction>| {
                    solution.into_iter().map(|unknown| (String::new(), Answer(unknown))).collect()
                };
                return Ok(Outcome::Answers(solutions.into_iter().map(unnamed).collect()));
            }
            Equations::of_matrix(&matrix, &rhs)?
        }
    };
    warnings.extend_from_slice(equations.warnings());
    Ok(Outcome::Rules(Solved(henselbox::solve_equations(
        &equations,
        request.wanted.as_deref(),
        &request.free,
        options,
    )?)))
}

fn eliminate(request: &Request, options: &Options, warnings: &mut Vec<String>) -> Result<Outcome, Error> {
    let reader = request.reader();
    let (system, unknowns) = reader.elimination(request.text.as_deref().unwrap_or_default(), &request.unknowns)?;
    warnings.extend_from_slice(system.warnings());
    let nonzero = reader.nonzero(&system, &request.nonzero)?;
    let mut roots = Roots::default();
    roots.nonzero = nonzero.as_ref();
    roots.complete = request.complete;
    let answer = henselbox::eliminate_roots(&system, &unknowns, roots, options)?;
    warnings.extend(answer.note().filter(|_| !answer.conditions.factors.is_empty()));
    Ok(Outcome::Conditions((Answer(answer.conditions.into()), answer.unconfirmed)))
}

fn gcd(request: &Request, options: &Options, caller: &Caller, warnings: &mut Vec<String>) -> Result<Outcome, Error> {
    let loaded = request.operands.iter().map(|operand| load(operand, options, caller, warnings));
    let sources = loaded.collect::<Result<Vec<_>, _>>()?;
    let renamed = sources.iter().map(Source::renamed).collect::<Result<Vec<_>, _>>()?;
    let boxes: Vec<_> = sources.iter().zip(&renamed).map(|(source, renamed)| source.or(renamed.as_ref())).collect();
    Ok(Outcome::one(henselbox::gcd(&boxes, options)?.into()))
}

/// Does a task that takes one box.
fn ask(request: &Request, source: &Source, options: &Options) -> Result<Outcome, Error> {
    let renamed = source.renamed()?;
    let asks_for_gcd = matches!(source, Source::Gcd(_));
    let source = source.or(renamed.as_ref());
    Ok(match request.task.as_str() {
        "factor" if asks_for_gcd => Outcome::one(henselbox::gcd(&[source], options)?.into()),
        _ if asks_for_gcd => {
            return Err(Error::Input("the text asks for a gcd, which only factor and gcd answer".into()));
        }
        "each" => {
            let names = source.outputs().iter().cloned().chain(["f1".into()]);
            Outcome::Answers(vec![
                names.zip(henselbox::factor_each(source, options)?.into_iter().map(Answer)).collect(),
            ])
        }
        "expand" => Outcome::Terms(Terms(henselbox::expand_fraction(source, options)?)),
        "inspect" => Outcome::Text(henselbox::cli::inspect(source, request.at.as_deref(), options, true)?),
        _ => Outcome::one(henselbox::factor_fraction(source, options)?),
    })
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
    use super::{Answer, Solved, Terms, command, run};
}
