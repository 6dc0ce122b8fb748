"""What was typed into a form and not yet saved, kept on this computer so that it survives a closed terminal."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from fieldlog.files import data_folder


def _short_hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _folder(database: str) -> Path:
    return data_folder() / "drafts" / _short_hash(database)


def _read(path: Path) -> dict[str, Any]:
    try:
        saved = json.loads(path.read_bytes())
        return {
            "title": str(saved["title"]),
            "texts": {name: str(text) for name, text in saved["texts"].items()},
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def waiting_titles(database: str) -> Iterator[str]:
    """Yields the title of each form that has a draft for this database."""
    for path in sorted(_folder(database).glob("*.json")):
        if saved := _read(path):
            yield saved["title"]


class FormDraft:
    def __init__(self, database: str, form: str) -> None:
        self._path = _folder(database) / f"{_short_hash(form)}.json"

    def load(self) -> dict[str, str]:
        texts: dict[str, str] = _read(self._path).get("texts", {})
        return texts

    def keep(self, title: str, texts: Mapping[str, str]) -> bool:
        """Writes the draft, and returns False if that failed. It runs on every keystroke, so it does not flush."""
        scratch = self._path.with_suffix(".part")
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            scratch.write_text(json.dumps({"title": title, "texts": texts}), encoding="ascii")
            scratch.replace(self._path)
        except OSError:
            return False
        return True

    def drop(self) -> None:
        with suppress(OSError):
            self._path.unlink()
