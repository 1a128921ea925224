"""Write a rulebook's scenario: beside the usual files, its data, calendar and dated constituents."""

import copy
import datetime

from tests.support.exact.fields import DATA_FIELDS
from tests.support.exact.schedule import PERIODS
from tests.support.scenario.feed import printed_closes
from tests.support.scenario.files import (
    as_csv,
    as_mapping,
    as_text,
    as_yaml,
    basket_settings,
    constituent_fields,
    constituents_text,
    drawn_naming,
    ledger_text,
    percent,
    rates_text,
    symbol_of,
)

_EVERY_MONTH = list(range(1, 13))


def write_rulebook(project, scenario, stem="basket"):
    setup, naming = scenario.setup, drawn_naming(scenario)
    settings = basket_settings(scenario) | _rules(setup.rules) | {"data": "data.csv"}
    if setup.is_geometric:
        del settings["rebalance"]
    if setup.has_calendar:
        settings["calendar"] = "closed.csv"
        project.write("closed.csv", _closed_days(scenario.calendar))
    if scenario.listings:
        project.write(f"{stem}.yaml", as_yaml(settings | {"as_of": None, "constituents": "members.csv"}))
        project.write("members.csv", _listings(scenario, naming.basket))
    else:
        project.write(f"{stem}.yaml", as_yaml(settings, constituents_text(scenario, naming.basket, _fields)))
    project.write("p.csv", _prices(scenario, naming.prices))
    project.write("fx.csv", rates_text(scenario))
    project.write("data.csv", data_text(scenario, scenario.data))
    project.write(f"{stem}.events.csv", ledger_text(scenario, naming.ledger, setup.days))
    return project


def write_child(project, child):
    write_rulebook(project, child.parent, "parent")
    rules = child.setup.rules
    settings = {"method": rules.method, "parent": "parent.yaml", "withholding": percent(rules.withholding)}
    return project.write("basket.yaml", as_yaml(settings | _rules(rules)))


def write_with_counts_beside(project, scenario, fills_every_cell):
    """For a scenario with listings. Their shares and floats go beside the closes."""
    write_rulebook(project, scenario)
    naming = drawn_naming(scenario)
    project.write("members.csv", _listings(scenario, naming.basket, without=("shares", "float")))
    counted = {(day, company.name): company for day, company in _listed(scenario)}
    for day in range(scenario.setup.as_of_day + 1, scenario.setup.days):
        for company in (own for own in scenario.days[day].companies.values() if own.in_universe):
            if fills_every_cell:
                counted.setdefault((day, company.name), company)
            elif _counts(counted.get((day, company.name))) == _counts(company):
                # The events have made it what it is.
                del counted[day, company.name]
    days = scenario.setup.days
    closes = {(day, name): close for day, name, close in printed_closes(scenario, days, days)}
    rows = [
        (
            scenario.dates[day],
            symbol_of(scenario, name, day, naming.prices),
            closes.get((day, name)),
            scenario.volumes.get((day, name), 0),
            *_counts(counted.get((day, name))),
        )
        for day, name in sorted({*closes, *counted})
    ]
    return project.write("p.csv", as_csv("date symbol close volume shares float", rows))


def _counts(company):
    return (company.shares, company.free_float) if company else (None, None)


def data_text(scenario, rows):
    naming = drawn_naming(scenario).basket
    lines = []
    for row in rows:
        day = sum(date < row.date for date in scenario.dates)
        lines.append((row.date, symbol_of(scenario, row.company, day, naming), *map(row.values.get, DATA_FIELDS)))
    return as_csv(" ".join(("date", "symbol", *DATA_FIELDS)), lines)


def _rules(rules):
    has_list = isinstance(rules.weight_by, tuple)
    return {
        "rebalance": _schedule(rules),
        "select": _selection(rules) if rules.selects else None,
        "weight_by": _list(map(percent, rules.weight_by)) if has_list else rules.weight_by,
        "cap": _cap(rules),
        "group_cap": percent(rules.group_cap),
        "floor": percent(rules.floor),
    }


def _list(items):
    return f"[{', '.join(map(as_text, items))}]"


def _schedule(rules):
    if rules.schedule in PERIODS:
        return rules.schedule
    if isinstance(rules.schedule, tuple):
        terms = {"dates": _list(rules.schedule)}
    elif isinstance(rules.schedule, int):
        terms = {"day": "first" if rules.schedule == 1 else rules.schedule}
    else:
        terms = {"months": _EVERY_MONTH, "day": rules.schedule}
    terms |= {"reference": rules.reference, "reference_days": rules.reference_days or None}
    return as_mapping(terms | {"selection": rules.selection, "selection_days": rules.selection_days})


def _selection(rules):
    terms = {
        "where": rules.where and _list(map(_condition, rules.where)),
        "stay": rules.stay and _list(map(_condition, rules.stay)),
        "order": rules.ascending and "ascending",
        "months": rules.select_months and _list(rules.select_months),
    }
    terms |= {key: getattr(rules, key) for key in ("by", "top", "enter", "buffer", "per_group")}
    return as_mapping({key: value for key, value in terms.items() if value})


def _condition(condition):
    value = _list(condition.value) if isinstance(condition.value, tuple) else condition.value
    return f'"{condition.field} {condition.operator} {value}"'


def _cap(rules):
    if rules.large:
        return "/".join(str(figure * 100) for figure in (rules.large, rules.cap, rules.large_total))
    return _list(map(percent, rules.caps_by_rank)) if rules.caps_by_rank else percent(rules.cap)


def _fields(company, rules):
    factor = None if company.factor == 1 else company.factor
    return constituent_fields(company, rules) | {"company": company.issuer, "factor": factor}


def _listed(scenario):
    """Each day of a listing, with each company as that has it."""
    first_day = scenario.setup.as_of_day
    listed = [(first_day, company) for company in scenario.days[first_day].companies.values() if company.in_universe]
    for day, listing in scenario.listings.items():
        for name, figures in listing.items():
            company = copy.copy(scenario.days[day].companies[name])
            vars(company).update(figures._asdict())
            listed.append((day, company))
    return listed


def _listings(scenario, naming, without=()):
    records = [
        {"date": scenario.dates[day], "symbol": symbol_of(scenario, company.name, day, naming)}
        | _fields(company, scenario.setup.rules)
        for day, company in _listed(scenario)
    ]
    columns = [column for column in records[0] if any(record[column] is not None for record in records)]
    columns = [column for column in columns if column not in without]
    return as_csv(" ".join(columns), [map(record.get, columns) for record in records])


def _prices(scenario, naming):
    rows = [
        (scenario.dates[day], symbol_of(scenario, name, day, naming), close, scenario.volumes.get((day, name), 0))
        for day, name, close in printed_closes(scenario, scenario.setup.days, scenario.setup.days)
    ]
    return as_csv("date symbol close volume", rows)


def _closed_days(trading_days):
    span = (trading_days[-1] - trading_days[0]).days
    days = [trading_days[0] + datetime.timedelta(number) for number in range(span)]
    return as_csv("date", [(day,) for day in days if day.weekday() < 5 and day not in trading_days])
