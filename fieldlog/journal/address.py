"""Tells a server's URL from a path, and keeps passwords out of sight. It imports nothing heavy."""

import os
import re
import sys
from urllib.parse import quote, unquote

from fieldlog.errors import UserError
from fieldlog.i18n import _

_POSTGRES = re.compile(r"\s*postgres(?:ql)?(?:\+\w+)?://", re.IGNORECASE)
# A scheme has two letters or more, unlike a drive.
_URL_LIKE = re.compile(r"\w\w:[/\\]|\w\w:[^/\\]*@|password\s*=|^\W*postgres(?:ql)?(?::|//)", re.IGNORECASE)
# Both match greedily, since a password that was not percent-encoded may hold any character.
_USER_PASSWORD = re.compile(r"(\w\w:?/{1,2}[^\s:/]*):.*@")
_QUERY_PASSWORD = re.compile(r"(password\s*=).*", re.IGNORECASE)
_NAMING_PARAMETERS = ("host", "hostaddr", "port", "dbname", "service", "options")


def is_server(location: str) -> bool:
    return bool(_POSTGRES.match(location))


def is_url(location: str) -> bool:
    """Whether it looks like a URL, even a mistyped one. Such text may hold a password, so it never names a file."""
    return bool(_URL_LIKE.search(location))


def libpq_url(location: str) -> str:
    """Returns the URL as the driver wants it. It is refused if part of a password could be taken for something else."""
    rest = _POSTGRES.sub("", location, count=1).strip()
    authority, slash, tail = rest.partition("/")
    user, at, host = authority.rpartition("@")
    if "@" in tail.partition("?")[0] or re.search(r"\?\w+=", user):
        raise bad_url()
    return f"postgresql://{user.replace('@', '%40')}{at}{host}{slash}{tail}"


def storable(url: str) -> str:
    """Returns the URL without its password, so that it can be remembered."""
    authority, slash, tail = libpq_url(url).removeprefix("postgresql://").partition("/")
    user, at, host = authority.rpartition("@")
    place, _mark, query = f"{host}{slash}{tail}".partition("?")
    kept = "&".join(part for part in query.split("&") if "password" not in unquote(part.partition("=")[0]))
    return f"postgresql://{user.partition(':')[0]}{at}{place}{'?' if kept else ''}{kept}"


def server_key(url: str) -> str:
    """Returns a key that is equal for all URLs of one database, whoever logs in."""
    place, _mark, query = storable(url).removeprefix("postgresql://").partition("?")
    authority, _slash, name = place.partition("/")
    host = authority.rpartition("@")[2].lower().removesuffix(":5432")
    naming = sorted(part for part in query.split("&") if part.partition("=")[0] in _NAMING_PARAMETERS)
    return unquote(f"{host}/{name}?{'&'.join(naming)}")


def with_password(url: str, password: str) -> str:
    if not password:
        return url
    url = storable(url)
    return f"{url}{'&' if '?' in url else '/?' if url.count('/') < 3 else '?'}password={quote(password, safe='')}"


def without_passwords(text: str) -> str:
    """Returns the text with *** in place of the password of any URL that it quotes."""
    return _USER_PASSWORD.sub(r"\1:***@", _QUERY_PASSWORD.sub(r"\1***", text))


def password_file() -> str:
    """Returns where libpq looks for passwords on this system."""
    usual = r"%APPDATA%\postgresql\pgpass.conf" if sys.platform == "win32" else "~/.pgpass"
    return os.environ.get("PGPASSFILE") or usual


def bad_url() -> UserError:
    return UserError(
        _(
            "This address cannot be read. Give a file's path, or postgresql://USER@HOST/DATABASE. "
            "In a password write / as %2F, ? as %3F, & as %26 and % as %25, or put it in PGPASSWORD."
        )
    )
