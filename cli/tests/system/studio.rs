//! The studio's guards, over plain HTTP. `tests/studio/` goes through its pages in a browser.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::harness::{Cluster, Process, Sandbox, eventually, probe, stored};

struct Reply {
    status: u16,
    head: String,
    body: String,
}

/// `request` is a method and a path. Each header ends with a line break.
fn ask(address: &str, request: &str, headers: &str, body: &str) -> Reply {
    let host =
        if headers.contains("Host:") { String::new() } else { format!("Host: {address}\r\n") };
    let form = format!(
        "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {}",
        body.len()
    );
    let mut stream = TcpStream::connect(address).unwrap();
    write!(stream, "{request} HTTP/1.0\r\n{host}{headers}{form}\r\n\r\n{body}").unwrap();
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    Reply { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
}

/// The text after `start`, up to the first of some characters.
fn after(text: &str, start: &str, ends: &[char]) -> String {
    text.split_once(start).unwrap().1.split(ends).next().unwrap().to_owned()
}

fn address_in(process: &Process) -> String {
    after(&process.log(), "http://", &[' ', '/'])
}

fn token(cluster: &Cluster, role: &str) -> String {
    after(&cluster.sandbox.read(&format!("data/access/{role}.toml")), "token = \"", &['"'])
}

fn bearer(cluster: &Cluster, role: &str) -> String {
    format!("Authorization: Bearer {}\r\n", token(cluster, role))
}

#[test]
fn nothing_opens_without_a_token_and_a_player_gets_only_the_live_jobs() {
    let cluster = Cluster::start_with("--web 0");
    let address = address_in(cluster.coordinator());
    assert!(address.starts_with("127.0.0.1:"), "{address}");
    let batch = cluster.submit(&probe(2, 1, 0));
    let _worker = cluster.worker("--threads 1");
    let (kind, live_job) = stored::live_jobs().remove(0);
    let live = cluster.submit(&live_job);
    let for_players =
        ["/live".to_owned(), format!("/live/{live}"), format!("/live/{live}/{kind}?player=a")];
    let pages = ["", "/results", "/all.zip", "/files/job.toml", "/files/report.html"];
    let pages = pages.map(|page| format!("/jobs/{live}{page}"));
    let status = |request: &str, headers: &str| ask(&address, request, headers, "").status;
    let [operator, worker, player] =
        ["operator", "worker", "player"].map(|it| bearer(&cluster, it));

    for path in pages
        .iter()
        .map(String::as_str)
        .chain(["/submit"])
        .chain(for_players.iter().map(String::as_str))
    {
        let get = format!("GET {path}");
        let as_player = if path.starts_with("/live") { 200 } else { 403 };
        let statuses = ["", "Authorization: Bearer \r\n", &worker, &player, &operator]
            .map(|it| status(&get, it));
        assert_eq!(statuses, [401, 401, 401, as_player, 200], "{path}");
        let browser = ask(&address, &get, "Accept: text/html\r\n", "");
        assert!(browser.status == 303 && browser.head.contains("location: /sign-in"), "{path}");
    }
    let steer = format!("POST /jobs/{live}/steer");
    for request in ["POST /submit", &steer, "GET /nothing"] {
        assert_eq!(status(request, &player), 403, "{request}");
    }
    for kind in cluster.sandbox.kinds() {
        for request in [format!("POST /edit/{kind}"), format!("GET /play/{kind}")] {
            assert_eq!(status(&request, &player), 403, "{request}");
        }
    }
    assert_eq!(status(&format!("GET /live/{batch}"), &player), 404);
    assert!(!ask(&address, "GET /live", &player, "").body.contains(&batch));
    assert!(!cluster.coordinator().log().contains("token="));
}

#[test]
fn another_site_can_neither_read_nor_act() {
    let cluster = Cluster::start_with("--web 0 --web-host lab.test");
    let (address, job) = (address_in(cluster.coordinator()), cluster.submit(&probe(2, 1, 0)));
    let entry = ask(
        &address,
        &format!("GET /submit?from=probe&token={}", token(&cluster, "operator")),
        "",
        "",
    );
    assert!(entry.head.contains("location: /submit?from=probe\r\n"), "{}", entry.head);
    assert!(
        entry.head.contains("HttpOnly; SameSite=Lax")
            && !entry.head.contains(&token(&cluster, "operator"))
    );
    let cookie =
        format!("Cookie: another-app=é; {}\r\n", after(&entry.head, "set-cookie: ", &[';']));

    let page = |host: &str| ask(&address, "GET /", &format!("{cookie}Host: {host}\r\n"), "");
    assert_eq!([page("lab.test:80").status, page("other.test").status], [200, 421]);
    assert!(page("localhost").head.contains("content-security-policy: default-src 'none'"));

    let pause = |origin: &str| {
        ask(
            &address,
            &format!("POST /jobs/{job}/steer"),
            &format!("{cookie}{origin}"),
            "change=pause",
        )
        .status
    };
    for origin in
        ["", "Origin: null\r\n", "Origin: http://other.test\r\n", "Origin: http://127.0.0.1:1\r\n"]
    {
        assert_eq!(pause(origin), 403, "{origin}");
        let socket = format!("{cookie}{origin}Upgrade: websocket\r\n");
        assert_eq!(ask(&address, "GET /", &socket, "").status, 403, "{origin}");
    }
    assert_eq!(cluster.job(&job)["state"], "running");
    let origin = format!("Origin: http://{address}\r\n");
    assert_eq!(pause(&origin), 303);
    assert_eq!(cluster.job(&job)["state"], "paused");

    for next in ["//other.test", "/%5Cother.test", "http://other.test", "/%09/other.test"] {
        let form = format!("token={}&next={next}", token(&cluster, "operator"));
        assert!(
            ask(&address, "POST /sign-in", &origin, &form).head.contains("location: /\r\n"),
            "{next}"
        );
    }
}

#[test]
fn a_folder_gives_out_its_results_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", probe(4, 3, 0));
    let run = sandbox.run("run job.toml --out out --web 0");
    assert!(
        run.stderr.contains("Studio: http://127.0.0.1:") && run.stdout.contains("studio out"),
        "{run:?}"
    );
    sandbox.write("out/notes.txt", "private");
    sandbox.write("out/best/kept.txt", "public");
    sandbox.link("../.ludoforge/access/operator.toml", "out/best/link.toml");

    let studio = sandbox.start("studio out --web 0");
    let link =
        eventually("it prints its link", || Some(studio.printed()).filter(|it| it.ends_with('\n')));
    let address = after(&link, "http://", &['/']);
    let key = format!("Authorization: Bearer {}\r\n", after(&link, "token=", &['\n']));
    let file = |path: &str| ask(&address, &format!("GET /jobs/folder/files/{path}"), &key, "");
    assert_eq!(file("results.json").body, sandbox.read("out/results.json"));
    assert_eq!(file("best/kept.txt").body, "public");
    for path in [
        "notes.txt",
        ".ludoforge/access/operator.toml",
        "best/link.toml",
        "best/../notes.txt",
        "best/..%2Fnotes.txt",
    ] {
        assert_eq!(file(path).status, 404, "{path}");
    }
    let zip = ask(&address, "GET /jobs/folder/all.zip", &key, "").body;
    assert!(
        zip.contains("best/kept.txt") && !zip.contains("notes.txt") && !zip.contains("link.toml")
    );
    assert_eq!(ask(&address, "GET /jobs/folder", "", "").status, 401);

    sandbox
        .run(&format!("studio out --web {address}"))
        .fails(1, &["cannot listen", "give --web another"]);
    if cfg!(unix) {
        assert_eq!(studio.terminate().code, Some(0));
    }
}

