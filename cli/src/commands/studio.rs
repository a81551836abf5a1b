//! `studio`: an output folder, in a browser.

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_coordinator::{read_for_browsers, self_signed};
use ludoforge_kind::input::InputError;
use ludoforge_proto::v1::Role;
use ludoforge_studio::Source;
use serde_json::json;

use crate::program::Program;
use crate::web::Web;
use ludoforge_host::print::{self, Format};
use ludoforge_host::runtime;

#[derive(clap::Args)]
pub(crate) struct Open {
    /// A folder that `run` or `export` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    web: Web,
    /// Serve HTTPS with this certificate chain, as PEM
    #[arg(long, env = "LUDOFORGE_TLS_CERT", value_name = "FILE", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// Its private key, as PEM
    #[arg(long, env = "LUDOFORGE_TLS_KEY", value_name = "FILE", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
}

impl Open {
    pub(super) async fn run(self, program: &Program) -> Result<()> {
        if self.web.is_off() {
            return Err(InputError::new("--web off", "leaves nothing to open; give a port").into());
        }
        let stop = runtime::stop_signal()?;
        let certificate = match self.tls_cert.zip(self.tls_key) {
            Some((chain, key)) => Some(read_for_browsers(&chain, &key)?),
            None => self.web.wants_tls().then(self_signed).transpose()?,
        };
        let studio = self.web.serve(program, Source::Folder(self.folder), certificate).await?;
        let link = studio.link(Role::Operator, None);
        print::note("Open this link in a browser. Ctrl-C stops the studio.");
        self.format.print(&json!({"link": link}), || link.clone())?;
        stop.cancelled().await;
        Ok(())
    }
}
