//! Key presses, and the file that keeps them.

use std::path::Path;

use ludoforge_kind::input::{InputError, Invalid, known_format, parse_json, read_text};
use serde::{Deserialize, Serialize};
use serde_json::json;

const FORMAT: u32 = 1;
/// A day of play.
const MAX_FRAMES: u64 = 24 * 3600 * crate::physics::FRAMES_A_SECOND as u64;

/// The keys that are down in one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Keys {
    /// Runs left, on the ground or in the air.
    pub left: bool,
    /// Runs right. With `left`, it does nothing.
    pub right: bool,
    /// Jumps, from the ground.
    pub jump: bool,
    /// Shoots the way that the player last ran.
    pub fire: bool,
}

impl Keys {
    pub(crate) fn moving(direction: i32, jump: bool) -> Self {
        Self { left: direction < 0, right: direction > 0, jump, fire: false }
    }

    pub(crate) fn direction(self) -> i32 {
        i32::from(self.right) - i32::from(self.left)
    }
}

/// The keys of every frame of a game.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recording(Vec<(Keys, u32)>);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Key {
    Left,
    Right,
    Jump,
    Fire,
}

#[derive(Deserialize)]
struct Press {
    #[serde(default)]
    keys: Vec<Key>,
    frames: u32,
}

#[derive(Deserialize)]
struct File {
    format: Option<u32>,
    presses: Vec<Press>,
}

impl Recording {
    /// Reads a file of key presses.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), &read_text(path)?)
    }

    /// Parses the text of a file of key presses, which errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let file: File = parse_json(name, text)?;
        let fail = |invalid: Invalid| InputError::new(name, invalid);
        known_format(file.format.unwrap_or(FORMAT), FORMAT).map_err(fail)?;
        let stretch = |press: Press| {
            let [left, right, jump, fire] =
                [Key::Left, Key::Right, Key::Jump, Key::Fire].map(|key| press.keys.contains(&key));
            (Keys { left, right, jump, fire }, press.frames)
        };
        let recording = Self(file.presses.into_iter().map(stretch).collect());
        if !recording.is_sound() {
            let problem = format!("they last over {MAX_FRAMES} frames, a whole day; shorten them");
            return Err(fail(Invalid::new("presses", problem)));
        }
        Ok(recording)
    }

    /// The text of its file, with a line for each change of keys.
    pub fn to_json(&self) -> String {
        let line = |&(Keys { left, right, jump, fire }, frames): &(Keys, u32)| {
            let all =
                [(Key::Left, left), (Key::Right, right), (Key::Jump, jump), (Key::Fire, fire)];
            let down: Vec<Key> = all.into_iter().filter(|key| key.1).map(|key| key.0).collect();
            format!("\n    {}", json!({"keys": down, "frames": frames}))
        };
        let lines: Vec<String> = self.0.iter().map(line).collect();
        format!("{{\n  \"format\": {FORMAT},\n  \"presses\": [{}\n  ]\n}}\n", lines.join(","))
    }

    /// The keys, frame by frame.
    pub fn frames(&self) -> impl Iterator<Item = Keys> {
        self.0.iter().flat_map(|&(keys, frames)| std::iter::repeat_n(keys, frames as usize))
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.0.iter().map(|&(_, frames)| u64::from(frames)).sum::<u64>() <= MAX_FRAMES
    }
}

impl FromIterator<Keys> for Recording {
    fn from_iter<I: IntoIterator<Item = Keys>>(frames: I) -> Self {
        let frames: Vec<Keys> = frames.into_iter().collect();
        Self(frames.chunk_by(Keys::eq).map(|same| (same[0], same.len() as u32)).collect())
    }
}
