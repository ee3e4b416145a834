-- The tables of a catalogue of format version 2. Changing them makes a new version, and
-- rebuild.rs must then read the tables of every version that was released.

-- 'profile'; 'next-id', the lowest ID that a new record may get; and 'records', the number of rows
-- in the view `shown`, by which a scan knows that it has missed none.
CREATE TABLE settings (name TEXT PRIMARY KEY, value ANY NOT NULL) STRICT, WITHOUT ROWID;

-- IDs that a stored link names although no record has had them. No new record is given one.
CREATE TABLE reserved_ids (id INTEGER PRIMARY KEY) STRICT;

-- One entry of the history: a save, an import, a batch.
CREATE TABLE changes (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    kind    TEXT NOT NULL,
    who     TEXT NOT NULL,
    uid     INTEGER NOT NULL,
    at      INTEGER NOT NULL,          -- seconds since 1970, UTC
    note    TEXT NOT NULL,
    records INTEGER NOT NULL,
    undoes  INTEGER,
    settled INTEGER NOT NULL,          -- the records that depend on its records are marked stale
    checksum INTEGER NOT NULL          -- of every column before `settled`; see checksum.rs
) STRICT;
CREATE INDEX changes_unsettled ON changes (id) WHERE NOT settled;
CREATE INDEX changes_undoing ON changes (undoes) WHERE undoes IS NOT NULL;

-- Every version of every record. Deleting a record adds a version.
CREATE TABLE versions (
    serial  INTEGER PRIMARY KEY,
    id      INTEGER NOT NULL,
    number  INTEGER NOT NULL,
    change  INTEGER NOT NULL,
    mask    TEXT NOT NULL,
    deleted INTEGER NOT NULL,
    locked  INTEGER NOT NULL,          -- its typology is verified
    data    BLOB NOT NULL,             -- see pack.rs
    checksum INTEGER NOT NULL          -- of every column from `id` to `data`; see checksum.rs
) STRICT;
CREATE INDEX versions_of_record ON versions (id, number);
CREATE INDEX versions_of_change ON versions (change);

-- The one large change that is being written or cleared away. See staging.rs.
CREATE TABLE staging (
    change    INTEGER PRIMARY KEY,
    process   TEXT NOT NULL,
    published INTEGER NOT NULL DEFAULT 0,
    swept     INTEGER NOT NULL DEFAULT 0 -- the last serial that was cleared away
) STRICT;

-- The newest version of each record, with what is derived from it. A record has two places,
-- 2 * id and 2 * id + 1, so that a staged version can stand beside the one in use.
CREATE TABLE places (
    place    INTEGER PRIMARY KEY,
    serial   INTEGER NOT NULL,
    born     INTEGER NOT NULL,         -- the change that made it
    died     INTEGER,                  -- the staged change that replaces it
    stamp    INTEGER NOT NULL,         -- the definitions that it was filed under; see upkeep.rs
    findings TEXT NOT NULL,            -- a line for each: its level's letter and its rule
    cards    BLOB NOT NULL,            -- its keys in `cards`, so that they can be removed
    terms_checksum INTEGER NOT NULL    -- of its search terms, by which `verify` checks the index
) STRICT;
CREATE INDEX places_by_stamp ON places (stamp);

-- Headings in filing order, and the keys that a record has or looks for. See filing.rs.
CREATE TABLE cards (
    key   BLOB NOT NULL,
    place INTEGER NOT NULL,
    PRIMARY KEY (key, place)
) STRICT, WITHOUT ROWID;

-- The search terms of each place. They arrive folded, and named for their index.
CREATE VIRTUAL TABLE terms USING fts5 (
    text, content = '', contentless_delete = 1, detail = none, tokenize = "ascii tokenchars '_'"
);
INSERT INTO terms (terms, rank) VALUES ('hashsize', 16777216), ('automerge', 8);

-- Who has which record open.
CREATE TABLE openings (
    id      INTEGER NOT NULL,
    process TEXT NOT NULL,
    who     TEXT NOT NULL,
    since   INTEGER NOT NULL,
    PRIMARY KEY (id, process)
) STRICT, WITHOUT ROWID;

-- The change that nobody may see yet, or 0.
CREATE VIEW hidden (change) AS SELECT coalesce(max(change), 0) FROM staging WHERE NOT published;

CREATE VIEW shown AS
SELECT * FROM places
WHERE born <> (SELECT change FROM hidden) AND (died IS NULL OR died = (SELECT change FROM hidden));

CREATE VIEW records AS
SELECT place, id, number, change, mask, deleted, locked, data, checksum, findings, stamp
FROM shown CROSS JOIN versions USING (serial);
