//! Each output of a box as a box of its own. They share their probes through a cache.
//!
//! The cache holds a window of outputs, from the one in work on. When it outgrows its memory the window
//! halves, so that the outputs beyond it are probed again later.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use henselbox_kernel::lanes::WIDTH;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::evaluator::{DECLINED, Evaluator, check_batch};
use super::{BlackBox, output_count};
use crate::error::Error;
use crate::system::threads::lock;

/// One call of the box gives at most about so many values.
const CALL_WORDS: usize = 1 << 20;
/// The words that the table of questions takes for each, beside the question itself.
const OVERHEAD_WORDS: usize = 7;

pub(crate) struct SharedProbes<'a> {
    source: &'a dyn BlackBox,
    evaluators: Mutex<Vec<Box<dyn Evaluator + 'a>>>,
    cache: Mutex<Cache>,
    /// The probes of the box that nobody has counted yet.
    pub uncounted: AtomicU64,
}

struct Cache {
    most_words: usize,
    window: Range<usize>,
    /// Each is a point and then its prime.
    questions: IndexSet<Box<[u64]>, FxBuildHasher>,
    /// For each question, the values in the window.
    answers: Vec<u64>,
}

impl Cache {
    /// Moves the window on, if it does not hold this output.
    fn include(&mut self, output: usize, outputs: usize) {
        if !self.window.contains(&output) {
            self.window = output..outputs.min(output + self.window.len());
            self.questions.clear();
            self.answers.clear();
        }
    }

    fn get(&self, question: &[u64], output: usize) -> Option<u64> {
        let row = self.questions.get_index_of(question)?;
        Some(self.answers[row * self.window.len() + output - self.window.start])
    }

    fn insert(&mut self, question: Box<[u64]>, values: &[u64], output: usize) {
        let words = |cache: &Self| cache.answers.len() + cache.questions.len() * (question.len() + OVERHEAD_WORDS);
        if words(self) > self.most_words && self.window.len() > 1 {
            let narrow = output..self.window.end.min(output + self.window.len() / 2);
            let kept = narrow.start - self.window.start..narrow.end - self.window.start;
            self.answers = self.answers.chunks(self.window.len()).flat_map(|row| &row[kept.clone()]).copied().collect();
            self.window = narrow;
        }
        if words(self) <= self.most_words && self.questions.insert(question) {
            self.answers.extend_from_slice(&values[self.window.clone()]);
        }
    }
}

impl<'a> SharedProbes<'a> {
    pub fn new(source: &'a dyn BlackBox, most_words: usize) -> Self {
        let cache =
            Cache { most_words, window: 0..output_count(source), questions: IndexSet::default(), answers: Vec::new() };
        Self { source, evaluators: Mutex::default(), cache: Mutex::new(cache), uncounted: AtomicU64::new(0) }
    }

    /// One output. They are to be used one at a time, and best in order.
    pub fn output(&self, index: usize) -> SharedOutput<'_, 'a> {
        SharedOutput { shared: self, index }
    }

    /// All outputs at `count` points.
    fn ask(&self, prime: u64, points: &[u64], count: usize) -> Result<Vec<u64>, Error> {
        let waiting = lock(&self.evaluators).pop();
        let mut evaluator = waiting.map_or_else(|| self.source.evaluator(), Ok)?;
        let mut values = vec![0; count * output_count(self.source)];
        evaluator.evaluate(prime, points, &mut values)?;
        lock(&self.evaluators).push(evaluator);
        self.uncounted.fetch_add(count as u64, Relaxed);
        Ok(values)
    }
}

pub(crate) struct SharedOutput<'s, 'a> {
    shared: &'s SharedProbes<'a>,
    index: usize,
}

impl BlackBox for SharedOutput<'_, '_> {
    fn variables(&self) -> &[String] {
        self.shared.source.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }

    fn has_lanes(&self) -> bool {
        self.shared.source.has_lanes()
    }
}

