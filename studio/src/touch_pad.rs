//! A game's keys as buttons for thumbs. `assets/touch.js` presses them.

use maud::{Markup, html};
use serde_json::json;

use crate::game_key::Key;

/// The keys in the first group that has arrows go under the left thumb, and the rest under the right.
/// `keys` pairs some keys' names with what they do. A key that is in `buttons` is not repeated,
/// unless it can be held down.
pub(crate) fn pad(keys: &[(&str, &str)], buttons: &[(Key, &str)]) -> Markup {
    let steering = keys.iter().position(|(names, _)| names.split(' ').any(is_arrow));
    let is_needed = |key: Key| key.is_held() || buttons.iter().all(|&(other, _)| other != key);

    let mut left = Vec::new();
    let mut right = Vec::new();
    for (place, &(names, meaning)) in keys.iter().enumerate() {
        let side = if Some(place) == steering { &mut left } else { &mut right };
        side.extend(group(names, meaning).into_iter().filter(|button| is_needed(button.key)));
    }

    html! {
        div.pad.steering { @for button in &left { (button.markup()) } }
        div.pad.actions { @for button in &right { (button.markup()) } }
    }
}

struct PadButton<'a> {
    key: Key,
    face: &'a str,
    /// For a screen reader, to which the face may say nothing.
    meaning: &'a str,
}

impl PadButton<'_> {
    fn markup(&self) -> Markup {
        let label = (self.face != self.meaning).then(|| format!("{}: {}", self.face, self.meaning));
        html! {
            button type="button" tabindex="-1" data-touch=(json!(self.key).to_string()) aria-label=[label] {
                (self.face)
            }
        }
    }
}

/// Several arrows or digits are a button each. Other names in one group are ways to do one thing.
fn group<'a>(names: &'a str, meaning: &'a str) -> Vec<PadButton<'a>> {
    let named = |face| Some(PadButton { key: Key::named(face)?, face, meaning });
    let buttons: Vec<PadButton> = names.split(' ').filter_map(named).collect();

    let is_own_face =
        |button: &PadButton| is_arrow(button.face) || matches!(button.key, Key::Slot(_));
    if buttons.len() > 1 && buttons.iter().all(is_own_face) {
        return buttons;
    }
    Vec::from_iter(buttons.last().map(|button| PadButton { face: meaning, ..*button }))
}

fn is_arrow(name: &str) -> bool {
    matches!(name, "←" | "↑" | "→" | "↓")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each side's buttons, as the key that it presses and its face.
    fn sides(keys: &[(&str, &str)], buttons: &[(Key, &str)]) -> Vec<Vec<String>> {
        let button = |text: &str| {
            let key = text.split('"').next().unwrap().replace("&quot;", "");
            format!("{key} {}", text.split(['>', '<']).nth(1).unwrap())
        };
        let page = pad(keys, buttons).into_string();
        let sides = page.split("<div").skip(1);
        sides.map(|side| side.split("data-touch=\"").skip(1).map(button).collect()).collect()
    }

    #[test]
    fn running_and_jumping_are_under_different_thumbs_and_buttons_are_not_repeated() {
        let keys =
            [("← →", "run"), ("↑", "jump"), ("X Space", "shoot"), ("R", "retry"), ("Tab", "leave")];
        let buttons = [(Key::Retry, "Retry"), (Key::Fire, "Shoot")];
        assert_eq!(sides(&keys, &buttons), [["left ←", "right →"], ["up jump", "fire shoot"]]);
    }

    #[test]
    fn digits_are_a_button_each() {
        assert_eq!(sides(&[("1 2", "choose")], &[]), [vec![], vec!["0 1", "1 2"]]);
    }
}
