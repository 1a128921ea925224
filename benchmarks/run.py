"""Run the benchmarks and print a table. Usage: run.py [--rivals PYTHON] [NAME]...

PYTHON is an interpreter that has the rivals that the Makefile names, and indexcalc. Results that disagree stop the run.
"""

import argparse
import compileall
import json
import os
import shutil
import sys
from pathlib import Path

import generate
import numpy as np
from measure import hardware, once, side_by_side

RIVALS = Path(__file__).resolve().parent / "rivals"
EXAMPLE_FOR_SPARK = RIVALS.parents[1] / "docs" / "spark.py"
INDEXCALC = Path(sys.executable).parent / "indexcalc"
SMALL, LARGE = (500, 2520), (3000, 6300)


def ours(folder, *arguments):
    return [INDEXCALC, *(arguments or ["compute"])], folder


def floor(folder, *files):
    return [sys.executable, RIVALS / "floor.py", *(files or ["prices.csv"])], folder


def report(work, timing, against, target=None, megabytes=None):
    ratio = round(timing.seconds / against.seconds, 2)
    missed = (target and ratio > target) or (megabytes and timing.megabytes > megabytes)
    wanted = ", ".join(filter(None, [target and f"{target} ×", megabytes and f"{megabytes:,} MB"]))
    cells = [
        work,
        f"{timing.seconds:.2f} s",
        f"{against.seconds:.2f} s",
        f"{ratio:.2f} ×",
        f"{timing.megabytes:,.0f} MB",
    ]
    print("|", " | ".join([*cells, wanted + (": **missed**" if missed else "")]), "|", flush=True)


def levels(folder, *arguments):
    output = once(*ours(folder, "history", "-f", "json", *arguments)).output
    return np.array([row["level"] for row in json.loads(output)["history"]])


def require_same(name, theirs, own):
    theirs = np.array(theirs.split(), dtype=float) if isinstance(theirs, str) else theirs
    difference = np.abs(theirs / own - 1).max()
    if not difference <= 1e-9:
        sys.exit(f"{name} differs from indexcalc by {difference:.1e}")
    print(f"{name} agrees with indexcalc to {difference:.0e}", file=sys.stderr)


def quarterly(rivals):
    for size, tools, megabytes, rounds in (
        (SMALL, ["pandas", "vectorbt", "bt"], None, 21),
        (LARGE, ["pandas"], 700, 7),
    ):
        folder, work = generate.equal(*size), f"Quarterly equal weight, {size[0]:,} × {size[1]:,}"
        timed = side_by_side(
            {"own": ours(folder), "json": ours(folder, "compute", "-f", "json"), "floor": floor(folder)}, rounds
        )
        report(work, timed["own"], timed["floor"], 1.6, megabytes)
        report("The same, as JSON", timed["json"], timed["floor"], 1.6, megabytes)
        scripts = {"polars": [RIVALS / "quarterly_polars.py"]} | {
            tool: [RIVALS / "quarterly.py", tool] for tool in tools
        }
        others = {tool: ([rivals, *script, "prices.csv"], folder) for tool, script in scripts.items() if rivals}
        for tool, timing in side_by_side(others, 3).items():
            require_same(tool, timing.output, levels(folder))
            report(f"The same, in {tool}", timing, timed["floor"])


def daily(rivals):
    folder = generate.equal(*LARGE)
    timed = side_by_side({"own": ours(folder, "compute", "--set", "rebalance=daily"), "floor": floor(folder)}, 7)
    report("Daily equal weight, 3,000 × 6,300", timed["own"], timed["floor"], 2, 900)


def ragged(rivals):
    folder = generate.ragged(*LARGE)
    timed = side_by_side({"own": ours(folder), "floor": floor(folder)}, 7)
    report("Quarterly equal weight, 3,000 × 6,300, with gaps and bad ticks", timed["own"], timed["floor"])


def events(rivals):
    folder = generate.eventful(*LARGE, 300_000, 30_000)
    timed = side_by_side(
        {"own": ours(folder), "floor": floor(folder, "prices.csv", "basket.events.csv", "members.csv")}, 7
    )
    report("Capped total return, 3,000 × 6,300, 330,000 events", timed["own"], timed["floor"], 2.5, 900)


