"""Several baskets in one command."""

from unittest import mock

from indexcalc.files.prices import sources
from tests.support.project import near, printed_commands, table

BASKETS = {
    "a.yaml": "name: First\nmethod: price\nprices: p.csv",
    "b.yaml": "name: Second\nmethod: equal\nprices: p.csv\nconstituents: [A]",
    "c.yaml": "name: Third\nmethod: market-cap\nprices: p.csv\nconstituents: {A: {shares: 1}, B: {shares: 4}}",
}


def family(project, prices=table("A,B", "80,20", "88,20")):  # noqa: B008
    for name, basket in BASKETS.items():
        project.write(name, basket)
    return project.write("p.csv", prices)


def test_each_has_its_own_result_and_their_file_is_read_once(project):
    with mock.patch.object(sources, "read_in_turn", wraps=sources.read_in_turn) as reading:
        indices = family(project).json("compute a.yaml b.yaml c.yaml")["indices"]
    assert {index["name"]: index["level"] for index in indices} == near({"First": 54, "Second": 110, "Third": 105})
    assert reading.call_count == 1
    assert project.run("compute a.yaml b.yaml -f value").out == "54.00\n110.00\n"


def test_a_file_that_raises_doubts_is_read_for_each_as_it_would_be_alone(project):
    family(project, table("A,B,Total", "80,20,100", "88,20,108"))
    together = project.json("compute a.yaml b.yaml")["indices"]
    alone = [project.json(f"compute {name}") for name in ("a.yaml", "b.yaml")]
    assert [(own["level"], own["warnings"]) for own in together] == [(own["level"], own["warnings"]) for own in alone]


def test_one_stop_holds_all_back_and_its_command_names_its_basket(project):
    family(project, table("A,B", "80,20", "88,"))
    message = project.resolve("publish --strict -b b.yaml -b c.yaml")
    assert printed_commands(message) == ["accept B --date 2024-01-03 --basket c.yaml"]
    assert [own["name"] for own in project.json("publish --strict b.yaml c.yaml")["indices"]] == ["Second", "Third"]


def test_the_faults_of_all_are_listed(project):
    family(project).write("a.yaml", "method: prise").write("c.yaml", "method: price\nprices: none.csv")
    message = project.refused("compute a.yaml b.yaml c.yaml")
    assert "a.yaml:1" in message
    assert "c.yaml:2" in message
