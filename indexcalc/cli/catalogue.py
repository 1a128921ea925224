"""Every command, by group. This imports nothing, so `--help` is instant and a command loads only its own module."""

# group -> command -> summary
GROUPS = {
    "Compute": {
        "compute": "Show the level, members, divisor history and returns",
        "history": "Show the series, as a table or a chart",
        "divisors": "Show the first divisor and why it changed",
        "rebalance": "Preview a rebalance: weights, index shares and turnover",
        "reviews": "List each rebalance, with who came and went and the turnover",
        "constituents": "List the members at a close, or say why each is in or out",
        "ticks": "Follow the level through a day's trades",
    },
    "Analyse": {
        "returns": "Measure returns, volatility and drawdown",
        "explain": "Show who moved the index, and by how much",
        "compare": "Set methods, baskets or benchmarks side by side",
        "reconcile": "Check the index against a published series",
        "inflate": "Put an amount or a column of them into another period's money",
        "link": "Continue one series by the movements of another",
        "report": "Write a factsheet as one HTML file",
    },
    "Record corporate actions": {
        "split": "A split or reverse split",
        "bonus": "A bonus issue",
        "dividend": "An ordinary dividend",
        "special-dividend": "A special dividend",
        "rights": "A rights issue",
        "spinoff": "A spin-off",
        "merger": "A takeover for shares, cash or both",
        "shares": "A new share count or free float",
        "reprice": "An exchange's reference price",
        "rename": "A new symbol",
    },
    "Record changes to the index": {
        "add": "A new member",
        "remove": "A member that leaves or goes bankrupt",
        "replace": "One member in place of another",
        "weight": "A new target weight",
        "factor": "A new factor on a member's price",
        "accept": "Confirm a price that was held back",
        "undo": "Take back the last recorded command",
    },
    "Record a portfolio's dealings": {
        "buy": "A purchase",
        "sell": "A sale",
        "transfer-in": "Shares from another account",
        "transfer-out": "Shares to another account",
        "deposit": "Money paid in",
        "withdraw": "Money taken out",
        "interest": "Interest on the cash",
        "fee": "A fee that belongs to no trade",
    },
    "Keep the files": {
        "init": "Write a starter basket",
        "update": "Merge new closes into the prices",
        "publish": "Append new levels to the published file",
        "check": "List doubtful prices; silent when all is well",
        "events": "List the ledger",
        "read": "Show how a file is understood",
    },
}
COMMANDS = {name: summary for commands in GROUPS.values() for name, summary in commands.items()}
# The module of `commands` that each recording command is in. Each of the others has its own.
RECORDING = {
    name: "trading" if "portfolio" in group else "recording"
    for group, commands in GROUPS.items()
    if group.startswith("Record")
    for name in commands
}


def overview() -> str:
    """One screen. The names of the recording commands say what they do, so those share lines."""
    lines = ["Usage: indexcalc COMMAND [ARGS]...", "Stock and consumer price indices from the files you have.", ""]
    for group, commands in GROUPS.items():
        lines.append(f"{group}:")
        if commands.keys() <= RECORDING.keys():
            names = list(commands)
            lines += ["  " + ", ".join(names[start : start + 8]) for start in range(0, len(names), 8)]
        else:
            lines += [f"  {name:<14}{summary}" for name, summary in commands.items()]
    lines += [
        "",
        "Options: --version, --install-completion, --show-completion",
        "For a command's options and an example: indexcalc COMMAND --help",
        "To begin: indexcalc init && indexcalc compute",
    ]
    return "\n".join(lines) + "\n"
