// Checks of released items. Written by generate_rust.py.

use ludoforge_arcade::Cell as _;
const _: () = { const fn f(a: u8, b: u8) -> ludoforge_arcade::Cell { <ludoforge_arcade::Cell>::new(a, b) } };
implements!(ludoforge_arcade::Cell: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_arcade::Direction as _;
const _: () = { fn f(x: &ludoforge_arcade::Direction) { match x { ludoforge_arcade::Direction::Up {} => {} ludoforge_arcade::Direction::Right {} => {} ludoforge_arcade::Direction::Down {} => {} ludoforge_arcade::Direction::Left {} => {} } } };
implements!(ludoforge_arcade::Direction: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_arcade::SIZE as _;
const _: () = { fn f() { is::<u8>(&ludoforge_arcade::SIZE) } };

use ludoforge_arcade::Certificate as _;
const _: () = { fn f() { is::<u32>(&<ludoforge_arcade::Certificate>::GAMES) } };
const _: () = { fn f(a: &dyn ludoforge_arcade::Engine, b: &ludoforge_arcade::Game, c: Option<&ludoforge_arcade::Controller>, d: u32, e: ludoforge_evolve::random::Seed) -> ludoforge_arcade::Certificate { <ludoforge_arcade::Certificate>::new(a, b, c, d, e) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Certificate) -> impl std::iter::Iterator<Item = (&'static str, ludoforge_arcade::Record)> { <ludoforge_arcade::Certificate>::naive(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Certificate) -> impl std::iter::Iterator<Item = (&'static str, ludoforge_arcade::Record)> { <ludoforge_arcade::Certificate>::chasers(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Certificate) -> Option<ludoforge_arcade::Record> { <ludoforge_arcade::Certificate>::controller(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Certificate) -> Option<ludoforge_arcade::Verdict> { <ludoforge_arcade::Certificate>::verdict(a) } };
implements!(ludoforge_arcade::Certificate: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_arcade::Verdict as _;
const _: () = { fn f(x: &ludoforge_arcade::Verdict) { match x { ludoforge_arcade::Verdict { skill_gap: _skill_gap, certified: _certified, chaser_gap: _chaser_gap, deep: _deep, .. } => { is::<f64>(_skill_gap); is::<bool>(_certified); is::<f64>(_chaser_gap); is::<bool>(_deep); } } } };
implements!(ludoforge_arcade::Verdict: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::ser::Serialize);

use ludoforge_arcade::Ending as _;
const _: () = { fn f(x: &ludoforge_arcade::Ending) { match x { ludoforge_arcade::Ending::Won {} => {} ludoforge_arcade::Ending::Died {} => {} ludoforge_arcade::Ending::OutOfTime {} => {} } } };
implements!(ludoforge_arcade::Ending: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_arcade::Engine as _;
const _: () = { struct S(fn());
    impl ludoforge_arcade::Engine for S where Self: Sync {
        fn play(self: &Self, _: &ludoforge_arcade::Series<'_>, _: std::ops::Range<usize>) -> Vec<ludoforge_arcade::Outcome> { loop {} }
    } };
const _: () = { struct S(fn());
    impl ludoforge_arcade::Engine for S where Self: Sync {
        fn play(self: &Self, _: &ludoforge_arcade::Series<'_>, _: std::ops::Range<usize>) -> Vec<ludoforge_arcade::Outcome> { loop {} }
    } };
const _: () = { fn f<T: ludoforge_arcade::Engine>() { fn g<X: Sync>() {} g::<T>() } };
const _: () = { fn f(_: &dyn ludoforge_arcade::Engine) {} };

use ludoforge_arcade::Outcome as _;
implements!(ludoforge_arcade::Outcome: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_arcade::Record as _;
const _: () = { fn f(x: &ludoforge_arcade::Record) { match x { ludoforge_arcade::Record { win_rate: _win_rate, death_rate: _death_rate, mean_fitness: _mean_fitness, .. } => { is::<f64>(_win_rate); is::<f64>(_death_rate); is::<f64>(_mean_fitness); } } } };
implements!(ludoforge_arcade::Record: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_arcade::Reference as _;
const _: () = { fn f(x: &ludoforge_arcade::Reference) { match x { ludoforge_arcade::Reference {} => {} } } };
implements!(ludoforge_arcade::Reference: Send + Sync + ludoforge_arcade::Engine);

use ludoforge_arcade::Series as _;
const _: () = { fn f<'a>() { is::<usize>(&<ludoforge_arcade::Series<'a>>::WAVE) } };
const _: () = { fn f<'a>() { fn g<'a, X: Send>() {} g::<ludoforge_arcade::Series<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Sync>() {} g::<ludoforge_arcade::Series<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Clone>() {} g::<ludoforge_arcade::Series<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Copy>() {} g::<ludoforge_arcade::Series<'a>>() } };

use ludoforge_arcade::Learned as _;
const _: () = { fn f(x: &ludoforge_arcade::Learned) { match x { ludoforge_arcade::Learned { controller: _controller, first_best: _first_best, last_best: _last_best, playouts: _playouts, steps: _steps, .. } => { is::<ludoforge_arcade::Controller>(_controller); is::<f64>(_first_best); is::<f64>(_last_best); is::<u64>(_playouts); is::<u64>(_steps); } } } };
implements!(ludoforge_arcade::Learned: Send + Sync + Clone + std::fmt::Debug + PartialEq);

use ludoforge_arcade::Learner as _;
const _: () = { fn f(x: &ludoforge_arcade::Learner) { match x { ludoforge_arcade::Learner::Symmetric {} => {} ludoforge_arcade::Learner::Paper {} => {} _ => {} } } };
implements!(ludoforge_arcade::Learner: Send + Sync + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_arcade::Training as _;
const _: () = { fn f() { is::<u32>(&<ludoforge_arcade::Training>::MAX_PARENTS) } };
const _: () = { fn f() { is::<u32>(&<ludoforge_arcade::Training>::MAX_TRIALS) } };
const _: () = { fn f() { is::<u32>(&<ludoforge_arcade::Training>::MAX_GENERATIONS) } };
const _: () = { fn f(a: ludoforge_arcade::Learner, b: u32, c: u32, d: u32) -> Result<ludoforge_arcade::Training, ludoforge_kind::input::Invalid> { <ludoforge_arcade::Training>::new(a, b, c, d) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Training, b: &dyn ludoforge_arcade::Engine, c: &ludoforge_arcade::Game, d: ludoforge_evolve::random::Seed) -> ludoforge_arcade::Learned { <ludoforge_arcade::Training>::learn(a, b, c, d) } };
implements!(ludoforge_arcade::Training: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_arcade::Controller as _;
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Controller) -> maud::Markup { <ludoforge_arcade::Controller>::to_svg(a) } };
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_arcade::Controller, ludoforge_kind::input::InputError> { <ludoforge_arcade::Controller>::read(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_arcade::Controller, ludoforge_kind::input::InputError> { <ludoforge_arcade::Controller>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Controller) -> String { <ludoforge_arcade::Controller>::to_json(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Controller, b: &ludoforge_arcade::Playout<'_>) -> ludoforge_arcade::Direction { <ludoforge_arcade::Controller>::choose(a, b) } };
implements!(ludoforge_arcade::Controller: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_arcade::Playout as _;
const _: () = { fn f<'a>(a: &'a ludoforge_arcade::Game, b: ludoforge_evolve::random::Seed, c: usize) -> ludoforge_arcade::Playout<'a> { <ludoforge_arcade::Playout<'a>>::new(a, b, c) } };
const _: () = { fn f<'s, 'a>(a: &'s mut ludoforge_arcade::Playout<'a>, b: ludoforge_arcade::Direction) { <ludoforge_arcade::Playout<'a>>::step(a, b) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_arcade::Playout<'a>) -> Option<ludoforge_arcade::Ending> { <ludoforge_arcade::Playout<'a>>::ending(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_arcade::Playout<'a>) -> i32 { <ludoforge_arcade::Playout<'a>>::score(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_arcade::Playout<'a>) -> u8 { <ludoforge_arcade::Playout<'a>>::steps(a) } };
const _: () = { fn f<'s, 'a>(a: &'s ludoforge_arcade::Playout<'a>) -> impl std::iter::Iterator<Item = (ludoforge_arcade::Piece, ludoforge_arcade::Cell)> { <ludoforge_arcade::Playout<'a>>::pieces(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Playout<'_>) -> ludoforge_kind::scene::Scene { <ludoforge_arcade::Playout<'_>>::scene(a) } };
const _: () = { fn f<'a>() { fn g<'a, X: Send>() {} g::<ludoforge_arcade::Playout<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Sync>() {} g::<ludoforge_arcade::Playout<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Clone>() {} g::<ludoforge_arcade::Playout<'a>>() } };

use ludoforge_arcade::Game as _;
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Game) -> Vec<String> { <ludoforge_arcade::Game>::describe(a) } };
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_arcade::Game, ludoforge_kind::input::InputError> { <ludoforge_arcade::Game>::read(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_arcade::Game, ludoforge_kind::input::InputError> { <ludoforge_arcade::Game>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Game) -> String { <ludoforge_arcade::Game>::to_toml(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Game) -> u8 { <ludoforge_arcade::Game>::time_limit(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Game) -> u8 { <ludoforge_arcade::Game>::target_score(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Game, b: ludoforge_arcade::Cell) -> bool { <ludoforge_arcade::Game>::is_wall(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_arcade::Game) -> ludoforge_kind::scene::Scenery { <ludoforge_arcade::Game>::scenery(a) } };
implements!(ludoforge_arcade::Game: Send + Sync + Clone);

use ludoforge_arcade::Piece as _;
const _: () = { fn f(x: &ludoforge_arcade::Piece) { match x { ludoforge_arcade::Piece::Red {} => {} ludoforge_arcade::Piece::Green {} => {} ludoforge_arcade::Piece::Blue {} => {} ludoforge_arcade::Piece::Agent {} => {} } } };
const _: () = { fn f(a: ludoforge_arcade::Piece) -> &'static str { <ludoforge_arcade::Piece>::name(a) } };
implements!(ludoforge_arcade::Piece: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_arcade::Arcade as _;
implements!(ludoforge_arcade::Arcade: Send + Sync + ludoforge_kind::Kind);

use ludoforge_arcade::Tuned as _;
const _: () = { fn f(x: &ludoforge_arcade::Tuned) { match x { ludoforge_arcade::Tuned { 0: _0 } => { is::<ludoforge_evolve::simd::Simd>(_0); } } } };
implements!(ludoforge_arcade::Tuned: Send + Sync + Clone + Copy + Default + ludoforge_arcade::Engine);
