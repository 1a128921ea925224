"""What a portfolio's ledger has that is not counted, or is counted in a way that its owner should know of."""

from indexcalc.equity.actions.catalogue import action_of
from indexcalc.equity.prepare.plan import Plan
from indexcalc.model.problems import Log
from indexcalc.model.wording import count, first_few
from indexcalc.portfolio.cash_rows import counts_without_cash
from indexcalc.portfolio.diary import Diary, Entries


def remark_on_ledger(plan: Plan, diary: Diary, log: Log) -> None:
    entries = [own for listed in diary.entries.values() for own in listed]
    _note_first_trades(plan, diary, [own for own in entries if own.row <= diary.base], log)
    cash_rows = [own.event for listed in entries for own in listed.cash_rows]
    left_out = [] if plan.basket.cash else [event for event in cash_rows if not counts_without_cash(event)]
    if left_out:
        log.note(
            f"{count(len(left_out), 'row')} of deposits, withdrawals and interest left out, so the return is that of"
            " the holdings; set cash: true for that of the whole account",
            left_out[0].place,
        )
    sums = [own.event for listed in entries for own in listed.dividends] + (cash_rows if plan.basket.cash else [])
    currencies = sorted({code for event in sums if (code := event.total_currency or event.currency)})
    if len(currencies) > 1 and not plan.currency:
        log.warn(f"the ledger's sums in {first_few(currencies)} are taken as one currency; set currency and fx")
    if plan.basket.divisor and diary.starts_empty:
        log.warn("divisor is left out: the portfolio starts empty; set base_value", plan.basket.place("divisor"))


def note_pending(diary: Diary, log: Log) -> None:
    events = [event for entries in diary.entries.get(diary.market.size, ()) for event in entries.events]
    if events := [event for event in events if action_of(event).only_for or event.states_sums]:
        log.note(
            f"{count(len(events), 'row')} dated after the last price, of {diary.market.timeline.label(-1)}, not counted"
            " yet; add later prices",
            events[0].place,
        )


def _note_first_trades(plan: Plan, diary: Diary, early: list[Entries], log: Log) -> None:
    trades = [trade for entries in early for trade in entries.trades]
    first_close = plan.timeline.label(0)
    if described := [trade.event for trade in trades if trade.in_constituents]:
        log.note(f"{count(len(described), 'trade')} up to {described[-1].date} taken as already in the constituents")
    elif trades and not (diary.starts_empty or plan.basket.constituents or plan.basket.base_date):
        log.note(f"the level starts at the close of {first_close}, so gains before that are not in it")
    elif trades and diary.starts_empty and trades[0].event.day < diary.market.timeline.period(0).first_day:
        log.note(
            f"the trades begin on {trades[0].event.date} and the prices on {first_close}, so until then each holding"
            " stands at its last trade's price; add earlier prices for an exact return"
        )
