"""DEGIRO's files in several languages. The figures are invented."""
# ruff: noqa: E501

import pytest

from tests.support.project import near, table

OLD, NEW = "XX0000000001", "XX0000000002"
TRADES = {
    "Polish": f"""
        Data,Czas,Produkt,ISIN,Giełda referenc,Miejsce wykonania,Liczba,Kurs,,Wartość lokalna,,Wartość,,Kurs wymian,Opłata transakcyjna,,Razem,,Identyfikator zlecenia
        02-01-2024,09:15,ALDER,{OLD},NDQ,XNAS,8,100.00,USD,-800.00,USD,-400.00,EUR,2.0,-3.00,EUR,-403.00,EUR,a
    """,
    "German, with each currency before its figure": f"""
        Datum,Uhrzeit,Produkt,ISIN,Referenzbörse,Anzahl,,Kurs,,Wert in Lokalwährun,,Wert,Wechselkurs,,Transaktionskost,,Gesamt,Order-ID
        02-01-2024,09:15,ALDER,{OLD},NDQ,8,USD,100.00,USD,-800.00,EUR,-400.00,2.0,EUR,-3.00,EUR,-403.00,a
    """,
    "French, with two fees": f"""
        Date,Heure,Produit,Code ISIN,Place boursière,Lieu d'exécution,Quantité,Cours,,Montant devise locale,,Montant EUR,Taux de change,Frais conversion AutoFX,Frais de courtage et/ou de parties,Montant négocié EUR,ID Ordre
        02-01-2024,09:15,ALDER,{OLD},NDQ,XNAS,8,100.00,USD,-800.00,USD,-400.00,2.0,-1.00,-2.00,-403.00,a
    """,
}
ITALIAN = "Data,Ora,Data Valore,Prodotto,ISIN,Descrizione,Borsa,Variazioni,,Saldo,,ID Ordine\n"
PAID_IN, BOUGHT = (2, "", "Deposito", 2000, ""), (2, OLD, "Acquisto 15 ALDER@100 EUR", -1500, "a")


def statement(*rows):
    """Each row is its day of January 2024, ISIN, description, amount and order."""
    lines, balance = [], 0
    for day, isin, text, amount, order in rows:
        balance += amount
        date = f"{day:02}-01-2024"
        lines.append(f'{date},10:00,{date},{isin and "ALDER"},{isin},"{text}",,EUR,{amount},EUR,{balance},{order}\n')
    return ITALIAN + "".join(reversed(lines))


def account(project, history, prices, settings="cash: true"):
    return project.write("t.csv", history).index(f"method: portfolio\nevents: t.csv\n{settings}", prices)


def outcome(project, *names):
    result = project.json("compute --strict")
    return [{own["symbol"]: own["quantity"] for own in result["constituents"]}, *(result[name] for name in names)]


@pytest.mark.parametrize("history", TRADES.values(), ids=TRADES)
def test_a_list_of_trades_is_read_by_the_places_of_its_columns(project, history):
    [row] = project.write("t.csv", history).rows("read t.csv --as events")
    assert [row[name] for name in ("date", "action", "currency", "total_currency")] == [
        "2024-01-02",
        "buy",
        "USD",
        "EUR",
    ]
    assert [float(row[name]) for name in ("shares", "price", "total", "fee")] == near([8, 100, 400, 3])


def test_another_brokers_table_with_an_isin_in_that_place_is_read_by_its_names(project):
    history = f"""
        Date,Time,Name,ISIN,Price,Quantity,Type,Account,Currency,Fee,Amount,Status,,
        2024-01-02,09:15,ALDER,{OLD},100,8,Buy,1,EUR,3,-803,Done,,
    """
    [row] = project.write("t.csv", history).rows("read t.csv --as events")
    assert [float(row[name]) for name in ("shares", "price", "fee")] == near([8, 100, 3])


def test_an_account_in_a_language_whose_column_names_are_not_known(project):
    history = f"""
        Datum,Čas,Datum,Produkt,ISIN,Popis,Kurz,Pohyb,,Zůstatek,,ID objednávky
        02-01-2024,10:00,02-01-2024,ALDER,{OLD},Nákup 8 ALDER@100 EUR,,EUR,-800.00,EUR,200.00,a
    """
    assert outcome(account(project, history, table(OLD, "100", "110"), ""), "value") == [{OLD: 8}, near(880)]


