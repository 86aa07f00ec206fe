"""Decodes rlpc's compressed files, bare chunks and stored codes, as format.md defines them. It aims to be clear, not fast.

For each input it prints a line: the bytes in hexadecimal, the code as JSON, or why the input is refused.
"""

import argparse
import json
import struct
import sys
import zlib
from itertools import accumulate
from pathlib import Path

from decoder import ESCAPE, FORK, LEAF, Code, Reader, TreeNode, ceil_div, decode_block, print_each, read_plane, require

MAGIC = b"\x89RLPC"
VERSIONS = (1, 2)
MAX_CHUNK = 131072
MAX_CHUNK_SIZE = MAX_CHUNK + 1024
GROUP = 8
RUN_LEVELS = 2
SPAN, LIST, TREE = 1, 2, 3
WIDTHS = {LEAF: range(9), ESCAPE: range(1, 6), FORK: [1]}
MAX_TREE_DEPTH = 32
STORED, REPEATED, NEW_CODE, PREVIOUS_CODE, RUNS_OF_ONE_BYTE, RUNS_OF_ANY_BYTE = range(6)
# The bytes of each element, and the bits by which it is rotated. Version 1 has the first five.
ELEMENTS = [(1, 0), (2, 0), (4, 0), (2, 1), (4, 1), (2, 1), (8, 1)]
NUMBERS = 7
# The bytes of each type of number. The last two are floats.
NUMBER_SIZES = [1, 2, 4, 8, 1, 2, 4, 8, 4, 8]
FIRST_FLOAT = 8


# Stored codes


def read_candidates(reader, form, highest, forms):
    require(form in forms, "UnknownStoredCode")
    if form == SPAN:
        first = reader.varint()[0]
        last = first + reader.varint()[0]
        require(last - first < 2**24, "DamagedStoredCode")
        require(last <= highest, "SymbolTooLarge")
        return range(first, last + 1)
    candidates, value, count = [], 0, reader.varint()[0] + 1
    require(count <= 2**20, "DamagedStoredCode")
    for _ in range(count):
        value += read_signed(reader)
        require(0 <= value <= highest, "SymbolTooLarge")
        candidates.append(value)
    require(len(set(candidates)) == len(candidates), "DuplicateSymbol")
    return candidates


def read_group(reader, left):
    """The candidates that a bitmap takes from those that are `left`."""
    bits = reader.integer(ceil_div(len(left), 8))
    require(0 < bits < 2 ** len(left) - 1, "DamagedStoredCode")
    return [candidate for i, candidate in enumerate(left) if bits >> i & 1]


def read_lengths(reader, candidates):
    """The length of each candidate."""
    left, lengths, is_last = candidates, {}, False
    while not is_last:
        is_last, length = divmod(reader.integer(1), 0x80)
        require(length <= 64 and length not in lengths.values(), "DamagedStoredCode")
        if is_last:
            require(lengths or len(left) <= 2**20, "DamagedStoredCode")
            taken = left
        else:
            taken = read_group(reader, left)
        lengths.update((candidate, length) for candidate in taken)
        left = [candidate for candidate in left if candidate not in lengths]
    return lengths


def read_shape(reader, depth=1, above=0):
    """Each node of a subtree in preorder, with the length of its symbols."""
    kind, width = divmod(reader.integer(1), 16)
    require(width in WIDTHS.get(kind, []) and depth <= MAX_TREE_DEPTH and 0 < above + width <= 64, "DamagedStoredCode")
    shape = [(TreeNode(kind, width, []), above + width)]
    for _ in range(kind):
        shape += read_shape(reader, depth + 1, above + width)
    return shape


def read_places(reader, candidates, shape, count):
    """Gives the nodes of `shape` their `count` symbols, and returns the length of each."""
    absent = read_group(reader, candidates) if len(candidates) > count else []
    left, lengths = [candidate for candidate in candidates if candidate not in absent], {}
    require(len(left) == count, "DamagedStoredCode")
    holders = [(node, length) for node, length in shape if node.kind != FORK]
    for node, length in reversed(holders):
        node.names = left if node is holders[0][0] else read_group(reader, left)
        is_full = len(node.names) == 2**node.width - 1
        require(is_full if node.kind == ESCAPE else len(node.names) <= 2**node.width, "DamagedStoredCode")
        lengths.update((candidate, length) for candidate in node.names)
        left = [candidate for candidate in left if candidate not in lengths]
    return lengths


