// The public items of ludoforge. Written by generate.py.

use ludoforge::main as _;
const _: () = { fn f() -> std::process::ExitCode { ludoforge::main() } };

use ludoforge::main_with as _;
const _: () = { fn f(a: &str, b: fn(ludoforge_kind::Catalog) -> ludoforge_kind::Catalog) -> std::process::ExitCode { ludoforge::main_with(a, b) } };
