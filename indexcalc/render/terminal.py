"""Blocks as rich text. A number is never cut short: a table grows past the window first."""

import io
from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from indexcalc.render.document import Block, Chart, Grid, Heading, Headline, Words
from indexcalc.render.figures import printable

_NARROWEST_TEXT = 12
_GAP = 2
# rich lays out each cell on its own, which is too slow for more rows than this.
_MOST_SEPARATE_ROWS = 25


def to_text(blocks: Iterable[Block], width: int, colour: bool) -> str:
    out = io.StringIO()
    console = Console(
        file=out,
        width=width,
        height=25,
        force_terminal=colour,
        color_system="standard" if colour else None,
        markup=False,
        highlight=False,
        emoji=False,
        legacy_windows=False,
    )
    previous: Block | None = None
    for block in blocks:
        if previous and not (isinstance(block, Words) and isinstance(previous, Words | Headline)):
            console.print()
        _show(console, block, colour)
        console.width, previous = width, block
    return "".join(line.rstrip() + "\n" for line in out.getvalue().splitlines())


def _show(console: Console, block: Block, colour: bool) -> None:
    if isinstance(block, Heading):
        console.print(Text(printable(block.title), "bold"))
        if block.subtitle:
            console.print(Text(printable(block.subtitle), "dim"))
    elif isinstance(block, Headline):
        parts = [(block.figure, "bold"), (block.change, _colour_of(block.change)), (printable(block.remark), "dim")]
        console.print(Text("  ").join(Text(text, style) for text, style in parts if text), soft_wrap=True)
    elif isinstance(block, Words):
        console.print(Text(printable(block.text), "dim" if block.dim else ""))
    elif isinstance(block, Chart):
        from indexcalc.render.charts import terminal_chart

        console.file.write(terminal_chart(block, console.width, colour))
    else:
        _show_grid(console, block)


def _colour_of(change: str) -> str:
    return {"+": "green", "-": "red"}.get(change[:1], "")


def _show_grid(console: Console, grid: Grid) -> None:
    rows = [[printable(cell) for cell in row] for row in grid.rows]
    titles = [printable(column.title) for column in grid.columns]
    natural = [max(map(cell_len, cells)) for cells in zip(titles, *rows, *([grid.total] if grid.total else []))]
    widths = _fitted(natural, [column.kind == "text" for column in grid.columns], console.width)
    if grid.title:
        console.print(Text(printable(grid.title), "bold"))
    table = Table(
        box=box.SIMPLE_HEAD if not grid.total else box.SIMPLE,
        show_edge=False,
        show_header=any(titles),
        show_footer=bool(grid.total),
        padding=(0, 1, 0, 0),
        pad_edge=False,
        header_style="dim",
    )
    for n, column in enumerate(grid.columns):
        left = column.kind in ("text", "label")
        footer = Text(grid.total[n] if grid.total else "")
        table.add_column(Text(titles[n]), footer, justify="left" if left else "right", width=widths[n], overflow="fold")
    styled = [
        [(cell, _colour_of(cell) if c.kind == "change" else "") for cell, c in zip(row, grid.columns)] for row in rows
    ]
    if len(rows) > _MOST_SEPARATE_ROWS and widths == natural:
        table.add_row(*(Text.assemble(*((f"{cell}\n", style) for cell, style in own))[:-1] for own in zip(*styled)))
    else:
        for row in styled:
            table.add_row(*(Text(*cell) for cell in row))
    window = console.width
    console.width = max(window, sum(widths) + _GAP * len(widths))
    console.print(table)
    console.width = window
    if grid.caption:
        console.print(Text(grid.caption, "dim"))


def _fitted(widths: Sequence[int], wraps: Sequence[bool], room: int) -> list[int]:
    """Narrow the widest text column, a cell at a time, until the table fits or none can give more."""
    fitted = [min(width, room) if wrap else width for width, wrap in zip(widths, wraps)]
    while sum(fitted) + _GAP * (len(fitted) - 1) > room:
        widest = max((n for n, wrap in enumerate(wraps) if wrap), key=lambda n: fitted[n], default=None)
        if widest is None or fitted[widest] <= _NARROWEST_TEXT:
            break
        fitted[widest] -= 1
    return fitted
