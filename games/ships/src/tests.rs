use std::sync::Arc;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use ludoforge_evolve::math::exp;
use ludoforge_kind::Catalog;
use ludoforge_kind::engine::{Folder, Plan, kind_of, run_bare};
use ludoforge_kind::input::{Document, InputError};
use rand::RngExt;
use serde_json::{Value, json};

use super::geometry::Polygon;
use super::property::Outline;
use super::*;

const SQUARE: [Point; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

fn plan(lines: &str) -> Result<Arc<dyn Plan>, InputError> {
    let job = Document::parse("job.toml", &format!("kind = 'ships'\n{lines}"))?;
    Catalog::default().with::<Ships>().plan(&job)
}

pub(super) fn ships(lines: &str) -> Ships {
    kind_of::<Ships>(&*plan(lines).unwrap()).unwrap().clone()
}

fn run(lines: &str) -> (Folder, Vec<Value>) {
    let folder = run_bare(&plan(lines).unwrap()).unwrap();
    let results: Value = serde_json::from_slice(&folder.files["results.json"]).unwrap();
    (folder, results["best"].as_array().unwrap().clone())
}

fn hull(points: &[Point], attachments: &[(usize, &str)]) -> Hull {
    let attachment = |(point, kind): &(usize, &str)| json!({"point": point, "kind": kind});
    let attachments: Vec<_> = attachments.iter().map(attachment).collect();
    let file = json!({"points": points, "attachments": attachments});
    Hull::parse("hull.json", &file.to_string()).unwrap()
}

fn broken(judge: &Judge, hull: &Hull) -> Vec<Constraint> {
    judge.assess(hull).violations.iter().map(|violation| violation.constraint).collect()
}

/// Corners on a coarse grid, where edges often share a line or a corner.
fn grid_outline(rng: &mut Rng) -> Vec<[i32; 2]> {
    loop {
        let count = rng.random_range(3..8);
        let corners: Vec<_> =
            (0..count).map(|_| [0; 2].map(|_| rng.random_range(-3..=3))).collect();
        if (0..count).all(|at| corners[at] != corners[(at + 1) % count]) {
            return corners;
        }
    }
}

fn simple_outlines(rng: &mut Rng) -> Vec<Vec<Point>> {
    let ships = ships("");
    let mut outlines = Vec::new();
    while outlines.len() < 600 {
        let points = match outlines.len() % 2 {
            0 => ships.judge.grow(&ships.breeder.create_with_hidden(6, rng)).points,
            _ => grid_outline(rng).into_iter().map(|p| p.map(|v| f64::from(v) / 3.0)).collect(),
        };
        let outline = Outline::new(&points);
        if outline.is_simple() && outline.polygon.area() > 0.01 {
            outlines.push(points);
        }
    }
    outlines
}

#[test]
fn overlaps_match_a_polygon_clipping_library() {
    let clipped_area = |a: &Vec<Point>, b: &Vec<Point>| {
        let shapes = a.overlay(b, OverlayRule::Intersect, FillRule::EvenOdd);
        let shoelace = |ring: &Vec<Point>| {
            let edges = ring.iter().zip(ring.iter().cycle().skip(1));
            edges.map(|(p, q)| p[0] * q[1] - p[1] * q[0]).sum::<f64>() / 2.0
        };
        shapes.iter().flatten().map(shoelace).sum::<f64>().abs()
    };
    for trio in simple_outlines(&mut Seed(1).rng()).windows(3) {
        let polygon = Polygon::new(&trio[0]);
        let mut others: Vec<_> = trio.iter().map(|it| (it.clone(), Polygon::new(it))).collect();
        for [x, y] in [[-1.0, 1.0], [1.0, -1.0]] {
            let mirrored = trio[0].iter().map(|p| [p[0] * x, p[1] * y]).collect();
            others.push((mirrored, polygon.placed([x, y], [0.0; 2])));
        }
        for (points, other) in others {
            let ours = polygon.overlap(&other);
            let theirs = clipped_area(&trio[0], &points);
            assert!((ours - theirs).abs() < 1e-6, "{ours} {theirs} {:?} {points:?}", trio[0]);
        }
    }
}

#[test]
fn self_contact_matches_an_exact_test_of_every_pair_of_edges() {
    type Corner = [i32; 2];
    let turn = |a: Corner, b: Corner, c: Corner| {
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
    };
    let lies_on = |a: Corner, b: Corner, c: Corner| {
        turn(a, b, c) == 0 && (0..2).all(|axis| (c[axis] - a[axis]) * (c[axis] - b[axis]) <= 0)
    };
    let meet = |[a, b]: [Corner; 2], [c, d]: [Corner; 2]| {
        turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0
            || [(a, b, c), (a, b, d), (c, d, a), (c, d, b)].iter().any(|t| lies_on(t.0, t.1, t.2))
    };
    let mut rng = Seed(2).rng();
    let mut counts = [0; 2];
    for _ in 0..20_000 {
        let corners = grid_outline(&mut rng);
        let count = corners.len();
        let edge = |at: usize| [corners[at], corners[(at + 1) % count]];
        let mut pairs = (0..count).flat_map(|i| (i + 2..count).map(move |j| (i, j)));
        let expected = pairs.any(|(i, j)| j - i != count - 1 && meet(edge(i), edge(j)));
        let points: Vec<Point> = corners.iter().map(|p| p.map(f64::from)).collect();
        assert_eq!(Polygon::new(&points).tangle() > 0.0, expected, "{corners:?}");
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 4000), "{counts:?}");
}

