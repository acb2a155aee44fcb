//! Running a job beside the calling thread, which is the only one that Python tells of Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use henselbox::{BlackBox, DECLINED, Error, Evaluator, Options, Progress};
use pyo3::prelude::*;

use crate::raise;

/// How often the calling thread looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);

/// Work for the calling thread. An exception ends the job.
type Errand = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

enum Event {
    Progress(Progress),
    Errand(Errand),
    Finished,
}

/// The job's way to the calling thread.
pub struct Caller(Sender<Event>);

/// The result of `job`, or the first exception of a signal, of `progress`, or of a Python box.
pub fn supervise<T: Send + 'static>(
    py: Python,
    mut options: Options,
    progress: Option<Bound<PyAny>>,
    job: impl FnOnce(&Options, &Caller) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, events) = mpsc::channel();
    if progress.is_some() {
        let sender = sender.clone();
        options.progress = Some(Arc::new(move |now| drop(sender.send(Event::Progress(now.clone())))));
    }
    let cancel = options.cancel.clone();
    let running = std::thread::Builder::new().spawn(move || {
        let caller = Caller(sender);
        let outcome = job(&options, &caller);
        drop(caller.0.send(Event::Finished));
        outcome
    })?;
    let events = Mutex::new(events);
    loop {
        let event = py.detach(|| events.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(POLL));
        let handled = match event {
            Ok(Event::Finished) | Err(RecvTimeoutError::Disconnected) => break,
            Ok(Event::Progress(now)) => progress.as_ref().map_or(Ok(()), |progress| report(progress, now)),
            Ok(Event::Errand(errand)) => errand(py),
            Err(RecvTimeoutError::Timeout) => Ok(()),
        };
        if let Err(error) = handled.and_then(|()| py.check_signals()) {
            // This saves the checkpoint. The job's threads end by themselves, when their calls do.
            py.detach(|| cancel.cancel());
            return Err(error);
        }
    }
    py.detach(|| running.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(raise)
}

fn report(observer: &Bound<PyAny>, now: Progress) -> PyResult<()> {
    let Progress { phase, variable, images_done, images, terms, probes, seconds, seconds_left, .. } = now;
    observer.call1((phase, variable, images_done, images, terms, probes, seconds, seconds_left)).map(drop)
}

/// A Python function of a list of points and a prime.
pub struct Function<'a> {
    pub variables: &'a [String],
    pub outputs: &'a [String],
    pub function: Arc<Py<PyAny>>,
    pub caller: &'a Caller,
    /// Whether it runs on the calling thread, where Ctrl-C interrupts it, or on the job's own.
    pub is_on_caller: bool,
}

impl BlackBox for Function<'_> {
    fn variables(&self) -> &[String] {
        self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }

    fn outputs(&self) -> &[String] {
        self.outputs
    }
}

impl Evaluator for &Function<'_> {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let len = self.variables.len();
        let count = values.len() / self.outputs.len().max(1);
        let points: Vec<_> = (0..count).map(|index| points[index * len..][..len].to_vec()).collect();
        let function = self.function.clone();
        let (reply, replies) = mpsc::channel::<Vec<Option<u64>>>();
        let call = move |py: Python| {
            drop(reply.send(function.call1(py, (points, prime))?.extract(py)?));
            Ok(())
        };
        let errand: Option<Errand> = match self.is_on_caller {
            true => Some(Box::new(call)),
            false => {
                Python::try_attach(call).and_then(Result::err).map(|error| Box::new(|_: Python| Err(error)) as Errand)
            }
        };
        if let Some(errand) = errand {
            drop(self.caller.0.send(Event::Errand(errand)));
        }
        let found = replies.recv().map_err(|_| Error::Interrupted)?;
        for (value, found) in values.iter_mut().zip(found) {
            *value = found.unwrap_or(DECLINED);
        }
        Ok(())
    }
}
