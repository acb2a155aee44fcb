//! Boxes whose probes are made in other processes. A box travels as a parcel of bytes, once to each worker.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use henselbox_kernel::{Field, Residue};
use serde::{Deserialize, Serialize};

use super::BlackBox;
use super::evaluator::Evaluator;
use super::wasm::{Plugin, Sandbox};
use crate::error::{Error, Failure};
use crate::formula::Formula;
use crate::formula::evaluate::Circuit;
use crate::formula::list::List;
use crate::formula::system::solutions::Solutions;
use crate::job::dice::plain;

/// Has some worker answer a question about the box in a parcel.
pub(crate) type Workers = Box<dyn Fn(&Arc<[u8]>, Question) -> Result<Vec<u64>, Error> + Send + Sync>;

/// A process is one rank of one cluster, and so all its boxes have the same workers.
pub(crate) static WORKERS: OnceLock<Workers> = OnceLock::new();

#[derive(Serialize, Deserialize)]
pub(crate) enum Question {
    /// So many values at some points.
    Values { prime: u64, points: Vec<u64>, len: usize },
    /// The coefficients of a formula along one variable, from a point. There are none if the point does not suit.
    Line { prime: u64, point: Vec<u64>, variable: usize },
}

/// What a parcel holds. The sender has references, and the worker the values.
#[derive(Serialize, Deserialize)]
pub(crate) enum Parcel<F, L, S> {
    Formula(F),
    List(L),
    Solutions(S),
    Plugin { module: Vec<u8>, argument: Vec<u8>, probe_timeout: Duration, memory: u64, wide_arithmetic: bool },
}

pub(crate) type Sent<'a> = Parcel<&'a Formula, &'a List, &'a Solutions>;

impl Sent<'_> {
    fn packed(&self) -> Arc<[u8]> {
        postcard::to_allocvec(self).unwrap_or_default().into()
    }

    /// An evaluator that asks the workers, if there are any. The parcel is kept with its circuit.
    pub fn evaluator(&self, circuit: Circuit) -> Option<Box<dyn Evaluator>> {
        WORKERS.get().map(|_| Box::new(self.remote(circuit)) as _)
    }

    fn remote(&self, circuit: Circuit) -> Remote {
        Remote(circuit.compiled.parcel.get_or_init(|| self.packed()).clone())
    }
}

/// The box in a parcel.
pub(crate) fn unpack(parcel: &[u8]) -> Result<Box<dyn BlackBox>, Error> {
    let foreign = |_| Error::Limit("the ranks run different versions of henselbox".into());
    Ok(match postcard::from_bytes::<Parcel<Formula, List, Solutions>>(parcel).map_err(foreign)? {
        Parcel::Formula(formula) => Box::new(formula),
        Parcel::List(list) => Box::new(list),
        Parcel::Solutions(solutions) => Box::new(solutions),
        Parcel::Plugin { module, argument, probe_timeout, memory, wide_arithmetic } => Box::new(Plugin::new(
            &module,
            &argument,
            &Sandbox { probe_timeout, memory, wide_arithmetic, ..Sandbox::default() },
        )?),
    })
}

impl Question {
    /// What a worker does.
    pub fn answer(self, source: &dyn BlackBox, evaluator: &mut dyn Evaluator) -> Result<Vec<u64>, Error> {
        match self {
            Self::Values { prime, points, len } => {
                let mut values = vec![0; len];
                evaluator.evaluate(prime, &points, &mut values).map(|()| values)
            }
            Self::Line { prime, point, variable } => {
                let field = Field::new(prime).map_err(|error| Error::Input(error.to_string()))?;
                let point: Vec<_> = point.iter().map(|&coordinate| field.residue(coordinate)).collect();
                let line = source
                    .formula()
                    .and_then(|formula| Some(formula.line(formula.line_plan(variable)?, &field, &point)));
                match line {
                    Some(Ok(Some(line))) => Ok(plain(&field, &line)),
                    Some(Err(Failure::Fatal(error))) => Err(error),
                    _ => Ok(Vec::new()),
                }
            }
        }
    }
}

/// A formula's line, as a worker gives it, if there are workers.
pub(crate) fn line(
    formula: &Formula,
    variable: usize,
    field: &Field,
    point: &[Residue],
) -> Option<Result<Option<Vec<Residue>>, Error>> {
    let workers = WORKERS.get()?;
    let question = Question::Line { prime: field.modulus(), point: plain(field, point), variable };
    let line = workers(&Sent::Formula(formula).remote(formula.circuit()).0, question);
    Some(line.map(|line| (!line.is_empty()).then(|| line.into_iter().map(|value| field.residue(value)).collect())))
}

struct Remote(Arc<[u8]>);

impl Evaluator for Remote {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let question = Question::Values { prime, points: points.to_vec(), len: values.len() };
        let found = WORKERS.get().ok_or(Error::Interrupted)?(&self.0, question)?;
        values.iter_mut().zip(found).for_each(|(value, found)| *value = found);
        Ok(())
    }
}

/// A plugin that runs only on the workers.
pub(crate) struct RemotePlugin {
    plugin: Plugin,
    parcel: Arc<[u8]>,
}

impl RemotePlugin {
    pub fn new(plugin: Plugin, module: Vec<u8>, argument: Vec<u8>, sandbox: &Sandbox) -> Self {
        let Sandbox { probe_timeout, memory, wide_arithmetic, .. } = *sandbox;
        Self { plugin, parcel: Sent::Plugin { module, argument, probe_timeout, memory, wide_arithmetic }.packed() }
    }
}

impl BlackBox for RemotePlugin {
    fn variables(&self) -> &[String] {
        self.plugin.variables()
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(Remote(self.parcel.clone())))
    }

    fn outputs(&self) -> &[String] {
        self.plugin.outputs()
    }
}
