// Checks of released items. Written by generate_rust.py.

use ludoforge_metroidvania::Estimate as _;
const _: () = { fn f(x: &ludoforge_metroidvania::Estimate) { match x { ludoforge_metroidvania::Estimate { fitness: _fitness, terms: _terms, required_powerups: _required_powerups, .. } => { is::<f64>(_fitness); is::<ludoforge_metroidvania::Terms>(_terms); is::<Option<u32>>(_required_powerups); } } } };
const _: () = { fn f(a: &ludoforge_metroidvania::Level) -> ludoforge_metroidvania::Estimate { <ludoforge_metroidvania::Estimate>::of(a) } };
implements!(ludoforge_metroidvania::Estimate: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq);

use ludoforge_metroidvania::Terms as _;
const _: () = { fn f(x: &ludoforge_metroidvania::Terms) { match x { ludoforge_metroidvania::Terms { in_bounds: _in_bounds, staged_growth: _staged_growth, path_length: _path_length, dead_ends: _dead_ends, valid_placement: _valid_placement, reachable_exit: _reachable_exit, gradual_enemies: _gradual_enemies, powerup_gain: _powerup_gain, legitimate_traces: _legitimate_traces, powerup_distance: _powerup_distance, .. } => { is::<f64>(_in_bounds); is::<f64>(_staged_growth); is::<f64>(_path_length); is::<f64>(_dead_ends); is::<f64>(_valid_placement); is::<f64>(_reachable_exit); is::<f64>(_gradual_enemies); is::<f64>(_powerup_gain); is::<f64>(_legitimate_traces); is::<f64>(_powerup_distance); } } } };
const _: () = { fn f(a: ludoforge_metroidvania::Terms) -> [(&'static str, f64); 10] { <ludoforge_metroidvania::Terms>::named(a) } };
implements!(ludoforge_metroidvania::Terms: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_metroidvania::Keys as _;
const _: () = { fn f(x: &ludoforge_metroidvania::Keys) { match x { ludoforge_metroidvania::Keys { left: _left, right: _right, jump: _jump, fire: _fire } => { is::<bool>(_left); is::<bool>(_right); is::<bool>(_jump); is::<bool>(_fire); } } } };
implements!(ludoforge_metroidvania::Keys: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned);
implements!(ludoforge_metroidvania::Recording: std::iter::FromIterator<ludoforge_metroidvania::Keys>);

use ludoforge_metroidvania::Recording as _;
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_metroidvania::Recording, ludoforge_kind::input::InputError> { <ludoforge_metroidvania::Recording>::read(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_metroidvania::Recording, ludoforge_kind::input::InputError> { <ludoforge_metroidvania::Recording>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Recording) -> String { <ludoforge_metroidvania::Recording>::to_json(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Recording) -> impl std::iter::Iterator<Item = ludoforge_metroidvania::Keys> { <ludoforge_metroidvania::Recording>::frames(a) } };
implements!(ludoforge_metroidvania::Recording: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned + std::iter::FromIterator<ludoforge_metroidvania::Keys>);

use ludoforge_metroidvania::Cell as _;
const _: () = { fn f(x: &ludoforge_metroidvania::Cell) { match x { ludoforge_metroidvania::Cell { x: _x, y: _y } => { is::<u8>(_x); is::<u8>(_y); } } } };
implements!(ludoforge_metroidvania::Cell: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + serde::ser::Serialize + serde::de::DeserializeOwned + std::fmt::Display);

use ludoforge_metroidvania::Level as _;
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_metroidvania::Level, ludoforge_kind::input::InputError> { <ludoforge_metroidvania::Level>::read(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_metroidvania::Level, ludoforge_kind::input::InputError> { <ludoforge_metroidvania::Level>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Level) -> String { <ludoforge_metroidvania::Level>::to_tiled(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Level) -> Vec<String> { <ludoforge_metroidvania::Level>::describe_powerups(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Level) -> ludoforge_kind::scene::Scenery { <ludoforge_metroidvania::Level>::scenery(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Level) -> maud::Markup { <ludoforge_metroidvania::Level>::to_svg(a) } };
implements!(ludoforge_metroidvania::Level: Send + Sync + Clone + std::fmt::Debug + PartialEq);

use ludoforge_metroidvania::Ending as _;
const _: () = { fn f(x: &ludoforge_metroidvania::Ending) { match x { ludoforge_metroidvania::Ending::Won {} => {} ludoforge_metroidvania::Ending::Fell {} => {} ludoforge_metroidvania::Ending::Killed {} => {} ludoforge_metroidvania::Ending::Buried {} => {} _ => {} } } };
implements!(ludoforge_metroidvania::Ending: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::ser::Serialize);

use ludoforge_metroidvania::Play as _;
const _: () = { fn f<'a>(a: &'a ludoforge_metroidvania::Level) -> ludoforge_metroidvania::Play<'a> { <ludoforge_metroidvania::Play<'a>>::new(a) } };
const _: () = { fn f<'a>(a: &'a ludoforge_metroidvania::Level) -> ludoforge_metroidvania::Play<'a> { <ludoforge_metroidvania::Play<'a>>::without_enemies(a) } };
const _: () = { fn f<'a>(a: ludoforge_metroidvania::Play<'a>, b: &ludoforge_metroidvania::Recording) -> ludoforge_metroidvania::Play<'a> { <ludoforge_metroidvania::Play<'a>>::replay(a, b) } };
const _: () = { fn f<'s, 'a>(a: &'s mut ludoforge_metroidvania::Play<'a>, b: ludoforge_metroidvania::Keys) { <ludoforge_metroidvania::Play<'a>>::step(a, b) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_metroidvania::Play<'a>) -> Option<ludoforge_metroidvania::Ending> { <ludoforge_metroidvania::Play<'a>>::ending(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_metroidvania::Play<'a>) -> u32 { <ludoforge_metroidvania::Play<'a>>::frames(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_metroidvania::Play<'a>) -> f64 { <ludoforge_metroidvania::Play<'a>>::seconds(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_metroidvania::Play<'a>) -> u32 { <ludoforge_metroidvania::Play<'a>>::hearts(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_metroidvania::Play<'a>) -> &'s [usize] { <ludoforge_metroidvania::Play<'a>>::powerups(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_metroidvania::Play<'a>) -> [f64; 2] { <ludoforge_metroidvania::Play<'a>>::position(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Play<'_>) -> ludoforge_kind::scene::Scene { <ludoforge_metroidvania::Play<'_>>::scene(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Play<'_>) -> Vec<String> { <ludoforge_metroidvania::Play<'_>>::powers(a) } };
const _: () = { fn f<'a>() { fn g<'a, X: Send>() {} g::<ludoforge_metroidvania::Play<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Sync>() {} g::<ludoforge_metroidvania::Play<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Clone>() {} g::<ludoforge_metroidvania::Play<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: std::fmt::Debug>() {} g::<ludoforge_metroidvania::Play<'a>>() } };

use ludoforge_metroidvania::DEFAULT_BUDGET as _;
const _: () = { fn f() { is::<u64>(&ludoforge_metroidvania::DEFAULT_BUDGET) } };

use ludoforge_metroidvania::Proof as _;
const _: () = { fn f(x: &ludoforge_metroidvania::Proof) { match x { ludoforge_metroidvania::Proof { solution: _solution, required_powerups: _required_powerups, skippable_powerups: _skippable_powerups, stuck: _stuck, can_fall_out: _can_fall_out, .. } => { is::<Option<ludoforge_metroidvania::Recording>>(_solution); is::<Option<u32>>(_required_powerups); is::<Option<Vec<usize>>>(_skippable_powerups); is::<Option<Vec<ludoforge_metroidvania::Cell>>>(_stuck); is::<Option<bool>>(_can_fall_out); } } } };
const _: () = { fn f(a: &ludoforge_metroidvania::Level, b: u64) -> ludoforge_metroidvania::Proof { <ludoforge_metroidvania::Proof>::of(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Proof) -> ludoforge_metroidvania::Verdict { <ludoforge_metroidvania::Proof>::verdict(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Proof) -> Option<bool> { <ludoforge_metroidvania::Proof>::solvable(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_metroidvania::Proof, b: &ludoforge_metroidvania::Level) -> Vec<String> { <ludoforge_metroidvania::Proof>::describe(a, b) } };
implements!(ludoforge_metroidvania::Proof: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_metroidvania::Verdict as _;
const _: () = { fn f(x: &ludoforge_metroidvania::Verdict) { match x { ludoforge_metroidvania::Verdict::Solvable {} => {} ludoforge_metroidvania::Verdict::NotSolvable {} => {} ludoforge_metroidvania::Verdict::Unknown {} => {} } } };
implements!(ludoforge_metroidvania::Verdict: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::ser::Serialize);

use ludoforge_metroidvania::Metroidvania as _;
implements!(ludoforge_metroidvania::Metroidvania: Send + Sync + ludoforge_kind::Kind);
