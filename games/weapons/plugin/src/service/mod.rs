//! The gRPC services of a live armoury.

mod cache;

use ludoforge_host::live::{LiveJobs, LiveServices};
use ludoforge_proto::v1::weapons_design_server::{WeaponsDesign, WeaponsDesignServer};
use ludoforge_proto::v1::weapons_server::{Weapons, WeaponsServer};
use ludoforge_proto::v1::{self, WeaponId, WeaponList, WeaponsEvent, WeaponsPlayer};
use ludoforge_weapons::armoury::{
    Action, Armoury, Event, Record, Refusal, Shelf, Source, Use, Weapon,
};
use ludoforge_weapons::{Ballistics, network};
use tonic::{Request, Response, Status};

use self::cache::{ArmouryCache, no_such_weapon};

const MAX_LINEAGE: usize = 1000;
const PAGE: usize = 500;

type Reply<T> = Result<Response<T>, Status>;

pub(crate) fn serve(services: &mut LiveServices) {
    services.add(|jobs| WeaponsServer::new(Service(jobs)));
    services.add_for_operator(|jobs| WeaponsDesignServer::new(Service(jobs)));
}

struct Service(LiveJobs);

impl Service {
    async fn act(
        &self,
        WeaponsEvent { job, player, event }: WeaponsEvent,
        action: Action,
    ) -> Reply<WeaponsPlayer> {
        let with_genomes = action == Action::Join;
        let event = Event { player: player.clone(), id: event, action };
        let view = |armoury: &Armoury, _| describe_player(armoury, &player, with_genomes);
        ArmouryCache::open(&self.0, &job).await?.apply(event, view).await?.map(Response::new)
    }
}

#[tonic::async_trait]
impl Weapons for Service {
    async fn join(&self, request: Request<WeaponsEvent>) -> Reply<WeaponsPlayer> {
        self.act(request.into_inner(), Action::Join).await
    }

    async fn leave(&self, request: Request<WeaponsEvent>) -> Reply<WeaponsPlayer> {
        self.act(request.into_inner(), Action::Leave).await
    }

    async fn report(&self, request: Request<v1::WeaponsReport>) -> Reply<WeaponsPlayer> {
        let v1::WeaponsReport { job, player, event, uses } = request.into_inner();
        let convert = |v1::WeaponUse { weapon, shots, kills, player_kills }| Use {
            weapon,
            shots,
            kills,
            player_kills,
        };
        self.act(
            WeaponsEvent { job, player, event },
            Action::Report(uses.into_iter().map(convert).collect()),
        )
        .await
    }

    async fn ask_for_drop(&self, request: Request<WeaponsEvent>) -> Reply<v1::Weapon> {
        let WeaponsEvent { job, player, event } = request.into_inner();
        let (cache, event) = (
            ArmouryCache::open(&self.0, &job).await?,
            Event { player, id: event, action: Action::AskForDrop },
        );
        let view = |armoury: &Armoury, made: Option<u64>| {
            made.and_then(|id| armoury.weapon(id).cloned()).ok_or(made)
        };
        let weapon = match cache.apply(event, view).await? {
            Ok(weapon) => Some(weapon),
            // A late retry, whose drop has since gone.
            Err(made) => cache.find(made.unwrap_or(0)).await?,
        };
        let expired =
            || Status::failed_precondition("that event's drop has expired; ask for another");
        Ok(Response::new(describe(&weapon.ok_or_else(expired)?)))
    }

    async fn pick_up(&self, request: Request<v1::WeaponsPickUp>) -> Reply<WeaponsPlayer> {
        let v1::WeaponsPickUp { job, player, event, weapon, slot } = request.into_inner();
        self.act(
            WeaponsEvent { job, player, event },
            Action::PickUp { weapon, slot: slot as usize },
        )
        .await
    }

    async fn discard(&self, request: Request<v1::WeaponsDiscard>) -> Reply<WeaponsPlayer> {
        let v1::WeaponsDiscard { job, player, event, slot } = request.into_inner();
        self.act(WeaponsEvent { job, player, event }, Action::Discard { slot: slot as usize }).await
    }

    async fn get_player(&self, request: Request<v1::WeaponsPlayerName>) -> Reply<WeaponsPlayer> {
        let v1::WeaponsPlayerName { job, player } = request.into_inner();
        let cache = ArmouryCache::open(&self.0, &job).await?;
        cache.look(|armoury| describe_player(armoury, &player, true)).await?.map(Response::new)
    }

    async fn get_weapon(&self, request: Request<WeaponId>) -> Reply<v1::Weapon> {
        let WeaponId { job, weapon } = request.into_inner();
        let found = ArmouryCache::open(&self.0, &job).await?.find(weapon).await?;
        Ok(Response::new(describe(&found.ok_or_else(|| no_such_weapon(weapon))?)))
    }

