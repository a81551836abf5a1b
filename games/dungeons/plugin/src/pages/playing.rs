//! A dungeon in the browser. A served one has every attempt at it recorded.

use std::time::Instant;

use ludoforge_dungeons::{Action, Game, Level, Status};
use ludoforge_host::pages::{Event, Frame, Key, PlaySession, Playable, Result};
use ludoforge_proto::v1::dungeons_client::DungeonsClient;
use ludoforge_proto::v1::{
    DungeonsAttempt, DungeonsAttemptReport, DungeonsMapNumber, DungeonsOutcome,
};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use tonic::Code;

const GLIDE: u32 = 80;
/// The ticks that a move takes while the player watches.
const TICKS_A_MOVE: u32 = 6;

#[derive(Serialize, Deserialize)]
pub(super) struct Exported {
    pub(super) map: String,
    /// Keys that survive it.
    #[serde(default)]
    pub(super) moves: String,
}

impl Playable for Exported {
    const PATH: &str = "/play/dungeons";

    async fn play(self, session: &mut PlaySession) -> Result<()> {
        let level = Level::parse("the map", &self.map)?;
        session.set_scenery(&level.scenery()).await?;
        let fresh = Game::new(level);
        let mut game = fresh.clone();
        // The moves that are still to be shown. Any key takes over from them.
        let mut to_show = "".chars();
        let mut ticks = 0;

        loop {
            let mode = (!to_show.as_str().is_empty()).then_some(Key::Watch);
            session.show(&Frame { mode, ..frame(&game) }).await?;
            let action = loop {
                match session.next().await? {
                    Event::Tick if mode.is_some() && ticks >= TICKS_A_MOVE => {
                        break to_show.next().and_then(Action::of_key);
                    }
                    Event::Tick => ticks += u32::from(mode.is_some()),
                    Event::Press(Key::Away) => {}
                    Event::Press(key) => {
                        to_show = if key == Key::Watch { self.moves.trim() } else { "" }.chars();
                        if matches!(key, Key::Watch | Key::Retry) {
                            game = fresh.clone();
                        }
                        break action(key);
                    }
                }
            };
            ticks = 1;
            action.into_iter().for_each(|action| game.act(action));
        }
    }
}

/// A player can play only what a live job has made.
#[derive(Serialize, Deserialize)]
pub(super) struct Served {
    pub(super) job: String,
    pub(super) player: String,
    pub(super) map: u32,
}

/// One try at a served map.
struct Attempt {
    game: Game,
    /// The times of the first move and of the latest.
    span: Option<(Instant, Instant)>,
    /// The outcome that has been recorded.
    ended: Option<DungeonsOutcome>,
}

impl Playable for Served {
    const PATH: &str = "/live/play/dungeon";

    async fn play(self, session: &mut PlaySession) -> Result<()> {
        let Self { job, player, map } = &self;
        let wanted = DungeonsMapNumber { job: job.clone(), player: player.clone(), map: *map };
        let map = DungeonsClient::new(session.visit.connect()?).get_map(wanted).await?;
        let level = Level::parse("the map", &map.get_ref().tiled_json)?;
        session.set_scenery(&level.scenery()).await?;

        loop {
            let mut attempt = Attempt { game: Game::new(level.clone()), span: None, ended: None };
            let played = self.play_until_retry(&mut attempt, session).await;
            // Whether they began again or closed the page, they have left this one unfinished.
            if attempt.span.is_some() {
                self.end(&mut attempt, DungeonsOutcome::Quit, session).await?;
            }
            played?;
        }
    }
}

impl Served {
    async fn play_until_retry(
        &self,
        attempt: &mut Attempt,
        session: &mut PlaySession,
    ) -> Result<()> {
        session.show(&frame(&attempt.game)).await?;
        loop {
            let Event::Press(key) = session.next().await? else { continue };
            if key == Key::Retry {
                return Ok(());
            }
            if let Some(action) = action(key).filter(|_| attempt.ended.is_none()) {
                let now = Instant::now();
                attempt.span = Some((attempt.span.map_or(now, |(first, _)| first), now));
                attempt.game.act(action);
            }

            let status = attempt.game.status();
            if status.escaped {
                self.end(attempt, DungeonsOutcome::Escaped, session).await?;
            } else if status.health == 0 {
                self.end(attempt, DungeonsOutcome::Died, session).await?;
            } else if key == Key::Leave {
                self.end(attempt, DungeonsOutcome::Quit, session).await?;
            }

            let mut frame = frame(&attempt.game);
            if attempt.ended == Some(DungeonsOutcome::Quit) {
                frame.message = "You gave up. Press R to retry.".to_owned();
            }
            session.show(&frame).await?;
        }
    }

    /// Records the attempt, if it has not ended already, and then asks for a rating.
    async fn end(
        &self,
        attempt: &mut Attempt,
        outcome: DungeonsOutcome,
        session: &mut PlaySession,
    ) -> Result<()> {
        if attempt.ended.is_some() {
            return Ok(());
        }
        attempt.ended = Some(outcome);

        let seconds = attempt.span.map_or(0.0, |(first, last)| (last - first).as_secs_f64());
        let turns = attempt.game.status().turns;
        let report = DungeonsAttemptReport {
            job: self.job.clone(),
            player: self.player.clone(),
            map: self.map,
            number: 0,
            attempt: Some(DungeonsAttempt { outcome: outcome.into(), seconds, turns }),
        };
        match DungeonsClient::new(session.visit.connect()?).record_attempt(report).await {
            // Somebody who has had their hundred attempts may still play.
            Err(refusal) if refusal.code() != Code::ResourceExhausted => Err(refusal.into()),
            _ => session.update(verdict_switch(true)).await,
        }
    }
}

/// Stands in for the rating form, which follows it, until the map has been played.
pub(super) fn verdict_switch(is_played: bool) -> Markup {
    html! {
        div.card #unplayed hidden[is_played] {
            p.muted { "You can rate it once you have escaped, died or given up." }
        }
    }
}

fn action(key: Key) -> Option<Action> {
    match key {
        Key::Up => Some(Action::Up),
        Key::Right => Some(Action::Right),
        Key::Down => Some(Action::Down),
        Key::Left => Some(Action::Left),
        Key::Fire => Some(Action::Fire),
        Key::Wait => Some(Action::Wait),
        _ => None,
    }
}

fn frame(game: &Game) -> Frame {
    let Status { turns, health, ammo, power, kills, escaped, .. } = game.status();
    let counts =
        [("Health", health), ("Ammo", ammo), ("Power", power), ("Kills", kills), ("Turn", turns)];
    let message = match (escaped, health) {
        (true, _) => "You escaped!",
        (_, 0) => "You died. Press R to retry.",
        _ => "",
    };
    let facts = counts.map(|(name, count)| (name, count.to_string())).into();
    Frame { scene: game.scene(), glide: GLIDE, facts, message: message.to_owned(), mode: None }
}
