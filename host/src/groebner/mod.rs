//! Small Groebner bases modulo a prime, by Faugère's F4 (1999) in graded reverse lexicographic order. They only decide
//! questions: whether equations have a root, and what one variable satisfies. Their work is bounded.

mod matrix;
mod monomials;
mod pairs;

use henselbox_kernel::{Field, Residue};

use self::matrix::{Matrix, Multiple};
use self::monomials::{Monomial, MonomialTable, ONE};
use self::pairs::Pairs;
use crate::error::Error;
use crate::job::Job;
use crate::job::dice::Dice;

/// The products that one basis may take: some seconds. Handling a monomial counts as several.
pub(crate) const MAX_WORK: u64 = 1 << 32;

/// Terms in any order, each with an exponent for every variable.
pub(crate) type Terms = Vec<(Vec<u32>, Residue)>;

/// Why there is no basis.
#[derive(Debug)]
pub(crate) enum Stop {
    TooMuchWork,
    Failed(Error),
}

/// By falling monomial, without zeros.
#[derive(Clone, Default)]
struct Polynomial {
    monomials: Vec<Monomial>,
    coefficients: Vec<Residue>,
}

struct Budget<'a> {
    job: &'a Job<'a>,
    left: u64,
}

impl Budget<'_> {
    fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.job.tick().map_err(Stop::Failed)?;
        self.left = self.left.checked_sub(work as u64).ok_or(Stop::TooMuchWork)?;
        Ok(())
    }
}

pub(crate) struct Basis<'a> {
    field: Field,
    table: MonomialTable,
    /// All are monic. The `pairs` know which of them are still needed.
    polynomials: Vec<Polynomial>,
    pairs: Pairs,
    budget: Budget<'a>,
}

impl<'a> Basis<'a> {
    /// That of some polynomials in so many variables, unless it takes more than so much `work`.
    pub fn new(
        job: &'a Job<'a>,
        field: Field,
        variables: usize,
        input: &[Terms],
        work: u64,
        dice: &mut Dice,
    ) -> Result<Self, Stop> {
        let table = MonomialTable::new(variables);
        let budget = Budget { job, left: work };
        let mut basis = Self { field, table, polynomials: Vec::new(), pairs: Pairs::default(), budget };
        let mut waiting: Vec<_> = input.iter().map(|terms| basis.polynomial(terms)).collect();
        waiting.retain(|polynomial| !polynomial.monomials.is_empty());
        while !basis.is_everything() {
            let degree_of = |polynomial: &Polynomial| basis.table.degree(polynomial.monomials[0]);
            let Some(degree) = waiting.iter().map(degree_of).chain(basis.pairs.lowest_degree(&basis.table)).min()
            else {
                break;
            };
            let due: Vec<_> = waiting.extract_if(.., |polynomial| degree_of(polynomial) == degree).collect();
            basis.step(degree, &due, dice)?;
        }
        Ok(basis)
    }

    /// Whether 1 is in the ideal, so that the polynomials have no common root.
    pub fn is_everything(&self) -> bool {
        self.pairs.minimal.iter().any(|&(leading, _)| leading == ONE)
    }

    fn polynomial(&mut self, terms: &Terms) -> Polynomial {
        let nonzero = terms.iter().filter(|(_, coefficient)| !coefficient.is_zero());
        let mut terms: Vec<_> =
            nonzero.map(|(exponents, coefficient)| (self.table.intern(exponents), *coefficient)).collect();
        terms.sort_unstable_by(|a, b| self.table.compare(b.0, a.0));
        let (monomials, coefficients) = terms.into_iter().unzip();
        Polynomial { monomials, coefficients }
    }

