//! Status codes.

use core::ffi::c_char;

use henselbox_kernel::Error;

/// What a call returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum hb_status {
    /// The call worked.
    HB_OK = 0,
    /// The modulus is not an odd prime below 2^63.
    HB_BAD_MODULUS = 1,
    /// A pointer is null or misaligned, or a written buffer overlaps another.
    HB_BAD_POINTER = 2,
    /// Lengths do not fit together, or are out of range.
    HB_BAD_LENGTH = 3,
    /// An input is not below p.
    HB_BAD_RESIDUE = 4,
    /// The scratch is shorter than the routine's query asks.
    HB_SCRATCH_TOO_SMALL = 5,
    /// The prime is too small for these degrees.
    HB_FIELD_TOO_SMALL = 6,
    /// A value that must be inverted is zero.
    HB_DIVISION_BY_ZERO = 7,
    /// Two nodes are equal, or one is zero.
    HB_BAD_NODE = 8,
    /// The univariate factors share a factor.
    HB_NOT_COPRIME = 9,
    /// The univariate factors are not the images of bivariate ones.
    HB_NO_LIFT = 10,
}

impl From<Error> for hb_status {
    fn from(error: Error) -> Self {
        match error {
            Error::BadModulus => Self::HB_BAD_MODULUS,
            Error::ScratchTooSmall { .. } => Self::HB_SCRATCH_TOO_SMALL,
            Error::FieldTooSmall => Self::HB_FIELD_TOO_SMALL,
            Error::DivisionByZero => Self::HB_DIVISION_BY_ZERO,
            Error::BadNode { .. } => Self::HB_BAD_NODE,
            Error::NotCoprime => Self::HB_NOT_COPRIME,
            Error::NoLift => Self::HB_NO_LIFT,
            _ => Self::HB_BAD_LENGTH,
        }
    }
}

pub(crate) fn status(call: impl FnOnce() -> Result<(), hb_status>) -> hb_status {
    call().err().unwrap_or(hb_status::HB_OK)
}

/// A static description of a status.
#[unsafe(no_mangle)]
pub extern "C" fn hb_status_message(status: i32) -> *const c_char {
    let messages = [
        c"success",
        c"the modulus is not an odd prime below 2^63",
        c"a pointer is null or misaligned, or buffers overlap",
        c"the lengths do not fit together",
        c"an input is not below the modulus",
        c"the scratch is too small",
        c"the prime is too small for these degrees",
        c"division by zero",
        c"a node is zero or repeated",
        c"the factors are not coprime",
        c"the factors do not lift",
    ];
    messages.get(status as usize).unwrap_or(&c"unknown status").as_ptr()
}
