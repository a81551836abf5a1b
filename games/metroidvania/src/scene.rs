//! How a game looks. A door and the key that opens it share a colour and a shape.

use ludoforge_kind::scene::{PRIMARIES, Scene, Scenery, Shape, Sprite, WHITE};
use ludoforge_kind::sprite::{CELL_PIXELS, Canvas};
use maud::Markup;

use crate::cell::Cell;
use crate::enemies::{Monster, Weapon};
use crate::level::{BLUE_DOOR, Level, Powerup, RED_DOOR, VINE, Variable};
use crate::physics::CELL;
use crate::play::Play;
use crate::tileset::TILES;

const VIEW: [f32; 2] = [40.0, 25.0];
const GOLD: &str = "#f0c419";
const DANGER: &str = "#f075b5";
const KEY_RING: &str = "m-.15-.15h1.3v1.3h-1.3zm.1.1v1.1h1.1v-1.1zm.05.05";
/// After a hit, the player is drawn in this colour.
const HURT: &str = "#7b8394";

/// The shapes, in the order of [`Level::scenery`]. There are three keys, and three armed enemies.
#[derive(Clone, Copy)]
pub(crate) enum Look {
    Player,
    Exit,
    Enemy,
    OwnShot,
    EnemyShot,
    Jump,
    Gravity,
    Key,
    ArmedEnemy = Self::Key as isize + 3,
}

/// A shape, with the name of its sprite's file.
struct Symbol {
    file: String,
    name: String,
    colour: &'static str,
    outline: String,
}

/// In the order of [`Look`].
fn symbols() -> impl Iterator<Item = Symbol> {
    let enemy = "m0 1v-1l.28.3l.22-.3l.22.3l.28-.3v1zm.2-.5h.2v.2h-.2zm.4 0h.2v.2h-.2z";
    let plain = [
        ("player", "you", WHITE, "m.25.2a.25.2 0 0 1 .5 0v.8h-.5z"),
        ("exit", "the exit", WHITE, "m.05 1v-1.5h.12l.95.4l-.95.4v.7z"),
        ("enemy", "an enemy", DANGER, enemy),
        ("player-shot", "", WHITE, "m.3.42h.4v.16h-.4z"),
        ("enemy-shot", "", DANGER, "m.5.25l.25.25l-.25.25l-.25-.25z"),
        ("jump", "a higher jump", GOLD, "m.5-.1l.55.6h-.35v.55h-.4v-.55h-.35z"),
        ("gravity", "lower gravity", GOLD, "m.7-.05a.56.56 0 1 0 .3.85a.45.45 0 0 1-.3-.85z"),
    ];
    let plain = plain.map(|(file, name, colour, outline)| Symbol {
        file: file.into(),
        name: name.into(),
        colour,
        outline: outline.into(),
    });
    let keys = PRIMARIES.map(|(name, colour, outline)| Symbol {
        file: format!("{name}-key"),
        name: format!("{name} key"),
        colour,
        outline: format!("{KEY_RING}{outline}"),
    });
    // In the order of `Archetype::ACTIONS`.
    let armed = [
        (
            "turret",
            "it shoots",
            "m0 1v-.55h.35v-.55h.3v.55h.35v.55zm.2-.38h.2v.2h-.2zm.4 0h.2v.2h-.2z",
        ),
        (
            "pounce",
            "it pounces",
            "m-.1 1l.25-.45l-.1-.6l.45.3l.45-.3l-.1.6l.25.45l-.6-.2zm.36-.62h.16v.2h-.16zm.32 0h.16v.2h-.16z",
        ),
        (
            "missile",
            "its shots follow you",
            "m0 .5a.5.5 0 0 0 1 0a.5.5 0 0 0-1 0zm.5-.28l.28.28l-.28.28l-.28-.28z",
        ),
    ];
    let armed = armed.map(|(action, name, outline)| Symbol {
        file: format!("enemy-{action}"),
        name: name.into(),
        colour: DANGER,
        outline: outline.into(),
    });
    plain.into_iter().chain(keys).chain(armed)
}

/// Each shape as a transparent PNG, with its path. Some overhang their cell, so all have a margin.
pub(crate) fn sprite_files() -> impl Iterator<Item = (String, Vec<u8>)> {
    symbols().map(|Symbol { file, colour, outline, .. }| {
        let mut canvas = Canvas::new([2 * CELL_PIXELS; 2], [-0.5; 2], CELL_PIXELS as f32);
        canvas.fill(&format!("M0 0{outline}"), colour, 1.0);
        (format!("sprites/{file}.png"), canvas.to_png())
    })
}

