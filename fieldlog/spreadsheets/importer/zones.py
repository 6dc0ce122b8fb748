"""The time zone that a file states in its title or its headers."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.spreadsheets import vocabulary
from fieldlog.spreadsheets.importer.headers import SheetTable
from fieldlog.spreadsheets.options import Unsettled
from fieldlog.spreadsheets.sheets import row_text
from fieldlog.text import times
from fieldlog.text.zones import parse_zone

_LABEL = r"(?:time ?zone|\btz|часовой пояс|часовий пояс)\b[\s:=(–—]*"
_OFFSET = re.compile(
    rf"(?:\b(utc|gmt|msk|мск)\b|{_LABEL}(?=[+−-]\d))(?: ?([+−-]) ?(\d\d?)(?::?([0-5]\d))?\b)?", re.IGNORECASE
)
_IANA = re.compile(r"\b[A-Z][a-z]+(?:/[A-Z][\w+-]+){1,2}")
_LABELLED = re.compile(_LABEL + r"([^,;()]+)", re.IGNORECASE)
# These mean other zones in other countries, or only in summer or in winter.
_ABBREVIATION = re.compile(r"\b(?:[ECMP][SD]T|[EC]ES?T|BST)\b")
_LOCAL = re.compile(r"local|местн|місцев", re.IGNORECASE)
_ABOUT_TIME = re.compile(r"time|zone|\btz\b|врем|пояс|час|\((?:utc|gmt)|^\W*(?:utc|gmt)", re.IGNORECASE)
# "Printed at 12:00 UTC" may say nothing of the rows.
_STAMP = re.compile(r"\d:\d\d")
_LONGEST = 300


def stated_zone(table: SheetTable, time_headers: list[str], test_zone: tzinfo) -> tzinfo | None:
    """Returns the zone that the file gives for these columns, if it is not the test's."""
    stated = _zone_in_titles(table, test_zone) if time_headers else None
    for header in time_headers:
        _refuse_own_zone(header, stated or test_zone)
    return stated


def _zone_in_titles(table: SheetTable, test_zone: tzinfo) -> tzinfo | None:
    """Returns the zone that the sheet's titles, notes or name give for its times, if it is not the test's.

    Raises Unsettled where they mention a zone but leave a doubt.
    """
    sheet = table.sheet
    notes = (row_text(row) for row in sheet.rows if len(row) - row.count("") == 1 and len(table.names) > 1)
    texts = (text[:_LONGEST] for text in dict.fromkeys((*table.titles, *notes, sheet.name)))
    mentions = [(text, zone) for text in texts for zone in _mentions(text, test_zone)]
    if all(zone and _offsets(zone) == _offsets(test_zone) for _text, zone in mentions):
        return None
    text, zone = next((each for each in mentions if _is_statement(each[0])), mentions[0])
    if zone and _is_statement(text) and all(other == zone for said, other in mentions if _is_statement(said)):
        return None if _offsets(zone) == _offsets(test_zone) else zone
    message = _("The file mentions a time zone: “{text}”. Say which zone its times are in.")
    raise Unsettled(message.format(text=text[:100]), "zone", _key(zone) or _likely(text))


def _refuse_own_zone(header: str, zone: tzinfo) -> None:
    """Asks if a column of times names another zone than `zone`, since the other columns may not share it."""
    for found in _mentions(header, zone):
        if not found or _offsets(found) != _offsets(zone):
            message = _("The column “{name}” names a time zone of its own.")
            raise Unsettled(message.format(name=header), "zone", _key(found) or _likely(header))


def _is_statement(text: str) -> bool:
    return bool(_ABOUT_TIME.search(text) or _IANA.search(text) or _named(text)) and not _STAMP.search(
        _OFFSET.sub("", text)
    )


def _mentions(text: str, test_zone: tzinfo) -> list[tzinfo | None]:
    """Returns the zone that a text mentions, as a list that is empty if there is none. None is an unknown zone."""
    labelled = _LABELLED.search(text)
    for name in (*_IANA.findall(text), *_named(text)):
        with suppress(UserError):
            return [parse_zone(name)]
    if offset := _OFFSET.search(text):
        shift = timedelta(hours=int(offset[3] or 0), minutes=int(offset[4] or 0)) * (
            1 if offset[2] == "+" else -1
        )
        shift += timedelta(hours=vocabulary.ZONE_OFFSETS[(offset[1] or "utc").lower()])
        # Windows writes "(UTC+02:00) Kyiv" for a zone that has summer time.
        if shift == _offsets(test_zone)[0] and re.search(r"\d\) \w", text):
            return [test_zone]
        return [timezone(shift) if abs(shift) <= timedelta(hours=14) else None]
    if abbreviation := _ABBREVIATION.search(text):
        return [test_zone if abbreviation[0] in (day.tzname() for day in _seasons(test_zone)) else None]
    if re.search(vocabulary.OTHER_ZONES, text.lower()):
        return [None]
    if labelled and not _LOCAL.search(labelled[1]):
        with suppress(UserError):
            return [parse_zone(labelled[1])]
        return [None]
    return []


def _named(text: str) -> list[str]:
    return [zone for zone, words in vocabulary.ZONE_NAMES.items() if re.search(words, text.lower())]


def _likely(text: str) -> str | None:
    return next(
        (zone for zone, words in vocabulary.LIKELY_ZONES.items() if re.search(words, text.lower())), None
    )


def _seasons(zone: tzinfo) -> list[datetime]:
    return [datetime(times.utc_now().year, month, 15, tzinfo=UTC).astimezone(zone) for month in (1, 7)]


def _offsets(zone: tzinfo) -> list[timedelta | None]:
    return [day.utcoffset() for day in _seasons(zone)]


def _key(zone: tzinfo | None) -> str | None:
    """Returns what `--tz` takes for this zone. The names of fixed offsets have the opposite sign."""
    if zone is None or isinstance(zone, ZoneInfo):
        return zone.key if zone else None
    hours, rest = divmod(zone.utcoffset(None) or timedelta(0), timedelta(hours=1))
    return None if rest else f"Etc/GMT{-hours:+}" if hours else "UTC"
