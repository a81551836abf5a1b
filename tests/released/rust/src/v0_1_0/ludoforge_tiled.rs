// The public items of ludoforge_tiled. Written by generate.py.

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
