"""Decodes rlpc's frames, streams, digits, messages and packets. It follows format.md, and aims to be clear,
not fast.

For each file it prints a line of JSON, or why the file is refused. That is the names of a code's symbols as a list,
the numbers of a range code as a list, a message, or a packet's messages as a list.
"""

import argparse
import json
import re
import struct
import sys
from pathlib import Path

STEPS_BLOCK, TREE_BLOCK = 8192, 16384
TILE = 512
SHORT_FRAME = 128
# The kinds of node in a tree. Each one's number is its count of children.
NODE_KINDS = ["leaf", "escape", "fork"]
LEAF, ESCAPE, FORK = range(3)


class Refused(Exception):
    """A code or some bytes that the format says to refuse. The argument names the fault."""


def require(condition, fault):
    if not condition:
        raise Refused(fault)


def ceil_div(a, b):
    return (a + b - 1) // b


def fingerprint(radix, symbols, tree_fields):
    fields = bytearray(radix.to_bytes(2, "little"))
    for name, length in symbols:
        text = name.encode("utf-8")
        fields += len(text).to_bytes(4, "little") + text + bytes([length])
    state = 0x811C9DC5
    for byte in fields + tree_fields:
        state = (state ^ byte) * 0x01000193 % 2**32
    return state


class TreeNode:
    """A node of a code's tree: its kind, its width, and the names of its own symbols."""

    def __init__(self, kind, width, names):
        self.kind, self.width, self.names, self.children = kind, width, names, []


def link_tree(nodes):
    """Gives each of `nodes`, an iterator in preorder, its children. Returns the root."""
    node = next(nodes)
    node.children = [link_tree(nodes) for _ in range(node.kind)]
    return node


