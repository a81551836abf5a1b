//! A game in another program. `docs/game-protocol.md` describes the messages.

use std::fmt::Write;

use ludoforge_kind::Evaluator;
use serde_json::{Map, Value, json};

use super::contract::{Design, Frame, Info};
use super::copies::{About, Copies, News, Orders};
use crate::space::Space;
use crate::spaces::Spaces;

pub(super) const PROTOCOL: u32 = 1;

pub(crate) struct Outside<'a> {
    evaluator: &'a mut dyn Evaluator,
    observation_size: usize,
    request: String,
    sent: Vec<u8>,
    received: Vec<u8>,
}

impl<'a> Outside<'a> {
    pub(crate) fn new(evaluator: &'a mut dyn Evaluator) -> Self {
        let request = String::new();
        Self { evaluator, observation_size: 0, request, sent: Vec::new(), received: Vec::new() }
    }

    fn write_request(&mut self, orders: &Orders) -> std::fmt::Result {
        self.sent.clear();
        self.sent.extend(orders.stepped.iter().flat_map(|copy| copy.to_le_bytes()));
        self.sent.extend(orders.actions.iter().flat_map(|number| number.to_le_bytes()));

        let request = &mut self.request;
        request.clear();
        write!(request, r#"{{"step":{},"bytes":{}"#, orders.stepped.len(), self.sent.len())?;
        if !orders.last.is_empty() {
            write!(request, r#","last":{}"#, json!(orders.last))?;
        }
        if !orders.resets.is_empty() {
            write!(request, r#","reset":{}"#, json!(orders.resets))?;
        }
        request.write_char('}')
    }
}

impl Copies for Outside<'_> {
    fn open(&mut self, design: &Design, will_render: bool) -> Result<About, String> {
        let request = json!({"open": design.0, "protocol": PROTOCOL, "will_render": will_render});
        let mut answer = self.evaluator.ask(&request.to_string())?;

        let observation = read_space(&mut answer, "observation_space")?;
        let spaces = Spaces::new(observation, read_space(&mut answer, "action_space")?)?;
        self.observation_size = spaces.senses.size;
        Ok(About {
            spaces,
            max_steps: count(&answer, "max_steps"),
            copies: count(&answer, "copies"),
        })
    }

    fn advance(&mut self, orders: &Orders, news: &mut News) -> Result<(), String> {
        self.write_request(orders).map_err(|error| error.to_string())?;
        let mut answer = self.evaluator.exchange(&self.request, &self.sent, &mut self.received)?;

        let reward_bytes = orders.stepped.len() * size_of::<f64>();
        let expected = reward_bytes + orders.rows() * self.observation_size * size_of::<f32>();
        if self.received.len() != expected {
            return Err(format!(
                "the game sent {} bytes for {} rewards and {} observations of {} numbers, which take \
                 {expected}; give each observation the shape of its space",
                self.received.len(),
                orders.stepped.len(),
                orders.rows(),
                self.observation_size,
            ));
        }

        let (rewards, observations) = self.received.split_at(reward_bytes);
        news.rewards.clear();
        news.rewards.extend(rewards.as_chunks().0.iter().copied().map(f64::from_le_bytes));
        news.observations.clear();
        news.observations
            .extend(observations.as_chunks().0.iter().copied().map(f32::from_le_bytes));

        news.ended.clear();
        if let Some(Value::Array(ends)) = answer.remove("ended") {
            news.ended = ends.into_iter().map(read_end).collect::<Result<_, _>>()?;
        }
        Ok(())
    }

    fn render(&mut self, copy: u32) -> Result<Option<Frame>, String> {
        let request = json!({"render": copy}).to_string();
        let answer = self.evaluator.exchange(&request, &[], &mut self.received)?;
        let pixels = self.received.as_chunks().0.to_vec();
        Ok(count(&answer, "width").map(|width| Frame { width: width as usize, pixels }))
    }
}

fn read_space(answer: &mut Map<String, Value>, field: &str) -> Result<Space, String> {
    let space = answer.remove(field).ok_or_else(|| {
        format!(
            "its answer has no `{field}`; an `environment` job needs a game, \
             such as `python3 -m ludoforge.gymnasium CartPole-v1`"
        )
    })?;
    serde_json::from_value(space)
        .map_err(|error| format!("the game's `{field}` is not one that Ludoforge takes: {error}"))
}

/// Some engines write every number with a fraction.
fn count(fields: &Map<String, Value>, name: &str) -> Option<u32> {
    fields.get(name)?.as_f64().filter(|&count| count >= 0.0).map(|count| count as u32)
}

fn read_end(end: Value) -> Result<(u32, Result<Info, String>), String> {
    let unreadable = || "each of its `ended` must be an object with a `copy`".to_owned();
    let Value::Object(mut end) = end else { return Err(unreadable()) };
    let copy = count(&end, "copy").ok_or_else(unreadable)?;
    if let Some(error) = end.get("error").and_then(Value::as_str) {
        return Ok((copy, Err(format!("{error:.600}"))));
    }

    let mut info = Info::default();
    if let Some(Value::Object(fields)) = end.remove("info") {
        for (name, value) in fields {
            let Some(number) = value.as_f64().or(value.as_bool().map(f64::from)) else { continue };
            match name.as_str() {
                "is_success" => info.is_success = Some(number != 0.0),
                _ => info.numbers.push((name.into(), number)),
            }
        }
    }
    Ok((copy, Ok(info)))
}
