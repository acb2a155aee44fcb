//! The factors that involve one main variable, from their univariate images to their terms mod p.

use henselbox_kernel::{Field, Residue};

use super::image::{self, Image};
use super::line::Base;
use super::order::Order;
use super::quotient::{Origin, Source, Subject};
use super::step::Step;
use crate::error::Attempt;
use crate::integer::Remainders;
use crate::job::{Dice, Phase};
use crate::poly::Modular;
use crate::zx;

/// The bits of α that make a vanishing coefficient rare even among millions.
const ALPHA_BITS: u32 = 32;
/// The bits that each failure adds.
const WIDENING_BITS: u32 = 6;

pub(crate) struct Level {
    pub order: Order,
    pub alpha: Vec<u64>,
    pub images: Vec<Image>,
    pub lifting: Lifting,
    /// The coefficients of the lifted factors modulo all primes, once there are several.
    pub remainders: Vec<Remainders>,
}

/// The factors modulo one prime, each scaled to agree with its image at α.
pub(crate) struct Lifting {
    pub field: Field,
    /// How many variables they have been lifted in.
    pub steps: usize,
    pub factors: Vec<Modular>,
    /// For each factor and power of the main variable, the total degree of its coefficient.
    pub total_degrees: Option<Vec<Vec<usize>>>,
    /// The probes that it has taken.
    pub probes: u64,
    /// The images of the last step, as a guess for the next.
    pub images: usize,
}

impl Level {
    /// Chooses the order and α, and factors the image there.
    pub fn start(
        subject: &Subject,
        wanted: &[usize],
        homogeneous: bool,
        failures: u32,
        dice: &mut Dice,
    ) -> Attempt<Self> {
        let (job, degrees) = (subject.job, subject.degrees);
        job.meter.enter(Phase::Univariate);
        job.meter.begin_step(None, 0, 0);
        let order = Order::choose(degrees, wanted, homogeneous);
        let mut alpha = dice.alpha(degrees.len(), (alpha_bits(subject, &order) + WIDENING_BITS * failures).min(62))?;
        if let Some(dropped) = order.dropped {
            alpha[dropped] = 1;
        }
        let width = degrees[order.main] as usize + 1;
        let height = order.lifted.iter().map(|&variable| degrees[variable] as usize + 1).max().unwrap_or(1);
        job.reserve(4 * width * height, || format!("an image of degrees {} and {}", width - 1, height - 1))?;
        let images = image::factor_at(subject, &alpha, order.main, dice)?;
        let lifting = Lifting::new(dice.lifting_prime(&job.meter), order.main, &images);
        Ok(Self { order, alpha, images, lifting, remainders: Vec::new() })
    }

    pub fn is_lifted(&self) -> bool {
        self.lifting.steps == self.order.lifted.len()
    }

    pub fn base<'a>(&self, subject: &Subject<'a>, field: Field) -> Attempt<Base<'a>> {
        Base::new(subject.modulo(field), self.order.main, &self.alpha, &self.images)
    }

    pub fn lift_next_variable(&mut self, subject: &Subject, dice: &mut Dice) -> Attempt<()> {
        let base = self.base(subject, self.lifting.field)?;
        self.lifting.step(&base, &self.order, dice)
    }
}

/// Small coordinates make the image cheap to factor. They must only outnumber, by far, the
/// coefficients that could vanish, and each other.
fn alpha_bits(subject: &Subject, order: &Order) -> u32 {
    let dense: f64 = order.lifted.iter().map(|&variable| f64::from(subject.degrees[variable] + 1).log2()).sum();
    let terms = match subject.origin {
        Origin::Terms(polynomial, _) => dense.min((polynomial.len() as f64).log2() / 2.0 - 4.0),
        Origin::Probes(_) => dense,
    };
    (terms.max(2.0 * (subject.degrees.len() as f64).log2()) as u32 + 8).clamp(11, ALPHA_BITS)
}

impl Lifting {
    pub fn new(field: Field, main: usize, images: &[Image]) -> Self {
        let factors = images.iter().map(|image| Modular::univariate(main, &zx::modulo(&field, &image.coefficients)));
        Self { field, steps: 0, factors: factors.collect(), total_degrees: None, probes: 0, images: 0 }
    }

    /// Lifts the factors in the next variable of `order`.
    pub fn step(&mut self, whole: &Base, order: &Order, dice: &mut Dice) -> Attempt<()> {
        let (job, lifted, variable) = (whole.quotient.job, &order.lifted[..self.steps], order.lifted[self.steps]);
        job.meter.enter(Phase::Shapes);
        let probes_before = job.meter.probes();
        whole.restricted(&[&[order.main, variable], lifted].concat(), |base| {
            let shapes = base.shapes(variable, dice.axes(&self.field))?;
            if shapes.iter().all(|shape| shape.height() == 1) {
                return Ok(());
            }
            if job.levers.pruning && self.total_degrees.is_none() && self.is_worth_pruning(whole, order) {
                self.total_degrees = Some(total_degrees(whole, order, dice)?);
            }
            let (drawn, mut beta) =
                (dice.beta(&self.field, base.alpha.len()), vec![self.field.one(); base.alpha.len()]);
            lifted.iter().for_each(|&variable| beta[variable] = drawn[variable]);
            let (total_degrees, likely_images) = (self.total_degrees.as_deref(), self.images);
            let step = Step { base, lifted, variable, shapes: &shapes, total_degrees, beta, likely_images };
            step.run(&mut self.factors, dice).map(|images| self.images = images)
        })?;
        self.steps += 1;
        self.probes += job.meter.probes() - probes_before;
        Ok(())
    }

    /// Total degrees cost as much as an image in all variables at once.
    fn is_worth_pruning(&self, base: &Base, order: &Order) -> bool {
        let degree = |variable: usize| base.quotient.degrees[variable] as usize;
        let images =
            self.factors.iter().map(|f| f.coefficients.len() / (f.monomials.bound(order.main) as usize + 1)).max();
        let line: usize = order.lifted.iter().map(|&variable| degree(variable)).sum();
        let saved = match base.quotient.source {
            Source::Probes { .. } => degree(order.lifted[self.steps]) * images.unwrap_or(0),
            // A row of the line reads every exponent of every term, and an image takes one product a term.
            Source::Terms(..) => images.unwrap_or(0) / 16,
        };
        saved > 2 * line
    }
}

/// Along a random line, the degree in t of each coefficient is its total degree.
fn total_degrees(base: &Base, order: &Order, dice: &mut Dice) -> Attempt<Vec<Vec<usize>>> {
    let (field, mut direction) = (base.quotient.field(), vec![Residue::ZERO; base.alpha.len()]);
    order.lifted.iter().for_each(|&variable| direction[variable] = dice.residue(field));
    let tables = base.along(&direction, dice.axes(field))?;
    Ok(tables
        .iter()
        .map(|table| (0..table.width).map(|column| table.column_degree(column).unwrap_or(0)).collect())
        .collect())
}
