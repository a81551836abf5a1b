//! A rule file as a form, and back. The rule file's own reader checks what was typed.

use std::collections::BTreeMap;

use ludoforge_arcade::Game;
use ludoforge_kind::input::InputError;
use ludoforge_kind::scene::Scenery;
use maud::{Markup, html};
use serde::Deserialize;
use toml::{Table, Value};

const PIECES: [&str; 4] = ["red", "green", "blue", "agent"];
const AGENT: usize = 3;
const PAIRS: [[usize; 2]; 9] =
    [[0, AGENT], [1, AGENT], [2, AGENT], [0, 0], [0, 1], [0, 2], [1, 1], [1, 2], [2, 2]];
const MOVEMENTS: [(&str, &str); 5] = [
    ("still", "stay still"),
    ("random-short", "jitter"),
    ("random-long", "roam"),
    ("clockwise", "circle clockwise"),
    ("counterclockwise", "circle counterclockwise"),
];
const ON_A_THING: [(&str, &str); 3] =
    [("none", "is unharmed"), ("teleport", "teleports"), ("death", "vanishes")];
const ON_THE_AGENT: [(&str, &str); 3] =
    [("none", "are unharmed"), ("teleport", "teleport"), ("death", "die")];
const POINTS: [(&str, &str); 5] =
    [("2", "+2"), ("1", "+1"), ("0", "0"), ("-1", "−1"), ("-2", "−2")];

/// The form's values by name. `red-agent` is what befalls red when it meets the agent.
#[derive(Clone, Deserialize)]
#[serde(transparent)]
pub(super) struct Fields(BTreeMap<String, String>);

fn effect_field([piece, other]: [usize; 2]) -> String {
    format!("{}-{}", PIECES[piece], PIECES[other])
}

fn points_field(pair: [usize; 2]) -> String {
    effect_field(pair) + "-points"
}

fn table_of(game: &Game) -> Table {
    game.to_toml().parse().expect("a game writes valid TOML")
}

