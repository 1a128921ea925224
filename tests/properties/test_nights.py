"""A year of nightly runs with ordinary trouble, in which each stop is resolved only by the commands that it prints."""

import datetime
import os
import random
import re
from collections import Counter
from unittest import mock

import pytest

from tests.support.project import ROOT, printed_commands
from tests.support.spreadsheet import LOCALES, resaved

NIGHTS, WINDOW = 250, 4
SHARES = {"ALDR": 100, "BRCH": 250, "CÈDR": 400, "DOGW": 80}
BASKET = "method: market-cap\nprices: first.csv\nconstituents:\n" + "".join(
    f"  - {{symbol: {symbol}, shares: {shares}}}\n" for symbol, shares in SHARES.items()
)
TROUBLES = (
    *("holiday", "foreign holiday", "halt", "repeated file", "late date", "cut download", "noise"),
    *("split", "readjusted dividend", "corrected dividend", "second dividend row", "resaved"),
)


def script_commands():
    lines = re.findall(r"^indexcalc (.*)", (ROOT / "docs" / "nightly.sh").read_text("utf-8"), flags=re.MULTILINE)
    words = {'"$2"': "today.csv", '"$(dirname "$1")/latest.json"': "latest.json"}
    return [
        re.sub(r'"\$\{\w+:-(\d+)}"', r"\1", re.sub(r'"\$(2|\(.*)"', lambda own: words[own[0]], line)) for line in lines
    ]


class Market:
    """The closes as they were traded, and a vendor that sends the last few days, adjusted for what came after."""

    def __init__(self, rng, first_day):
        self.rng, self.shares, self.halted = rng, dict(SHARES), Counter()
        self.last = {symbol: float(rng.randint(200, 400)) for symbol in SHARES}
        self.closes, self.adjusted = {first_day: dict(self.last)}, {first_day: dict(self.last)}
        self.values = {first_day: self.value()}

    def value(self):
        return sum(self.shares[symbol] * close for symbol, close in self.last.items())

    def adjust(self, symbol, factor):
        for closes in self.adjusted.values():
            if symbol in closes:
                closes[symbol] *= factor

    def split(self, symbol, ratio):
        self.shares[symbol] *= ratio
        self.last[symbol] /= ratio
        self.adjust(symbol, 1 / ratio)

    def trade(self, day):
        trading = [symbol for symbol in SHARES if self.halted[symbol] <= 0]
        self.halted.subtract(SHARES.keys() - trading)
        for symbol in trading:
            self.last[symbol] = round(self.last[symbol] * self.rng.uniform(0.985, 1.016), 2)
        self.closes[day] = {symbol: self.last[symbol] for symbol in trading}
        self.adjusted[day], self.values[day] = dict(self.closes[day]), self.value()

    def download(self, without=None, noise=0.0):
        days = [day for day in list(self.closes)[-WINDOW:] if day != without]
        rows = [(day, symbol, close) for day in days for symbol, close in self.adjusted[day].items()]
        cell = (lambda close: f"{round(close, 2) * (1 + noise):.6f}") if noise else "{:.2f}".format
        return "date,symbol,close\n" + "".join(f"{day},{symbol},{cell(close)}\n" for day, symbol, close in rows)


