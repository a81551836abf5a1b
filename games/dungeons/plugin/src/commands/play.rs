//! `dungeons play`. Time waits for the next key.

use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;

use anyhow::{Context, Result};
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::style::Stylize;
use ludoforge_dungeons::{Action, Game, Level, Status};

use ludoforge_host::print::Format;
use ludoforge_host::terminal::Terminal;

const HELP: &str = "arrows or wasd: move   space or f: fire   .: wait   r: retry   q: quit";
/// The status above the view, and the legend and the keys below it.
const TEXT_ROWS: usize = 4;

#[derive(clap::Args)]
#[command(
    after_help = "Without a terminal, or with --json, it plays the keys w, a, s, d, f and . \
                        from standard input, and prints how the game stands."
)]
pub(crate) struct Play {
    /// The map's Tiled file (.tmj or .tmx)
    map: PathBuf,
    #[command(flatten)]
    format: Format,
}

impl Play {
    pub(super) fn run(self) -> Result<()> {
        let mut game = Game::new(Level::read(&self.map)?);
        if !self.format.json && io::stdin().is_terminal() && io::stdout().is_terminal() {
            return interact(&game).context("cannot use the terminal");
        }
        for byte in io::stdin().lock().bytes() {
            let key = KeyCode::Char(byte.context("cannot read keys from standard input")?.into());
            action(key).into_iter().for_each(|action| game.act(action));
            if game.is_over() {
                break;
            }
        }
        let text = || frame(&game, [80, 24], |mark| format!("{mark} ")).join("\n");
        self.format.print(&game.status(), text)
    }
}

fn action(key: KeyCode) -> Option<Action> {
    match key {
        KeyCode::Up => Some(Action::Up),
        KeyCode::Right => Some(Action::Right),
        KeyCode::Down => Some(Action::Down),
        KeyCode::Left => Some(Action::Left),
        KeyCode::Char(' ') => Some(Action::Fire),
        KeyCode::Char(letter) => Action::of_key(letter),
        _ => None,
    }
}

fn interact(fresh: &Game) -> io::Result<()> {
    let (terminal, mut game) = (Terminal::open()?, fresh.clone());
    loop {
        let mut lines = frame(&game, terminal.size(), paint);
        lines.push(HELP.to_owned());
        terminal.show(&lines)?;
        let Event::Key(key) = event::read()? else { continue };
        let is_control = key.modifiers.contains(KeyModifiers::CONTROL);
        match key.code {
            _ if key.kind == KeyEventKind::Release => {}
            KeyCode::Char('c' | 'd') if is_control => return Ok(()),
            KeyCode::Char('q' | 'Q') | KeyCode::Esc => return Ok(()),
            KeyCode::Char('r' | 'R') => game = fresh.clone(),
            code => action(code).into_iter().for_each(|action| game.act(action)),
        }
    }
}

/// A cell is two characters wide, which makes it about square.
fn paint(mark: char) -> String {
    let text = format!("{mark} ");
    match mark {
        '#' => "██".dark_grey().to_string(),
        '.' | '+' => text.dark_grey().to_string(),
        's' | 'b' | 'm' => text.red().bold().to_string(),
        'a' | 'h' | 'w' => text.green().to_string(),
        '@' | '>' => text.bold().to_string(),
        _ => text,
    }
}

/// The status, the cells around the player, and the legend.
fn frame(game: &Game, [columns, rows]: [usize; 2], paint: fn(char) -> String) -> Vec<String> {
    let Status { turns, health, ammo, power, kills, escaped, .. } = game.status();
    let ending = match (escaped, health) {
        (true, _) => "You escaped!",
        (_, 0) => "You died.",
        _ => "",
    };
    let centred = |cells: usize| (0..cells as i32).map(move |at| at - cells as i32 / 2);
    let row = |y| centred(columns / 2).map(|x| paint(game.look([x, y]))).collect();
    let status = format!(
        "Health {health}   Ammo {ammo}   Power {power}   Kills {kills}   Turn {turns}   {ending}"
    );
    let view = centred(rows.saturating_sub(TEXT_ROWS)).map(row);
    [status].into_iter().chain(view).chain([super::LEGEND.to_owned()]).collect()
}
