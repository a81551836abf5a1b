//! The gRPC service of a live job. A player's whole state is one record.

use std::sync::Arc;

use ludoforge_dungeons::{
    Attempt, AttemptRefusal, Dungeons, Level, Outcome, PLAYER_KEY, Player, Refusal, SHAPES, Task,
    tileset,
};
use ludoforge_host::live::{LiveJob, LiveJobs, LiveServices};
use ludoforge_kind::Seed;
use ludoforge_proto::v1::dungeons_server::{self, DungeonsServer};
use ludoforge_proto::v1::{self, DungeonsMap, DungeonsOutcome, DungeonsPlayer};
use tonic::{Code, Request, Response, Status};

type Reply<T> = Result<Response<T>, Status>;

pub(crate) fn serve(services: &mut LiveServices) {
    services.add(|jobs| DungeonsServer::new(Service(jobs)));
}

struct Service(LiveJobs);

/// One player of one job, for the length of a call.
struct Account {
    job: Arc<LiveJob<Dungeons>>,
    name: String,
    key: String,
}

impl Service {
    fn open(&self, job: &str, name: String) -> Result<Account, Status> {
        let job = Arc::new(self.0.open(job)?);
        ludoforge_host::live::check_player_name(&name)?;
        Ok(Account { job, key: format!("{PLAYER_KEY}{name}"), name })
    }
}

impl Account {
    async fn load(&self) -> Result<Player, Status> {
        let known = self.job.get(&self.key).await?;
        Ok(known.unwrap_or_else(|| Player::new(Seed(self.job.job().seed), &self.name)))
    }

    /// Breeding shapes, training and drawing take milliseconds, so they keep off the network's threads.
    async fn compute<T: Send + 'static>(
        &self,
        mut player: Player,
        work: impl FnOnce(&Dungeons, &mut Player) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<(T, Player), Status> {
        let job = Arc::clone(&self.job);
        let done =
            tokio::task::spawn_blocking(move || Ok((work(job.kind(), &mut player)?, player)));
        done.await.map_err(|panic| Status::internal(panic.to_string()))?.map_err(refuse)
    }

    /// Answers an offer with a shape, or with none for a random map.
    async fn answer(&self, offer: Option<u32>, shape: Option<u32>) -> Reply<DungeonsMap> {
        let mut turn = self.job.turn(&self.key).await;
        let mut player = self.load().await?;
        let number = offer.unwrap_or(player.next_number());
        if !player.is_repeat(number, shape).map_err(refuse)? {
            let delivery;
            if let Some(shape) = shape {
                let order;
                (order, player) = self.compute(player, move |job, it| it.order(job, shape)).await?;
                delivery = self.job.evaluate(Task::Fill(order), player.next_seed()).await?;
            } else {
                (delivery, player) = self.compute(player, |job, it| Ok(it.random_map(job))).await?;
            }
            player.receive(delivery);
            turn.put(&self.key, &player);
            turn.commit().await?;
        }
        self.show(player, number).await
    }

    async fn show(&self, player: Player, number: u32) -> Reply<DungeonsMap> {
        let shown = self.compute(player, move |rules, player| describe_map(rules, player, number));
        Ok(Response::new(shown.await?.0))
    }
}

#[tonic::async_trait]
impl dungeons_server::Dungeons for Service {
    async fn offer(&self, request: Request<DungeonsPlayer>) -> Reply<v1::DungeonsOffer> {
        let DungeonsPlayer { job, player } = request.into_inner();
        let account = self.open(&job, player)?;
        let offer = account.compute(account.load().await?, |rules, it| describe_offer(rules, it));
        Ok(Response::new(offer.await?.0))
    }

    async fn choose(&self, request: Request<v1::DungeonsChoice>) -> Reply<DungeonsMap> {
        let v1::DungeonsChoice { job, player, offer, shape } = request.into_inner();
        self.open(&job, player)?.answer(Some(offer), Some(shape)).await
    }

    async fn randomise(&self, request: Request<v1::DungeonsRandom>) -> Reply<DungeonsMap> {
        let v1::DungeonsRandom { job, player, offer } = request.into_inner();
        self.open(&job, player)?.answer((offer > 0).then_some(offer), None).await
    }

    async fn get_map(&self, request: Request<v1::DungeonsMapNumber>) -> Reply<DungeonsMap> {
        let v1::DungeonsMapNumber { job, player, map } = request.into_inner();
        let account = self.open(&job, player)?;
        let player = account.load().await?;
        let number = if map > 0 { map } else { (player.next_number() - 1).max(1) };
        account.show(player, number).await
    }

    async fn record_attempt(
        &self,
        request: Request<v1::DungeonsAttemptReport>,
    ) -> Reply<v1::DungeonsRecorded> {
        let v1::DungeonsAttemptReport { job, player, map, number, attempt } = request.into_inner();
        let account = self.open(&job, player)?;
        let attempt = read_attempt(attempt.unwrap_or_default())?;

        let mut turn = account.job.turn(&account.key).await;
        let mut player = account.load().await?;
        if player.record(map, (number > 0).then_some(number), attempt).map_err(refuse_attempt)? {
            turn.put(&account.key, &player);
            turn.commit().await?;
        }
        let attempts = player.map(map).map_err(refuse)?.attempts.len() as u32;
        Ok(Response::new(v1::DungeonsRecorded { attempts }))
    }

