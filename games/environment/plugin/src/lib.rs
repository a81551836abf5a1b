//! Presents the `environment` kind: its command, pages and benchmarks.

mod bench;
mod commands;
mod pages;

use ludoforge_environment::{BuiltIn, Environment, Games};
use ludoforge_host::Plugin;

/// The kind, with all that it adds to the program.
pub fn plugin() -> Plugin {
    present(Plugin::from_core(ludoforge_environment::add_to))
}

/// The same, with games of your own compiled in. Give it to `ludoforge::main_with_plugins`.
pub fn plugin_with<G: Games>() -> Plugin {
    present(Plugin::new::<Environment<(G, BuiltIn)>>())
}

fn present(kind: Plugin) -> Plugin {
    kind.with_commands::<commands::Tool>()
        .with_pages(pages::pages())
        .with_benchmarks(bench::benchmarks)
}
