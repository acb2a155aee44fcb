//! The field, vectors and matrices, against `u128` arithmetic and Laplace expansion.

use henselbox_kernel::lanes::{Block, Lanes, WIDTH};
use henselbox_kernel::{Error, Field, Residue, matrix, prime, vector};

use crate::{Source, model};

/// Montgomery arithmetic, primality, dot products, batch inversion and determinants.
pub fn montgomery(source: &mut Source) {
    let candidate = source.word() >> source.pick(0..=63);
    let accepted = Field::new(candidate).is_ok();
    if candidate < 1 << 32 {
        let is_prime = candidate > 1 && (2..=candidate.isqrt()).all(|d| !candidate.is_multiple_of(d));
        assert_eq!((prime::is_prime(candidate), accepted), (Ok(is_prime), is_prime && candidate != 2));
    }
    assert!(!accepted || candidate < 1 << 63);

    let field = source.field();
    let p = u128::from(field.modulus());
    let (x, y) = (source.word(), source.word());
    let (a, b, x, y) = (field.residue(x), field.signed(y as i64), u128::from(x) % p, i128::from(y as i64));
    let y = y.rem_euclid(p as i128) as u128;
    let value = |residue| u128::from(field.value(residue));
    assert_eq!([a, b, field.add(a, b), field.sub(a, b)].map(value), [x, y, (x + y) % p, (x + p - y) % p]);
    assert_eq!([field.mul(a, b), field.pow(a, 3)].map(value), [x * y % p, x * x % p * x % p]);
    assert_eq!(field.inverse(a).map(|i| value(i) * x % p), if x == 0 { Err(Error::DivisionByZero) } else { Ok(1) });

    let lens = [source.size(5000), source.size(5000)];
    let [u, v] = lens.map(|len| source.residues(&field, len));
    let term = |sum, (&a, &b)| (sum + value(a) * value(b)) % p;
    assert_eq!(value(vector::dot(&field, &u, &v)), u.iter().zip(&v).fold(0, term));
    assert_eq!(value(vector::dot_reversed(&field, &u, &v)), u.iter().zip(v.iter().rev()).fold(0, term));
    let mut combined = u.clone();
    vector::scale(&field, &mut combined, a);
    vector::add_multiple(&field, &mut combined, b, &v);
    let entry = |k: usize| field.mul_pair(u[k], a, v.get(k).copied().unwrap_or_default(), b);
    assert_eq!(combined, (0..u.len()).map(entry).collect::<Vec<_>>());
    let mut products = u.clone();
    vector::multiply(&field, &mut products, &v);
    let entry = |k: usize| v.get(k).map_or(u[k], |&factor| field.mul(u[k], factor));
    assert_eq!(products, (0..u.len()).map(entry).collect::<Vec<_>>());
    let words: Vec<_> = (0..source.size(40)).map(|_| source.word()).collect();
    let horner = words.iter().rev().fold(0, |high, &word| (high << 64 | u128::from(word)) % p);
    assert_eq!(value(field.residue_of_words(&words)), horner);

    let u = u[..u.len().min(70)].to_vec();
    let mut inverses = u.clone();
    let result = source.with_scratch(&field, u.len(), |scratch| vector::invert_all(&field, &mut inverses, scratch));
    assert_eq!(result.map(|()| inverses), u.iter().map(|&a| field.inverse(a)).collect());

    matrices(source, &field);
    lanes(source, &field);
}

