//! A real cluster of child processes on loopback, to be measured.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use ludoforge_platform::machine::{self, Usage};
use ludoforge_proto::v1::cluster_client::ClusterClient;
use ludoforge_proto::v1::{Job, JobState, ListWorkersRequest, SubmitRequest, Worker};
use tempfile::TempDir;

use crate::client::Client;

const START_DEADLINE: Duration = Duration::from_secs(120);
const WORKER: [&str; 3] = ["worker", "--threads=1", "--wait-for-access=60"];

/// A child that is killed when dropped.
pub struct Process(Child);

impl Process {
    fn start(arguments: &[&str], paths: (&str, PathBuf), collector: Option<&str>) -> Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        // The user's own settings, addresses above all, are not for these.
        let kept = std::env::vars_os().filter(|(name, _)| is_passed_on(&name.to_string_lossy()));
        command.env_clear().envs(kept);
        command.envs(collector.map(|url| ("OTEL_EXPORTER_OTLP_ENDPOINT", url)));
        command.args(arguments).arg(paths.0).arg(paths.1).env("RUST_LOG", "error");
        Ok(Self(command.stdin(Stdio::null()).spawn().context("cannot start a process")?))
    }

    /// The most memory that it has had resident.
    pub fn peak_megabytes(&self) -> Result<f64> {
        Ok(self.usage()?.peak_bytes as f64 / 1e6)
    }

    /// Its user and system time.
    pub fn cpu_seconds(&self) -> Result<f64> {
        Ok(self.usage()?.cpu_time.as_secs_f64())
    }

    fn usage(&self) -> Result<Usage> {
        machine::usage(self.0.id()).context("this figure needs Linux or Windows")
    }
}

fn is_passed_on(variable: &str) -> bool {
    let is_a_setting = variable.starts_with("LUDOFORGE_") || variable.starts_with("OTEL_");
    !is_a_setting || variable == "LUDOFORGE_SIMD"
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// A coordinator and workers, each a copy of this program, which end when this is dropped.
pub struct BenchCluster {
    /// Each has one thread, unless it was started otherwise.
    pub workers: Vec<Process>,
    /// It listens on loopback.
    pub coordinator: Process,
    /// The operator's.
    pub client: Client,
    folder: TempDir,
}

impl BenchCluster {
    /// A coordinator, and `workers` of one thread each that have joined it.
    pub async fn start(workers: usize) -> Result<Self> {
        Self::start_traced(workers, None).await
    }

    /// The same, exporting traces to `collector`.
    pub async fn start_traced(workers: usize, collector: Option<&str>) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let coordinator = start_coordinator(&folder, collector)?;
        let client = Client::new(folder.path().join("access/operator.toml"));
        let mut cluster = Self { workers: Vec::new(), coordinator, client, folder };
        for _ in 0..workers {
            cluster.workers.push(Process::start(
                &WORKER,
                ("--access", cluster.worker_access()),
                collector,
            )?);
        }
        cluster.await_workers(workers).await.map(|()| cluster)
    }

    /// Starts one more worker of one thread, with these flags too. It does not wait for it to join.
    pub fn add_worker(&mut self, flags: &[&str]) -> Result<()> {
        self.add_process(&[&WORKER, flags].concat())
    }

    /// Starts this program with these arguments and the workers' `--access`, and keeps it with the workers.
    pub fn add_process(&mut self, arguments: &[&str]) -> Result<()> {
        let access = ("--access", self.worker_access());
        self.workers.push(Process::start(arguments, access, None)?);
        Ok(())
    }

    /// The coordinator's data folder.
    pub fn data(&self) -> &Path {
        self.folder.path()
    }

    /// The workers' access file.
    pub fn worker_access(&self) -> PathBuf {
        self.folder.path().join("access/worker.toml")
    }

    /// Kills the coordinator, and returns the seconds until another serves its folder.
    pub async fn restart(&mut self) -> Result<f64> {
        self.coordinator.0.kill().and_then(|()| self.coordinator.0.wait())?;
        fs::remove_file(self.worker_access())?;
        let began = Instant::now();
        self.coordinator = start_coordinator(&self.folder, None)?;
        self.await_access().await.map(|()| began.elapsed().as_secs_f64())
    }

    async fn await_access(&self) -> Result<()> {
        let began = Instant::now();
        while !self.worker_access().exists() {
            ensure!(began.elapsed() < START_DEADLINE, "the coordinator did not start");
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
        Ok(())
    }

    /// Waits until so many have joined.
    pub async fn await_workers(&self, count: usize) -> Result<()> {
        self.await_access().await?;
        let began = Instant::now();
        loop {
            let is_late = began.elapsed() >= START_DEADLINE;
            match self.list_workers().await {
                Ok(workers) if workers.len() >= count => return Ok(()),
                Err(error) if is_late => return Err(error),
                // A call may time out behind a crowd that is joining.
                _ => ensure!(!is_late, "{count} workers did not join"),
            }
            tokio::time::sleep(Duration::from_millis(100 + count as u64 / 20)).await;
        }
    }

    /// Those that are connected.
    pub async fn list_workers(&self) -> Result<Vec<Worker>> {
        let list = async |to| ClusterClient::new(to).list_workers(ListWorkersRequest {}).await;
        Ok(self.client.call(list).await?.into_inner().workers)
    }

    /// Submits the text of a job, and does not wait for it.
    pub async fn submit(&self, job: &str) -> Result<Job> {
        self.client.submit(SubmitRequest { job: job.to_owned(), ..SubmitRequest::default() }).await
    }

    /// Runs a job, and returns it with the seconds from submitting it to hearing of its end.
    pub async fn time(&self, job: &str) -> Result<(Job, f64)> {
        let began = Instant::now();
        let job = self.client.watch(&self.submit(job).await?.id, |_| {}).await?;
        ensure!(job.state() == JobState::Succeeded, "the job failed: {}", job.note);
        Ok((job, began.elapsed().as_secs_f64()))
    }
}

fn start_coordinator(folder: &TempDir, collector: Option<&str>) -> Result<Process> {
    Process::start(
        &["coordinator", "--listen=127.0.0.1:0"],
        ("--data", folder.path().to_owned()),
        collector,
    )
}
