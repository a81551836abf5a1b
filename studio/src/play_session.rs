//! One game in one browser, over a WebSocket. `assets/screen.js` is the other end.
//!
//! The browser's first message says what to play, so a session needs nothing from an earlier one.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::http::StatusCode;
use axum::response::Response;
use ludoforge_kind::scene::{Scene, Scenery};
use maud::{Markup, html};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use tokio::time::{sleep_until, timeout};

use crate::app::Visit;
use crate::game_key::Key;
use crate::problem::{Problem, Result};
use crate::touch_pad::pad;

/// How often a session ticks.
pub const TICKS_A_SECOND: u32 = 60;
const MAX_NUDGE_MS: i8 = 2;
/// The largest map, with its proof.
const MAX_MESSAGE_BYTES: usize = 4 << 20;
/// A game that nobody touches for this long gives up its place.
const IDLE: Duration = Duration::from_secs(10 * 60);
/// How long a browser may take to say what it wants, or to make room for a frame.
const BROWSER_TIMEOUT: Duration = Duration::from_secs(10);
const TOKEN_CHECK: Duration = Duration::from_secs(1);

#[derive(Deserialize)]
#[serde(untagged)]
enum Input {
    Stroke {
        key: Key,
        down: bool,
    },
    /// Keeps the ticks in step with the browser's display, which would otherwise miss some.
    Nudge {
        later_ms: i8,
    },
}

/// What a session has for its game.
pub enum Event {
    /// A sixtieth of a second has passed.
    Tick,
    /// A key has gone down.
    Press(Key),
}

/// What the browser shows.
#[derive(Default, Serialize)]
pub struct Frame {
    /// What has to be painted.
    pub scene: Scene,
    /// The milliseconds that a step to a neighbouring cell takes, in a game of turns.
    pub glide: u32,
    /// Names with their values, shown under the game.
    pub facts: Vec<(&'static str, String)>,
    /// Shown over the game.
    pub message: String,
    /// The button to show as pressed.
    pub mode: Option<Key>,
}

/// What a page tells its session to play.
pub trait Playable: Serialize + DeserializeOwned + Send + 'static {
    /// The route that [`serve`] answers at.
    const PATH: &str;

    /// Plays until the session ends, which is an error like any other.
    fn play(self, session: &mut PlaySession) -> impl Future<Output = Result<()>> + Send;
}

/// The connection to one browser.
///
/// A game calls [`set_scenery`](Self::set_scenery), and then [`show`](Self::show) and
/// [`next`](Self::next) in turn until one of them fails.
pub struct PlaySession {
    /// Who is playing.
    pub visit: Visit,
    socket: WebSocket,
    /// When the next tick is.
    due: Instant,
    /// In milliseconds, for the tick after that.
    nudge: i8,
    held: BTreeSet<Key>,
    /// Pressed since the last tick, so that even the shortest tap counts.
    tapped: BTreeSet<Key>,
    ticked: BTreeSet<Key>,
    is_paused: bool,
    is_away: bool,
    touched: Instant,
    checked: Instant,
    shown: String,
}

/// The handler of a game's WebSocket.
pub async fn serve<P: Playable>(visit: Visit, upgrade: WebSocketUpgrade) -> Response {
    let upgrade = upgrade.max_message_size(MAX_MESSAGE_BYTES).max_frame_size(MAX_MESSAGE_BYTES);
    upgrade.on_upgrade(async move |socket| {
        let mut session = PlaySession::new(visit, socket);
        if let Err(problem) = session.run::<P>().await {
            let stopped = json!({"stopped": problem.sentence(), "retry": problem.may_pass()});
            // The browser may be what has gone.
            let _ = session.send(stopped.to_string()).await;
            // It closes once it has read that. Closing first could discard it.
            let _ =
                timeout(BROWSER_TIMEOUT, async { while session.receive().await.is_ok() {} }).await;
        }
    })
}

fn gone() -> Problem {
    Problem::passing("the connection was lost")
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    let garbled =
        |error| Problem::new(StatusCode::BAD_REQUEST, format!("{error}; reload the page"));
    serde_json::from_str(text).map_err(garbled)
}

impl PlaySession {
    fn new(visit: Visit, socket: WebSocket) -> Self {
        let [due, touched, checked] = [Instant::now(); 3];
        let (nudge, held, tapped, ticked, shown) = Default::default();
        let (is_paused, is_away) = (false, true);
        Self {
            visit,
            socket,
            due,
            nudge,
            held,
            tapped,
            ticked,
            is_paused,
            is_away,
            touched,
            checked,
            shown,
        }
    }

    async fn run<P: Playable>(&mut self) -> Result<()> {
        let app = self.visit.app.clone();
        let _place = app.free_games.try_acquire().map_err(|_| {
            Problem::passing("the studio has its limit of games; this one starts when another ends")
        })?;
        let setup: P =
            parse(&timeout(BROWSER_TIMEOUT, self.receive()).await.map_err(|_| gone())??)?;
        setup.play(self).await
    }

