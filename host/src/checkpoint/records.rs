//! A search in format version 1. These types are the format, so they must not follow the code's.

use dashu_int::{IBig, UBig};
use henselbox_kernel::Field;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use serde::{Deserialize, Serialize};

use crate::factor::{Image, Level, Lifting, Order, Search};
use crate::integer::Remainders;
use crate::job::Dice;
use crate::poly::{Modular, Monomials};
use crate::{Factor, Polynomial};

/// Little-endian, in two's complement where it has a sign.
type Integer = Box<[u8]>;

#[derive(Serialize, Deserialize)]
struct SearchRecord {
    remaining: Vec<u32>,
    homogeneous: bool,
    /// Each factor's monomials, coefficients and multiplicity.
    known: Vec<(MonomialsRecord, Vec<Integer>, u32)>,
    level: Option<LevelRecord>,
    attempt: u32,
    setbacks: u32,
    /// The key and the position of a ChaCha8 stream.
    dice: ([u8; 32], u128),
}

#[derive(Serialize, Deserialize)]
struct LevelRecord {
    main: usize,
    lifted: Vec<usize>,
    dropped: Option<usize>,
    alpha: Vec<u64>,
    /// Each univariate factor's coefficients and multiplicity.
    images: Vec<(Vec<Integer>, u32)>,
    prime: u64,
    steps: usize,
    factors: Vec<(MonomialsRecord, Vec<u64>)>,
    total_degrees: Option<Vec<Vec<usize>>>,
    probes: u64,
    /// For each factor, a modulus and its coefficients modulo that.
    remainders: Vec<(Integer, Vec<Integer>)>,
}

#[derive(Serialize, Deserialize)]
struct MonomialsRecord {
    /// Variables and their degrees.
    bounds: Vec<(usize, u32)>,
    /// For each term, the exponents of those variables.
    exponents: Vec<u32>,
}

pub(super) fn encode(search: &Search) -> Vec<u8> {
    let known = |Factor { polynomial, multiplicity }: &Factor| {
        (
            MonomialsRecord::new(&polynomial.monomials),
            polynomial.coefficients.iter().map(|c| c.to_le_bytes()).collect(),
            *multiplicity,
        )
    };
    let record = SearchRecord {
        remaining: search.remaining.clone(),
        homogeneous: search.homogeneous,
        known: search.known.iter().map(known).collect(),
        level: search.level.as_ref().map(LevelRecord::new),
        attempt: search.attempt,
        setbacks: search.setbacks,
        dice: (search.dice.rng.get_seed(), search.dice.rng.get_word_pos()),
    };
    postcard::to_allocvec(&record).unwrap_or_default()
}

/// The search, if the bytes hold one in `len` variables.
pub(super) fn decode(bytes: &[u8], len: usize) -> Option<Search> {
    let record = postcard::from_bytes(bytes).ok().filter(|record: &SearchRecord| record.remaining.len() == len)?;
    let known = |(monomials, coefficients, multiplicity): (MonomialsRecord, Vec<Integer>, u32)| {
        let monomials = monomials.restore(len, coefficients.len())?;
        let coefficients = coefficients.iter().map(|bytes| IBig::from_le_bytes(bytes)).collect();
        Some(Factor { polynomial: Polynomial { monomials, coefficients }, multiplicity })
    };
    let mut dice = Dice::new(0);
    dice.rng = ChaCha8Rng::from_seed(record.dice.0);
    dice.rng.set_word_pos(record.dice.1);
    Some(Search {
        remaining: record.remaining,
        homogeneous: record.homogeneous,
        known: record.known.into_iter().map(known).collect::<Option<_>>()?,
        level: record.level.map_or(Some(None), |level| level.restore(len).map(Some))?,
        attempt: record.attempt,
        setbacks: record.setbacks,
        dice,
    })
}

impl LevelRecord {
    fn new(Level { order, alpha, images, lifting, remainders }: &Level) -> Self {
        let factor = |factor: &Modular| {
            (
                MonomialsRecord::new(&factor.monomials),
                factor.coefficients.iter().map(|&c| lifting.field.value(c)).collect(),
            )
        };
        Self {
            main: order.main,
            lifted: order.lifted.clone(),
            dropped: order.dropped,
            alpha: alpha.clone(),
            images: images
                .iter()
                .map(|image| (image.coefficients.iter().map(IBig::to_le_bytes).collect(), image.multiplicity))
                .collect(),
            prime: lifting.field.modulus(),
            steps: lifting.steps,
            factors: lifting.factors.iter().map(factor).collect(),
            total_degrees: lifting.total_degrees.clone(),
            probes: lifting.probes,
            remainders: remainders
                .iter()
                .map(|r| (r.modulus.to_le_bytes(), r.values.iter().map(UBig::to_le_bytes).collect()))
                .collect(),
        }
    }

    fn restore(self, len: usize) -> Option<Level> {
        let Self { main, lifted, dropped, alpha, images, steps, total_degrees, probes, .. } = self;
        let in_range = lifted.iter().chain(&dropped).chain([&main]).all(|&variable| variable < len);
        let fits = in_range && alpha.len() == len && steps <= lifted.len() && images.len() == self.factors.len();
        let field = Field::new(self.prime).ok().filter(|_| fits)?;
        let image = |(coefficients, multiplicity): (Vec<Integer>, u32)| Image {
            coefficients: coefficients.iter().map(|c| IBig::from_le_bytes(c)).collect(),
            multiplicity,
        };
        let factor = |(monomials, coefficients): (MonomialsRecord, Vec<u64>)| {
            Some(Modular {
                monomials: monomials.restore(len, coefficients.len())?,
                coefficients: coefficients.into_iter().map(|c| field.residue(c)).collect(),
            })
        };
        let remainders = |(modulus, values): (Integer, Vec<Integer>)| Remainders {
            modulus: UBig::from_le_bytes(&modulus),
            values: values.iter().map(|value| UBig::from_le_bytes(value)).collect(),
        };
        Some(Level {
            order: Order { main, lifted, dropped },
            alpha,
            images: images.into_iter().map(image).collect(),
            lifting: Lifting {
                field,
                steps,
                factors: self.factors.into_iter().map(factor).collect::<Option<_>>()?,
                total_degrees,
                probes,
            },
            remainders: self.remainders.into_iter().map(remainders).collect(),
        })
    }
}

impl MonomialsRecord {
    fn new(monomials: &Monomials) -> Self {
        Self {
            bounds: monomials.bounds().collect(),
            exponents: (0..monomials.len()).flat_map(|index| monomials.exponents(index)).collect(),
        }
    }

    fn restore(self, len: usize, terms: usize) -> Option<Monomials> {
        let (mut monomials, mut dense) = (Monomials::new(self.bounds.iter().copied()), vec![0; len]);
        if self.bounds.is_empty() || self.exponents.len() != terms * self.bounds.len() {
            return None;
        }
        for exponents in self.exponents.chunks(self.bounds.len()) {
            for (&(variable, bound), &exponent) in self.bounds.iter().zip(exponents) {
                *dense.get_mut(variable).filter(|_| exponent <= bound)? = exponent;
            }
            monomials.push(|variable| dense[variable]);
        }
        Some(monomials)
    }
}
