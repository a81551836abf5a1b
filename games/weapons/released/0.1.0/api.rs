// Checks of released items. Written by generate_rust.py.

use ludoforge_proto::v1::weapons_client as _;

use ludoforge_proto::v1::weapons_client::WeaponsClient as _;

use ludoforge_proto::v1::weapons_server as _;

use ludoforge_proto::v1::weapons_server::Weapons as _;

use ludoforge_proto::v1::weapons_server::WeaponsServer as _;

use ludoforge_proto::v1::weapons_server::SERVICE_NAME as _;

use ludoforge_proto::v1::weapons_design_client as _;

use ludoforge_proto::v1::weapons_design_client::WeaponsDesignClient as _;

use ludoforge_proto::v1::weapons_design_server as _;

use ludoforge_proto::v1::weapons_design_server::WeaponsDesign as _;

use ludoforge_proto::v1::weapons_design_server::WeaponsDesignServer as _;

use ludoforge_proto::v1::weapons_design_server::SERVICE_NAME as _;

use ludoforge_proto::v1::WeaponsJob as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsJob) { match x { ludoforge_proto::v1::WeaponsJob { job: _job, .. } => { is::<String>(_job); } } } };
implements!(ludoforge_proto::v1::WeaponsJob: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponId as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponId) { match x { ludoforge_proto::v1::WeaponId { job: _job, weapon: _weapon, .. } => { is::<String>(_job); is::<u64>(_weapon); } } } };
implements!(ludoforge_proto::v1::WeaponId: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsPlayerName as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsPlayerName) { match x { ludoforge_proto::v1::WeaponsPlayerName { job: _job, player: _player, .. } => { is::<String>(_job); is::<String>(_player); } } } };
implements!(ludoforge_proto::v1::WeaponsPlayerName: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsEvent as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsEvent) { match x { ludoforge_proto::v1::WeaponsEvent { job: _job, player: _player, event: _event, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); } } } };
implements!(ludoforge_proto::v1::WeaponsEvent: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsReport as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsReport) { match x { ludoforge_proto::v1::WeaponsReport { job: _job, player: _player, event: _event, uses: _uses, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); is::<Vec<ludoforge_proto::v1::WeaponUse>>(_uses); } } } };
implements!(ludoforge_proto::v1::WeaponsReport: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponUse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponUse) { match x { ludoforge_proto::v1::WeaponUse { weapon: _weapon, shots: _shots, kills: _kills, player_kills: _player_kills, .. } => { is::<u64>(_weapon); is::<u32>(_shots); is::<u32>(_kills); is::<u32>(_player_kills); } } } };
implements!(ludoforge_proto::v1::WeaponUse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsPickUp as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsPickUp) { match x { ludoforge_proto::v1::WeaponsPickUp { job: _job, player: _player, event: _event, weapon: _weapon, slot: _slot, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); is::<u64>(_weapon); is::<u32>(_slot); } } } };
implements!(ludoforge_proto::v1::WeaponsPickUp: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsDiscard as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsDiscard) { match x { ludoforge_proto::v1::WeaponsDiscard { job: _job, player: _player, event: _event, slot: _slot, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); is::<u32>(_slot); } } } };
implements!(ludoforge_proto::v1::WeaponsDiscard: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsArchivePage as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsArchivePage) { match x { ludoforge_proto::v1::WeaponsArchivePage { job: _job, player_killers: _player_killers, after: _after, .. } => { is::<String>(_job); is::<bool>(_player_killers); is::<u64>(_after); } } } };
implements!(ludoforge_proto::v1::WeaponsArchivePage: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsPlayer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsPlayer) { match x { ludoforge_proto::v1::WeaponsPlayer { present: _present, slots: _slots, last_event: _last_event, .. } => { is::<bool>(_present); is::<Vec<ludoforge_proto::v1::Weapon>>(_slots); is::<u64>(_last_event); } } } };
implements!(ludoforge_proto::v1::WeaponsPlayer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_proto::v1::Weapon as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Weapon) { match x { ludoforge_proto::v1::Weapon { id: _id, source: _source, parents: _parents, generation: _generation, fitness: _fitness, shots: _shots, kills: _kills, player_kills: _player_kills, genome_json: _genome_json, .. } => { is::<u64>(_id); is::<String>(_source); is::<Vec<u64>>(_parents); is::<u32>(_generation); is::<u32>(_fitness); is::<u64>(_shots); is::<u64>(_kills); is::<u64>(_player_kills); is::<String>(_genome_json); } } } };
implements!(ludoforge_proto::v1::Weapon: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_proto::v1::WeaponList as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponList) { match x { ludoforge_proto::v1::WeaponList { weapons: _weapons, .. } => { is::<Vec<ludoforge_proto::v1::Weapon>>(_weapons); } } } };
implements!(ludoforge_proto::v1::WeaponList: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsStatistics as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsStatistics) { match x { ludoforge_proto::v1::WeaponsStatistics { players: _players, players_present: _players_present, drops: _drops, bred_drops: _bred_drops, pool_drops: _pool_drops, random_drops: _random_drops, pickups: _pickups, shots: _shots, evolved_kills: _evolved_kills, starter_kills: _starter_kills, weapons_held: _weapons_held, starters_held: _starters_held, max_generation: _max_generation, total_generations: _total_generations, mean_generation: _mean_generation, mean_shots: _mean_shots, archived: _archived, player_killers: _player_killers, ballistics: _ballistics, .. } => { is::<u64>(_players); is::<u64>(_players_present); is::<u64>(_drops); is::<u64>(_bred_drops); is::<u64>(_pool_drops); is::<u64>(_random_drops); is::<u64>(_pickups); is::<u64>(_shots); is::<u64>(_evolved_kills); is::<u64>(_starter_kills); is::<u64>(_weapons_held); is::<u64>(_starters_held); is::<u32>(_max_generation); is::<u64>(_total_generations); is::<f64>(_mean_generation); is::<f64>(_mean_shots); is::<u64>(_archived); is::<u64>(_player_killers); is::<Option<ludoforge_proto::v1::WeaponsBallistics>>(_ballistics); } } } };
implements!(ludoforge_proto::v1::WeaponsStatistics: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_proto::v1::WeaponsBallistics as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsBallistics) { match x { ludoforge_proto::v1::WeaponsBallistics { particles: _particles, frames: _frames, speed: _speed, muzzle_width: _muzzle_width, .. } => { is::<u32>(_particles); is::<u32>(_frames); is::<f64>(_speed); is::<f64>(_muzzle_width); } } } };
implements!(ludoforge_proto::v1::WeaponsBallistics: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_weapons::armoury as _;

use ludoforge_weapons::armoury::Action as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Action) { match x { ludoforge_weapons::armoury::Action::Join {} => {} ludoforge_weapons::armoury::Action::Leave {} => {} ludoforge_weapons::armoury::Action::Report { 0: _0 } => { is::<Vec<ludoforge_weapons::armoury::Use>>(_0); } ludoforge_weapons::armoury::Action::AskForDrop {} => {} ludoforge_weapons::armoury::Action::PickUp { weapon: _weapon, slot: _slot } => { is::<u64>(_weapon); is::<usize>(_slot); } ludoforge_weapons::armoury::Action::Discard { slot: _slot } => { is::<usize>(_slot); } _ => {} } } };
implements!(ludoforge_weapons::armoury::Action: Send + Sync + Clone + std::fmt::Debug + PartialEq);

