//! Ben-Or and Tiwari's interpolation (1988), raced against lifting on a budget of probes.
//!
//! At the powers of a random point, a sum of s terms is a sum of s geometric sequences, and 2 s + 1 values show
//! those. Shifting a few variables by powers of a root of unity turns each weight by a power of that root,
//! whose logarithm spells out the term's exponents in them. So the degrees do not matter, and may be negative.

pub(crate) mod denominator;
mod logarithm;

use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, vector};

use self::logarithm::{LOGARITHM_BITS, RootOfUnity};
use super::guess::Schedule;
use super::prober::Prober;
use super::prony;
use crate::error::{Attempt, Failure};
use crate::integer::reconstruct::Remainders;
use crate::integer::reduce;
use crate::job::dice::Dice;
use crate::job::meter::Phase;
use crate::poly::Polynomial;
use crate::poly::factor::Power;

/// The bits for each exponent, with its sign. The narrow ones take fewer probes, and are tried first.
const EXPONENT_BITS: [u32; 2] = [12, 24];

/// The values of a function at some points.
pub(crate) type Function<'a> = &'a (dyn Fn(&Field, &[Vec<Residue>]) -> Attempt<Vec<Residue>> + Sync);

/// A constant multiple of a function: a polynomial that no variable divides, times powers of variables.
pub(crate) struct Laurent {
    pub polynomial: Polynomial,
    pub monomial: Vec<Power>,
}

pub(crate) struct Race<'a> {
    prober: &'a Prober<'a>,
    function: Function<'a>,
    ring: Ring,
    root: RootOfUnity,
    beta: Vec<Residue>,
    values: Vec<Residue>,
    is_lost: bool,
    dice: Dice,
}

impl<'a> Race<'a> {
    /// A race for a function of the prober's variables.
    pub fn new(prober: &'a Prober<'a>, function: Function<'a>, mut dice: Dice) -> Self {
        prober.job.meter.count_prime();
        let root = RootOfUnity::random(&mut dice);
        let beta = dice.point(&root.field, prober.variables());
        Self { prober, function, ring: Ring::new(root.field), root, beta, values: Vec::new(), is_lost: false, dice }
    }

    /// The function, if `budget` values in all show its terms.
    pub fn run(&mut self, budget: usize) -> Attempt<Option<Laurent>> {
        self.prober.job.meter.enter(Phase::Race);
        let field = self.root.field;
        while !self.is_lost && self.values.len() < budget {
            let done = self.values.len();
            let more = (done / 8).max(if self.prober.formula().is_some() { 16 } else { 4 }).min(budget - done);
            let ones = vec![field.one(); self.beta.len()];
            let outcome = self.sequence(&field, &self.beta, &ones, done..done + more).and_then(|values| {
                self.values.extend(values);
                self.is_lost = prony::node_polynomial(&field, &self.values)?.is_some();
                if self.is_lost { self.finish() } else { Ok(None) }
            });
            match outcome {
                Ok(None) => {}
                Err(Failure::Unlucky(_)) => self.is_lost = true,
                outcome => return outcome,
            }
        }
        Ok(None)
    }

    /// The values at `start` β^k, for k one more than each of `indices`.
    fn sequence(
        &self,
        field: &Field,
        beta: &[Residue],
        start: &[Residue],
        indices: std::ops::Range<usize>,
    ) -> Attempt<Vec<Residue>> {
        let mut point: Vec<_> =
            start.iter().zip(beta).map(|(&s, &b)| field.mul(s, field.pow(b, indices.start as u64))).collect();
        let next = |_| {
            for (coordinate, &step) in point.iter_mut().zip(beta) {
                *coordinate = field.mul(*coordinate, step);
            }
            point.clone()
        };
        (self.function)(field, &indices.map(next).collect::<Vec<_>>())
    }

    fn finish(&mut self) -> Attempt<Option<Laurent>> {
        let field = self.root.field;
        let nodes = prony::nodes(&self.ring, &self.values, &mut self.dice)?;
        let Some(nodes) = nodes.filter(|nodes| !nodes.is_empty()) else { return Ok(None) };
        let weights = prony::weights(&self.ring, &nodes, &self.values)?;
        for bits in EXPONENT_BITS {
            let Some(exponents) = self.exponents(&nodes, &weights, bits)? else { continue };
            let limit = self.prober.job.options.max_degree.into();
            if monomial_values(&field, &exponents, &self.beta)? == nodes
                && exponents.iter().flatten().all(|e| e.abs() <= limit)
            {
                return self.over_the_integers(exponents, &weights);
            }
        }
        Ok(None)
    }

