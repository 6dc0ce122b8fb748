"""What people write in headers and cells, in English, Russian and Ukrainian.

Phrases are separated by commas; `(a|b)` gives a phrase for each choice. Case, spaces, punctuation
and look-alike letters do not matter. A field's own name and labels are known without being listed.
"""

from fieldlog.text.calendar_words import WEEKDAYS
from fieldlog.text.yes_no import NO_WORDS, YES_WORDS

# Words that may stand before or after an event's name, and which part of its time they mean.
TIME_PARTS = {
    "date": "date (|of), day, дата, день",
    "time": "time (|of), время, час",
    "both": "date (|and) time (|of), timestamp, at, on, when, дата (|и|і|й|та) (время|час), время и дата, момент",
}

_OF_FAILURE = "(|отказа|неисправности|відмови|несправності)"
_OF_CREW = "(|рем|ремонтной|ремонтної) (|бригады|бригади)"

EVENTS = {
    "failures": {
        "occurred": "(|failure|fault) (occurred|occurrence), failed, failure, fault, отказ, отказа, неисправности, "
        f"відмова, відмови, несправності, (возникновения|возникновение|возник|произошел|наступления) {_OF_FAILURE}, "
        f"(виникнення|виникла|сталася|настання) {_OF_FAILURE}, отказ (возник|произошел), відмова (виникла|сталася)",
        "detected": "(|failure|fault) (detected|detection|found|discovered), отказ обнаружен, відмову виявлено, "
        f"(обнаружения|обнаружение|обнаружен|обнаружено|выявления|выявлен|виявлення|виявлено|виявлена) {_OF_FAILURE}",
        "reported": "(|failure) reported, report, request (|sent|made), notified, заявка (|подана), заявлен, заявлено, "
        "(|подачи|подача|подання|подачі) заявки, заявку подано, сообщено, сообщения, повідомлено, повідомлення, вызова, виклику",
        "arrived": f"(|crew|repair crew) (arrived|arrival), (прибытия|прибытие|прибуття|приезда|приїзду) {_OF_CREW}, "
        "(|бригада) (прибыла|прибула), прибыл, прибув",
        "repair_started": "(repair|work) (started|start|began), start of repair, ремонт (начат|розпочато|почато), "
        "(начала|начало|початку|початок) (ремонта|работ|устранения|восстановления|ремонту|робіт|усунення|відновлення)",
        "restored": "restored, restoration, repaired, fixed, resolved, resolution, rectified, rectification, recovered, recovery, "
        "(back in|return to|returned to) service, (|fault) cleared, repair (ended|end|finished|completed), end of repair, "
        f"(устранения|устранение|устр|устранен|устранено|восст|восстановления|восстановление|восстановлен|восстановлено) {_OF_FAILURE}, "
        f"(усунення|усун|усунено|усунута|усунуто|відн|відновлення|відновлено|відновлена) {_OF_FAILURE}, "
        "отметка об устранении, відмітка про усунення, "
        "отремонтирован, отремонтировано, відремонтовано, отказ устранен, відмову усунено, ремонт (окончен|завершен|завершено|закінчено), "
        "(окончания|окончание|конец|завершения|закінчення|завершення|кінець) (ремонта|работ|устранения|ремонту|робіт|усунення)",
    },
    "works": {
        "arrived": f"(|crew|repair crew|the crew's) (arrived|arrival), visit, work, (прибытия|прибытие|прибуття) {_OF_CREW}, "
        "(|бригада) (прибыла|прибула), (|проведения|выполнения|проведення|виконання) (работ|робіт|ТО), проведения, проведення",
    },
    "spares": {
        "time": "операции, операції, (withdrawal|withdrawal or replenishment|replenishment), "
        "(изъятия|пополнения|изъятия пополнения|вилучення|поповнення|вилучення поповнення) (|ЗИП|ЗІП)"
    },
    "pauses": {
        "start": "pause start, (начало|начала|початок|початку) (паузы|перерыва|паузи|перерви)",
        "end": "pause end, (конец|окончание|окончания|кінець|закінчення) (паузы|перерыва|паузи|перерви)",
    },
    "installations": {"start": "installation start", "end": "installation end"},
    "false-alarms": {
        "time": "(false|unwanted|nuisance) (alarm|activation), (ложное|ложного) (срабатывание|срабатывания), "
        "(ложная|ложной) (тревога|тревоги|сработка|сработки), "
        "(хибне|хибного|помилкове|помилкового) (спрацювання|спрацьовування), (хибна|хибної) (тривога|тривоги)",
    },
}

