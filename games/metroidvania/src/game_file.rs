//! A game as a Tiled map.

use std::path::Path;

use ludoforge_kind::input::{InputError, Invalid, choose, known_format, read_text, within};
use ludoforge_tiled::{Layer, Map, Object, Properties, Tileset};
use serde_json::{Value, json};

use crate::enemies::{Archetype, Movement};
use crate::fitness::Terms;
use crate::level::{AIR, Cell, Enemy, Level, MAX_POWERUPS, MAX_SIDE, Powerup, ROCK, Variable};
use crate::physics::{CELL_PIXELS, GRAVITIES, JUMPS, Physics};
use crate::tileset;

const FORMAT: u32 = 1;
const CLASSES: [&str; 4] = ["start", "exit", "powerup", "enemy"];

impl Level {
    /// Reads a Tiled JSON map.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), &read_text(path)?)
    }

    /// Like [`read`](Self::read), for text that errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        Self::of_map(&Map::parse(name, text, MAX_SIDE)?).map_err(|e| InputError::new(name, e))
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
        let numbers = numbers.map(|(name, value)| (name.to_owned(), json!(value)));
        let weights = self.weights.named().map(|(name, it)| (format!("weight_{name}"), json!(it)));
        let tiles = self.cells.iter().map(|&cell| cell.into()).collect();
        let map = Map {
            width: self.width as u32,
            height: self.height as u32,
            layers: vec![Layer { name: "tiles".into(), tiles }],
            objects,
            properties: numbers.into_iter().chain(weights).collect(),
        };
        map.to_json(&Tileset {
            name: "metroidvania",
            image: tileset::FILE,
            tile_pixels: CELL_PIXELS,
            classes: &tileset::TILES.map(|tile| tile.0),
        })
    }

    fn of_map(map: &Map) -> Result<Self, String> {
        let (physics, weights) =
            rules(&map.properties).map_err(|invalid| format!("the map's property {invalid}"))?;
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
            cells: cells(map)?,
            physics,
            start: only("start", &things.starts)?,
            exit: only("exit", &things.exits)?,
            powerups: things.powerups,
            enemies: things.enemies,
            weights,
        })
    }
}

/// Where layers overlap, the most solid tile counts.
fn cells(map: &Map) -> Result<Vec<u8>, String> {
    let mut cells = vec![AIR; (map.width * map.height) as usize];
    for Layer { name, tiles } in &map.layers {
        for ((at, &tile), cell) in (0..).zip(tiles).zip(&mut cells) {
            if tile > ROCK.into() {
                let (x, y) = (at % map.width, at / map.width);
                return Err(format!(
                    "layer {name:?} has the unknown tile {tile} at ({x}, {y}); \
                     use only the {ROCK} tiles of the game's own tileset"
                ));
            }
            *cell = (tile as u8).max(*cell);
        }
    }
    Ok(cells)
}

fn rules(properties: &Properties) -> Result<(Physics, Terms), Invalid> {
    known_format(whole(properties, "format")?.unwrap_or(FORMAT), FORMAT)?;
    let (usual, mut weights) = (Physics::default(), Terms::usual_weights());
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
        // An object with no class goes by its name, or else is somebody's note.
        let label = if object.class.is_empty() { &object.name } else { &object.class };
        let class = match choose("class", label, &CLASSES) {
            Ok(index) => CLASSES[index],
            Err(_) if object.class.is_empty() && object.properties.is_empty() => return Ok(()),
            Err(problem) => return Err(fail(problem)),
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
    let (_, value) = properties.iter().find(|(name, _)| choose("", name, &[key]).is_ok())?;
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
            Err(Invalid::new(key, format!("{value} will not do; use a whole number from 0 up")))
        }
        value => Ok(value.map(|value| value as u32)),
    }
}