def rulebook(rivals):
    folder = generate.low_volatility(*LARGE)
    timed = side_by_side({"own": ours(folder, "compute", "low-volatility.yaml"), "floor": floor(folder)}, 7)
    report("Low volatility, ranked and weighted quarterly, 3,000 × 6,300", timed["own"], timed["floor"], 2.5, 900)


def market(rivals):
    for size, target, megabytes in (((20_000, 12_500), 2.5, 1000), ((30_000, 25_000), None, 4000)):
        folder = generate.listings(*size, 2000)
        timed = side_by_side({"own": ours(folder), "floor": floor(folder, "prices.csv", "basket.events.csv")}, 3)
        work = f"Market cap, {size[0]:,} symbols over {size[1]:,} days, 2,000 at a time"
        report(work, timed["own"], timed["floor"], target, megabytes)


def few(rivals):
    folder = generate.few_members(*LARGE)
    timed = side_by_side({"own": ours(folder, "compute", "five.yaml"), "floor": floor(folder)}, 7)
    report("5 members out of 3,000 × 6,300", timed["own"], timed["floor"], 1.3, 250)


def family(rivals):
    folder, children = generate.sectors(*LARGE, 20)
    timed = side_by_side(
        {"own": ours(folder, "compute", *children), "parent": ours(folder, "compute", "parent.yaml")}, 5
    )
    report("20 capped sectors of one 3,000 × 6,300 parent, against it alone", timed["own"], timed["parent"], 2, 900)


def writing(rivals):
    sets = {
        "19 million prices": (generate.equal(*LARGE), LARGE[0]),
        "1 million events": (generate.eventful(*SMALL, 900_000, 100_000), SMALL[0]),
    }
    for noun, (folder, names) in sets.items():
        generate.with_a_new_day(folder, names)
        contenders = {"split": ("split", "S0001", "2:1"), "update": ("update", "today.csv"), "compute": ()}
        timed = side_by_side({name: ours(folder, *own) for name, own in contenders.items()}, 5, restorer(folder))
        for name in ("split", "update"):
            report(f"`{name}` against `compute`, on {noun}", timed[name], timed["compute"], 1.5)


def restorer(folder):
    """`update` only adds to the end of the prices."""
    ledger, size = folder / "basket.events.csv", (folder / "prices.csv").stat().st_size
    events = ledger.read_bytes() if ledger.exists() else None

    def restore():
        os.truncate(folder / "prices.csv", size)
        ledger.unlink(missing_ok=True)
        if events:
            ledger.write_bytes(events)

    return restore


def downloads(rivals):
    folder = generate.downloads(*SMALL)
    timed = side_by_side({"own": ours(folder), "floor": floor(folder)}, 11)
    require_same("one long file", levels(generate.equal(*SMALL)), levels(folder))
    report("500 vendor files of 2,520 days, against the floor for one file", timed["own"], timed["floor"], 3)


def locale(rivals):
    german, clean = generate.german(3000, 2520), generate.equal(3000, 2520)
    timed = side_by_side({"own": ours(german), "clean": ours(clean)}, 7)
    require_same("the German file", levels(german), levels(clean))
    report("Semicolons and decimal commas, 3,000 × 2,520, against a clean file", timed["own"], timed["clean"], 2)


def startup(rivals):
    folder = generate.snapshot(30)
    imports = [sys.executable, "-c", "import typer, rich, yaml"], folder
    timed = side_by_side({"own": ours(folder), "help": ours(folder, "--help"), "imports": imports}, 41)
    report("A 30-member snapshot, against importing typer, rich and yaml", timed["own"], timed["imports"], 1.8)
    report("`--help`, against the same", timed["help"], timed["imports"], 1.3)


def scaling(rivals):
    pairs = {
        "rows": (generate.equal(*LARGE), generate.equal(3000, 630)),
        "events": (generate.eventful(*SMALL, 300_000, 30_000), generate.eventful(*SMALL, 30_000, 3_000)),
    }
    for noun, (more, fewer) in pairs.items():
        timed = side_by_side({"more": ours(more), "fewer": ours(fewer)}, 5)
        report(
            f"Ten times the {noun}, against a tenth",
            timed["more"],
            timed["fewer"],
            11,
            round(10 * timed["fewer"].megabytes),
        )