def read_stored_code(reader, highest, forms=(SPAN, LIST)):
    """The (symbol, length) of each symbol in declared order, and the nodes of any tree."""
    form, shape = reader.integer(1), []
    if form == TREE:
        shape, count = read_shape(reader), reader.integer(1) + 1
        candidates = read_candidates(reader, reader.integer(1), highest, forms)
        lengths = read_places(reader, candidates, shape, count)
    else:
        candidates = read_candidates(reader, form, highest, forms)
        lengths = read_lengths(reader, candidates)
    symbols = [(candidate, lengths[candidate]) for candidate in candidates if lengths.get(candidate)]
    return symbols, [node for node, _ in shape]


# Numbers


def read_signed(reader):
    folded = reader.varint()[0]
    return -(folded + 1) // 2 if folded % 2 else folded // 2


def read_ranges(reader, bits):
    """The (first key, width) of each range, and the stated count of numbers for each width."""
    ranges, counts, groups = [], {}, reader.integer(1)
    require(1 <= groups <= 4, "Damaged")
    for _ in range(groups):
        width, further = reader.integer(1), reader.integer(1)
        require(max(counts, default=-1) < width <= bits, "Damaged")
        counts[width] = reader.varint()[0] if width else 0
        firsts = accumulate([read_signed(reader)] + [reader.varint()[0] for _ in range(further)])
        ranges += [(first, width) for first in firsts]
    require(len(ranges) <= 256, "Damaged")
    return ranges, counts


def read_keys(reader, bits, count):
    ranges, counts = read_ranges(reader, bits)
    symbols = read_lone_section(reader, count, RUN_LEVELS)
    require(max(symbols) < len(ranges), "Damaged")
    keys, widths = [ranges[symbol][0] for symbol in symbols], [ranges[symbol][1] for symbol in symbols]
    require(all(widths.count(width) == counts[width] for width in counts if width), "Damaged")
    for shift in range(0, bits, 8):
        for plane_width in range(1, 9):
            takers = [i for i, width in enumerate(widths) if min(width - shift, 8) == plane_width]
            for i, value in zip(takers, read_plane(reader, len(takers), plane_width)):
                keys[i] += value << shift
    return keys


def float_bytes(integer, size, decimals):
    top = 2 ** (8 * size - 1)
    integer = (integer + top) % (2 * top) - top
    if decimals < 0:
        return (integer if integer >= 0 else top - 1 - integer).to_bytes(size, "little")
    require(abs(integer) < (2**22 if size == 4 else 2**51), "Damaged")
    return struct.pack("<f" if size == 4 else "<d", integer / 10**decimals)


def read_numbers(reader, size, is_float, count):
    """A body of ranges, as little-endian bytes."""
    differences = reader.integer(1)
    decimals = reader.integer(1) - 1 if is_float else -1
    require(differences <= 2 and decimals <= (10 if size == 4 else 22), "Damaged")
    unit, base = reader.varint()[0], read_signed(reader)
    slope = read_signed(reader) if differences == 2 else 0
    terms = read_keys(reader, 8 * size, count)
    if differences == 2:
        terms = [slope + total for total in accumulate(terms)]
    if differences >= 1:
        terms = accumulate(terms)
    integers = [(base + unit * term) % 256**size for term in terms]
    numbers = [float_bytes(n, size, decimals) if is_float else n.to_bytes(size, "little") for n in integers]

    position, exception = -1, bytes(size)
    for _ in range(reader.varint()[0]):
        gap, is_new = divmod(reader.varint()[0], 2)
        position, exception = position + 1 + gap, reader.take(size) if is_new else exception
        require(position < count, "Damaged")
        numbers[position] = exception
    return b"".join(numbers)


# Chunks


def read_lone_section(reader, count, run_levels):
    """A section that shares no code with any other."""
    return ChunkDecoder().read_section(reader, 2, 0, count, run_levels)


