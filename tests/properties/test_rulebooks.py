"""Random rulebooks, beside corporate actions, renames, gaps and currencies."""

import datetime
from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from tests.support.exact.caps import by_rank
from tests.support.exact.fields import DataRow
from tests.support.exact.terms import INDEX_CURRENCY
from tests.support.project import near
from tests.support.scenario.files import as_mapping, as_yaml, drawn_naming, ledger_text
from tests.support.scenario.results import computed, exact_figures, figures
from tests.support.scenario.rulebook import CHILD_METHODS, TURNS, any_method, draw_child, draw_counted, draw_rulebook
from tests.support.scenario.rulebook_files import data_text, write_child, write_rulebook, write_with_counts_beside
from tests.support.scenario.rulebook_setup import BOUNDS, NO_BOUNDS

ROUNDING = 1e-9


def opening_rows(project, scenario, first_day, last_day):
    return project.rows(f"constituents --open --from {scenario.dates[first_day]} --to {scenario.dates[last_day]}")


def companies_by_symbol(scenario, day):
    return {scenario.symbols.at(name, day): company for name, company in scenario.days[day].companies.items()}


@pytest.mark.parametrize("turn", TURNS)
def test_a_rulebook_agrees_with_an_exact_calculation(project, seed, turn):
    scenario = draw_rulebook(seed, any_method(seed + turn))
    write_rulebook(project, scenario)
    assert figures(computed()) == near(exact_figures(scenario))


@pytest.mark.parametrize("fills_every_cell", [True, False])
def test_shares_beside_the_closes_agree_with_an_exact_calculation(project, seed, fills_every_cell):
    scenario = draw_counted(seed)
    write_with_counts_beside(project, scenario, fills_every_cell)
    assert figures(computed()) == near(exact_figures(scenario))


def test_a_child_of_a_rulebook_agrees_with_an_exact_calculation(project, seed):
    child = draw_child(seed, any_method(seed, CHILD_METHODS))
    write_child(project, child)
    assert figures(computed()) == near(exact_figures(child))


def test_data_after_a_selection_date_changes_nothing_before_the_next_review(project, seed):
    ranking = {"by": "score", "ascending": False, "top": 5, "enter": 5, "where": (), "stay": None}
    plain = {"select_months": None, "per_group": None, "weight_by": None, "reuses_symbols": False, **NO_BOUNDS}
    # A later `replace` needs its leaver to be a member, and enough must stay in the universe to take the places.
    barred = ("replace", "remove", "merger")
    scenario = draw_rulebook(seed, any_method(seed), barred=barred, has_listings=False, **ranking, **plain)
    reviews = list(scenario.exact.reviews.values())
    review = Random(seed).choice(reviews)
    selection_day = max(earlier.selection for earlier in reviews if earlier.day <= review.day)
    last_day = min((later.day for later in reviews if later.day > review.day), default=scenario.setup.days - 1)
    write_rulebook(project, scenario)

    def figures_with_members_ranked_last(since):
        members = scenario.exact.opening_members[review.day]
        names = scenario.days[selection_day].companies
        rows = [row for row in scenario.data if row.date < since]
        rows += [DataRow(since, name, {"score": Fraction(-1 if name in members else 100)}) for name in names]
        project.write("data.csv", data_text(scenario, rows))
        return figures(computed(date=scenario.dates[last_day]))

    expected = near(exact_figures(scenario, last_day + 1))
    assert figures_with_members_ranked_last(scenario.dates[selection_day] + datetime.timedelta(1)) == expected
    assert figures_with_members_ranked_last(scenario.dates[review.selection]) != expected


def test_every_cap_and_floor_holds_at_each_review(project, seed):
    # Weights that are set from earlier prices have drifted by the review.
    fixed = NO_BOUNDS | BOUNDS[seed // 3 % len(BOUNDS)] | {"reference": None, "reference_days": 0}
    scenario = draw_rulebook(seed, any_method(seed, CHILD_METHODS), **fixed)
    rules, base_day = scenario.setup.rules, scenario.setup.base_day
    write_rulebook(project, scenario)
    rows = opening_rows(project, scenario, base_day, scenario.setup.days - 1)
    for day in scenario.exact.reviews:
        if day == base_day:
            # The next day's events come after the base's weights.
            of_day, named_on = project.rows(f"constituents --date {scenario.dates[day]}"), day
        else:
            of_day, named_on = [row for row in rows if row["date"] == str(scenario.dates[day])], day + 1
        weights, groups = _weights_of_companies_and_groups(of_day, companies_by_symbol(scenario, named_on))
        assert sum(weights) == near(1, rel=ROUNDING)
        caps = by_rank(rules.caps_by_rank or (rules.cap or 1,))
        assert all((rules.floor or 0) - ROUNDING <= weight <= cap + ROUNDING for weight, cap in zip(weights, caps))
        assert max(groups) <= (rules.group_cap or 1) + ROUNDING
        if rules.large:
            assert sum(weight for weight in weights if weight > rules.large + ROUNDING) <= rules.large_total + ROUNDING


def _weights_of_companies_and_groups(rows, companies):
    """The largest first. A child that joins at 0 comes after the review, and is left out."""
    weights, groups = Counter(), Counter()
    for row in rows:
        company = companies[row["symbol"]]
        if float(row["price"]):
            weights[company.issuer or company.name] += float(row["weight_pct"]) / 100
            groups[company.group] += float(row["weight_pct"]) / 100
    return sorted(weights.values(), reverse=True), list(groups.values())


def test_constituents_fed_back_as_dated_weights_give_the_same_levels(project, seed):
    # Dated weights come before the next day's events, so those that move a weight would count twice.
    barred = ("special_dividend", "spinoff", "child", "reprice", "exit price")
    fixed = {"barred": barred, "currencies": (INDEX_CURRENCY,), "reuses_symbols": False}
    scenario = draw_rulebook(seed, any_method(seed), **fixed)
    setup = scenario.setup
    first, last = scenario.dates[setup.base_day], scenario.dates[-1]
    write_rulebook(project, scenario)
    project.write("weights.csv", project.run(f"constituents --open --from {first} --to {last} -f csv").out)
    prices = as_mapping({"path": "p.csv", "adjusted": setup.adjusted})
    project.write("basket.yaml", as_yaml({"method": "weights", "constituents": "weights.csv", "prices": prices}))
    in_weights = ("add", "remove", "merger", "weight", "factor")
    project.write("basket.events.csv", ledger_text(scenario, drawn_naming(scenario).ledger, setup.days, in_weights))
    assert project.levels() == near([day.level for day in scenario.expected], rel=ROUNDING)


def test_why_selects_exactly_the_members(project, seed):
    # In a month that keeps its members, `--why` explains the last review that chose them.
    scenario = draw_rulebook(seed, any_method(seed), top=5, select_months=None)
    write_rulebook(project, scenario)
    for day in scenario.exact.reviews.keys() - {scenario.setup.base_day}:
        rows = project.rows(f"constituents --why --date {scenario.dates[day]}")
        companies = companies_by_symbol(scenario, day) | companies_by_symbol(scenario, day + 1)
        selected = {companies[row["symbol"]].name for row in rows if row["selected"] == "true"}
        # A child that joins at 0 comes after the review.
        assert selected == scenario.exact.opening_members[day] & scenario.days[day].companies.keys()
        assert all(row["reason"] for row in rows)
