"""Makes the manual's screenshots from the demo, in each language, so that they show today's screens.

python .ci/screenshots.py [NAME ...]    writes docs/images/NAME.png, NAME.ru.png and NAME.uk.png

To add a screen, add a line to SHOTS. The pictures need the DejaVu Sans Mono and DejaVu Sans fonts.
"""

import asyncio
import json
import os
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import typst
from rich.color import Color
from rich.style import Style
from textual.app import App

from fieldlog import demo, i18n
from fieldlog.assessment.assess import assess
from fieldlog.journal.store import Journal
from fieldlog.text import times
from fieldlog.tui.app import FieldlogApp
from fieldlog.tui.design.editor import Editor
from fieldlog.tui.design.open_model import OpenModel

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
AUTHORS = {"en": "Technician", "ru": "Техник", "uk": "Технік"}
NOW = datetime(2026, 10, 14, 7, 30, tzinfo=UTC)


@dataclass(frozen=True)
class Shot:
    keys: tuple[str, ...] = ()  # Textual's names of the keys to press first
    on_list: bool = False  # begins on the list of tests, and not in the site that has most to do
    model: str = ""  # begins in the editor, with this file of docs/examples
    languages: tuple[str, ...] = tuple(AUTHORS)
    size: tuple[int, int] = (80, 24)


SHOTS = {
    "screen": Shot(),
    "fleet-today": Shot(keys=("right",), on_list=True),
    "editor": Shot(model="suppression-project.xml", languages=("en",)),
}

# Every character is put in its own cell, so that a font's widths cannot bend the columns.
_PAGE = """
#let (width, height, cells) = json(bytes(sys.inputs.screen))
#let (w, h) = (7pt, 14pt)
#set page(width: width * w, height: height * h, margin: 0pt, fill: rgb(cells.first().at(4)))
#set text(font: ("DejaVu Sans Mono", "DejaVu Sans"), size: 11.7pt, top-edge: 0.92em)
#for (x, y, _, _, paper, _) in cells { place(dx: x * w, dy: y * h, rect(width: w, height: h, fill: rgb(paper))) }
#for (x, y, sign, ink, _, bold) in cells {
  place(dx: x * w, dy: y * h, text(fill: rgb(ink), weight: if bold { "bold" } else { "regular" }, sign))
}
"""


def picture(app: App[Any]) -> bytes:
    """Returns what the application shows now, as a PNG."""
    screen = json.dumps([*app.size, list(_cells(app))])
    png: bytes = typst.compile(_PAGE.encode(), format="png", ppi=144, sys_inputs={"screen": screen})
    return png


def _cells(app: App[Any]) -> Iterator[tuple[int, int, str, str, str, bool]]:
    def shade(colour: Color | None, *, is_ink: bool) -> str:
        return (colour or Color.default()).get_truecolor(app.ansi_theme, foreground=is_ink).hex

    for y, strip in enumerate(app.screen._compositor.render_strips()):
        signs = ((sign, segment.style or Style()) for segment in strip for sign in segment.text)
        for x, (sign, style) in enumerate(signs):
            ink, paper = shade(style.color, is_ink=True), shade(style.bgcolor, is_ink=False)
            yield x, y, sign, *((paper, ink) if style.reverse else (ink, paper)), bool(style.bold)


async def take(journal: Journal, shot: Shot) -> bytes:
    app = FieldlogApp(journal, scratch=True)
    app.braille = True
    async with app.run_test(size=shot.size) as pilot:
        if shot.model:
            app.push_screen(Editor(OpenModel.opened(IMAGES.parent / "examples" / shot.model)))
        elif not shot.on_list:
            app.open_test(_busiest_site(journal))
        for key in ("", *shot.keys):
            await pilot.press(*filter(None, [key]))
            await pilot.pause(0.5)
            while any(not worker.is_finished for worker in app.workers):
                await pilot.pause(0.1)
        return picture(app)


def _busiest_site(journal: Journal) -> str:
    running = [result for result in map(assess, journal.logs()) if result.prospect and result.open_repairs]
    return max(running, key=lambda result: len({task.step for task in result.todo})).log.id


def main(names: list[str]) -> None:
    if unknown := set(names) - set(SHOTS):
        sys.exit(f"Unknown screens: {', '.join(sorted(unknown))}. Known: {', '.join(SHOTS)}.")
    times.utc_now = lambda: NOW
    for language, author in AUTHORS.items():
        if not any(language in SHOTS[name].languages for name in names or SHOTS):
            continue
        i18n.set_language(language)
        with tempfile.TemporaryDirectory() as folder:
            os.environ["FIELDLOG_HOME"] = folder
            with Journal(Path(folder) / "demo.db", author=author, backups=False) as journal:
                demo.fill(journal)
                for name in names or SHOTS:
                    if language in SHOTS[name].languages:
                        path = IMAGES / (f"{name}.png" if language == "en" else f"{name}.{language}.png")
                        path.write_bytes(asyncio.run(take(journal, SHOTS[name])))
                        print(path)


if __name__ == "__main__":
    main(sys.argv[1:])
