"""The brokers whose files need more than ordinary words. Each is one entry."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from indexcalc.files.ledger.brokers import degiro, quirks
from indexcalc.files.ledger.brokers.columns import plain_names
from indexcalc.files.ledger.brokers.lines import Kind, Line
from indexcalc.files.ledger.brokers.tables import Table


class Broker(NamedTuple):
    name: str
    # Its header has all the plain names of any one of these.
    marks: tuple[str, ...] = ()
    date_order: str | None = None
    # By field: the plain names of its columns, where the ordinary ones would mislead. "" means that it has none.
    columns: Mapping[str, str] = MappingProxyType({})
    words: Mapping[Kind, str] = MappingProxyType({})
    # Whether money that leaves is always negative. Otherwise the file itself has to show that.
    is_signed: bool = False
    newest_first: bool = False
    # A tracker's rows may be copies of any broker's.
    is_tracker: bool = False
    # The symbols of the funds that it keeps cash in, or the starts of their names.
    cash_funds: tuple[str, ...] = ()
    # Turns a row into the lines that it stands for, where its cells alone do not say.
    refine: Callable[[Line, quirks.Cells], list[Line]] | None = None
    # Gives `columns` for a table that has its shape, whatever the names are.
    by_place: Callable[[Table], Mapping[str, str]] | None = None


UNLISTED = Broker("")
_DEGIRO_WORDS = {
    Kind.SKIP: r"""cash sweep|overboeking|uberweisung|auszahlung von ihrem|reservation|processed flatex
        |money market fund conversion|conversie geldmarktfonds|transferir""",
    Kind.TRANSFER: r"""valuta \w+|fx (credit|debit)|\w+ cambio de divisa|\w+ de divisa|operation de change
        |wahrungswechsel|(credito|prelievo) fx""",
    Kind.FEE: r"corporate action kosten|transaction and or|einrichtung von|(exchange )?connection fee",
    Kind.INTEREST: r"geldmarktfonds preisanderung|koersverandering|money market fund price|conversione fondo",
    Kind.CASH_IN_LIEU: r"corporate action cash settlement|costo dell azione",
}
BROKERS = (
    Broker(
        "Schwab",
        ("action feescomm amount",),
        "mdy",
        words={
            Kind.TRANSFER: r"stock plan activity|adjustment|misc cash entry",
            Kind.DIVIDEND: r"div adjustment|special non qual div|pr yr (\w+ )*div",
            Kind.RENAME: r"conversion",
            Kind.MERGER: r"full redemption",
        },
        is_signed=True,
        newest_first=True,
    ),
    Broker(
        "Fidelity",
        ("rundate action",),
        "mdy",
        {"action": "action"},
        {
            Kind.SKIP: r"(redemption from|purchase into) core",
            Kind.TRANSFER: r"roth conversion|normal distr|early dist",
        },
        is_signed=True,
        newest_first=True,
        cash_funds=("SPAXX", "FZFXX", "FDRXX", "FCASH", "CORE", "315994103"),
        refine=quirks.fidelity,
    ),
    Broker(
        "Vanguard",
        ("tradedate transactiontype principalamount", "settlementdate tradedate accounttype commissionfees"),
        "mdy",
        words={
            Kind.RENAME: r"corp action cusip change",
            Kind.MERGER: r"share conversion",
            Kind.SELL: r"corp action redemption",
            Kind.INTEREST: r"^income$",
            Kind.TRANSFER: r"distribution|conversion$|recharacterization",
        },
        is_signed=True,
        cash_funds=("VMFXX", "VANGUARD FEDERAL MONEY MARKET"),
        refine=quirks.vanguard,
    ),
    Broker(
        "Robinhood",
        ("activitydate transcode",),
        "mdy",
        words={
            Kind.DIVIDEND: r"cdiv|mdiv|scap|lcap",
            Kind.TAX: r"dtax|nrat",
            Kind.FEE: r"gold|dfee|afee|gmpc",
            Kind.INTEREST: r"slip|gdbp|mint",
            Kind.TRANSFER: r"rtp|dcf|cfir|itrf|mtch|acati|acato|xent\w*|futswp|conv",
            Kind.SPLIT: r"spl|spr",
            Kind.RENAME: r"sxch",
            Kind.MERGER: r"mrgs|mrgc|liq",
            Kind.SPINOFF: r"soff|rec",
            Kind.CASH_IN_LIEU: r"cil",
            Kind.CANCEL: r"bcxl|scxl",
            Kind.OPTION: r"bto|btc|sto|stc|oexp|oasgn|oexcs|occ|oca",
        },
        is_signed=True,
        newest_first=True,
        refine=quirks.robinhood,
    ),
    Broker(
        "Interactive Brokers",
        ("currencyprimary", "ibcommission", "clientaccountid"),
        columns={"symbol": "symbol", "name": "", "reference": "", "amount": "netamount netcash amount"},
        words={Kind.SKIP: r"adjustment", Kind.INTEREST: r"forex trade component"},
        is_signed=True,
        refine=quirks.interactive_brokers,
    ),
    Broker(
        "Trading 212",
        ("action noofshares priceshare", "action time notes id total"),
        words={Kind.TAX: r"result adjustment", Kind.SPINOFF: r"equity rights"},
        is_signed=True,
        refine=quirks.trading_212,
    ),
    Broker(
        "DEGIRO",
        ("isin saldo fx", "isin balance fx", "codeisin solde fx", "isin mudanca saldo", "isin variacion saldo"),
        "dmy",
        {
            "action": "description beschreibung omschrijving descripcion descrizione descricao opis",
            "amount": "change mutatie anderung mouvements variacion variazioni mudanca zmiana",
        },
        _DEGIRO_WORDS,
        is_signed=True,
        newest_first=True,
        refine=degiro.refine_account_row,
        by_place=degiro.account_columns,
    ),
    Broker(
        "DEGIRO",
        ("isin localvalue", "isin lokalewaarde", "isin wertinlokalwahrung", "isin valorlocal", "isin valorelocale"),
        "dmy",
        {"amount": "total totaal gesamt totale", "quantity": "quantity aantal anzahl numero quantita quantidade"},
        is_signed=True,
        newest_first=True,
        refine=degiro.refine_trade,
        by_place=degiro.trade_columns,
    ),
    # It comes before Revolut, all of whose marks it has too.
    Broker("Freetrade", ("buysell dividendnetdistributionamount",), refine=quirks.freetrade),
    Broker(
        "Revolut",
        ("ticker type pricepershare totalamount",),
        "dmy",
        words={Kind.SKIP: r"transfer from revolut", Kind.MERGER: r"position closure"},
        is_signed=True,
    ),
    Broker("Zerodha", ("tradetype auction tradeid",), "dmy", {"reference": "tradeid"}),
    Broker(
        "Yahoo",
        ("currentprice tradedate purchaseprice",),
        columns={"date": "tradedate", "price": "purchaseprice"},
        is_tracker=True,
        refine=quirks.yahoo,
    ),
    Broker(
        "Portfolio Performance",
        ("type value transactioncurrency", "typ wert buchungswahrung"),
        "dmy",
        is_tracker=True,
    ),
    Broker(
        "Portfolio Performance",
        ("type quote nettransactionvalue", "typ kurs gesamtpreis"),
        "dmy",
        {"gross": "amount betrag"},
        is_tracker=True,
    ),
    Broker(
        "Ghostfolio",
        ("datasource quantity fee",),
        "dmy",
        words={Kind.SKIP: r"liability|item|valuable"},
        is_tracker=True,
    ),
)


def broker_of(table: Table) -> Broker:
    if table.section:
        return next(broker for broker in BROKERS if broker.name == "Interactive Brokers")
    for broker in BROKERS:
        if broker.by_place and (columns := broker.by_place(table)):
            return broker._replace(columns=columns)
    names = plain_names(table.header.cells)
    return next((own for own in BROKERS if any(names.issuperset(mark.split()) for mark in own.marks)), UNLISTED)
