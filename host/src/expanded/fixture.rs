//! Inputs for the tests of the shortcuts, and the plain method as their oracle.

use rand_core::Rng;

use crate::answer::Expansion;
use crate::formula::Formula;
use crate::formula::matrix::Matrix;
use crate::job::dice::Dice;
use crate::job::options::{Method, Options};
use crate::poly::Polynomial;
use crate::poly::factor::Factor;

/// The terms of some text in x, y and z.
pub(crate) fn terms(text: &str) -> Polynomial {
    crate::expand(&formula(text), &Options::default()).unwrap().polynomial
}

pub(crate) fn formula(text: &str) -> Formula {
    Matrix::parse(text.as_bytes(), Some("x,y,z")).unwrap().determinant().unwrap()
}

pub(super) fn names() -> Vec<String> {
    ["x", "y", "z"].map(String::from).into()
}

/// The factors that probes find, with no shortcut.
pub(super) fn plain_factors(text: &str) -> Vec<Factor> {
    let options = Options { opaque: true, method: Method::Cmbbshl, ..Options::default() };
    crate::factor(&formula(text), &options).unwrap().factors
}

/// The factors of the expanded text, with every shortcut.
pub(super) fn fast_factors(text: &str) -> Vec<Factor> {
    let expansion = crate::expand(&formula(text), &Options::default()).unwrap();
    crate::factor(&expansion.formula(), &Options::default()).unwrap().factors
}

pub(super) fn is_plainly_irreducible(text: &str) -> bool {
    matches!(plain_factors(text)[..], [Factor { multiplicity: 1, .. }])
}

/// A constant and some random terms in x, y and z, with exponents below `bound`.
pub(super) fn random_sum(dice: &mut Dice, count: usize, bound: u32) -> String {
    let mut below = |bound| dice.rng.next_u32() % bound;
    let term = |_| format!(" + {}*x^{}*y^{}*z^{}", 1 + below(9), 1 + below(bound), below(bound), below(bound));
    format!("(1{})", (0..count).map(term).collect::<String>())
}

impl Expansion {
    /// The same polynomial, read back from its text.
    pub(crate) fn formula(&self) -> Formula {
        let mut text = Vec::new();
        crate::Printer::new(&self.variables, crate::Format::Text).write_expansion(self, &mut text).unwrap();
        String::from_utf8(text).unwrap().parse().unwrap()
    }
}