#[test]
fn shapes_score_what_pencil_and_paper_give_at_any_size_place_and_winding() {
    let bell = |share: f64| exp(-(share - 0.75) * (share - 0.75) / (2.0 * 0.033 * 0.033));
    let tall: &[Point] = &[[-1.0, 0.0], [1.0, 0.0], [0.0, 4.0]];
    let wedge: &[Point] = &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    let wide: &[Point] = &[[0.0, 0.0], [3.0, 0.0], [3.0, 1.0], [0.0, 1.0]];
    for (points, expected) in [
        (tall, [1.0, 1.0, bell(5.0 / 9.0), 1.0, 1.0]),
        (wedge, [1.0 / 3.0, 1.0, bell(1.0 / 3.0), 0.5_f64.sqrt(), 2.0 / 3.0]),
        (wide, [1.0, bell(0.5), bell(1.0 / 3.0), 0.0, 0.5]),
    ] {
        let moved = points.iter().rev().map(|p| [p[0] * 640.0 + 1e4, p[1] * 640.0 - 7.0]).collect();
        let closed = [points, &points[..1]].concat();
        for points in [points.to_vec(), moved, closed] {
            let assessment = Judge::default().assess(&hull(&points, &[]));
            let names = property::built_in().map(|(name, _)| name);
            for (name, expected) in names.into_iter().zip(expected) {
                let score = assessment.scores[name];
                assert!((score - expected).abs() <= 1e-9 * expected, "{name} {score} {points:?}");
            }
            let mean = expected.iter().sum::<f64>() / 5.0;
            assert!(assessment.feasible && (assessment.fitness.unwrap() - mean).abs() < 1e-9);
        }
    }
}

#[test]
fn the_rest_of_the_pool_and_a_jobs_own_properties_measure_their_regions() {
    let own = "[ships.properties]\n\
        left = { weight = { region = 'left_half', target = 0.5 } }\n\
        slant = { direction = { angle = 60 } }\n\
        corner = { containment = { cutter = { polygon = [[0, 0], [1, 0], [0, 1]] } } }";
    let wide = SQUARE.map(|[x, y]| [2.0 * x, y]);
    let scores = ships(own).judge.assess(&hull(&wide, &[])).other_scores;
    for (name, expected) in [
        ("left", 1.0),
        ("slant", 0.5),
        ("corner", 0.125),
        ("fore_aft_symmetry", 1.0),
        ("sideways_direction", 1.0),
        ("reverse_containment", 0.5),
        ("diamond_containment", 0.5),
        ("cross_containment", 5.0 / 9.0),
        ("ellipse_containment", 0.780_361),
    ] {
        assert!((scores[name] - expected).abs() < 1e-6, "{name} {}", scores[name]);
    }
}

