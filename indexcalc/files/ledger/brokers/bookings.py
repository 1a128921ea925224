"""A broker's trades, income and cash as ledger events, whose totals are before fees and tax."""

from collections.abc import Sequence

from indexcalc.files.ledger.brokers.lines import TRADES, Kind, Line, Money
from indexcalc.model.events import Event
from indexcalc.model.minor_units import major, unit_of
from indexcalc.model.problems import Log
from indexcalc.model.wording import quoted

# A gap between a total and quantity × price is a fee that has no column, if it is within either of these.
_HIDDEN_FEE, _HIDDEN_FEE_PART = 10.0, 0.02


def book(line: Line, log: Log) -> list[Event]:
    if line.kind in TRADES:
        return _trade(line, log)
    if line.kind is Kind.TRANSFER and line.quantity and line.symbol:
        return [_transfer(line)]
    is_dividend = line.kind is Kind.DIVIDEND and line.symbol
    if not (line.cash or line.fees or line.taxes or line.kind is Kind.OPTION or (line.quantity and line.price)):
        if is_dividend and line.price and line.price_is_stated:
            return [line.event("dividend")._replace(amount=line.price.amount, currency=line.price.currency)]
        log.warn(
            f"{quoted(line.word)} has no sum of money and is left out; fill it in, or name its column, as in"
            " columns: {amount: NAME}",
            line.place,
            about=line.day,
        )
        return []
    if is_dividend:
        return _dividend(line)
    return _money(line)


class _Charges:
    """A row's fees and taxes in one currency. `rate` is that of the price's currency, where the row shows it."""

    def __init__(self, line: Line, currency: str | None, rate: float | None = None) -> None:
        self._line, self._currency, self._rate = line, currency, rate
        # Those in a third currency, as rows of their own.
        self.apart: list[Event] = []
        self.fee, self.tax = self._sum(line.fees, "total"), self._sum(line.taxes, "tax")
        self.total = self.fee + self.tax

    def _sum(self, charges: Sequence[Money], field: str) -> float:
        total, price = 0.0, self._line.price
        for amount, currency in charges:
            if currency in (None, self._currency) or not self._currency:
                total += amount
            elif self._rate and currency and price and price.currency and major(currency) == major(price.currency):
                total += amount * self._rate * unit_of(currency) / unit_of(price.currency)
            else:
                row = self._line.event("fee")._replace(currency=currency)
                self.apart.append(row._replace(total=amount) if field == "total" else row._replace(tax=amount))
        return total

    def on(self, event: Event) -> list[Event]:
        return [event._replace(fee=_tidy(self.fee) or None, tax=_tidy(self.tax) or None), *self.apart]


def _tidy(amount: float) -> float:
    """Without the noise of adding doubles."""
    return float(f"{amount:.12g}") if abs(amount) > 1e-9 else 0.0


def _trade(line: Line, log: Log) -> list[Event]:
    direction, shares = 1 if line.kind is Kind.BUY else -1, abs(line.quantity)
    if not (shares and line.symbol):
        if line.signed_cash or shares:
            lacking = "symbol" if shares else "quantity"
            log.error(
                f"this trade has no {lacking}; export the file with it, or name its column in columns", line.place
            )
        return []
    line = _with_price_from_gross(line)
    event = line.event("buy" if direction > 0 else "sell")._replace(shares=shares)
    price, cash = line.price if line.price_is_stated else None, line.cash if line.signed_cash else None
    currency = cash.currency if cash else line.price and line.price.currency
    charges = _Charges(line, currency, abs(cash.amount) / (shares * price.amount) if cash and price else None)
    if not cash:
        return charges.on(event._replace(price=line.price and abs(line.price.amount), currency=currency))
    total = abs(cash.amount) - abs(line.accrued_interest) - (direction * charges.total if line.amount else 0.0)
    if not price:
        event = event._replace(price=total / shares, total=_tidy(total), currency=currency)
    elif price.currency in (None, currency):
        paid = _price_that_was_paid(line, price.amount, total, log)
        total = _settled_total(line, paid, total, direction, charges)
        event = event._replace(price=paid, total=_tidy(total), currency=currency)
    elif currency:
        event = event._replace(price=price.amount, total=_tidy(total), currency=price.currency, total_currency=currency)
    else:
        # The money is in a currency that the file does not name, so it is taken at the row's own rate.
        charges.fee, charges.tax = (own * shares * price.amount / (total or 1.0) for own in (charges.fee, charges.tax))
        event = event._replace(price=price.amount, currency=price.currency)
    events = charges.on(event)
    if line.accrued_interest:
        accrued = -direction * abs(line.accrued_interest)
        events.append(line.event("interest")._replace(symbol="", total=accrued, currency=currency))
    return events


