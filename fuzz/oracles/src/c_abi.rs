//! The C ABI against the Rust one, and with each kind of bad argument.
#![allow(unsafe_code)]

use henselbox_c::hb_status::{self, *};
use henselbox_c::*;
use henselbox_kernel::{Field, Residue};
use rand_core::Rng;

use crate::Source;
use crate::model::Table;

/// A call with a buffer that it reads, a buffer that it writes, and scratch.
type Call<'a> = &'a dyn Fn(u64, *const u64, *mut u64, *mut u64, usize) -> hb_status;

/// Every routine gives the model's result, or the status for what is wrong.
pub fn c_abi(source: &mut Source) {
    let (field, size) = (&source.field(), source.size(80) + 1);
    let (p, a, b) = (field.modulus(), source.residues(field, size), source.residues(field, size));
    let pointwise = |op: &dyn Fn(Residue, Residue) -> Residue| Ok(a.iter().zip(&b).map(|(&a, &b)| op(a, b)).collect());
    let sum = |k| a.iter().zip(&b).fold(Residue::ZERO, |sum, (&c, &node)| field.mul_add(c, field.pow(node, k), sum));
    let sums: Vec<_> = (1..=size as u64).map(sum).collect();
    let is_bad_node = |(index, node): (usize, &Residue)| node.is_zero() || b[..index].contains(node);
    let coefficients = words(field, &a);
    match source.pick(0..=7) {
        // SAFETY: each buffer has the length that its call states.
        0 => check(source, field, [&b, &a], 0, pointwise(&|a, b| field.add(a, b)), &|p, b, a, _, _| unsafe {
            hb_field_add(p, a, b, size)
        }),
        // SAFETY: as above.
        1 => check(source, field, [&b, &a], 0, pointwise(&|a, b| field.sub(a, b)), &|p, b, a, _, _| unsafe {
            hb_field_sub(p, a, b, size)
        }),
        // SAFETY: as above.
        2 => check(source, field, [&b, &a], 0, pointwise(&|a, b| field.mul(a, b)), &|p, b, a, _, _| unsafe {
            hb_field_mul(p, a, b, size)
        }),
        3 => {
            let inverses = a.iter().map(|&a| field.inverse(a).map_err(hb_status::from)).collect();
            // SAFETY: as above.
            check(source, field, [&[], &a], hb_field_invert_scratch(size), inverses, &|p, _, a, work, len| unsafe {
                hb_field_invert(p, a, size, work, len)
            });
        }
        4 => {
            // SAFETY: as above.
            let call = |p, nodes, out, work, len| unsafe {
                hb_geometric_evaluate(p, nodes, coefficients.as_ptr(), size, out, size, work, len)
            };
            check(source, field, [&b, &a], hb_geometric_evaluate_scratch(p, size, size), Ok(sums), &call);
        }
        5 => {
            let expected = if b.iter().enumerate().any(is_bad_node) { Err(HB_BAD_NODE) } else { Ok(a.repeat(2)) };
            // SAFETY: as above.
            let call =
                |p, nodes, values, work, len| unsafe { hb_vandermonde_solve(p, nodes, size, values, 2, work, len) };
            check(source, field, [&b, &sums.repeat(2)], hb_vandermonde_solve_scratch(p, size), expected, &call);
        }
        6 => {
            let exponents: Vec<_> = a.iter().map(|_| source.rng.next_u64()).collect();
            let powers = Ok(a.iter().zip(&exponents).map(|(&a, &exponent)| field.pow(a, exponent)).collect());
            // SAFETY: as above.
            check(source, field, [&[], &a], 0, powers, &|p, _, a, _, _| unsafe {
                hb_field_pow(p, a, exponents.as_ptr(), size)
            });
            assert_eq!([p, p + 1, 2].map(|p| hb_field_check(p)), [HB_OK, HB_BAD_MODULUS, HB_BAD_MODULUS]);
        }
        _ => bivariate(source, field),
    }
}

fn bivariate(source: &mut Source, field: &Field) {
    // x + u t and x + 1 + v t, and their product on the grid 0, 1, 2.
    let (one, [u, v]) = (field.one(), [(); 2].map(|()| field.random(&mut source.rng)));
    let [f, g] = [[Residue::ZERO, one, u], [one, one, v]]
        .map(|cells| Table { width: 2, cells: [&cells[..], &[Residue::ZERO]].concat() });
    let (product, starts) = (f.mul(field, &g), [0, 1, 1, 1]);
    let values: Vec<_> = (0..9).map(|k| product.evaluate(field, field.residue(k % 3), field.residue(k / 3))).collect();
    // SAFETY: each buffer has the length that the call states.
    let call = |p, _, table, work, len| unsafe { hb_interpolate(p, table, 3, 3, 0, 1, 0, 1, work, len) };
    check(source, field, [&[], &values], hb_interpolate_scratch(3, 3), Ok(product.cells.clone()), &call);
    let lifted = [f.padded(2, 3), g.padded(2, 3)].concat();
    // SAFETY: as above.
    let call =
        |p, a, out, work, len| unsafe { hb_lift(p, a, 3, 3, starts.as_ptr(), [2, 2].as_ptr(), 2, out, work, len) };
    check(source, field, [&product.cells, &[one; 12]], hb_lift_scratch(3, 3, 2), Ok(lifted), &call);
    let (huge, null) = (usize::MAX >> source.pick(0..=3), std::ptr::null_mut());
    // SAFETY: every pointer is null.
    assert_ne!(unsafe { hb_interpolate(field.modulus(), null, huge, huge, 0, 1, 0, 1, null, huge) }, HB_OK);
}

fn words(field: &Field, residues: &[Residue]) -> Vec<u64> {
    residues.iter().map(|&residue| field.value(residue)).collect()
}

fn check(
    source: &mut Source,
    field: &Field,
    buffers: [&[Residue]; 2],
    len: usize,
    expected: Result<Vec<Residue>, hb_status>,
    call: Call,
) {
    let (p, [mut input, mut output], mut scratch) =
        (field.modulus(), buffers.map(|buffer| words(field, buffer)), vec![u64::MAX; len]);
    let (read, written, work) = (input.as_mut_ptr(), output.as_mut_ptr(), scratch.as_mut_ptr());
    let (status, wanted) = match source.pick(0..=11) {
        0 => (call([p + 1, p + (1 << 63), 2][source.pick(0..=2)], read, written, work, len), HB_BAD_MODULUS),
        1 => (call(p, read, std::ptr::null_mut(), work, len), HB_BAD_POINTER),
        2 => (call(p, read, written.wrapping_byte_add(1), work, len), HB_BAD_POINTER),
        3 if len > 0 => (call(p, read, written, work, len - 1), HB_SCRATCH_TOO_SMALL),
        4 if len > 0 => (call(p, read, work, work, len), HB_BAD_POINTER),
        5 if !input.is_empty() => (call(p, written, written, work, len), HB_BAD_POINTER),
        6 if !input.is_empty() => {
            input[0] = p;
            (call(p, input.as_ptr(), written, work, len), HB_BAD_RESIDUE)
        }
        _ => {
            let status = call(p, read, written, work, len);
            return assert_eq!(
                if status == HB_OK { Ok(output) } else { Err(status) },
                expected.map(|expected| words(field, &expected))
            );
        }
    };
    assert_eq!(status, wanted);
}
