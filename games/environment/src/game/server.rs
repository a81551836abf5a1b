//! The game's side of the protocol, for a game in Rust that runs as an evaluator.

use std::io::{self, BufRead, Write};

use ludoforge_kind::engine::contain_panic;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::compiled::{Compiled, Games};
use super::contract::{Design, Info};
use super::copies::{Copies, News, Orders};
use super::outside::PROTOCOL;

const MAX_COPY: u32 = 65_535;

/// Answers a worker's requests. With this, a game needs no build of the whole program.
///
/// ```no_run
/// use ludoforge_environment::{Lander, Server};
///
/// let mut server = Server::new::<Lander>("lander").unwrap();
/// server.serve(std::io::stdin().lock(), std::io::stdout().lock())?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Server {
    game: Box<dyn Copies>,
    /// The numbers in an action, once a design is open.
    action_size: Option<usize>,
    news: News,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Request {
    id: u64,
    open: Option<Map<String, Value>>,
    protocol: u32,
    will_render: bool,
    render: Option<u32>,
    step: usize,
    last: Vec<u32>,
    reset: Vec<[u32; 2]>,
    bytes: u64,
}

impl Server {
    /// A server of the game of that name, or which names there are.
    pub fn new<G: Games>(name: &str) -> Result<Self, String> {
        let game = (Compiled::find(&G::list(), name)?.start)();
        Ok(Self { game, action_size: None, news: News::default() })
    }

    /// Answers until the requests end.
    pub fn serve(&mut self, mut requests: impl BufRead, mut answers: impl Write) -> io::Result<()> {
        let mut line = String::new();
        while requests.read_line(&mut line)? > 0 {
            let request: Request = serde_json::from_str(&std::mem::take(&mut line))?;
            let mut sent = Vec::new();
            io::copy(&mut io::Read::take(&mut requests, request.bytes), &mut sent)?;

            answers.write_all(&self.answer(request, &sent))?;
            answers.flush()?;
        }
        Ok(())
    }

    fn answer(&mut self, request: Request, sent: &[u8]) -> Vec<u8> {
        let id = request.id;
        let outcome = contain_panic(|| self.carry_out(request, sent));
        let (mut fields, bytes) =
            outcome.unwrap_or_else(|error| (json!({"error": error}), Vec::new()));

        fields["id"] = id.into();
        fields["bytes"] = bytes.len().into();
        [format!("{fields}\n").into_bytes(), bytes].concat()
    }

    fn carry_out(&mut self, request: Request, sent: &[u8]) -> Result<(Value, Vec<u8>), String> {
        if let Some(design) = request.open {
            if request.protocol != PROTOCOL {
                return Err(format!("this game speaks protocol {PROTOCOL}; build it again"));
            }
            self.action_size = None;
            let spaces = self.game.open(&Design(design), request.will_render)?.spaces;
            self.action_size = Some(spaces.controls.size());
            let about =
                json!({"observation_space": spaces.observation, "action_space": spaces.action});
            return Ok((about, Vec::new()));
        }

        match request.render.map(|copy| self.game.render(copy)).transpose()? {
            Some(Some(frame)) => Ok((json!({"width": frame.width}), frame.pixels.into_flattened())),
            Some(None) => Ok((json!({}), Vec::new())),
            None => self.advance(request, sent),
        }
    }

    fn advance(&mut self, request: Request, sent: &[u8]) -> Result<(Value, Vec<u8>), String> {
        let action_size = self.action_size.ok_or("this is a game, for `environment` jobs")?;
        let words = sent.as_chunks().0;
        let is_whole = request.step.checked_mul(1 + action_size) == Some(words.len());
        if !is_whole || request.reset.iter().any(|&[copy, _]| copy > MAX_COPY) {
            return Err("the request is damaged".to_owned());
        }

        let (copies, actions) = words.split_at(request.step);
        let orders = Orders {
            stepped: copies.iter().copied().map(u32::from_le_bytes).collect(),
            actions: actions.iter().copied().map(f32::from_le_bytes).collect(),
            last: request.last,
            resets: request.reset,
        };
        self.game.advance(&orders, &mut self.news)?;

        let News { rewards, observations, ended } = &mut self.news;
        let mut bytes: Vec<u8> = rewards.iter().flat_map(|reward| reward.to_le_bytes()).collect();
        bytes.extend(observations.iter().flat_map(|number| number.to_le_bytes()));
        Ok((json!({"ended": ended.drain(..).map(write_end).collect::<Value>()}), bytes))
    }
}

fn write_end((copy, end): (u32, Result<Info, String>)) -> Value {
    match end {
        Err(error) => json!({"copy": copy, "error": error}),
        Ok(Info { is_success, numbers }) => {
            let mut info: Map<String, Value> =
                numbers.into_iter().map(|(name, value)| (name.into(), value.into())).collect();
            info.extend(is_success.map(|is_won| ("is_success".to_owned(), is_won.into())));
            json!({"copy": copy, "info": info})
        }
    }
}
