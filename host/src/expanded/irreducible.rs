//! Proving irreducibility without lifting.
//!
//! A factor's degree in x is a sum of degrees of the factors of any univariate image of full
//! degree. If a few images leave no such sum but 0 and the whole, only content could split off.

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{bivariate, poly, prime};

use crate::error::Attempt;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::poly::Polynomial;
use crate::zx;
use crate::zx::local::{DegreeSet, LocalFactors};

/// From this sum of degrees on, an image over Z costs more than the test.
const HIGH_DEGREE: u64 = 600;
/// The test gives up after so many images in a row that rule nothing out.
const PATIENCE: usize = 5;

/// Whether a polynomial that no integer or variable divides is shown to be irreducible.
pub(super) fn is_proven(job: &Job, polynomial: &Polynomial, dice: &mut Dice) -> Attempt<bool> {
    match polynomial.monomials.bounds().find(|&(_, degree)| degree == 1) {
        Some((x, _)) => is_primitive(job, polynomial, x, dice),
        None => Ok(super::polygon::is_irreducible(polynomial)),
    }
}

/// The same by the degrees of the factors of univariate images, which costs more.
pub(super) fn is_proven_by_degrees(job: &Job, polynomial: &Polynomial, dice: &mut Dice) -> Attempt<bool> {
    let bounds: Vec<_> = polynomial.monomials.bounds().collect();
    let Some(&(x, degree)) = bounds.iter().min_by_key(|&&(_, degree)| degree).filter(|bound| bound.1 > 1) else {
        return Ok(false);
    };
    // The factorizer of the image in Z[x] makes the same test, so it is made here only where that
    // image would have very long coefficients.
    let others: u64 = bounds.iter().filter(|bound| bound.0 != x).map(|&(_, degree)| u64::from(degree)).sum();
    let mut possible = DegreeSet::all(degree as usize);
    let mut idle = if others < HIGH_DEGREE { PATIENCE } else { 0 };
    while !possible.is_trivial() {
        if idle == PATIENCE {
            return Ok(false);
        }
        let ring = Ring::new(prime::random(&mut dice.rng, zx::prime_bits(degree as usize).max(12))?);
        let field = ring.field();
        let before = possible.len();
        let image = polynomial.modulo(field).on_axis(field, &dice.point(field, job.variables.len()), x);
        if poly::trim(&image).len() == image.len()
            && let Some(local) = LocalFactors::new(&ring, image, &job.options.cancel)?
        {
            possible.restrict(&local);
        }
        idle = if possible.len() < before { 0 } else { idle + 1 };
    }
    is_primitive(job, polynomial, x, dice)
}

/// Whether no factor is free of `x`. Such a factor divides every coefficient of a power of x.
pub(super) fn is_primitive(job: &Job, polynomial: &Polynomial, x: usize, dice: &mut Dice) -> Attempt<bool> {
    let monomials = &polynomial.monomials;
    let width = polynomial.degree(x) as usize + 1;
    let counts = polynomial.terms_by_power(x);
    if counts.contains(&1) {
        return Ok(true);
    }
    let sparsest = (0..counts.len()).filter(|&power| counts[power] > 0).min_by_key(|&power| counts[power]).unwrap_or(0);
    let coefficient = polynomial.coefficient_of(x, sparsest as u32);
    // A factor in y keeps its degree in an image that keeps the whole's, and is content there.
    let field = dice.prime(&job.meter);
    let terms = polynomial.modulo(&field);
    let point = dice.point(&field, job.variables.len());
    for (y, degree) in monomials.bounds().filter(|&(y, _)| coefficient.degree(y) > 0) {
        job.reserve(width * (degree as usize + 1), || format!("an image of degrees {} and {degree}", width - 1))?;
        let mut table = terms.on_plane(&field, &point, [x, y]);
        let mut scratch = zeros(bivariate::primitive_part_scratch(degree as usize + 1))?;
        if poly::trim(&table).len() <= width * degree as usize
            || bivariate::primitive_part(&field, &mut table, width, &mut scratch)?.len() > 1
        {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expanded::fixture::{is_plainly_irreducible, names, terms};
    use crate::job::Job;
    use crate::job::dice::Dice;
    use crate::job::options::Options;

    fn proves(text: &str) -> bool {
        let variables = names();
        let options = Options::default();
        let job = Job::new(&variables, &options).unwrap();
        let mut dice = Dice::new(1);
        // The test by degrees gives up early, and may need a few tries.
        let by_degrees = (0..4).any(|_| is_proven_by_degrees(&job, &terms(text), &mut dice).unwrap());
        by_degrees || is_proven(&job, &terms(text), &mut dice).unwrap()
    }

    #[test]
    fn degree_one_proves_nothing_beside_content() {
        assert!(proves("x*(y + z) + y^2 + z^2"));
        assert!(!proves("x*(y + z) + y^2 - z^2"));
    }

    #[test]
    fn degree_patterns_agree_with_the_plain_method() {
        for text in ["x^4 + x*y^300*z + y^400 + z^300", "(x^2 + y^200 + z)*(x^2 + z^400 + y)", "(x^2 + y^300)^2 - z^2"]
        {
            assert_eq!(proves(text), is_plainly_irreducible(text), "{text}");
        }
    }
}
