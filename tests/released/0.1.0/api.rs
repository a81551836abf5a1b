// Checks of released items. Written by generate_rust.py.

use ludoforge::main as _;
const _: () = { fn f() -> std::process::ExitCode { ludoforge::main() } };

use ludoforge::main_with as _;
const _: () = { fn f(a: &str, b: fn(ludoforge_kind::Catalog) -> ludoforge_kind::Catalog) -> std::process::ExitCode { ludoforge::main_with(a, b) } };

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

use ludoforge_evolve::cma as _;

use ludoforge_evolve::cma::CmaEs as _;
const _: () = { fn f(a: Vec<f64>, b: f64) -> ludoforge_evolve::cma::CmaEs { <ludoforge_evolve::cma::CmaEs>::new(a, b) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_evolve::cma::CmaEs, b: usize, c: &mut ludoforge_evolve::random::Rng) -> Vec<Vec<f64>> { <ludoforge_evolve::cma::CmaEs>::ask(a, b, c) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_evolve::cma::CmaEs, b: &[usize]) { <ludoforge_evolve::cma::CmaEs>::tell(a, b) } };
implements!(ludoforge_evolve::cma::CmaEs: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_evolve::coevolution as _;

use ludoforge_evolve::coevolution::Adoption as _;
const _: () = { fn f(x: &ludoforge_evolve::coevolution::Adoption) { match x { ludoforge_evolve::coevolution::Adoption::Every {} => {} ludoforge_evolve::coevolution::Adoption::BestOnly {} => {} } } };
implements!(ludoforge_evolve::coevolution::Adoption: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_evolve::coevolution::Coevolution as _;
const _: () = { fn f<G: Clone>(a: Vec<Vec<G>>) -> ludoforge_evolve::coevolution::Coevolution<G> { <ludoforge_evolve::coevolution::Coevolution<G>>::new(a) } };
const _: () = { fn f<'s, G: Clone>(a: &'s ludoforge_evolve::coevolution::Coevolution<G>) -> &'s [Vec<G>] { <ludoforge_evolve::coevolution::Coevolution<G>>::species(a) } };
const _: () = { fn f<'s, G: Clone>(a: &'s ludoforge_evolve::coevolution::Coevolution<G>) -> &'s [G] { <ludoforge_evolve::coevolution::Coevolution<G>>::partners(a) } };
const _: () = { fn f<'s, G: Clone>(a: &'s ludoforge_evolve::coevolution::Coevolution<G>) -> impl std::iter::Iterator<Item = Vec<G>> { <ludoforge_evolve::coevolution::Coevolution<G>>::teams(a) } };
const _: () = { fn f<'s, G: Clone, V: ludoforge_evolve::population::Variation<Genome = G>, S: PartialOrd>(a: &'s mut ludoforge_evolve::coevolution::Coevolution<G>, b: &[V], c: impl std::iter::IntoIterator<Item = S>, d: usize, e: ludoforge_evolve::coevolution::Adoption, g: &mut ludoforge_evolve::random::Rng) { <ludoforge_evolve::coevolution::Coevolution<G>>::advance::<V, S>(a, b, c, d, e, g) } };
const _: () = { fn f<G>() where G: Send { fn g<G, X: Send>() where G: Send {} g::<G, ludoforge_evolve::coevolution::Coevolution<G>>() } };
const _: () = { fn f<G>() where G: Sync { fn g<G, X: Sync>() where G: Sync {} g::<G, ludoforge_evolve::coevolution::Coevolution<G>>() } };
const _: () = { fn f<G: Clone>() { fn g<G: Clone, X: Clone>() {} g::<G, ludoforge_evolve::coevolution::Coevolution<G>>() } };
const _: () = { fn f<G: std::fmt::Debug>() { fn g<G: std::fmt::Debug, X: std::fmt::Debug>() {} g::<G, ludoforge_evolve::coevolution::Coevolution<G>>() } };
const _: () = { fn f<G: PartialEq>() { fn g<G: PartialEq, X: PartialEq>() {} g::<G, ludoforge_evolve::coevolution::Coevolution<G>>() } };
const _: () = { fn f<G>() where G: serde::ser::Serialize { fn g<G, X: serde::ser::Serialize>() where G: serde::ser::Serialize {} g::<G, ludoforge_evolve::coevolution::Coevolution<G>>() } };
const _: () = { fn f<'de, G>() where G: serde::de::Deserialize<'de> { fn g<'de, G, X: serde::de::Deserialize<'de>>() where G: serde::de::Deserialize<'de> {} g::<G, ludoforge_evolve::coevolution::Coevolution<G>>() } };

use ludoforge_evolve::cppn as _;

use ludoforge_evolve::cppn::Activation as _;
const _: () = { fn f(x: &ludoforge_evolve::cppn::Activation) { match x { ludoforge_evolve::cppn::Activation::Linear {} => {} ludoforge_evolve::cppn::Activation::Sigmoid {} => {} ludoforge_evolve::cppn::Activation::Gaussian {} => {} ludoforge_evolve::cppn::Activation::Sine {} => {} ludoforge_evolve::cppn::Activation::Absolute {} => {} _ => {} } } };
const _: () = { fn f() { is::<&[ludoforge_evolve::cppn::Activation]>(&<ludoforge_evolve::cppn::Activation>::ALL) } };
const _: () = { fn f(a: ludoforge_evolve::cppn::Activation) -> &'static str { <ludoforge_evolve::cppn::Activation>::name(a) } };
const _: () = { fn f(a: ludoforge_evolve::cppn::Activation) -> &'static str { <ludoforge_evolve::cppn::Activation>::formula(a) } };
const _: () = { fn f(a: ludoforge_evolve::cppn::Activation, b: f32) -> f32 { <ludoforge_evolve::cppn::Activation>::apply(a, b) } };
implements!(ludoforge_evolve::cppn::Activation: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_evolve::cppn::Genome as _;
const _: () = { fn f(a: ludoforge_evolve::cppn::Shape, b: &[ludoforge_evolve::cppn::Node], c: &[ludoforge_evolve::cppn::Link]) -> Result<ludoforge_evolve::cppn::Genome, ludoforge_evolve::Defect> { <ludoforge_evolve::cppn::Genome>::from_parts(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::cppn::Genome) -> ludoforge_evolve::cppn::Shape { <ludoforge_evolve::cppn::Genome>::shape(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::cppn::Genome) -> &'s [ludoforge_evolve::cppn::Node] { <ludoforge_evolve::cppn::Genome>::nodes(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::cppn::Genome) -> impl std::iter::ExactSizeIterator<Item = ludoforge_evolve::cppn::Link> + 's { <ludoforge_evolve::cppn::Genome>::links(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::cppn::Genome) -> usize { <ludoforge_evolve::cppn::Genome>::hidden_count(a) } };
implements!(ludoforge_evolve::cppn::Genome: Send + Sync + serde::ser::Serialize + serde::de::DeserializeOwned + Clone + std::fmt::Debug + PartialEq);

use ludoforge_evolve::cppn::Link as _;
const _: () = { fn f(x: &ludoforge_evolve::cppn::Link) { match x { ludoforge_evolve::cppn::Link { from: _from, to: _to, weight: _weight } => { is::<u64>(_from); is::<u64>(_to); is::<f32>(_weight); } } } };
implements!(ludoforge_evolve::cppn::Link: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq);

use ludoforge_evolve::cppn::MAX_ID as _;
const _: () = { fn f() { is::<u64>(&ludoforge_evolve::cppn::MAX_ID) } };

use ludoforge_evolve::cppn::MAX_LINKS as _;
const _: () = { fn f() { is::<usize>(&ludoforge_evolve::cppn::MAX_LINKS) } };

use ludoforge_evolve::cppn::MAX_NODES as _;
const _: () = { fn f() { is::<usize>(&ludoforge_evolve::cppn::MAX_NODES) } };

use ludoforge_evolve::cppn::MAX_WEIGHT as _;
const _: () = { fn f() { is::<f32>(&ludoforge_evolve::cppn::MAX_WEIGHT) } };

use ludoforge_evolve::cppn::Node as _;
const _: () = { fn f(x: &ludoforge_evolve::cppn::Node) { match x { ludoforge_evolve::cppn::Node { id: _id, activation: _activation } => { is::<u64>(_id); is::<ludoforge_evolve::cppn::Activation>(_activation); } } } };
implements!(ludoforge_evolve::cppn::Node: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_evolve::cppn::Shape as _;
const _: () = { fn f(x: &ludoforge_evolve::cppn::Shape) { match x { ludoforge_evolve::cppn::Shape { inputs: _inputs, outputs: _outputs } => { is::<u16>(_inputs); is::<u16>(_outputs); } } } };
const _: () = { fn f(a: ludoforge_evolve::cppn::Shape) -> Result<(), ludoforge_evolve::Defect> { <ludoforge_evolve::cppn::Shape>::check(a) } };
const _: () = { fn f(a: ludoforge_evolve::cppn::Shape) -> std::ops::Range<u64> { <ludoforge_evolve::cppn::Shape>::output_ids(a) } };
implements!(ludoforge_evolve::cppn::Shape: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_evolve::cppn::Program as _;
const _: () = { fn f(a: &ludoforge_evolve::cppn::Genome) -> ludoforge_evolve::cppn::Program { <ludoforge_evolve::cppn::Program>::new(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_evolve::cppn::Program, b: &[f32], c: &mut [f32]) { <ludoforge_evolve::cppn::Program>::activate(a, b, c) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_evolve::cppn::Program, b: ludoforge_evolve::simd::Simd, c: &[f32], d: &mut [f32]) { <ludoforge_evolve::cppn::Program>::activate_on(a, b, c, d) } };
implements!(ludoforge_evolve::cppn::Program: Send + Sync + Clone + std::fmt::Debug);

use ludoforge_evolve::cross_entropy as _;

use ludoforge_evolve::cross_entropy::CrossEntropy as _;
const _: () = { fn f(a: Vec<f32>, b: f32, c: f32) -> ludoforge_evolve::cross_entropy::CrossEntropy { <ludoforge_evolve::cross_entropy::CrossEntropy>::new(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::cross_entropy::CrossEntropy, b: usize, c: &mut ludoforge_evolve::random::Rng) -> Vec<Vec<f32>> { <ludoforge_evolve::cross_entropy::CrossEntropy>::ask(a, b, c) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_evolve::cross_entropy::CrossEntropy, b: &[Vec<f32>], c: &[f64], d: usize) { <ludoforge_evolve::cross_entropy::CrossEntropy>::tell(a, b, c, d) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::cross_entropy::CrossEntropy) -> &'s [f32] { <ludoforge_evolve::cross_entropy::CrossEntropy>::mean(a) } };
implements!(ludoforge_evolve::cross_entropy::CrossEntropy: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_evolve::map_elites as _;

use ludoforge_evolve::map_elites::Elite as _;
const _: () = { fn f<Niche, T>(x: &ludoforge_evolve::map_elites::Elite<Niche, T>) { match x { ludoforge_evolve::map_elites::Elite { niche: _niche, fitness: _fitness, value: _value } => { is::<Niche>(_niche); is::<f64>(_fitness); is::<T>(_value); } } } };
const _: () = { fn f<Niche, T>() where Niche: Send, T: Send { fn g<Niche, T, X: Send>() where Niche: Send, T: Send {} g::<Niche, T, ludoforge_evolve::map_elites::Elite<Niche, T>>() } };
const _: () = { fn f<Niche, T>() where Niche: Sync, T: Sync { fn g<Niche, T, X: Sync>() where Niche: Sync, T: Sync {} g::<Niche, T, ludoforge_evolve::map_elites::Elite<Niche, T>>() } };
const _: () = { fn f<Niche: Clone, T: Clone>() { fn g<Niche: Clone, T: Clone, X: Clone>() {} g::<Niche, T, ludoforge_evolve::map_elites::Elite<Niche, T>>() } };
const _: () = { fn f<Niche: std::fmt::Debug, T: std::fmt::Debug>() { fn g<Niche: std::fmt::Debug, T: std::fmt::Debug, X: std::fmt::Debug>() {} g::<Niche, T, ludoforge_evolve::map_elites::Elite<Niche, T>>() } };
const _: () = { fn f<Niche: PartialEq, T: PartialEq>() { fn g<Niche: PartialEq, T: PartialEq, X: PartialEq>() {} g::<Niche, T, ludoforge_evolve::map_elites::Elite<Niche, T>>() } };
const _: () = { fn f<Niche, T>() where Niche: serde::ser::Serialize, T: serde::ser::Serialize { fn g<Niche, T, X: serde::ser::Serialize>() where Niche: serde::ser::Serialize, T: serde::ser::Serialize {} g::<Niche, T, ludoforge_evolve::map_elites::Elite<Niche, T>>() } };
const _: () = { fn f<'de, Niche, T>() where Niche: serde::de::Deserialize<'de>, T: serde::de::Deserialize<'de> { fn g<'de, Niche, T, X: serde::de::Deserialize<'de>>() where Niche: serde::de::Deserialize<'de>, T: serde::de::Deserialize<'de> {} g::<Niche, T, ludoforge_evolve::map_elites::Elite<Niche, T>>() } };

use ludoforge_evolve::map_elites::Archive as _;
const _: () = { fn f<'s, Niche: Ord, T>(a: &'s mut ludoforge_evolve::map_elites::Archive<Niche, T>, b: Niche, c: f64, d: T) -> bool { <ludoforge_evolve::map_elites::Archive<Niche, T>>::offer(a, b, c, d) } };
const _: () = { fn f<'s, Niche: Ord, T>(a: &'s ludoforge_evolve::map_elites::Archive<Niche, T>, b: &Niche) -> Option<&'s ludoforge_evolve::map_elites::Elite<Niche, T>> { <ludoforge_evolve::map_elites::Archive<Niche, T>>::get(a, b) } };
const _: () = { fn f<'s, Niche: Ord, T>(a: &'s ludoforge_evolve::map_elites::Archive<Niche, T>, b: usize, c: &mut ludoforge_evolve::random::Rng) -> Option<&'s ludoforge_evolve::map_elites::Elite<Niche, T>> { <ludoforge_evolve::map_elites::Archive<Niche, T>>::pick(a, b, c) } };
const _: () = { fn f<'s, Niche: Ord, T>(a: &'s ludoforge_evolve::map_elites::Archive<Niche, T>) -> &'s [ludoforge_evolve::map_elites::Elite<Niche, T>] { <ludoforge_evolve::map_elites::Archive<Niche, T>>::elites(a) } };
const _: () = { fn f<'s, Niche: Ord, T>(a: &'s ludoforge_evolve::map_elites::Archive<Niche, T>) -> Vec<&'s ludoforge_evolve::map_elites::Elite<Niche, T>> { <ludoforge_evolve::map_elites::Archive<Niche, T>>::ranked(a) } };
const _: () = { fn f<Niche, T>() where Niche: Send, T: Send { fn g<Niche, T, X: Send>() where Niche: Send, T: Send {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<Niche, T>() where Niche: Sync, T: Sync { fn g<Niche, T, X: Sync>() where Niche: Sync, T: Sync {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<Niche: Clone, T: Clone>() { fn g<Niche: Clone, T: Clone, X: Clone>() {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<Niche: std::fmt::Debug, T: std::fmt::Debug>() { fn g<Niche: std::fmt::Debug, T: std::fmt::Debug, X: std::fmt::Debug>() {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<Niche: PartialEq, T: PartialEq>() { fn g<Niche: PartialEq, T: PartialEq, X: PartialEq>() {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<Niche, T>() where Niche: serde::ser::Serialize, T: serde::ser::Serialize { fn g<Niche, T, X: serde::ser::Serialize>() where Niche: serde::ser::Serialize, T: serde::ser::Serialize {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<'de, Niche, T>() where Niche: serde::de::Deserialize<'de>, T: serde::de::Deserialize<'de> { fn g<'de, Niche, T, X: serde::de::Deserialize<'de>>() where Niche: serde::de::Deserialize<'de>, T: serde::de::Deserialize<'de> {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<Niche, T>() { fn g<Niche, T, X: Default>() {} g::<Niche, T, ludoforge_evolve::map_elites::Archive<Niche, T>>() } };
const _: () = { fn f<Niche: Ord, V: ludoforge_evolve::population::Variation>() { fn g<Niche: Ord, V: ludoforge_evolve::population::Variation, X: ludoforge_evolve::population::Population<V, Score = (Niche, f64)>>() {} g::<Niche, V, ludoforge_evolve::map_elites::Archive<Niche, V::Genome>>() } };

use ludoforge_evolve::math as _;

use ludoforge_evolve::math::cos as _;

use ludoforge_evolve::math::erfc as _;

use ludoforge_evolve::math::exp as _;

use ludoforge_evolve::math::ln as _;

use ludoforge_evolve::math::sin as _;

use ludoforge_evolve::neat as _;

use ludoforge_evolve::neat::xor as _;

use ludoforge_evolve::neat::xor::Solution as _;
const _: () = { fn f(x: &ludoforge_evolve::neat::xor::Solution) { match x { ludoforge_evolve::neat::xor::Solution { genome: _genome, evaluations: _evaluations } => { is::<ludoforge_evolve::cppn::Genome>(_genome); is::<usize>(_evaluations); } } } };
implements!(ludoforge_evolve::neat::xor::Solution: Send + Sync + Clone + std::fmt::Debug);

use ludoforge_evolve::neat::xor::solve as _;
const _: () = { fn f(a: ludoforge_evolve::random::Seed) -> Option<ludoforge_evolve::neat::xor::Solution> { ludoforge_evolve::neat::xor::solve(a) } };

use ludoforge_evolve::neat::Breeder as _;
const _: () = { fn f(a: ludoforge_evolve::cppn::Shape, b: ludoforge_evolve::neat::Settings) -> Result<ludoforge_evolve::neat::Breeder, ludoforge_evolve::Defect> { <ludoforge_evolve::neat::Breeder>::new(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::neat::Breeder) -> &'s ludoforge_evolve::neat::Settings { <ludoforge_evolve::neat::Breeder>::settings(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::neat::Breeder, b: usize, c: &mut ludoforge_evolve::random::Rng) -> ludoforge_evolve::cppn::Genome { <ludoforge_evolve::neat::Breeder>::create_with_hidden(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::neat::Breeder, b: &ludoforge_evolve::cppn::Genome, c: &ludoforge_evolve::cppn::Genome, d: &mut ludoforge_evolve::random::Rng) -> ludoforge_evolve::cppn::Genome { <ludoforge_evolve::neat::Breeder>::cross(a, b, c, d) } };
implements!(ludoforge_evolve::neat::Breeder: Send + Sync + Clone + std::fmt::Debug + ludoforge_evolve::population::Variation<Genome = ludoforge_evolve::cppn::Genome>);
implements!(ludoforge_evolve::neat::Neat: ludoforge_evolve::population::Population<ludoforge_evolve::neat::Breeder, Score = f64>);

use ludoforge_evolve::neat::Member as _;
const _: () = { fn f(x: &ludoforge_evolve::neat::Member) { match x { ludoforge_evolve::neat::Member { genome: _genome, fitness: _fitness } => { is::<ludoforge_evolve::cppn::Genome>(_genome); is::<f64>(_fitness); } } } };
implements!(ludoforge_evolve::neat::Member: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_evolve::neat::Neat as _;
const _: () = { fn f(a: usize) -> ludoforge_evolve::neat::Neat { <ludoforge_evolve::neat::Neat>::new(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::neat::Neat) -> impl std::iter::Iterator<Item = &'s ludoforge_evolve::neat::Member> { <ludoforge_evolve::neat::Neat>::members(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::neat::Neat) -> Option<&'s ludoforge_evolve::neat::Member> { <ludoforge_evolve::neat::Neat>::champion(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::neat::Neat) -> usize { <ludoforge_evolve::neat::Neat>::species_count(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::neat::Neat) -> bool { <ludoforge_evolve::neat::Neat>::is_pruning(a) } };
implements!(ludoforge_evolve::neat::Neat: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned + ludoforge_evolve::population::Population<ludoforge_evolve::neat::Breeder, Score = f64>);

use ludoforge_evolve::neat::Mutation as _;
const _: () = { fn f(x: &ludoforge_evolve::neat::Mutation) { match x { ludoforge_evolve::neat::Mutation { nudge_weights: _nudge_weights, reset_weight: _reset_weight, add_node: _add_node, add_branch: _add_branch, add_link: _add_link, delete_link: _delete_link, swap_activation: _swap_activation, .. } => { is::<f64>(_nudge_weights); is::<f64>(_reset_weight); is::<f64>(_add_node); is::<f64>(_add_branch); is::<f64>(_add_link); is::<f64>(_delete_link); is::<f64>(_swap_activation); } } } };
implements!(ludoforge_evolve::neat::Mutation: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned + Default);

use ludoforge_evolve::neat::Settings as _;
const _: () = { fn f(x: &ludoforge_evolve::neat::Settings) { match x { ludoforge_evolve::neat::Settings { species: _species, elite_share: _elite_share, parent_share: _parent_share, asexual_share: _asexual_share, interspecies_share: _interspecies_share, stagnation: _stagnation, link_ceiling: _link_ceiling, initial_links: _initial_links, output_activation: _output_activation, activations: _activations, max_weight: _max_weight, nudge: _nudge, mutation: _mutation, .. } => { is::<u32>(_species); is::<f64>(_elite_share); is::<f64>(_parent_share); is::<f64>(_asexual_share); is::<f64>(_interspecies_share); is::<u32>(_stagnation); is::<u32>(_link_ceiling); is::<f64>(_initial_links); is::<ludoforge_evolve::cppn::Activation>(_output_activation); is::<Vec<ludoforge_evolve::cppn::Activation>>(_activations); is::<f64>(_max_weight); is::<f64>(_nudge); is::<ludoforge_evolve::neat::Mutation>(_mutation); } } } };
implements!(ludoforge_evolve::neat::Settings: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned + Default);

use ludoforge_evolve::nsga2 as _;

use ludoforge_evolve::nsga2::Objectives as _;
const _: () = { fn f(x: &ludoforge_evolve::nsga2::Objectives) { match x { ludoforge_evolve::nsga2::Objectives { 0: _0 } => { is::<Vec<f64>>(_0); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::nsga2::Objectives, b: &ludoforge_evolve::nsga2::Objectives) -> bool { <ludoforge_evolve::nsga2::Objectives>::dominate(a, b) } };
implements!(ludoforge_evolve::nsga2::Objectives: Send + Sync + Clone + std::fmt::Debug + PartialEq + serde::ser::Serialize + serde::de::DeserializeOwned + From<f64>);

use ludoforge_evolve::nsga2::Nsga2 as _;
const _: () = { fn f<G>(a: usize) -> ludoforge_evolve::nsga2::Nsga2<G> { <ludoforge_evolve::nsga2::Nsga2<G>>::new(a) } };
const _: () = { fn f<'s, G>(a: &'s ludoforge_evolve::nsga2::Nsga2<G>) -> impl std::iter::ExactSizeIterator<Item = &'s (G, ludoforge_evolve::nsga2::Objectives)> { <ludoforge_evolve::nsga2::Nsga2<G>>::members(a) } };
const _: () = { fn f<'s, G>(a: &'s ludoforge_evolve::nsga2::Nsga2<G>) -> impl std::iter::ExactSizeIterator<Item = &'s (G, ludoforge_evolve::nsga2::Objectives)> { <ludoforge_evolve::nsga2::Nsga2<G>>::front(a) } };
const _: () = { fn f<G>() where G: Send { fn g<G, X: Send>() where G: Send {} g::<G, ludoforge_evolve::nsga2::Nsga2<G>>() } };
const _: () = { fn f<G>() where G: Sync { fn g<G, X: Sync>() where G: Sync {} g::<G, ludoforge_evolve::nsga2::Nsga2<G>>() } };
const _: () = { fn f<G: Clone>() { fn g<G: Clone, X: Clone>() {} g::<G, ludoforge_evolve::nsga2::Nsga2<G>>() } };
const _: () = { fn f<G: std::fmt::Debug>() { fn g<G: std::fmt::Debug, X: std::fmt::Debug>() {} g::<G, ludoforge_evolve::nsga2::Nsga2<G>>() } };
const _: () = { fn f<G: PartialEq>() { fn g<G: PartialEq, X: PartialEq>() {} g::<G, ludoforge_evolve::nsga2::Nsga2<G>>() } };
const _: () = { fn f<G>() where G: serde::ser::Serialize { fn g<G, X: serde::ser::Serialize>() where G: serde::ser::Serialize {} g::<G, ludoforge_evolve::nsga2::Nsga2<G>>() } };
const _: () = { fn f<'de, G>() where G: serde::de::Deserialize<'de> { fn g<'de, G, X: serde::de::Deserialize<'de>>() where G: serde::de::Deserialize<'de> {} g::<G, ludoforge_evolve::nsga2::Nsga2<G>>() } };
const _: () = { fn f<V: ludoforge_evolve::population::Variation>() { fn g<V: ludoforge_evolve::population::Variation, X: ludoforge_evolve::population::Population<V, Score = ludoforge_evolve::nsga2::Objectives>>() {} g::<V, ludoforge_evolve::nsga2::Nsga2<V::Genome>>() } };

use ludoforge_evolve::population as _;

use ludoforge_evolve::population::Variation as _;
const _: () = { struct S<Genome>(fn(Genome));
    impl<Genome: Clone> ludoforge_evolve::population::Variation for S<Genome> {
        type Genome = Genome;
        fn create(self: &Self, _: &mut ludoforge_evolve::random::Rng) -> Self::Genome { loop {} }
        fn mutate(self: &Self, _: &Self::Genome, _: &mut ludoforge_evolve::random::Rng) -> Self::Genome { loop {} }
        fn mate(self: &Self, _: &Self::Genome, _: &Self::Genome, _: &mut ludoforge_evolve::random::Rng) -> Self::Genome { loop {} }
    } };
const _: () = { struct S<Genome>(fn(Genome));
    impl<Genome: Clone> ludoforge_evolve::population::Variation for S<Genome> {
        type Genome = Genome;
        fn create(self: &Self, _: &mut ludoforge_evolve::random::Rng) -> Self::Genome { loop {} }
        fn mutate(self: &Self, _: &Self::Genome, _: &mut ludoforge_evolve::random::Rng) -> Self::Genome { loop {} }
        fn mate(self: &Self, _: &Self::Genome, _: &Self::Genome, _: &mut ludoforge_evolve::random::Rng) -> Self::Genome { loop {} }
    } };
const _: () = { fn f<T: ludoforge_evolve::population::Variation>() { fn g<X: Clone>() {} g::<T::Genome>() } };

use ludoforge_evolve::population::Population as _;
const _: () = { struct S<Score>(fn(Score));
    impl<V: ludoforge_evolve::population::Variation, Score> ludoforge_evolve::population::Population<V> for S<Score> {
        type Score = Score;
        fn is_empty(self: &Self) -> bool { loop {} }
        fn breed(self: &Self, _: &V, _: usize, _: &mut ludoforge_evolve::random::Rng) -> Vec<V::Genome> { loop {} }
        fn admit(self: &mut Self, _: &V, _: Vec<(V::Genome, Self::Score)>) { loop {} }
    } };
const _: () = { struct S<Score>(fn(Score));
    impl<V: ludoforge_evolve::population::Variation, Score> ludoforge_evolve::population::Population<V> for S<Score> {
        type Score = Score;
        fn is_empty(self: &Self) -> bool { loop {} }
        fn breed(self: &Self, _: &V, _: usize, _: &mut ludoforge_evolve::random::Rng) -> Vec<V::Genome> { loop {} }
        fn admit(self: &mut Self, _: &V, _: Vec<(V::Genome, Self::Score)>) { loop {} }
    } };

use ludoforge_evolve::random as _;

use ludoforge_evolve::random::Rng as _;
const _: () = { fn f(x: &ludoforge_evolve::random::Rng) { is::<rand_xoshiro::Xoshiro256PlusPlus>(x) } };

use ludoforge_evolve::random::Seed as _;
const _: () = { fn f(x: &ludoforge_evolve::random::Seed) { match x { ludoforge_evolve::random::Seed { 0: _0 } => { is::<u64>(_0); } } } };
const _: () = { const fn f(a: ludoforge_evolve::random::Seed, b: u64) -> ludoforge_evolve::random::Seed { <ludoforge_evolve::random::Seed>::child(a, b) } };
const _: () = { fn f(a: ludoforge_evolve::random::Seed) -> ludoforge_evolve::random::Rng { <ludoforge_evolve::random::Seed>::rng(a) } };
implements!(ludoforge_evolve::random::Seed: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_evolve::random::normal as _;
const _: () = { fn f(a: &mut ludoforge_evolve::random::Rng) -> f64 { ludoforge_evolve::random::normal(a) } };

use ludoforge_evolve::simd as _;

use ludoforge_evolve::simd::Level as _;
const _: () = { fn f(x: &ludoforge_evolve::simd::Level) { match x { ludoforge_evolve::simd::Level::Portable {} => {} ludoforge_evolve::simd::Level::Avx2 {} => {} ludoforge_evolve::simd::Level::Avx512 {} => {} } } };
implements!(ludoforge_evolve::simd::Level: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord);

use ludoforge_evolve::simd::Simd as _;
const _: () = { fn f() { is::<ludoforge_evolve::simd::Simd>(&<ludoforge_evolve::simd::Simd>::PORTABLE) } };
const _: () = { fn f() -> ludoforge_evolve::simd::Simd { <ludoforge_evolve::simd::Simd>::best() } };
const _: () = { fn f() -> impl std::iter::Iterator<Item = ludoforge_evolve::simd::Simd> { <ludoforge_evolve::simd::Simd>::available() } };
const _: () = { fn f(a: ludoforge_evolve::simd::Simd) -> ludoforge_evolve::simd::Level { <ludoforge_evolve::simd::Simd>::level(a) } };
const _: () = { fn f(a: ludoforge_evolve::simd::Simd) -> &'static str { <ludoforge_evolve::simd::Simd>::name(a) } };
implements!(ludoforge_evolve::simd::Simd: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq + Eq);

use ludoforge_evolve::simd::ceiling as _;
const _: () = { fn f() -> Result<ludoforge_evolve::simd::Level, String> { ludoforge_evolve::simd::ceiling() } };

use ludoforge_evolve::strategy as _;

use ludoforge_evolve::strategy::EvolutionStrategy as _;
const _: () = { fn f(a: usize, b: usize, c: f32, d: &mut ludoforge_evolve::random::Rng) -> ludoforge_evolve::strategy::EvolutionStrategy { <ludoforge_evolve::strategy::EvolutionStrategy>::new(a, b, c, d) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_evolve::strategy::EvolutionStrategy, b: &mut ludoforge_evolve::random::Rng) -> &'s [Vec<f32>] { <ludoforge_evolve::strategy::EvolutionStrategy>::ask(a, b) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_evolve::strategy::EvolutionStrategy, b: &[f64]) { <ludoforge_evolve::strategy::EvolutionStrategy>::tell(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::strategy::EvolutionStrategy) -> &'s [f32] { <ludoforge_evolve::strategy::EvolutionStrategy>::best(a) } };
implements!(ludoforge_evolve::strategy::EvolutionStrategy: Send + Sync + Clone + std::fmt::Debug + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_evolve::two_population as _;

use ludoforge_evolve::two_population::Verdict as _;
const _: () = { fn f<Score>(x: &ludoforge_evolve::two_population::Verdict<Score>) { match x { ludoforge_evolve::two_population::Verdict::Feasible { 0: _0 } => { is::<Score>(_0); } ludoforge_evolve::two_population::Verdict::Infeasible { 0: _0 } => { is::<f64>(_0); } } } };
const _: () = { fn f<Score>() where Score: Send { fn g<Score, X: Send>() where Score: Send {} g::<Score, ludoforge_evolve::two_population::Verdict<Score>>() } };
const _: () = { fn f<Score>() where Score: Sync { fn g<Score, X: Sync>() where Score: Sync {} g::<Score, ludoforge_evolve::two_population::Verdict<Score>>() } };
const _: () = { fn f<Score: Clone>() { fn g<Score: Clone, X: Clone>() {} g::<Score, ludoforge_evolve::two_population::Verdict<Score>>() } };
const _: () = { fn f<Score: std::fmt::Debug>() { fn g<Score: std::fmt::Debug, X: std::fmt::Debug>() {} g::<Score, ludoforge_evolve::two_population::Verdict<Score>>() } };
const _: () = { fn f<Score: PartialEq>() { fn g<Score: PartialEq, X: PartialEq>() {} g::<Score, ludoforge_evolve::two_population::Verdict<Score>>() } };
const _: () = { fn f<Score>() where Score: serde::ser::Serialize { fn g<Score, X: serde::ser::Serialize>() where Score: serde::ser::Serialize {} g::<Score, ludoforge_evolve::two_population::Verdict<Score>>() } };
const _: () = { fn f<'de, Score>() where Score: serde::de::Deserialize<'de> { fn g<'de, Score, X: serde::de::Deserialize<'de>>() where Score: serde::de::Deserialize<'de> {} g::<Score, ludoforge_evolve::two_population::Verdict<Score>>() } };

use ludoforge_evolve::two_population::TwoPopulations as _;
const _: () = { fn f<F, I>(a: F, b: I) -> ludoforge_evolve::two_population::TwoPopulations<F, I> { <ludoforge_evolve::two_population::TwoPopulations<F, I>>::new(a, b) } };
const _: () = { fn f<'s, F, I>(a: &'s ludoforge_evolve::two_population::TwoPopulations<F, I>) -> &'s F { <ludoforge_evolve::two_population::TwoPopulations<F, I>>::feasible(a) } };
const _: () = { fn f<'s, F, I>(a: &'s ludoforge_evolve::two_population::TwoPopulations<F, I>) -> &'s I { <ludoforge_evolve::two_population::TwoPopulations<F, I>>::infeasible(a) } };
const _: () = { fn f<'s, F, I>(a: &'s ludoforge_evolve::two_population::TwoPopulations<F, I>) -> f64 { <ludoforge_evolve::two_population::TwoPopulations<F, I>>::feasible_share(a) } };
const _: () = { fn f<F, I>() where F: Send, I: Send { fn g<F, I, X: Send>() where F: Send, I: Send {} g::<F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };
const _: () = { fn f<F, I>() where F: Sync, I: Sync { fn g<F, I, X: Sync>() where F: Sync, I: Sync {} g::<F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };
const _: () = { fn f<F: Clone, I: Clone>() { fn g<F: Clone, I: Clone, X: Clone>() {} g::<F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };
const _: () = { fn f<F: std::fmt::Debug, I: std::fmt::Debug>() { fn g<F: std::fmt::Debug, I: std::fmt::Debug, X: std::fmt::Debug>() {} g::<F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };
const _: () = { fn f<F: PartialEq, I: PartialEq>() { fn g<F: PartialEq, I: PartialEq, X: PartialEq>() {} g::<F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };
const _: () = { fn f<F, I>() where F: serde::ser::Serialize, I: serde::ser::Serialize { fn g<F, I, X: serde::ser::Serialize>() where F: serde::ser::Serialize, I: serde::ser::Serialize {} g::<F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };
const _: () = { fn f<'de, F, I>() where F: serde::de::Deserialize<'de>, I: serde::de::Deserialize<'de> { fn g<'de, F, I, X: serde::de::Deserialize<'de>>() where F: serde::de::Deserialize<'de>, I: serde::de::Deserialize<'de> {} g::<F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };
const _: () = { fn f<V, F, I>() where V: ludoforge_evolve::population::Variation, F: ludoforge_evolve::population::Population<V>, I: ludoforge_evolve::population::Population<V, Score: From<f64>> { fn g<V, F, I, X: ludoforge_evolve::population::Population<V, Score = ludoforge_evolve::two_population::Verdict<<F as ludoforge_evolve::population::Population<V>>::Score>>>() where V: ludoforge_evolve::population::Variation, F: ludoforge_evolve::population::Population<V>, I: ludoforge_evolve::population::Population<V, Score: From<f64>> {} g::<V, F, I, ludoforge_evolve::two_population::TwoPopulations<F, I>>() } };

use ludoforge_evolve::vectors as _;

use ludoforge_evolve::vectors::Reals as _;
const _: () = { fn f(a: Vec<[f64; 2]>, b: ludoforge_evolve::vectors::Noise) -> ludoforge_evolve::vectors::Reals { <ludoforge_evolve::vectors::Reals>::new(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_evolve::vectors::Reals) -> &'s [[f64; 2]] { <ludoforge_evolve::vectors::Reals>::bounds(a) } };
implements!(ludoforge_evolve::vectors::Reals: Send + Sync + Clone + std::fmt::Debug + PartialEq + ludoforge_evolve::population::Variation<Genome = Vec<f64>>);

use ludoforge_evolve::vectors::Noise as _;
const _: () = { fn f(x: &ludoforge_evolve::vectors::Noise) { match x { ludoforge_evolve::vectors::Noise::Everywhere { 0: _0 } => { is::<f64>(_0); } ludoforge_evolve::vectors::Noise::Sparse { 0: _0 } => { is::<f64>(_0); } _ => {} } } };
implements!(ludoforge_evolve::vectors::Noise: Send + Sync + Clone + Copy + std::fmt::Debug + PartialEq);

use ludoforge_evolve::vectors::Integers as _;
const _: () = { fn f(a: Vec<[i32; 2]>) -> ludoforge_evolve::vectors::Integers { <ludoforge_evolve::vectors::Integers>::new(a) } };
implements!(ludoforge_evolve::vectors::Integers: Send + Sync + Clone + std::fmt::Debug + PartialEq + ludoforge_evolve::population::Variation<Genome = Vec<i32>>);

use ludoforge_evolve::Defect as _;
const _: () = { fn f(x: &ludoforge_evolve::Defect) { match x { ludoforge_evolve::Defect { key: _key, problem: _problem } => { is::<String>(_key); is::<String>(_problem); } } } };
implements!(ludoforge_evolve::Defect: Send + Sync + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error);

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

use ludoforge_network::Network as _;
const _: () = { fn f<'s>(a: &'s ludoforge_network::Network) -> maud::Markup { <ludoforge_network::Network>::to_svg(a) } };
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_network::Network, ludoforge_kind::input::InputError> { <ludoforge_network::Network>::read(a) } };
const _: () = { fn f(a: &str, b: &str) -> Result<ludoforge_network::Network, ludoforge_kind::input::InputError> { <ludoforge_network::Network>::parse(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_network::Network) -> String { <ludoforge_network::Network>::to_json(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_network::Network) -> String { <ludoforge_network::Network>::to_json_line(a) } };
const _: () = { fn f(a: ludoforge_evolve::cppn::Genome, b: &[impl AsRef<str>], c: &[impl AsRef<str>]) -> ludoforge_network::Network { <ludoforge_network::Network>::new(a, b, c) } };
const _: () = { fn f(a: ludoforge_network::Network, b: &[&str], c: &[&str]) -> Result<ludoforge_evolve::cppn::Genome, ludoforge_kind::input::Invalid> { <ludoforge_network::Network>::into_genome(a, b, c) } };
implements!(ludoforge_network::Network: Send + Sync + Clone + std::fmt::Debug + PartialEq);

use ludoforge_network::invalid as _;
const _: () = { fn f(a: ludoforge_evolve::Defect) -> ludoforge_kind::input::Invalid { ludoforge_network::invalid(a) } };

use ludoforge_proto::trace as _;

use ludoforge_proto::trace::traceparent as _;
const _: () = { fn f(a: &tracing::Span) -> String { ludoforge_proto::trace::traceparent(a) } };

use ludoforge_proto::trace::continue_trace as _;
const _: () = { fn f(a: &tracing::Span, b: String) { ludoforge_proto::trace::continue_trace(a, b) } };

use ludoforge_proto::v1 as _;

use ludoforge_proto::v1::cluster_client as _;

use ludoforge_proto::v1::cluster_client::ClusterClient as _;

use ludoforge_proto::v1::cluster_server as _;

use ludoforge_proto::v1::cluster_server::Cluster as _;

use ludoforge_proto::v1::cluster_server::ClusterServer as _;

use ludoforge_proto::v1::cluster_server::SERVICE_NAME as _;

use ludoforge_proto::v1::export_part as _;

use ludoforge_proto::v1::export_part::Part as _;
const _: () = { fn f(x: &ludoforge_proto::v1::export_part::Part) { match x { ludoforge_proto::v1::export_part::Part::Chunk { 0: _0 } => { is::<ludoforge_proto::v1::FileChunk>(_0); } ludoforge_proto::v1::export_part::Part::Summary { 0: _0 } => { is::<ludoforge_proto::v1::ExportSummary>(_0); } _ => {} } } };
implements!(ludoforge_proto::v1::export_part::Part: Send + Sync + Clone + PartialEq + std::fmt::Debug);

use ludoforge_proto::v1::jobs_client as _;

use ludoforge_proto::v1::jobs_client::JobsClient as _;

use ludoforge_proto::v1::jobs_server as _;

use ludoforge_proto::v1::jobs_server::Jobs as _;

use ludoforge_proto::v1::jobs_server::JobsServer as _;

use ludoforge_proto::v1::jobs_server::SERVICE_NAME as _;

use ludoforge_proto::v1::from_worker as _;

use ludoforge_proto::v1::from_worker::Message as _;
const _: () = { fn f(x: &ludoforge_proto::v1::from_worker::Message) { match x { ludoforge_proto::v1::from_worker::Message::Hello { 0: _0 } => { is::<ludoforge_proto::v1::Hello>(_0); } ludoforge_proto::v1::from_worker::Message::Answer { 0: _0 } => { is::<ludoforge_proto::v1::Answer>(_0); } ludoforge_proto::v1::from_worker::Message::Leaving { 0: _0 } => { is::<ludoforge_proto::v1::Leaving>(_0); } _ => {} } } };
implements!(ludoforge_proto::v1::from_worker::Message: Send + Sync + Clone + PartialEq + std::fmt::Debug);

use ludoforge_proto::v1::to_worker as _;

use ludoforge_proto::v1::to_worker::Message as _;
const _: () = { fn f(x: &ludoforge_proto::v1::to_worker::Message) { match x { ludoforge_proto::v1::to_worker::Message::Welcome { 0: _0 } => { is::<ludoforge_proto::v1::Welcome>(_0); } ludoforge_proto::v1::to_worker::Message::Batch { 0: _0 } => { is::<ludoforge_proto::v1::Batch>(_0); } ludoforge_proto::v1::to_worker::Message::Revoke { 0: _0 } => { is::<u64>(_0); } ludoforge_proto::v1::to_worker::Message::Forget { 0: _0 } => { is::<u64>(_0); } _ => {} } } };
implements!(ludoforge_proto::v1::to_worker::Message: Send + Sync + Clone + PartialEq + std::fmt::Debug);

use ludoforge_proto::v1::work_client as _;

use ludoforge_proto::v1::work_client::WorkClient as _;

use ludoforge_proto::v1::work_server as _;

use ludoforge_proto::v1::work_server::Work as _;

use ludoforge_proto::v1::work_server::WorkServer as _;

use ludoforge_proto::v1::work_server::SERVICE_NAME as _;

use ludoforge_proto::v1::ListWorkersRequest as _;
implements!(ludoforge_proto::v1::ListWorkersRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ListWorkersResponse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ListWorkersResponse) { match x { ludoforge_proto::v1::ListWorkersResponse { workers: _workers, .. } => { is::<Vec<ludoforge_proto::v1::Worker>>(_workers); } } } };
implements!(ludoforge_proto::v1::ListWorkersResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Worker as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Worker) { match x { ludoforge_proto::v1::Worker { id: _id, name: _name, address: _address, threads: _threads, simd: _simd, connected_seconds: _connected_seconds, batches: _batches, evaluations: _evaluations, utilisation: _utilisation, note: _note, evaluators: _evaluators, .. } => { is::<u64>(_id); is::<String>(_name); is::<String>(_address); is::<u32>(_threads); is::<String>(_simd); is::<f64>(_connected_seconds); is::<u32>(_batches); is::<u64>(_evaluations); is::<f64>(_utilisation); is::<String>(_note); is::<Vec<String>>(_evaluators); } } } };
implements!(ludoforge_proto::v1::Worker: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::RotateTokenRequest as _;
const _: () = { fn f(x: &ludoforge_proto::v1::RotateTokenRequest) { match x { ludoforge_proto::v1::RotateTokenRequest { role: _role, grace_seconds: _grace_seconds, .. } => { is::<i32>(_role); is::<u32>(_grace_seconds); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::RotateTokenRequest) -> ludoforge_proto::v1::Role { <ludoforge_proto::v1::RotateTokenRequest>::role(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_proto::v1::RotateTokenRequest, b: ludoforge_proto::v1::Role) { <ludoforge_proto::v1::RotateTokenRequest>::set_role(a, b) } };
implements!(ludoforge_proto::v1::RotateTokenRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::RotateTokenResponse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::RotateTokenResponse) { match x { ludoforge_proto::v1::RotateTokenResponse { access_file: _access_file, .. } => { is::<String>(_access_file); } } } };
implements!(ludoforge_proto::v1::RotateTokenResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Role as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Role) { match x { ludoforge_proto::v1::Role::Unspecified {} => {} ludoforge_proto::v1::Role::Operator {} => {} ludoforge_proto::v1::Role::Worker {} => {} ludoforge_proto::v1::Role::Player {} => {} _ => {} } } };
const _: () = { fn f() { is::<[ludoforge_proto::v1::Role; 3]>(&<ludoforge_proto::v1::Role>::ALL) } };
const _: () = { fn f(a: ludoforge_proto::v1::Role) -> &'static str { <ludoforge_proto::v1::Role>::name(a) } };
const _: () = { const fn f(a: i32) -> bool { <ludoforge_proto::v1::Role>::is_valid(a) } };
const _: () = { fn f(a: i32) -> Option<ludoforge_proto::v1::Role> { <ludoforge_proto::v1::Role>::from_i32(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Role) -> &'static str { <ludoforge_proto::v1::Role>::as_str_name(a) } };
const _: () = { fn f(a: &str) -> Option<ludoforge_proto::v1::Role> { <ludoforge_proto::v1::Role>::from_str_name(a) } };
implements!(ludoforge_proto::v1::Role: Send + Sync + Clone + std::fmt::Debug + PartialEq + PartialOrd + Ord + Default + TryFrom<i32, Error = prost::UnknownEnumValue>);
implements!(i32: From<ludoforge_proto::v1::Role>);

use ludoforge_proto::v1::SubmitRequest as _;
const _: () = { fn f(x: &ludoforge_proto::v1::SubmitRequest) { match x { ludoforge_proto::v1::SubmitRequest { job: _job, name: _name, priority: _priority, request_id: _request_id, .. } => { is::<String>(_job); is::<String>(_name); is::<i32>(_priority); is::<String>(_request_id); } } } };
implements!(ludoforge_proto::v1::SubmitRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::JobRequest as _;
const _: () = { fn f(x: &ludoforge_proto::v1::JobRequest) { match x { ludoforge_proto::v1::JobRequest { id: _id, .. } => { is::<String>(_id); } } } };
implements!(ludoforge_proto::v1::JobRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ListJobsRequest as _;
implements!(ludoforge_proto::v1::ListJobsRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ListJobsResponse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ListJobsResponse) { match x { ludoforge_proto::v1::ListJobsResponse { jobs: _jobs, .. } => { is::<Vec<ludoforge_proto::v1::Job>>(_jobs); } } } };
implements!(ludoforge_proto::v1::ListJobsResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DeleteResponse as _;
implements!(ludoforge_proto::v1::DeleteResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Job as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Job) { match x { ludoforge_proto::v1::Job { id: _id, name: _name, kind: _kind, state: _state, priority: _priority, submitted_at: _submitted_at, seconds: _seconds, generations: _generations, planned_generations: _planned_generations, evaluations: _evaluations, failures: _failures, best_fitness: _best_fitness, queued_tasks: _queued_tasks, running_tasks: _running_tasks, note: _note, last_failure: _last_failure, .. } => { is::<String>(_id); is::<String>(_name); is::<String>(_kind); is::<i32>(_state); is::<i32>(_priority); is::<i64>(_submitted_at); is::<f64>(_seconds); is::<u64>(_generations); is::<u64>(_planned_generations); is::<u64>(_evaluations); is::<u64>(_failures); is::<Option<f64>>(_best_fitness); is::<u64>(_queued_tasks); is::<u64>(_running_tasks); is::<String>(_note); is::<String>(_last_failure); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Job) -> ludoforge_proto::v1::JobState { <ludoforge_proto::v1::Job>::state(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_proto::v1::Job, b: ludoforge_proto::v1::JobState) { <ludoforge_proto::v1::Job>::set_state(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Job) -> f64 { <ludoforge_proto::v1::Job>::best_fitness(a) } };
implements!(ludoforge_proto::v1::Job: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ExportPart as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ExportPart) { match x { ludoforge_proto::v1::ExportPart { part: _part, .. } => { is::<Option<ludoforge_proto::v1::export_part::Part>>(_part); } } } };
implements!(ludoforge_proto::v1::ExportPart: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::FileChunk as _;
const _: () = { fn f(x: &ludoforge_proto::v1::FileChunk) { match x { ludoforge_proto::v1::FileChunk { path: _path, data: _data, .. } => { is::<String>(_path); is::<bytes::Bytes>(_data); } } } };
implements!(ludoforge_proto::v1::FileChunk: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ExportSummary as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ExportSummary) { match x { ludoforge_proto::v1::ExportSummary { headline: _headline, suggestion: _suggestion, suggested_arguments: _suggested_arguments, .. } => { is::<String>(_headline); is::<String>(_suggestion); is::<Vec<String>>(_suggested_arguments); } } } };
implements!(ludoforge_proto::v1::ExportSummary: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::JobState as _;
const _: () = { fn f(x: &ludoforge_proto::v1::JobState) { match x { ludoforge_proto::v1::JobState::Unspecified {} => {} ludoforge_proto::v1::JobState::Running {} => {} ludoforge_proto::v1::JobState::Paused {} => {} ludoforge_proto::v1::JobState::Succeeded {} => {} ludoforge_proto::v1::JobState::Failed {} => {} ludoforge_proto::v1::JobState::Cancelled {} => {} _ => {} } } };
const _: () = { fn f() { is::<[ludoforge_proto::v1::JobState; 5]>(&<ludoforge_proto::v1::JobState>::ALL) } };
const _: () = { fn f(a: ludoforge_proto::v1::JobState) -> &'static str { <ludoforge_proto::v1::JobState>::name(a) } };
const _: () = { fn f(a: ludoforge_proto::v1::JobState) -> bool { <ludoforge_proto::v1::JobState>::has_ended(a) } };
const _: () = { const fn f(a: i32) -> bool { <ludoforge_proto::v1::JobState>::is_valid(a) } };
const _: () = { fn f(a: i32) -> Option<ludoforge_proto::v1::JobState> { <ludoforge_proto::v1::JobState>::from_i32(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::JobState) -> &'static str { <ludoforge_proto::v1::JobState>::as_str_name(a) } };
const _: () = { fn f(a: &str) -> Option<ludoforge_proto::v1::JobState> { <ludoforge_proto::v1::JobState>::from_str_name(a) } };
implements!(ludoforge_proto::v1::JobState: Send + Sync + Clone + std::fmt::Debug + PartialEq + PartialOrd + Ord + Default + TryFrom<i32, Error = prost::UnknownEnumValue>);
implements!(i32: From<ludoforge_proto::v1::JobState>);

use ludoforge_proto::v1::FromWorker as _;
const _: () = { fn f(x: &ludoforge_proto::v1::FromWorker) { match x { ludoforge_proto::v1::FromWorker { message: _message, .. } => { is::<Option<ludoforge_proto::v1::from_worker::Message>>(_message); } } } };
implements!(ludoforge_proto::v1::FromWorker: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ToWorker as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ToWorker) { match x { ludoforge_proto::v1::ToWorker { message: _message, .. } => { is::<Option<ludoforge_proto::v1::to_worker::Message>>(_message); } } } };
implements!(ludoforge_proto::v1::ToWorker: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Hello as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Hello) { match x { ludoforge_proto::v1::Hello { release: _release, kinds: _kinds, name: _name, instance: _instance, threads: _threads, simd: _simd, held: _held, evaluators: _evaluators, .. } => { is::<String>(_release); is::<Vec<String>>(_kinds); is::<String>(_name); is::<u64>(_instance); is::<u32>(_threads); is::<String>(_simd); is::<Vec<ludoforge_proto::v1::HeldBatch>>(_held); is::<Vec<String>>(_evaluators); } } } };
implements!(ludoforge_proto::v1::Hello: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::HeldBatch as _;
const _: () = { fn f(x: &ludoforge_proto::v1::HeldBatch) { match x { ludoforge_proto::v1::HeldBatch { id: _id, round: _round, indices: _indices, .. } => { is::<u64>(_id); is::<u64>(_round); is::<Vec<u32>>(_indices); } } } };
implements!(ludoforge_proto::v1::HeldBatch: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Welcome as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Welcome) { match x { ludoforge_proto::v1::Welcome { worker: _worker, .. } => { is::<u64>(_worker); } } } };
implements!(ludoforge_proto::v1::Welcome: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Leaving as _;
implements!(ludoforge_proto::v1::Leaving: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Batch as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Batch) { match x { ludoforge_proto::v1::Batch { id: _id, job: _job, job_file: _job_file, round: _round, seed: _seed, indices: _indices, tasks: _tasks, urgent: _urgent, traceparent: _traceparent, .. } => { is::<u64>(_id); is::<u64>(_job); is::<Option<String>>(_job_file); is::<u64>(_round); is::<u64>(_seed); is::<Vec<u32>>(_indices); is::<Vec<bytes::Bytes>>(_tasks); is::<bool>(_urgent); is::<String>(_traceparent); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Batch) -> &'s str { <ludoforge_proto::v1::Batch>::job_file(a) } };
implements!(ludoforge_proto::v1::Batch: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Answer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Answer) { match x { ludoforge_proto::v1::Answer { batch: _batch, job: _job, round: _round, outcomes: _outcomes, seconds: _seconds, .. } => { is::<u64>(_batch); is::<u64>(_job); is::<u64>(_round); is::<Vec<ludoforge_proto::v1::Outcome>>(_outcomes); is::<f64>(_seconds); } } } };
implements!(ludoforge_proto::v1::Answer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Outcome as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Outcome) { match x { ludoforge_proto::v1::Outcome { index: _index, score: _score, failure: _failure, .. } => { is::<u32>(_index); is::<bytes::Bytes>(_score); is::<Option<String>>(_failure); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Outcome) -> &'s str { <ludoforge_proto::v1::Outcome>::failure(a) } };
implements!(ludoforge_proto::v1::Outcome: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::Access as _;
const _: () = { fn f(a: &str, b: &str, c: &str, d: &str) -> ludoforge_proto::Access { <ludoforge_proto::Access>::new(a, b, c, d) } };
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_proto::Access, ludoforge_kind::input::InputError> { <ludoforge_proto::Access>::read(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::Access) -> String { <ludoforge_proto::Access>::to_toml(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::Access) -> &'s str { <ludoforge_proto::Access>::address(a) } };
const _: () = { fn f(a: ludoforge_proto::Access, b: Option<&str>) -> Result<ludoforge_proto::Access, ludoforge_kind::input::InputError> { <ludoforge_proto::Access>::at(a, b) } };
const _: () = { fn f(a: ludoforge_proto::Access, b: &str) -> ludoforge_proto::Access { <ludoforge_proto::Access>::with_token(a, b) } };
const _: () = { async fn f<'s>(a: &'s ludoforge_proto::Access) -> Result<ludoforge_proto::Connection, tonic::Status> { <ludoforge_proto::Access>::connect(a).await } };
implements!(ludoforge_proto::Access: Send + Sync + Clone + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_proto::Connection as _;
const _: () = { fn f(x: &ludoforge_proto::Connection) { is::<_>(x) } };

use ludoforge_proto::describe as _;
const _: () = { fn f(a: &tonic::Status) -> String { ludoforge_proto::describe(a) } };

use ludoforge_proto::DESCRIPTORS as _;
const _: () = { fn f() { is::<&[u8]>(&ludoforge_proto::DESCRIPTORS) } };

use ludoforge_proto::MAX_TASK_BYTES as _;
const _: () = { fn f() { is::<usize>(&ludoforge_proto::MAX_TASK_BYTES) } };

use ludoforge_proto::FULL_BATCH_BYTES as _;
const _: () = { fn f() { is::<usize>(&ludoforge_proto::FULL_BATCH_BYTES) } };

use ludoforge_proto::MAX_WORK_MESSAGE_BYTES as _;
const _: () = { fn f() { is::<usize>(&ludoforge_proto::MAX_WORK_MESSAGE_BYTES) } };

use ludoforge_proto::MAX_THREADS as _;
const _: () = { fn f() { is::<u32>(&ludoforge_proto::MAX_THREADS) } };

use ludoforge_proto::HEARTBEAT as _;
const _: () = { fn f() { is::<std::time::Duration>(&ludoforge_proto::HEARTBEAT) } };

use ludoforge_proto::SILENCE as _;
const _: () = { fn f() { is::<std::time::Duration>(&ludoforge_proto::SILENCE) } };

use ludoforge_proto::STOPPING as _;
const _: () = { fn f() { is::<&str>(&ludoforge_proto::STOPPING) } };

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

use ludoforge_tiled::Properties as _;
const _: () = { fn f(x: &ludoforge_tiled::Properties) { is::<serde_json::Map<String, serde_json::Value>>(x) } };

use ludoforge_tiled::Map as _;
const _: () = { fn f(x: &ludoforge_tiled::Map) { match x { ludoforge_tiled::Map { width: _width, height: _height, layers: _layers, objects: _objects, properties: _properties } => { is::<u32>(_width); is::<u32>(_height); is::<Vec<ludoforge_tiled::Layer>>(_layers); is::<Vec<ludoforge_tiled::Object>>(_objects); is::<ludoforge_tiled::Properties>(_properties); } } } };
const _: () = { fn f(a: &str, b: &str, c: u32) -> Result<ludoforge_tiled::Map, ludoforge_kind::input::InputError> { <ludoforge_tiled::Map>::parse(a, b, c) } };
const _: () = { fn f<'s>(a: &'s ludoforge_tiled::Map, b: &ludoforge_tiled::Tileset<'_>) -> String { <ludoforge_tiled::Map>::to_json(a, b) } };
implements!(ludoforge_tiled::Map: Send + Sync + std::fmt::Debug + PartialEq);

use ludoforge_tiled::Layer as _;
const _: () = { fn f(x: &ludoforge_tiled::Layer) { match x { ludoforge_tiled::Layer { name: _name, tiles: _tiles } => { is::<String>(_name); is::<Vec<u32>>(_tiles); } } } };
implements!(ludoforge_tiled::Layer: Send + Sync + std::fmt::Debug + PartialEq);

use ludoforge_tiled::Object as _;
const _: () = { fn f(x: &ludoforge_tiled::Object) { match x { ludoforge_tiled::Object { id: _id, name: _name, class: _class, cell: _cell, properties: _properties } => { is::<u32>(_id); is::<String>(_name); is::<String>(_class); is::<[i64; 2]>(_cell); is::<ludoforge_tiled::Properties>(_properties); } } } };
implements!(ludoforge_tiled::Object: Send + Sync + std::fmt::Debug + PartialEq);

use ludoforge_tiled::Tileset as _;
const _: () = { fn f<'a>(x: &ludoforge_tiled::Tileset<'a>) { match x { ludoforge_tiled::Tileset { name: _name, image: _image, tile_pixels: _tile_pixels, classes: _classes } => { is::<&'a str>(_name); is::<&'a str>(_image); is::<u32>(_tile_pixels); is::<&'a [&'a str]>(_classes); } } } };
const _: () = { fn f<'a>() { fn g<'a, X: Send>() {} g::<ludoforge_tiled::Tileset<'a>>() } };
const _: () = { fn f<'a>() { fn g<'a, X: Sync>() {} g::<ludoforge_tiled::Tileset<'a>>() } };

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
