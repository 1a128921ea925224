"""The ordinary words for what a row of a broker's history is."""

import re
from collections.abc import Mapping
from functools import lru_cache

from indexcalc.equity.actions.catalogue import ACTIONS
from indexcalc.files.ledger.brokers.lines import Kind
from indexcalc.model.wording import without_accents

# Patterns of whole words, without case, accents or punctuation.
_WORDS = {
    Kind.BUY: r"""buy|bought|purchase|savings? plan|sparplan|kauf|koop|aankoop|achat|compra|acquisto|kupno
        |reinvest shares|^b$""",
    Kind.SELL: r"sell|sold|sale|redemption|verkauf|verkoop|vente|venta|venda|vendita|sprzedaz|^s$",
    Kind.TRADE: r"trade",
    Kind.REINVEST: r"reinvest\w*|rei|drip|(div|dividends?|distribution) reinvest\w*",
    Kind.DIVIDEND: r"""div|dividends?|dividenden?|dividendos?|dywidenda|ausschuttung|distribution|reinvest dividend
        |dividend tax (exempt\w*|free)|cap(ital)? gains?|return of capital|payment in lieu|coupon|non qualified div
        |(short|long) term cap gain( reinvest)?|bond interest|muni exempt int""",
    Kind.INTEREST: r"""interests?|int|zinsen|rente|interets?|intereses|interessi|juros|cashback|lending|reward
        |interes|promotional award|(credit|deposit) interest|interest tax (exempt\w*|free)""",
    Kind.INTEREST_CHARGE: r"interest charged?|(margin|debit) interest|zinsbelastung",
    Kind.FEE: r"""fees?|commissions?|comissoes|comision\w*|commission[ei]|costs?|costes?|costi|frais|\w*kosten
        |\w*gebuhr\w*|(wire|fx|forex|transfer|deposit|withdrawal|card|currency conversion|trade) fees?
        |(dividend|buy|sell|purchase|sale|redemption) (fees?|commissions?)""",
    Kind.FEE_REFUND: r"fees? (refund|reversal)|gebuhrenerstattung",
    Kind.TAX: r"""tax|taxes|withh?old\w*|stamp duty|\w*steuern?|\w*belasting|impots?|retencion|ritenuta
        |impost[ao]|impuesto|podatek|(div|dividends?|interest) (tax|taxes|withh?old\w*|withheld|wht)""",
    Kind.TAX_REFUND: r"tax (refund|reclaim)|steuer(ruck)?erstattung",
    Kind.DEPOSIT: r"""deposit|top up|contribution|contr|funds received|funding receipt|einlage|einzahlung|storting
        |versement|ingreso|deposito|wplata""",
    Kind.WITHDRAW: r"""withdraw|withdrawal|wdr|removal|entnahme|auszahlung|terugstorting|onttrekking|retrait|retirada
        |prelievo""",
    Kind.TRANSFER: r"""transfer\w*|journal\w*|wire|ach|acats?|debit|credit|check|card|bill payment|rollover|moneylink
        |funds paid|deposits withdrawals|forex|fx|currency conversion|(visa|card) purchase""",
    Kind.TRANSFER_IN: r"(transfer|delivery|rollover|conversion) (in|inbound|incoming)|einlieferung|umbuchung eingang",
    Kind.TRANSFER_OUT: r"""(transfer|delivery|rollover|conversion) (out|outbound|outgoing)|auslieferung
        |umbuchung ausgang""",
    Kind.SPLIT: r"\w*split|frazionamento|stock div\w*|stock distribution|bonus",
    Kind.RENAME: r"(name|symbol|ticker|isin|cusip|product) change\w*|\w*wijziging|cambio de isin",
    Kind.MERGER: r"merger|merged|fusion|acquisition|tendered|takeover|delisting|maturity|corp(orate)? action",
    Kind.SPINOFF: r"spin ?off|scissione|distribution spinoff|corp(orate)? action spinoff",
    Kind.CASH_IN_LIEU: r"(corp(orate)? action )?(cash )?in lieu",
    Kind.CANCEL: r"(cancel\w*|reversed?) (buy|sell|purchase|sale)|(buy|sell|purchase|sale) (cancel\w*|reversal)",
    Kind.OPTION: r"(buy|sell) to (open|close)|(bought|sold) (opening|closing) transaction|expired|assigned",
    Kind.SHORT: r"(sell|sold) short|short sale|short$|(buy|bought) to cover|cover$",
    Kind.SKIP: r"sweep|statement",
}
# A word further in than this is more likely part of a company's name.
_LEADING_WORDS = 4
# What `actions` may make of a word.
STATED_ACTIONS = tuple(dict.fromkeys([*(kind.value for kind in Kind), *ACTIONS]))


def simple(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", without_accents(text.casefold())))


@lru_cache(maxsize=1 << 8)
def _compiled(pattern: str) -> list[re.Pattern[str]]:
    """One for each choice that is in no brackets, so that the longest can win."""
    choices = re.split(r"\s*\|\s*(?![^()]*\))", " ".join(pattern.split()))
    return [re.compile(rf"\b(?:{choice})\b") for choice in choices]


def kind_of(text: str, own_words: Mapping[Kind, str]) -> Kind | None:
    """The phrase that starts first decides, and then the longest. A broker's own words come before all others."""
    words = simple(text)
    for vocabulary in (own_words, _WORDS):
        found = [
            (match.start(), -match.end(), kind.value)
            for kind, patterns in vocabulary.items()
            for pattern in _compiled(patterns)
            if (match := pattern.search(words)) and words.count(" ", 0, match.start()) < _LEADING_WORDS
        ]
        if found:
            return Kind(min(found)[2])
    return None


def stated_kind(text: str, actions: Mapping[str, str]) -> Kind | None:
    """`actions` may give only the start of a text that goes on with a company's name."""
    words = simple(text) + " "
    fitting = [word for word in actions if words.startswith(simple(word) + " ")]
    if not fitting:
        return None
    action = actions[max(fitting, key=len)]
    return next((kind for kind in Kind if kind.value == action), None) or kind_of(action, {})
