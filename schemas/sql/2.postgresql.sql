CREATE TABLE sync_arrival (
    seq BIGINT PRIMARY KEY,
    first_seq BIGINT NOT NULL,
    id TEXT NOT NULL,
    author TEXT NOT NULL,
    computer TEXT NOT NULL,
    written TEXT NOT NULL
);

CREATE TABLE sync_limit (seq BIGINT PRIMARY KEY, tests TEXT NOT NULL);

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON sync_arrival
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON sync_limit
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

DO $$ DECLARE given record; BEGIN
FOR given IN SELECT grantee, privilege_type FROM pg_class, aclexplode(relacl)
    WHERE oid = 'revision'::regclass AND privilege_type IN ('SELECT', 'INSERT')
LOOP
    EXECUTE 'GRANT ' || given.privilege_type || ' ON sync_arrival, sync_limit TO '
        || CASE given.grantee WHEN 0 THEN 'PUBLIC' ELSE given.grantee::regrole::text END;
END LOOP; END $$;
