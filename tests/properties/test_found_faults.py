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
