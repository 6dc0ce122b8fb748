"""Redraws the manual's pictures of an act's first page, in each language. Needs Poppler's pdftoppm.

python .ci/act_picture.py
"""

import subprocess
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from fieldlog.assessment.assess import assess
from fieldlog.documents.act.compose import compose_act
from fieldlog.documents.writing import write_document
from fieldlog.i18n import in_language
from fieldlog.journal.store import Journal
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.records.changes import add
from fieldlog.records.logged import Failure, Work
from fieldlog.records.paperwork_edits import set_details
from fieldlog.records.settings import Settings

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
START = datetime(2023, 3, 1, 10, tzinfo=ZoneInfo("Europe/Kyiv"))
END = START + timedelta(days=1096)
# An invented site. The details that are left out show as lines to fill in.
SITES = {
    "en": ("School 12", "the automatic fire alarm", "5 Garden Street", "Smoke detector", "dust"),
    "ru": ("Школа № 12", "пожарной сигнализации", "ул. Садовая, 5", "ИП 212-141", "запыление"),
    "uk": ("Школа № 12", "пожежної сигналізації", "вул. Садова, 5", "СПД-3", "запилення"),
}


def draw(language: str, folder: Path) -> None:
    name, system, address, element, cause = SITES[language]
    failures = [
        Failure(
            occurred=(time := START + timedelta(days=day, hours=day % 7)),
            reported=time + timedelta(minutes=12),
            arrived=time + timedelta(hours=day % 23 + 2),
            restored=time + timedelta(hours=day % 23 + 4),
            element=element,
            cause=cause,
        )
        for day in (120, 410, 600, 790)
    ]
    visits = [Work(kind="maintenance", arrived=END - timedelta(days=day)) for day in range(0, 1090, 30)]
    plan = agree(PlanRequest())
    settings = Settings(name=name, mttf=3458, start=START, zone="Europe/Kyiv", plan=plan, closed=END)
    details = {"number": "7", "date": END, "system": system, "facility": name, "address": address}
    with Journal(folder / f"{language}.db") as journal, in_language(language):
        log = journal.create(settings, [add(record) for record in (*failures, *visits)])
        log = journal.save(log.id, set_details(log, details))
        write_document(compose_act(assess(log)), folder / "act.pdf")
    picture = IMAGES / ("act" if language == "en" else f"act.{language}")
    subprocess.run(
        ["pdftoppm", "-png", "-gray", "-r", "80", "-H", "600", "-singlefile", folder / "act.pdf", picture],
        check=True,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for each in SITES:
            draw(each, Path(scratch))
