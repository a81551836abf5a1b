//! Writing a map, with its tileset embedded.

use serde_json::{Value, json};

use super::{Layer, Map, Object, Properties, Tileset};

impl Map {
    /// The text of its `.tmj` file.
    pub fn to_json(&self, tileset: &Tileset) -> String {
        let pixels = tileset.tile_pixels;
        let count = tileset.classes.len() as u32;

        let tile_layer = |(id, layer): (usize, &Layer)| {
            json!({
                "type": "tilelayer", "id": id, "name": layer.name, "x": 0, "y": 0, "opacity": 1,
                "visible": true, "width": self.width, "height": self.height, "data": layer.tiles,
            })
        };
        let object = |object: &Object| {
            let [x, y] = object.cell.map(|cell| cell * i64::from(pixels));
            json!({
                "id": object.id, "name": object.name, "type": object.class, "x": x, "y": y,
                "width": pixels, "height": pixels, "rotation": 0, "visible": true,
                "properties": typed(&object.properties),
            })
        };

        let mut layers: Vec<Value> = (1..).zip(&self.layers).map(tile_layer).collect();
        layers.push(json!({
            "type": "objectgroup", "id": layers.len() + 1, "name": "objects", "x": 0, "y": 0,
            "opacity": 1, "visible": true, "draworder": "topdown",
            "objects": self.objects.iter().map(object).collect::<Value>(),
        }));

        let tiles = tileset.classes.iter().enumerate();
        let map = json!({
            "type": "map", "version": "1.10", "tiledversion": "1.10.2", "orientation": "orthogonal",
            "renderorder": "right-down", "infinite": false, "compressionlevel": -1,
            "width": self.width, "height": self.height, "tilewidth": pixels, "tileheight": pixels,
            "nextlayerid": layers.len() + 1,
            "nextobjectid": self.objects.iter().map(|object| object.id).max().unwrap_or(0) + 1,
            "properties": typed(&self.properties),
            "tilesets": [{
                "firstgid": 1, "name": tileset.name, "image": tileset.image,
                "imagewidth": count * pixels, "imageheight": pixels, "margin": 0, "spacing": 0,
                "tilewidth": pixels, "tileheight": pixels, "tilecount": count, "columns": count,
                "tiles": tiles.map(|(id, class)| json!({"id": id, "type": class})).collect::<Value>(),
            }],
            "layers": layers,
        });
        format!("{map}\n")
    }
}

fn typed(properties: &Properties) -> Value {
    let property = |(name, value): (&String, &Value)| {
        let sort = match value {
            Value::Bool(_) => "bool",
            Value::Number(number) if number.is_f64() => "float",
            Value::Number(_) => "int",
            _ => "string",
        };
        json!({"name": name, "type": sort, "value": value})
    };
    properties.iter().map(property).collect()
}
