-- Format 1. A later format adds a migration; it never edits this file.

-- The certificate, its key and the tokens. They live here so that a backup is one file.
CREATE TABLE secrets (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

CREATE TABLE jobs (
    id INTEGER NOT NULL UNIQUE,
    request_id TEXT UNIQUE,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    resolved TEXT NOT NULL,
    priority INTEGER NOT NULL,
    submitted_at INTEGER NOT NULL,
    planned_generations INTEGER NOT NULL,
    state INTEGER NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    seconds REAL NOT NULL DEFAULT 0,
    generations INTEGER NOT NULL DEFAULT 0,
    evaluations INTEGER NOT NULL DEFAULT 0,
    failures INTEGER NOT NULL DEFAULT 0,
    best REAL,
    position INTEGER PRIMARY KEY
) STRICT;

-- Each run's latest state. Saving replaces it.
CREATE TABLE checkpoints (
    job INTEGER NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    run INTEGER NOT NULL,
    format INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    state BLOB NOT NULL,
    PRIMARY KEY (job, run)
) STRICT;

-- Outcomes of rounds that are still open, as Answer messages. They go when their round is told.
CREATE TABLE journal (
    job INTEGER NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    round INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    answer BLOB NOT NULL
) STRICT;
CREATE INDEX journal_by_round ON journal (job, round);

-- ANY keeps a float's bits, where REAL would lose the sign of zero. `extra` is little-endian f64s.
CREATE TABLE history (
    job INTEGER NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    run INTEGER NOT NULL,
    generation INTEGER NOT NULL,
    evaluations INTEGER NOT NULL,
    best ANY,
    mean ANY,
    extra BLOB NOT NULL,
    PRIMARY KEY (job, run, generation)
) STRICT, WITHOUT ROWID;

CREATE TABLE failures (
    job INTEGER NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    run INTEGER NOT NULL,
    generation INTEGER NOT NULL,
    task INTEGER NOT NULL,
    reason TEXT NOT NULL,
    PRIMARY KEY (job, run, generation, task)
) STRICT, WITHOUT ROWID;

-- What live jobs remember.
CREATE TABLE records (
    job INTEGER NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    key TEXT NOT NULL,
    format INTEGER NOT NULL,
    checksum INTEGER NOT NULL,
    state BLOB NOT NULL,
    PRIMARY KEY (job, key)
) STRICT;
