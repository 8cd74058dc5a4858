-- Schema version 1. Never edit this file once it is released: add the next.
--
-- Each change is a procedure that ends with its own COMMIT. A commit that waited for a word from the client would keep
-- its locks for as long as that client was frozen.

-- The journal, as in SQLite.

CREATE TABLE events (
    sequence bigint PRIMARY KEY,
    robot    text NOT NULL,
    incident bigint,
    event    json NOT NULL,
    memory   json,
    alarm    text
);
CREATE INDEX events_by_robot ON events (robot, sequence);
CREATE INDEX events_by_incident ON events (robot, incident) WHERE incident IS NOT NULL;
CREATE INDEX events_by_alarm ON events (robot, alarm) WHERE alarm IS NOT NULL;

CREATE TABLE progress (
    robot    text PRIMARY KEY,
    progress json NOT NULL,
    -- The last batch that was written.
    tenure   bigint NOT NULL,
    serial   bigint NOT NULL
);

-- The fleet.

CREATE TABLE supervisors (
    id         uuid PRIMARY KEY,
    name       text NOT NULL,
    server     text NOT NULL,
    dashboard  text NOT NULL,
    own_broker boolean NOT NULL,
    connected  boolean NOT NULL,
    expires    timestamptz NOT NULL
);

CREATE SEQUENCE tenures;

CREATE TABLE robots (
    name        text PRIMARY KEY,
    fingerprint text NOT NULL,
    owner       uuid,
    tenure      bigint NOT NULL DEFAULT 0,
    expires     timestamptz NOT NULL DEFAULT '-infinity'
);

-- The robot files that each supervisor has.
CREATE TABLE files (
    robot       text REFERENCES robots ON DELETE CASCADE,
    supervisor  uuid REFERENCES supervisors ON DELETE CASCADE,
    fingerprint text NOT NULL,
    PRIMARY KEY (robot, supervisor)
);

CREATE TABLE statuses (
    robot   text PRIMARY KEY REFERENCES robots ON DELETE CASCADE,
    tenure  bigint NOT NULL,
    edition bigint NOT NULL,
    status  bytea NOT NULL
);

-- Emergency stops that the robot's owner has not yet journalled.
CREATE TABLE stops (
    request uuid,
    robot   text REFERENCES robots ON DELETE CASCADE,
    person  text NOT NULL,
    PRIMARY KEY (request, robot)
);

-- What is acknowledged must survive a crash, whatever the server is set to.
CREATE FUNCTION be_durable() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
END $$;

-- Writers and claimants take turns. So events commit in the order of their numbers, and a write is either wholly
-- before a claim, where the new owner reads it, or after it, where it is refused.
CREATE FUNCTION take_turn() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM be_durable(), pg_advisory_xact_lock(x'53474254'::int, 1);
END $$;

CREATE PROCEDURE append(
    batch_robots text[], batch_tenures bigint[], batch_serials bigint[], batch_progress text[],
    event_batches int[], event_incidents bigint[], event_texts text[], event_memories text[], event_alarms text[],
    OUT head bigint, OUT refused bigint[])
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM take_turn();
    SELECT coalesce(max(sequence), 0) INTO head FROM events;
    WITH offered AS (
        SELECT b.*,
            b.tenure = coalesce(r.tenure, 0) AS is_owners,
            b.serial = 0 OR p.tenure IS DISTINCT FROM b.tenure OR p.serial < b.serial AS is_new
        FROM unnest(batch_robots, batch_tenures, batch_serials, batch_progress)
            WITH ORDINALITY AS b (robot, tenure, serial, progress, place)
        LEFT JOIN robots r ON r.name = b.robot
        LEFT JOIN progress p ON p.robot = b.robot
    ), taken AS (
        SELECT * FROM offered WHERE is_owners AND is_new
    ), written AS (
        INSERT INTO events
        SELECT head + row_number() OVER (ORDER BY e.place), t.robot, e.incident, e.event::json, e.memory::json, e.alarm
        FROM unnest(event_batches, event_incidents, event_texts, event_memories, event_alarms)
            WITH ORDINALITY AS e (batch, incident, event, memory, alarm, place)
        JOIN taken t ON t.place = e.batch
        RETURNING sequence
    ), saved AS (
        INSERT INTO progress
        SELECT DISTINCT ON (t.robot) t.robot, t.progress::json, t.tenure, t.serial
        FROM taken t ORDER BY t.robot, t.place DESC
        ON CONFLICT (robot) DO UPDATE
            SET progress = excluded.progress, tenure = excluded.tenure, serial = excluded.serial
    )
    SELECT head + (SELECT count(*) FROM written), ARRAY(SELECT DISTINCT tenure FROM offered WHERE NOT is_owners)
    INTO head, refused;
    COMMIT;
END $$;

