"""What has happened since the time of an assessment that looks back."""

from typing import NamedTuple

from fieldlog.assessment.assess import assess
from fieldlog.assessment.result import Assessment
from fieldlog.changes.review import live_edits
from fieldlog.text import times


class Later(NamedTuple):
    count: int  # type: ignore[assignment]
    present: Assessment


def later_records(result: Assessment) -> Later | None:
    """For a result as of an earlier time, returns how many records tell of later events, and the present result.

    Returns None if there are none and the verdict is still the same.
    """
    if result.at >= times.utc_now():
        return None
    present = assess(result.log)
    count = len(
        {edit.entry.id for edit in live_edits(result.log) if (edit.concerns or result.at) > result.at}
    )
    return Later(count, present) if count or present.verdict != result.verdict else None
