//! All that asks the box: single probes, degrees, and images along lines and planes.

pub(crate) mod axes;
pub(crate) mod bivariate;
mod calls;
pub(crate) mod cofactor;
pub(crate) mod degrees;
pub(crate) mod diagnosis;
pub(crate) mod divisor;
pub(crate) mod fraction;
pub(crate) mod guess;
pub(crate) mod hashing;
pub(crate) mod image;
mod journal;
pub(crate) mod layer;
pub(crate) mod line;
pub(crate) mod outputs;
pub(crate) mod prober;
pub(crate) mod prony;
pub(crate) mod quotient;
pub(crate) mod race;
mod repair;
