"""Each company's currency, group and rate of withholding, from the row on which each is first known.

What is stated for a company beats what it inherits from its parent, and no row says anything about an earlier time.
In a portfolio, a currency comes from the constituents, else the prices, else the first purchase.
"""

from collections import deque
from collections.abc import Collection, Mapping, Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from indexcalc.equity.actions.action import Change
from indexcalc.equity.actions.catalogue import brings_in
from indexcalc.equity.prepare.history import History
from indexcalc.equity.prepare.listings import rows_by_day
from indexcalc.equity.state.traits import Traits
from indexcalc.model.arrays import Ints, is_missing
from indexcalc.model.basket import Basket, Constituent
from indexcalc.model.dated import Dated, Statement
from indexcalc.model.minor_units import MINOR_UNITS, major
from indexcalc.model.periods import NO_DATE
from indexcalc.model.prices import all_quoted_in
from indexcalc.model.problems import InputError, Log
from indexcalc.model.rulebook.fields import FieldTable
from indexcalc.model.wording import first_few

_FIELDS = ("currency", "group", "withholding")
# Constituents may give these too, but no event does.
_LISTED_FIELDS = (*_FIELDS, "company", "calendar")
# Before every row: what the constituents say.
_FROM_THE_START = -1


class DatedMembers(NamedTuple):
    table: FieldTable
    # Those of the table's rows.
    columns: Ints
    described_day: float
    # A moment is a place among these.
    days: Ints


class _Collector:
    """Hears the changes and any dated constituents in order."""

    def __init__(self, basket: Basket, listed: Sequence[Constituent | None], priced_in: Mapping[int, str]) -> None:
        self.basket, self.listed, self.priced_in = basket, listed, priced_in
        self.now: dict[str, Any] = {
            field: np.array([getattr(member, field, None) for member in listed], dtype=object)
            for field in _LISTED_FIELDS
        }
        for column, currency in priced_in.items():
            self.now["currency"][column] = currency
        self.first = {field: list(values) for field, values in self.now.items()}
        self.statements: dict[str, list[Statement]] = {field: [] for field in _LISTED_FIELDS}
        # The companies that the basket or a row of their own has brought in, and those that have inherited.
        self.introduced = {column for column, member in enumerate(listed) if member}
        self.heirs: set[int] = set()
        self.joiners: list[Change] = []
        # Takeovers whose buyer a portfolio knows only by what it inherits from the target.
        self.unknown_buyers: list[tuple[Change, str]] = []

    def describe(self, leaver: Change) -> None:
        self._state(leaver, _FROM_THE_START)

    def hear(self, change: Change) -> None:
        action, column = change.action, change.column
        if action.joins or (column not in self.introduced and brings_in(action)):
            self._state(change, change.row)
        # An index takes no shares of a buyer, but a portfolio does.
        if change.other is not None and (action.child_price(change.event) is not None or self.basket.method.traded):
            self._inherit(change, change.other)

    def hear_listing(self, dated: DatedMembers, day: int, rows: Ints) -> None:
        """What a listing says holds from the row after its close. The constituents overrule an earlier one."""
        moment, columns = int(dated.days.searchsorted(day, side="right")), dated.columns[rows]
        for field in dated.table.columns.keys() & _LISTED_FIELDS:
            values = dated.table.columns[field][rows]
            is_news = ~is_missing(values) & (values != self.now[field][columns])
            for column, value in zip(columns[is_news].tolist(), values[is_news].tolist()):
                if day > dated.described_day or getattr(self.listed[column], field, None) is None:
                    self.now[field][column] = value
                    self.statements[field].append(Statement(moment, column, value))

    def _state(self, change: Change, moment: int) -> None:
        member = self.listed[change.column]
        for field in _FIELDS:
            value = getattr(change.event, field)
            is_outdated = change.in_constituents and getattr(member, field, None) is not None
            if value is not None and not is_outdated:
                self._set(field, change.column, value, moment)
        if change.column not in self.introduced and moment != _FROM_THE_START:
            self.joiners.append(change._replace(event=change.event._replace(**self._traits(change.column))))
        self.introduced.add(change.column)

    def _inherit(self, change: Change, heir: int) -> None:
        # Dated constituents give the same levels from any base, so a child inherits what a later listing leaves blank.
        is_listed_later = self.basket.listings and change.in_constituents
        if (heir in self.introduced and not is_listed_later) or heir in self.heirs:
            return
        self.heirs.add(heir)
        if change.action.leaves and heir not in self.priced_in and (currency := self.now["currency"][change.column]):
            self.unknown_buyers.append((change, currency))
        for field, value in self._traits(change.column).items():
            if value is not None and self.now[field][heir] is None:
                self._set(field, heir, value, change.row)

    def _traits(self, column: int) -> dict[str, Any]:
        return {field: self.now[field][column] for field in _FIELDS}

    def _set(self, field: str, column: int, value: Any, moment: int) -> None:
        if field == "currency" and column in self.priced_in:
            return
        self.now[field][column] = value
        if moment == _FROM_THE_START:
            self.first[field][column] = value
        else:
            self.statements[field].append(Statement(moment, column, value))

    def dated(self, field: str) -> Dated:
        return Dated.of(self.first[field], self.statements[field])


