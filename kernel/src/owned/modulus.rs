//! Products modulo a fixed polynomial, by Barrett's method.

use alloc::vec::Vec;

use super::{Ring, copy, trimmed, zeros};
use crate::error::check_lengths;
use crate::{Convolver, Error, Residue, poly};

/// From this degree on, six transforms beat a classical product and division.
const BARRETT_CUTOFF: usize = 3 * poly::NTT_CUTOFF / 2;

/// A polynomial to reduce by, with the transforms that every reduction shares.
///
/// ```
/// use henselbox_kernel::{Field, owned::{Modulus, Ring}};
///
/// let field = Field::new(101)?;
/// let ring = Ring::new(field);
/// let (modulus, x) = (Modulus::new(&ring, &field.array([1, 0, 1]))?, field.array([0, 1]));
/// assert_eq!(modulus.mul(&x, &x)?, field.array([-1]));
/// assert_eq!(modulus.pow(&x, 5)?, x);
/// # Ok::<(), henselbox_kernel::Error>(())
/// ```
#[derive(Debug)]
pub struct Modulus<'r> {
    ring: &'r Ring,
    monic: Vec<Residue>,
    /// The spectra of the quotient of x^2n by the modulus, and of the modulus at half the length.
    barrett: Option<(Convolver<'r>, Vec<Residue>, Vec<Residue>)>,
}

impl<'r> Modulus<'r> {
    /// Prepares to reduce by `modulus`. Costs O(M(n)).
    ///
    /// # Errors
    /// [`Error::BadLength`] if it is constant; [`Error::OutOfMemory`].
    pub fn new(ring: &'r Ring, modulus: &[Residue]) -> Result<Self, Error> {
        let mut monic = copy(poly::trim(modulus))?;
        check_lengths(monic.len() > 1)?;
        let degree = poly::make_monic(ring.field(), &mut monic)? - 1;
        if degree < BARRETT_CUTOFF {
            return Ok(Self { ring, monic, barrett: None });
        }
        let mut power = zeros(2 * degree + 1)?;
        power[2 * degree] = ring.field().one();
        let convolver = ring.convolver(2 * degree)?;
        let mut long = zeros(convolver.spectrum_len(2 * degree))?;
        let mut short = zeros(convolver.spectrum_len(degree))?;
        convolver.prepare(&ring.div_rem(&power, &monic)?.0, &mut long);
        convolver.prepare(&monic, &mut short);
        Ok(Self { ring, monic, barrett: Some((convolver, long, short)) })
    }

    /// a b, reduced. Costs O(M(n)) for reduced arguments.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn mul(&self, a: &[Residue], b: &[Residue]) -> Result<Vec<Residue>, Error> {
        let field = self.ring.field();
        let degree = self.monic.len() - 1;
        let mut product = self.ring.mul(a, b)?;
        match &self.barrett {
            Some((convolver, long, short)) if (degree + poly::NTT_CUTOFF..2 * degree).contains(&product.len()) => {
                let mut work = zeros(long.len())?;
                let mut multiple = zeros(short.len())?;
                convolver.forward(&product[degree..], &mut work);
                convolver.multiply(&mut work, long);
                convolver.forward(&convolver.backward(&mut work)[degree..product.len()], &mut multiple);
                convolver.multiply(&mut multiple, short);
                // The remainder is short enough to be read off modulo x^len - 1.
                let multiple = convolver.backward(&mut multiple);
                for k in 0..degree {
                    let wrapped = product.get(k + multiple.len()).copied().unwrap_or_default();
                    product[k] = field.sub(field.add(product[k], wrapped), multiple[k]);
                }
            }
            _ => poly::div_rem_classical(field, &mut product, &self.monic)?,
        }
        product.truncate(degree);
        Ok(trimmed(product))
    }

    /// a to the power `exponent`, reduced. Costs O(M(n) log exponent).
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn pow(&self, a: &[Residue], exponent: u64) -> Result<Vec<Residue>, Error> {
        let mut result = copy(&[self.ring.field().one()])?;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            result = self.mul(&result, &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.mul(&result, a)?;
            }
        }
        Ok(result)
    }
}
