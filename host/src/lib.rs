//! What a kind may add to the `ludoforge` program, and the tools for writing it.
//!
//! A [`Plugin`] presents one [`Kind`](ludoforge_kind::Kind). Ours and yours use this same interface.
//!
//! | To add | Give the plugin | And use |
//! |---|---|---|
//! | Commands | [`Plugin::with_commands`] | [`print`](mod@print), [`client`], [`written`], [`terminal`], [`runtime`] |
//! | Pages in the studio | [`Plugin::with_pages`] | [`pages`] |
//! | A gRPC service for players | [`Plugin::with_live_service`] | [`live`] |
//! | Benchmarks | [`Plugin::with_benchmarks`] | [`bench`](mod@bench) |
//! | Files that a job names | [`Plugin::with_named_files`] | [`earlier`] |

pub mod bench;
pub mod client;
pub mod earlier;
pub mod flags;
pub mod live;
mod plugin;
pub mod print;
pub mod runtime;
pub mod terminal;
pub mod written;

pub use ludoforge_studio::kinds as pages;

pub use self::plugin::{Commands, Plugin};
