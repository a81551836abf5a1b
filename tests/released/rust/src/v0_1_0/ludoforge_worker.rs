// The public items of ludoforge_worker. Written by generate.py.

use ludoforge_worker::allowed_threads as _;
const _: () = { fn f() -> usize { ludoforge_worker::allowed_threads() } };

use ludoforge_worker::Config as _;
const _: () = { fn f(x: &ludoforge_worker::Config) { match x { ludoforge_worker::Config { access: _access, address: _address, catalog: _catalog, evaluators: _evaluators, release: _release, name: _name, threads: _threads, wait_for_access: _wait_for_access, drain: _drain, exit_when_idle: _exit_when_idle, .. } => { is::<std::path::PathBuf>(_access); is::<Option<String>>(_address); is::<ludoforge_kind::Catalog>(_catalog); is::<std::collections::BTreeMap<String, String>>(_evaluators); is::<String>(_release); is::<String>(_name); is::<usize>(_threads); is::<std::time::Duration>(_wait_for_access); is::<std::time::Duration>(_drain); is::<Option<std::time::Duration>>(_exit_when_idle); } } } };
const _: () = { fn f(a: impl Into<std::path::PathBuf>, b: ludoforge_kind::Catalog, c: &str) -> ludoforge_worker::Config { <ludoforge_worker::Config>::new(a, b, c) } };
implements!(ludoforge_worker::Config: Send + Sync + Clone);

use ludoforge_worker::Error as _;
const _: () = { fn f(x: &ludoforge_worker::Error) { match x { ludoforge_worker::Error::Access { 0: _0 } => { is::<ludoforge_kind::input::InputError>(_0); } ludoforge_worker::Error::Refused { 0: _0 } => { is::<String>(_0); } ludoforge_worker::Error::Threads { 0: _0 } => { is::<std::io::Error>(_0); } _ => {} } } };
implements!(ludoforge_worker::Error: Send + Sync + std::fmt::Debug + std::error::Error + std::fmt::Display + From<ludoforge_kind::input::InputError>);

use ludoforge_worker::Readiness as _;
const _: () = { fn f<'s>(a: &'s ludoforge_worker::Readiness) -> bool { <ludoforge_worker::Readiness>::is_ready(a) } };
implements!(ludoforge_worker::Readiness: Send + Sync + Clone + Default);

use ludoforge_worker::Worker as _;
const _: () = { fn f(a: ludoforge_worker::Config) -> ludoforge_worker::Worker { <ludoforge_worker::Worker>::new(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_worker::Worker) -> ludoforge_worker::Readiness { <ludoforge_worker::Worker>::readiness(a) } };
const _: () = { async fn f(a: ludoforge_worker::Worker, b: tokio_util::sync::CancellationToken) -> Result<(), ludoforge_worker::Error> { <ludoforge_worker::Worker>::run(a, b).await } };
implements!(ludoforge_worker::Worker: Send + Sync);
