//! Number fields. A prime with a root of each generator's polynomial is an *embedding*, in which the field's numbers are
//! plain residues.

pub(crate) mod algebra;
pub(crate) mod constant;
mod lattice;
pub(crate) mod radicals;
pub(crate) mod recovery;

use std::sync::{Arc, Mutex};

use dashu_ratio::RBig;
use henselbox_kernel::owned::Ring;
use henselbox_kernel::{Field, Residue, poly, vector};
use rustc_hash::FxHashMap;

use self::constant::Constant;
use self::radicals::{Radical, Term};
use crate::error::{Error, Failure};
use crate::integer::reduce_fraction;
use crate::job::dice::{Dice, Embeddings};
use crate::system::threads::lock;
use crate::zx::{self, Zx};

pub(crate) const MAX_DEGREE: usize = 64;

pub(crate) fn too_large() -> Error {
    Error::Input(format!("the algebraic numbers here generate a field past the limit of degree {MAX_DEGREE}"))
}

/// Its basis is the products of powers of the generators, with the first exponent running fastest.
pub(crate) struct NumberField {
    /// They are independent: the degree is the product of theirs.
    pub generators: Vec<Constant>,
    /// The variables of a box that are numbers, each with its value.
    pub constants: Vec<(usize, Term)>,
    /// A sum of multiples of the generators, that alone generates the field.
    primitive: Vec<u64>,
    embeddings: Mutex<FxHashMap<u64, Embedding>>,
}

#[derive(Clone)]
pub(crate) struct Embedding {
    pub field: Field,
    pub basis: Vec<Residue>,
    pub primitive: Residue,
    constants: Vec<(usize, Residue)>,
}

impl Embedding {
    /// Gives the variables that are numbers their values.
    pub fn place(&self, point: &mut [Residue]) {
        self.constants.iter().for_each(|&(variable, value)| point[variable] = value);
    }
}

impl NumberField {
    /// That of the constants among some variables.
    pub fn of(variables: &[String]) -> Result<Arc<Self>, Error> {
        Self::new(&Constant::among(variables))
    }

    /// That of some constants, each with the variable that stands for it.
    pub fn new(constants: &[(usize, Constant)]) -> Result<Arc<Self>, Error> {
        let (roots, named): (Vec<_>, Vec<_>) =
            constants.iter().partition(|(_, constant)| matches!(constant, Constant::Radical { .. }));
        let radical = |(_, constant): &&(usize, Constant)| match constant {
            Constant::Radical { radicand, index } => {
                Radical::new(&radicand.clone().into(), &(RBig::ONE / RBig::from(*index)))
            }
            _ => Ok(Radical::default()),
        };
        let (mut generators, mut terms) = radicals::basis(&roots.iter().map(radical).collect::<Result<Vec<_>, _>>()?)?;
        for (_, constant) in &named {
            terms.push((RBig::ONE, [vec![0; generators.len()], vec![1]].concat()));
            generators.push(constant.clone());
        }
        if generators.iter().map(Constant::degree).fold(1, usize::saturating_mul) > MAX_DEGREE {
            return Err(too_large());
        }
        let positions = roots.iter().chain(&named).map(|(position, _)| *position);
        let mut numbers = Self { constants: positions.zip(terms).collect(), ..Self::generated_by(generators) };
        numbers.primitive =
            algebra::primitive_element(&numbers.generators, !named.is_empty()).map_err(Failure::into_error)?;
        Ok(Arc::new(numbers))
    }

    /// That of a root of an irreducible polynomial.
    pub fn of_root(minimal: Zx) -> Arc<Self> {
        Arc::new(Self::generated_by(vec![Constant::Conjugates(minimal)]))
    }

    fn generated_by(generators: Vec<Constant>) -> Self {
        Self { primitive: vec![1; generators.len()], generators, constants: Vec::new(), embeddings: Mutex::default() }
    }

    pub fn degree(&self) -> usize {
        self.generators.iter().map(Constant::degree).product()
    }

    /// The exponents of the generators in one element of the basis.
    pub fn exponents(&self, mut position: usize) -> impl Iterator<Item = u32> {
        self.generators.iter().map(Constant::degree).map(move |degree| {
            let exponent = position % degree;
            position /= degree;
            exponent as u32
        })
    }

    /// Some dice, made to draw only primes with an embedding.
    pub fn confine(self: &Arc<Self>, mut dice: Dice) -> Dice {
        dice.embeddings = (!self.generators.is_empty()).then(|| self.clone() as _);
        dice
    }

    /// The one that takes the least root of each polynomial.
    pub fn embedding(&self, field: &Field) -> Option<Embedding> {
        if let Some(known) = lock(&self.embeddings).get(&field.modulus()) {
            return Some(known.clone());
        }
        let least_root = |generator: &Constant| {
            let minimal = zx::modulo(field, &generator.minimal());
            let roots = zx::roots_in_field(&Ring::new(*field), poly::trim(&minimal), &mut Dice::new(0).rng).ok()?;
            roots.into_iter().min_by_key(|&root| field.value(root))
        };
        let roots: Vec<_> = self.generators.iter().map(least_root).collect::<Option<_>>()?;
        let monomial = |exponents: &mut dyn Iterator<Item = u32>| {
            roots
                .iter()
                .zip(exponents)
                .fold(field.one(), |product, (&root, exponent)| field.mul(product, field.pow(root, exponent.into())))
        };
        let constant = |(variable, (rational, exponents)): &(usize, Term)| {
            Some((
                *variable,
                field.mul(reduce_fraction(field, rational).ok()?, monomial(&mut exponents.iter().copied())),
            ))
        };
        let multiples: Vec<_> = self.primitive.iter().map(|&multiple| field.residue(multiple)).collect();
        let embedding = Embedding {
            field: *field,
            basis: (0..self.degree()).map(|position| monomial(&mut self.exponents(position))).collect(),
            primitive: vector::dot(field, &multiples, &roots),
            constants: self.constants.iter().map(constant).collect::<Option<_>>()?,
        };
        lock(&self.embeddings).insert(field.modulus(), embedding.clone());
        Some(embedding)
    }
}

impl Embeddings for NumberField {
    fn constants(&self, field: &Field) -> Option<Vec<(usize, Residue)>> {
        Some(self.embedding(field)?.constants)
    }
}

/// Dice that no seed decides, for a box in these variables.
pub(crate) fn fresh_dice(variables: &[String]) -> Result<Dice, Error> {
    Ok(NumberField::of(variables)?.confine(Dice::from_entropy()?))
}
