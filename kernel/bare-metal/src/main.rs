//! Lifts a bivariate factorization and solves a Vandermonde system on 32 bits, in one static
//! buffer, and reports how much stack each took.
#![no_std]
#![no_main]

use core::hint::black_box;

use henselbox_kernel::vandermonde::{Plan, Solver, Tree};
use henselbox_kernel::{Convolver, Error, Field, Residue, Serial, bivariate};
use semihosting::println;

const NODES: usize = 100;
const WORDS: usize = 16_384;
/// So many words below the stack pointer are painted, to see how far a call reaches.
const PAINTED: usize = 8192;
const PAINT: u32 = 0xa5a5_a5a5;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut MEMORY: [Residue; WORDS] = [Residue::ZERO; WORDS];
    let field = Field::new(black_box((1 << 63) - 25)).unwrap();
    println!("lift: ok, {} bytes of stack", stack_used(&mut || lift(&field, MEMORY).unwrap()));
    println!("solve: ok, {} bytes of stack", stack_used(&mut || solve(&field, MEMORY).unwrap()));
    semihosting::process::exit(0)
}

/// ((1 + t)x - 1)(x + 2 - 3t), from (x - 1)(x + 2).
fn lift(field: &Field, scratch: &mut [Residue]) -> Result<(), Error> {
    let (product, starts) = (field.array([-2, 1, 1, 3, -1, 1, 0, -3, 0]), field.array([-1, 1, 2, 1]));
    let mut lifted = [Residue::ZERO; 12];
    bivariate::lift(field, black_box(&product), black_box(3), &starts, black_box(&[2, 2]), &mut lifted, scratch)?;
    assert!(lifted == field.array([-1, 1, 0, 1, 0, 0, 2, 1, -3, 0, 0, 0]));
    Ok(())
}

/// Enough nodes for the fast method, here with three auxiliary primes.
fn solve(field: &Field, mut memory: &mut [Residue]) -> Result<(), Error> {
    let mut take = |len| memory.split_off_mut(..len).ok_or(Error::OutOfMemory);
    let (plan, nodes, values) = (Plan::new(field, black_box(NODES))?, take(NODES)?, take(NODES)?);
    nodes.iter_mut().zip(2..).for_each(|(node, value)| *node = field.residue(value));
    // Each coefficient is its own node, so value k is the sum of the powers k + 1.
    for (value, power) in values.iter_mut().zip(2..) {
        *value = nodes.iter().fold(Residue::ZERO, |sum, &node| field.add(sum, field.pow(node, power)));
    }
    let convolver = Convolver::new(field, plan.capacity(), take(Convolver::storage(field, plan.capacity()))?)?;
    let scratch = take(plan.scratch())?;
    let tree = Tree::new(plan, convolver, nodes, take(plan.tree_storage())?, scratch, &Serial)?;
    Solver::new(tree, take(NODES)?, scratch, &Serial)?.solve(values, scratch, &Serial)?;
    assert!(values == nodes);
    Ok(())
}

#[inline(never)]
fn stack_used(work: &mut dyn FnMut()) -> usize {
    let top: *mut u32;
    // SAFETY: this only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top) };
    for depth in 1..=PAINTED {
        // SAFETY: the RAM below the stack pointer is unused, and no interrupt is enabled.
        unsafe { top.wrapping_sub(depth).write_volatile(PAINT) };
    }
    black_box(work)();
    let mut depth = PAINTED;
    // SAFETY: as above.
    while unsafe { top.wrapping_sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    4 * depth
}
