"""UTF-8 text by line number, without a string for each line: a ledger may have a million."""

from collections.abc import Iterable

import numpy as np

from indexcalc.model.arrays import Ints

# A first line, a last line and their new text. With the last line before the first, it is an insertion.
Change = tuple[int, int, str]
_FEED, _RETURN = b"\n\r"


class Lines:
    """The first line is 1, and the last has its line end too."""

    def __init__(self, data: bytes) -> None:
        self.data, self._bytes = data, np.frombuffer(data, np.uint8)
        is_end = self._bytes == _FEED
        if b"\r" in data:
            is_end[:-1] |= (self._bytes[:-1] == _RETURN) & ~is_end[1:]
        self._ends = np.concatenate([[0], np.flatnonzero(is_end) + 1])

    def text(self, first: int, last: int | None) -> str:
        return self.data[self._ends[first - 1] : None if last is None else self._ends[last]].decode()

    def counts_of(self, mark: str) -> Ints:
        """How often an ASCII character is in each line, by the line's number less one."""
        return np.diff(np.flatnonzero(self._bytes == ord(mark)).searchsorted(self._ends))

    def padded(self, lines: Ints, mark: str, counts: Ints) -> "Lines":
        """With so many of an ASCII character before the end of each of these lines."""
        last = self._ends[lines] - 1
        has_both = (self._bytes[last] == _FEED) & (self._bytes[last - 1] == _RETURN)
        return Lines(np.insert(self._bytes, np.repeat(last - has_both, counts), ord(mark)).tobytes())

    def replacing(self, changes: Iterable[Change]) -> bytes:
        parts, kept_from = [], 0
        for first, last, text in sorted(changes):
            parts += [self.data[kept_from : self._ends[first - 1]], text.encode()]
            kept_from = self._ends[last]
        return b"".join([*parts, self.data[kept_from:]])
