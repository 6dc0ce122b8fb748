"""The form for one node or element."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from engine.design.model import Address, Law, Model, Node, check_node, usual_threshold
from fieldlog.design.catalogue import CATALOGUE, source_text, stored_source
from fieldlog.design.editing import ModelEdit, with_scheme_replaced
from fieldlog.design.reading import MAX_LABEL
from fieldlog.design.refusals import worded
from fieldlog.design.results import DISTRIBUTIONS, KINDS, mode_name
from fieldlog.design.stated import checked_text
from fieldlog.errors import InvalidInput
from fieldlog.i18n import N_, _
from fieldlog.records.declaration import FieldSpec
from fieldlog.text.numbers import LEAST_LIKELY_MTTF, format_exact
from fieldlog.tui.kit.form import Form
from fieldlog.tui.kit.items import Item, among, flag

_JOINS = {key: label for key, label in KINDS.items() if key != "element"}
_SPECS = {
    spec.name: spec
    for spec in (
        FieldSpec("label", N_("Name"), required=True),
        FieldSpec("kind", N_("Its children are"), "choice", required=True, choices=_JOINS),
        FieldSpec("count", N_("Copies"), "count", required=True),
        FieldSpec("joined", N_("The copies are"), "choice", required=True, choices=_JOINS),
        FieldSpec("distr", N_("Distribution"), "choice", required=True, choices=DISTRIBUTIONS),
        FieldSpec("med", N_("Mean or scale, h"), "number", required=True, least_likely=LEAST_LIKELY_MTTF),
        FieldSpec("dev", N_("Shape or deviation"), "number", required=True),
        FieldSpec("source", N_("Source of the lifetime")),
        FieldSpec("kit", N_("Kit size"), "count"),
        FieldSpec("threshold", N_("Reorder at"), "count"),
        FieldSpec("repair_time", N_("Repair, h"), "hours"),
    )
}
_HINTS = {
    "kind": N_("In series, any child's failure fails the node. In parallel, only all of them."),
    "distr": N_("If the data sheet gives only an MTTF, choose exponential."),
    "med": N_("One copy's MTTF for exponential and normal; the scale for Weibull and gamma; σ for Rayleigh."),
    "dev": N_("The shape for Weibull and gamma (1 is exponential); the deviation in hours for normal."),
    "source": N_("A data sheet, a standard or your own statistics. The report prints it."),
    "kit": N_("Spares on site for these copies. Only for an exponential element."),
}
_SHOWN: dict[str, Callable[[Mapping[str, str]], bool]] = {
    "joined": lambda texts: texts["count"].strip() not in ("", "1"),
    "dev": lambda texts: texts["distr"] not in ("exp", "rayleigh"),
    "threshold": lambda texts: texts["kit"].strip() not in ("", "0"),
    "repair_time": lambda texts: bool(texts["scheme"]),
}


def checked_label(text: str) -> str:
    return checked_text("label", text, MAX_LABEL)


class NodeForm(Form[ModelEdit]):
    """Closes with `place(model, address, node)`, which puts the finished node into the model."""

    def __init__(
        self,
        title: str,
        model: Model,
        node: Node,
        address: Address,
        place: Callable[[Model, Address, Node], ModelEdit],
    ) -> None:
        self._model, self._node, self._place = model, node, partial(place, model, address)
        self._catalogue = (
            {_(name): each for name, each in CATALOGUE.items()} if node.kind == "element" else {}
        )
        # The lifetime that the source vouches for.
        self._sourced = node.law, node.source
        super().__init__(title, self._items(), self._placed, verb=N_("Apply"))

    def edited(self, name: str) -> None:
        if (
            name == "label"
            and self._node.law is None
            and (entry := self._catalogue.get(self.rows[name].text))
        ):
            self._sourced = entry.law, entry.source
            for field, text in {**_law_texts(entry.law), "source": source_text(entry.source)}.items():
                self.set_text(field, text)
        elif name in ("distr", "med", "dev") and (law := self._sourced[0]):
            source = source_text(self._sourced[1])
            if self.rows["source"].text in (source, ""):
                is_same = all(self.rows[field].text == text for field, text in _law_texts(law).items())
                self.set_text("source", source if is_same else "")

    def _placed(self, values: dict[str, Any]) -> ModelEdit:
        node = self._built(values)
        edit = self._place(node)
        if values.get("analogy") == "yes":
            return ModelEdit(with_scheme_replaced(edit.model, self._node.scheme, node.scheme), edit.cursor)
        return edit

    def _items(self) -> list[Item]:
        node, is_element = self._node, self._node.kind == "element"
        texts = {} if is_element else {"kind": str(node.kind)}
        texts |= {"count": str(node.count), "joined": "and" if node.parallel else "or"}
        if is_element:
            texts |= _law_texts(node.law) if node.law else {"distr": "exp", "med": "", "dev": "1"}
            texts["source"] = source_text(node.source)
            texts |= {"kit": str(node.kit or ""), "threshold": str(node.threshold) if node.kit else ""}
        blanks = {"kit": _("no spares"), "threshold": _("half the kit")}
        schemes = {str(each.id): each.label or str(each.id) for each in self._model.schemes}
        upkeep = _("An element with a scheme is restorable. A node with one gets an availability.")
        label_hint = (
            _("A name picked from the catalogue with ↓ fills in its lifetime.")
            if is_element and not node.law
            else ""
        )
        return [
            Item(
                _SPECS["label"],
                node.label,
                hint=label_hint,
                suggest=among(list(self._catalogue)) if label_hint else None,
            ),
            *(
                Item(
                    _SPECS[name],
                    text,
                    _(_HINTS.get(name, "")),
                    blanks.get(name, ""),
                    shown=_SHOWN.get(name),
                    extra=name == "source",
                )
                for name, text in texts.items()
            ),
            Item(
                FieldSpec("scheme", N_("Maintenance scheme"), "choice", choices=schemes),
                "" if node.scheme is None else str(node.scheme),
                upkeep,
                _("none"),
            ),
            Item(
                flag("analogy", N_("Replace by analogy")),
                "no",
                _("With “yes”, every node and element that has the old scheme gets the new one."),
                shown=lambda texts: node.scheme is not None and texts["scheme"] not in ("", str(node.scheme)),
            ),
            Item(_SPECS["repair_time"], format_exact(node.repair_time), shown=_SHOWN["repair_time"]),
            *(
                Item(
                    flag(f"mode{index}", _("Works in: {mode}").format(mode=mode_name(self._model, index))),
                    "yes" if index in (node.modes or (index,)) else "no",
                    extra=True,
                )
                for index in self._model.mode_indexes
            ),
        ]

    def _built(self, values: dict[str, Any]) -> Node:
        indexes = self._model.mode_indexes
        modes = tuple(index for index in indexes if values[f"mode{index}"] == "yes")
        if not modes:
            raise InvalidInput.at(f"mode{indexes[0]}", _("It must work in at least one mode."))
        kit = values.get("kit") or 0
        node = replace(
            self._node,
            kind=values.get("kind", "element"),
            label=checked_label(values["label"]),
            count=values["count"],
            parallel=values.get("joined") == "and" and values["count"] > 1,
            law=Law(values["distr"], values["med"], values.get("dev", 1.0)) if "distr" in values else None,
            source=stored_source(checked_text("source", values.get("source", ""))),
            kit=kit,
            threshold=usual_threshold(kit) if values.get("threshold") is None else values["threshold"],
            scheme=int(values["scheme"]) if values["scheme"] else None,
            repair_time=values.get("repair_time") or 0.0,
            modes=modes if self._node.modes or len(modes) < len(indexes) else (),
        )
        with worded(**{name: _(spec.label) for name, spec in _SPECS.items()}):
            check_node(node)
        return node


def _law_texts(law: Law) -> dict[str, str]:
    return {"distr": law.distr, "med": format_exact(law.med), "dev": format_exact(law.dev)}
