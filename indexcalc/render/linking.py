"""`link`: two series as one."""

from collections.abc import Iterator
from typing import Any

from indexcalc.analysis.linking import Linked
from indexcalc.render import figures as f
from indexcalc.render.document import Block, Column, Document, Grid, Heading, Words, records, shortened

_COLUMNS = ("date", "level")


def linked_document(linked: Linked) -> Document:
    old, new = linked.names
    rows = list(zip(linked.timeline.labels(), linked.levels.tolist()))
    sourced = [(*row, old if number < linked.continued_from else new) for number, row in enumerate(rows)]

    def fields() -> dict[str, Any]:
        return {"at": linked.at, "factor": linked.factor, "history": records([*_COLUMNS, "source"], sourced)}

    def blocks(everything: bool) -> Iterator[Block]:
        yield Heading(f"{old}, continued by {new}")
        old_level, new_level, factor = (f.significant(value, 7) for value in (*linked.link_levels, linked.factor))
        yield Words(f"In {linked.at} they stand at {old_level} and {new_level}, so {new} is multiplied by {factor}.")
        shown, caption = shortened(sourced, everything, 30, "latest", tail=True)
        columns = [Column("Period", "label"), Column("Level"), Column("From", "text")]
        yield Grid("", columns, [[label, f.fixed(level, 2), source] for label, level, source in shown], caption)

    return Document(fields, _COLUMNS, lambda: rows, f.fixed(rows[-1][1], 2, group=""), blocks)
