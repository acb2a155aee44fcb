//! Calls of a box: its evaluators are reused and timed, and a batch is cut into tasks that keep all threads fed.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use henselbox_kernel::Field;
use henselbox_kernel::lanes::WIDTH;
use rayon::prelude::*;

use crate::blackbox::evaluator::DECLINED;
use crate::blackbox::{BlackBox, output_count};
use crate::error::Error;
use crate::system::threads::lock;

/// The nanoseconds that a task, which is one call of the box, should take at least and at most.
const TASK_NANOS: [u64; 2] = [400_000, 250_000_000];
/// A box may have a fixed cost for a call, which its quickest call shows. A task may take so many times that.
const CALLS_PER_TASK: u64 = 8;
/// So many tasks for each thread balance the load. More would only repeat a box's fixed cost for a call, unless
/// its probes are slow.
const TASKS_PER_THREAD: usize = 4;
const SLOW_TASKS_PER_THREAD: usize = 32;
/// A task gives at most so many values, or else one block of points.
const TASK_VALUES: usize = 1 << 20;

/// Evaluates a batch on an idle evaluator, or a new one, and says how long that took.
type Pool<'a> = dyn Fn(u64, &[u64], &mut [u64]) -> Result<Duration, Error> + Sync + 'a;

pub(super) struct Calls<'a> {
    source: &'a dyn BlackBox,
    pool: Box<Pool<'a>>,
    nanos_per_probe: AtomicU64,
    quickest_call: AtomicU64,
    quickest_probe: AtomicU64,
}

impl<'a> Calls<'a> {
    pub fn new(source: &'a dyn BlackBox) -> Self {
        let evaluators = Mutex::new(Vec::new());
        let pool = move |prime, points: &[u64], values: &mut [u64]| {
            let waiting = lock(&evaluators).pop();
            let mut evaluator = waiting.map_or_else(|| source.evaluator(), Ok)?;
            let start = Instant::now();
            evaluator.evaluate(prime, points, values)?;
            lock(&evaluators).push(evaluator);
            Ok(start.elapsed())
        };
        let [nanos_per_probe, quickest_call, quickest_probe] = [u64::MAX; 3].map(AtomicU64::new);
        Self { source, pool: Box::new(pool), nanos_per_probe, quickest_call, quickest_probe }
    }

    /// One call. Each value is below the prime, or declined.
    pub fn ask(&self, field: &Field, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let nanos = (self.pool)(field.modulus(), points, values)?.as_nanos() as u64;
        let count = values.len() / output_count(self.source);
        let each = nanos / count.max(1) as u64 + 1;
        self.nanos_per_probe.store(each, Relaxed);
        self.quickest_probe.fetch_min(each, Relaxed);
        self.quickest_call.fetch_min(nanos, Relaxed);
        match values.iter().find(|&&value| value >= field.modulus() && value != DECLINED) {
            Some(value) => {
                Err(Error::BlackBox(format!("the box gave {value}, out of range for the prime {}", field.modulus())))
            }
            None => Ok(()),
        }
    }

    /// Whether even the quickest probe so far was worth a task of its own, and there are threads to share them.
    pub fn are_slow(&self) -> bool {
        (TASK_NANOS[0]..u64::MAX).contains(&self.quickest_probe.load(Relaxed)) && rayon::current_num_threads() > 1
    }

    /// The results of `task` on each part of a batch of `count` points, one after another.
    pub fn spread<T: Send>(
        &self,
        count: usize,
        task: impl Fn(Range<usize>) -> Result<Vec<T>, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let tasks = self.tasks(count);
        if tasks == 1 {
            return task(0..count);
        }
        let start = |index: usize| index * (count / tasks) + index.min(count % tasks);
        let parts = (0..tasks).into_par_iter().with_max_len(1).map(|index| task(start(index)..start(index + 1)));
        Ok(parts.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    /// Unless the batch is short, it is the same number for each thread, so that all end together.
    fn tasks(&self, count: usize) -> usize {
        let probes_in = |nanos: u64| (nanos / self.nanos_per_probe.load(Relaxed)).max(1) as usize;
        let [least, most] = TASK_NANOS.map(probes_in);
        let fixed_cost = self.quickest_call.load(Relaxed).saturating_sub(self.quickest_probe.load(Relaxed));
        let worth_a_call = probes_in(fixed_cost.saturating_mul(CALLS_PER_TASK));
        let threads = rayon::current_num_threads();
        // A block of points takes little longer than two single ones, unless it is of a large determinant.
        let block = match (self.source.formula(), self.source.has_lanes()) {
            (Some(_), _) => WIDTH.min(most),
            (None, true) => WIDTH,
            (None, false) => 1,
        };
        let per_thread = if self.are_slow() { SLOW_TASKS_PER_THREAD } else { TASKS_PER_THREAD };
        let balanced = count.div_ceil(per_thread * threads).clamp(least, most);
        let fitting = TASK_VALUES / output_count(self.source);
        let len = balanced.max(worth_a_call).min(fitting).max(1).next_multiple_of(block);
        count
            .div_ceil(len)
            .next_multiple_of(threads)
            .min(count / least.min(len))
            .max(count.div_ceil(fitting.max(WIDTH)))
            .max(1)
    }
}
