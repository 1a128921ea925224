"""Names for what a scenario has drawn, so that a test can tell when the draws stop covering something."""

from tests.support.exact.terms import INDEX_CURRENCY
from tests.support.scenario.feed import misprints_on
from tests.support.scenario.files import drawn_naming, is_worded_as_reverse


def features_of(scenario):
    found = set(scenario.exact.seen)
    if scenario.setup.as_of_day != scenario.setup.base_day:
        found.add("as_of before the base" if scenario.setup.base_day else "as_of after the base")
    if scenario.symbols.was_reused:
        found.add("a given-up symbol taken")
    for day in range(scenario.setup.base_day + 1, len(scenario.days)):
        found.update(_features_of_prices(scenario, day))
        if scenario.is_portfolio:
            found.update(_features_of_account(scenario, day))
        for row in scenario.days[day].rows:
            before = scenario.days[day - 1].companies.get(row.company)
            if row.action in ("add", "buy"):
                found.update(_features_of_joiner(scenario, day, row))
            elif before and before.is_member:
                found.update(_features_of_event(scenario, row, before))
    return found


def features_of_rulebook(scenario):
    """Of a rulebook or of its child."""
    setup, rules = scenario.setup, scenario.setup.rules
    found = scenario.exact.seen | {key for key, value in (vars(rules) | vars(setup)).items() if value}
    found |= {f"by {rules.by}", f"weight_by {'rank' if isinstance(rules.weight_by, tuple) else rules.weight_by}"}
    found |= {f"where {condition.operator}" for condition in rules.where}
    if isinstance(rules.schedule, int):
        found.add("a day from the start" if rules.schedule > 0 else "a day from the end")
    if any(review.selection < setup.base_day for review in scenario.exact.reviews.values()):
        found.add("a selection before the base")
    return found


def _features_of_prices(scenario, day):
    today = scenario.days[day]
    misprints = misprints_on(scenario, day, len(scenario.days))
    for name, company in today.companies.items():
        if not company.is_member:
            continue
        yield f"a member in {company.currency}"
        if name in misprints:
            yield "a bad tick" if misprints[name] else "a close of 0"
        elif name not in today.closes:
            yield "a gap"


def _features_of_account(scenario, day):
    kind = "with cash" if scenario.setup.rules.cash else "without cash"
    today = scenario.days[day]
    if scenario.setup.starts_empty:
        yield f"an empty start {kind}"
    if not today.value:
        yield f"an empty spell {kind}"
    traded = [(row.company, row.closed_date) for row in today.rows if row.action in ("buy", "sell")]
    if len(set(traded)) < len(traded):
        yield f"several trades in one symbol {kind}"
    for row in today.rows:
        yield f"{row.action} {kind}"
        own_currency = today.companies[row.company].currency if row.company else INDEX_CURRENCY
        details = {field: getattr(row, field) for field in ("price", "total", "shares", "fee", "tax", "closed_date")}
        details |= {"a price of 0": row.price == 0, "another currency": row.currency not in (None, own_currency)}
        yield from (f"{row.action} with {detail}, {kind}" for detail, is_drawn in details.items() if is_drawn)


def _features_of_joiner(scenario, day, row):
    yield f"{row.action} in {_kind(scenario)}"
    if row.currency not in (None, INDEX_CURRENCY):
        yield f"{row.action} with a currency"
    for field in ("group", "weight", "price"):
        if getattr(row, field):
            yield f"{row.action} with a {field}"
    companies = [earlier.companies.get(row.company) for earlier in scenario.days[:day]]
    if row.action == "add" and any(company and company.is_member for company in companies):
        yield "a member re-added"


def _features_of_event(scenario, row, company):
    action = "spinoff at 0" if row.action == "spinoff" and row.price is None else row.action
    yield f"{action} in {_kind(scenario)}"
    yield f"{action} under adjusted: {scenario.setup.adjusted}"
    if row.currency not in (None, company.currency):
        yield f"{action} in another currency"
    if row.withholding is not None:
        yield f"{action} with its own withholding"
    if is_worded_as_reverse(row):
        yield "a reverse split"
    if action == "rename":
        for file, naming in drawn_naming(scenario)._asdict().items():
            yield f"{file} naming: {naming}"


def _kind(scenario):
    return "a portfolio" if scenario.is_portfolio else "an index"
