// The public items of ludoforge_studio. Written by generate.py.

use ludoforge_studio::kinds as _;

use ludoforge_studio::kinds::ARCADE as _;
const _: () = { fn f() { is::<ludoforge_studio::kinds::Exhibit>(&ludoforge_studio::kinds::ARCADE) } };

use ludoforge_studio::kinds::DUNGEONS as _;
const _: () = { fn f() { is::<ludoforge_studio::kinds::Exhibit>(&ludoforge_studio::kinds::DUNGEONS) } };

use ludoforge_studio::kinds::METROIDVANIA as _;
const _: () = { fn f() { is::<ludoforge_studio::kinds::Exhibit>(&ludoforge_studio::kinds::METROIDVANIA) } };

use ludoforge_studio::kinds::SHIPS as _;
const _: () = { fn f() { is::<ludoforge_studio::kinds::Exhibit>(&ludoforge_studio::kinds::SHIPS) } };

use ludoforge_studio::kinds::WEAPONS as _;
const _: () = { fn f() { is::<ludoforge_studio::kinds::Exhibit>(&ludoforge_studio::kinds::WEAPONS) } };

use ludoforge_studio::kinds::Exhibit as _;
implements!(ludoforge_studio::kinds::Exhibit: Send + Sync);

use ludoforge_studio::Source as _;
const _: () = { fn f(x: &ludoforge_studio::Source) { match x { ludoforge_studio::Source::Cluster { 0: _0 } => { is::<_>(_0); } ludoforge_studio::Source::Folder { 0: _0 } => { is::<std::path::PathBuf>(_0); } } } };
implements!(ludoforge_studio::Source: Send + Sync);

use ludoforge_studio::Config as _;
const _: () = { fn f(x: &ludoforge_studio::Config) { match x { ludoforge_studio::Config { source: _source, catalog: _catalog, exhibits: _exhibits, listen: _listen, certificate: _certificate, hosts: _hosts, max_sessions: _max_sessions } => { is::<ludoforge_studio::Source>(_source); is::<ludoforge_kind::Catalog>(_catalog); is::<Vec<ludoforge_studio::kinds::Exhibit>>(_exhibits); is::<Option<String>>(_listen); is::<Option<(String, String)>>(_certificate); is::<Vec<String>>(_hosts); is::<usize>(_max_sessions); } } } };
implements!(ludoforge_studio::Config: Send + Sync);

use ludoforge_studio::Error as _;
const _: () = { fn f(x: &ludoforge_studio::Error) { match x { ludoforge_studio::Error::Input { 0: _0 } => { is::<ludoforge_kind::input::InputError>(_0); } ludoforge_studio::Error::Network { 0: _0 } => { is::<String>(_0); } } } };
implements!(ludoforge_studio::Error: Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display);

use ludoforge_studio::Studio as _;
const _: () = { async fn f(a: ludoforge_studio::Config) -> Result<ludoforge_studio::Studio, ludoforge_studio::Error> { <ludoforge_studio::Studio>::start(a).await } };
const _: () = { fn f<'s>(a: &'s ludoforge_studio::Studio) -> String { <ludoforge_studio::Studio>::url(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_studio::Studio) -> bool { <ludoforge_studio::Studio>::is_exposed(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_studio::Studio, b: ludoforge_proto::v1::Role, c: Option<&str>) -> String { <ludoforge_studio::Studio>::link(a, b, c) } };
implements!(ludoforge_studio::Studio: Send + Sync);
