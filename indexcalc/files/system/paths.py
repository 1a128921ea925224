"""Files' names: as messages show them, without their endings, and beside a basket."""

import os
import re

STANDARD_INPUT = "-"


def shown_name(path: str) -> str:
    return "standard input" if path == STANDARD_INPUT else os.path.normpath(path)


def is_possible(path: str) -> bool:
    """Whether the operating system can be asked for it at all."""
    try:
        return b"\0" not in os.fsencode(path)
    except UnicodeError:
        return False


def stem_of(path: str) -> str:
    return re.sub(
        r"(?i)(\.(csv|tsv|txt|dat|xlsx?|xlsm|ods|parquet|pq|ya?ml|json|gz|zip))+$", "", os.path.basename(path)
    )


def sibling(basket_path: str, kind: str) -> str:
    """Such as basket.events.csv beside basket.yaml."""
    return os.path.join(os.path.dirname(basket_path), f"{stem_of(basket_path)}.{kind}.csv")
