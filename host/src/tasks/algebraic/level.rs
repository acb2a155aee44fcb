//! The factors over a field that involve one main variable. Each embedding is lifted as a prime is over Z.

use dashu_base::Gcd;
use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, poly};
use rustc_hash::FxHashSet;

use super::class::Class;
use super::components::{Component, components};
use super::factor::AlgebraicFactor;
use super::norms::Axis;
use super::rest::{Rest, of_residues};
use crate::cmbbshl::level::alpha;
use crate::cmbbshl::recover::restored;
use crate::error::{Attempt, Error, Unlucky, ensure};
use crate::field::{Embedding, MAX_DEGREE, too_large};
use crate::integer::balanced;
use crate::job::dice::{Dice, PrimeSize};
use crate::job::meter::Phase;
use crate::lift::lifting::Lifting;
use crate::lift::order::Order;
use crate::sample::bivariate::Bivariate;
use crate::sample::cofactor::Cofactor;
use crate::sample::image::{ImageFactor, point_modulo};
use crate::sample::line::UnivariateFactors;
use crate::zx;

/// Of so many primes at which an image has a root, the one with the most is taken. Its factors are then the smallest.
const SPLITTING_TRIALS: usize = 12;
/// A polynomial of degree d has a root modulo one prime in d. After so many times d primes it is given up.
const PATIENCE: usize = 100;
/// With more repeats than this for each new prime, the suitable ones have run out.
const REPEATS_FOR_EACH_PRIME: usize = 10;

pub(super) struct Level<'a> {
    rest: &'a Rest<'a>,
    order: Order,
    alpha: Vec<u64>,
    classes: Vec<Class>,
}

/// The monic image of a factor at α, and its multiplicity.
type Start = (Vec<Residue>, u32);

impl<'a> Level<'a> {
    /// Chooses the order and α, and finds how the image there factors.
    pub fn start(rest: &'a Rest<'a>, failures: u32, dice: &mut Dice) -> Attempt<Self> {
        let job = rest.prober.job;
        job.meter.enter(Phase::Univariate);
        let embedding = rest.embedding(&dice.prime_of(PrimeSize::Lane, &job.meter))?;
        rest.with_cofactor(&embedding, |cofactor| {
            let order = Order::choose(cofactor.degrees, &job.order, rest.homogeneous);
            let mut level = Self { rest, alpha: alpha(cofactor, &order, failures, dice)?, order, classes: Vec::new() };
            let [axis, _] = dice.axes(&embedding.field);
            let (field, one) = (embedding.field, [embedding.field.one()]);
            let row = cofactor.modulo(field).on_axis(
                &point_modulo(&field, &level.alpha),
                level.order.main,
                &one,
                axis,
                true,
            )?;
            let mut parts = Vec::new();
            poly::square_free(&field, &row, &mut zeros(poly::square_free_scratch(row.len()))?, |part, times| {
                parts.push((part.to_vec(), times as u32))
            })?;
            let mut degree = 0;
            for norm in level.axis().norms(rest.terms, failures, dice)? {
                let factors =
                    parts.iter().map(|(part, times)| Ok((norm.factor_of(part, &embedding)?.len() - 1, *times)));
                let Some((own, times)) = factors.collect::<Attempt<Vec<_>>>()?.into_iter().find(|&(own, _)| own > 0)
                else {
                    continue;
                };
                ensure(own * rest.numbers.degree() + 1 == norm.polynomial.len(), Unlucky::DegenerateImage)?;
                degree += own * times as usize;
                level.classes.push(Class::new(norm, times));
            }
            ensure(degree + 1 == row.len(), Unlucky::DegenerateImage).map(|()| level)
        })
    }

