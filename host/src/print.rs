//! Data goes to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use comfy_table::Table;
use comfy_table::presets::NOTHING;
use indicatif::MultiProgress;
pub use ludoforge_kind::report::duration;
use ludoforge_platform::shell;
use serde::Serialize;

/// The progress bars on standard error, which anything else written there must suspend.
#[doc(hidden)]
pub static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// The flag of every command that prints data.
#[derive(Clone, Copy, clap::Args)]
pub struct Format {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

impl Format {
    /// Prints `data` as JSON, or else the text that `for_people` makes.
    pub fn print(self, data: &impl Serialize, for_people: impl FnOnce() -> String) -> Result<()> {
        line(if self.json { serde_json::to_string_pretty(data)? } else { for_people() })
    }
}

/// Writes a line of data. A reader that has had enough, such as `head`, is no error.
pub fn line(text: impl Display) -> Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Tells the user something, clear of any progress bar.
pub fn note(text: impl Display) {
    // With standard error gone, there is nowhere to complain.
    let _ = BARS.suspend(|| writeln!(io::stderr(), "{text}"));
}

/// Whether standard error is a terminal that shows colours. An older Windows console must be asked to.
#[doc(hidden)]
pub fn has_colours() -> bool {
    let is_terminal = io::stderr().is_terminal();
    #[cfg(windows)]
    let is_terminal = is_terminal && crossterm::ansi_support::supports_ansi();
    is_terminal
}

/// Columns, lined up under their headings.
pub fn table<const N: usize>(
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let mut table = Table::new();
    table.load_preset(NOTHING).set_header(headings);
    table.add_rows(rows.into_iter().map(|row| row.map(|cell| printable(&cell).replace('\n', " "))));
    table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
    table.trim_fmt()
}

/// A fitness to three decimals, or with an exponent if that would be very long or all zeros.
pub fn fitness(value: f64) -> String {
    match value.abs() {
        0.0 | 1e-3..1e9 => format!("{value:.3}"),
        _ => format!("{value:.3e}"),
    }
}

/// Text that cannot steer a terminal, whoever wrote it.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

/// A command that runs this program, quoted for a shell.
pub fn command(arguments: impl IntoIterator<Item = String>) -> String {
    let program = std::env::args_os().next().unwrap_or_else(|| "ludoforge".into());
    let words = [program.to_string_lossy().into_owned()].into_iter().chain(arguments);
    words.map(|word| shell::quote(&printable(&word))).collect::<Vec<_>>().join(" ")
}
