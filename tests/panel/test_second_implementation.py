"""The product against a slow, literal reading of the rules, on logs with every habit that panels have."""

import random
from datetime import UTC, datetime, timedelta
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.episodes import Event, merge, pair
from fieldlog.journal.exchange import exchange
from fieldlog.journal.store import Journal
from fieldlog.panel.panel_log import PanelLog
from fieldlog.panel_input.export_rows import read_export
from fieldlog.panel_input.storing import ReadRequest, store_export
from fieldlog.records.logged import Failure
from fieldlog.spreadsheets.options import Options
from fieldlog.spreadsheets.readers.sources import source_of
from tests.support import start_test

KINDS = {
    "dirty": ("Запыленность", "Запыленность устранена", ""),
    "open": ("Неисправность", "Неисправность устранена", "Обрыв"),
    "short": ("Неисправность", "Неисправность устранена", "КЗ"),
}
START = datetime(2024, 2, 1, tzinfo=UTC)


def review(log):
    return PanelLog.of(log).findings


def plain_faults(events):
    """Events are (time, device, action, kind). A clear with no kind ends the device's faults; with no device, all."""

    def ends(event, device, kind):
        return event[2] == "clear" and event[1] in (None, device) and event[3] in (None, kind)

    faults = []
    for index, (time, device, action, kind) in enumerate(events):
        before = [
            each for each in events[:index] if each[1:] == (device, "raise", kind) or ends(each, device, kind)
        ]
        if action == "raise" and not (before and before[-1][2] == "raise"):
            end = next((each[0] for each in events[index:] if ends(each, device, kind)), None)
            faults.append((device, time, end))
    return faults


def plain_episodes(faults, window):
    """Joins any two that touch, until none do."""
    spans = [(device, start, float("inf") if end is None else end) for device, start, end in faults]
    while touching := next(
        (
            (one, other)
            for one, other in permutations(spans, 2)
            if one[0] == other[0] and one[1] <= other[1] <= one[2] + window
        ),
        None,
    ):
        one, other = touching
        spans.remove(one)
        spans.remove(other)
        spans.append((one[0], one[1], max(one[2], other[2])))
    return {(device, start, None if end == float("inf") else end) for device, start, end in spans}


_STEP = st.tuples(
    st.sampled_from([0, 0, 1, 60, 61, 3600]),
    st.sampled_from(["a", "b", "c", None]),
    st.sampled_from(["raise", "clear"]),
    st.sampled_from(["x", "y", None]),
)


@given(st.lists(_STEP, max_size=40), st.sampled_from([0, 60, 3600]))
@settings(max_examples=300)
def test_the_engine_agrees(steps, window):
    events, time = [], 0
    for step, device, action, kind in steps:
        time += step
        events.append((time, device, action if device and kind else "clear", kind if device else None))
    paired = pair(
        Event(time, device or "", action if device else "clear-panel", kind or "")
        for time, device, action, kind in events
    )
    expected = plain_faults(events)
    assert [fault[:3] for fault in paired.faults] == expected
    assert {episode[:3] for episode in merge(paired.faults, window)} == plain_episodes(expected, window)
    accounted = [
        *(fault.raised_by for fault in paired.faults),
        *paired.clears,
        *paired.repeats,
        *paired.strays,
    ]
    assert sorted(accounted) == list(range(len(events)))


def history(dice):
    """Returns what happened, in whole minutes. Rows that are no raise or clear have their wording as the action."""
    events, time = [], int(START.timestamp())
    for _step in range(dice.randrange(15, 45)):
        time += 60 * dice.choice([0, 0, 1, 30, 60, 600, 1440, 3000])
        device, kind = dice.choice(["ИП 1.1", "ИП 1.2", "ИП 11"]), dice.choice(list(KINDS))
        match dice.choices(["raise", "clear", "device", "reset", "noise"], [8, 8, 2, 1, 3])[0]:
            case "device":
                events.append((time, device, "clear", None))
            case "reset":
                standing = dict.fromkeys(each[1:] for each in events[-4:] if each[2] == "raise")
                events += [(time, None, "clear", None), *((time, *each) for each in standing)]
            case "noise":
                events.append(
                    (
                        time,
                        device,
                        dice.choice(["ACKED", "TROUBLE REMINDER", "Пожар-1", "Вход оператора"]),
                        None,
                    )
                )
            case action:
                events.append((time, device, action, kind))
                if dice.random() < 0.2:  # the second channel
                    time += dice.choice([0, 60])
                    events.append((time, device, action, kind))
    return events


