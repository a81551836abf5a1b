//! Presents the `arcade` kind: its commands, pages and benchmarks.

mod bench;
mod commands;
mod pages;

use ludoforge_host::Plugin;

/// The kind, with all that it adds to the program.
pub fn plugin() -> Plugin {
    Plugin::from_core(ludoforge_arcade::add_to)
        .with_commands::<commands::Tool>()
        .with_pages(pages::pages())
        .with_benchmarks(bench::benchmarks)
}
