//! What a caller can ask for. Each file is a short outline over the folders below.

pub(crate) mod algebraic;
pub(crate) mod each;
pub(crate) mod eliminate;
pub(crate) mod expand;
pub(crate) mod factor;
pub(crate) mod gcd;
pub(crate) mod inspect;
mod pieces;
mod probed;
pub(crate) mod product;
mod retry;
pub(crate) mod solve;
#[cfg(test)]
mod tests;
mod verify;
