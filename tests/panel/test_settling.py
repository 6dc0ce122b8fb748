"""Comparing with the log, answering, reading again and undoing."""

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.documents.act.panel import panel_check
from fieldlog.i18n import LANGUAGES, set_language
from fieldlog.journal.store import Journal
from fieldlog.panel import episodes
from fieldlog.panel.tally import tally
from fieldlog.panel_input.sample import add_sample_log
from fieldlog.records.logged import Failure, FalseAlarm
from tests.panel.panels import failures, fault, states, write_log
from tests.support import at, failure, pause, site_test, start_test, work

JANUARY = [*fault("D1", "01-10 10:00", "01-10 12:00"), *fault("D2", "01-30 08:00")]
FEBRUARY = [*fault("D2", "01-30 08:00", "02-02 09:00"), *fault("D3", "02-20 10:00", "02-20 10:30")]
ALL_THREE = [
    ("D1", "01-10 10:00", "01-10 12:00"),
    ("D2", "01-30 08:00", "02-02 09:00"),
    ("D3", "02-20 10:00", "02-20 10:30"),
]


@pytest.fixture
def events(fieldlog, tmp_path):
    """Runs the command on these rows, or with none on what is stored, and returns its JSON."""

    def run(rows=(), *options, name="panel.csv", db=None):
        file = [write_log(tmp_path, *rows, name=name)] if rows else []
        return fieldlog(*(["--db", db] if db else []), "events", "Site", *file, *options, "--json").json

    return run


@pytest.fixture
def waiting(fieldlog):
    return lambda: fieldlog("status", "Site", "--json").json["unreviewed_events"]


def act_text(journal):
    return " ".join(map(repr, panel_check(assess(journal.find("Site")))))


def test_the_first_sentence(fieldlog, journal, tmp_path):
    logged = [failure(f"2024-02-{day:02} 10:20", location=f"D{day}") for day in range(1, 12)]
    unknown = [failure(f"2024-02-{day} 20:00", location="Pump") for day in (18, 19)]
    start_test(journal, *logged, *unknown, failure("2024-06-01", location="Pump"))
    rows = [
        row
        for day in (*range(1, 14), 25)
        for row in fault(f"D{day}", f"02-{day:02} 10:00", f"02-{day:02} 12:00")
    ]
    out = fieldlog("events", "Site", write_log(tmp_path, *rows)).out
    assert out.splitlines()[0] == (
        "The panel shows 14 faults. The log has 11 of them; 3 are not logged, and 2 logged failures are unknown to the panel."
    )
    assert "outside the period checked: 1." in out


@pytest.mark.parametrize(
    ("record", "state"),
    [
        (failure(detected="2024-03-06 08:00", location="loop1, addr. 07"), "logged"),
        (failure("2024-03-05 09:00", element="Loop 1 addr 7"), "logged"),
        (failure("2024-02-20", restored="2024-03-06", location="Loop 1 addr 7"), "logged"),
        (failure("2024-03-07 12:00", location="Loop 1 addr 7"), "doubtful"),
        (failure("2024-03-05 10:30", location="Corridor"), "doubtful"),
        (failure("2024-03-05 10:30"), "doubtful"),
        (failure("2024-03-05 10:30", location="Loop 1 addr 17"), "waiting"),
        (failure("2024-03-15 10:30", location="Loop 1 addr 7"), "waiting"),
    ],
)
def test_a_match_needs_place_and_time(events, journal, record, state):
    key = start_test(journal, record).of(Failure)[0].id
    rows = [
        *fault("Loop 1 addr 7", "03-05 10:00", "03-05 12:00"),
        *fault("Loop 1 addr 17", "05-05 10:00", "05-05 12:00"),
    ]
    episode = events(rows)["episodes"][0]
    assert (episode["state"], episode["failure"]) == (state, key if state == "logged" else None)