    async fn get_lineage(&self, request: Request<WeaponId>) -> Reply<WeaponList> {
        let WeaponId { job, weapon } = request.into_inner();
        let (cache, mut weapons, mut next) =
            (ArmouryCache::open(&self.0, &job).await?, Vec::new(), Some(weapon));
        while let Some(id) = next.filter(|_| weapons.len() < MAX_LINEAGE) {
            let found = cache.find(id).await?.ok_or_else(|| no_such_weapon(id))?;
            next = found.parents.first().copied();
            weapons.push(describe(&found));
        }
        Ok(Response::new(WeaponList { weapons }))
    }

    async fn get_statistics(
        &self,
        request: Request<v1::WeaponsJob>,
    ) -> Reply<v1::WeaponsStatistics> {
        let cache = ArmouryCache::open(&self.0, &request.get_ref().job).await?;
        cache
            .look(|armoury| statistics(armoury, cache.job.kind().ballistics()))
            .await
            .map(Response::new)
    }
}

#[tonic::async_trait]
impl WeaponsDesign for Service {
    async fn list_archive(&self, request: Request<v1::WeaponsArchivePage>) -> Reply<WeaponList> {
        let v1::WeaponsArchivePage { job, player_killers, after } = request.into_inner();
        let shelf = if player_killers { Shelf::PlayerKillers } else { Shelf::Archive };
        let records =
            ArmouryCache::open(&self.0, &job).await?.job.scan::<Record>(shelf.prefix()).await?;
        let page = records
            .into_iter()
            .filter_map(|(_, record)| record.into_weapon())
            .filter(|one| one.id > after);
        Ok(Response::new(WeaponList {
            weapons: page.take(PAGE).map(|weapon| describe(&weapon)).collect(),
        }))
    }

    async fn promote(&self, request: Request<WeaponId>) -> Reply<v1::Weapon> {
        let WeaponId { job, weapon: id } = request.into_inner();
        let cache = ArmouryCache::open(&self.0, &job).await?;
        let archived = cache
            .shelved(Shelf::Archive, id)
            .await?
            .or(cache.shelved(Shelf::PlayerKillers, id).await?);
        let weapon = archived.ok_or_else(|| {
            Status::not_found(format!("weapon {id} is in neither archive; list them"))
        })?;
        let described = describe(&weapon);
        cache.change(|armoury| armoury.promote(weapon)).await.map(|()| Response::new(described))
    }
}

fn describe(weapon: &Weapon) -> v1::Weapon {
    v1::Weapon { genome_json: network(&weapon.genome).to_json_line(), ..summarise(weapon) }
}

fn summarise(weapon: &Weapon) -> v1::Weapon {
    let Weapon { id, generation, fitness, shots, kills, player_kills, .. } = *weapon;
    let (source, parents, genome_json) =
        (weapon.source.name().to_owned(), weapon.parents.clone(), String::new());
    v1::Weapon { id, source, parents, generation, fitness, shots, kills, player_kills, genome_json }
}

fn describe_player(
    armoury: &Armoury,
    name: &str,
    with_genomes: bool,
) -> Result<WeaponsPlayer, Status> {
    let player = armoury
        .players()
        .get(name)
        .ok_or_else(|| Status::not_found(Refusal::UnknownPlayer.to_string()))?;
    let slots = player.slots.iter().map(if with_genomes { describe } else { summarise }).collect();
    Ok(WeaponsPlayer { present: player.present, slots, last_event: armoury.last_event(name) })
}

fn statistics(armoury: &Armoury, ballistics: &Ballistics) -> v1::WeaponsStatistics {
    let (totals, players) = (armoury.totals(), armoury.players());
    let held = || players.values().flat_map(|player| &player.slots);
    let total_generations = held().map(|weapon| u64::from(weapon.generation)).sum();
    let Ballistics { particles, frames, speed, muzzle_width, .. } = *ballistics;
    v1::WeaponsStatistics {
        players: players.len() as u64,
        players_present: players.values().filter(|player| player.present).count() as u64,
        drops: totals.bred + totals.pooled + totals.random,
        bred_drops: totals.bred,
        pool_drops: totals.pooled,
        random_drops: totals.random,
        pickups: totals.pickups,
        shots: totals.shots,
        evolved_kills: totals.evolved_kills,
        starter_kills: totals.starter_kills,
        weapons_held: held().count() as u64,
        starters_held: held().filter(|weapon| weapon.source == Source::Starter).count() as u64,
        max_generation: totals.max_generation,
        total_generations,
        mean_generation: total_generations as f64 / held().count().max(1) as f64,
        mean_shots: totals.shots as f64 / totals.pickups.max(1) as f64,
        archived: totals.archived,
        player_killers: totals.player_killers,
        ballistics: Some(v1::WeaponsBallistics {
            particles: particles as u32,
            frames: frames as u32,
            speed,
            muzzle_width,
        }),
    }
}
