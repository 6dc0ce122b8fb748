"""The words for units of time, in typed durations, cells and column headers alike."""

_WORDS = {
    1 / 3600: "s, sec, secs, second, seconds, с, сек, секунд, секунды, секунди",
    1 / 60: "m, min, mins, minute, minutes, м, мин, минут, минута, минуты, минутах, "
    "хв, хвилин, хвилина, хвилини, хвилинах",
    1.0: "h, hr, hrs, hour, hours, ч, час, часа, часы, часов, часах, г, год, годин, година, години, годинах",
    24.0: "d, day, days, д, дн, день, дня, дни, дней, днях, сут, суток, сутки, сутках, дні, днів, доба, доби, діб",
    1000.0: "kh, kilohours, thousand hours, тыс ч, тыс час, тыс часов, тис год, тис годин",
}
UNIT_HOURS = {word: hours for hours, words in _WORDS.items() for word in words.split(", ")}
# These are units only after a number. In a header they mean metres, a year, or a date or time of day.
NEEDS_A_NUMBER = frozenset({"m", "м", "г", "д", "день", "дня", "година"})
