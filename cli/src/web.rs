//! The flags of every command that serves the studio.

use anyhow::Result;
use clap::builder::BoolishValueParser;
use ludoforge_coordinator::Coordinator;
use ludoforge_studio::{Config, Source, Studio};

use crate::program::Program;

#[derive(clap::Args)]
#[command(next_help_heading = "The studio")]
pub(crate) struct Web {
    /// Where to serve the studio: host:port, a port on loopback, or `off` [default: 127.0.0.1:7421,
    /// or a free port if that is taken]
    #[arg(long, env = "LUDOFORGE_WEB", value_name = "ADDR")]
    web: Option<String>,
    /// Serve it as HTTPS, with --tls-cert or else a self-signed certificate
    #[arg(long, env = "LUDOFORGE_WEB_TLS", value_parser = BoolishValueParser::new())]
    web_tls: bool,
    /// A name that browsers may call it by, besides localhost, addresses and the advertised host.
    /// Repeat it for more
    #[arg(long, env = "LUDOFORGE_WEB_HOST", value_name = "NAME", value_delimiter = ',')]
    web_host: Vec<String>,
    /// Games that may be played at once
    #[arg(long, env = "LUDOFORGE_WEB_SESSIONS", value_name = "N", default_value_t = 64)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    web_sessions: u32,
}

impl Web {
    pub(crate) fn is_off(&self) -> bool {
        self.web.as_deref().is_some_and(|address| address.trim().eq_ignore_ascii_case("off"))
    }

    pub(crate) fn wants_tls(&self) -> bool {
        self.web_tls
    }

    /// A coordinator's studio, unless it is turned off.
    pub(crate) async fn serve_cluster(
        &self,
        program: &Program,
        coordinator: &Coordinator,
    ) -> Result<Option<Studio>> {
        if self.is_off() {
            return Ok(None);
        }
        let handle = coordinator.local_handle();
        let certificate = self.web_tls.then(|| handle.certificate().clone());
        match self.serve(program, Source::Cluster(handle), certificate).await {
            // Jobs must still run on a machine that has no loopback.
            Err(error) if self.web.is_none() => {
                tracing::warn!("there is no studio: {error}");
                Ok(None)
            }
            served => served.map(Some),
        }
    }

    pub(crate) async fn serve(
        &self,
        program: &Program,
        source: Source,
        certificate: Option<(String, String)>,
    ) -> Result<Studio> {
        let name = |given: &String| given.trim().split(':').next().unwrap_or_default().to_owned();
        let studio = Studio::start(Config {
            source,
            catalog: program.catalog.clone(),
            exhibits: program.plugins.iter().filter_map(|plugin| plugin.pages).collect(),
            listen: self.web.clone(),
            certificate,
            hosts: self.web_host.iter().map(name).collect(),
            max_sessions: self.web_sessions as usize,
        })
        .await?;
        if studio.is_exposed() {
            tracing::warn!("other machines reach the studio with no encryption; add --web-tls");
        }
        Ok(studio)
    }
}
