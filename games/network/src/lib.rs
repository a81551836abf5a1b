//! What every kind that evolves a CPPN exports: the genome as a file, and a drawing of it.

mod drawing;
mod file;
mod json;

use ludoforge_evolve::Defect;
use ludoforge_evolve::cppn::Genome;
use ludoforge_kind::input::Invalid;

pub use self::json::one_item_a_line;

/// A genome, with a name for each of its inputs and outputs.
#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    genome: Genome,
    inputs: Vec<String>,
    outputs: Vec<String>,
}

impl Network {
    /// Names a genome's inputs and outputs.
    ///
    /// # Panics
    ///
    /// If the numbers of names are not those of the genome's shape.
    pub fn new(genome: Genome, inputs: &[impl AsRef<str>], outputs: &[impl AsRef<str>]) -> Self {
        let shape = genome.shape();
        assert_eq!((inputs.len(), outputs.len()), (shape.inputs.into(), shape.outputs.into()));
        Self {
            genome,
            inputs: inputs.iter().map(|name| name.as_ref().to_owned()).collect(),
            outputs: outputs.iter().map(|name| name.as_ref().to_owned()).collect(),
        }
    }

    /// Its genome, if it has these inputs and outputs.
    pub fn into_genome(self, inputs: &[&str], outputs: &[&str]) -> Result<Genome, Invalid> {
        for (key, found, wanted) in
            [("inputs", &self.inputs, inputs), ("outputs", &self.outputs, outputs)]
        {
            let same = |(a, b): (&String, &&str)| a.trim().eq_ignore_ascii_case(b);
            if found.len() != wanted.len() || !found.iter().zip(wanted).all(same) {
                let problem = format!("are not {wanted:?}; use a genome of this kind of content");
                return Err(Invalid::new(key, problem));
            }
        }
        Ok(self.genome)
    }
}

/// A refusal by `ludoforge_evolve`, as the input readers report it.
pub fn invalid(defect: Defect) -> Invalid {
    Invalid::new(defect.key, defect.problem)
}
