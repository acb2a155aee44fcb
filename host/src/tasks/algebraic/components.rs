//! How an irreducible polynomial F(x, t) splits modulo a prime (after Lecerf's recombination).
//!
//! Each root of F(x, 0) is the start of a power series φ. Summed over the roots of a true factor, F/(x - φ) is a
//! polynomial in t. So the higher terms of those series give linear equations for the sets of roots.

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Residue, poly, vector};
use indexmap::IndexMap;
use rayon::prelude::*;

use crate::error::{Attempt, Unlucky};
use crate::formula::linear::echelon::Echelon;
use crate::job::Job;
use crate::job::dice::Dice;
use crate::sample::bivariate::Bivariate;
use crate::zx::LocalFactors;
use crate::zx::local::product;

/// The part of F(x, 0) that belongs to one irreducible factor modulo the prime.
pub(super) struct Component {
    pub start: Vec<Residue>,
    /// A factor with a simple point is irreducible over every field.
    pub has_point: bool,
}

pub(super) fn components(job: &Job, ring: &Ring, table: &Bivariate, dice: &mut Dice) -> Attempt<Vec<Component>> {
    let (field, cancel) = (ring.field(), &job.options.cancel);
    let mut start = table.cells[..table.width].to_vec();
    poly::make_monic(field, &mut start)?;
    let locals =
        LocalFactors::new(ring, start, cancel)?.ok_or(Unlucky::DegenerateImage)?.split(ring, &mut dice.rng, cancel)?;
    let len = table.height() + table.width;
    job.reserve(40 * len * table.width, || format!("series of {len} terms for {} roots", table.width - 1))?;
    let x = dice.residue(field);
    let traces = |local: &Vec<Residue>| SeriesRing { ring, local, table }.traces(x, len, job);
    let columns = locals.par_iter().map(traces).collect::<Attempt<Vec<_>>>()?;
    let mut echelon = Echelon::new(*field, locals.len());
    for power in table.height()..len {
        echelon.insert(power, columns.iter().map(|column| column[power]).enumerate())?;
    }
    // A random solution has one value on each component.
    let mut solution = dice.point(field, locals.len());
    echelon.solve(&mut solution);
    let mut sets = IndexMap::<_, Vec<_>>::new();
    solution.into_iter().zip(locals).for_each(|(value, local)| sets.entry(value).or_default().push(local));
    let component = |set: Vec<Vec<_>>| {
        Ok(Component { start: product(ring, &set)?, has_point: set.iter().any(|local| local.len() == 2) })
    };
    sets.into_values().map(component).collect()
}

/// Power series in t, over the polynomials in x modulo one monic factor of F(x, 0). Each coefficient has room for a
/// product, so that one multiplication of polynomials is one of series.
struct SeriesRing<'a> {
    ring: &'a Ring,
    local: &'a [Residue],
    table: &'a Bivariate,
}

type Series = Vec<Residue>;

impl SeriesRing<'_> {
    fn degree(&self) -> usize {
        self.local.len() - 1
    }

    fn stride(&self) -> usize {
        2 * self.degree() - 1
    }

    /// As long as the first.
    fn mul(&self, a: &Series, b: &Series) -> Attempt<Series> {
        let mut product = self.ring.mul(a, b)?;
        product.resize(a.len(), Residue::ZERO);
        for coefficient in product.chunks_mut(self.stride()).filter(|_| self.degree() > 1) {
            poly::div_rem_classical(self.ring.field(), coefficient, self.local)?;
            coefficient[self.degree()..].fill(Residue::ZERO);
        }
        Ok(product)
    }

    /// Calls `each` with the coefficients of F/(x - φ), from the highest, and returns F(φ).
    fn divide(&self, root: &Series, mut each: impl FnMut(&Series) -> Attempt<()>) -> Attempt<Series> {
        let field = self.ring.field();
        let mut sum = zeros(root.len())?;
        for column in (0..self.table.width).rev() {
            each(&sum)?;
            sum = self.mul(&sum, root)?;
            for (row, constant) in sum.iter_mut().step_by(self.stride()).enumerate() {
                *constant = field.add(*constant, self.table.cell(column, row));
            }
        }
        Ok(sum)
    }

    /// F(φ), and the same of its derivative in x.
    fn value_and_slope(&self, root: &Series) -> Attempt<[Series; 2]> {
        let field = self.ring.field();
        let mut slope = zeros(root.len())?;
        let value = self.divide(root, |coefficient| {
            slope = self.mul(&slope, root)?;
            vector::add_multiple(field, &mut slope, field.one(), coefficient);
            Ok(())
        })?;
        Ok([value, slope])
    }

    /// So many terms of φ, by Newton's method.
    fn root(&self, len: usize, job: &Job) -> Attempt<Series> {
        let field = self.ring.field();
        let minus_one = field.neg(field.one());
        let mut root = self.ring.div_rem(&[Residue::ZERO, field.one()], self.local)?.1;
        root.resize(self.stride(), Residue::ZERO);
        let [_, slope] = self.value_and_slope(&root)?;
        let mut inverse = zeros(self.degree())?;
        let mut scratch = zeros(poly::invert_modulo_scratch(self.local.len()))?;
        poly::invert_modulo(field, &slope[..self.degree()], self.local, &mut inverse, &mut scratch)?;
        while root.len() < len * self.stride() {
            job.tick()?;
            root.resize((2 * root.len()).min(len * self.stride()), Residue::ZERO);
            let [value, slope] = self.value_and_slope(&root)?;
            let mut excess = self.mul(&slope, &inverse)?;
            excess[0] = field.add(excess[0], minus_one);
            inverse.resize(root.len(), Residue::ZERO);
            let correction = self.mul(&excess, &inverse)?;
            vector::add_multiple(field, &mut inverse, minus_one, &correction);
            vector::add_multiple(field, &mut root, minus_one, &self.mul(&value, &inverse)?);
        }
        Ok(root)
    }

    /// So many terms of the sum of F/(x - φ) over the local factor's roots, at one value of `x`.
    fn traces(&self, x: Residue, len: usize, job: &Job) -> Attempt<Vec<Residue>> {
        let field = self.ring.field();
        let root = self.root(len, job)?;
        let mut quotient = zeros(root.len())?;
        self.divide(&root, |coefficient| {
            vector::scale(field, &mut quotient, x);
            vector::add_multiple(field, &mut quotient, field.one(), coefficient);
            Ok(())
        })?;
        // A trace is the top coefficient of the product with the derivative of the modulus.
        let derivative =
            (1..).zip(&self.local[1..]).map(|(power, &own)| field.mul(field.residue(power), own)).collect();
        Ok(self.mul(&quotient, &derivative)?.chunks(self.stride()).map(|own| own[self.degree() - 1]).collect())
    }
}
