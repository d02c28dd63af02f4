-- A job's first verdicts with their units, as JSON. Null until it has succeeded, and in older jobs.
ALTER TABLE jobs ADD COLUMN verdicts TEXT;
-- An uncertainty study's draws, as JSON. Null in any other.
ALTER TABLE studies ADD COLUMN draws TEXT;
