//! x^n - 1 and x^n + 1. They have the most local factors of all, and the simplest true ones.

use dashu_int::IBig;

use super::Zx;

/// The cyclotomic factors of f, if it is one of these binomials.
pub(super) fn factor_binomial(f: &[IBig]) -> Option<Vec<Zx>> {
    let [constant, middle @ .., leading] = f else { return None };
    let n = f.len() - 1;
    let is_sum = constant.is_one();
    let is_binomial = leading.is_one() && (is_sum || *constant == IBig::NEG_ONE) && middle.iter().all(IBig::is_zero);
    let has_roots_of_order = |&order: &usize| (2 * n).is_multiple_of(order) && n.is_multiple_of(order) != is_sum;
    is_binomial.then(|| (1..=2 * n).filter(has_roots_of_order).map(cyclotomic).collect())
}

/// By Möbius inversion: the product of (1 - x^(order/d))^μ(d) over the square-free divisors d, as a
/// power series.
fn cyclotomic(order: usize) -> Zx {
    let mut binomials = vec![(order, true)];
    let mut degree = order;
    let mut rest = order;
    for prime in 2..=order {
        if rest.is_multiple_of(prime) {
            binomials.extend(binomials.clone().into_iter().map(|(power, times)| (power / prime, !times)));
            degree = degree / prime * (prime - 1);
        }
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
    }
    let mut series = vec![IBig::ZERO; degree + 1];
    series[0] = if order == 1 { IBig::NEG_ONE } else { IBig::ONE };
    for (power, times) in binomials {
        if times {
            for k in (power..=degree).rev() {
                series[k] = &series[k] - &series[k - power];
            }
        } else {
            for k in power..=degree {
                series[k] = &series[k] + &series[k - power];
            }
        }
    }
    series
}
