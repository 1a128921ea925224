"""`constituents` and `reviews`."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from indexcalc.model.rulebook.reviews import Review, Roster, Verdicts
from indexcalc.model.wording import count, first_few
from indexcalc.render import figures as f
from indexcalc.render.document import (
    Block,
    Column,
    Document,
    Grid,
    Heading,
    Words,
    records,
    shortened,
    without_empty_columns,
)

ROSTER_COLUMNS = ("date", "symbol", "price", "fx", "index_shares", "weight_pct")


def roster_rows(rosters: Sequence[Roster]) -> Iterator[tuple[Any, ...]]:
    for own in rosters:
        figures = (own.prices, own.rates, own.index_shares, 100 * own.weights)
        yield from zip(repeat(own.date), own.symbols, *(values.tolist() for values in figures))


def rosters_document(name: str, rosters: Sequence[Roster], as_next_opens: bool) -> Document:
    def blocks(everything: bool) -> Iterator[Block]:
        dates = " to ".join(dict.fromkeys(own.date or "now" for own in (rosters[0], rosters[-1])))
        yield Heading(name, f"{'As the day opens after' if as_next_opens else 'At the close of'} {dates}")
        listed = list(roster_rows(rosters if everything else rosters[-31:]))
        if len(rosters) == 1:
            shown, caption = shortened(sorted(listed, key=lambda row: -row[5]), everything, 30, "largest")
        else:
            shown, caption = shortened(listed, everything, 30, "last", tail=True)
            caption = caption and "The last 30. Add --all to see every one."
        prices, rates = f.aligned(row[2] for row in shown), f.aligned(row[3] for row in shown)
        shares, has_rates = f.aligned((row[4] for row in shown), least=0), any(row[3] != 1 for row in shown)
        rows = [
            [row[1], (row[0] or "") * (len(rosters) > 1), price, rate * has_rates, held, f.percent(row[5] / 100)]
            for row, price, rate, held in zip(shown, prices, rates, shares)
        ]
        titles = [
            Column("Symbol", "text"),
            Column("Date", "label"),
            *map(Column, ("Price", "Rate", "Index shares", "Weight")),
        ]
        yield without_empty_columns(Grid("", titles, rows, caption))

    return Document(
        lambda: {"name": name, "constituents": records(ROSTER_COLUMNS, roster_rows(rosters))},
        ROSTER_COLUMNS,
        lambda: roster_rows(rosters),
        str(len(rosters[-1].symbols)),
        blocks,
    )


def verdicts_document(name: str, found: Verdicts) -> Document:
    columns, selected = ("symbol", "selected", "rank", "reason"), sum(own.is_selected for own in found.verdicts)
    dates = {"date": found.date, "selection_date": found.selection_date}

    def blocks(everything: bool) -> Iterator[Block]:
        data = f", on the data of {found.selection_date}" if found.selection_date != found.date else ""
        yield Heading(
            name, f"The review of {found.date or 'the base'}{data}: {selected:,} of {len(found.verdicts):,} in"
        )
        shown, caption = shortened(found.verdicts, everything, 60, "first")
        rows = [[own.symbol, "in" if own.is_selected else "out", own.reason] for own in shown]
        yield Grid("", [Column("Symbol", "label"), Column("", "label"), Column("Why", "text")], rows, caption)

    return Document(
        lambda: {"name": name, **dates, "constituents": records(columns, found.verdicts)},
        columns,
        lambda: found.verdicts,
        str(selected),
        blocks,
    )


def reviews_document(name: str, reviews: Sequence[Review]) -> Document:
    columns = ("date", "selection_date", "reference_date", "added", "removed", "turnover_pct", "pending")
    rows = [(*own[:5], f.pct(own.turnover), own.is_pending) for own in reviews]

    def blocks(everything: bool) -> Iterator[Block]:
        yield Heading(name, count(len(reviews), "review"))
        shown, caption = shortened(reviews, everything, 20, "latest", tail=True)
        titles = [Column(title, "label") for title in ("Date", "Selection", "Reference")]
        titles += [Column("Added", "text"), Column("Removed", "text"), Column("Turnover"), Column("", "label")]
        if shown:
            yield without_empty_columns(Grid("", titles, [_review_cells(own, everything) for own in shown], caption))
        else:
            yield Words("The index has not rebalanced since its base.")

    return Document(
        lambda: {"name": name, "reviews": records(columns, rows)},
        columns,
        lambda: [(*row[:3], " ".join(own.added), " ".join(own.removed), *row[5:]) for row, own in zip(rows, reviews)],
        str(len(reviews)),
        blocks,
    )


def _review_cells(review: Review, everything: bool) -> list[str]:
    earlier = [date or "" if date != review.date else "" for date in (review.selection_date, review.reference_date)]
    moved = [first_few(symbols, len(symbols) if everything else 4) for symbols in (review.added, review.removed)]
    turnover = "" if review.turnover is None else f.percent(review.turnover)
    return [review.date or "now", *earlier, *moved, turnover, "pending" if review.is_pending else ""]
