CREATE TABLE sync_arrival (
    seq INTEGER PRIMARY KEY,
    first_seq INTEGER NOT NULL,
    id TEXT NOT NULL,
    author TEXT NOT NULL,
    computer TEXT NOT NULL,
    written TEXT NOT NULL
);

CREATE TABLE sync_limit (seq INTEGER PRIMARY KEY, tests TEXT NOT NULL);

CREATE TRIGGER sync_arrival_no_update BEFORE UPDATE ON sync_arrival
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER sync_arrival_no_delete BEFORE DELETE ON sync_arrival
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER sync_limit_no_update BEFORE UPDATE ON sync_limit
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER sync_limit_no_delete BEFORE DELETE ON sync_limit
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER revision_no_replace BEFORE INSERT ON revision
WHEN EXISTS (SELECT 1 FROM revision WHERE seq = NEW.seq OR id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER seal_no_replace BEFORE INSERT ON seal
WHEN EXISTS (SELECT 1 FROM seal WHERE seq = NEW.seq)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER sync_arrival_no_replace BEFORE INSERT ON sync_arrival
WHEN EXISTS (SELECT 1 FROM sync_arrival WHERE seq = NEW.seq)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER sync_limit_no_replace BEFORE INSERT ON sync_limit
WHEN EXISTS (SELECT 1 FROM sync_limit WHERE seq = NEW.seq)
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