    async fn receive(&mut self) -> Result<String> {
        receive(&mut self.socket).await
    }

    /// The next tick or key press. It is safe to cancel.
    pub async fn next(&mut self) -> Result<Event> {
        loop {
            let text = tokio::select! {
                text = receive(&mut self.socket) => text?,
                () = sleep_until(self.due.into()) => return self.tick(),
            };
            let (key, down) = match parse(&text)? {
                Input::Stroke { key, down } => (key, down),
                Input::Nudge { later_ms } => {
                    self.nudge = later_ms.clamp(-MAX_NUDGE_MS, MAX_NUDGE_MS);
                    continue;
                }
            };
            if !down {
                self.held.remove(&key);
                continue;
            }
            self.touched = Instant::now();
            self.is_away = key == Key::Away;
            if self.is_away {
                self.held.clear();
            } else {
                self.is_paused = key == Key::Pause && !self.is_paused;
                self.held.insert(key);
                self.tapped.insert(key);
            }
            return Ok(Event::Press(key));
        }
    }

    fn tick(&mut self) -> Result<Event> {
        let nudge = f64::from(std::mem::take(&mut self.nudge)) / 1000.0;
        let period = Duration::from_secs_f64(f64::from(TICKS_A_SECOND).recip() + nudge);
        // After a stall the game goes on from where it was, and does not rush to catch up.
        self.due = Instant::now().max(self.due + period);
        self.ticked = std::mem::take(&mut self.tapped);
        if self.visit.app.stopping.is_cancelled() {
            return Err(Problem::passing("the studio has stopped; waiting for it to come back"));
        }
        if self.touched.elapsed() > IDLE {
            let problem = "this game was left alone for ten minutes; press a key to start again";
            return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, problem));
        }
        if self.checked.elapsed() > TOKEN_CHECK {
            self.checked = Instant::now();
            let revoked = || Problem::new(StatusCode::UNAUTHORIZED, "this link no longer works");
            self.visit.app.keys.open(&self.visit.token).ok_or_else(revoked)?;
        }
        Ok(Event::Tick)
    }

    /// Whether a key counts as down in this tick.
    pub fn holds(&self, key: Key) -> bool {
        self.held.contains(&key) || self.ticked.contains(&key)
    }

    /// Whether the player has paused it.
    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    /// Why a game that runs in real time should stand still, if it should.
    pub fn reason_to_wait(&self) -> Option<&'static str> {
        (self.is_paused || self.is_away).then_some("Press an arrow key to play.")
    }

    /// Sends what stays the same from frame to frame.
    pub async fn set_scenery(&mut self, scenery: &Scenery) -> Result<()> {
        self.send(json!({"scenery": scenery}).to_string()).await
    }

    /// A frame that is like the last is not sent.
    pub async fn show(&mut self, frame: &Frame) -> Result<()> {
        let text = serde_json::to_string(frame).map_err(Problem::internal)?;
        if text == self.shown {
            return Ok(());
        }
        self.shown = text;
        self.send(format!(r#"{{"frame":{}}}"#, self.shown)).await
    }

    /// Updates the element of the page that has the same id as this one.
    pub async fn update(&mut self, element: Markup) -> Result<()> {
        self.send(json!({"element": element.into_string()}).to_string()).await
    }

    async fn send(&mut self, text: String) -> Result<()> {
        let sent = timeout(BROWSER_TIMEOUT, self.socket.send(Message::text(text))).await;
        sent.ok().and_then(Result::ok).ok_or_else(gone)
    }
}

async fn receive(socket: &mut WebSocket) -> Result<String> {
    loop {
        if let Message::Text(text) = socket.recv().await.and_then(Result::ok).ok_or_else(gone)? {
            return Ok(text.as_str().to_owned());
        }
    }
}

/// A button that presses a key of the page's game.
pub fn button(key: Key, label: &str) -> Markup {
    html! { button type="button" data-key=(json!(key).to_string()) { (label) } }
}

/// The game's place in a page. `keys` pairs some keys with what they do.
///
/// Name the keys as a keyboard does, with spaces between: `← →`, `Space`, `R`, `1 2 3`.
/// On a touch screen they become buttons beside the game.
pub fn stage<P: Playable>(setup: &P, buttons: &[(Key, &str)], keys: &[(&str, &str)]) -> Markup {
    html! {
        div.stage data-session=(P::PATH) data-setup=(json!(setup).to_string()) {
            div.console {
                div.screen {
                    canvas tabindex="0" autofocus role="application" aria-label="The game" aria-describedby="keys" {}
                    p.message role="status" { "Connecting…" }
                }
                (pad(keys, buttons))
            }
            dl.facts {}
            div.buttons { @for &(key, label) in buttons { (button(key, label)) } }
            p.keys #keys {
                @for (names, meaning) in keys {
                    span { @for name in names.split(' ') { kbd { (name) } } " " (meaning) }
                }
            }
        }
    }
}
