//! The `ludoforge` binary.

/// Genomes and messages are made on one thread and freed on another, which glibc does under a lock.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ludoforge::main()
}
