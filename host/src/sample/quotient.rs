//! A box over the factors that are known, with some of its variables fixed.

use dashu_base::Gcd;
use dashu_int::UBig;
use dashu_ratio::RBig;
use henselbox_kernel::{Field, Residue};
use rand_core::Rng;

use super::divisor::Divisor;
use super::guess::exactly;
use super::image::point_modulo;
use super::prober::Prober;
use crate::error::{Attempt, Unlucky, ensure};
use crate::integer::lcm;
use crate::job::dice::Dice;
use crate::poly::factor::Power;

/// The unit is read from so many points, whose coordinates have so many bits.
const UNIT_POINTS: usize = 8;
const UNIT_BITS: u32 = 20;

#[derive(Clone)]
pub(crate) struct Quotient<'a> {
    pub prober: &'a Prober<'a>,
    pub divisors: Vec<Power>,
    /// For each variable, the integer that stands in its place, if any.
    pub fixed: Vec<Option<u64>>,
}

impl<'a> Quotient<'a> {
    pub fn new(prober: &'a Prober<'a>, divisors: Vec<Power>) -> Self {
        Self { prober, divisors, fixed: vec![None; prober.variables()] }
    }

    pub fn values(&self, field: &Field, points: &[Vec<Residue>]) -> Attempt<Vec<Residue>> {
        let points: Vec<_> = points.iter().map(|point| self.placed(field, point)).collect();
        let mut values = self.prober.probe_all(field, &points)?;
        let mut divisor = Divisor::new(field, points.len());
        for Power { base, exponent } in &self.divisors {
            let base = base.modulo(field);
            divisor.include(points.iter().map(|point| base.evaluate(field, point)), *exponent);
        }
        divisor.divide(&mut values)?;
        Ok(values)
    }

    /// The gcd of its values at some integers. For a polynomial of these degrees, that is its unit times a small integer.
    pub fn unit(&self, degrees: &[u32], dice: &mut Dice) -> Attempt<RBig> {
        let mut coordinate = || u64::from(dice.rng.next_u32() >> (u32::BITS - UNIT_BITS));
        let coordinates: Vec<_> = (0..UNIT_POINTS * degrees.len()).map(|_| coordinate()).collect();
        let growth = degrees.iter().sum::<u32>() * (UNIT_BITS + 1);
        let values = exactly(self.prober, growth as usize, dice, |field, _| {
            let points: Vec<_> = coordinates.chunks(degrees.len()).map(|point| point_modulo(field, point)).collect();
            self.values(field, &points)
        })?;
        let nonzero = || values.iter().filter(|value| !value.is_zero());
        let above = nonzero().fold(UBig::ZERO, |common, value| common.gcd(value.numerator()));
        let below = nonzero().fold(UBig::ONE, |common, value| lcm(common, value.denominator()));
        ensure(!above.is_zero(), Unlucky::DegenerateImage).map(|()| RBig::from_parts(above.into(), below))
    }

    /// A point with the fixed variables in their places.
    pub fn placed(&self, field: &Field, point: &[Residue]) -> Vec<Residue> {
        point.iter().zip(&self.fixed).map(|(&own, fixed)| fixed.map_or(own, |fixed| field.residue(fixed))).collect()
    }
}