class Year:
    def __init__(self, project, seed):
        self.project, self.rng, self.day = project, random.Random(seed), datetime.date(2023, 1, 13)
        self.market, self.commands = Market(self.rng, self.day), script_commands()
        self.stops, self.dividends, self.late_date = Counter(), [], None
        project.write("basket.yaml", BASKET).write("first.csv", self.market.download().replace("close", "Close"))

    def night(self, trouble):
        self.day += datetime.timedelta(days=3 if self.day.weekday() == 4 else 1)
        symbol, late_date, self.late_date = self.rng.choice(list(SHARES)), self.late_date, None
        self.before_the_close(trouble, symbol)
        if trouble != "holiday":
            self.market.trade(self.day)
        self.late_date = self.day if trouble == "late date" else None
        whole = self.market.download(late_date or self.late_date, 4e-7 * (trouble == "noise"))
        if trouble != "repeated file":
            self.project.write("today.csv", whole[: -self.rng.choice([2, 3])] if trouble == "cut download" else whole)
        with mock.patch("indexcalc.api.policy.datetime") as clock:
            clock.date.today.return_value = self.day
            self.run_until_it_passes(trouble, whole)

    def before_the_close(self, trouble, symbol):
        market, project = self.market, self.project
        if trouble in ("halt", "foreign holiday"):
            market.halted[symbol] = 3 if trouble == "halt" else 1
        elif trouble == "split":
            market.split(symbol, 2 if market.last[symbol] > 150 else 1 / 3)
        elif trouble == "readjusted dividend":
            market.adjust(symbol, 1 - 2 / market.last[symbol])
        elif trouble == "corrected dividend":
            project.run(f"dividend {symbol} 0.5 --date {self.day}")
            self.dividends.append((symbol, self.day))
            project.run("dividend {} 0.75 --date {} --replace".format(*self.dividends[0]))
            self.dividends = self.dividends[-1:]
        elif trouble == "second dividend row":
            for amount in (0.4, 0.45):
                project.run(f"dividend {symbol} {amount} --date {self.day}")
        elif trouble == "resaved":
            self.save_in_a_spreadsheet()

    def save_in_a_spreadsheet(self):
        locale = self.rng.choice(list(LOCALES.values()))
        for name, data in self.project.files().items():
            if name.startswith("basket.") and name.endswith(".csv") and data.startswith((b"date,", b"revision,")):
                self.project.write(name, resaved(data.decode("utf-8" if b"\xc3" in data else "cp1252"), locale))

    def run_until_it_passes(self, trouble, whole_download):
        """One stop for `update` and one for `publish` are the most that a night may take."""
        stopped = set()
        while failed := self.first_failure():
            command, outcome = failed
            assert (outcome.code, command not in stopped) == (3, True), (self.day, trouble, outcome.err)
            stopped.add(command)
            self.stops[trouble] += 1
            if "downloaded again" in outcome.err:
                self.project.write("today.csv", whole_download)
            for printed in printed_commands(outcome.err):
                self.project.run(printed)

    def first_failure(self):
        outcomes = ((command, self.project.attempt(command)) for command in self.commands)
        return next((own for own in outcomes if own[1].code), None)


@pytest.mark.parametrize("seed", range(max(int(os.environ.get("INDEXCALC_TEST_SEEDS", "0")) // 20, 1)))
def test_a_year_of_nights(project, seed):
    year = Year(project, seed)
    # Each trouble has passed out of the vendor's window before the next.
    troubles = [trouble for _ in range(4) for trouble in year.rng.sample(TROUBLES, len(TROUBLES))]
    nights = [own for trouble in troubles for own in (*[None] * WINDOW, trouble)]
    for trouble in nights + [None] * (NIGHTS - len(nights)):
        year.night(trouble)

    computed = project.rows("history")
    published = project.read("basket.levels.csv").splitlines()[1:]
    assert (
        [row.split(",")[0] for row in published]
        == [row["date"] for row in computed]
        == list(map(str, year.market.values))
    )
    first = next(iter(year.market.values.values()))
    for row, once, value in zip(published, computed, year.market.values.values()):
        figures = [float(cell) for cell in row.split(",")[1:]]
        assert figures == pytest.approx([float(cell) for cell in list(once.values())[1:]], abs=1e-3, rel=1e-7)
        assert figures[0] == pytest.approx(100 * value / first, abs=1e-3)
    stopping = ("foreign holiday", "halt", "cut download", "split", "readjusted dividend", "corrected dividend")
    assert all(year.stops[trouble] for trouble in (*stopping, "second dividend row"))
    assert not any(year.stops[trouble] for trouble in ("holiday", "repeated file", "noise", "resaved"))
    # Only a late date stops an ordinary night, once.
    assert year.stops[None] == troubles.count("late date")
