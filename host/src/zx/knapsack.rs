//! Van Hoeij's recombination, fed gradually as Hart, van Hoeij and Novocin do.
//!
//! For a true factor g of f, the coefficients of f g'/g are small integers. That polynomial is the
//! sum of f h'/h over the p-adic factors h of g. So the 0/1 vectors of the true factors are short
//! in a lattice that gains a column for each coefficient, a few leading bits at a time. Reduction
//! shows which directions hold no short vector, until only the true ones are left.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::Zx;
use super::arithmetic::{Reduced, norm_bits, product};
use super::lll::KnapsackLattice;
use super::subsets::Recombination;
use crate::error::Attempt;
use crate::job::cancel::Cancel;

/// The bits fed between two reductions. Floating point must hold twice this, and then some.
const FEED_BITS: usize = 16;
/// Classes look final when so many columns have not changed them.
const PATIENCE: usize = 12;

/// Sets of local factors, by index, none of which a true factor splits.
pub(super) type Classes = Vec<Vec<usize>>;

pub(super) enum LatticeVerdict {
    /// The irreducible factors of what is left.
    Factors(Vec<Zx>),
    /// The precision does not suffice for more.
    Classes(Classes),
}

/// Without `is_precise`, a factor may be too long for the modulus, so it stops once the classes look final.
pub(super) fn solve(state: &Recombination, is_precise: bool, cancel: &Cancel) -> Attempt<LatticeVerdict> {
    let count = state.lifted.len();
    let mut lattice = KnapsackLattice::identity(count);
    let mut known: Classes = (0..count).map(|index| vec![index]).collect();
    // Cutting a column off errs by less than 1 per factor, and the coefficient itself adds below 1.
    let weight = 1.0 / (count + 1) as f64;
    let mut idle_columns = 0;
    for column in CoefficientColumns::new(state) {
        let mut fed = 0;
        let mut previous = vec![IBig::ZERO; count];
        lattice.add_column(weight);
        while fed < column.bits {
            cancel.check()?;
            let bits = FEED_BITS.min(column.bits - fed);
            fed += bits;
            let leading: Vec<_> =
                column.values.iter().map(|value| IBig::from((value << fed) / &state.modulus.value)).collect();
            let digits = leading.iter().zip(&previous).map(|(new, old)| (new - (old << bits)).to_f64().value());
            lattice.refine_last_column(bits, &digits.collect::<Vec<_>>());
            previous = leading;
            let Some(changed) = lattice.reduce((count + lattice.extra_columns()) as f64, cancel)? else {
                return Ok(LatticeVerdict::Classes(known));
            };
            let classes = classes(&lattice, count);
            if classes.len() <= lattice.rank() && classes.len() < known.len() {
                known = classes;
                idle_columns = 0;
                if let Some(factors) = separate(state, known.clone()) {
                    return Ok(LatticeVerdict::Factors(factors));
                }
            }
            // The remaining vectors are all small in this column: it has no more to tell.
            if !changed && fed >= 3 * FEED_BITS {
                break;
            }
        }
        lattice.drop_last_column_if_idle();
        idle_columns += 1;
        if !is_precise && known.len() == lattice.rank() && idle_columns > PATIENCE {
            break;
        }
    }
    Ok(LatticeVerdict::Classes(known))
}

/// Factors that no lattice vector tells apart belong to the same true factor.
fn classes(lattice: &KnapsackLattice, count: usize) -> Classes {
    let mut classes = FxHashMap::<Vec<i64>, Vec<usize>>::default();
    for index in 0..count {
        classes.entry(lattice.column(index).collect()).or_default().push(index);
    }
    classes.into_values().collect()
}

/// The factors, if every class makes one. Each is then irreducible, as none can split a class.
pub(super) fn separate(state: &Recombination, mut classes: Classes) -> Option<Vec<Zx>> {
    classes.sort_by_key(|class| std::cmp::Reverse(state.degree(class)));
    let mut rest = state.rest.clone();
    let mut factors = Vec::new();
    while classes.len() > 1 {
        let all = classes.concat();
        let [factor, cofactor] = state.divide(&rest, &classes.pop()?, &all)?;
        factors.push(factor);
        rest = cofactor;
    }
    factors.push(rest);
    Some(factors)
}

