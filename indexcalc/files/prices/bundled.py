"""A quicker way to read many long tables with one header. It gives up unless `alike` would read them the same."""

from collections.abc import Sequence

import numpy as np

from indexcalc.files.prices import long, vendors
from indexcalc.files.prices.alike import note_settled
from indexcalc.files.prices.dating import first_date
from indexcalc.files.prices.layouts import find_layout
from indexcalc.files.prices.long import Files, LongRows, Parsed
from indexcalc.files.prices.long_plan import plan_for
from indexcalc.files.prices.offices.recognition import is_statistical
from indexcalc.files.prices.purpose import Purpose
from indexcalc.files.prices.rates import labelled_cells
from indexcalc.files.system.content import Content
from indexcalc.files.system.paths import stem_of
from indexcalc.files.table.bundle import Bundle, NotAlike
from indexcalc.files.table.columns import Coded
from indexcalc.files.table.sheet import Sheet, open_sheet
from indexcalc.files.text.date_column import LEFT_OUT, DateColumn, Dates, are_iso_days, parse_dates, proves_order
from indexcalc.files.text.rows import Row
from indexcalc.model.arrays import distinct
from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError, Log, Unclear


def read_together(sources: Sequence[Source], purpose: Purpose, log: Log) -> LongRows | None:
    """None if anything is amiss. Each file is then read alone, which either works or says exactly what is wrong."""
    trial = Log()
    try:
        rows = _LikeFiles(open_sheet(sources[0], trial), purpose).read(sources)
    except (NotAlike, InputError):
        return None
    log.absorb(trial.warnings, trial.notes)
    return rows


class _LikeFiles:
    def __init__(self, first: Sheet, purpose: Purpose) -> None:
        if not first.sample_rows or first.source.rates or first.units or is_statistical(first):
            raise NotAlike
        self.first, self.purpose = first, purpose
        self.layout = find_layout(first, purpose.field)
        if self.layout.form != "long":
            raise NotAlike
        self.plan = plan_for(first, self.layout, purpose)
        self.header_decides = not (first.cells.consulted or first.symbols_row or self.plan.meaning.rate_label)
        self.vendor_marks = self._vendor_marks(first.name, first.sample_rows[0])
        self.own_symbols: list[str] = []

    def read(self, sources: Sequence[Source]) -> LongRows:
        first, plan = self.first, self.plan
        bundle = Bundle(first, [source.path for source in sources], self._check)
        table, sizes = bundle.read(plan.request)
        files = Files(bundle.names, sizes.tolist())
        keys = long.keys_in(table, plan, files, self.own_symbols, first)
        when = long.dates_in(table, plan, files, first, self.purpose)
        dates = first.dates(when, table, plan.meaning.vendor.date_order)
        first.log.stop_on_errors()
        self._check_dates(when, dates, files, sources)
        return long.long_rows(Parsed(table, files, keys, dates, when.codes), plan, first, self.layout, self.purpose)

    def _check(self, content: Content, first_row: Row) -> None:
        sheet, layout = self.first, self.layout
        if not self._must_have_the_same_plan(content, first_row):
            sheet = Sheet(sheet.source, content, sheet.log)
            layout = find_layout(sheet, self.purpose.field)
            if layout.form != "long" or plan_for(sheet, layout, self.purpose) != self.plan:
                raise NotAlike
        self.own_symbols.append(long.own_symbol(sheet, layout, self.purpose, content.name))

    def _must_have_the_same_plan(self, content: Content, first_row: Row) -> bool:
        """These are the only things beside the header that a plan looks at without asking `Sheet.cells`."""
        has_points = self.first.delimiter == "," and self.plan.decimal == "." and b'"' not in content.data
        return (
            self.header_decides
            and (has_points or self.first.source.decimal is not None)
            and self._vendor_marks(content.name, first_row) == self.vendor_marks
            and not labelled_cells(first_row)
        )

    def _vendor_marks(self, name: str, first_row: Row) -> list[bool]:
        return vendors.marks(stem_of(name), first_date(first_row, self.plan.dates))

    def _check_dates(self, when: Coded, dates: Dates, files: Files, sources: Sequence[Source]) -> None:
        """A file's dates must be what they would be alone, unless they leave open an order that another file proves."""
        if are_iso_days(when.values):
            return
        all_days = dates.frequency == "day" and LEFT_OUT not in dates.ordinals
        is_proof = np.array([all_days and proves_order(text, dates.order) for text in when.values])
        for rows in files.rows():
            if is_proof[when.codes[rows]].any():
                continue
            codes = distinct(when.codes[rows])
            try:
                alone = self._dates_alone([when.values[code] for code in codes.tolist()])
            except Unclear as doubt:
                if (order := self.first.proven_order or "") not in doubt.likely:
                    raise
                note_settled("date_format", order, sources, self.first.log)
                continue
            if alone.frequency != dates.frequency or (alone.ordinals != dates.ordinals[codes]).any():
                raise NotAlike

    def _dates_alone(self, texts: list[str]) -> Dates:
        first, vendor = self.first, self.plan.meaning.vendor
        return parse_dates(DateColumn(texts, lambda _: first.place, first.source.date_format, vendor.date_order), Log())
