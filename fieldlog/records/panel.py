"""What is stored of a panel's event log: each read, the merge window, and people's answers.

Episodes are not records. They are derived from all the reads together, so an export that is read
twice, or on two computers, adds none. A read or an answer is one record however many rows it covers.
"""

from typing import Annotated, Literal

from fieldlog.i18n import N_
from fieldlog.records.base import Count, Hours, Instant, Name, Record, Text
from fieldlog.records.declaration import HIDDEN, shown
from fieldlog.records.settings import FIRST_INSTALLATION

DEFAULT_MERGE_HOURS = 24.0
ANSWERS = {
    "failure": N_("made a failure"),
    "excluded": N_("made an excluded failure"),
    "joined": N_("joined to a logged record"),
    "false-alarm": N_("made a false alarm"),
    "dismissed": N_("dismissed"),
    "reopened": N_("put back to wait"),
}

# JSON, compressed by zlib and written in base64. It is unpacked only when it is needed.
Packed = Annotated[str, HIDDEN]
GapCause = Literal["lost", "clock", "silence"]

_MERGE_HOURS = shown(N_("Merge window, h"), "hours", typed=False)


class PanelRead(Record):
    """One export of a panel's log. Voiding it marks the read as undone."""

    KIND = "panel-read"
    LABEL = N_("Panel log")
    VOIDABLE = False

    file_name: Annotated[Text, shown(N_("File"), typed=False)]
    vocabulary: Annotated[Text, shown(N_("Vocabulary"), typed=False)] = ""
    # The entries of the user's own files that were given with it, by file name. Later reads use them too.
    own_entries: Packed = ""
    installation: Annotated[Name, shown(N_("Installation"), "installation", typed=False)] = FIRST_INSTALLATION
    first: Annotated[Instant, shown(N_("Period from"), "time", typed=False)]
    last: Annotated[Instant, shown(N_("Period to"), "time", typed=False)]
    # The time of its last row, which `last` exceeds if a longer period was declared. Formats 1 and 2 lack it.
    last_event: Annotated[Instant | None, HIDDEN] = None
    rows: Annotated[Count, shown(N_("Rows"), "count", typed=False)] = 0
    unread: Annotated[Count, shown(N_("Rows not understood"), "count", typed=False)] = 0
    # Stretches of the period of which the export tells nothing.
    gaps: Annotated[tuple[tuple[Instant, Instant, GapCause], ...], HIDDEN] = ()
    # Every raise, clear and fire signal in the export, and their hash.
    signals: Packed
    fingerprint: Annotated[Name, HIDDEN]
    # The test's episodes just after this read, which spare `status` the work of deriving them.
    # They are used only while `basis` is the hash of the reads and the window that are in force.
    episodes: Packed = ""
    basis: Annotated[Text, HIDDEN] = ""


class PanelWindow(Record):
    """The test's merge window. Its id is the same on every computer, so two choices meet as a conflict."""

    KIND = "panel-window"
    LABEL = N_("Merge window for the panel log")
    VOIDABLE = False

    merge_hours: Annotated[Hours, _MERGE_HOURS] = DEFAULT_MERGE_HOURS


class PanelAnswer(Record):
    """One person's decision on one or many episodes."""

    KIND = "panel-answer"
    LABEL = N_("Answer on panel events")

    answer: Annotated[
        Literal["failure", "excluded", "joined", "false-alarm", "dismissed", "reopened"],
        shown(N_("Answer"), "choice", choices=ANSWERS, typed=False),
    ]
    count: Annotated[Count, shown(N_("Episodes"), "count", typed=False)]
    reason: Annotated[Text, shown(N_("Reason"), typed=False)] = ""
    merge_hours: Annotated[Hours, _MERGE_HOURS] = DEFAULT_MERGE_HOURS
    # For each episode: its device, when each of its faults began, and the record that stands for it.
    # Those times keep the answer with its faults when a later read or another window regroups them.
    subjects: Packed
    # The ids of earlier answers that no longer hold for these episodes.
    replaces: Annotated[tuple[Name, ...], HIDDEN] = ()


RECORDS = (PanelRead, PanelWindow, PanelAnswer)
