//! A job spread over MPI ranks. Rank 0 runs the algorithm, and the others only probe.
//!
//! On rank 0 the main thread makes every MPI call. The job's threads queue their batches, and each
//! goes to the next rank that is free. Waiting ranks sleep, where MPI's own waits would spin.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use mpi::point_to_point::MatchedReceiveVec;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use serde::{Deserialize, Serialize};

use super::report;
use crate::blackbox::BlackBox;
use crate::blackbox::remote::{self, Question, WORKERS};
use crate::error::Error;

/// A launcher sets one of these.
const LAUNCHED: [&str; 3] = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"];
const POLL: Duration = Duration::from_micros(50);

/// A worker keeps so many boxes, and forgets the oldest.
const KEPT_BOXES: usize = 8;

/// What rank 0 asks of another.
#[derive(Serialize, Deserialize)]
enum Request<'a> {
    Load(#[serde(with = "serde_bytes")] &'a [u8]),
    /// About the box at this position among those that it keeps.
    Ask(usize, Question),
    Stop,
}

/// The values, or whether a limit was hit, and the message.
type Reply = Result<Vec<u64>, (bool, String)>;

/// A question for the next free rank, about the box in a parcel.
type Task = (Arc<[u8]>, Question, Sender<Reply>);

/// Another rank, as rank 0 sees it.
#[derive(Clone, Default)]
struct Worker {
    parcels: VecDeque<Arc<[u8]>>,
    /// Who waits for its answer.
    asker: Option<Sender<Reply>>,
}

/// Runs `job` on rank 0, which is told the number of workers, and serves it on the others. Without a launcher it just
/// runs `job`.
pub fn run(job: impl FnOnce(usize) -> Result<(), Error> + Send) -> Result<(), Error> {
    if LAUNCHED.iter().all(|name| std::env::var_os(name).is_none()) {
        warn_of_independent_tasks();
        return job(0);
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
    let workers = world.size() as usize - 1;
    if workers == 0 {
        return job(0);
    }
    let (queue, tasks) = mpsc::channel();
    WORKERS.get_or_init(|| Box::new(move |parcel, question| ask(&queue, parcel, question)));
    std::thread::scope(|scope| {
        let running = scope.spawn(move || job(workers));
        dispatch(&world, &tasks, || running.is_finished());
        running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn ask(queue: &Sender<Task>, parcel: &Arc<[u8]>, question: Question) -> Result<Vec<u64>, Error> {
    let (asker, reply) = mpsc::channel();
    drop(queue.send((parcel.clone(), question, asker)));
    let reply = reply.recv().map_err(|_| Error::Interrupted)?;
    reply.map_err(|(is_limit, message)| if is_limit { Error::Limit(message) } else { Error::BlackBox(message) })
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
fn dispatch(world: &SimpleCommunicator, tasks: &Receiver<Task>, has_ended: impl Fn() -> bool) {
    let mut workers = vec![Worker::default(); world.size() as usize];
    while !has_ended() {
        while let Some((rank, bytes)) = try_receive(world) {
            workers[rank].asker.take().map(|asker| asker.send(decode(world, &bytes)));
        }
        let Some(rank) = (1..workers.len()).find(|&rank| workers[rank].asker.is_none()) else {
            std::thread::sleep(POLL);
            continue;
        };
        let (parcel, question, asker) = match tasks.recv_timeout(POLL) {
            Ok(task) => task,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => break,
        };
        let worker = &mut workers[rank];
        let position = worker.parcels.iter().position(|kept| Arc::ptr_eq(kept, &parcel)).unwrap_or_else(|| {
            send(world, rank, &Request::Load(&parcel));
            keep(&mut worker.parcels, parcel)
        });
        send(world, rank, &Request::Ask(position, question));
        worker.asker = Some(asker);
    }
    (1..workers.len()).for_each(|rank| send(world, rank, &Request::Stop));
}

/// Adds a box, or its parcel, and returns its position.
fn keep<T>(kept: &mut VecDeque<T>, new: T) -> usize {
    if kept.len() == KEPT_BOXES {
        kept.pop_front();
    }
    kept.push_back(new);
    kept.len() - 1
}

fn serve(world: &SimpleCommunicator) {
    let mut boxes = VecDeque::new();
    while let Some(parcel) = answer_questions(world, &boxes) {
        keep(&mut boxes, remote::unpack(&parcel));
    }
}

/// Answers until a new parcel comes, or the job ends.
fn answer_questions(world: &SimpleCommunicator, boxes: &VecDeque<Result<Box<dyn BlackBox>, Error>>) -> Option<Vec<u8>> {
    let mut evaluators: Vec<_> = boxes.iter().map(|_| None).collect();
    loop {
        let Some((_, bytes)) = try_receive(world) else {
            std::thread::sleep(POLL);
            continue;
        };
        let (position, question) = match decode(world, &bytes) {
            Request::Ask(position, question) => (position, question),
            Request::Load(parcel) => return Some(parcel.to_vec()),
            Request::Stop => return None,
        };
        let answer = boxes[position].as_ref().map_err(Error::clone).and_then(|source| {
            let evaluator = evaluators[position].take().map_or_else(|| source.evaluator(), Ok)?;
            question.answer(&**source, &mut **evaluators[position].insert(evaluator))
        });
        let reply: Reply =
            answer.map_err(|error| (matches!(error, Error::Limit(_)), format!("on rank {}, {error}", world.rank())));
        send(world, 0, &reply);
    }
}

fn send(world: &SimpleCommunicator, rank: usize, message: &impl Serialize) {
    world.process_at_rank(rank as i32).send(&postcard::to_allocvec(message).unwrap_or_default()[..]);
}

fn try_receive(world: &SimpleCommunicator) -> Option<(usize, Vec<u8>)> {
    let (bytes, status) = world.any_process().immediate_matched_probe()?.matched_receive_vec::<u8>();
    Some((status.source_rank() as usize, bytes))
}

/// Only another version of henselbox could send what this one cannot read.
fn decode<'a, T: Deserialize<'a>>(world: &SimpleCommunicator, bytes: &'a [u8]) -> T {
    postcard::from_bytes(bytes).unwrap_or_else(|_| world.abort(3))
}