def _with_price_from_gross(line: Line) -> Line:
    """A sum before fees in the security's own currency says what that is."""
    if line.price_is_stated or not (line.gross and line.gross.amount):
        return line
    return line._replace(price=line.gross._replace(amount=abs(line.gross.amount / line.quantity)))


def _settled_total(line: Line, price: float, total: float, direction: int, charges: _Charges) -> float:
    """Whether an amount has the fees in it, and whether it hides one, shows against quantity × price."""
    shares = abs(line.quantity)
    product, with_charges = shares * price, total + direction * charges.total
    if abs(with_charges - product) < min(abs(total - product), abs(charges.total) / 2):
        return with_charges
    rounding = 0.011
    if round(price, 2) == price:
        rounding += min(0.005 * shares, 1e-3 * product)
    if round(shares, 4) == shares and not shares.is_integer():
        rounding += 0.001 * price
    gap = direction * (total - product)
    if not line.fees and rounding < gap <= max(_HIDDEN_FEE, _HIDDEN_FEE_PART * product):
        charges.fee = round(gap, 2)
        return total - direction * charges.fee
    return total


def _price_that_was_paid(line: Line, price: float, total: float, log: Log) -> float:
    if not 0.9 < 100 * total / abs(line.quantity) / price < 1.1:
        return price
    log.warn(
        f"{line.symbol}'s total is a hundredth of quantity × price, as for pence or a bond in percent of par, so its"
        " prices are divided by 100; give its closes in that unit too",
        line.place,
        about=line.day,
    )
    return price / 100


def _transfer(line: Line) -> Event:
    event = line.event("transfer-in" if line.quantity > 0 else "transfer-out")._replace(shares=abs(line.quantity))
    if line.quantity < 0:
        return event
    if line.price and line.price_is_stated:
        return event._replace(price=line.price.amount, currency=line.price.currency)
    worth = abs(line.signed_cash) - sum(charge.amount for charge in (*line.fees, *line.taxes))
    if line.cash and worth > 0:
        return event._replace(price=worth / line.quantity, currency=line.cash.currency)
    return event


def _dividend(line: Line) -> list[Event]:
    price, shares = line.price, line.quantity if line.quantity > 0 else None
    product = (shares or 0.0) * price.amount if price else 0.0
    event = line.event("dividend")._replace(shares=shares)
    cash = line.cash or Money(product, price and price.currency)
    charges = _Charges(line, cash.currency, cash.amount / product if product else None)
    is_same_money = not price or price.currency in (None, cash.currency)
    if line.amount and line.gross and line.gross.currency == cash.currency and not (line.fees or line.taxes):
        # What was kept back has no column of its own.
        charges.tax = charges.total = max(line.gross.amount - cash.amount, 0.0) if cash.amount > 0 else 0.0
    # An amount that is shares × the dividend a share, where tax was paid, is before that tax.
    is_gross = not line.amount or (is_same_money and abs(cash.amount - product) < abs(charges.total) / 2 < abs(product))
    total = cash.amount if is_gross and not line.is_after_tax else cash.amount + charges.total
    if not is_same_money and price and shares and cash.amount:
        event = event._replace(amount=price.amount * total / cash.amount, total_currency=cash.currency)
    currency = price.currency if event.total_currency and price else cash.currency
    return charges.on(event._replace(total=_tidy(total), currency=currency))


def _money(line: Line) -> list[Event]:
    """Any row without shares. Its amount is the cash that moved, after its own fee and tax."""
    price = line.price
    cash = line.cash or Money(line.quantity * price.amount if price else 0.0, price and price.currency)
    charges = _Charges(line, cash.currency)
    total = _tidy(cash.amount + (charges.total if line.amount and cash.amount else 0.0))
    event = line.event("interest")._replace(symbol="", total=total, currency=cash.currency)
    if line.kind is Kind.FEE:
        event = event._replace(action="fee", symbol=line.symbol if line.cash else "", total=-total or None)
    elif line.kind is Kind.TAX:
        # Without a security, it is a tax on the interest.
        charges.tax -= total
        if line.symbol:
            event = event._replace(action="fee", symbol=line.symbol, total=None)
        else:
            event = event._replace(total=0.0)
    elif line.kind in (Kind.TRANSFER, Kind.OPTION):
        event = event._replace(action="deposit" if total > 0 else "withdraw", total=abs(total))
    return charges.on(event) if total or charges.total or charges.apart else []