def test_nothing_counts_until_it_is_accepted(events, fieldlog, journal, waiting):
    log = start_test(journal)
    assert len(events(JANUARY, "--dry-run", "--accept-all", "--merge", 1)["episodes"]) == 2
    assert journal.find("Site").digest == log.digest
    events([*JANUARY, "2024-01-31 10:00,D9,fire,"])
    status = fieldlog("status", "Site", "--json").json
    assert (status["failures"], status["unreviewed_events"]) == (0, 2)
    assert "unreviewed-events" in [each["code"] for each in status["warnings"]]
    assert fieldlog("status", "Site", "--at", "2024-01-15", "--json").json["unreviewed_events"] == 1
    report = events((), "--accept-all")
    assert [each["failure"] for each in report["episodes"]] == [
        entry.id for entry in journal.find("Site").of(Failure)
    ]
    assert (failures(journal), waiting()) == ([ALL_THREE[0], ("D2", "01-30 08:00", None)], 0)


def test_a_failure_that_is_logged_or_voided_later_changes_what_waits(events, fieldlog, journal, waiting):
    start_test(journal)
    events(JANUARY)
    fieldlog("log", "failure", "Site", "--detected", "2024-01-10 11:00", "--location", "D1")
    assert waiting() == 1
    fieldlog("void", "Site", journal.find("Site").of(Failure)[0].id, "--reason", "slip")
    assert waiting() == 2


def test_a_doubt_is_not_accepted_unseen_and_its_answer_teaches_the_place(events, fieldlog, journal, waiting):
    log = start_test(
        journal, *(failure(detected=f"2024-{day} 11:00", location="Hall") for day in ("01-10", "03-10"))
    )
    first, second = (entry.id for entry in log.of(Failure))
    report = events(
        [*fault("D1", "01-10 10:00", "01-10 12:00"), *fault("D1", "03-10 10:00", "03-10 12:00")],
        "--accept-all",
    )
    assert (states(report), waiting(), len(failures(journal))) == (["doubtful"] * 2, 2, 2)
    report = events((), "--id", report["episodes"][0]["id"][-8:], "--join", first)
    assert [each["failure"] for each in report["episodes"]] == [first, second]
    assert report["offered_times"] == {
        first: "2024-01-10T10:00:00+02:00",
        second: "2024-03-10T10:00:00+02:00",
    }
    assert failures(journal) == [("Hall", None, None)] * 2
    events((), "--take-times")
    assert failures(journal) == [("Hall", "01-10 10:00", None), ("Hall", "03-10 10:00", None)]
    fieldlog("events", "Site", "--undo")
    assert failures(journal) == [("Hall", None, None)] * 2


def test_marks_and_answering_many_at_once(events, fieldlog, journal, waiting):
    start_test(journal, work("2024-02-01 09:00", hours=3), pause("2024-03-01", "2024-03-05"))
    flood = [row for number in range(5) for row in fault(f"F{number}", f"04-01 10:0{number}", "04-01 11:00")]
    rows = [
        *fault("A", "02-01 11:00", "02-01 11:05"),
        *fault("B", "02-01 12:30", "02-01 12:35"),
        *fault("C", "03-02 10:00", "03-02 10:05"),
        *flood,
        "2024-05-01 10:00,PSU,mains lost,",
        "2024-05-02 10:00,D7,fire,",
    ]
    marks = [each["marks"] for each in events(rows)["episodes"]]
    assert marks == [["visit"], [], ["pause"], *[["flood"]] * 5, ["mains"]]
    assert "reason" in fieldlog("events", "Site", "--mark", "flood", "--dismiss", code=1).err
    assert "Choose the episodes" in fieldlog("events", "Site", "--accept", code=1).err
    fieldlog(
        "--author",
        "Chair",
        "events",
        "Site",
        "--mark",
        "flood",
        "--dismiss",
        "--reason",
        "loop cut by builders",
    )
    events((), "--mark", "mains", "--exclude", "external")
    events((), "--all", "--false-alarm", "--reason", "steam")
    events((), "--from", "2024-02-01 12:00", "--to", "2024-02-02", "--accept", "--element", "Detector")
    log = journal.find("Site")
    assert [
        (each.record.location, each.record.element, each.record.excluded) for each in log.of(Failure)
    ] == [
        ("B", "Detector", None),
        ("PSU", "", "external"),
    ]
    assert [(each.record.location, each.record.cause) for each in log.of(FalseAlarm)] == [("D7", "steam")]
    assert waiting() == 2
    text = act_text(journal)
    for part in (
        "2024-02-01 11:00 – 2024-05-02 10:00",
        "2024-01-01 00:00 – 2024-02-01 11:00: no export",
        "Merge window: 24 h",
        "F4: fault_start",
        "loop cut by builders",
        "Chair",
        "Waiting for a decision: 2.",
    ):
        assert part in text


