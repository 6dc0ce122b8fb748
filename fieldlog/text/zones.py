"""Time zones, by their IANA names and by the names of cities."""

from functools import cache
from zoneinfo import ZoneInfo

from fieldlog.errors import UserError
from fieldlog.i18n import _
from fieldlog.text.layouts import search_keys
from fieldlog.text.names import name_key

# Cities in Russian and Ukrainian. In English, the last part of a zone's own name is enough.
CITIES = {
    city: zone
    for zone, cities in {
        "Europe/Kyiv": "Київ, Киев, Kiev, Харків, Харьков, Одеса, Одесса, Дніпро, Днепр, Львів, Львов, "
        "Запоріжжя, Запорожье, Вінниця, Винница, Полтава, Миколаїв, Николаев, Україна, Украина",
        "Europe/Moscow": "Москва, МСК, MSK, Санкт-Петербург, Петербург, СПб, Архангельск, Мурманск, Казань, "
        "Нижний Новгород, Ростов-на-Дону, Краснодар, Воронеж",
        "Europe/Kaliningrad": "Калининград, Калінінград",
        "Europe/Kirov": "Киров",
        "Europe/Volgograd": "Волгоград",
        "Europe/Astrakhan": "Астрахань",
        "Europe/Saratov": "Саратов",
        "Europe/Ulyanovsk": "Ульяновск",
        "Europe/Samara": "Самара, Ижевск, Тольятти",
        "Asia/Yekaterinburg": "Екатеринбург, Єкатеринбург, Челябинск, Уфа, Пермь, Тюмень, Оренбург",
        "Asia/Omsk": "Омск",
        "Asia/Novosibirsk": "Новосибирск",
        "Asia/Barnaul": "Барнаул",
        "Asia/Tomsk": "Томск",
        "Asia/Novokuznetsk": "Новокузнецк, Кемерово",
        "Asia/Krasnoyarsk": "Красноярск, Норильск",
        "Asia/Irkutsk": "Иркутск, Улан-Удэ",
        "Asia/Chita": "Чита",
        "Asia/Yakutsk": "Якутск",
        "Asia/Vladivostok": "Владивосток, Хабаровск",
        "Asia/Magadan": "Магадан",
        "Asia/Sakhalin": "Сахалин, Южно-Сахалинск",
        "Asia/Kamchatka": "Камчатка, Петропавловск-Камчатский",
        "Asia/Anadyr": "Анадырь",
        "Europe/Minsk": "Минск, Мінськ",
        "Europe/Chisinau": "Кишинев, Кишинів",
        "Europe/Riga": "Рига",
        "Europe/Vilnius": "Вильнюс, Вільнюс",
        "Europe/Tallinn": "Таллин, Таллінн",
        "Europe/Warsaw": "Варшава",
        "Europe/Prague": "Прага",
        "Europe/Berlin": "Берлин, Берлін",
        "Europe/London": "Лондон",
        "Asia/Tbilisi": "Тбилиси, Тбілісі",
        "Asia/Yerevan": "Ереван, Єреван",
        "Asia/Baku": "Баку",
        "Asia/Almaty": "Алматы, Алмати, Астана",
        "Asia/Tashkent": "Ташкент",
        "Asia/Bishkek": "Бишкек, Бішкек",
        "Asia/Dushanbe": "Душанбе",
    }.items()
    for city in cities.split(", ")
}


@cache
def zone_names() -> tuple[str, ...]:
    """Returns the zones that every computer has. A system's own, such as `posix/Europe/Kyiv`, would not open elsewhere."""
    from importlib.resources import files

    return tuple(sorted(files("tzdata").joinpath("zones").read_text(encoding="ascii").split()))


def parse_zone(name: str) -> ZoneInfo:
    """Returns the zone with this IANA name, or of this city, in any case or keyboard layout."""
    name = name.strip()
    for known in zone_names():
        if known.lower() == name.lower():
            return ZoneInfo(known)
    for key in search_keys(name):
        if key in _by_city():
            return ZoneInfo(_by_city()[key])
    message = _(
        "“{name}” is not a time zone. Use a city like Kyiv or Moscow, or a name like Europe/Kyiv or UTC."
    )
    raise UserError(message.format(name=name))


def local_zone_name(fallback: str | None = None) -> str:
    from tzlocal import get_localzone_name

    try:
        return parse_zone(get_localzone_name() or "UTC").key
    except (KeyError, ValueError, OSError, UserError):
        if fallback is not None:
            return fallback
        raise UserError(_("This computer's time zone is unknown. Name one, like Europe/Kyiv.")) from None


@cache
def _by_city() -> dict[str, str]:
    zones: dict[str, list[str]] = {}
    for zone in zone_names():
        # Etc/GMT+3 is three hours behind UTC, the opposite of what anyone means by "GMT+3".
        if zone.startswith(("Africa/", "America/", "Asia/", "Australia/", "Europe/")):
            zones.setdefault(name_key(zone.rpartition("/")[2].replace("_", " ")), []).append(zone)
    own = {city: found[0] for city, found in zones.items() if len(found) == 1}
    return own | {name_key(city): zone for city, zone in (CITIES | {"UTC": "UTC"}).items()}
