"""Decodes rlpc's frames, streams and digits. It was written from format.md alone, and aims to be clear, not fast.

For each file it prints a line: the names of the symbols as a JSON list, or why the file is refused.
"""

import argparse
import json
import sys
from pathlib import Path

BLOCK = 8192
TILE = 512
SHORT_FRAME = 128


class Refused(Exception):
    """A code or some bytes that the format says to refuse. The argument names the fault."""


def require(condition, fault):
    if not condition:
        raise Refused(fault)


def ceil_div(a, b):
    return (a + b - 1) // b


class Code:
    """A radix, and the (name, length) of each symbol in declared order.

    A run of digits is held as (length, value), and a decoded symbol is its name.
    """

    def __init__(self, radix, symbols):
        symbols = [(name, length) for name, length in symbols if length > 0]
        require(2 <= radix <= 256 and 1 <= len(symbols) <= 2**20, "no such code")
        require(len({name for name, _ in symbols}) == len(symbols), "no such code")
        self.radix = radix
        self.lengths = sorted({length for _, length in symbols})
        self.names = {}  # by codeword, in codeword order
        value, previous = 0, 0
        for name, length in sorted(symbols, key=lambda symbol: symbol[1]):
            value *= radix ** (length - previous)
            require(value < radix**length <= 2**64, "no such code")
            self.names[length, value] = name
            value, previous = value + 1, length
        self.last = (previous, value - 1)

    def look_up(self, length, value):
        """The name of the symbol whose codeword these digits are, or None if they only start one."""
        # Codewords leave no gaps, so the unused patterns are those above the last codeword.
        last_length, last_value = self.last
        require(value <= last_value // self.radix ** (last_length - length), "UnusedPattern")
        return self.names.get((length, value))

    def fingerprint(self):
        fields = bytearray(self.radix.to_bytes(2, "little"))
        for (length, _), name in self.names.items():
            text = name.encode("utf-8")
            fields += len(text).to_bytes(4, "little") + text + bytes([length])
        state = 0x811C9DC5
        for byte in fields:
            state = (state ^ byte) * 0x01000193 % 2**32
        return state

    def step_widths(self):
        widths, start = [], 0
        for length in self.lengths:
            while start < length:
                widths.append(min(8, length - start))
                start += widths[-1]
        return widths


class Reader:
    """Reads bytes or digits in order, and refuses with `fault` when there are too few."""

    def __init__(self, data, fault):
        self.data, self.fault, self.position = data, fault, 0

    def left(self):
        return len(self.data) - self.position

    def take(self, count):
        require(count <= self.left(), self.fault)
        self.position += count
        return self.data[self.position - count : self.position]

    def integer(self, size):
        return int.from_bytes(self.take(size), "little")

    def varint(self):
        """The number, and how many bytes it has."""
        number = 0
        for index in range(10):
            byte = self.integer(1)
            number |= (byte & 0x7F) << (7 * index)
            if byte < 0x80:
                require(number < 2**64, "DamagedFrame")
                return number, index + 1
        raise Refused("DamagedFrame")


# Streams


def read_symbol(code, digits):
    length, value = 0, 0
    while True:
        digit = digits.integer(1)
        require(digit < code.radix, "BadDigit")
        length, value = length + 1, value * code.radix + digit
        name = code.look_up(length, value)
        if name is not None:
            return name


def decode_digits(code, data):
    require(code.radix > 2, "a binary code has streams")
    digits, symbols = Reader(data, "Truncated"), []
    while digits.left() > 0:
        symbols.append(read_symbol(code, digits))
    return symbols


def decode_stream(code, data, count=None):
    require(code.radix == 2, "only a binary code has streams")
    bits = Reader(bytes(byte >> shift & 1 for byte in data for shift in range(7, -1, -1)), "Truncated")

    def only_padding_is_left():
        return bits.left() < 8 and all(bits.data[bits.position :])

    if count is not None:
        symbols = [read_symbol(code, bits) for _ in range(count)]
        require(only_padding_is_left(), "BadPadding" if bits.left() < 8 else "TrailingBytes")
        return symbols
    require(not any((n, 2**n - 1) in code.names for n in range(1, 8)), "AmbiguousPadding")
    symbols = []
    while not only_padding_is_left():
        symbols.append(read_symbol(code, bits))
    return symbols


# Frames


def read_plane(block, count, width):
    values = []
    while len(values) < count:
        size = min(TILE, count - len(values))
        c = ceil_div(size, 8)
        tile = block.take(width * c)
        columns = [int.from_bytes(tile[j::c], "little") for j in range(c)]
        slots = [(columns[i % c] >> (width * (i // c))) % 2**width for i in range(8 * c)]
        require(not any(slots[size:]), "DamagedFrame")
        values += slots[:size]
    return values


def decode_block(code, data, count):
    block, widths = Reader(data, "DamagedFrame"), code.step_widths()
    symbols, prefixes, length = [None] * count, [0] * count, 0
    for step, width in enumerate(widths):
        takers = [i for i in range(count) if symbols[i] is None]
        if not takers:
            break
        if 0 < step < len(widths) - 1:
            require(block.integer(2) == ceil_div(len(takers), 8), "DamagedFrame")
        length += width
        for i, value in zip(takers, read_plane(block, len(takers), width)):
            prefixes[i] = prefixes[i] << width | value
            symbols[i] = code.look_up(length, prefixes[i])
    require(block.left() == 0, "DamagedFrame")
    return symbols


def decode_frame(code, data):
    require(code.radix == 2, "only a binary code has frames")
    frame = Reader(data, "Truncated")
    require(frame.integer(1) == 1, "UnknownVersion")
    require(frame.integer(4) == code.fingerprint(), "WrongCode")
    count, _ = frame.varint()
    size, size_bytes = frame.varint()
    require(size >= frame.position, "DamagedFrame")
    require(size <= len(data), "Truncated")
    require(size == len(data), "TrailingBytes")
    require(count * code.lengths[0] <= 8 * frame.left(), "ImpossibleCount")
    if count < SHORT_FRAME:
        return decode_stream(code, frame.take(frame.left()), count)

    frame.fault = "DamagedFrame"
    ends = [frame.integer(min(size_bytes, 8)) for _ in range(ceil_div(count, BLOCK) - 1)] + [size]
    symbols = []
    for end in ends:
        require(frame.position < end <= size, "DamagedFrame")
        symbols += decode_block(code, frame.take(end - frame.position), min(BLOCK, count - len(symbols)))
    return symbols


# The command line


def decode(code, data, options):
    if options.count is not None:
        return decode_stream(code, data, options.count)
    if options.stream:
        return decode_stream(code, data) if code.radix == 2 else decode_digits(code, data)
    return decode_frame(code, data)


def print_each(paths, describe):
    """Prints what `describe` makes of each file's bytes, or why it refuses them. Returns the exit status."""
    status = 0
    for path in paths:
        try:
            print(describe(path.read_bytes()))
        except Refused as fault:
            print(f"{path} is refused: {fault}")
            status = 1
    return status


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("code", type=Path, help="what `rlpc design --json` printed")
    parser.add_argument("files", type=Path, nargs="+", help="frames, unless an option says otherwise")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--stream", action="store_true", help="read streams with no count, or digits")
    kind.add_argument("--count", type=int, help="read streams of this many symbols")
    options = parser.parse_args()
    if options.count is not None and options.count < 0:
        parser.error("the count is negative")

    listing = json.loads(options.code.read_bytes())
    code = Code(listing["radix"], [(entry["symbol"], entry["length"]) for entry in listing["symbols"]])
    return print_each(options.files, lambda data: json.dumps(decode(code, data, options)))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, Refused) as fault:
        sys.exit(f"error: {fault}")
