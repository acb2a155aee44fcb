//! Taking known factors, of either sign, out of many probes with one inversion.

use henselbox_kernel::owned::zeros;
use henselbox_kernel::{Field, Residue, vector};

use crate::error::{Attempt, Unlucky};

/// The values of a product of powers at some points.
pub(crate) struct Divisor {
    field: Field,
    len: usize,
    /// The products of the positive and of the negative powers. Each is empty until it has one.
    above: Vec<Residue>,
    below: Vec<Residue>,
}

impl Divisor {
    /// 1 at each of `len` points.
    pub fn new(field: &Field, len: usize) -> Self {
        Self { field: *field, len, above: Vec::new(), below: Vec::new() }
    }

    /// Multiplies by a power of the factor that has these values.
    pub fn include(&mut self, values: impl IntoIterator<Item = Residue>, exponent: i64) {
        let field = self.field;
        let products = if exponent > 0 { &mut self.above } else { &mut self.below };
        products.resize(self.len, field.one());
        for (product, value) in products.iter_mut().zip(values) {
            let power = if exponent.abs() == 1 { value } else { field.pow(value, exponent.unsigned_abs()) };
            *product = field.mul(*product, power);
        }
    }

    /// Divides each of `values` by it.
    pub fn divide(mut self, values: &mut [Residue]) -> Attempt<()> {
        if !self.above.is_empty() {
            vector::invert_all(&self.field, &mut self.above, &mut zeros(self.len)?)
                .map_err(|_| Unlucky::ZeroDivisor)?;
        }
        for factors in [self.above, self.below] {
            for (value, factor) in values.iter_mut().zip(factors) {
                *value = self.field.mul(*value, factor);
            }
        }
        Ok(())
    }
}
