//! Why a text is refused, and the limits that it must keep.

/// The most rows, or columns, of a matrix.
pub(super) const MAX_SIDE: usize = 100_000;
/// Up to so many rows and columns a matrix may be dense. A larger one may have so many nonzero entries.
pub(super) const MAX_DENSE_SIDE: usize = 4096;
pub(super) const MAX_SPARSE_ENTRIES: usize = 2_000_000;
/// The bits of a number, as it is written or as it works out: 315,000 digits.
pub(super) const MAX_NUMBER_BITS: usize = 1 << 20;

/// A refusal, at an offset in the text that the refusing pass was given.
#[derive(Debug)]
pub(super) struct Fault {
    pub at: usize,
    pub message: String,
    pub is_limit: bool,
}

/// Boxed, to keep the results of the parser's many small steps small.
pub(super) type Reading<T> = Result<T, Box<Fault>>;

#[cold]
pub(super) fn refusal(at: usize, message: impl Into<String>) -> Box<Fault> {
    Box::new(Fault { at, message: message.into(), is_limit: false })
}

#[cold]
pub(super) fn limit(at: usize, message: impl Into<String>) -> Box<Fault> {
    Box::new(Fault { at, message: message.into(), is_limit: true })
}

pub(super) fn number_too_large(at: usize) -> Box<Fault> {
    limit(at, format!("this number exceeds the limit of {MAX_NUMBER_BITS} bits"))
}

pub(super) fn exponent_too_large(at: usize) -> Box<Fault> {
    limit(at, format!("this exponent exceeds {}, far past any --max-degree", u32::MAX))
}

pub(super) fn side_too_long(at: usize) -> Box<Fault> {
    refusal(at, format!("the matrix has more rows or columns than the limit of {MAX_SIDE}"))
}

pub(super) fn exponent_not_whole(at: usize) -> Box<Fault> {
    refusal(at, "an exponent must be a whole number: a root, or a variable power, is no polynomial")
}
