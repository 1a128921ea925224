"""`ticks`: levels as they come, in any format, without holding them all."""

import json
from collections.abc import Iterable, Iterator

from indexcalc.model.problems import Log
from indexcalc.render import figures as f
from indexcalc.render.document import SCHEMA

Batches = Iterable[list[tuple[str, float]]]


def stream(batches: Batches, form: str, decimals: int, log: Log) -> Iterator[str]:
    if form == "json":
        yield from _json(batches, log)
    elif form == "value":
        last = None
        for ticks in batches:
            last = ticks[-1][1] if ticks else last
        yield ("" if last is None else f.fixed(last, decimals, group="")) + "\n"
    else:
        # Held until the trades' own header has been read, so that a file that is refused prints nothing.
        header = "time,level\n" if form == "csv" else ""
        for ticks in batches:
            if ticks:
                yield header + (_csv(ticks) if form == "csv" else _table(ticks, decimals))
                header = ""
        yield header


def _csv(ticks: list[tuple[str, float]]) -> str:
    # A time has been parsed, so it is no formula; a decimal comma in it is all that can need quotes.
    return "".join([f'"{time}",{level!r}\n' if "," in time else f"{time},{level!r}\n" for time, level in ticks])


def _table(ticks: list[tuple[str, float]], decimals: int) -> str:
    return "".join([f"{time}  {level:>14,.{decimals}f}\n" for time, level in ticks])


def _json(batches: Batches, log: Log) -> Iterator[str]:
    opening, separator = f'{{"schema": {SCHEMA}, "ticks": [', ""
    for ticks in batches:
        if ticks:
            yield (
                opening
                + separator
                + ",".join(f'\n{{"time": {json.dumps(time)}, "level": {level!r}}}' for time, level in ticks)
            )
            opening, separator = "", ","
    yield f'{opening}\n], "warnings": {json.dumps(log.warnings)}, "notes": {json.dumps(log.notes)}}}\n'
