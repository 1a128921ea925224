"""What a writing command did."""

import shlex
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from indexcalc.model.events import Event, ratio_text
from indexcalc.model.result import Result, details, method_of
from indexcalc.model.wording import count, format_number
from indexcalc.render import figures as f
from indexcalc.render.document import Block, Column, Document, Grid, Words, of_several

if TYPE_CHECKING:
    from indexcalc.api.writes.ledgers import State
    from indexcalc.api.writes.publishing import Published
    from indexcalc.api.writes.recording import Recorded
    from indexcalc.api.writes.updated import Updated


def _receipt(fields: dict[str, Any], result: Result | None, blocks: list[Block]) -> Document:
    flat = {key: value for key, value in fields.items() if not isinstance(value, dict | list)}
    value = f.fixed(result.level, details(result).decimals, group="") if result else ""
    return Document(lambda: fields, list(flat), lambda: [list(flat.values())], value, lambda _: blocks)


def event_words(event: Event) -> str:
    terms = {"amount": event.amount, "price": event.price, "shares": event.shares}
    terms |= {"factor": event.factor, "total": event.total, "fee": event.fee, "tax": event.tax}
    shares = {"float": event.free_float, "weight": event.weight}
    words = [event.action, event.symbol, event.other or "", ratio_text(event.ratio) if event.ratio else ""]
    stated = [f"{name} {format_number(value)}" for name, value in terms.items() if value is not None]
    stated += [
        f"{name} {format_number(value if value > 1 else 100 * value)}%"
        for name, value in shares.items()
        if value is not None
    ]
    return " ".join(filter(None, words)) + (f" ({', '.join(stated)})" if stated else "")


def repeat_words(recorded: "Recorded") -> str:
    first = recorded.events[0]
    what = " and ".join(map(event_words, recorded.events))
    return f"{what} is already recorded on {first.date}, in {first.place}; nothing changed. --again records it anyway"


def _figures(state: "State | None", symbols: list[str]) -> dict[str, Any]:
    if state is None:
        return {}
    opening = state.opening
    held = {symbol: opening.positions[symbol] for symbol in symbols if symbol in opening.positions}
    prices, units = ({symbol: position[n] for symbol, position in held.items()} for n in (0, 1))
    latest = {"last_level": state.result.level, "last_total_return": float(state.result.total_returns[-1])}
    figures = {"prices": prices, "index_shares": units, "divisor": opening.divisor, "level": opening.level, **latest}
    if not method_of(state.result).traded:
        return figures
    value = sum(own.price * own.index_shares * own.fx for own in opening.positions.values()) + opening.cash
    return figures | {"value": value, "cash": opening.cash, "last_net_return": float(state.result.net_returns[-1])}


def recorded_document(recorded: "Recorded") -> Document:
    events, date = recorded.events, recorded.events[0].date
    what = " and ".join(map(event_words, events))
    symbols = list(dict.fromkeys(symbol for event in events for symbol in (event.symbol, event.other) if symbol))
    before, after = _figures(recorded.before, symbols), _figures(recorded.after, symbols)
    fields = {
        "outcome": recorded.outcome,
        "dry_run": recorded.dry_run,
        "date": date,
        "event": what,
        "ledger": recorded.ledger,
    }
    fields |= {"pending": recorded.pending, "entry": events[0].entry, "before": before, "after": after}
    if recorded.outcome == "repeat":
        return _receipt(fields, None, [])
    verb = {"recorded": ("Recorded", "Would record"), "undone": ("Took back", "Would take back")}[recorded.outcome]
    replaced = f", in place of {' and '.join(map(event_words, recorded.replaced))}" if recorded.replaced else ""
    blocks: list[Block] = [Words(f"{verb[recorded.dry_run]} {what} on {date} in {recorded.ledger}{replaced}.")]
    state = recorded.after or recorded.before
    if state:
        blocks += _before_and_after(before, after, symbols, state.result)
    if recorded.pending and state:
        blocks.append(
            Words(f"Pending until its prices arrive; figured from the close of {state.opening.close_date}.", dim=True)
        )
    return _receipt(fields, recorded.after.result if recorded.after else None, blocks)


