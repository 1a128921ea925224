"""Words of a table that has a row a member: a list of stocks, a fund's holdings or a textbook's table."""

from indexcalc.model.wording import letters_and_digits


def _folded(words: str) -> tuple[str, ...]:
    """As `vocabulary.plain` spells them."""
    return tuple(map(letters_and_digits, words.split()))


# These name a stock more surely than "security" or "code" does.
TICKERS = _folded(
    """symbol ticker tickersymbol holdingticker stockticker stocksymbol securityid scripid sccode scripcode securitycode
    stockcode asxcode tickerdellemittente"""
)
# Only in a table with a row a member. Beside dates, several of these mean something else, such as the volume.
LIST_NAMES = {
    "symbol": _folded(
        """代码 代碼 股票代码 股票代碼 股票代號 证券代码 證券代號 成分券代码 成份券代码 成分券代码constituentcode
        品种代码 コード 銘柄コード 証券コード ティッカー 종목코드 단축코드 티커 kod kodu hissekodu sembol hisse
        código codice codicealfanumerico symbool walor ativo titolo aandeel"""
    ),
    "name": _folded(
        """holdings holding holdingname issuername scname nameofcompany stockname securitydescription constituentname
        名称 名稱 股票名称 股票名稱 股票简称 证券简称 證券名稱 成分券名称 成份券名称 成分券名称constituentname 商品 品目
        銘柄 銘柄名 종목명 종목 품목 nazwa spółka towar şirket ad adı ürün nome empresa ação produto società prodotto
        naam bedrijf"""
    ),
    "price": _folded(
        """lastsale ltp 价格 價格 股价 股價 最新价 现价 收盘价 收盤價 株価 価格 終値 現在値 가격 주가 종가 현재가 cena
        fiyat fiyatı kapanış sonfiyat preço cotação prezzo koers prijs slotkoers"""
    ),
    "base_price": _folded(
        """基期价格 基期價格 基準価格 基準時価格 기준가격 cenabazowa bazfiyat preçobase prezzobase
        basisprijs basiskoers"""
    ),
    "shares": _folded(
        """sharesparvalue sharespar sharequantity
        股数 股數 总股本 總股本 持股数量 持有股數 株数 株式数 発行済株式数 保有株数 주식수
        상장주식수 liczbaakcji pakiet hissesayısı paysayısı ações númerodeações quantidadeteórica azioni
        numeroazioni numerodiazioni aandelen aantalaandelen"""
    ),
    "quantity": _folded("数量 數量 수량 ilość liczba miktar adet quantidade quantità hoeveelheid aantal"),
    "base_quantity": _folded("基期数量 基準時数量 기준수량 ilośćbazowa bazmiktar quantidadebase quantitàbase"),
    "float": _folded(
        """marketfloat ofsharesinmarketfloat percentofsharesinmarketfloat freefloatfactor investableweightfactor
        自由流通比例 浮動株比率 유동비율 유동주식비율 fiilidolaşımoranı flottante"""
    ),
    "weight": _folded(
        """offunds offund ofnetassets percentofassets percentoffund portfolioweight indexweight weighting weightings
        weightage weightpct portfoliomweight topixに占める個別銘柄のウエイト
        权重 權重 权重weight 比重 占净值比例 ウエイト ウェイト 構成比 構成比率 組入比率 비중 구성비중 가중치 waga udział
        udziałwportfelu ağırlık ağırlığı part participação ponderação ponderazione weging"""
    ),
    "currency": _folded("货币 币种 幣別 通貨 통화 waluta parabirimi moeda valuta"),
    "market_currency": _folded("valutadimercato marktvaluta beursvaluta"),
    "group": _folded(
        """subindustry sectorname 行业 行業 產業 业种 業種 セクター 업종 섹터 branża grupa sektör setor
        settore gruppo groep"""
    ),
    "asset_class": _folded("classediattivo beleggingscategorie activaklasse 資産クラス 资产类别 자산군"),
    # What kind of security a row is, where that says less than a fund's asset class.
    "security_type": _folded("classofshares securitytype assettype holdingtype sctype"),
    "market_value": _folded(
        """marketvalue basemarketvalue marketcap marketcapitalization marketcapitalisation marktwert
        marktkapitalisierung 市值 总市值
        總市值 時価総額 評価額 시가총액 평가금액 kapitalizacja wartośćrynkowa piyasadeğeri valordemercado
        capitalizzazione valoredimercato marktwaarde beurswaarde"""
    ),
}
# A list's other columns, by the reason that each has no bearing on an index.
BESIDE_MEMBERS = {
    "an identifier": _folded("cusip sedol isin isinno isincode isinnumber identifier securityidentifier figi bbgfigi"),
    "names the fund": _folded("fund fundticker fundname etf etfticker"),
    "describes the fund": _folded("netassets creationunits moneymarketflag"),
    "a valuation ratio": _folded("pe peratio priceearnings pricesales pricebook"),
    "the day's trading": _folded(
        """open high low openprice highprice lowprice prevclose previousclose change netchange pricechange volume
        notrades nooftrades noofshrs netturnov tdcloindi tottrdqty tottrdval totaltrades"""
    ),
    "describes the security": _folded(
        """unit ipoyear facevalue paidupvalue marketlot status scgroup securitydepositoryreceipttype accrualdate"""
    ),
    "follows from the other figures": _folded(
        "notionalvalue notional nominalwert valeurnotionnelle valornocional valorenozionale fxrate exchangerate"
    ),
}
# Beside weights, only a fund has these.
FUND_COLUMNS = frozenset(
    """fund fundticker etfticker holdingname offunds ofnetassets percentofassets percentoffund
    portfoliomweight""".split()
)
# Headings of a first column that say what the members are.
STOCK_HEADINGS = frozenset("stock stocks security securities company companies firm share ticker aktie".split())
ITEM_HEADINGS = frozenset("item items commodity commodities good goods product products article articles".split())
TOTAL_ROWS = _folded("sum all allitems market portfolio index 合计 合計 합계 razem suma toplam totale totaal")

# Asset classes in a fund's holdings that are no securities, as `vocabulary.plain` spells them.
NOT_SECURITIES = (
    "cash|moneymarket|futur|forward|^fx$|swap|option|deriv|geldmarkt|barmittel|liquid|monet|efectivo|aterme"
    "|^currency|contanti|kasgeld|現金|现金"
)
# What another column, such as the sector, says of them.
CASH_SECTOR = r"(?i)cash (?:(?:and|&|and/or) )?(?:cash )?(?:equivalents?|derivatives)"
# Names of such rows, where a file has no asset class.
NOT_SECURITY_NAMES = (
    r"^(us dollars?|u\.s\. dollar|euro|pound sterling|japanese yen|cash(?:[ _]\w{3})?|\w{3} cash)$"
    r"|money market|\bgov(?:ernment|t)? (?:money|cash)\b|\be-?mini\b|\bfut(?:ure)?s?\b.*\d\d"
    r"|\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec) ?\d\d$"
    r"|^cash ?(?:&|and|/|-)|^(?:net )?other assets|\bcash collateral\b|\b(?:call|put) options?$"
)
HOLDINGS_DATE = r"as of|as at|\bper\b|\bau\b|\bstand\b|\ba dia\b"
