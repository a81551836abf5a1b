//! The whole terminal, for a game to draw on.

use std::io::{self, Write};

use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::style::Print;
use crossterm::terminal::{
    self, Clear, ClearType, DisableLineWrap, EnableLineWrap, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{execute, queue};

/// The terminal, taken over until this is dropped.
pub struct Terminal(());

impl Terminal {
    /// Takes over the screen, and has keys arrive as they are pressed.
    pub fn open() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        let terminal = Self(());
        execute!(io::stdout(), EnterAlternateScreen, DisableLineWrap, Hide)?;
        Ok(terminal)
    }

    /// Its columns and rows.
    pub fn size(&self) -> [usize; 2] {
        // A terminal that does not know its size says 0.
        let size = terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0);
        size.map_or([80, 24], |(columns, rows)| [columns.into(), rows.into()])
    }

    /// Replaces all that is on it.
    pub fn show(&self, lines: &[String]) -> io::Result<()> {
        let mut frame = Vec::new();
        for row in 0..self.size()[1] {
            let line = lines.get(row).map_or("", String::as_str);
            queue!(frame, MoveTo(0, row as u16), Clear(ClearType::UntilNewLine), Print(line))?;
        }
        io::stdout().write_all(&frame).and_then(|()| io::stdout().flush())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing left to restore.
        let _ = execute!(io::stdout(), Show, EnableLineWrap, LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
    }
}
