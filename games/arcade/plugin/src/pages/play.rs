//! An arcade game's session. As in the paper, time waits for a person's next key.

use ludoforge_arcade::{Controller, Direction, Ending, Game, Playout};
use ludoforge_host::pages::{Event, Frame, Key, PlaySession, Playable, Result, TICKS_A_SECOND};
use ludoforge_kind::Seed;
use serde::{Deserialize, Serialize};

/// The ticks between a controller's moves.
const PACE: u32 = 13;
const OWN_GLIDE: u32 = 90;

#[derive(Serialize, Deserialize)]
pub(super) struct Setup {
    pub(super) rules: String,
    pub(super) controller: String,
    /// The deals are those of the game's certificate.
    pub(super) seed: u64,
}

impl Playable for Setup {
    const PATH: &str = "/play/arcade";

    async fn play(self, session: &mut PlaySession) -> Result<()> {
        let game = Game::parse("the rules", &self.rules)?;
        let controller = Controller::parse("the controller", &self.controller)?;
        session.set_scenery(&game.scenery()).await?;
        let (mut deal, mut mode, mut ticks) = (0, Key::Play, 0);
        let mut playout = Playout::new(&game, Seed(self.seed), deal);
        session.show(&frame(&game, &playout, deal, mode, session)).await?;
        loop {
            match session.next().await? {
                Event::Tick if mode == Key::Watch && !session.is_paused() => {
                    ticks = (ticks + 1) % PACE;
                    if ticks > 0 {
                        continue;
                    }
                    playout.step(controller.choose(&playout));
                }
                Event::Tick => continue,
                Event::Press(key @ (Key::Play | Key::Watch | Key::Retry | Key::Next)) => {
                    deal += usize::from(key == Key::Next);
                    mode = if matches!(key, Key::Play | Key::Watch) { key } else { mode };
                    (playout, ticks) = (Playout::new(&game, Seed(self.seed), deal), 0);
                }
                // A move takes over from the controller.
                Event::Press(key) => {
                    if let Some(direction) = direction(key).filter(|_| playout.ending().is_none()) {
                        mode = Key::Play;
                        playout.step(direction);
                    }
                }
            }
            session.show(&frame(&game, &playout, deal, mode, session)).await?;
        }
    }
}

fn direction(key: Key) -> Option<Direction> {
    match key {
        Key::Up => Some(Direction::Up),
        Key::Right => Some(Direction::Right),
        Key::Down => Some(Direction::Down),
        Key::Left => Some(Direction::Left),
        _ => None,
    }
}

fn frame(game: &Game, playout: &Playout, deal: usize, mode: Key, session: &PlaySession) -> Frame {
    let is_watching = mode == Key::Watch;
    let who = if is_watching { "The controller" } else { "You" };
    let message = match playout.ending() {
        Some(Ending::Won) => format!("{who} won! Press N for a new deal."),
        Some(Ending::Died) => format!("{who} died. Press R to retry."),
        Some(Ending::OutOfTime) => format!("{who} ran out of steps. Press R to retry."),
        None if is_watching && session.is_paused() => "Paused.".to_owned(),
        None => String::new(),
    };
    let facts = vec![
        ("Score", format!("{} of {}", playout.score(), game.target_score())),
        ("Step", format!("{} of {}", playout.steps(), game.time_limit())),
        ("Deal", (deal + 1).to_string()),
    ];
    let glide = if is_watching { 1000 * PACE / TICKS_A_SECOND } else { OWN_GLIDE };
    Frame { scene: playout.scene(), glide, facts, message, mode: Some(mode) }
}
