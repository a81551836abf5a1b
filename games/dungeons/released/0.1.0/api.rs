// Checks of released items. Written by generate_rust.py.

use ludoforge_dungeons::Amounts as _;
const _: () = { fn f(x: &ludoforge_dungeons::Amounts) { is::<[u8; 6]>(x) } };

use ludoforge_dungeons::Thing as _;
const _: () = { fn f(x: &ludoforge_dungeons::Thing) { match x { ludoforge_dungeons::Thing::Spider {} => {} ludoforge_dungeons::Thing::Buzzer {} => {} ludoforge_dungeons::Thing::Mech {} => {} ludoforge_dungeons::Thing::Ammo {} => {} ludoforge_dungeons::Thing::Health {} => {} ludoforge_dungeons::Thing::Weapon {} => {} } } };
const _: () = { fn f() { is::<[ludoforge_dungeons::Thing; 6]>(&<ludoforge_dungeons::Thing>::ALL) } };
const _: () = { fn f(a: ludoforge_dungeons::Thing) -> &'static str { <ludoforge_dungeons::Thing>::name(a) } };
const _: () = { fn f(a: ludoforge_dungeons::Thing) -> char { <ludoforge_dungeons::Thing>::letter(a) } };
const _: () = { fn f(a: ludoforge_dungeons::Thing) -> bool { <ludoforge_dungeons::Thing>::is_enemy(a) } };
implements!(ludoforge_dungeons::Thing: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_dungeons::Action as _;
const _: () = { fn f(x: &ludoforge_dungeons::Action) { match x { ludoforge_dungeons::Action::Up {} => {} ludoforge_dungeons::Action::Right {} => {} ludoforge_dungeons::Action::Down {} => {} ludoforge_dungeons::Action::Left {} => {} ludoforge_dungeons::Action::Fire {} => {} ludoforge_dungeons::Action::Wait {} => {} } } };
implements!(ludoforge_dungeons::Action: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_dungeons::Game as _;
const _: () = { fn f(a: ludoforge_dungeons::Level) -> ludoforge_dungeons::Game { <ludoforge_dungeons::Game>::new(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Game) -> ludoforge_dungeons::Status { <ludoforge_dungeons::Game>::status(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Game) -> bool { <ludoforge_dungeons::Game>::is_over(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Game, b: [i32; 2]) -> char { <ludoforge_dungeons::Game>::look(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Game) -> ludoforge_kind::scene::Scene { <ludoforge_dungeons::Game>::scene(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_dungeons::Game, b: ludoforge_dungeons::Action) { <ludoforge_dungeons::Game>::act(a, b) } };
implements!(ludoforge_dungeons::Game: Send + Sync + Clone);

use ludoforge_dungeons::Status as _;
const _: () = { fn f(x: &ludoforge_dungeons::Status) { match x { ludoforge_dungeons::Status { turns: _turns, health: _health, ammo: _ammo, power: _power, kills: _kills, escaped: _escaped, .. } => { is::<u32>(_turns); is::<u32>(_health); is::<u32>(_ammo); is::<u32>(_power); is::<u32>(_kills); is::<bool>(_escaped); } } } };
implements!(ludoforge_dungeons::Status: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::ser::Serialize);

use ludoforge_dungeons::BUILT_IN_TEMPLATES as _;
const _: () = { fn f() { is::<&str>(&ludoforge_dungeons::BUILT_IN_TEMPLATES) } };

use ludoforge_dungeons::Geometry as _;
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Geometry) -> usize { <ludoforge_dungeons::Geometry>::rooms(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Geometry) -> usize { <ludoforge_dungeons::Geometry>::path_rooms(a) } };
implements!(ludoforge_dungeons::Geometry: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_dungeons::TemplateFile as _;
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_dungeons::TemplateFile, ludoforge_kind::input::InputError> { <ludoforge_dungeons::TemplateFile>::parse(a, b) } };
implements!(ludoforge_dungeons::TemplateFile: Send + Sync);

use ludoforge_dungeons::Level as _;
const _: () = { fn f(a: &ludoforge_dungeons::Dungeons, b: &ludoforge_dungeons::Geometry, c: &[ludoforge_dungeons::Amounts]) -> ludoforge_dungeons::Level { <ludoforge_dungeons::Level>::new(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Level) -> Vec<String> { <ludoforge_dungeons::Level>::plan(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Level) -> String { <ludoforge_dungeons::Level>::to_tiled(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_dungeons::Level, ludoforge_kind::input::InputError> { <ludoforge_dungeons::Level>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Level) -> ludoforge_kind::scene::Scenery { <ludoforge_dungeons::Level>::scenery(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Level) -> maud::Markup { <ludoforge_dungeons::Level>::to_svg(a) } };
implements!(ludoforge_dungeons::Level: Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq);

use ludoforge_dungeons::TILESET_FILE as _;
const _: () = { fn f() { is::<&str>(&ludoforge_dungeons::TILESET_FILE) } };

use ludoforge_dungeons::tileset as _;
const _: () = { fn f() -> Vec<u8> { ludoforge_dungeons::tileset() } };

use ludoforge_dungeons::Map as _;
const _: () = { fn f(x: &ludoforge_dungeons::Map) { match x { ludoforge_dungeons::Map { geometry: _geometry, content: _content, shape: _shape, predicted: _predicted, evaluations: _evaluations, rating: _rating, leave_one_out: _leave_one_out, .. } => { is::<ludoforge_dungeons::Geometry>(_geometry); is::<Vec<ludoforge_dungeons::Amounts>>(_content); is::<Option<u32>>(_shape); is::<f64>(_predicted); is::<u32>(_evaluations); is::<Option<u8>>(_rating); is::<Option<f64>>(_leave_one_out); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Map) -> bool { <ludoforge_dungeons::Map>::is_personalised(a) } };
implements!(ludoforge_dungeons::Map: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_dungeons::PLAYER_KEY as _;
const _: () = { fn f() { is::<&str>(&ludoforge_dungeons::PLAYER_KEY) } };

use ludoforge_dungeons::Player as _;
const _: () = { fn f(a: ludoforge_evolve::random::Seed, b: &str) -> ludoforge_dungeons::Player { <ludoforge_dungeons::Player>::new(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player) -> u32 { <ludoforge_dungeons::Player>::next_number(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player) -> ludoforge_evolve::random::Seed { <ludoforge_dungeons::Player>::next_seed(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player, b: u32) -> Result<&'s ludoforge_dungeons::Map, ludoforge_dungeons::Refusal> { <ludoforge_dungeons::Player>::map(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player, b: &ludoforge_dungeons::Dungeons, c: u32) -> Result<ludoforge_dungeons::Geometry, ludoforge_dungeons::Refusal> { <ludoforge_dungeons::Player>::shape(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player, b: u32, c: Option<u32>) -> Result<bool, ludoforge_dungeons::Refusal> { <ludoforge_dungeons::Player>::is_repeat(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player, b: &ludoforge_dungeons::Dungeons, c: u32) -> Result<ludoforge_dungeons::Order, ludoforge_dungeons::Refusal> { <ludoforge_dungeons::Player>::order(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player, b: &ludoforge_dungeons::Dungeons) -> ludoforge_dungeons::Delivery { <ludoforge_dungeons::Player>::random_map(a, b) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_dungeons::Player, b: ludoforge_dungeons::Delivery) { <ludoforge_dungeons::Player>::receive(a, b) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_dungeons::Player, b: &ludoforge_dungeons::Dungeons, c: u32, d: u32) -> Result<bool, ludoforge_dungeons::Refusal> { <ludoforge_dungeons::Player>::rate(a, b, c, d) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player) -> usize { <ludoforge_dungeons::Player>::ratings(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Player) -> serde_json::Value { <ludoforge_dungeons::Player>::to_json(a) } };
implements!(ludoforge_dungeons::Player: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_dungeons::Refusal as _;
const _: () = { fn f(x: &ludoforge_dungeons::Refusal) { match x { ludoforge_dungeons::Refusal::BadRating { 0: _0 } => { is::<u32>(_0); } ludoforge_dungeons::Refusal::BadShape { 0: _0 } => { is::<u32>(_0); } ludoforge_dungeons::Refusal::NeverServed { 0: _0 } => { is::<u32>(_0); } ludoforge_dungeons::Refusal::RatedOtherwise { 0: _0, 1: _1 } => { is::<u32>(_0); is::<u8>(_1); } ludoforge_dungeons::Refusal::Stale { 0: _0, 1: _1 } => { is::<u32>(_0); is::<u32>(_1); } ludoforge_dungeons::Refusal::NotYet { 0: _0, 1: _1 } => { is::<u32>(_0); is::<u32>(_1); } ludoforge_dungeons::Refusal::Full {} => {} } } };
implements!(ludoforge_dungeons::Refusal: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error);

use ludoforge_dungeons::SHAPES as _;
const _: () = { fn f() { is::<u32>(&ludoforge_dungeons::SHAPES) } };

use ludoforge_dungeons::RATINGS as _;
const _: () = { fn f() { is::<[&str; 6]>(&ludoforge_dungeons::RATINGS) } };

use ludoforge_dungeons::Delivery as _;
implements!(ludoforge_dungeons::Delivery: Send + Sync + Clone + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_dungeons::Order as _;
const _: () = { fn f<'s>(a: &'s ludoforge_dungeons::Order, b: &ludoforge_dungeons::Dungeons, c: &mut ludoforge_evolve::random::Rng) -> ludoforge_dungeons::Delivery { <ludoforge_dungeons::Order>::fill(a, b, c) } };
implements!(ludoforge_dungeons::Order: Send + Sync + Clone + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_dungeons::Dungeons as _;
implements!(ludoforge_dungeons::Dungeons: Send + Sync + ludoforge_kind::Kind<Task = ludoforge_dungeons::Task, Score = ludoforge_dungeons::Delivery>);

use ludoforge_dungeons::Task as _;
const _: () = { fn f(x: &ludoforge_dungeons::Task) { match x { ludoforge_dungeons::Task::Fill { 0: _0 } => { is::<ludoforge_dungeons::Order>(_0); } ludoforge_dungeons::Task::Visit { 0: _0 } => { is::<_>(_0); } } } };
implements!(ludoforge_dungeons::Task: Send + Sync + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_proto::v1::dungeons_client as _;

use ludoforge_proto::v1::dungeons_client::DungeonsClient as _;

use ludoforge_proto::v1::dungeons_server as _;

use ludoforge_proto::v1::dungeons_server::Dungeons as _;

use ludoforge_proto::v1::dungeons_server::DungeonsServer as _;

use ludoforge_proto::v1::dungeons_server::SERVICE_NAME as _;

use ludoforge_proto::v1::DungeonsPlayer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsPlayer) { match x { ludoforge_proto::v1::DungeonsPlayer { job: _job, player: _player, .. } => { is::<String>(_job); is::<String>(_player); } } } };
implements!(ludoforge_proto::v1::DungeonsPlayer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsOffer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsOffer) { match x { ludoforge_proto::v1::DungeonsOffer { number: _number, shapes: _shapes, .. } => { is::<u32>(_number); is::<Vec<ludoforge_proto::v1::DungeonsShape>>(_shapes); } } } };
implements!(ludoforge_proto::v1::DungeonsOffer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsShape as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsShape) { match x { ludoforge_proto::v1::DungeonsShape { number: _number, rooms: _rooms, path_rooms: _path_rooms, plan: _plan, svg: _svg, .. } => { is::<u32>(_number); is::<u32>(_rooms); is::<u32>(_path_rooms); is::<Vec<String>>(_plan); is::<String>(_svg); } } } };
implements!(ludoforge_proto::v1::DungeonsShape: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsChoice as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsChoice) { match x { ludoforge_proto::v1::DungeonsChoice { job: _job, player: _player, offer: _offer, shape: _shape, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_offer); is::<u32>(_shape); } } } };
implements!(ludoforge_proto::v1::DungeonsChoice: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsRandom as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsRandom) { match x { ludoforge_proto::v1::DungeonsRandom { job: _job, player: _player, offer: _offer, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_offer); } } } };
implements!(ludoforge_proto::v1::DungeonsRandom: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsMapNumber as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsMapNumber) { match x { ludoforge_proto::v1::DungeonsMapNumber { job: _job, player: _player, map: _map, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_map); } } } };
implements!(ludoforge_proto::v1::DungeonsMapNumber: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsMap as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsMap) { match x { ludoforge_proto::v1::DungeonsMap { number: _number, personalised: _personalised, rooms: _rooms, predicted: _predicted, evaluations: _evaluations, rating: _rating, plan: _plan, svg: _svg, tiled_json: _tiled_json, tileset_png: _tileset_png, .. } => { is::<u32>(_number); is::<bool>(_personalised); is::<u32>(_rooms); is::<f64>(_predicted); is::<u32>(_evaluations); is::<Option<u32>>(_rating); is::<Vec<String>>(_plan); is::<String>(_svg); is::<String>(_tiled_json); is::<bytes::Bytes>(_tileset_png); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::DungeonsMap) -> u32 { <ludoforge_proto::v1::DungeonsMap>::rating(a) } };
implements!(ludoforge_proto::v1::DungeonsMap: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsRating as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsRating) { match x { ludoforge_proto::v1::DungeonsRating { job: _job, player: _player, map: _map, rating: _rating, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_map); is::<u32>(_rating); } } } };
implements!(ludoforge_proto::v1::DungeonsRating: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsRated as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsRated) { match x { ludoforge_proto::v1::DungeonsRated { ratings: _ratings, .. } => { is::<u32>(_ratings); } } } };
implements!(ludoforge_proto::v1::DungeonsRated: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsHistory as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsHistory) { match x { ludoforge_proto::v1::DungeonsHistory { json: _json, .. } => { is::<String>(_json); } } } };
implements!(ludoforge_proto::v1::DungeonsHistory: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsForgotten as _;
implements!(ludoforge_proto::v1::DungeonsForgotten: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);
