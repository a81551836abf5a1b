//! The files that people write and edit.

use std::fmt::Debug;
use std::fs;
use std::path::Path;

use ludoforge_kind::engine::{Folder, run_bare};
use ludoforge_kind::input::{Document, InputError, read_text};
use ludoforge_kind::{Catalog, Lineage};
use ludoforge_metroidvania::{Estimate, Play, Proof, Recording};
use ludoforge_network::Network;
use ludoforge_proto::Access;
use ludoforge_ships::{Hull, Taste};
use tempfile::NamedTempFile;

use crate::fuzz;

const NAME: &str = "users-file";
const MAP_AS_JSON: &str = include_str!("samples/map.tmj");
const MAP_AS_XML: &str = include_str!("samples/map.tmx");
const TILESET: &str = include_str!("samples/things.tsx");
const TEMPLATE: &str = include_str!("samples/key.tx");
pub(crate) const CUSTOM_JOBS: [&str; 3] = [
    "kind = 'custom'\npopulation = 2\n[custom]\nlength = 2\nbounds = [[0, 1], [-5, 5.5]]\n\
     descriptors = [{ name = 'a', bounds = [0.1, 0.9], cells = 8 }, { name = 'b', bounds = [0, 49] }]\n\
     start = [{ genome = '{\"format\": 1, \"genome\": [1, 2]}' }]\nparams = { g = 1, G = [2.5, 'x'] }\n",
    "kind = 'custom'\npopulation = 2\n[custom]\ngenome = 'cppn'\ngrid = [3, 2]\noutputs = 2\n\
     objectives = ['a', 'b']\nneat.species = 2\n",
    "kind = 'custom'\npopulation = 2\nruns = 2\nstop = { seconds = 5, evaluations = 9, fitness = 1 }\n\
     [[custom.parts]]\nname = 'a'\ngenome = 'integers'\nbounds = [0, 9]\n\
     [[custom.parts]]\nname = 'b'\ngenome = 'cppn'\npoints = [[0.5, 1]]\n",
];

pub(crate) fn catalog() -> Catalog {
    Catalog::default()
        .with::<ludoforge_arcade::Arcade>()
        .with::<ludoforge_ships::Ships>()
        .with::<ludoforge_weapons::Weapons>()
        .with::<ludoforge_dungeons::Dungeons>()
        .with::<ludoforge_metroidvania::Metroidvania>()
        .with::<ludoforge_custom::Custom>()
}

/// The texts of the repository's TOML files in a folder.
fn shipped(folder: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "toml"));
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn output_of(job: &str) -> Folder {
    run_bare(&catalog().plan(&Document::parse("job", job).unwrap()).unwrap()).unwrap()
}

/// The artifacts of a folder that `parse` takes.
fn artifacts<T>(
    folder: &Folder,
    parse: impl Fn(&str, &str) -> Result<T, InputError>,
) -> Vec<String> {
    let texts = folder.files.values().filter_map(|bytes| String::from_utf8(bytes.clone()).ok());
    texts.filter(|text| parse(NAME, text).is_ok()).collect()
}

/// What was parsed, unless it was refused in the file's name.
fn checked<T>(parsed: Result<T, InputError>, name: &str) -> Option<T> {
    parsed.inspect_err(|error| assert!(error.to_string().starts_with(name), "{error}")).ok()
}

/// Fuzzes a format that we write as well as read. `exercise` gets whatever is accepted.
fn fuzz_format<T: PartialEq + Debug>(
    target: &str,
    samples: &[impl AsRef<[u8]>],
    parse: impl Fn(&str, &str) -> Result<T, InputError>,
    write: impl Fn(&T) -> String,
    exercise: impl Fn(&T),
) {
    fuzz(target, samples, |input| {
        let Some(value) = checked(parse(NAME, &String::from_utf8_lossy(input)), NAME) else {
            return false;
        };
        assert_eq!(parse(NAME, &write(&value)).as_ref(), Ok(&value));
        exercise(&value);
        true
    });
}

/// Fuzzes a reader that takes a path.
fn fuzz_on_disk<T>(
    target: &str,
    samples: &[impl AsRef<[u8]>],
    read: impl Fn(&Path) -> Result<T, InputError>,
) {
    let file = NamedTempFile::new().unwrap();
    fuzz(target, samples, |input| {
        fs::write(&file, input).unwrap();
        checked(read(file.path()), file.path().to_str().unwrap()).is_some()
    });
}

#[test]
fn jobs() {
    let catalog = catalog();
    let plan = |text: &str| catalog.plan(&Document::parse(NAME, text)?);
    let written = [shipped("examples"), CUSTOM_JOBS.map(String::from).into()].concat();
    // A resolved job has every setting, and no comment to soak up the damage.
    let mut samples: Vec<_> =
        written.iter().map(|job| plan(job).unwrap().resolved().to_owned()).collect();
    samples.extend(CUSTOM_JOBS.map(String::from));

    fuzz("jobs", &samples, |input| {
        let Some(first) = checked(plan(&String::from_utf8_lossy(input)), NAME) else {
            return false;
        };
        assert_eq!(plan(first.resolved()).unwrap().resolved(), first.resolved());
        true
    });
}

#[test]
fn changes_to_a_job() {
    let samples = [
        "population=20",
        "custom.params.'a.b'.G=[1, {a = 2}]",
        "Custom.Bounds=[0, 1e3]",
        "stop.seconds=5",
    ];
    let job = Document::parse(NAME, CUSTOM_JOBS[0]).unwrap();
    fuzz("--set", &samples, |input| {
        let mut job = job.clone();
        checked(job.set(&String::from_utf8_lossy(input)), "--set").is_some()
            && catalog().plan(&job).is_ok()
    });
}

