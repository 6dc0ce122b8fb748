"""Keeps the gettext catalogues in step with the source.

python .ci/catalogues.py update [AREA ...]   add new messages to the .po files and compile them
python .ci/catalogues.py check [AREA ...]    list what is missing, stale or inconsistent
"""

import ast
import string
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from fnmatch import fnmatch
from functools import cache
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import read_mo, write_mo
from babel.messages.pofile import read_po, write_po

PACKAGE = Path(__file__).resolve().parent.parent / "fieldlog"
LANGUAGES = ("ru", "uk")
# A source file belongs to the first area that matches it.
AREAS = {
    "terms": ("cli/new*", "tui/terms/*", "design/mttf_choices*"),
    "history": ("views/records*", "views/history*"),
    "advice": ("advice/*", "cli/advise*", "tui/advice/*"),
    "editor": ("tui/design/*",),
    "design": ("design/*", "cli/model/*", "cli/reliab*", "documents/design*"),
    "events": (
        "panel_input/*",
        "panel/*",
        "records/panel*",
        "cli/events*",
        "tui/events/*",
        "documents/act/panel*",
    ),
    "fleet": (
        "fleet/*",
        "cli/fleet*",
        "cli/board*",
        "cli/overviews*",
        "tui/fleet/*",
        "documents/board*",
        "journal/export_schema*",
        "demo*",
    ),
    "documents": ("documents/*", "lifecycle*", "records/paperwork*", "cli/act/*", "tui/paperwork/*"),
    "reservations": ("reservations/*", "views/reservations*", "cli/agree*", "tui/reservations/*"),
    "plans": ("plans/*", "cli/plan*", "tui/plans/*"),
    "sync": ("sync/*", "safety/*", "journal/*", "cli/sync*", "cli/safety*", "tui/sync/*", "files*"),
    "spreadsheets": ("spreadsheets/*", "cli/spreadsheets/*", "tui/spreadsheets/*"),
    "assessment": (
        "assessment/*",
        "verdict/*",
        "changes/*",
        "notices*",
        "views/*",
        "cli/status*",
        "cli/changes*",
        "tui/changes/*",
    ),
    "tui": ("tui/*",),
    "core": ("*",),
}
# A fixed date keeps the compiled files reproducible.
STAMP = datetime(2026, 1, 1, tzinfo=UTC)

Translations = dict[tuple[tuple[str, ...], str | None], Message]


def po_path(language: str, area: str) -> Path:
    return PACKAGE / "locale" / language / f"{area}.po"


def marked_in(path: Path) -> Iterator[tuple[str | tuple[str, ...], str | None]]:
    """Each message and its context. Babel's own extractor misses those inside f-strings."""
    calls = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        match getattr(call.func, "id", ""), call.args:
            case "_" | "N_", [ast.Constant(str(text))]:
                yield text, None
            case "ngettext", [ast.Constant(str(one)), ast.Constant(str(many)), _]:
                yield (one, many), None
            case "pgettext", [ast.Constant(str(context)), ast.Constant(str(text))]:
                yield text, context


@cache
def source_messages(area: str) -> list[tuple[str | tuple[str, ...], str | None]]:
    found = {}
    for path in sorted(PACKAGE.rglob("*.py"), key=Path.as_posix):
        name = path.relative_to(PACKAGE).as_posix()
        if area == next(key for key, globs in AREAS.items() if any(fnmatch(name, glob) for glob in globs)):
            found |= dict.fromkeys(marked_in(path))
    return list(found)


def load(language: str, area: str) -> Catalog:
    path = po_path(language, area)
    return read_po(BytesIO(path.read_bytes() if path.exists() else b""), locale=language)


def forms(text: str | tuple[str, ...] | list[str] | None) -> tuple[str, ...]:
    return (text or "",) if text is None or isinstance(text, str) else tuple(text)


def translations(language: str) -> Translations:
    return {
        (forms(message.id), message.context): message
        for area in AREAS
        for message in load(language, area)
        if message.id and all(forms(message.string))
    }


def compiled(catalogue: Catalog) -> bytes:
    buffer = BytesIO()
    write_mo(buffer, catalogue)
    return buffer.getvalue()


def save(language: str, area: str, catalogue: Catalog) -> None:
    path = po_path(language, area)
    path.parent.mkdir(exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, width=110, no_location=True)
    path.with_suffix(".mo").write_bytes(compiled(load(language, area)))


def update(language: str, area: str, known: Translations) -> None:
    own = load(language, area)
    fresh = Catalog(
        locale=language,
        project="fieldlog",
        version="1",
        header_comment="# Model-made translations. Terms follow the glossary in docs/reference/languages.md.",
        msgid_bugs_address="none",
        last_translator="model-made",
        language_team=language,
        creation_date=STAMP,
        revision_date=STAMP,
        fuzzy=False,
    )
    for text, context in source_messages(area):
        old = own.get(text, context)
        if old is None or forms(old.id) != forms(text) or not all(forms(old.string)):
            old = known.get((forms(text), context))
        fresh.add(text, old.string if old else None, context=context).flags.clear()
    save(language, area, fresh)


def fields(text: str) -> set[str]:
    return {name for _text, name, _spec, _conversion in string.Formatter().parse(text) if name is not None}


def faults(language: str, area: str, known: Translations) -> Iterator[str]:
    catalogue = load(language, area)
    wanted = source_messages(area)
    for text, context in wanted:
        message = catalogue.get(text, context)
        if message is None or message.fuzzy or not all(forms(message.string)):
            yield f"missing: {text!r}"
        elif any(fields(form) != fields(forms(text)[-1]) for form in forms(message.string)):
            yield f"fields differ: {text!r}"
        elif forms(known.get((forms(text), context), message).string) != forms(message.string):
            yield f"translated differently in another area: {text!r}"
    if len(catalogue) > len(wanted):
        yield "holds messages that the source no longer has"
    binary = po_path(language, area).with_suffix(".mo")
    if not binary.exists() or gettext_table(binary.read_bytes()) != gettext_table(compiled(catalogue)):
        yield "the compiled catalogue is stale"


def gettext_table(binary: bytes) -> dict[object, object]:
    """The messages without the header, which names the version of Babel."""
    return {(forms(m.id), m.context): forms(m.string) for m in read_mo(BytesIO(binary)) if m.id}


def main(action: str = "check", *areas: str) -> int:
    pairs = [(language, area) for language in LANGUAGES for area in areas or AREAS]
    if action == "update":
        # Read first, so that a message that has moved to another area keeps its translation.
        known = {language: translations(language) for language in LANGUAGES}
        for language, area in pairs:
            update(language, area, known[language])
    known = {language: translations(language) for language in LANGUAGES}
    found = [
        f"{language}/{area}: {fault}"
        for language, area in pairs
        for fault in faults(language, area, known[language])
    ]
    print("\n".join(found) or "The catalogues are complete.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
