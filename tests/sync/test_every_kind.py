"""Every kind of record syncs, and each of its fields can be disputed and settled.

The samples come from the current format's fixture, so a kind that is missing there fails here too.
"""

import shutil
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta
from typing import get_args

import pytest

from fieldlog.assessment.assess import assess
from fieldlog.journal.migrations import current_format
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import is_hidden, spec_of
from fieldlog.records.kinds import KINDS
from fieldlog.records.revision import Revision, encode_changes
from fieldlog.sync.conflicts import questions
from fieldlog.sync.run import sync
from tests.journal.engines import FIXTURES


def other_values(model, name, value, log):
    """Candidates for a rival to the stored value. The record's model picks the first that fits."""
    spec = spec_of(model, name)
    if is_hidden(model, name):  # a link to another record, or a stored document, which is never edited
        return [log.id] if model.model_fields[name].default is None else []
    if isinstance(value, dict):
        return [value | {key: changed} for key in value for changed in (0.125, "changed")]
    if spec.type == "installation":
        return [*log.installations, None]
    with suppress(TypeError, ValueError):
        return [(datetime.fromisoformat(value) + timedelta(minutes=1)).isoformat().replace("+00:00", "Z")]
    choices = (*spec.choices, *get_args(model.model_fields[name].annotation))
    return [
        *(each for each in choices if isinstance(each, str)),
        *([not value] if isinstance(value, bool) else ()),
        *("UTC", 7, 8, "2024-06-01T00:00:00Z", [], ["UTC"], [7], [[log.id, 7]]),
    ]


def rival_values(log, entry):
    model, stored = type(entry.record), entry.record.stored()
    rivals = {}
    for name, value in stored.items():
        for other in other_values(model, name, value, log):
            with suppress(ValueError):
                if (fitting := model.model_validate(stored | {name: other}).stored()[name]) != value:
                    rivals.setdefault(name, fitting)
    assert [name for name in stored.keys() - rivals.keys() if not is_hidden(model, name)] == []
    return rivals


def write(journal, log, entry, values):
    """Past the rules of saving, which made-up values need not keep."""
    parts = (log.id, entry.id, entry.record.KIND, " ".join(entry.heads), encode_changes(values))
    journal.receive(
        [Revision("", *parts, journal.author, "2024-09-01T00:00:00+00:00", "checked", "b").sealed()]
    )


@pytest.mark.parametrize("kind", KINDS)
def test_a_dispute_over_any_field_is_asked_about_and_settled(kind, tmp_path):
    paths = [
        shutil.copy(FIXTURES / f"format-{current_format()}.db", tmp_path / name) for name in ("a.db", "b.db")
    ]
    with Journal(paths[0], author="Anna") as anna, Journal(paths[1], author="Boris") as boris:
        samples = [
            (log, entry) for log in anna.logs() for entry in log.of(KINDS[kind]) if not entry.conflicts
        ]
        assert samples, f"the fixture has no {kind}"
        log, entry = max(samples, key=lambda each: len(each[1].revisions[0].values))
        rivals, stored = rival_values(log, entry), entry.record.stored()
        write(anna, log, entry, {name: stored[name] for name in rivals})
        write(boris, log, entry, rivals)
        sync(anna, boris.location)

        merged = anna.load(log.id)
        assert merged.entries == boris.load(log.id).entries
        asked = [
            each
            for each in questions(assess(merged))
            if each.code == "conflict" and each.record_ids == (entry.id,)
        ]
        assert len(asked) == len(rivals)
        answers = []
        for question in asked:
            shown = [choice.text.rpartition(" — ") for choice in question.choices]
            assert len({value for value, _dash, _signature in shown}) == 2, question
            answers += question.answer([signature[:4] for *_value, signature in shown].index("Anna"))
        together = {name: value for answer in answers for name, value in answer.values.items()}
        settled = anna.save(log.id, [replace(answers[0], values=together)]).entries[entry.id]
        assert (settled.record, settled.conflicts) == (entry.record, ())