# These fit several kinds of table, so they do not tell which it is.
_START = "start, started, from, начало, начала, початок, початку"
_END = "end, ended, until, конец, окончание, окончания, кінець, закінчення"
COMMON_EVENTS = {
    "failures": {"occurred": _START, "restored": _END},
    "works": {"arrived": _START},
    "false-alarms": {"time": "alarm, activation, срабатывание, срабатывания, сработки, спрацювання"},
    "pauses": {"start": _START, "end": _END},
    "installations": {"start": _START, "end": _END},
}

_NOTE = "note, notes, comment, comments, remark, remarks, примечание, примечания, прим, комментарий, примітка, примітки, коментар"
_INSTALLATION = "installation, установка"
_ELEMENT = (
    "element, device, component, part, узел, деталь, вузол, equipment, элемент, устройство, прибор, оборудование, елемент, пристрій, прилад, обладнання, "
    "(наименование|название|назва|найменування) (элемента|оборудования|прибора|устройства|елемента|елементу|обладнання|приладу)"
)
_LOCATION = (
    "location, place, room, where, device (location|address), место, помещение, расположение, местоположение, "
    "местонахождение, место (установки|расположения|отказа|неисправности|срабатывания), адрес (устройства|извещателя), "
    "місце, приміщення, розташування, місцезнаходження, адреса (пристрою|сповіщувача), "
    "місце (встановлення|установки|розташування|відмови|несправності|спрацювання)"
)
_NAME = "name, item, наименование, название, назва, найменування"
_TAKEN = (
    "(spares taken|spares used|parts used|taken from the kit|изъятие из ЗИП|изъято из ЗИП|взято из ЗИП|"
    "вилучення із ЗІП|вилучення з ЗІП|вилучено із ЗІП|взято із ЗІП|взято з ЗІП)"
)
_QUANTITY = "quantity, qty, количество, кол-во, кол, кількість, к-сть, к-ть"

