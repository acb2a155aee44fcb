//! The coefficients of Kira's equations, once `formats/kira.rs` has made one list of them.

use super::plain;
use crate::input::language::terms::*;

pub(super) const DIALECT: Dialect = Dialect {
    name: "kira",
    title: "Kira's format",
    extensions: "kira",
    comments: &[],
    line_ends: LineEnds::AreBlanks,
    words: &[],
    features: &[DoubleSigns, RoundIndices],
    ..plain::DIALECT
};