use ludoforge_weapons::armoury::Event as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Event) { match x { ludoforge_weapons::armoury::Event { player: _player, id: _id, action: _action } => { is::<String>(_player); is::<u64>(_id); is::<ludoforge_weapons::armoury::Action>(_action); } } } };
implements!(ludoforge_weapons::armoury::Event: Send + Sync + Clone + std::fmt::Debug + PartialEq);

use ludoforge_weapons::armoury::Refusal as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Refusal) { match x { ludoforge_weapons::armoury::Refusal::NoEventId {} => {} ludoforge_weapons::armoury::Refusal::EventIdReused { 0: _0 } => { is::<u64>(_0); } ludoforge_weapons::armoury::Refusal::EventTooOld { 0: _0 } => { is::<u64>(_0); } ludoforge_weapons::armoury::Refusal::UnknownPlayer {} => {} ludoforge_weapons::armoury::Refusal::NotPresent {} => {} ludoforge_weapons::armoury::Refusal::TooManyPlayers {} => {} ludoforge_weapons::armoury::Refusal::NoSuchSlot { 0: _0 } => { is::<usize>(_0); } ludoforge_weapons::armoury::Refusal::NotHeld { 0: _0 } => { is::<u64>(_0); } ludoforge_weapons::armoury::Refusal::NotOnOffer { 0: _0 } => { is::<u64>(_0); } ludoforge_weapons::armoury::Refusal::Absurd {} => {} } } };
implements!(ludoforge_weapons::armoury::Refusal: Send + Sync + Clone + std::fmt::Debug + PartialEq + std::fmt::Display + std::error::Error);

