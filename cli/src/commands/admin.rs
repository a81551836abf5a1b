//! `backup`, `access` and `rotate-token`.

use std::io::{BufWriter, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ludoforge_kind::input::InputError;
use ludoforge_proto::Access;
use ludoforge_proto::v1::cluster_client::ClusterClient;
use ludoforge_proto::v1::{Role, RotateTokenRequest};
use serde_json::json;

use ludoforge_host::client::{CallError, Client};
use ludoforge_host::print::{self, Format};

#[derive(clap::Args)]
pub(crate) struct Backup {
    /// The coordinator's data folder
    #[arg(long, env = "LUDOFORGE_DATA", value_name = "DIR")]
    data: PathBuf,
    /// A new folder for the copy, or - for a tar of it on standard output. To restore, start a
    /// coordinator with that folder as --data
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Backup {
    pub(super) fn run(self) -> Result<()> {
        let destination = if self.out == Path::new("-") {
            let stdout = std::io::stdout().lock();
            if stdout.is_terminal() {
                let cure = "writes a tar archive; send it to a file or a pipe, with no terminal";
                return Err(InputError::new("--out -", cure).into());
            }
            ludoforge_coordinator::backup_archive(&self.data, BufWriter::new(stdout))?;
            "standard output".to_owned()
        } else {
            ludoforge_coordinator::backup(&self.data, &self.out)?;
            self.out.display().to_string()
        };
        print::note(format!("Checked {} and copied it to {destination}.", self.data.display()));
        Ok(())
    }
}

#[derive(clap::Args)]
pub(crate) struct ShowAccess {
    /// Whose file to print
    #[arg(value_parser = role_names(), ignore_case = true)]
    role: Role,
    /// The coordinator's data folder
    #[arg(long, env = "LUDOFORGE_DATA", value_name = "DIR")]
    data: PathBuf,
    #[command(flatten)]
    format: Format,
}

impl ShowAccess {
    pub(super) fn run(self) -> Result<()> {
        let access = Access::read(&ludoforge_coordinator::access_file(&self.data, self.role))?;
        self.format.print(&access, || access.to_toml().trim_end().to_owned())
    }
}

#[derive(clap::Args)]
pub(crate) struct RotateToken {
    /// Whose token to replace
    #[arg(value_parser = role_names(), ignore_case = true)]
    role: Role,
    /// How long the old token keeps working, while you hand out the new file
    #[arg(long, value_name = "SECONDS", default_value_t = 0)]
    grace: u32,
    /// Print the new access file, token and all
    #[arg(long)]
    show: bool,
    #[command(flatten)]
    client: Client,
    #[command(flatten)]
    format: Format,
}

fn role_names() -> impl TypedValueParser<Value = Role> {
    PossibleValuesParser::new(Role::ALL.map(Role::name)).try_map(|name| {
        Role::ALL
            .into_iter()
            .find(|role| role.name().eq_ignore_ascii_case(&name))
            .ok_or("no such role")
    })
}

impl RotateToken {
    pub(super) async fn run(self) -> Result<()> {
        let request = RotateTokenRequest { role: self.role.into(), grace_seconds: self.grace };
        // Not retried: a second rotation would cut the first one's grace short.
        let mut cluster = ClusterClient::new(self.client.connect().await?);
        let file = cluster.rotate_token(request).await.map_err(CallError)?.into_inner().access_file;
        let (role, file) = (self.role.name(), self.show.then_some(file));
        self.format.print(&json!({"role": role, "access_file": file}), || {
            let done = format!(
                "The new token is in access/{role}.toml, in the coordinator's data folder."
            );
            file.as_deref().map_or(done, |file| file.trim_end().to_owned())
        })
    }
}
