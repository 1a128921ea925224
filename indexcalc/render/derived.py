"""What a derived index is built on, and the terms of its last day."""

from collections.abc import Iterator
from typing import Any

from indexcalc.model.methods import LEVELS, METHODS
from indexcalc.model.result import Details, Stage
from indexcalc.render import figures as f
from indexcalc.render.document import Column, Grid, without_empty_columns

_TERMS = {
    "underlying_pct": "The underlying's move",
    "leverage_pct": "Held of it",
    "days": "Days since the last level",
    "rate_pct": "Interest a year",
    "spot": "Exchange rate",
    "spot_pct": "Its move",
    "forward": "One month forward",
    "volatility_pct": "Volatility, as lagged",
    "exposure_pct": "To hold for the next day",
}
_MOVES = ("underlying_pct", "spot_pct")


def derived_fields(extra: Details) -> dict[str, Any]:
    chain = [
        {"name": stage.name, "method": stage.method, "kind": stage.kind, "level": _level(stage, extra)}
        for stage in extra.chain
    ]
    return {"underlying": chain, "terms": {name: float(values[-1]) for name, values in extra.terms.items()}}


def derived_grids(extra: Details) -> Iterator[Grid]:
    if extra.chain:
        rows = [
            [
                stage.name,
                METHODS.get(stage.method, LEVELS).title,
                f"{stage.kind} return" if stage.kind else "",
                f.fixed(_level(stage, extra), stage.decimals),
            ]
            for stage in extra.chain
        ]
        titles = [Column("Index", "text"), Column("Method", "label"), Column("Series", "label"), Column("Level")]
        yield without_empty_columns(Grid("Built on", titles, rows))
    known = {name: float(values[-1]) for name, values in extra.terms.items() if f.is_known(values[-1])}
    if known:
        rows = [[_TERMS[name], _term(name, value)] for name, value in known.items()]
        yield Grid("The last day", [Column("Term", "text"), Column("Value")], rows)


def _level(stage: Stage, extra: Details) -> float:
    return float(stage.levels[stage.row_on(int(extra.timeline.days[-1]))])


def _term(name: str, value: float) -> str:
    if name in _MOVES:
        return f.change(value / 100)
    if name == "rate_pct":
        return f"{f.significant(value, 6)}%"
    return f.percent(value / 100) if name.endswith("_pct") else f.significant(value, 6)
