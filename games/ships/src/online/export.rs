//! An online job's output: each player's latest choice, and their taste.

use ludoforge_kind::{Export, Suggestion};
use maud::html;

use super::Round;
use crate::export::{STYLE, Winner, gallery};
use crate::{Ships, Taste};

const WEIGHTS_ON_A_CARD: usize = 4;

struct Player<'a> {
    name: &'a str,
    choices: u32,
    taste: Taste,
    favourite: Winner<'a>,
}

pub(crate) fn export(ships: &Ships, rounds: &[(String, Round)]) -> Export {
    let players = rounds.iter().filter_map(|(name, round)| {
        let judge = round.judge(ships);
        let favourite = Winner::checked(&judge, 0, round.hulls.first()?)?;
        Some(Player {
            name,
            choices: round.number.saturating_sub(1),
            taste: judge.taste,
            favourite,
        })
    });
    let mut players: Vec<Player> = players.collect();
    players.sort_by(|a, b| b.favourite.fitness.total_cmp(&a.favourite.fitness));

    let mut export = Export { style: STYLE, ..Export::default() };
    for (rank, player) in players.iter().enumerate() {
        // A name can be any text, so it stays out of paths.
        let stem = format!("player-{:02}", rank + 1);
        let mut entry = player.favourite.add_files(&mut export, &stem);
        let taste = export.add_file(&format!("{stem}.taste.json"), player.taste.to_json());
        entry.files.insert("taste".to_owned(), taste);
        entry.details.insert("player".to_owned(), player.name.into());
        entry.details.insert("choices".to_owned(), player.choices.into());
        export.best.push(entry);
    }
    export.headline = match players.len() {
        0 => return Export { headline: "No player has chosen a hull yet.".to_owned(), ..export },
        1 => "One player has taught this job a taste.".to_owned(),
        count => format!("{count} players have taught this job their tastes."),
    };
    let files = &export.best[0].files;
    let arguments = ["ships", "score", &files["hull"], "--taste", &files["taste"]];
    export.suggestion = Some(Suggestion {
        purpose: "Score a hull by a learnt taste".to_owned(),
        arguments: arguments.map(String::from).into(),
    });
    let card = |player: &Player| {
        let mut weights: Vec<_> = player.taste.weights().collect();
        weights.sort_by(|a, b| b.1.total_cmp(&a.1));
        player.favourite.card(player.name, weights.into_iter().take(WEIGHTS_ON_A_CARD))
    };
    export.body = html! {
        section {
            h2 { "The players" }
            p.muted { "Each one's latest choice, its F by their own taste, and their largest weights." }
            (gallery(players.iter().map(card)))
        }
    };
    export
}
