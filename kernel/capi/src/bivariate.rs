//! Bivariate interpolation and Hensel lifting.

use henselbox_kernel::Field;
use henselbox_kernel::bivariate::{self, Axis};

use crate::buffers::{Buffers, load, residue, store, sum, take};
use crate::status::{hb_status, status};

/// The scratch that `hb_interpolate` needs.
#[unsafe(no_mangle)]
pub extern "C" fn hb_interpolate_scratch(width: usize, height: usize) -> usize {
    sum(&[width.saturating_mul(height), bivariate::interpolate_scratch(width, height)])
}

/// Bivariate interpolation, in place. On entry `table[l*width + i]` is the value at
/// `x = x_start + i*x_step` and `t = t_start + l*t_step`. On return it is the coefficient of
/// `x^i t^l`. Costs O(width height (width + height)).
///
/// # Safety
/// `table` holds `width*height` words, and `scratch` holds `scratch_len`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_interpolate(
    p: u64,
    table: *mut u64,
    width: usize,
    height: usize,
    x_start: u64,
    x_step: u64,
    t_start: u64,
    t_step: u64,
    scratch: *mut u64,
    scratch_len: usize,
) -> hb_status {
    status(|| {
        let (field, mut buffers, needed) = (Field::new(p)?, Buffers::default(), hb_interpolate_scratch(width, height));
        // SAFETY: the caller's promise.
        let (table, mut scratch) = unsafe {
            (buffers.output(table, width.saturating_mul(height))?, buffers.scratch(scratch, scratch_len, needed)?)
        };
        let axis =
            |start, step| Ok::<_, hb_status>(Axis { start: residue(&field, start)?, step: residue(&field, step)? });
        let cells = load(&field, table, &mut scratch)?;
        bivariate::interpolate(&field, cells, width, [axis(x_start, x_step)?, axis(t_start, t_step)?], scratch)?;
        store(&field, cells, table);
        Ok(())
    })
}

/// The scratch that `hb_lift` needs for `count` factors.
#[unsafe(no_mangle)]
pub extern "C" fn hb_lift_scratch(width: usize, height: usize, count: usize) -> usize {
    let starts = sum(&[width, count]);
    sum(&[sum(&[width, starts]).saturating_mul(height), starts, bivariate::lift_scratch(width, height)])
}

/// Lifts a factorization of a(x, 0) to one of the primitive part of a(x, t), monic or not.
/// Costs O(width height (width + height)).
///
/// `a[l*width + i]` is the coefficient of `x^i t^l`. `starts` holds `count` coprime univariate
/// factors, one after another, each with the constant first, and `widths` their lengths. `out`
/// receives a table for each, one after another, of its width and of `height` rows.
///
/// # Safety
/// `a` holds `width*height` words, `widths` holds `count` sizes, `starts` holds their sum in words,
/// `out` holds `height` times that, and `scratch` holds `scratch_len`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn hb_lift(
    p: u64,
    a: *const u64,
    width: usize,
    height: usize,
    starts: *const u64,
    widths: *const usize,
    count: usize,
    out: *mut u64,
    scratch: *mut u64,
    scratch_len: usize,
) -> hb_status {
    status(|| {
        let (field, mut buffers) = (Field::new(p)?, Buffers::default());
        // SAFETY: the caller's promise. The slice ends before any buffer is written.
        let total = sum(unsafe { buffers.input(widths, count)? });
        if total.checked_add(1) != width.checked_add(count) {
            return Err(hb_status::HB_BAD_LENGTH);
        }
        // SAFETY: the caller's promise.
        let (out, mut scratch, a, starts, widths) = unsafe {
            (
                buffers.output(out, total.saturating_mul(height))?,
                buffers.scratch(scratch, scratch_len, hb_lift_scratch(width, height, count))?,
                buffers.input(a, width.saturating_mul(height))?,
                buffers.input(starts, total)?,
                buffers.input(widths, count)?,
            )
        };
        let (a, starts, lifted) =
            (load(&field, a, &mut scratch)?, load(&field, starts, &mut scratch)?, take(&mut scratch, out.len())?);
        bivariate::lift(&field, a, width, starts, widths, lifted, scratch)?;
        store(&field, lifted, out);
        Ok(())
    })
}