def _before_and_after(
    before: dict[str, Any], after: dict[str, Any], symbols: list[str], result: Result
) -> Iterator[Block]:
    sides, decimals, rows = (before, after), details(result).decimals, []
    for symbol in symbols:
        prices, units = ([side.get(key, {}).get(symbol) for side in sides] for key in ("prices", "index_shares"))
        if prices != [None, None]:
            rows.append([f"{symbol} price", *(price or "not held" for price in f.aligned(prices))])
        if units[0] != units[1] and (noun := method_of(result).amount_noun):
            rows.append([f"{symbol} {noun}", *f.aligned((held or 0.0 for held in units), least=0)])
    if details(result).counts_cash:
        rows.append(["Cash", *(f.fixed(side.get("cash"), 2) for side in sides)])
    if method_of(result).traded:
        rows.append(["Value", *(f.fixed(side.get("value"), 2) for side in sides)])
    elif not method_of(result).is_geometric:
        rows.append(["Divisor", *(f.significant(side.get("divisor")) for side in sides)])
    shown = [f.fixed(side.get("level"), decimals) for side in sides]
    rows.append(["Level", *shown])
    latest = {"last_level": "level", "last_total_return": "total return", "last_net_return": "net return"}
    for key, title in latest.items():
        pair = [f.fixed(side.get(key), decimals) for side in sides]
        if pair[0] != pair[1] and pair != shown:
            rows.append([f"Latest {title}", *pair])
            shown = pair
    yield Grid("", [Column("", "text"), Column("Before"), Column("After")], rows)


def _level_words(result: Result) -> str:
    extra = details(result)
    mark = " (provisional)" if result.provisional else ""
    return (
        f"The level is {f.fixed(result.level, extra.decimals)} on {extra.timeline.label(-1) or 'the snapshot'}{mark}."
    )


def _span(dates: list[str]) -> str:
    return dates[0] if dates[0] == dates[-1] else f"{dates[0]} to {dates[-1]}"


def updated_document(updated: "Updated") -> Document:
    added, restated, result = updated.added, updated.restated, updated.result
    done = (
        [f"{'add' if updated.dry_run else 'added'} {count(len(added), updated.noun)} for {_span(added)}"]
        if added
        else []
    )
    done += [f"{'restate' if updated.dry_run else 'restated'} {count(len(restated), updated.noun)}"] if restated else []
    words = f"{updated.file}: {'would ' * updated.dry_run}{' and '.join(done)}."
    blocks: list[Block] = [
        Words(words if done else f"Nothing to add: {count(updated.unchanged, updated.noun)} stored already.")
    ]
    fields = {"file": updated.file, "dry_run": updated.dry_run, "added": len(added), "restated": len(restated)}
    fields |= {"unchanged": updated.unchanged, "level": result.level if result else None}
    return _receipt(fields, result, blocks + ([Words(_level_words(result))] if result else []))


def published_document(family: Sequence["Published"]) -> Document:
    documents = [_published_alone(published) for published in family]
    if len(documents) == 1:
        return documents[0]
    return of_several([published.result.name for published in family], documents)


def _published_alone(published: "Published") -> Document:
    added, restated = published.added, published.restated
    blocks: list[Block] = []
    if restated:
        verb = "Would restate" if published.dry_run else "Restated"
        blocks.append(Words(f"{verb} {count(len(restated), 'date')}; the old figures go to {published.record}."))
    if added:
        verb = "Would publish" if published.dry_run else "Published"
        blocks.append(Words(f"{verb} {count(len(added), 'level')} for {_span(added)} in {published.file}."))
    blocks = blocks or [Words(f"Nothing to publish: {published.file} is up to date.")]
    fields = {"file": published.file, "dry_run": published.dry_run, "added": len(added), "restated": len(restated)}
    return _receipt(
        fields | {"level": published.result.level}, published.result, [*blocks, Words(_level_words(published.result))]
    )


def started_document(path: str, *tables: str) -> Document:
    run = "indexcalc compute" + ("" if path == "basket.yaml" else f" {shlex.quote(path)}")
    wrote = f"Wrote {path}, with {' and '.join(tables)}." if tables else f"Wrote {path}."
    blocks: list[Block] = [Words(wrote), Words(f"Put in your own figures, then run: {run}")]
    return _receipt({"file": path, "tables": list(tables)}, None, blocks)
