//! The example, as its user would run it.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

fn program(folder: &Path, arguments: &[&str]) -> Command {
    let mut program = Command::new(env!("CARGO_BIN_EXE_fair-dice"));
    program.args(arguments).env_clear().current_dir(folder);
    program
}

/// One page of the studio of the folder `out`.
fn page(folder: &Path, path: &str) -> String {
    let mut studio = program(folder, &["studio", "out", "--web", "0"]);
    let mut studio = studio.stdout(Stdio::piped()).spawn().unwrap();
    let mut link = String::new();
    BufReader::new(studio.stdout.take().unwrap()).read_line(&mut link).unwrap();
    let (host, token) = link.trim().trim_start_matches("http://").split_once("/?token=").unwrap();

    let mut connection = TcpStream::connect(host).unwrap();
    let headers = format!("Host: {host}\r\nAuthorization: Bearer {token}\r\nConnection: close");
    write!(connection, "GET {path} HTTP/1.1\r\n{headers}\r\n\r\n").unwrap();
    let mut page = String::new();
    connection.read_to_string(&mut page).unwrap();

    studio.kill().unwrap();
    studio.wait().unwrap();
    page
}

#[test]
fn it_finds_a_circle_of_dice_and_shows_it_with_its_own_command_and_page() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let run = |arguments: &[&str]| {
        let output = program(folder, arguments).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(run(&["--version"]).contains("with 1.0.0"));
    assert!(run(&["--help"]).contains("Look at one set of dice"));
    fs::write(folder.join("job.toml"), run(&["new", "dice"])).unwrap();
    run(&["run", "job.toml", "--out", "out"]);

    let results: Value =
        fs::read_to_string(folder.join("out/results.json")).unwrap().parse().unwrap();
    let best = &results["best"][0];
    let fitness = best["fitness"].as_f64().unwrap();
    assert!(fitness > 0.5, "{best}");

    let file = format!("out/{}", best["files"]["dice"].as_str().unwrap());
    let odds: Vec<f64> = serde_json::from_str(&run(&["dice", "odds", &file, "--json"])).unwrap();
    assert_eq!(odds.into_iter().reduce(f64::min), Some(fitness));

    let page = page(folder, "/jobs/folder/best/1");
    assert!(page.contains("Set 1") && page.contains(&format!("<td>{:.0}%</td>", 100.0 * fitness)));
}
