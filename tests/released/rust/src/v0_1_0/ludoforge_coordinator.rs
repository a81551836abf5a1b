// The public items of ludoforge_coordinator. Written by generate.py.

use ludoforge_coordinator::Config as _;
const _: () = { fn f(x: &ludoforge_coordinator::Config) { match x { ludoforge_coordinator::Config { data: _data, catalog: _catalog, release: _release, listen: _listen, advertise: _advertise, worker_access: _worker_access, certificate: _certificate, max_connections: _max_connections, max_calls_per_second: _max_calls_per_second, live_services: _live_services, .. } => { is::<std::path::PathBuf>(_data); is::<ludoforge_kind::Catalog>(_catalog); is::<String>(_release); is::<String>(_listen); is::<Option<String>>(_advertise); is::<Option<std::path::PathBuf>>(_worker_access); is::<Option<ludoforge_coordinator::OwnCertificate>>(_certificate); is::<usize>(_max_connections); is::<u32>(_max_calls_per_second); is::<Vec<fn(&mut ludoforge_coordinator::LiveServices)>>(_live_services); } } } };
const _: () = { fn f() { is::<usize>(&<ludoforge_coordinator::Config>::MAX_CONNECTIONS) } };
const _: () = { fn f() { is::<u32>(&<ludoforge_coordinator::Config>::MAX_CALLS_PER_SECOND) } };
const _: () = { fn f(a: impl Into<std::path::PathBuf>, b: ludoforge_kind::Catalog, c: &str) -> ludoforge_coordinator::Config { <ludoforge_coordinator::Config>::new(a, b, c) } };
implements!(ludoforge_coordinator::Config: Send + Sync);

use ludoforge_coordinator::OwnCertificate as _;
const _: () = { fn f(x: &ludoforge_coordinator::OwnCertificate) { match x { ludoforge_coordinator::OwnCertificate { chain: _chain, key: _key, authority: _authority, name: _name } => { is::<std::path::PathBuf>(_chain); is::<std::path::PathBuf>(_key); is::<Option<std::path::PathBuf>>(_authority); is::<Option<String>>(_name); } } } };
implements!(ludoforge_coordinator::OwnCertificate: Send + Sync);

use ludoforge_coordinator::Error as _;
const _: () = { fn f(x: &ludoforge_coordinator::Error) { match x { ludoforge_coordinator::Error::Input { 0: _0 } => { is::<ludoforge_kind::input::InputError>(_0); } ludoforge_coordinator::Error::Store { 0: _0 } => { is::<String>(_0); } ludoforge_coordinator::Error::Network { 0: _0 } => { is::<String>(_0); } _ => {} } } };
implements!(ludoforge_coordinator::Error: Send + Sync + Clone + std::fmt::Debug + std::error::Error + std::fmt::Display + From<ludoforge_kind::input::InputError>);
implements!(tonic::Status: From<ludoforge_coordinator::Error>);

use ludoforge_coordinator::access_file as _;
const _: () = { fn f(a: &std::path::Path, b: ludoforge_proto::v1::Role) -> std::path::PathBuf { ludoforge_coordinator::access_file(a, b) } };

use ludoforge_coordinator::LiveJob as _;
const _: () = { fn f<'s, K: ludoforge_kind::Kind>(a: &'s ludoforge_coordinator::LiveJob<K>) -> &'s K { <ludoforge_coordinator::LiveJob<K>>::kind(a) } };
const _: () = { fn f<'s, K: ludoforge_kind::Kind>(a: &'s ludoforge_coordinator::LiveJob<K>) -> &'s ludoforge_kind::Job { <ludoforge_coordinator::LiveJob<K>>::job(a) } };
const _: () = { async fn f<'s, K: ludoforge_kind::Kind, T: std::any::Any + Send + Sync>(a: &'s ludoforge_coordinator::LiveJob<K>, b: impl std::future::Future<Output = Result<T, tonic::Status>>) -> Result<std::sync::Arc<T>, tonic::Status> { <ludoforge_coordinator::LiveJob<K>>::memory::<T>(a, b).await } };
const _: () = { async fn f<'s, K: ludoforge_kind::Kind, T: serde::de::DeserializeOwned>(a: &'s ludoforge_coordinator::LiveJob<K>, b: &str) -> Result<Option<T>, tonic::Status> { <ludoforge_coordinator::LiveJob<K>>::get::<T>(a, b).await } };
const _: () = { async fn f<'s, K: ludoforge_kind::Kind, T: serde::de::DeserializeOwned>(a: &'s ludoforge_coordinator::LiveJob<K>, b: &str) -> Result<Vec<(String, T)>, tonic::Status> { <ludoforge_coordinator::LiveJob<K>>::scan::<T>(a, b).await } };
const _: () = { async fn f<'s, K: ludoforge_kind::Kind>(a: &'s ludoforge_coordinator::LiveJob<K>, b: &str) -> ludoforge_coordinator::Turn<K> { <ludoforge_coordinator::LiveJob<K>>::turn(a, b).await } };
const _: () = { async fn f<'s, K: ludoforge_kind::Kind>(a: &'s ludoforge_coordinator::LiveJob<K>, b: K::Task, c: ludoforge_evolve::random::Seed) -> Result<K::Score, tonic::Status> { <ludoforge_coordinator::LiveJob<K>>::evaluate(a, b, c).await } };
const _: () = { fn f<K>() { fn g<K, X: Send>() {} g::<K, ludoforge_coordinator::LiveJob<K>>() } };
const _: () = { fn f<K>() { fn g<K, X: Sync>() {} g::<K, ludoforge_coordinator::LiveJob<K>>() } };

