//! The factors modulo one prime, from one variable to the next.

use henselbox_kernel::{Field, Residue};

use super::order::Order;
use super::step::Step;
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::modular::Modular;
use crate::sample::cofactor::InputModP;
use crate::sample::image::ImageFactor;
use crate::sample::line::UnivariateFactors;
use crate::zx;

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

impl Lifting {
    pub fn new(field: Field, main: usize, images: &[ImageFactor]) -> Self {
        let factors = images.iter().map(|image| Modular::univariate(main, &zx::modulo(&field, &image.coefficients)));
        Self { field, steps: 0, factors: factors.collect(), total_degrees: None, probes: 0, images: 0 }
    }

    /// Lifts the factors in the next variable of `order`. A `model` is the same lifting modulo another prime.
    pub fn step(
        &mut self,
        whole: &UnivariateFactors,
        order: &Order,
        model: Option<&Self>,
        dice: &mut Dice,
    ) -> Attempt<()> {
        let job = whole.cofactor.job;
        let lifted = &order.lifted[..self.steps];
        let variable = order.lifted[self.steps];
        let degree =
            model.map(|model| model.factors.iter().map(|factor| factor.monomials.bound(variable) as usize).sum());
        if degree == Some(0) || whole.cofactor.degrees[variable] == 0 {
            self.steps += 1;
            return Ok(());
        }
        job.meter.enter(Phase::Shapes);
        let probes_before = job.meter.probes();
        whole.restricted(&[&[order.main, variable], lifted].concat(), |univariate| {
            dice.align(("shapes", variable, self.field.modulus()));
            let shapes = univariate.shapes(variable, degree, dice.axes(&self.field))?;
            if shapes.iter().all(|shape| shape.height() == 1) {
                return Ok(());
            }
            if job.levers.pruning && self.total_degrees.is_none() && self.is_worth_pruning(whole, order) {
                self.total_degrees = Some(total_degrees(whole, order, dice)?);
            }
            dice.align(("beta", variable, self.field.modulus()));
            let drawn = dice.beta(&self.field, univariate.alpha.len());
            let mut beta = vec![self.field.one(); univariate.alpha.len()];
            for &variable in lifted.iter() {
                beta[variable] = drawn[variable];
            }
            let total_degrees = self.total_degrees.as_deref();
            let likely_images = self.images;
            let step = Step { univariate, lifted, variable, shapes: &shapes, total_degrees, beta, likely_images };
            step.run(&mut self.factors, dice).map(|images| self.images = images)
        })?;
        self.steps += 1;
        self.probes += job.meter.probes() - probes_before;
        Ok(())
    }

    /// Total degrees cost as much as an image in all variables at once.
    fn is_worth_pruning(&self, univariate: &UnivariateFactors, order: &Order) -> bool {
        let degree = |variable: usize| univariate.cofactor.degrees[variable] as usize;
        let images =
            self.factors.iter().map(|f| f.coefficients.len() / (f.monomials.bound(order.main) as usize + 1)).max();
        let line: usize = order.lifted.iter().map(|&variable| degree(variable)).sum();
        let saved = match univariate.cofactor.input {
            InputModP::Probes { .. } => degree(order.lifted[self.steps]) * images.unwrap_or(0),
            // A row of the line reads every exponent of every term, and an image takes one product a term.
            InputModP::Terms(..) => images.unwrap_or(0) / 16,
        };
        saved > 2 * line
    }
}

/// Along a random line, the degree in t of each coefficient is its total degree.
fn total_degrees(univariate: &UnivariateFactors, order: &Order, dice: &mut Dice) -> Attempt<Vec<Vec<usize>>> {
    let field = univariate.cofactor.field();
    dice.align(("total degrees", field.modulus()));
    let mut direction = vec![Residue::ZERO; univariate.alpha.len()];
    for &variable in order.lifted.iter() {
        direction[variable] = dice.residue(field);
    }
    let tables = univariate.along(&direction, None, dice.axes(field))?;
    Ok(tables
        .iter()
        .map(|table| (0..table.width).map(|column| table.column_degree(column).unwrap_or(0)).collect())
        .collect())
}
