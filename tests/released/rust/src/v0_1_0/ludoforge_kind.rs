// The public items of ludoforge_kind. Written by generate.py.

use ludoforge_kind::input as _;

use ludoforge_kind::input::Document as _;
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_kind::input::Document, ludoforge_kind::input::InputError> { <ludoforge_kind::input::Document>::read(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_kind::input::Document, ludoforge_kind::input::InputError> { <ludoforge_kind::input::Document>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_kind::input::Document, b: &str) -> Result<(), ludoforge_kind::input::InputError> { <ludoforge_kind::input::Document>::set(a, b) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_kind::input::Document, b: &str, c: impl serde::ser::Serialize, d: &str) -> Result<(), ludoforge_kind::input::InputError> { <ludoforge_kind::input::Document>::set_value(a, b, c, d) } };
const _: () = { fn f<'s, T: serde::de::DeserializeOwned>(a: &'s ludoforge_kind::input::Document) -> Result<T, ludoforge_kind::input::InputError> { <ludoforge_kind::input::Document>::deserialize::<T>(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::input::Document, b: &str) -> Vec<String> { <ludoforge_kind::input::Document>::strings(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::input::Document, b: ludoforge_kind::input::Invalid) -> ludoforge_kind::input::InputError { <ludoforge_kind::input::Document>::locate(a, b) } };
implements!(ludoforge_kind::input::Document: Send + Sync + Clone + std::fmt::Debug);

use ludoforge_kind::input::InputError as _;
const _: () = { fn f(a: impl std::fmt::Display, b: impl std::fmt::Display) -> ludoforge_kind::input::InputError { <ludoforge_kind::input::InputError>::new(a, b) } };
implements!(ludoforge_kind::input::InputError: Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display);

use ludoforge_kind::input::Invalid as _;
const _: () = { fn f(a: impl Into<String>, b: impl std::fmt::Display) -> ludoforge_kind::input::Invalid { <ludoforge_kind::input::Invalid>::new(a, b) } };
const _: () = { fn f(a: ludoforge_kind::input::Invalid, b: &str) -> ludoforge_kind::input::Invalid { <ludoforge_kind::input::Invalid>::under(a, b) } };
implements!(ludoforge_kind::input::Invalid: Send + Sync + serde::de::Error + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error);

use ludoforge_kind::input::known_format as _;
const _: () = { fn f(a: u32, b: u32) -> Result<(), ludoforge_kind::input::Invalid> { ludoforge_kind::input::known_format(a, b) } };

use ludoforge_kind::input::within as _;
const _: () = { fn f<T: PartialOrd + std::fmt::Display>(a: &str, b: T, c: std::ops::RangeInclusive<T>) -> Result<(), ludoforge_kind::input::Invalid> { ludoforge_kind::input::within::<T>(a, b, c) } };

use ludoforge_kind::input::parse_json as _;
const _: () = { fn f<T: serde::de::DeserializeOwned>(a: &str, b: &str) -> Result<T, ludoforge_kind::input::InputError> { ludoforge_kind::input::parse_json::<T>(a, b) } };

use ludoforge_kind::input::read_json as _;
const _: () = { fn f<T: serde::de::DeserializeOwned>(a: &std::path::Path) -> Result<T, ludoforge_kind::input::InputError> { ludoforge_kind::input::read_json::<T>(a) } };

use ludoforge_kind::input::choose as _;
const _: () = { fn f(a: &str, b: &str, c: &[&str]) -> Result<usize, String> { ludoforge_kind::input::choose(a, b, c) } };

use ludoforge_kind::input::read_text as _;
const _: () = { fn f(a: &std::path::Path) -> Result<String, ludoforge_kind::input::InputError> { ludoforge_kind::input::read_text(a) } };

use ludoforge_kind::report as _;

use ludoforge_kind::report::Series as _;
const _: () = { fn f(a: impl Into<String>, b: Vec<(f64, f64)>) -> ludoforge_kind::report::Series { <ludoforge_kind::report::Series>::new(a, b) } };
implements!(ludoforge_kind::report::Series: Send + Sync);

use ludoforge_kind::report::line_chart as _;
const _: () = { fn f(a: &str, b: &str, c: &[ludoforge_kind::report::Series]) -> maud::Markup { ludoforge_kind::report::line_chart(a, b, c) } };

use ludoforge_kind::report::scatter_chart as _;
const _: () = { fn f(a: &str, b: &str, c: Vec<(f64, f64)>) -> maud::Markup { ludoforge_kind::report::scatter_chart(a, b, c) } };

use ludoforge_kind::report::stacked_chart as _;
const _: () = { fn f(a: &str, b: &str, c: impl std::iter::IntoIterator<Item = (String, Vec<(f64, f64)>)>) -> maud::Markup { ludoforge_kind::report::stacked_chart(a, b, c) } };

use ludoforge_kind::report::STYLE as _;
const _: () = { fn f() { is::<&str>(&ludoforge_kind::report::STYLE) } };

use ludoforge_kind::report::STAGE_SCRIPT as _;
const _: () = { fn f() { is::<&str>(&ludoforge_kind::report::STAGE_SCRIPT) } };

use ludoforge_kind::report::fitness_chart as _;
const _: () = { fn f(a: &ludoforge_kind::History) -> maud::Markup { ludoforge_kind::report::fitness_chart(a) } };

use ludoforge_kind::report::thousands as _;
const _: () = { fn f(a: u64) -> String { ludoforge_kind::report::thousands(a) } };

use ludoforge_kind::report::duration as _;
const _: () = { fn f(a: f64) -> String { ludoforge_kind::report::duration(a) } };

use ludoforge_kind::scene as _;

use ludoforge_kind::scene::NIGHT as _;
const _: () = { fn f() { is::<&str>(&ludoforge_kind::scene::NIGHT) } };

use ludoforge_kind::scene::WHITE as _;
const _: () = { fn f() { is::<&str>(&ludoforge_kind::scene::WHITE) } };

use ludoforge_kind::scene::PRIMARIES as _;
const _: () = { fn f() { is::<[(&str, &str, &str); 3]>(&ludoforge_kind::scene::PRIMARIES) } };

use ludoforge_kind::scene::Shape as _;
const _: () = { fn f(a: &str, b: impl Into<String>, c: impl Into<String>) -> ludoforge_kind::scene::Shape { <ludoforge_kind::scene::Shape>::new(a, b, c) } };
const _: () = { fn f(a: &str, b: impl Into<String>, c: usize, d: impl std::iter::IntoIterator<Item = bool>) -> ludoforge_kind::scene::Shape { <ludoforge_kind::scene::Shape>::of_cells(a, b, c, d) } };
const _: () = { fn f(a: ludoforge_kind::scene::Shape, b: &str) -> ludoforge_kind::scene::Shape { <ludoforge_kind::scene::Shape>::and(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::scene::Shape) -> &'s str { <ludoforge_kind::scene::Shape>::name(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::scene::Shape) -> maud::Markup { <ludoforge_kind::scene::Shape>::to_svg(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::scene::Shape) -> maud::Markup { <ludoforge_kind::scene::Shape>::icon(a) } };
implements!(ludoforge_kind::scene::Shape: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_kind::scene::Sprite as _;
const _: () = { fn f(x: &ludoforge_kind::scene::Sprite) { match x { ludoforge_kind::scene::Sprite { shape: _shape, at: _at, id: _id, facing: _facing, colour: _colour, .. } => { is::<usize>(_shape); is::<[f32; 2]>(_at); is::<Option<usize>>(_id); is::<Option<[f32; 2]>>(_facing); is::<Option<String>>(_colour); } } } };
const _: () = { fn f(a: usize, b: [f32; 2]) -> ludoforge_kind::scene::Sprite { <ludoforge_kind::scene::Sprite>::new(a, b) } };
const _: () = { fn f(a: ludoforge_kind::scene::Sprite, b: usize) -> ludoforge_kind::scene::Sprite { <ludoforge_kind::scene::Sprite>::known_as(a, b) } };
implements!(ludoforge_kind::scene::Sprite: Send + Sync + Clone + std::fmt::Debug + Default + serde::ser::Serialize);

use ludoforge_kind::scene::Scenery as _;
const _: () = { fn f(x: &ludoforge_kind::scene::Scenery) { match x { ludoforge_kind::scene::Scenery { size: _size, view: _view, layers: _layers, shapes: _shapes } => { is::<[f32; 2]>(_size); is::<[f32; 2]>(_view); is::<Vec<ludoforge_kind::scene::Shape>>(_layers); is::<Vec<ludoforge_kind::scene::Shape>>(_shapes); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::scene::Scenery, b: &[ludoforge_kind::scene::Sprite]) -> maud::Markup { <ludoforge_kind::scene::Scenery>::draw(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::scene::Scenery, b: &[ludoforge_kind::scene::Sprite]) -> maud::Markup { <ludoforge_kind::scene::Scenery>::to_svg(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::scene::Scenery) -> maud::Markup { <ludoforge_kind::scene::Scenery>::key(a) } };
implements!(ludoforge_kind::scene::Scenery: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_kind::scene::Scene as _;
const _: () = { fn f(x: &ludoforge_kind::scene::Scene) { match x { ludoforge_kind::scene::Scene { sprites: _sprites, faint: _faint } => { is::<Vec<ludoforge_kind::scene::Sprite>>(_sprites); is::<Vec<usize>>(_faint); } } } };
implements!(ludoforge_kind::scene::Scene: Send + Sync + Clone + std::fmt::Debug + Default + serde::ser::Serialize);

use ludoforge_kind::Catalog as _;
const _: () = { fn f<K: ludoforge_kind::Kind>(a: ludoforge_kind::Catalog) -> ludoforge_kind::Catalog { <ludoforge_kind::Catalog>::with::<K>(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::Catalog) -> Vec<&'static str> { <ludoforge_kind::Catalog>::names(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::Catalog, b: &str) -> Result<&'static str, ludoforge_kind::input::Invalid> { <ludoforge_kind::Catalog>::template(a, b) } };
implements!(ludoforge_kind::Catalog: Send + Sync + Clone + Default);

use ludoforge_kind::Evaluator as _;
const _: () = { struct S(fn());
    impl ludoforge_kind::Evaluator for S {
        fn ask(self: &mut Self, _: &str) -> Result<serde_json::Map<String, serde_json::Value>, String> { loop {} }
    } };
const _: () = { struct S(fn());
    impl ludoforge_kind::Evaluator for S {
        fn ask(self: &mut Self, _: &str) -> Result<serde_json::Map<String, serde_json::Value>, String> { loop {} }
    } };
const _: () = { fn f(_: &dyn ludoforge_kind::Evaluator) {} };

use ludoforge_kind::Kind as _;
const _: () = { struct S<Settings, Search, Task, Score>(fn(Settings, Search, Task, Score));
    impl<Settings: serde::ser::Serialize + serde::de::DeserializeOwned + Default, Search: serde::ser::Serialize + serde::de::DeserializeOwned + Send, Task: serde::ser::Serialize + serde::de::DeserializeOwned + Send, Score: serde::ser::Serialize + serde::de::DeserializeOwned> ludoforge_kind::Kind for S<Settings, Search, Task, Score> where Self: Sized + Send + Sync + 'static {
        const NAME: &'static str = panic!();
        const TEMPLATE: &'static str = panic!();
        const STATE_FORMAT: u32 = panic!();
        type Settings = Settings;
        type Search = Search;
        type Task = Task;
        type Score = Score;
        fn default_size(_: &Self::Settings) -> ludoforge_kind::Size { loop {} }
        fn new(_: &ludoforge_kind::Job, _: Self::Settings) -> Result<Self, ludoforge_kind::input::Invalid> { loop {} }
        fn start(self: &Self, _: &mut ludoforge_evolve::random::Rng) -> Self::Search { loop {} }
        fn ask(self: &Self, _: &mut Self::Search, _: &mut ludoforge_evolve::random::Rng) -> Vec<Self::Task> { loop {} }
        fn evaluate(self: &Self, _: &Self::Task, _: ludoforge_evolve::random::Seed) -> Result<Self::Score, String> { loop {} }
        fn check(self: &Self, _: &Self::Score) -> Result<(), String> { loop {} }
        fn tell(self: &Self, _: &mut Self::Search, _: Vec<ludoforge_kind::Scored<Self>>) -> ludoforge_kind::Summary { loop {} }
        fn export(self: &Self, _: &[Self::Search], _: &ludoforge_kind::History) -> ludoforge_kind::Export { loop {} }
    } };
const _: () = { struct S<Settings, Search, Task, Score>(fn(Settings, Search, Task, Score));
    impl<Settings: serde::ser::Serialize + serde::de::DeserializeOwned + Default, Search: serde::ser::Serialize + serde::de::DeserializeOwned + Send, Task: serde::ser::Serialize + serde::de::DeserializeOwned + Send, Score: serde::ser::Serialize + serde::de::DeserializeOwned> ludoforge_kind::Kind for S<Settings, Search, Task, Score> where Self: Sized + Send + Sync + 'static {
        const NAME: &'static str = panic!();
        const TEMPLATE: &'static str = panic!();
        const STATE_FORMAT: u32 = panic!();
        const DEFAULT_TIMEOUT: f64 = panic!();
        type Settings = Settings;
        type Search = Search;
        type Task = Task;
        type Score = Score;
        fn default_size(_: &Self::Settings) -> ludoforge_kind::Size { loop {} }
        fn new(_: &ludoforge_kind::Job, _: Self::Settings) -> Result<Self, ludoforge_kind::input::Invalid> { loop {} }
        fn start(self: &Self, _: &mut ludoforge_evolve::random::Rng) -> Self::Search { loop {} }
        fn window(self: &Self) -> usize { loop {} }
        fn ask(self: &Self, _: &mut Self::Search, _: &mut ludoforge_evolve::random::Rng) -> Vec<Self::Task> { loop {} }
        fn evaluate(self: &Self, _: &Self::Task, _: ludoforge_evolve::random::Seed) -> Result<Self::Score, String> { loop {} }
        fn evaluator(self: &Self) -> Option<&str> { loop {} }
        fn evaluate_outside(self: &Self, _: &Self::Task, _: ludoforge_evolve::random::Seed, _: &mut dyn ludoforge_kind::Evaluator) -> Result<Self::Score, String> { loop {} }
        fn sole_request(self: &Self, _: &Self::Task, _: ludoforge_evolve::random::Seed) -> Option<String> { loop {} }
        fn score_of_answer(self: &Self, _: &serde_json::Map<String, serde_json::Value>) -> Result<Self::Score, String> { loop {} }
        fn check(self: &Self, _: &Self::Score) -> Result<(), String> { loop {} }
        fn tell(self: &Self, _: &mut Self::Search, _: Vec<ludoforge_kind::Scored<Self>>) -> ludoforge_kind::Summary { loop {} }
        fn columns(self: &Self) -> Vec<String> { loop {} }
        fn closing(self: &Self, _: &mut Self::Search) -> Vec<Self::Task> { loop {} }
        fn tell_closing(self: &Self, _: &mut Self::Search, _: Vec<ludoforge_kind::Scored<Self>>) { loop {} }
        fn export(self: &Self, _: &[Self::Search], _: &ludoforge_kind::History) -> ludoforge_kind::Export { loop {} }
        fn preview(self: &Self, _: &[Self::Search], _: &ludoforge_kind::History) -> ludoforge_kind::Export { loop {} }
        fn is_live(self: &Self) -> bool { loop {} }
        fn export_live(self: &Self, _: &ludoforge_kind::Records) -> Result<ludoforge_kind::Export, String> { loop {} }
    } };
const _: () = { fn f<T: ludoforge_kind::Kind>() { fn g<X: Sized + Send + Sync + 'static>() {} g::<T>() } };
const _: () = { fn f<T: ludoforge_kind::Kind>() { fn g<X: serde::ser::Serialize + serde::de::DeserializeOwned + Default>() {} g::<T::Settings>() } };
const _: () = { fn f<T: ludoforge_kind::Kind>() { fn g<X: serde::ser::Serialize + serde::de::DeserializeOwned + Send>() {} g::<T::Search>() } };
const _: () = { fn f<T: ludoforge_kind::Kind>() { fn g<X: serde::ser::Serialize + serde::de::DeserializeOwned + Send>() {} g::<T::Task>() } };
const _: () = { fn f<T: ludoforge_kind::Kind>() { fn g<X: serde::ser::Serialize + serde::de::DeserializeOwned>() {} g::<T::Score>() } };

use ludoforge_kind::Scored as _;
const _: () = { fn f<K: ludoforge_kind::Kind>(x: &ludoforge_kind::Scored<K>) { match x { ludoforge_kind::Scored { task: _task, score: _score } => { is::<K::Task>(_task); is::<Option<K::Score>>(_score); } } } };
const _: () = { fn f<K: ludoforge_kind::Kind>() where <K as ludoforge_kind::Kind>::Score: Send { fn g<K: ludoforge_kind::Kind, X: Send>() where <K as ludoforge_kind::Kind>::Score: Send {} g::<K, ludoforge_kind::Scored<K>>() } };
const _: () = { fn f<K: ludoforge_kind::Kind>() where <K as ludoforge_kind::Kind>::Task: Sync, <K as ludoforge_kind::Kind>::Score: Sync { fn g<K: ludoforge_kind::Kind, X: Sync>() where <K as ludoforge_kind::Kind>::Task: Sync, <K as ludoforge_kind::Kind>::Score: Sync {} g::<K, ludoforge_kind::Scored<K>>() } };

use ludoforge_kind::Summary as _;
const _: () = { fn f(x: &ludoforge_kind::Summary) { match x { ludoforge_kind::Summary { best: _best, mean: _mean, extra: _extra } => { is::<Option<f64>>(_best); is::<Option<f64>>(_mean); is::<Vec<f64>>(_extra); } } } };
const _: () = { fn f(a: impl std::iter::IntoIterator<Item = f64>) -> ludoforge_kind::Summary { <ludoforge_kind::Summary>::of(a) } };
implements!(ludoforge_kind::Summary: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_kind::finite as _;
const _: () = { fn f(a: &str, b: f64) -> Result<(), String> { ludoforge_kind::finite(a, b) } };

use ludoforge_kind::Best as _;
const _: () = { fn f(x: &ludoforge_kind::Best) { match x { ludoforge_kind::Best { run: _run, fitness: _fitness, files: _files, details: _details } => { is::<u32>(_run); is::<f64>(_fitness); is::<std::collections::BTreeMap<String, String>>(_files); is::<serde_json::Map<String, serde_json::Value>>(_details); } } } };
implements!(ludoforge_kind::Best: Send + Sync + Clone + std::fmt::Debug + Default + serde::ser::Serialize);

use ludoforge_kind::Export as _;
const _: () = { fn f(x: &ludoforge_kind::Export) { match x { ludoforge_kind::Export { best: _best, files: _files, headline: _headline, suggestion: _suggestion, body: _body, style: _style, script: _script } => { is::<Vec<ludoforge_kind::Best>>(_best); is::<std::collections::BTreeMap<String, Vec<u8>>>(_files); is::<String>(_headline); is::<Option<ludoforge_kind::Suggestion>>(_suggestion); is::<maud::Markup>(_body); is::<&'static str>(_style); is::<&'static str>(_script); } } } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_kind::Export, b: &str, c: impl Into<Vec<u8>>) -> String { <ludoforge_kind::Export>::add_file(a, b, c) } };
implements!(ludoforge_kind::Export: Send + Sync + Default);

use ludoforge_kind::History as _;
const _: () = { fn f(x: &ludoforge_kind::History) { match x { ludoforge_kind::History { columns: _columns, rows: _rows } => { is::<Vec<String>>(_columns); is::<Vec<ludoforge_kind::Row>>(_rows); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::History, b: impl std::ops::Fn(&ludoforge_kind::Summary) -> Option<f64>, c: impl std::ops::Fn(&[f64]) -> f64) -> Vec<(f64, f64)> { <ludoforge_kind::History>::series(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::History, b: impl std::ops::Fn(&ludoforge_kind::Summary) -> Option<f64>) -> Vec<(f64, f64)> { <ludoforge_kind::History>::mean_series(a, b) } };
implements!(ludoforge_kind::History: Send + Sync + Clone + std::fmt::Debug + Default);

use ludoforge_kind::Row as _;
const _: () = { fn f(x: &ludoforge_kind::Row) { match x { ludoforge_kind::Row { run: _run, generation: _generation, evaluations: _evaluations, summary: _summary } => { is::<u32>(_run); is::<u32>(_generation); is::<u64>(_evaluations); is::<ludoforge_kind::Summary>(_summary); } } } };
implements!(ludoforge_kind::Row: Send + Sync + Clone + std::fmt::Debug + PartialEq);

use ludoforge_kind::Suggestion as _;
const _: () = { fn f(x: &ludoforge_kind::Suggestion) { match x { ludoforge_kind::Suggestion { purpose: _purpose, arguments: _arguments } => { is::<String>(_purpose); is::<Vec<String>>(_arguments); } } } };
implements!(ludoforge_kind::Suggestion: Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq);

use ludoforge_kind::Job as _;
const _: () = { fn f(x: &ludoforge_kind::Job) { match x { ludoforge_kind::Job { kind: _kind, seed: _seed, runs: _runs, generations: _generations, population: _population, evaluation_timeout: _evaluation_timeout, stop: _stop, .. } => { is::<String>(_kind); is::<u64>(_seed); is::<u32>(_runs); is::<u32>(_generations); is::<u32>(_population); is::<f64>(_evaluation_timeout); is::<ludoforge_kind::Stop>(_stop); } } } };
implements!(ludoforge_kind::Job: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize);

use ludoforge_kind::Size as _;
const _: () = { fn f(x: &ludoforge_kind::Size) { match x { ludoforge_kind::Size { runs: _runs, generations: _generations, population: _population } => { is::<u32>(_runs); is::<u32>(_generations); is::<u32>(_population); } } } };
implements!(ludoforge_kind::Size: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_kind::Stop as _;
const _: () = { fn f(x: &ludoforge_kind::Stop) { match x { ludoforge_kind::Stop { seconds: _seconds, evaluations: _evaluations, fitness: _fitness, .. } => { is::<Option<f64>>(_seconds); is::<Option<u64>>(_evaluations); is::<Option<f64>>(_fitness); } } } };
implements!(ludoforge_kind::Stop: Send + Sync + Clone + std::fmt::Debug + Default + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_kind::Forebear as _;
const _: () = { fn f(x: &ludoforge_kind::Forebear) { match x { ludoforge_kind::Forebear { title: _title, notes: _notes, picture: _picture } => { is::<String>(_title); is::<Vec<String>>(_notes); is::<Option<String>>(_picture); } } } };
implements!(ludoforge_kind::Forebear: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_kind::Lineage as _;
const _: () = { fn f() { is::<&str>(&<ludoforge_kind::Lineage>::PATH) } };
const _: () = { fn f(a: &str) -> ludoforge_kind::Lineage { <ludoforge_kind::Lineage>::new(a) } };
const _: () = { fn f<'s, T>(a: &'s mut ludoforge_kind::Lineage, b: u32, c: impl std::iter::IntoIterator<Item = (u64, T)>, d: impl std::ops::Fn(T) -> ludoforge_kind::Forebear) { <ludoforge_kind::Lineage>::trace::<T>(a, b, c, d) } };
const _: () = { fn f(a: ludoforge_kind::Lineage, b: &mut ludoforge_kind::Export) { <ludoforge_kind::Lineage>::add_to(a, b) } };
const _: () = { fn f(a: &[u8]) -> Result<ludoforge_kind::Lineage, ludoforge_kind::input::InputError> { <ludoforge_kind::Lineage>::parse(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::Lineage) -> &'s str { <ludoforge_kind::Lineage>::about(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_kind::Lineage, b: usize) -> Vec<&'s ludoforge_kind::Forebear> { <ludoforge_kind::Lineage>::line(a, b) } };
implements!(ludoforge_kind::Lineage: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_kind::Rng as _;

use ludoforge_kind::Seed as _;

use ludoforge_kind::Records as _;
const _: () = { fn f<'s, K: ludoforge_kind::Kind, T: serde::de::DeserializeOwned>(a: &'s ludoforge_kind::Records, b: &str) -> Result<Vec<(String, T)>, String> { <ludoforge_kind::Records>::with_prefix::<K, T>(a, b) } };
implements!(ludoforge_kind::Records: Send + Sync);
