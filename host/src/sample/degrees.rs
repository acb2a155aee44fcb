//! The lowest and highest power of each variable, and homogeneity.

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};

use super::diagnosis;
use super::prober::Prober;
use crate::error::{Attempt, Error, Unlucky};
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::Polynomial;
use crate::poly::factor::Factor;
use crate::system::threads::Parallel;

/// A box that has not shown its degree after so many probes is examined for faults.
const SUSPICIOUS_SAMPLES: usize = 64;

pub(crate) struct Degrees {
    pub lowest: Vec<u32>,
    pub highest: Vec<u32>,
    pub homogeneous: bool,
}

impl Degrees {
    /// The degrees of a nonzero box.
    ///
    /// Along one variable, the values at a geometric sequence are a sum of geometric sequences, one
    /// for each power. The sample doubles until the highest power that it could show is absent.
    pub fn discover(prober: &Prober, dice: &mut Dice) -> Attempt<Self> {
        let all = || vec![true; prober.variables()];
        Self::discover_some(prober, prober.source.formula().map_or_else(all, |formula| formula.occurring()), dice)
    }

    /// The same, with the degree taken as 0 for variables that are not said to occur.
    pub fn discover_some(prober: &Prober, occurs: Vec<bool>, dice: &mut Dice) -> Attempt<Self> {
        let job = prober.job;
        let len = prober.variables();
        job.meter.enter(Phase::Degrees);
        let ring = Ring::new(dice.prime(&job.meter));
        let field = ring.field();
        let limit = job.options.max_degree as usize + 2;
        let base = dice.point(field, len);
        let ratio = dice.residue(field);

        let mut open: Vec<_> =
            (0..len).filter(|&variable| occurs[variable]).map(|variable| (variable, Vec::new())).collect();
        let mut lowest = vec![0; len];
        let mut highest = vec![0; len];
        let mut samples = 2;
        while let Some(&(first, _)) = open.first() {
            if samples == SUSPICIOUS_SAMPLES || samples == limit {
                diagnosis::check_repeatable(prober, dice)?;
            }
            if samples == limit {
                return Err(too_high(&job.variables[first], job.options.max_degree).into());
            }
            samples = limit.min(2 * samples);
            job.reserve(samples * (len + open.len() + 50), || format!("finding degrees up to {samples}"))?;
            let mut nodes = vec![Residue::ZERO; samples + 1];
            vector::powers(field, ratio, &mut nodes);
            let solver = ring.solver(&nodes[..samples], &Parallel)?;
            let mut scratch = solver.tree().scratch()?;
            for (variable, mut values) in std::mem::take(&mut open) {
                let moved = nodes[values.len() + 1..].iter().map(|&node| field.mul(node, base[variable]));
                values.extend(prober.along(field, &base, variable, moved)?);
                let mut coefficients = values.clone();
                solver.solve(&mut coefficients, &mut scratch, &Parallel)?;
                if !coefficients[samples - 1].is_zero() {
                    open.push((variable, values));
                    continue;
                }
                lowest[variable] =
                    coefficients.iter().position(|c| !c.is_zero()).ok_or(Unlucky::DegenerateImage)? as u32;
                highest[variable] = poly::trim(&coefficients).len() as u32 - 1;
            }
        }
        let homogeneous = job.levers.homogeneity && is_homogeneous(prober, field, &base, ratio, &highest)?;
        Ok(Self { lowest, highest, homogeneous })
    }

    /// The variables that divide the polynomial. The degrees become those of the quotient.
    pub fn remove_monomial(&mut self) -> Vec<Factor> {
        let dividing =
            self.lowest.iter_mut().zip(&mut self.highest).enumerate().filter(|(_, (lowest, _))| **lowest > 0);
        let remove = |(variable, (lowest, highest)): (usize, (&mut u32, &mut u32))| {
            *highest -= *lowest;
            Factor { polynomial: Polynomial::variable(variable), multiplicity: std::mem::take(lowest) }
        };
        dividing.map(remove).collect()
    }

    /// The degrees of a nonzero polynomial in `len` variables.
    pub fn of(polynomial: &Polynomial, len: usize) -> Self {
        let monomials = &polynomial.monomials;
        let terms = 0..polynomial.len();
        let mut lowest = vec![0; len];
        let mut highest = vec![0; len];
        for (variable, degree) in monomials.bounds() {
            let mut exponents = terms.clone().rev().map(monomials.exponent_of(variable));
            let least = exponents.try_fold(usize::MAX, |least, exponent| (exponent > 0).then(|| least.min(exponent)));
            lowest[variable] = least.unwrap_or(0) as u32;
            highest[variable] = degree;
        }
        let first = monomials.total_degree(0);
        Self { lowest, highest, homogeneous: terms.into_iter().all(|index| monomials.total_degree(index) == first) }
    }
}

fn too_high(name: &str, limit: u32) -> Error {
    Error::Limit(format!("the degree in {name} exceeds --max-degree {limit}, or the box is no polynomial"))
}

/// Whether scaling the point multiplies the value by a power of the scale.
fn is_homogeneous(prober: &Prober, field: &Field, base: &[Residue], scale: Residue, highest: &[u32]) -> Attempt<bool> {
    let scaled: Vec<_> = base.iter().map(|&coordinate| field.mul(coordinate, scale)).collect();
    let before = prober.probe_one(field, base)?;
    let after = prober.probe_one(field, &scaled)?;
    let multiples = std::iter::successors(Some(before), |&value| Some(field.mul(value, scale)));
    Ok(multiples.take(highest.iter().map(|&degree| degree as usize).sum::<usize>() + 1).any(|value| value == after))
}