def collect_traits(
    basket: Basket,
    companies: Sequence[str],
    changes: Sequence[Change],
    base: int,
    log: Log,
    history: History | None = None,
    dated: DatedMembers | None = None,
) -> Traits:
    """With `history`, its prices may give currencies."""
    members = {member.symbol: member for member in basket.constituents or ()}
    listed = [members.get(company) for company in companies]
    priced_in = _currencies_from_prices(companies, listed, history, log) if history else {}
    collector = _Collector(basket, listed, priced_in)
    leavers = _unlisted_leavers(changes, collector.introduced)
    for leaver in leavers:
        collector.describe(leaver)
    _hear_in_order(collector, changes, dated)
    traits = Traits(
        names=_names(listed, dated),
        currency=collector.dated("currency").converted(lambda own: own or basket.parents_currency, object),
        group=collector.dated("group"),
        company=collector.dated("company"),
        calendar=collector.dated("calendar"),
        withholding=collector.dated("withholding").converted(
            lambda rate: basket.withholding if rate is None else rate, float
        ),
    )
    if basket.group_cap and "group" not in basket.data_fields:
        from indexcalc.equity.prepare.trait_checks import check_groups

        check_groups(traits.group, collector.joiners, log)
    if basket.fx and set(traits.currency.distinct()) - {None, basket.default_currency}:
        from indexcalc.equity.prepare.trait_checks import warn_of_joiners_without_currency, warn_of_leavers_currencies

        warn_of_joiners_without_currency(basket, collector.joiners, log)
        unplaced = [leaver for leaver in leavers if leaver.row > base and leaver.column not in priced_in]
        warn_of_leavers_currencies(basket, unplaced, log)
        for takeover, currency in collector.unknown_buyers:
            event = takeover.event
            log.note(f"{event.other} has no currency and is taken in {currency}, like {event.symbol}", event.place)
    return traits


def _hear_in_order(collector: _Collector, changes: Sequence[Change], dated: DatedMembers | None) -> None:
    waiting = deque(change for change in changes if change.other is not None or brings_in(change.action))
    if dated:
        for day, rows in rows_by_day(dated.table, dated.columns, NO_DATE, inf):
            while waiting and waiting[0].event.day <= day:
                collector.hear(waiting.popleft())
            collector.hear_listing(dated, day, rows)
    for change in waiting:
        collector.hear(change)


def _names(listed: Sequence[Constituent | None], dated: DatedMembers | None) -> list[str | None]:
    names = [member.name if member else None for member in listed]
    if dated and "name" in dated.table.columns:
        for column, name in zip(dated.columns.tolist(), dated.table.columns["name"].tolist()):
            if column >= 0:
                names[column] = names[column] or name
    return names


def _currencies_from_prices(
    companies: Sequence[str], listed: Sequence[Constituent | None], history: History, log: Log
) -> dict[int, str]:
    """By column, for the companies that the constituents give no currency."""
    if not history.table.quoted_in:
        return {}
    quoted_in = all_quoted_in(
        {tenure.name: codes}
        for symbol, codes in history.table.quoted_in.items()
        for tenure in history.securities.priced_companies(symbol)
    )
    found = {}
    for column, (company, member) in enumerate(zip(companies, listed)):
        codes = sorted(quoted_in.get(company, ()))
        if member and member.currency:
            if set(map(_unit, codes)) - {_unit(member.currency)}:
                words = f"{company}'s prices are marked {first_few(codes)}, and are taken in {member.currency}"
                log.warn(f"{words} as the constituents say; correct one of the two", member.place)
        elif len(set(map(_unit, codes))) > 1:
            raise InputError(f"{company} has prices in {first_few(codes)}; give all of them in one currency")
        elif codes:
            found[column] = codes[0]
    return found


def _unit(code: str) -> tuple[str, bool]:
    """GBp and GBX are one unit, and GBP is another."""
    return major(code), code in MINOR_UNITS


def _unlisted_leavers(changes: Sequence[Change], listed: Collection[int]) -> list[Change]:
    """Members that left before the date that the constituents describe, and that no earlier row says anything of."""
    known, bought, leavers = set(listed), set[int](), []
    # A trade's currency may be only that of its money, so a removal that states one says more.
    removed = {own.column for own in changes if own.action.leaves and own.in_constituents and own.event.currency}
    for change in changes:
        action, event = change.action, change.event
        if action.direction and change.in_constituents and change.column in removed:
            continue
        # A holding that the constituents lack has been sold out.
        goes = action.leaves or (action.direction < 0 and change.column not in bought)
        if goes and change.in_constituents and change.column not in known:
            leavers.append(change)
        if action.direction > 0:
            bought.add(change.column)
        if goes or action.joins or (brings_in(action) and event.currency):
            known.add(change.column)
        if change.other is not None and action.child_price(event) is not None:
            known.add(change.other)
    return leavers