    fn axis(&self) -> Axis<'_> {
        Axis { prober: self.rest.prober, numbers: self.rest.numbers, main: self.order.main, alpha: &self.alpha }
    }

    /// Finds into how many absolute factors each one splits, and says whether any does.
    pub fn count_parts(&mut self, dice: &mut Dice) -> Attempt<bool> {
        let job = self.rest.prober.job;
        job.meter.enter(Phase::Shapes);
        let mut open: Vec<_> = (0..self.classes.len()).filter(|&index| self.degree_of(index) > 1).collect();
        let mut target = None;
        while !open.is_empty() {
            let embedding = self.embedding_for(target, 1, dice)?;
            let ring = Ring::new(embedding.field);
            let tables = self.rest.with_cofactor(&embedding, |cofactor| {
                self.on_line(cofactor, embedding.field, &self.starts(cofactor, &embedding, dice)?, dice)
            })?;
            open.retain(|&index| may_split(&tables[index]));
            if let Some(index) = target.filter(|_| open.first() == target.as_ref()) {
                let all = components(job, &ring, &tables[index], dice)?;
                let Some(Component { start, .. }) = all.iter().find(|component| component.has_point) else { continue };
                self.classes[index].parts = self.degree_of(index) / (start.len() - 1);
                open.remove(0);
            }
            target = open.first().copied();
        }
        match self.classes.iter().map(|class| class.parts).max().unwrap_or(1) {
            1 => Ok(false),
            _ if self.rest.numbers.degree() > 1 => Err(Error::Input(
                "a factor splits further, and --absolute writes such factors only for an input without algebraic numbers".into(),
            )
            .into()),
            ..=MAX_DEGREE => Ok(true),
            _ => Err(too_large().into()),
        }
    }

    /// The degree of one factor in the main variable.
    fn degree_of(&self, index: usize) -> usize {
        (self.classes[index].norm.polynomial.len() - 1) / self.rest.numbers.degree()
    }

    /// The best of so many embeddings in which the `target` class has a root, if there is one.
    fn embedding_for(&self, target: Option<usize>, trials: usize, dice: &mut Dice) -> Attempt<Embedding> {
        let job = self.rest.prober.job;
        let Some(target) = target else { return self.rest.embedding(&dice.prime_of(PrimeSize::Lane, &job.meter)) };
        let norm = &self.classes[target].norm;
        let mut found = Vec::new();
        for _ in 0..PATIENCE * norm.polynomial.len() * trials {
            job.tick()?;
            let embedding = self.rest.embedding(&dice.prime_of(PrimeSize::Lane, &job.meter))?;
            let roots =
                zx::roots_in_field(&Ring::new(embedding.field), &norm.shifted(&embedding), &mut dice.rng)?.len();
            found.extend((roots > 0).then_some((roots, embedding)));
            if found.len() == trials || roots + 1 == norm.polynomial.len() {
                break;
            }
        }
        Ok(found.into_iter().max_by_key(|(roots, _)| *roots).ok_or(Unlucky::DegenerateImage)?.1)
    }

    /// One for each class.
    fn starts(&self, cofactor: &Cofactor, embedding: &Embedding, dice: &mut Dice) -> Attempt<Vec<Start>> {
        let field = embedding.field;
        let [axis, _] = dice.axes(&field);
        let mut row = cofactor.modulo(field).on_axis(
            &point_modulo(&field, &self.alpha),
            self.order.main,
            &[field.one()],
            axis,
            false,
        )?;
        let mut scratch = zeros(poly::square_free_scratch(row.len()))?;
        let len = poly::square_free_part(&field, &mut row, &mut scratch)?;
        let start = |(index, class): (usize, &Class)| {
            let start = class.norm.factor_of(&row[..len], embedding)?;
            ensure(start.len() == self.degree_of(index) + 1, Unlucky::DegenerateImage)
                .map(|()| (start, class.multiplicity))
        };
        self.classes.iter().enumerate().map(start).collect()
    }

    /// The factors along a random line through α.
    fn on_line(&self, cofactor: &Cofactor, field: Field, starts: &[Start], dice: &mut Dice) -> Attempt<Vec<Bivariate>> {
        let mut direction = vec![Residue::ZERO; self.alpha.len()];
        self.order.lifted.iter().for_each(|&variable| direction[variable] = dice.residue(&field));
        let univariate =
            UnivariateFactors::new(cofactor.modulo(field), self.order.main, &self.alpha, &images(&field, starts))?;
        univariate.along(&direction, None, dice.axes(&field))
    }

    /// Lifts in one embedding after another, until all coefficients are known.
    pub fn factors(mut self, dice: &mut Dice) -> Attempt<Vec<(AlgebraicFactor, u32)>> {
        let rest = self.rest;
        let mut primes = FxHashSet::default();
        let mut repeats = 0;
        while self.classes.iter().any(|class| class.factor.is_none()) {
            // Even a finished class is best split, as all are lifted.
            let splitting = self.classes.iter().enumerate().filter(|(_, class)| class.parts > 1);
            let target = splitting.max_by_key(|(_, class)| (class.factor.is_none(), class.parts));
            let parts = target.map_or(1, |(_, class)| class.parts);
            let embedding = self.embedding_for(target.map(|(index, _)| index), SPLITTING_TRIALS, dice)?;
            let known_bits = primes.len() * embedding.field.modulus().ilog2() as usize;
            // Primes with many roots are few, so one may come again.
            if !primes.insert(embedding.field.modulus()) {
                repeats += 1;
                ensure(repeats <= REPEATS_FOR_EACH_PRIME * primes.len(), Unlucky::Collision)?;
                continue;
            }
            let (owners, lifting) = rest.with_cofactor(&embedding, |cofactor| {
                let most_bits = (rest.numbers.degree() * parts).pow(2) * cofactor.max_bits(&self.alpha);
                ensure(known_bits <= most_bits, Unlucky::LostSupport)?;
                self.lift(cofactor, &embedding, dice)
            })?;
            rest.prober.job.meter.enter(Phase::Recovery);
            let axis = Axis { prober: rest.prober, numbers: rest.numbers, main: self.order.main, alpha: &self.alpha };
            for (owner, factor) in owners.into_iter().zip(lifting.factors) {
                if let Some(class) = owner.map(|index| &mut self.classes[index]).filter(|class| class.factor.is_none())
                {
                    let lifted = of_residues(
                        &embedding.field,
                        restored(factor.monomials, self.order.dropped),
                        &factor.coefficients,
                    );
                    class.include(lifted, &embedding, &axis, rest.numbers, dice)?;
                }
            }
        }
        Ok(self.classes.into_iter().filter_map(|class| Some((class.factor?, class.multiplicity))).collect())
    }

    /// The factors in one embedding, and the class of each, unless it is a product of several of its parts.
    fn lift(
        &self,
        cofactor: &Cofactor,
        embedding: &Embedding,
        dice: &mut Dice,
    ) -> Attempt<(Vec<Option<usize>>, Lifting)> {
        let field = embedding.field;
        let whole = self.starts(cofactor, embedding, dice)?;
        let splits = self.classes.iter().any(|class| class.parts > 1);
        let tables = if splits { self.on_line(cofactor, field, &whole, dice)? } else { Vec::new() };
        let (mut owners, mut starts) = (Vec::new(), Vec::new());
        for (index, (class, (start, times))) in self.classes.iter().zip(whole).enumerate() {
            let own = match class.parts {
                1 => vec![start],
                _ => components(cofactor.job, &Ring::new(field), &tables[index], dice)?
                    .into_iter()
                    .map(|part| part.start)
                    .collect(),
            };
            owners.extend(
                own.iter().map(|start| ((start.len() - 1) * class.parts == self.degree_of(index)).then_some(index)),
            );
            starts.extend(own.into_iter().map(|start| (start, times)));
        }
        let images = images(&field, &starts);
        let univariate = UnivariateFactors::new(cofactor.modulo(field), self.order.main, &self.alpha, &images)?;
        let mut lifting = Lifting::new(field, self.order.main, &images);
        for _ in &self.order.lifted {
            cofactor.job.tick()?;
            lifting.step(&univariate, &self.order, None, dice)?;
        }
        Ok((owners, lifting))
    }
}

fn images(field: &Field, starts: &[Start]) -> Vec<ImageFactor> {
    let integers = |start: &Vec<Residue>| start.iter().map(|&residue| balanced(field, residue).into()).collect();
    starts
        .iter()
        .map(|(start, multiplicity)| ImageFactor { coefficients: integers(start), multiplicity: *multiplicity })
        .collect()
}

/// Conjugates have the same degrees, so their number divides each of the product's.
fn may_split(table: &Bivariate) -> bool {
    let ends = [0, table.width - 1].into_iter().filter_map(|column| table.column_degree(column));
    ends.chain([table.height() - 1]).fold(table.width - 1, Gcd::gcd) > 1
}
