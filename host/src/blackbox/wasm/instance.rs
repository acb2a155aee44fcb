//! One running instance of a plugin: the host's side of the ABI.

use std::time::Instant;

use wasmtime::{Memory, Store, Trap, TypedFunc, UpdateDeadline, WasmBacktrace, WasmParams, WasmResults};

use super::guard::{Guard, TimedOut, printable};
use super::memory::span;
use super::{Recipe, invalid};
use crate::blackbox::evaluator::{Evaluator, count_points};
use crate::error::Error;
use crate::job::names::{self, MAX_NAME_BYTES, MAX_OUTPUTS, MAX_VARIABLES};

/// The second adds several outputs.
const ABI_VERSIONS: [i32; 2] = [1, 2];
/// The buffer for points holds at least one, and otherwise about so many bytes.
const BUFFER_BYTES: usize = 16 << 10;
/// A call aims at one part in so many of the time limit for a probe.
const TIMEOUT_SHARE: u32 = 4;
const BACKTRACE_FRAMES: usize = 8;
/// What the output buffer holds before a call: no value, and not "declined" either.
const UNWRITTEN: u64 = u64::MAX - 1;

pub(super) struct Instance {
    recipe: Recipe,
    store: Store<Guard>,
    exports: wasmtime::Instance,
    memory: Memory,
    eval: TypedFunc<(u64, u32, u32, u32), i32>,
    pub variables: usize,
    pub outputs: usize,
    /// The addresses of the points and of the values, and how many they hold.
    buffers: [u32; 2],
    capacity: usize,
    /// How many points the next call gets.
    batch: usize,
}

impl Instance {
    pub fn start(recipe: &Recipe) -> Result<Self, Error> {
        let guard = Guard {
            sandbox: recipe.sandbox.clone(),
            log: recipe.log.clone(),
            ticks: recipe.ticks.clone(),
            since: 0,
            clock: super::wasi::CLOCK_START,
            field: Default::default(),
            line: Vec::new(),
        };
        let mut store = Store::new(recipe.module.module().engine(), guard);
        store.data_mut().begin_call();
        store.limiter(|guard| guard);
        store.set_epoch_deadline(1);
        store.epoch_deadline_callback(|store| store.data().check().map(|()| UpdateDeadline::Continue(1)));
        let exports = recipe.module.instantiate(&mut store).map_err(|error| explain(error, "its start", &store))?;
        let memory = exports.get_memory(&mut store, "memory").ok_or_else(|| invalid("it does not export `memory`"))?;
        if exports.get_export(&mut store, "_initialize").is_some() {
            call::<(), ()>(&mut store, exports, "_initialize", ())?;
        }
        let version: i32 = call(&mut store, exports, "hb_abi", ())?;
        if !ABI_VERSIONS.contains(&version) {
            return Err(invalid(format_args!(
                "it has ABI version {version}, and this henselbox knows versions 1 and 2"
            )));
        }
        let eval = function(&mut store, exports, "hb_eval")?;
        let mut instance = Self {
            recipe: recipe.clone(),
            store,
            exports,
            memory,
            eval,
            variables: 0,
            outputs: 1,
            buffers: [0; 2],
            capacity: 0,
            batch: 1,
        };
        instance.initialize(version)?;
        Ok(instance)
    }

    fn initialize(&mut self, version: i32) -> Result<(), Error> {
        let argument = self.recipe.argument.clone();
        let address = self.allocate(argument.len())?;
        self.memory.data_mut(&mut self.store)[address as usize..][..argument.len()].copy_from_slice(&argument);
        let count: i32 = call(&mut self.store, self.exports, "hb_init", (address, argument.len() as u32))?;
        self.variables = usize::try_from(count)
            .map_err(|_| Error::Input(format!("the plugin refused its argument (hb_init gave {count})")))?;
        if self.variables > MAX_VARIABLES {
            return Err(Error::Limit(format!("the plugin has {count} variables, over the limit of {MAX_VARIABLES}")));
        }
        if version > 1 {
            let count: i32 = call(&mut self.store, self.exports, "hb_outputs", ())?;
            let outputs = usize::try_from(count).ok().filter(|outputs| (1..=MAX_OUTPUTS).contains(outputs));
            self.outputs =
                outputs.ok_or_else(|| invalid(format_args!("it has {count} outputs, not 1 to {MAX_OUTPUTS}")))?;
        }
        self.capacity = (BUFFER_BYTES / 8 / (self.variables + self.outputs)).max(1);
        self.buffers =
            [self.allocate(8 * self.capacity * self.variables)?, self.allocate(8 * self.capacity * self.outputs)?];
        Ok(())
    }

    /// A buffer within the memory, which never shrinks.
    fn allocate(&mut self, bytes: usize) -> Result<u32, Error> {
        let request = i32::try_from(bytes.max(1).next_multiple_of(8))
            .map_err(|_| Error::Limit("the plugin's argument exceeds 2 GiB".into()))?;
        let address: u32 = call(&mut self.store, self.exports, "hb_alloc", request)?;
        if address == 0 || !address.is_multiple_of(8) {
            return Err(fault(format_args!(
                "hb_alloc gave {address} for {request} bytes, which is no 8-aligned buffer"
            )));
        }
        span(self.memory.data(&self.store), address, request as u64)
            .map_err(|error| fault(format_args!("from hb_alloc, {error}")))?;
        Ok(address)
    }

    pub fn variable_names(&mut self) -> Result<Vec<String>, Error> {
        self.names("hb_names", "x", self.variables)
    }

    /// A box with one output is no list.
    pub fn output_names(&mut self) -> Result<Vec<String>, Error> {
        if self.outputs == 1 { Ok(Vec::new()) } else { self.names("hb_output_names", "f", self.outputs) }
    }

