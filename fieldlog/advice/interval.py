"""How often to service the installation."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict
from operator import attrgetter

from engine.advice.lifetime import DN, Exponential
from engine.advice.maintenance import Costs, Maintenance, PeriodFigures
from engine.advice.optima import curve, optima
from fieldlog.advice.availability import YEAR_HOURS
from fieldlog.advice.interval_choice import AvailabilityCheck, PeriodChoice, choose, design_limit
from fieldlog.advice.interval_inputs import COSTS, SECTIONS, observe
from fieldlog.advice.json_shapes import IntervalFigures, PeriodJson
from fieldlog.advice.model import AdviceModel, Known, placeholder_costs
from fieldlog.advice.result import Caveat, FigureTable, Graph, ModelOutput
from fieldlog.i18n import N_, _
from fieldlog.text.numbers import (
    format_chance,
    format_number,
    format_percent,
    format_signed,
    format_significant,
    format_significant_hours,
)
from fieldlog.views.chart import Chart, Curve, Mark

_POINTS = 240
# Each marked period's sign on the plots.
_MARKS = {
    "1": N_("Highest K"),
    "2": N_("Lowest C"),
    "3": N_("Lowest C, K ≥ floor"),
    "4": N_("Within the limit"),
    "*": N_("Present period"),
}


def maintenance_model(known: Known) -> Maintenance:
    return Maintenance(
        DN(known["mttf"], known["cv"]) if known["law"] == "dn" else Exponential(known["mttf"]),
        false_alarm_rate=known["false_alarms"] / YEAR_HOURS,
        **known.pick("signalled", "miss", "mistake"),
        **known.pick("false_alarm_hours", "check_hours", "response_hours", "repair_hours"),
        costs=Costs(**{each.name.removesuffix("_cost"): known[each.name] for each in COSTS}),
    )


def _find(known: Known) -> ModelOutput:
    if known["law"] != "dn":
        known.ignore("cv")
    model, edges = maintenance_model(known), (known["min_period"], known["max_period"])
    found = optima(model, edges[0], edges[1], known["floor"])
    present = None if known["period"] is None else model.outcome(known["period"])
    best, within = found.best, None
    # Advice that would fail the test is no advice. The optima are still shown over the whole range.
    if (limit := design_limit(known)) is not None and 0 < limit < best.period:
        within = (
            optima(model, edges[0], limit, known["floor"]).best if limit > edges[0] else model.outcome(limit)
        )
    choice = choose(known, model, within or best, present)
    chosen, check = choice.period, choice.check
    if choice.optimum_range and present:
        answer = (_keeping_answer if choice.kept else _changing_answer)(choice, present)
    else:
        answer = _answer(chosen, present, known["floor"], limited=within is not None)
    outcomes = (found.highest_utilisation, found.lowest_cost, found.lowest_cost_at_floor, within, present)
    marked = {sign: each for sign, each in zip(_MARKS, outcomes, strict=True) if each}

    def described(outcome: PeriodFigures) -> PeriodJson:
        return PeriodJson(
            period=outcome.period,
            utilisation=outcome.utilisation,
            cost=outcome.cost,
            at_edge=outcome.period in edges,
            utilisation_change=outcome.utilisation - present.utilisation if present else None,
            cost_change=outcome.cost - present.cost if present else None,
        )

    return ModelOutput(
        answer=answer,
        figures=IntervalFigures(
            recommended_period=chosen.period,
            change_advised=chosen.period != present.period if present else None,
            optimum_range=list(choice.optimum_range) if choice.optimum_range else None,
            observed_availability=check.observed if check else None,
            modelled_availability=check.modelled if check else None,
            highest_utilisation=described(found.highest_utilisation),
            lowest_cost=described(found.lowest_cost),
            lowest_cost_at_floor=described(best) if found.lowest_cost_at_floor else None,
            present=described(present) if present else None,
        ),
        tables=[_table(marked, present)],
        graphs=_graphs(model, marked, known),
        warnings=[
            *_check_warnings(check),
            # What a model that contradicts the log says of its optima would only mislead.
            *(() if choice.kept == "model_disagrees" else _warnings(known, marked, best)),
            *placeholder_costs(known, (each.name for each in COSTS)),
        ],
        assumptions=[
            _("The seven states are our reconstruction: the model's authors did not publish theirs."),
            _(
                "Every repair, and every check of a sound system, makes it as good as new and restarts the period. If checks renew less, the best period differs."
            ),
            _(
                "False alarms, the share of failures signalled and the errors of checks move the answer. Check those that the log did not give."
            ),
            _("The model knows no regulations. A period that the law or the maker requires comes first."),
        ],
    )


def _keeping_answer(choice: PeriodChoice, present: PeriodFigures) -> str:
    period = format_significant_hours(choice.period.period)
    if choice.period.period != present.period:
        message = _(
            "Service every {period} in place of {present}: the design allows no longer. The log gives no ground for any other change."
        )
        return message.format(period=period, present=format_significant_hours(present.period))
    start = _("Keep servicing every {period}")
    reason = {
        "model_disagrees": _("the model does not match this log, so it gives no ground for a change."),
        "within_range": _("the log puts the best period at {range}, so it gives no ground for a change."),
        "small_gain": _("the log puts the best period at {range}, but a change would gain too little."),
        "example_costs": _(
            "the log puts the best period at {range}, but only with example costs, and the system would be in use less. Give your own costs before you change it."
        ),
    }[choice.kept or "within_range"]
    return f"{start}: {reason}".format(period=period, range=_range_text(choice))


def _changing_answer(choice: PeriodChoice, present: PeriodFigures) -> str:
    message = _(
        "Service every {period} in place of {present}: the log puts the best period at {range}, and this is the nearest. "
        "Time in use goes from {old} to {new}, and the cost of an hour from {old_cost} to {new_cost}."
    )
    return message.format(
        period=format_significant_hours(choice.period.period),
        range=_range_text(choice),
        **_gains(present, choice.period),
    )


def _range_text(choice: PeriodChoice) -> str:
    low, high = choice.optimum_range or (choice.period.period,) * 2
    ends = dict.fromkeys(format_significant(end, 3) for end in (low, high))
    return _("{hours} h").format(hours="–".join(ends))


def _gains(before: PeriodFigures, after: PeriodFigures) -> dict[str, str]:
    return {
        "present": format_significant_hours(before.period),
        "old": format_percent(before.utilisation),
        "new": format_percent(after.utilisation),
        "old_cost": format_significant(before.cost, 3),
        "new_cost": format_significant(after.cost, 3),
    }


def _check_warnings(check: AvailabilityCheck | None) -> Iterator[Caveat]:
    if check and check.disagrees:
        message = _(
            "The model has the system up {modelled} of the time, but the log shows {observed}. "
            "Check the share of failures signalled, and that the log says when each failure occurred."
        )
        shares = {name: format_number(100 * share, 1) + "%" for name, share in asdict(check).items()}
        yield Caveat("model_disagrees", message.format(**shares))


def _answer(chosen: PeriodFigures, present: PeriodFigures | None, floor: float, *, limited: bool) -> str:
    if chosen.utilisation >= floor:
        answer = _(
            "Service every {period}, the cheapest period that keeps the system in use at least {floor} of the time"
        )
    else:
        answer = _(
            "No period keeps the system in use {floor} of the time, and servicing every {period} comes closest"
        )
    answer = answer.format(period=format_significant_hours(chosen.period), floor=format_percent(floor))
    if limited:
        answer = _("{answer} (within the design's limit)").format(answer=answer)
    if present is None:
        gain = _("{answer}: it gives {new} at a cost of {new_cost} an hour.")
    elif chosen.period == present.period:
        gain = _("{answer}: that is the present period, and it gives {new} at a cost of {new_cost} an hour.")
    else:
        gain = _(
            "{answer}: against the present {present}, time in use goes from {old} to {new} and the cost of an hour from {old_cost} to {new_cost}."
        )
    return gain.format(answer=answer, **_gains(present or chosen, chosen))


def _warnings(known: Known, marked: Mapping[str, PeriodFigures], best: PeriodFigures) -> Iterator[Caveat]:
    if best.utilisation < known["floor"]:
        message = _(
            "The floor of {floor} is out of reach: the highest utilisation is {best}. It takes faster repairs, better monitoring or better equipment."
        )
        yield Caveat(
            "floor_out_of_reach",
            message.format(
                floor=format_significant(known["floor"], 12), best=format_chance(best.utilisation)
            ),
        )
    for edge in (known["min_period"], known["max_period"]):
        if names := [
            _(_MARKS[sign]) for sign, each in marked.items() if sign in "123" and each.period == edge
        ]:
            message = _("At the edge of the range, {period}, so a better period may lie beyond it: {optima}.")
            yield Caveat(
                "optimum_at_edge",
                message.format(period=format_significant_hours(edge), optima="; ".join(names)),
            )
    if (limit := design_limit(known)) is not None and best.period > limit:
        message = _(
            "The model alone would choose {period}, but the design allows at most {limit} between maintenances, and a longer period would fail the test."
        )
        yield Caveat(
            "over_design_limit",
            message.format(
                period=format_significant_hours(best.period), limit=format_significant_hours(limit)
            ),
        )


def _table(marked: Mapping[str, PeriodFigures], present: PeriodFigures | None) -> FigureTable:
    def gains(outcome: PeriodFigures) -> tuple[str, ...]:
        if present is None:
            return ()
        if outcome is present:
            return "", ""
        gained = round((outcome.utilisation - present.utilisation) * YEAR_HOURS, 1)
        dearer = round(100 * (outcome.cost / present.cost - 1), 1) if present.cost else 0
        return format_signed(gained), format_signed(dearer) + "%"

    rows = [
        (
            f"{sign} {_(_MARKS[sign])}",
            format_significant(each.period),
            format_chance(each.utilisation),
            format_significant(each.cost),
            *gains(each),
        )
        for sign, each in marked.items()
    ]
    changes = (_("In use, h a year"), _("Cost")) if present else ()
    note = _("K is the share of time that the system is sound and in use. C is the cost of one such hour.")
    if present:
        note += " " + _("The last two columns are changes from the present period.")
    return FigureTable(("", _("T, h"), "K", "C", *changes), rows, note=note)


def _graphs(model: Maintenance, marked: Mapping[str, PeriodFigures], known: Known) -> list[Graph]:
    # The whole range would flatten the part that matters: C grows without bound at short periods.
    periods = [each.period for each in marked.values()]
    shortest = min(min(periods), max(known["min_period"], min(periods) / 2))
    longest = max(max(periods), min(known["max_period"], 1.5 * max(periods)))
    outcomes = curve(model, shortest, longest, _POINTS)

    # Marks at one period cover each other, so the legend equates them.
    entries = [
        " = ".join(f"{sign} {_(_MARKS[sign])}" for sign, each in marked.items() if each.period == period)
        for period in dict.fromkeys(periods)
    ]
    legend = "\n".join("   ".join(entries[at : at + 2]) for at in range(0, len(entries), 2))

    def graph(
        tab: str, title: str, height: Callable[[PeriodFigures], float], floor: float | None = None
    ) -> Graph:
        curves = [Curve([(each.period, height(each)) for each in outcomes])]
        if floor is not None and floor > min(map(height, outcomes)):
            curves.insert(0, Curve([(shortest, floor), (longest, floor)]))
            title += ". " + _("Level line: the floor {value}").format(value=format_significant(floor, 12))
        marks = [Mark((each.period, height(each)), sign) for sign, each in marked.items()]
        return Graph(tab, Chart(curves, _("T, h"), title, marks), legend)

    return [
        graph("K(T)", _("Utilisation K(T)"), attrgetter("utilisation"), known["floor"]),
        graph("C(T)", _("Cost of a sound hour C(T)"), attrgetter("cost")),
    ]


INTERVAL = AdviceModel(
    "interval",
    N_("Maintenance interval"),
    N_("How often to service the installation."),
    SECTIONS,
    observe,
    _find,
)
