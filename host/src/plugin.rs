//! All that one kind adds to the program.

use std::path::Path;

use anyhow::Result;
use ludoforge_coordinator::LiveServices;
use ludoforge_kind::input::{Document, InputError};
use ludoforge_kind::{Catalog, Kind};
use ludoforge_studio::kinds::KindPages;

use crate::bench::Benchmark;

/// A kind's own commands, which are run as `ludoforge KIND COMMAND`.
pub trait Commands: clap::Subcommand {
    /// Their line in `ludoforge --help`.
    const ABOUT: &'static str;

    /// An [`InputError`] exits with 2, and any other error with 1.
    fn run(self) -> Result<()>;
}

/// Reads the files that a job names, which are relative to a folder.
type ReadNamedFiles = fn(&mut Document, &Path) -> Result<(), InputError>;

/// A kind, with its commands, pages, live service and benchmarks.
///
/// Start from [`Plugin::new`], which gives the kind every shared command and page. Add its own
/// parts in any order, and pass it to `ludoforge::main_with_plugins`.
///
/// ```
/// use ludoforge_host::pages::KindPages;
/// use ludoforge_host::{Commands, Plugin, print};
/// use ludoforge_kind::Kind;
///
/// #[derive(clap::Subcommand)]
/// enum Tool {
///     /// Print the rules
///     Rules,
/// }
///
/// impl Commands for Tool {
///     const ABOUT: &str = "Look at one maze";
///
///     fn run(self) -> anyhow::Result<()> {
///         print::line("Reach the exit.")
///     }
/// }
///
/// fn plugin<Maze: Kind>() -> Plugin {
///     Plugin::new::<Maze>()
///         .with_commands::<Tool>()
///         .with_pages(KindPages::new(Maze::NAME).with_noun("Maze"))
/// }
/// # Tool::Rules.run()?;
/// # Ok::<(), anyhow::Error>(())
/// ```
// The hidden fields are for the `ludoforge` crate to read.
#[derive(Clone)]
#[non_exhaustive]
pub struct Plugin {
    /// Its kind's name.
    pub name: &'static str,
    #[doc(hidden)]
    pub add_kind: fn(Catalog) -> Catalog,
    #[doc(hidden)]
    pub commands: Option<AnyCommands>,
    /// Its pages, for a program that starts a studio itself.
    pub pages: Option<KindPages>,
    /// Adds its gRPC services, for a program that starts a coordinator itself.
    pub live_service: Option<fn(&mut LiveServices)>,
    #[doc(hidden)]
    pub benchmarks: fn() -> Vec<Benchmark>,
    #[doc(hidden)]
    pub read_named_files: ReadNamedFiles,
    #[doc(hidden)]
    pub start_key: Option<&'static str>,
}

/// Some [`Commands`], with their type erased.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct AnyCommands {
    pub describe: fn(clap::Command) -> clap::Command,
    pub run: fn(&clap::ArgMatches) -> Result<()>,
}

impl Plugin {
    /// A kind that adds nothing of its own.
    pub fn new<K: Kind>() -> Self {
        Self::from_core(Catalog::with::<K>)
    }

    /// Like [`new`](Self::new), given a function in the kind's own crate that adds it to a catalog.
    /// The search is then compiled in that crate, so the plugin's needs no optimising.
    ///
    /// # Panics
    ///
    /// If the function adds no kind.
    pub fn from_core(add_kind: fn(Catalog) -> Catalog) -> Self {
        Self {
            name: add_kind(Catalog::default()).names()[0],
            add_kind,
            commands: None,
            pages: None,
            live_service: None,
            benchmarks: Vec::new,
            read_named_files: |_, _| Ok(()),
            start_key: None,
        }
    }

    /// Adds commands under the kind's name.
    #[must_use]
    pub fn with_commands<C: Commands>(self) -> Self {
        let commands = AnyCommands {
            describe: |command| {
                C::augment_subcommands(command)
                    .about(C::ABOUT)
                    .subcommand_required(true)
                    .arg_required_else_help(true)
            },
            run: |matches| C::from_arg_matches(matches)?.run(),
        };
        Self { commands: Some(commands), ..self }
    }

    /// Replaces the studio's plain pages for this kind.
    #[must_use]
    pub fn with_pages(self, pages: KindPages) -> Self {
        Self { pages: Some(pages), ..self }
    }

    /// Has each coordinator call `serve`, which adds the kind's gRPC services.
    #[must_use]
    pub fn with_live_service(self, serve: fn(&mut LiveServices)) -> Self {
        Self { live_service: Some(serve), ..self }
    }

    /// Adds to `ludoforge bench`.
    #[must_use]
    pub fn with_benchmarks(self, benchmarks: fn() -> Vec<Benchmark>) -> Self {
        Self { benchmarks, ..self }
    }

    /// Has `run` and `submit` call `read` with the job and its folder. It must replace each path in
    /// the job with what the file holds, since no other machine may read a path.
    #[must_use]
    pub fn with_named_files(self, read: ReadNamedFiles) -> Self {
        Self { read_named_files: read, ..self }
    }

    /// Lets `--from DIR` put an earlier job's results under `key`, such as `maze.start`, in the
    /// form that [`earlier_files`](crate::earlier::earlier_files) gives.
    #[must_use]
    pub fn with_start_from(self, key: &'static str) -> Self {
        Self { start_key: Some(key), ..self }
    }
}
