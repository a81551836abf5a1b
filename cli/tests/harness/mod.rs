//! Starts the program, and whole clusters of it on loopback.

#![allow(dead_code, reason = "each test program uses its own part of this")]

pub(crate) mod checks;
pub(crate) mod fuzz;
pub(crate) mod stored;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use ludoforge_proto::Access;
use serde_json::Value;
use tempfile::{NamedTempFile, TempDir};

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_ludoforge");

/// Only ever reached when something is broken, so it can be generous to a busy machine.
const TIMEOUT: Duration = Duration::from_secs(180);

/// Windows needs the last two for sockets and temporary files.
const KEPT_VARIABLES: [&str; 3] = ["PATH", "SYSTEMROOT", "TEMP"];

/// Polls until `condition` gives something.
#[track_caller]
pub(crate) fn eventually<T>(what: &str, mut condition: impl FnMut() -> Option<T>) -> T {
    let began = Instant::now();
    loop {
        if let Some(value) = condition() {
            return value;
        }
        assert!(began.elapsed() < TIMEOUT, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(25));
    }
}

pub(crate) fn block_on<T>(work: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(work)
}

/// A `probe` job that tests can add lines to.
pub(crate) fn probe(population: u32, generations: u32, sleep_ms: u32) -> String {
    format!(
        "kind = 'probe'\npopulation = {population}\ngenerations = {generations}\nprobe.sleep_ms = {sleep_ms}\n"
    )
}

/// What a test may do to a process. Windows has none of these, so such a test is ignored there.
#[derive(Debug)]
pub(crate) enum Signal {
    Interrupt,
    Terminate,
    Stop,
    Continue,
}

/// A process that is killed when dropped.
pub(crate) struct Process {
    child: Child,
    stdout: NamedTempFile,
    stderr: NamedTempFile,
}

impl Process {
    pub(crate) fn start(mut command: Command) -> Self {
        let [stdout, stderr] = [(); 2].map(|()| NamedTempFile::new().unwrap());
        let sink = |file: &NamedTempFile| File::options().append(true).open(file).unwrap();
        let child = command.stdin(Stdio::null()).stdout(sink(&stdout)).stderr(sink(&stderr));
        Self { child: child.spawn().unwrap(), stdout, stderr }
    }

    #[cfg(unix)]
    pub(crate) fn signal(&self, signal: Signal) {
        use rustix::process;

        let signal = match signal {
            Signal::Interrupt => process::Signal::INT,
            Signal::Terminate => process::Signal::TERM,
            Signal::Stop => process::Signal::STOP,
            Signal::Continue => process::Signal::CONT,
        };
        process::kill_process(process::Pid::from_child(&self.child), signal).unwrap();
    }

    #[cfg(windows)]
    pub(crate) fn signal(&self, signal: Signal) {
        panic!("a test that sends {signal:?} must be ignored on Windows");
    }

    pub(crate) fn has_exited(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    pub(crate) fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.stderr).unwrap()).into_owned()
    }

    /// Its standard output so far.
    pub(crate) fn printed(&self) -> String {
        fs::read_to_string(&self.stdout).unwrap()
    }

    #[track_caller]
    pub(crate) fn await_log(&self, text: &str) {
        eventually(&format!("the log says {text:?}"), || self.log().contains(text).then_some(()));
    }

    #[track_caller]
    pub(crate) fn finish(mut self) -> Output {
        let status = eventually("the process exits", || self.child.try_wait().unwrap());
        Output { code: status.code(), stdout: self.printed(), stderr: self.log() }
    }

    #[track_caller]
    pub(crate) fn terminate(self) -> Output {
        self.signal(Signal::Terminate);
        self.finish()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
        if std::thread::panicking() {
            let log = self.log();
            eprintln!(
                "--- the end of a process's log:\n{}",
                &log[log.floor_char_boundary(log.len().saturating_sub(3000))..]
            );
        }
    }
}

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Output {
    /// Its standard output, given that it succeeded.
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub(crate) fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Checks the exit code, and that the message has every one of `phrases`.
    #[track_caller]
    pub(crate) fn fails(self, code: i32, phrases: &[&str]) {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        for phrase in phrases {
            assert!(
                self.stderr.contains(phrase) || with_slashes(&self.stderr).contains(phrase),
                "no {phrase:?} in: {}",
                self.stderr
            );
        }
    }
}

/// A scratch folder, in which the program runs.
pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub(crate) fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Makes `name` a symbolic link. Returns false on Windows, where few users may make one.
    #[cfg_attr(windows, expect(unused_variables))]
    pub(crate) fn link(&self, target: &str, name: &str) -> bool {
        #[cfg(unix)]
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
        cfg!(unix)
    }

    /// The program with no inherited settings. `line` is split as a shell would split it.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = self.bare_command(PROGRAM);
        command.args(shlex::split(line).unwrap());
        command
    }

    /// Like [`command`](Self::command), after a shell has run `setup`, such as a `ulimit`.
    pub(crate) fn command_after(&self, setup: &str, line: &str) -> Command {
        let mut command = self.bare_command("sh");
        command.args(["-c", &format!("{setup}; exec \"$0\" {line}"), PROGRAM]);
        command
    }

    fn bare_command(&self, program: &str) -> Command {
        let kept = KEPT_VARIABLES.iter().filter_map(|name| Some((name, std::env::var_os(name)?)));
        let mut command = Command::new(program);
        command.env_clear().envs(kept).current_dir(self.0.path());
        command
    }

    /// The kinds that the program lists when it is asked for an unknown one.
    pub(crate) fn kinds(&self) -> Vec<String> {
        let refusal = self.run("new nothing").stderr;
        let listed = refusal.split("Choose from ").nth(1).unwrap_or("probe");
        listed.trim().split(", ").map(String::from).collect()
    }

    pub(crate) fn start(&self, line: &str) -> Process {
        Process::start(self.command(line))
    }

    #[track_caller]
    pub(crate) fn run(&self, line: &str) -> Output {
        self.start(line).finish()
    }
}

