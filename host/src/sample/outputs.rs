//! Probing many outputs of a box at once. The checkpoint's journal keeps only the values that were asked for.

use henselbox_kernel::{Field, Residue};

use super::calls::Calls;
use super::prober::Prober;
use crate::blackbox::evaluator::DECLINED;
use crate::blackbox::outputs::SharedProbes;
use crate::blackbox::{BlackBox, output_count};
use crate::error::{Attempt, Error, Failure};
use crate::job::Job;
use crate::job::dice::plain;

/// The cache may take one part in so many of the job's memory, and at most so many MiB.
const CACHE_SHARE: u64 = 8;
const MAX_CACHE: u64 = 2048;

pub(crate) fn shared_probes<'a>(job: &Job, source: &'a dyn BlackBox) -> SharedProbes<'a> {
    SharedProbes::new(source, ((job.options.max_memory / CACHE_SHARE).clamp(1, MAX_CACHE) << 17) as usize)
}

pub(crate) struct ListProber<'a> {
    pub job: &'a Job<'a>,
    pub source: &'a dyn BlackBox,
    calls: Calls<'a>,
}

/// A point, and the outputs that are wanted there.
pub(crate) struct Query<'a> {
    pub point: Vec<Residue>,
    pub outputs: &'a [usize],
}

/// The values of a query's outputs, and the positions among them that were declined.
type Row = (Vec<Residue>, Vec<usize>);

impl<'a> ListProber<'a> {
    pub fn new(job: &'a Job<'a>, source: &'a dyn BlackBox) -> Self {
        Self { job, source, calls: Calls::new(source) }
    }

    /// For each query, the value of each of its outputs.
    pub fn probe(&self, field: &Field, queries: &[Query]) -> Attempt<Vec<Vec<Residue>>> {
        let name = |query: &Query| [plain(field, &query.point), vec![query.outputs.len() as u64]].concat();
        let recall =
            |query: &Query| self.job.store?.recall(field, &name(query)).filter(|row| row.len() == query.outputs.len());
        let recalled: Vec<_> = queries.iter().map(recall).collect();
        let missing: Vec<_> =
            queries.iter().zip(&recalled).filter(|(_, row)| row.is_none()).map(|(query, _)| query).collect();
        let record =
            |query: &Query, row: &[Residue]| self.job.store.map_or((), |store| store.record(field, &name(query), row));
        let mut found = self.ask(field, &missing, &record)?.into_iter();
        Ok(recalled.into_iter().filter_map(|row| row.or_else(|| found.next())).collect())
    }

    /// A probe that bypasses the journal, for what must not rest on that file.
    pub fn probe_afresh(&self, field: &Field, query: &Query) -> Attempt<Vec<Residue>> {
        Ok(self.ask(field, &[query], &|_, _| {})?.concat())
    }

    /// Each whole row goes to `record` as soon as it is there.
    fn ask(
        &self,
        field: &Field,
        queries: &[&Query],
        record: &(dyn Fn(&Query, &[Residue]) + Sync),
    ) -> Attempt<Vec<Vec<Residue>>> {
        if queries.is_empty() {
            return Ok(Vec::new());
        }
        let mut rows = self.calls.spread(queries.len(), |part| self.call(field, &queries[part], record))?;
        let shared = shared_probes(self.job, self.source);
        for (query, (row, declined)) in queries.iter().zip(&mut rows).filter(|(_, (_, declined))| !declined.is_empty())
        {
            for &position in declined.iter() {
                let index = query.outputs[position];
                let output = shared.output(index);
                let repaired =
                    Prober::for_output(self.job, &output, index, &shared.uncounted).probe_afresh(field, &query.point);
                row[position] = repaired.map_err(|failure| self.about(failure, index))?;
            }
            record(query, row);
        }
        Ok(rows.into_iter().map(|(row, _)| row).collect())
    }

    /// One call of the box.
    fn call(&self, field: &Field, queries: &[&Query], record: &dyn Fn(&Query, &[Residue])) -> Result<Vec<Row>, Error> {
        self.job.tick()?;
        let points: Vec<_> = queries.iter().flat_map(|query| plain(field, &query.point)).collect();
        let mut values = vec![0; queries.len() * output_count(self.source)];
        self.calls.ask(field, &points, &mut values)?;
        self.job.meter.count_probes(queries.len());
        let pick = |(query, all): (&&Query, &[u64])| {
            let row: Vec<_> = query.outputs.iter().map(|&output| field.residue(all[output])).collect();
            let declined: Vec<_> =
                (0..row.len()).filter(|&position| all[query.outputs[position]] == DECLINED).collect();
            if declined.is_empty() {
                record(query, &row);
            }
            (row, declined)
        };
        Ok(queries.iter().zip(values.chunks(output_count(self.source))).map(pick).collect())
    }

    /// The same failure, saying which output it concerns.
    pub fn about(&self, failure: Failure, output: usize) -> Failure {
        match failure {
            Failure::Fatal(error) => error.about(self.source.outputs().get(output)).into(),
            unlucky => unlucky,
        }
    }
}
