//! Schoolbook arithmetic that uses nothing of the kernel but its field.

use henselbox_kernel::{Field, Residue};

pub fn trimmed(mut a: Vec<Residue>) -> Vec<Residue> {
    while a.pop_if(|c| c.is_zero()).is_some() {}
    a
}

pub fn monic(field: &Field, a: &[Residue]) -> Vec<Residue> {
    let a = trimmed(a.to_vec());
    a.iter().map(|&c| field.div(c, a[a.len() - 1]).unwrap()).collect()
}

pub fn evaluate(field: &Field, a: &[Residue], x: Residue) -> Residue {
    (0..).zip(a).fold(Residue::ZERO, |sum, (k, &c)| field.mul_add(c, field.pow(x, k), sum))
}

pub fn mul(field: &Field, a: &[Residue], b: &[Residue]) -> Vec<Residue> {
    let mut product = vec![Residue::ZERO; a.len() + b.len()];
    for (i, &a) in a.iter().enumerate() {
        for (j, &b) in b.iter().enumerate() {
            product[i + j] = field.mul_add(a, b, product[i + j]);
        }
    }
    trimmed(product)
}

pub fn div_rem(field: &Field, a: &[Residue], b: &[Residue]) -> (Vec<Residue>, Vec<Residue>) {
    let (mut remainder, b) = (trimmed(a.to_vec()), trimmed(b.to_vec()));
    let mut quotient = vec![Residue::ZERO; a.len()];
    while let Some(offset) = remainder.len().checked_sub(b.len()) {
        quotient[offset] = field.div(remainder[remainder.len() - 1], b[b.len() - 1]).unwrap();
        for (slot, &c) in remainder[offset..].iter_mut().zip(&b) {
            *slot = field.sub(*slot, field.mul(c, quotient[offset]));
        }
        remainder = trimmed(remainder);
    }
    (trimmed(quotient), remainder)
}

pub fn gcd(field: &Field, a: &[Residue], b: &[Residue]) -> Vec<Residue> {
    let (mut a, mut b) = (a.to_vec(), trimmed(b.to_vec()));
    while !b.is_empty() {
        (a, b) = (b.clone(), div_rem(field, &a, &b).1);
    }
    monic(field, &a)
}

/// A bivariate polynomial as a table. With equal widths that hold the product, tables multiply as
/// univariate polynomials do.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub width: usize,
    pub cells: Vec<Residue>,
}

impl Table {
    pub fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    pub fn padded(&self, width: usize, height: usize) -> Vec<Residue> {
        let mut cells = vec![Residue::ZERO; width * height];
        for (target, row) in cells.chunks_mut(width).zip(self.cells.chunks(self.width)) {
            target[..row.len()].copy_from_slice(row);
        }
        cells
    }

    pub fn mul(&self, field: &Field, other: &Self) -> Self {
        let (width, height) = (self.width + other.width - 1, self.height() + other.height() - 1);
        let mut cells = mul(field, &self.padded(width, self.height()), &other.padded(width, other.height()));
        cells.resize(width * height, Residue::ZERO);
        Self { width, cells }
    }

    pub fn content(&self, field: &Field) -> Vec<Residue> {
        let column = |index| self.cells.iter().copied().skip(index).step_by(self.width).collect::<Vec<_>>();
        (0..self.width).fold(Vec::new(), |common, index| gcd(field, &common, &column(index)))
    }

    pub fn evaluate(&self, field: &Field, x: Residue, t: Residue) -> Residue {
        let rows: Vec<_> = self.cells.chunks(self.width).map(|row| evaluate(field, row, x)).collect();
        evaluate(field, &rows, t)
    }
}
