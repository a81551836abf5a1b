//! The genome file, which holds all that a game needs to run the network without us.

use std::collections::BTreeMap;
use std::path::Path;

use ludoforge_evolve::cppn::{Activation, Genome, Link, Node, Shape};
use ludoforge_kind::input::{InputError, Invalid, known_format, parse_json, read_text};
use serde::{Deserialize, Serialize};

use super::{Network, invalid};

const FORMAT: u32 = 1;
const RULE: &str = "Ids count from 0 through the inputs, then the outputs. Take the nodes in \
    order: a node's value is its activation of x, the sum over its links of weight times source.";

#[derive(Serialize, Deserialize)]
struct GenomeFile {
    format: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    rule: String,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    activations: BTreeMap<Activation, String>,
    inputs: Vec<String>,
    outputs: Vec<String>,
    nodes: Vec<FileNode>,
    links: Vec<FileLink>,
}

#[derive(Serialize, Deserialize)]
struct FileNode {
    id: u64,
    activation: Activation,
}

#[derive(Serialize, Deserialize)]
struct FileLink {
    from: u64,
    to: u64,
    weight: f32,
}

impl Network {
    /// Reads a genome file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.display().to_string(), &read_text(path)?)
    }

    /// Like [`read`](Self::read), for text that errors will call `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let file: GenomeFile = parse_json(name, text)?;
        file.into_network().map_err(|invalid| InputError::new(name, invalid))
    }

    /// The text of its genome file.
    pub fn to_json(&self) -> String {
        crate::json::one_item_a_line(&self.to_file())
    }

    /// The same on one line, without the explanations.
    pub fn to_json_line(&self) -> String {
        let bare =
            GenomeFile { rule: String::new(), activations: BTreeMap::new(), ..self.to_file() };
        serde_json::to_string(&bare).expect("a genome is numbers and text")
    }

    fn to_file(&self) -> GenomeFile {
        let nodes = self.genome.nodes();
        let mut links: Vec<Link> = self.genome.links().collect();
        links.sort_by_cached_key(|link| nodes.iter().position(|node| node.id == link.to));

        let formula = |node: &Node| (node.activation, node.activation.formula().to_owned());
        GenomeFile {
            format: FORMAT,
            rule: RULE.to_owned(),
            activations: nodes.iter().map(formula).collect(),
            inputs: self.inputs.clone(),
            outputs: self.outputs.clone(),
            nodes: nodes
                .iter()
                .map(|&Node { id, activation }| FileNode { id, activation })
                .collect(),
            links: (links.into_iter())
                .map(|Link { from, to, weight }| FileLink { from, to, weight })
                .collect(),
        }
    }
}

impl GenomeFile {
    fn into_network(self) -> Result<Network, Invalid> {
        known_format(self.format, FORMAT)?;

        let bare = |formula: &str| formula.split_whitespace().collect::<String>().to_lowercase();
        for (activation, formula) in &self.activations {
            if bare(formula) != bare(activation.formula()) {
                let problem = format!("cannot be redefined; write \"{}\"", activation.formula());
                return Err(Invalid::new(activation.name(), problem).under("activations"));
            }
        }

        let count = |names: &[String]| u16::try_from(names.len()).unwrap_or(u16::MAX);
        let shape = Shape { inputs: count(&self.inputs), outputs: count(&self.outputs) };

        let node = |&FileNode { id, activation }| Node { id, activation };
        let link = |&FileLink { from, to, weight }| Link { from, to, weight };
        let nodes: Vec<_> = self.nodes.iter().map(node).collect();
        let links: Vec<_> = self.links.iter().map(link).collect();

        let genome = Genome::from_parts(shape, &nodes, &links).map_err(invalid)?;
        Ok(Network { genome, inputs: self.inputs, outputs: self.outputs })
    }
}

#[cfg(test)]
mod tests {
    use ludoforge_evolve::cppn::Program;
    use ludoforge_evolve::math::{exp, sin};
    use ludoforge_evolve::neat::{Breeder, Settings};
    use ludoforge_evolve::population::Variation;
    use ludoforge_kind::Seed;
    use serde_json::Value;

