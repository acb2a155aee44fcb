//! Resultants by Euclid's algorithm, in O(m n) products and one inversion for each remainder.
//!
//! The degrees are those that the lists have, even where a leading coefficient vanishes. So the result
//! is always the Sylvester determinant, which is a polynomial in the coefficients.

use super::arithmetic::Arithmetic;

pub(super) fn resultant<A: Arithmetic>(arithmetic: &mut A, mut f: Vec<A::Value>, mut g: Vec<A::Value>) -> A::Value {
    let mut product = arithmetic.one();
    let mut is_negated = false;
    while f.len() > 1 && !arithmetic.has_given_up() {
        let m = f.len() - 1;
        let n = g.len() - 1;
        if n < m {
            // The two blocks of rows change places.
            std::mem::swap(&mut f, &mut g);
            is_negated ^= m * n % 2 == 1;
        } else if arithmetic.is_zero(f[m]) {
            // The first column has only the leading coefficient of g.
            product = arithmetic.mul(product, g[n]);
            is_negated ^= n % 2 == 1;
            f.pop();
        } else {
            let power = arithmetic.pow(f[m], (n - m + 1) as u32);
            product = arithmetic.mul(product, power);
            reduce(arithmetic, &mut g, &f);
        }
    }
    let power = arithmetic.pow(f[0], g.len() as u32 - 1);
    let product = arithmetic.mul(product, power);
    if is_negated { arithmetic.neg(product) } else { product }
}

/// Replaces g by its remainder, which is one shorter than f.
fn reduce<A: Arithmetic>(arithmetic: &mut A, g: &mut Vec<A::Value>, f: &[A::Value]) {
    let degree = f.len() - 1;
    let inverse = arithmetic.invert(f[degree]);
    let minus_inverse = arithmetic.neg(inverse);
    for top in (degree..g.len()).rev() {
        let leading = arithmetic.settle(g[top]);
        let quotient = arithmetic.mul(leading, minus_inverse);
        for (target, &source) in g[top - degree..top].iter_mut().zip(f) {
            *target = arithmetic.add_product(*target, quotient, source);
        }
    }
    g.truncate(degree);
    for coefficient in g {
        *coefficient = arithmetic.settle(*coefficient);
    }
}
