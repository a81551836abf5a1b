//! Presents the `weapons` kind: its commands, live service, pages and benchmarks.

pub mod arena;
mod bench;
mod commands;
mod named_files;
mod pages;
mod service;

use ludoforge_host::Plugin;

/// The kind, with all that it adds to the program.
pub fn plugin() -> Plugin {
    Plugin::from_core(ludoforge_weapons::add_to)
        .with_commands::<commands::Tool>()
        .with_pages(pages::pages())
        .with_live_service(service::serve)
        .with_named_files(named_files::read_pools)
        .with_benchmarks(bench::benchmarks)
}
