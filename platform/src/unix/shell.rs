//! `/bin/sh`, to which a line's part for Windows is a comment.

use std::process::Command;

pub(crate) fn command(line: &str) -> Command {
    // With `exec` the shell gets out of the way of a plain command, so that we see the program.
    let is_plain = !line.contains([';', '&', '|', '(', '{', '\n'])
        && line.split_whitespace().next().is_some_and(|it| !it.contains('=') && it != "exec");
    script(&format!("{}{line}", if is_plain { "exec " } else { "" }))
}

pub(super) fn script(script: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", script]);
    shell
}

pub(crate) fn quote(word: &str) -> String {
    shlex::try_quote(word).unwrap_or_default().into_owned()
}