fn sprite(look: Look, Cell { x, y }: Cell) -> Sprite {
    Sprite::new(look as usize, [x.into(), y.into()])
}

fn centred(look: Look, middle: [i32; 2]) -> Sprite {
    Sprite::new(look as usize, middle.map(|units| units as f32 / CELL as f32 - 0.5))
}

impl Monster {
    /// An armed one has the shape of the last of its actions.
    fn sprite(&self) -> Sprite {
        let mut sprite = centred(Look::Enemy, self.middle());
        if let Some(action) = self.archetype.actions.iter().rposition(|&has| has) {
            sprite.shape = Look::ArmedEnemy as usize + action;
        }
        sprite
    }
}

impl Powerup {
    fn sprite(&self) -> Sprite {
        let mut sprite = sprite(Look::Key, self.at);
        sprite.shape = match self.variable {
            Variable::Jump => Look::Jump as usize,
            Variable::Gravity => Look::Gravity as usize,
            Variable::CollisionIndex => sprite.shape + self.door(),
        };
        sprite
    }

    /// Of red, green and blue, the last that it opens.
    fn door(&self) -> usize {
        (self.value.clamp(RED_DOOR.into(), BLUE_DOOR.into()) - u32::from(RED_DOOR)) as usize
    }

    /// What it does, in a player's words.
    fn effect(&self) -> String {
        match (self.variable, self.value) {
            (Variable::Jump, speed) => format!("jump {speed}"),
            (Variable::Gravity, pull) => format!("gravity {pull}"),
            (Variable::CollisionIndex, _) => format!("{} key", PRIMARIES[self.door()].0),
        }
    }
}

impl Level {
    /// Its tiles, a layer for each cell value, and the shapes of all that is in it.
    pub fn scenery(&self) -> Scenery {
        let layer = |(value, (name, [r, g, b], _)): (u8, (&str, [u8; 3], _))| {
            let chosen = || self.cells.iter().map(move |&cell| cell == value);
            let tiles =
                |colour: String| Shape::of_cells(name, colour, self.width as usize, chosen());
            match PRIMARIES.get(usize::from(value.wrapping_sub(RED_DOOR))) {
                Some(&(_, colour, hole)) => {
                    let doors = (0..).zip(chosen()).filter(|&(_, is_door)| is_door);
                    let hole = |(at, _)| format!("M{} {}{hole}", at % self.width, at / self.width);
                    tiles(colour.into()).and(&doors.map(hole).collect::<String>())
                }
                None if value == VINE => tiles(format!("rgb({r},{g},{b},.2)")),
                None => tiles(format!("rgb({r},{g},{b})")),
            }
        };

        Scenery {
            size: [self.width as f32, self.height as f32],
            view: VIEW,
            layers: (1..).zip(TILES).map(layer).collect(),
            shapes: symbols().map(|it| Shape::new(&it.name, it.colour, it.outline)).collect(),
        }
    }

    /// The whole map, before the first frame.
    pub fn to_svg(&self) -> Markup {
        // At this size, one shape does for every enemy.
        let mut sprites = Play::new(self).scene().sprites;
        for armed in sprites.iter_mut().filter(|it| it.shape >= Look::ArmedEnemy as usize) {
            armed.shape = Look::Enemy as usize;
        }
        self.scenery().to_svg(&sprites)
    }

    /// Its enemies, where they start.
    pub(crate) fn enemy_sprites(&self) -> Vec<Sprite> {
        self.enemies.iter().map(|enemy| sprite(Look::Enemy, enemy.at)).collect()
    }
}

impl Play<'_> {
    /// Where everything is now.
    pub fn scene(&self) -> Scene {
        let level = self.level;
        let held = self.player.held;

        let mut sprites = vec![sprite(Look::Exit, level.exit)];
        sprites.extend(level.members(!held).map(|index| level.powerups[index].sprite()));
        sprites.extend(self.monsters.iter().map(Monster::sprite));
        sprites.extend(self.shots.iter().map(|shot| {
            centred(
                if shot.weapon == Weapon::Player { Look::OwnShot } else { Look::EnemyShot },
                shot.at,
            )
        }));

        let mut player = centred(Look::Player, self.middle());
        player.colour = self.is_hurt().then(|| HURT.to_owned());
        sprites.push(player);

        let open = RED_DOOR..=level.abilities(held).collision_index;
        Scene { sprites, faint: open.map(|value| usize::from(value) - 1).collect() }
    }

    /// What each power-up that has been taken does.
    pub fn powers(&self) -> Vec<String> {
        self.powerups().iter().map(|&index| self.level.powerups[index].effect()).collect()
    }
}
