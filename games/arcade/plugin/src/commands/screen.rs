//! A playout as text, for a terminal or a pipe.

use std::io;

use crossterm::style::Stylize;
use ludoforge_arcade::{Cell, Ending, Game, Piece, Playout, SIZE};

use ludoforge_host::terminal::Terminal;

/// Two characters for each cell, and a margin.
const BOARD_WIDTH: usize = 2 * SIZE as usize + 2;
/// The board, with the status above it and the keys below.
const HEIGHT: usize = SIZE as usize + 4;
const NARROWEST_RULES: usize = 24;

pub(super) struct Screen(Terminal);

impl Screen {
    pub(super) fn open() -> io::Result<Self> {
        Terminal::open().map(Self)
    }

    pub(super) fn draw(&self, game: &Game, playout: &Playout, help: &str) -> io::Result<()> {
        let [columns, rows] = self.0.size();
        self.0.show(&match columns.checked_sub(BOARD_WIDTH) {
            Some(room) if rows >= HEIGHT => layout(game, playout, help, room),
            _ => vec![format!("Needs {BOARD_WIDTH} by {HEIGHT}."), "q: quit".to_owned()],
        })
    }
}

/// The board, with the rules in the `room` to its right.
fn layout(game: &Game, playout: &Playout, help: &str, room: usize) -> Vec<String> {
    let glyph = |piece| match piece {
        Piece::Red => "▲".red(),
        Piece::Green => "■".green(),
        Piece::Blue => "●".blue(),
        Piece::Agent => "@".bold(),
    };
    let wall = "██".dark_grey().to_string();
    let mut left = board(game, playout, &wall, |piece, cell| {
        let heading = playout.heading_at(cell).map_or(' ', |it| ['↑', '→', '↓', '←'][it as usize]);
        piece.map_or("  ".into(), |piece| format!("{}{heading}", glyph(piece)))
    });
    let key = [Piece::Agent, Piece::Red, Piece::Green, Piece::Blue];
    let key =
        key.map(|p| format!("{} {}", glyph(p), if p == Piece::Agent { "you" } else { p.name() }));
    left.push(key.join("  ") + " ");
    let rules = game.describe().into_iter().filter(|_| room >= NARROWEST_RULES);
    let right: Vec<String> = rules.flat_map(|sentence| wrap(&sentence, room - 1)).collect();
    let blank = " ".repeat(BOARD_WIDTH - 2);
    let side_by_side = (0..left.len().max(right.len())).map(|row| {
        format!(
            "{}  {}",
            left.get(row).unwrap_or(&blank),
            right.get(row).map_or("", String::as_str)
        )
    });
    let heading = [status(game, playout).bold().to_string(), help.to_owned(), String::new()];
    heading.into_iter().chain(side_by_side).collect()
}

pub(super) fn plain(game: &Game, playout: &Playout) -> String {
    let letter = |piece| match piece {
        None => ".",
        Some(Piece::Red) => "R",
        Some(Piece::Green) => "G",
        Some(Piece::Blue) => "B",
        Some(Piece::Agent) => "@",
    };
    let rows = board(game, playout, "#", |piece, _| letter(piece).to_owned());
    format!("{}\n{}", rows.join("\n"), status(game, playout))
}

/// Each row of the grid. The last piece in a cell hides the others.
fn board(
    game: &Game,
    playout: &Playout,
    wall: &str,
    floor: impl Fn(Option<Piece>, Cell) -> String,
) -> Vec<String> {
    let text = |cell| match game.is_wall(cell) {
        true => wall.to_owned(),
        false => floor(
            playout.pieces().filter(|&(_, at)| at == cell).last().map(|(piece, _)| piece),
            cell,
        ),
    };
    (0..SIZE).map(|y| (0..SIZE).map(|x| text(Cell::new(x, y))).collect()).collect()
}

fn status(game: &Game, playout: &Playout) -> String {
    let ending = match playout.ending() {
        None => "",
        Some(Ending::Won) => "   Won!",
        Some(Ending::Died) => "   Died.",
        Some(Ending::OutOfTime) => "   Out of time.",
    };
    let (score, steps) = (playout.score(), playout.steps());
    format!(
        "Score {score} of {}   Step {steps} of {}{ending}",
        game.target_score(),
        game.time_limit()
    )
}

/// A sentence as an item of a list.
fn wrap(sentence: &str, width: usize) -> Vec<String> {
    let mut lines = vec!["-".to_owned()];
    for word in sentence.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < width) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!("  {word}")),
        }
    }
    lines
}
