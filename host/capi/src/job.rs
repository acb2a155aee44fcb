//! Setting a job up, and running it.

use std::ffi::{CString, c_char, c_void};
use std::sync::{Mutex, MutexGuard, PoisonError};

use henselbox::{Cancel, Error, Fraction, Options, Reader, factor_each, factor_fraction, split_names};

use crate::answer::henselbox_answer;
use crate::callback::{Callback, henselbox_evaluate};
use crate::status::{c_string, guarded, henselbox_status, string};

/// As for any box.
const MAX_OUTPUTS: usize = 1 << 20;

/// The options of some runs, and the error of the last call.
pub struct henselbox_job {
    cancel: Cancel,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    options: Options,
    reader: Reader,
    each: bool,
    error: CString,
}

impl henselbox_job {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn call(job: Option<&henselbox_job>, work: impl FnOnce(&mut State) -> Result<(), Error>) -> henselbox_status {
    let Some(mut state) = job.map(henselbox_job::state) else { return henselbox_status::HENSELBOX_BAD_INPUT };
    let outcome = guarded(|| work(&mut state));
    state.error = outcome.as_ref().err().map(c_string).unwrap_or_default();
    henselbox_status::of(&outcome)
}

/// A job with the default options. Free it with `henselbox_job_free`.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_job_new() -> Box<henselbox_job> {
    let state = State::default();
    Box::new(henselbox_job { cancel: state.options.cancel.clone(), state: Mutex::new(state) })
}

/// It must not be running.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_job_free(_job: Option<Box<henselbox_job>>) {}

/// Ends its present run soon, and all later ones. This alone may be called from another thread, or from a callback.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_job_cancel(job: Option<&henselbox_job>) {
    job.inspect(|job| job.cancel.cancel());
}

/// Why its last call has failed, or an empty string. That lives until its next call.
#[unsafe(no_mangle)]
pub extern "C" fn henselbox_job_error(job: Option<&henselbox_job>) -> *const c_char {
    job.map_or(c"the job is null".as_ptr(), |job| job.state().error.as_ptr())
}

/// Sets an option of the command, named without its dashes: seed, threads, max-degree, max-memory, order, method,
/// checkpoint, extension, vars, from and define; or to "true" or "false": each, absolute, opaque, primitive-only, atoms.
///
/// # Safety
/// The name and the value are strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn henselbox_job_set(
    job: Option<&henselbox_job>,
    name: *const c_char,
    value: *const c_char,
) -> henselbox_status {
    // SAFETY: the caller's promise.
    call(job, |state| state.set(unsafe { string(name) }?, unsafe { string(value) }?))
}

impl State {
    fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        fn parsed<T: std::str::FromStr>(name: &str, value: &str) -> Result<T, Error> {
            value.parse().map_err(|_| Error::Input(format!("the option {name} cannot be {value}")))
        }
        let Self { options, reader, each, .. } = self;
        match name {
            "seed" => options.seed = Some(parsed(name, value)?),
            "threads" => options.threads = Some(parsed(name, value)?),
            "max-degree" => options.max_degree = parsed(name, value)?,
            "max-memory" => options.max_memory = parsed(name, value)?,
            "order" => options.order = split_names(value),
            "method" => options.method = value.parse()?,
            "checkpoint" => options.checkpoint = Some(value.into()),
            "extension" => {
                [&mut options.extension, &mut reader.extension].into_iter().for_each(|all| all.push(value.into()))
            }
            "vars" => reader.variables = Some(value.into()),
            "from" => reader.dialect = Some(value.into()),
            "define" => reader.definitions.push(value.into()),
            "each" => *each = parsed(name, value)?,
            "absolute" => options.absolute = parsed(name, value)?,
            "opaque" => options.opaque = parsed(name, value)?,
            "primitive-only" => options.primitive_only = parsed(name, value)?,
            "atoms" => reader.atoms = parsed(name, value)?,
            _ => return Err(Error::Input(format!("there is no option {name}"))),
        }
        Ok(())
    }
}

/// Gives the caller the `results`, or else null.
fn deliver(
    answer: Option<&mut *mut henselbox_answer>,
    results: impl FnOnce() -> Result<Vec<Fraction>, Error>,
) -> Result<(), Error> {
    let answer = answer.ok_or_else(|| Error::Input("there is no place for the answer".into()))?;
    *answer = std::ptr::null_mut();
    *answer = Box::into_raw(Box::new(henselbox_answer::new(results()?)));
    Ok(())
}

/// Factors an expression or the determinant of a matrix; or with the option each, every entry of a list.
/// Free the answer with `henselbox_answer_free`. After an error it is null.
///
/// # Safety
/// The text is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn henselbox_factor_text(
    job: Option<&henselbox_job>,
    text: *const c_char,
    answer: Option<&mut *mut henselbox_answer>,
) -> henselbox_status {
    call(job, |State { options, reader, each, .. }| {
        deliver(answer, || {
            // SAFETY: the caller's promise.
            let text = unsafe { string(text) }?.as_bytes();
            match each {
                true => factor_each(&reader.list(text)?, options),
                false => Ok(vec![factor_fraction(&reader.matrix(text)?.determinant()?, options)?]),
            }
        })
    })
}

/// The same for a box with so many outputs, in variables that commas separate. `evaluate` is called on a thread of the
/// library's, and on several at once only if the option threads is set above 1.
///
/// # Safety
/// The variables are a string, and `evaluate` may be called with `context` until this returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn henselbox_factor_box(
    job: Option<&henselbox_job>,
    variables: *const c_char,
    outputs: usize,
    evaluate: henselbox_evaluate,
    context: *mut c_void,
    answer: Option<&mut *mut henselbox_answer>,
) -> henselbox_status {
    call(job, |state| {
        deliver(answer, || {
            if !(1..=MAX_OUTPUTS).contains(&outputs) {
                return Err(Error::Input(format!("a box has from 1 to {MAX_OUTPUTS} outputs")));
            }
            // SAFETY: the caller's promise.
            let variables = split_names(unsafe { string(variables) }?);
            let names = (1..=outputs).filter(|_| outputs > 1).map(|number| format!("f{number}")).collect();
            let source = Callback { variables, outputs: names, evaluate, context };
            let mut options = state.options.clone();
            options.threads.get_or_insert(1);
            if outputs > 1 { factor_each(&source, &options) } else { Ok(vec![factor_fraction(&source, &options)?]) }
        })
    })
}
