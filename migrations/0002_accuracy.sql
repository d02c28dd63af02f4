-- For jobs on a chosen mesh. All three are null on a given one.

ALTER TABLE jobs ADD COLUMN tolerance REAL;
-- Null until the job has succeeded.
ALTER TABLE jobs ADD COLUMN met INTEGER;
-- The most that any pass may take, where `memory_bytes` is that of the first.
ALTER TABLE jobs ADD COLUMN most_memory_bytes INTEGER;