COLUMNS = {
    "failures": {
        "element": "failed (element|device|component), (отказавший|неисправный) (элемент|прибор), елемент що відмовив",
        "cause": f"(|failure|root) cause, cause of failure, (причина|причины|причини) {_OF_FAILURE}, "
        "(характер|описание|опис) (отказа|неисправности|відмови|несправності), неисправность, несправність",
        "excluded": "excluded, exclusion (|reason), reason for exclusion, исключен, исключено, исключение, "
        "(причина|основание|підстава) (|для) (исключения|виключення), "
        "не учитывается, виключено, виключена, виключення, не враховується",
        "request_hours": "(request|report|reporting) delay, (задержка|затримка) (|подачи|подання|подачі) заявки",
        "arrival_hours": f"(|crew|repair crew) arrival delay, (задержка|затримка) (прибытия|прибуття) {_OF_CREW}",
        "repair_hours": "repair (time|duration|took), time to repair, TTR, (время|час) (ремонта|ремонту), "
        f"(длительность|продолжительность|тривалість) (ремонта|устранения|ремонту|усунення) {_OF_FAILURE}",
        "downtime_hours": "(|total) downtime (|duration), outage (|duration|length), time (down|out of service), простой, простій, "
        "(время|длительность|продолжительность|час|тривалість) (простоя|простою)",
        "operating_hours": "(|cumulative|total) operating (hours|time), cumulative (hours|time), "
        "(|суммарная|накопленная|общая) наработка, наработка (с начала|с начала испытаний|нарастающим итогом), "
        "(|сумарне|накопичене|загальне) напрацювання, напрацювання (від|з) початку",
        "interval_hours": "interval, (time|hours) between failures, TBF, интервал, інтервал, "
        "(наработка|время|интервал) между отказами, (напрацювання|час|інтервал) між відмовами",
    },
    "works": {
        "kind": "kind, (kind|type) of work, work (kind|type), (вид|тип) (работ|работы|робіт|роботи|обслуживания|обслуговування)",
        "hours": "work (hours|duration), duration of work, (время|час) (выполнения|виконання) (работ|робіт), "
        "(длительность|продолжительность|тривалість) (|выполнения|виконання) (работ|работы|робіт|роботи)",
        "spares_taken": f"{_TAKEN} (|name|quantity|qty|наименование|количество|кол-во|найменування|назва|кількість|к-сть), "
        f"{_TAKEN} (name quantity|наименование количество|найменування кількість)",
        "note": "(описание|содержание|опис|зміст) (работ|робіт)",
    },
    "spares": {
        "movement": "movement, operation, движение, операция, рух, операція, (вид|тип) (операции|операції|движения|руху), "
        "приход расход, расход приход, расход пополнение, надходження витрата, витрата поповнення, +/-, -/+, ±, + (or|или|або|чи) -",
        "element": "spare (|part), запчасть, запчастина, ЗИП, ЗІП, name of the device, "
        "(наименование|назва|найменування) (ЗИП|ЗІП|технического средства|технічного засобу)",
        "stock": "stock (|after), (total|left) in the kit, (всего|остаток) в ЗИП, (усього|всього|залишок) (в|у) ЗІП",
        "threshold": "(|reorder) threshold, reorder (at|level), порог (|заказа), поріг (|замовлення), неснижаемый (запас|остаток)",
        "quantity": f"{_QUANTITY}, quantity withdrawn or replenished, (количество|кол-во) изъятия (|пополнения), "
        "кількість вилучення (|поповнення)",
    },
    "devices": {
        "count": "(|number|quantity) installed, (device count|number of devices), установлено, встановлено, "
        "(количество|кол-во|число) (устройств|установленных), (кількість|к-сть) (пристроїв|встановлених)",
    },
}
COMMON_COLUMNS = {
    "failures": {
        "element": f"{_ELEMENT}, {_NAME}",
        "location": _LOCATION,
        "cause": "reason, description, описание, опис",
        "note": _NOTE,
        "installation": _INSTALLATION,
    },
    "works": {
        "kind": "type, вид, тип",
        "hours": "hours, duration, длительность, продолжительность, тривалість, часы, часов, години, годин",
        "note": f"{_NOTE}, description, описание, опис",
        "installation": _INSTALLATION,
    },
    "spares": {
        "element": f"{_ELEMENT}, {_NAME}",
        "movement": "type, вид, тип",
        "note": _NOTE,
        "stock": "balance, остаток, залишок",
    },
    "pauses": {"note": f"{_NOTE}, reason, причина", "installation": _INSTALLATION},
    "installations": {"name": f"{_INSTALLATION}, {_NAME}"},
    "false-alarms": {
        "element": f"{_ELEMENT}, {_NAME}, detector, извещатель, сповіщувач",
        "location": _LOCATION,
        "cause": "cause, reason, причина (|срабатывания|спрацювання)",
        "note": _NOTE,
        "installation": _INSTALLATION,
    },
    "devices": {
        "element": f"{_ELEMENT}, {_NAME}, (|device) type, тип (|устройства|пристрою)",
        "count": f"count, {_QUANTITY}",
    },
}
# With a unit, or over plain numbers, the time of an event is the delay that led to it.
DELAY_OF = {"reported": "request_hours", "arrived": "arrival_hours", "restored": "repair_hours"}
# Over text, and not times, these head what went wrong.
FAILURE = ("failure", "fault", "отказ", "відмова", "відмови", "неисправности", "несправності")
# Over text, these head what was done about it.
REMEDY = ("resolution", "rectification", "recovery", "устранение", "усунення")
RESTORATION = r"restoration|восстановл|відновл"