def read_runs(reader, method, count, inner_levels):
    filler, entries, section = reader.integer(1), reader.varint()[0], bytearray()
    require(1 <= entries <= count, "Damaged")
    for low, high, value in zip(*[read_lone_section(reader, entries, inner_levels) for _ in range(3)]):
        section += bytes([filler]) * (low + 256 * high) + bytes([value])
        require(len(section) <= count, "Damaged")
        if method == RUNS_OF_ANY_BYTE:
            filler = value
    return bytes(section).ljust(count, bytes([filler]))


class ChunkDecoder:
    """Decodes the chunks of one file, or one run of bare chunks, in order."""

    def __init__(self):
        self.chunks, self.codes = 0, {}

    def read_section(self, reader, version, number, count, run_levels=RUN_LEVELS):
        method = reader.integer(1)
        if method == STORED:
            return reader.take(count)
        if method == REPEATED:
            return reader.take(1) * count
        if method in (RUNS_OF_ONE_BYTE, RUNS_OF_ANY_BYTE) and version > 1 and run_levels > 0:
            return read_runs(reader, method, count, run_levels - 1)
        if method == NEW_CODE:
            self.codes[number] = Code(2, *read_stored_code(reader, 255, [SPAN]))
        require(method in (NEW_CODE, PREVIOUS_CODE) and number in self.codes, "Damaged")
        require(version > 1 or not self.codes[number].root, "Damaged")
        section = []
        while len(section) < count:
            block = reader.take(reader.integer(2))
            section += decode_block(self.codes[number], block, min(self.codes[number].block, count - len(section)))
        return bytes(section)

    def read_chunk(self, reader):
        """The chunk's bytes, and whether it is the last."""
        if self.chunks % GROUP == 0:
            self.codes = {}
        self.chunks += 1
        first = reader.integer(1)
        version = (first >> 4) - 9
        require(version in VERSIONS, "OtherFormat")
        length = reader.varint()[0]
        require(length <= MAX_CHUNK, "Damaged")
        element, is_last = first & 7, first & 8 != 0
        if element == NUMBERS and version > 1:
            kind, element = divmod(reader.integer(1), 16)
            require(kind < len(NUMBER_SIZES), "Damaged")
            if element == NUMBERS:
                count, rest = divmod(length, NUMBER_SIZES[kind])
                numbers = read_numbers(reader, NUMBER_SIZES[kind], kind >= FIRST_FLOAT, count) if count else b""
                return numbers + reader.take(rest), is_last
        require(element < (5 if version == 1 else len(ELEMENTS)), "Damaged")
        size, rotation = ELEMENTS[element]
        count, out = length // size, bytearray()
        sections = [self.read_section(reader, version, number, count) for number in range(size) if count > 0]
        for rotated in zip(*sections):
            value = int.from_bytes(rotated, "little")
            value = value >> rotation | value % 2**rotation << 8 * size - rotation
            out += value.to_bytes(size, "little")
        return out + reader.take(length % size), is_last


def decode_bare(data):
    reader, decoder, out, is_last = Reader(data, "Truncated"), ChunkDecoder(), b"", False
    while not is_last:
        chunk, is_last = decoder.read_chunk(reader)
        out += chunk
    require(reader.left() == 0, "TrailingBytes")
    return out


# Files


def read_file(reader):
    require(reader.take(len(MAGIC)) == MAGIC, "OtherFormat")
    version = reader.take(1)
    require(version[0] in VERSIONS, "UnknownVersion")
    checksum, decoder, out, is_last = zlib.crc32(MAGIC + version), ChunkDecoder(), b"", False
    while not is_last:
        field = reader.take(4)
        size = int.from_bytes(field, "little")
        require(size <= MAX_CHUNK_SIZE, "Damaged")
        body = Reader(reader.take(size), "Damaged")
        position = len(out).to_bytes(8, "little") if version[0] > 1 else b""
        checksum = zlib.crc32(position + field + body.data, checksum)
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
        symbols, _ = read_stored_code(Reader(data, "Truncated"), 2**32 - 1)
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