class Code:
    """A radix, the (name, length) of each symbol in declared order, and the nodes of any tree in preorder.

    A run of digits is held as (length, value), and a decoded symbol is its name.
    """

    def __init__(self, radix, symbols, nodes=()):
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
        self.nodes, self.root = nodes, link_tree(iter(nodes)) if nodes else None
        self.block = TREE_BLOCK if nodes else STEPS_BLOCK

    def look_up(self, length, value):
        """The name of the symbol whose codeword these digits are, or None if they only start one."""
        # Codewords leave no gaps, so the unused patterns are those above the last codeword.
        last_length, last_value = self.last
        require(value <= last_value // self.radix ** (last_length - length), "UnusedPattern")
        return self.names.get((length, value))

    def fingerprint(self):
        ranked, tree_fields = list(self.names.values()), b""
        for node in self.nodes:
            tree_fields += bytes([16 * node.kind + node.width]) + len(node.names).to_bytes(2, "little")
            tree_fields += bytes(map(ranked.index, node.names))
        return fingerprint(self.radix, ((name, length) for (length, _), name in self.names.items()), tree_fields)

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


class Bits(Reader):
    """Reads the bits of a stream or a message."""

    def __init__(self, data):
        super().__init__(bytes(byte >> shift & 1 for byte in data for shift in range(7, -1, -1)), "Truncated")

    def field(self, count):
        return sum(bit << place for place, bit in enumerate(reversed(self.take(count))))

    def only_padding_is_left(self):
        return self.left() < 8 and all(self.data[self.position :])

    def end(self):
        require(self.only_padding_is_left(), "BadPadding" if self.left() < 8 else "TrailingBytes")


def decode_stream(code, data, count=None, read=read_symbol):
    require(code.radix == 2, "only a binary code has streams")
    bits = Bits(data)
    if count is not None:
        symbols = [read(code, bits) for _ in range(count)]
        bits.end()
        return symbols
    require(not any((n, 2**n - 1) in code.names for n in range(1, 8)), "AmbiguousPadding")
    symbols = []
    while not bits.only_padding_is_left():
        symbols.append(read(code, bits))
    return symbols


# Range codes


class Arms:
    """The arms of a range code, from the `symbols` of its listing."""

    def __init__(self, listing):
        self.is_char = listing["type"] == "char"
        self.ends = {entry["symbol"]: self.ends_of(entry["symbol"]) for entry in listing["symbols"]}

    def ends_of(self, name):
        """The first and the last value of the arm with this name, or None for the escape."""
        if re.fullmatch(r"_[ui][0-9]+", name):
            return None
        if self.is_char:
            return ord(name[0]), ord(name[-1])
        first, _, last = name.partition("..=")
        return int(first), int(last or first)

    def read(self, code, bits):
        name = read_symbol(code, bits)
        if self.ends[name] is not None:
            first, last = self.ends[name]
            value = first + bits.field((last - first).bit_length())
            require(value <= last, "InvalidValue")
        else:
            width = int(name[2:])
            value = bits.field(width)
            if name[1] == "i" and value >= 2 ** (width - 1):
                value -= 2**width
            require(not any(ends and ends[0] <= value <= ends[1] for ends in self.ends.values()), "InvalidValue")
        require(not self.is_char or is_character(value), "InvalidValue")
        return value


def is_character(number):
    return number <= 0x10FFFF and not 0xD800 <= number <= 0xDFFF


# Messages

KEY_BITS = {"char": 21, "enum": 32, "sequence": 64, "map": 64, "u128": 64, "i128": 64}
DECIMAL_LIMITS = {32: 2**22, 64: 2**51}
MAX_DEPTH = 256
MAX_EMPTY_ITEMS = 65536


class Messages:
    """Decodes messages from `data` with a listing. Values come out as serde writes them in JSON."""

    def __init__(self, listing, data):
        self.listing, self.nodes, self.bits = listing, listing["nodes"], Bits(data)
        self.max_depth = listing.get("max_depth") or MAX_DEPTH
        self.history = {}  # the last two integers of each number that has differences, by its node's id

    def message(self):
        self.items, self.empty_items = 0, 0
        return self.value(self.nodes[0], 0)

    def alone(self):
        value = self.message()
        self.bits.end()
        return value

    def series(self, count):
        values = [self.message() for _ in range(count)]
        self.bits.end()
        return values

    def packet(self):
        bits = self.bits
        require(bits.field(8) == self.listing["version"], "WrongVersion")
        require(bits.left() >= 8 and 0 in bits.data[-8:], "Truncated")
        bits.data = bits.data[: bits.data.rindex(0)]
        values = []
        while bits.left() > 0:
            start = bits.position
            values.append(self.message())
            bits.position = max(bits.position, start + 1)
        return values

    def count_items(self, count):
        self.items += count
        limit = self.listing.get("max_items")
        require(limit is None or self.items <= limit, "TooManyItems")
        return range(count)

    def deeper(self, depth):
        require(depth < self.max_depth, "TooDeep")
        return depth + 1

    def value(self, node, depth):
        kind, children = node["type"], [self.nodes[place] for place in node["children"]]
        if kind in ("struct", "tuple", "array", "sequence", "map"):
            depth = self.deeper(depth)
        # The bits of an untrained part depend on its Rust type, which the listing does not have.
        require(kind != "untrained", "Untrained")
        if kind == "link":
            return self.value(children[0], depth)
        if kind == "unit":
            return None
        if kind == "bool":
            return self.bits.field(1) == 1
        if kind == "option":
            return self.option(children[0], depth)
        if kind == "struct":
            return {child["name"]: self.value(child, depth) for child in children}
        if kind in ("tuple", "array"):
            return [self.value(child, depth) for child in (children * node["length"])[: node["length"]]]
        if kind in ("string", "bytes"):
            return self.text(node, children)
        if kind == "enum":
            return self.variant(node, children, depth)
        if kind in ("sequence", "map"):
            items = [self.item(children, depth) for _ in self.count_items(self.number(node))]
            return [item for (item,) in items] if kind == "sequence" else {as_key(key): item for key, item in items}
        return self.number(node)

    def variant(self, node, children, depth):
        coded = [int(entry["first"]) for entry in node["symbols"] if "first" in entry]
        indices, entry = coded + node.get("escaped", []), self.symbol(node)
        if "first" in entry:
            index = int(entry["first"])
        else:
            _, index = self.escaped(node, KEY_BITS["enum"])
            require(index not in coded, "InvalidValue")
        require(index in indices, "Untrained")
        child = children[indices.index(index)]
        if child["type"] == "unit":
            return child["name"]
        # A newtype variant is a level of nesting. That of any other is counted with its fields.
        has_fields = child["type"] in ("struct", "tuple")
        return {child["name"]: self.value(child, depth if has_fields else self.deeper(depth))}

    def item(self, children, depth):
        start = self.bits.position
        parts = [self.value(child, depth) for child in children]
        self.empty_items += self.bits.position == start
        require(self.empty_items <= MAX_EMPTY_ITEMS, "TooManyEmptyItems")
        return parts

    def symbol(self, node, may_be_none=False):
        """Reads a codeword, and returns its entry. A node that lists no symbols has only the default code."""
        if not node["symbols"]:
            return {"symbol": "other"}
        if "code" not in node:
            node["code"] = Code(2, [(entry["symbol"], entry["length"]) for entry in node["symbols"]])
        name = read_symbol(node["code"], self.bits)
        require(may_be_none or name != "none", "InvalidValue")
        return next(entry for entry in node["symbols"] if entry["symbol"] == name)

    def option(self, content, depth):
        if not content["symbols"]:
            return self.value(content, self.deeper(depth)) if self.bits.field(1) else None
        start = self.bits.position
        if self.symbol(self.coder(content), may_be_none=True)["symbol"] == "none":
            return None
        self.bits.position = start
        return self.value(content, depth)

    def varint(self):
        number = 0
        for shift in range(0, 128, 7):
            byte = self.bits.field(8)
            number |= (byte & 0x7F) << shift
            if byte < 0x80:
                return number
        raise Refused("InvalidValue")

    def coder(self, node):
        """The node whose code takes the next value at `node`. For a number, that may be one of its changes."""
        earlier = len(self.history.get(id(node), []))
        return self.nodes[node["children"][earlier - 1]] if earlier else node

    def number(self, node):
        kind, coder = node["type"], self.coder(node)
        width = KEY_BITS.get(kind) or int(kind[1:])
        entry, earlier = self.symbol(coder), self.history.get(id(node), [])
        if "first" in entry:
            key = int(entry["first"]) + self.bits.field(entry["field_bits"])
            key = key * coder.get("unit", 1) + coder.get("remainder", 0)
            require(key < 2**width, "InvalidValue")
            if earlier:
                prediction = earlier[-1] + (earlier[-1] - earlier[0])
                key = (prediction + key - 2 ** (width - 1)) % 2**width
            integer, value = key, value_of(node, key, width)
        else:
            integer, value = self.escaped(node, width)
        differences = len(node["children"]) if kind[0] in "uif" else 0
        if differences and integer is not None:
            self.history[id(node)] = (earlier + [integer])[-differences:]
        return value

    def escaped(self, node, width):
        """Reads a number in its default code. Returns its integer, or None if it has none, and its value."""
        kind = node["type"]
        if kind in ("u8", "i8", "f32", "f64"):
            key = self.bits.field(width)
            value = value_of({"type": kind}, key, width)
            return decimal_key(value, node["decimals"], width) if "decimals" in node else key, value
        number = self.varint()
        require(number < 2 ** (128 if kind.endswith("128") else width), "InvalidValue")
        if kind[0] == "i":
            number = number // 2 if number % 2 == 0 else -(number + 1) // 2
        key = number + 2 ** (width - 1) if kind[0] == "i" else number
        return (key, value_of(node, key, width)) if 0 <= key < 2**width else (None, number)

    def text(self, node, children):
        entry = self.symbol(node)
        if "string" in entry:
            self.count_items(len(entry["string"].encode("utf-8")))
            return entry["string"]
        if entry["symbol"] == "spelled":
            data = [self.number(children[1]) for _ in self.count_items(self.number(children[0]))]
        else:
            data = [self.bits.field(8) for _ in self.count_items(self.varint())]
        try:
            return bytes(data).decode("utf-8") if node["type"] == "string" else data
        except UnicodeDecodeError:
            raise Refused("InvalidValue") from None


def value_of(node, key, width):
    """The value at `node` whose integer is `key`."""
    kind, middle = node["type"], 2 ** (width - 1)
    if kind == "char":
        require(is_character(key), "InvalidValue")
        return chr(key)
    if "decimals" in node:
        require(abs(key - middle) < DECIMAL_LIMITS[width], "InvalidValue")
        return as_float(float_bits((key - middle) / 10 ** node["decimals"], width), width)
    if kind[0] == "f":
        return as_float(key ^ (middle if key >= middle else 2**width - 1), width)
    return key - middle if kind[0] == "i" else key


def decimal_key(value, decimals, width):
    """The key of the integer that stands for a float with this many decimals, or None if there is none."""
    if not abs(value * 10**decimals) < 2 * DECIMAL_LIMITS[width]:
        return None
    integer = round(value * 10**decimals)
    is_exact = float_bits(integer / 10**decimals, width) == float_bits(value, width)
    return integer + 2 ** (width - 1) if is_exact and abs(integer) < DECIMAL_LIMITS[width] else None


def float_bits(value, width):
    return int.from_bytes(struct.pack("<f" if width == 32 else "<d", value), "little")


def as_float(bits, width):
    """The float with these bits. An `f32` comes out as the shortest decimal that stands for it."""
    form, data = ("<f", bits.to_bytes(4, "little")) if width == 32 else ("<d", bits.to_bytes(8, "little"))
    (value,) = struct.unpack(form, data)
    candidates = (float(f"{value:.{digits}g}") for digits in range(1, 10) if width == 32)
    return next((short for short in candidates if abs(short) < 3.4e38 and struct.pack(form, short) == data), value)


def as_key(key):
    return key if isinstance(key, str) else json.dumps(key)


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


def read_bitmap(block, count):
    bits = block.integer(ceil_div(count, 8))
    require(bits < 2**count, "DamagedFrame")
    return [bits >> i & 1 for i in range(count)]


def read_node(node, block, count):
    """The `count` symbols that reach `node`."""
    if count == 0:
        return []
    if node.kind == LEAF:
        values = read_plane(block, count, node.width)
        require(max(values) < len(node.names), "DamagedFrame")
        return [node.names[value] for value in values]
    onward, all_ones = block.integer(2), 2**node.width - 1
    values = read_bitmap(block, count) if node.width == 1 else read_plane(block, count, node.width)
    require(values.count(all_ones) == onward, "DamagedFrame")
    first = iter(read_node(node.children[0], block, onward))
    if node.kind == ESCAPE:
        return [next(first) if value == all_ones else node.names[value] for value in values]
    second = reversed(read_node(node.children[1], block, count - onward))
    return [next(first if value else second) for value in values]


def read_steps(code, block, count):
    widths = code.step_widths()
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
    return symbols


def decode_block(code, data, count):
    block = Reader(data, "DamagedFrame")
    symbols = read_node(code.root, block, count) if code.root else read_steps(code, block, count)
    require(block.left() == 0, "DamagedFrame")
    return symbols


def decode_frame(code, data):
    require(code.radix == 2, "only a binary code has frames")
    frame = Reader(data, "Truncated")
    version = frame.integer(1)
    require(version in (1, 2), "UnknownVersion")
    require(frame.integer(4) == code.fingerprint(), "WrongCode")
    require(version == (2 if code.root else 1), "DamagedFrame")
    count, _ = frame.varint()
    size, size_bytes = frame.varint()
    require(size >= frame.position, "DamagedFrame")
    require(size <= len(data), "Truncated")
    require(size == len(data), "TrailingBytes")
    require(count * code.lengths[0] <= 8 * frame.left(), "ImpossibleCount")
    if count < SHORT_FRAME:
        return decode_stream(code, frame.take(frame.left()), count)

    frame.fault = "DamagedFrame"
    ends = [frame.integer(min(size_bytes, 8)) for _ in range(ceil_div(count, code.block) - 1)] + [size]
    symbols = []
    for end in ends:
        require(frame.position < end <= size, "DamagedFrame")
        symbols += decode_block(code, frame.take(end - frame.position), min(code.block, count - len(symbols)))
    return symbols


# The command line


def load_decoder(options):
    """The decoder for the code in the file `options.code`."""
    path = options.code
    try:
        listing = json.loads(path.read_bytes())
        advice = f"{path} is a profile: pass what `rlpc design --profile {path} --json` prints"
        require("rlpc_profile" not in listing, advice)
        return decoder(listing, options)
    except (ValueError, LookupError, TypeError, AttributeError):
        raise Refused(f"{path} is not what `rlpc design --json` prints") from None


def decoder(listing, options):
    """The function that decodes a file's bytes."""
    if options.packet:
        require("nodes" in listing and "version" in listing, "only a code with a profile has packets")
        return lambda data: Messages(listing, data).packet()
    if "nodes" in listing and options.count is not None:
        return lambda data: Messages(listing, data).series(options.count)
    if "nodes" in listing:
        return lambda data: Messages(listing, data).alone()
    nodes = [TreeNode(NODE_KINDS.index(node["node"]), node["width"], node["symbols"]) for node in listing.get("tree", [])]
    code = Code(listing["radix"], [(entry["symbol"], entry["length"]) for entry in listing["symbols"]], nodes)
    if "escape" in listing["symbols"][0]:
        require(options.count is not None, "a range code needs --count")
        return lambda data: decode_stream(code, data, options.count, Arms(listing).read)
    if options.count is not None:
        return lambda data: decode_stream(code, data, options.count)
    if options.stream:
        return lambda data: decode_stream(code, data) if code.radix == 2 else decode_digits(code, data)
    return lambda data: decode_frame(code, data)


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
    parser.add_argument("files", type=Path, nargs="+", help="frames or messages, unless an option says otherwise")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--stream", action="store_true", help="read streams with no count, or digits")
    kind.add_argument("--count", type=int, help="read streams of this many symbols, or series of this many messages")
    kind.add_argument("--packet", action="store_true", help="read packets of messages")
    options = parser.parse_args()
    if options.count is not None and options.count < 0:
        parser.error("the count is negative")

    decode = load_decoder(options)
    sys.setrecursionlimit(10 * MAX_DEPTH)
    return print_each(options.files, lambda data: json.dumps(decode(data)))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (OSError, Refused) as fault:
        sys.exit(f"error: {fault}")
