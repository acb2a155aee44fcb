//! WebAssembly plugins, in a sandbox.

mod guard;
mod imports;
mod instance;
mod memory;
mod wasi;

use std::sync::Mutex;
use std::time::Duration;

use guard::{Guard, Log, Ticker, Ticks};
use instance::Instance;
use wasmtime::{Config, Engine, InstancePre, Module};

use super::evaluator::Evaluator;
use super::{BlackBox, output_count};
use crate::error::Error;
use crate::job::cancel::Cancel;
use crate::system::memory::address_space_limit;
use crate::system::threads::{in_pool, lock};

/// Compilation cannot be interrupted, so its input is bounded.
const MAX_MODULE_BYTES: usize = 32 << 20;
const MAX_STACK_BYTES: usize = 1 << 20;

/// The address space that an instance may grow into without moving, and its guard, under `ulimit -v`.
const SMALL_RESERVATION: u64 = 16 << 20;
const SMALL_GUARD: u64 = 64 << 10;
const REFUSED_FEATURES: &str =
    "threads, relaxed SIMD, 64-bit or several memories, exceptions, garbage collection, externref and components";

/// Each bundled plugin's name, description and module.
const BUILTIN: [(&str, &str, &[u8]); 3] = [
    (
        "toeplitz",
        "the symmetric Toeplitz determinant with first row x1..xN",
        include_bytes!("../../../builtin/toeplitz.wasm"),
    ),
    (
        "cyclic",
        "the determinant whose rows are the rotations of x1..xN",
        include_bytes!("../../../builtin/cyclic.wasm"),
    ),
    ("vandermonde", "the Vandermonde determinant of x1..xN", include_bytes!("../../../builtin/vandermonde.wasm")),
];

/// The limits of a plugin. Start from `Sandbox::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sandbox {
    /// The time for one probe, and for each call while starting. The default is 60 s.
    pub probe_timeout: Duration,
    /// The memory of each instance, in MiB. The default is 1024.
    pub memory: u64,
    /// Whether to accept 128-bit products, which wasmtime supports at its tier 2. The default is
    /// yes; the bundled plugins need them.
    pub wide_arithmetic: bool,
    /// Stops a plugin in the middle of a probe.
    pub cancel: Cancel,
}

impl Default for Sandbox {
    fn default() -> Self {
        Self { probe_timeout: Duration::from_secs(60), memory: 1024, wide_arithmetic: true, cancel: Cancel::default() }
    }
}

/// A compiled plugin with its argument. What it logs goes to standard error. If you call its
/// evaluator yourself, do so on a thread with 2 MiB of stack.
///
/// ```
/// use henselbox::{Plugin, Sandbox};
///
/// let plugin = Plugin::new(Plugin::builtin("vandermonde")?, b"3", &Sandbox::default())?;
/// assert_eq!(henselbox::factor(&plugin, &Default::default())?.factors.len(), 3);
/// # Ok::<(), henselbox::Error>(())
/// ```
pub struct Plugin {
    recipe: Recipe,
    variables: Vec<String>,
    outputs: Vec<String>,
    /// The instance that gave the names, until a thread takes it.
    first: Mutex<Option<Instance>>,
    _ticker: Ticker,
}

/// All that it takes to start an instance.
#[derive(Clone)]
struct Recipe {
    module: InstancePre<Guard>,
    argument: std::sync::Arc<[u8]>,
    sandbox: Sandbox,
    log: Log,
    ticks: Ticks,
}

impl Plugin {
    /// Compiles and starts a module, in binary or text form. `argument` goes to its `hb_init`.
    ///
    /// # Errors
    /// [`Error::Input`] if it is no valid plugin or refuses the argument; otherwise as any probe.
    pub fn new(module: &[u8], argument: &[u8], sandbox: &Sandbox) -> Result<Self, Error> {
        // The caller's stack may be smaller than the plugin's.
        in_pool(None, || Self::start(module, argument, sandbox))?
    }

