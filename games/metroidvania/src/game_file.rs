//! A game as a Tiled map.

use std::path::Path;
use std::sync::LazyLock;

use ludoforge_kind::input::{InputError, Invalid, choose, known_format, position_of, within};
use ludoforge_tiled::{Layer, Map, Object, Properties, ReadFile, Schema, Tileset};
use serde_json::{Value, json};

use crate::archetype::{Archetype, Movement};
use crate::cell::Cell;
use crate::level::{
    AIR, Enemy, Level, MAX_POWERUPS, MAX_SIDE, Powerup, ROCK, USUAL_ROOM, Variable,
};
use crate::physics::{CELL_PIXELS, GRAVITIES, JUMPS, Physics};
use crate::terms::Terms;
use crate::tileset;

const FORMAT: u32 = 1;
const CLASSES: [&str; 4] = ["start", "exit", "powerup", "enemy"];
const ROOM_SIDES: [&str; 2] = ["room_width", "room_height"];
static TILE_CLASSES: LazyLock<[&str; 6]> = LazyLock::new(|| tileset::TILES.map(|tile| tile.0));

fn our_tileset() -> Tileset<'static> {
    Tileset {
        name: "metroidvania",
        image: tileset::FILE,
        tile_pixels: CELL_PIXELS,
        classes: &*TILE_CLASSES,
    }
}

fn schema() -> Schema<'static> {
    Schema::new(our_tileset(), MAX_SIDE).with_objects(&CLASSES[..2], &CLASSES[2..])
}

impl Level {
    /// Reads a Tiled map, `.tmj` or `.tmx`, with the tilesets and templates that it names.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::of_map(&schema().read(path)?).map_err(|e| InputError::new(path.display(), e))
    }

    /// Like [`read`](Self::read), for text that errors will call `name`. It opens no file.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        Self::of_map(&schema().parse(name, text)?).map_err(|e| InputError::new(name, e))
    }

    /// Like [`parse`](Self::parse), with a way to get the files that the map names.
    pub fn parse_with(name: &str, text: &str, read: ReadFile) -> Result<Self, InputError> {
        Self::of_map(&schema().parse_with(name, text, read)?).map_err(|e| InputError::new(name, e))
    }

    /// The text of its Tiled JSON map, which looks for `tiles.png` beside it.
    pub fn to_tiled(&self) -> String {
        let mut objects = Vec::new();
        let mut add = |class: &str, name: String, at: Cell, properties: Vec<(&str, Value)>| {
            objects.push(Object {
                id: objects.len() as u32 + 1,
                name,
                class: class.into(),
                cell: [at.x.into(), at.y.into()],
                properties: properties.into_iter().map(|(key, it)| (key.into(), it)).collect(),
            });
        };

        add("start", "start".into(), self.start, Vec::new());
        add("exit", "exit".into(), self.exit, Vec::new());
        for &Powerup { at, variable, value } in &self.powerups {
            let properties = vec![("variable", json!(variable.name())), ("value", json!(value))];
            add("powerup", variable.name().into(), at, properties);
        }
        for &Enemy { at, archetype } in &self.enemies {
            let mut properties = vec![("movement", json!(archetype.movement.name()))];
            properties
                .extend(Archetype::ACTIONS.into_iter().zip(archetype.actions.map(Value::from)));
            add("enemy", String::new(), at, properties);
        }

        let Physics { run, gravity, jump } = self.physics;
        let numbers = [("format", FORMAT), ("run", run), ("gravity", gravity), ("jump", jump)];
        let room = self.room.into_iter().flat_map(|size| ROOM_SIDES.into_iter().zip(size));
        let numbers =
            numbers.into_iter().chain(room).map(|(name, value)| (name.to_owned(), json!(value)));
        let weights = self.weights.named().map(|(name, it)| (format!("weight_{name}"), json!(it)));

        let tiles = self.cells.iter().map(|&cell| cell.into()).collect();
        let map = Map {
            width: self.width as u32,
            height: self.height as u32,
            layers: vec![Layer { name: "tiles".into(), tiles }],
            objects,
            properties: numbers.chain(weights).collect(),
        };
        map.to_json(&our_tileset())
    }

    fn of_map(map: &Map) -> Result<Self, String> {
        let blame = |invalid| format!("the map's property {invalid}");
        let (physics, weights) = rules(&map.properties).map_err(blame)?;
        let room = room(&map.properties).map_err(blame)?;

        let mut things = Things::default();
        for object in &map.objects {
            let name: String = object.name.chars().take(40).collect();
            things
                .add(map, object)
                .map_err(|problem| format!("object {} {name:?}: {problem}", object.id))?;
        }

        let only = |class: &str, cells: &[Cell]| match cells {
            [cell] => Ok(*cell),
            [] => Err(format!("the map has no {class}; add an object of the class `{class}`")),
            [a, b, ..] => {
                Err(format!("the map has more than one {class}, at {a} and {b}; keep one"))
            }
        };
        Ok(Self {
            width: map.width as i32,
            height: map.height as i32,
            cells: cells(map),
            physics,
            start: only("start", &things.starts)?,
            exit: only("exit", &things.exits)?,
            powerups: things.powerups,
            enemies: things.enemies,
            weights,
            room,
        })
    }
}

/// Where layers overlap, the most solid tile counts.
fn cells(map: &Map) -> Vec<u8> {
    let mut cells = vec![AIR; (map.width * map.height) as usize];
    for layer in &map.layers {
        for (&tile, cell) in layer.tiles.iter().zip(&mut cells) {
            *cell = (tile as u8).max(*cell);
        }
    }
    cells
}