# Headers of a store's ledger, whose dates and elements are not failures.
STOCK = r"(?:приход|расход|остаток|выдано|получено|прихід|надходження|витрата|залишок|видано|отримано|stock|issued|received)\b"
# Headers that say whether a failure counts, but not on what ground.
COUNTED = r"(?:counted|relevant|учитыва\w+|учтен|зачет|зачетный|засчитан|врахову\w+|врахован\w|зарахован\w)\b"
# In a header: the column says what was to happen, or what did.
INTENDED = (
    r"\b(?:(?:за)?план\w*|норм\w*|срок\w*|ожида\w+|очіку\w+|термін\w*|строк|plan(?:ned)?|target|due|expected|estimated"
    r"|scheduled|limit|deadline|sla)\b"
)
ACTUAL = r"\b(?:(?:по |за )?факт(?:у|ом|ич\w*)?|actual(?:ly)?)\b\.?"
# Zones by their names in words, and the abbreviations that mean one offset everywhere.
ZONE_NAMES = {
    "UTC": r"greenwich mean|universal time|zulu time|по гринвичу|за гр[иі]нвічем|всемирно\w+ врем|всесвітн\w+ час",
    "Europe/Moscow": r"moscow time|по москве|московско\w+ врем|врем\w+ московско|московськ\w+ час",
    "Europe/Kyiv": r"k(?:yi|ie)v time|по киеву|за києвом|киевско\w+ врем|врем\w+ киевско|київськ\w+ час|час київськ",
}
# A zone in words that name no single one.
OTHER_ZONES = (
    r"\b(?:eastern|central|mountain|pacific|atlantic|european|standard|daylight|summer) time\b"
    r"|(?<!че)ско(?:е|му) врем|\bврем\w+ \w+(?<!че)ское\b|ськи[йм] час(?:ом)?\b"
)
# What such words and abbreviations most often mean. This is only suggested.
LIKELY_ZONES = {
    "Europe/Berlin": r"central european|\bces?t\b",
    "Europe/Kyiv": r"eastern european|\bees?t\b",
    "Europe/London": r"british|\bbst\b",
    "America/New_York": r"eastern|\be[sd]t\b",
    "America/Chicago": r"central|\bc[sd]t\b",
    "America/Denver": r"mountain|\bm[sd]t\b",
    "America/Los_Angeles": r"pacific|\bp[sd]t\b",
}
ZONE_OFFSETS = {"utc": 0, "gmt": 0, "wet": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "msk": 3, "мск": 3}
ZONE_HEADERS = "time zone, tz, utc offset, часовой пояс, часовий пояс"
SITE_HEADERS = "site, facility, (|наименование|название) (объект|объекта), (|назва|найменування) (об'єкт|об'єкта|об'єкту)"
COUNT_HEADERS = (
    "quantity, qty, count, (number|no) of (failures|faults), failures, "
    "(количество|кол-во|число) (|отказов|неисправностей), (кількість|к-сть) (|відмов|несправностей)"
)
# What an event log or a help desk lists beside failures.
OTHER_EVENTS = (
    "maintenance, inspection, test, drill, false alarm, restore, restoral, cancelled, canceled, duplicate, "
    "ТО (|1|2|3|4), (|плановое) (техобслуживание|техническое обслуживание), плановое ТО, регламент, проверка, тест, "
    "ложное (|срабатывание), ложная (тревога|сработка), восстановление, отменена, отменен, отменено, дубль, дубликат, "
    "(|планове) (техобслуговування|технічне обслуговування), планове ТО, перевірка, "
    "(хибне|помилкове) (|спрацювання|спрацьовування), відновлення, скасовано, скасована, дублікат"
)
# What a round's entry says where there was no failure.
NO_FAILURE = (
    "no (failures|faults|defects|issues|problems) (|found), all (ok|clear|normal), "
    "(отказов|неисправностей|замечаний) (нет|не было|не выявлено|не обнаружено), "
    "(нет|без) (отказов|неисправностей|замечаний), исправен, исправна, исправно, (|в) (норме|норма), "
    "(відмов|несправностей|зауважень) (немає|нема|не було|не виявлено), "
    "(немає|без) (відмов|несправностей|зауважень), справний, справна, справно, (в|у) нормі"
)
# In a header: how a duration with two parts is written.
HOURS_AND_MINUTES = r"\b(?:hh?\W{1,2}(?:mm|min)|(?:чч?|час)\W{1,2}(?:мм|мин)|(?:гг|год)\W{1,2}(?:мм|хх|хв))\b"
MINUTES_AND_SECONDS = r"(?<![:\w])(?:mm?|min|мм|мин|хх|хв)\W{1,2}(?:ss|sec|сс|сек)\b"
# "The same as above".
DITTO = r"[-–—]+ ?(?:[\"«»“”„〃]{1,2}|//|\|\||'') ?[-–—]+|〃|то ?же(?: самое)?|те (?:ж|саме)|ditto"

