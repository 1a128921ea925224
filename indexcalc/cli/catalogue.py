"""Every command, by group. This imports nothing, so `--help` is instant and a command loads only its own module."""

# group -> command -> (module, summary)
GROUPS = {
    "Compute": {
        "compute": ("viewing", "Show the level, members, divisor history and returns"),
        "history": ("viewing", "Show the series, as a table or a chart"),
        "divisors": ("viewing", "Show the first divisor and why it changed"),
        "rebalance": ("viewing", "Preview a rebalance: weights, index shares and turnover"),
        "ticks": ("streaming", "Follow the level through a day's trades"),
    },
    "Analyse": {
        "returns": ("analysing", "Measure returns, volatility and drawdown"),
        "explain": ("analysing", "Show who moved the index, and by how much"),
        "compare": ("analysing", "Set methods, baskets or benchmarks side by side"),
        "reconcile": ("analysing", "Check the index against a published series"),
        "inflate": ("analysing", "Put an amount into another period's money"),
        "report": ("analysing", "Write a one-page HTML factsheet"),
    },
    "Record corporate actions": {
        "split": ("recording", "A split or reverse split"),
        "bonus": ("recording", "A bonus issue"),
        "dividend": ("recording", "An ordinary dividend"),
        "special-dividend": ("recording", "A special dividend"),
        "rights": ("recording", "A rights issue"),
        "spinoff": ("recording", "A spin-off"),
        "merger": ("recording", "A takeover for shares, cash or both"),
        "shares": ("recording", "A new share count or free float"),
        "reprice": ("recording", "An exchange's reference price"),
        "rename": ("recording", "A new symbol"),
    },
    "Record changes to the index": {
        "add": ("recording", "A new member"),
        "remove": ("recording", "A member that leaves or goes bankrupt"),
        "replace": ("recording", "One member in place of another"),
        "weight": ("recording", "A new target weight"),
        "buy": ("recording", "A portfolio's purchase"),
        "sell": ("recording", "A portfolio's sale"),
        "accept": ("recording", "Confirm a price that was held back"),
        "undo": ("recording", "Take back the last recorded command"),
    },
    "Keep the files": {
        "init": ("keeping", "Write a starter basket"),
        "update": ("keeping", "Merge new closes into the prices"),
        "publish": ("keeping", "Append new levels to the published file"),
        "check": ("viewing", "List doubtful prices; silent when all is well"),
        "events": ("keeping", "List the ledger"),
        "read": ("keeping", "Show how a file is understood"),
    },
}
COMMANDS = {name: entry for commands in GROUPS.values() for name, entry in commands.items()}


def overview() -> str:
    lines = [
        "Usage: indexcalc COMMAND [ARGS]...",
        "",
        "  Stock and consumer price indices from the files you have.",
        "",
    ]
    for group, commands in GROUPS.items():
        lines += [f"{group}:", *(f"  {name:<18}{summary}" for name, (_, summary) in commands.items()), ""]
    lines += [
        "Options:",
        "  --version             Show the version",
        "  --install-completion  Install completion for the current shell",
        "  --show-completion     Print the completion script",
        "  -h, --help            Show this; after a command, show that command's options",
        "",
        "Example:",
        "  indexcalc init && indexcalc compute",
    ]
    return "\n".join(lines) + "\n"
