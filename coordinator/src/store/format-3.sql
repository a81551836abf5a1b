-- Format 3. A later format adds a migration; it never edits this file.

-- The code that jobs bring with them. One has no name while it arrives, or while it is removed.
CREATE TABLE bundles (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT UNIQUE
) STRICT;

CREATE TABLE bundle_chunks (
    bundle INTEGER NOT NULL REFERENCES bundles (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (bundle, position)
) STRICT;

-- The name of the job's bundle, and the command that workers run in it. Both or neither are null.
ALTER TABLE jobs ADD COLUMN bundle TEXT;
ALTER TABLE jobs ADD COLUMN command TEXT;

-- A run as it stood when its budget first held it back, which is where a larger one carries on from.
-- A run has none if its row in `checkpoints` serves as well.
CREATE TABLE budget_checkpoints (
    job INTEGER NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    run INTEGER NOT NULL,
    format INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    state BLOB NOT NULL,
    PRIMARY KEY (job, run)
) STRICT;