# Found in the name of a sheet or in a title above the table.
KIND_STEMS = {
    "failures": r"failure|fault|отказ|неисправн|відмов|несправн",
    "works": r"\bworks?\b|maintenance|\bработ|\bробіт|\bробот|обслу[жг]|\bто\b",
    "spares": r"spare|\bз[иі]п\b|запчаст",
    "pauses": r"pause|пауз|перерыв|перерв",
    "installations": r"^installations$|^установки$",
    "false-alarms": r"(?:false|unwanted|nuisance)[ _-]alarm|ложн\w+ (?:сраб|тревог)|(?:хибн|помилков)\w+ (?:спрац|тривог)",
    "devices": r"^devices$|device counts|количество устройств|кількість пристроїв",
}

_YES_OR_NO = {"yes": ", ".join(YES_WORDS), "": ", ".join(NO_WORDS)}
CHOICES = {
    "excluded": {
        "dependent": "dependent failure, зависимый (|отказ), залежна (|відмова), залежний",
        "external": "external influence, внешний, внешнее (|воздействие), внешняя (|причина), зовнішній (|вплив), зовнішня (|причина)",
        "personnel": "staff, human error, персонал, (ошибка|вина|по вине) персонала, (помилка|вина|з вини) персоналу",
        "": ", ".join((*NO_WORDS, "counted, учтен, учитывается, враховано, врахована")),
    },
    "kind": {
        "maintenance": "scheduled, (|плановое|планове) (ТО|техобслуживание|техобслуговування), регламент, регламентные работы, "
        "(|плановое) (|техническое|тех) обслуживание, (|планове) (|технічне|тех) обслуговування, ТО (1|2|3|4)",
        "repair": "ремонт, (текущий|внеплановый|аварийный|поточний|позаплановий|аварійний) ремонт, устранение отказа, усунення відмови",
        "other": "другое, прочее, иное, (другие|прочие) (|работы), інше, інші (|роботи)",
    },
    "movement": {
        "kit": "комплект, начальный остаток, початковий залишок",
        "withdrawal": "-, withdrawn, used, issue, расход, изъятие, изъято, выдача, списание, витрата, вилучення, видача, списання",
        "outside": "not from the kit, (не из|вне|не із|не з|поза) (ЗИП|ЗІП|комплекта|комплекту)",
        "order": "ordered, заказ, заказано, замовлення, замовлено",
        "receipt": "+, received, поступление, приход, пополнение, получено, надходження, прихід, поповнення, отримано",
    },
    "no_downtime": _YES_OR_NO,
    "first": _YES_OR_NO,
    **{name: {"yes": ", ".join(YES_WORDS), "no": ", ".join(NO_WORDS)} for name in ("detector", "planned")},
}
# Found where a work is described in place of its kind, as in "Замена извещателя".
WORK_STEMS = {
    "maintenance": r"maintenance|inspection|обслу[жг]|регламент|осмотр|огляд|\b(?-i:ТО)\b",
    "repair": r"repair|replac|ремонт|замен|замін|устранен|усунен|восстановлен|відновлен",
}
# In a column of times, numbers or choices these say that the value is not known.
NO_VALUE = (
    "-, --, ---, ?, n/a, none, null, nan, nat, unknown, tbd, tba, (|still) (open|ongoing), pending, in progress, unresolved, "
    "not (|yet) (fixed|repaired|restored|resolved|ended), not yet, "
    "н/д, нет (|данных), неизвестно, не (устранен|устранена|устранено|восстановлен|восстановлено|окончена|завершена), "
    "в (работе|процессе|ремонте), продолжается, открыт, открыта, "
    "немає (|даних), невідомо, не (усунена|усунено|усунуто|відновлено|закінчена|закінчено|завершено), "
    "(в|у) (роботі|процесі|ремонті), триває, відкрита, відкрито"
)

