//! Taking a root of the probes, where the active factors share a multiplicity.

use dashu_base::{ExtendedGcd, Gcd};

use crate::lift::stage::Stage;

#[derive(Clone, Copy)]
pub(super) struct Root {
    /// It divides each multiplicity by this.
    pub order: usize,
    /// The power that takes it.
    pub exponent: u64,
}

impl Root {
    /// One that the product has just one of. Signs make the full root of an even power ambiguous. But half of it is a
    /// square, and among the squares it may be unique.
    pub fn of(stage: &Stage) -> Option<Self> {
        let modulus = stage.field().modulus();
        let power = stage.active.iter().map(|factor| factor.multiplicity as u64).fold(0, Gcd::gcd);
        let (order, group) = if power.is_multiple_of(2) { (power / 2, modulus / 2) } else { (power, modulus - 1) };
        let (common, inverse, _) = order.gcd_ext(group);
        (order > 1 && common == 1)
            .then(|| Self { order: order as usize, exponent: inverse.rem_euclid(group as i64) as u64 })
    }
}
