//! The portable transforms. Two rounds are fused into each pass over the data.

use super::{IN_CACHE, minus_inverse};
use crate::{Field, Residue};

pub(super) fn forward(field: Field, data: &mut [Residue], roots: &[Residue], index: usize) {
    if data.len().ilog2().is_multiple_of(2) {
        return forward_block(field, roots, data, index);
    }
    let (low, high) = data.split_at_mut(data.len() / 2);
    let times = field.times(roots[index]);
    for (a, b) in low.iter_mut().zip(high.iter_mut()) {
        let product = times(*b);
        (*a, *b) = (field.add(*a, product), field.sub(*a, product));
    }
    forward_block(field, roots, low, 2 * index);
    forward_block(field, roots, high, 2 * index + 1);
}

pub(super) fn backward(field: Field, data: &mut [Residue], roots: &[Residue], index: usize) {
    if data.len().ilog2().is_multiple_of(2) {
        return backward_block(field, roots, data, index);
    }
    let (low, high) = data.split_at_mut(data.len() / 2);
    backward_block(field, roots, low, 2 * index);
    backward_block(field, roots, high, 2 * index + 1);
    let times = field.times(minus_inverse(&field, roots, index));
    for (a, b) in low.iter_mut().zip(high) {
        (*a, *b) = (field.add(*a, *b), times(field.sub(*b, *a)));
    }
}

fn forward_block(field: Field, roots: &[Residue], data: &mut [Residue], index: usize) {
    let mut len = data.len();
    if len > IN_CACHE {
        split(field, roots, data, index);
        for (k, quarter) in data.chunks_exact_mut(len / 4).enumerate() {
            forward_block(field, roots, quarter, 4 * index + k);
        }
        return;
    }
    let mut first = index;
    while len > 4 {
        for (k, block) in data.chunks_exact_mut(len).enumerate() {
            split(field, roots, block, first + k);
        }
        (len, first) = (len / 4, first * 4);
    }
    for (k, block) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        split(field, roots, block, first + k);
    }
}

fn backward_block(field: Field, roots: &[Residue], data: &mut [Residue], index: usize) {
    let total = data.len();
    if total > IN_CACHE {
        for (k, quarter) in data.chunks_exact_mut(total / 4).enumerate() {
            backward_block(field, roots, quarter, 4 * index + k);
        }
        return merge(field, roots, data, index);
    }
    for (k, block) in data.as_chunks_mut::<4>().0.iter_mut().enumerate() {
        merge(field, roots, block, index * (total / 4) + k);
    }
    let mut len = 16;
    while len <= total {
        let first = index * (total / len);
        for (k, block) in data.chunks_exact_mut(len).enumerate() {
            merge(field, roots, block, first + k);
        }
        len *= 4;
    }
}

#[inline(always)]
fn split(field: Field, roots: &[Residue], block: &mut [Residue], index: usize) {
    let times = |k: usize| field.times(roots[k]);
    let (outer, left, right) = (times(index), times(2 * index), times(2 * index + 1));
    let butterfly = |a, b| (field.add(a, b), field.sub(a, b));
    for_quarters(block, |[a, b, c, d]| {
        let ((a, c), (b, d)) = (butterfly(a, outer(c)), butterfly(b, outer(d)));
        let ((a, b), (c, d)) = (butterfly(a, left(b)), butterfly(c, right(d)));
        [a, b, c, d]
    });
}

#[inline(always)]
fn merge(field: Field, roots: &[Residue], block: &mut [Residue], index: usize) {
    let times = |k| field.times(minus_inverse(&field, roots, k));
    let (outer, left, right) = (times(index), times(2 * index), times(2 * index + 1));
    for_quarters(block, |[a, b, c, d]| {
        let (a, b) = (field.add(a, b), left(field.sub(b, a)));
        let (c, d) = (field.add(c, d), right(field.sub(d, c)));
        [field.add(a, c), field.add(b, d), outer(field.sub(c, a)), outer(field.sub(d, b))]
    });
}

#[inline(always)]
fn for_quarters(block: &mut [Residue], map: impl Fn([Residue; 4]) -> [Residue; 4]) {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        [*a, *b, *c, *d] = map([*a, *b, *c, *d]);
    }
}

pub(super) fn multiply(field: Field, a: &mut [Residue], b: &[Residue]) {
    crate::vector::multiply(&field, a, b);
}

pub(super) fn scale(field: Field, a: &mut [Residue], factor: Residue) {
    crate::vector::scale(&field, a, factor);
}
