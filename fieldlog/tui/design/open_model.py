"""A model that is being edited, and the file that it belongs to."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from engine.design.model import Model
from fieldlog.design.editing import History, ModelEdit
from fieldlog.design.reading import ModelFile, parse_model, read_model
from fieldlog.design.templates import empty_model
from fieldlog.design.writing import model_xml
from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.tui.kit.drafts import FormDraft


@dataclass
class OpenModel:
    history: History
    saved: Model  # leaving with this model loses nothing
    path: Path | None = None
    stamp: tuple[int, int] | None = None  # of the file when it was read or written
    warnings: tuple[str, ...] = ()
    copied: Model | None = None  # a node, with the schemes and modes that it needs

    @classmethod
    def of(cls, model: Model) -> "OpenModel":
        return cls(History(ModelEdit(model)), model)

    @classmethod
    def opened(cls, path: Path) -> "OpenModel":
        """Returns the model in the file, or an empty one if there is no such file yet."""
        stamp = stamp_of(path)
        file = read_model(path) if stamp else None
        model = file.model if file else empty_model()
        return cls(History(ModelEdit(model)), model, path.absolute(), stamp, file.warnings if file else ())

    @property
    def model(self) -> Model:
        return self.history.now.model

    @property
    def name(self) -> str:
        return self.path.name if self.path else _("New model")

    @property
    def is_changed(self) -> bool:
        return self.model != self.saved

    def as_file(self) -> ModelFile:
        return parse_model(model_xml(self.model), self.name)


def stamp_of(path: Path) -> tuple[int, int] | None:
    """Returns the file's time and size, which tell whether it has changed; None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


class ModelDraft:
    """Unsaved changes, kept on this computer so that they survive a closed terminal."""

    def __init__(self, path: Path | None) -> None:
        self._draft = FormDraft("design models", str(path or ""))

    def load(self) -> Model | None:
        with suppress(UserError, KeyError):
            return parse_model(self._draft.load()["xml"], "").model
        return None

    def keep(self, opened: OpenModel) -> bool:
        """Stores the unsaved changes, and returns whether it could."""
        if opened.is_changed:
            return self._draft.keep(opened.name, {"xml": model_xml(opened.model)})
        self.drop()
        return True

    def drop(self) -> None:
        self._draft.drop()