impl Evaluator for &SharedOutput<'_, '_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let SharedOutput { shared, index: output } = **self;
        let len = self.variables().len();
        let outputs = output_count(shared.source);
        check_batch(points, values.len(), len)?;
        let mut missing = Vec::new();
        let mut question = vec![prime; len + 1];
        let mut cache = lock(&shared.cache);
        cache.include(output, outputs);
        for (index, value) in values.iter_mut().enumerate() {
            question[..len].copy_from_slice(&points[index * len..][..len]);
            match cache.get(&question, output) {
                Some(known) => *value = known,
                None => missing.push((index, Box::<[u64]>::from(&question[..]))),
            }
        }
        drop(cache);
        for batch in missing.chunks_mut(CALL_WORDS.div_ceil(outputs).next_multiple_of(WIDTH)) {
            let points: Vec<_> = batch.iter().flat_map(|(_, question)| &question[..len]).copied().collect();
            let found = shared.ask(prime, &points, batch.len())?;
            let mut cache = lock(&shared.cache);
            for ((index, question), row) in batch.iter_mut().zip(found.chunks(outputs)) {
                values[*index] = row[output];
                cache.insert(std::mem::take(question), row, output);
            }
        }
        Ok(())
    }
}

/// Some outputs, without a cache.
pub(crate) struct Selected<'a> {
    source: &'a dyn BlackBox,
    indices: Vec<usize>,
    /// There are none for a single output.
    names: Vec<String>,
}

impl<'a> Selected<'a> {
    pub fn new(source: &'a dyn BlackBox, indices: impl IntoIterator<Item = usize>) -> Self {
        let indices = Vec::from_iter(indices);
        let names =
            indices.iter().filter(|_| indices.len() > 1).map(|&index| source.outputs()[index].clone()).collect();
        Self { source, indices, names }
    }
}

impl BlackBox for Selected<'_> {
    fn variables(&self) -> &[String] {
        self.source.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new((self, self.source.evaluator()?)))
    }

    fn outputs(&self) -> &[String] {
        &self.names
    }

    fn has_lanes(&self) -> bool {
        self.source.has_lanes()
    }
}

impl Evaluator for (&Selected<'_>, Box<dyn Evaluator + '_>) {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (Selected { source, indices, .. }, inner) = self;
        let (len, outputs) = (source.variables().len(), output_count(*source));
        let count = CALL_WORDS.div_ceil(outputs).next_multiple_of(WIDTH);
        for (call, values) in values.chunks_mut(count * indices.len()).enumerate() {
            let own = values.len() / indices.len();
            let mut all = vec![0; own * outputs];
            inner.evaluate(prime, &points[call * count * len..][..own * len], &mut all)?;
            let picked = all.chunks(outputs).flat_map(|row| indices.iter().map(|&index| row[index]));
            values.iter_mut().zip(picked).for_each(|(value, picked)| *value = picked);
        }
        Ok(())
    }
}

/// A weighted sum of all outputs, which stands for the box in a checkpoint.
pub(crate) struct WeightedSum<'a>(pub &'a dyn BlackBox);

impl BlackBox for WeightedSum<'_> {
    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }
}

impl Evaluator for &WeightedSum<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let outputs = output_count(self.0);
        let mut all = vec![0; values.len() * outputs];
        self.0.evaluator()?.evaluate(prime, points, &mut all)?;
        for (value, row) in values.iter_mut().zip(all.chunks(outputs)) {
            let known = row.iter().zip(1..).filter(|(value, _)| **value != DECLINED);
            *value =
                (known.map(|(&value, weight)| weight * u128::from(value)).sum::<u128>() % u128::from(prime)) as u64;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Reader;

    #[test]
    fn a_small_cache_gives_the_same_values_from_more_probes() {
        let text: Vec<_> = (0..40).map(|index| format!("x + {index}")).collect();
        let list = Reader::default().list(format!("[{}]", text.join(",")).as_bytes()).unwrap();
        let points: Vec<_> = (0..50).collect();
        let probes = [1 << 20, 1000, 100].map(|most_words| {
            let shared = SharedProbes::new(&list, most_words);
            for index in 0..40 {
                let mut values = vec![0; points.len()];
                shared.output(index).evaluator().unwrap().evaluate(101, &points, &mut values).unwrap();
                assert!(values.into_iter().eq(index as u64..index as u64 + 50));
                assert!(lock(&shared.cache).answers.len() <= most_words + 40);
            }
            shared.uncounted.load(Relaxed)
        });
        assert!(probes[0] == 50 && probes[1] <= 400 && probes[2] <= 2000, "{probes:?}");
    }
}
