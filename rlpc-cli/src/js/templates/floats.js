/* The bits of a float's fraction, its greatest exponent field, and the bound on a decimal's integer. */
var FLOATS = {
  f32: { fractionBits: 23, maxExponent: 255, limit: power(2, 22) },
  f64: { fractionBits: 52, maxExponent: 2047, limit: power(2, 51) }
};

/* Math.pow need not be exact. This is, wherever a number can hold the result. */
function power(base, exponent) {
  var result = 1;
  for (; exponent > 0; exponent--) result *= base;
  for (; exponent < 0; exponent++) result /= base;
  return result;
}

function readFloat(reader, node) {
  var format = FLOATS[node.type], integer = readFromRange(reader, node);
  if (node.decimals === undefined) {
    if (!integer) remember(reader, node, integer = readField(reader, node.bits));
    return floatOfKey(integer, node).value;
  }
  var scale = power(10, node.decimals);
  if (integer) {
    if (Math.abs(toNumber(integer)) >= format.limit) fail(reader, TOO_LARGE);
    return toNumber(integer) / scale;
  }
  // A float that took the escape still joins the history, if it has few enough decimals.
  var float = floatOfKey(readField(reader, node.bits), node);
  var whole = Math.round(Math.abs(float.value) * scale), hasSign = 1 / float.value < 0;
  if (whole < format.limit && float.isNearestTo(whole / scale) && !(hasSign && whole === 0)) {
    remember(reader, node, wide(hasSign ? -whole : whole));
  }
  return float.value;
}

/* The float's `value`, and a function that tells whether a number rounds to its magnitude. */
function floatOfKey(key, node) {
  var format = FLOATS[node.type], one = power(2, format.fractionBits);
  // A key is the float's bits with the sign flipped, or all of them flipped if it is negative.
  var hasSign = fits(key, node.bits - 1, false);
  var bits = wrap(hasSign ? add(negate(key), wide(-1)) : key, node.bits - 1, false);
  var fraction = toNumber(wrap(bits, format.fractionBits, false));
  var exponent = toNumber(add(bits, wide(-fraction))) / one;
  var step = power(2, Math.max(exponent, 1) - (format.maxExponent >> 1) - format.fractionBits);
  var exact = (exponent > 0 ? one + fraction : fraction) * step;
  if (exponent === format.maxExponent) exact = fraction > 0 ? NaN : Infinity;

  function isNearestTo(number) {
    // Just below a power of two, floats are half as far apart. A tie goes to the even one.
    var gap = number < exact && fraction === 0 && exponent > 1 ? step / 2 : step;
    var distance = 2 * Math.abs(number - exact);
    return distance < gap || distance === gap && fraction % 2 === 0;
  }
  var magnitude = node.type === "f32" && isFinite(exact) ? shortest(exact, isNearestTo) : exact;
  return { value: hasSign ? -magnitude : magnitude, isNearestTo: isNearestTo };
}

/* The number with the fewest digits that rounds to the f32 `exact`. */
function shortest(exact, isNearestTo) {
  for (var decimals = 0; decimals < 9; decimals++) {
    var parts = exact.toExponential(decimals).split("e");
    var digits = Number(parts[0].replace(".", "")), exponent = Number(parts[1]) - decimals;
    // At a power of two, the next decimal up may do where the nearest does not.
    for (var up = 0; up < 2; up++) {
      var number = timesPowerOfTen(digits + up, exponent);
      if (isNearestTo(number)) return number;
    }
  }
  return exact;
}

function timesPowerOfTen(digits, exponent) {
  // With these exponents, a decimal can lie exactly halfway between two doubles. Duktape's parser
  // rounds such a tie the wrong way, so multiply instead.
  if (exponent > 0 && exponent <= 23) return 10 * digits * power(10, exponent - 1);
  return Number(digits + "e" + exponent);
}
