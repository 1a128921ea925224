"""A price index's hierarchy: each group with its parent and its weight."""

from indexcalc.files.prices.spending import spending_column
from indexcalc.files.table.columns import ColumnRequest, coded, present
from indexcalc.files.table.sheet import Sheet
from indexcalc.files.text.fields import parse_field
from indexcalc.files.text.units import typed_on_one_scale
from indexcalc.model.basket import Group
from indexcalc.model.problems import InputError


def read_groups(sheet: Sheet) -> tuple[Group, ...]:
    name, parent = sheet.require("group"), sheet.find("parent")
    weight = spending_column(sheet) if sheet.find("weight") is None else None
    weight = sheet.require("weight") if weight is None else weight
    for column, role in ((name, "group"), (parent, "parent"), (weight, "weight")):
        sheet.accounting.use(column, role)
    sheet.report_other_columns()
    table = sheet.read(ColumnRequest(present([name, parent, weight]), [], ragged=True, dated=False))
    if not table.size:
        raise InputError("the table has a header but no groups; add a row for each", sheet.place)
    decimal = sheet.decimal_mark([], table.texts[weight].values)
    groups: dict[str, Group] = {}
    written: dict[str, str] = {}
    for row in range(table.size):
        own, place = table.texts[name].at(row), table.place(row)
        if own in groups or not own:
            sheet.log.error(f"{own} is listed twice; keep one row" if own else "the group is missing; name it", place)
        above, written[own] = None if parent is None else table.texts[parent].at(row), table.texts[weight].at(row)
        try:
            groups[own] = Group(own, above or None, parse_field("weight", written[own], decimal), place)
        except ValueError as error:
            sheet.log.error(f"{own}'s weight {error}", place)
    siblings = coded(group.parent or "" for group in groups.values()).codes
    typed = [(group.weight, written[own]) for own, group in groups.items()]
    weights = typed_on_one_scale(typed, siblings, sheet.place, sheet.log)
    return tuple(group._replace(weight=share) for group, share in zip(groups.values(), weights))