    /// Reduces the pairs of one degree, and the `given` polynomials, in one matrix. What is left joins the basis.
    fn step(&mut self, degree: u64, given: &[Polynomial], dice: &mut Dice) -> Result<(), Stop> {
        let mut rows: Vec<_> = given.iter().map(|polynomial| Multiple { polynomial, factor: ONE }).collect();
        for (lcm, index) in self.pairs.take(degree, &self.table) {
            let polynomial = &self.polynomials[index];
            rows.push(Multiple { polynomial, factor: self.table.quotient(lcm, polynomial.monomials[0]) });
        }
        let matrix = Matrix::new(&rows, &self.polynomials, &self.pairs.minimal, &mut self.table, &mut self.budget)?;
        let mut new = matrix.echelon(&self.field, &mut self.budget, dice)?;
        // A lower one may divide a higher one, and then takes its place.
        new.sort_by(|a, b| self.table.compare(b.monomials[0], a.monomials[0]));
        for polynomial in new {
            let work = self.pairs.add(polynomial.monomials[0], self.polynomials.len(), &mut self.table);
            self.polynomials.push(polynomial);
            self.budget.spend(work)?;
        }
        Ok(())
    }

    /// One random linear function of the normal forms of 1, x, x^2 and so on, for one variable x. These values satisfy
    /// the same recurrences as the powers do modulo the ideal.
    pub fn power_values(mut self, variable: usize, mut dice: Dice) -> impl FnMut() -> Result<Residue, Stop> + use<'a> {
        let x = self.table.variable(variable);
        let mut last = Polynomial { monomials: vec![ONE], coefficients: vec![self.field.one()] };
        let mut factor = ONE;
        let mut weights = Vec::new();
        move || {
            let rows = [Multiple { polynomial: &last, factor }];
            let matrix = Matrix::new(&rows, &self.polynomials, &self.pairs.minimal, &mut self.table, &mut self.budget)?;
            let polynomial = matrix.remainder(&self.field, &mut self.budget)?;
            weights.resize_with(self.table.len(), || dice.residue(&self.field));
            let terms = polynomial.monomials.iter().zip(&polynomial.coefficients);
            let value = terms
                .fold(Residue::ZERO, |sum, (&monomial, &c)| self.field.mul_add(weights[monomial as usize], c, sum));
            (last, factor) = (polynomial, x);
            Ok(value)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::options::Options;

    /// Each system has a common root if and only if some point of a small grid is one, as it holds x (x - 1) (x - 2).
    #[test]
    fn roots_are_those_that_a_search_finds() {
        let options = Options::default();
        let job = Job::new(&[], &options).unwrap();
        let field = Field::new((1 << 61) - 1).unwrap();
        let mut dice = Dice::new(1);
        let mut counts = [0; 2];
        for _ in 0..400 {
            let mut small = |bound: u64| (field.value(dice.residue(&field)) % bound) as u32;
            let on_grid = |variable| {
                [(3, 1), (2, -3), (1, 2)]
                    .map(|(power, c)| ((0..3).map(|own| power * u32::from(own == variable)).collect(), field.signed(c)))
            };
            let mut system: Vec<Terms> = (0..3).map(|variable| on_grid(variable).to_vec()).collect();
            for _ in 0..small(4) {
                let terms: std::collections::BTreeMap<_, _> = (0..small(5))
                    .map(|_| (vec![small(3), small(3), small(2)], field.signed(i64::from(small(5)) - 2)))
                    .collect();
                system.push(terms.into_iter().collect());
            }
            let value = |terms: &Terms, point: [u64; 3]| {
                let monomial = |exponents: &[u32]| field.residue((0..3).map(|k| point[k].pow(exponents[k])).product());
                terms.iter().fold(Residue::ZERO, |sum, (exponents, c)| field.mul_add(*c, monomial(exponents), sum))
            };
            let has_root =
                (0..27).any(|k| system.iter().all(|terms| value(terms, [k % 3, k / 3 % 3, k / 9]).is_zero()));
            assert_eq!(Basis::new(&job, field, 3, &system, MAX_WORK, &mut dice).unwrap().is_everything(), !has_root);
            assert!(matches!(Basis::new(&job, field, 3, &system, 1, &mut dice), Err(Stop::TooMuchWork)));
            counts[usize::from(has_root)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
    }
}
