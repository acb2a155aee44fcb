//! Errors as values.

use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use henselbox::Error;

/// How a call has ended. The numbers are the exit statuses of the command.
#[repr(C)]
#[derive(Clone, Copy)]
pub enum henselbox_status {
    /// A verified answer, or a call that has done what it was asked.
    HENSELBOX_OK = 0,
    /// Bad input, a bad option, or a bad argument.
    HENSELBOX_BAD_INPUT = 2,
    /// The box has misbehaved, or a limit was hit.
    HENSELBOX_FAILED = 3,
    /// No answer passed verification, after every retry.
    HENSELBOX_UNVERIFIED = 4,
    /// The job was cancelled.
    HENSELBOX_CANCELLED = 130,
}

impl henselbox_status {
    pub(crate) fn of<T>(outcome: &Result<T, Error>) -> Self {
        match outcome {
            Ok(_) => Self::HENSELBOX_OK,
            Err(Error::Input(_)) => Self::HENSELBOX_BAD_INPUT,
            Err(Error::Unverified(_)) => Self::HENSELBOX_UNVERIFIED,
            Err(Error::Interrupted) => Self::HENSELBOX_CANCELLED,
            Err(_) => Self::HENSELBOX_FAILED,
        }
    }
}

/// Runs `work`, and turns a panic into an error.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Error::Limit("an internal error has ended the job".into())))
}

pub(crate) fn c_string(text: impl ToString) -> CString {
    CString::new(text.to_string().replace('\0', " ")).unwrap_or_default()
}

/// # Safety
/// The pointer is null, or to a string that ends in a zero and outlives the result.
pub(crate) unsafe fn string<'a>(pointer: *const c_char) -> Result<&'a str, Error> {
    if pointer.is_null() {
        return Err(Error::Input("a string is null".into()));
    }
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| Error::Input("a string is not UTF-8".into()))
}
