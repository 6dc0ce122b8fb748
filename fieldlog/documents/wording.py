"""The few words that the renderers add to any document."""

import re

from fieldlog.i18n import _

# Stands for a short value that is to be written in by pen.
BLANK = "_" * 6


def counter_parts(text: str) -> list[str]:
    """Splits a text around `{page}` and `{pages}`, which each format fills in its own way."""
    return [part for part in re.split(r"(\{pages?\})", text) if part]


def page_number_parts() -> list[str]:
    return counter_parts(_("Page {page} of {pages}"))


def signature_captions() -> tuple[str, str]:
    return _("(signature)"), _("(name and position)")