/// The bits of a modulus at which the first few columns should tell `count` factors apart.
pub(super) fn likely_precision(f: &[IBig], count: usize) -> usize {
    let depth = 4.min(f.len() - 2);
    bound_bits(f, depth).min(bound_bits(f, f.len() - 2 - depth)) + 2 * count + 4 * FEED_BITS
}

/// A bound on the bits of coefficient j of f g'/g.
///
/// Each root z of g adds a coefficient of f/(x - z). That is a sum over the coefficients of f above
/// j, which rises with |z|, and also one over the others, which falls. So the larger of the two
/// sums, at any radius, bounds it. Bisection finds a good radius.
fn bound_bits(f: &[IBig], j: usize) -> usize {
    let largest_term = |range: std::ops::Range<usize>, radius: f64| {
        let terms = range.filter(|&i| !f[i].is_zero());
        terms.map(|i| f[i].bit_len() as f64 + 1.0 + (i as f64 - j as f64 - 1.0) * radius).fold(f64::MIN, f64::max)
    };
    let mut radius = 0.0;
    let mut step = 2.0 * norm_bits(f) as f64;
    let mut best = f64::MAX;
    while step * f.len() as f64 > 0.5 {
        let rising = largest_term(j + 1..f.len(), radius);
        let falling = largest_term(0..j + 1, radius);
        best = best.min(rising.max(falling));
        step /= 2.0;
        radius += if rising < falling { step } else { -step };
    }
    best.max(0.0).ceil() as usize + 2 * f.len().bit_len()
}

/// One coefficient of f h'/h for every h, and how many leading bits cancel for a true factor.
struct CoefficientColumn {
    values: Vec<UBig>,
    bits: usize,
}

/// The coefficients from both ends inwards, the most telling first.
struct CoefficientColumns<'a> {
    state: &'a Recombination,
    /// The coefficients not yet given.
    remaining: std::ops::Range<usize>,
    /// For each end and each factor, the coefficients computed so far.
    ends: [Vec<Reduced>; 2],
}

impl<'a> CoefficientColumns<'a> {
    fn new(state: &'a Recombination) -> Self {
        Self { state, remaining: 0..state.rest.len() - 1, ends: [vec![Vec::new()], vec![Vec::new()]] }
    }

    /// The first `len` coefficients of f h'/h, from the low end or the high.
    fn expand(&self, h: &[UBig], high: bool, len: usize) -> Option<Reduced> {
        let modulus = &self.state.modulus;
        let mut parts = [
            self.state.rest.iter().map(|coefficient| modulus.reduce_signed(coefficient)).collect(),
            (1..h.len()).map(|k| &h[k] * k).collect(),
            h.to_vec(),
        ];
        if high {
            parts.iter_mut().for_each(|part: &mut Reduced| part.reverse());
        }
        let [f, derivative, h] = parts;
        let inverse = [modulus.inverse(h[0].as_ibig())?];
        let [derivative, h] =
            [derivative, h].map(|part| modulus.reduce_all(product(&part, &inverse, len.min(part.len()))));
        Some(modulus.divide_series(&modulus.reduce_all(product(&f, &derivative, len)), &h, len))
    }
}

impl Iterator for CoefficientColumns<'_> {
    type Item = CoefficientColumn;

    fn next(&mut self) -> Option<CoefficientColumn> {
        let first = self.remaining.clone().next()?;
        let last = self.remaining.end - 1;
        let bounds = [first, last].map(|j| bound_bits(&self.state.rest, j));
        // The low end is out of reach if p divides the constant term.
        let divisible = self.state.modulus.inverse(&self.state.rest[0]).is_none();
        let high = divisible || bounds[1] <= bounds[0];
        let depth =
            if high { self.state.rest.len() - 2 - self.remaining.next_back()? } else { self.remaining.next()? };
        let end = usize::from(high);
        if self.ends[end][0].len() <= depth {
            self.ends[end] =
                self.state.lifted.iter().map(|h| self.expand(h, high, 2 * depth + 4)).collect::<Option<_>>()?;
        }
        let bits = self.state.modulus.value.bit_len().saturating_sub(bounds[end] + 1);
        (bits >= FEED_BITS)
            .then(|| CoefficientColumn { values: self.ends[end].iter().map(|c| c[depth].clone()).collect(), bits })
    }
}
