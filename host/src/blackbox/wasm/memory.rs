//! Checked access to a plugin's memory.

use std::ops::Range;

use wasmtime::{Caller, Extern, Result, bail, format_err};

use super::guard::Guard;

/// The instance's memory, and its guard.
pub(super) fn memory<'a>(caller: &'a mut Caller<Guard>) -> Result<(&'a mut [u8], &'a mut Guard)> {
    caller.data().check()?;
    let memory = caller.get_export("memory").and_then(Extern::into_memory);
    Ok(memory.ok_or_else(|| format_err!("it exports no memory"))?.data_and_store_mut(caller))
}

/// The range of `len` bytes at `pointer`, if they lie in `memory`.
pub(super) fn span(memory: &[u8], pointer: u32, len: u64) -> Result<Range<usize>> {
    match len.checked_add(pointer.into()) {
        Some(end) if end <= memory.len() as u64 => Ok(pointer as usize..end as usize),
        _ => bail!("{len} bytes at address {pointer} are out of bounds of its memory of {} bytes", memory.len()),
    }
}
