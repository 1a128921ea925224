"""Splits, changes of name and mergers, from the shares that a broker's rows add and take away."""

from collections import defaultdict
from collections.abc import Sequence
from math import isclose
from typing import NamedTuple

from indexcalc.equity.actions.catalogue import split_factor
from indexcalc.files.ledger.brokers import ratios
from indexcalc.files.ledger.brokers.known import BOOKED_WITHIN_DAYS, Known, deliverable, near, splits_of
from indexcalc.files.ledger.brokers.lines import Kind, Line, Money
from indexcalc.files.ledger.brokers.positions import Positions
from indexcalc.model.events import Event, ratio_text
from indexcalc.model.periods import Period
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import format_number

# A broker books cash in lieu up to this long after the shares.
_CASH_WITHIN_DAYS = 21
# A price may move this much on the day of its split.
_DAYS_MOVE = 0.24


class Leg(NamedTuple):
    """All of one day's rows that move one symbol in one direction."""

    line: Line
    shares: float
    cash: float

    @property
    def symbol(self) -> str:
        return self.line.symbol


class Reorganiser:
    """`cash_in_lieu` are the rows still to be explained. Those that an action accounts for are taken out."""

    def __init__(self, positions: Positions, known: Known, cash_in_lieu: list[Line], log: Log) -> None:
        self.positions, self.known, self.cash_in_lieu, self.log = positions, known, cash_in_lieu, log
        # A company acts once, however many accounts book it.
        self._made: list[Event] = []
        # By broker and split: the day on which it first booked that split.
        self._booked: dict[tuple[str, Event], int] = {}

    def events(self, lines: Sequence[Line]) -> list[Event]:
        """For the rows of one day. Each broker splits and rounds its own shares."""
        splitting = {line.broker for line in lines if line.kind is Kind.SPLIT}
        groups = defaultdict(list)
        for line in lines:
            groups[line.broker if line.broker in splitting else None].append(line)
        first = len(self._made)
        for group in groups.values():
            self._made += self._events_of(group)
        return self._made[first:]

    def _events_of(self, lines: Sequence[Line]) -> list[Event]:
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
        if self._is_recorded(old.line, "merger", "rename") or self._is_made(old, new):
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
        line, held = old.line, self._held_before_split(old.line, -old.shares)
        if self._is_recorded(line, "merger", "remove"):
            return []
        if line.kind is Kind.SPLIT and not old.cash and old.shares < held:
            return self._split(line, held, held - old.shares)
        paid = (
            Money(old.cash, line.cash.currency)
            if line.cash and old.cash > 0
            else self._take_cash(line, back=BOOKED_WITHIN_DAYS)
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
        line, held = new.line, self._held_before_split(new.line, new.shares)
        if line.kind is Kind.SPLIT and held:
            return self._split(line, held, held + new.shares)
        if line.kind is Kind.SPLIT and line.day <= self.positions.described_day and self._known_split(line):
            # It is a split of shares that are older than the history, and that the constituents will list.
            return []
        if any(event.other == line.symbol for event in deliverable(self.known.recorded, line.day)):
            return []
        if line.kind is Kind.SPINOFF and (spinoff := self._as_listed_spinoff(new)) is not None:
            return spinoff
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

    def _as_listed_spinoff(self, child: Leg) -> list[Event] | None:
        """A broker's row does not name the parent, but a download may list the parent's fall as a split."""
        line = child.line
        for split in deliverable(self.known.spinoff_factors, line.day):
            if possible := self.positions.possibly_at(line.broker, split.symbol, split.day):
                return self._spun_off(child, split, possible[0])
        return None

    def _spun_off(self, child: Leg, split: Event, held: float) -> list[Event]:
        line = child.line
        if made := [own for own in self._made if (own.day, own.other) == (split.day, child.symbol)]:
            # Another account has set the ratio, and this one has rounded differently.
            more = child.shares - held * (made[0].ratio or 0.0)
            gift = line.event("buy" if more > 0 else "sell")._replace(shares=abs(more), price=0.0)
            return [gift] if abs(more) > ratios.ROUNDING else []
        if self.positions.of(child.symbol):
            raise InputError(
                f"{split.symbol}'s split in {split.place} looks like this spin-off; record it with: indexcalc spinoff"
                f" {split.symbol} {child.symbol} RATIO --price PRICE --date {split.date}",
                line.place,
            )
        spinoff = line._replace(day=split.day, symbol=split.symbol).event("spinoff")
        return [spinoff._replace(other=child.symbol, ratio=child.shares / held)]

    def _held_before_split(self, line: Line, added: float) -> float:
        """In the row's own account."""
        known, fall = self._known_split(line), self.known.fall(line.symbol, line.day)
        possible = self.positions.possibly_at(line.broker, line.symbol, known.day if known else None)
        ratio = split_factor(known) if known else ratios.stated_in((line.description, line.word))
        fitting = (
            held
            for held in possible
            if (ratios.fits(ratio, held, held + added) if ratio else fall and _shows(fall.factor, 1 + added / held))
        )
        return next(fitting, possible[0] if possible else 0.0)

    def _known_split(self, line: Line) -> Event | None:
        """The same split as the ledger, a download or another account has it."""
        splits = [
            *deliverable(splits_of(line.symbol, self.known.recorded), line.day),
            *deliverable(splits_of(line.symbol, self.known.downloaded), line.day),
            *near(splits_of(line.symbol, self._made), line.day),
        ]
        since = line.day - BOOKED_WITHIN_DAYS
        return next((own for own in splits if self._booked.get((line.broker, own), line.day) >= since), None)

    def _first_booking(self, line: Line, ratio: float, known: Event | None) -> list[Event]:
        """The split itself, unless it is there already."""
        if known is None:
            return [self._on_the_day_of_its_fall(line, ratio).event("split")._replace(ratio=ratio)]
        if known.day != line.day:
            self.log.note(f"{line.symbol}'s split is taken on {known.date}, as in {known.place}", line.place)
        return []

    def _on_the_day_of_its_fall(self, line: Line, ratio: float) -> Line:
        fall = self.known.fall(line.symbol, line.day)
        if not (fall and ratios.stands_out(ratio) and ratios.stands_out(fall.factor)):
            return line
        gives_new_holding = _shows(fall.factor, ratio - 1) and not _shows(fall.factor, ratio)
        if gives_new_holding or not isclose(fall.factor, ratio, rel_tol=_DAYS_MOVE):
            self.log.warn(
                f"this row makes a split of {ratio_text(ratio)}, but {line.symbol}'s closes show one of about"
                f" {fall.factor:.2g}; look for a missing trade, or record the split's own ratio",
                line.place,
                about=line.day,
            )
        elif fall.day != line.day:
            self.log.note(f"{line.symbol}'s split is taken on {Period('day', fall.day)}, as in its closes", line.place)
            return line._replace(day=fall.day)
        return line

    def _split(self, line: Line, before: float, after: float, fall: float | None = None) -> list[Event]:
        if isclose(before, after, abs_tol=ratios.ROUNDING / 10):
            return []
        known = self._known_split(line)
        if known:
            self._booked.setdefault((line.broker, known), line.day)
        ratio = split_factor(known) if known else self._ratio(line, before, after, fall)
        events = self._first_booking(line, ratio, known)
        left = before * ratio - after
        # The fraction is one of the new shares, so it cannot go before they come.
        settled = line._replace(day=max(own.day for own in (line, known, *events) if own))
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
            events.append(_trade(settled, "sell", left, self._take_cash(line)))
        elif left < -ratios.ROUNDING:
            events.append(settled.event("buy")._replace(shares=-left, price=0.0))
        return events

    def _ratio(self, line: Line, before: float, after: float, fall: float | None) -> float:
        if stated := ratios.stated_in((line.description, line.word)):
            return stated
        if not fall and (in_closes := self.known.fall(line.symbol, line.day)):
            fall = in_closes.factor
        exact = ratios.exact(before, after)
        candidates = ratios.leaving_a_fraction(before, after) if after.is_integer() else []
        if not candidates or (exact in ratios.USUAL and not self._cash_for(line)):
            return exact
        if len(candidates) > 1 and fall:
            candidates = [ratio for ratio in candidates if _shows(fall, ratio)]
        if len(candidates) != 1:
            raise InputError(
                f"several ratios turn {format_number(before)} {line.symbol} into {format_number(after)} and cash;"
                f" record the right one with: indexcalc split {line.symbol} RATIO --date {Period('day', line.day)}",
                line.place,
            )
        return candidates[0]

    def _is_made(self, old: Leg, new: Leg) -> bool:
        """Whether another account has booked this merger or change of name on the same terms."""
        return any(
            (own.symbol, own.other) == (old.symbol, new.symbol) and isclose(own.ratio or 1, new.shares / old.shares)
            for own in near(self._made, old.line.day)
        )

    def _is_recorded(self, line: Line, *actions: str) -> bool:
        return any(own.symbol == line.symbol and own.action in actions for own in near(self.known.recorded, line.day))

    def _cash_for(self, line: Line, back: int = 0) -> Line | None:
        near = (own for own in self.cash_in_lieu if -back <= own.day - line.day <= _CASH_WITHIN_DAYS)
        return next((own for own in near if own.symbol == line.symbol and own.signed_cash > 0), None)

    def _take_cash(self, line: Line, back: int = 0) -> Money | None:
        if found := self._cash_for(line, back):
            self.cash_in_lieu.remove(found)
        return found.cash if found else None


def _shows(fall: float, ratio: float) -> bool:
    return abs(ratio / fall - 1) < 0.08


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
