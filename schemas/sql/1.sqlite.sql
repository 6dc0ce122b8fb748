CREATE TABLE revision (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    test_id TEXT NOT NULL,
    record_id TEXT NOT NULL,
    kind TEXT NOT NULL,
    parents TEXT NOT NULL,
    changes TEXT NOT NULL,
    author TEXT NOT NULL,
    written TEXT NOT NULL,
    reason TEXT NOT NULL,
    batch TEXT NOT NULL
);

CREATE INDEX revision_by_test ON revision (test_id, seq, id);

CREATE INDEX revision_by_kind ON revision (kind, seq);

CREATE TABLE seal (seq INTEGER PRIMARY KEY, chain TEXT NOT NULL);

CREATE TRIGGER revision_no_update BEFORE UPDATE ON revision
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER revision_no_delete BEFORE DELETE ON revision
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER seal_no_update BEFORE UPDATE ON seal
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;

CREATE TRIGGER seal_no_delete BEFORE DELETE ON seal
BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
