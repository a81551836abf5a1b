//! Presents the `ships` kind: its commands, live service, pages and benchmarks.

mod bench;
mod commands;
mod craft;
mod pages;
mod service;

use ludoforge_host::Plugin;

/// The kind, with all that it adds to the program.
pub fn plugin() -> Plugin {
    Plugin::from_core(ludoforge_ships::add_to)
        .with_commands::<commands::Tool>()
        .with_pages(pages::pages())
        .with_live_service(service::serve)
        .with_benchmarks(bench::benchmarks)
}
