"""Columns that describe a member or an item."""

from indexcalc.files.text.words.prices import CLOSE

NAMES = {
    "quantity": """quantity qty quantities currentquantity currentyearquantity menge quantite cantidad quantitysold
        qtysold unitssold units""",
    "outlet": "outlet outletid store shop retid",
    "group": """group gruppe groupe grupo sector gicssector sektor secteur category kategorie categorie categoria
        industry""",
    "parent": "parent parentgroup obergruppe padre",
    "name": "name securityname company companyname bezeichnung nom nombre description",
    "price": f"""price currentprice currentyearprice p1 finalprice endprice endingprice kurs preis prix cours precio
        {CLOSE} last lastprice""",
    "base_price": """baseprice baseyearprice p0 beginningprice initialprice startprice basispreis basiskurs prixdebase
        preciobase""",
    "shares": """shares sharesheld sharesoutstanding outstandingshares numberofshares nominale nominal aktien anzahl
        stuck stuckzahl actions acciones qtdeteorica""",
    "base_shares": "baseshares",
    "base_quantity": "basequantity baseyearquantity baseqty q0 basismenge",
    "float": "float freefloat floatfactor iwf streubesitz flottant",
    "weight": "weight weights targetweight gewicht gewichtung poids ponderation peso ponderacion relativeimportance",
    "currency": "currency ccy localcurrency wahrung devise moneda divisa",
    "market_currency": "marketcurrency marktwahrung devisedumarche divisademercado",
    "factor": "factor paf priceadjustmentfactor",
    "company": "company",
    "calendar": "calendar",
    "withholding": "withholding withholdingtax quellensteuer",
    "asset_class": "assetclass anlageklasse classedactifs classedactif clasedeactivo",
    "location": "location standort lieu localizacion country exchange borse",
}

# A broker's list of positions. These are tried beside the names above, the best first.
POSITION_NAMES = {
    "symbol": "symbolisin symboolisin",
    "name": "investmentname fundname wertpapiername product produkt stock",
    "quantity": "unitsheld bestand stucknominale",
    "price": "shareprice unitprice closing aktuellerkurs",
    "market_value": "mktval currentvalue curval totalvalue kurswert value",
    "local_value": "localvalue lokalewaarde",
    "total_cost": "costbasistotal totalcost totalcostbasis einstandswert invested",
    "unit_cost": """averagecostbasis avgcost averagecost costpershare costshare costprice averagebuyprice pricepaid
        einstandskurs""",
    # Either of the two.
    "cost": "costbasis cost",
}
# Only a broker gives these, so they make a table a portfolio. A shopping list may have a "cost" too.
ONLY_IN_POSITIONS = frozenset(
    " ".join(POSITION_NAMES[field] for field in ("local_value", "total_cost", "unit_cost", "cost")).split()
) - {"cost"}
# The rest are patterns for names and labels as `vocabulary.plain` spells them.
VALUE_IN_A_CURRENCY = r"(?:value|waarde)in([a-z]{3})"
GAINS = r"gain|gewinn|^(?:unrealized)?pl$"
BESIDE_POSITIONS = {
    "follows from the other figures": rf"{GAINS}|ofacc|ofnav|^anteil|^mult$",
    "the day's trading": r"change|chng|chg",
    "describes the account": r"^(?:fund)?account(?:number|name)?$|^type$|^reinvest|^depotnummer$",
    "describes the security": r"^(?:asset|security|holding)(?:type|category)$|^(?:ex)?div|yield|^ratings?$|^wkn$",
    "describes the row": r"^(?:long)?openpositions$|^header$|^datadiscriminator$|^code$|^notiz$",
}
CASH_LABELS = r"^cash|^pending|moneymarket|bankaccount"
TOTAL_LABELS = r"totals?|summen?|\w+total"
