CREATE TABLE revision (
    seq BIGINT PRIMARY KEY,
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

CREATE TABLE seal (seq BIGINT PRIMARY KEY, chain TEXT NOT NULL);

CREATE TABLE fieldlog_format (version INTEGER PRIMARY KEY);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql
AS $$ BEGIN RAISE EXCEPTION 'the journal is append-only'; END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON revision
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON seal
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
