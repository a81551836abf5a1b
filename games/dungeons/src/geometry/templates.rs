//! The set of templates that a job builds from.

use ludoforge_kind::input::{Document, InputError, Invalid, known_format};
use serde::Deserialize;

use super::piece::{Piece, Role};

/// The template file that a job uses unless it brings its own.
pub const BUILT_IN_TEMPLATES: &str = include_str!("templates.toml");
const FORMAT: u32 = 1;
const MAX_TEMPLATES: usize = 1000;

#[derive(Deserialize)]
struct File {
    format: Option<u32>,
    start: Option<Drawing>,
    exit: Option<Drawing>,
    #[serde(default)]
    room: Vec<Drawing>,
    #[serde(default)]
    corridor: Vec<Drawing>,
}

#[derive(Deserialize)]
struct Drawing {
    name: String,
    plan: String,
}

/// The checked templates of one file.
pub struct TemplateFile(Vec<(Role, Piece)>);

impl TemplateFile {
    /// Parses text, which errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let document = Document::parse(name, text)?;
        Self::check(document.deserialize()?).map_err(|invalid| document.locate(invalid))
    }

    fn check(file: File) -> Result<Self, Invalid> {
        known_format(file.format.unwrap_or(FORMAT), FORMAT)?;

        let ends = [("start", Role::Start, file.start), ("exit", Role::Exit, file.exit)];
        let mut drawings = Vec::new();
        for (key, role, drawing) in ends {
            drawings.extend(drawing.map(|drawing| (key.to_owned(), role, drawing)));
        }
        for (key, role, list) in
            [("room", Role::Room, file.room), ("corridor", Role::Corridor, file.corridor)]
        {
            drawings.extend((0..).zip(list).map(|(at, one)| (format!("{key}[{at}]"), role, one)));
        }

        if !(1..=MAX_TEMPLATES).contains(&drawings.len()) {
            let problem = format!("has {} templates; draw 1 to {MAX_TEMPLATES}", drawings.len());
            return Err(Invalid::new("", problem));
        }

        let parse = |(key, role, Drawing { name, plan })| match Piece::parse(&plan, role) {
            Ok(piece) => Ok((role, piece)),
            Err(problem) => {
                Err(Invalid::new("plan", format!("{name:?} {problem}")).under(String::as_str(&key)))
            }
        };
        drawings.into_iter().map(parse).collect::<Result<_, _>>().map(Self)
    }
}

pub(crate) struct Templates {
    pub(crate) start: Piece,
    pub(crate) exit: Piece,
    pub(crate) rooms: Vec<Piece>,
    pub(crate) corridors: Vec<Piece>,
}

impl Templates {
    /// Pools the files. A role that none of them fills gets the built-in templates.
    pub(crate) fn new(files: &[TemplateFile]) -> Self {
        let built_in = TemplateFile::parse("", BUILT_IN_TEMPLATES).expect("ours are sound");

        let of = |files: &[TemplateFile], role| -> Vec<Piece> {
            let all = files.iter().flat_map(|file| &file.0);
            all.filter(|(its, _)| *its == role).map(|(_, piece)| piece.clone()).collect()
        };
        let pieces = |role| match of(files, role) {
            own if own.is_empty() => of(std::slice::from_ref(&built_in), role),
            own => own,
        };

        Self {
            start: pieces(Role::Start).swap_remove(0),
            exit: pieces(Role::Exit).swap_remove(0),
            rooms: pieces(Role::Room),
            corridors: pieces(Role::Corridor),
        }
    }
}
