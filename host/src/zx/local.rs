//! Factoring modulo a prime: by degree first, with Kaltofen and Shoup's baby and giant steps, and
//! then by Cantor and Zassenhaus's random splitting.
//!
//! At degree n that is O(√n) modular compositions and O(n) modular products (Shoup, "A new polynomial
//! factorization algorithm and its implementation", 1995).

use dashu_base::BitTest;
use dashu_int::UBig;
use henselbox_kernel::owned::{Modulus, Ring};
use henselbox_kernel::{Field, Residue, poly, vector};
use rand_core::Rng;

use crate::error::Attempt;
use crate::job::cancel::Cancel;

type Poly = Vec<Residue>;

/// The degrees that a factor over Z can have.
pub(crate) struct DegreeSet(UBig);

impl DegreeSet {
    pub fn all(degree: usize) -> Self {
        Self(UBig::ones(degree + 1))
    }

    /// Keeps the degrees that some of these factors add up to.
    pub fn restrict(&mut self, local: &LocalFactors) {
        self.0 &= local.degrees().fold(UBig::ONE, |sums, degree| &sums | &sums << degree);
    }

    pub fn contains(&self, degree: usize) -> bool {
        self.0.bit(degree)
    }

    /// Whether only 0 and the full degree are left, which proves irreducibility.
    pub fn is_trivial(&self) -> bool {
        self.len() <= 2
    }

    pub fn len(&self) -> usize {
        self.0.count_ones()
    }
}

/// For each degree that occurs, the product of the irreducible factors of that degree.
pub(crate) struct LocalFactors {
    groups: Vec<(usize, Poly)>,
    /// x^p modulo the whole polynomial.
    frobenius: Poly,
}

impl LocalFactors {
    /// Groups the factors of f, of positive degree, or returns `None` if it is not square-free.
    pub fn new(ring: &Ring, mut f: Poly, cancel: &Cancel) -> Attempt<Option<Self>> {
        let field = ring.field();
        let len = f.len();
        let mut scratch = vec![Residue::ZERO; poly::square_free_scratch(len)];
        if poly::square_free_part(field, &mut f, &mut scratch)? < len {
            return Ok(None);
        }
        let modulus = Modulus::new(ring, &f)?;
        let x = vec![Residue::ZERO, field.one()];
        let frobenius = modulus.pow(&x, field.modulus())?;
        // Baby step i is x^(p^i). A factor of degree `reached - i` divides `giant` minus it.
        let stride = (len / 2).isqrt();
        let step = Composer::new(&modulus, field, &frobenius, len - 1, stride)?;
        let mut babies = vec![x];
        let mut giant = frobenius.clone();
        while babies.len() < stride {
            cancel.check()?;
            let next = step.apply(&giant)?;
            babies.push(std::mem::replace(&mut giant, next));
        }
        let mut groups = Vec::new();
        let mut reached = 0;
        let mut leap = None;
        while 2 * (reached + 1) < f.len() {
            cancel.check()?;
            if reached > 0 {
                let leap = match &leap {
                    Some(leap) => leap,
                    None => leap.insert(Composer::new(&modulus, field, &giant, len - 1, stride)?),
                };
                giant = leap.apply(&giant)?;
            }
            reached += stride;
            let differences: Vec<_> =
                babies.iter().map(|baby| sum(field, &giant, field.neg(field.one()), baby)).collect();
            let product =
                differences[1..].iter().try_fold(differences[0].clone(), |product, d| modulus.mul(&product, d))?;
            let mut found = ring.gcd(&product, &f)?;
            f = ring.div_rem(&f, &found)?.0;
            for (i, difference) in differences.iter().enumerate().rev() {
                let group = if found.len() > reached - i { ring.gcd(difference, &found)? } else { continue };
                if group.len() > 1 {
                    found = ring.div_rem(&found, &group)?.0;
                    groups.push((reached - i, group));
                }
            }
        }
        if f.len() > 1 {
            groups.push((f.len() - 1, f));
        }
        Ok(Some(Self { groups, frobenius }))
    }

    fn degrees(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().flat_map(|(degree, group)| std::iter::repeat_n(*degree, (group.len() - 1) / degree))
    }

    pub fn count(&self) -> usize {
        self.degrees().count()
    }

