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

const GIANT_STEPS_PER_GCD: usize = 4;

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
            // Several giant steps share one long gcd, except the first, which often finds all.
            let mut intervals = Vec::new();
            let mut product = vec![field.one()];
            let batch = if reached == 0 { 1 } else { GIANT_STEPS_PER_GCD };
            while intervals.len() < batch && 2 * (reached + 1) < f.len() {
                cancel.check()?;
                if reached > 0 {
                    let leap = match &leap {
                        Some(leap) => leap,
                        None => leap.insert(Composer::new(&modulus, field, &giant, len - 1, stride)?),
                    };
                    giant = leap.apply(&giant)?;
                }
                reached += stride;
                let interval = Interval::new(field, &modulus, &giant, &babies, reached)?;
                product = modulus.mul(&product, &interval.product)?;
                intervals.push(interval);
            }
            let mut found = ring.gcd(&product, &f)?;
            f = ring.div_rem(&f, &found)?.0;
            for interval in intervals {
                found = interval.take_groups(ring, found, &mut groups)?;
            }
        }
        if f.len() > 1 {
            groups.push((f.len() - 1, f));
        }
        Ok(Some(Self { groups, frobenius }))
    }

    pub(super) fn groups(&self) -> &[(usize, Poly)] {
        &self.groups
    }

    fn degrees(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().flat_map(|(degree, group)| std::iter::repeat_n(*degree, (group.len() - 1) / degree))
    }

    pub fn count(&self) -> usize {
        self.degrees().count()
    }

    /// The monic irreducible factors.
    pub fn split(self, ring: &Ring, rng: &mut impl Rng, cancel: &Cancel) -> Attempt<Vec<Poly>> {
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

/// The degrees of one giant step. A factor of degree `end - i` divides difference i.
struct Interval {
    end: usize,
    differences: Vec<Poly>,
    product: Poly,
}

impl Interval {
    fn new(field: &Field, modulus: &Modulus, giant: &[Residue], babies: &[Poly], end: usize) -> Attempt<Self> {
        let differences: Vec<_> = babies.iter().map(|baby| sum(field, giant, field.neg(field.one()), baby)).collect();
        let product =
            differences[1..].iter().try_fold(differences[0].clone(), |product, d| modulus.mul(&product, d))?;
        Ok(Self { end, differences, product })
    }

    /// Moves the factors of these degrees from f, which has none of lower ones, to `groups`. It returns the rest.
    fn take_groups(&self, ring: &Ring, f: Poly, groups: &mut Vec<(usize, Poly)>) -> Attempt<Poly> {
        let found = common_factor(ring, &self.product, &f)?;
        let rest = ring.div_rem(&f, &found)?.0;
        bisect(ring, found, &self.differences, self.end, groups)?;
        Ok(rest)
    }
}

fn common_factor(ring: &Ring, long: &[Residue], short: &[Residue]) -> Attempt<Poly> {
    Ok(ring.gcd(&ring.div_rem(long, short)?.1, short)?)
}

/// Groups the factors of f, where one of degree `end - i` divides difference i, and there are no others.
fn bisect(ring: &Ring, f: Poly, differences: &[Poly], end: usize, groups: &mut Vec<(usize, Poly)>) -> Attempt<()> {
    let lowest = end + 1 - differences.len();
    match f.len() - 1 {
        0 => {}
        _ if lowest == end => groups.push((end, f)),
        degree if degree < 2 * lowest => groups.push((degree, f)),
        _ => {
            let (upper, lower) = differences.split_at(differences.len() / 2);
            let modulus = Modulus::new(ring, &f)?;
            let mut product = vec![ring.field().one()];
            for difference in lower {
                product = modulus.mul(&product, &ring.div_rem(difference, &f)?.1)?;
            }
            let low = common_factor(ring, &product, &f)?;
            let high = ring.div_rem(&f, &low)?.0;
            bisect(ring, low, lower, end - upper.len(), groups)?;
            bisect(ring, high, upper, end, groups)?;
        }
    }
    Ok(())
}

/// The product of some polynomials in x.
pub(crate) fn product<'a>(ring: &Ring, factors: impl IntoIterator<Item = &'a Vec<Residue>>) -> Attempt<Vec<Residue>> {
    Ok(factors.into_iter().try_fold(vec![ring.field().one()], |product, factor| ring.mul(&product, factor))?)
}

/// The roots that a nonzero polynomial has in the field, each once.
pub(crate) fn roots_in_field(ring: &Ring, f: &[Residue], rng: &mut impl Rng) -> Attempt<Vec<Residue>> {
    let field = ring.field();
    let mut linear = f.to_vec();
    poly::make_monic(field, &mut linear)?;
    if linear.len() > 2 {
        let mut power = Modulus::new(ring, &linear)?.pow(&[Residue::ZERO, field.one()], field.modulus())?;
        power.resize(power.len().max(2), Residue::ZERO);
        power[1] = field.sub(power[1], field.one());
        linear = ring.gcd(&linear, &power)?;
    }
    Ok(roots(ring, &linear, rng)?.unwrap_or_default())
}

/// The roots of a monic polynomial, if it is a product of distinct linear factors.
pub(crate) fn roots(ring: &Ring, f: &[Residue], rng: &mut impl Rng) -> Attempt<Option<Vec<Residue>>> {
    let field = ring.field();
    let x = [Residue::ZERO, field.one()];
    if f.len() > 2 && Modulus::new(ring, f)?.pow(&x, field.modulus())? != x {
        return Ok(None);
    }
    let mut roots = Vec::new();
    let mut pieces = vec![f.to_vec()];
    while let Some(piece) = pieces.pop() {
        match piece[..] {
            [_] => {}
            [constant, _] => roots.push(field.neg(constant)),
            _ => match split_by_squares(ring, &piece, &[field.random(rng), field.one()])? {
                Some((a, b)) => pieces.extend([a, b]),
                None => pieces.push(piece),
            },
        }
    }
    Ok(Some(roots))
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
        // The table is far larger than the cache, so it is read once for all chunks.
        let degree = self.powers.len() / self.block;
        let mut parts = vec![vec![Residue::ZERO; degree]; outer.len().div_ceil(self.block)];
        for (index, row) in self.powers.chunks_exact(self.block).enumerate() {
            for (part, chunk) in parts.iter_mut().zip(outer.chunks(self.block)) {
                part[index] = vector::dot(self.field, row, chunk);
            }
        }
        let mut result = parts.pop().unwrap_or_default();
        for part in parts.iter().rev() {
            result = sum(self.field, part, self.field.one(), &self.modulus.mul(&result, &self.next_power)?);
        }
        Ok(result)
    }
}
