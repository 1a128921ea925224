"""The commands that record an event in the ledger."""

from typing import Annotated

import typer
from typer import Option

from indexcalc.cli.options import WRITES, command, text_option
from indexcalc.cli.recording import (
    AT_THE_CLOSE,
    RECORDS,
    Amount,
    Currency,
    Float,
    Group,
    JoinPrice,
    MoneyCurrency,
    Ratio,
    Shares,
    Symbol,
    Tax,
    Weight,
    record_events,
    word,
)
from indexcalc.cli.session import Session


def _either(placed: str | None, option: str | None, name: str, needed: bool = True) -> str | None:
    """A figure may be given in its place or by its name."""
    if (placed and option) or (needed and not (placed or option)):
        raise typer.BadParameter(f"give the {name} once, after the symbol or as --{name}")
    return placed or option


@command(RECORDS, "split AAPL 2:1", "split KO 1-for-10 --dry-run")
def split(
    session: Session,
    symbol: Symbol,
    ratio: Annotated[str, word("RATIO", "New to old: 2:1, 1-for-10 or 1.5.")],
    in_prices: Annotated[
        bool, Option("--in-prices", help="On a snapshot: it came between base_price and price.")
    ] = False,
) -> None:
    """Record a split or a reverse split."""
    record_events(
        session, {"action": "split", "symbol": symbol, "ratio": ratio, "in_prices": "yes" if in_prices else None}
    )


@command(RECORDS, "bonus KO 1:10")
def bonus(session: Session, symbol: Symbol, ratio: Ratio) -> None:
    """Record a bonus issue or stock dividend."""
    record_events(session, {"action": "bonus", "symbol": symbol, "ratio": ratio})


@command(RECORDS, "dividend KO 0.48", "dividend ALDR --total 12.50 --tax 1.88 --basket portfolio.yaml")
def dividend(
    session: Session,
    symbol: Symbol,
    amount: Annotated[str | None, word("[AMOUNT]", "Per share, as traded on the ex-date.")] = None,
    special: Annotated[bool, Option("--special", help="A special dividend, which moves the divisor.")] = False,
    shares: Annotated[
        str | None, text_option("In a portfolio: the shares it was paid on, if since sold.", "NUMBER")
    ] = None,
    total: Annotated[str | None, text_option("In a portfolio: the sum paid, before tax.", "NUMBER")] = None,
    tax: Tax = None,
    currency: MoneyCurrency = None,
) -> None:
    """Record a dividend. An ordinary one counts toward the total return alone."""
    if not (amount or total):
        raise typer.BadParameter("give the amount a share, or in a portfolio its --total")
    action = "special-dividend" if special else "dividend"
    terms = {"amount": amount, "shares": shares, "total": total, "tax": tax, "currency": currency}
    record_events(session, {"action": action, "symbol": symbol, **terms})


@command(RECORDS, "special-dividend MSFT 3")
def special_dividend(session: Session, symbol: Symbol, amount: Amount) -> None:
    """Record a special dividend, which comes off the price and moves the divisor."""
    record_events(session, {"action": "special-dividend", "symbol": symbol, "amount": amount})


@command(RECORDS, "rights KO 1:4 --price 45")
def rights(
    session: Session,
    symbol: Symbol,
    ratio: Ratio,
    cost: Annotated[str | None, word("[PRICE]", "The same as --price.")] = None,
    price: Annotated[str | None, text_option("What a new share costs.", "NUMBER")] = None,
) -> None:
    """Record a rights issue."""
    record_events(
        session, {"action": "rights", "symbol": symbol, "ratio": ratio, "price": _either(cost, price, "price")}
    )


@command(RECORDS, "spinoff KO FIZZ 1:5 --price 20")
def spinoff(
    session: Session,
    symbol: Symbol,
    child: Annotated[str, word("CHILD", "The new company's symbol.")],
    ratio: Ratio,
    price: Annotated[
        str | None, text_option("The child's price; it then stays out. Without, it joins at 0.", "NUMBER")
    ] = None,
) -> None:
    """Record a spin-off."""
    record_events(session, {"action": "spinoff", "symbol": symbol, "other": child, "ratio": ratio, "price": price})


@command(RECORDS, "merger KO MSFT --ratio 1:8 --cash 10")
def merger(
    session: Session,
    symbol: Annotated[str, word("TARGET", "The company that is taken over.")],
    acquirer: Annotated[str | None, word("[ACQUIRER]", "The buyer, if it pays in shares.")] = None,
    terms: Annotated[str | None, word("[RATIO]", "The same as --ratio.")] = None,
    ratio: Annotated[str | None, text_option("The buyer's shares to the target's.", "RATIO", "--ratio")] = None,
    cash: Annotated[
        str | None, text_option("Cash for each of the target's shares.", "NUMBER", "--cash", "--amount")
    ] = None,
) -> None:
    """Record a takeover. The target leaves."""
    ratio = _either(terms, ratio, "ratio", needed=False)
    record_events(session, {"action": "merger", "symbol": symbol, "other": acquirer, "ratio": ratio, "amount": cash})