ALL_INSTALLATIONS = "all, все, усі, всі"
# What a formula shows when it fails, as text files of each language hold it.
ERRORS = r"#(?:REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|ССЫЛКА!|Н/Д|ЗНАЧ!|ЗНАЧЕН!|ДЕЛ/0!|ИМЯ\?|ЧИСЛО!|ПУСТО!|#{2,})|(?:Err|Ошибка|Помилка): ?\d{3}"
# The header of a column of row numbers.
ROW_NUMBER = "№, #, no, nr, n, (№|no|n) (п/п|з/п), п/п, з/п"
# A row under the header that says how to write its cells.
FORMAT_HINT = r"(?:(?:y{2,4}|mm?|dd|hh|ss|г{2,4}|р{2,4}|мм|дд|чч|хх|сс|year|month|day|hour|minute|second)(?:[ ./:-]+|$)){2,}"

# In a header these say that a duration is in hours, written in two parts.
TWO_PART_HOURS = "hh mm, h mm, чч мм, (ч|час) мин, год хв, гг хх"

# Words in a date that add nothing to it.
DATE_FILLERS = "t at of the st nd rd th г год года р рік року в о об " + " ".join(WEEKDAYS).replace("'", " ")

# How the rows under a table begin.
TOTALS = r"(?:grand |sub)?totals?|sum|average|mean|итого?|всего|сумма|средн[ея]\w|разом|[ву]сього|підсумок|сума|середн[єя]"
SIGNATURES = (
    r"sign(?:ed|ature)|prepared|approved|chair\w*|подпис\w+|составил\w?|проверил\w?|ответственн\w+|председатель|члены?|"
    r"исполнитель|підпис\w*|скла(?:в|ла)|перевіри\w+|відповідальн\w+|голова|члени|виконавець|"
    r"начальник|директор|руководитель|керівник|(?:(?:главный|головний|гл\.) ?)?[иі]нженер"
)
PAGE_NUMBER = r"(?:page|sheet|лист|аркуш|стр(?:аница|\.)?|стор(?:інка|\.)?) ?\d+(?: ?(?:of|из|з|із|/) ?\d+)?"
# Found in a heading between the rows, or in a line under them.
HEADING_WORDS = (
    r"buildings?|block|wing|floor|site|section|area|warehouse|quarter|q[1-4]|week|year|continued|printed|generated|"
    r"end of|корпус\w*|здани\w|этаж|объект|участок|цех|склад|секция|квартал|год|продолжение|сформирован\w*|"
    r"будівл\w|будинок|поверх|об.єкт|дільниця|секція|рік|продовження|сформовано"
)
# Frequent in logs, and so evidence for the encoding that gives them.
TRADE_WORDS = "ип ипр ипд дип ппк ппкп ппкоп акб бп рип шс кз аупс аупт соуэ спс аспг спд шлейф обрыв обрив датчик выход вихід"
