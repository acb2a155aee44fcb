//! One file of data for each dialect. A new one needs its file, and its name in this list.

pub(super) mod candidates;
mod index;

use super::language::description::Dialect;

macro_rules! dialects {
    ($($name:ident)*) => {
        $(mod $name;)*

        /// Plain text comes first.
        pub(super) const ALL: &[Dialect] = &[$($name::DIALECT),*];
    };
}

dialects!(plain maple mathematica sympy sage magma singular pari maxima macaulay2 gap julia matlab form latex csv kira);
