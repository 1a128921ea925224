"""The smallest example of each fault that a random scenario has found."""

import pytest

from tests.support.project import near

DATES = ("2024-01-02", "2024-01-03", "2024-01-04", "2024-01-05", "2024-01-08")
IN_EUROS = "currency: EUR\nfx: fx.csv\n"


def prices(**closes):
    rows = (
        f"{date},{symbol},{close}\n"
        for symbol, own in closes.items()
        for date, close in zip(DATES, own)
        if close is not None
    )
    return "date,symbol,close\n" + "".join(rows)


def with_dollar_at_half_a_euro(project):
    return project.write("fx.csv", "date,currency,rate\n2024-01-02,USD,0.5\n")


def test_a_member_leaves_under_the_symbol_that_it_takes_later(project):
    events = "date,action,symbol,other\n2024-01-03,remove,NEW,\n2024-01-04,rename,OLD,NEW\n"
    closes = prices(A=[10, 11, 12], OLD=[10, 15], NEW=[None, None, 15])
    project.index("method: price\nbase_value: 100\nconstituents: [A, OLD]", closes, events)
    assert project.levels() == near([100, 110, 120])


def test_a_dividend_on_the_day_of_a_rename_is_not_the_next_holders(project):
    events = "date,action,symbol,amount,other\n2024-01-03,dividend,OLD,1,\n2024-01-03,rename,OLD,,NEW\n"
    closes = prices(OLD=[10, None, 70], NEW=[None, 9, 9])
    project.index("method: price\nconstituents: [OLD]", closes, events)
    assert project.column("total_return") == near([10, 10, 10])


def test_a_dividend_before_the_first_close_under_a_handed_on_symbol_is_the_new_holders(project):
    events = """
        date,action,symbol,amount,other
        2024-01-03,rename,OLD,,NEW
        2024-01-05,rename,A,,OLD
        2024-01-05,dividend,OLD,1,
    """
    closes = prices(OLD=[10, None, None, None, 50], NEW=[None, 10, 10, 10, 10], A=[None, 50, 50])
    project.index("method: price\nconstituents: [OLD]", closes, events)
    assert project.column("total_return") == near([10] * 5)


def test_one_like_close_does_not_make_a_symbols_next_holder_the_same_company(project):
    events = "date,action,symbol,amount,other\n2024-01-03,rename,OLD,,NEW\n2024-01-08,dividend,OLD,1,\n"
    closes = prices(OLD=[10, 10.1, 11, 12, 13], NEW=[None, 10, 10, 10, 10])
    project.index("method: price\nconstituents: [OLD]", closes, events)
    assert project.column("total_return") == near([10] * 5)


def test_similar_closes_after_a_break_are_another_companys(project):
    events = "date,action,symbol,amount,other\n2024-01-03,rename,OLD,,NEW\n2024-01-08,dividend,OLD,1,\n"
    closes = prices(OLD=[10, None, None, 10.1, 9.9], NEW=[None, 10, 10, 10, 10])
    project.index("method: price\nconstituents: [OLD]", closes, events)
    assert project.column("total_return") == near([10] * 5)


def test_a_joiner_takes_the_old_symbol_of_a_company_that_has_gone(project):
    events = "date,action,symbol,other\n2024-01-03,rename,OLD,NEW\n2024-01-04,remove,NEW,\n2024-01-05,add,OLD,\n"
    closes = prices(A=[10, 10, 10, 10], OLD=[10, None, 30, 34], NEW=[None, 10])
    project.index("method: price\nbase_value: 100\nconstituents: [A, OLD]", closes, events)
    assert project.levels() == near([100, 100, 100, 110])


def test_a_child_that_stayed_out_joins_under_its_old_symbol(project):
    events = """
        date,action,symbol,other,ratio,price
        2024-01-03,spinoff,A,KID,1,10
        2024-01-04,rename,KID,TEEN,,
        2024-01-05,add,KID,,,
    """
    closes = prices(A=[40, 30, 30, 30], KID=[None, 10], TEEN=[None, None, 10, 14])
    project.index("method: price\nbase_value: 100\nconstituents: [A]", closes, events)
    assert project.levels() == near([100, 100, 100, 110])


def test_a_joiner_before_as_of_is_added_under_its_old_symbol(project):
    events = "date,action,symbol,other\n2024-01-03,rename,OLD,NEW\n2024-01-04,add,OLD,\n"
    closes = prices(A=[30, 30, 30], NEW=[8, 10, 14])
    project.index("method: price\nbase_value: 100\nas_of: 2024-01-04\nconstituents: [A, NEW]", closes, events)
    assert project.levels() == near([100, 100, 110])


