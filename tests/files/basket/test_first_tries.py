"""What a newcomer writes first either works, or gets the remedy."""

import pytest

from tests.support.project import near


def test_categories_of_spending_are_the_items(project):
    project.write("mine.csv", "category,spending\nFood,300\nRent,700\n")
    project.write("official.csv", "date,Food,Rent\n2024-01,100,100\n2024-02,110,100\n")
    assert project.levels("mine.csv --method cpi --prices official.csv") == near([100, 103])


@pytest.mark.parametrize(
    ("basket", "remedy"),
    [
        ("method: Laspeyres", "set method to cpi, and formula to laspeyres"),
        ("method: price\nstocks: [A]", 'did you mean "constituents"?'),
        ("method: equal\ntop: 5", "it goes under select"),
        (
            "method: price\ncurrency: USD\nconstituents: {A: {price: 1, currency: EUR}}",
            "no exchange rate for EUR; set fx",
        ),
    ],
)
def test_the_error_names_the_remedy(project, basket, remedy):
    assert remedy in project.index(basket).refused("compute")
