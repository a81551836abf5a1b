//! Copying a store while it is in use.

use std::fs::{self, File};
use std::path::Path;

use ludoforge_kind::input::InputError;

use super::{FILE, checked_blob, examine, explain, open_to_read};
use crate::{Error, private};

/// Copies the data folder `data` as of one moment into `out`, which a coordinator can start from.
///
/// It is safe while a coordinator runs. The copy holds the tokens, so only its owner can read it.
pub fn backup(data: &Path, out: &Path) -> Result<(), Error> {
    let (source, target) = (data.join(FILE), out.join(FILE));
    if !source.is_file() {
        let cure = "holds no store; name the folder that the coordinator's --data names";
        return Err(InputError::new(data.display(), cure).into());
    }
    if target.exists() || out.join(format!("{FILE}-wal")).exists() {
        let cure = "already holds a store; back up into a new folder";
        return Err(InputError::new(out.display(), cure).into());
    }
    let partial = out.join(format!("{FILE}.partial"));
    let copied = copy(&source, &partial, out).and_then(|()| {
        File::open(&partial)
            .and_then(|file| file.sync_all())
            .and_then(|()| fs::rename(&partial, &target))
            .map_err(|cause| Error::writing(&target, cause))
    });
    if copied.is_err() {
        // Half a copy is of no use, and the disk may be full.
        let _ = fs::remove_file(&partial);
    }
    copied
}

fn copy(source: &Path, partial: &Path, out: &Path) -> Result<(), Error> {
    let connection = open_to_read(source)?;
    // A number in place of a table's name checks them all.
    examine(&connection, source, &["1"])?;
    for table in ["checkpoints", "records"] {
        let sql = format!("SELECT checksum, state FROM {table}");
        let verify = |row: &rusqlite::Row| checked_blob(row, 1).map(drop);
        (connection.prepare(&sql))
            .and_then(|mut select| select.query_map([], verify)?.collect::<Result<(), _>>())
            .map_err(|error| explain(source, &error))?;
    }
    private::create_folder(out)
        .and_then(|()| private::open(partial)?.set_len(0))
        .map_err(|cause| Error::writing(out, cause))?;
    connection
        .execute("VACUUM INTO ?", [partial.to_string_lossy()])
        .map_err(|cause| Error::writing(partial, cause))?;
    Ok(())
}
