//! The worked examples of Tian Chen's thesis (2024).

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::{Field, Residue, Serial, bivariate};

/// The thesis prints the two coefficients in the other order.
#[test]
fn example_10_solves_a_shifted_vandermonde_system() {
    let field = Field::new(101).unwrap();
    let (ring, mut values) = (Ring::new(field), field.array([43, 38]));
    let solver = ring.solver(&field.array([41, 47]), &Serial).unwrap();
    solver.solve(&mut values, &mut solver.tree().scratch().unwrap(), &Serial).unwrap();
    assert_eq!(values, field.array([29, 10]));
}

/// The first step of the example: x3 = 3 and x4 = 9, and x2 is lifted from 2.
#[test]
fn example_16_lifts_two_factors_that_are_not_monic() {
    let field = Field::new((1 << 31) - 1).unwrap();
    let table = |width: usize, height: usize, terms: &[(i64, usize, usize)]| {
        let mut cells = zeros(width * height).unwrap();
        terms.iter().for_each(|&(c, x1, x2)| cells[x2 * width + x1] = field.signed(c));
        cells
    };
    let f1 = [(54, 8, 2), (4, 8, 0), (29_214, 1, 2), (27, 0, 2), (-12, 0, 0)];
    let f2 = [(3, 8, 1), (360, 8, 0), (8424, 2, 1), (-29_359, 0, 0)];
    let mut product = Ring::new(field).mul(&table(17, 3, &f1), &table(17, 2, &f2)).unwrap();
    product.resize(17 * 4, Residue::ZERO);
    bivariate::shift(&field, &mut product, 17, field.residue(2)).unwrap();

    let starts = [
        table(9, 1, &[(55, 8, 0), (29_214, 1, 0), (24, 0, 0)]),
        table(9, 1, &[(366, 8, 0), (16_848, 2, 0), (-29_359, 0, 0)]),
    ];
    let (mut lifted, mut scratch) = (zeros(2 * 9 * 4).unwrap(), zeros(bivariate::lift_scratch(17, 4)).unwrap());
    bivariate::lift(&field, &product, 17, &starts.concat(), &[9, 9], &mut lifted, &mut scratch).unwrap();
    lifted.chunks_mut(9 * 4).for_each(|factor| bivariate::shift(&field, factor, 9, field.signed(-2)).unwrap());

    let first = [(1_073_741_837, 8, 2), (1, 8, 0), (1_073_749_127, 1, 2), (1_610_612_742, 0, 2), (2_147_483_644, 0, 0)];
    let second = [(3, 8, 1), (360, 8, 0), (8424, 2, 1), (2_147_454_288, 0, 0)];
    assert_eq!(lifted, [table(9, 4, &first), table(9, 4, &second)].concat());
}
