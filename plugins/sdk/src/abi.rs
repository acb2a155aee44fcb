//! The guest's side of the plugin ABI, behind the `export!` macro.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::slice;

use spin::mutex::SpinMutex;

use crate::{Field, ListPlugin, Plugin, evaluate_batch, evaluate_list_batch};

#[link(wasm_import_module = "henselbox")]
unsafe extern "C" {
    #[link_name = "log"]
    fn host_log(text: *const u8, len: usize);
}

pub(crate) fn log(text: &str) {
    // SAFETY: the host only reads those bytes.
    unsafe { host_log(text.as_ptr(), text.len()) }
}

/// A buffer that is never freed, or null.
pub fn allocate(bytes: usize) -> *mut u64 {
    let mut buffer = Vec::<u64>::new();
    match buffer.try_reserve_exact(bytes.div_ceil(8)) {
        Ok(()) => core::mem::ManuallyDrop::new(buffer).as_mut_ptr(),
        Err(_) => core::ptr::null_mut(),
    }
}

/// Either kind of plugin.
pub trait Exported: Sized {
    fn new(argument: &[u8]) -> Result<Self, &'static str>;
    /// How many variables and outputs it has, and their names.
    fn counts(&self) -> [usize; 2];
    fn names(&self) -> [Option<&str>; 2];
    fn evaluate(&self, field: &Field, points: &[u64], values: &mut [u64]);
}

pub struct Single<P>(P);

impl<P: Plugin> Exported for Single<P> {
    fn new(argument: &[u8]) -> Result<Self, &'static str> {
        P::new(argument).map(Self)
    }

    fn counts(&self) -> [usize; 2] {
        [self.0.variables(), 1]
    }

    fn names(&self) -> [Option<&str>; 2] {
        [self.0.names(), None]
    }

    fn evaluate(&self, field: &Field, points: &[u64], values: &mut [u64]) {
        evaluate_batch(&self.0, field, points, values);
    }
}

pub struct Several<P>(P);

impl<P: ListPlugin> Exported for Several<P> {
    fn new(argument: &[u8]) -> Result<Self, &'static str> {
        P::new(argument).map(Self)
    }

    fn counts(&self) -> [usize; 2] {
        [self.0.variables(), self.0.outputs()]
    }

    fn names(&self) -> [Option<&str>; 2] {
        [self.0.names(), self.0.output_names()]
    }

    fn evaluate(&self, field: &Field, points: &[u64], values: &mut [u64]) {
        evaluate_list_batch(&self.0, field, points, values);
    }
}

/// The plugin, and the field of the last call.
pub struct Guest<P>(SpinMutex<(Option<P>, Option<Field>)>);

impl<P: Exported> Guest<P> {
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self(SpinMutex::new((None, None)))
    }

    /// # Safety
    /// `argument` points to `len` bytes, unless `len` is zero.
    pub unsafe fn init(&self, argument: *const u8, len: usize) -> i32 {
        // SAFETY: the caller's promise.
        let argument = if len == 0 { &[] } else { unsafe { slice::from_raw_parts(argument, len) } };
        match P::new(argument) {
            Ok(plugin) => self.0.lock().0.insert(plugin).counts()[0] as i32,
            Err(reason) => {
                log(reason);
                -1
            }
        }
    }

    pub fn outputs(&self) -> i32 {
        self.0.lock().0.as_ref().map_or(0, |plugin| plugin.counts()[1] as i32)
    }

    /// The names of the variables, for `which` 0, or of the outputs. Null asks for the default.
    pub fn names(&self, which: usize) -> *const u8 {
        let state = self.0.lock();
        let names = state.0.as_ref().and_then(|plugin| plugin.names()[which]);
        names.map_or(core::ptr::null(), |names| [names.as_bytes(), b"\0"].concat().leak().as_ptr())
    }

    /// # Safety
    /// `points` and `out` are distinct buffers, for `count` points and all their outputs.
    pub unsafe fn eval(&self, p: u64, points: *const u64, count: usize, out: *mut u64) -> i32 {
        let (plugin, field) = &mut *self.0.lock();
        if field.is_none_or(|field| field.modulus() != p) {
            *field = Field::new(p).ok();
        }
        let (Some(plugin), Some(field)) = (plugin, field) else {
            return 1;
        };
        let [variables, outputs] = plugin.counts();
        // SAFETY: the caller's promise.
        let (points, out) = unsafe {
            (slice::from_raw_parts(points, count * variables), slice::from_raw_parts_mut(out, count * outputs))
        };
        plugin.evaluate(field, points, out);
        0
    }
}
