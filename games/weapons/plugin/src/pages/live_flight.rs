//! A flight with the weapons of a live armoury.

use ludoforge_host::pages::{Event, Key, LivePlayer, Page, PlaySession, Playable, Problem, Result};
use ludoforge_proto::v1::weapons_client::WeaponsClient;
use ludoforge_proto::v1::{WeaponUse, WeaponsJob};
use ludoforge_weapons::{Craft, Flight};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use tokio::sync::mpsc::{Sender, channel};
use tokio::sync::watch;

use super::armoury::{Agent, Request, Stock};
use super::panel;
use crate::arena::{arena_stage, controls, frame, take_off};

const KILLS_A_DROP: u32 = 3;
/// Minutes of play, should the disk stall.
const MAX_WAITING: usize = 1024;

#[derive(Serialize, Deserialize)]
pub(super) struct LiveFlight {
    job: String,
    player: String,
}

pub(super) async fn page(live: LivePlayer) -> Page {
    live.page(None, arena(&live).await)
}

async fn arena(live: &LivePlayer) -> Result<Markup> {
    let (job, player) = (live.job.id.clone(), live.player.clone());
    // It fails unless the job is a running armoury.
    WeaponsClient::new(live.visit.connect()?)
        .get_statistics(WeaponsJob { job: job.clone() })
        .await?;
    let keys = [("1 2 3", "choose a weapon"), ("E", "take a drop"), ("X", "leave it")];
    Ok(html! {
        div.split { (arena_stage(&LiveFlight { job, player }, &[], &keys)) aside { @for id in panel::IDS { div #(id) {} } } }
    })
}

impl Playable for LiveFlight {
    const PATH: &str = "/live/play/arena";

    async fn play(self, session: &mut PlaySession) -> Result<()> {
        let agent = Agent::join(session.visit.connect()?, self.job, self.player).await?;
        let ((requests, inbox), (publish, mut news)) =
            (channel(MAX_WAITING), watch::channel(agent.stock.clone()));
        let mut pilot = Pilot::new(agent.stock.clone(), requests);
        // It outlives the session, to report the last shots and leave.
        let calls = tokio::spawn(agent.serve(inbox, publish));
        session.set_scenery(&Flight::scenery()).await?;
        let (mut shown, mut drawn_for) = (panel::IDS.map(|_| String::new()), None);
        loop {
            match session.next().await? {
                Event::Press(key) => pilot.press(key),
                Event::Tick => {
                    pilot.tick(session);
                    session.show(&frame(&pilot.flight, session)).await?;
                }
            }
            let Ok(has_news) = news.has_changed() else {
                return calls.await.map_err(Problem::internal)?;
            };
            if has_news {
                pilot.learn(news.borrow_and_update().clone());
            }
            let state @ (slot, is_in_reach, kills_to_go) =
                (pilot.slot, pilot.flight.is_at_drop(), pilot.kills_to_go);
            if drawn_for.replace(state) != Some(state) || has_news {
                for (part, shown) in panel::parts(&pilot.stock, slot, is_in_reach, kills_to_go)
                    .into_iter()
                    .zip(&mut shown)
                {
                    if part.0 != *shown {
                        shown.clone_from(&part.0);
                        session.update(part).await?;
                    }
                }
            }
        }
    }
}

struct Pilot {
    flight: Flight,
    stock: Stock,
    slot: usize,
    kills_to_go: u32,
    requests: Sender<Request>,
}

impl Pilot {
    fn new(stock: Stock, requests: Sender<Request>) -> Self {
        Self {
            flight: take_off(Craft::default()),
            stock,
            slot: 0,
            kills_to_go: KILLS_A_DROP,
            requests,
        }
    }

    fn ask(&self, request: Request) {
        // If the calls have failed, the session hears why.
        let _ = self.requests.try_send(request);
    }

    fn learn(&mut self, stock: Stock) {
        self.flight.show_drop(stock.drop.is_some());
        self.stock = stock;
    }

    fn press(&mut self, key: Key) {
        let slots = self.stock.slots.len();
        match key {
            Key::Slot(slot) if usize::from(slot) < slots => self.slot = slot.into(),
            Key::Swap => self.slot = (self.slot + 1) % slots,
            Key::Take if self.flight.is_at_drop() => {
                self.ask(Request::Take { slot: self.slot as u32 })
            }
            Key::Leave => self.ask(Request::LeaveDrop),
            Key::Retry => {
                self.flight = take_off(Craft::default());
                self.flight.show_drop(self.stock.drop.is_some());
            }
            _ => {}
        }
    }

    fn tick(&mut self, session: &PlaySession) {
        let Some(controls) = controls(session) else { return };
        let (weapon, before) =
            (&self.stock.slots[self.slot], [self.flight.shots(), self.flight.kills()]);
        self.flight.step(controls, &weapon.pattern);
        let [shots, kills] = [self.flight.shots() - before[0], self.flight.kills() - before[1]];
        if shots + kills > 0 {
            self.ask(Request::Use(WeaponUse {
                weapon: weapon.facts.id,
                shots,
                kills,
                player_kills: 0,
            }));
        }
        if self.stock.drop.is_none() {
            self.kills_to_go = self.kills_to_go.saturating_sub(kills);
        }
        if self.kills_to_go == 0 {
            self.kills_to_go = KILLS_A_DROP;
            self.ask(Request::AskForDrop);
        }
    }
}
