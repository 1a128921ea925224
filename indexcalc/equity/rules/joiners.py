"""How much of a joiner an index takes between rebalances, where it follows target weights."""

from typing import NamedTuple

import numpy as np

from indexcalc.equity.state.book import Book
from indexcalc.model.arrays import Floats
from indexcalc.model.events import Event
from indexcalc.model.problems import InputError, Log
from indexcalc.model.wording import percent_text


class Vacancy(NamedTuple):
    """What a member had when it left."""

    value: float
    target: float


class Joiner(NamedTuple):
    column: int
    event: Event
    # The place that it takes.
    vacancy: Vacancy | None


class Turnover(NamedTuple):
    """One day's changes of members and targets."""

    joiners: list[Joiner]
    vacancies: list[Vacancy]
    # By column: the events that state a member's new target.
    reweighted: dict[int, Event]


def size_equally(book: Book, turnover: Turnover) -> None:
    """A joiner takes the value of the member that it replaces, or else the average."""
    values = _member_values(book)
    largest_vacancy = max((vacancy.value for vacancy in turnover.vacancies), default=0.0)
    average = float(values[values > 0].mean()) if values.any() else largest_vacancy or 1.0
    for column, _, vacancy in turnover.joiners:
        if book.is_member[column]:
            _give_value(book, column, vacancy.value if vacancy and vacancy.value > 0 else average)


def size_by_target(book: Book, turnover: Turnover, log: Log) -> None:
    """A joiner has a weight of its own, or takes over the target and value of the member that it replaces."""
    stated = dict(turnover.reweighted)
    for column, event, vacancy in turnover.joiners:
        if event.weight is not None:
            stated.setdefault(column, event)
        elif vacancy:
            book.target[column] = vacancy.target
            _give_value(book, column, vacancy.value)
        else:
            raise InputError(
                f"{event.symbol} needs a weight, or a member that leaves on {event.date} whose place it takes",
                event.place,
            )
    if stated:
        _set_targets(book, stated, log)
    unsized = [column for column, _, _ in turnover.joiners if book.is_member[column] and not book.index_shares[column]]
    if unsized:
        _buy_at_target(book, unsized)


def _set_targets(book: Book, stated: dict[int, Event], log: Log) -> None:
    """Stated targets hold exactly, and the other members share the rest pro rata."""
    columns = list(stated)
    weights = np.array([event.weight for event in stated.values()], dtype=float)
    total, last = float(weights.sum()), stated[columns[-1]]
    adding_up = f"the weights of {last.date} add up to {percent_text(total)}"
    book.target[columns] = 0.0
    others = book.target.sum()
    if others > 0 and total > 1 + 1e-9:
        raise InputError(f"{adding_up}; keep them within 100%", last.place)
    if others > 0:
        book.target *= max(1 - total, 0.0) / others
    elif abs(total - 1) > 0.02:
        log.warn(f"{adding_up} and were scaled to 100%", last.place, about=last.day)
    book.target[columns] = weights


def _buy_at_target(book: Book, columns: list[int]) -> None:
    """The other members keep their index shares, and the index grows by what these need."""
    weights = book.target[columns] / book.target[book.is_member].sum()
    others = float(_member_values(book).sum())
    total = others / (1 - weights.sum()) if others and weights.sum() < 1 else 1.0
    for column, weight in zip(columns, weights):
        _give_value(book, column, weight * total)


def _member_values(book: Book) -> Floats:
    return np.where(book.is_member, book.index_shares * book.index_currency_prices, 0.0)


def _give_value(book: Book, column: int, value: float) -> None:
    price = book.price[column] * book.fx[column]
    book.index_shares[column] = value / price if price > 0 else 0.0
