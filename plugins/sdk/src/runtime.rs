//! What a `no_std` wasm module must bring itself.

#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    if cfg!(feature = "panic-message") {
        crate::abi::log(&alloc::format!("{info}"));
    }
    core::arch::wasm32::unreachable()
}
