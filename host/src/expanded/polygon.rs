//! Proving irreducibility from the support alone (Gao and Lauder, "Decomposition of polytopes and
//! polynomials", 2001). It costs the number of edges times the lattice points of the polygon.
//!
//! In two of the variables, the Newton polygon of a product is the sum of its factors' polygons. If
//! it is no such sum, then one factor of any product is free of both variables. That factor divides
//! the coefficient of every monomial in the two, so it is trivial if one of those is a single term.

use dashu_base::Gcd;
use rustc_hash::FxHashSet;

use crate::poly::Polynomial;

/// The search for a summand gives up after so many partial sums.
const MAX_SUMS: usize = 2000;
/// With more terms than this, polygons are too round to prove anything.
const MAX_TERMS: usize = 200;

type Point = [i64; 2];

/// Whether a polygon shows that a polynomial, which no integer or variable divides, is irreducible.
pub(super) fn is_irreducible(polynomial: &Polynomial) -> bool {
    let monomials = &polynomial.monomials;
    let variables: Vec<_> = polynomial.monomials.bounds().map(|(variable, _)| variable).collect();
    polynomial.len() <= MAX_TERMS
        && variables.windows(2).any(|pair| {
            let x = monomials.exponent_of(pair[0]);
            let y = monomials.exponent_of(pair[1]);
            let mut points: Vec<_> = (0..polynomial.len()).map(|index| [x(index) as i64, y(index) as i64]).collect();
            points.sort_unstable();
            let has_single_term = points.chunk_by(PartialEq::eq).any(|run| run.len() == 1);
            points.dedup();
            has_single_term && is_indecomposable(&[chain(points.iter()), chain(points.iter().rev())].concat())
        })
}

/// The edges of one half of the convex hull of sorted points.
fn chain<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<Point> {
    let mut hull = Vec::<Point>::new();
    let edge = |from: Point, to: Point| [to[0] - from[0], to[1] - from[1]];
    for &point in points {
        while let [.., a, b] = hull[..] {
            let u = edge(a, b);
            let v = edge(b, point);
            if i128::from(u[0]) * i128::from(v[1]) > i128::from(u[1]) * i128::from(v[0]) {
                break;
            }
            hull.pop();
        }
        hull.push(point);
    }
    hull.windows(2).map(|pair| edge(pair[0], pair[1])).collect()
}

/// A summand takes a whole number of each edge's smallest steps, and closes up. It or its
/// complement leaves out a step of the last edge.
fn is_indecomposable(edges: &[Point]) -> bool {
    let mut sums = FxHashSet::<Point>::default();
    for (index, edge) in edges.iter().enumerate() {
        let steps = edge[0].unsigned_abs().gcd(edge[1].unsigned_abs()) as i64;
        let most = steps - i64::from(index + 1 == edges.len());
        if (sums.len() + 1).saturating_mul(most as usize + 1) > MAX_SUMS {
            return false;
        }
        let starts: Vec<_> = sums.iter().copied().chain([[0, 0]]).collect();
        for count in 1..=most {
            sums.extend(starts.iter().map(|start| [0, 1].map(|axis| start[axis] + edge[axis] / steps * count)));
        }
        if sums.contains(&[0, 0]) {
            return false;
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expanded::fixture::{is_plainly_irreducible, random_sum, terms};
    use crate::job::dice::Dice;

    #[test]
    fn a_triangle_with_coprime_sides_is_no_sum() {
        assert!(is_irreducible(&terms("x^3 + y^2 + 1")));
        assert!(!is_irreducible(&terms("x^2 + y^2 + 1")));
    }

    #[test]
    fn what_a_polygon_proves_the_plain_method_confirms() {
        let mut dice = Dice::new(1);
        let mut proofs = 0;
        for _ in 0..60 {
            let [f, g] = [2, 3].map(|count| random_sum(&mut dice, count, 4));
            assert!(!is_irreducible(&terms(&format!("{f}*{g}"))), "{f}*{g}");
            if is_irreducible(&terms(&g)) {
                assert!(is_plainly_irreducible(&g), "{g}");
                proofs += 1;
            }
        }
        assert!(proofs > 20);
    }
}
