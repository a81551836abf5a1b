//! What this build of the program is made of: its release and its kinds.

use std::path::PathBuf;

use ludoforge_coordinator::Config;
use ludoforge_host::Plugin;
use ludoforge_kind::Catalog;

#[derive(Clone)]
pub(crate) struct Program {
    /// The version, and a fingerprint of the sources that decide results.
    pub(crate) release: &'static str,
    pub(crate) plugins: Vec<Plugin>,
    /// The plugins' kinds, and any that were added with no plugin.
    pub(crate) catalog: Catalog,
}

impl Program {
    /// `own_version` is that of a user's program which is built on ours.
    pub(crate) fn new(plugins: Vec<Plugin>, own_version: Option<&str>) -> Self {
        let ours = env!("LUDOFORGE_RELEASE");
        let release = own_version.map_or(ours, |version| format!("{ours} with {version}").leak());
        let catalog = plugins.iter().fold(Catalog::default(), |all, it| (it.add_kind)(all));
        Self { release, plugins, catalog }
    }

    pub(crate) fn plugin(&self, kind: &str) -> Option<&Plugin> {
        self.plugins.iter().find(|plugin| plugin.name == kind)
    }

    /// A coordinator of every kind, with the services of those that have live jobs.
    pub(crate) fn coordinator_config(&self, data: PathBuf) -> Config {
        let mut config = Config::new(data, self.catalog.clone(), self.release);
        config.live_services = self.plugins.iter().filter_map(|it| it.live_service).collect();
        config
    }

    pub(crate) fn worker_config(&self, access: PathBuf) -> ludoforge_worker::Config {
        ludoforge_worker::Config::new(access, self.catalog.clone(), self.release)
    }
}
