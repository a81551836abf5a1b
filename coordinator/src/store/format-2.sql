-- Format 2. A later format adds a migration; it never edits this file.

-- One row. The receipt beside the store names the same `epoch`, and a backup gets a new one.
CREATE TABLE ledger (
    epoch INTEGER NOT NULL,
    commits INTEGER NOT NULL,
    -- Erased records may still have copies in the file.
    must_scrub INTEGER NOT NULL
) STRICT;
INSERT INTO ledger VALUES (random(), 0, 0);

-- Of `resolved`. A job that was stored in format 1 has none.
ALTER TABLE jobs ADD COLUMN checksum INTEGER;
-- Coordinators that began to restore the job, and died before they had finished.
ALTER TABLE jobs ADD COLUMN crashes INTEGER NOT NULL DEFAULT 0;
-- The job is gone, and its rows are being removed.
ALTER TABLE jobs ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0;

-- A task of each job that is known to get a score, with which to test a worker that fails others.
CREATE TABLE controls (
    job INTEGER PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    release INTEGER NOT NULL,
    seed INTEGER NOT NULL,
    position INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    task BLOB NOT NULL
) STRICT;
