//! What is done with a whole matrix: its algebra, its blocks, its minors, and its determinant along a line.

pub(crate) mod algebra;
pub(super) mod blocks;
pub(crate) mod echelon;
mod matching;
pub(crate) mod minor;
pub(crate) mod pencil;
