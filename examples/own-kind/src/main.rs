//! The whole `ludoforge` program, with one more kind: dice for a rock-paper-scissors game.

mod dice;
mod plugin;

fn main() -> std::process::ExitCode {
    ludoforge::main_with_plugins(env!("CARGO_PKG_VERSION"), [plugin::plugin()])
}
