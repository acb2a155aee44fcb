//! What the sandbox costs: each bundled plugin against the same Rust code run natively.

use std::time::Instant;

use henselbox::{BlackBox, Error, Plugin, Sandbox};
use henselbox_bundled::{Cyclic, Toeplitz, Vandermonde};
use henselbox_plugin::{Field, evaluate_batch};
use rand_core::{Rng, SeedableRng};

const PRIME: u64 = (1 << 63) - 25;
const PROBES: usize = 2000;

fn compare<P: henselbox_plugin::Plugin>(name: &str, size: usize) -> Result<(), Box<dyn std::error::Error>> {
    let (argument, field) = (size.to_string().into_bytes(), Field::new(PRIME)?);
    let (native, plugin) = (P::new(&argument)?, Plugin::new(Plugin::builtin(name)?, &argument, &Sandbox::default())?);
    let (mut evaluator, mut rng) = (plugin.evaluator()?, rand_chacha::ChaCha8Rng::seed_from_u64(0));
    let points: Vec<_> = (0..PROBES * size).map(|_| rng.next_u64() % PRIME).collect();
    let (mut values, mut best) = ([[0; PROBES]; 2], [f64::INFINITY; 2]);
    for side in [0, 1].repeat(20) {
        let start = Instant::now();
        match side {
            0 => evaluate_batch(&native, &field, &points, &mut values[0]),
            _ => evaluator.evaluate(PRIME, &points, &mut values[1])?,
        }
        best[side] = best[side].min(start.elapsed().as_secs_f64() * 1e6 / PROBES as f64);
    }
    if values[0] != values[1] {
        return Err(Error::BlackBox(format!("builtin:{name} differs from its source")).into());
    }
    println!(
        "{name} {size}: {:.2} us a probe natively, {:.2} us as a plugin, {:.2}x",
        best[0],
        best[1],
        best[1] / best[0]
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    compare::<Toeplitz>("toeplitz", 16)?;
    compare::<Cyclic>("cyclic", 13)?;
    compare::<Vandermonde>("vandermonde", 40)
}
