//! The three passes over a product tree. A vertex stands for D, the product of its 1 - m z.
//!
//! Levels hand each other spectra. A child works in a *slot* of its parent's length, which holds two of its
//! own spectra. It shares that out to its children in turn, so they can run at once.

use super::Plan;
use crate::{Convolver, Field, Join, Residue, poly, vector};

/// Smaller vertices are not worth handing to another thread.
const PARALLEL_SIZE: usize = 2048;
/// The most numerators that one build sums on its way.
pub(crate) const MAX_SUMS: usize = 2;

pub(crate) struct Passes<'a, J> {
    pub plan: &'a Plan,
    pub convolver: &'a Convolver<'a>,
    pub join: &'a J,
}

/// The coefficients c of a sum of c m/(1 - m z), and a slot for its numerator.
pub(crate) struct Sum<'a> {
    pub coefficients: &'a [Residue],
    pub slot: &'a mut [Residue],
}

/// One child of a stored vertex.
struct Child<'a> {
    nodes: &'a [Residue],
    storage: &'a [Residue],
    /// The fixed spectrum of the other child's D.
    sibling: &'a [Residue],
}

impl<J: Join> Passes<'_, J> {
    fn both(&self, size: usize, a: impl FnOnce() + Send, b: impl FnOnce() + Send) {
        if size >= PARALLEL_SIZE {
            return self.join.join(a, b);
        }
        a();
        b();
    }

    fn children<'s>(&self, nodes: &'s [Residue], storage: &'s [Residue]) -> [Child<'s>; 2] {
        let (low, high) = nodes.split_at(Plan::left_size(nodes.len()));
        let (spectra, below) = storage.split_at(2 * self.convolver.spectrum_len(nodes.len()));
        let (left_spectrum, right_spectrum) = spectra.split_at(spectra.len() / 2);
        let (left, right) = below.split_at(self.plan.subtree_storage(low.len()));
        [
            Child { nodes: low, storage: left, sibling: right_spectrum },
            Child { nodes: high, storage: right, sibling: left_spectrum },
        ]
    }

    fn halves<'s>(&self, size: usize, slot: &'s mut [Residue]) -> (&'s mut [Residue], &'s mut [Residue]) {
        let len = self.convolver.spectrum_len(size);
        slot[..2 * len].split_at_mut(len)
    }

    /// Fills the storage. It leaves the coefficients of D at the start of `slot`, and of each numerator in its own.
    pub fn build(&self, nodes: &[Residue], storage: &mut [Residue], slot: &mut [Residue], sums: &mut [Sum]) {
        if nodes.len() <= self.plan.leaf {
            return self.build_leaf(nodes, storage, slot, sums);
        }
        self.build_children(nodes, storage, slot, sums);
        self.convolver.product_coefficients(slot, nodes.len());
        for sum in sums {
            self.convolver.backward(self.halves(nodes.len(), sum.slot).0);
        }
    }

    fn build_leaf(&self, nodes: &[Residue], storage: &mut [Residue], slot: &mut [Residue], sums: &mut [Sum]) {
        let size = nodes.len();
        poly::from_reciprocal_roots(&self.plan.field, nodes, &mut slot[..=size]);
        if self.plan.is_stored(size) {
            storage[..size].copy_from_slice(&slot[..size]);
        }
        for sum in sums {
            leaf_numerator(&self.plan.field, nodes, sum.coefficients, slot, sum.slot);
        }
    }

    /// Leaves the fixed spectra of both children in `slot`, and the spectrum of each numerator as a product.
    fn build_children(&self, nodes: &[Residue], storage: &mut [Residue], slot: &mut [Residue], sums: &mut [Sum]) {
        let size = nodes.len();
        let (low, high) = nodes.split_at(Plan::left_size(size));
        let (left_slot, right_slot) = self.halves(size, slot);
        let (spectra, below) = storage.split_at_mut(if self.plan.is_stored(size) { 2 * left_slot.len() } else { 0 });
        let (left, right) = below.split_at_mut(self.plan.subtree_storage(low.len()));
        let split = sums.iter_mut().map(|sum| {
            let (first, second) = sum.coefficients.split_at(low.len());
            let (a, b) = self.halves(size, sum.slot);
            (Sum { coefficients: first, slot: a }, Sum { coefficients: second, slot: b })
        });
        let (mut low_sums, mut high_sums): (heapless::Vec<_, MAX_SUMS>, heapless::Vec<_, MAX_SUMS>) = split.unzip();
        self.both(
            size,
            || self.build_child(low, left, left_slot, &mut low_sums),
            || self.build_child(high, right, right_slot, &mut high_sums),
        );
        for (a, b) in low_sums.iter_mut().zip(&high_sums) {
            self.convolver.multiply_pair(a.slot, right_slot, b.slot, left_slot);
        }
        spectra.copy_from_slice(&slot[..spectra.len()]);
    }

    /// Fills `slot` with the fixed spectrum of D, and each other slot with the plain one of its numerator.
    fn build_child(&self, nodes: &[Residue], storage: &mut [Residue], slot: &mut [Residue], sums: &mut [Sum]) {
        let size = nodes.len();
        let convolver = self.convolver;
        if size <= self.plan.leaf {
            self.build_leaf(nodes, storage, slot, sums);
            convolver.forward_in_place(slot, size + 1);
            convolver.mark_as_fixed(slot);
            for sum in sums {
                convolver.forward_in_place(sum.slot, size);
            }
            return;
        }
        self.build_children(nodes, storage, slot, sums);
        convolver.prepare_product(slot, size);
        for sum in sums {
            convolver.lengthen(sum.slot, size);
        }
    }

    /// Leaves the coefficients of a numerator at the start of its slot, by what the tree stores.
    pub fn ascend(&self, nodes: &[Residue], storage: &[Residue], sum: Sum) {
        if nodes.len() <= self.plan.leaf {
            return leaf_numerator(&self.plan.field, nodes, sum.coefficients, storage, sum.slot);
        }
        self.ascend_children(nodes, storage, sum.coefficients, sum.slot);
        self.convolver.backward(self.halves(nodes.len(), sum.slot).0);
    }

    fn ascend_children(&self, nodes: &[Residue], storage: &[Residue], coefficients: &[Residue], slot: &mut [Residue]) {
        let [left, right] = self.children(nodes, storage);
        let (low, high) = coefficients.split_at(left.nodes.len());
        let (a, b) = self.halves(nodes.len(), slot);
        let ascend = |child: &Child, coefficients: &[Residue], slot: &mut [Residue]| {
            let size = child.nodes.len();
            if size <= self.plan.leaf {
                leaf_numerator(&self.plan.field, child.nodes, coefficients, child.storage, slot);
                return self.convolver.forward_in_place(slot, size);
            }
            self.ascend_children(child.nodes, child.storage, coefficients, slot);
            self.convolver.lengthen(slot, size);
        };
        self.both(nodes.len(), || ascend(&left, low, a), || ascend(&right, high, b));
        self.convolver.multiply_pair(a, left.sibling, b, right.sibling);
    }

    /// Replaces the first terms of the sum of w/(1 - m z) by each w times the product of m - m'
    /// over the other nodes. Multiplying by one child's D removes its nodes from the sequence.
    /// A subtree that is not stored is left with the first terms of its own sum.
    pub fn descend(&self, nodes: &[Residue], data: &mut [Residue], storage: &[Residue], slot: &mut [Residue]) {
        if nodes.len() <= self.plan.leaf {
            return leaf_weights(&self.plan.field, nodes, data, storage, slot);
        }
        self.convolver.forward(data, self.halves(nodes.len(), slot).0);
        self.descend_children(nodes, data, storage, slot);
    }

    /// `slot` starts with the plain spectrum of those first terms.
    fn descend_children(&self, nodes: &[Residue], data: &mut [Residue], storage: &[Residue], slot: &mut [Residue]) {
        let size = nodes.len();
        let convolver = self.convolver;
        let [left, right] = self.children(nodes, storage);
        let (low, high) = data.split_at_mut(left.nodes.len());
        let (a, b) = self.halves(size, slot);
        b.copy_from_slice(a);
        let descend = |child: &Child, data: &mut [Residue], slot: &mut [Residue]| {
            let len = data.len();
            convolver.multiply(slot, child.sibling);
            if len > self.plan.leaf && self.plan.is_stored(len) {
                convolver.shorten(slot, len, size);
                return self.descend_children(child.nodes, data, child.storage, slot);
            }
            data.copy_from_slice(&convolver.backward(slot)[size - len..size]);
            if self.plan.is_stored(len) {
                leaf_weights(&self.plan.field, child.nodes, data, child.storage, slot);
            }
        };
        self.both(size, || descend(&left, low, a), || descend(&right, high, b));
    }
}

/// Leaves the numerator at the start of `slot`. `product` starts with D.
fn leaf_numerator(
    field: &Field,
    nodes: &[Residue],
    coefficients: &[Residue],
    product: &[Residue],
    slot: &mut [Residue],
) {
    let size = nodes.len();
    let (numerator, sequence) = slot[..2 * size].split_at_mut(size);
    sequence.fill(Residue::ZERO);
    vector::add_power_sums(field, nodes, coefficients, sequence);
    poly::mul_classical(field, sequence, &product[..size], numerator);
}

fn leaf_weights(field: &Field, nodes: &[Residue], data: &mut [Residue], product: &[Residue], slot: &mut [Residue]) {
    let numerator = &mut slot[..data.len()];
    poly::mul_classical(field, data, &product[..data.len()], numerator);
    numerator.reverse();
    vector::evaluate_all(field, numerator, nodes, data);
}
