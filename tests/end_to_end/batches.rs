//! The batches in which probes reach a box.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use henselbox::{BlackBox, Error, Evaluator, Formula, Options};

/// A text as a plain box. Before each batch it calls its function with the numbers of those probes.
pub struct Watched<F> {
    formula: Formula,
    probes: AtomicU64,
    on_batch: F,
}

impl<F> Watched<F> {
    pub fn new(text: &str, on_batch: F) -> Self {
        Self { formula: text.parse().unwrap(), probes: AtomicU64::new(0), on_batch }
    }
}

impl<F: Fn(Range<u64>) + Sync> BlackBox for Watched<F> {
    fn variables(&self) -> &[String] {
        self.formula.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }
}

impl<F: Fn(Range<u64>) + Sync> Evaluator for &Watched<F> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let first = self.probes.fetch_add(values.len() as u64, Relaxed);
        (self.on_batch)(first..first + values.len() as u64);
        self.formula.evaluator()?.evaluate(prime, points, values)
    }
}

#[test]
fn a_box_with_a_cost_for_each_call_gets_many_probes_in_one() {
    let (calls, mut options) = (AtomicU64::new(0), Options::default());
    (options.seed, options.threads) = (Some(1), Some(1));
    let distant = Watched::new("((a + b + c + d + 1)^12 + a)*((a - b + 2*c - d)^11 + 3)", |_| {
        calls.fetch_add(1, Relaxed);
        std::thread::sleep(Duration::from_millis(1));
    });
    let probes = henselbox::factor(&distant, &options).unwrap().stats.probes;
    let calls = calls.into_inner();
    assert!(probes > 4 * calls, "{probes} probes in {calls} calls");
}

#[test]
fn only_a_given_seed_decides_where_the_answer_is_verified() {
    let formula: Formula = "x^2 - y^2".parse().unwrap();
    let last_prime = |options: &Options| {
        let last = AtomicU64::new(0);
        let watched = henselbox::Closure::new(["x", "y"], |point: &[u64], prime| {
            last.store(prime, Relaxed);
            let mut value = [0];
            formula.evaluator().ok()?.evaluate(prime, point, &mut value).ok().map(|()| value[0])
        });
        let seed = henselbox::factor(&watched, options).unwrap().stats.seed;
        (seed, last.into_inner())
    };
    let mut options = Options::default();
    let (seed, fresh) = last_prime(&options);
    options.seed = Some(seed);
    assert!(last_prime(&options) == last_prime(&options) && last_prime(&options).1 != fresh);
}
