//! The factors that involve one main variable, from their univariate images to their terms mod p.

use henselbox_kernel::Field;

use crate::error::Attempt;
use crate::integer::reconstruct::Remainders;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::lift::lifting::Lifting;
use crate::lift::order::Order;
use crate::sample::cofactor::{Cofactor, InputPolynomial};
use crate::sample::image::{self, Evidence, ImageFactor};
use crate::sample::line::UnivariateFactors;

/// The bits of α that make a vanishing coefficient rare even among millions.
const ALPHA_BITS: u32 = 32;
/// The bits that each failure adds.
const WIDENING_BITS: u32 = 6;

pub(crate) struct Level {
    pub order: Order,
    pub alpha: Vec<u64>,
    pub images: Vec<ImageFactor>,
    pub lifting: Lifting,
    /// The coefficients of the lifted factors modulo all primes, once there are several.
    pub remainders: Vec<Remainders>,
}

impl Level {
    /// Chooses the order and α, and factors the image there.
    pub fn start(
        cofactor: &Cofactor,
        wanted: &[usize],
        homogeneous: bool,
        failures: u32,
        dice: &mut Dice,
    ) -> Attempt<Self> {
        let job = cofactor.job;
        let degrees = cofactor.degrees;
        job.meter.enter(Phase::Univariate);
        job.meter.begin_step(None, 0, 0);
        let order = match cofactor.is_shared() {
            true => Order::shared(degrees, wanted, homogeneous),
            false => Order::choose(degrees, wanted, homogeneous),
        };
        let alpha = alpha(cofactor, &order, failures, dice)?;
        let images = image::factor_at(cofactor, &alpha, order.main, Evidence::after(failures), dice)?;
        dice.align("first prime");
        let field = cofactor.lifting_prime(
            cofactor.lifting_prime_size(),
            images.iter().map(|image| image.multiplicity),
            dice,
        )?;
        let lifting = Lifting::new(field, order.main, &images);
        Ok(Self { order, alpha, images, lifting, remainders: Vec::new() })
    }

    pub fn is_lifted(&self) -> bool {
        self.lifting.steps == self.order.lifted.len()
    }

    pub fn univariate<'a>(&self, cofactor: &Cofactor<'a>, field: Field) -> Attempt<UnivariateFactors<'a>> {
        UnivariateFactors::new(cofactor.modulo(field), self.order.main, &self.alpha, &self.images)
    }

    pub fn lift_next_variable(&mut self, cofactor: &Cofactor, dice: &mut Dice) -> Attempt<()> {
        let univariate = self.univariate(cofactor, self.lifting.field)?;
        self.lifting.step(&univariate, &self.order, None, dice)
    }
}

/// The point α, after so many failures, unless the images there would not fit the memory.
pub(crate) fn alpha(cofactor: &Cofactor, order: &Order, failures: u32, dice: &mut Dice) -> Attempt<Vec<u64>> {
    let degrees = cofactor.degrees;
    dice.align("alpha");
    let mut alpha = dice.alpha(degrees.len(), (alpha_bits(cofactor, order) + WIDENING_BITS * failures).min(62))?;
    if let Some(dropped) = order.dropped {
        alpha[dropped] = 1;
    }
    let width = degrees[order.main] as usize + 1;
    let height = order.lifted.iter().map(|&variable| degrees[variable] as usize + 1).max().unwrap_or(1);
    cofactor.job.reserve(4 * width * height, || format!("an image of degrees {} and {}", width - 1, height - 1))?;
    Ok(alpha)
}

/// Small coordinates make the image cheap to factor. They must only outnumber, by far, the
/// coefficients that could vanish, and each other.
fn alpha_bits(cofactor: &Cofactor, order: &Order) -> u32 {
    let dense: f64 = order.lifted.iter().map(|&variable| f64::from(cofactor.degrees[variable] + 1).log2()).sum();
    let terms = match cofactor.input {
        _ if cofactor.is_shared() => 3.0 * cofactor.degrees.len() as f64,
        InputPolynomial::Terms(polynomial, _) => dense.min((polynomial.len() as f64).log2() / 2.0 - 4.0),
        InputPolynomial::Probes(_) => dense,
    };
    (terms.max(2.0 * (cofactor.degrees.len() as f64).log2()) as u32 + 8).clamp(11, ALPHA_BITS)
}
