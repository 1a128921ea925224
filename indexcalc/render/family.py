"""`compute` for several baskets: a row each."""

from collections.abc import Sequence
from typing import Any

from indexcalc.api.views.summary import Summary
from indexcalc.model.result import details
from indexcalc.render import figures as f
from indexcalc.render.document import Column, Document, Grid, of_several
from indexcalc.render.summary import summary_document

_PERIODS = ("ytd", "1y", "since_base")


def family_document(summaries: Sequence[Summary]) -> Document:
    """With --all, the table has each one in full."""
    whole = of_several([own.result.name for own in summaries], [summary_document(own) for own in summaries])

    def fields() -> dict[str, Any]:
        said = ({"warnings": own.result.warnings, "notes": own.result.notes} for own in summaries)
        return {"indices": [index | own for index, own in zip(whole.fields()["indices"], said)]}

    return whole._replace(
        fields=fields, blocks=lambda everything: whole.blocks(True) if everything else [_grid(summaries)]
    )


def _grid(summaries: Sequence[Summary]) -> Grid:
    rows = [
        [
            own.result.name,
            (details(own.result).timeline.label(-1) or "now") + (" (provisional)" if own.result.provisional else ""),
            f.fixed(own.result.level, details(own.result).decimals),
            f.change(own.change_rate),
            *(f.change(own.returns["price"][period]) for period in _PERIODS),
        ]
        for own in summaries
    ]
    changes = [Column(title, "change") for title in ("Change", *map(f.period_name, _PERIODS))]
    return Grid("", [Column("Index", "text"), Column("Date", "label"), Column("Level"), *changes], rows)
