"""Which of a security's ticker, ISIN and name the prices know it by."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from indexcalc.files.ledger.brokers.lines import Line
from indexcalc.model.problems import Log
from indexcalc.model.wording import bare, first_few


def with_known_symbols(lines: Sequence[Line], known: Collection[str], log: Log) -> list[Line]:
    """`known` are the symbols of the prices and the constituents."""
    tickers = {line.isin: line.symbol for line in lines if line.isin and line.symbol}
    isins = {ticker: isin for isin, ticker in tickers.items()}
    by_name = {line.name or line.description: line.symbol for line in lines if line.symbol}
    by_name.pop("", None)
    spellings, respelt = _spellings(known), {}

    def chosen(line: Line) -> str:
        ticker = line.symbol or tickers.get(line.isin, "") or (by_name.get(line.name or line.description, ""))
        names = [name for name in (ticker, line.isin or isins.get(ticker, ""), line.name) if name]
        if exact := next((name for name in names if name in known), None):
            return exact
        if len(alike := spellings.get(bare(ticker), [])) == 1:
            respelt[ticker] = alike[0]
            return alike[0]
        return names[0] if names else ""

    settled = [line._replace(symbol=chosen(line)) for line in lines]
    if respelt:
        log.note(f"taken as the prices spell them: {first_few([f'{own} as {new}' for own, new in respelt.items()])}")
    return settled


def one_ticker_each(aliases: Sequence[Sequence[str]], known: Collection[str]) -> dict[str, str]:
    """From each of a security's tickers to the one to use. Two that other files know are left apart, for a rename."""
    chosen: dict[str, str] = {}
    for tickers in aliases:
        in_use = [ticker for ticker in tickers if ticker in known]
        if len(in_use) < 2:
            chosen |= dict.fromkeys(tickers, (in_use or tickers)[0])
    return chosen


def _spellings(known: Collection[str]) -> dict[str, list[str]]:
    """Without punctuation, and without an exchange's suffix such as .NS."""
    spellings = defaultdict(list)
    for symbol in known:
        stem, _, suffix = symbol.rpartition(".")
        is_class = suffix in ("A", "B", "C")
        for spelling in {bare(symbol), "" if is_class else bare(stem)} - {""}:
            spellings[spelling].append(symbol)
    return spellings


def as_stated(line: Line, symbols: Mapping[str, str]) -> Line:
    """`symbols` is a source's setting, from a ticker, an ISIN or a name to the symbol to use."""
    stated = next((symbols[name] for name in (line.symbol, line.isin, line.name) if name in symbols), None)
    return line._replace(symbol=stated) if stated else line
