"""Give the texts of one column the same codes in every block.

Arrow would hash all known texts again for each block, which takes longer than parsing when there are 100,000 items.
So the known ones stay in a hash table of numpy arrays, and only a text that is new becomes a Python string.
"""

from typing import Any

import numpy as np
import pyarrow as pa

from indexcalc.files.table.arrow import values_of
from indexcalc.files.table.columns import Coded
from indexcalc.files.text.rows import PADDING
from indexcalc.model.arrays import Ints

# A text is compared as so many words of 8 bytes at most. A longer one is looked up in Python.
MOST_WORDS = 16
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(9)], dtype=np.uint64)
_MIXERS = np.array([pow(0x9E3779B97F4A7C15, n + 1, 1 << 64) for n in range(MOST_WORDS)], dtype=np.uint64)
_SLOTS_A_TEXT, _MOST_PROBES = 8, 8


class GrowingDictionary:
    def __init__(self) -> None:
        self.values: list[str] = []
        self.blanks: list[int] = []
        self._codes: dict[str, int] = {}
        # By word and code. Code 0 is kept one place on, so that an empty slot's 0 points at a text that none equals.
        self._words = np.full((1, 1), _MASKS[8])
        self._slots = np.zeros(2, dtype=np.int32)

    def coded(self, array: Any) -> Coded:
        """`array` has strings, or is a dictionary of them."""
        if not pa.types.is_dictionary(array.type):
            return Coded(self._codes_of(array), self.values)
        return Coded(self._codes_of(array.dictionary).take(values_of(array.indices, np.int32)), self.values)

    def _codes_of(self, texts: Any) -> Ints:
        words = _as_words(texts, len(self._words))
        self._words = np.pad(self._words, ((0, len(words) - len(self._words)), (0, 0)))
        codes = self._look_up(words)
        if len(missed := np.flatnonzero(codes < 0)):
            known, positions = len(self.values), self._codes
            listed = _texts_at(texts, missed)
            codes[missed] = [positions.setdefault(text, len(positions)) for text in listed]
            fresh, first = np.unique(codes[missed], return_index=True)
            self._add([listed[n] for n in first[fresh >= known].tolist()], words[:, missed[first[fresh >= known]]])
        return codes

    def _look_up(self, words: Any) -> Ints:
        """-1 for a text that is not found."""
        slots, codes, open_rows = self._slots_of(words), np.full(words.shape[1], -1, dtype=np.int32), None
        is_short = np.ones(len(codes), dtype=bool) if len(words) < MOST_WORDS else words[-1] == 0
        for _ in range(_MOST_PROBES):
            held = self._slots.take(slots, mode="wrap")
            is_same = (self._words.take(held, axis=1) == words).all(axis=0)
            codes[slice(None) if open_rows is None else open_rows] = np.where(is_same, held - 1, -1)
            taken = np.flatnonzero(~is_same & (held > 0))
            if not len(taken):
                break
            open_rows = taken if open_rows is None else open_rows[taken]
            slots, words = slots[taken] + 1, words[:, taken]
        return np.where(is_short, codes, -1)

    def _add(self, texts: list[str], words: Any) -> None:
        first = len(self.values)
        self.blanks += [code for code, text in enumerate(texts, first) if not text.strip(PADDING)]
        self.values += texts
        self._words = np.concatenate([self._words, words], axis=1)
        if len(self._slots) < _SLOTS_A_TEXT * len(self.values) // 2:
            self._slots, first = np.zeros(1 << (_SLOTS_A_TEXT * len(self.values)).bit_length(), dtype=np.int32), 0
        held = np.arange(first + 1, len(self.values) + 1)
        slots = self._slots_of(self._words[:, held])
        # One that finds no free slot stays out of the table, and is looked up in Python.
        for _ in range(_MOST_PROBES):
            slots %= len(self._slots)
            is_free = self._slots[slots] == 0
            self._slots[slots[is_free]] = held[is_free]
            is_left = self._slots[slots] != held
            held, slots = held[is_left], slots[is_left] + 1

    def _slots_of(self, words: Any) -> Ints:
        mixed = (words * _MIXERS[: len(words), None]).sum(axis=0, dtype=np.uint64)
        mixed = (mixed ^ (mixed >> np.uint64(29))) * _MIXERS[0]
        return (mixed >> np.uint64(65 - len(self._slots).bit_length())).astype(np.int64)


def _as_words(texts: Any, least: int) -> Any:
    """By word and text: its bytes, filled up with zeros. No text has a NUL of its own."""
    offsets = _offsets(texts)
    starts, lengths = offsets[:-1], np.diff(offsets)
    count = min(max(least, -(-int(lengths.max(initial=0)) // 8)), MOST_WORDS)
    data = np.zeros(offsets[-1] + 8 * count, dtype=np.uint8)
    data[: offsets[-1]] = np.frombuffer(texts.buffers()[2] or b"", np.uint8, offsets[-1])
    from_each_byte = np.ndarray(len(data) - 7, "<u8", data, strides=(1,))
    return np.array([from_each_byte[starts + 8 * n] & _MASKS.take(lengths - 8 * n, mode="clip") for n in range(count)])


def _offsets(texts: Any) -> Ints:
    return np.frombuffer(texts.buffers()[1], np.int32, texts.offset + len(texts) + 1)[texts.offset :]


def _texts_at(texts: Any, positions: Ints) -> list[str]:
    """Arrow's own `take` needs pyarrow.compute, which is slow to import."""
    offsets, data = _offsets(texts), bytes(texts.buffers()[2] or b"")
    return [
        data[start:stop].decode() for start, stop in zip(offsets[positions].tolist(), offsets[positions + 1].tolist())
    ]
