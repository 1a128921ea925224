"""Write a chain of derived baskets, and what it is built on."""

import datetime

from tests.support.project import Project
from tests.support.scenario.derived import STOCKS_FOLDER
from tests.support.scenario.files import as_csv, as_yaml, write_scenario
from tests.support.scenario.rulebook import RulebookScenario
from tests.support.scenario.rulebook_files import write_rulebook


def write_stocks(project, scenario):
    write = write_rulebook if isinstance(scenario, RulebookScenario) else write_scenario
    return write(project, scenario)


def write_chain(project, chain):
    """The top is basket.yaml, and is under its own path too."""
    if chain.stocks:
        write_stocks(Project(project.folder / STOCKS_FOLDER), chain.stocks)
    for path, keys in chain.baskets.items():
        project.write(path, as_yaml(keys))
    project.write("basket.yaml", as_yaml(chain.baskets[chain.top.path]))
    return write_tables(project, chain)


def write_tables(project, chain, until=datetime.date.max, later_factor=None):
    """The figures after `until` are multiplied by `later_factor`, or without one are left out."""
    for path, (header, rows) in chain.tables.items():
        # A calendar is known beforehand.
        kept = [row for row in rows if row[0] <= until or header == "date"]
        if later_factor:
            kept += [(*row[:-1], row[-1] * later_factor) for row in rows[len(kept) :]]
        project.write(path, as_csv(header, kept))
    return project
