//! What the kind adds to the program: the command `dice odds`, and its pages in the studio.

use std::path::PathBuf;

use ludoforge_host::pages::{Artifact, Card, KindPages};
use ludoforge_host::print::{self, Format};
use ludoforge_host::{Commands, Plugin};
use ludoforge_kind::Kind;
use ludoforge_kind::input::{InputError, parse_json, read_text};
use maud::{Markup, html};

use crate::dice::{Dice, chances};

pub fn plugin() -> Plugin {
    let pages = KindPages::new(Dice::NAME).with_noun("Set").with_card(card).with_view(view);
    Plugin::new::<Dice>().with_commands::<Tool>().with_pages(pages)
}

#[derive(clap::Subcommand)]
enum Tool {
    /// Show the chance that each die beats the next
    Odds {
        /// A file of dice, such as out/best/dice-0.json
        file: PathBuf,
        #[command(flatten)]
        format: Format,
    },
}

impl Commands for Tool {
    const ABOUT: &str = "Look at one set of dice";

    fn run(self) -> anyhow::Result<()> {
        let Self::Odds { file, format } = self;
        let dice = parse_dice(&file.display().to_string(), &read_text(&file)?)?;
        format.print(&chances(&dice), || print::table(["FACES", "BEATS THE NEXT"], rows(&dice)))
    }
}

fn card(set: Artifact) -> Result<Card, InputError> {
    let dice = set.read("dice", parse_dice)?;
    Ok(Card::new(html! { @for [faces, _] in rows(&dice) { p { (faces) } } }))
}

fn view(set: Artifact) -> Result<Markup, InputError> {
    let dice = set.read("dice", parse_dice)?;
    Ok(html! {
        div.card { table {
            tr { th { "Faces" } th { "Beats the next" } }
            @for [faces, chance] in rows(&dice) { tr { td { (faces) } td { (chance) } } }
        } }
    })
}

fn parse_dice(name: &str, text: &str) -> Result<Vec<Vec<i32>>, InputError> {
    let dice: Vec<Vec<i32>> = parse_json(name, text)?;
    if dice.iter().any(Vec::is_empty) {
        return Err(InputError::new(name, "has a die with no faces; give each at least one"));
    }
    Ok(dice)
}

/// Each die's faces and its chance, for people.
fn rows(dice: &[Vec<i32>]) -> Vec<[String; 2]> {
    let row = |(die, chance): (&Vec<i32>, f64)| {
        let faces: Vec<String> = die.iter().map(i32::to_string).collect();
        [faces.join(" "), format!("{:.0}%", 100.0 * chance)]
    };
    dice.iter().zip(chances(dice)).map(row).collect()
}
