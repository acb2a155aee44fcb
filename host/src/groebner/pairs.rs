//! The pairs that are still to be reduced, less those that Gebauer and Möller's criteria (1988) spare.

use super::monomials::{Monomial, MonomialTable};

/// The leading monomial of a polynomial, and its position in the basis.
pub(super) type Leader = (Monomial, usize);

struct Pair {
    lcm: Monomial,
    leaders: [Leader; 2],
}

#[derive(Default)]
pub(super) struct Pairs {
    waiting: Vec<Pair>,
    /// The polynomials whose leading monomials no later one divides.
    pub minimal: Vec<Leader>,
}

impl Pairs {
    pub fn lowest_degree(&self, table: &MonomialTable) -> Option<u64> {
        self.waiting.iter().map(|pair| table.degree(pair.lcm)).min()
    }

    /// Removes the pairs of one degree, and returns each of their polynomials with the lcm that it is to be raised to.
    pub fn take(&mut self, degree: u64, table: &MonomialTable) -> Vec<(Monomial, usize)> {
        let due = self.waiting.extract_if(.., |pair| table.degree(pair.lcm) == degree);
        let mut halves: Vec<_> = due.flat_map(|pair| pair.leaders.map(|(_, index)| (pair.lcm, index))).collect();
        halves.sort_unstable();
        halves.dedup();
        halves
    }

    /// Pairs a new polynomial with the others, and says about how much work that took.
    pub fn add(&mut self, leading: Monomial, index: usize, table: &mut MonomialTable) -> usize {
        let work = self.waiting.len() + 32 * self.minimal.len();
        self.waiting.retain(|pair| {
            !table.divides(leading, pair.lcm)
                || pair.leaders.iter().any(|&(own, _)| table.lcm(own, leading) == pair.lcm)
        });
        let mut new: Vec<_> = self
            .minimal
            .iter()
            .map(|&other| Pair { lcm: table.lcm(other.0, leading), leaders: [other, (leading, index)] })
            .collect();
        let is_coprime =
            |pair: &Pair| table.degree(pair.lcm) == table.degree(pair.leaders[0].0) + table.degree(leading);
        new.sort_by_key(|pair| (table.degree(pair.lcm), !is_coprime(pair)));
        let mut kept = Vec::new();
        for pair in new {
            if !kept.iter().any(|&lcm| table.divides(lcm, pair.lcm)) {
                kept.push(pair.lcm);
                self.waiting.extend((!is_coprime(&pair)).then_some(pair));
            }
        }
        self.minimal.retain(|&(other, _)| !table.divides(leading, other));
        self.minimal.push((leading, index));
        work
    }
}
