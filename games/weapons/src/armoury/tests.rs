//! Every rule of the armoury.

use super::*;
use crate::tests::weapons;

struct Game {
    rules: Weapons,
    armoury: Armoury,
    events: u64,
    now: u64,
}

impl Game {
    fn new(settings: &str) -> Self {
        let mut game =
            Self { rules: weapons(settings), armoury: Armoury::new(1), events: 0, now: 0 };
        game.act("p1", Action::Join).unwrap();
        game
    }

    fn send(&mut self, player: &str, id: u64, action: Action) -> Result<Option<u64>, Refusal> {
        self.armoury.apply(&self.rules, &Event { player: player.into(), id, action }, self.now)
    }

    fn act(&mut self, player: &str, action: Action) -> Result<Option<u64>, Refusal> {
        self.events += 1;
        self.send(player, self.events, action)
    }

    fn drop(&mut self) -> Weapon {
        let id = self.act("p1", Action::AskForDrop).unwrap().unwrap();
        self.armoury.weapon(id).unwrap().clone()
    }

    fn arm(&mut self, player: &str, slot: usize) -> u64 {
        let weapon = self.drop().id;
        self.act(player, Action::PickUp { weapon, slot }).unwrap();
        weapon
    }

    fn fire(&mut self, player: &str, slot: usize, shots: u32) {
        let weapon = self.armoury.players[player].slots[slot].id;
        self.act(player, Action::Report(vec![Use { weapon, shots, ..Use::default() }])).unwrap();
    }

    fn fitness(&self) -> Vec<u32> {
        self.armoury.players["p1"].slots.iter().map(|weapon| weapon.fitness).collect()
    }
}

/// Pearson's statistic.
fn chi_squared(counts: &[usize], shares: &[f64]) -> f64 {
    let total = counts.iter().sum::<usize>() as f64;
    let term = |(&count, share): (&usize, &f64)| {
        (count as f64 - total * share) * (count as f64 - total * share) / (total * share)
    };
    counts.iter().zip(shares).map(term).sum()
}

#[test]
fn a_shot_raises_its_weapon_and_lowers_the_others_within_bounds() {
    let mut game = Game::new("");
    game.fire("p1", 0, 50);
    game.fire("p1", 1, 20);
    assert_eq!(game.fitness(), [31, 21, 1]);
    game.fire("p1", 2, 5000);
    assert_eq!(game.fitness(), [1, 1, 1000]);
}

#[test]
fn drops_are_split_80_10_10_and_parents_are_drawn_by_fitness() {
    let mut game = Game::new("slots = 1");
    let mut parents = Vec::new();
    for (player, shots) in [("p1", 99), ("p2", 199), ("p3", 699)] {
        game.act(player, Action::Join).unwrap();
        parents.push(game.arm(player, 0));
        game.fire(player, 0, shots);
    }
    let drops: Vec<Weapon> = (0..20_000).map(|_| game.drop()).collect();
    let from = |source| drops.iter().filter(move |drop| drop.source == source);
    let by_source = [Source::Bred, Source::Pool, Source::Random].map(|source| from(source).count());
    let by_parent: Vec<_> = parents
        .iter()
        .map(|&id| from(Source::Bred).filter(|drop| drop.parents == [id]).count())
        .collect();
    let by_size = [1, 2, 3, 4]
        .map(|size| from(Source::Random).filter(|drop| drop.genome.hidden_count() == size).count());
    // The critical values at p = 0.001, for two and three degrees of freedom.
    assert!(chi_squared(&by_source, &[0.8, 0.1, 0.1]) < 13.8, "{by_source:?}");
    assert!(chi_squared(&by_parent, &[0.1, 0.2, 0.7]) < 13.8, "{by_parent:?}");
    assert!(chi_squared(&by_size, &[0.25; 4]) < 16.3, "{by_size:?}");
    assert_eq!(
        (by_parent.iter().sum::<usize>(), by_size.iter().sum::<usize>()),
        (by_source[0], by_source[2])
    );
    assert!(chi_squared(&by_source, &[0.78, 0.11, 0.11]) > 13.8, "the test can tell a wrong split");
}

#[test]
fn only_held_weapons_of_present_players_breed_and_a_starter_gives_a_pool_weapon() {
    let mut game = Game::new("odds = { roulette = 1, pool = 0, random = 0 }");
    game.act("p2", Action::Join).unwrap();
    let held = game.arm("p2", 0);
    game.fire("p2", 0, 1000);
    let child = game.drop();
    assert_eq!(
        (child.source, &child.parents[..], child.generation),
        (Source::Bred, &[held][..], 1)
    );
    assert_ne!(child.genome, game.armoury.weapon(held).unwrap().genome);

    game.act("p2", Action::Leave).unwrap();
    let pool = game.rules.spawning.clone();
    assert!(
        (0..50)
            .map(|_| game.drop())
            .all(|drop| drop.source == Source::Pool && pool.contains(&drop.genome))
    );
    game.act("p2", Action::Join).unwrap();
    assert_eq!(game.armoury.players["p2"].slots[0].id, held);
    game.act("p2", Action::Discard { slot: 0 }).unwrap();
    assert!(game.armoury.population().all(|weapon| weapon.source == Source::Starter));
}

