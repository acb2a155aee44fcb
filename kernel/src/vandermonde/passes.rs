//! The three passes over a product tree. A vertex stands for D, the product of its 1 - m z.
//!
//! Each pass works in place on one word per node. The scratch of a vertex is two of its spectra;
//! its children share that out, so they can run at once.

use super::Plan;
use crate::{Convolver, Field, Join, Residue, poly, vector};

/// Smaller vertices are not worth handing to another thread.
const PARALLEL_SIZE: usize = 2048;

pub(super) struct Passes<'a, J> {
    pub plan: &'a Plan,
    pub convolver: &'a Convolver<'a>,
    pub join: &'a J,
}

impl<J: Join> Passes<'_, J> {
    fn both(&self, size: usize, a: impl FnOnce() + Send, b: impl FnOnce() + Send) {
        if size >= PARALLEL_SIZE {
            return self.join.join(a, b);
        }
        a();
        b();
    }

    /// The two spectra and the two children that a vertex stores.
    fn parts<'s>(&self, size: usize, storage: &'s [Residue]) -> [&'s [Residue]; 4] {
        let (spectra, children) = storage.split_at(2 * self.plan.spectrum(size));
        let (left_spectrum, right_spectrum) = spectra.split_at(spectra.len() / 2);
        let (left, right) = children.split_at(self.plan.subtree_storage(Plan::left_size(size)));
        [left_spectrum, right_spectrum, left, right]
    }

    fn halves<'s>(&self, size: usize, scratch: &'s mut [Residue]) -> (&'s mut [Residue], &'s mut [Residue]) {
        let len = self.plan.spectrum(size);
        scratch[..2 * len].split_at_mut(len)
    }

    /// Fills the storage, and replaces the nodes by the coefficients of D after its constant 1.
    pub fn build(&self, data: &mut [Residue], storage: &mut [Residue], scratch: &mut [Residue]) {
        let size = data.len();
        let field = &self.plan.field;
        let convolver = self.convolver;
        if size <= self.plan.leaf {
            poly::from_reciprocal_roots(field, data, &mut storage[..=size]);
            return data.copy_from_slice(&storage[1..=size]);
        }
        let (spectra, children) = storage.split_at_mut(2 * self.plan.spectrum(size));
        let (left_spectrum, right_spectrum) = spectra.split_at_mut(spectra.len() / 2);
        let (left, right) = children.split_at_mut(self.plan.subtree_storage(Plan::left_size(size)));
        let (low, high) = data.split_at_mut(Plan::left_size(size));
        let (a, b) = self.halves(size, scratch);
        let child =
            |data: &mut [Residue], storage: &mut [Residue], spectrum: &mut [Residue], scratch: &mut [Residue]| {
                self.build(data, storage, scratch);
                scratch[0] = field.one();
                scratch[1..=data.len()].copy_from_slice(data);
                convolver.prepare(&scratch[..=data.len()], spectrum);
            };
        self.both(size, || child(low, left, left_spectrum, a), || child(high, right, right_spectrum, b));
        a.copy_from_slice(left_spectrum);
        convolver.unprepare(a);
        convolver.multiply(a, right_spectrum);
        let product = convolver.backward(a);
        // A top coefficient that wrapped around has landed on the constant 1.
        product[0] = field.sub(product[0], field.one());
        data[..size - 1].copy_from_slice(&product[1..size]);
        data[size - 1] = product[size % product.len()];
    }

    /// Replaces weights w by the numerator of the sum of w/(1 - m z).
    pub fn ascend(&self, nodes: &[Residue], data: &mut [Residue], storage: &[Residue], scratch: &mut [Residue]) {
        let size = data.len();
        let convolver = self.convolver;
        if size <= self.plan.leaf {
            return leaf_numerator(&self.plan.field, nodes, data, storage, &mut scratch[..size]);
        }
        let [left_spectrum, right_spectrum, left, right] = self.parts(size, storage);
        let (low, high) = data.split_at_mut(Plan::left_size(size));
        let (low_nodes, high_nodes) = nodes.split_at(low.len());
        let (a, b) = self.halves(size, scratch);
        let child = |nodes, data: &mut [Residue], storage, spectrum: &mut [Residue]| {
            self.ascend(nodes, data, storage, spectrum);
            convolver.forward(data, spectrum);
        };
        self.both(size, || child(low_nodes, low, left, a), || child(high_nodes, high, right, b));
        convolver.multiply_pair(a, right_spectrum, b, left_spectrum);
        data.copy_from_slice(&convolver.backward(a)[..size]);
    }

    /// Replaces the first terms of the sum of w/(1 - m z) by each w times the product of m - m'
    /// over the other nodes. Multiplying by one child's D removes its nodes from the sequence.
    pub fn descend(&self, nodes: &[Residue], data: &mut [Residue], storage: &[Residue], scratch: &mut [Residue]) {
        let size = data.len();
        let convolver = self.convolver;
        if size <= self.plan.leaf {
            return leaf_weights(&self.plan.field, nodes, data, storage, &mut scratch[..size]);
        }
        let [left_spectrum, right_spectrum, left, right] = self.parts(size, storage);
        let (a, b) = self.halves(size, scratch);
        convolver.forward(data, a);
        b.copy_from_slice(a);
        let (low, high) = data.split_at_mut(Plan::left_size(size));
        let (low_nodes, high_nodes) = nodes.split_at(low.len());
        let child = |nodes, data: &mut [Residue], storage, sibling, spectrum: &mut [Residue]| {
            convolver.multiply(spectrum, sibling);
            data.copy_from_slice(&convolver.backward(spectrum)[size - data.len()..size]);
            self.descend(nodes, data, storage, spectrum);
        };
        self.both(
            size,
            || child(low_nodes, low, left, right_spectrum, a),
            || child(high_nodes, high, right, left_spectrum, b),
        );
    }
}

fn leaf_numerator(
    field: &Field,
    nodes: &[Residue],
    data: &mut [Residue],
    product: &[Residue],
    sequence: &mut [Residue],
) {
    sequence.fill(Residue::ZERO);
    vector::add_power_sums(field, nodes, data, sequence);
    poly::mul_classical(field, sequence, &product[..data.len()], data);
}

fn leaf_weights(
    field: &Field,
    nodes: &[Residue],
    data: &mut [Residue],
    product: &[Residue],
    numerator: &mut [Residue],
) {
    poly::mul_classical(field, data, &product[..data.len()], numerator);
    numerator.reverse();
    vector::evaluate_all(field, numerator, nodes, data);
}