def test_a_chain_of_handed_on_symbols_leaves_a_member_its_closes(project):
    events = "date,action,symbol,other\n2024-01-04,rename,B,C\n2024-01-05,rename,A,B\n2024-01-08,rename,Z,A\n"
    project.index("method: price\nconstituents: [A]", prices(A=[10, 11], B=[50, 50]), events)
    assert project.levels() == near([10, 11])


def test_a_dividend_in_another_currency_is_converted_before_it_is_backed_out(project):
    # 20 dollars are 10 euros, so the vendor scaled a close of 100 by 0.9.
    basket = IN_EUROS + "method: price\nconstituents: [A]\nprices: {path: adjusted.csv, adjusted: all}"
    project.index(basket, events="date,action,symbol,amount,currency\n2024-01-03,dividend,A,20,USD\n")
    with_dollar_at_half_a_euro(project).write("adjusted.csv", prices(A=[90, 90]))
    assert project.levels() == near([100, 90])


def test_a_dividend_after_a_rename_is_backed_out_of_the_old_symbols_closes(project):
    # As traded: 50, 100 and 90, of which the first two were scaled by 0.9.
    events = "date,action,symbol,amount,other\n2024-01-03,rename,OLD,,NEW\n2024-01-04,dividend,NEW,10,\n"
    project.index("method: price\nconstituents: [OLD]\nprices: {path: adjusted.csv, adjusted: all}", events=events)
    project.write("adjusted.csv", prices(OLD=[45], NEW=[None, 90, 90]))
    assert project.levels() == near([50, 100, 90])


def test_rights_are_undone_against_the_price_after_that_days_split(project):
    # Rights at 60 are not taken up at 50, though they would be at the close of 100.
    events = "date,action,symbol,ratio,price\n2024-01-03,split,A,2:1,\n2024-01-03,rights,A,1:1,60\n"
    basket = "method: portfolio\nas_of: 2024-01-03\nconstituents: {A: {quantity: 20}}"
    project.index(basket, prices(A=[100, 50]), events)
    assert project.json("compute --date 2024-01-02")["value"] == near(10 * 100)


def test_a_child_without_a_target_takes_no_place_in_a_selection(project):
    basket = """
        method: weights
        rebalance: daily
        select: {top: 2}
        constituents: {A: {shares: 100, weight: 50%}, B: {shares: 1, weight: 50%}}
    """
    closes = prices(A=[20, 10, 10], KID=[None, 10, 10], B=[10, 10, 12])
    project.index(basket, closes, "date,action,symbol,other,ratio\n2024-01-03,spinoff,A,KID,1\n")
    assert project.levels() == near([100, 100, 110])


def test_a_leaver_before_as_of_had_the_weight_that_its_row_states(project):
    basket = "method: weights\nas_of: 2024-01-04\nconstituents: {A: {weight: 100%}}"
    project.index(basket, prices(A=[10, 10, 10], B=[10, 15]), "date,action,symbol,weight\n2024-01-04,remove,B,20%\n")
    assert project.levels() == near([100, 110, 110])
    project.write("basket.events.csv", "date,action,symbol,weight\n2024-01-04,remove,B,100%\n")
    assert "leave nothing for the other members" in project.refused("compute")


def test_the_currency_of_a_leaver_before_as_of_is_not_guessed_in_silence(project):
    basket = IN_EUROS + "method: price\nas_of: 2024-01-03\nconstituents: {A: {currency: USD}}"
    project.index(basket, prices(A=[10, 10], B=[10, 10]), "date,action,symbol\n2024-01-03,remove,B\n")
    assert "B left before as_of with no currency" in with_dollar_at_half_a_euro(project).warnings()
    project.write("basket.events.csv", "date,action,symbol,price,currency\n2024-01-03,remove,B,10,USD\n")
    assert "B's closes are taken in USD" in project.run("compute --strict").err


def test_a_buyer_that_inherits_its_currency_is_noted(project):
    basket = IN_EUROS + "method: portfolio\nconstituents: {A: {quantity: 1, currency: USD}}"
    events = "date,action,symbol,other,ratio\n2024-01-03,merger,A,B,1\n"
    with_dollar_at_half_a_euro(project).index(basket, prices(A=[10], B=[10, 10]), events)
    assert "B has no currency and is taken in USD, like A" in project.run("compute").err


