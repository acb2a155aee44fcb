//! The factors modulo one prime, from one variable to the next.

use henselbox_kernel::{Field, Residue};

use rayon::prelude::*;

use super::order::Order;
use super::step::Step;
use crate::error::Attempt;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::modular::Modular;
use crate::sample::bivariate::Bivariate;
use crate::sample::cofactor::InputModP;
use crate::sample::image::ImageFactor;
use crate::sample::line::UnivariateFactors;
use crate::zx;

/// Shapes are found for up to so many variables at once, or for about so many cells.
const SHAPES_AHEAD: usize = 64;
const CELLS_AHEAD: usize = 1 << 20;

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
    /// The shapes of the factors in the next variables, the nearest last.
    pub shapes: Vec<Vec<Bivariate>>,
}

impl Lifting {
    pub fn new(field: Field, main: usize, images: &[ImageFactor]) -> Self {
        let factors = images.iter().map(|image| Modular::univariate(main, &zx::modulo(&field, &image.coefficients)));
        Self {
            field,
            steps: 0,
            factors: factors.collect(),
            total_degrees: None,
            probes: 0,
            images: 0,
            shapes: Vec::new(),
        }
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
        let degree_in = |variable: usize| match model {
            _ if whole.cofactor.degrees[variable] == 0 => Some(0),
            Some(model) => Some(model.factors.iter().map(|factor| factor.monomials.bound(variable) as usize).sum()),
            None => None,
        };
        if degree_in(variable) == Some(0) {
            self.steps += 1;
            return Ok(());
        }
        job.meter.enter(Phase::Shapes);
        let probes_before = job.meter.probes();
        if self.shapes.is_empty() && job.levers.ahead && matches!(whole.cofactor.input, InputModP::Probes { .. }) {
            let next = order.lifted[self.steps..].iter().map(|&variable| (variable, degree_in(variable)));
            self.shapes = shapes_ahead(whole, next.filter(|&(_, degree)| degree != Some(0)), dice)?;
        }
        whole.restricted(&[&[order.main, variable], lifted].concat(), |univariate| {
            dice.align(("shapes", variable, self.field.modulus()));
            let shapes = self
                .shapes
                .pop()
                .map_or_else(|| univariate.shapes(variable, degree_in(variable), dice.axes(&self.field)), Ok)?;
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
        match univariate.cofactor.input {
            InputModP::Probes { .. } => {
                // A power takes only the rows of its base, for which the sum of the degrees is far too high a guess.
                let has_powers =
                    univariate.cofactor.job.levers.lean && univariate.multiplicities.iter().any(|&times| times > 1);
                let rows = if has_powers { line.min(2 * degree(order.main)) } else { line };
                degree(order.lifted[self.steps]) * images.unwrap_or(0) > 2 * rows
            }
            // A row of the line reads every exponent of every term, and an image takes one product a term.
            InputModP::Terms(..) => images.unwrap_or(0) / 16 > 2 * line,
        }
    }
}

/// The shapes in the first of some variables, each with its degree if that is known, in reverse order. They depend on
/// α alone, so their probes can be in flight together.
fn shapes_ahead(
    univariate: &UnivariateFactors,
    variables: impl Iterator<Item = (usize, Option<usize>)>,
    dice: &mut Dice,
) -> Attempt<Vec<Vec<Bivariate>>> {
    let field = univariate.cofactor.field();
    let len = |variable: usize| univariate.cofactor.degrees[variable] as usize + 1;
    let mut tasks = Vec::new();
    let mut cells = 0;
    for (variable, degree) in variables.take(SHAPES_AHEAD) {
        dice.align(("shapes", variable, field.modulus()));
        tasks.push((variable, degree, dice.axes(field)));
        cells += len(univariate.main) * len(variable);
        if cells > CELLS_AHEAD {
            break;
        }
    }
    let shapes =
        tasks.into_par_iter().with_max_len(1).map(|(variable, degree, axes)| univariate.shapes(variable, degree, axes));
    shapes.collect::<Vec<_>>().into_iter().rev().collect()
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