    fn names(&mut self, export: &str, letter: &str, count: usize) -> Result<Vec<String>, Error> {
        let defaults = (1..=count).map(|index| format!("{letter}{index}")).collect();
        if self.exports.get_export(&mut self.store, export).is_none() {
            return Ok(defaults);
        }
        match call(&mut self.store, self.exports, export, ())? {
            // A null pointer asks for the default, unless the names do lie at address 0.
            0 => Ok(self.names_at(0, count).unwrap_or(defaults)),
            address => self.names_at(address, count),
        }
    }

    fn names_at(&self, address: u32, count: usize) -> Result<Vec<String>, Error> {
        let text = self.memory.data(&self.store).get(address as usize..);
        let text = text.ok_or_else(|| fault("the address of its names is out of bounds"))?;
        let len = text.iter().take((count + 1) * (MAX_NAME_BYTES + 2)).position(|&byte| byte == 0);
        let text = str::from_utf8(&text[..len.ok_or_else(|| fault("its names are not terminated by a NUL byte"))?]);
        let names = names::split_names(text.map_err(|_| fault("its names are not UTF-8"))?);
        if names.len() != count {
            return Err(fault(format_args!("it gives {} names for {count}", names.len())));
        }
        names::list_fault(&names, names::plain_fault).map_or(Ok(names), |reason| Err(fault(reason)))
    }

    fn call_eval(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> wasmtime::Result<()> {
        let memory = self.memory.data_mut(&mut self.store);
        let [input, output] = self.buffers;
        for (slot, word) in memory[input as usize..].as_chunks_mut().0.iter_mut().zip(points) {
            *slot = word.to_le_bytes();
        }
        memory[output as usize..].as_chunks_mut().0[..values.len()].fill(UNWRITTEN.to_le_bytes());
        self.store.data_mut().begin_call();
        let status = self.eval.call(&mut self.store, (prime, input, (values.len() / self.outputs) as u32, output))?;
        let written = self.memory.data(&self.store)[output as usize..].as_chunks().0;
        for (value, &word) in values.iter_mut().zip(written) {
            *value = u64::from_le_bytes(word);
        }
        wasmtime::ensure!(status == 0, "it returned {status}");
        wasmtime::ensure!(!values.contains(&UNWRITTEN), "it left a value unwritten, or out of range");
        Ok(())
    }
}

impl Evaluator for Instance {
    fn evaluate(&mut self, prime: u64, points: &[u64], values: &mut [u64]) -> Result<(), Error> {
        let total = count_points(points, values, self.variables, self.outputs)?;
        let mut done = 0;
        while done < total {
            let count = self.batch.min(total - done);
            let start = Instant::now();
            match self.call_eval(
                prime,
                &points[done * self.variables..][..count * self.variables],
                &mut values[done * self.outputs..][..count * self.outputs],
            ) {
                Ok(()) => done += count,
                // The limit is for one probe, so these get a second chance, one by one.
                Err(error) if count > 1 && error.is::<TimedOut>() => {
                    *self = Self { capacity: 1, ..Self::start(&self.recipe)? };
                    continue;
                }
                Err(error) => return Err(explain(error, "hb_eval", &self.store)),
            }
            let time = self.recipe.sandbox.probe_timeout / TIMEOUT_SHARE;
            let fitting = time.div_duration_f64(start.elapsed()) * count as f64;
            self.batch = (fitting as usize).clamp(1, self.capacity.min(4 * self.batch.max(count)));
        }
        Ok(())
    }
}

fn function<P: WasmParams, R: WasmResults>(
    store: &mut Store<Guard>,
    exports: wasmtime::Instance,
    name: &str,
) -> Result<TypedFunc<P, R>, Error> {
    let function = exports
        .get_func(&mut *store, name)
        .ok_or_else(|| invalid(format_args!("it does not export the function `{name}`")))?;
    function.typed(&*store).map_err(|error| invalid(format_args!("`{name}` has the wrong signature: {error:#}")))
}

fn call<P: WasmParams, R: WasmResults>(
    store: &mut Store<Guard>,
    exports: wasmtime::Instance,
    name: &str,
    arguments: P,
) -> Result<R, Error> {
    store.data_mut().begin_call();
    function(store, exports, name)?.call(&mut *store, arguments).map_err(|error| explain(error, name, store))
}

fn fault(reason: impl std::fmt::Display) -> Error {
    Error::BlackBox(format!("the plugin is faulty: {reason}"))
}

/// Why a call into the plugin failed.
fn explain(error: wasmtime::Error, place: &str, store: &Store<Guard>) -> Error {
    if let Some(own) = error.downcast_ref::<Error>() {
        return own.clone();
    }
    if error.is::<TimedOut>() {
        let seconds = store.data().sandbox.probe_timeout.as_secs_f64();
        return Error::Limit(format!("the plugin timed out in {place}: --probe-timeout is {seconds} s"));
    }
    let cause = match error.downcast_ref::<Trap>() {
        Some(Trap::StackOverflow) => "stack overflow".into(),
        _ => printable(&error.root_cause().to_string(), 400, false),
    };
    let frames =
        error.downcast_ref::<WasmBacktrace>().map_or(&[][..], WasmBacktrace::frames).iter().take(BACKTRACE_FRAMES);
    let lines = frames.map(|frame| {
        let name = printable(frame.func_name().unwrap_or("<unnamed>"), 200, false);
        format!("\n  in {name} (function {}, offset {:#x})", frame.func_index(), frame.module_offset().unwrap_or(0))
    });
    let backtrace: String = lines.collect();
    let heading = if backtrace.is_empty() { "" } else { "\nwasm backtrace:" };
    Error::BlackBox(format!("the plugin failed in {place}: {cause}{heading}{backtrace}"))
}