def test_a_child_that_a_portfolio_holds_makes_a_trading_day(project):
    events = "date,action,symbol,other,ratio,price\n2024-01-03,spinoff,A,KID,1,10\n"
    closes = prices(A=[40, 30, None], KID=[None, 10, 14])
    project.index("method: portfolio\nconstituents: {A: {quantity: 1}}", closes, events)
    assert project.levels() == near([100, 100, 110])


def test_a_cash_row_does_not_stop_a_dividend_from_being_backed_out(project):
    basket = IN_EUROS + "method: portfolio\nconstituents: {A: {quantity: 1}}\nprices: {path: a.csv, adjusted: all}"
    events = "date,action,symbol,amount,currency,total\n2024-01-03,dividend,A,20,USD,\n2024-01-03,deposit,,,,5\n"
    with_dollar_at_half_a_euro(project).index(basket, events=events).write("a.csv", prices(A=[90, 90]))
    assert project.levels() == near([100, 90])


def test_an_account_that_is_empty_at_the_base_earns_nothing_on_what_rounding_leaves(project):
    events = """
        date,action,symbol,shares,total,currency
        2024-01-02,deposit,,,0.1,USD
        2024-01-02,deposit,,,0.2,USD
        2024-01-02,buy,A,1,,EUR
        2024-01-02,sell,A,1,,
        2024-01-03,withdraw,,,0.3,USD
    """
    project.index(IN_EUROS + "method: portfolio\ncash: true\nbase_date: 2024-01-03", prices(A=[0.125] * 3), events)
    project.write("fx.csv", "date,currency,rate\n2024-01-02,USD,0.5\n2024-01-04,USD,0.6\n")
    assert project.levels() == near([100, 100])


@pytest.mark.parametrize(("trade", "left"), [("buy,B,1,", 3), ("buy,B,1,USD", 3), ("sell,B,1,", 1)])
def test_a_holding_that_was_traded_has_the_currency_of_its_removal(project, trade, left):
    basket = IN_EUROS + "method: portfolio\nas_of: 2024-01-04\nconstituents: {A: {quantity: 1}}"
    events = f"date,action,symbol,shares,currency\n2024-01-03,{trade}\n2024-01-04,remove,B,{left},USD\n"
    with_dollar_at_half_a_euro(project).index(basket, prices(A=[10, 10, 10], B=[40, 40]), events)
    assert project.json("compute --date 2024-01-02")["value"] == near(10 + 2 * 40 * 0.5)


def members_on(project, date):
    return set(project.weights(f"--date {date}"))


def test_a_selection_before_the_base_has_the_shares_of_its_own_date(project):
    basket = """
        method: equal
        as_of: 2024-01-02
        base_date: 2024-01-04
        select: {top: 1, by: market_cap}
        rebalance: {dates: [2024-01-08], selection_days: 1}
        constituents: {A: {shares: 3}, B: {shares: 2}}
    """
    project.index(basket, prices(A=[10] * 3, B=[10] * 3), "date,action,symbol,shares\n2024-01-04,shares,B,9\n")
    assert members_on(project, "2024-01-04") == {"A"}


@pytest.mark.parametrize(
    ("closes", "rows"),
    [
        ([20] * 4, "2024-01-04,add,B,,8,,USD"),
        ([10] * 4, "2024-01-04,add,B,,16,50%,"),
        ([20, 20, 10, 10], "2024-01-04,split,B,2:1,,,\n2024-01-04,add,B,,8,,"),
    ],
    ids=["its currency", "its float", "a split since"],
)
def test_a_joiner_is_sized_on_the_basis_of_the_selection_date(project, closes, rows):
    """B was worth 80 then: it passes the screen that C fails, and is smaller than A."""
    rules = "method: equal\nselect: {top: 1, enter: 1, where: [float_cap > 70], order: ascending}\n"
    basket = IN_EUROS + rules + "rebalance: {dates: [2024-01-04], reference_days: 1}\n"
    basket += "constituents: {A: {shares: 10}, C: {shares: 6}}"
    events = f"date,action,symbol,ratio,shares,float,currency\n{rows}\n"
    with_dollar_at_half_a_euro(project).index(basket, prices(A=[10] * 4, B=closes, C=[10] * 4), events)
    assert members_on(project, "2024-01-05") == {"B"}


def test_a_selection_has_the_shares_that_are_listed_on_its_date(project):
    members = "date,symbol,shares\n2024-01-03,A,3\n2024-01-03,B,2\n2024-01-04,A,3\n2024-01-04,B,9\n"
    basket = "method: equal\nconstituents: m.csv\nselect: {top: 1, enter: 1, by: market_cap}\n"
    project.index(basket + "rebalance: {dates: [2024-01-05], selection_days: 1}", prices(A=[10] * 5, B=[10] * 5))
    assert members_on(project.write("m.csv", members), "2024-01-08") == {"B"}


