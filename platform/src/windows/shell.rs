//! `cmd.exe`.

use std::os::windows::process::CommandExt;
use std::process::Command;

const OWN_PART: &str = " # windows: ";

pub(crate) fn command(line: &str) -> Command {
    let line = line.rsplit_once(OWN_PART).map_or(line, |(_, own)| own).trim();

    // It would take `./game` for the program `.` with the switch `/game`.
    let (program, rest) = line.split_at(line.find(' ').unwrap_or(line.len()));
    let program = program.replace('/', r"\");

    // `/d` skips the user's start-up commands, and `/s` takes all between the outer quotes as it is.
    let mut shell = Command::new("cmd.exe");
    shell.raw_arg(format!("/d /s /c \"{program}{rest}\""));
    shell
}

/// Double quotes suit PowerShell too.
pub(crate) fn quote(word: &str) -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || r"\/:._-+".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }

    // Backslashes stand for themselves, except before a quote.
    let doubled = |part: &str| format!("{part}{}", &part[part.trim_end_matches('\\').len()..]);
    format!("\"{}\"", word.split('"').map(doubled).collect::<Vec<_>>().join("\"\""))
}
