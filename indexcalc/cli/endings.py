"""The format that an output file's ending asks for."""

import typer

_WRITTEN = ("json", "csv", "xlsx", "png", "svg")
_PAGES = ("html", "htm")
_UNWRITTEN = frozenset(
    {"pdf", "xls", "xlsm", "xlsb", "ods", "numbers", "doc", "docx", "odt", "rtf", "ppt", "pptx", "tex", "eps"}
    | {"parquet", "feather", "arrow", "orc", "pkl", "h5", "dta", "sav", "rds", "db", "sqlite", "xml", "yaml", "yml"}
    | {"tsv", "jsonl", "zip", "gz", "bz2", "xz", "zst", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff"}
)


def _ending(path: str) -> str:
    name, dot, ending = path.lower().rpartition(".")
    return ending if dot and name else ""


def form_of(path: str | None) -> str | None:
    return ending if (ending := _ending(path or "")) in _WRITTEN else None


def refuse_unwritable(path: str, command: str) -> None:
    """Any ending that names no format, such as .txt, takes the command's usual one."""
    ending = _ending(path)
    if command == "report" and ending == "pdf":
        remedy = "write an .html page, and print that from a browser"
    elif command == "ticks" and ending in ("xlsx", "png", "svg", *_PAGES, *_UNWRITTEN):
        remedy = "use .csv or .json"
    elif ending in _UNWRITTEN or (ending in _PAGES and command != "report"):
        remedy = "use .csv, .json, .xlsx or .txt, or `indexcalc report` for a page"
    else:
        return
    raise typer.BadParameter(f"{command} cannot write .{ending} files; {remedy}", param_hint="--output")
