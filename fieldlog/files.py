"""Where the user's data lives, and reading and writing their files safely."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fieldlog.errors import UserError
from fieldlog.i18n import _

# SQLite's application id in the files of `export --all`, which hold nothing that cannot be written again.
EXPORT_MARK = b"fLex"


def data_folder() -> Path:
    if chosen := os.environ.get("FIELDLOG_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("fieldlog", appauthor=False)


def default_database() -> Path:
    return data_folder() / "fieldlog.db"


def read_bytes(path: Path, limit: int) -> bytes:
    """A whole file of at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1) if os.fstat(file.fileno()).st_size <= limit else None
    except OSError as error:
        message = _("Cannot read {path}: {cause}. Check the name and your access to it.")
        raise UserError(message.format(path=path, cause=error.strerror or error)) from None
    if content is None or len(content) > limit:
        message = _(
            "{path} is larger than the limit of {megabytes} MB. Check that it is the right file, or split it."
        )
        raise UserError(message.format(path=path, megabytes=f"{limit / 2**20:g}"))
    return content


@contextmanager
def replacing(path: Path, *, make_folder: bool = False) -> Iterator[Path]:
    """Yields a scratch path that takes the place of `path` only once it is whole and on disk."""
    scratch = path.parent / f".fieldlog-{secrets.token_hex(4)}.part"
    try:
        _refuse_database(path)
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(path)
        _flush_folder(path.parent)
    except OSError as error:
        message = _(
            "Cannot write {path}: {cause}. Check that the folder exists and has room, "
            "and that no other program has the file open."
        )
        raise UserError(message.format(path=path, cause=error.strerror or error)) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_bytes(path: Path, content: bytes, *, make_folder: bool = False) -> None:
    """All or nothing: a failed write leaves an existing file whole."""
    with replacing(path, make_folder=make_folder) as scratch:
        scratch.write_bytes(content)


def _flush_folder(folder: Path) -> None:
    """So that the new name outlasts a power cut. Windows and some shares cannot open a folder."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _refuse_database(path: Path) -> None:
    if path.is_file():
        with path.open("rb") as file:
            header = file.read(72)
        if header.startswith(b"SQLite format 3\0") and header[68:72] != EXPORT_MARK:
            message = _("{path} is a database, and is never overwritten. Choose another name.")
            raise UserError(message.format(path=path))