def test_a_company_is_ranked_by_the_line_that_was_largest_on_the_selection_date(project):
    basket = """
        method: equal
        select: {top: 1, enter: 1, by: price}
        rebalance: {dates: [2024-01-04], reference_days: 1}
        constituents: {A1: {shares: 9, company: A}, A2: {shares: 1, company: A}, B: {shares: 1}}
    """
    events = "date,action,symbol,shares\n2024-01-04,shares,A2,100\n"
    project.index(basket, prices(A1=[30] * 4, A2=[10] * 4, B=[20] * 4), events)
    assert members_on(project, "2024-01-05") == {"A1", "A2"}


def test_a_rights_issue_dilutes_an_earlier_dividend(project):
    """It takes A's price from 10 to 8, and so its yield stays at 10%."""
    basket = "method: weights\nweight_by: dividend_yield\nbase_date: 2024-01-05\nconstituents: [A, B]"
    events = """
        date,action,symbol,amount,ratio,price
        2024-01-03,dividend,A,1,,
        2024-01-03,dividend,B,1,,
        2024-01-04,rights,A,,1:1,6
    """
    project.index(basket, prices(A=[10, 10, 8, 8], B=[10] * 4), events)
    assert project.weights() == near({"A": 50, "B": 50})


def test_a_return_counts_a_child_for_each_share_before_that_days_split(project):
    """An old share of A, at 100, has become two at 40 and a child at 20."""
    basket = """
        method: equal
        as_of: 2024-01-02
        base_date: 2024-01-04
        select: {where: [return_2d > -1%, return_2d < 1%]}
        constituents: [A, B]
    """
    events = "date,action,symbol,other,ratio\n2024-01-03,spinoff,A,K,1:1\n2024-01-03,split,A,,2:1\n"
    project.index(basket, prices(A=[100, 40, 40], B=[10] * 3, K=[None, 20, 20]), events)
    assert members_on(project, "2024-01-04") == {"A", "B"}


def test_a_rebalance_on_a_closed_first_of_the_month_is_that_months(project):
    basket = """
        method: equal
        select: {top: 1, enter: 1, by: price, months: [4]}
        rebalance: {dates: [2024-04-01]}
        constituents: [A, B]
    """
    project.index(basket, "date,A,B\n2024-03-27,11,10\n2024-03-28,11,12\n2024-04-02,11,12\n")
    assert members_on(project, "2024-04-02") == {"B"}


def test_a_swap_before_the_base_needs_no_weights_under_weight_by(project):
    basket = "method: weights\nweight_by: price\nas_of: 2024-01-02\nbase_date: 2024-01-04\nconstituents: [A, B]"
    events = "date,action,symbol\n2024-01-03,remove,B\n2024-01-03,add,C\n"
    project.index(basket, prices(A=[10] * 3, B=[10] * 3, C=[30] * 3), events)
    assert project.weights() == near({"A": 25, "C": 75})


def with_dated_members(project, basket, members, closes, events):
    with_dollar_at_half_a_euro(project).write("m.csv", members)
    return project.index(f"{IN_EUROS}constituents: m.csv\n{basket}", closes, events)


def test_a_member_that_fails_after_a_listing_loses_its_listed_weight(project):
    members = "date,A,B\n2024-01-02,90%,10%\n2024-01-03,50%,50%\n"
    events = "date,action,symbol,price\n2024-01-04,remove,B,0\n"
    with_dated_members(project, "method: weights", members, prices(A=[10] * 3, B=[10] * 2), events)
    assert project.levels() == near([100, 100, 50])


def test_a_child_inherits_a_currency_that_only_a_later_listing_gives(project):
    members = "date,symbol,shares,currency\n2024-01-02,A,1,EUR\n2024-01-03,A,1,EUR\n2024-01-03,B,1,USD\n"
    closes = prices(A=[10] * 3, B=[20, 20, 12], K=[None, None, 8])
    events = "date,action,symbol,other,ratio\n2024-01-04,spinoff,B,K,1:1\n"
    assert with_dated_members(project, "method: market-cap", members, closes, events).levels() == near([100] * 3)