use ludoforge_weapons::armoury::Use as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Use) { match x { ludoforge_weapons::armoury::Use { weapon: _weapon, shots: _shots, kills: _kills, player_kills: _player_kills } => { is::<u64>(_weapon); is::<u32>(_shots); is::<u32>(_kills); is::<u32>(_player_kills); } } } };
implements!(ludoforge_weapons::armoury::Use: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq);

use ludoforge_weapons::armoury::Key as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Key) { match x { ludoforge_weapons::armoury::Key::Totals {} => {} ludoforge_weapons::armoury::Key::Player { 0: _0 } => { is::<String>(_0); } ludoforge_weapons::armoury::Key::Receipts { 0: _0 } => { is::<String>(_0); } ludoforge_weapons::armoury::Key::Drop { 0: _0 } => { is::<u64>(_0); } ludoforge_weapons::armoury::Key::Shelved { 0: _0, 1: _1 } => { is::<ludoforge_weapons::armoury::Shelf>(_0); is::<u64>(_1); } } } };
const _: () = { fn f() { is::<&str>(&<ludoforge_weapons::armoury::Key>::WORKING_SET) } };
implements!(ludoforge_weapons::armoury::Key: Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::fmt::Display);

use ludoforge_weapons::armoury::Record as _;
const _: () = { fn f(a: ludoforge_weapons::armoury::Record) -> Option<ludoforge_weapons::armoury::Weapon> { <ludoforge_weapons::armoury::Record>::into_weapon(a) } };
implements!(ludoforge_weapons::armoury::Record: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::armoury::Shelf as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Shelf) { match x { ludoforge_weapons::armoury::Shelf::Retired {} => {} ludoforge_weapons::armoury::Shelf::Archive {} => {} ludoforge_weapons::armoury::Shelf::PlayerKillers {} => {} ludoforge_weapons::armoury::Shelf::Pool {} => {} } } };
const _: () = { fn f(a: ludoforge_weapons::armoury::Shelf) -> &'static str { <ludoforge_weapons::armoury::Shelf>::prefix(a) } };
implements!(ludoforge_weapons::armoury::Shelf: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord);

use ludoforge_weapons::armoury::Weapon as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Weapon) { match x { ludoforge_weapons::armoury::Weapon { id: _id, genome: _genome, source: _source, parents: _parents, generation: _generation, fitness: _fitness, shots: _shots, kills: _kills, player_kills: _player_kills, .. } => { is::<u64>(_id); is::<ludoforge_evolve::cppn::Genome>(_genome); is::<ludoforge_weapons::armoury::Source>(_source); is::<Vec<u64>>(_parents); is::<u32>(_generation); is::<u32>(_fitness); is::<u64>(_shots); is::<u64>(_kills); is::<u64>(_player_kills); } } } };
implements!(ludoforge_weapons::armoury::Weapon: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::armoury::Source as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Source) { match x { ludoforge_weapons::armoury::Source::Starter {} => {} ludoforge_weapons::armoury::Source::Bred {} => {} ludoforge_weapons::armoury::Source::Pool {} => {} ludoforge_weapons::armoury::Source::Random {} => {} } } };
const _: () = { fn f(a: ludoforge_weapons::armoury::Source) -> &'static str { <ludoforge_weapons::armoury::Source>::name(a) } };
implements!(ludoforge_weapons::armoury::Source: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::armoury::Totals as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Totals) { match x { ludoforge_weapons::armoury::Totals { bred: _bred, pooled: _pooled, random: _random, pickups: _pickups, shots: _shots, evolved_kills: _evolved_kills, starter_kills: _starter_kills, max_generation: _max_generation, archived: _archived, player_killers: _player_killers, .. } => { is::<u64>(_bred); is::<u64>(_pooled); is::<u64>(_random); is::<u64>(_pickups); is::<u64>(_shots); is::<u64>(_evolved_kills); is::<u64>(_starter_kills); is::<u32>(_max_generation); is::<u64>(_archived); is::<u64>(_player_killers); } } } };
implements!(ludoforge_weapons::armoury::Totals: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::armoury::Player as _;
const _: () = { fn f(x: &ludoforge_weapons::armoury::Player) { match x { ludoforge_weapons::armoury::Player { slots: _slots, present: _present, .. } => { is::<Vec<ludoforge_weapons::armoury::Weapon>>(_slots); is::<bool>(_present); } } } };
implements!(ludoforge_weapons::armoury::Player: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::armoury::Receipts as _;
implements!(ludoforge_weapons::armoury::Receipts: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::armoury::Drop as _;
implements!(ludoforge_weapons::armoury::Drop: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::armoury::Armoury as _;
const _: () = { fn f(a: u64, b: impl std::iter::IntoIterator<Item = ludoforge_weapons::armoury::Record>) -> ludoforge_weapons::armoury::Armoury { <ludoforge_weapons::armoury::Armoury>::restore(a, b) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_weapons::armoury::Armoury) -> Vec<(ludoforge_weapons::armoury::Key, Option<ludoforge_weapons::armoury::Record>)> { <ludoforge_weapons::armoury::Armoury>::take_changes(a) } };
const _: () = { fn f(a: u64) -> ludoforge_weapons::armoury::Armoury { <ludoforge_weapons::armoury::Armoury>::new(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_weapons::armoury::Armoury, b: &ludoforge_weapons::Weapons, c: &ludoforge_weapons::armoury::Event, d: u64) -> Result<Option<u64>, ludoforge_weapons::armoury::Refusal> { <ludoforge_weapons::armoury::Armoury>::apply(a, b, c, d) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_weapons::armoury::Armoury, b: ludoforge_weapons::armoury::Weapon) { <ludoforge_weapons::armoury::Armoury>::promote(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::armoury::Armoury) -> &'s ludoforge_weapons::armoury::Totals { <ludoforge_weapons::armoury::Armoury>::totals(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::armoury::Armoury) -> &'s std::collections::BTreeMap<String, ludoforge_weapons::armoury::Player> { <ludoforge_weapons::armoury::Armoury>::players(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::armoury::Armoury, b: &str) -> u64 { <ludoforge_weapons::armoury::Armoury>::last_event(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::armoury::Armoury) -> impl std::iter::Iterator<Item = &'s ludoforge_weapons::armoury::Weapon> + Clone { <ludoforge_weapons::armoury::Armoury>::population(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::armoury::Armoury, b: u64) -> Option<&'s ludoforge_weapons::armoury::Weapon> { <ludoforge_weapons::armoury::Armoury>::weapon(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::armoury::Armoury, b: u64) -> bool { <ludoforge_weapons::armoury::Armoury>::is_held(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::armoury::Armoury, b: u64) -> bool { <ludoforge_weapons::armoury::Armoury>::has_issued(a, b) } };
implements!(ludoforge_weapons::armoury::Armoury: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::Controls as _;
const _: () = { fn f(x: &ludoforge_weapons::Controls) { match x { ludoforge_weapons::Controls { turn: _turn, thrust: _thrust, fire: _fire } => { is::<f32>(_turn); is::<f32>(_thrust); is::<bool>(_fire); } } } };
implements!(ludoforge_weapons::Controls: Send + Sync + Clone + Copy + std::fmt::Debug + Default);

use ludoforge_weapons::Flight as _;
const _: () = { fn f(a: ludoforge_evolve::random::Seed) -> ludoforge_weapons::Flight { <ludoforge_weapons::Flight>::new(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_weapons::Flight, b: ludoforge_weapons::Controls, c: &std::sync::Arc<ludoforge_weapons::Pattern>) { <ludoforge_weapons::Flight>::step(a, b, c) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_weapons::Flight, b: bool) { <ludoforge_weapons::Flight>::show_drop(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Flight) -> bool { <ludoforge_weapons::Flight>::is_at_drop(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Flight) -> u32 { <ludoforge_weapons::Flight>::hull(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Flight) -> u32 { <ludoforge_weapons::Flight>::kills(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Flight) -> u32 { <ludoforge_weapons::Flight>::shots(a) } };
const _: () = { fn f() -> ludoforge_kind::scene::Scenery { <ludoforge_weapons::Flight>::scenery() } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Flight) -> ludoforge_kind::scene::Scene { <ludoforge_weapons::Flight>::scene(a) } };
implements!(ludoforge_weapons::Flight: Send + Sync);

use ludoforge_weapons::Ballistics as _;
const _: () = { fn f(x: &ludoforge_weapons::Ballistics) { match x { ludoforge_weapons::Ballistics { particles: _particles, frames: _frames, speed: _speed, muzzle_width: _muzzle_width, .. } => { is::<usize>(_particles); is::<usize>(_frames); is::<f64>(_speed); is::<f64>(_muzzle_width); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Ballistics) -> Result<(), ludoforge_kind::input::Invalid> { <ludoforge_weapons::Ballistics>::check(a) } };
implements!(ludoforge_weapons::Ballistics: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned + Default);

use ludoforge_weapons::Particle as _;
const _: () = { fn f(x: &ludoforge_weapons::Particle) { match x { ludoforge_weapons::Particle { place: _place, colour: _colour } => { is::<[f32; 2]>(_place); is::<[f32; 3]>(_colour); } } } };
implements!(ludoforge_weapons::Particle: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::ser::Serialize);

use ludoforge_weapons::Pattern as _;
const _: () = { fn f(a: &ludoforge_evolve::cppn::Genome, b: &ludoforge_weapons::Ballistics) -> ludoforge_weapons::Pattern { <ludoforge_weapons::Pattern>::new(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Pattern) -> &'s [Vec<ludoforge_weapons::Particle>] { <ludoforge_weapons::Pattern>::frames(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Pattern, b: &ludoforge_weapons::Pattern) -> f32 { <ludoforge_weapons::Pattern>::distance(a, b) } };
implements!(ludoforge_weapons::Pattern: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize);

use ludoforge_weapons::network as _;
const _: () = { fn f(a: &ludoforge_evolve::cppn::Genome) -> ludoforge_network::Network { ludoforge_weapons::network(a) } };

use ludoforge_weapons::parse_genome as _;
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_evolve::cppn::Genome, ludoforge_kind::input::InputError> { ludoforge_weapons::parse_genome(a, b) } };

use ludoforge_weapons::preview as _;
const _: () = { fn f(a: &ludoforge_weapons::Pattern) -> maud::Markup { ludoforge_weapons::preview(a) } };

use ludoforge_weapons::Session as _;
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Session) -> impl std::iter::Iterator<Item = (ludoforge_weapons::Style, &'s ludoforge_evolve::cppn::Genome)> { <ludoforge_weapons::Session>::mainstays(a) } };
implements!(ludoforge_weapons::Session: Send + Sync + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::Style as _;
const _: () = { fn f(x: &ludoforge_weapons::Style) { match x { ludoforge_weapons::Style::LongRange {} => {} ludoforge_weapons::Style::Defensive {} => {} ludoforge_weapons::Style::CrowdClearing {} => {} _ => {} } } };
const _: () = { fn f() { is::<&[ludoforge_weapons::Style]>(&<ludoforge_weapons::Style>::ALL) } };
const _: () = { fn f(a: ludoforge_weapons::Style) -> &'static str { <ludoforge_weapons::Style>::name(a) } };
const _: () = { fn f(a: ludoforge_weapons::Style, b: &ludoforge_weapons::Pattern, c: u32, d: ludoforge_evolve::random::Seed) -> f64 { <ludoforge_weapons::Style>::appraise(a, b, c, d) } };
implements!(ludoforge_weapons::Style: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_weapons::Weapons as _;
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Weapons) -> &'s ludoforge_weapons::Ballistics { <ludoforge_weapons::Weapons>::ballistics(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Weapons) -> &'s [ludoforge_evolve::cppn::Genome] { <ludoforge_weapons::Weapons>::starters(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Weapons) -> &'s [ludoforge_evolve::cppn::Genome] { <ludoforge_weapons::Weapons>::spawning_pool(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_weapons::Weapons, b: &mut ludoforge_evolve::random::Rng) -> ludoforge_evolve::cppn::Genome { <ludoforge_weapons::Weapons>::random_genome(a, b) } };
implements!(ludoforge_weapons::Weapons: Send + Sync + Clone + ludoforge_kind::Kind<Search = ludoforge_weapons::Session>);
