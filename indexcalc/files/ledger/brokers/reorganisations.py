"""Splits, changes of name and mergers, from the shares that a broker's rows add and take away."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import isclose
from typing import NamedTuple

from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.files.ledger.brokers import ratios
from indexcalc.files.ledger.brokers.lines import Kind, Line, Money
from indexcalc.files.ledger.brokers.positions import Positions
from indexcalc.model.events import Event, ratio_text
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import format_number

# A broker books an action up to this long after it, and its cash in lieu up to that long after the shares.
_BOOKED_WITHIN_DAYS, _CASH_WITHIN_DAYS = 7, 21


class Leg(NamedTuple):
    """All of one day's rows that move one symbol in one direction."""

    line: Line
    shares: float
    cash: float

    @property
    def symbol(self) -> str:
        return self.line.symbol


class Known(NamedTuple):
    """What the other files say."""

    # The basket's own ledger, and the splits that its downloads list.
    recorded: Sequence[Event]
    downloaded: Sequence[Event]
    # A symbol's last close before a day ÷ its next one, or None.
    fall: Callable[[str, int], float | None]


class Reorganiser:
    """`cash_in_lieu` are the rows still to be explained. Those that an action accounts for are taken out."""

    def __init__(self, positions: Positions, known: Known, cash_in_lieu: list[Line], log: Log) -> None:
        self.positions, self.known, self.cash_in_lieu, self.log = positions, known, cash_in_lieu, log

    def events(self, lines: Sequence[Line]) -> list[Event]:
        """For the rows of one day."""
        coming, going = _legs(lines, 1), _legs(lines, -1)
        going = [self._under_its_held_symbol(leg, coming) for leg in going]
        events = []
        for old in going:
            new = self._successor(old, going, coming)
            if new:
                coming.remove(new)
            events += self._exchanged(old, new) if new else self._gone(old)
        return events + [event for new in coming for event in self._come(new)]

    def _under_its_held_symbol(self, leg: Leg, coming: Sequence[Leg]) -> Leg:
        """The old shares often leave under a number that no other row has."""
        if self.positions.of(leg.symbol):
            return leg
        alike = [own.symbol for own in coming if self.positions.of(own.symbol)]
        holders = self.positions.holding(leg.shares)
        symbols = [symbol for symbol in holders if symbol in alike] or holders
        if len(symbols) != 1 and len(coming) == 1 and coming[0].line.kind is Kind.SPLIT:
            symbols = [coming[0].symbol]
        return leg._replace(line=leg.line._replace(symbol=symbols[0])) if len(symbols) == 1 else leg

    def _successor(self, old: Leg, going: Sequence[Leg], coming: Sequence[Leg]) -> Leg | None:
        if same := next((new for new in coming if new.symbol == old.symbol), None):
            return same
        others = [own for own in coming if own.line.kind is not Kind.SPINOFF]
        others = [new for new in others if all(new.symbol != leg.symbol for leg in going)]
        if len(others) > 1:
            others = [
                new for new in others if new.shares == old.shares or isclose(-new.cash, old.cash or -1, rel_tol=0.01)
            ]
            if len(others) != 1:
                raise InputError(
                    f"several securities change on this date, and the rows do not say what {old.symbol} became; record"
                    f" it with merger or rename, and leave these rows out with actions: {{{old.line.word}: skip}}",
                    old.line.place,
                )
        return others[0] if others else None

    def _exchanged(self, old: Leg, new: Leg) -> list[Event]:
        if old.symbol == new.symbol:
            return self._split(new.line, old.shares, new.shares, _fall(old.line, new.line))
        if self._is_recorded(old.line, "merger", "rename"):
            return []
        if Kind.MERGER not in (old.line.kind, new.line.kind) and not self.positions.of(new.symbol):
            renamed = old.line.event("rename")._replace(other=new.symbol)
            if paid := self._cash_for(old.line):
                self.cash_in_lieu[self.cash_in_lieu.index(paid)] = paid._replace(symbol=new.symbol)
            return [renamed, *self._split(new.line, old.shares, new.shares, _fall(old.line, new.line))]
        return [self._merger(old, new)]

    def _merger(self, old: Leg, new: Leg) -> Event:
        """Its cash is what the two sides differ by, and what is paid for the old shares or a fraction of a new one."""
        merger = old.line.event("merger")._replace(other=new.symbol, ratio=new.shares / old.shares)
        paid = [money for leg in (old, new) if (money := self._take_cash(leg.line))]
        if old.line.cash and old.cash > 0 >= new.cash and old.cash + new.cash > 0.005:
            paid.append(old.line.cash._replace(amount=old.cash + new.cash))
        if not paid:
            return merger
        return merger._replace(amount=sum(money.amount for money in paid) / old.shares, currency=paid[0].currency)

    def _gone(self, old: Leg) -> list[Event]:
        line, held = old.line, self.positions.of(old.symbol)
        if self._is_recorded(line, "merger", "remove"):
            return []
        if line.kind is Kind.SPLIT and not old.cash and old.shares < held:
            return self._split(line, held, held - old.shares)
        paid = (
            Money(old.cash, line.cash.currency)
            if line.cash and old.cash > 0
            else self._take_cash(line, back=_BOOKED_WITHIN_DAYS)
        )
        if paid:
            return [_trade(line, "sell", old.shares, paid)]
        if line.price and not line.price.amount:
            return [line.event("sell")._replace(shares=old.shares, price=0.0)]
        self.log.warn(
            f"{format_number(old.shares)} {old.symbol} leave with nothing in return, and are taken out at their close;"
            " if they were worthless or paid for, record that with remove --price",
            line.place,
            about=line.day,
        )
        return [line.event("transfer-out")._replace(shares=old.shares)]

    def _come(self, new: Leg) -> list[Event]:
        line, held = new.line, self.positions.before_splits(new.symbol, new.line.day - _BOOKED_WITHIN_DAYS)
        if line.kind is Kind.SPLIT and held:
            return self._split(line, held, held + new.shares)
        if any(event.other == line.symbol for event in self._near(self.known.recorded, line.day)):
            return []
        if line.kind is not Kind.SPINOFF and line.cash and new.cash < 0:
            self.log.note(
                f"{format_number(new.shares)} {new.symbol} come without an order, and count as bought at the row's"
                " value; if a spin-off gave them, record that",
                line.place,
            )
            return [_trade(line, "buy", new.shares, Money(-new.cash, line.cash.currency))]
        if line.kind is not Kind.SPINOFF:
            self.log.warn(
                f"{format_number(new.shares)} {new.symbol} come from a company's action on shares that are not held,"
                " and count as a gain; add the earlier history, or list the holding in the constituents",
                line.place,
                about=line.day,
            )
        # What a spin-off hands out makes up for its parent's fall.
        return [line.event("buy")._replace(shares=new.shares, price=0.0)]

    def _split(self, line: Line, before: float, after: float, fall: float | None = None) -> list[Event]:
        if isclose(before, after, abs_tol=ratios.ROUNDING / 10):
            return []
        recorded = self._splits_of(self.known.recorded, line)
        ratio = split_factor(recorded[0]) if recorded else self._ratio(line, before, after, fall)
        events = [] if recorded else [line.event("split")._replace(ratio=ratio)]
        left = before * ratio - after
        if events and ratios.is_odd(ratio):
            self.log.warn(
                f"{format_number(before)} {line.symbol} become {format_number(after)}, which is no usual split;"
                " look for a missing trade, or record the split's own ratio",
                line.place,
                about=line.day,
            )
        if not ratios.fits(ratio, before, after):
            self.log.warn(
                f"{line.symbol}'s split of {ratio_text(ratio)} makes {format_number(before * ratio)} shares of"
                f" {format_number(before)}, where this leaves {format_number(after)}; look for a missing trade",
                line.place,
                about=line.day,
            )
        elif left > ratios.ROUNDING:
            events.append(_trade(line, "sell", left, self._take_cash(line)))
        elif left < -ratios.ROUNDING:
            events.append(line.event("buy")._replace(shares=-left, price=0.0))
        return events

    def _ratio(self, line: Line, before: float, after: float, fall: float | None) -> float:
        downloaded = [split_factor(event) for event in self._splits_of(self.known.downloaded, line)]
        if stated := next(iter(downloaded), None) or ratios.stated_in((line.description, line.word)):
            return stated
        exact, fall = ratios.exact(before, after), fall or self.known.fall(line.symbol, line.day)
        candidates = ratios.leaving_a_fraction(before, after) if after.is_integer() else []
        if not candidates or (exact in ratios.USUAL and not self._cash_for(line)):
            return exact
        if len(candidates) > 1 and fall:
            candidates = [ratio for ratio in candidates if abs(ratio / fall - 1) < 0.08]
        if len(candidates) != 1:
            raise InputError(
                f"several ratios turn {format_number(before)} {line.symbol} into {format_number(after)} and cash;"
                f" record the right one with: indexcalc split {line.symbol} RATIO --date {Period('day', line.day)}",
                line.place,
            )
        return candidates[0]

    def _near(self, events: Sequence[Event], day: int) -> list[Event]:
        return [event for event in events if abs(event.day - day) <= _BOOKED_WITHIN_DAYS]

    def _splits_of(self, events: Sequence[Event], line: Line) -> list[Event]:
        return [own for own in self._near(events, line.day) if own.symbol == line.symbol and split_factor(own) != 1]

    def _is_recorded(self, line: Line, *actions: str) -> bool:
        return any(
            own.symbol == line.symbol and own.action in actions for own in self._near(self.known.recorded, line.day)
        )

    def _cash_for(self, line: Line, back: int = 0) -> Line | None:
        near = (own for own in self.cash_in_lieu if -back <= own.day - line.day <= _CASH_WITHIN_DAYS)
        return next((own for own in near if own.symbol == line.symbol and own.signed_cash > 0), None)

    def _take_cash(self, line: Line, back: int = 0) -> Money | None:
        if found := self._cash_for(line, back):
            self.cash_in_lieu.remove(found)
        return found.cash if found else None


def _legs(lines: Sequence[Line], sign: int) -> list[Leg]:
    by_symbol = defaultdict(list)
    for line in (line for line in lines if sign * line.quantity > 0):
        by_symbol[line.symbol].append(line)
    return [
        Leg(own[0], sum(abs(line.quantity) for line in own), sum(line.signed_cash for line in own))
        for own in by_symbol.values()
    ]


def _fall(old: Line, new: Line) -> float | None:
    """The old shares' price ÷ the new ones', where the rows have both."""
    if not (old.price and new.price and old.price.amount and new.price.amount):
        return None
    return old.price.amount / new.price.amount


def _trade(line: Line, action: str, shares: float, paid: Money | None) -> Event:
    """At the close, where the file has no cash for it."""
    trade = line.event(action)._replace(shares=shares)
    if not paid:
        return trade
    price = line.price
    if price and price.amount and paid.currency and price.currency not in (None, paid.currency):
        return trade._replace(
            price=price.amount, currency=price.currency, total=paid.amount, total_currency=paid.currency
        )
    return trade._replace(price=paid.amount / shares, total=paid.amount, currency=paid.currency)
