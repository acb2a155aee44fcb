//! Bivariate routines, on polynomials built from their answers.

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::{Error, Field, Residue};

use crate::Source;
use crate::model::{self, Table};

fn axis(source: &mut Source, field: &Field) -> Axis {
    Axis { start: field.residue(source.word()), step: field.random(&mut source.rng) }
}

/// A table whose row 0 has the full degree.
fn table(source: &mut Source, field: &Field, width: usize, max_height: usize) -> Table {
    let rest = width * source.pick(0..=max_height - 1);
    Table { width, cells: [source.polynomial(field, width), source.residues(field, rest)].concat() }
}

/// Interpolation on grids and staircases, shifts, gcds and square-free parts.
pub fn interpolation(source: &mut Source) {
    let (field, width) = (&source.field(), source.size(16) + 1);
    let mut expected = table(source, field, width, 12);
    let (height, dense) = (expected.height(), source.one_in(2));
    let mut lens = vec![width; height];
    for row in 1..if dense { 0 } else { height } {
        lens[row] = lens[row - 1].saturating_sub(source.pick(0..=2));
        expected.cells[row * width..][lens[row]..width].fill(Residue::ZERO);
    }
    let [x, t] = [(); 2].map(|()| axis(source, field));
    let value = |k| expected.evaluate(field, x.point(field, k % width), t.point(field, k / width));
    let mut found: Vec<_> = (0..width * height).map(value).collect();
    let result = source.with_scratch(field, bivariate::interpolate_scratch(width, height), |scratch| match dense {
        true => bivariate::interpolate(field, &mut found, width, [x, t], scratch),
        false => bivariate::interpolate_staircase(field, &mut found, &lens, [x, t], scratch),
    });
    if width.max(height) as u64 > field.modulus() {
        return assert_eq!(result, Err(Error::FieldTooSmall));
    }
    assert_eq!((result, &found), (Ok(()), &expected.cells));
    bivariate::shift(field, &mut found, width, t.step).unwrap();
    let mut row = vec![Residue::ZERO; width];
    bivariate::evaluate_row(field, &found, t.start, &mut row).unwrap();
    assert_eq!(model::evaluate(field, &row, x.step), expected.evaluate(field, x.step, t.point(field, 1)));
    let wrong_width = source.pick(0..=1) * (found.len() + 1);
    assert_eq!(bivariate::interpolate(field, &mut found, wrong_width, [x, t], &mut row), Err(Error::BadLength));
    divisors(source, field);
}

fn divisors(source: &mut Source, field: &Field) {
    let widths = [(); 3].map(|()| source.pick(1..=4));
    let [common, f, g] = widths.map(|width| table(source, field, width, 4));
    let (a, b) = (common.mul(field, &f), common.mul(field, &g));
    let square = a.mul(field, &common);
    let (width, height) = (square.width + b.width, square.height() + b.height());
    let [a_cells, b_cells, square] = [&a, &b, &square].map(|table| table.padded(width, height));
    let points = Axis { start: field.random(&mut source.rng), step: field.random(&mut source.rng) };
    let [mut gcd, mut part] = [(); 2].map(|()| a_cells.clone());
    let words = bivariate::gcd_scratch(width, height);
    let results = [
        source.with_scratch(field, words, |scratch| {
            bivariate::gcd(field, [&a_cells, &b_cells], width, points, &mut gcd, scratch)
        }),
        source.with_scratch(field, words, |scratch| {
            bivariate::square_free_part(field, &square, width, points, &mut part, scratch)
        }),
    ];
    // In a small field the points may be unlucky.
    if field.modulus() < 1 << 40 {
        return;
    }
    assert_eq!(results, [Ok(()); 2]);
    let coprime = |a: &[Residue], b: &[Residue]| model::gcd(field, a, b).len() == 1;
    if coprime(&f.cells[..f.width], &g.cells[..g.width]) && coprime(&f.content(field), &g.content(field)) {
        assert_eq!(model::monic(field, &gcd), model::monic(field, &common.padded(width, height)));
    }
    let derivative: Vec<_> = (1..).zip(&a.cells[1..a.width]).map(|(k, &c)| field.mul(c, field.residue(k))).collect();
    if coprime(&a.cells[..a.width], &derivative) {
        let with_content = Table { width, cells: part }.mul(field, &Table { width: 1, cells: a.content(field) });
        assert_eq!(model::monic(field, &with_content.cells), model::monic(field, &a_cells));
    }
}

/// Hensel lifting of non-monic factors, with content, and of factors that do not lift.
pub fn hensel(source: &mut Source) {
    let field = &source.field();
    let widths: Vec<_> = (0..source.pick(1..=6)).map(|_| source.pick(2..=6)).collect();
    let factors: Vec<_> = widths.iter().map(|&width| table(source, field, width, 5)).collect();
    let mut product = factors.iter().fold(table(source, field, 1, 2), |product, factor| product.mul(field, factor));
    let (width, height, spoiled) = (product.width, product.height(), source.one_in(4));
    if spoiled {
        let cell = source.pick(0..=product.cells.len() - 1);
        product.cells[cell] = field.add(product.cells[cell], field.one());
    }
    let rows: Vec<_> = factors.iter().map(|factor| &factor.cells[..factor.width]).collect();
    let starts = rows.concat();
    let mut out = vec![field.one(); starts.len() * height];
    let lift = |widths: &[usize], out: &mut [Residue], scratch: &mut [Residue]| {
        bivariate::lift(field, &product.cells, width, &starts, widths, out, scratch)
    };
    assert_eq!(lift(&widths[1..], &mut out, &mut []), Err(Error::BadLength));
    let result =
        source.with_scratch(field, bivariate::lift_scratch(width, height), |scratch| lift(&widths, &mut out, scratch));
    let coprime = (0..rows.len()).all(|i| (0..i).all(|j| model::gcd(field, rows[i], rows[j]).len() == 1));
    if width as u64 > field.modulus() {
        return assert_eq!(result, Err(Error::FieldTooSmall));
    }
    assert!(spoiled || result.is_ok() == coprime, "{result:?}");
    if result.is_ok() {
        let (mut rest, mut lifted) = (&out[..], Table { width: 1, cells: product.content(field) });
        for row in rows {
            let factor = Table { width: row.len(), cells: rest.split_off(..row.len() * height).unwrap().to_vec() };
            assert!(factor.cells.starts_with(row) && factor.content(field).len() == 1);
            lifted = lifted.mul(field, &factor);
        }
        assert_eq!(model::monic(field, &lifted.cells), model::monic(field, &product.cells));
    }
}
