//! The functions of module `henselbox`. The work of each call is bounded, as epochs cannot stop it.

use std::ops::Range;

use henselbox_kernel::{Residue, matrix};
use wasmtime::{Caller, Extern, InstancePre, Linker, Module, Result, bail, format_err};

use super::guard::Guard;
use super::{invalid, wasi};
use crate::Error;

/// One determinant of this size takes about three seconds.
const MAX_DETERMINANT: usize = 2048;

pub(super) fn link(module: &Module) -> Result<InstancePre<Guard>, Error> {
    let mut linker = Linker::new(module.engine());
    let define = |linker: &mut Linker<Guard>| {
        linker.func_wrap("henselbox", "mulmod", mulmod)?.func_wrap("henselbox", "det", det)?.func_wrap(
            "henselbox",
            "log",
            log,
        )?;
        wasi::define(linker, module)
    };
    define(&mut linker).map_err(invalid)?;
    linker.instantiate_pre(module).map_err(invalid)
}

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

fn mulmod(a: u64, b: u64, p: u64) -> Result<u64> {
    (u128::from(a) * u128::from(b))
        .checked_rem(p.into())
        .map(|rest| rest as u64)
        .ok_or_else(|| format_err!("mulmod was given the modulus 0"))
}

fn det(mut caller: Caller<Guard>, matrices: u32, size: u32, count: u32, p: u64, out: u32) -> Result<()> {
    let ((memory, guard), size) = (memory(&mut caller)?, size as usize);
    if size > MAX_DETERMINANT {
        bail!("det was given size {size}, over the limit of {MAX_DETERMINANT}");
    }
    let field = guard.field.of(p).map_err(|error| format_err!("in det, {error}"))?;
    let bytes = 8 * size * size;
    let (input, output) =
        (span(memory, matrices, bytes as u64 * u64::from(count))?, span(memory, out, 8 * u64::from(count))?);
    let (mut entries, mut scratch) = (Vec::new(), vec![Residue::ZERO; size]);
    for (index, target) in output.step_by(8).enumerate() {
        guard.check()?;
        let words = memory[input.start + index * bytes..][..bytes].as_chunks().0;
        entries.clear();
        entries.extend(words.iter().map(|&word| field.residue(u64::from_le_bytes(word))));
        let determinant = matrix::determinant(&field, &mut entries, size, &mut scratch)?;
        memory[target..][..8].copy_from_slice(&field.value(determinant).to_le_bytes());
    }
    Ok(())
}

fn log(mut caller: Caller<Guard>, text: u32, len: u32) -> Result<()> {
    let (memory, guard) = memory(&mut caller)?;
    guard.log.write(&memory[span(memory, text, len.into())?]);
    Ok(())
}