    /// The exponents of each term, if each fits so many bits.
    fn exponents(&self, nodes: &[Residue], weights: &[Residue], bits: u32) -> Attempt<Option<Vec<Vec<i64>>>> {
        let field = self.root.field;
        let mut exponents = vec![vec![0; self.beta.len()]; nodes.len()];
        for group in self.prober.occurring().chunks((LOGARITHM_BITS / bits) as usize) {
            let mut start = vec![field.one(); self.beta.len()];
            for (place, &variable) in (0..).zip(group) {
                start[variable] = self.root.power(1 << (place * bits));
            }
            let turned =
                prony::weights(&self.ring, nodes, &self.sequence(&field, &self.beta, &start, 0..nodes.len())?)?;
            for ((term, turned), &weight) in exponents.iter_mut().zip(turned).zip(weights) {
                let Some(mut digits) = self.root.logarithm(field.div(turned, weight)?) else { return Ok(None) };
                for &variable in group {
                    term[variable] = digits << (i64::BITS - bits) >> (i64::BITS - bits);
                    digits = (digits - term[variable]) >> bits;
                }
            }
        }
        Ok(Some(exponents))
    }

    /// Adds primes, at a probe for each term, until the coefficients give the right value modulo one more.
    fn over_the_integers(&mut self, exponents: Vec<Vec<i64>>, weights: &[Residue]) -> Attempt<Option<Laurent>> {
        let job = self.prober.job;
        let mut remainders = Remainders::unknown(weights.len());
        remainders.include(&self.root.field, weights)?;
        let mut schedule = Schedule::default();
        while remainders.bits() < 2 * self.prober.coefficient_bits() + 256 {
            self.dice.align(("race", remainders.bits()));
            let ring = Ring::new(self.dice.prime(&job.meter));
            let field = ring.field();
            let beta = self.dice.point(field, self.beta.len());
            let ones = vec![field.one(); beta.len()];
            let nodes = monomial_values(field, &exponents, &beta)?;
            let mut values = self.sequence(field, &beta, &ones, 0..1)?;
            if schedule.is_due()
                && let Some((numerators, denominator)) = remainders.fractions()
            {
                let residues: Vec<_> = numerators.iter().map(|numerator| reduce(field, numerator)).collect();
                if vector::dot(field, &residues, &nodes) == field.mul(values[0], reduce(field, denominator.as_ibig())) {
                    return Ok(Some(Laurent::new(exponents, numerators)));
                }
            }
            // One value more than there are terms shows a term that the first prime hid.
            values.extend(self.sequence(field, &beta, &ones, 1..nodes.len() + 1)?);
            let weights = prony::weights(&ring, &nodes, &values)?;
            let last: Vec<_> = nodes.iter().map(|&node| field.pow(node, values.len() as u64)).collect();
            if vector::dot(field, &weights, &last) != values[nodes.len()] {
                break;
            }
            remainders.include(field, &weights)?;
        }
        Ok(None)
    }
}

impl Laurent {
    fn new(exponents: Vec<Vec<i64>>, coefficients: Vec<dashu_int::IBig>) -> Self {
        let lowest =
            |variable: usize| exponents.iter().map(|term| term[variable]).min().filter(|&exponent| exponent != 0);
        let power = |variable| Some(Power { exponent: lowest(variable)?, base: Polynomial::variable(variable) });
        let monomial = (0..exponents[0].len()).filter_map(power).collect();
        Self { polynomial: Polynomial::from_laurent(exponents, coefficients.into_iter().collect()), monomial }
    }
}

fn monomial_values(field: &Field, exponents: &[Vec<i64>], point: &[Residue]) -> Attempt<Vec<Residue>> {
    let mut inverses = point.to_vec();
    vector::invert_all(field, &mut inverses, &mut point.to_vec())?;
    let power = |(variable, &exponent): (usize, &i64)| {
        field.pow(if exponent < 0 { inverses[variable] } else { point[variable] }, exponent.unsigned_abs())
    };
    Ok(exponents
        .iter()
        .map(|term| term.iter().enumerate().map(power).fold(field.one(), |a, b| field.mul(a, b)))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blackbox::BlackBox;
    use crate::expanded::fixture::{formula, terms};
    use crate::job::Job;
    use crate::job::options::Options;

    fn race(text: &str, budget: usize) -> Option<Laurent> {
        let formula = formula(text);
        let options = Options::default();
        let job = Job::new(formula.variables(), &options).unwrap();
        let prober = Prober::new(&job, &formula);
        Race::new(&prober, &|field, points| prober.probe_all(field, points), Dice::new(1)).run(budget).unwrap()
    }

    #[test]
    fn few_terms_are_found_whatever_their_degrees_and_coefficients() {
        let found = race("(x^9000*y - 10^60/7*z^3 + y^70)*z/x^5", 16).unwrap();
        assert_eq!(found.polynomial.normalized(), terms("7*x^9000*y - 10^60*z^3 + 7*y^70"));
        assert!(found.monomial.iter().map(|power| power.exponent).eq([-5, 1]));
    }

    #[test]
    fn many_terms_and_true_fractions_lose() {
        assert!(race("(x + y + z + 1)^4", 64).is_none() && race("1/(x + y)", 64).is_none());
        assert_eq!(race("(x + y + z + 1)^4", 80).unwrap().polynomial, terms("(x + y + z + 1)^4"));
    }
}