def test_a_member_that_returns_has_the_currency_of_a_listing_before_the_base(project):
    members = "date,symbol,shares,currency\n2024-01-02,A,1,EUR\n2024-01-02,B,1,USD\n2024-01-03,A,1,EUR\n"
    basket, events = "method: market-cap\nbase_date: 2024-01-03", "date,action,symbol,shares\n2024-01-04,add,B,1\n"
    with_dated_members(project, basket, members, prices(A=[10] * 3, B=[20] * 3), events)
    assert project.weights() == near({"A": 50, "B": 50})


def test_a_dividend_is_backed_out_in_the_currency_that_a_listing_gives(project):
    """B's closes were 100, 100, 100 and 90, around a dividend of $10."""
    members = "date,symbol,shares,currency\n2024-01-02,A,1,EUR\n2024-01-03,A,1,EUR\n2024-01-03,B,1,USD\n"
    events = "date,action,symbol,amount,currency\n2024-01-05,dividend,B,10,USD\n"
    with_dated_members(project, "method: market-cap\nprices: {path: a.csv, adjusted: all}", members, None, events)
    assert project.write("a.csv", prices(A=[10] * 4, B=[90] * 4)).levels() == near([100, 100, 100, 100 * 55 / 60])


def test_a_listing_takes_back_a_child_that_had_no_target(project):
    members = "date,symbol,weight\n2024-01-02,A,100%\n2024-01-05,A,50%\n2024-01-05,K,50%\n"
    closes = prices(A=[10, 8, 8, 8, 8], K=[None, 2, 2, 2, 3])
    events = "date,action,symbol,other,ratio\n2024-01-03,spinoff,A,K,1:1\n"
    with_dated_members(project, "method: weights\nrebalance: [2024-01-04]", members, closes, events)
    assert project.levels() == near([100, 100, 100, 100, 125])


def test_listed_shares_imply_no_split_that_is_recorded_under_another_symbol(project):
    members = "date,symbol,shares\n2024-01-02,OLD,100\n2024-01-04,OLD,200\n"
    events = "date,action,symbol,other,ratio\n2024-01-03,rename,OLD,NEW,\n2024-01-04,split,NEW,,2:1\n"
    with_dated_members(project, "method: market-cap", members, prices(OLD=[10, 10, 5]), events)
    assert project.levels() == near([100] * 3)


def test_a_joiner_takes_the_value_of_one_that_a_parents_listing_drops(project):
    members = "date,symbol\n2024-01-02,A\n2024-01-02,B\n2024-01-03,A\n2024-01-03,C\n"
    project.write("m.csv", members).write("p.csv", prices(A=[10] * 3, B=[10, 30, 30], C=[10] * 3))
    project.write("parent.yaml", "method: price\nconstituents: m.csv\nprices: p.csv\n")
    assert project.index("method: equal\nrebalance: never\nparent: parent.yaml").weights() == near({"A": 25, "C": 75})


def test_a_symbol_is_handed_on_though_its_later_taker_had_no_close_between_two_renames(project):
    """X is a member's until the 3rd, an outsider's until the 5th, and then B's."""
    events = """
        date,action,symbol,other
        2024-01-03,rename,A,A2
        2024-01-03,rename,X,A
        2024-01-05,rename,X,Y
        2024-01-05,rename,B,B2
        2024-01-08,rename,B2,X
    """
    closes = prices(X=[10, None, 70, None, 20], A=[5, 10, 10, 10, 10], Y=[None] * 3 + [70, 70], B=[20] * 3)
    project.index("method: price\nbase_value: 100\nconstituents: [X, B]", closes, events)
    assert project.levels() == near([100] * 5)


def test_a_geometric_leaver_keeps_its_weight_after_a_special_dividend(project):
    events = "date,action,symbol,amount,price\n2024-01-03,special-dividend,B,2,\n2024-01-03,remove,B,,2\n"
    project.index("method: geometric\nconstituents: [A, B]", prices(A=[10, 10], B=[10]), events)
    # B leaves at a quarter of 10 − 2, with half of the weight.
    assert project.levels() == near([100, 50])


def test_a_blends_net_return_bears_the_tax_on_a_members_special_dividend(project):
    project.write("p.csv", prices(A=[100, 90]))
    project.write("member.yaml", "method: price\nconstituents: [A]\nprices: p.csv\nwithholding: 30%\n")
    project.write("member.events.csv", "date,action,symbol,amount\n2024-01-03,special-dividend,A,10\n")
    project.index("method: equal\nconstituents: [{symbol: M, basket: member.yaml}]")
    assert project.column("total_return") == near([100, 100])
    assert project.column("net_return") == near([100, 97])
