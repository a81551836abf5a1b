//! Keeps an armoury in memory, and saves many callers' events with one write.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::SystemTime;

use ludoforge_host::live::{LiveJob, LiveJobs};
use ludoforge_weapons::Weapons;
use ludoforge_weapons::armoury::{Armoury, Event, Key, Record, Refusal, Shelf, Weapon};
use tonic::{Code, Status};

pub(super) struct ArmouryCache {
    pub(super) job: LiveJob<Weapons>,
    memory: Arc<Mutex<Memory>>,
}

struct Memory {
    armoury: Armoury,
    /// Changes made, and those of them that are known to be saved.
    made: u64,
    saved: u64,
    /// Kept until a write is seen to succeed, so that the next one repeats a failed one.
    unconfirmed: BTreeMap<Key, Option<Record>>,
}

impl ArmouryCache {
    pub(super) async fn open(jobs: &LiveJobs, id: &str) -> Result<Self, Status> {
        let job = jobs.open::<Weapons>(id)?;
        let load = async {
            let records =
                job.scan::<Record>(Key::WORKING_SET).await?.into_iter().map(|(_, record)| record);
            let armoury = Armoury::restore(job.job().seed, records);
            Ok(Mutex::new(Memory { armoury, made: 0, saved: 0, unconfirmed: BTreeMap::new() }))
        };
        Ok(Self { memory: job.memory(load).await?, job })
    }

    /// Applies an event, and returns what `view` made of the armoury once that is saved.
    pub(super) async fn apply<T>(
        &self,
        event: Event,
        view: impl FnOnce(&Armoury, Option<u64>) -> T,
    ) -> Result<T, Status> {
        ludoforge_host::live::check_player_name(&event.player)?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let applied = self.change(|armoury| {
            armoury.apply(self.job.kind(), &event, now).map(|made| view(armoury, made))
        });
        match applied.await? {
            Ok(seen) => Ok(seen),
            Err(Refusal::NotOnOffer(id)) => Err(self.explain_missing_drop(id).await),
            Err(refusal) => Err(Status::new(code_of(&refusal), refusal.to_string())),
        }
    }

    pub(super) async fn change<T>(
        &self,
        change: impl FnOnce(&mut Armoury) -> T,
    ) -> Result<T, Status> {
        let (result, made) = {
            let mut memory = self.lock()?;
            memory.made += 1;
            (change(&mut memory.armoury), memory.made)
        };
        self.save_through(made).await.map(|()| result)
    }

    /// Like a change, it waits for what it saw to be saved.
    pub(super) async fn look<T>(&self, look: impl FnOnce(&Armoury) -> T) -> Result<T, Status> {
        let (result, made) = self.lock().map(|memory| (look(&memory.armoury), memory.made))?;
        self.save_through(made).await.map(|()| result)
    }

    /// A weapon that is on offer, held or retired.
    pub(super) async fn find(&self, id: u64) -> Result<Option<Weapon>, Status> {
        match self.look(|armoury| armoury.weapon(id).cloned()).await? {
            Some(weapon) => Ok(Some(weapon)),
            None => self.shelved(Shelf::Retired, id).await,
        }
    }

    pub(super) async fn shelved(&self, shelf: Shelf, id: u64) -> Result<Option<Weapon>, Status> {
        Ok(self.job.get(&Key::Shelved(shelf, id).to_string()).await?.and_then(Record::into_weapon))
    }

    /// Callers queue for the turn in order, so the first one writes for all those behind it.
    async fn save_through(&self, made: u64) -> Result<(), Status> {
        let mut turn = self.job.turn("save").await;
        let covered = {
            let memory = &mut *self.lock()?;
            if memory.saved >= made {
                return Ok(());
            }
            memory.unconfirmed.extend(memory.armoury.take_changes());
            for (key, record) in &memory.unconfirmed {
                match record {
                    Some(record) => turn.put(&key.to_string(), record),
                    None => turn.remove(&key.to_string()),
                }
            }
            memory.made
        };
        let _turn = turn.commit_quickly().await?;
        let mut memory = self.lock()?;
        (memory.saved, memory.unconfirmed) = (covered, BTreeMap::new());
        Ok(())
    }

    async fn explain_missing_drop(&self, id: u64) -> Status {
        let known = self.look(|armoury| (armoury.has_issued(id), armoury.is_held(id))).await;
        match (known, self.shelved(Shelf::Retired, id).await) {
            (Err(status), _) | (_, Err(status)) => status,
            (Ok((false, _)), _) => no_such_weapon(id),
            (Ok((_, false)), Ok(None)) => {
                Status::failed_precondition(format!("drop {id} has expired; ask for another"))
            }
            _ => {
                Status::already_exists(format!("weapon {id} has been taken; ask for another drop"))
            }
        }
    }

    fn lock(&self) -> Result<MutexGuard<'_, Memory>, Status> {
        self.memory
            .lock()
            .map_err(|_| Status::internal("the armoury panicked; restart the coordinator"))
    }
}

pub(super) fn no_such_weapon(id: u64) -> Status {
    Status::not_found(format!("there is no weapon {id}; a drop that nobody takes is forgotten"))
}

fn code_of(refusal: &Refusal) -> Code {
    match refusal {
        Refusal::NoEventId | Refusal::Absurd => Code::InvalidArgument,
        Refusal::EventIdReused(_) => Code::AlreadyExists,
        Refusal::EventTooOld(_) => Code::Aborted,
        Refusal::UnknownPlayer => Code::NotFound,
        Refusal::TooManyPlayers => Code::ResourceExhausted,
        Refusal::NoSuchSlot(_) => Code::OutOfRange,
        Refusal::NotPresent | Refusal::NotHeld(_) | Refusal::NotOnOffer(_) => {
            Code::FailedPrecondition
        }
    }
}
