"""The few words that the renderers add to any document."""

import re

from fieldlog.i18n import _


def page_number_parts() -> list[str]:
    """Texts, and between them `{page}` and `{pages}` for the format to fill in."""
    return [part for part in re.split(r"(\{pages?\})", _("Page {page} of {pages}")) if part]


def signature_captions() -> tuple[str, str]:
    return _("(signature)"), _("(name and position)")
