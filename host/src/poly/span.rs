//! Linear combinations of a few dense vectors.

use henselbox_kernel::{Field, Residue, vector};

use crate::error::Attempt;

/// Weights with which the `basis` adds up to `target`, if there are any.
pub(crate) fn combination(
    field: &Field,
    basis: Vec<Vec<Residue>>,
    mut target: Vec<Residue>,
) -> Attempt<Option<Vec<Residue>>> {
    let len = target.len();
    let count = basis.len();
    // After its values, each vector records what it has become a combination of.
    let mut echelon = Vec::<(usize, Vec<Residue>)>::new();
    let reduce = |echelon: &[(usize, Vec<Residue>)], row: &mut [Residue]| {
        for (pivot, reduced) in echelon {
            vector::add_multiple(field, row, field.neg(row[*pivot]), reduced);
        }
    };
    for (index, mut row) in basis.into_iter().enumerate() {
        row.resize(len + count, Residue::ZERO);
        row[len + index] = field.neg(field.one());
        reduce(&echelon, &mut row);
        if let Some(pivot) = row[..len].iter().position(|value| !value.is_zero()) {
            let inverse = field.inverse(row[pivot])?;
            vector::scale(field, &mut row, inverse);
            echelon.push((pivot, row));
        }
    }
    target.resize(len + count, Residue::ZERO);
    reduce(&echelon, &mut target);
    Ok(target[..len].iter().all(|value| value.is_zero()).then(|| target.split_off(len)))
}
