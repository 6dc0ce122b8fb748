"""The names of months and weekdays, in typed times and in cells alike."""

MONTHS = (
    "january январь января січень січня",
    "february февраль февраля лютий лютого",
    "march март марта березень березня",
    "april апрель апреля квітень квітня",
    "may май мая травень травня",
    "june июнь июня червень червня",
    "july июль июля липень липня",
    "august август августа серпень серпня",
    "september сентябрь сентября вересень вересня",
    "october октябрь октября жовтень жовтня",
    "november ноябрь ноября листопад листопада",
    "december декабрь декабря грудень грудня",
)
WEEKDAYS = (
    "mon monday пн понедельник понеділок",
    "tue tuesday вт вторник вівторок",
    "wed wednesday ср среда середа",
    "thu thursday чт четверг четвер",
    "fri friday пт пятница п'ятниця",
    "sat saturday сб суббота субота",
    "sun sunday вс нд воскресенье неділя",
)
# January is 1. A name may be cut short to three letters.
MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
# Monday is 0.
WEEKDAY_NUMBERS = {name: number for number, names in enumerate(WEEKDAYS) for name in names.split()}
