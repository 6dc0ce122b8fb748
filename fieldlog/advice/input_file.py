"""A model's inputs as a flat TOML file: reading one as Notepad leaves it, and writing an example."""

import json
import re
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path

from fieldlog.advice.inputs import Input
from fieldlog.advice.model import AdviceModel
from fieldlog.errors import InvalidInput, Problem, UserError
from fieldlog.files import read_bytes
from fieldlog.i18n import _
from fieldlog.text.encodings import decode_leniently
from fieldlog.text.names import name_key, one_line

MAX_BYTES = 2**20
_MAX_PROBLEMS = 10
_ASSIGNMENT = re.compile(r"""["']?(?P<key>[\w -]{1,80}?)["']?\s*=(?P<value>.*)""")
_QUOTES = "\"'“”«»„"


def read_inputs(model: AdviceModel, path: Path) -> dict[str, str]:
    """Returns the text of each input in the file, by name. An error names the line that is wrong."""
    texts: dict[str, str] = {}
    problems = []
    for number, line in enumerate(re.split(r"\r*\n|\r", decode_leniently(read_bytes(path, MAX_BYTES))), 1):
        line = line.replace("\ufeff", "").strip().rstrip("\x1a")
        if not line or line.startswith("#"):
            continue
        try:
            name, text = _assignment(model, line)
            if name in texts:
                raise UserError(_("{key} is given twice. Delete one of the lines.").format(key=name))
            texts[name] = text
        except UserError as error:
            message = _("{path}, line {line}: {problem}").format(path=path, line=number, problem=error)
            problems.append(Problem("", message))
            if len(problems) == _MAX_PROBLEMS:
                break
    if problems:
        raise InvalidInput(problems)
    if not texts:
        message = _(
            "{path} holds no inputs. `fieldlog advise {model} --example` prints a file to start from."
        )
        raise UserError(message.format(path=path, model=model.name))
    return texts


def example_file(model: AdviceModel, *, for_a_test: bool = False) -> str:
    """Returns an example file. Only its comments are translated, so a wrong encoding cannot break it.

    For a test, what a log can supply is left as a comment, lest an example override it.
    """
    lines = [
        *_comment(f"{_(model.title)}. {_(model.summary)}"),
        f"#     fieldlog advise {model.name}{' NAME' if for_a_test else ''} --file {model.name}.toml",
        *_comment(
            _(
                "A flag overrides this file, and this file overrides the log. Delete a line to let the log or the default supply it."
            )
        ),
        *_comment(_(model.example_note)),
    ]
    for section in model.sections:
        lines += ["", f"# --- {_(section.title)} ---"]
        for each in section.inputs:
            value = each.default if each.example is None else each.example
            line = f"{each.name} = {'' if value is None else json.dumps(value)}".strip()
            in_force = value is not None and each.in_example and not (for_a_test and each.logged)
            lines += ["", *_comment(describe(each)), line if in_force else f"# {line}"]
    return "\n".join(lines)


def saved_file(model: AdviceModel, texts: Mapping[str, str]) -> str:
    """Returns the given inputs as the text of a file that `read_inputs` can read."""
    lines = [*_comment(_(model.title))]
    for name, each in model.inputs.items():
        if texts.get(name):
            value = json.dumps(each.parse(texts[name]), ensure_ascii=False)
            lines.append(f"{name} = {value}  # {_(each.label)}")
    return "\n".join(lines) + "\n"


def describe(each: Input) -> str:
    logged = _("A test's log can supply it.") if each.logged else ""
    return " ".join(filter(None, (_(each.label) + ".", _(each.hint), logged)))


def _comment(text: str) -> Iterator[str]:
    return (f"# {line}" for line in textwrap.wrap(text, 77, break_on_hyphens=False))


def _assignment(model: AdviceModel, line: str) -> tuple[str, str]:
    if line.startswith("["):
        raise UserError(_("This file has no sections. Delete the line, or put # before it."))
    if not (parts := _ASSIGNMENT.fullmatch(line)):
        message = _("Cannot read “{text}”. Write it as key = value, or put # before a comment.")
        raise UserError(message.format(text=one_line(line[:40])))
    each, text = _input(model, parts["key"]), _value(parts["value"].strip())
    if "\ufffd" in text:
        raise UserError(_("The value is not in Unicode. Save the file as UTF-8."))
    if not text:
        raise UserError(_("{key} has no value. Give one, or delete the line.").format(key=each.name))
    try:
        each.parse(text)
    except UserError as error:
        raise UserError(f"{each.title}: {error}") from None
    return each.name, text


def _input(model: AdviceModel, key: str) -> Input:
    spelt = re.sub("[ -]", "_", key.strip("- ").lower())
    for name, each in model.inputs.items():
        if name_key(name) == name_key(spelt):
            return each
    if near := get_close_matches(spelt, model.inputs, n=2, cutoff=0.7):
        message = _("“{key}” is not an input. Did you mean {names}?")
        raise UserError(message.format(key=key, names=" / ".join(near)))
    message = _("“{key}” is not an input. `fieldlog advise {model} --example` lists them.")
    raise UserError(message.format(key=key, model=model.name))


def _value(written: str) -> str:
    """Returns a value as a flag would give it. Text that is not TOML, such as 62,7, is kept as written."""
    try:
        value = tomllib.loads(f"value = {written}")["value"]
    except (ValueError, RecursionError):
        value = None
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float | str):
        return str(value).strip()
    return written.partition("#")[0].strip().strip(_QUOTES)
