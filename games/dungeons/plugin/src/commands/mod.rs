//! `ludoforge dungeons ...`.

mod calls;
mod play;
mod sketch;

use anyhow::Result;
use ludoforge_dungeons::BUILT_IN_TEMPLATES;
use ludoforge_host::Commands;

const LEGEND: &str = "@ you  > exit  s spider  b buzzer  m mech  a ammo  h health  w weapon";

#[derive(clap::Subcommand)]
pub(crate) enum Tool {
    /// Play a map in the terminal
    Play(play::Play),
    /// Print the built-in rooms and corridors, as a template file to start from
    Templates,
    #[command(flatten)]
    Call(calls::Call),
}

impl Commands for Tool {
    const ABOUT: &str = "Get dungeons made to your taste, rate them and play them";

    fn run(self) -> Result<()> {
        match self {
            Self::Play(play) => play.run(),
            Self::Templates => ludoforge_host::print::line(BUILT_IN_TEMPLATES.trim_end()),
            Self::Call(call) => ludoforge_host::runtime::block_on(call.run()),
        }
    }
}
