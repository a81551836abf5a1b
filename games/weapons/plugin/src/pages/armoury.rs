//! One player's calls to a live armoury. They run beside the game, which never waits for the disk.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use ludoforge_host::pages::{Connection, Problem, Result};
use ludoforge_proto::v1::weapons_client::WeaponsClient;
use ludoforge_proto::v1::{
    self, WeaponUse, WeaponsEvent, WeaponsJob, WeaponsPickUp, WeaponsPlayer, WeaponsPlayerName,
    WeaponsReport, WeaponsStatistics,
};
use ludoforge_weapons::{Ballistics, Pattern, parse_genome, preview};
use tokio::sync::mpsc::Receiver;
use tokio::sync::watch;
use tonic::{Code, Status};

/// How often shots are reported, and the armoury's figures read.
const PERIOD: Duration = Duration::from_secs(1);

pub(super) enum Request {
    Use(WeaponUse),
    AskForDrop,
    Take { slot: u32 },
    LeaveDrop,
}

#[derive(Clone)]
pub(super) struct Weapon {
    pub(super) facts: v1::Weapon,
    pub(super) pattern: Arc<Pattern>,
    /// As SVG.
    pub(super) preview: Arc<str>,
}

/// What the player knows of the armoury.
#[derive(Clone, Default)]
pub(super) struct Stock {
    pub(super) slots: Vec<Weapon>,
    pub(super) drop: Option<Weapon>,
    pub(super) statistics: WeaponsStatistics,
    /// Why the last drop could not be picked up.
    pub(super) refusal: Option<Problem>,
}

pub(super) struct Agent {
    service: WeaponsClient<Connection>,
    job: String,
    player: String,
    last_event: u64,
    unreported: Vec<WeaponUse>,
    pub(super) stock: Stock,
}

impl Agent {
    pub(super) async fn join(connection: Connection, job: String, player: String) -> Result<Self> {
        let (last_event, unreported, stock) = Default::default();
        let mut agent = Self {
            service: WeaponsClient::new(connection),
            job,
            player,
            last_event,
            unreported,
            stock,
        };
        agent.read_statistics().await?;
        agent.enter().await?;
        Ok(agent)
    }

    /// Serves requests until there can be no more, and then leaves the armoury.
    pub(super) async fn serve(
        mut self,
        mut requests: Receiver<Request>,
        news: watch::Sender<Stock>,
    ) -> Result<()> {
        let mut clock = tokio::time::interval(PERIOD);
        loop {
            let done = tokio::select! {
                request = requests.recv() => match request {
                    Some(Request::Use(more)) => {
                        self.note(more);
                        continue;
                    }
                    Some(Request::AskForDrop) => self.ask_for_drop().await,
                    Some(Request::Take { slot }) => self.take(slot).await,
                    Some(Request::LeaveDrop) => {
                        self.stock.drop = None;
                        Ok(())
                    }
                    None => break,
                },
                _ = clock.tick() => self.report().await.and(self.read_statistics().await),
            };
            // Another window with the same name may have left, or changed a slot.
            if done.is_err() {
                self.enter().await?;
            }
            news.send_replace(self.stock.clone());
        }
        let (reported, event) = (self.report().await, self.event());
        self.service.leave(event).await?;
        reported
    }

    /// Ids come from the clock, so that two windows with one name both count upwards.
    fn event(&mut self) -> WeaponsEvent {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as u64;
        self.last_event = now.max(self.last_event.saturating_add(1));
        WeaponsEvent { job: self.job.clone(), player: self.player.clone(), event: self.last_event }
    }

    async fn look(&mut self) -> Result<WeaponsPlayer, Status> {
        let name = WeaponsPlayerName { job: self.job.clone(), player: self.player.clone() };
        Ok(self.service.get_player(name).await?.into_inner())
    }

    async fn enter(&mut self) -> Result<()> {
        match self.look().await {
            Ok(known) => self.last_event = self.last_event.max(known.last_event),
            Err(refusal) if refusal.code() == Code::NotFound => {}
            Err(refusal) => return Err(refusal.into()),
        }
        let event = self.event();
        let player = self.service.join(event).await?.into_inner();
        self.arm(player)
    }

    fn arm(&mut self, player: WeaponsPlayer) -> Result<()> {
        self.stock.slots =
            player.slots.into_iter().map(|it| self.load(it)).collect::<Result<_>>()?;
        Ok(())
    }

    fn load(&self, mut facts: v1::Weapon) -> Result<Weapon> {
        let (given, mut ballistics) =
            (self.stock.statistics.ballistics.unwrap_or_default(), Ballistics::default());
        (ballistics.particles, ballistics.frames) =
            (given.particles as usize, given.frames as usize);
        (ballistics.speed, ballistics.muzzle_width) = (given.speed, given.muzzle_width);
        let genome = parse_genome("a weapon", &std::mem::take(&mut facts.genome_json))?;
        let pattern = Pattern::new(&genome, &ballistics);
        Ok(Weapon {
            facts,
            preview: preview(&pattern).into_string().into(),
            pattern: Arc::new(pattern),
        })
    }

    fn note(&mut self, more: WeaponUse) {
        match self.unreported.last_mut().filter(|last| last.weapon == more.weapon) {
            Some(last) => {
                (last.shots, last.kills) = (last.shots + more.shots, last.kills + more.kills)
            }
            None => self.unreported.push(more),
        }
    }

    async fn report(&mut self) -> Result<()> {
        let mut uses = std::mem::take(&mut self.unreported);
        // A weapon may have fired once more while it was being replaced.
        uses.retain(|one| self.stock.slots.iter().any(|held| held.facts.id == one.weapon));
        if uses.is_empty() {
            return Ok(());
        }
        let WeaponsEvent { job, player, event } = self.event();
        let mut report = WeaponsReport { job, player, event, uses };
        let player = match self.service.report(report.clone()).await {
            Ok(player) => player,
            // A page that is reloaded can join before its earlier self has left.
            Err(_) => {
                self.enter().await?;
                report.event = self.event().event;
                self.service.report(report).await?
            }
        };
        for (held, now) in self.stock.slots.iter_mut().zip(player.into_inner().slots) {
            if held.facts.id == now.id {
                held.facts = now;
            }
        }
        Ok(())
    }

    async fn read_statistics(&mut self) -> Result<()> {
        let job = WeaponsJob { job: self.job.clone() };
        self.stock.statistics = self.service.get_statistics(job).await?.into_inner();
        Ok(())
    }

    async fn ask_for_drop(&mut self) -> Result<()> {
        self.report().await?;
        let event = self.event();
        let drop = self.service.ask_for_drop(event).await?.into_inner();
        (self.stock.drop, self.stock.refusal) = (Some(self.load(drop)?), None);
        Ok(())
    }

    async fn take(&mut self, slot: u32) -> Result<()> {
        self.report().await?;
        let Some(drop) = self.stock.drop.take() else { return Ok(()) };
        let WeaponsEvent { job, player, event } = self.event();
        let pick_up = WeaponsPickUp { job, player, event, weapon: drop.facts.id, slot };
        self.stock.refusal = self.service.pick_up(pick_up).await.err().map(Problem::from);
        let player = self.look().await?;
        self.arm(player)
    }
}
