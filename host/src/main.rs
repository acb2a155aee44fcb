//! The `henselbox` command.

#[global_allocator]
static ALLOCATOR: henselbox::cli::Allocator = henselbox::cli::Allocator;

fn main() -> std::process::ExitCode {
    henselbox::cli::main(std::env::args_os()).into()
}