#[test]
fn each_constraint_is_reported_by_name() {
    use Constraint::*;
    let free = Judge::default();
    let armed =
        ships("[ships.constraints]\nmin_weapons = 1\nmax_thrusters = 1\nmax_imbalance = 0.1");
    let diamond = [[0.0, 1.0], [1.0, 0.0], [0.0, -1.0], [-1.0, 0.0]];
    let bow_tie = [[0.0, 0.0], [3.0, 3.0], [3.0, 0.0], [0.0, 1.0]];
    let hook = [[0.0, 0.0], [3.0, 0.0], [1.0, 1.0], [4.0, 2.0], [0.0, 3.0]];
    for (judge, hull, expected) in [
        (&free, hull(&diamond, &[(0, "weapon"), (1, "weapon"), (2, "thruster")]), vec![]),
        (&free, hull(&bow_tie, &[]), vec![Outline]),
        (&free, hull(&[0, 2, 1, 3].map(|corner| SQUARE[corner]), &[]), vec![Outline]),
        (&free, hull(&[[0.0, 0.0], [1e9, 0.0], [0.0, 1e-6]], &[]), vec![Area]),
        (&free, hull(&SQUARE.map(|p| p.map(|v| v / 4.0)), &[]), vec![Area]),
        (&free, hull(&diamond, &[(2, "weapon")]), vec![LineOfFire]),
        (&free, hull(&diamond, &[(0, "thruster")]), vec![LineOfFire]),
        (&free, hull(&hook, &[(1, "weapon")]), vec![LineOfFire]),
        (&free, hull(&SQUARE, &[(0, "weapon")]), vec![LineOfFire]),
        (&free, hull(&SQUARE, &[(1, "weapon")]), vec![LineOfFire]),
        (&armed.judge, hull(&diamond, &[(0, "weapon")]), vec![]),
        (&armed.judge, hull(&diamond, &[(1, "weapon")]), vec![Balance]),
        (
            &armed.judge,
            hull(&diamond, &[(1, "thruster"), (3, "thruster")]),
            vec![Weapons, Thrusters],
        ),
    ] {
        assert_eq!(broken(judge, &hull), expected, "{hull:?}");
        assert_eq!(judge.assess(&hull).feasible, expected.is_empty());
    }
    let crossed = free.assess(&hull(&bow_tie, &[]));
    assert!(crossed.scores.is_empty() && crossed.fitness.is_none());
}

#[test]
fn distances_shrink_as_a_hull_nears_feasibility() {
    let distance = |hull: Hull| Judge::default().assess(&hull).violations[0].distance;
    let square = |side: f64| distance(hull(&SQUARE.map(|p| p.map(|v| v * side)), &[]));
    assert!(square(0.1) > square(0.2) && square(0.2) > square(0.3));
    let buried =
        |height: f64| distance(hull(&[[-2.0, 0.0], [0.0, -height], [2.0, 0.0]], &[(1, "weapon")]));
    assert!(buried(2.0) > buried(1.0));
}

