//! Why a text is refused.

use crate::error::Error;
use crate::formula::scalar::MAX_NUMBER_BITS;
use crate::formula::sparse::MAX_SIDE;

/// A refusal, at an offset in the text that the refusing pass was given.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub at: usize,
    pub message: String,
    pub kind: FaultKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum FaultKind {
    /// The text makes no sense in this dialect, so it may be in another.
    Foreign,
    /// It does, and means something that is not read. No other dialect's reading may then stand.
    Refused,
    Limit,
}

/// Boxed, to keep the results of the parser's many small steps small.
pub(super) type Reading<T> = Result<T, Box<Fault>>;

#[cold]
pub(super) fn foreign(at: usize, message: impl Into<String>) -> Box<Fault> {
    Box::new(Fault { at, message: message.into(), kind: FaultKind::Foreign })
}

#[cold]
pub(super) fn refusal(at: usize, message: impl Into<String>) -> Box<Fault> {
    Box::new(Fault { at, message: message.into(), kind: FaultKind::Refused })
}

#[cold]
pub(super) fn limit(at: usize, message: impl Into<String>) -> Box<Fault> {
    Box::new(Fault { at, message: message.into(), kind: FaultKind::Limit })
}

/// Gives an error of a formula its place in the text.
pub(super) trait Located<T> {
    fn at(self, at: usize) -> Reading<T>;
}

impl<T> Located<T> for Result<T, Error> {
    fn at(self, at: usize) -> Reading<T> {
        self.map_err(|error| refusal(at, error.to_string()))
    }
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
    foreign(at, "an exponent must be a whole number: a root, or a variable power, is no polynomial")
}

pub(super) fn unknown_function(at: usize, word: &str, is_round: bool) -> Box<Fault> {
    let product = if is_round { "If it is a product, write * before the parenthesis. " } else { "" };
    let atoms = "--atoms takes each call for an independent variable, which ignores what the function is";
    refusal(at, format!("{word} is called as a function, which is not known here. {product}{atoms}"))
}
