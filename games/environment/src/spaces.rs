//! A game's two spaces, checked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::controls::Controls;
use crate::senses::Senses;
use crate::space::Space;

/// It is sent and saved as JSON text, since postcard cannot hold a tagged enum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Spaces(Arc<Layout>);

#[derive(Debug, PartialEq)]
pub(crate) struct Layout {
    pub(crate) observation: Space,
    pub(crate) action: Space,
    pub(crate) senses: Senses,
    pub(crate) controls: Controls,
}

impl Spaces {
    pub(crate) fn new(observation: Space, action: Space) -> Result<Self, String> {
        let senses = Senses::new(&observation.0)
            .map_err(|problem| format!("the game's observation space {problem}"))?;
        let controls = Controls::new(&action.0)
            .map_err(|problem| format!("the game's action space {problem}"))?;
        Ok(Self(Arc::new(Layout { observation, action, senses, controls })))
    }

    /// A controller's numbers of inputs and outputs.
    pub(crate) fn sizes(&self) -> [usize; 2] {
        [self.senses.inputs, self.controls.outputs]
    }
}

impl std::ops::Deref for Spaces {
    type Target = Layout;

    fn deref(&self) -> &Layout {
        &self.0
    }
}

impl TryFrom<String> for Spaces {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (observation, action) = serde_json::from_str(&text).map_err(|it| it.to_string())?;
        Self::new(observation, action)
    }
}

impl From<Spaces> for String {
    fn from(spaces: Spaces) -> Self {
        serde_json::to_string(&(&spaces.observation, &spaces.action)).expect("spaces are JSON")
    }
}
