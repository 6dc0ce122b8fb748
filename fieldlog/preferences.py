"""The user's language, name, plot style and colours, kept in a file. Without the file the defaults apply."""

import json
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from fieldlog.files import data_folder, write_bytes


@dataclass(frozen=True, slots=True)
class Preferences:
    language: str = ""  # empty follows the system
    author: str = ""  # empty uses the login
    plot: str = ""  # "braille" or "plain"; empty goes by the terminal
    theme: str = ""  # "dark" or "light"


def _path() -> Path:
    return data_folder() / "preferences.json"


def load_preferences() -> Preferences:
    try:
        saved = json.loads(_path().read_bytes())
        return Preferences(**{field.name: str(saved.get(field.name, "")) for field in fields(Preferences)})
    except (OSError, ValueError, AttributeError):
        return Preferences()


def save_preferences(preferences: Preferences) -> None:
    write_bytes(_path(), json.dumps(asdict(preferences), indent=2).encode(), make_folder=True)
