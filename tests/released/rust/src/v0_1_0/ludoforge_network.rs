// The public items of ludoforge_network. Written by generate.py.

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