/// What the program has said, with its paths as they would be on Linux.
pub(crate) fn with_slashes(text: &str) -> String {
    text.replace(std::path::MAIN_SEPARATOR, "/")
}

/// A file of the repository, quoted for [`Sandbox::command`].
pub(crate) fn shipped(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name);
    shlex::try_quote(path.to_str().unwrap()).unwrap().into_owned()
}

/// The `results.json` and `history.csv` of an undisturbed `run`.
pub(crate) fn calm_results(job: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("job.toml", job);
    sandbox.run("run job.toml --out out --threads 8").ok();
    sandbox.read("out/results.json") + &sandbox.read("out/history.csv")
}

/// A coordinator on a free port, whose data folder is `data` in a sandbox.
pub(crate) struct Cluster {
    pub(crate) coordinator: Option<Process>,
    pub(crate) sandbox: Sandbox,
}

impl Cluster {
    pub(crate) fn start() -> Self {
        Self::start_with("")
    }

    pub(crate) fn start_with(flags: &str) -> Self {
        let mut cluster = Self { coordinator: None, sandbox: Sandbox::new() };
        cluster.restart(flags);
        cluster
    }

    pub(crate) fn coordinator(&self) -> &Process {
        self.coordinator.as_ref().unwrap()
    }

    /// Kills any coordinator with SIGKILL and starts another, on a new port.
    pub(crate) fn restart(&mut self, flags: &str) {
        self.restart_as(
            self.sandbox.command(&format!("coordinator --data data --listen 127.0.0.1:0 {flags}")),
        );
    }

    pub(crate) fn restart_as(&mut self, command: Command) {
        self.coordinator = None;
        let coordinator = self.coordinator.insert(Process::start(command));
        eventually("the coordinator serves", || {
            assert!(!coordinator.has_exited(), "the coordinator exited");
            coordinator.log().contains("add workers").then_some(())
        });
    }

    pub(crate) fn access(&self, role: &str) -> Access {
        Access::read(&self.sandbox.path(&format!("data/access/{role}.toml"))).unwrap()
    }

    /// Every file at the top of the data folder, end to end.
    pub(crate) fn stored_bytes(&self) -> Vec<u8> {
        let files = fs::read_dir(self.sandbox.path("data")).unwrap();
        files.flat_map(|file| fs::read(file.unwrap().path()).unwrap_or_default()).collect()
    }

    /// A worker that has joined.
    pub(crate) fn worker(&self, flags: &str) -> Process {
        let worker =
            self.sandbox.start(&format!("worker --access data/access/worker.toml {flags}"));
        worker.await_log("joined the coordinator");
        worker
    }

    /// Starts a client command as the operator.
    pub(crate) fn start_client(&self, line: &str) -> Process {
        self.sandbox.start(&format!("{line} --access data/access/operator.toml"))
    }

    #[track_caller]
    pub(crate) fn client(&self, line: &str) -> Output {
        self.start_client(line).finish()
    }

    /// Returns the job's id.
    #[track_caller]
    pub(crate) fn submit(&self, job: &str) -> String {
        self.submit_with(job, "")
    }

    #[track_caller]
    pub(crate) fn submit_with(&self, job: &str, flags: &str) -> String {
        self.sandbox.write("job.toml", job);
        self.client(&format!("submit job.toml {flags}")).ok().trim_end().to_owned()
    }

    pub(crate) fn list(&self, what: &str) -> Vec<Value> {
        serde_json::from_value(self.client(&format!("{what} --json")).json()).unwrap()
    }

    pub(crate) fn job(&self, id: &str) -> Value {
        self.list("jobs").into_iter().find(|job| job["id"] == id).unwrap()
    }

    /// Waits until a count of the job's, such as `generations`, is at least `least`.
    #[track_caller]
    pub(crate) fn await_count(&self, id: &str, field: &str, least: u64) -> u64 {
        eventually(&format!("{field} reaches {least}"), || {
            self.job(id)[field].as_u64().filter(|&n| n >= least)
        })
    }

    /// Waits until a text of the job's, such as `state` or `note`, has `phrase` in it.
    #[track_caller]
    pub(crate) fn await_text(&self, id: &str, field: &str, phrase: &str) {
        eventually(&format!("{field} says {phrase:?}"), || {
            self.job(id)[field].as_str()?.contains(phrase).then_some(())
        });
    }

    /// Waits for the job to succeed, exports it to the folder `id`, and reads it as [`calm_results`] does.
    #[track_caller]
    pub(crate) fn results(&self, id: &str) -> String {
        self.client(&format!("watch {id}")).ok();
        self.client(&format!("export {id} --out {id}")).ok();
        self.sandbox.read(&format!("{id}/results.json"))
            + &self.sandbox.read(&format!("{id}/history.csv"))
    }
}
