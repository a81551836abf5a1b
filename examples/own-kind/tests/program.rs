//! The example, as its user would run it.

use std::fs;
use std::process::Command;

#[test]
fn it_finds_a_circle_of_dice_through_the_cluster() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| {
        let mut program = Command::new(env!("CARGO_BIN_EXE_fair-dice"));
        let output = program.args(arguments).env_clear().current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(run(&["--version"]).contains("with 1.0.0"));
    fs::write(folder.path().join("job.toml"), run(&["new", "dice"])).unwrap();
    run(&["run", "job.toml", "--out", "out"]);

    let results = fs::read_to_string(folder.path().join("out/results.json")).unwrap();
    let best = &results.parse::<serde_json::Value>().unwrap()["best"][0];
    assert!(best["fitness"].as_f64() > Some(0.5), "{best}");
    assert!(folder.path().join("out").join(best["files"]["dice"].as_str().unwrap()).exists());
}
