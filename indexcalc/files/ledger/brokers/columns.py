"""Which column of a broker's table holds what, and in which currency."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from indexcalc.files.ledger.brokers.tables import Table
from indexcalc.files.table.accounting import Accounting
from indexcalc.files.table.naming import required_columns
from indexcalc.files.text.currency_codes import CURRENCY_CODES
from indexcalc.files.text.fields import currency_code
from indexcalc.files.text.numbers import is_number
from indexcalc.files.text.vocabulary import plain
from indexcalc.model.basket import Source
from indexcalc.model.wording import bare

# The best name first.
_NAMES = {
    "date": """tradedate transactiondate activitydate rundate date datum fecha data datetime timestamp time reportdate
        transactiontime tradedatetime settledate settlementdate""",
    "action": """buysell action transactiontype transcode tradetype side type typ transaction activitytype activity
        aktion transactietype""",
    "symbol": "symbol ticker tickersymbol instrument code stock",
    "isin": "isin codeisin identifier assetid",
    "name": """securityname investmentname assetname product produkt produit producto prodotto produto security
        securityisin wertpapier name""",
    "description": """description beschreibung omschrijving descripcion descrizione descricao opis
        transactiondescription""",
    "quantity": """quantity qty shares noofshares numberofshares assetquantity units anzahl aantal stuck quantite
        cantidad quantita quantidade liczba""",
    "price": """price tradeprice tprice purchaseprice executionprice unitprice shareprice pricepershare priceshare quote
        assetprice kurs koers preis cours prix precio preco quotazione""",
    "amount": """netamount netcash nettransactionvalue gesamtpreis total totalamount totaal gesamt totale amount betrag
        montant importe transactionamount cashflow totaltradevalue value wert waarde""",
    # The amount may be in two columns, by the way that it goes.
    "debit": "debit",
    "credit": "credit",
    "gross": "grossamount trademoney proceeds bruttobetrag",
    "accrued": "accruedinterest",
    "currency": "currency ccy currencyprimary transactioncurrency accountcurrency buchungswahrung wahrung devise",
    "reference": "orderid tradeid transactionid idordre iddaordem idorden idordine id",
    "account": "accountnumber account accountid clientaccountid",
    "status": "status",
    "asset_class": "assetclass assetcategory",
    "detail": "datadiscriminator levelofdetail",
}
# The cash after each row. It only checks the other figures.
_BALANCES = "cashbalance netcashbalance cashbalanceamount balance saldo solde"
_MONEY = ("price", "amount", "gross", "debit", "credit")
# There may be several of each of these.
_CHARGES = {
    "tax": re.compile(r"tax(es)?$|taxamount|stampduty|withholding|steuern?$|belasting$"),
    "fee": re.compile(
        r"fees?$|feeamount|fees?comm|^comm|commission|(?<!total)costs$|salescharge|kosten|gebuhr|^frais|^transactionandor"
    ),
}
_NO_CHARGE = re.compile(r"currency|wahrung|percent|bps|rate|basis|comment")
# These say nothing that the columns above do not.
_USUAL = re.compile(r"balance|saldo|settle|result|realized|basis|exchange|fx|rate|market|currency|principal")
# What `columns` may call them.
_STATED = {"shares": "quantity", "total": "amount", "close": "price", "note": "description"}


def as_currency(text: str) -> str | None:
    code = currency_code(text)
    return code if code in CURRENCY_CODES else None


class MoneyColumn(NamedTuple):
    column: int
    # Its currency is in its name, or in a column of its own, or else it is the row's.
    currency: str | None = None
    currency_column: int | None = None


class Columns:
    """`own_names` are a broker's, by field, and come before the ordinary ones."""

    def __init__(self, table: Table, source: Source, own_names: Mapping[str, str]) -> None:
        self._table, self.names = table, table.header.cells
        self._plain = [plain_name(name) for name in self.names]
        ignored = [n for name in source.ignored for n in required_columns("ignore", name, self.names, table.place)]
        self.accounting = Accounting(self.names, ignored)
        self._stated = {
            _STATED.get(field, field): required_columns(field, name, self.names, table.place)[0]
            for field, name in source.columns.items()
        }
        self._own_names, self._taken = own_names, {*ignored, *self._stated.values()}
        self.actions = self._find_all("action")
        self.of = {field: found[0] for field in _NAMES if field != "action" and (found := self._find_all(field, 1))}
        # Beside a net amount, a plain one is the gross.
        is_net = "amount" in self.of and self._plain[self.of["amount"]].startswith("net")
        if is_net and "gross" not in self.of and (plain_amounts := self._called("amount", "gross")):
            self.of["gross"] = plain_amounts[0]
            self.accounting.use(plain_amounts[0], "gross")
        self.money = {field: self._money(self.of[field]) for field in _MONEY if field in self.of}
        self.charges = {field: [self._money(column) for column in self._charges(field)] for field in _CHARGES}
        balances = (n for name in own_names.get("balance", _BALANCES).split() for n in self._called(name, "balance"))
        self.balance = next(map(self._money, balances), None)

    @property
    def are_of_transactions(self) -> bool:
        has_figures = self.of.keys() & {"quantity", "amount", "gross"}
        return "date" in self.of and bool(has_figures)

    def has_figures(self, column: int) -> bool:
        return any(is_number(row.cell(column)) for row in self._table.rows)

    def leave_out_the_rest(self, is_known: bool) -> None:
        """A known broker's other columns are known to add nothing."""
        for column in self.accounting.unaccounted():
            if is_known or _USUAL.search(bare(self.names[column])):
                self.accounting.leave_out(column, "not needed for a return")

    def _find_all(self, field: str, most: int | None = None) -> list[int]:
        if field in self._stated:
            found = [self._stated[field]]
        else:
            own = self._own_names.get(field)
            names = _NAMES[field].split() if own is None else own.split()
            found = [n for name in names for n in self._called(name, field)][:most]
        for column in found:
            self._taken.add(column)
            self.accounting.use(column, field.replace("_", " "))
        return found

    def _called(self, name: str, field: str) -> list[int]:
        """A column "Currency (Total)" is not the row's currency, but that of one column."""
        fitting = [n for n, own in enumerate(self._plain) if own == name and n not in self._taken]
        return [n for n in fitting if field != "currency" or "(" not in self.names[n]]

    def _charges(self, field: str) -> list[int]:
        found = [self._stated[field]] if field in self._stated else []
        if not found and field in self._own_names:
            found = [n for name in self._own_names[field].split() for n in self._called(name, field)]
        elif not found:
            free = (n for n, name in enumerate(self._plain) if n not in self._taken and _CHARGES[field].search(name))
            found = [n for n in free if not _NO_CHARGE.search(_without_conversion(bare(self.names[n])))]
            if field == "fee":
                # This is also what the firm is called.
                found += [n for n in self._called("brokerage", field) if self.has_figures(n)]
        for column in found:
            self._taken.add(column)
            self.accounting.use(column, field)
        return found

    def _money(self, column: int) -> MoneyColumn:
        name, following = self.names[column], column + 1
        if code := _currency_in(name):
            return MoneyColumn(column, code)
        if self.names[following : following + 1] == [""]:
            if self._has_currencies(following):
                return MoneyColumn(column, currency_column=following)
            if self._has_currencies(column):
                return MoneyColumn(following, currency_column=column)
        if self._currencies_come_first() and not self.names[column - 1]:
            return MoneyColumn(column, currency_column=column - 1)
        wanted = {f"{word}{bare(name)}" for word in ("currency", "wahrung")} | {f"{bare(name)}currency"}
        if column == self.of.get("price"):
            wanted |= {"pricecurrency", "instrumentcurrency", "assetcurrency"}
        beside = next((n for n, own in enumerate(self.names) if bare(own) in wanted), None)
        self.accounting.use(beside, f"currency of {name}")
        return MoneyColumn(column, currency_column=beside)

    def _currencies_come_first(self) -> bool:
        """A quantity has no currency, so one that follows it is the next figure's."""
        following = self.of.get("quantity", len(self.names)) + 1
        return self.names[following : following + 1] == [""] and self._has_currencies(following)

    def _has_currencies(self, column: int) -> bool:
        return any(as_currency(row.cell(column)) for row in self._table.rows)


def _currency_in(name: str) -> str | None:
    match = re.search(r"[ (]([A-Z]{3})\)?$", name)
    return as_currency(match[1]) if match else None


def _without_currency(name: str) -> str:
    return re.sub(r"( in)? [A-Z]{3}$", "", name) if _currency_in(name) else name


def _without_conversion(name: str) -> str:
    """A "Currency conversion fee" is a fee, and "Currency (Currency conversion fee)" its currency."""
    return name.replace("currencyconversion", "", 1)


def plain_name(name: str) -> str:
    return plain(_without_currency(name))


def plain_names(names: Sequence[str]) -> set[str]:
    return set(map(plain_name, names))