impl Fields {
    pub(super) fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", |value| value.trim())
    }

    pub(super) fn of(game: &Game) -> Self {
        let (file, mut fields) = (table_of(game), BTreeMap::new());
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        fields.extend(["time_limit", "target_score"].map(|key| (key.to_owned(), text(&file[key]))));
        for colour in &PIECES[..AGENT] {
            fields.extend(
                ["count", "movement"]
                    .map(|key| (format!("{colour}.{key}"), text(&file[*colour][key]))),
            );
        }
        let listed = file.get("collision").and_then(Value::as_array);
        for pair @ [a, b] in PAIRS {
            let between = Value::from(pair.map(|piece| PIECES[piece]).to_vec());
            let rule = listed.into_iter().flatten().find(|rule| rule["between"] == between);
            let effect =
                |side: usize| rule.map_or("none".to_owned(), |rule| text(&rule["effects"][side]));
            let score =
                |side: usize| rule.and_then(|rule| rule["scores"][side].as_integer()).unwrap_or(0);
            fields.insert(effect_field([a, b]), effect(0));
            fields.insert(effect_field([b, a]), effect(1));
            fields.insert(points_field(pair), (score(0) + score(1)).to_string());
        }
        Self(fields)
    }

    /// The game that the form describes, on the board of `original`.
    pub(super) fn game(&self, original: &Game) -> Result<Game, InputError> {
        let value = |name: &str| {
            self.get(name).parse().map_or_else(|_| self.get(name).into(), Value::Integer)
        };
        let mut file = table_of(original);
        file.extend(["time_limit", "target_score"].map(|key| (key.to_owned(), value(key))));
        for colour in &PIECES[..AGENT] {
            let herd = ["count", "movement"]
                .map(|key| (key.to_owned(), value(&format!("{colour}.{key}"))));
            file.insert((*colour).to_owned(), Table::from_iter(herd).into());
        }
        let collision = |pair @ [a, b]: [usize; 2]| {
            // A meeting scores for both sides, and a side scores 1 at most.
            let scores = match value(&points_field(pair)) {
                Value::Integer(points) => [points - points / 2, points / 2].map(Value::Integer),
                unreadable => [unreadable, 0.into()],
            };
            let effects = [[a, b], [b, a]].map(|sides| value(&effect_field(sides)));
            let between = pair.map(|piece| PIECES[piece].into());
            let parts = [("between", between), ("effects", effects), ("scores", scores)];
            Table::from_iter(parts.map(|(key, both)| (key.to_owned(), both.to_vec().into())))
        };
        file.insert("collision".to_owned(), PAIRS.map(collision).to_vec().into());
        Game::parse("the edited rules", &file.to_string())
    }

    pub(super) fn form(&self, scenery: &Scenery) -> Markup {
        let piece = |at: usize| html! { span.piece { (scenery.shapes[at].icon()) (scenery.shapes[at].name()) } };
        let meeting = |pair @ [a, b]: [usize; 2]| {
            let name = format!("When {} meets {}", PIECES[a], scenery.shapes[b].name());
            let on_second = if b == AGENT { &ON_THE_AGENT } else { &ON_A_THING };
            // Both sides of a meeting within one colour score the same.
            let points: Vec<_> = POINTS.into_iter().step_by(if a == b { 2 } else { 1 }).collect();
            html! {
                tr {
                    td { (piece(a)) (self.select(&effect_field(pair), &format!("{name}, the first"), &ON_A_THING)) }
                    td {
                        (piece(b))
                        @if a == b { span.muted { "likewise" } }
                        @else { (self.select(&effect_field([b, a]), &format!("{name}, the second"), on_second)) }
                    }
                    td { (self.select(&points_field(pair), &format!("{name}, points"), &points)) }
                }
            }
        };
        html! {
            div.editor {
                div.wide {
                    div.fields {
                        label { "Points to win" (self.count("target_score", None, 1, 10)) }
                        label { "Steps allowed" (self.count("time_limit", None, 0, 100)) }
                    }
                    table {
                        tr { th { "Things" } th { "How many" } th { "They" } }
                        @for (at, colour) in PIECES[..AGENT].iter().enumerate() {
                            tr {
                                td { (piece(at)) }
                                td { (self.count(&format!("{colour}.count"), Some(&format!("How many {colour}")), 0, 20)) }
                                td { (self.select(&format!("{colour}.movement"), &format!("How {colour} moves"), &MOVEMENTS)) }
                            }
                        }
                    }
                }
                div.wide { table {
                    tr { th colspan="2" { "When these two meet" } th { "Points" } }
                    @for pair in PAIRS { (meeting(pair)) }
                } }
            }
        }
    }

    fn count(&self, name: &str, label: Option<&str>, least: u8, most: u8) -> Markup {
        html! { input type="number" name=(name) value=(self.get(name)) min=(least) max=(most) aria-label=[label] required; }
    }

    fn select(&self, name: &str, label: &str, options: &[(&str, &str)]) -> Markup {
        html! {
            select name=(name) aria-label=(label) {
                @for &(value, text) in options { option value=(value) selected[value == self.get(name)] { (text) } }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const RULES: &str = r#"
        time_limit = 28
        target_score = 6
        red = { count = 4, movement = "random-long" }
        blue = { count = 2, movement = "clockwise" }
        collision = [
            { between = ["agent", "red"], effects = ["teleport", "death"], scores = [1, 1] },
            { between = ["blue", "agent"], effects = ["none", "death"], scores = [0, -1] },
            { between = ["red", "red"], effects = ["teleport", "teleport"], scores = [-1, -1] },
            { between = ["blue", "red"], effects = ["death", "none"], scores = [0, 1] },
        ]"#;

    #[test]
    fn a_form_that_is_sent_back_untouched_gives_the_same_rules() {
        let game = Game::parse("rules", RULES).unwrap();
        assert_eq!(Fields::of(&game).game(&game).unwrap().describe(), game.describe());
    }

    #[test]
    fn a_bad_value_is_refused_by_its_name() {
        let game = Game::parse("rules", RULES).unwrap();
        for (name, typed, key) in [
            ("red.count", "21", "red.count"),
            ("time_limit", "\"\n[x", "time_limit"),
            ("red-agent-points", "-9223372036854775808", "collision[0].scores"),
        ] {
            let mut fields = Fields::of(&game);
            fields.0.insert(name.to_owned(), typed.to_owned());
            let refusal = fields.game(&game).err().expect("it is refused").to_string();
            assert!(refusal.contains(key), "{refusal}");
        }
    }
}
