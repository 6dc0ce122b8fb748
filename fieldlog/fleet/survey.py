"""All five answers from one reading of the tests, for the board and the UI."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from fieldlog.assessment.result import Assessment
from fieldlog.changes.selection import Period
from fieldlog.fleet.answer import Answer
from fieldlog.fleet.bulletin import News, bulletin, news_answer, news_of
from fieldlog.fleet.contractors import (
    Comparison,
    Service,
    compare_contractors,
    contractors_answer,
    service_of,
)
from fieldlog.fleet.device_table import devices_answer
from fieldlog.fleet.devices import Exposure, Pool, exposure_of, pool_devices
from fieldlog.fleet.orders import Need, Order, needs_of, order_list, orders_answer
from fieldlog.fleet.today import Errand, agenda, errands_of, today_answer
from fieldlog.fleet.voided import Voided


class Site(NamedTuple):
    """What the five questions need from one test."""

    errands: Sequence[Errand]
    news: Sequence[News]
    service: Service
    exposure: Exposure
    needs: Sequence[Need]


@dataclass(frozen=True, slots=True)
class Survey:
    errands: Sequence[Errand]
    voided: Sequence[str]
    since: datetime
    news: Sequence[News]
    comparison: Comparison
    pool: Pool
    orders: Sequence[Order]


def site_of(result: Assessment, period: Period) -> Site:
    """Returns one test's facts. Its news are those of `period`."""
    news = news_of(result, period)
    return Site(errands_of(result), news, service_of(result), exposure_of(result), needs_of(result))


def survey(
    sites: Collection[Site], since: datetime, voided: Voided, catalogue: Mapping[str, float]
) -> Survey:
    """Returns the answers over these sites. `catalogue` has reference MTTFs by their English names."""
    return Survey(
        errands=agenda(errand for site in sites for errand in site.errands),
        voided=voided.with_acts,
        since=since,
        news=bulletin([*voided.news, *(news for site in sites for news in site.news)]),
        comparison=compare_contractors(site.service for site in sites),
        pool=pool_devices((site.exposure for site in sites), catalogue),
        orders=order_list(need for site in sites for need in site.needs),
    )


def worded(found: Survey) -> dict[str, Answer]:
    """Returns each answer in words and a table, by the names in QUESTIONS."""
    return {
        "today": today_answer(found.errands, voided=found.voided),
        "changes": news_answer(found.news, found.since),
        "contractors": contractors_answer(found.comparison),
        "devices": devices_answer(found.pool),
        "orders": orders_answer(found.orders),
    }
