"""The encoding that a file's first bytes show. Each reader has its own rule for a file that shows none."""

import codecs

# UTF-32's marks begin with UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def marked_encoding(content: bytes) -> str | None:
    """By the byte-order mark. Decoding as UTF-8 leaves the mark in the text."""
    return next((name for mark, name in _MARKS if content.startswith(mark)), None)


def unmarked_utf16(content: bytes) -> str | None:
    head = content[:4096]
    # In UTF-16 every other byte of Latin or Cyrillic text is 0 or 4.
    for name, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high.count(0) + high.count(4) > 0.7 * len(high):
            return name
    return None


def evident_encoding(content: bytes) -> str | None:
    return marked_encoding(content) or unmarked_utf16(content)


def decode_leniently(content: bytes, otherwise: str = "utf-8") -> str:
    """For files of keys and numbers, where a wrong code page harms only a comment and so is not guessed."""
    encoding = evident_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = content.decode(encoding or otherwise, "replace")
    return text.removeprefix("\ufeff")
