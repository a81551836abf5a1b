//! A hull as a ship of the weapons arena.

use ludoforge_kind::input::InputError;
use ludoforge_ships::{Equipment, Hull, Judge, Point};
use ludoforge_weapons::Craft;

/// As many as a network can give. Every weapon's shots are flown and drawn.
const MAX_ATTACHMENTS: usize = 64;

/// Errors call the hull `name`.
pub(crate) fn craft_of(name: &str, hull: &Hull) -> Result<Craft, InputError> {
    let count = hull.attachments().len();
    if count > MAX_ATTACHMENTS {
        let problem = format!("has {count} attachments; to fly it, keep at most {MAX_ATTACHMENTS}");
        return Err(InputError::new(name, problem));
    }
    if Judge::default().assess(hull).area.is_none() {
        let problem = "its outline crosses itself or is flat; to fly it, redraw its `points`";
        return Err(InputError::new(name, problem));
    }

    let mounts = |kind| hull.mounts(kind).collect::<Vec<Point>>();
    Ok(Craft::new(hull.points(), &mounts(Equipment::Weapon), &mounts(Equipment::Thruster)))
}

/// How it compares with the arena's stock ship, and what it cannot do.
pub(crate) fn handling(craft: &Craft) -> String {
    let mut text = format!(
        "It takes {} wounds. Against the stock ship it has {:.1} times the speed, {:.1} times the agility and {:.1} times the firepower.",
        craft.hull(),
        craft.speed(),
        craft.agility(),
        craft.firepower()
    );
    if craft.speed() == 0.0 {
        text += " With no thruster it can only turn.";
    }
    if craft.firepower() == 0.0 {
        text += " With no weapon it cannot fire.";
    }
    text
}
