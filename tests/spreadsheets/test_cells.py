"""The parsers of times, numbers, encodings and rows, each against Python's own formatting."""

import csv
import io
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fieldlog.errors import UserError
from fieldlog.spreadsheets.cells.amounts import marks_shown, read_count, read_hours, read_number
from fieldlog.spreadsheets.cells.dates import read_moment, settle_order
from fieldlog.spreadsheets.options import Unsettled
from fieldlog.spreadsheets.readers.decoding import UnknownEncoding, decode
from fieldlog.spreadsheets.readers.delimited import guarded, read_text
from fieldlog.spreadsheets.words import is_known_word

moments = st.datetimes(datetime.fromisoformat("1970-01-01"), datetime.fromisoformat("2069-12-31"))
minutes = moments.map(lambda moment: moment.replace(second=0, microsecond=0))
debris = st.text("0123456789.,:/-+ TZamп мартч\u00a0²٣", max_size=24) | st.text(max_size=12)


def wall(cell, order=None):
    day, clock, offset = read_moment(cell, order)
    return datetime.combine(day, time(), offset) + (clock or timedelta(0))


@given(
    minutes,
    st.sampled_from(
        [
            "%Y-%m-%d",
            "%Y/%m/%d",
            "%Y.%m.%d",
            "%d.%m.%Y",
            "%d.%m.%y",
            "%d.%m.%Y г.",
            "%d %b %Y",
            "%d-%b-%y",
            "%B %d, %Y",
            "%Y%m%d",
        ]
    ),
    st.sampled_from([" %H:%M", "T%H:%M:%S", ", %I:%M %p", " %H.%M", " %H-%M", "  %H ч %M мин"]),
)
@settings(max_examples=400)
def test_a_written_time_reads_back(moment, day, clock):
    assert wall(moment.strftime(day + clock)) == moment


@given(moments, st.integers(-48, 56))
def test_offsets_and_fractions_survive(moment, quarters):
    aware = moment.replace(tzinfo=timezone(timedelta(minutes=15 * quarters)))
    assert wall(aware.isoformat()) == wall(aware.isoformat(" ")) == aware


@given(minutes, st.integers(-400, 400))
def test_a_spreadsheets_drift_is_rounded_away(moment, milliseconds):
    serial = (moment - datetime.fromisoformat("1899-12-30")) / timedelta(days=1)
    assert (
        wall(moment + timedelta(milliseconds=milliseconds)) == wall(serial) == wall(f"{serial:.5f}") == moment
    )


@given(
    st.lists(minutes, min_size=1, max_size=6),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%y", "%m/%d/%y", "%y-%m-%d"]),
)
@settings(max_examples=400)
def test_a_column_is_read_rightly_or_asked_about(column, pattern):
    texts = [moment.strftime(f"{pattern} %H:%M") for moment in column]
    try:
        order = settle_order(enumerate(texts), None)
    except Unsettled:
        assert "-" in pattern or all(moment.day <= 12 for moment in column)
    else:
        assert [wall(text, order) for text in texts] == column


@given(debris)
@settings(max_examples=600)
def test_any_cell_is_read_or_refused_in_words(text):
    for read in (
        read_moment,
        lambda cell: settle_order([(1, cell)], None),
        lambda cell: read_hours(cell, {}),
        lambda cell: read_count(cell, {}),
    ):
        with suppress(UserError):
            read(text)


@pytest.mark.parametrize("cell, expected", [
    ("14:30 05.03.2024", "2024-03-05 14:30"),
    ("05.03.2024 24:00", "2024-03-06 00:00"),
    ("5 мая 2024 года в 9:05", "2024-05-05 09:05"),
    ("3 листопада 2024 р.", "2024-11-03 00:00"),
    ("March 5th, 2024 12:10 a.m.", "2024-03-05 00:10"),
    ("5 Mar 2024 2 pm", "2024-03-05 14:00"),
    ("05.03.2024 14:30 UTC+3", "2024-03-05 14:30+03:00"),
    ("05.03.2024 14.30.15", "2024-03-05 14:30:15"),
    ("2024-03-05 14:30+02", "2024-03-05 14:30+02:00"),
    (date(2024, 3, 5), "2024-03-05 00:00"),
])  # fmt: skip
def test_times_as_people_write_them(cell, expected):
    assert wall(cell) == datetime.fromisoformat(expected)


