//! A matrix as a spreadsheet saves it. Each cell is plain text.

use super::plain;
use crate::input::language::terms::*;

pub(super) const DIALECT: Dialect = Dialect {
    name: "csv",
    title: "CSV",
    features: &[StarPowers, DoubleSigns, ListedMonomials, RoundIndices, LongRoundIndices, Tables, OnlyTables],
    ..plain::DIALECT
};
