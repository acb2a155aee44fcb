//! A plugin spread over MPI ranks. Rank 0 runs the algorithm, and the others only probe.
//!
//! On rank 0 the main thread makes every MPI call. The job's threads queue their batches, and each
//! goes to the next rank that is free. Waiting ranks sleep, where MPI's own waits would spin.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use mpi::point_to_point::MatchedReceiveVec;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use serde::{Deserialize, Serialize};

use super::report;
use crate::blackbox::BlackBox;
use crate::blackbox::evaluator::Evaluator;
use crate::blackbox::wasm::{Plugin, Sandbox};
use crate::error::Error;

/// A launcher sets one of these.
const LAUNCHED: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"];
const POLL: Duration = Duration::from_micros(50);

/// What rank 0 asks of another.
#[derive(Serialize, Deserialize)]
enum Request {
    Load { module: Vec<u8>, argument: Vec<u8>, probe_timeout: Duration, memory: u64, wide_arithmetic: bool },
    Probe { prime: u64, points: Vec<u64>, count: usize },
    Stop,
}

/// The values, or whether a limit was hit, and the message.
type Reply = Result<Vec<u64>, (bool, String)>;

/// A request for the next free rank, or with nobody to answer, for every rank.
type Task = (Request, Option<Sender<Reply>>);

/// The other ranks, as the job sees them.
pub struct Cluster {
    pub workers: usize,
    queue: Sender<Task>,
}

/// Runs `job` on rank 0, and serves it on the others. Without a launcher it just runs `job`.
pub fn run(job: impl FnOnce(Option<Cluster>) -> Result<(), Error> + Send) -> Result<(), Error> {
    if LAUNCHED.iter().all(|name| std::env::var_os(name).is_none()) {
        warn_of_independent_tasks();
        return job(None);
    }
    let (universe, level) = mpi::initialize_with_threading(mpi::Threading::Funneled)
        .ok_or_else(|| Error::Limit("cannot start MPI".into()))?;
    if level < mpi::Threading::Funneled {
        return Err(Error::Limit("this MPI library allows no other threads, and MPI_THREAD_FUNNELED is needed".into()));
    }
    let world = universe.world();
    if world.rank() > 0 {
        serve(&world);
        return Ok(());
    }
    let (queue, tasks) = mpsc::channel();
    let cluster = Cluster { workers: world.size() as usize - 1, queue };
    std::thread::scope(|scope| {
        let running = scope.spawn(move || job(Some(cluster).filter(|cluster| cluster.workers > 0)));
        dispatch(&world, &tasks);
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// `srun` without an MPI plugin starts tasks that know nothing of each other. Each would do the whole job.
fn warn_of_independent_tasks() {
    let tasks = std::env::var("SLURM_STEP_NUM_TASKS").ok().and_then(|count| count.parse::<usize>().ok());
    if let Some(tasks @ 2..) = tasks {
        report::line(format_args!(
            "warning: srun started {tasks} tasks without MPI: for one job use mpirun, or srun --mpi=pmix"
        ));
    }
}

/// Passes tasks and replies along until the job has ended.
fn dispatch(world: &SimpleCommunicator, tasks: &Receiver<Task>) {
    let mut busy: Vec<Option<Sender<Reply>>> = vec![None; world.size() as usize];
    loop {
        while let Some((rank, reply)) = try_receive(world) {
            busy[rank].take().map(|waiting| waiting.send(reply));
        }
        let Some(free) = (1..busy.len()).find(|&rank| busy[rank].is_none()).or((busy.len() == 1).then_some(0)) else {
            std::thread::sleep(POLL);
            continue;
        };
        match tasks.recv_timeout(POLL) {
            Ok((request, None)) => (1..busy.len()).for_each(|rank| send(world, rank, &request)),
            Ok((request, waiting)) => {
                send(world, free, &request);
                busy[free] = waiting;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return (1..busy.len()).for_each(|rank| send(world, rank, &Request::Stop));
            }
        }
    }
}

fn serve(world: &SimpleCommunicator) {
    let next = || {
        loop {
            match try_receive(world) {
                Some((_, request)) => return request,
                None => std::thread::sleep(POLL),
            }
        }
    };
    let Request::Load { module, argument, probe_timeout, memory, wide_arithmetic } = next() else { return };
    let sandbox = Sandbox { probe_timeout, memory, wide_arithmetic, ..Sandbox::default() };
    let plugin = Plugin::new(&module, &argument, &sandbox);
    let mut evaluator = plugin.as_ref().map_err(Error::clone).and_then(Plugin::evaluator);
    while let Request::Probe { prime, points, count } = next() {
        let mut values = vec![0; count];
        let outcome = evaluator
            .as_mut()
            .map_err(|error| error.clone())
            .and_then(|evaluator| evaluator.evaluate(prime, &points, &mut values));
        let reply: Reply = outcome
            .map(|()| values)
            .map_err(|error| (matches!(error, Error::Limit(_)), format!("on rank {}, {error}", world.rank())));
        send(world, 0, &reply);
    }
}

fn send(world: &SimpleCommunicator, rank: usize, message: &impl Serialize) {
    world.process_at_rank(rank as i32).send(&postcard::to_allocvec(message).unwrap_or_default()[..]);
}

fn try_receive<T: for<'a> Deserialize<'a>>(world: &SimpleCommunicator) -> Option<(usize, T)> {
    let (bytes, status) = world.any_process().immediate_matched_probe()?.matched_receive_vec::<u8>();
    // Only another version of henselbox could send what this one cannot read.
    Some((status.source_rank() as usize, postcard::from_bytes(&bytes).unwrap_or_else(|_| world.abort(3))))
}

impl Cluster {
    /// Sends a plugin to every rank, and returns the box that they make together.
    pub fn spread(&self, plugin: &Plugin, module: Vec<u8>, argument: Vec<u8>, sandbox: &Sandbox) -> Spread {
        let Sandbox { probe_timeout, memory, wide_arithmetic, .. } = *sandbox;
        drop(self.queue.send((Request::Load { module, argument, probe_timeout, memory, wide_arithmetic }, None)));
        Spread { variables: plugin.variables().to_vec(), outputs: plugin.outputs().to_vec(), queue: self.queue.clone() }
    }
}

pub struct Spread {
    variables: Vec<String>,
    outputs: Vec<String>,
    queue: Sender<Task>,
}

impl BlackBox for Spread {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        Ok(Box::new(self))
    }

    fn outputs(&self) -> &[String] {
        &self.outputs
    }
}

impl Evaluator for &Spread {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let (sender, reply) = mpsc::channel();
        drop(self.queue.send((Request::Probe { prime, points: points.to_vec(), count: values.len() }, Some(sender))));
        let found = reply.recv().map_err(|_| Error::Interrupted)?;
        let found = found
            .map_err(|(is_limit, message)| if is_limit { Error::Limit(message) } else { Error::BlackBox(message) })?;
        for (value, found) in values.iter_mut().zip(found) {
            *value = found;
        }
        Ok(())
    }
}
