//! Linear equations in named unknowns: any number of them, of any rank.
//!
//! One elimination at a random point makes a [`Selection`](selection::Selection), which is square. Only that is solved
//! at every probe, by [`Solutions`](solutions::Solutions).

pub(crate) mod equations;
pub(crate) mod selection;
pub(crate) mod solutions;
pub(crate) mod split;
pub(crate) mod unknowns;
