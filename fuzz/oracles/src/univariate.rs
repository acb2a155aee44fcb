//! Univariate arithmetic against the schoolbook's.

use henselbox_kernel::owned::{Modulus, Ring};
use henselbox_kernel::{Error, Field, Residue, poly};

use crate::{Source, model};

/// Products, divisions, gcds, square-free decomposition and recurrences.
pub fn univariate(source: &mut Source) {
    let ring = Ring::new(source.field());
    match source.pick(0..=4) {
        0 => products(source, &ring),
        1 => divisions(source, &ring),
        2 => gcds(source, &ring),
        3 => square_free(source, ring.field()),
        _ => recurrences(source, &ring),
    }
}

fn pair(source: &mut Source, field: &Field, maxima: [usize; 2]) -> [Vec<Residue>; 2] {
    maxima.map(|max| {
        let len = source.size(max);
        source.residues(field, len)
    })
}

fn products(source: &mut Source, ring: &Ring) {
    let field = ring.field();
    let [a, b] = pair(source, field, [4200, 130]);
    let (expected, len) = (model::mul(field, &a, &b), (a.len() + b.len()).saturating_sub(1));
    assert_eq!(ring.mul(&a, &b).unwrap(), expected);
    let (convolver, mut out) = (ring.convolver(len << source.pick(0..=1)).unwrap(), vec![field.one(); len + 1]);
    let words = poly::mul_scratch(&convolver, len);
    source.with_scratch(field, words, |scratch| poly::mul(&convolver, &a, &b, &mut out, scratch)).unwrap();
    assert_eq!(model::trimmed(out), expected);

    let (mut shifted, x, offset) = (b.clone(), field.random(&mut source.rng), field.random(&mut source.rng));
    poly::shift(field, &mut shifted, offset);
    assert_eq!(poly::evaluate(field, &shifted, x), model::evaluate(field, &b, field.add(x, offset)));
}

fn divisions(source: &mut Source, ring: &Ring) {
    let field = ring.field();
    let [a, b] = pair(source, field, [1200, 600]);
    let divisor = poly::trim(&b);
    if divisor.is_empty() {
        return assert_eq!(ring.div_rem(&a, &b), Err(Error::DivisionByZero));
    }
    let expected = model::div_rem(field, &a, &b);
    assert_eq!(ring.div_rem(&a, &b).unwrap(), expected);
    let (convolver, mut both) = (ring.convolver(2 * a.len()).unwrap(), a.clone());
    let words = poly::div_rem_scratch(&convolver, a.len());
    source.with_scratch(field, words, |scratch| poly::div_rem(&convolver, &mut both, divisor, scratch)).unwrap();
    let quotient = both.split_off(a.len().min(divisor.len() - 1));
    assert_eq!((model::trimmed(quotient), model::trimmed(both)), expected);
    match Modulus::new(ring, &b) {
        Ok(modulus) => {
            let square = model::mul(field, &expected.1, &expected.1);
            assert_eq!(modulus.pow(&expected.1, 2).unwrap(), model::div_rem(field, &square, &b).1);
        }
        Err(error) => assert_eq!((error, divisor.len()), (Error::BadLength, 1)),
    }
}

fn gcds(source: &mut Source, ring: &Ring) {
    let field = ring.field();
    let len = source.pick(1..=3);
    let common = source.polynomial(field, len);
    let [a, b] = pair(source, field, [200, 200]).map(|part| model::mul(field, &part, &common));
    let expected = model::gcd(field, &a, &b);
    assert_eq!(ring.gcd(&a, &b).unwrap(), expected);
    if b.len() > 1 {
        let (mut inverse, words) = (b[1..].to_vec(), poly::invert_modulo_scratch(a.len().max(b.len())));
        let result =
            source.with_scratch(field, words, |scratch| poly::invert_modulo(field, &a, &b, &mut inverse, scratch));
        let product = result.map(|()| model::div_rem(field, &model::mul(field, &a, &inverse), &b).1);
        assert_eq!(product, if expected.len() == 1 { Ok(expected) } else { Err(Error::NotCoprime) });
    }
}

fn square_free(source: &mut Source, field: &Field) {
    let power = |product, (factor, times): &(Vec<_>, usize)| {
        (0..*times).fold(product, |p: Vec<_>, _| model::mul(field, &p, factor))
    };
    let shapes: Vec<_> = (0..source.pick(0..=3)).map(|_| (source.pick(1..=4), source.pick(1..=4))).collect();
    let parts: Vec<_> = shapes.into_iter().map(|(len, times)| (source.polynomial(field, len), times)).collect();
    let a = parts.iter().fold(vec![field.one()], power);
    let (mut found, words) = (Vec::new(), poly::square_free_scratch(a.len()));
    let result = source.with_scratch(field, words, |scratch| {
        poly::square_free(field, &a, scratch, |f, m| found.push((f.to_vec(), m)))
    });
    if a.len() as u64 > field.modulus() {
        return assert_eq!(result, Err(Error::FieldTooSmall));
    }
    assert_eq!(found.iter().fold(vec![field.one()], power), model::monic(field, &a));
    let radical = found.iter().fold(vec![field.one()], |product, (factor, _)| model::mul(field, &product, factor));
    let derivative: Vec<_> = (1..).zip(&radical[1..]).map(|(k, &c)| field.mul(c, field.residue(k))).collect();
    assert_eq!(model::gcd(field, &radical, &derivative).len(), 1);
    let mut part = a.clone();
    let len = source.with_scratch(field, words, |scratch| poly::square_free_part(field, &mut part, scratch));
    assert_eq!((len, model::trimmed(part)), (Ok(radical.len()), radical));
}

/// The series of N/D, in lowest terms and with N the shorter, has the recurrence D.
fn recurrences(source: &mut Source, ring: &Ring) {
    let (field, order) = (ring.field(), source.size(100) + 1);
    let (mut denominator, numerator) = (source.polynomial(field, order + 1), source.polynomial(field, order));
    denominator[0] = field.one();
    let len = 2 * order + source.pick(0..=3);
    let (convolver, mut inverse) = (ring.convolver(len).unwrap(), vec![Residue::ZERO; len]);
    let words = poly::invert_series_scratch(&convolver, len);
    source
        .with_scratch(field, words, |scratch| poly::invert_series(&convolver, &denominator, &mut inverse, scratch))
        .unwrap();
    let mut values = model::mul(field, &numerator, &inverse);
    values.resize(len, Residue::ZERO);
    let (mut found, words) = (vec![field.one(); len + 1], poly::shortest_recurrence_scratch(len));
    let least =
        source.with_scratch(field, words, |scratch| poly::shortest_recurrence(field, &values, &mut found, scratch));
    let reduced = model::div_rem(field, &denominator, &model::gcd(field, &numerator, &denominator)).0;
    assert_eq!((least, found[0]), (Ok(reduced.len() - 1), field.one()));
    assert_eq!(model::monic(field, &found), model::monic(field, &reduced));
}
