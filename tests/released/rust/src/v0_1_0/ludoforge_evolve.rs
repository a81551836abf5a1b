// The public items of ludoforge_evolve. Written by generate.py.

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
