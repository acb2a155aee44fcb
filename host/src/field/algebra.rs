//! A number field modulo any prime, as polynomials in its primitive element θ. That gives norms.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};

use super::NumberField;
use super::constant::Constant;
use crate::error::{Attempt, Error, Unlucky};
use crate::integer::reconstruct::Remainders;
use crate::integer::reduce_fraction;
use crate::job::cancel::Cancel;
use crate::job::dice::Dice;
use crate::poly::span::combination;
use crate::zx::{self, Zx};

/// Of 1, t, t^2, … as the multiples of the generators, so many t are tried.
const PRIMITIVE_TRIALS: u64 = 30;

pub(crate) struct Algebra {
    pub ring: Ring,
    /// The monic polynomial of θ.
    pub minimal: Vec<Residue>,
    generators: Vec<Vec<Residue>>,
}

impl Algebra {
    pub fn new(numbers: &NumberField, field: Field) -> Attempt<Self> {
        Ok(Self::in_sum(&numbers.generators, &numbers.primitive, field)?.ok_or(Unlucky::Collision)?)
    }

    /// There is none unless θ, as the sum of these `multiples` of the generators, generates them all.
    fn in_sum(generators: &[Constant], multiples: &[u64], field: Field) -> Attempt<Option<Self>> {
        let degree = generators.iter().map(Constant::degree).product();
        let mut one = vec![Residue::ZERO; degree];
        one[0] = field.one();
        let mut powers = vec![one];
        for _ in 0..degree {
            let mut next = vec![Residue::ZERO; degree];
            for (product, &multiple) in times_each(&field, generators, &powers[powers.len() - 1])?.iter().zip(multiples)
            {
                vector::add_multiple(&field, &mut next, field.residue(multiple), product);
            }
            powers.push(next);
        }
        let targets = [powers.split_off(degree), times_each(&field, generators, &powers[0])?].concat();
        let in_theta = targets.into_iter().map(|target| combination(&field, powers.clone(), target));
        let Some(mut generators) = in_theta.collect::<Attempt<Option<Vec<_>>>>()? else { return Ok(None) };
        let minimal = generators.remove(0).into_iter().map(|weight| field.neg(weight)).chain([field.one()]).collect();
        Ok(Some(Self { ring: Ring::new(field), minimal, generators }))
    }

    pub fn mul(&self, a: &[Residue], b: &[Residue]) -> Attempt<Vec<Residue>> {
        Ok(self.ring.div_rem(&self.ring.mul(a, b)?, &self.minimal)?.1)
    }

    /// A product times a power.
    pub fn times_power(&self, mut product: Vec<Residue>, base: &[Residue], mut exponent: u32) -> Attempt<Vec<Residue>> {
        let mut square = base.to_vec();
        while exponent > 0 {
            if exponent % 2 == 1 {
                product = self.mul(&product, &square)?;
            }
            square = self.mul(&square, &square)?;
            exponent /= 2;
        }
        Ok(product)
    }

    /// The value of each of the field's constants, with its variable.
    pub fn constants(&self, numbers: &NumberField) -> Attempt<Vec<(usize, Vec<Residue>)>> {
        let mut constants = Vec::new();
        for (variable, (rational, exponents)) in &numbers.constants {
            let mut value = vec![reduce_fraction(self.ring.field(), rational)?];
            for (generator, &exponent) in self.generators.iter().zip(exponents) {
                value = self.times_power(value, generator, exponent)?;
            }
            constants.push((*variable, value));
        }
        Ok(constants)
    }
}

/// An element, by its coordinates in the field's basis, times each generator.
fn times_each(field: &Field, generators: &[Constant], element: &[Residue]) -> Attempt<Vec<Vec<Residue>>> {
    let mut products = Vec::new();
    let mut stride = 1;
    for generator in generators {
        let mut minimal = zx::modulo(field, &generator.minimal());
        poly::make_monic(field, &mut minimal)?;
        let len = stride * generator.degree();
        let mut product = vec![Residue::ZERO; element.len()];
        for (to, from) in product.chunks_mut(len).zip(element.chunks(len)) {
            let (lower, top) = from.split_at(len - stride);
            to[stride..].copy_from_slice(lower);
            to.chunks_mut(stride)
                .zip(&minimal)
                .for_each(|(part, &own)| vector::add_multiple(field, part, field.neg(own), top));
        }
        products.push(product);
        stride = len;
    }
    Ok(products)
}

