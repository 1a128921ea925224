"""Whether a portfolio's file of events is a broker's history, or a ledger in this tool's own terms."""

from collections.abc import Sequence

from indexcalc.equity.actions.catalogue import action_spelt
from indexcalc.files.ledger.brokers.columns import Columns, plain_names
from indexcalc.files.ledger.brokers.history import columns_of
from indexcalc.files.ledger.brokers.layouts import UNLISTED, broker_of
from indexcalc.files.ledger.brokers.lines import Kind
from indexcalc.files.ledger.brokers.tables import Table
from indexcalc.files.ledger.brokers.words import kind_of
from indexcalc.files.ledger.fields import COLUMNS, FIELDS
from indexcalc.files.text.vocabulary import LEDGER_NAMES, NAMES, plain
from indexcalc.model.basket import Source

_ONLY_IN_A_LEDGER = frozenset(("entry", "ratio", "other", "closes"))
_KEYS_OF_A_LEDGER = ("date", "action", "symbol")
_REMARKS = ("account", "name", "description", "reference", "asset_class")
_LEDGER_NAMES = frozenset(
    name for field in (*COLUMNS, *FIELDS) for name in (*NAMES.get(field, ()), *LEDGER_NAMES.get(field, ()))
)
_BROKERS_ACTIONS = frozenset(kind.value for kind in Kind)


def is_brokers(tables: Sequence[Table], source: Source, is_named: bool) -> bool:
    """`is_named` is false for the ledger beside the basket, which may have any other columns of its user's."""
    for table in tables:
        names = plain_names(table.header.filled)
        if names & _ONLY_IN_A_LEDGER:
            return False
        if columns := columns_of(table, source):
            has_other_columns = is_named and not source.columns and _has_a_brokers_columns(table, columns)
            return broker_of(table) is not UNLISTED or _is_in_a_brokers_terms(table, columns, has_other_columns)
    return False


def _has_a_brokers_columns(table: Table, columns: Columns) -> bool:
    """A ledger may have columns of its user's, such as the account, and its dividends are still amounts a share."""
    if set(table.header.cells).issuperset(_KEYS_OF_A_LEDGER):
        return False
    telling = [column for field, column in columns.of.items() if field not in _REMARKS]
    telling += [*columns.actions[:1], *(own.column for listed in columns.charges.values() for own in listed)]
    return any(plain(columns.names[column]) not in _LEDGER_NAMES for column in telling)


def _is_in_a_brokers_terms(table: Table, columns: Columns, has_other_columns: bool) -> bool:
    if not columns.actions:
        return True
    words = [row.cell(columns.actions[0]) for row in table.rows]
    actions = {word: action_spelt(word) for word in words}
    if any(action and action.name not in _BROKERS_ACTIONS for action in actions.values()):
        return False
    kinds = {word: kind_of(word, {}) for word in actions}
    trades = [row for row, word in zip(table.rows, words) if kinds[word] in (Kind.BUY, Kind.SELL)]
    amount = columns.of.get("amount")
    has_both = plain_names(columns.names) >= {"amount", "total"}
    is_own_total = amount is not None and (columns.names[amount] == "total" or has_both)
    has_totals = any(row.cell(amount).startswith(("-", "(")) if is_own_total else row.cell(amount) for row in trades)
    has_other_words = any(kinds[word] and not action for word, action in actions.items())
    return has_totals or has_other_columns or (has_other_words and bool(trades))


def lists_dealings(tables: Sequence[Table], source: Source) -> bool:
    """Whether a file that is given as a basket has purchases in it, and nothing else to be."""
    for table in tables:
        if not (columns := columns_of(table, source)):
            if table.section:
                continue
            return False
        words = {row.cell(column) for row in table.rows for column in columns.actions[:1]}
        if broker_of(table) is not UNLISTED or any(kind_of(word, {}) is Kind.BUY for word in words):
            return True
    return False
