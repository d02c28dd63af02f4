-- A migration is never edited once it is released: stored databases hold its checksum.
-- Times are RFC 3339 text of one width, so that they sort as text. `seq` orders listings and is their cursor.

CREATE TABLE studies (
    seq             INTEGER PRIMARY KEY AUTOINCREMENT,
    id              TEXT NOT NULL UNIQUE,
    name            TEXT,
    created_at      TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    started_at      TEXT,
    finished_at     TEXT,
    -- The joint table as JSON, kept once every member has ended.
    final_table     TEXT,
    idempotency_key TEXT UNIQUE,
    fingerprint     BLOB
) STRICT;

CREATE INDEX studies_ended ON studies (finished_at);

CREATE TABLE jobs (
    seq             INTEGER PRIMARY KEY AUTOINCREMENT,
    id              TEXT NOT NULL UNIQUE,
    study           TEXT REFERENCES studies (id) ON DELETE CASCADE,
    name            TEXT,
    status          TEXT NOT NULL DEFAULT 'queued'
                    CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    progress        REAL NOT NULL DEFAULT 0,
    created_at      TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    started_at      TEXT,
    finished_at     TEXT,
    -- The place in the queue. Each study takes turns with the others and with the single jobs.
    turn            INTEGER NOT NULL,
    -- Who has claimed it, until it ends. A job that waits in Slurm's queue is claimed and still 'queued'.
    executor        TEXT,
    attempts        INTEGER NOT NULL DEFAULT 0,
    unknowns        INTEGER NOT NULL,
    memory_bytes    INTEGER NOT NULL,
    result_bytes    INTEGER NOT NULL DEFAULT 0,
    -- The machine's boot id, while the result files may be only in its memory.
    unflushed_on    TEXT,
    idempotency_key TEXT UNIQUE,
    fingerprint     BLOB,
    error           TEXT,
    warnings        TEXT NOT NULL,
    residuals       TEXT
) STRICT;

CREATE INDEX jobs_by_status ON jobs (status, seq);
CREATE INDEX jobs_by_study ON jobs (study, seq);
CREATE INDEX jobs_by_study_and_status ON jobs (study, status, seq);
CREATE INDEX jobs_waiting ON jobs (turn, study IS NOT NULL, seq) WHERE status = 'queued' AND executor IS NULL;
CREATE INDEX jobs_single_open ON jobs (turn) WHERE study IS NULL AND finished_at IS NULL;
CREATE INDEX jobs_single_ended ON jobs (finished_at) WHERE study IS NULL AND finished_at IS NOT NULL;
CREATE INDEX jobs_claimed ON jobs (turn) WHERE executor IS NOT NULL;
CREATE INDEX jobs_unflushed ON jobs (unflushed_on) WHERE unflushed_on IS NOT NULL;

-- What was sent for a job or a study: the JSON under the name '', and the data files. Members share their study's files.
CREATE TABLE inputs (
    owner   TEXT NOT NULL,
    name    TEXT NOT NULL,
    content BLOB NOT NULL,
    UNIQUE (owner, name)
) STRICT;

-- Deleted jobs whose folders may still be on disk.
CREATE TABLE trash (id TEXT PRIMARY KEY) STRICT;

-- Running sums, so that no request counts rows: the jobs of each status, and the 'bytes' of inputs and results.
CREATE TABLE totals (name TEXT PRIMARY KEY, total INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO totals (name) VALUES ('queued'), ('running'), ('succeeded'), ('failed'), ('cancelled'), ('bytes');

CREATE TRIGGER job_added AFTER INSERT ON jobs BEGIN
    UPDATE totals SET total = total + 1 WHERE name = NEW.status;
END;

CREATE TRIGGER job_changed AFTER UPDATE OF status ON jobs BEGIN
    UPDATE totals SET total = total - 1 WHERE name = OLD.status;
    UPDATE totals SET total = total + 1 WHERE name = NEW.status;
    UPDATE totals SET total = total - OLD.result_bytes + NEW.result_bytes WHERE name = 'bytes';
    UPDATE studies SET
        started_at = coalesce(started_at, NEW.started_at),
        finished_at = iif(
            EXISTS (SELECT 1 FROM jobs WHERE study = NEW.study AND status IN ('queued', 'running')),
            NULL, NEW.finished_at),
        final_table = NULL
    WHERE id = NEW.study;
END;

CREATE TRIGGER job_deleted AFTER DELETE ON jobs BEGIN
    UPDATE totals SET total = total - 1 WHERE name = OLD.status;
    UPDATE totals SET total = total - OLD.result_bytes WHERE name = 'bytes';
    DELETE FROM inputs WHERE owner = OLD.id;
    INSERT INTO trash VALUES (OLD.id);
END;

CREATE TRIGGER study_deleted AFTER DELETE ON studies BEGIN
    DELETE FROM inputs WHERE owner = OLD.id;
END;

CREATE TRIGGER input_added AFTER INSERT ON inputs BEGIN
    UPDATE totals SET total = total + length(NEW.content) WHERE name = 'bytes';
END;

CREATE TRIGGER input_deleted AFTER DELETE ON inputs BEGIN
    UPDATE totals SET total = total - length(OLD.content) WHERE name = 'bytes';
END;
