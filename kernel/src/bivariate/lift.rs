//! Hensel lifting of any number of factors.
//!
//! The factors are divided into two groups of about equal degree, the polynomial is split
//! accordingly, and each half is treated in the same way. Both degrees are shared out at each
//! split, so the costs fall geometrically and the whole is cubic.

use super::split::{split, split_scratch};
use super::{height, primitive_part, true_height};
use crate::error::check_lengths;
use crate::scratch::{assign, require, take, total};
use crate::{Error, Field, Residue, poly, vector};

/// Two splits in a row at least halve the degree of a group of several factors.
const MAX_DEPTH: usize = 2 * usize::BITS as usize;

/// The scratch that [`lift`] needs for a polynomial of this shape.
pub fn lift_scratch(width: usize, height: usize) -> usize {
    total([(width, height), (2, width), (1, split_scratch(width, height))])
}

/// Lifts a factorization of a(x, 0) to one of the primitive part of a(x, t).
///
/// `starts` holds the univariate factors one after another, and `widths` their lengths. They are
/// pairwise coprime and not constant, and their product is a(x, 0) up to a constant, with the
/// full degree `width - 1`. No polynomial needs to be monic.
///
/// `out` receives a table for each factor, one after another, of the factor's width and the
/// height of `a`. Its row 0 is the univariate factor. Costs O(width height (width + height)).
///
/// ```
/// # use henselbox_kernel::{Field, Residue, bivariate};
/// let field = Field::new(101)?;
/// let a = field.array([2, 3, 1, 0, 2, 1]); // ((1 + t) x + 1)(x + 2)
/// let mut scratch = vec![Residue::ZERO; bivariate::lift_scratch(3, 2)];
/// let mut out = [Residue::ZERO; 8];
/// bivariate::lift(&field, &a, 3, &field.array([1, 1, 2, 1]), &[2, 2], &mut out, &mut scratch)?;
/// assert_eq!(out, field.array([1, 1, 0, 1, 2, 1, 0, 0]));
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
///
/// # Errors
/// [`Error::NoLift`] if no such factorization exists; [`Error::NotCoprime`];
/// [`Error::DivisionByZero`] if a leading coefficient vanishes at t = 0;
/// [`Error::FieldTooSmall`] if p is below the width; [`Error::BadLength`];
/// [`Error::ScratchTooSmall`].
pub fn lift(
    field: &Field,
    a: &[Residue],
    width: usize,
    starts: &[Residue],
    widths: &[usize],
    out: &mut [Residue],
    mut scratch: &mut [Residue],
) -> Result<(), Error> {
    let height = height(a, width)?;
    check_lengths(!widths.is_empty() && widths.iter().all(|len| (2..=width).contains(len)))?;
    check_lengths(widths.iter().try_fold(0usize, |sum, &len| sum.checked_add(len)) == Some(starts.len()))?;
    check_lengths(product_width(widths) == width && starts.len().checked_mul(height) == Some(out.len()))?;
    require(scratch, lift_scratch(width, height))?;
    field.require_elements(width)?;
    if a[width - 1].is_zero() {
        return Err(Error::DivisionByZero);
    }
    let [whole, product, spare] = [a.len(), width, width].map(|len| take(&mut scratch, len));
    assign(out, a);
    primitive_part(field, &mut out[..a.len()], width, scratch)?;

    // A group's product waits at the front of the space that its factors will fill.
    let mut pending = heapless::Vec::<(usize, &[usize]), MAX_DEPTH>::from_array([(0, widths)]);
    while let Some((offset, group)) = pending.pop() {
        let starts = &starts[offset..];
        let width = product_width(group);
        let space = &mut out[offset * height..][..group.iter().sum::<usize>() * height];
        if let [_] = group {
            match_start(field, space, &starts[..width])?;
            continue;
        }
        let (left, right) = halve(group);
        let left_len = left.iter().sum::<usize>();
        let whole = &mut whole[..true_height(space, width) * width];
        whole.copy_from_slice(&space[..whole.len()]);
        space.fill(Residue::ZERO);
        let (left_space, right_space) = space.split_at_mut(left_len * height);
        for (group, starts, space) in
            [(left, starts, &mut *left_space), (right, &starts[left_len..], &mut *right_space)]
        {
            let product = multiply_all(field, starts, group, product, spare);
            space[..product.len()].copy_from_slice(product);
        }
        let mut halves = [(left_space, product_width(left)), (right_space, product_width(right))];
        halves.sort_unstable_by_key(|half| core::cmp::Reverse(half.1));
        split(field, whole, halves, scratch)?;
        pending.extend_from_slice(&[(offset, left), (offset + left_len, right)]).map_err(|_| Error::BadLength)?;
    }
    Ok(())
}

fn product_width(widths: &[usize]) -> usize {
    1 + widths.iter().map(|len| len - 1).sum::<usize>()
}

/// Two nonempty groups, cut next to the factor that straddles half the degree.
fn halve(group: &[usize]) -> (&[usize], &[usize]) {
    let whole = product_width(group) - 1;
    let mut degree = 0;
    let straddling = group.iter().position(|len| {
        degree += len - 1;
        2 * degree >= whole
    });
    group.split_at((straddling.unwrap_or(0) + 1).min(group.len() - 1))
}

fn multiply_all<'a>(
    field: &Field,
    mut starts: &[Residue],
    widths: &[usize],
    mut product: &'a mut [Residue],
    mut spare: &'a mut [Residue],
) -> &'a [Residue] {
    product[0] = field.one();
    let mut len = 1;
    for &width in widths {
        poly::mul_classical(field, &product[..len], &starts[..width], &mut spare[..len + width - 1]);
        (product, spare, starts, len) = (spare, product, &starts[width..], len + width - 1);
    }
    &product[..len]
}

/// Scales a lifted factor so that its row 0 is `start`.
fn match_start(field: &Field, table: &mut [Residue], start: &[Residue]) -> Result<(), Error> {
    let last = start.len() - 1;
    if start[last].is_zero() {
        return Err(Error::DivisionByZero);
    }
    if table[last] != start[last] {
        vector::scale(field, table, field.div(start[last], table[last])?);
    }
    if table.starts_with(start) { Ok(()) } else { Err(Error::NoLift) }
}