@pytest.mark.parametrize(
    ("row", "income", "fees", "tax"),
    [
        ((OLD, "ADR/GDR Commissione Pass-Through", -3), 0, 3, 0),
        ((OLD, "Imposta sulle Transazioni Finanziarie", -3), 0, 0, 3),
        ((OLD, "Costo dell’azione", 3), 3, 0, 0),
        ((NEW, "Conversione Fondo Comune Monetario: Acquisto 500 a 0,99 EUR", 3), 3, 0, 0),
        ((NEW, "SCISSIONE: Acquisto 0 BIRCH@0 EUR", 0), 0, 0, 0),
        ((OLD, "Credito FX", 3), 0, 0, 0),
        ((OLD, "Prelievo FX", -3), 0, 0, 0),
    ],
)
def test_what_an_italian_row_does_to_the_money(project, row, income, fees, tax):
    account(project, statement(PAID_IN, BOUGHT, (3, *row, "")), table(OLD, "100", "100"))
    held, *figures = outcome(project, "cash", "income", "fees", "tax")
    assert (held, figures) == ({OLD: 15}, near([500 + row[2], income, fees, tax]))


def test_a_spin_off(project):
    rows = PAID_IN, BOUGHT, (3, NEW, "SCISSIONE: Acquisto 5 BIRCH@0 EUR", 0, "")
    account(project, statement(*rows), table(f"{OLD},{NEW}", "100,", "80,60"))
    assert outcome(project, "level") == [{OLD: 15, NEW: 5}, near(100)]


def test_a_reverse_split_to_a_new_isin_takes_its_ratio_from_the_rows_prices(project):
    rows = (
        (3, OLD, "FRAZIONAMENTO AZIONARIO: Vendita 10 ALDER@100 EUR", 1000, ""),
        (3, NEW, "FRAZIONAMENTO AZIONARIO: Acquisto 1 ALDER@1000 EUR", -1000, ""),
        (3, OLD, "DELISTING: Vendita 5 ALDER@0 EUR", 0, ""),
        (3, OLD, "Corporate Action azione con Cash Settlement", 500, ""),
    )
    account(project, statement(PAID_IN, BOUGHT, *rows), table(f"{OLD},{NEW}", "100,", ",1000"))
    held, *figures = outcome(project, "level", "cash", "income")
    assert (held, figures) == (near({NEW: 1}), near([100, 1000, 0]))


def test_trades_with_an_unknown_cause_and_no_order_are_a_companys_action(project):
    rows = (3, OLD, "XYZ: Vendita 15 ALDER@0 EUR", 0, ""), (3, NEW, "XYZ: Acquisto 30 ALDER@0 EUR", 0, "")
    account(project, statement(PAID_IN, BOUGHT, *rows), table(f"{OLD},{NEW}", "100,", ",50"))
    assert outcome(project, "level") == [{NEW: 30}, near(100)]
    assert project.json()["constituents"][0]["cost"] == near(1500)


def test_shares_that_come_and_go_at_midnight_with_no_order_move_at_the_rows_value(project):
    history = f"""
        Datum,Tijd,Product,ISIN,Beurs,Uitvoeringsplaats,Aantal,Koers,,Lokale waarde,,Waarde EUR,Wisselkoers,AutoFX Kosten,Transactiekosten EUR,Totaal EUR,Order ID
        04-01-2024,00:00,ALDER,{OLD},NDQ,,-2,110.00,USD,220.00,USD,110.00,2.0,0.00,,110.00,
        02-01-2024,00:00,ALDER,{OLD},NDQ,,8,100.00,USD,-800.00,USD,-400.00,2.0,0.00,,-400.00,
    """
    account(project, history, table(OLD, "100", "110", "110"), "")
    held, *figures = outcome(project, "level", "paid_in", "taken_out")
    assert (held, figures) == ({OLD: 6}, near([110, 800, 220]))
    assert "come without an order" in project.run("compute").err
