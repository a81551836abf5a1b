//! The trait that a game in Rust implements.

use serde_json::{Map, Value};

use crate::space::Space;

/// A game that can be reset and stepped. A worker plays it in its own process, with no protocol.
///
/// The worker calls [`new`](Self::new) for each copy that it needs. For each episode it calls
/// [`reset`](Self::reset), [`step`](Self::step) until the episode is over, and then
/// [`info`](Self::info). An episode must depend only on the design, the seed and the actions.
///
/// ```
/// use ludoforge_environment::{Design, Environment, Game, Space, Step};
/// use ludoforge_kind::Catalog;
///
/// /// Walk to the middle of a corridor in twenty steps.
/// struct Corridor {
///     stride: f32,
///     place: f32,
///     steps: u32,
/// }
///
/// impl Game for Corridor {
///     const NAME: &str = "corridor";
///
///     fn new(design: &Design) -> Result<Self, String> {
///         Ok(Self { stride: design.number("stride", 1.0)? as f32, place: 0.0, steps: 0 })
///     }
///
///     fn observation_space(&self) -> Space {
///         Space::reals(1)
///     }
///
///     fn action_space(&self) -> Space {
///         Space::discrete(3)
///     }
///
///     fn reset(&mut self, seed: u32, observation: &mut [f32]) {
///         self.place = (seed % 21) as f32 - 10.0;
///         self.steps = 0;
///         observation[0] = self.place;
///     }
///
///     fn step(&mut self, action: &[f32], observation: &mut [f32]) -> Step {
///         self.place += (action[0] - 1.0) * self.stride;
///         self.steps += 1;
///         observation[0] = self.place;
///         Step { reward: -f64::from(self.place.abs()), is_over: self.steps == 20 }
///     }
/// }
///
/// // Its jobs say `evaluator = "rust:corridor"`.
/// let catalog = Catalog::default().with::<Environment<Corridor>>();
/// assert_eq!(catalog.names(), ["environment"]);
/// ```
pub trait Game: Sized + 'static {
    /// What follows `rust:` in a job's `evaluator`.
    const NAME: &'static str;

    /// One copy of the game, or why the design is no good.
    fn new(design: &Design) -> Result<Self, String>;

    /// What the player sees.
    fn observation_space(&self) -> Space;

    /// What the player may do.
    fn action_space(&self) -> Space;

    /// Begins an episode, and writes all of its first observation.
    fn reset(&mut self, seed: u32, observation: &mut [f32]);

    /// Takes an action, and writes all of the next observation.
    fn step(&mut self, action: &[f32], observation: &mut [f32]) -> Step;

    /// What there is to say of the episode that has just ended.
    fn info(&self) -> Info {
        Info::default()
    }

    /// A picture of this moment, for replays.
    fn render(&self) -> Option<Frame> {
        None
    }
}

/// What came of an action.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// An episode's *return* is the sum of these.
    pub reward: f64,
    /// Whether the episode has ended.
    pub is_over: bool,
}

/// The job's `params`, and the values of its `design` that are being tried.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Design(pub(crate) Map<String, Value>);

impl Design {
    /// A value by name.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    /// A number by name, or `default` if the job does not give it.
    pub fn number(&self, name: &str, default: f64) -> Result<f64, String> {
        let Some(value) = self.get(name) else { return Ok(default) };
        value.as_f64().ok_or_else(|| format!("`{name}` is {value}; give a number"))
    }

    /// Refuses any name but these, so that a misspelt parameter is not searched in vain.
    pub fn allow_only(&self, names: &[&str]) -> Result<(), String> {
        match self.0.keys().find(|name| !names.contains(&name.as_str())) {
            Some(name) => Err(format!("it has no parameter `{name}`; use any of {names:?}")),
            None => Ok(()),
        }
    }
}

/// What a game says of an episode at its end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Info {
    pub(crate) is_success: Option<bool>,
    pub(crate) numbers: Vec<(std::borrow::Cow<'static, str>, f64)>,
}

impl Info {
    /// Says whether the episode was won.
    #[must_use]
    pub fn with_success(self, is_success: bool) -> Self {
        Self { is_success: Some(is_success), ..self }
    }

    /// Adds a number that a job's `descriptors` may name.
    #[must_use]
    pub fn with_number(mut self, name: &'static str, value: f64) -> Self {
        self.numbers.push((name.into(), value));
        self
    }
}

/// A picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// In pixels.
    pub width: usize,
    /// Red, green and blue for each pixel, row by row from the top.
    pub pixels: Vec<[u8; 3]>,
}

impl Frame {
    pub(crate) fn height(&self) -> usize {
        self.pixels.len().checked_div(self.width).unwrap_or(0)
    }
}