#[test]
fn crossover_is_off_unless_the_job_turns_it_on() {
    for (settings, most_parents) in [("", 1), ("crossover = true", 2)] {
        let mut game = Game::new(settings);
        (0..3).for_each(|slot| _ = game.arm("p1", slot));
        assert_eq!((0..100).map(|_| game.drop().parents.len()).max(), Some(most_parents));
    }
}

#[test]
fn the_archives_take_a_weapon_once_and_it_can_join_the_spawning_pool() {
    let mut game = Game::new("odds = { roulette = 0, pool = 1, random = 1 }");
    let weapon =
        std::iter::repeat_with(|| game.drop()).find(|drop| drop.source == Source::Random).unwrap();
    game.act("p1", Action::PickUp { weapon: weapon.id, slot: 0 }).unwrap();
    game.fire("p1", 0, 800);
    game.fire("p1", 1, 900);
    assert_eq!(game.armoury.totals.archived, 0);
    let deadly = Use { weapon: weapon.id, shots: 1, kills: 2, player_kills: 1 };
    game.act("p1", Action::Report(vec![deadly; 2])).unwrap();
    let Totals { archived, player_killers, evolved_kills, shots, .. } = game.armoury.totals;
    assert_eq!([archived, player_killers, evolved_kills, shots], [1, 1, 6, 1702]);
    let keys: Vec<Key> = game.armoury.take_changes().into_iter().map(|(key, _)| key).collect();
    assert!(
        [Shelf::Archive, Shelf::PlayerKillers]
            .iter()
            .all(|&shelf| keys.contains(&Key::Shelved(shelf, weapon.id)))
    );

    game.armoury.promote(weapon.clone());
    assert!((0..100).any(|_| game.drop().genome == weapon.genome));
}

#[test]
fn a_refused_event_changes_nothing() {
    let mut game = Game::new("");
    let taken = game.arm("p1", 0);
    let expired = game.drop().id;
    game.now = 299;
    let open = game.drop().id;
    game.act("gone", Action::Join).and(game.act("gone", Action::Leave)).unwrap();
    game.now = 300;
    let fired = |weapon, shots| Use { weapon, shots, ..Use::default() };
    let before = game.armoury.clone();
    for (player, action, refusal) in [
        ("nobody", Action::AskForDrop, Refusal::UnknownPlayer),
        ("gone", Action::AskForDrop, Refusal::NotPresent),
        ("p1", Action::Discard { slot: 3 }, Refusal::NoSuchSlot(3)),
        ("p1", Action::PickUp { weapon: open, slot: 3 }, Refusal::NoSuchSlot(3)),
        ("p1", Action::PickUp { weapon: taken, slot: 1 }, Refusal::NotOnOffer(taken)),
        ("p1", Action::PickUp { weapon: expired, slot: 1 }, Refusal::NotOnOffer(expired)),
        ("p1", Action::Report(vec![fired(taken, 5), fired(open, 5)]), Refusal::NotHeld(open)),
        ("p1", Action::Report(vec![fired(taken, 5), fired(taken, u32::MAX)]), Refusal::Absurd),
    ] {
        assert_eq!(game.act(player, action), Err(refusal));
        assert!(game.armoury == before);
    }
    assert_eq!(game.send("p1", 0, Action::Leave), Err(Refusal::NoEventId));
}

#[test]
fn a_repeated_event_counts_once_even_out_of_order_and_after_a_restore() {
    let mut game = Game::new("");
    let later = game.send("p1", 20, Action::AskForDrop).unwrap();
    let earlier = game.send("p1", 10, Action::AskForDrop).unwrap();
    game.send("p1", 30, Action::PickUp { weapon: later.unwrap(), slot: 0 }).unwrap();
    let working = game
        .armoury
        .take_changes()
        .into_iter()
        .filter(|(key, _)| key.to_string().starts_with(Key::WORKING_SET));
    let restored = Armoury::restore(0, working.filter_map(|(_, record)| record));
    assert!(restored == game.armoury);

    assert_eq!(game.send("p1", 10, Action::AskForDrop), Ok(earlier));
    assert_eq!(game.send("p1", 30, Action::PickUp { weapon: later.unwrap(), slot: 0 }), Ok(None));
    assert_eq!(game.send("p1", 20, Action::Leave), Err(Refusal::EventIdReused(20)));
    assert!(restored == game.armoury);
    (100..120).for_each(|id| _ = game.send("p1", id, Action::AskForDrop).unwrap());
    assert_eq!(game.send("p1", 20, Action::AskForDrop), Err(Refusal::EventTooOld(20)));
}
