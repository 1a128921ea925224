"""A basket's inputs, with those of any basket that it is built on."""

import os
from collections.abc import Mapping

from indexcalc.files.basket.reader import read_basket
from indexcalc.files.basket.written import Overrides, is_yaml
from indexcalc.files.inputs import files_of, read_derived_inputs, read_inputs
from indexcalc.files.shared import SharedFiles
from indexcalc.files.system.content import read_bytes
from indexcalc.files.system.paths import shown_name
from indexcalc.files.table.in_memory import NO_FILE, NamedTable
from indexcalc.files.text.yaml_tree import Node
from indexcalc.model.basket import Basket
from indexcalc.model.derived import Derivation, Underlying
from indexcalc.model.events import Ledger, join_dividends
from indexcalc.model.inputs import Inputs, Link, Upstream
from indexcalc.model.prices import PriceTable
from indexcalc.model.problems import InputError, Log, Place
from indexcalc.model.rulebook.fields import is_built_in, needs_volumes
from indexcalc.model.rulebook.rules import Field
from indexcalc.model.wording import either, first_few

# What a parent lends, where its child does not say.
_LENT_KEYS = ("currency", "calendar", "fx", "withholding", "filter", "base_date")
_PARENTS_OWN = ("constituents", "prices", "as_of")
_DEEPEST = 30


class Links:
    """Reads each basket once, however many are built on it."""

    def __init__(self, shared: SharedFiles | None = None) -> None:
        self._shared = shared
        self._read: dict[tuple[str, ...], Upstream] = {}
        self._reading: list[str] = []

    def inputs(self, basket: Basket, log: Log, with_ledger: bool = True, members_only: bool = False) -> Inputs:
        """With `members_only`, the prices of those that are never in the index may be left out."""
        if basket.derivation:
            return self._derived(basket, basket.derivation, log)
        if basket.parent:
            return self._child(basket, basket.parent, log)
        components = {}
        for symbol, terms in basket.components.items():
            with log.attempt():
                components[symbol] = self._link(terms, basket, symbol, log)
        inputs = read_inputs(basket, log, with_ledger, self._shared, members_only)
        return _with_calendars(inputs._replace(components=components), log)

    def named(self, path: str, overrides: Overrides, written: Mapping[str, Node] | None = None) -> Inputs:
        """A basket of the command line, which another may be built on too. `written` stands for a YAML file's keys."""
        if overrides or path in ("-", NO_FILE):
            log = Log()
            return self.inputs(read_basket(path, overrides, log, written=written), log, members_only=True)
        return self._once(path).inputs

    def upstream(self, path: str, user: Basket, place: Place, asked: tuple[Field, ...] = ()) -> Upstream:
        if not isinstance(path, NamedTable):
            read_bytes(path, 0, place)
        chain = [*self._reading, os.path.realpath(user.path)]
        if os.path.realpath(path) in chain or len(chain) > _DEEPEST:
            names = first_few([os.path.basename(own) for own in dict.fromkeys(chain)], _DEEPEST)
            cause = "are built on one another" if len(chain) <= _DEEPEST else f"are more than {_DEEPEST} deep"
            raise InputError(f"these baskets {cause}: {names}; take one link out", place)
        self._reading.append(chain[-1])
        try:
            return self._once(path, asked)
        finally:
            self._reading.pop()

    def _once(self, path: str, asked: tuple[Field, ...] = ()) -> Upstream:
        if (key := (os.path.abspath(path), *sorted(field.name for field in asked))) not in self._read:
            log = Log()
            inputs = self.inputs(read_basket(path, {}, log, asked=asked), log, members_only=True)
            self._read[key] = Upstream(inputs._replace(basket=inputs.basket._replace(asked_fields=())))
        return self._read[key]

    def _link(self, terms: Underlying, user: Basket, symbol: str | None, log: Log) -> Link:
        """`symbol` is for a member of a blend."""
        from indexcalc.files.basket.levels import is_a_basket, read_level_file

        source, place = terms.source, terms.source.place or Place(user.path)
        if not (is_yaml(source.path) or (terms.series is None and is_a_basket(source, has_method=False))):
            option = "a column that is named as its symbol" if symbol else "underlying: {path: FILE, series: NAME}"
            return Link(terms, read_level_file(source, terms.series, option, log, symbol or "level"))
        if source.adjusted or source.columns or source.ignored or source.sheet or source.rates or source.symbol:
            raise InputError("this is a basket, which says itself how its files are read; set that there", place)
        path = source.path if source.data is None else NamedTable.of(source)
        return Link(terms, self.upstream(path, user, place))

    def _derived(self, basket: Basket, rules: Derivation, log: Log) -> Inputs:
        inputs = read_derived_inputs(basket, rules, log, self._shared)
        with log.attempt():
            if rules.underlying:
                inputs = inputs._replace(underlying=self._link(rules.underlying, basket, None, log))
        log.stop_on_errors()
        return _with_calendars(inputs, log)

    def _child(self, basket: Basket, path: str, log: Log) -> Inputs:
        _refuse_keys_of_a_parent(basket, path, log)
        own = read_inputs(basket, log, shared=self._shared)
        upstream = self.upstream(path, basket, basket.place("parent"), _needed_of_a_parent(own.basket))
        parent = upstream.inputs
        _check_parent(basket, parent, log)
        log.absorb(parent.warnings, ())
        merged = _from_its_own_base(_with_lent_keys(own.basket, parent.basket))
        ledger = parent.ledger
        if own.ledger.size:
            ledger = Ledger(
                (*ledger.events, *own.ledger.events), join_dividends(ledger.dividends, own.ledger.dividends)
            )
        inputs = parent._replace(
            basket=merged,
            ledger=ledger,
            data=(*parent.data, *own.data),
            parent=upstream,
        )
        inputs = inputs._replace(fx=own.fx) if basket.fx else inputs
        return _with_calendars(inputs, log)


