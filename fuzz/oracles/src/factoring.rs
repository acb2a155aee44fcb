//! The factorizer, on products of polynomials that are irreducible by construction.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{Gcd, UnsignedAbs};
use henselbox::{Error, Factorization, Matrix, Method, Options};

use crate::Source;
use crate::sparse::{Exponents, NAMES, Sparse, VARIABLES};

pub(crate) type Factors = BTreeMap<Sparse, u32>;

/// A product is written out only up to this many terms.
const MAX_TERMS: usize = 3000;

fn run(text: &str, source: &mut Source, change: impl FnOnce(&mut Options)) -> Result<Factorization, Error> {
    let mut options = Options::default();
    (options.seed, options.threads) = (Some(source.word()), Some(1));
    change(&mut options);
    henselbox::factor(&Matrix::parse(text.as_bytes(), Some(NAMES))?.determinant()?, &options)
}

pub(crate) fn assert_factors(answer: &Factorization, unit: &str, expected: &Factors) {
    let found: Factors =
        answer.factors.iter().map(|factor| (Sparse::of(&factor.polynomial), factor.multiplicity)).collect();
    assert_eq!((answer.unit.to_string().as_str(), &found, answer.factors.len()), (unit, expected, expected.len()));
    assert!(answer.stats.log2_error_bound < -100);
}

pub(crate) fn expanded(factors: &Factors) -> Option<Sparse> {
    let mut repeated = factors.iter().flat_map(|(factor, &power)| std::iter::repeat_n(factor, power as usize));
    repeated.try_fold(Sparse::constant(IBig::ONE), |product, factor| {
        Some(product.mul(factor)).filter(|p| p.0.len() <= MAX_TERMS)
    })
}

/// Rational reconstruction: a fraction of any size and balance comes back from its residues.
pub fn reconstruction(source: &mut Source) {
    let (numerator, denominator) = (source.integer(3000), source.integer(3000).unsigned_abs());
    let common = (&numerator).gcd(&denominator);
    let expected = format!("{}/{}", &numerator / &common, &denominator / common);
    let linear = Sparse::univariate(0, [source.integer(700), source.integer(700)]).normalized();
    let answer =
        run(&format!("{numerator}/{denominator}*({})", linear.text()), source, |options| options.opaque = true)
            .unwrap();
    assert_factors(&answer, expected.trim_end_matches("/1"), &[(linear, 1)].into());
}

/// Z\[x\] factoring, also of polynomials that split badly modulo every prime.
pub fn zx(source: &mut Source) {
    let mut factors = Factors::new();
    for _ in 0..source.pick(1..=4) {
        let factor = match source.pick(0..=2) {
            0 => eisenstein(source, 1, 12),
            1 => square_roots(source),
            _ => {
                // The cyclotomic polynomial of a prime power.
                let (prime, power) = ([2usize, 3, 5, 7][source.pick(0..=3)], source.pick(0..=1) as u32);
                let stride = prime.pow(power + u32::from(prime == 2) * 3);
                Sparse::univariate(0, (0..=(prime - 1) * stride).map(|k| u8::from(k % stride == 0).into()))
            }
        };
        *factors.entry(factor).or_default() += 1;
    }
    assert_factors(&run(&expanded(&factors).unwrap().text(), source, |_| {}).unwrap(), "1", &factors);
}

/// The minimal polynomial of an integer plus the square roots of some primes.
fn square_roots(source: &mut Source) -> Sparse {
    let (x, mut f) =
        (Sparse::univariate(0, [0.into(), 1.into()]), Sparse::univariate(0, [source.integer(3), 1.into()]));
    for prime in [2, 3, 5, 7, 11].into_iter().take(source.pick(1..=5)) {
        let (mut even, mut odd) = (Sparse::default(), Sparse::default());
        for power in (0..=f.0.keys().next_back().unwrap()[0]).rev() {
            let coefficient = Sparse::constant(f.0.get(&[power, 0, 0, 0, 0]).cloned().unwrap_or_default());
            (even, odd) = (even.mul(&x).add(&odd.scaled(prime)).add(&coefficient), odd.mul(&x).add(&even));
        }
        f = even.pow(2).add(&odd.pow(2).scaled(-prime));
    }
    f
}