/// The product of a polynomial's values at all roots of a monic one.
pub(crate) fn norm(ring: &Ring, monic: &[Residue], element: &[Residue]) -> Attempt<Residue> {
    let field = ring.field();
    let mut modulus = monic.to_vec();
    let mut rest = ring.div_rem(element, monic)?.1;
    let mut product = field.one();
    while modulus.len() > 1 {
        let Some(&leading) = rest.last() else { return Ok(Residue::ZERO) };
        let degrees = [modulus.len() - 1, rest.len() - 1];
        product = field.mul(product, field.pow(leading, degrees[0] as u64));
        product = if degrees[0] * degrees[1] % 2 == 1 { field.neg(product) } else { product };
        poly::make_monic(field, &mut rest)?;
        (rest, modulus) = (ring.div_rem(&modulus, &rest)?.1, rest);
    }
    Ok(product)
}

/// Whether a polynomial of positive degree has no proper factor over Q.
pub(crate) fn is_irreducible(f: &Zx, cancel: &Cancel) -> Attempt<bool> {
    let mut dice = Dice::new(0);
    let field = dice.any_prime()?;
    let mut scratch = vec![Residue::ZERO; poly::square_free_scratch(f.len())];
    let is_square_free = poly::square_free_part(&field, &mut zx::modulo(&field, f), &mut scratch)? == f.len();
    Ok(is_square_free && zx::factor(&zx::primitive(f.clone()), &mut dice.rng, cancel)?.len() == 1)
}

/// Multiples of the generators whose sum generates them all. If they `may_be_dependent`, that is ruled out.
pub(super) fn primitive_element(generators: &[Constant], may_be_dependent: bool) -> Attempt<Vec<u64>> {
    let cancel = Cancel::default();
    for generator in generators.iter().filter(|generator| matches!(generator, Constant::Named { .. })) {
        if !is_irreducible(&generator.minimal(), &cancel)? {
            return Err(Error::Input(format!(
                "the minimal polynomial of {generator} is reducible: give one of its factors"
            ))
            .into());
        }
    }
    if generators.len() <= 1 {
        return Ok(vec![1; generators.len()]);
    }
    for base in 1..=PRIMITIVE_TRIALS {
        let multiples: Vec<_> = (0..generators.len() as u32).map(|power| base.wrapping_pow(power)).collect();
        match exact_minimal(generators, &multiples)? {
            None => {}
            Some(minimal) if !may_be_dependent || is_irreducible(&minimal, &cancel)? => return Ok(multiples),
            Some(_) => break,
        }
    }
    let names: Vec<_> = generators.iter().map(Constant::to_string).collect();
    Err(Error::Input(format!(
        "the algebraic numbers {} are dependent, so it matters which root each is: write them in one of them",
        names.join(", ")
    ))
    .into())
}

/// The polynomial of θ over Z, if θ generates the algebra.
fn exact_minimal(generators: &[Constant], multiples: &[u64]) -> Attempt<Option<Zx>> {
    let mut dice = Dice::new(0);
    let mut remainders = None;
    let mut guess = None;
    loop {
        let field = dice.any_prime()?;
        let Some(Algebra { minimal, .. }) = Algebra::in_sum(generators, multiples, field)? else { return Ok(None) };
        let remainders = remainders.get_or_insert_with(|| Remainders::unknown(minimal.len()));
        remainders.include(&field, &minimal)?;
        let next = remainders.fractions().map(|(numerators, _)| numerators);
        if next.is_some() && next == guess {
            return Ok(next);
        }
        guess = next;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_norm_is_the_product_over_the_roots() {
        let mut dice = Dice::new(1);
        let field = dice.any_prime().unwrap();
        let ring = Ring::new(field);
        for (count, len) in (1..6).flat_map(|count| (0..8).map(move |len| (count, len))) {
            let (roots, element) = (dice.point(&field, count), dice.point(&field, len));
            let linear: Vec<_> = roots.iter().map(|&root| vec![field.neg(root), field.one()]).collect();
            let expected = roots
                .iter()
                .fold(field.one(), |product, &root| field.mul(product, poly::evaluate(&field, &element, root)));
            assert_eq!(norm(&ring, &zx::local::product(&ring, &linear).unwrap(), &element).unwrap(), expected);
        }
    }
}
