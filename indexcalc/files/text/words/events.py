"""Columns of a ledger, or of an account's values."""

NAMES = {
    "action": "action aktion event ereignis evenement accion evento side type",
    "ratio": "ratio verhaltnis",
    "amount": "amount betrag montant importe",
    "other": "other",
    "total": "total",
    "fee": "fee fees commission commissions gebuhr gebuhren",
    "tax": "tax taxes steuer steuern",
    "total_currency": "totalcurrency",
    "note": "note notes comment notiz bemerkung nota",
    "flow": """flow cashflow netflow flows deposit deposits inflow paidin contribution contributions einzahlung flux
        flujo""",
    "withdrawal": "withdrawal withdrawals withdrawn outflow paidout auszahlung retrait retiro",
    "account_value": "value accountvalue portfoliovalue marketvalue balance nav wert depotwert valeur valor",
}
