//! Determinants, linear systems, resultants and their kin.

use alloc::vec::Vec;

use henselbox_kernel::{Residue, matrix, vector};

use crate::Fp;

/// The determinant of the matrix whose entry in row i and column j is `entry(i, j)`.
/// Entries are asked for row by row, once each.
///
/// # Panics
/// If `size` is zero.
pub fn determinant<'f>(size: usize, entry: impl FnMut(usize, usize) -> Fp<'f>) -> Fp<'f> {
    let (sample, mut cells) = tabulate(size, size, entry);
    cells.resize(cells.len() + size, Residue::ZERO);
    let (entries, scratch) = cells.split_at_mut(size * size);
    let Ok(residue) = matrix::determinant(sample.field, entries, size, scratch) else {
        unreachable!("the sizes fit");
    };
    sample.with(residue)
}

/// The solution of A x = `rhs`, where A has the entries `entry(i, j)`, unless A is singular.
///
/// ```
/// # use henselbox_plugin::{Field, Fp, solve};
/// let field = Field::new(101).unwrap();
/// let fp = |value| Fp::new(&field, value);
/// let a = [[1, 1], [1, -1]];
/// assert_eq!(solve(|i, j| fp(a[i][j]), &[fp(5), fp(1)]), Some(vec![fp(3), fp(2)]));
/// assert_eq!(solve(|_, _| fp(1), &[fp(5), fp(1)]), None);
/// ```
///
/// # Panics
/// If `rhs` is empty.
pub fn solve<'f>(mut entry: impl FnMut(usize, usize) -> Fp<'f>, rhs: &[Fp<'f>]) -> Option<Vec<Fp<'f>>> {
    let size = rhs.len();
    let (sample, mut system) = tabulate(size, size + 1, |i, j| if j < size { entry(i, j) } else { rhs[i] });
    matrix::solve(sample.field, &mut system, size).ok()?;
    Some(system.chunks(size + 1).map(|row| sample.with(row[size])).collect())
}

/// The resultant of two polynomials, given by their coefficients with the constant first.
///
/// Their degrees are taken from their lengths, even where a leading coefficient vanishes, so the
/// result is a polynomial in the coefficients. Costs O(len(a) len(b)).
///
/// ```
/// # use henselbox_plugin::{Field, Fp, resultant};
/// let field = Field::new(101).unwrap();
/// let fp = |value| Fp::new(&field, value);
/// assert_eq!(resultant(&[fp(-3), fp(1)], &[fp(1), fp(0), fp(1)]), fp(10));
/// ```
///
/// # Panics
/// If either is empty.
pub fn resultant<'f>(a: &[Fp<'f>], b: &[Fp<'f>]) -> Fp<'f> {
    let mut result = a[0].constant(1);
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    loop {
        let (m, n) = (a.len() - 1, b.len() - 1);
        if m == 0 {
            return result * a[0].pow(n as u64);
        }
        if n < m {
            // Exchanging the two blocks of rows of the Sylvester matrix.
            (a, b, result) = (b, a, if m * n % 2 == 1 { -result } else { result });
        } else if let Some(inverse) = a[m].inverse() {
            for top in (m..=n).rev() {
                let quotient = b[top] * inverse;
                b[top - m..top].iter_mut().zip(&a).for_each(|(b, &a)| *b -= quotient * a);
                result *= a[m];
            }
            b.truncate(m);
        } else {
            result *= if n % 2 == 1 { -b[n] } else { b[n] };
            a.pop();
        }
    }
}

/// The derivative of a polynomial, given by its coefficients with the constant first.
pub fn derivative<'f>(a: &[Fp<'f>]) -> Vec<Fp<'f>> {
    a.iter().zip(0..).skip(1).map(|(&coefficient, power)| coefficient * coefficient.constant(power)).collect()
}

