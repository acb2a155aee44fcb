//! The functions of module `henselbox`. The work of each call is bounded, as epochs cannot stop it.

use henselbox_kernel::{Residue, matrix};
use wasmtime::{Caller, InstancePre, Linker, Module, Result, bail, format_err};

use super::guard::Guard;
use super::memory::{memory, span};
use super::{invalid, wasi};
use crate::error::Error;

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

fn mulmod(a: u64, b: u64, p: u64) -> Result<u64> {
    (u128::from(a) * u128::from(b))
        .checked_rem(p.into())
        .map(|rest| rest as u64)
        .ok_or_else(|| format_err!("mulmod was given the modulus 0"))
}

fn det(mut caller: Caller<Guard>, matrices: u32, size: u32, count: u32, p: u64, out: u32) -> Result<()> {
    let (memory, guard) = memory(&mut caller)?;
    let size = size as usize;
    if size > MAX_DETERMINANT {
        bail!("det was given size {size}, over the limit of {MAX_DETERMINANT}");
    }
    let field = guard.field.of(p).map_err(|error| format_err!("in det, {error}"))?;
    let bytes = 8 * size * size;
    let input = span(memory, matrices, bytes as u64 * u64::from(count))?;
    let output = span(memory, out, 8 * u64::from(count))?;
    let mut entries = Vec::new();
    let mut scratch = vec![Residue::ZERO; size];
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
