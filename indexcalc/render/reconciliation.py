"""`reconcile`: differences from a published series."""

from collections.abc import Iterator

from indexcalc.analysis.reconcile import Reconciliation
from indexcalc.model.result import Result, details
from indexcalc.model.wording import count
from indexcalc.render import figures as f
from indexcalc.render.document import (
    Block,
    Column,
    Document,
    Grid,
    Heading,
    Words,
    shortened,
)


def reconciliation_document(result: Result, found: Reconciliation) -> Document:
    labels, errors, wrong = found.timeline.labels(), found.errors, found.mismatches.tolist()
    worst, decimals = int(abs(errors).argmax()), details(result).decimals + 2
    fields = {
        "name": result.name,
        "days": len(labels),
        "max_error": abs(errors[worst]),
        "max_error_date": labels[worst],
        "tolerance": found.tolerance,
        "mismatches": len(wrong),
        "first_mismatch": labels[wrong[0]] if wrong else None,
        "likely_cause": found.cause,
    }

    def blocks(everything: bool) -> Iterator[Block]:
        yield Heading(result.name, f"{count(len(labels), 'date')} compared, from {labels[0]} to {labels[-1]}")
        tolerance = f.significant(found.tolerance)
        if wrong:
            yield Words(f"{len(wrong):,} differ by more than {tolerance}. The first is {labels[wrong[0]]}.")
            yield Words(f"Likely cause: {found.cause}.")
        else:
            yield Words(f"All agree within {tolerance}.")
        yield Words(f"The largest difference is {f.fixed(abs(errors[worst]), decimals)}, on {labels[worst]}.")
        shown, caption = shortened(wrong, everything, 10, "first")
        rows = [
            [
                str(labels[n]),
                f.fixed(found.ours[n], decimals),
                f.fixed(found.official[n], decimals),
                f.signed(errors[n], decimals),
            ]
            for n in shown
        ]
        if rows:
            yield Grid(
                "", [Column("Date", "label"), *map(Column, ("Computed", "Official", "Difference"))], rows, caption
            )

    return Document(
        lambda: fields,
        ("date", "level", "official", "error"),
        lambda: zip(labels, found.ours.tolist(), found.official.tolist(), errors.tolist()),
        f.fixed(abs(errors[worst]), decimals, group=""),
        blocks,
    )
