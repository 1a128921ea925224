"""Write a commented basket to start from."""

import json
import os

from indexcalc.api.writes.starter_texts import HEADING, OTHER_KINDS, TABLES, text_for
from indexcalc.files.basket.settings import RULES
from indexcalc.files.basket.values import Context
from indexcalc.files.system.paths import shown_name, stem_of
from indexcalc.files.system.safe_write import write_files
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.methods import METHODS, Method
from indexcalc.model.problems import InputError, Place
from indexcalc.model.wording import unknown


def write_starter(path: str, kind: str, force: bool) -> list[str]:
    """`kind` is a method, or one of OTHER_KINDS. Returns the basket's name, and then those of its tables."""
    text = OTHER_KINDS.get(kind.lower()) or text_for(_method_called(kind))
    if os.path.isdir(path):
        path = os.path.join(path, "basket.yaml")
    if not path.endswith((".yaml", ".yml")):
        raise InputError("a starter basket is YAML; give a name that ends in .yaml", Place(shown_name(path)))
    names = {table: f"{stem_of(path)}-{table}.csv" for table in TABLES if f"{{{table}}}" in text}
    in_yaml = {
        table: name if name[:-4].replace("-", "").isalnum() else json.dumps(name) for table, name in names.items()
    }
    files = {path: HEADING + text.format(**in_yaml)}
    files |= {os.path.join(os.path.dirname(path), name): TABLES[table]() for table, name in names.items()}
    taken = [shown_name(own) for own in files if os.path.lexists(own)]
    if taken and not force:
        raise InputError("it exists already; give another name, or --force to replace it", Place(taken[0]))
    write_files({own: content.encode() for own, content in files.items()})
    return list(map(shown_name, files))


def _method_called(kind: str) -> Method:
    place = Place("--method")
    try:
        method: Method = RULES["method"](Node(kind, place), Context(""))
    except InputError:
        # The reader's own message would leave out the kinds that are no method.
        raise InputError(unknown("method", kind, [*METHODS, *OTHER_KINDS]), place) from None
    return method
