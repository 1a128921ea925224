"""Columns of a table of prices."""

from indexcalc.model.wording import letters_and_digits


def _plain(words: str) -> str:
    """As `vocabulary.plain` spells them."""
    return " ".join(map(letters_and_digits, words.split()))


CLOSE = """close closelast closeprice closingprice closing clspric schlusskurs schluss cloture coursdecloture cierre
    preciodecierre preciocierre prc dlyprc mthprc pxlast closingindexvalue zamkniecie kurszamkniecia kapanıs kapanis
    kapanısfiyatı fechamento precodefechamento chiusura prezzodichiusura slotkoers """ + _plain(
    "收盘 收盘价 收盤 收盤價 收市 終値 종가"
)
# Words for a price that may also be the money spent.
VALUE = "value wert valeur valor valore waarde wartosc"
NAMES = {
    "date": """date datum fecha tradedate tradingdate traddt dlycaldt mthcaldt date1 refdate observationdate timeperiod
        period periode periodo zeitraum timestamp datetime handelstag stichtag day tag jour
        dia time quarter quartal trimestre indexdate snappedat dateofdata dtyyyymmdd tarih data """
    + _plain("日期 交易日期 日付 日付け データ日付 年月日 날짜 일자"),
    "year": "year jahr annee ano anio",
    "month": "month monat mois mes",
    "symbol": """symbol ticker tickersymbol tckrsymb emittententicker issuerticker symbole simbolo kurzel item itemid
        itemcode product productid prodid produkt produit producto artikel article articulo good sku ean seriesid vector
        component stock security instrument asset aktie code ric isin wkn permno tscode indexname symbool sembol
        hissekodu walor ativo titolo aandeel produto prodotto urun kod codigo codice """
    + _plain("股票代码 证券代码 代码 證券代號 銘柄コード 証券コード コード 종목코드 商品 品目 품목 id"),
    "close": f"""{CLOSE} last lastprice zuletzt letzter dernier ultimo ostatnio simdi laatste price unitprice kurs preis
        prix cours precio cena fiyat preco prezzo koers prijs {_plain("价格 価格 가격 현재가 基準価額 单位净值")}
        level index indexvalue indice niveau nivel stand nav obsvalue {VALUE} rate""",
    "adjusted_close": "adjclose adjustedclose " + _plain("調整後終値 終値調整値 수정종가"),
    "dividend": "dividends dividend dividendamount divcash divamt",
    "split": "stocksplits splitcoefficient splitfactor",
    "time": "time timestamp datetime zeit heure hora",
    # Columns that stand beside a close and are no series of their own.
    "beside_close": """open high low volume vol change chg eroffnung erster hoch tief volumen ouverture haut bas
        plushaut plusbas apertura maximo minimo var divisor totalreturn netreturn changepct annualpct provisional
        decimals scalarid uomid coordinate""",
}

# The rest name no field. They tell why a column is left out.
HIGH = """high hoch haut plushaut maximo maxima massimo najwyzszy kursmaksymalny yuksek hoog hoogste max """ + _plain(
    "最高 最高价 最高價 高 高値 고가"
)
LOW = """low tief bas plusbas minimo minima najnizszy kursminimalny dusuk laag laagste min """ + _plain(
    "最低 最低价 最低價 低 安値 저가"
)
OTHER_PRICES = f"""{HIGH} {LOW} open opening eroffnung eroffn erster ouverture ouv apertura abertura otwarcie
    kursotwarcia acılıs openingskoers last ltp bid ask mid vwap wap avg average settle settlement prevclose
    previousclose preclose """ + _plain("开盘 开盘价 開盤價 开市 前收盘 昨收 始値 시가 오픈")
# Those of TRADING that count the shares traded.
VOLUME = "volume vol volumen totalvolume wolumen sharestraded " + _plain("出来高 거래량")
TRADING = """volume vol volumen totalvolume wolumen wol hac hacim turnover umsatz sharestraded trades tradecount
    transactions nooftrades numberoftrades openint openinterest marketcap noofshares totalturnover
    deliverablequantity deliqtytotradedqty circulatingsupply """ + _plain(
    "成交量 交易量 成交额 成交金额 换手率 总市值 流通市值 出来高 売買代金 거래량 거래대금 시가총액 상장시가총액"
)
CHANGES = """change chg changepct pctchg pctchange changepercent percentchange netchange pointschange return returns
    dailyreturn var variation variacion variacao zmiana fark annualpct spreadhighlow spreadcloseopen """ + _plain(
    "涨跌幅 涨跌额 振幅 前日比 変化率 대비 전일비 등락률 변동"
)
MEMBER_NAMES = "nazwa nome naam " + _plain("名称 股票名称 銘柄名 종목명")
TIMES_OF_DAY = "time zeit uhrzeit heure hora ora czas saat tijd " + _plain("时间 時刻 시간")