/// The discriminant of a polynomial, whose degree n is taken from its length. It is `None` if p divides n.
///
/// ```
/// # use henselbox_plugin::{Field, Fp, discriminant};
/// let field = Field::new(101).unwrap();
/// let fp = |value| Fp::new(&field, value);
/// assert_eq!(discriminant(&[fp(2), fp(5), fp(3)]), Some(fp(5 * 5 - 4 * 3 * 2)));
/// assert_eq!(discriminant(&[fp(1), fp(1), fp(0), fp(1)]), Some(fp(-31)));
/// ```
///
/// # Panics
/// If `a` is empty.
pub fn discriminant<'f>(a: &[Fp<'f>]) -> Option<Fp<'f>> {
    let degree = a.len() as i64 - 1;
    if degree < 2 {
        return Some(a[0].constant(degree));
    }
    // With n a - x a' in place of a, nothing is divided by the leading coefficient.
    let rest: Vec<_> = a
        .iter()
        .zip((1..=degree).rev())
        .map(|(&coefficient, weight)| coefficient * coefficient.constant(weight))
        .collect();
    let value = resultant(&derivative(a), &rest) * a[0].constant(degree).inverse()?.pow(degree as u64 - 2);
    Some(if degree * (degree - 1) / 2 % 2 == 1 { -value } else { value })
}

/// The coefficients of det(x I - A), the constant first, where A has the entries `entry(i, j)`. Costs O(size^3).
///
/// ```
/// # use henselbox_plugin::{Field, Fp, characteristic};
/// let field = Field::new(101).unwrap();
/// let fp = |value| Fp::new(&field, value);
/// assert_eq!(characteristic(2, |i, j| fp([[1, 2], [3, 4]][i][j])), [fp(-2), fp(-5), fp(1)]);
/// ```
///
/// # Panics
/// If `size` is zero.
pub fn characteristic<'f>(size: usize, entry: impl FnMut(usize, usize) -> Fp<'f>) -> Vec<Fp<'f>> {
    let (sample, cells) = tabulate(size, size, entry);
    let apply = |source: &[Residue], image: &mut [Residue]| {
        for (slot, row) in image.iter_mut().zip(cells.chunks(size)) {
            *slot = vector::dot(sample.field, row, source);
        }
    };
    let mut coefficients = alloc::vec![Residue::ZERO; size + 1];
    let mut scratch = alloc::vec![Residue::ZERO; matrix::characteristic_scratch(size)];
    let Ok(()) = matrix::characteristic(sample.field, apply, &mut coefficients, &mut scratch) else {
        unreachable!("the sizes fit");
    };
    coefficients.into_iter().map(|residue| sample.with(residue)).collect()
}

/// One entry, which knows the field, and all entries by rows, with room for one more row.
fn tabulate<'f>(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> Fp<'f>) -> (Fp<'f>, Vec<Residue>) {
    assert!(rows > 0, "the matrix is empty");
    let (sample, mut cells) = (entry(0, 0), Vec::with_capacity((rows + 1) * columns));
    cells.push(sample.residue);
    for i in 0..rows {
        cells.extend((usize::from(i == 0)..columns).map(|j| entry(i, j).residue));
    }
    (sample, cells)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Field;

    #[test]
    fn resultant_is_the_sylvester_determinant_even_with_vanishing_leading_coefficients() {
        let field = Field::new(3).unwrap();
        for (m, n) in [(1, 0), (0, 2), (1, 1), (2, 3), (3, 1), (3, 3), (4, 2)] {
            for code in 0..3i64.pow((m + n + 2) as u32) {
                let digits: Vec<_> = (0..m + n + 2).map(|k| Fp::new(&field, code / 3i64.pow(k as u32))).collect();
                let (a, b) = digits.split_at(m + 1);
                let sylvester = determinant(m + n, |i, j| {
                    let (row, top) = if i < n { (a, m + i) } else { (b, i) };
                    top.checked_sub(j).and_then(|k| row.get(k)).copied().unwrap_or(a[0].constant(0))
                });
                assert_eq!(resultant(a, b), sylvester, "{a:?} {b:?}");
            }
        }
    }
}
