//! A box's probes in the checkpoint's journal.
//!
//! The journal knows a probe by its point alone. An earlier release may have cut the piece of the input with
//! the other sign, or in another place, so the first probe that is recalled is compared with the box.

use std::sync::OnceLock;

use henselbox_kernel::Field;

use crate::blackbox::evaluator::DECLINED;
use crate::error::Error;
use crate::job::store::Store;

/// Fills in the box's values at some points.
pub(super) type Ask<'a> = &'a dyn Fn(&[u64], &mut [u64]) -> Result<(), Error>;

/// How the journal's values relate to the box's.
#[derive(Clone, Copy, PartialEq)]
enum Relation {
    Equal,
    Negated,
    Foreign,
}

pub(super) struct JournaledProbes<'a> {
    store: &'a dyn Store,
    /// The number of the output, which the file format folds into the prime.
    output: u64,
    relation: OnceLock<Relation>,
}

impl<'a> JournaledProbes<'a> {
    pub fn new(store: &'a dyn Store, output: u64) -> Self {
        Self { store, output, relation: OnceLock::new() }
    }

    /// Fills in the values from the journal, or else from the box.
    pub fn evaluate(&self, field: &Field, points: &[u64], values: &mut [u64], ask: Ask) -> Result<(), Error> {
        let len = points.len() / values.len().max(1);
        let point = |index: usize| &points[index * len..][..len];
        let Some(missing) = self.store.recall_probes(self.journal_prime(field), points, values) else {
            return self.ask_and_record(field, points, values, ask);
        };
        let is_telling =
            |index: &usize| missing.binary_search(index).is_err() && ![0, DECLINED].contains(&values[*index]);
        if self.relation.get().is_none()
            && let Some(index) = (0..values.len()).find(is_telling)
        {
            let mut fresh = [0];
            ask(point(index), &mut fresh)?;
            self.relation.get_or_init(|| relation(field, values[index], fresh[0]));
        }
        match self.relation.get() {
            Some(Relation::Foreign) => return self.ask_and_record(field, points, values, ask),
            Some(Relation::Negated) => negate(field, values),
            _ => {}
        }
        self.store.note_probes_used();
        missing.iter().try_for_each(|&index| self.ask_and_record(field, point(index), &mut values[index..=index], ask))
    }

    fn ask_and_record(&self, field: &Field, points: &[u64], values: &mut [u64], ask: Ask) -> Result<(), Error> {
        ask(points, values)?;
        if self.relation.get() == Some(&Relation::Negated) {
            let mut negated = values.to_vec();
            negate(field, &mut negated);
            self.store.record_probes(self.journal_prime(field), points, &negated);
        } else {
            self.store.record_probes(self.journal_prime(field), points, values);
        }
        Ok(())
    }

    fn journal_prime(&self, field: &Field) -> u64 {
        field.modulus() ^ self.output << 1
    }
}

fn relation(field: &Field, recalled: u64, fresh: u64) -> Relation {
    match recalled {
        _ if recalled == fresh => Relation::Equal,
        _ if recalled.checked_add(fresh) == Some(field.modulus()) => Relation::Negated,
        _ => Relation::Foreign,
    }
}

fn negate(field: &Field, values: &mut [u64]) {
    for value in values.iter_mut().filter(|value| (1..field.modulus()).contains(value)) {
        *value = field.modulus() - *value;
    }
}
