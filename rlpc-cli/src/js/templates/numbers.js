var TOO_LARGE = "a number is too large for its type";

/* The last one or two integers at a node that codes differences, latest first. */
function historyOf(reader, node) {
  // The key is the index of the node's first child, since two nodes can have the same path.
  return node.bits && node.children && reader.histories[node.children[0]] || [];
}

function remember(reader, node, integer) {
  if (!node.children || !/^[uif]/.test(node.type)) return;
  var history = [integer].concat(historyOf(reader, node));
  reader.histories[node.children[0]] = history.slice(0, node.children.length);
}

/* The node whose code takes the next value at `node`: itself, or one of its changes. */
function coderOf(reader, node) {
  var known = historyOf(reader, node).length;
  return known > 0 ? child(node, known - 1) : node;
}

/* Reads a number's integer from a range. Returns null if the escape comes instead. */
function readFromRange(reader, node) {
  var coder = coderOf(reader, node), history = historyOf(reader, node);
  var range = readSymbol(reader, coder);
  if (range === ESCAPE) return null;
  if (range === NONE) fail(reader, "`None` stands where there is no option");
  var offset = readField(reader, range[1] || 0);
  var integer = add(wide(range[0]), coder.unit ? multiply(offset, wide(coder.unit)) : offset);
  if (!fits(integer, coder.bits, coder.signed)) fail(reader, TOO_LARGE);
  if (history.length > 0) integer = add(integer, history[0]);
  if (history.length > 1) integer = add(integer, add(history[0], negate(history[1])));
  integer = wrap(integer, node.bits, node.signed);
  remember(reader, node, integer);
  return integer;
}

function readInteger(reader, node) {
  var integer = readFromRange(reader, node);
  if (integer) return integer;
  if (node.bits === 8) {
    integer = wide(readBits(reader, 8) - (node.signed ? 128 : 0));
  } else {
    integer = readVarint(reader, /128/.test(node.type) ? 128 : node.bits);
    if (node.signed) integer = fromZigzag(integer);
  }
  if (fits(integer, node.bits, node.signed)) remember(reader, node, integer);
  return integer;
}

/* Reads a field of up to 64 bits as a wide integer. */
function readField(reader, count) {
  var field = wide(0);
  for (var i = Math.ceil(count / DIGIT_BITS) - 1; i >= 0; i--) {
    field[i] = readBits(reader, Math.min(DIGIT_BITS, count - DIGIT_BITS * i));
  }
  return field;
}

/* Reads groups of seven bits, lowest first, into a wide integer that must fit `bits`. */
function readVarint(reader, bits) {
  var integer = wide(0), weight = wide(1);
  for (var groups = 0; groups < 19; groups++, weight = multiply(weight, wide(128))) {
    var byte = readBits(reader, 8);
    integer = add(integer, multiply(weight, wide(byte & 0x7F)));
    if (!fits(integer, bits, false)) break;
    if (byte < 0x80) return integer;
  }
  fail(reader, TOO_LARGE);
}

/* Turns 0, 1, 2, 3 into 0, -1, 1, -2. */
function fromZigzag(integer) {
  var half = integer.slice();
  return divide(half, 2) === 0 ? half : add(negate(half), wide(-1));
}