def test_an_answer_can_be_taken_back_for_one_episode(events, journal):
    start_test(journal)
    events([*JANUARY, *FEBRUARY], "--accept-all")
    assert states(events((), "--device", "d2", "--reopen", "--reason", "slip")) == [
        "logged",
        "waiting",
        "logged",
    ]
    assert failures(journal) == ALL_THREE[::2]
    assert states(events((), "--all", "--dismiss", "--reason", "test")) == ["logged", "dismissed", "logged"]
    events((), "--device", "D2", "--reopen")
    events((), "--accept-all")
    assert failures(journal) == ALL_THREE


def test_a_voided_failure_is_not_made_again_and_the_act_says_who_voided_it(events, fieldlog, journal):
    start_test(journal)
    key = events(JANUARY, "--accept-all")["episodes"][0]["failure"]
    fieldlog("void", "Site", key, "--reason", "a drill")
    assert states(events(JANUARY, "--accept-all")) == ["voided", "logged"]
    assert "a drill" in act_text(journal)


@pytest.mark.parametrize(
    "months", [(JANUARY, FEBRUARY), (FEBRUARY, JANUARY), (JANUARY, JANUARY + FEBRUARY[1:], FEBRUARY)]
)
def test_overlapping_exports_double_nothing_and_close_what_was_open(events, journal, months):
    start_test(journal)
    for rows in months:
        events(rows, "--accept-all")
    assert failures(journal) == ALL_THREE
    digest = journal.find("Site").digest
    events(months[0], "--accept-all", name="copy.csv")
    assert journal.find("Site").digest == digest


def test_a_repair_time_that_someone_typed_stays(events, fieldlog, journal):
    start_test(journal)
    key = events(JANUARY, "--accept-all")["episodes"][1]["failure"]
    fieldlog("complete", "Site", key, "--restored", "2024-02-03 15:00")
    events(FEBRUARY)
    assert failures(journal)[1] == ("D2", "01-30 08:00", "02-03 15:00")


def test_a_dismissal_holds_unless_the_episode_grows_far_beyond_it(events, journal):
    start_test(journal)
    events(rows := fault("D1", "01-10 10:00", "01-10 12:00"))
    events((), "--all", "--dismiss", "--reason", "crew")
    rows += fault("D1", "01-11 09:00", "01-11 10:00")
    assert states(events(rows)) == ["dismissed"]
    (episode,) = events(rows + fault("D1", "01-12 09:00", "01-12 10:00"))["episodes"]
    assert (episode["state"], episode["marks"]) == ("waiting", ["grown"])


@pytest.mark.parametrize(("first", "second", "count"), [(24, 0, 1), (0, 24, 2)])
def test_another_window_keeps_every_answer(events, journal, waiting, first, second, count):
    start_test(journal)
    rows = [*fault("D1", "01-10 10:00", "01-10 11:00"), *fault("D1", "01-10 15:00", "01-10 16:00")]
    events(rows, "--merge", first, "--accept-all")
    before = failures(journal)
    assert len(events(rows, "--merge", second, "--accept-all")["episodes"]) == 3 - count
    assert (failures(journal), len(before), waiting()) == (before, count, 0)
    assert events(rows)["merge_hours"] == second


def test_two_laptops_that_accept_everything_make_each_failure_once(events, fieldlog, journal, tmp_path):
    start_test(journal)
    fieldlog("sync", other := tmp_path / "other.db")
    events(JANUARY, "--accept-all")
    fieldlog(
        "--db",
        other,
        "--lang",
        "ru",
        "--author",
        "other",
        "events",
        "Site",
        write_log(tmp_path, *FEBRUARY),
        "--accept-all",
    )
    fieldlog("sync", other)
    assert failures(journal) == ALL_THREE
    codes = {each["code"] for each in fieldlog("status", "Site", "--json").json["warnings"]}
    assert not codes & {"conflict", "likely-duplicate", "unreviewed-events", "invalid-record"}
    fieldlog("verify")
    fieldlog("events", "Site", "--undo", journal.find("Site").of(episodes.PanelRead)[0].id)
    assert failures(journal) == ALL_THREE[1:]


