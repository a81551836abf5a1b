//! `metroidvania replay`: key presses, played through the real game.

use std::path::PathBuf;

use anyhow::Result;
use ludoforge_metroidvania::{Ending, Level, Play, Recording};
use serde_json::json;

use ludoforge_host::print::Format;

#[derive(clap::Args)]
pub(crate) struct Replay {
    /// The game, as a Tiled map (.tmj or .tmx)
    game: PathBuf,
    /// The key presses
    keys: PathBuf,
    /// Play with the enemies in
    #[arg(long)]
    enemies: bool,
    #[command(flatten)]
    format: Format,
}

impl Replay {
    pub(super) fn run(self) -> Result<()> {
        let (level, keys) = (Level::read(&self.game)?, Recording::read(&self.keys)?);
        let play = if self.enemies { Play::new(&level) } else { Play::without_enemies(&level) };
        let play = play.replay(&keys);
        let outcome = json!({
            "won": play.ending() == Some(Ending::Won),
            "ending": play.ending(),
            "frames": play.frames(),
            "powerups": play.powerups(),
            "hearts": play.hearts(),
            "position": play.position(),
        });
        self.format.print(&outcome, || {
            let ending = match play.ending() {
                Some(Ending::Won) => "Won",
                Some(Ending::Fell) => "Not won: the player fell out of the map",
                Some(Ending::Killed) => "Not won: the player was killed",
                Some(_) => "Not won: the start is inside a wall",
                None => "Not won: the key presses ran out",
            };
            let names = level.describe_powerups();
            let taken = play.powerups().iter().map(|&index| format!("Took {}.\n", names[index]));
            format!("{}{ending}, after {:.1} s.", taken.collect::<String>(), play.seconds())
        })
    }
}