@command(RECORDS, "shares AAPL 14.8B --float 98%")
def shares(
    session: Session,
    symbol: Symbol,
    count: Annotated[str | None, word("[SHARES]", "The same as --shares.")] = None,
    shares: Shares = None,
    free_float: Float = None,
) -> None:
    """Record a new share count, a new free float, or both."""
    count = _either(count, shares, "shares", needed=free_float is None)
    record_events(session, {"action": "shares", "symbol": symbol, "shares": count, "float": free_float})


@command(RECORDS, "reprice KO 57.5")
def reprice(
    session: Session, symbol: Symbol, price: Annotated[str, word("PRICE", "In place of the previous close.")]
) -> None:
    """Record an exchange's reference price, for an action whose terms you do not have."""
    record_events(session, {"action": "reprice", "symbol": symbol, "price": price})


@command(RECORDS, "rename KO COKE")
def rename(session: Session, symbol: Symbol, new: Annotated[str, word("NEW", "Its symbol from the date on.")]) -> None:
    """Record a change of symbol."""
    record_events(session, {"action": "rename", "symbol": symbol, "other": new})


@command(RECORDS, "add NVDA --price 120 --shares 24B")
def add(
    session: Session,
    symbol: Symbol,
    shares: Shares = None,
    free_float: Float = None,
    weight: Weight = None,
    price: JoinPrice = None,
    currency: Currency = None,
    group: Group = None,
) -> None:
    """Record a new member."""
    record_events(session, _joiner(symbol, shares, free_float, weight, price, currency, group))


def _joiner(symbol: str, *terms: str | None) -> dict[str, str | None]:
    return {
        "action": "add",
        "symbol": symbol,
        **dict(zip(("shares", "float", "weight", "price", "currency", "group"), terms)),
    }


@command(RECORDS, "remove KO", "remove MSFT --price 0 --note bankrupt --dry-run")
def remove(
    session: Session,
    symbol: Symbol,
    price: Annotated[
        str | None, text_option("What it leaves at; 0 for a bankruptcy. Default: its close.", "NUMBER")
    ] = None,
) -> None:
    """Record that a member leaves."""
    record_events(session, {"action": "remove", "symbol": symbol, "price": price})


@command(RECORDS, "replace KO NVDA --price 120 --shares 24B")
def replace(
    session: Session,
    old: Annotated[str, word("OLD", "The member that leaves.")],
    new: Annotated[str, word("NEW", "The one that takes its place.")],
    shares: Shares = None,
    free_float: Float = None,
    weight: Weight = None,
    price: JoinPrice = None,
    currency: Currency = None,
    group: Group = None,
) -> None:
    """Record a removal and an addition, with one change of the divisor."""
    record_events(
        session, {"action": "remove", "symbol": old}, _joiner(new, shares, free_float, weight, price, currency, group)
    )


@command(RECORDS, "weight ALDR 40% --basket weights.yaml")
def weight(session: Session, symbol: Symbol, weight: Annotated[str, word("WEIGHT", "Such as 25%.")]) -> None:
    """Record a new target weight, and rebalance. The other members share the rest pro rata."""
    record_events(session, {"action": "weight", "symbol": symbol, "weight": weight})


@command(RECORDS, "factor AAPL 0.5")
def factor(session: Session, symbol: Symbol, factor: Annotated[str, word("FACTOR", "Such as 0.1.")]) -> None:
    """Record what a price index multiplies a member's price by. The divisor moves."""
    record_events(session, {"action": "factor", "symbol": symbol, "factor": factor})


@command(AT_THE_CLOSE, "accept ALDR --basket equal.yaml")
def accept(session: Session, symbol: Symbol) -> None:
    """Confirm a suspect price: the symbol's last one on or before the date."""
    record_events(session, {"action": "accept", "symbol": symbol})


@command(WRITES, "undo")
def undo(
    session: Session,
    entry: Annotated[
        int | None, Option(min=1, metavar="N", help="An older command, by its number in `events`.", show_default=False)
    ] = None,
) -> None:
    """Take back the last recorded command. Rows that were typed into the ledger are never touched."""
    from indexcalc.api.writes import recording
    from indexcalc.render.receipts import recorded_document

    done = recording.undo(session.options["basket"], session.overrides, entry, session.policy, session.log)
    session.confirm(recorded_document(done))
