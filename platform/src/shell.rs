//! The system's own shell: `/bin/sh`, or `cmd.exe` on Windows.

use std::process::Command;

use crate::native;

/// Runs `line` in the shell. A line may end with ` # windows: COMMAND`, and so suit every system.
pub fn command(line: &str) -> Command {
    native::shell::command(line)
}

/// `word` as a user would type it, to have the shell pass it on whole.
pub fn quote(word: &str) -> String {
    native::shell::quote(word)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(line: &str) -> String {
        String::from_utf8(command(line).output().unwrap().stdout).unwrap().trim().to_owned()
    }

    #[test]
    fn each_system_runs_its_own_part_of_a_line() {
        let expected = if cfg!(windows) { "second" } else { "first" };
        assert_eq!(printed("echo first # windows: echo second"), expected);
        assert_eq!(printed("cd . && echo both"), "both");
    }

    #[test]
    fn a_quoted_path_names_its_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("Tom & Jerry's (2).txt");
        std::fs::write(&path, "found").unwrap();
        let path = quote(path.to_str().unwrap());
        assert_eq!(printed(&format!("cat {path} # windows: type {path}")), "found");
    }
}
