//! How the kernel's times grow, and where its cutoffs lie.
//!
//! `cargo bench -p henselbox-kernel --features std -- [growth] [cutoffs] [product]`

use std::hint::black_box;
use std::time::{Duration, Instant};

use henselbox_kernel::owned::{Ring, zeros};
use henselbox_kernel::vandermonde::{Plan, Solver, Tree};
use henselbox_kernel::{Error, Field, Residue, Serial, bivariate, matrix, poly, prime};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

type Outcome<T = f64> = Result<T, Error>;
type Measure = fn(&Ring, usize) -> Outcome;

/// The best of at least five runs, in seconds.
fn best<T>(mut run: impl FnMut() -> Outcome<T>) -> Outcome {
    let (begin, mut best, mut runs) = (Instant::now(), f64::INFINITY, 0);
    while runs < 5 || begin.elapsed() < Duration::from_millis(300) {
        let start = Instant::now();
        black_box(run()?);
        (best, runs) = (best.min(start.elapsed().as_secs_f64()), runs + 1);
    }
    Ok(best)
}

fn random(field: &Field, len: usize, seed: u64) -> Vec<Residue> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    (0..len).map(|_| field.random(&mut rng)).collect()
}

fn solve_with_leaf(ring: &Ring, size: usize, leaf: usize) -> Outcome {
    let (nodes, plan) = (random(ring.field(), size, 1), Plan::with_leaf(ring.field(), size, leaf)?);
    let (mut storage, mut weights, mut scratch) = (zeros(plan.tree_storage())?, zeros(size)?, zeros(plan.scratch())?);
    best(|| {
        let tree = Tree::new(plan, ring.convolver(plan.capacity())?, &nodes, &mut storage, &mut scratch, &Serial)?;
        Solver::new(tree, &mut weights, &mut scratch, &Serial)?.solve(&mut nodes.clone(), &mut scratch, &Serial)
    })
}

fn solve(ring: &Ring, size: usize) -> Outcome {
    solve_with_leaf(ring, size, henselbox_kernel::vandermonde::LEAF)
}

fn evaluate(ring: &Ring, size: usize) -> Outcome {
    let (nodes, plan) = (random(ring.field(), size, 1), Plan::new(ring.field(), size)?);
    let (mut storage, mut values, mut scratch) = (zeros(plan.tree_storage())?, zeros(size)?, zeros(plan.scratch())?);
    best(|| {
        let tree = Tree::new(plan, ring.convolver(plan.capacity())?, &nodes, &mut storage, &mut scratch, &Serial)?;
        tree.evaluate(&nodes, &mut values, &mut scratch, &Serial)
    })
}

/// Lifts `count` dense non-monic factors whose product has this degree in both variables.
fn lift(ring: &Ring, degree: usize, count: usize) -> Outcome {
    let (field, width, side) = (ring.field(), degree + 1, degree / count + 1);
    let (mut product, mut starts) = (vec![field.one()], Vec::new());
    for seed in 0..count as u64 {
        let mut factor = random(field, width * side, seed);
        factor.chunks_mut(width).for_each(|row| row[side..].fill(Residue::ZERO));
        starts.extend_from_slice(&factor[..side]);
        product = ring.mul(&product, &factor)?;
    }
    let (mut out, mut scratch) = (zeros(starts.len() * width)?, zeros(bivariate::lift_scratch(width, width))?);
    best(|| bivariate::lift(field, &product, width, &starts, &vec![side; count], &mut out, &mut scratch))
}

fn product(ring: &Ring, len: usize, classical: bool) -> Outcome {
    let (field, convolver) = (ring.field(), ring.convolver(2 * len)?);
    let (a, b) = (random(field, len, 1), random(field, len, 2));
    // FLINT's side keeps its result and its scratch from run to run too.
    let mut out = zeros(2 * len - 1)?;
    let mut scratch = zeros(poly::mul_scratch(&convolver, 2 * len))?;
    best(|| {
        if classical {
            poly::mul_classical(field, &a, &b, &mut out);
        } else {
            poly::mul(&convolver, &a, &b, &mut out, &mut scratch)?;
        }
        Ok(black_box(&out).len())
    })
}

fn growth(ring: &Ring) -> Outcome<()> {
    let tables: [(&str, _, Measure); 4] = [
        ("Vandermonde plan and solve, s", 14..=19, solve),
        ("geometric evaluation, s", 14..=19, evaluate),
        ("lift of 2 factors, degree", 4..=9, |ring, degree| lift(ring, degree, 2)),
        ("lift of degree/4 factors, degree", 4..=9, |ring, degree| lift(ring, degree, degree / 4)),
    ];
    for (title, exponents, measure) in tables {
        let mut previous = None;
        for size in exponents.map(|exponent| 1 << exponent) {
            let seconds = measure(ring, size)?;
            let ratio = previous.replace(seconds).map(|before| format!("{:.2}x", seconds / before));
            println!("{title} = {size:<7} {:10.3} ms  {}", seconds * 1e3, ratio.unwrap_or_default());
        }
    }
    Ok(())
}

fn cutoffs(ring: &Ring) -> Outcome<()> {
    for size in [16, 24, 32, 48, 64, 96, 128] {
        let (field, entries) = (ring.field(), random(ring.field(), size * size, 1));
        let scaling = best(|| matrix::determinant_by_scaling(field, &mut entries.clone(), size))?;
        let dots = best(|| matrix::determinant_by_dots(field, &mut entries.clone(), size, &mut zeros(size)?))?;
        println!(
            "{size:3}: product, classical/NTT {:.2}; determinant, scaling/dots {:.2}; solving 1024 with this leaf {:.0} us",
            product(ring, size, true)? / product(ring, size, false)?,
            scaling / dots,
            solve_with_leaf(ring, 1024, size)? * 1e6,
        );
    }
    Ok(())
}

fn main() -> Outcome<()> {
    let named: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let wanted = |table: &str| named.is_empty() || named.iter().any(|name| name == table);
    let ring = Ring::new(prime::random_for_lanes(&mut ChaCha8Rng::seed_from_u64(0)));
    if wanted("growth") {
        growth(&ring)?;
    }
    if wanted("cutoffs") {
        cutoffs(&ring)?;
    }
    if wanted("product") {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for field in [prime::random(&mut rng, 63)?, prime::random_for_lanes(&mut rng)] {
            let ring = Ring::new(field);
            for len in (10..=20).step_by(2).map(|exponent| 1 << exponent) {
                println!("product of length {len} modulo {}: {} s", field.modulus(), product(&ring, len, false)?);
            }
        }
    }
    Ok(())
}
