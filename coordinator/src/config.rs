//! How a coordinator is set up.

use std::path::PathBuf;

use ludoforge_kind::Catalog;

use crate::LiveServices;

/// How a coordinator is set up. Start from [`Config::new`].
#[non_exhaustive]
pub struct Config {
    /// The folder for the store and the access files.
    pub data: PathBuf,
    /// The kinds that it accepts.
    pub catalog: Catalog,
    /// The build that every worker must share with it.
    pub release: String,
    /// The `host:port` to serve. Port 0 picks a free one.
    pub listen: String,
    /// The `host` or `host:port` for the access files, if clients come by another way.
    pub advertise: Option<String>,
    /// A second place for the workers' access file, away from the other secrets.
    pub worker_access: Option<PathBuf>,
    /// A certificate to use in place of the one that it makes for itself.
    pub certificate: Option<OwnCertificate>,
    /// Connections that may be open at once.
    pub max_connections: usize,
    /// Calls a second, for each role.
    pub max_calls_per_second: u32,
    /// The memory that it may use, which bounds the jobs that it accepts and runs at once.
    /// The default is the least of the machine's and the limits of a cgroup, Slurm and `ulimit`.
    pub memory_bytes: u64,
    /// Whether jobs wait while the disk is full, or while every worker is broken. Otherwise a full
    /// disk stops the coordinator, and broken workers fail the job.
    pub waits_for_repairs: bool,
    /// Functions that each add a kind's gRPC service for players.
    pub live_services: Vec<fn(&mut LiveServices)>,
}

/// A certificate that the user brings, as PEM files.
pub struct OwnCertificate {
    /// The server's chain, its own certificate first.
    pub chain: PathBuf,
    /// Its private key.
    pub key: PathBuf,
    /// The authority that clients are to trust. Without one, they trust the chain itself.
    pub authority: Option<PathBuf>,
    /// The name that it was issued for. Without one, that is the advertised host.
    pub name: Option<String>,
}

impl Config {
    /// The default of [`Config::max_connections`].
    pub const MAX_CONNECTIONS: usize = 20_000;
    /// The default of [`Config::max_calls_per_second`].
    pub const MAX_CALLS_PER_SECOND: u32 = 50_000;

    /// A coordinator on a free loopback port.
    pub fn new(data: impl Into<PathBuf>, catalog: Catalog, release: &str) -> Self {
        Self {
            data: data.into(),
            catalog,
            release: release.to_owned(),
            listen: "127.0.0.1:0".to_owned(),
            advertise: None,
            worker_access: None,
            certificate: None,
            max_connections: Self::MAX_CONNECTIONS,
            max_calls_per_second: Self::MAX_CALLS_PER_SECOND,
            memory_bytes: crate::memory::allowed_bytes(),
            waits_for_repairs: false,
            live_services: Vec::new(),
        }
    }
}
