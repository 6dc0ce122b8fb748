from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldlog.errors import UserError
from fieldlog.i18n import LANGUAGES, in_language
from fieldlog.text.layouts import best_matches
from fieldlog.text.names import alphabetical, in_a_sentence, name_key, one_line
from fieldlog.text.numbers import (
    format_exact,
    format_number,
    parse_count,
    parse_hours,
    parse_limit,
    parse_mttf,
    parse_number,
)
from fieldlog.text.times import RepeatedTime, format_time_exact, parse_time
from fieldlog.text.units import UNIT_HOURS
from fieldlog.text.zones import CITIES, parse_zone, zone_names
from tests.support import KYIV

NOW = datetime(2024, 7, 10, 15, 45, 33, tzinfo=UTC)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("14:30", "2024-07-10T14:30+03:00"),
        ("05.03.2024 14:30", "2024-03-05T14:30+02:00"),
        ("5.3.24 9:05", "2024-03-05T09:05+02:00"),
        ("05.03 14:30", "2024-03-05T14:30+02:00"),
        ("05,03,2024 14:30", "2024-03-05T14:30+02:00"),
        ("2024-03-05", "2024-03-05T00:00+02:00"),
        ("2024-03-05T14:30:15Z", "2024-03-05T14:30:15+00:00"),
        ("2024-03-05 14:30-0530", "2024-03-05T14:30-05:30"),
        ("-2h", "2024-07-10T13:45+00:00"),
        ("-1,5 ч", "2024-07-10T14:15+00:00"),
        ("-1д 30хв", "2024-07-09T15:15+00:00"),
        ("Вчера 23:50", "2024-07-09T23:50+03:00"),
        ("8.30", "2024-07-10T08:30+03:00"),
        ("8-30", "2024-07-10T08:30+03:00"),
        ("14,30", "2024-07-10T14:30+03:00"),
        ("8Ж05", "2024-07-10T08:05+03:00"),
        ("вчера в 8.05", "2024-07-09T08:05+03:00"),
        ("05.03.2024 8-05", "2024-03-05T08:05+02:00"),
        ("позавчера 10:00", "2024-07-08T10:00+03:00"),
        ("dxthf 10:00", "2024-07-09T10:00+03:00"),
        ("cmjujlys 9.00", "2024-07-10T09:00+03:00"),
        ("тщц", "2024-07-10T15:45+00:00"),
        ("-2x", "2024-07-10T13:45+00:00"),
        ("пн 8.30", "2024-07-08T08:30+03:00"),
        ("gy 8.30", "2024-07-08T08:30+03:00"),
        ("Wed 9:00", "2024-07-10T09:00+03:00"),
        ("чт", "2024-07-04T00:00+03:00"),
        ("1 марта", "2024-03-01T00:00+02:00"),
        ("1 листопада 2023 р. 14:30", "2023-11-01T14:30+02:00"),
        ("1 November 2023", "2023-11-01T00:00+02:00"),
        ("22.06 0830", "2024-06-22T08:30+03:00"),
        ("0830", "2024-07-10T08:30+03:00"),
        (" NOW ", "2024-07-10T15:45+00:00"),
    ],
)
def test_times_as_people_type_them(typed, meant):
    assert parse_time(typed, KYIV, NOW) == datetime.fromisoformat(meant)


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "soon",
        "03/05/2024",
        "14.60",
        "10.05",
        "31.02.2024",
        "25:00",
        "-2",
        "-9999999999h",
        "0001-01-01",
        "22.12 2024",
        "1500",
        "31 июня",
        "1 нобря",
    ],
)
def test_unclear_times_are_refused(typed):
    with pytest.raises(UserError, match="is not a"):
        parse_time(typed, KYIV, NOW)


def test_a_skipped_time_is_refused():
    with pytest.raises(UserError, match="never happened"):
        parse_time("2024-03-31 03:30", KYIV)


def test_a_repeated_time_offers_both():
    with pytest.raises(RepeatedTime) as raised:
        parse_time("2023-10-29 03:30", KYIV)
    first, second = raised.value.choices
    assert second - first == timedelta(hours=1)
    assert "2023-10-29 03:30+03:00" in str(raised.value)


@given(
    st.datetimes(datetime(1980, 1, 1), datetime(2100, 1, 1), timezones=st.just(UTC))  # noqa: DTZ001
    | st.integers(0, 300).map(
        lambda minutes: datetime(2023, 10, 28, 22, tzinfo=UTC) + timedelta(minutes=minutes)
    ),
    st.sampled_from(["Europe/Kyiv", "America/St_Johns", "Australia/Lord_Howe", "UTC"]),
    st.sampled_from(LANGUAGES),
)
def test_a_time_to_edit_reads_back_unchanged(instant, zone, language):
    with in_language(language):
        assert parse_time(format_time_exact(instant, ZoneInfo(zone)), ZoneInfo(zone)) == instant


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(LANGUAGES))
def test_a_number_to_edit_reads_back_unchanged(number, language):
    with in_language(language):
        assert parse_number(format_exact(number)) == number


