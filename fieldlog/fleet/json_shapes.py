"""The JSON of `fleet`. Keys and enumerated values are fixed, and never translated."""

from typing import Literal

from typing_extensions import TypedDict

from fieldlog.fleet.bulletin import Kind, News
from fieldlog.fleet.concerns import Group
from fieldlog.fleet.contractors import Contractor
from fieldlog.fleet.devices import Device
from fieldlog.fleet.orders import Order
from fieldlog.fleet.today import Errand
from fieldlog.text.times import iso_time


class ErrandJson(TypedDict):
    test: str
    contractor: str | None
    group: Group
    code: str
    what: str
    element: str | None
    location: str | None
    since: str | None
    hours: float | None
    overdue: bool


class NewsJson(TypedDict):
    test: str
    kind: Kind
    what: str
    time: str | None
    record: str | None
    author: str | None
    reason: str | None
    failures: int
    repairs: int
    late: bool


class ContractorJson(TypedDict):
    contractor: str
    tests: int
    failures: int
    arrival_mean: float | None
    arrival_cases: int
    arrival_within: float | None
    restoration_mean: float | None
    restoration_cases: int
    restoration_within: float | None
    ranked: bool
    test_names: list[str]


class DeviceJson(TypedDict):
    element: str
    failures: int
    device_hours: float
    mttf: float | None
    lower: float
    upper: float | None
    expected: float | None
    expected_from: Literal["design", "catalogue"] | None
    finding: Literal["worse", "better"] | None
    tests: list[str]


class NeedJson(TypedDict):
    test: str
    quantity: int
    stock: int


class OrderJson(TypedDict):
    element: str
    quantity: int
    tests: list[str]
    sites: list[NeedJson]


SCHEMAS = {
    "fleet/today": list[ErrandJson],
    "fleet/changes": list[NewsJson],
    "fleet/contractors": list[ContractorJson],
    "fleet/devices": list[DeviceJson],
    "fleet/orders": list[OrderJson],
}


def errand_json(errand: Errand) -> ErrandJson:
    job = errand.job
    return ErrandJson(
        test=errand.test,
        contractor=errand.contractor or None,
        group=errand.group,
        code=errand.concern.code,
        what=job.what,
        element=job.element or None,
        location=job.location or None,
        since=iso_time(job.since, errand.zone),
        hours=(errand.at - job.since).total_seconds() / 3600 if job.since else None,
        overdue=job.overdue,
    )


def news_json(news: News) -> NewsJson:
    happening = news.happening
    return NewsJson(
        test=news.test,
        kind=happening.kind,
        what=happening.what,
        time=iso_time(news.time, news.zone),
        record=happening.record,
        author=news.author or None,
        reason=news.reason or None,
        failures=happening.failures,
        repairs=happening.repairs,
        late=happening.late,
    )


def contractor_json(contractor: Contractor) -> ContractorJson:
    return ContractorJson(
        contractor=contractor.name,
        tests=len(contractor.tests),
        failures=contractor.failures,
        arrival_mean=contractor.arrival.mean,
        arrival_cases=contractor.arrival.cases,
        arrival_within=contractor.arrival.share_within,
        restoration_mean=contractor.restoration.mean,
        restoration_cases=contractor.restoration.cases,
        restoration_within=contractor.restoration.share_within,
        ranked=contractor.ranked,
        test_names=list(contractor.tests),
    )


def device_json(device: Device) -> DeviceJson:
    return DeviceJson(
        element=device.element,
        failures=device.failures,
        device_hours=device.device_hours,
        mttf=device.mttf,
        lower=device.lower,
        upper=device.upper,
        expected=device.expected,
        expected_from=device.expected_from,
        finding=device.finding,
        tests=list(device.tests),
    )


def order_json(order: Order) -> OrderJson:
    return OrderJson(
        element=order.element,
        quantity=order.quantity,
        tests=[need.test for need in order.needs],
        sites=[NeedJson(test=need.test, quantity=need.quantity, stock=need.stock) for need in order.needs],
    )
