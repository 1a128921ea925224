"""YAML as a tree of texts with their lines. Nothing is typed here, so ON, 0700 and 2:1 stay as written."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from unicodedata import normalize

import yaml

from indexcalc.model.problems import InputError, Log, Place

MOST_BYTES = 16 << 20
MOST_DEPTH = 20
# Counted with every alias written out.
MOST_VALUES = 1_000_000


class Node(NamedTuple):
    """A text, a list of nodes, or a mapping. A mapping's values carry the line of their key."""

    value: "str | list[Node] | dict[str, Node]"
    place: Place
    size: int = 1
    depth: int = 0


def parse_yaml(text: str, name: str, log: Log, numbered: bool = True) -> Node:
    # YAML forbids tabs and no-break spaces as indentation, and people type them.
    text = re.sub(
        r"(?m)^[ \t\u00a0]+",
        lambda m: m[0].replace("\t", "  ").replace("\u00a0", " "),
        normalize("NFC", text.lstrip("\ufeff")),
    )
    text = text.replace("\t", " ").replace(":\u00a0", ": ").replace("-\u00a0", "- ").rstrip("\x1a")
    builder = _Builder(yaml.parse(text, Loader=getattr(yaml, "CBaseLoader", yaml.BaseLoader)), name, log, numbered)
    try:
        return builder.document()
    except yaml.MarkedYAMLError as error:
        if "nesting" in str(error.problem):
            raise _too_deep(Place(name)) from None
        mark = error.context_mark if "expected ':'" in str(error.problem) else error.problem_mark
        place = Place(name, mark.line + 1 if mark and numbered else 0)
        remedy = "check the indentation and brackets, and put quotes around text with a colon or an odd sign"
        raise InputError(f"not valid YAML: {error.problem}; {remedy}", place) from None
    except (yaml.YAMLError, UnicodeEncodeError):
        raise InputError("not valid YAML: it holds a control character; delete that", Place(name)) from None


def _too_deep(place: Place) -> InputError:
    return InputError(f"nested more than {MOST_DEPTH} deep, which is the limit; flatten it", place)


class _Builder:
    def __init__(self, events: Iterator[Any], name: str, log: Log, numbered: bool) -> None:
        self.events, self.name, self.log, self.numbered = events, name, log, numbered
        self.anchors: dict[str, Node] = {}
        self.values = 0

    def document(self) -> Node:
        documents = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                documents.append(self._node(next(self.events), 0))
        documents = [document for document in documents if document.value != ""]
        if len(documents) > 1:
            raise InputError("a second YAML document starts here; keep one basket to a file", documents[1].place)
        return documents[0] if documents else Node("", Place(self.name))

    def _place(self, event: Any) -> Place:
        return Place(self.name, event.start_mark.line + 1 if self.numbered else 0)

    def _node(self, event: Any, depth: int) -> Node:
        place, before = self._place(event), self.values
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise InputError(
                    f"*{event.anchor} refers to no finished anchor; put quotes around it if it is text", place
                )
            node = self.anchors[event.anchor or ""]
            self._count(node.size, depth + node.depth, place)
            return node
        self._count(1, depth, place)
        if event.tag and not re.fullmatch(r"!|tag:yaml.org,2002:(str|int|float|bool|map|seq|timestamp)", event.tag):
            raise InputError("YAML tags are not read; delete the tag, or put quotes around the text", place)
        if isinstance(event, yaml.ScalarEvent):
            text = event.value.strip()
            # A word processor's quotation marks.
            node = Node(text[1:-1] if text[:1] in "“‘„" and text[-1:] in "”’“" else text, place)
        else:
            value = self._mapping(depth + 1) if isinstance(event, yaml.MappingStartEvent) else self._list(depth + 1)
            children = value.values() if isinstance(value, dict) else value
            node = Node(value, place, self.values - before, 1 + max((child.depth for child in children), default=0))
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def _count(self, values: int, depth: int, place: Place) -> None:
        self.values += values
        if depth > MOST_DEPTH:
            raise _too_deep(place)
        if self.values > MOST_VALUES:
            raise InputError(
                f"more than {MOST_VALUES:,} values with its aliases written out, which is the limit;"
                " put the constituents in a CSV",
                place,
            )

    def _list(self, depth: int) -> list[Node]:
        items = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self._node(event, depth))
        return items

    def _mapping(self, depth: int) -> dict[str, Node]:
        own: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        last_key, last_end = "", -2
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self._node(event, depth)
            value = self._node(value_event := next(self.events), depth)
            if not isinstance(key.value, str):
                self.log.error("a key must be plain text; check the brackets", key.place)
            elif value.value == "" and event.start_mark.index == last_end + 1 and key.value[:1].isdigit():
                # In {price: 1,234.50} YAML ends the value at the comma and takes the rest for a key.
                own[last_key] = own[last_key]._replace(value=f"{own[last_key].value},{key.value}")
                value_event = event
            elif key.value == "<<":
                for source in value.value if isinstance(value.value, list) else [value]:
                    merged = {**source.value, **merged} if isinstance(source.value, dict) else merged
            elif key.value in own:
                line = own[key.value].place.line
                self.log.error(f"{key.value} is repeated from line {line}; keep one of the two", key.place)
            else:
                last_key = key.value
                own[last_key] = value._replace(place=key.place)
            plain = isinstance(value_event, yaml.ScalarEvent) and last_key in own
            last_end = value_event.end_mark.index if plain else -2
        return {**merged, **own}


def texts_in(node: Node) -> Iterator[str]:
    if isinstance(node.value, str):
        yield node.value
    else:
        for child in node.value.values() if isinstance(node.value, dict) else node.value:
            yield from texts_in(child)