#[test]
fn a_bad_folder_or_address_is_refused_with_its_cure() {
    let sandbox = Sandbox::new();
    sandbox.run("studio nowhere").fails(2, &["nowhere/results.json", "output folder"]);
    sandbox.write("out/results.json", "{\"format\": 1,\n\"kind\": 5}");
    sandbox.run("studio out").fails(2, &["out/results.json", "line 2", "export the job again"]);
    sandbox.write("out/results.json", "{\"format\": 2}");
    sandbox.run("studio out").fails(2, &["out/results.json", "formats up to 1"]);
    sandbox
        .run("coordinator --data data --listen 127.0.0.1:0 --web 99999")
        .fails(2, &["--web 99999", "host:port"]);
    assert!(!Cluster::start_with("--web off").coordinator().log().contains("studio"));
}

#[test]
fn a_players_link_leaves_an_operator_signed_in() {
    let cluster = Cluster::start_with("--web 0");
    let address = address_in(cluster.coordinator());
    let open_link = |role: &str, cookie: &str| {
        let entry =
            ask(&address, &format!("GET /live?token={}", token(&cluster, role)), cookie, "");
        assert!(entry.head.contains("location: /live\r\n"), "{}", entry.head);
        format!("Cookie: {}\r\n", after(&entry.head, "set-cookie: ", &[';']))
    };
    let player = open_link("player", "");
    let operator = open_link("operator", &player);
    let statuses = [open_link("player", &operator), open_link("player", &player)]
        .map(|cookie| ask(&address, "GET /submit", &cookie, "").status);
    assert_eq!(statuses, [200, 403]);
}

#[test]
fn a_job_of_any_size_is_refused_with_the_limit() {
    let cluster = Cluster::start_with("--web 0");
    let address = address_in(cluster.coordinator());
    for (megabytes, phrase) in [(2, "custom.params.level"), (9, "largest setting")] {
        let form = format!("job=custom.params.level%3D'{}'", "x".repeat(megabytes << 20));
        let page = ask(&address, "POST /submit", &bearer(&cluster, "operator"), &form).body;
        let notice = after(&page, "role=\"alert\"", &['\n']);
        assert!(notice.contains("(1 MiB)") && notice.contains(phrase), "{notice:.300}");
    }
}

#[test]
fn progress_follows_a_jobs_budget_and_a_live_job_is_unfinished_until_it_ends() {
    let cluster = Cluster::start_with("--web 0");
    let _worker = cluster.worker("--threads 1");
    let timed = cluster.submit(&(probe(1, 1_000_000, 5) + "stop.seconds = 0.1"));
    cluster.client(&format!("watch {timed}")).ok();
    assert!(cluster.client("jobs").ok().contains(" 100% "));
    let page =
        ask(&address_in(cluster.coordinator()), "GET /", &bearer(&cluster, "operator"), "").body;
    assert!(page.contains("<progress value=\"1.0000\"") && page.contains("done after"));

    // Its first generation of two tasks uses half of its budget, and its second then hangs.
    let drill = "stop.evaluations = 4\nprobe.drill = { fault = 'hang', task = 2 }";
    cluster.submit(&(probe(2, 1_000_000, 0) + drill));
    eventually("it is half done", || cluster.client("jobs").ok().contains(" 50% ").then_some(()));

    let live = cluster.submit(&stored::live_jobs()[0].1);
    let finished = || {
        cluster.client(&format!("export {live} --out live")).ok();
        cluster.sandbox.read_json("live/results.json")["finished"].clone()
    };
    assert_eq!(finished(), false);
    cluster.client(&format!("cancel {live}")).ok();
    assert_eq!(finished(), true);
}
