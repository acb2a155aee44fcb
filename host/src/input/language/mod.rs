//! The terms in which a dialect is described, and what all dialects share.

pub(super) mod description;
pub(super) mod function;
pub(super) mod shared;
pub(super) mod terms;