use ludoforge_coordinator::LiveJobs as _;
const _: () = { fn f<'s, K: ludoforge_kind::Kind>(a: &'s ludoforge_coordinator::LiveJobs, b: &str) -> Result<ludoforge_coordinator::LiveJob<K>, tonic::Status> { <ludoforge_coordinator::LiveJobs>::open::<K>(a, b) } };
implements!(ludoforge_coordinator::LiveJobs: Send + Sync + Clone);

use ludoforge_coordinator::LiveServices as _;
const _: () = { fn f<'s, S: ludoforge_coordinator::Server>(a: &'s mut ludoforge_coordinator::LiveServices, b: impl std::ops::FnOnce(ludoforge_coordinator::LiveJobs) -> S) { <ludoforge_coordinator::LiveServices>::add::<S>(a, b) } };
const _: () = { fn f<'s, S: ludoforge_coordinator::Server>(a: &'s mut ludoforge_coordinator::LiveServices, b: impl std::ops::FnOnce(ludoforge_coordinator::LiveJobs) -> S) { <ludoforge_coordinator::LiveServices>::add_for_operator::<S>(a, b) } };
implements!(ludoforge_coordinator::LiveServices: Send + Sync);

use ludoforge_coordinator::Server as _;
const _: () = { fn f<T: tonic::codegen::Service<tonic::codegen::http::Request<tonic::body::Body>, Response = tonic::codegen::http::Response<tonic::body::Body>, Error = std::convert::Infallible, Future: Send> + tonic::server::NamedService + Clone + Send + Sync + 'static>() { fn g<X: ludoforge_coordinator::Server>() {} g::<T>() } };

use ludoforge_coordinator::Turn as _;
const _: () = { fn f<'s, K: ludoforge_kind::Kind>(a: &'s mut ludoforge_coordinator::Turn<K>, b: &str, c: &impl serde::ser::Serialize) { <ludoforge_coordinator::Turn<K>>::put(a, b, c) } };
const _: () = { fn f<'s, K: ludoforge_kind::Kind>(a: &'s mut ludoforge_coordinator::Turn<K>, b: &str) { <ludoforge_coordinator::Turn<K>>::remove(a, b) } };
const _: () = { async fn f<K: ludoforge_kind::Kind>(a: ludoforge_coordinator::Turn<K>) -> Result<(), tonic::Status> { <ludoforge_coordinator::Turn<K>>::commit(a).await } };
const _: () = { async fn f<K: ludoforge_kind::Kind>(a: ludoforge_coordinator::Turn<K>) -> Result<ludoforge_coordinator::Turn<K>, tonic::Status> { <ludoforge_coordinator::Turn<K>>::commit_quickly(a).await } };
const _: () = { fn f<K>() { fn g<K, X: Send>() {} g::<K, ludoforge_coordinator::Turn<K>>() } };
const _: () = { fn f<K>() { fn g<K, X: Sync>() {} g::<K, ludoforge_coordinator::Turn<K>>() } };

use ludoforge_coordinator::Coordinator as _;
const _: () = { async fn f(a: ludoforge_coordinator::Config) -> Result<ludoforge_coordinator::Coordinator, ludoforge_coordinator::Error> { <ludoforge_coordinator::Coordinator>::start(a).await } };
const _: () = { fn f<'s>(a: &'s ludoforge_coordinator::Coordinator, b: ludoforge_proto::v1::Role) -> ludoforge_proto::Access { <ludoforge_coordinator::Coordinator>::access(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_coordinator::Coordinator, b: ludoforge_proto::v1::Role) -> std::path::PathBuf { <ludoforge_coordinator::Coordinator>::access_file(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_coordinator::Coordinator) -> ludoforge_coordinator::Monitor { <ludoforge_coordinator::Coordinator>::monitor(a) } };
const _: () = { async fn f<'s>(a: &'s ludoforge_coordinator::Coordinator) { <ludoforge_coordinator::Coordinator>::failed(a).await } };
const _: () = { async fn f(a: ludoforge_coordinator::Coordinator) -> Result<(), ludoforge_coordinator::Error> { <ludoforge_coordinator::Coordinator>::stop(a).await } };
implements!(ludoforge_coordinator::Coordinator: Send + Sync);

use ludoforge_coordinator::Monitor as _;
const _: () = { fn f<'s>(a: &'s ludoforge_coordinator::Monitor) -> String { <ludoforge_coordinator::Monitor>::metrics(a) } };
implements!(ludoforge_coordinator::Monitor: Send + Sync + Clone);

use ludoforge_coordinator::backup as _;
const _: () = { fn f(a: &std::path::Path, b: &std::path::Path) -> Result<(), ludoforge_coordinator::Error> { ludoforge_coordinator::backup(a, b) } };