    async fn rate(&self, request: Request<v1::DungeonsRating>) -> Reply<v1::DungeonsRated> {
        let v1::DungeonsRating { job, player, map, rating } = request.into_inner();
        let account = self.open(&job, player)?;
        let mut turn = account.job.turn(&account.key).await;
        let player = account.load().await?;
        if account.job.kind().is_study() && player.map(map).is_ok_and(|it| it.attempts.is_empty()) {
            return Err(Status::failed_precondition(format!(
                "a study takes ratings only after play; record an attempt at map {map} first"
            )));
        }

        let rate = move |rules: &Dungeons, player: &mut Player| player.rate(rules, map, rating);
        let (is_news, player) = account.compute(player, rate).await?;
        if is_news {
            turn.put(&account.key, &player);
            turn.commit().await?;
        }
        Ok(Response::new(v1::DungeonsRated { ratings: player.ratings() as u32 }))
    }

    async fn export_player(&self, request: Request<DungeonsPlayer>) -> Reply<v1::DungeonsHistory> {
        let DungeonsPlayer { job, player } = request.into_inner();
        let account = self.open(&job, player)?;
        let unknown = || Status::not_found("nothing is known of this player; check the name");
        let player = account.job.get(&account.key).await?.ok_or_else(unknown)?;
        let history = |rules: &Dungeons, it: &mut Player| {
            Ok(if rules.is_study() { it.to_blind_json() } else { it.to_json() }.to_string())
        };
        let (json, _) = account.compute(player, history).await?;
        Ok(Response::new(v1::DungeonsHistory { json }))
    }

    async fn forget(&self, request: Request<DungeonsPlayer>) -> Reply<v1::DungeonsForgotten> {
        let DungeonsPlayer { job, player } = request.into_inner();
        let account = self.open(&job, player)?;
        let mut turn = account.job.turn(&account.key).await;
        turn.erase(&account.key);
        turn.commit().await.map(|()| Response::new(v1::DungeonsForgotten {}))
    }
}

fn refuse(refusal: Refusal) -> Status {
    let code = match refusal {
        Refusal::BadRating(_) | Refusal::BadShape(_) => Code::InvalidArgument,
        Refusal::NeverServed(_) => Code::NotFound,
        Refusal::RatedOtherwise(..) => Code::AlreadyExists,
        Refusal::Stale(..) => Code::Aborted,
        Refusal::NotYet(..) => Code::OutOfRange,
        Refusal::Full => Code::ResourceExhausted,
    };
    Status::new(code, refusal.to_string())
}

fn refuse_attempt(refusal: AttemptRefusal) -> Status {
    let code = match refusal {
        AttemptRefusal::NeverServed(_) => Code::NotFound,
        AttemptRefusal::RecordedOtherwise(_) => Code::AlreadyExists,
        AttemptRefusal::Skipped { .. } => Code::OutOfRange,
        AttemptRefusal::Full => Code::ResourceExhausted,
        _ => Code::InvalidArgument,
    };
    Status::new(code, refusal.to_string())
}

fn read_attempt(attempt: v1::DungeonsAttempt) -> Result<Attempt, Status> {
    let outcome = match attempt.outcome() {
        DungeonsOutcome::Escaped => Outcome::Escaped,
        DungeonsOutcome::Died => Outcome::Died,
        DungeonsOutcome::Quit => Outcome::Quit,
        DungeonsOutcome::Unspecified => {
            let problem = "the attempt has no outcome; say whether they escaped, died or quit";
            return Err(Status::invalid_argument(problem));
        }
    };
    Attempt::timed(outcome, attempt.turns, attempt.seconds).map_err(refuse_attempt)
}

fn describe_attempt(attempt: &Attempt) -> v1::DungeonsAttempt {
    let outcome = match attempt.outcome {
        Outcome::Escaped => DungeonsOutcome::Escaped,
        Outcome::Died => DungeonsOutcome::Died,
        _ => DungeonsOutcome::Quit,
    };
    let seconds = attempt.seconds.unwrap_or_default();
    v1::DungeonsAttempt { outcome: outcome.into(), seconds, turns: attempt.turns }
}

fn describe_offer(rules: &Dungeons, player: &Player) -> Result<v1::DungeonsOffer, Refusal> {
    let shape = |number| {
        let geometry = player.shape(rules, number)?;
        let level = Level::new(rules, &geometry, &[]);
        Ok(v1::DungeonsShape {
            number,
            rooms: geometry.rooms() as u32,
            path_rooms: geometry.path_rooms() as u32,
            plan: level.plan(),
            svg: level.to_svg().into_string(),
        })
    };
    let shapes = (1..=SHAPES).map(shape).collect::<Result<_, _>>()?;
    Ok(v1::DungeonsOffer { number: player.next_number(), shapes, blind: rules.is_study() })
}

fn describe_map(rules: &Dungeons, player: &Player, number: u32) -> Result<DungeonsMap, Refusal> {
    let map = player.map(number)?;
    let level = Level::new(rules, &map.geometry, &map.content);
    let blind = rules.is_study();
    Ok(DungeonsMap {
        number,
        personalised: !blind && map.is_personalised(),
        rooms: map.geometry.rooms() as u32,
        predicted: if blind { 0.0 } else { map.predicted },
        evaluations: if blind { 0 } else { map.evaluations },
        rating: map.rating.map(u32::from),
        plan: level.plan(),
        svg: level.to_svg().into_string(),
        tiled_json: level.to_tiled(),
        tileset_png: tileset().into(),
        moves: rules.surviving_moves(map).unwrap_or_default(),
        attempts: map.attempts.iter().map(describe_attempt).collect(),
        blind,
    })
}
