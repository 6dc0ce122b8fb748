"""The form that prints the design report: the file, and then the test's plan."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fieldlog.design.handover import handover
from fieldlog.design.report.compose import design_report
from fieldlog.design.stated import REPORT_PARTS
from fieldlog.documents.writing import write_document
from fieldlog.i18n import N_, _, in_language, language
from fieldlog.records.declaration import FieldSpec
from fieldlog.tui.design.model_screen import ModelScreen
from fieldlog.tui.kit.dialogs import when_given
from fieldlog.tui.kit.file_dialogs import WriteForm, offer_to_open, safe_name
from fieldlog.tui.kit.items import Item, Page, flag
from fieldlog.tui.plans.plan_page import plan_from, plan_pages

_LANGUAGES = {"en": "English", "ru": "Русский", "uk": "Українська"}
_FORMATS = {"pdf": N_("PDF, to print"), "docx": N_("DOCX, to edit"), "html": N_("HTML, to mail")}


def ask_to_print(screen: ModelScreen) -> None:
    opened, required = screen.opened, screen.required

    def with_mttf(values: Mapping[str, Any]) -> dict[str, Any]:
        return {**values, **handover(opened.as_file()).values(values["credit"] == "yes")}

    def knowing_mttf(page: Page) -> Page:
        preview = page.preview
        return replace(page, preview=lambda values: preview(with_mttf(values))) if preview else page

    def write(path: Path, values: dict[str, Any]) -> Path:
        plan, credit = plan_from(with_mttf(values), None), values["credit"] == "yes"
        with in_language(values["language"]):
            document = design_report(
                opened.as_file(), required, plan, credit_spares=credit, part=values["part"]
            )
        write_document(document, path)
        return path

    items = [
        Item(FieldSpec("part", N_("What to print"), "choice", required=True, choices=REPORT_PARTS), "all"),
        Item(FieldSpec("language", N_("Language"), "choice", required=True, choices=_LANGUAGES), language()),
        Item(
            flag("credit", N_("Test MTTF credits spares")),
            "yes",
            _(
                "The test counts every swap from the kit as a failure. With “yes”, a sound installation may well be rejected."
            ),
        ),
    ]
    form = WriteForm(
        _("Print the design report"),
        str(opened.path.with_suffix(".pdf")) if opened.path else f"{safe_name(opened.model.root.label)}.pdf",
        write,
        formats=_FORMATS,
        more=items,
        pages=[knowing_mttf(page) for page in plan_pages(None)],
        verb=N_("Print"),
    )
    screen.host.push_screen(form, when_given(partial(offer_to_open, screen.host)))
