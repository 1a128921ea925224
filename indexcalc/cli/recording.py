"""What the commands that record an event share."""

from typing import Annotated, Any

from typer import Argument, Option

from indexcalc.cli.options import WRITES, Shared, date_option, period, text_option
from indexcalc.cli.session import Session

RECORDS: Shared = {
    "date": (Annotated[str | None, date_option("--date", "The ex-date. Default: the day after the last price.")], None),
    "note": (Annotated[str | None, text_option("A remark to keep in the ledger.")], None),
    "again": (Annotated[bool, Option("--again", help="Record it even if the ledger has it.")], False),
    "replace": (Annotated[bool, Option("--replace", help="Put it in place of one of the same date.")], False),
    **WRITES,
}
AT_THE_CLOSE: Shared = {
    **RECORDS,
    "date": (Annotated[str | None, date_option("--date", "Default: the last priced day.")], None),
}


def word(metavar: str, help: str) -> Any:
    return Argument(metavar=metavar, help=help, show_default=False)


Symbol = Annotated[str, word("SYMBOL", "As in the basket or the prices.")]
Ratio = Annotated[str, word("RATIO", "New shares to shares held: 1:4, 1-for-4 or 0.25.")]
Amount = Annotated[str, word("AMOUNT", "Per share, as traded on the ex-date.")]
Quantity = Annotated[str, word("SHARES", "How many.")]
TradePrice = Annotated[str | None, text_option("Default: that day's close.", "NUMBER")]
Shares = Annotated[str | None, text_option("The number of shares.", "NUMBER")]
Float = Annotated[str | None, text_option("The free float, such as 85%.", "FRACTION", "--float")]
Weight = Annotated[str | None, text_option("The target weight, such as 10%.", "FRACTION")]
JoinPrice = Annotated[str | None, text_option("The joiner's price. Default: its previous close.", "NUMBER")]
Currency = Annotated[str | None, text_option("The currency of its prices.", "CODE")]
MoneyCurrency = Annotated[str | None, text_option("The currency of this money.", "CODE")]
Fee = Annotated[str | None, text_option("The broker's fee, in all.", "NUMBER")]
Tax = Annotated[str | None, text_option("In a portfolio: the tax paid, in all.", "NUMBER")]
Group = Annotated[str | None, text_option("Its group.", "NAME")]


def record_events(session: Session, *requests: dict[str, str | None]) -> None:
    from indexcalc.api.writes.recording import Options, record
    from indexcalc.render.receipts import recorded_document, repeat_words

    options = session.options
    noted = [request | {"note": options["note"]} for request in requests]
    how = Options(period(options["date"]), options["again"], options["replace"])
    done = record(options["basket"], session.overrides, noted, how, session.policy, session.log)
    if done.outcome == "repeat":
        session.log.note(repeat_words(done))
    session.confirm(recorded_document(done))