fn rules(properties: &Properties) -> Result<(Physics, Terms), Invalid> {
    known_format(whole(properties, "format")?.unwrap_or(FORMAT), FORMAT)?;
    let usual = Physics::default();
    let mut weights = Terms::usual_weights();
    let physics = Physics {
        run: whole(properties, "run")?.unwrap_or(usual.run),
        gravity: whole(properties, "gravity")?.unwrap_or(usual.gravity),
        jump: whole(properties, "jump")?.unwrap_or(usual.jump),
    };
    for (name, weight) in weights.named_mut() {
        *weight = number(properties, &format!("weight_{name}"))?.unwrap_or(*weight);
    }
    physics.check().and(weights.check_weights()).map(|()| (physics, weights))
}

fn room(properties: &Properties) -> Result<Option<[u32; 2]>, Invalid> {
    let mut room = None;
    for (axis, name) in ROOM_SIDES.into_iter().enumerate() {
        if let Some(side) = whole(properties, name)? {
            within(name, side, 1..=MAX_SIDE)?;
            room.get_or_insert(USUAL_ROOM)[axis] = side;
        }
    }
    Ok(room)
}

#[derive(Default)]
struct Things {
    starts: Vec<Cell>,
    exits: Vec<Cell>,
    powerups: Vec<Powerup>,
    enemies: Vec<Enemy>,
}

impl Things {
    fn add(&mut self, map: &Map, object: &Object) -> Result<(), Invalid> {
        let fail = |problem: String| Invalid::new("", problem);
        let class = match choose("class", &object.class, &CLASSES) {
            Ok(index) => CLASSES[index],
            Err(problem) if is_meant_for_the_game(object) => return Err(fail(problem)),
            Err(_) => return Ok(()),
        };

        let [x, y] = object.cell;
        if !(0..map.width.into()).contains(&x) || !(0..map.height.into()).contains(&y) {
            return Err(fail(format!(
                "this {class} is outside the map, at ({x}, {y}); move it in"
            )));
        }
        let at = Cell { x: x as u8, y: y as u8 };
        match class {
            "start" => self.starts.push(at),
            "exit" => self.exits.push(at),
            "enemy" => self.enemies.push(Enemy { at, archetype: archetype(&object.properties)? }),
            _ if self.powerups.len() < MAX_POWERUPS as usize => {
                self.powerups.push(powerup(at, &object.properties)?);
            }
            _ => {
                return Err(fail(format!("a game has up to {MAX_POWERUPS} power-ups; remove one")));
            }
        }
        Ok(())
    }
}

/// An object of an unknown class is the designer's own, unless its properties are those of ours.
fn is_meant_for_the_game(object: &Object) -> bool {
    let holds = |key, names| {
        text(&object.properties, key).is_some_and(|it| position_of(&it, names).is_some())
    };
    holds("variable", &Variable::NAMES)
        || (object.class.is_empty() && holds("movement", &Movement::NAMES))
}

fn powerup(at: Cell, properties: &Properties) -> Result<Powerup, Invalid> {
    let missing = |key| Invalid::new(key, "a power-up needs this property; add it");
    let variable = choice(properties, "variable", "power-up", &Variable::NAMES)?;
    let variable = Variable::ALL[variable.ok_or_else(|| missing("variable"))?];
    let value = whole(properties, "value")?.ok_or_else(|| missing("value"))?;
    let range = match variable {
        Variable::Jump => JUMPS,
        Variable::Gravity => GRAVITIES,
        Variable::CollisionIndex => 1..=ROCK.into(),
    };
    within("value", value, range).map(|()| Powerup { at, variable, value })
}

fn archetype(properties: &Properties) -> Result<Archetype, Invalid> {
    let movement = choice(properties, "movement", "movement", &Movement::NAMES)?.unwrap_or(0);
    let mut actions = [false; 3];
    for (action, key) in actions.iter_mut().zip(Archetype::ACTIONS) {
        *action = choice(properties, key, "value", &["false", "true"])? == Some(1);
    }
    Ok(Archetype { movement: Movement::ALL[movement], actions })
}

/// A property as text, because a new one in Tiled is a string unless its author says otherwise.
fn text(properties: &Properties, key: &str) -> Option<String> {
    let mut alike = properties.iter().filter(|(name, _)| position_of(name, &[key]).is_some());
    let value = properties.get(key).or_else(|| Some(alike.next()?.1))?;
    Some(value.as_str().map_or_else(|| value.to_string(), |text| text.trim().into()))
}

fn choice(
    properties: &Properties,
    key: &str,
    noun: &str,
    names: &[&str],
) -> Result<Option<usize>, Invalid> {
    let chosen = text(properties, key).map(|typed| choose(noun, &typed, names));
    chosen.transpose().map_err(|problem| Invalid::new(key, problem))
}

fn number(properties: &Properties, key: &str) -> Result<Option<f64>, Invalid> {
    let parsed = text(properties, key).map(|typed| typed.parse());
    parsed.transpose().map_err(|_| Invalid::new(key, "it is not a number; make it one"))
}

fn whole(properties: &Properties, key: &str) -> Result<Option<u32>, Invalid> {
    match number(properties, key)? {
        Some(value) if f64::from(value as u32) != value => {
            Err(Invalid::new(key, format!("{value:?} will not do; use a small whole number")))
        }
        value => Ok(value.map(|value| value as u32)),
    }
}
