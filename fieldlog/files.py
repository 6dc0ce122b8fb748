"""Where the user's data lives, and reading and writing their files safely."""

import errno
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fieldlog.errors import UserError
from fieldlog.i18n import _

# In the data folder, and in any folder that is given to `sync`.
DATABASE_NAME = "fieldlog.db"
# SQLite's application id in the files of `export --all`, which hold nothing that cannot be written again.
EXPORT_MARK = b"fLex"
# Windows: another program has the file open, or has locked a part of it.
_SHARING_VIOLATIONS = (32, 33)
# A virus scanner or an indexer holds a new file for a moment.
_RETRY_SECONDS = (0.05, 0.15, 0.4)


def data_folder() -> Path:
    if chosen := os.environ.get("FIELDLOG_HOME"):
        return Path(chosen)
    from platformdirs import user_data_path

    return user_data_path("fieldlog", appauthor=False)


def default_database() -> Path:
    return data_folder() / DATABASE_NAME


def read_bytes(path: Path, limit: int) -> bytes:
    """Returns the file's content, and refuses a file of over `limit` bytes."""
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
        if make_folder:
            path.parent.mkdir(parents=True, exist_ok=True)
        scratch.touch()
        with naming_holder(path):
            _refuse_database(path)
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        with naming_holder(path):
            move(scratch, path)
        _flush_folder(path.parent)
    except OSError as error:
        message = _(
            "Cannot write {path}: {cause}. Check that the folder exists and has room, and your access to it."
        )
        raise UserError(message.format(path=path, cause=error.strerror or error)) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_bytes(path: Path, content: bytes, *, make_folder: bool = False) -> None:
    """All or nothing: a failed write leaves an existing file whole."""
    with replacing(path, make_folder=make_folder) as scratch:
        scratch.write_bytes(content)


def move(source: Path, target: Path) -> None:
    """Renames over `target`, and waits a little if either file is in use."""
    for delay in _RETRY_SECONDS:
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(delay)
    source.replace(target)


@contextmanager
def naming_holder(path: Path) -> Iterator[None]:
    """Explains a refusal to replace or move a file in a writable folder. Windows says only "Access is denied"."""
    try:
        yield
    except OSError as error:
        in_use = getattr(error, "winerror", None) in _SHARING_VIOLATIONS or error.errno == errno.EBUSY
        if not (in_use or (error.errno == errno.EACCES and path.is_file())):
            raise
        message = (
            _("{path} is open in another program. Close it there and try again.")
            if in_use or os.access(path, os.W_OK)
            else _("{path} is read-only. Allow writing to it, or choose another name.")
        )
        raise UserError(message.format(path=path)) from None


def same_file(one: Path, other: Path) -> bool:
    """Whether both paths lead to one file.

    Some network drives give every file the same number, so that `Path.samefile` is true of any two.
    Files that differ in size or time, or whose folder has that number too, are therefore not the same.
    """
    try:
        if os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other)):
            return True
        first, second = one.stat(), other.stat()
        numbered = first.st_ino not in (0, one.absolute().parent.stat().st_ino)
    except OSError:
        return False
    alike = (first.st_size, first.st_mtime_ns) == (second.st_size, second.st_mtime_ns)
    return numbered and alike and os.path.samestat(first, second)


def _flush_folder(folder: Path) -> None:
    """Makes the new name survive a power cut. Windows and some shares cannot open a folder."""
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
