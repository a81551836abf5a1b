//! Mistakes get a clear message and exit code 2. Files as editors save them are no mistake.

use std::net::TcpListener;

use crate::harness::checks::assert_true_range;
use crate::harness::{Cluster, Process, Sandbox, probe};

#[test]
fn a_bad_job_names_the_file_line_key_and_cure_before_any_work() {
    let sandbox = Sandbox::new();
    let cases: [(&str, &[&str]); 12] = [
        ("kind = 'prob'", &["job.toml:1", "`kind`", "did you mean `probe`?"]),
        ("seed = 1", &["job.toml", "`kind`", "missing"]),
        (
            "kind = 'probe'\n\npopluation = 5",
            &["job.toml:3", "popluation", "did you mean `population`?"],
        ),
        ("kind = 'probe'\n[probe]\nslep_ms = 1", &["job.toml:3", "`probe.slep_ms`", "`sleep_ms`"]),
        ("kind = 'probe'\n[prove]", &["job.toml:2", "did you mean `probe`?"]),
        ("kind = 'probe'\nruns = 0", &["job.toml:2", "`runs`", "use 1 to 10000"]),
        ("kind = 'probe'\nruns = 'two'", &["job.toml:2", "`runs`", "write a whole number"]),
        ("kind = 'probe'\nseed = -1", &["job.toml:2", "`seed`", "0 or more"]),
        ("kind = 'probe'\nstop.fitness = nan", &["job.toml:2", "`stop.fitness`", "finite"]),
        ("kind = 'probe'\nruns = 1\nRuns = 2", &["job.toml:3", "twice"]),
        ("kind = “probe”", &["job.toml:1", "curly quotes"]),
        ("format = 9\nkind = 'probe'", &["job.toml:1", "formats up to 1, not 9"]),
    ];
    for (job, phrases) in cases {
        sandbox.write("job.toml", job);
        sandbox.run("run job.toml --out out").fails(2, phrases);
        assert!(!sandbox.path("out").exists());
    }
    sandbox.run("run absent.toml --out out").fails(2, &["absent.toml", "check the path"]);
}

#[test]
fn a_bad_flag_or_variable_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(1, 1, 0));
    let run = |flags| sandbox.run(&format!("run job.toml --out out {flags}"));
    run("--set probe.sleep=3").fails(2, &["--set probe.sleep=3", "`sleep_ms`"]);
    run("--set runs").fails(2, &["--set runs", "key=value"]);
    run("--set kind.name=3").fails(2, &["--set kind.name=3", "not a table"]);
    run("--threads 0").fails(2, &["--threads"]);
    let mut command = sandbox.command("run job.toml --out out");
    command.env("LUDOFORGE_SIMD", "sse9");
    Process::start(command).finish().fails(2, &["LUDOFORGE_SIMD", "use off"]);
}

#[test]
fn files_as_people_save_them_give_the_same_job() {
    let sandbox = Sandbox::new();
    let clean =
        "# café\nkind = \"probe\"\npopulation = 3\ngenerations = 2\n[probe]\nsleep_ms = 1\n";
    let shouted = "KIND = \"Probe\"\nPopulation = 3\nGENERATIONS = 2\n[PROBE]\nSleep-MS = 1\n";
    let utf16 = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let saved: [Vec<u8>; 5] = [
        clean.into(),
        shouted.into(),
        format!("\u{feff}{clean}").into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.chars().map(|c| c as u8).collect(),
    ];
    for bytes in saved {
        sandbox.write("job.toml", bytes);
        // Any other job would be refused this folder.
        sandbox.run("run job.toml --out out").ok();
        assert_eq!(sandbox.read_json("out/results.json")["evaluations"], 6);
    }
}

#[test]
#[cfg_attr(windows, ignore = "it needs signals")]
fn a_wrong_address_file_or_port_says_what_to_do() {
    let mut cluster = Cluster::start();
    let sandbox = &cluster.sandbox;
    sandbox.run("jobs --access absent.toml").fails(2, &["absent.toml", "check the path"]);
    sandbox.run("worker --access absent.toml --wait-for-access 0").fails(2, &["absent.toml"]);
    cluster.client("jobs --address nowhere").fails(2, &["--address nowhere", "host:port"]);
    cluster.client("watch 123").fails(2, &["no job \"123\"", "ludoforge jobs"]);

    let file = sandbox.read("data/access/operator.toml");
    sandbox.write("cut.toml", &file[..file.len() - 200]);
    sandbox.run("jobs --access cut.toml").fails(2, &["cut.toml:"]);

    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let line = format!("coordinator --data other --listen {}", taken.local_addr().unwrap());
    sandbox.run(&line).fails(1, &["cannot listen on", "--listen"]);
    sandbox.run("coordinator --data other --listen 7420").fails(2, &["--listen 7420", "host:port"]);

    let address = cluster.access("operator").address().to_owned();
    cluster.coordinator.take().unwrap().terminate().ok();
    cluster
        .client("jobs")
        .fails(1, &["cannot reach the coordinator at", &address, "Check that it is running"]);
}

#[test]
fn only_a_file_in_a_code_page_gets_a_warning_and_its_line() {
    let sandbox = Sandbox::new();
    let job = probe(1, 1, 0);
    // "Тест" in Windows-1251.
    sandbox.write("job.toml", [job.as_bytes(), b"# \xd2\xe5\xf1\xf2\n"].concat());
    sandbox
        .run("run job.toml --out out")
        .fails(0, &["job.toml:5", "Òåñò", "Windows-1252", "UTF-8"]);
    sandbox.write("job.toml", job + "# Тест\n");
    assert!(!sandbox.run("run job.toml --out out").stderr.contains("Windows-1252"));
}

#[test]
fn the_range_in_a_refusal_is_the_one_that_the_kind_takes() {
    let long = "kind = 'custom'\ncustom.length = 1000000\n";
    assert_true_range(long, "population", [0, 101]);

    let cluster = Cluster::start();
    cluster.sandbox.write("job.toml", format!("{long}runs = 60"));
    cluster.client("submit job.toml").fails(2, &["job.toml:3", "`runs`", "within 100", "`length`"]);
}

#[test]
fn a_job_that_is_too_large_names_what_makes_it_so() {
    let sandbox = Sandbox::new();
    let run = |flags: &str| sandbox.run(&format!("run job.toml --out out {flags}"));
    sandbox.write(
        "job.toml",
        format!("kind = 'custom'\ncustom.params.level = '{}'", "#".repeat(5 << 20)),
    );
    run("").fails(2, &["job.toml", "1 MiB", "`custom.params.level`"]);
    assert!(!sandbox.path("out").exists());

    let genome = serde_json::json!({"format": 1, "genome": vec![0.123456789; 20_000]});
    sandbox.write("earlier/best/a.json", genome.to_string());
    let best = vec![serde_json::json!({"files": {"genome": "best/a.json"}}); 2];
    sandbox.write(
        "earlier/results.json",
        serde_json::json!({"kind": "custom", "best": best}).to_string(),
    );
    let job = |kilobytes: usize| {
        format!(
            "kind = 'custom'\ncustom.length = 20000\ncustom.params.a = '{}'",
            "#".repeat(1000 * kilobytes)
        )
    };
    sandbox.write("job.toml", job(700));
    run("--from earlier").fails(2, &["room for only 1", "needs the evaluator"]);
    sandbox.write("job.toml", job(900));
    run("--from earlier").fails(2, &["--from earlier", "best genome takes 240", "`length`"]);
}
