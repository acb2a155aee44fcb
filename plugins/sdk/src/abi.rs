//! The guest's side of the plugin ABI, behind the `export!` macro.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::slice;

use spin::mutex::SpinMutex;

use crate::{Field, Plugin, evaluate_batch};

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

/// The plugin, and the field of the last call.
pub struct Guest<P>(SpinMutex<(Option<P>, Option<Field>)>);

impl<P: Plugin> Guest<P> {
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
            Ok(plugin) => self.0.lock().0.insert(plugin).variables() as i32,
            Err(reason) => {
                log(reason);
                -1
            }
        }
    }

    /// Null asks for the default names.
    pub fn names(&self) -> *const u8 {
        let state = self.0.lock();
        let names = state.0.as_ref().and_then(Plugin::names);
        names.map_or(core::ptr::null(), |names| [names.as_bytes(), b"\0"].concat().leak().as_ptr())
    }

    /// # Safety
    /// `points` and `out` are distinct buffers, of `count` points and `count` words.
    pub unsafe fn eval(&self, p: u64, points: *const u64, count: usize, out: *mut u64) -> i32 {
        let (plugin, field) = &mut *self.0.lock();
        if field.is_none_or(|field| field.modulus() != p) {
            *field = Field::new(p).ok();
        }
        let (Some(plugin), Some(field)) = (plugin, field) else {
            return 1;
        };
        // SAFETY: the caller's promise.
        let (points, out) = unsafe {
            (slice::from_raw_parts(points, count * plugin.variables()), slice::from_raw_parts_mut(out, count))
        };
        evaluate_batch(plugin, field, points, out);
        0
    }
}
