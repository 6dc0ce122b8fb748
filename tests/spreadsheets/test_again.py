"""Importing a file again, and undoing an import."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldlog.errors import UserError
from fieldlog.records.changes import add, revise, void
from fieldlog.records.logged import Failure, Movement
from fieldlog.spreadsheets.importer.run import import_source
from fieldlog.spreadsheets.importer.undo import find_import, past_imports, undo_import
from fieldlog.spreadsheets.options import Options
from tests.spreadsheets.helpers import bad, bring, held, warned
from tests.support import LOGS, at, failure, movement, pause, start_test

HEAD = "occurred,restored,element,cause,excluded\n"
OPEN = "2024-02-10 08:00,,ИП,пыль,\n"
REPAIRED = "2024-02-10 08:00,2024-02-11 11:30,ИП,пыль,\n"
LATER = "2024-03-10 08:00,,ИПР,,\n"


def edit(journal, make):
    log = journal.find("Site")
    journal.save(log.id, [make(log.of(Failure)[0])])


def undo(journal, reference=None):
    log = journal.find("Site")
    return undo_import(journal, log, find_import(log, reference))


@pytest.mark.parametrize("name", ["site-failures", "site-works", "site-spares", "rejected"])
def test_the_same_file_again_changes_nothing(site, name):
    content = (LOGS / f"{name}.csv").read_bytes()
    first, second = bring(site, content), bring(site, content, "renamed.csv")
    assert second.counts == {"known": first.counts["added"]}
    assert site.find("Site").digest == first.log.digest


def test_a_longer_file_adds_what_is_new_and_completes_what_was_open(site):
    bring(site, HEAD + OPEN)
    assert bring(site, HEAD + LATER + REPAIRED).counts == {"added": 1, "completed": 1}
    assert [each.restored for each in held(site)] == [at("2024-02-11 11:30"), None]
    assert bring(site, HEAD + OPEN).counts == {"known": 1}
    assert held(site)[0].restored


def test_two_failures_in_one_minute_remain_two(site):
    assert bring(site, HEAD + OPEN + OPEN).counts == {"added": 2}
    assert bring(site, HEAD + OPEN + REPAIRED + OPEN).counts == {"known": 2, "added": 1}
    assert bring(site, HEAD + REPAIRED * 3).counts == {"known": 1, "completed": 2}
    assert "another failure in this minute" in warned(
        bring(site, HEAD + OPEN.replace("ИП", "Сирена"), "other.csv")
    )
    assert len(held(site)) == 4


def test_a_failure_logged_by_hand_is_completed_not_doubled(site):
    site.save(site.find("Site").id, [add(failure(detected="2024-02-10 08:10", element="ип"))])
    bring(site, "occurred,detected,element\n2024-02-10 08:00,2024-02-10 08:10,ИП\n")
    assert held(site) == [failure("2024-02-10 08:00", detected="2024-02-10 08:10", element="ип")]


def test_corrections_in_the_journal_outlast_the_file(site):
    bring(site, HEAD + OPEN)
    edit(
        site,
        lambda entry: revise(
            entry,
            {"occurred": at("2024-02-09"), "element": "ДИП", "cause": "", "excluded": "external"},
            "misread",
        ),
    )
    outcome = bring(site, HEAD + REPAIRED)
    assert held(site) == [
        failure("2024-02-09", restored="2024-02-11 11:30", element="ДИП", excluded="external")
    ]
    assert "the correction stays" in warned(outcome)


def test_a_voided_record_is_not_brought_back(site):
    bring(site, HEAD + OPEN)
    edit(site, lambda entry: void(entry, "a drill"))
    assert "stays so" in warned(bring(site, HEAD + REPAIRED))
    assert held(site) == []


@pytest.mark.parametrize(
    "policy, causes", [("keep", ["пыль"]), ("replace", ["вода"]), ("add", ["пыль", "вода"])]
)
def test_a_value_is_never_overwritten_silently(site, policy, causes):
    bring(site, HEAD + OPEN)
    changed = HEAD + OPEN.replace("пыль", "вода")
    assert bad(bring(site, changed)) == [(2, "cause", "вода")]
    bring(site, changed, on_conflict=policy)
    assert [each.cause for each in held(site)] == causes


@pytest.mark.parametrize("before, after", [("", "external"), ("external", "")])
def test_whether_a_failure_counts_does_not_change_silently(site, before, after):
    bring(site, HEAD + OPEN.strip() + before)
    assert bad(bring(site, HEAD + OPEN.strip() + after)) == [(2, "excluded", after)]


def test_a_row_whose_time_was_changed_in_the_file_is_warned_of(site):
    bring(site, HEAD + OPEN)
    assert "no longer in it" in warned(bring(site, HEAD + OPEN.replace("08:00", "09:00")))


def test_hours_are_recognised_after_a_pause_has_moved_the_clock(site):
    bring(site, "interval_hours\n100.1\n200.2\n")
    site.save(site.find("Site").id, [add(pause("2024-01-02", "2024-01-03"))])
    assert bring(site, "operating_hours\n100.1\n300.3\n400\n").counts == {"known": 2, "added": 1}


def test_of_two_imports_at_once_only_one_is_saved(site):
    stale = site.find("Site")
    outcome = bring(site, HEAD + OPEN)
    with pytest.raises(UserError, match="just changed"):
        import_source(site, stale, outcome.source, Options())
    assert len(held(site)) == 1


def test_undo_voids_what_was_added_and_reverts_what_was_completed_or_replaced(site):
    bring(site, HEAD + OPEN, "first.csv")
    before = held(site)
    longer = HEAD + REPAIRED.replace("пыль", "вода") + LATER
    bring(site, longer, on_conflict="replace")
    after = held(site)
    undone = undo(site)
    assert (held(site), undone.voided, undone.reverted) == (before, 1, 1)
    assert bring(site, longer, on_conflict="replace").counts == {"added": 1, "replaced": 1}
    assert held(site) == after
    assert [(each.added, each.changed, each.entry.voided) for each in past_imports(site.find("Site"))] == [
        (1, 0, False),
        (1, 1, True),
        (1, 1, False),
    ]


def test_undo_keeps_a_later_correction_and_says_so(site):
    bring(site, HEAD + OPEN)
    bring(site, HEAD + REPAIRED)
    edit(site, lambda entry: revise(entry, {"restored": at("2024-02-12")}, "later"))
    assert "keep values" in undo(site).warnings[0] and held(site)[0].restored == at("2024-02-12")
    assert "voided with it" in undo(site).warnings[0] and held(site) == []
    with pytest.raises(UserError, match="no such import"):
        undo(site)


def test_an_import_that_later_records_need_is_not_undone(site):
    bring(site, "time,movement,element,quantity,threshold\n2024-01-01,kit,X,3,1\n")
    site.save(site.find("Site").id, [add(movement("2024-02-01", "withdrawal", "X", 1))])
    with pytest.raises(UserError, match="later records depend on it"):
        undo(site)
    assert len(held(site, Movement)) == 2


rows = st.tuples(
    st.sampled_from(["08:00", "08:01"]),
    st.sampled_from(["", "A", "B"]),
    st.sampled_from(["", "x", "y"]),
    st.sampled_from(["09:00", "10:00"]),
    st.integers(0, 2),
)


@given(st.lists(rows, min_size=1, max_size=7), st.randoms(use_true_random=False))
@settings(max_examples=60)
def test_a_file_that_grows_ends_as_if_imported_once(journal, table, dice):
    """Rows crowd into two minutes. Each is at first absent, open or already repaired."""

    def line(time, element, cause, restored, stage):
        return f"2024-02-10 {time},{f'2024-02-10 {restored}' if stage == 2 else ''},{element},{cause},\n"

    name = start_test(journal, name=f"T{len(journal.tests())}").name
    bring(journal, HEAD + "".join(line(*row) for row in table if row[-1]), test=name)
    final = [line(*row[:-1], 2) for row in table]
    dice.shuffle(final)
    assert not bring(journal, HEAD + "".join(final), test=name).findings.bad
    expected = [
        (at(f"2024-02-10 {time}"), element, cause, at(f"2024-02-10 {end}"))
        for time, element, cause, end, _stage in table
    ]
    assert sorted(
        (each.occurred, each.element, each.cause, each.restored) for each in held(journal, test=name)
    ) == sorted(expected)
