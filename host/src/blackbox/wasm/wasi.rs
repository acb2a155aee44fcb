//! WASI imports that link, so that ordinary toolchains work, but grant nothing.

use wasmtime::{Caller, ExternType, Linker, Module, Result, Val, ValType, bail};

use super::guard::{Guard, MAX_LINE_BYTES};
use super::memory::{memory, span};

const MODULE: &str = "wasi_snapshot_preview1";
const SUCCESS: i32 = 0;
const BAD_DESCRIPTOR: i32 = 8;
const INVALID: i32 = 28;
const NOT_IMPLEMENTED: i32 = 52;
/// The clock tells no time: it counts how often it was read, in nanoseconds. Go's runtime needs it
/// to be past zero, and to advance.
pub(super) const CLOCK_START: u64 = 1_000_000_000;
const CLOCK_STEP: u64 = 1000;
/// A longer write is reported as partial, as POSIX allows.
const MAX_WRITE_BYTES: u32 = 1 << 16;
const MAX_WRITE_PARTS: u32 = 1024;
const MAX_SUBSCRIPTIONS: u32 = 1024;

/// What `poll_oneoff` is asked to wait for.
struct Subscription {
    user_data: u64,
    kind: u8,
    timeout: u64,
    is_absolute: bool,
}

impl Subscription {
    const BYTES: usize = 48;
    const EVENT_BYTES: usize = 32;
    const CLOCK: u8 = 0;

    fn read(bytes: &[u8; Self::BYTES]) -> Self {
        let word = |index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
        Self { user_data: word(0), kind: bytes[8], timeout: word(3), is_absolute: word(5) & 1 == 1 }
    }

    /// A clock has run out, and a descriptor is bad.
    fn event(&self) -> [u8; Self::EVENT_BYTES] {
        let mut event = [0; Self::EVENT_BYTES];
        event[..8].copy_from_slice(&self.user_data.to_le_bytes());
        event[8] = if self.kind == Self::CLOCK { SUCCESS } else { BAD_DESCRIPTOR } as u8;
        event[10] = self.kind;
        event
    }
}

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
        guard.clock = guard.clock.saturating_add(CLOCK_STEP);
        let range = span(memory, out, 8)?;
        memory[range].copy_from_slice(&guard.clock.to_le_bytes());
        Ok(SUCCESS)
    })?;
    linker.func_wrap(MODULE, "sched_yield", || SUCCESS)?;
    linker.func_wrap(MODULE, "poll_oneoff", poll)?;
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

/// Every wait ends at once, with its event. The clock jumps to where it would then be.
fn poll(mut caller: Caller<Guard>, subscriptions: u32, events: u32, count: u32, out: u32) -> Result<i32> {
    if !(1..=MAX_SUBSCRIPTIONS).contains(&count) {
        return Ok(INVALID);
    }
    let (memory, guard) = memory(&mut caller)?;
    let asked = span(memory, subscriptions, u64::from(count) * Subscription::BYTES as u64)?;
    let asked: Vec<_> = memory[asked].as_chunks().0.iter().map(Subscription::read).collect();
    let now = guard.clock;
    for wait in asked.iter().filter(|wait| wait.kind == Subscription::CLOCK) {
        let end = if wait.is_absolute { wait.timeout } else { now.saturating_add(wait.timeout) };
        guard.clock = guard.clock.max(end);
    }
    let answers: Vec<_> = asked.iter().flat_map(Subscription::event).collect();
    let range = span(memory, events, answers.len() as u64)?;
    memory[range].copy_from_slice(&answers);
    let range = span(memory, out, 4)?;
    memory[range].copy_from_slice(&count.to_le_bytes());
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