#[test]
fn bad_hull_files_are_refused_with_the_place() {
    for (text, expected) in [
        (r#"{"points": [[0, 0], [1, 1]]}"#, "`points`: has 2 different points; give 3 to"),
        (r#"{"points": []}"#, "`points`: has 0 different points"),
        (r#"{"points": [[0, 0], [0, 0], [1, 1], [0, 0]]}"#, "has 2 different points"),
        (r#"{"points": [[0, 0], [1, null], [1, 1]]}"#, "`points[1][1]`: found NaN; write a finite"),
        (r#"{"points": [[0, 0], [1, 1e999], [1, 1]]}"#, "hull.json:1: number out of range"),
        (r#"{"points": [[0, 0], [1, 1e300], [1, 1]]}"#, "`points[1]`: 1e300 is too far out"),
        (r#"{"points": [[0, 0], [1], [1, 1]]}"#, "`points[1]`: found 1 items"),
        (r#"{"format": 2, "points": []}"#, "`format`: this release reads formats up to 1"),
        (
            r#"{"points": [[0, 0], [1, 0], [1, 1]], "attachments": [{"point": 3, "kind": "weapon"}]}"#,
            "`attachments[0].point`: 3 is out of range; use 0 to 2",
        ),
    ] {
        let error = Hull::parse("hull.json", text).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn bad_settings_are_refused_with_their_line() {
    for (line, expected) in [
        ("ships.weights = { symetry = 1 }", "did you mean `symmetry`?"),
        ("ships.weights = { symmetry = 0 }", "none is above 0"),
        ("ships.weights = { symmetry = -1 }", "`ships.weights.symmetry`: -1 is out of range"),
        ("ships.constraints = { min_weapons = 3, max_weapons = 2 }", "use 3 to 64"),
        (
            "ships = { constraints.min_weapons = 1, attachments.weapon_above = 1 }",
            "allows no weapon",
        ),
        ("ships.neat.species = 0", "`ships.neat.species`: 0 is outside"),
        ("ships.properties.best = { direction.angle = 3 }", "that name is taken"),
        ("ships.properties.'=a' = { direction.angle = 3 }", "is no name"),
        (
            "ships.properties.a.containment.cutter.polygon = [[0, 0], [1, 1], [1, 0], [0, 1]]",
            "`ships.properties.a.containment.cutter.polygon`: crosses itself",
        ),
        ("runs = 2\nships.mode = 'online'", "`runs`: 2 is out of range"),
    ] {
        let error = plan(line).err().unwrap().to_string();
        assert!(error.starts_with("job.toml:2") && error.contains(expected), "{error}");
    }
}

#[test]
fn the_template_holds_the_defaults_and_its_comments_are_valid() {
    let template = Ships::TEMPLATE.replace("kind = \"ships\"", "");
    assert_eq!(plan(&template).unwrap().resolved(), plan("").unwrap().resolved());
    let is_setting = |line: &str| line.split(' ').nth(2) == Some("=");
    let lines = template
        .lines()
        .map(|line| if is_setting(line) { line.trim_start_matches("# ") } else { line });
    let full = plan(&lines.collect::<Vec<_>>().join("\n")).unwrap();
    assert!(full.resolved().contains("light_nose"));
    let again = plan(&full.resolved().replace("kind = \"ships\"", "")).unwrap();
    assert_eq!(again.resolved(), full.resolved());
}

#[test]
fn an_exported_genome_grows_its_exported_hull_which_scores_as_reported() {
    let job = "runs = 2\ngenerations = 25\npopulation = 80\nships.constraints.min_thrusters = 1";
    let (folder, best) = run(job);
    let judge = ships(job).judge;
    assert_eq!(best.len(), 2);
    for entry in best {
        let text =
            |role: &str| str::from_utf8(&folder.files[entry["files"][role].as_str().unwrap()]);
        let hull = Hull::parse("hull", text("hull").unwrap()).unwrap();
        let network = ludoforge_network::Network::parse("genome", text("genome").unwrap()).unwrap();
        let genome =
            network.into_genome(&["circle_x", "circle_y", "bias"], &["x", "y", "attachment"]);
        assert_eq!(judge.grow(&genome.unwrap()), hull);
        let assessment = judge.assess(&hull);
        assert!(assessment.feasible && hull.mounts(Equipment::Thruster).count() > 0);
        assert_eq!(
            json!([assessment.fitness, assessment.scores]),
            json!([entry["fitness"], entry["scores"]])
        );
    }
}

#[test]
fn the_guide_finds_a_weight_that_the_bare_bell_hides() {
    let mean = |width: f64| {
        let (_, best) = run(&format!(
            "runs = 6\ngenerations = 60\npopulation = 60\n[ships]\nguide_width = {width}\n\
             weights = {{ symmetry = 1, light = 1 }}\n\
             properties.light.weight = {{ region = 'top_half', target = 0.15 }}"
        ));
        best.iter().map(|entry| entry["scores"]["light"].as_f64().unwrap()).sum::<f64>() / 6.0
    };
    let guided = mean(0.25);
    let bare = mean(0.0);
    assert!(guided > bare + 0.3, "{guided} against {bare}");
}

#[test]
fn a_pareto_run_exports_both_ends_of_a_trade_off_and_the_middle() {
    let (_, best) = run("generations = 40\npopulation = 80\n[ships]\nmode = 'pareto'\n\
         weights = { containment = 1, reverse_containment = 1 }");
    assert_eq!(best.len(), 12);
    let pair = |entry: &Value| {
        ["containment", "reverse_containment"].map(|name| entry["scores"][name].as_f64().unwrap())
    };
    let front: Vec<_> = best.iter().map(pair).collect();
    assert!(front.iter().all(|a| !front.iter().any(|b| b[0] > a[0] && b[1] > a[1])), "{front:?}");
    assert!((0..2).all(|end| front.iter().any(|scores| scores[end] > 0.9)), "{front:?}");
    assert!(front.iter().any(|scores| scores[0].min(scores[1]) > 0.6), "{front:?}");
}

#[test]
fn a_job_that_finds_nothing_feasible_says_so() {
    let (folder, best) =
        run("runs = 1\ngenerations = 2\npopulation = 5\nships.constraints.min_area = 4");
    assert!(best.is_empty() && folder.headline.starts_with("No hull kept every constraint"));
}

const ARMED: &str = "ships.encoding = 'mirrored'
    ships.constraints = { min_weapons = 2, min_thrusters = 2, min_thickness = 0.08, min_mount_spacing = 0.12 }";

#[test]
fn whiskers_and_stacked_mounts_are_refused_at_any_size() {
    let ships = ships("ships.constraints = { min_thickness = 0.08, min_mount_spacing = 0.12 }");
    for size in [1.0, 1000.0] {
        let mast = |half_width: f64, weapons: [usize; 2]| {
            let right = [[half_width, 2.0], [half_width, 1.0], [1.0, 1.0], [1.0, 0.0]];
            let left = right.iter().rev().map(|&[x, y]| [-x, y]);
            let points = right.into_iter().chain(left).map(|point| point.map(|part| part * size));
            broken(&ships.judge, &hull(&Vec::from_iter(points), &weapons.map(|it| (it, "weapon"))))
        };
        assert_eq!(mast(0.1, [2, 5]), []);
        assert_eq!(mast(0.06, [2, 5]), [Constraint::Thickness]);
        assert_eq!(mast(0.1, [0, 7]), [Constraint::MountSpacing]);
    }
}

#[test]
fn a_mirrored_network_grows_a_symmetric_hull_with_its_mounts_in_pairs() {
    let ships = ships("ships.encoding = 'mirrored'");
    let rng = &mut Seed(1).rng();
    let mut mounts = 0;
    for _ in 0..200 {
        let hull = ships.judge.grow(&ships.breeder.create_with_hidden(6, rng));
        assert!(hull.points.iter().all(|&[x, y]| hull.points.contains(&[-x, y])));
        for kind in [Equipment::Weapon, Equipment::Thruster] {
            assert!(hull.mounts(kind).all(|[x, y]| hull.mounts(kind).any(|twin| twin == [-x, y])));
        }
        mounts += hull.attachments.len();
    }
    assert!(mounts > 100, "{mounts}");
}

#[test]
fn a_fleet_is_fit_and_armed_and_a_clipping_library_finds_no_two_alike() {
    let job =
        format!("runs = 1\ngenerations = 200\npopulation = 100\nships.mode = 'fleet'\n{ARMED}");
    let (folder, best) = run(&format!("{job}\nships.fleet.size = 8"));
    let judge = ships(&job).judge;
    let read = |entry: &Value| {
        let text = &folder.files[entry["files"]["hull"].as_str().unwrap()];
        Hull::parse("hull.json", str::from_utf8(text).unwrap()).unwrap()
    };
    let hulls: Vec<Hull> = best.iter().map(read).collect();
    assert_eq!(hulls.len(), 8);

    for (index, (hull, entry)) in hulls.iter().zip(&best).enumerate() {
        let assessment = judge.assess(hull);
        assert!(assessment.feasible && assessment.fitness >= Some(0.7), "{assessment:?}");

        let reported = entry["overlap"].as_f64().unwrap();
        for other in &hulls[..index] {
            let [shared, either] = [OverlayRule::Intersect, OverlayRule::Union].map(|rule| {
                let shapes = hull.points.overlay(&other.points, rule, FillRule::EvenOdd);
                let area_of = |rings: &Vec<Vec<Point>>| {
                    let holes: f64 = rings[1..].iter().map(|it| Polygon::new(it).area()).sum();
                    Polygon::new(&rings[0]).area() - holes
                };
                shapes.iter().map(area_of).sum::<f64>()
            });
            assert!(shared / either <= reported + 1e-6 && reported <= 0.8, "{entry}");
        }
    }
}

#[test]
fn a_stretched_or_moved_copy_overlaps_its_original_wholly() {
    let dart = hull(&[[0.0, 1.0], [1.0, 0.0], [-1.0, 0.0]], &[]);
    let copy = hull(&[[5.0, 9.0], [5.5, 1.0], [4.5, 1.0]], &[]);
    assert!((dart.overlap(&copy).unwrap() - 1.0).abs() < 1e-12);
    assert!((dart.overlap(&hull(&SQUARE, &[])).unwrap() - 0.5).abs() < 1e-12);
    assert_eq!(dart.overlap(&hull(&[[0.0, 0.0], [3.0, 3.0], [3.0, 0.0], [0.0, 1.0]], &[])), None);
}

#[test]
fn a_fleet_that_falls_short_says_what_to_do() {
    let headline = |settings: &str| {
        let (folder, _) = run(&format!("generations = 3\nships.mode = 'fleet'\n{settings}"));
        serde_json::from_slice::<Value>(&folder.files["results.json"]).unwrap()["headline"]
            .to_string()
    };
    assert!(
        headline("ships.fleet.min_fitness = 1").contains("No hull reached `fleet.min_fitness`")
    );
    let short = headline("ships.fleet = { min_fitness = 0, max_overlap = 0.05 }");
    assert!(short.contains("For all 24, search for longer"), "{short}");
}