    fn start(module: &[u8], argument: &[u8], sandbox: &Sandbox) -> Result<Self, Error> {
        let engine = engine(sandbox.wide_arithmetic)?;
        let module = Module::from_binary(&engine, &binary(module)?).map_err(refused)?;
        let ticks = Ticks::default();
        let ticker = Ticker::start(engine, ticks.clone())?;
        let recipe = Recipe {
            module: imports::link(&module)?,
            argument: argument.into(),
            sandbox: sandbox.clone(),
            log: Log::default(),
            ticks,
        };
        let mut first = Instance::start(&recipe)?;
        Ok(Self {
            variables: first.variable_names()?,
            outputs: first.output_names()?,
            first: Mutex::new(Some(first)),
            recipe,
            _ticker: ticker,
        })
    }

    /// The module of a bundled plugin. Each takes its size N as the argument.
    ///
    /// # Errors
    /// If there is none of that name.
    pub fn builtin(name: &str) -> Result<&'static [u8], Error> {
        let names = || BUILTIN.map(|(name, ..)| name).join(", ");
        let found = BUILTIN.iter().find(|builtin| builtin.0 == name).map(|builtin| builtin.2);
        found.ok_or_else(|| Error::Input(format!("there is no builtin:{name}; there are {}", names())))
    }

    /// The name and description of each bundled plugin.
    pub fn builtins() -> impl Iterator<Item = (&'static str, &'static str)> {
        BUILTIN.into_iter().map(|(name, description, _)| (name, description))
    }

    /// Whether a valid module multiplies at full speed: by wide arithmetic, or by a native import.
    pub fn multiplies_fast(&self, module: &[u8]) -> bool {
        let imports_it = self.recipe.module.module().imports().any(|import| matches!(import.name(), "mulmod" | "det"));
        let validate = || Module::validate(&engine(false).ok()?, &binary(module).ok()?).ok();
        imports_it || in_pool(None, validate) == Ok(None)
    }
}

fn engine(wide_arithmetic: bool) -> Result<Engine, Error> {
    let mut config = Config::new();
    config.wasm_wide_arithmetic(wide_arithmetic).epoch_interruption(true).max_wasm_stack(MAX_STACK_BYTES);
    // Relaxed vector operations may differ between machines, and nothing here needs the others.
    config.wasm_relaxed_simd(false).wasm_memory64(false).wasm_multi_memory(false);
    // Sharing the initial memory takes a file, which `ulimit -f` may forbid.
    config.memory_init_cow(false);
    config.wasm_backtrace_details(wasmtime::WasmBacktraceDetails::Disable);
    if address_space_limit().is_some() {
        // Reserving 4 GiB for each instance saves every bounds check, but would not fit.
        config.memory_reservation(0).memory_reservation_for_growth(SMALL_RESERVATION).memory_guard_size(SMALL_GUARD);
    }
    Engine::new(&config).map_err(|error| Error::Limit(format!("cannot start the wasm engine: {error}")))
}

fn binary(module: &[u8]) -> Result<std::borrow::Cow<'_, [u8]>, Error> {
    if module.len() > MAX_MODULE_BYTES {
        return Err(invalid(format_args!(
            "it has {} bytes, over the limit of {} MiB",
            module.len(),
            MAX_MODULE_BYTES >> 20
        )));
    }
    wat::parse_bytes(module).map_err(invalid)
}

/// Why a module does not compile.
fn refused(error: wasmtime::Error) -> Error {
    invalid(format_args!("{error:#}. These wasm features are refused: {REFUSED_FEATURES}"))
}

fn invalid(reason: impl std::fmt::Display) -> Error {
    Error::Input(format!("not a valid plugin: {}", guard::printable(&format!("{reason:#}"), 1000, true)))
}

impl BlackBox for Plugin {
    fn variables(&self) -> &[String] {
        &self.variables
    }

    fn evaluator(&self) -> Result<Box<dyn Evaluator + '_>, Error> {
        let first = lock(&self.first).take();
        let instance = first.map_or_else(|| Instance::start(&self.recipe), Ok)?;
        if instance.variables != self.variables.len() || instance.outputs != output_count(self) {
            return Err(Error::BlackBox(
                "the plugin's instances disagree on the number of variables or outputs".into(),
            ));
        }
        Ok(Box::new(instance))
    }

    fn outputs(&self) -> &[String] {
        &self.outputs
    }
}
