"""A textbook's figures as arrays, with a row a period and a column a member."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from indexcalc.files.basket.members.rows import MemberRow, scale_of
from indexcalc.files.basket.textbook.layout import Layout
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.headings import BASE, parse_heading
from indexcalc.files.text.numbers import parse_number, parse_price
from indexcalc.files.text.vocabulary import KNOWN, plain
from indexcalc.files.text.words.headings import DIVIDEND, INDEX, PRICE, QUANTITY, RETURN, SHARES, VALUE
from indexcalc.model.arrays import NAN, Floats, Mask, ratio_or
from indexcalc.model.member_table import carried
from indexcalc.model.periods import Timeline
from indexcalc.model.problems import InputError
from indexcalc.model.wording import first_few, quoted

# What a member counts as at the base, in a table without prices.
_PAR = 100.0
# Price relatives that are all below this are ratios, such as 1.25.
_LARGEST_RATIO = 5
_SOURCES = {RETURN: "returns", INDEX: "indices", VALUE: "values"}


class Figures(NamedTuple):
    timeline: Timeline
    prices: Floats
    # By measure, SHARES or QUANTITY. NaN for a period without a column.
    counts: dict[str, Floats]
    dividends: Floats | None
    prices_from: str | None
    # Whether the counts were worked out from values.
    has_derived_counts: bool


class FigureReader:
    def __init__(self, sheet: Sheet, layout: Layout, rows: Sequence[MemberRow], symbol: int, decimal: str) -> None:
        self.sheet, self.layout, self.rows, self.symbol, self.decimal = sheet, layout, rows, symbol, decimal
        # Returns and indices run from a base that has no column.
        self.starts_earlier = layout.leading == RETURN or (layout.leading == INDEX and not self._starts_at_par())
        self.size = len(layout.labels) + self.starts_earlier

    def read(self) -> Figures:
        counts = {own: self._by_period(own, self._period_of_count(own)) for own in (SHARES, QUANTITY) if self._has(own)}
        prices, prices_from = self._prices(counts)
        is_derived = not counts and self._has(VALUE)
        if is_derived:
            counts = self._counts_from_values(prices, prices_from is not None)
        return Figures(self._timeline(), prices, counts, self._dividends(), prices_from, is_derived)

    def _has(self, measure: str) -> bool:
        return measure in self.layout.columns

    def _timeline(self) -> Timeline:
        timeline = self.layout.timeline
        if not self.starts_earlier:
            return timeline
        if timeline.frequency == "step" and timeline.ordinals[0] == 0:
            return Timeline("step", np.arange(self.size))
        return timeline._replace(ordinals=np.append(timeline.ordinals[0] - 1, timeline.ordinals))

    def _period_of_count(self, measure: str) -> int:
        """A count that names no period is the latest, as a constituent's is, unless the periods make a history."""
        is_alone = len(self.layout.columns[measure]) == 1
        return 0 if is_alone and (self.size > 2 or self.layout.timeline.frequency != "step") else self.size - 1

    def _by_period(self, measure: str, unstated: int) -> Floats:
        """`unstated` is the period of a column that names none."""
        figures, timeline = np.full((self.size, len(self.rows)), NAN), self._timeline()
        if unstated - self.starts_earlier in self.layout.columns[measure]:
            # As "Shares" is beside "New shares".
            unstated = self.size - 1 - unstated
        for position, column in self.layout.columns[measure].items():
            heading = self.layout.headings[column]
            row = unstated if position is None else position + self.starts_earlier
            if self.starts_earlier and measure != self.layout.leading and (heading.side == BASE or heading.stamp == 0):
                row = 0
            role = measure if row == self.size - 1 else f"base_{measure}"
            if self.size > 2 or timeline.frequency != "step":
                role = measure if position is None else f"{measure} of {timeline.label(row)}"
            self.sheet.accounting.use(column, role)
            figures[row] = self._parsed(column, role)
        return figures

    def _parsed(self, column: int, role: str) -> Floats:
        name, measure = self.sheet.names[column], self.layout.headings[column].measure
        parse, values = parse_number if measure in (RETURN, INDEX) else parse_price, []
        for row in self.rows:
            text = row.cells[column]
            try:
                value = parse(text, self.decimal)
            except ValueError as error:
                self.sheet.log.error(f"{row.cells[self.symbol]}'s {role} {error}", row.place)
                value = NAN
            values.append(value * (1.0 if measure == PRICE else scale_of(text, name)))
        return np.array(values) * self._in_money_of_prices(column)

    def _in_money_of_prices(self, column: int) -> float:
        """Prices stay in the unit of the last, be that cents or thousands, and other money is put in it."""
        headings, prices = self.layout.headings, self.layout.columns.get(PRICE)
        if not prices or headings[column].measure not in (PRICE, DIVIDEND, VALUE):
            return 1.0
        unit = headings[max(prices.values())].scale
        return (headings[column].scale if headings[column].measure == PRICE else 1.0) / unit

    def _prices(self, counts: dict[str, Floats]) -> tuple[Floats, str | None]:
        leading = self.layout.leading
        if leading == PRICE:
            names = [self.sheet.names[column] for _, column in sorted(self.layout.columns[PRICE].items())]
            if not any(parse_heading(name) or plain(name) in KNOWN for name in names):
                self.sheet.log.note(f"read as prices: {first_few(names)}", self.sheet.place)
            return self._by_period(PRICE, self.size - 1), None
        if leading == VALUE:
            values = self._by_period(VALUE, 0)
            if counts:
                self.sheet.log.note("each price is the value ÷ the count beside it", self.sheet.place)
                return ratio_or(values, carried(next(iter(counts.values()))), NAN), None
            growth = ratio_or(values, values[0], NAN) if self.size > 1 else np.ones(values.shape)
        else:
            growth = self._compounded() if leading == RETURN else self._relatives()
        if self._has(PRICE):
            prices = self._by_period(PRICE, self.size - 1)
            known = int(np.isnan(prices).all(axis=1).argmin())
            return ratio_or(growth * prices[known], growth[known], NAN), None
        if counts:
            raise InputError(
                f"{_SOURCES[leading]} and counts give no weights without prices; add a base price or a weight column,"
                " or list the counts under columns: {ignore: [NAME]}",
                self.sheet.place,
            )
        self.sheet.log.note(
            f"there are {_SOURCES[leading]} and no prices, so each member starts at 100", self.sheet.place
        )
        return _PAR * growth, _SOURCES[leading]

    def _are_percentages(self, measure: str) -> Mask:
        """By period and member, for the periods that have a column."""
        columns = [column for _, column in sorted(self.layout.columns[measure].items())]
        return np.array([[row.cells[column].endswith("%") for row in self.rows] for column in columns])

    def _compounded(self) -> Floats:
        returns, has_sign = self._by_period(RETURN, self.size - 1)[1:], self._are_percentages(RETURN)
        bare = np.abs(np.nan_to_num(returns[~has_sign]))
        is_named = any(self.layout.headings[column].is_percent for column in self.layout.columns[RETURN].values())
        if bare.any():
            in_percent = is_named or has_sign.any() or bare.max() >= 1
            returns[~has_sign] /= 100 if in_percent else 1
            if not is_named:
                kind = "percentages" if in_percent else "fractions, so 0.05 is 5%; else write them with %"
                self.sheet.log.note(f"returns without a % sign are read as {kind}", self.sheet.place)
        self._require(returns >= -1, "a return of -100% or more")
        return np.vstack([np.ones(len(self.rows)), np.cumprod(1 + returns, axis=0)])

    def _relatives(self) -> Floats:
        indices = self._by_period(INDEX, self.size - 1)[int(self.starts_earlier) :]
        self._require(indices >= 0, "an index of zero or more")
        indices[self._are_percentages(INDEX)] *= _PAR
        if np.nanmax(indices) < _LARGEST_RATIO:
            self.sheet.log.note("the indices are read as ratios, so 1.25 is 125", self.sheet.place)
            indices *= _PAR
        if self.starts_earlier and self.size > 2:
            self.sheet.log.note("the indices' base of 100 is shown one period before the first", self.sheet.place)
        return np.vstack([np.ones((int(self.starts_earlier), len(self.rows))), indices / _PAR])

    def _require(self, is_sound: Mask, what: str) -> None:
        self.sheet.log.stop_on_errors()
        for member in np.flatnonzero(~is_sound.all(axis=0)).tolist():
            row = self.rows[member]
            self.sheet.log.error(f"{row.cells[self.symbol]} needs {what} for each period; give one", row.place)
        self.sheet.log.stop_on_errors()

    def _starts_at_par(self) -> bool:
        columns = self.layout.columns[INDEX]
        return len(columns) > 1 and all(row.cells[columns[0]].partition(self.decimal)[0] == "100" for row in self.rows)

    def _counts_from_values(self, prices: Floats, are_made_up: bool) -> dict[str, Floats]:
        columns = self.layout.columns[VALUE]
        is_spending = any(self.layout.headings[column].is_spending for column in columns.values())
        # Beside "base price" and "price", a "market cap" goes with the price.
        is_latest = self.layout.leading == PRICE and self.layout.labels[-1] is None and not is_spending
        counts = ratio_or(self._by_period(VALUE, self.size - 1 if is_latest else 0), prices, NAN)
        if set(columns) == {None} and self.size > 1:
            name, when = quoted(self.sheet.names[columns[None]]), "last" if is_latest else "first"
            self.sheet.log.note(f"{name} is taken as that of the {when} period", self.sheet.place)
        if are_made_up or self.layout.leading == VALUE:
            counts[1:] = NAN
        return {QUANTITY if is_spending else SHARES: counts}

    def _dividends(self) -> Floats | None:
        columns = self.layout.columns.get(DIVIDEND)
        if not columns or self.size < 2 or not (self._has(PRICE) or self._has(SHARES)):
            return None
        if None in columns and self.size > 2:
            raise InputError(
                f"{quoted(self.sheet.names[columns[None]])} does not say which period it was paid in;"
                f" name it like Dividend {self._timeline().label(-1)}",
                self.sheet.place,
            )
        dividends = np.nan_to_num(self._by_period(DIVIDEND, self.size - 1))
        if dividends[0].any():
            self.sheet.log.note(
                "the first period's dividends were paid before the base, and do not count", self.sheet.place
            )
        return dividends[1:]
