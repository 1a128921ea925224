"""Column names that suggest counts, weights, spending, prices, income, splits, factors or costs.

A column like that, if it is not understood, may be what its user meant the figure to rest on.
"""

import re

from indexcalc.model.wording import without_accents

# Each is a word of a name, or where it ends in a dash, the start or the end of one.
_WORDS = """
    shares qty quantit- units count counts holding holdings outstanding nominal anzahl stuck- menge- cantidad- acciones
    weight- wgt wt gewicht- poids pondera- peso pesos waga
    spend- spent expenditure- expense- turnover sales revenue- outlay- ausgabe- umsatz- depense- gasto-
    price- px close- closing kurs- preis- prix cours precio- prezzo preco- cena koers fiyat value wert valeur valor
    div divs dividend- dividende income interest coupon- payout- distribution- ausschuttung- ertrag-
    split- bonus factor- faktor- facteur multiplier- adj adjust- float iwf cap caps capitali-
    cost- fee fees commission- charge- tax taxes gebuhr- kosten- steuer- frais comision-
""".split()
_WHOLE = frozenset(word for word in _WORDS if not word.endswith("-"))
_PARTS = tuple(word[:-1] for word in _WORDS if word.endswith("-"))
# These scripts put no spaces between words.
_SIGNS = "价 價 格 権重 权重 比重 数量 株数 股数 股息 分红 配当 分割 成本 费用 支出 가격 수량 비중 배당 주식수".split()


def may_bear_on_a_figure(name: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    words = re.findall(r"[a-z]+", without_accents(spaced.casefold()))
    if any(word in _WHOLE or word.startswith(_PARTS) or word.endswith(_PARTS) for word in words):
        return True
    return any(sign in name for sign in _SIGNS)