def scanner(rivals):
    folder = generate.scanner(100_000, 36, 5_000_000)
    fisher = ["--set", "formula=fisher", "--set", "chain=true"]
    geks = ["--set", "formula=geks-tornqvist", "--set", "window=13"]
    contenders = {
        "fisher": ours(folder, "compute", *fisher),
        "geks": ours(folder, "compute", *geks),
        "floor": floor(folder),
    }
    timed = side_by_side(contenders, 7)
    report("Chained Fisher, 5 million scanner rows", timed["fisher"], timed["floor"], 3, 2000)
    report("GEKS-Törnqvist, 13-month window, the same rows", timed["geks"], timed["floor"], 10, 2000)
    others = {"fisher": ("Chained Fisher", fisher), "geks": ("GEKS-Fisher", [*geks, "--set", "formula=geks-fisher"])}
    for name, (work, arguments) in others.items() if rivals else ():
        timing = once([rivals, RIVALS / "scanner.py", name, "prices.csv"], folder)
        require_same(f"pyindexnum's {work}", timing.output, levels(folder, *arguments))
        report(f"{work}, in pyindexnum", timing, timed["floor"])


def shops(rivals):
    folder, fewer = generate.shops(100_000, 25, 20), generate.shops(100_000, 25, 4)
    duckdb = ([rivals, RIVALS / "unit_values.py", "prices.csv"], folder) if rivals else floor(folder)
    timed = side_by_side({"own": ours(folder), "fewer": ours(fewer), "duckdb": duckdb}, 3)
    work = f"GEKS-Törnqvist, 50 million rows of 100,000 items and 25 months{', against DuckDB' * bool(rivals)}"
    report(work, timed["own"], timed["duckdb"], 1.2, 700)
    report(
        "The same, against a fifth of the rows",
        timed["own"],
        timed["fewer"],
        None,
        round(1.05 * timed["fewer"].megabytes),
    )


def hierarchy(rivals):
    timed = side_by_side({groups: ours(generate.hierarchy(groups, 25)) for groups in (20_000, 2000)}, 7)
    report("A hierarchy of 20,000 groups, against 2,000", timed[20_000], timed[2000], 5)


def spark(rivals):
    """Not timed. The example for a cluster must give the levels of one machine."""
    folder = generate.departments(2000, 13, 5)
    if not (rivals and shutil.which("java")):
        print("the Spark example is left out, because it needs Java and --rivals", file=sys.stderr)
        return
    rows = json.loads(once([rivals, EXAMPLE_FOR_SPARK, "prices.csv"], folder).output)
    for group in sorted({row["group"] for row in rows}):
        theirs = np.array(
            [row["level"] for row in sorted(rows, key=lambda row: row["period"]) if row["group"] == group]
        )
        require_same(f"Spark's {group}", theirs, levels(folder, "--group", group))


def ticks(rivals):
    count = 2_000_000
    folder = generate.trades(500, count)
    timed = side_by_side(
        {"own": ours(folder, "ticks", "--trades", "trades.csv"), "floor": floor(folder, "trades.csv")}, 3
    )
    rate = count / timed["own"].seconds
    verdict = "at least 300,000" if rate >= 300_000 else "**missed** 300,000"
    report(f"`ticks`, 2 million trades: {round(rate, -3):,.0f} a second ({verdict})", timed["own"], timed["floor"])


BENCHMARKS = {
    run.__name__: run
    for run in (
        *(quarterly, daily, ragged, events, rulebook, market, few, family, writing, downloads, locale),
        *(startup, scaling, scanner, shops, hierarchy, spark, ticks),
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--rivals", type=lambda path: Path(path).absolute())
    options = parser.parse_args()
    # As installing a wheel does.
    compileall.compile_dir(RIVALS.parents[1] / "indexcalc", quiet=1)
    print(f"{hardware()}\n\n| Work | Time | Floor | Ratio | Peak memory | Target |\n|---|--:|--:|--:|--:|---|")
    for name in options.names or BENCHMARKS:
        BENCHMARKS[name](options.rivals)
