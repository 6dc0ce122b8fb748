"""The language in force, and gettext lookups in it.

Messages take named fields: `_("Stock: {count}").format(count=3)`. Mark a constant with `N_` and
translate it where it is shown, because a document's language can differ from the screen's.
"""

import gettext
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "ru", "uk")
LOCALE_DIR = Path(__file__).parent / "locale"

_chosen = "en"
_override: ContextVar[str | None] = ContextVar("language", default=None)


def system_language(default: str = "en") -> str:
    """The system's language, or `default` if it names none that we have."""
    names = (os.environ.get(variable) for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), "")
    if not name and sys.platform == "win32":
        import ctypes

        name = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    preferred = (part[:2].lower() for part in (name or locale.getlocale()[0] or "").split(":"))
    return next((code for code in preferred if code in LANGUAGES), default)


def set_language(code: str) -> None:
    global _chosen
    _chosen = code


def language() -> str:
    return _override.get() or _chosen


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """Speak `code` in this block alone, without disturbing other threads."""
    token = _override.set(code)
    try:
        yield
    finally:
        _override.reset(token)


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    chain = gettext.NullTranslations()
    for path in sorted((LOCALE_DIR / code).glob("*.mo")):
        with path.open("rb") as file:
            chain.add_fallback(gettext.GNUTranslations(file))
    return chain


def _(message: str) -> str:
    # gettext keeps the catalogue's header under the empty message.
    return _catalogue(language()).gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(language()).ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    return _catalogue(language()).pgettext(context, message)


def N_(message: str) -> str:
    """Marks a message for the catalogues without translating it yet."""
    return message
