/*
 * A number is exact only up to 2^53. So a *wide integer* is a list of six digits of 24 bits, lowest
 * first, in two's complement. That holds 128 bits, and the product of a field and a unit.
 */
var DIGITS = 6, DIGIT_BITS = 24, RADIX = 0x1000000;

/* The wide integer for a whole number, or for a string of decimal digits. */
function wide(value) {
  if (typeof value === "number") return carry([value, 0, 0, 0, 0, 0]);
  if (value.charAt(0) === "-") return negate(wide(value.slice(1)));
  return add(multiply(wide(Number(value.slice(0, -9))), wide(1e9)), wide(Number(value.slice(-9))));
}

/* Brings each digit into range, and passes the excess on to the next. */
function carry(digits) {
  for (var i = 0, excess = 0; i < DIGITS; i++) {
    var sum = digits[i] + excess;
    excess = Math.floor(sum / RADIX);
    digits[i] = sum - excess * RADIX;
  }
  return digits;
}

function add(a, b) {
  return carry(a.map(function (digit, i) { return digit + b[i]; }));
}

function negate(a) {
  return carry(a.map(function (digit) { return -digit; }));
}

function multiply(a, b) {
  var product = wide(0);
  for (var i = 0; i < DIGITS; i++) {
    for (var j = 0; i + j < DIGITS; j++) product[i + j] += a[i] * b[j];
  }
  return carry(product);
}

/* Divides `a`, which is not negative, in place by a small number. Returns the remainder. */
function divide(a, divisor) {
  for (var i = DIGITS - 1, remainder = 0; i >= 0; i--) {
    var part = remainder * RADIX + a[i];
    a[i] = Math.floor(part / divisor);
    remainder = part % divisor;
  }
  return remainder;
}

/* `a` as an integer type of this many bits would hold it. */
function wrap(a, bits, signed) {
  var digits = wide(0), last = Math.floor((bits - 1) / DIGIT_BITS);
  for (var i = 0; i < last; i++) digits[i] = a[i];
  var unused = 32 - (bits - DIGIT_BITS * last);
  digits[last] = signed ? a[last] << unused >> unused : a[last] << unused >>> unused;
  return carry(digits);
}

function fits(a, bits, signed) {
  return wrap(a, bits, signed).every(function (digit, i) { return digit === a[i]; });
}

function isNegative(a) {
  return a[DIGITS - 1] >= RADIX / 2;
}

/* `a` as a number, which is rounded if it needs over 53 bits. */
function toNumber(a) {
  if (isNegative(a)) return -toNumber(negate(a));
  return a.reduceRight(function (high, digit) { return high * RADIX + digit; }, 0);
}

/* `a` as a number, or beyond 2^53 as a decimal string. */
function toValue(a) {
  var rest = isNegative(a) ? negate(a) : a.slice(), text = "";
  if (fits(rest, 53, false) || fits(add(rest, wide(-1)), 53, false)) return toNumber(a);
  while (toNumber(rest) > 0) text = divide(rest, 10) + text;
  return isNegative(a) ? "-" + text : text;
}