/// A polynomial that meets Eisenstein's criterion at 3 in one variable. One of its two end
/// coefficients is an integer, so it has no content either.
pub(crate) fn eisenstein(source: &mut Source, variables: usize, max_degree: usize) -> Sparse {
    let (x, degree, monic) = (source.pick(0..=variables - 1), source.pick(1..=max_degree) as u32, source.one_in(2));
    let (used, height) = (source.pick(0..=31) % (1 << variables), [1, 2, 3, 9][source.pick(0..=3)]);
    let monomial = |source: &mut Source, power: u32, plain: bool| -> Exponents {
        std::array::from_fn(|v| {
            if v == x {
                power
            } else if plain || used >> v & 1 == 0 {
                0
            } else {
                source.pick(0..=height) as u32
            }
        })
    };
    let mut terms = vec![
        (monomial(source, degree, monic), source.integer(200) * 3 + 1),
        (monomial(source, 0, !monic), source.integer(200) * 9 + 3),
    ];
    for _ in 0..source.pick(0..=8) {
        let power = source.pick(0..=degree as usize) as u32;
        terms.push((monomial(source, power, power == if monic { degree } else { 0 }), source.integer(200) * 9));
    }
    Sparse::new(terms).normalized()
}

/// Whole factorizations, by every method, in any order.
pub fn factorization(source: &mut Source) {
    let (variables, mut factors) = (source.pick(1..=VARIABLES), Factors::new());
    for _ in 0..source.pick(0..=4) {
        let factor = if source.one_in(6) {
            Sparse::univariate(source.pick(0..=variables - 1), [0.into(), 1.into()])
        } else {
            eisenstein(source, variables, 3)
        };
        *factors.entry(factor).or_default() += [1, 1, 1, 2, 3][source.pick(0..=4)];
    }
    let (unit, product) = (source.integer(200), expanded(&factors).filter(|_| !source.one_in(3)));
    let methods = [Method::Auto, Method::Cmbbshl, Method::Cmshl, Method::Mtshl];
    let method = methods[source.pick(0..=if product.is_some() { 3 } else { 1 })];
    let text = match &product {
        Some(product) => product.scaled(unit.clone()).text(),
        None => {
            factors.iter().fold(unit.to_string(), |text, (factor, power)| format!("{text}*({})^{power}", factor.text()))
        }
    };
    let mut names: Vec<_> = NAMES.split(',').map(String::from).collect();
    let order: Vec<_> =
        (0..source.pick(0..=VARIABLES)).map(|_| names.remove(source.pick(0..=names.len() - 1))).collect();
    let main = NAMES.split(',').position(|name| order.first().is_none_or(|first| first == name)).unwrap();
    let (opaque, primitive_only) = (method == Method::Cmbbshl && source.one_in(2), source.one_in(8));
    let free_order = order.is_empty();
    let result = run(&text, source, |options| {
        (options.method, options.opaque, options.order, options.primitive_only) =
            (method, opaque, order, primitive_only)
    });
    if let (Method::Mtshl, Err(Error::Input(message)), Some(product)) = (method, &result, &product) {
        let is_monic = |v: usize| {
            let degree = product.0.keys().map(|exponents| exponents[v]).max().unwrap();
            degree > 1 + product.0.keys().map(|e| e[v]).min().unwrap()
                && product.0.keys().all(|e| e[v] < degree || e.iter().sum::<u32>() == degree)
        };
        return assert!(message.contains("monic") && !(free_order && (0..VARIABLES).any(is_monic)));
    }
    factors.retain(|factor, _| !primitive_only || factor.0.keys().any(|exponents| exponents[main] > 0));
    assert_factors(&result.unwrap(), &if primitive_only { "1".into() } else { unit.to_string() }, &factors);
}