fn lanes(source: &mut Source, field: &Field) {
    let len = source.pick(1..=WIDTH);
    let lanes = Lanes::new(field).with_len(len);
    let rows: Vec<_> = (0..=source.pick(0..=40)).map(|_| source.residues(field, len)).collect();
    let mut blocks = vec![Block::ZERO; rows.len()];
    for (row, block) in rows.iter().zip(&mut blocks) {
        match source.pick(0..=1) {
            0 => lanes.load(row.iter().map(|&a| field.value(a)), block),
            _ => lanes.load_residues(row, block),
        }
    }
    let [mut products, mut multiples] = [Block::ZERO; 2];
    let read = |block| lanes.values(&block)[..len].iter().map(|&value| field.residue(value)).collect::<Vec<_>>();
    let sums = |factor: &dyn Fn(usize, usize) -> Residue| {
        let sum =
            |lane| (0..rows.len()).fold(rows[0][lane], |sum, k| field.mul_add(factor(k, lane), rows[k][lane], sum));
        (0..len).map(sum).collect::<Vec<_>>()
    };
    lanes.add_products(&blocks[0], blocks.iter().rev().zip(&blocks), &mut products);
    assert_eq!(read(products), sums(&|k, lane| rows[rows.len() - 1 - k][lane]));
    lanes.add_multiples(&blocks[0], rows.iter().map(|row| lanes.constant(row[0])).zip(&blocks), &mut multiples);
    assert_eq!(read(multiples), sums(&|k, _| rows[k][0]));
    let mut stored = vec![field.one(); len];
    lanes.store_residues(&multiples, &mut stored);
    assert_eq!(stored, read(multiples));
    let (inverses, zeros) = lanes.invert(&products);
    for (lane, (value, inverse)) in read(products).into_iter().zip(read(inverses)).enumerate() {
        assert_eq!((zeros >> lane & 1 == 0).then_some(inverse), field.inverse(value).ok());
    }
}

fn matrices(source: &mut Source, field: &Field) {
    let size = source.size(32);
    let entries = source.residues(field, size * size);
    let found =
        source.with_scratch(field, size, |scratch| matrix::determinant(field, &mut entries.clone(), size, scratch));
    assert_eq!(found, matrix::determinant_by_scaling(field, &mut entries.clone(), size));
    assert_eq!(found, matrix::determinant_by_dots(field, &mut entries.clone(), size, &mut entries.clone()));
    assert_eq!(matrix::determinant_by_scaling(field, &mut entries.clone(), size + 1), Err(Error::BadLength));
    if size <= 6 {
        assert_eq!(found, Ok(laplace(field, &entries, size)));
    }

    let apply = |v: &[Residue], w: &mut [Residue]| {
        w.iter_mut().zip(entries.chunks(size)).for_each(|(slot, row)| *slot = vector::dot(field, row, v));
    };
    let mut polynomial = vec![Residue::ZERO; size + 1];
    let words = matrix::characteristic_scratch(size);
    source
        .with_scratch(field, words, |scratch| matrix::characteristic(field, apply, &mut polynomial, scratch))
        .unwrap();
    let x = field.random(&mut source.rng);
    let shifted = |(k, &entry)| field.sub(if k % (size + 1) == 0 { x } else { Residue::ZERO }, entry);
    let mut shifted: Vec<_> = entries.iter().enumerate().map(shifted).collect();
    assert_eq!(Ok(model::evaluate(field, &polynomial, x)), matrix::determinant_by_scaling(field, &mut shifted, size));

    let solution = source.residues(field, size);
    let rows = entries.chunks(size.max(1));
    let mut system: Vec<_> = rows.flat_map(|row| [row, &[vector::dot(field, row, &solution)]].concat()).collect();
    let result =
        matrix::solve(field, &mut system, size).map(|()| system.into_iter().skip(size).step_by(size + 1).collect());
    assert_eq!(result, if found == Ok(Residue::ZERO) { Err(Error::DivisionByZero) } else { Ok(solution) });
}

fn laplace(field: &Field, entries: &[Residue], size: usize) -> Residue {
    if size == 0 {
        return field.one();
    }
    (0..size).rev().fold(Residue::ZERO, |rest, column| {
        let minor: Vec<_> = (size..size * size).filter(|k| k % size != column).map(|k| entries[k]).collect();
        field.sub(field.mul(entries[column], laplace(field, &minor, size - 1)), rest)
    })
}
