//! The gRPC service of an online job.
//!
//! A player's whole state is one record, their current round. A choice names its round, so that
//! record alone tells a new choice from a repeated or a stale one, before and after a crash.

use ludoforge_evolve::cppn::Genome;
use ludoforge_host::live::{LiveJob, LiveJobs, LiveServices};
use ludoforge_kind::Seed;
use ludoforge_proto::v1::ships_server::{self, ShipsServer};
use ludoforge_proto::v1::{
    ShipsChoice, ShipsForgotten, ShipsHull, ShipsLesson, ShipsPlayer, ShipsPoint, ShipsRound,
};
use ludoforge_ships::online::{self, PLAYER_KEY, Round};
use ludoforge_ships::{Equipment, Judge, Score, Ships, Task, network};
use tonic::{Request, Response, Status};

const OPENING_KEY: &str = "opening";

pub(crate) fn serve(services: &mut LiveServices) {
    services.add(|jobs| ShipsServer::new(Service(jobs)));
}

struct Service(LiveJobs);

#[tonic::async_trait]
impl ships_server::Ships for Service {
    async fn show(&self, request: Request<ShipsPlayer>) -> Result<Response<ShipsRound>, Status> {
        let ShipsPlayer { job, player } = request.into_inner();
        let job = self.0.open::<Ships>(&job)?;
        let round = current_round(&job, &key_of(&player)?).await?;
        Ok(Response::new(describe(job.kind(), &round)))
    }

    async fn choose(&self, request: Request<ShipsChoice>) -> Result<Response<ShipsRound>, Status> {
        let choice = request.into_inner();
        let (job, key) = (self.0.open::<Ships>(&choice.job)?, key_of(&choice.player)?);
        let mut turn = job.turn(&key).await;
        let mut round = current_round(&job, &key).await?;
        if !repeats_last_choice(&round, &choice) {
            let chosen = chosen_index(&round, &choice)?;
            // The name is no part of the seed, so equal choices give equal ships.
            let seed = Seed(job.job().seed).child(choice.round.into()).child(choice.hull.into());
            round = play(&job, online::Request::After { round, chosen }, seed).await?;
            turn.put(&key, &round);
            turn.commit().await?;
        }
        Ok(Response::new(describe(job.kind(), &round)))
    }

    async fn forget(
        &self,
        request: Request<ShipsPlayer>,
    ) -> Result<Response<ShipsForgotten>, Status> {
        let ShipsPlayer { job, player } = request.into_inner();
        let (job, key) = (self.0.open::<Ships>(&job)?, key_of(&player)?);
        let mut turn = job.turn(&key).await;
        turn.erase(&key);
        turn.commit().await.map(|()| Response::new(ShipsForgotten {}))
    }
}

fn key_of(player: &str) -> Result<String, Status> {
    ludoforge_host::live::check_player_name(player)?;
    Ok(format!("{PLAYER_KEY}{player}"))
}

async fn current_round(job: &LiveJob<Ships>, key: &str) -> Result<Round, Status> {
    if let Some(round) = job.get(key).await? {
        return Ok(round);
    }
    let mut turn = job.turn(OPENING_KEY).await;
    if let Some(opening) = job.get(OPENING_KEY).await? {
        return Ok(opening);
    }
    let opening = play(job, online::Request::Opening, Seed(job.job().seed)).await?;
    turn.put(OPENING_KEY, &opening);
    turn.commit().await.map(|()| opening)
}

async fn play(job: &LiveJob<Ships>, request: online::Request, seed: Seed) -> Result<Round, Status> {
    match job.evaluate(Task::Round(Box::new(request)), seed).await? {
        Score::Round(round) => Ok(*round),
        Score::Judged(_) => Err(Status::internal("a worker answered another sort of task")),
    }
}

fn repeats_last_choice(round: &Round, choice: &ShipsChoice) -> bool {
    let last = round.lesson.as_ref().map(|lesson| (round.number - 1, lesson.chosen + 1));
    last == Some((choice.round, choice.hull as usize))
}

fn chosen_index(round: &Round, choice: &ShipsChoice) -> Result<usize, Status> {
    let (asked, current, hull, count) =
        (choice.round, round.number, choice.hull, round.hulls.len());
    let cure = format!("the player is on round {current}, so show that and choose from it");
    if !(1..=current).contains(&asked) {
        Err(Status::out_of_range(format!("there has been no round {asked}; {cure}")))
    } else if asked < current {
        Err(Status::aborted(format!("round {asked} is over; {cure}")))
    } else if !(1..=count).contains(&(hull as usize)) {
        Err(Status::invalid_argument(format!("round {asked} has no hull {hull}; use 1 to {count}")))
    } else {
        Ok(hull as usize - 1)
    }
}

fn describe(ships: &Ships, round: &Round) -> ShipsRound {
    let judge = round.judge(ships);
    let hulls = (1..).zip(&round.hulls).map(|(number, it)| describe_hull(&judge, number, it));
    ShipsRound {
        number: round.number,
        hulls: hulls.collect(),
        weights: judge.taste().weights().map(|(name, weight)| (name.to_owned(), weight)).collect(),
        taste_json: judge.taste().to_json(),
        lesson: round.lesson.as_ref().map(|lesson| ShipsLesson {
            steps: lesson.steps,
            settled: lesson.settled,
            focus: lesson.focus.clone(),
        }),
    }
}

fn describe_hull(judge: &Judge, number: u32, genome: &Genome) -> ShipsHull {
    let hull = judge.grow(genome);
    let assessment = judge.assess(&hull);
    let mounts = |kind| {
        let of_kind = hull.attachments().iter().filter(|attachment| attachment.kind == kind);
        of_kind.map(|attachment| attachment.point as u32).collect()
    };
    ShipsHull {
        number,
        points: hull.points().iter().map(|&[x, y]| ShipsPoint { x, y }).collect(),
        weapons: mounts(Equipment::Weapon),
        thrusters: mounts(Equipment::Thruster),
        fitness: assessment.fitness.unwrap_or_default(),
        scores: assessment.scores.into_iter().chain(assessment.other_scores).collect(),
        svg: hull.to_svg().into_string(),
        hull_json: hull.to_json(),
        genome_json: network(genome).to_json(),
    }
}
