//! `arcade play`. As in the paper, time waits for a person's next key.

use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use ludoforge_arcade::{Controller, Direction, Game, Playout};
use ludoforge_kind::Seed;

use super::screen::{self, Screen};
use ludoforge_host::print;

/// How long each of a controller's moves stays on the screen.
const PACE: Duration = Duration::from_millis(220);

#[derive(clap::Args)]
#[command(after_help = "Without a terminal, it plays one game with the keys w, a, s and d \
                        from standard input, and prints every step.")]
pub(crate) struct Play {
    /// The game's rule file
    rules: PathBuf,
    /// Watch this controller play
    #[arg(long, value_name = "FILE")]
    controller: Option<PathBuf>,
    /// Picks the deals [default: a random seed]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl Play {
    pub(super) fn run(self) -> Result<()> {
        let game = Game::read(&self.rules)?;
        let controller = self.controller.as_deref().map(Controller::read).transpose()?;
        let seed = Seed(self.seed.unwrap_or_else(rand::random));
        if io::stdin().is_terminal() && io::stdout().is_terminal() {
            interact(&game, controller.as_ref(), seed).context("cannot use the terminal")
        } else {
            transcribe(&game, controller.as_ref(), seed)
        }
    }
}

fn direction(key: KeyCode) -> Option<Direction> {
    match key {
        KeyCode::Up | KeyCode::Char('w' | 'W' | 'k') => Some(Direction::Up),
        KeyCode::Right | KeyCode::Char('d' | 'D' | 'l') => Some(Direction::Right),
        KeyCode::Down | KeyCode::Char('s' | 'S' | 'j') => Some(Direction::Down),
        KeyCode::Left | KeyCode::Char('a' | 'A' | 'h') => Some(Direction::Left),
        _ => None,
    }
}

fn interact(game: &Game, controller: Option<&Controller>, seed: Seed) -> io::Result<()> {
    let screen = Screen::open()?;
    let keys = if controller.is_some() { "space: pause" } else { "arrows or wasd: move" };
    let help = format!("{keys}   r: retry   n: new game   q: quit");
    let (mut deal, mut paused) = (0, false);
    let mut playout = Playout::new(game, seed, deal);
    loop {
        screen.draw(game, &playout, &help)?;
        if let Some(controller) = controller.filter(|_| !paused && playout.ending().is_none())
            && !event::poll(PACE)?
        {
            playout.step(controller.choose(&playout));
            continue;
        }
        let Event::Key(key) = event::read()? else { continue };
        match key.code {
            _ if key.kind == KeyEventKind::Release => {}
            KeyCode::Char('c' | 'd') if key.modifiers.contains(KeyModifiers::CONTROL) => {
                return Ok(());
            }
            KeyCode::Char('q' | 'Q') | KeyCode::Esc => return Ok(()),
            KeyCode::Char(' ') => paused = !paused,
            KeyCode::Char('r' | 'R') => playout = Playout::new(game, seed, deal),
            KeyCode::Char('n' | 'N') => {
                deal += 1;
                playout = Playout::new(game, seed, deal);
            }
            code => {
                if let (None, Some(direction)) = (controller, direction(code)) {
                    playout.step(direction);
                }
            }
        }
    }
}

/// Prints one game, until it ends or the keys do.
fn transcribe(game: &Game, controller: Option<&Controller>, seed: Seed) -> Result<()> {
    let mut typed = io::stdin().lock().bytes();
    let mut playout = Playout::new(game, seed, 0);
    print::line(game.describe().join("\n"))?;
    loop {
        print::line(format_args!("\n{}", screen::plain(game, &playout)))?;
        let next = match controller {
            _ if playout.ending().is_some() => None,
            Some(controller) => Some(controller.choose(&playout)),
            None => {
                (typed.by_ref().map(|byte| byte.map(|byte| direction(KeyCode::Char(byte.into())))))
                    .find_map(Result::transpose)
                    .transpose()
                    .context("cannot read keys from standard input")?
            }
        };
        let Some(next) = next else { return Ok(()) };
        playout.step(next);
    }
}
