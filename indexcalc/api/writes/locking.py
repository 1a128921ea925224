"""Take the locks that a writing command needs, always the basket's first."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager

from indexcalc.api.policy import Policy
from indexcalc.files.basket.reader import read_basket
from indexcalc.files.system.content import read_bytes
from indexcalc.files.system.locks import lock_path, locked
from indexcalc.model.basket import Basket
from indexcalc.model.problems import InputError, Log


class Locks(ExitStack):
    def __init__(self, policy: Policy) -> None:
        super().__init__()
        self._policy, self._held = policy, set[str]()

    def hold_basket(self, path: str) -> None:
        if path == "-":
            raise InputError("a basket on standard input has no files to write to; save it, and name the file")
        # A missing basket gets its own message, and no lock file.
        read_bytes(path, 0)
        self.hold(path)

    def hold(self, path: str) -> None:
        """A file is locked once, though it may be both the basket and its prices."""
        if not self._policy.dry_run and lock_path(path) not in self._held:
            self.enter_context(locked(path, self._policy.lock_timeout))
            self._held.add(lock_path(path))


@contextmanager
def writing(path: str, overrides: Mapping[str, str], policy: Policy, log: Log) -> Iterator[tuple[Basket, Locks]]:
    """The basket, read under its lock. Locks on files that baskets may share go on the stack."""
    with Locks(policy) as locks:
        locks.hold_basket(path)
        yield read_basket(path, overrides, log), locks
