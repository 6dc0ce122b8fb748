"""A model's inputs as a form, their file, and the text for the act."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from fieldlog.advice.input_file import read_inputs, saved_file
from fieldlog.advice.inputs import Input, Value
from fieldlog.advice.model import AdviceModel
from fieldlog.advice.recommending import recommend
from fieldlog.advice.result import Advice
from fieldlog.assessment.result import Assessment
from fieldlog.errors import InvalidInput
from fieldlog.files import write_bytes
from fieldlog.i18n import N_, _
from fieldlog.journal.store import Journal
from fieldlog.records.declaration import FieldSpec
from fieldlog.tui.kit.file_dialogs import ReadForm, WriteForm
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item, Page, among

Texts = dict[str, str]


def inputs_form(
    model: AdviceModel, texts: Mapping[str, str], blanks: Mapping[str, Value], result: Assessment | None
) -> Form[tuple[Texts, Advice]]:
    """`blanks` holds what each field stands for while it is empty."""

    def compute(values: dict[str, Any]) -> tuple[Texts, Advice]:
        typed = {name: text for name, text in values.items() if text}
        try:
            return typed, model.advise(typed, result)
        except InvalidInput as error:
            # Under its own field a message needs no name.
            raise InvalidInput(
                replace(each, message=each.message.removeprefix(f"{model.inputs[each.field].title}: "))
                for each in error.problems
            ) from None

    elements = result.log.elements if result else []
    pages = [
        Page(
            _(section.title),
            [_item(each, texts.get(each.name, ""), blanks[each.name], elements) for each in section.inputs],
        )
        for section in model.sections
    ]
    return Form(
        _(model.title),
        pages,
        compute,
        draft=f"advice:{model.name}:{result.log.id if result else ''}",
        note=_("An empty field takes the value shown in grey."),
        verb=N_("Compute"),
    )


def open_form(model: AdviceModel) -> Form[Texts]:
    return ReadForm(
        _("Read inputs from a file"), lambda path, _values: read_inputs(model, path), suffixes=[".toml"]
    )


def save_form(model: AdviceModel, texts: Mapping[str, str]) -> Form[str]:
    def save(path: Path, _values: dict[str, Any]) -> str:
        write_bytes(path, saved_file(model, texts).encode())
        return str(path)

    return WriteForm(
        _("Write the given inputs to a file"), f"{model.name}.toml", save, formats={"toml": "TOML"}
    )


def act_form(journal: Journal, test_id: str, advice: Advice) -> Form[bool]:
    def save(values: dict[str, Any]) -> bool:
        recommend(journal, test_id, values["recommendations"])
        return True

    text = Item(FieldSpec("recommendations", N_("Text"), required=True), advice.recommendation, lines=15)
    return Form(_("Add this to the act's recommendations?"), [text], save, verb=N_("Add to the act"))


def _item(each: Input, text: str, blank: Value, elements: list[str]) -> Item:
    if each.default_from:
        meaning = f"= {_(each.default_from.label)}"
    elif blank.value is None:
        meaning = _("needed") if each.required else ""
    else:
        meaning = f"{blank.shown} ({blank.mark})"
    # Enter visits only what has no value to fall back on.
    extra = not (each.required and blank.value is None)
    if each.options:
        chosen = each.parse(text) if text else ""
        key = ("yes" if chosen else "no") if isinstance(chosen, bool) else str(chosen)
        spec = FieldSpec(each.name, each.label, "choice", choices=each.options)
        return Item(spec, key, _(each.hint), meaning, extra=extra)
    suggest = among(elements) if each.kind == "text" else None
    return Item(FieldSpec(each.name, each.label), text, _(each.hint), meaning, suggest, extra=extra)
