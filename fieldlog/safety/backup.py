"""`backup` and `restore`. Restoring only ever adds, so it cannot lose what was logged since the backup."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from fieldlog.errors import DamagedDatabase, StorageError, UserError
from fieldlog.files import move, naming_holder
from fieldlog.i18n import _
from fieldlog.journal import audit, backups, local, salvage
from fieldlog.journal.database import ForeignDatabase, MissingDatabase
from fieldlog.journal.salvage import Remains
from fieldlog.journal.store import Journal, file_of, open_database
from fieldlog.records.merge import matches_hash
from fieldlog.safety.verify import verify


@dataclass(frozen=True, slots=True)
class Restored:
    location: str
    added: int  # revisions that the database did not have, or not soundly
    kept: int  # revisions that it had and the backup did not
    lost: int = 0  # at least this many were damaged and are in neither
    set_aside: Path | None = None
    warnings: tuple[str, ...] = ()

    @property
    def sentences(self) -> Iterator[str]:
        message = _("Restored {path}. Revisions brought back: {added}; newer ones kept: {kept}.")
        yield message.format(path=self.location, added=self.added, kept=self.kept)
        if self.set_aside:
            yield _("The damaged file is kept as {path}.").format(path=self.set_aside)
            yield _("Check the latest records, then sync: other computers may hold more.")
        if self.lost:
            yield _("Damaged revisions that could not be saved: at least {count}.").format(count=self.lost)
        yield from self.warnings


def back_up(journal: Journal, target: str | Path | None = None) -> Path:
    """Writes a verified copy to a new file or into a folder, by default that of the backups. Returns its path."""
    path = file_of(target) if target else backups.folder_of(journal.database.path)
    if path is None:
        raise UserError(_("A backup is a file. To copy to a server, use `fieldlog sync`."))
    with _explained():
        if not target or path.is_dir() or str(target).endswith(("/", "\\")):
            path = backups.unused_name(path, "fieldlog")
        elif path.exists():
            raise UserError(
                _("{path} exists, and a backup never overwrites. Choose another name.").format(path=path)
            )
    backups.write(journal.database, path, make_folder=not target)
    with Journal(path, create=False, backups=False, upgrade=False) as copy:
        if findings := verify(copy).findings:
            message = _("The copy {path} was written, but is not sound. {finding} Run `fieldlog verify`.")
            raise DamagedDatabase(message.format(path=path, finding=findings[0]))
    return path


def known_backups(location: str | Path | None) -> list[Path]:
    """Returns the backups of this database, newest first."""
    with _explained():
        found = [
            path
            for path in backups.folder_of(file_of(location)).glob("*.db")
            if not path.name.startswith("damaged-")
        ]
        return sorted(found, key=lambda path: path.stat().st_mtime, reverse=True)


def restore(target: Journal | str | Path | None, source: str | Path, *, salvaging: bool = False) -> Restored:
    """With `salvaging`, the source may be damaged, and what is sound in it is taken."""
    path = target.database.path if isinstance(target, Journal) else file_of(target)
    with _explained(), TemporaryDirectory(prefix="fieldlog-") as folder:
        if (file := file_of(source)) and not file.exists():
            raise UserError(_("There is no backup at {path}. Check the path.").format(path=file))
        scratch = Path(folder, "restored.db")
        remains = _remains(source) if salvaging else Remains([], 0)
        with Journal(scratch, backups=False) if salvaging else _checked_copy(source, scratch) as copy:
            if path and not path.exists():
                lost = _take_sound(copy, remains)
                _move_leftovers(path, backups.unused_name(backups.folder_of(path), "damaged"))
                backups.write(copy.database, path, make_folder=True)
                return Restored(str(path), audit.size(copy.database), 0, lost)
            if path and _is_damaged(path):
                return _rebuild(path, copy, remains)
            with nullcontext(target) if isinstance(target, Journal) else Journal(target) as journal:
                return _merge(journal, copy, remains)


def _checked_copy(source: str | Path, scratch: Path) -> Journal:
    """Returns a verified copy of the backup, which itself is never written to or upgraded."""
    with closing(open_database(source, create=False, upgrade=False)) as backup:
        backup.copy_to(scratch)
    copy = Journal(scratch, create=False, backups=False)
    if findings := verify(copy).findings:
        message = _(
            "{path} is damaged, so nothing was restored. {finding} "
            "Choose another backup, or take what is sound in this one with --salvage."
        )
        raise DamagedDatabase(message.format(path=backup.location, finding=findings[0]))
    return copy


def _remains(source: str | Path) -> Remains:
    path = file_of(source)
    if path is None:
        with closing(open_database(source, create=False, upgrade=False)) as server:
            return salvage.remains_on_server(server)
    try:
        with suppress(DamagedDatabase):
            open_database(path, create=False, upgrade=False).close()  # refuses what is newer or absent
    except ForeignDatabase:
        if not salvage.holds_revisions(path):
            raise
    return salvage.remains_in_file(path)


def _is_damaged(path: Path) -> bool:
    try:
        with Journal(path, create=False, backups=False, upgrade=False) as journal:
            return bool(verify(journal).findings)
    except MissingDatabase:
        return False
    except DamagedDatabase:
        return True
    except ForeignDatabase:
        # With its header gone, only its rows or its backups show that the file was ours.
        if backups.folder_of(path).is_dir() or salvage.holds_revisions(path):
            return True
        message = _("{path} is not a fieldlog database and was left untouched. Move it away, then restore.")
        raise ForeignDatabase(message.format(path=path)) from None


def _merge(journal: Journal, copy: Journal, remains: Remains) -> Restored:
    if journal.database.path is None and (findings := verify(journal).findings):
        message = _(
            "{path} is damaged, and its rows cannot be rewritten. {finding} Restore into a new database."
        )
        raise DamagedDatabase(message.format(path=journal.location, finding=findings[0]))
    before = audit.revision_ids(journal.database)
    offered = audit.all_revisions(copy.database)
    journal.receive(offered)
    lost = _take_sound(journal, remains)
    added = audit.size(journal.database) - len(before)
    kept = before - {revision.id for revision in (*offered, *remains.revisions)}
    return Restored(
        journal.location, added, len(kept), lost, warnings=tuple(journal.database.take_warnings())
    )


def _rebuild(path: Path, copy: Journal, remains: Remains) -> Restored:
    """Replaces a damaged file by the backup plus whatever is sound in that file, which is set aside."""
    seen = path.stat()
    own = salvage.remains_in_file(path)
    backed_up = audit.revision_ids(copy.database)
    lost = _take_sound(copy, Remains(remains.revisions + own.revisions, max(remains.expected, own.expected)))
    held = audit.revision_ids(copy.database)
    survivors = held & {revision.id for revision in own.revisions if matches_hash(revision)}
    _keep_limit(path, copy)
    aside = backups.unused_name(backups.folder_of(path), "damaged")
    fresh = backups.unused_name(backups.folder_of(path), "restored")
    backups.write(copy.database, fresh, make_folder=True)
    if (path.stat().st_mtime_ns, path.stat().st_size) != (seen.st_mtime_ns, seen.st_size):
        raise StorageError(
            _("{path} is being written to. Close other programs that use it, and try again.").format(
                path=path
            )
        )
    try:
        with naming_holder(path):  # Windows does not move a file that another program has open
            move(path, aside)
    except (UserError, OSError):
        fresh.unlink()
        raise
    _move_leftovers(path, aside)
    move(fresh, path)
    return Restored(str(path), len(held - survivors), len(survivors - backed_up), lost, aside)


def _keep_limit(path: Path, copy: Journal) -> None:
    """A customer's file stays one, even if the backup is older than the choice of tests."""
    with suppress(StorageError), closing(open_database(path, create=False, upgrade=False)) as damaged:
        if (limit := local.sync_limit(damaged)) is not None:
            local.set_sync_limit(copy.database, limit)


def _move_leftovers(path: Path, aside: Path) -> None:
    """Moves SQLite's side files away, or it would apply the old file's unfinished transaction to the new one."""
    for suffix in ("-journal", "-wal", "-shm"):
        if (leftover := Path(f"{path}{suffix}")).exists():
            aside.parent.mkdir(exist_ok=True)
            leftover.rename(f"{aside}{suffix}")


def _take_sound(journal: Journal, remains: Remains) -> int:
    """Returns how many revisions are known to be lost."""
    journal.receive(salvage.sound_part(journal.database, remains.revisions))
    held = audit.revision_ids(journal.database)
    return max(len({revision.id for revision in remains.revisions} - held), remains.expected - len(held))


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = _(
            "Cannot use {path}: {cause}. Check your access to it, and that no other program has it open."
        )
        raise StorageError(message.format(path=error.filename, cause=error.strerror or error)) from None
