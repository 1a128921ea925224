"""A basket's keys as they were written, in its file or on the command line, before they are typed."""

import os
from collections.abc import Mapping

from indexcalc.files.basket import sources
from indexcalc.files.basket.settings import RULES
from indexcalc.files.basket.values import Context, record
from indexcalc.files.system.content import read_bytes
from indexcalc.files.system.decoding import decode
from indexcalc.files.system.paths import stem_of
from indexcalc.files.text.vocabulary import plain
from indexcalc.files.text.yaml_tree import MOST_BYTES, Node, parse_yaml
from indexcalc.model.basket import Source
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.wording import quoted, unknown

_WITH_A_FLAG = ("method", "prices", "base_date", "base_value", "divisor", "date_format", "decimal", "rebase", "formula")
_KEYS = {plain(key): key for key in RULES}
# Those that no spelling would lead to the right key from.
_MISTAKEN_KEYS = {
    **dict.fromkeys(("stocks", "symbols", "tickers", "members", "holdings", "items"), 'did you mean "constituents"?'),
    **dict.fromkeys(("top", "where", "buffer"), "it goes under select, as in select: {top: 50}"),
}
# Texts as on the command line, or what a Python caller's lists, mappings and frames have become.
Overrides = Mapping[str, str | Node]


def is_yaml(path: str) -> bool:
    if path.lower().endswith((".yaml", ".yml")):
        return True
    if path.lower().endswith(".json"):
        # Ghostfolio's export is JSON too.
        return not (os.path.isfile(path) and b'"activities"' in read_bytes(path, 1 << 20))
    if stem_of(path) != os.path.basename(path) or not os.path.isfile(path):
        return False
    return b"method:" in read_bytes(path, 1 << 12)


def keys_in_file(path: str, name: str, log: Log) -> dict[str, Node]:
    data = read_bytes(path, MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise InputError("larger than 16 MiB, the limit for YAML; put the constituents in a CSV", Place(name))
    root = parse_yaml(decode(name, data, None, log)[0], name, log)
    if not isinstance(root.value, dict):
        cause = "the file is empty" if root.value == "" else 'a basket is made of lines like "method: price"'
        raise InputError(f"{cause}; `indexcalc init` writes one to start from", root.place)
    return by_key(root.value, log)


def by_key(written: Mapping[str, Node], log: Log) -> dict[str, Node]:
    nodes: dict[str, Node] = {}
    for text, node in written.items():
        key = _KEYS.get(plain(text))
        if key is None and plain(text) in _MISTAKEN_KEYS:
            log.error(f"unknown key {quoted(text)}; {_MISTAKEN_KEYS[plain(text)]}", node.place)
        elif key is None:
            log.error(unknown("key", text, RULES), node.place)
        elif nodes.setdefault(key, node) is not node:
            log.error(f"{key} is given twice; keep one of the two", node.place)
    return nodes


def keys_in_overrides(overrides: Overrides, log: Log) -> dict[str, Node]:
    return by_key(_nodes(overrides, log), log)


def source_from(path: str, overrides: Overrides) -> Source:
    """A file named on the command line, with the options that say how to read it."""
    log = Log()
    node = Node(_nodes(overrides, log), Place("--set"))
    log.stop_on_errors()
    return sources.source_with(
        path, record(node, {k: v for k, v in sources.SOURCE_RULES.items() if k != "path"}, Context(""))
    )


def _nodes(overrides: Overrides, log: Log) -> dict[str, Node]:
    nodes = {}
    for key, text in overrides.items():
        if isinstance(text, Node):
            nodes[key] = text
            continue
        where = f"--{key.replace('_', '-')}" if key in _WITH_A_FLAG else f"--set {key}"
        nested = text.lstrip().startswith(("[", "{")) and plain(key) != "name"
        nodes[key] = parse_yaml(text, where, log, numbered=False) if nested else Node(text.strip(), Place(where))
    return nodes
