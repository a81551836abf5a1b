//! `ludoforge environment`.

use std::io;

use ludoforge_environment::{BuiltIn, Server};
use ludoforge_host::Commands;
use ludoforge_kind::input::InputError;

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Be an evaluator that plays one of our games, to compare with your own side of the protocol
    Serve {
        /// `lander` or `drift`
        game: String,
    },
}

impl Commands for Tool {
    const ABOUT: &str = "Look at the protocol that a game of your own speaks";

    fn run(self) -> anyhow::Result<()> {
        let Self::Serve { game } = self;
        let mut server =
            Server::new::<BuiltIn>(&game).map_err(|cure| InputError::new(&game, cure))?;
        match server.serve(io::stdin().lock(), io::stdout().lock()) {
            Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                let cure = format!("{error}; send a JSON object a line, as a worker does");
                Err(InputError::new("standard input", cure).into())
            }
            served => Ok(served?),
        }
    }
}
