import random

import pyarrow as pa

from indexcalc.files.table.dictionary import GrowingDictionary


def test_each_text_keeps_one_code_across_blocks():
    dice, dictionary = random.Random(1), GrowingDictionary()
    short = ["", " ", "é", *(str(dice.getrandbits(dice.randint(1, 90))) for _ in range(3000))]
    # These share their first 120 bytes or more.
    long = ["x" * length + ending for length in range(118, 132) for ending in ("", "a", "b")]
    seen = []
    for block in range(12):
        texts = dice.choices(short[: 300 * block + 3] + long * (block > 5), k=2000)
        array = pa.array(["skipped", *texts])[1:]
        coded = dictionary.coded(array.dictionary_encode() if block % 3 else array)
        assert coded.texts() == texts
        seen += texts
    assert dictionary.values == list(dict.fromkeys(seen))
    assert sorted(dictionary.values[code] for code in dictionary.blanks) == ["", " "]
