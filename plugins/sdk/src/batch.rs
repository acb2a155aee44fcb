//! A box at all points of a call, with one inversion.

use alloc::vec::Vec;

use henselbox_kernel::{Residue, vector};

use crate::{Field, Four, Fp, Plugin};

/// Does what the export `hb_eval` does, on any target: `points` holds a point for each of `values`,
/// and a declined point gets `u64::MAX`.
pub fn evaluate_batch(plugin: &impl Plugin, field: &Field, points: &[u64], values: &mut [u64]) {
    let mut dividends = Vec::with_capacity(values.len());
    let mut divisors = Vec::with_capacity(values.len());
    for_each_quotient(plugin, field, points, values.len(), |quotient| {
        let quotient = quotient.filter(|[_, divisor]| !divisor.is_zero());
        dividends.push(quotient.map(|[dividend, _]| dividend.residue));
        divisors.push(quotient.map_or(field.one(), |[_, divisor]| divisor.residue));
    });
    let mut scratch = alloc::vec![Residue::ZERO; values.len()];
    let is_divided = divisors.iter().any(|&divisor| divisor != field.one())
        && vector::invert_all(field, &mut divisors, &mut scratch).is_ok();
    for ((value, dividend), inverse) in values.iter_mut().zip(dividends).zip(divisors) {
        let quotient = dividend.map(|dividend| if is_divided { field.mul(dividend, inverse) } else { dividend });
        *value = quotient.map_or(u64::MAX, |quotient| field.value(quotient));
    }
}

/// Goes by fours while the box can, and then point by point.
fn for_each_quotient<'f>(
    plugin: &impl Plugin,
    field: &'f Field,
    points: &[u64],
    count: usize,
    mut take: impl FnMut(Option<[Fp<'f>; 2]>),
) {
    let len = plugin.variables();
    let coordinate = |point: usize, variable: usize| Fp::from_word(field, points[point * len + variable]);
    let mut done = 0;
    let mut fours = Vec::new();
    while done + 4 <= count {
        fours.clear();
        fours.extend((0..len).map(|variable| Four::from([0, 1, 2, 3].map(|k| coordinate(done + k, variable)))));
        let Some([dividends, divisors]) = plugin.four_quotients(&fours) else { break };
        for (dividend, divisor) in dividends.each().into_iter().zip(divisors.each()) {
            take(Some([dividend, divisor]));
        }
        done += 4;
    }
    let mut x = Vec::new();
    for point in done..count {
        x.clear();
        x.extend((0..len).map(|variable| coordinate(point, variable)));
        take(plugin.quotient(&x));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// x/y, which goes by fours if it says so.
    struct Ratio(bool);

    impl Plugin for Ratio {
        fn new(argument: &[u8]) -> Result<Self, &'static str> {
            Ok(Self(argument == b"fours"))
        }

        fn variables(&self) -> usize {
            2
        }

        fn evaluate<'f>(&self, x: &[Fp<'f>]) -> Option<Fp<'f>> {
            Some(x[0] * x[1].inverse()?)
        }

        fn four_quotients<'f>(&self, x: &[Four<'f>]) -> Option<[Four<'f>; 2]> {
            self.0.then(|| [x[0], x[1]])
        }
    }

    #[test]
    fn a_pole_among_four_points_declines_only_itself() {
        let points = [6, 3, 1, 0, 1, 2, 0, 5, 9, 3, 4, 0];
        for argument in ["fours", "ones"] {
            let mut values = [0; 6];
            evaluate_batch(&Ratio::new(argument.as_bytes()).unwrap(), &Field::new(101).unwrap(), &points, &mut values);
            assert_eq!(values, [2, u64::MAX, 51, 0, 3, u64::MAX]);
        }
    }
}
