//! A step to test the ways to an image on.

use henselbox_kernel::Residue;
use henselbox_kernel::bivariate::Axis;

use super::method::ImageMethod;
use super::probes::ProbedImages;
use super::staircase::Staircase;
use crate::blackbox::BlackBox;
use crate::formula::Formula;
use crate::integer::balanced;
use crate::job::Job;
use crate::job::dice::{Dice, PrimeSize};
use crate::job::options::Options;
use crate::lift::lifting::Lifting;
use crate::lift::order::Order;
use crate::lift::stage::Stage;
use crate::lift::step::Step;
use crate::lift::support::Support;
use crate::lift::system::known_values;
use crate::sample::axes::Axes;
use crate::sample::cofactor::{Cofactor, Given, InputPolynomial};
use crate::sample::image;
use crate::sample::line::UnivariateFactors;
use crate::sample::prober::Prober;

/// The example of `docs/architecture.md`.
pub(super) const WORKED: &str = "(x + y - y*z - z)*(x + y + y*z + z)";
/// Factors with several unknown cells each, which are not monic.
pub(super) const LARGER: &str = "(x^2*(y*z + y + 2) + (y + z + 1)^2)*(x + (y^2 + 1)*z - y)";

/// What a test needs to ask for images.
pub(super) struct Fixture<'a> {
    pub stage: &'a Stage<'a>,
    pub axes: [Axis; 2],
    probes: &'a ProbedImages<'a>,
}

impl Fixture<'_> {
    /// The unknown cells in the first two images, where y is 2 and 4.
    pub fn cells(&self, method: &dyn ImageMethod) -> Vec<i64> {
        self.integers(self.probes.images_by(method, self.stage, 0..2).unwrap())
    }

    /// The same by the plain method, for an input without content.
    pub fn plain_cells(&self) -> Vec<i64> {
        self.cells(&Staircase::new(self.stage, 0, self.axes))
    }

    pub fn integers(&self, batches: Vec<Vec<Residue>>) -> Vec<i64> {
        batches.concat().into_iter().map(|cell| balanced(self.stage.field(), cell)).collect()
    }
}

/// Lifts the factors of `text` in y from (y, z) = (3, 5), and runs `test` on the first stage of the step in z.
pub(super) fn with_step(text: &str, test: impl FnOnce(&Fixture)) {
    let formula: Formula = text.parse().unwrap();
    let options = Options::default();
    let job = Job::new(formula.variables(), &options).unwrap();
    let prober = Prober::new(&job, &formula);
    let mut dice = Dice::new(1);
    let degrees = Axes::discover(&prober, &mut dice).unwrap().polynomial_degrees().unwrap().highest;
    let cofactor = Cofactor {
        job: &job,
        input: InputPolynomial::Probes(&prober),
        given: Given::default(),
        known: &[],
        degrees: &degrees,
    };
    let alpha = [0, 3, 5];
    let mut images = image::factor_at(&cofactor, &alpha, 0, image::Evidence::Confirmed, &mut dice).unwrap();
    images.sort_by(|a, b| a.coefficients.cmp(&b.coefficients));

    let field =
        cofactor.lifting_prime(PrimeSize::Word, images.iter().map(|image| image.multiplicity), &mut dice).unwrap();
    let univariate = UnivariateFactors::new(cofactor.modulo(field), 0, &alpha, &images).unwrap();
    let mut lifting = Lifting::new(field, 0, &images);
    lifting.step(&univariate, &Order { main: 0, lifted: vec![1, 2], dropped: None }, None, &mut dice).unwrap();

    let shapes = univariate.shapes(2, None, dice.axes(&field)).unwrap();
    let beta = [1, 2, 1].map(|coordinate| field.residue(coordinate)).into();
    let step = Step {
        univariate: &univariate,
        lifted: &[1],
        variable: 2,
        shapes: &shapes,
        total_degrees: None,
        beta,
        likely_images: 2,
    };
    let support = |(index, factor)| Support::new(&step, index, factor).unwrap();
    let supports: Vec<_> = lifting.factors.iter().enumerate().map(support).collect();
    let values = known_values(&univariate.cofactor.ring, &supports, 2).unwrap();
    let probes = ProbedImages::new(&step, &prober, &[], &lifting.factors, &values, 2, &mut dice).unwrap();
    test(&Fixture { stage: &Stage::new(&step, &supports, &values), axes: dice.axes(&field), probes: &probes });
}
