//! The results that a step has found so far, each under the hash of what was asked.

use rustc_hash::FxHashMap;

use crate::job::store::{Chunk, chunk, words};

/// A key's top bits are 10. Those of a residue, or of a declined probe, are not.
const KEY_MARK: u64 = 0b10;

/// The key of a question: a point, or the name of some other work. It is part of the file format.
pub(super) fn key(prime: u64, question: &[u64]) -> u64 {
    let hash = question.iter().fold(prime, |hash, &word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    });
    KEY_MARK << 62 | hash >> 2
}

fn is_key(word: u64) -> bool {
    word >> 62 == KEY_MARK
}

/// A run of words, in which each key is followed by its values.
#[derive(Default)]
pub(super) struct Journal {
    /// What earlier saves have seen. The first chunk is the file's, if the job was resumed.
    sealed: Vec<Chunk>,
    open: Vec<u8>,
    /// Where in the file's chunk the values of each key start.
    starts: FxHashMap<u64, usize>,
    pub has_served: bool,
}

impl Journal {
    pub fn resumed(chunks: Vec<Chunk>) -> Self {
        let mut bytes = Vec::new();
        for chunk in chunks {
            bytes.extend_from_slice(&chunk);
        }
        let starts = words(&bytes).zip((8..).step_by(8)).filter(|&(word, _)| is_key(word)).collect();
        Self { sealed: vec![chunk(bytes)], open: Vec::new(), starts, has_served: false }
    }

    /// Whether there is anything to recall.
    pub fn is_resumed(&self) -> bool {
        !self.starts.is_empty()
    }

    /// Whether an earlier run's results are still waiting for their step.
    pub fn is_unused(&self) -> bool {
        self.is_resumed() && !self.has_served
    }

    /// Forgets the step that has ended. What an earlier run found stays until it has served.
    pub fn end_step(&mut self) {
        if self.is_unused() {
            self.sealed.truncate(1);
            self.open.clear();
        } else {
            *self = Self::default();
        }
    }

    /// The values that an earlier run recorded.
    pub fn recall(&self, key: u64) -> Option<impl Iterator<Item = u64>> {
        let start = *self.starts.get(&key)?;
        Some(words(&self.sealed[0][start..]).take_while(|&word| !is_key(word)))
    }

    pub fn append(&mut self, entries: &[u8]) {
        self.open.extend_from_slice(entries);
    }

    pub fn chunks(&mut self) -> Vec<Chunk> {
        if !self.open.is_empty() {
            self.sealed.push(chunk(std::mem::take(&mut self.open)));
        }
        self.sealed.clone()
    }
}
