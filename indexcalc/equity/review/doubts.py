"""Rules and data that can be applied, but may not say what their writer meant."""

from collections.abc import Collection, Sequence

from indexcalc.equity.prepare.plan import Plan
from indexcalc.equity.rules.schedule import months_with_a_rebalance
from indexcalc.model.problems import Log, Place
from indexcalc.model.rulebook.fields import TRAITS, FieldTable, field_key, is_from_the_past, needs_volumes
from indexcalc.model.rulebook.rules import Condition, Selection
from indexcalc.model.wording import bare, first_few, is_slip, nearest, quoted, suggestion

# Shorter words that are a letter apart, such as the codes of two countries, are seldom a slip.
_SHORTEST_SLIP = 5
# A bar below this is no likely figure for a column in millions or billions.
_LEAST_BARS = {"K": 1e3, "M": 1e6, "B": 1e6}


def warn_of_doubtful_rules(plan: Plan, listed: Sequence[FieldTable], data: Sequence[FieldTable], log: Log) -> None:
    """`listed` are the constituents' own fields."""
    select = plan.basket.select or Selection()
    for condition in (*select.where, *(select.stay or ())):
        key = field_key(condition.field.name)
        tables = [table for table in (*listed, *data) if key in table.columns]
        if known := _words_of(key, tables, plan):
            _report_unknown_words(condition, known, log)
        else:
            _warn_of_a_bar_without_its_unit(condition, _unit_of(key, tables), log)
    _warn_of_months_without_a_rebalance(select, plan, log)
    for table in data:
        _warn_of_other_spellings(table, plan, log)


def _words_of(key: str, tables: Sequence[FieldTable], plan: Plan) -> set[str]:
    """All that a field has on any date. None for a field of figures."""
    if key == "symbol":
        return {*plan.companies, *plan.securities.renamed_symbols}
    words = set(getattr(plan.traits, key).distinct()) if key in TRAITS else set()
    for table in tables:
        if table.columns[key].dtype == object:
            words.update(table.columns[key].tolist())
    return set(filter(None, words))


def _report_unknown_words(condition: Condition, known: Collection[str], log: Log) -> None:
    folded = {word.casefold() for word in known}
    listed = {word.casefold() for word in condition.words}
    unlisted = sorted(word for word in known if word.casefold() not in listed)
    for word in (word for word in condition.words if word.casefold() not in folded):
        cause, meant = f"no symbol has the {condition.field.name} {quoted(word)}", nearest(word, unlisted)
        if meant and (bare(word) == bare(meant) or (len(word) >= _SHORTEST_SLIP and is_slip(word, meant))):
            log.warn(f"{cause}; write {quoted(meant)}, or take it out of the condition", condition.field.place)
        else:
            log.note(f"{cause}{suggestion(word, unlisted)}", condition.field.place)


def _unit_of(key: str, tables: Sequence[FieldTable]) -> str:
    if key == "float" or (is_from_the_past(key) and not needs_volumes(key) and not tables):
        return "%"
    return next((table.units[key] for table in tables if key in table.units), "")


def _warn_of_a_bar_without_its_unit(condition: Condition, unit: str, log: Log) -> None:
    for word, number in zip(condition.words, condition.numbers):
        if not (unit and word[-1].isdigit()):
            continue
        start, place = f"{condition.field.name} is in {unit}, and {quoted(condition.text)}", condition.field.place
        if unit == "%" and abs(number) > 1:
            log.warn(f"{start} means {number:,.0%}; write {word}%, or {number:.0%} if that is meant", place)
        elif unit != "%" and 0 < abs(number) < _LEAST_BARS[unit]:
            log.warn(f"{start} is not; write {word}{unit}", place)


def _warn_of_months_without_a_rebalance(select: Selection, plan: Plan, log: Log) -> None:
    if select.months and plan.basket.prices:
        scheduled = months_with_a_rebalance(plan.schedule)
        # A list of dates may not have reached every month yet.
        idle = [str(month) for month in select.months if month not in scheduled]
        if idle and (plan.schedule.every != "dates" or len(idle) == len(select.months)):
            words = f"no rebalance falls in month {first_few(idle)} of select, so no member changes then"
            log.warn(f"{words}; name months that rebalance has", plan.basket.place("select"))


def _warn_of_other_spellings(table: FieldTable, plan: Plan, log: Log) -> None:
    """Data may cover many more symbols than the index, so only another spelling of one without any is in doubt."""
    known = {*plan.companies, *plan.securities.renamed_symbols}
    without_data = {bare(symbol): symbol for symbol in known.difference(table.symbols)}
    strangers = [symbol for symbol in table.symbols if symbol not in known and bare(symbol) in without_data]
    if strangers:
        pairs = first_few([f"{symbol} for {without_data[bare(symbol)]}" for symbol in strangers])
        log.warn(f"the data has {pairs}, which is left out; spell it as the prices do", Place(table.file))