#[test]
fn text_in_any_encoding() {
    let text = "# café\r\nseed = 1\r\n";
    let samples: [Vec<u8>; 4] = [
        format!("\u{feff}{text}").into(),
        text.chars().map(|c| c as u8).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    fuzz_on_disk("text", &samples, |path| {
        read_text(path).inspect(|text| assert!(!text.contains(['\r', '\0'])))
    });
}

#[test]
fn access_files() {
    let certificate =
        rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap().cert.pem();
    let sample = format!(
        "format = 1\naddress = '127.0.0.1:7420'\nserver_name = 'localhost'\n\
         token = '0123456789abcdef'\ncertificate = '''{certificate}'''\n"
    );
    fuzz_on_disk("access files", &[sample], Access::read);
}

#[test]
fn arcade_files() {
    use ludoforge_arcade::{Controller, Game};
    let rewritten = |name: &str, text: &str| Game::parse(name, text).map(|game| game.to_toml());
    let rules: Vec<_> =
        shipped("examples/rules").iter().map(|it| rewritten(NAME, it).unwrap()).collect();
    fuzz_format("arcade rules", &rules, rewritten, String::clone, |_| {});

    let folder = output_of("kind = 'arcade'\ngenerations = 1\npopulation = 4\narcade.keep = 1");
    let mut controllers = artifacts(&folder, Controller::parse);
    controllers.push(
        r#"{"format": 1, "kind": "symmetric", "weights": {"blocked": -9, "repeat": 2}}"#.into(),
    );
    fuzz_format("arcade controllers", &controllers, Controller::parse, Controller::to_json, |_| {});
}

#[test]
fn ship_files() {
    let job = "kind = 'ships'\nruns = 1\ngenerations = 10\npopulation = 40";
    let folder = output_of(job);
    let plan = catalog().plan(&Document::parse("job", job).unwrap()).unwrap();
    let judge = ludoforge_kind::engine::kind_of::<ludoforge_ships::Ships>(&*plan).unwrap().judge();

    let hull = r#"{"points": [[0, 1], [-1, -1], [0, -0.5], [1, -1]],
        "attachments": [{"point": 0, "kind": "weapon"}, {"point": 2, "kind": "thruster"}]}"#;
    fuzz_format("hulls", &[hull], Hull::parse, Hull::to_json, |hull| {
        assert!(judge.assess(hull).fitness.is_none_or(f64::is_finite));
    });
    fuzz_on_disk("tastes", &[judge.taste().to_json()], Taste::read);

    let genomes = artifacts(&folder, Network::parse);
    let lines: Vec<_> =
        genomes.iter().map(|it| Network::parse(NAME, it).unwrap().to_json_line()).collect();
    fuzz_format(
        "genomes",
        &[genomes, lines].concat(),
        Network::parse,
        Network::to_json,
        |network| {
            assert!(!network.to_svg().into_string().contains("<b>"));
        },
    );
}

#[test]
fn lineages() {
    let sample = r#"{"format": 1, "about": "", "best": [2, null, 0], "forebears": [
        {"parent": null, "title": "a", "notes": []}, {"parent": 0, "title": "b", "notes": ["c"]},
        {"parent": 1, "title": "d", "notes": []}]}"#;
    fuzz("lineages", &[sample], |input| {
        let lineage = checked(Lineage::parse(input), Lineage::PATH);
        lineage.inspect(|it| assert!(it.line(0).len() <= input.len() / 20)).is_some()
    });
}

#[test]
fn platform_games() {
    use ludoforge_metroidvania::Level;
    let parse = |name: &str, map: &str, tileset: &str, template: &str| {
        let read = |path: &Path| match path.to_str() {
            Some("things.tsx") => Ok(tileset.to_owned()),
            Some("key.tx") => Ok(template.to_owned()),
            _ => Err(InputError::new(path.display(), "is missing")),
        };
        Level::parse_with(name, map, &read)
    };
    let exercise = |level: &Level| {
        assert!(Estimate::of(level).fitness.is_finite());
        if let Some(keys) = Proof::of(level, 2000).solution {
            let ending = Play::without_enemies(level).replay(&keys).ending();
            assert_eq!(ending, Some(ludoforge_metroidvania::Ending::Won));
        }
    };
    let of_map = |name: &str, map: &str| parse(name, map, TILESET, TEMPLATE);
    fuzz_format("JSON maps", &[MAP_AS_JSON], of_map, Level::to_tiled, exercise);
    fuzz_format("XML maps", &[MAP_AS_XML], of_map, Level::to_tiled, exercise);

    fuzz("tilesets", &[TILESET], |input| {
        checked(parse(NAME, MAP_AS_XML, &String::from_utf8_lossy(input), TEMPLATE), NAME).is_some()
    });
    fuzz("templates", &[TEMPLATE], |input| {
        checked(parse(NAME, MAP_AS_XML, TILESET, &String::from_utf8_lossy(input)), NAME).is_some()
    });

    let level = of_map(NAME, MAP_AS_XML).unwrap();
    let keys = r#"{"format": 1, "presses": [{"keys": ["left", "jump"], "frames": 30}, {"keys": [], "frames": 2}]}"#;
    fuzz_format("key presses", &[keys], Recording::parse, Recording::to_json, |keys| {
        let mut play = Play::new(&level);
        keys.frames().take(200).for_each(|keys| play.step(keys));
    });
}

#[test]
fn dungeon_files() {
    use ludoforge_dungeons::{Action, BUILT_IN_TEMPLATES, Game, Level, TemplateFile};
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
