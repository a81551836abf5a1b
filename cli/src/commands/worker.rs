//! `worker`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use ludoforge_worker::{Config, Worker};

use crate::evaluators::Evaluators;
use crate::health::HealthServer;
use crate::program::Program;
use ludoforge_host::client::Client;
use ludoforge_host::runtime;

#[derive(clap::Args)]
pub(crate) struct Work {
    #[command(flatten)]
    client: Client,
    /// Evaluations at once [default: the least of the affinity, cgroup quota and Slurm allocation]
    #[arg(long, env = "LUDOFORGE_THREADS", value_name = "N", value_parser = ludoforge_host::flags::thread_count())]
    threads: Option<usize>,
    #[command(flatten)]
    evaluators: Evaluators,
    /// Run the code that jobs bring with them. The coordinator's operator can then run anything here
    #[arg(long, env = "LUDOFORGE_ACCEPT_BUNDLES", value_parser = clap::builder::BoolishValueParser::new())]
    accept_bundles: bool,
    /// Keep bundles in this folder, from one start to the next [default: a temporary one]
    #[arg(long, env = "LUDOFORGE_BUNDLE_CACHE", value_name = "DIR")]
    bundle_cache: Option<PathBuf>,
    /// The most that the cached bundles may take
    #[arg(long, env = "LUDOFORGE_BUNDLE_CACHE_SIZE", value_name = "MB")]
    #[arg(default_value_t = (Config::BUNDLE_CACHE_BYTES / 1_000_000) as u32)]
    bundle_cache_size: u32,
    /// What `ludoforge workers` calls it [default: HOST/PID]
    #[arg(long, env = "LUDOFORGE_NAME")]
    name: Option<String>,
    /// How long running evaluations get to finish after SIGTERM
    #[arg(long, env = "LUDOFORGE_DRAIN", value_name = "SECONDS", default_value_t = 5)]
    drain: u32,
    /// Exit with 0 after this long with nothing to do
    #[arg(long, env = "LUDOFORGE_EXIT_WHEN_IDLE", value_name = "SECONDS")]
    exit_when_idle: Option<u32>,
    /// How long to wait for an access file that is not there yet
    #[arg(long, env = "LUDOFORGE_WAIT_FOR_ACCESS", value_name = "SECONDS", default_value_t = 3)]
    wait_for_access: u32,
    /// Serve /healthz and /readyz here, as plain HTTP
    #[arg(long, env = "LUDOFORGE_HEALTH", value_name = "ADDR")]
    health: Option<String>,
}

impl Work {
    pub(super) async fn run(self, program: &Program) -> Result<()> {
        let stop = runtime::stop_signal()?;
        let seconds = |count: u32| Duration::from_secs(count.into());
        let mut config = program.worker_config(self.client.access);
        self.evaluators.apply(&mut config)?;
        config.accept_bundles = self.accept_bundles;
        config.bundle_cache = self.bundle_cache;
        config.bundle_cache_bytes = u64::from(self.bundle_cache_size) * 1_000_000;
        config.address = self.client.address;
        config.threads = self.threads.unwrap_or(config.threads);
        config.name = self.name.unwrap_or(config.name);
        config.drain = seconds(self.drain);
        config.exit_when_idle = self.exit_when_idle.map(seconds);
        config.wait_for_access = seconds(self.wait_for_access);
        let worker = Worker::new(config);
        if let Some(health) = HealthServer::bind("--health", self.health.as_deref()).await? {
            health.serve_worker(worker.readiness());
        }
        Ok(worker.run(stop).await?)
    }
}
