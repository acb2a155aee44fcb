//! A search in a checkpoint. These types are the format, so they must not follow the code's.

use std::borrow::Cow;

use dashu_int::{IBig, UBig};
use henselbox_kernel::Field;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::level::Level;
use super::search::Search;
use crate::integer::reconstruct::Remainders;
use crate::job::dice::Dice;
use crate::job::store::{Chunk, chunk, pack, words};
use crate::lift::lifting::Lifting;
use crate::lift::order::Order;
use crate::poly::Polynomial;
use crate::poly::coefficients::Coefficients;
use crate::poly::factor::Factor;
use crate::poly::modular::Modular;
use crate::poly::monomials::Monomials;
use crate::sample::bivariate::Bivariate;
use crate::sample::image::ImageFactor;

/// Little-endian, in two's complement where it has a sign.
type Integer = ByteBuf;
/// Little-endian words of eight bytes.
type Words = ByteBuf;

/// The first chunk of a search.
#[derive(Serialize, Deserialize)]
struct SearchRecord {
    remaining: Vec<u32>,
    homogeneous: bool,
    level: Option<LevelRecord>,
    attempt: u32,
    setbacks: u32,
    /// The key and the position of a ChaCha8 stream.
    dice: ([u8; 32], u128),
}

/// What follows in the first chunk, from version 2 on and only if there are any: the shapes of the level's factors in
/// each of its next variables, the nearest last.
type ShapesRecord = Vec<Vec<Words>>;

/// Each further chunk: a known factor.
#[derive(Serialize, Deserialize)]
struct FactorRecord<'a> {
    monomials: MonomialsRecord,
    coefficients: CoefficientsRecord<'a>,
    multiplicity: u32,
}

#[derive(Serialize, Deserialize)]
enum CoefficientsRecord<'a> {
    Small(Cow<'a, [i64]>),
    Big(Vec<Integer>),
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
    factors: Vec<(MonomialsRecord, Words)>,
    total_degrees: Option<Vec<Vec<usize>>>,
    probes: u64,
    /// For each factor, a modulus and its coefficients modulo that.
    remainders: Vec<(Integer, Vec<Integer>)>,
}

#[derive(Serialize, Deserialize)]
struct MonomialsRecord {
    /// Variables and their degrees.
    bounds: Vec<(usize, u32)>,
    /// For each term, their exponents, each in as many bits as its degree has. They fill a word from
    /// its high end, and one that does not fit starts the next.
    exponents: Words,
}

/// The chunks of a search, given its earlier ones. A known factor never changes, so it is encoded once.
pub(crate) fn encode(search: &Search, mut chunks: Vec<Chunk>) -> Vec<Chunk> {
    let record = SearchRecord {
        remaining: search.remaining.clone(),
        homogeneous: search.homogeneous,
        level: search.level.as_ref().map(LevelRecord::new),
        attempt: search.attempt,
        setbacks: search.setbacks,
        dice: (search.dice.rng.get_seed(), search.dice.rng.get_word_pos()),
    };
    let lifting = search.level.as_ref().map(|level| &level.lifting).filter(|lifting| !lifting.shapes.is_empty());
    let head = lifting.map_or_else(|| to_chunk(&record), |lifting| to_chunk(&(&record, encode_shapes(lifting))));
    chunks.splice(..chunks.len().min(1), [head]);
    chunks.extend(search.known.iter().skip(chunks.len() - 1).map(|factor| to_chunk(&FactorRecord::new(factor))));
    chunks
}

fn encode_shapes(Lifting { field, shapes, .. }: &Lifting) -> ShapesRecord {
    let encode = |shape: &Bivariate| pack(shape.cells.iter().map(|&cell| field.value(cell))).into();
    shapes.iter().map(|shapes| shapes.iter().map(encode).collect()).collect()
}

fn decode_shapes(bytes: &[u8], level: &Level) -> Option<Vec<Vec<Bivariate>>> {
    let decode = |(cells, image): (&Words, &ImageFactor)| {
        let cells: Vec<_> = words(cells).map(|cell| level.lifting.field.residue(cell)).collect();
        let width = image.coefficients.len();
        (!cells.is_empty() && cells.len().is_multiple_of(width)).then_some(Bivariate { width, cells })
    };
    let of_variable = |shapes: &Vec<Words>| {
        (shapes.len() == level.images.len()).then(|| shapes.iter().zip(&level.images).map(decode).collect())?
    };
    postcard::from_bytes::<ShapesRecord>(bytes).ok()?.iter().map(of_variable).collect()
}

fn to_chunk(record: &impl Serialize) -> Chunk {
    chunk(postcard::to_allocvec(record).unwrap_or_default())
}

