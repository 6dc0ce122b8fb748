"""Sets of import options kept under a name, for a file that comes again each month. They stay on this computer."""

from dataclasses import replace
from pathlib import Path

from pydantic import TypeAdapter

from fieldlog.errors import UserError
from fieldlog.files import data_folder, read_bytes, write_bytes
from fieldlog.i18n import _
from fieldlog.spreadsheets.kinds import KINDS
from fieldlog.spreadsheets.options import Options
from fieldlog.text.names import name_key, one_line

_LARGEST = 2**22


def saved_options() -> dict[str, Options]:
    """Returns every saved set, by name."""
    if not (path := _path()).exists():
        return {}
    try:
        sets = TypeAdapter(dict[str, Options]).validate_json(read_bytes(path, _LARGEST))
        if any(each.kind not in (None, *KINDS) for each in sets.values()):
            raise ValueError("kind")
    except ValueError:
        message = _("The saved import options in {path} cannot be read. Correct or delete that file.")
        raise UserError(message.format(path=path)) from None
    return sets


def load_options(name: str) -> Options:
    sets = saved_options()
    for known, options in sets.items():
        if name_key(known) == name_key(name):
            return options
    message = _("No options are saved as “{name}”. Saved: {names}.")
    raise UserError(message.format(name=name, names=", ".join(sets) or "—"))


def save_options(name: str, options: Options) -> None:
    """Replaces a set of the same name. Skipping bad rows is decided for each file, and so is not saved."""
    if not (name := one_line(name).strip()):
        raise UserError(_("Give the options a name."))
    sets = {known: each for known, each in saved_options().items() if name_key(known) != name_key(name)}
    sets[name] = replace(options, skip_bad_rows=False)
    content = TypeAdapter(dict[str, Options]).dump_json(sets, indent=2, exclude_defaults=True)
    write_bytes(_path(), content, make_folder=True)


def _path() -> Path:
    return data_folder() / "import-options.json"