def export_of(events, dice):
    """Returns a file with two clocks, either of which may be the only good one, in either order of rows."""
    lines = []
    for time, device, action, kind in events:
        if action == "clear" and kind is None:
            words, detail = "Норма" if device else "SYSTEM NORMAL", ""
        else:
            words, detail = (KINDS[kind][action == "clear"], KINDS[kind][2]) if kind else (action, "")
        true = datetime.fromtimestamp(time, UTC)
        panel, pc = f"{true:%d.%m.%Y %H:%M}", true + timedelta(minutes=dice.randrange(90))
        if dice.random() < 0.15:
            panel, pc = dice.choice(["01.01.0001 0:00", "01.01.2000 00:07", ""]), true
        lines.append(f"{panel};{pc:%d.%m.%Y %H:%M};{words};{detail};{device or ''}")
    if len({each[0] for each in events}) > 1 and dice.random() < 0.5:
        lines.reverse()
    return "\n".join(
        ["Журнал событий", "Дата в приборе;Дата в системе;Событие;Уточнение;Объект", *lines]
    ).encode("cp1251")


def read(journal, content, **request):
    log, options = journal.find("Site"), Options(zone="UTC")
    export = read_export(source_of(content, "log.csv", options), options, log)
    return store_export(journal, log, export, ReadRequest(**request))


def episodes_in(log):
    return [each.episode for each in review(log) if not each.episode.fire]


def spans_in(log):
    return {(each.device, each.start, each.end) for each in episodes_in(log)}


def overlapping_parts(events, dice):
    """Returns the first and the last part of a log, cut between two times so that they overlap."""
    times = sorted({each[0] for each in events})
    low, high = sorted(dice.sample(times[2:-2], 2))
    return [each for each in events if each[0] <= high], [each for each in events if each[0] >= low]


@pytest.mark.parametrize("seed", range(25))
def test_a_file_with_every_habit_agrees(journal, seed):
    dice = random.Random(seed)
    events, hours = history(dice), dice.choice([0, 1, 24])
    start_test(journal)
    result = read(journal, export_of(events, dice), hours=hours)
    expected = plain_faults(events)
    assert (
        sum(len(each.starts) for each in episodes_in(result.log))
        == len(expected)
        == result.export.count("raise")
    )
    assert spans_in(result.log) == plain_episodes(expected, hours * 3600)
    lines = sorted(line for lines in result.export.fates.values() for line in lines)
    assert lines == list(range(3, len(events) + 3))


@pytest.mark.parametrize("seed", range(25))
def test_overlapping_exports_accepted_anywhere_in_any_order_give_one_failure_an_episode(
    journal, tmp_path, seed
):
    dice = random.Random(seed)
    events, hours = history(dice), dice.choice([0, 1, 24])
    parts = [export_of(part, dice) for part in overlapping_parts(events, dice)]
    dice.shuffle(parts)
    start_test(journal)
    with Journal(tmp_path / "other.db", author="other", backups=False) as other:
        exchange(journal, other)
        read(journal, parts[0], hours=hours, accept_all=True)
        read(dice.choice([journal, other]), parts[1], hours=hours, accept_all=True)
        exchange(journal, other)
    expected = plain_episodes(plain_faults(events), hours * 3600)
    assert spans_in(journal.find("Site")) == expected
    # The two laptops may each have seen a part of one episode. That waits, and accepting mends it.
    log = read(journal, parts[0], accept_all=True).log
    assert not [each for each in review(log) if each.waits and not each.episode.fire]
    made = [entry.record for entry in log.of(Failure)]
    assert sorted((each.location, each.when.timestamp()) for each in made) == sorted(
        span[:2] for span in expected
    )