    use super::*;

    fn network(seed: u64) -> Network {
        let mut settings = Settings::default();
        settings.activations = Activation::ALL.to_vec();
        let breeder = Breeder::new(Shape { inputs: 2, outputs: 2 }, settings).unwrap();
        let mut rng = Seed(seed).rng();
        let first = breeder.create_with_hidden(4, &mut rng);
        let genome = (0..30).fold(first, |parent, _| breeder.mutate(&parent, &mut rng));
        Network::new(genome, &["<a>", "b"], &["c", "d"])
    }

    /// What a game would do with the file: it knows the rule and the formulas, and nothing of us.
    fn run_by_the_rule(file: &Value, inputs: [f64; 2]) -> [f64; 2] {
        let mut values = BTreeMap::from([(0, inputs[0]), (1, inputs[1])]);
        for node in file["nodes"].as_array().unwrap() {
            let links = file["links"].as_array().unwrap().iter();
            let x: f64 = (links.filter(|link| link["to"] == node["id"]))
                .map(|link| {
                    values[&link["from"].as_u64().unwrap()] * link["weight"].as_f64().unwrap()
                })
                .sum();
            let formula = &file["activations"][node["activation"].as_str().unwrap()];
            let value = match formula.as_str().unwrap() {
                "max(-1.0, min(1.0, x))" => x.clamp(-1.0, 1.0),
                "2.0 / (1.0 + exp(-4.9 * x)) - 1.0" => 2.0 / (1.0 + exp(-4.9 * x)) - 1.0,
                "exp(-(2.5 * x) * (2.5 * x))" => exp(-(2.5 * x) * (2.5 * x)),
                "sin(2.0 * x)" => sin(2.0 * x),
                "min(1.0, max(x, -x))" => x.abs().min(1.0),
                other => panic!("a new formula: {other}"),
            };
            values.insert(node["id"].as_u64().unwrap(), value);
        }
        [values[&2], values[&3]]
    }

    #[test]
    fn the_file_alone_gives_the_outputs_of_the_network() {
        for network in (0..100).map(network) {
            let text = network.to_json();
            assert_eq!(Network::parse("genome.json", &text).as_ref(), Ok(&network));
            let mut ours = [0.0; 2];
            Program::new(&network.genome).activate(&[0.25, -0.5], &mut ours);
            let theirs = run_by_the_rule(&serde_json::from_str(&text).unwrap(), [0.25, -0.5]);
            assert!(ours.iter().zip(theirs).all(|(&a, b)| (f64::from(a) - b).abs() < 1e-4));
        }
    }

    #[test]
    fn a_bad_file_is_refused_with_the_place_and_the_cure() {
        let good = network(1).to_json();
        let looped = r#""links": [{"from": 2, "to": 2, "weight": 1},"#;
        for (text, expected) in [
            (good.replace("\"format\": 1", "\"format\": 2"), "`format`: this release reads"),
            (
                good.replace("\"links\": [", looped),
                "`links[0]`: the link from 2 to 2 closes a cycle",
            ),
            (good.replace("min(1.0, x)", "x"), "`activations.linear`: cannot be redefined"),
            (good.replacen(":\"linear\"", ":\"lineal\"", 1), "did you mean `linear`?"),
            (good.replacen("\"weight\":", "\"weight\":1e39,\"_\":", 1), "`links[0]"),
            (good[..good.len() / 2].to_owned(), "correct the JSON"),
        ] {
            let error = Network::parse("genome.json", &text).unwrap_err().to_string();
            assert!(error.starts_with("genome.json") && error.contains(expected), "{error}");
        }
        assert!(network(1).into_genome(&["<a>", "b"], &["d", "c"]).is_err());
    }

    #[test]
    fn the_drawing_has_every_link_and_keeps_names_as_text() {
        let network = network(2);
        let svg = network.to_svg().into_string();
        assert_eq!(svg.matches("<path").count(), network.genome.links().len());
        assert!(svg.contains("&lt;a&gt;") && !svg.contains("<a>"));
    }
}
