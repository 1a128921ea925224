"""Cut a large text into blocks of whole rows, though a cell in quotes may hold a line end."""

import os
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

Block = bytes | bytearray


def blocks_of(stream: BinaryIO, start: int, size: int) -> Iterator[bytes]:
    """Blocks that end at the end of a row. The end is found first, so that a block is read in one go."""
    with stream:
        total = stream.seek(0, os.SEEK_END)
        while start < total:
            stream.seek(start + size)
            end = start + size + len(stream.readline())
            stream.seek(start)
            # A short last block could hold just part of a footer.
            block = stream.read(end - start if total - end > size // 4 else -1)
            if not block:
                return
            for _ in range(100 if _open_quote(block, len(block)) else 0):
                block += (line := stream.readline())
                if line.count(b'"') % 2:
                    break
            start += len(block)
            yield block


def _open_quote(block: Block, end: int) -> bool:
    return b'"' in block and np.count_nonzero(np.frombuffer(block, np.uint8, end) == ord('"')) % 2 == 1


def row_start(block: Block, near: int) -> int:
    """The start of a row at or before `near`, or 0."""
    cut = block.rfind(b"\n", 0, max(near, 0)) + 1
    for _ in range(100):
        if not cut or not _open_quote(block, cut):
            break
        cut = block.rfind(b"\n", 0, cut - 1) + 1
    return cut
