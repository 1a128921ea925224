"""Fields that a method cannot use, and that may have been meant to count."""

from indexcalc.model.basket import Basket
from indexcalc.model.problems import Log


def warn_of_unused_fields(basket: Basket, log: Log) -> None:
    """One that only another stock method would use is no cause, since one basket may serve several."""
    if basket.method.consumer:
        remedies = {
            "shares": "call it quantity if it is the amount bought",
            "base_shares": "call it base_quantity if it is the amount bought",
            "free_float": "delete it",
            "withholding": "delete it",
        }
    else:
        remedies = {"base_quantity": "delete it, or call it base_shares and use market-cap"}
    if not basket.method.is_average and "factor" not in basket.named_fields:
        remedies["factor"] = "delete it, or call it float if it is the part of the shares that counts"
    members = basket.constituents or ()
    for field, remedy in remedies.items():
        if first := next((member for member in members if getattr(member, field) is not None), None):
            name = field.removeprefix("free_")
            log.warn(f"the {basket.method} method takes no {name}, so it is left out; {remedy}", first.place)
    if basket.method.consumer and len({member.currency for member in members} - {None}) > 1:
        log.warn("the cpi method converts no currencies; give every price in one", members[0].place)
