/* Decodes a message that is alone. `bytes` is a list of numbers. Throws an Error if it is damaged. */
function decode(bytes) {
  var reader = newReader(bytes);
  var message = readMessage(reader);
  var padding = reader.end - reader.position;
  if (padding >= 8) fail(reader, "whole bytes follow the message");
  if (readBits(reader, padding) !== (1 << padding) - 1) fail(reader, "the padding is not all ones");
  return message;
}

/* Decodes a packet into a list of messages. Throws an Error if it is damaged. */
function decodePacket(bytes) {
  var reader = newReader(bytes), messages = [];
  var version = readBits(reader, 8), last = bytes[bytes.length - 1];
  if (version !== VERSION) throw new Error("the packet has version " + version + ", not " + VERSION);
  if (bytes.length < 2 || last === 0xFF) throw new Error("the packet has no end mark");
  // The end mark is the packet's last 0 bit.
  for (reader.end--; last & 1; last >>= 1) reader.end--;
  while (reader.position < reader.end) {
    var start = reader.position;
    messages.push(readMessage(reader));
    // Skip the bit that follows a message of no bits.
    if (reader.position === start) reader.position++;
  }
  return messages;
}

/* LoRaWAN's payload formatter. It never throws. */
function decodeUplink(input) {
  try {
    return { data: { messages: decodePacket(input && input.bytes) } };
  } catch (error) {
    return { errors: [error.message] };
  }
}

if (typeof module === "object" && module) {
  module.exports = { decode: decode, decodePacket: decodePacket, decodeUplink: decodeUplink };
}

function newReader(bytes) {
  if (!bytes || !(bytes.length >= 0)) throw new Error("the input is not a list of bytes");
  for (var i = 0; i < bytes.length; i++) {
    if (bytes[i] !== (bytes[i] & 0xFF)) throw new Error("item " + i + " of the input is not a byte");
  }
  return { bytes: bytes, position: 0, end: 8 * bytes.length, node: NODES[0], histories: {} };
}

function fail(reader, cause) {
  throw new Error(reader.node.path + ", at bit " + reader.position + ": " + cause);
}

/* Reads up to 53 bits, most significant first. */
function readBits(reader, count) {
  if (count > reader.end - reader.position) fail(reader, "the bytes end too soon");
  for (var value = 0; count > 0; count--, reader.position++) {
    var byte = reader.bytes[Math.floor(reader.position / 8)];
    value = 2 * value + (byte >> (7 - reader.position % 8) & 1);
  }
  return value;
}

/* Reads a codeword of the node's code, and returns what it means. */
function readSymbol(reader, node) {
  for (var codeword = ""; codeword.length < 32;) {
    codeword += readBits(reader, 1);
    if (node.code[codeword]) return node.code[codeword];
  }
  fail(reader, "the bits start no codeword");
}