def baskets_behind(inputs: Inputs) -> list[Inputs]:
    """These, and then those of every basket that they are built on, each once."""
    found, seen = [inputs], set[Upstream]()
    for own in found:
        fresh = [upstream for upstream in dict.fromkeys(own.upstreams) if upstream not in seen]
        seen.update(fresh)
        found += (upstream.inputs for upstream in fresh)
    return found


def files_behind(inputs: Inputs) -> list[str]:
    """All that an output must not overwrite."""
    behind = baskets_behind(inputs)
    calendars = [name for own in behind for name in own.calendars if os.path.isfile(name)]
    return [*(file for own in behind for file in files_of(own.basket)), *calendars]


def home_of(inputs: Inputs) -> str:
    """The basket in which its closes and events are recorded."""
    return home_of(inputs.parent.inputs) if inputs.parent else inputs.basket.path


def require_own_files(basket: Basket) -> None:
    """For a command that writes closes or events."""
    if basket.parent:
        words = f"its prices and events are its parent's; give --basket {shown_name(basket.parent)}"
        raise InputError(words, basket.place("parent"))
    if basket.derivation:
        raise InputError(
            f"{basket.name} has no closes or events of its own; {where_to_record(basket)}", Place(basket.path)
        )


def where_to_record(basket: Basket) -> str:
    """A remedy for a basket that is built on others."""
    behind = baskets_behind(Links().inputs(basket, Log()))
    baskets = [own.basket.path for own in behind[1:] if not (own.upstreams or own.basket.derivation)]
    if baskets:
        return f"give {either(f'--basket {path}' for path in dict.fromkeys(baskets))}"
    links = (link for own in behind for link in (own.underlying, *own.components.values()) if link)
    files = [shown_name(link.terms.source.path) for link in links if not isinstance(link.target, Upstream)]
    files = files or [own.interest.file for own in behind if own.interest]
    return f"its figures come from {first_few(files)}, so add them there"


def _needed_of_a_parent(basket: Basket) -> tuple[Field, ...]:
    """The fields that its files are searched for only when a rule names them."""
    lacking = {key: field for key, field in basket.named_fields.items() if key not in basket.data_fields}
    return tuple(field for key, field in lacking.items() if needs_volumes(key) or not is_built_in(key))


def _refuse_keys_of_a_parent(basket: Basket, path: str, log: Log) -> None:
    for key in (key for key in _PARENTS_OWN if key in basket.places and getattr(basket, key)):
        log.error(f"{key} comes from the parent; set it in {shown_name(path)}", basket.place(key))
    log.stop_on_errors()


def _check_parent(basket: Basket, parent: Inputs, log: Log) -> None:
    if parent.basket.method.kind != "stocks" or not (parent.prices or parent.components):
        log.error("a parent is a stock index with prices; name one", basket.place("parent"))
    has_other_currency = basket.currency and parent.basket.currency not in (None, basket.currency)
    if has_other_currency and not basket.fx and not (parent.fx and parent.fx.base):
        log.error(f"the parent's rates are into {parent.basket.currency}; set fx to your own", basket.place("currency"))
    log.stop_on_errors()


def _with_lent_keys(basket: Basket, parent: Basket) -> Basket:
    lent = [key for key in _LENT_KEYS if key not in basket.places]
    described = (
        *_PARENTS_OWN,
        "own_base_date",
        "listings",
        "listings_are_counts",
        "counted_fields",
        "components",
        "member_fields",
        "table",
        "other_prices",
    )
    places = {key: parent.places[key] for key in (*lent, *_PARENTS_OWN) if key in parent.places}
    merged = basket._replace(**{key: getattr(parent, key) for key in (*lent, *described)})
    if parent.parents_currency or merged.currency != parent.currency:
        merged = merged._replace(parents_currency=parent.default_currency)
    return merged._replace(places={**basket.places, **places}, data_fields=basket.data_fields | parent.data_fields)


def _from_its_own_base(child: Basket) -> Basket:
    """One that starts after its parent has the dated constituents that hold by then."""
    listings, base, described = child.listings, child.base_date, child.as_of
    if not (listings and base and described) or child.listings_are_counts or base.last_day <= described.last_day:
        return child
    from indexcalc.files.basket.dated.listings import settings_at_base
    from indexcalc.files.basket.dated.rows import rows_of

    return child._replace(**settings_at_base(rows_of(listings, described.frequency), base, {}))


def _with_calendars(inputs: Inputs, log: Log) -> Inputs:
    basket = inputs.basket
    has_listed = basket.listings and "calendar" in basket.listings.columns
    if basket.calendar or has_listed or any(member.calendar for member in basket.constituents or ()):
        from indexcalc.files.basket.calendars import read_calendars

        tables = [table for own in baskets_behind(inputs) for table in _tables_of(own)]
        dated = [table.timeline for table in tables if table.timeline.frequency != "step"]
        if not dated:
            log.warn("calendar is left out, because the basket has no dated prices", basket.place("calendar"))
        days = [int(day) for timeline in dated for day in timeline.days[[0, -1]]]
        inputs = inputs._replace(calendars=read_calendars(basket, days, log) if days else {})
        log.stop_on_errors()
    return inputs._replace(warnings=tuple(log.warnings), notes=tuple(log.notes))


def _tables_of(inputs: Inputs) -> list[PriceTable]:
    """Those that its dates may come from."""
    targets = (link.target for link in (inputs.underlying, *inputs.components.values()) if link)
    files = [target.table for target in targets if not isinstance(target, Upstream)]
    return [*inputs.tables, *files, *filter(None, [inputs.interest])]