@pytest.mark.parametrize(
    ("answer", "left"), [(("--accept",), 1), (("--dismiss", "--reason", "two faults"), 2)]
)
def test_a_failure_that_is_typed_after_it_was_accepted_is_asked_about(
    events, fieldlog, journal, waiting, answer, left
):
    start_test(journal)
    events(JANUARY[:2], "--accept-all")
    fieldlog("log", "failure", "Site", "--detected", "2024-01-11 08:00", "--location", "D1")
    (episode,) = events()["episodes"]
    assert (episode["state"], waiting()) == ("doubled", 1)
    events((), "--id", episode["id"], *answer)
    assert (failures(journal)[-1], len(failures(journal)), waiting()) == (("D1", None, None), left, 0)


def test_undoing_a_read_puts_everything_back(events, fieldlog, journal, waiting):
    start_test(journal)
    events(JANUARY, "--accept-all", name="january.csv")
    before = events(), failures(journal)
    events(FEBRUARY, "--merge", 2, name="february.csv")
    events((), "--accept-all")
    assert "voided with it: 1." in fieldlog("events", "Site", "--undo").out
    assert (events(), failures(journal)) == before
    assert "The read of february.csv was undone by tester" in act_text(journal)
    fieldlog("events", "Site", "--undo", "january.csv")
    assert (failures(journal), waiting()) == ([], 0)
    assert states(events(JANUARY + FEBRUARY[1:], "--merge", 3)) == ["waiting"] * 3
    events((), "--accept-all")
    assert failures(journal) == ALL_THREE
    assert fieldlog("events", "Site", "--reads").out.count("undone") == 2


def test_undoing_keeps_a_failure_that_someone_has_worked_on(events, fieldlog, journal):
    start_test(journal)
    key = events(JANUARY, "--accept-all")["episodes"][1]["failure"]
    fieldlog("complete", "Site", key, "--arrived", "2024-01-31 09:00")
    assert key[-6:] in fieldlog("events", "Site", "--undo").out
    assert failures(journal) == [("D2", "01-30 08:00", None)]


def test_only_the_tests_own_time_waits(events, journal):
    start_test(journal, start="2024-02-01", closed=at("2024-03-01"))
    rows = [*JANUARY, *fault("D2", "02-05 10:00", detail="short"), *fault("D3", "03-05 10:00")]
    assert states(events(rows, "--accept-all")) == ["outside", "logged", "outside"]
    assert failures(journal) == [("D2", "02-05 10:00", None)]


def test_each_installation_has_its_own_panel(events, fieldlog, journal, tmp_path):
    start_test(journal, first_installation="North")
    fieldlog("log", "installation", "Site", "--name", "South", "--start", "2024-01-01")
    assert "North, South" in fieldlog("events", "Site", write_log(tmp_path, *JANUARY), code=1).err
    events(JANUARY, "--installation", "North", "--accept-all")
    assert states(events(JANUARY, "--installation", "South")) == ["waiting"] * 2


def test_a_big_read_is_a_few_records_and_status_does_not_derive_it_again(
    events, fieldlog, journal, waiting, monkeypatch
):
    start_test(journal)
    events([row for number in range(300) for row in fault(f"D{number}", "01-10 10:00", "01-10 11:00")])
    events((), "--to", "2024-02-01", "--dismiss", "--reason", "commissioning")
    assert len(journal.find("Site").entries) == 3
    assert len(fieldlog("changes", "Site", "--since", "2020-01-01", "--json").json) <= 3
    assert act_text(journal).count("commissioning") == 1
    monkeypatch.setattr(episodes, "pair", None)
    assert waiting() == 0


