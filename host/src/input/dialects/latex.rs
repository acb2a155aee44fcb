//! LaTeX, once `formats/latex.rs` has written it out as plain text.

use super::plain;
use crate::input::language::terms::*;

pub(super) const DIALECT: Dialect = Dialect {
    name: "latex",
    title: "LaTeX",
    extensions: "tex",
    comments: &[],
    features: &[ExactPowers, DoubleSigns, RoundIndices, LongRoundIndices, BareArguments, ListsAreVectors, ListsAreMatrices],
    ..plain::DIALECT
};
