//! The requests that can go to a batch evaluator as raw numbers.

use ludoforge_kind::{Seed, VectorRequest};

use super::part::Genes;
use super::{Custom, Solution};

impl Custom {
    /// It must agree with [`request`](Self::request), and give nothing if that would say more.
    pub(super) fn as_vector<'t>(
        &self,
        task: &'t Solution,
        seed: Seed,
    ) -> Option<VectorRequest<'t>> {
        match &task.0[..] {
            [Genes::Vector(genes)] => {
                Some(VectorRequest { seed: seed.0 >> 33, genome: genes.into() })
            }
            _ => None,
        }
    }
}