def test_the_json_export_and_the_history_carry_the_panel_log(events, fieldlog, journal, tmp_path):
    start_test(journal)
    events(JANUARY, "--merge", 2)
    report = events((), "--device", "D1", "--dismiss", "--reason", "crew")
    fieldlog("export", "Site", "-o", archive := tmp_path / "site.json")
    fieldlog("export", "Site", "-o", tmp_path / "site.xlsx")
    fieldlog("--db", tmp_path / "new.db", "import", "Site", archive)
    assert events(db=tmp_path / "new.db") == report
    texts = [fieldlog("history", "Site", key).out for key in journal.find("Site").entries]
    assert "panel.csv" in texts[1] and "crew" in texts[-1]
    assert max(map(len, texts[1:])) < 500


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_sample_log_has_something_of_each_kind(tmp_path, language):
    set_language(language)
    with Journal(tmp_path / "demo.db") as journal:
        counts = tally(add_sample_log(journal, site_test(journal)))
    assert counts.logged >= 3 and counts.waiting >= 9 and counts.unknown and counts.fires["waiting"] == 1


def test_counting_on_one_laptop_and_excluding_on_another_is_a_conflict(events, fieldlog, journal, tmp_path):
    start_test(journal)
    events(JANUARY[:2])
    fieldlog("sync", other := tmp_path / "other.db")
    events((), "--accept-all")
    events((), "--all", "--exclude", "external", db=other)
    fieldlog("sync", other)
    (entry,) = journal.find("Site").of(Failure)
    assert [conflict.field for conflict in entry.conflicts] == ["excluded"]


def test_a_failure_whose_end_was_read_on_another_laptop_is_pointed_out(events, fieldlog, journal, tmp_path):
    start_test(journal)
    fieldlog("sync", other := tmp_path / "other.db")
    events(JANUARY, "--accept-all")
    assert "--take-times" not in fieldlog("status", "Site").out
    events(FEBRUARY, db=other)
    synced = fieldlog("sync", other)
    (warning,) = (
        each
        for each in fieldlog("status", "Site", "--json").json["warnings"]
        if each["code"] == "open-failure"
    )
    for text in (synced.out + synced.err, warning["message"], fieldlog("events", "Site").out):
        assert "have ended by the panel's log: 1" in text
    events((), "--take-times")
    assert failures(journal) == ALL_THREE[:2]
    assert "have ended" not in fieldlog("events", "Site").out


def test_a_repair_time_that_someone_cleared_stays_cleared(events, fieldlog, journal):
    start_test(journal)
    first = events(JANUARY, "--accept-all")["episodes"][0]["failure"]
    fieldlog("correct", "Site", first, "--restored", "", "--reason", "only reset, not repaired")
    events(FEBRUARY)
    assert failures(journal) == [("D1", "01-10 10:00", None), ALL_THREE[1]]
    assert "have ended" not in fieldlog("events", "Site").out


def test_own_entries_are_kept_for_later_reads_on_any_laptop(events, fieldlog, journal, tmp_path):
    def words(*rows, name="own.csv"):
        return "--vocabulary", write_log(tmp_path, *rows, name=name, header="event,meaning,kind")

    def faults(month, *options, db=None):
        rows = [f"2024-{month}-10 10:00,D{month}{word},{word}," for word in ("jam", "fault", "hum")]
        found = events(rows, *options, db=db)["episodes"]
        return {each["device"][3:] for each in found if each["device"][1:3] == month}

    start_test(journal)
    assert faults("01", *words("jam,fault,link", "fault,ignore,")) == {"jam"}
    fieldlog("sync", other := tmp_path / "other.db")
    assert faults("02", db=other) == {"jam"}
    assert faults("03", *words("hum,fault,", name="more.csv")) == {"jam", "hum"}
    assert faults("04", *words("jam,ignore,")) == {"fault", "hum"}
    fieldlog("events", "Site", "--undo")
    assert faults("05") == {"jam", "hum"}


def test_own_entries_are_kept_even_if_they_add_no_episode(events, fieldlog, journal, tmp_path):
    start_test(journal)
    events(JANUARY)
    own = write_log(tmp_path, name="own.csv", header="jam,fault,link")
    for _again in range(2):
        events(JANUARY, "--vocabulary", own)
    assert len(journal.find("Site").of(episodes.PanelRead)) == 2
    assert events(["2024-03-01 10:00,D7,jam,"])["episodes"][-1]["device"] == "D7"
