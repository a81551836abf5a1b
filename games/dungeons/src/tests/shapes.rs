use std::collections::BTreeSet;

use ludoforge_kind::Seed;

use super::{plan, rules};
use crate::geometry::{Layout, Mutation};
use crate::grid::{STEPS, add};
use crate::level::Tile;
use crate::{Dungeons, Geometry, Level, Player, SHAPES, TemplateFile};

/// Checks by painting and flooding, which share nothing with the overlap check.
fn assert_sound(rules: &Dungeons, geometry: &Geometry) {
    assert!(geometry.path_rooms() >= 2 && geometry.rooms() <= 16);
    let drawn = Layout::of(geometry, &rules.generator.templates).unwrap().pieces;
    let level = Level::new(rules, geometry, &[]);
    let count = |wanted: &[Tile]| level.tiles.iter().filter(|tile| wanted.contains(tile)).count();
    let cells: usize = drawn.iter().map(|placed| placed.piece.cells().count()).sum();
    assert_eq!(cells, count(&[Tile::Floor, Tile::Wall, Tile::Door]), "templates overlap");

    let mut reached = BTreeSet::new();
    let mut frontier = vec![level.start];
    while let Some(cell) = frontier.pop() {
        assert_ne!(level.tile(cell), Tile::Void, "the walls leak");
        if level.is_open(cell) && reached.insert(cell) {
            frontier.extend(STEPS.map(|step| add(cell, step)));
        }
    }
    assert_eq!(reached.len(), count(&[Tile::Floor, Tile::Door]));
    assert!(level.exit != level.start && reached.contains(&level.exit));
}

#[test]
fn every_shape_is_sound_and_an_offers_room_counts_all_differ() {
    let plan = plan("").unwrap();
    let rules = rules(&plan);
    let mut player = Player::new(Seed(1), "a");
    for _ in 0..40 {
        player.receive(player.random_map(rules));
        let offer: Vec<_> = (1..=SHAPES).map(|shape| player.shape(rules, shape).unwrap()).collect();
        offer.iter().for_each(|geometry| assert_sound(rules, geometry));
        assert_eq!(offer[0], player.maps.last().unwrap().geometry);
        assert_eq!(offer.iter().map(Geometry::rooms).collect::<BTreeSet<_>>().len(), 8);
    }
}

#[test]
fn labels_survive_a_swap_and_the_removal_of_a_branch() {
    let plan = plan("").unwrap();
    let generator = &rules(&plan).generator;
    let rng = &mut Seed(2).rng();
    let labels = |geometry: &Geometry| -> BTreeSet<_> {
        geometry.sites().iter().map(|site| (site.depth, site.sibling)).collect()
    };
    let mut seen = [0, 0];
    for _ in 0..300 {
        let parent = generator.random(rng);
        if let Some(child) = generator.mutate(&parent, Mutation::Swap, rng) {
            assert_eq!(labels(&child), labels(&parent));
            seen[0] += 1;
        }
        let pruned = generator.mutate(&parent, Mutation::Remove, rng);
        if let Some(child) = pruned.filter(|child| child.path_rooms() == parent.path_rooms()) {
            assert!(child.rooms() < parent.rooms() && labels(&child).is_subset(&labels(&parent)));
            seen[1] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn a_bad_template_is_refused_by_name() {
    for (drawing, phrase) in [
        ("+###\n#..+\n####", "misaligned door at row 1, column 1"),
        ("#####\n+.+.#\n#####", "misaligned door at row 2, column 3"),
        ("#++#\n#..#\n####", "misaligned door at row 1, column 2"),
        ("#####\n+#..+\n#####", "misaligned door at row 2, column 1"),
        ("####\n+..#\n####", "two to four doors"),
        ("#####\n+.#.+\n#####", "cut in two"),
        ("## ##\n+...+\n#####", "gap"),
        ("####\n+.é+\n####", "'é' at row 2, column 3"),
        ("", "two to four doors"),
    ] {
        let file = format!("[[room]]\nname = 'crypt'\nplan = '''\n{drawing}'''");
        let error = TemplateFile::parse("mine.toml", &file).err().unwrap().to_string();
        assert!(
            ["mine.toml:3", "crypt", phrase].iter().all(|part| error.contains(part)),
            "{error}"
        );
    }
}

#[test]
fn templates_that_can_never_fit_together_are_refused() {
    let hairpin = "name = 'hairpin'\nplan = '''\n#+#+#\n#...#\n#####'''";
    let error = plan(&format!("dungeons.templates = [\"\"\"[[corridor]]\n{hairpin}\"\"\"]")).err();
    assert!(error.unwrap().to_string().contains("no dungeon could be built"));
}
