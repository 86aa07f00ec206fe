"""Decodes rlpc's compressed files, bare chunks and stored codes, as format.md defines them. It aims to be clear, not fast.

For each input it prints a line: the bytes in hexadecimal, the code as JSON, or why the input is refused.
"""

import argparse
import json
import sys
import zlib
from pathlib import Path

from decoder import BLOCK, Code, Reader, ceil_div, decode_block, print_each, require

HEADER = b"\x89RLPC\x01"
MAX_CHUNK = 131072
MAX_CHUNK_SIZE = MAX_CHUNK + 1024
GROUP = 8
SPAN, LIST = 1, 2
STORED, REPEATED, NEW_CODE, PREVIOUS_CODE = range(4)
# The bytes of each element, and the bits by which it is rotated.
ELEMENTS = [(1, 0), (2, 0), (4, 0), (2, 1), (4, 1)]


# Stored codes


def read_candidates(reader, highest):
    form = reader.integer(1)
    require(form in (SPAN, LIST), "UnknownStoredCode")
    if form == SPAN:
        first = reader.varint()[0]
        last = first + reader.varint()[0]
        require(last - first < 2**24, "DamagedStoredCode")
        require(last <= highest, "SymbolTooLarge")
        return range(first, last + 1)
    candidates, value, count = [], 0, reader.varint()[0] + 1
    require(count <= 2**20, "DamagedStoredCode")
    for _ in range(count):
        folded = reader.varint()[0]
        value += -(folded + 1) // 2 if folded % 2 else folded // 2
        require(0 <= value <= highest, "SymbolTooLarge")
        candidates.append(value)
    require(len(set(candidates)) == len(candidates), "DuplicateSymbol")
    return candidates


def read_stored_code(reader, highest):
    """The (symbol, length) of each symbol, in declared order."""
    candidates = read_candidates(reader, highest)
    left, lengths, is_last = candidates, {}, False
    while not is_last:
        is_last, length = divmod(reader.integer(1), 0x80)
        require(length <= 64 and length not in lengths.values(), "DamagedStoredCode")
        if is_last:
            require(lengths or len(left) <= 2**20, "DamagedStoredCode")
            taken = left
        else:
            bits = reader.integer(ceil_div(len(left), 8))
            require(0 < bits < 2 ** len(left) - 1, "DamagedStoredCode")
            taken = [candidate for i, candidate in enumerate(left) if bits >> i & 1]
        lengths.update((candidate, length) for candidate in taken)
        left = [candidate for candidate in left if candidate not in lengths]
    return [(candidate, lengths[candidate]) for candidate in candidates if lengths[candidate] > 0]


# Chunks


class ChunkDecoder:
    """Decodes the chunks of one file, or one run of bare chunks, in order."""

    def __init__(self):
        self.chunks, self.codes = 0, {}

    def read_section(self, reader, number, count):
        method = reader.integer(1)
        if method == STORED:
            return reader.take(count)
        if method == REPEATED:
            return reader.take(1) * count
        if method == NEW_CODE:
            require(reader.data[reader.position :][:1] != bytes([LIST]), "Damaged")
            self.codes[number] = Code(2, read_stored_code(reader, 255))
        require(method in (NEW_CODE, PREVIOUS_CODE) and number in self.codes, "Damaged")
        section = []
        while len(section) < count:
            block = reader.take(reader.integer(2))
            section += decode_block(self.codes[number], block, min(BLOCK, count - len(section)))
        return bytes(section)

    def read_chunk(self, reader):
        """The chunk's bytes, and whether it is the last."""
        if self.chunks % GROUP == 0:
            self.codes = {}
        self.chunks += 1
        first = reader.integer(1)
        require(first >> 4 == 0xA, "OtherFormat")
        length = reader.varint()[0]
        require(first & 7 < len(ELEMENTS) and length <= MAX_CHUNK, "Damaged")
        size, rotation = ELEMENTS[first & 7]
        count, out = length // size, bytearray()
        sections = [self.read_section(reader, number, count) for number in range(size) if count > 0]
        for element in zip(*sections):
            value = int.from_bytes(element, "little")
            value = value >> rotation | value % 2**rotation << 8 * size - rotation
            out += value.to_bytes(size, "little")
        return out + reader.take(length % size), first & 8 != 0


def decode_bare(data):
    reader, decoder, out, is_last = Reader(data, "Truncated"), ChunkDecoder(), b"", False
    while not is_last:
        chunk, is_last = decoder.read_chunk(reader)
        out += chunk
    require(reader.left() == 0, "TrailingBytes")
    return out


# Files


def read_file(reader):
    require(reader.take(len(HEADER) - 1) == HEADER[:-1], "OtherFormat")
    require(reader.take(1) == HEADER[-1:], "UnknownVersion")
    checksum, decoder, out, is_last = zlib.crc32(HEADER), ChunkDecoder(), b"", False
    while not is_last:
        field = reader.take(4)
        size = int.from_bytes(field, "little")
        require(size <= MAX_CHUNK_SIZE, "Damaged")
        body = Reader(reader.take(size), "Damaged")
        checksum = zlib.crc32(field + body.data, checksum)
        require(reader.integer(4) == checksum, "WrongChecksum")
        chunk, is_last = decoder.read_chunk(body)
        require(body.left() == 0, "Damaged")
        out += chunk
    return out


def decode_files(data):
    reader = Reader(data, "Truncated")
    out = read_file(reader)
    while reader.left() > 0:
        out += read_file(reader)
    return out


# The command line


def decode(data, options):
    if options.code:
        symbols = read_stored_code(Reader(data, "Truncated"), 2**32 - 1)
        Code(2, symbols)  # refuses lengths that no code has
        return json.dumps(symbols)
    return (decode_bare(data) if options.bare else decode_files(data)).hex()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", type=Path, nargs="+", help="compressed files, unless an option says otherwise")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--bare", action="store_true", help="read bare chunks")
    kind.add_argument("--code", action="store_true", help="read the stored code at the start of each input")
    options = parser.parse_args()
    return print_each(options.inputs, lambda data: decode(data, options))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as fault:
        sys.exit(f"error: {fault}")
