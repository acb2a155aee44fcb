//! The core tier never allocates, and the `alloc` tier survives any allocation failing.
//! The oracles check that each routine's stated scratch suffices, and that one word less is refused.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use henselbox_kernel::bivariate::{self, Axis};
use henselbox_kernel::owned::{Modulus, NodeIndex, Ring};
use henselbox_kernel::vandermonde::{Plan, Solver, Tree};
use henselbox_kernel::{Convolver, Error, Field, Residue, Serial, matrix, poly, vector};

thread_local! {
    static COUNT: Cell<usize> = const { Cell::new(0) };
    static FAILING: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Counting;

// SAFETY: it hands every request to the system's allocator, or reports failure.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if COUNT.replace(COUNT.get() + 1) == FAILING.get() {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result of `work` when its allocation number `failing` fails, and how many it asked for.
fn counted(failing: usize, work: impl FnOnce() -> Result<(), Error>) -> (Result<(), Error>, usize) {
    COUNT.set(0);
    FAILING.set(failing);
    let result = work();
    FAILING.set(usize::MAX);
    (result, COUNT.get())
}

fn sample(field: &Field, len: u64) -> Vec<Residue> {
    (2..len + 2).map(|k| field.pow(field.residue(k), 77)).collect()
}

#[test]
fn the_core_allocates_nothing() {
    let field = Field::new((1 << 63) - 25).unwrap();
    let (a, axis) = (sample(&field, 400), Axis { start: field.one(), step: field.one() });
    let [mut tables, mut storage, mut weights, mut scratch, mut out, mut other] =
        [(); 6].map(|()| vec![Residue::ZERO; 1 << 15]);
    let (scratch, out) = (&mut scratch[..], &mut out[..400]);
    let outcome = counted(usize::MAX, || {
        let plan = Plan::new(&field, a.len())?;
        let convolver = Convolver::new(&field, plan.capacity(), &mut tables)?;
        let solver = Solver::new(
            Tree::new(plan, convolver, &a, &mut storage, scratch, &Serial)?,
            &mut weights,
            scratch,
            &Serial,
        )?;
        solver.tree().evaluate(&a, out, scratch, &Serial)?;
        solver.tree().extend(&mut other[..900], scratch)?;
        solver.solve(out, scratch, &Serial)?;
        vector::invert_all(&field, out, scratch)?;
        matrix::determinant(&field, out, 20, scratch)?;
        poly::mul(&convolver, &a, &a, out, scratch)?;
        poly::div_rem(&convolver, out, &a[..100], scratch)?;
        poly::square_free(&field, &a, scratch, |_, _| {})?;
        poly::shortest_recurrence(&field, &a[1..], out, scratch)?;
        bivariate::interpolate(&field, out, 20, [axis, axis], scratch)?;
        bivariate::gcd(&field, [&a, out], 20, axis, &mut other[..400], scratch)?;
        bivariate::lift(
            &field,
            &field.array([2, 3, 1, 3, 5, 1, 0, 3, 0]),
            3,
            &field.array([1, 1, 2, 1]),
            &[2, 2],
            &mut out[..12],
            scratch,
        )
    });
    assert_eq!(outcome, (Ok(()), 0));
}

#[test]
fn every_failed_allocation_is_an_error() {
    let field = Field::new((1 << 63) - 25).unwrap();
    let a = sample(&field, 700);
    let work = || {
        let ring = Ring::new(field);
        ring.div_rem(&ring.mul(&a, &a[..300])?, &a[..400])?;
        ring.gcd(&a[..50], &a[..40])?;
        Modulus::new(&ring, &a[..200])?.pow(&a[..199], 3)?;
        ring.solver(&a[..100], &Serial)?.tree().scratch()?;
        NodeIndex::new(&a).map(drop)
    };
    let (result, allocations) = counted(usize::MAX, work);
    assert!(result.is_ok() && allocations > 20);
    (0..allocations)
        .for_each(|failing| assert_eq!(counted(failing, work).0, Err(Error::OutOfMemory), "allocation {failing}"));
}
