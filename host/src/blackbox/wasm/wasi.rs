//! WASI imports that link, so that ordinary toolchains work, but grant nothing.

use wasmtime::{Caller, ExternType, Linker, Module, Result, Val, ValType, bail};

use super::guard::{Guard, MAX_LINE_BYTES};
use super::memory::{memory, span};

const MODULE: &str = "wasi_snapshot_preview1";
const SUCCESS: i32 = 0;
const BAD_DESCRIPTOR: i32 = 8;
const NOT_IMPLEMENTED: i32 = 52;
/// The clock tells no time: it counts how often it was read, in nanoseconds. Go's runtime needs it
/// to be past zero, and to advance.
pub(super) const CLOCK_START: u64 = 1_000_000_000;
const CLOCK_STEP: u64 = 1000;
/// A longer write is reported as partial, as POSIX allows.
const MAX_WRITE_BYTES: u32 = 1 << 16;
const MAX_WRITE_PARTS: u32 = 1024;

pub(super) fn define(linker: &mut Linker<Guard>, module: &Module) -> Result<()> {
    linker.allow_shadowing(true);
    for import in module.imports().filter(|import| import.module() == MODULE) {
        if let ExternType::Func(signature) = import.ty()
            && matches!(signature.results().collect::<Vec<_>>()[..], [ValType::I32])
        {
            // C libraries list their open directories until they meet a bad descriptor.
            let number = if import.name().starts_with("fd_") { BAD_DESCRIPTOR } else { NOT_IMPLEMENTED };
            linker.func_new(MODULE, import.name(), signature, move |_, _, results| {
                results[0] = Val::I32(number);
                Ok(())
            })?;
        }
    }
    for list in ["args", "environ"] {
        linker.func_wrap(MODULE, &format!("{list}_get"), |_: u32, _: u32| SUCCESS)?;
        linker.func_wrap(MODULE, &format!("{list}_sizes_get"), |mut caller: Caller<Guard>, count, bytes| {
            fill(&mut caller, count, 4, 0).and_then(|_| fill(&mut caller, bytes, 4, 0))
        })?;
    }
    linker.func_wrap(MODULE, "random_get", |mut caller: Caller<Guard>, buffer, len| {
        fill(&mut caller, buffer, len, 0x5a)
    })?;
    linker.func_wrap(MODULE, "clock_time_get", |mut caller: Caller<Guard>, _: u32, _: u64, out| {
        let (memory, guard) = memory(&mut caller)?;
        guard.clock += CLOCK_STEP;
        let range = span(memory, out, 8)?;
        memory[range].copy_from_slice(&guard.clock.to_le_bytes());
        Ok(SUCCESS)
    })?;
    linker.func_wrap(MODULE, "sched_yield", || SUCCESS)?;
    // Waiting ends at once, with no event.
    linker.func_wrap(MODULE, "poll_oneoff", |mut caller: Caller<Guard>, _: u32, _: u32, _: u32, events| {
        fill(&mut caller, events, 4, 0)
    })?;
    linker.func_wrap(MODULE, "clock_res_get", |mut caller: Caller<Guard>, _: u32, out| fill(&mut caller, out, 8, 1))?;
    linker.func_wrap(MODULE, "proc_exit", |status: i32| -> Result<()> { bail!("it called proc_exit({status})") })?;
    linker.func_wrap(MODULE, "fd_write", write)?;
    Ok(())
}

fn fill(caller: &mut Caller<Guard>, pointer: u32, len: u32, byte: u8) -> Result<i32> {
    let (memory, _) = memory(caller)?;
    let range = span(memory, pointer, len.into())?;
    memory[range].fill(byte);
    Ok(SUCCESS)
}

fn write(mut caller: Caller<Guard>, descriptor: u32, parts: u32, count: u32, out: u32) -> Result<i32> {
    if !matches!(descriptor, 1 | 2) {
        return Ok(BAD_DESCRIPTOR);
    }
    let (memory, guard) = memory(&mut caller)?;
    let mut written = 0;
    for part in memory[span(memory, parts, 8 * u64::from(count.min(MAX_WRITE_PARTS)))?].as_chunks().0 {
        let part = u64::from_le_bytes(*part);
        let len = ((part >> 32) as u32).min(MAX_WRITE_BYTES - written);
        for &byte in &memory[span(memory, part as u32, len.into())?] {
            if byte == b'\n' {
                guard.log.write(&std::mem::take(&mut guard.line));
            } else if guard.line.len() < MAX_LINE_BYTES {
                guard.line.push(byte);
            }
        }
        written += len;
    }
    let range = span(memory, out, 4)?;
    memory[range].copy_from_slice(&written.to_le_bytes());
    Ok(SUCCESS)
}