/// The search, if the chunks hold one in `len` variables.
pub(crate) fn decode(chunks: &[Chunk], len: usize) -> Option<Search> {
    let (head, known) = chunks.split_first()?;
    let (record, rest) =
        postcard::take_from_bytes::<SearchRecord>(head).ok().filter(|(record, _)| record.remaining.len() == len)?;
    let mut level = record.level.map_or(Some(None), |level| level.restore(len).map(Some))?;
    if let Some(level) = level.as_mut().filter(|_| !rest.is_empty()) {
        level.lifting.shapes = decode_shapes(rest, level)?;
    }
    let factor = |chunk: &Chunk| postcard::from_bytes::<FactorRecord>(chunk).ok()?.restore(len);
    let mut dice = Dice::new(0);
    dice.rng = ChaCha8Rng::from_seed(record.dice.0);
    dice.rng.set_word_pos(record.dice.1);
    Some(Search {
        remaining: record.remaining,
        homogeneous: record.homogeneous,
        known: known.iter().map(factor).collect::<Option<_>>()?,
        level,
        attempt: record.attempt,
        setbacks: record.setbacks,
        dice,
        key: None,
    })
}

fn signed(integer: &IBig) -> Integer {
    integer.to_le_bytes().into_vec().into()
}

fn unsigned(integer: &UBig) -> Integer {
    integer.to_le_bytes().into_vec().into()
}

impl<'a> FactorRecord<'a> {
    fn new(Factor { polynomial, multiplicity }: &'a Factor) -> Self {
        let coefficients = match &polynomial.coefficients {
            Coefficients::Small(words) => CoefficientsRecord::Small(words.into()),
            Coefficients::Big(integers) => CoefficientsRecord::Big(integers.iter().map(signed).collect()),
        };
        Self { monomials: MonomialsRecord::new(&polynomial.monomials), coefficients, multiplicity: *multiplicity }
    }

    fn restore(self, len: usize) -> Option<Factor> {
        let coefficients = match self.coefficients {
            CoefficientsRecord::Small(words) => Coefficients::Small(words.into()),
            CoefficientsRecord::Big(integers) => integers.iter().map(|bytes| IBig::from_le_bytes(bytes)).collect(),
        };
        let monomials = self.monomials.restore(len, coefficients.len())?;
        Some(Factor { polynomial: Polynomial { monomials, coefficients }, multiplicity: self.multiplicity })
    }
}

impl LevelRecord {
    fn new(Level { order, alpha, images, lifting, remainders }: &Level) -> Self {
        let factor = |factor: &Modular| {
            (
                MonomialsRecord::new(&factor.monomials),
                pack(factor.coefficients.iter().map(|&c| lifting.field.value(c))).into(),
            )
        };
        Self {
            main: order.main,
            lifted: order.lifted.clone(),
            dropped: order.dropped,
            alpha: alpha.clone(),
            images: images
                .iter()
                .map(|image| (image.coefficients.iter().map(signed).collect(), image.multiplicity))
                .collect(),
            prime: lifting.field.modulus(),
            steps: lifting.steps,
            factors: lifting.factors.iter().map(factor).collect(),
            total_degrees: lifting.total_degrees.clone(),
            probes: lifting.probes,
            remainders: remainders
                .iter()
                .map(|r| (unsigned(&r.modulus), r.values.iter().map(unsigned).collect()))
                .collect(),
        }
    }

    fn restore(self, len: usize) -> Option<Level> {
        let Self { main, lifted, dropped, alpha, images, steps, total_degrees, probes, .. } = self;
        let in_range = lifted.iter().chain(&dropped).chain([&main]).all(|&variable| variable < len);
        let fits = in_range && alpha.len() == len && steps <= lifted.len() && images.len() == self.factors.len();
        let field = Field::new(self.prime).ok().filter(|_| fits)?;
        let image = |(coefficients, multiplicity): (Vec<Integer>, u32)| ImageFactor {
            coefficients: coefficients.iter().map(|c| IBig::from_le_bytes(c)).collect(),
            multiplicity,
        };
        let factor = |(monomials, coefficients): (MonomialsRecord, Words)| {
            let coefficients: Vec<_> = words(&coefficients).map(|c| field.residue(c)).collect();
            Some(Modular { monomials: monomials.restore(len, coefficients.len())?, coefficients })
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
                images: 0,
                shapes: Vec::new(),
            },
            remainders: self.remainders.into_iter().map(remainders).collect(),
        })
    }
}

impl MonomialsRecord {
    fn new(monomials: &Monomials) -> Self {
        Self { bounds: monomials.bounds().collect(), exponents: pack(monomials.packed().iter().copied()).into() }
    }

    fn restore(self, len: usize, terms: usize) -> Option<Monomials> {
        let in_range = !self.bounds.is_empty() && self.bounds.iter().all(|&(variable, _)| variable < len);
        Monomials::from_packed(self.bounds, words(&self.exponents).collect())
            .filter(|monomials| in_range && monomials.len() == terms)
    }
}
