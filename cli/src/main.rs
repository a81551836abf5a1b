//! The `ludoforge` binary.

fn main() -> std::process::ExitCode {
    ludoforge::main()
}