@pytest.mark.parametrize("cell", ["now", "-2h", "вчера 14:30", "05.03 14:30", "31.02.2024", "05.03.2024 25:00", "05.03.2024 10:00-11:00", "05.03.2024 1430", "03.25.2024", "март 2024", "5", 12.5, True, "05/03/2024", "05.03.2024 14:30 EST", datetime.max.replace(tzinfo=UTC)])  # fmt: skip
def test_what_is_not_surely_a_time_is_refused(cell):
    with pytest.raises(UserError):
        read_moment(cell)


def test_dates_that_disagree_on_the_order_are_both_quoted():
    with pytest.raises(Unsettled, match=r"“25/03/2024” on line 2 and “03/26/2024” on line 4.*--date-order"):
        settle_order([(2, "25/03/2024"), (3, "01/02/2024"), (4, "03/26/2024")], None)


@given(
    st.integers(0, 10**10),
    st.integers(0, 3),
    st.sampled_from([("", "."), ("", ","), (" ", ","), ("\u00a0", ","), (",", "."), (".", ","), ("'", ".")]),
)
@settings(max_examples=400)
def test_a_number_is_read_rightly_or_asked_about(digits, decimals, marks):
    number = digits / 10**decimals
    text = f"{number:,.{decimals}f}".translate({ord(","): marks[0], ord("."): marks[1]})
    with suppress(Unsettled):
        assert read_number(text, marks_shown([text])) == number
    assert read_number(text, {".": marks[1] == ".", ",": marks[1] == ","}) == number


@given(st.integers(0, 100_000))
def test_a_duration_is_the_same_however_it_is_written(total):
    hours, rest = divmod(total, 60)
    written = [
        f"{hours}:{rest:02}",
        f"{total} мин",
        f"{total:,} хв".replace(",", " "),
        f"{hours} ч {rest} мин",
        timedelta(minutes=total),
    ]
    assert [read_hours(cell, {}) for cell in written] == pytest.approx([total / 60] * 5)
    assert read_hours(float(total), {}, unit=1 / 60) == pytest.approx(total / 60)


@pytest.mark.parametrize(
    "cell", ["-1", "nan", "1e999", "10²", "1:75", "2 недели", date(2024, 5, 1), True, float("inf")]
)
def test_what_is_not_a_duration_is_refused(cell):
    with pytest.raises(UserError):
        read_hours(cell, {})


texts = st.text(
    st.characters(exclude_categories=["Cs"], exclude_characters="\0\x1a") | st.sampled_from("\"',;\t\n=+-@"),
    max_size=8,
).map(str.strip)


@given(
    st.lists(st.lists(texts, min_size=2, max_size=4).filter(any), min_size=1, max_size=5),
    st.sampled_from(",;\t|"),
)
@settings(max_examples=300)
def test_any_rows_read_back_from_csv(rows, separator):
    assume(not rows[0][0].lower().startswith("sep="))
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows([guarded(cell) for cell in row] for row in rows)
    assert not any(
        cell.startswith(("=", "+", "-", "@"))
        for row in csv.reader(io.StringIO(file.getvalue(), newline=""), delimiter=separator)
        for cell in row
    )
    assert list(read_text(file.getvalue(), separator, len)[0].rows) == rows


PHRASES = ["ИП 212-189", "запыление камеры", "обрыв шлейфа", "Молния 12 ВЫХОД", "не светится", "разряд аккумулятора", "ложное срабатывание", "С2000-КДЛ", "окисление клемм", "Сигнал-20П", "замена", "Рубеж"]  # fmt: skip


@given(
    st.lists(st.sampled_from(PHRASES), min_size=1, max_size=4, unique=True),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from(["cp1251", "cp866", "koi8-r"]),
)
@settings(max_examples=300)
def test_a_code_page_is_found_or_asked_about(phrases, case, encoding):
    text = "element\n" + case("\n".join(phrases))
    try:
        assert decode(text.encode(encoding), None, is_known_word).text == text
    except UnknownEncoding:
        assert len(phrases) < 3


@pytest.mark.parametrize("text, encoding", [
    ("Détecteur de fumée;câble coupé", "cp1252"),
    ("Rauchmelder;Störung, Gehäuse beschädigt", "cp1252"),
    ("1\u00a0446,5;2\u00a0956", "cp1251"),
    ("сповіщувач;хибне спрацювання, заміна", "koi8-u"),
    ("СПОВІЩУВАЧ;ХИБНЕ СПРАЦЮВАННЯ", "cp1251"),
])  # fmt: skip
def test_other_code_pages(text, encoding):
    assert decode(text.encode(encoding)) == (text, encoding)


def test_one_broken_byte_in_utf8_names_its_line():
    with pytest.raises(UnknownEncoding, match="Line 3"):
        decode("элемент\nобрыв\n".encode() + b"caf\xe9")
