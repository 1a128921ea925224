"""How a column's name says that its figures are in thousands, millions or billions."""

# Each pattern, and the letter that a figure would be written with.
SCALES = {r"b|bn|bln|billions?": "B", r"m|mn|mln|mm|mio|millions?": "M", r"'?000s?|k|thousands?": "K"}
