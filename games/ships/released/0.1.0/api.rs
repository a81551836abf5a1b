// Checks of released items. Written by generate_rust.py.

use ludoforge_proto::v1::ships_client as _;

use ludoforge_proto::v1::ships_client::ShipsClient as _;

use ludoforge_proto::v1::ships_server as _;

use ludoforge_proto::v1::ships_server::Ships as _;

use ludoforge_proto::v1::ships_server::ShipsServer as _;

use ludoforge_proto::v1::ships_server::SERVICE_NAME as _;

use ludoforge_proto::v1::ShipsPlayer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsPlayer) { match x { ludoforge_proto::v1::ShipsPlayer { job: _job, player: _player, .. } => { is::<String>(_job); is::<String>(_player); } } } };
implements!(ludoforge_proto::v1::ShipsPlayer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsChoice as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsChoice) { match x { ludoforge_proto::v1::ShipsChoice { job: _job, player: _player, round: _round, hull: _hull, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_round); is::<u32>(_hull); } } } };
implements!(ludoforge_proto::v1::ShipsChoice: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsForgotten as _;
implements!(ludoforge_proto::v1::ShipsForgotten: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsRound as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsRound) { match x { ludoforge_proto::v1::ShipsRound { number: _number, hulls: _hulls, weights: _weights, taste_json: _taste_json, lesson: _lesson, .. } => { is::<u32>(_number); is::<Vec<ludoforge_proto::v1::ShipsHull>>(_hulls); is::<std::collections::HashMap<String, f64>>(_weights); is::<String>(_taste_json); is::<Option<ludoforge_proto::v1::ShipsLesson>>(_lesson); } } } };
implements!(ludoforge_proto::v1::ShipsRound: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsHull as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsHull) { match x { ludoforge_proto::v1::ShipsHull { number: _number, points: _points, weapons: _weapons, thrusters: _thrusters, fitness: _fitness, scores: _scores, svg: _svg, hull_json: _hull_json, genome_json: _genome_json, .. } => { is::<u32>(_number); is::<Vec<ludoforge_proto::v1::ShipsPoint>>(_points); is::<Vec<u32>>(_weapons); is::<Vec<u32>>(_thrusters); is::<f64>(_fitness); is::<std::collections::HashMap<String, f64>>(_scores); is::<String>(_svg); is::<String>(_hull_json); is::<String>(_genome_json); } } } };
implements!(ludoforge_proto::v1::ShipsHull: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsPoint as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsPoint) { match x { ludoforge_proto::v1::ShipsPoint { x: _x, y: _y, .. } => { is::<f64>(_x); is::<f64>(_y); } } } };
implements!(ludoforge_proto::v1::ShipsPoint: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsLesson as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsLesson) { match x { ludoforge_proto::v1::ShipsLesson { steps: _steps, settled: _settled, focus: _focus, .. } => { is::<u32>(_steps); is::<bool>(_settled); is::<Vec<String>>(_focus); } } } };
implements!(ludoforge_proto::v1::ShipsLesson: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_ships::online as _;

use ludoforge_ships::online::simulation as _;

use ludoforge_ships::online::simulation::Trial as _;
const _: () = { fn f(x: &ludoforge_ships::online::simulation::Trial) { match x { ludoforge_ships::online::simulation::Trial { player: _player, random: _random, .. } => { is::<ludoforge_ships::online::simulation::Outcome>(_player); is::<ludoforge_ships::online::simulation::Outcome>(_random); } } } };
implements!(ludoforge_ships::online::simulation::Trial: Send + Sync + Clone + Copy + std::fmt::Debug);

use ludoforge_ships::online::simulation::Outcome as _;
const _: () = { fn f(x: &ludoforge_ships::online::simulation::Outcome) { match x { ludoforge_ships::online::simulation::Outcome { best: _best, mean: _mean, agreement: _agreement, .. } => { is::<f64>(_best); is::<f64>(_mean); is::<f64>(_agreement); } } } };
implements!(ludoforge_ships::online::simulation::Outcome: Send + Sync + Clone + Copy + std::fmt::Debug);

use ludoforge_ships::online::simulation::trial as _;
const _: () = { fn f(a: &ludoforge_ships::Ships, b: u32, c: ludoforge_evolve::random::Seed) -> Result<ludoforge_ships::online::simulation::Trial, String> { ludoforge_ships::online::simulation::trial(a, b, c) } };

use ludoforge_ships::online::PLAYER_KEY as _;
const _: () = { fn f() { is::<&str>(&ludoforge_ships::online::PLAYER_KEY) } };

use ludoforge_ships::online::Request as _;
const _: () = { fn f(x: &ludoforge_ships::online::Request) { match x { ludoforge_ships::online::Request::Opening {} => {} ludoforge_ships::online::Request::After { round: _round, chosen: _chosen } => { is::<ludoforge_ships::online::Round>(_round); is::<usize>(_chosen); } } } };
implements!(ludoforge_ships::online::Request: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_ships::online::Round as _;
const _: () = { fn f(x: &ludoforge_ships::online::Round) { match x { ludoforge_ships::online::Round { number: _number, hulls: _hulls, lesson: _lesson, .. } => { is::<u32>(_number); is::<Vec<ludoforge_evolve::cppn::Genome>>(_hulls); is::<Option<ludoforge_ships::online::Lesson>>(_lesson); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::online::Round, b: &ludoforge_ships::Ships) -> ludoforge_ships::Judge { <ludoforge_ships::online::Round>::judge(a, b) } };
implements!(ludoforge_ships::online::Round: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_ships::online::Lesson as _;
const _: () = { fn f(x: &ludoforge_ships::online::Lesson) { match x { ludoforge_ships::online::Lesson { chosen: _chosen, steps: _steps, settled: _settled, focus: _focus, .. } => { is::<usize>(_chosen); is::<u32>(_steps); is::<bool>(_settled); is::<Vec<String>>(_focus); } } } };
implements!(ludoforge_ships::online::Lesson: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_ships::Constraint as _;
const _: () = { fn f(x: &ludoforge_ships::Constraint) { match x { ludoforge_ships::Constraint::Outline {} => {} ludoforge_ships::Constraint::Area {} => {} ludoforge_ships::Constraint::Weapons {} => {} ludoforge_ships::Constraint::Thrusters {} => {} ludoforge_ships::Constraint::LineOfFire {} => {} ludoforge_ships::Constraint::Balance {} => {} _ => {} } } };
const _: () = { fn f(a: ludoforge_ships::Constraint) -> &'static str { <ludoforge_ships::Constraint>::complaint(a) } };
implements!(ludoforge_ships::Constraint: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::ser::Serialize);

use ludoforge_ships::Violation as _;
const _: () = { fn f(x: &ludoforge_ships::Violation) { match x { ludoforge_ships::Violation { constraint: _constraint, distance: _distance } => { is::<ludoforge_ships::Constraint>(_constraint); is::<f64>(_distance); } } } };
implements!(ludoforge_ships::Violation: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::ser::Serialize);

use ludoforge_ships::Point as _;
const _: () = { fn f(x: &ludoforge_ships::Point) { is::<[f64; 2]>(x) } };

use ludoforge_ships::Attachment as _;
const _: () = { fn f(x: &ludoforge_ships::Attachment) { match x { ludoforge_ships::Attachment { point: _point, kind: _kind } => { is::<usize>(_point); is::<ludoforge_ships::Equipment>(_kind); } } } };
implements!(ludoforge_ships::Attachment: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_ships::Equipment as _;
const _: () = { fn f(x: &ludoforge_ships::Equipment) { match x { ludoforge_ships::Equipment::Weapon {} => {} ludoforge_ships::Equipment::Thruster {} => {} } } };
implements!(ludoforge_ships::Equipment: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_ships::Hull as _;
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_ships::Hull, ludoforge_kind::input::InputError> { <ludoforge_ships::Hull>::read(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_ships::Hull, ludoforge_kind::input::InputError> { <ludoforge_ships::Hull>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Hull) -> String { <ludoforge_ships::Hull>::to_json(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Hull) -> &'s [ludoforge_ships::Point] { <ludoforge_ships::Hull>::points(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Hull) -> &'s [ludoforge_ships::Attachment] { <ludoforge_ships::Hull>::attachments(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Hull) -> maud::Markup { <ludoforge_ships::Hull>::to_svg(a) } };
implements!(ludoforge_ships::Hull: Send + Sync + Clone + std::fmt::Debug + PartialEq);

use ludoforge_ships::network as _;
const _: () = { fn f(a: &ludoforge_evolve::cppn::Genome) -> ludoforge_network::Network { ludoforge_ships::network(a) } };

use ludoforge_ships::read_genome as _;
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_evolve::cppn::Genome, ludoforge_kind::input::InputError> { ludoforge_ships::read_genome(a) } };

use ludoforge_ships::Assessment as _;
const _: () = { fn f(x: &ludoforge_ships::Assessment) { match x { ludoforge_ships::Assessment { feasible: _feasible, violations: _violations, fitness: _fitness, area: _area, scores: _scores, other_scores: _other_scores, .. } => { is::<bool>(_feasible); is::<Vec<ludoforge_ships::Violation>>(_violations); is::<Option<f64>>(_fitness); is::<Option<f64>>(_area); is::<std::collections::BTreeMap<String, f64>>(_scores); is::<std::collections::BTreeMap<String, f64>>(_other_scores); } } } };
implements!(ludoforge_ships::Assessment: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize);

use ludoforge_ships::Judge as _;
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Judge, b: ludoforge_ships::Taste) -> ludoforge_ships::Judge { <ludoforge_ships::Judge>::with_taste(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Judge) -> &'s ludoforge_ships::Taste { <ludoforge_ships::Judge>::taste(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Judge, b: &ludoforge_evolve::cppn::Genome) -> ludoforge_ships::Hull { <ludoforge_ships::Judge>::grow(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Judge, b: &ludoforge_ships::Hull) -> ludoforge_ships::Assessment { <ludoforge_ships::Judge>::assess(a, b) } };
implements!(ludoforge_ships::Judge: Send + Sync + Clone + std::fmt::Debug + Default);

use ludoforge_ships::Search as _;
implements!(ludoforge_ships::Search: Send + Sync + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_ships::Settings as _;
implements!(ludoforge_ships::Settings: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize + serde::de::DeserializeOwned + Default);

use ludoforge_ships::Taste as _;
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_ships::Taste, ludoforge_kind::input::InputError> { <ludoforge_ships::Taste>::read(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Taste) -> String { <ludoforge_ships::Taste>::to_json(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Taste) -> impl std::iter::Iterator<Item = (&'s str, f64)> { <ludoforge_ships::Taste>::weights(a) } };
implements!(ludoforge_ships::Taste: Send + Sync + Clone + std::fmt::Debug);

use ludoforge_ships::Ships as _;
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Ships, b: &ludoforge_ships::online::Request, c: ludoforge_evolve::random::Seed) -> Result<ludoforge_ships::online::Round, String> { <ludoforge_ships::Ships>::play(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_ships::Ships) -> &'s ludoforge_ships::Judge { <ludoforge_ships::Ships>::judge(a) } };
implements!(ludoforge_ships::Ships: Send + Sync + Clone + std::fmt::Debug + ludoforge_kind::Kind<Settings = ludoforge_ships::Settings, Search = ludoforge_ships::Search, Task = ludoforge_ships::Task, Score = ludoforge_ships::Score>);

use ludoforge_ships::Task as _;
const _: () = { fn f(x: &ludoforge_ships::Task) { match x { ludoforge_ships::Task::Judge { 0: _0 } => { is::<ludoforge_evolve::cppn::Genome>(_0); } ludoforge_ships::Task::Round { 0: _0 } => { is::<Box<ludoforge_ships::online::Request>>(_0); } } } };
implements!(ludoforge_ships::Task: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_ships::Score as _;
const _: () = { fn f(x: &ludoforge_ships::Score) { match x { ludoforge_ships::Score::Judged { 0: _0 } => { is::<ludoforge_evolve::two_population::Verdict<Vec<f64>>>(_0); } ludoforge_ships::Score::Round { 0: _0 } => { is::<Box<ludoforge_ships::online::Round>>(_0); } } } };
implements!(ludoforge_ships::Score: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize + serde::de::DeserializeOwned);