-- Does nothing but name the obstacle, if a running supervisor of another name is in the way: by its broker, when the
-- robot is null, or by its file of that robot.
CREATE PROCEDURE enrol(
    me uuid, my_name text, my_server text, my_dashboard text, has_own_broker boolean, term interval,
    my_robots text[], my_fingerprints text[], first_statuses bytea[], may_replace boolean,
    OUT rival text, OUT disputed text)
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM take_turn();
    SELECT s.name, mine.robot INTO rival, disputed
    FROM supervisors s
    LEFT JOIN (files f
        JOIN robots r ON (r.name, r.fingerprint) = (f.robot, f.fingerprint)
        JOIN unnest(my_robots, my_fingerprints) AS mine (robot, fingerprint)
            ON mine.robot = f.robot AND mine.fingerprint <> f.fingerprint AND NOT may_replace) ON f.supervisor = s.id
    WHERE s.name <> my_name AND s.expires > clock_timestamp()
        AND (s.own_broker OR has_own_broker OR mine.robot IS NOT NULL)
    ORDER BY mine.robot, s.name;
    IF rival IS NULL THEN
        DELETE FROM supervisors WHERE id = me OR (name = my_name AND expires < clock_timestamp());
        INSERT INTO supervisors
        VALUES (me, my_name, my_server, my_dashboard, has_own_broker, false, clock_timestamp() + term);
        INSERT INTO robots SELECT * FROM unnest(my_robots, my_fingerprints) ON CONFLICT DO NOTHING;
        UPDATE robots r SET fingerprint = mine.fingerprint
        FROM unnest(my_robots, my_fingerprints) AS mine (robot, fingerprint)
        WHERE r.name = mine.robot AND r.fingerprint <> mine.fingerprint;
        INSERT INTO files
        SELECT robot, me, fingerprint FROM unnest(my_robots, my_fingerprints) AS _ (robot, fingerprint);
        INSERT INTO statuses SELECT robot, 0, 0, status FROM unnest(my_robots, first_statuses) AS _ (robot, status)
        ON CONFLICT DO NOTHING;
        NOTIFY segbot;
    END IF;
    COMMIT;
END $$;

CREATE PROCEDURE renew(
    me uuid, term interval, is_connected boolean, held bigint[], OUT renewed bigint[], OUT is_enrolled boolean)
LANGUAGE plpgsql AS $$
DECLARE
    until timestamptz := clock_timestamp() + term;
BEGIN
    PERFORM be_durable();
    UPDATE supervisors SET expires = greatest(expires, until), connected = is_connected WHERE id = me;
    is_enrolled := FOUND;
    WITH kept AS (
        UPDATE robots SET expires = greatest(expires, until) WHERE owner = me AND tenure = ANY (held) RETURNING tenure)
    SELECT ARRAY(SELECT tenure FROM kept) INTO renewed;
    COMMIT;
END $$;

-- A row that is locked is being renewed at this moment, and so is not to be had.
CREATE PROCEDURE claim(me uuid, term interval, wanted text[], OUT won text[], OUT numbers bigint[])
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM take_turn();
    WITH free AS (
        SELECT r.name FROM robots r JOIN files f ON (f.robot, f.fingerprint, f.supervisor) = (r.name, r.fingerprint, me)
        WHERE r.name = ANY (wanted) AND (r.owner IS NULL OR r.owner = me OR r.expires < clock_timestamp())
        FOR NO KEY UPDATE OF r SKIP LOCKED
    ), claimed AS (
        UPDATE robots SET owner = me, tenure = nextval('tenures'), expires = clock_timestamp() + term
        WHERE name IN (SELECT name FROM free) RETURNING name, tenure
    )
    SELECT coalesce(array_agg(name), '{}'), coalesce(array_agg(tenure), '{}') INTO won, numbers FROM claimed;
    IF won <> '{}' THEN
        NOTIFY segbot;
    END IF;
    COMMIT;
END $$;

CREATE PROCEDURE give_up(me uuid, given bigint[], is_leaving boolean) LANGUAGE plpgsql AS $$
BEGIN
    -- In the order in which renew takes its locks.
    PERFORM FROM supervisors WHERE id = me FOR UPDATE;
    UPDATE robots SET owner = NULL, expires = '-infinity' WHERE owner = me AND tenure = ANY (given);
    DELETE FROM supervisors WHERE id = me AND is_leaving;
    NOTIFY segbot;
    COMMIT;
END $$;

-- A status is soon replaced, so it is not worth a synced write.
CREATE PROCEDURE publish(held bigint[], news bytea[]) LANGUAGE plpgsql AS $$
BEGIN
    SET LOCAL synchronous_commit = off;
    UPDATE statuses s SET tenure = n.tenure, edition = s.edition + 1, status = n.status
    FROM unnest(held, news) AS n (tenure, status) JOIN robots r USING (tenure)
    WHERE s.robot = r.name AND s.tenure <= n.tenure;
    COMMIT;
END $$;

CREATE PROCEDURE ask_stop(id uuid, wanted text[], who text) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM be_durable();
    INSERT INTO stops SELECT id, name, who FROM robots WHERE name = ANY (wanted) ON CONFLICT DO NOTHING;
    NOTIFY segbot;
    COMMIT;
END $$;

CREATE PROCEDURE confirm_stops(requests uuid[], stopped text[]) LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM stops WHERE (request, robot) IN (SELECT * FROM unnest(requests, stopped));
    COMMIT;
END $$;
