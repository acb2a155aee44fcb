//! The C ABI of the henselbox kernel. `include/henselbox_kernel.h` states its conventions.
#![no_std]
#![allow(unsafe_code, non_camel_case_types)]

#[cfg(feature = "std")]
extern crate std;

mod bivariate;
mod buffers;
mod field;
mod status;
mod vandermonde;

pub use bivariate::*;
pub use field::*;
pub use status::*;
pub use vandermonde::*;

/// No argument leads here. If a bug does, stopping beats a wrong result.
#[cfg(not(any(feature = "std", test)))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    #[cfg(target_arch = "wasm32")]
    core::arch::wasm32::unreachable();
    #[cfg(not(target_arch = "wasm32"))]
    loop {
        core::hint::spin_loop();
    }
}
