//! The bundles that jobs bring, in chunks. One stays for as long as a job names it or it is held.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use rusqlite::OptionalExtension;

use super::{Priority, Store, checked_blob, checksum};
use crate::Error;

/// Keeps a bundle in the store, though no job may name it.
#[derive(Clone)]
pub(crate) struct HeldBundle {
    id: Arc<i64>,
}

/// The bundles that are held. It is locked while one is found or given up, so those never cross.
pub(super) type Holds = Mutex<Vec<Weak<i64>>>;

fn hold(holds: &mut Vec<Weak<i64>>, id: i64) -> HeldBundle {
    let id = Arc::new(id);
    holds.retain(|held| held.strong_count() > 0);
    holds.push(Arc::downgrade(&id));
    HeldBundle { id }
}

impl Store {
    pub(crate) fn find_bundle(&self, name: &str) -> Result<Option<HeldBundle>, Error> {
        let mut holds = self.bundle_holds.lock();
        let sql = "SELECT id FROM bundles WHERE name = ?";
        let id = self.read(|store| store.query_row(sql, [name], |row| row.get(0)).optional())?;
        Ok(id.map(|id| hold(&mut holds, id)))
    }

    /// An empty bundle, which nothing can find until [`finish_bundle`](Self::finish_bundle).
    pub(crate) fn begin_bundle(&self) -> Result<HeldBundle, Error> {
        let mut holds = self.bundle_holds.lock();
        let sql = "INSERT INTO bundles DEFAULT VALUES";
        let id = self.transact(Priority::Ordinary, |tx| tx.prepare(sql)?.insert([]))?;
        Ok(hold(&mut holds, id))
    }

    pub(crate) fn add_bundle_chunk(
        &self,
        bundle: &HeldBundle,
        position: u32,
        data: &[u8],
    ) -> Result<(), Error> {
        let sql = "INSERT INTO bundle_chunks VALUES (?, ?, ?, ?)";
        let values = (*bundle.id, position, checksum(data), data);
        self.transact(Priority::Ordinary, |tx| tx.execute(sql, values).map(drop))
    }

    /// Returns the bundle of that name, which is another if its sender finished first.
    pub(crate) fn finish_bundle(
        &self,
        bundle: HeldBundle,
        name: &str,
    ) -> Result<HeldBundle, Error> {
        let mut holds = self.bundle_holds.lock();
        let id = self.write(Priority::Ordinary, |tx| {
            tx.execute("UPDATE OR IGNORE bundles SET name = ? WHERE id = ?", (name, *bundle.id))?;
            tx.query_row("SELECT id FROM bundles WHERE name = ?", [name], |row| row.get(0))
        })?;
        Ok(hold(&mut holds, id))
    }

    /// Nothing once `position` is past the end.
    pub(crate) fn bundle_chunk(
        &self,
        bundle: &HeldBundle,
        position: u32,
    ) -> Result<Option<Vec<u8>>, Error> {
        let sql = "SELECT checksum, data FROM bundle_chunks WHERE bundle = ? AND position = ?";
        let key = (*bundle.id, position);
        self.read(|store| store.query_row(sql, key, |row| checked_blob(row, 1)).optional())
    }

    /// Takes the names from the bundles that nothing needs, and returns their ids for removal.
    pub(super) fn give_up_unused_bundles(&self) -> Result<Vec<i64>, Error> {
        let holds = self.bundle_holds.lock();
        let sql = "SELECT id FROM bundles
                   WHERE NOT EXISTS (SELECT 1 FROM jobs WHERE jobs.bundle = bundles.name)";
        let mut unused: Vec<i64> =
            self.read(|store| store.prepare(sql)?.query_map([], |row| row.get(0))?.collect())?;
        unused.retain(|id| !holds.iter().filter_map(Weak::upgrade).any(|held| *held == *id));

        let sql = "UPDATE bundles SET name = NULL WHERE id = ?";
        for id in &unused {
            self.transact(Priority::Essential, |tx| tx.execute(sql, [id]))?;
        }
        Ok(unused)
    }
}
