//! `coordinator`.

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_coordinator::{Config, Coordinator, OwnCertificate};
use ludoforge_proto::v1::Role;

use crate::health::HealthServer;
use crate::program::Program;
use crate::web::Web;
use ludoforge_host::runtime;

#[derive(clap::Args)]
pub(crate) struct Serve {
    /// The folder for the store and the access files. It is made if need be
    #[arg(long, env = "LUDOFORGE_DATA", value_name = "DIR")]
    data: PathBuf,
    /// Where to serve gRPC. Use 0.0.0.0 to let other machines in, and port 0 for any free port
    #[arg(long, env = "LUDOFORGE_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:7420")]
    listen: String,
    /// The address for the access files [default: --listen, with this host's name for 0.0.0.0]
    #[arg(long, env = "LUDOFORGE_ADVERTISE", value_name = "HOST[:PORT]")]
    advertise: Option<String>,
    /// Write the workers' access file here too, such as on a volume that workers share
    #[arg(long, env = "LUDOFORGE_WORKER_ACCESS", value_name = "FILE")]
    worker_access: Option<PathBuf>,
    /// Serve /metrics, /healthz and /readyz here, as plain HTTP with no token
    #[arg(long, env = "LUDOFORGE_METRICS", value_name = "ADDR")]
    metrics: Option<String>,
    /// Your own certificate chain, as PEM
    #[arg(long, env = "LUDOFORGE_TLS_CERT", value_name = "FILE", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// Its private key, as PEM
    #[arg(long, env = "LUDOFORGE_TLS_KEY", value_name = "FILE", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
    /// The authority that issued it, as PEM [default: trust the chain itself]
    #[arg(long, env = "LUDOFORGE_TLS_CA", value_name = "FILE", requires = "tls_cert")]
    tls_ca: Option<PathBuf>,
    /// The name that it was issued for [default: the advertised host]
    #[arg(long, env = "LUDOFORGE_TLS_NAME", value_name = "NAME", requires = "tls_cert")]
    tls_name: Option<String>,
    /// Connections that may be open at once
    #[arg(long, env = "LUDOFORGE_MAX_CONNECTIONS", value_name = "N")]
    #[arg(default_value_t = Config::MAX_CONNECTIONS as u32, value_parser = clap::value_parser!(u32).range(1..))]
    max_connections: u32,
    /// Calls a second that each role may make
    #[arg(long, env = "LUDOFORGE_MAX_CALLS_PER_SECOND", value_name = "N")]
    #[arg(default_value_t = Config::MAX_CALLS_PER_SECOND, value_parser = clap::value_parser!(u32).range(1..))]
    max_calls_per_second: u32,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    web: Web,
}

#[derive(clap::Args)]
pub(super) struct Memory {
    /// The memory for holding jobs [default: the least of the machine's, the cgroup's, Slurm's and ulimit's]
    #[arg(long, env = "LUDOFORGE_MEMORY", value_name = "MB", value_parser = clap::value_parser!(u32).range(1..))]
    memory: Option<u32>,
}

impl Memory {
    pub(super) fn apply(&self, config: &mut Config) {
        if let Some(megabytes) = self.memory {
            config.memory_bytes = u64::from(megabytes) * 1_000_000;
        }
    }
}

impl Serve {
    pub(super) async fn run(self, program: &Program) -> Result<()> {
        let stop = runtime::stop_signal()?;
        let mut config = program.coordinator_config(self.data);
        config.waits_for_repairs = true;
        self.memory.apply(&mut config);
        config.listen = self.listen;
        config.advertise = self.advertise;
        config.worker_access = self.worker_access;
        config.max_connections = self.max_connections as usize;
        config.max_calls_per_second = self.max_calls_per_second;
        config.certificate = self.tls_cert.zip(self.tls_key).map(|(chain, key)| OwnCertificate {
            chain,
            key,
            authority: self.tls_ca,
            name: self.tls_name,
        });
        let health = HealthServer::bind("--metrics", self.metrics.as_deref()).await?;
        let coordinator = Coordinator::start(config).await?;
        if let Some(health) = health {
            health.serve_coordinator(coordinator.monitor());
        }
        let studio = self.web.serve_cluster(program, &coordinator).await?;
        if let Some(studio) = &studio {
            // No link, since a log may be read by anyone.
            let access = coordinator.access_file(Role::Operator).display().to_string();
            tracing::info!("the studio is at {} (sign in with {access})", studio.url());
        }
        let access = coordinator.access_file(Role::Worker).display().to_string();
        tracing::info!("add workers with: ludoforge worker --access {access}");
        stop.run_until_cancelled(coordinator.failed()).await;
        tracing::info!("stopping");
        drop(studio);
        Ok(coordinator.stop().await?)
    }
}
