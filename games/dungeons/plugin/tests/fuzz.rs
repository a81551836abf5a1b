//! Damaged copies of this kind's files.

use ludoforge_dungeons::{Action, BUILT_IN_TEMPLATES, Dungeons, Game, Level, TemplateFile};

use crate::harness::fuzz::{NAME, checked, fuzz, fuzz_format, fuzz_jobs};

#[test]
fn jobs() {
    fuzz_jobs::<Dungeons>(&[]);
}

#[test]
fn maps_and_templates() {
    let map = r#"{"width": 4, "height": 2, "tilewidth": 16, "tileheight": 16,
        "properties": [{"name": "format", "value": 1}],
        "layers": [{"data": [1, 1, 3, 1, 2, 1, 1, 1]}, {"objects": [
            {"type": "start", "x": 0, "y": 0}, {"type": "exit", "x": 48, "y": 0},
            {"type": "mech", "x": 20, "y": 20}, {"type": "ammo", "x": 40, "y": 20}]}]}"#;
    fuzz_format("dungeon maps", &[map], Level::parse, Level::to_tiled, |level| {
        let mut game = Game::new(level.clone());
        [Action::Fire, Action::Wait, Action::Fire].into_iter().for_each(|action| game.act(action));
    });

    let rooms: Vec<_> =
        BUILT_IN_TEMPLATES.split("[[room]]").skip(1).map(|it| format!("[[room]]{it}")).collect();
    fuzz("dungeon templates", &rooms, |input| {
        checked(TemplateFile::parse(NAME, &String::from_utf8_lossy(input)), NAME).is_some()
    });
}
