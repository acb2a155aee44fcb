//! The formats of an answer.

use std::str::FromStr;

use crate::error::Error;
use crate::job::options::named;

/// The syntax of an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A product that henselbox reads back, with a line for each factor.
    #[default]
    Text,
    /// An object with the factors as strings, and the statistics.
    Json,
    /// An expression for Maple.
    Maple,
    /// An expression for Mathematica.
    Mathematica,
    /// An expression for Python and SymPy.
    Python,
    /// An expression for Singular.
    Singular,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Text, Self::Json, Self::Maple, Self::Mathematica, Self::Python, Self::Singular];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Maple => "maple",
            Self::Mathematica => "mathematica",
            Self::Python => "python",
            Self::Singular => "singular",
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        named("format", name, Self::ALL, Self::name)
    }
}
