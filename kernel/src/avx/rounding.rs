//! The rounding mode that arithmetic on doubles needs, whatever the caller has set.

use core::arch::asm;

/// MXCSR with rounding to nearest, every exception masked, and no flushing to zero.
const DEFAULT_CONTROL: u32 = 0x1f80;
/// Its bits that only record past exceptions.
const STATUS_BITS: u32 = 0x3f;

/// While it lives, this thread rounds to nearest. Doubles must be used in a function that is not inlined beside it,
/// or the compiler may move their arithmetic past the change.
pub(crate) struct NearestRounding {
    /// The caller's MXCSR, if it had to be changed.
    callers: Option<u32>,
}

impl NearestRounding {
    #[inline(always)]
    pub fn set() -> Self {
        let callers = Some(read_control()).filter(|control| control & !STATUS_BITS != DEFAULT_CONTROL);
        if callers.is_some() {
            write_control(DEFAULT_CONTROL);
        }
        Self { callers }
    }
}

impl Drop for NearestRounding {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(control) = self.callers {
            write_control(control);
        }
    }
}

#[inline(always)]
#[allow(unsafe_code)]
fn read_control() -> u32 {
    let mut control = 0u32;
    // SAFETY: every x86-64 processor has the instruction, which writes four bytes at this address.
    unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut control, options(nostack, preserves_flags)) };
    control
}

#[inline(always)]
#[allow(unsafe_code)]
fn write_control(control: u32) {
    // SAFETY: the value is the default, or came from the register, so no reserved bit is set.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const control, options(nostack)) };
}