    /// The monic irreducible factors.
    pub(super) fn split(self, ring: &Ring, rng: &mut impl Rng, cancel: &Cancel) -> Attempt<Vec<Poly>> {
        let field = ring.field();
        let mut factors = Vec::new();
        for (degree, group) in self.groups {
            let count = (group.len() - 1) / degree;
            let mut pieces = vec![group.clone()];
            while pieces.len() < count {
                // A trace lies in the prime field modulo each factor, and so does each shift of it.
                let random: Poly = (1..group.len()).map(|_| field.random(rng)).collect();
                let trace = trace(ring, &group, random, &self.frobenius, degree)?;
                for _ in 0..2 * count.ilog2() + 4 {
                    cancel.check()?;
                    let shifted = sum(field, &trace, field.random(rng), &[field.one()]);
                    for index in 0..pieces.len() {
                        if pieces[index].len() > degree + 1
                            && let Some(parts) = split_by_squares(ring, &pieces[index], &shifted)?
                        {
                            pieces[index] = parts.0;
                            pieces.push(parts.1);
                        }
                    }
                }
            }
            factors.extend(pieces);
        }
        Ok(factors)
    }
}

/// Separates the factors of f modulo which `a` is a square, unless they are all or none.
fn split_by_squares(ring: &Ring, f: &[Residue], a: &[Residue]) -> Attempt<Option<(Poly, Poly)>> {
    let field = ring.field();
    let sign = Modulus::new(ring, f)?.pow(&ring.div_rem(a, f)?.1, field.modulus() / 2)?;
    let part = ring.gcd(&sum(field, &sign, field.neg(field.one()), &[field.one()]), f)?;
    Ok(if part.len() == 1 || part.len() == f.len() { None } else { Some((ring.div_rem(f, &part)?.0, part)) })
}

/// a + a^p + … with `degree` terms, modulo f, by doubling.
fn trace(ring: &Ring, f: &[Residue], a: Poly, frobenius: &[Residue], degree: usize) -> Attempt<Poly> {
    let field = ring.field();
    let modulus = Modulus::new(ring, f)?;
    let frobenius = ring.div_rem(frobenius, f)?.1;
    let composer = |inner: &[Residue]| Composer::new(&modulus, field, inner, f.len() - 1, 2);
    let step = composer(&frobenius)?;
    let mut power = frobenius;
    let mut total = a.clone();
    for bit in (0..degree.ilog2()).rev() {
        let leap = composer(&power)?;
        total = sum(field, &total, field.one(), &leap.apply(&total)?);
        power = leap.apply(&power)?;
        if degree >> bit & 1 == 1 {
            total = sum(field, &a, field.one(), &step.apply(&total)?);
            power = step.apply(&power)?;
        }
    }
    Ok(total)
}

/// a + `factor` b.
fn sum(field: &Field, a: &[Residue], factor: Residue, b: &[Residue]) -> Poly {
    let mut result = a.to_vec();
    result.resize(a.len().max(b.len()), Residue::ZERO);
    vector::add_multiple(field, &mut result, factor, b);
    result
}

/// Substitutes a fixed polynomial for x, modulo another (Brent and Kung).
struct Composer<'a> {
    modulus: &'a Modulus<'a>,
    field: &'a Field,
    /// Row i: coefficient i of the first `block` powers.
    powers: Poly,
    block: usize,
    next_power: Poly,
}

impl<'a> Composer<'a> {
    /// The table is sized for about `uses` substitutions.
    fn new(modulus: &'a Modulus, field: &'a Field, inner: &[Residue], degree: usize, uses: usize) -> Attempt<Self> {
        let block = (degree * uses).isqrt().min(degree);
        let mut powers = vec![Residue::ZERO; degree * block];
        let mut next_power = vec![field.one()];
        for k in 0..block {
            for (row, &coefficient) in powers.chunks_exact_mut(block).zip(&next_power) {
                row[k] = coefficient;
            }
            next_power = modulus.mul(&next_power, inner)?;
        }
        Ok(Self { modulus, field, powers, block, next_power })
    }

    fn apply(&self, outer: &[Residue]) -> Attempt<Poly> {
        let mut result = Vec::new();
        for chunk in outer.chunks(self.block).rev() {
            result = self.modulus.mul(&result, &self.next_power)?;
            result.resize(self.powers.len() / self.block, Residue::ZERO);
            for (slot, row) in result.iter_mut().zip(self.powers.chunks_exact(self.block)) {
                *slot = self.field.add(*slot, vector::dot(self.field, row, chunk));
            }
        }
        Ok(result)
    }
}