@given(st.text() | st.text("0123456789.,:-+ TZehчм", max_size=24))
def test_any_text_is_read_or_refused_in_words(text):
    for parse in (parse_number, parse_count, parse_hours, parse_zone, lambda typed: parse_time(typed, KYIV)):
        try:
            assert parse(text) is not None
        except UserError as error:
            assert str(error)


@pytest.mark.parametrize(
    ("typed", "meant"), [("1,5", 1.5), ("3 458,5", 3458.5), ("1.5e+006", 1.5e6), ("−2", -2)]
)
def test_numbers(typed, meant):
    assert parse_number(typed) == meant


@pytest.mark.parametrize("typed", ["nan", "inf", "1e999", "1,234.5", "1 5", "1_000", "", "٣"])
def test_what_is_not_a_finite_number_is_refused(typed):
    with pytest.raises(UserError, match="not a number"):
        parse_number(typed)


@pytest.mark.parametrize("typed", ["1,5", "1:30", "90 мин", "90min", "1 ч 30 мин", "1 год 30 хв."])
def test_durations(typed):
    assert parse_hours(typed) == pytest.approx(1.5)


@pytest.mark.parametrize("typed", ["5000", "5000 ч", "5 000ч", "5000 h", "5000 x", "5000 год"])
def test_an_mttf_may_name_its_hours(typed):
    assert parse_mttf(typed) == 5000


@pytest.mark.parametrize("typed", ["5000 мин", "5 лет", "ч"])
def test_an_mttf_in_other_units_is_refused(typed):
    with pytest.raises(UserError, match="not a number"):
        parse_mttf(typed)


def test_the_likeliest_name_is_found_first():
    names = ["Preschool No. 15", "School No. 51", "School No. 5", "School 5", "Depot"]
    assert best_matches("school 5", names, str) == names[3::-1]
    assert best_matches("вуз", names, str) == ["Depot"]


def test_decimal_mark_follows_the_language():
    with in_language("uk"):
        assert format_number(1234.5) == "1234,5"
    assert format_number(-0.001) == "0"


def test_names_match_across_case_spacing_and_look_alikes():
    assert name_key("C2000-КДЛ") == name_key(" с2000 – кдл")
    assert name_key("ИП 212-189") != name_key("ИП 212-188")


def test_an_abbreviation_keeps_its_capitals_in_a_sentence():
    assert [in_a_sentence(label) for label in ("Пропущенное ТО", "ТО с опозданием")] == [
        "пропущенное ТО",
        "ТО с опозданием",
    ]


def test_control_characters_never_reach_a_terminal():
    assert one_line("a\x1b[31m\nb\x07") == "a\ufffd[31m b\ufffd"


def test_names_sort_as_a_ukrainian_reader_expects():
    names = [
        "Site 2",
        "site 10",
        "Гуда",
        "Ґанок",
        "Дім",
        "Ера",
        "Єдність",
        "Ирій",
        "Іскра",
        "Їдальня",
        "Ясла",
    ]
    assert sorted(set(names), key=alphabetical) == names


def test_only_zone_names_that_every_computer_knows_are_taken():
    assert parse_zone(" europe/KYIV ").key == "Europe/Kyiv"
    for name in ("localtime", "posixrules", "posix/Europe/Kyiv", "right/UTC"):
        with pytest.raises(UserError, match="not a time zone"):
            parse_zone(name)


@pytest.mark.parametrize(
    ("typed", "zone"),
    [
        ("Москва", "Europe/Moscow"),
        ("київ", "Europe/Kyiv"),
        ("vjcrdf", "Europe/Moscow"),
        ("new york", "America/New_York"),
    ],
)
def test_a_zone_by_its_city(typed, zone):
    assert parse_zone(typed).key == zone


def test_every_city_has_a_real_zone_and_an_offset_is_not_guessed():
    assert set(CITIES.values()) <= set(zone_names())
    with pytest.raises(UserError, match="not a time zone"):
        parse_zone("GMT+3")


@pytest.mark.parametrize(
    ("typed", "hours"),
    [("1 month", 744), ("месяц", 744), ("3 міс.", 2232), ("1 vtc", 744), ("30 сут", 720), ("1 m", 1 / 60)],
)
def test_a_limit_in_months(typed, hours):
    assert parse_limit(typed) == hours


def test_every_unit_can_be_typed():
    assert {word: parse_hours(f"1 {word}") for word in UNIT_HOURS} == UNIT_HOURS
