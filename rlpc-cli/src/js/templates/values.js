function readMessage(reader) {
  reader.itemsLeft = MAX_ITEMS;
  reader.emptyItemsLeft = 65536;
  return readValue(reader, NODES[0], 0);
}

function child(node, number) {
  return NODES[node.children[number]];
}

function followLink(node) {
  return node.type === "link" ? child(node, 0) : node;
}

/* Reads the value at `node`, which is inside `depth` others. */
function readValue(reader, node, depth) {
  reader.node = node = followLink(node);
  switch (node.type) {
    case "unit": return null;
    case "bool": return readBits(reader, 1) === 1;
    case "char": return character(reader, toNumber(readInteger(reader, node)));
    case "f32": case "f64": return readFloat(reader, node);
    case "string": case "bytes": return readText(reader, node);
    case "option": return readOption(reader, node, depth);
    case "enum": return readVariant(reader, node, depth);
    case "struct": case "tuple": case "array": return readMembers(reader, node, deeper(reader, depth));
    case "sequence": case "map": return readItems(reader, node, deeper(reader, depth));
    default: return toValue(readInteger(reader, node));
  }
}

function deeper(reader, depth) {
  if (depth === MAX_DEPTH) fail(reader, "values nest over " + MAX_DEPTH + " deep");
  return depth + 1;
}

/* Adds a property. An assignment would give `__proto__` a special meaning. */
function setProperty(object, key, value) {
  var property = { value: value, enumerable: true, writable: true, configurable: true };
  return Object.defineProperty(object, key, property);
}

function readOption(reader, node, depth) {
  var content = child(node, 0), start = reader.position;
  if (content.code) {
    if (readSymbol(reader, coderOf(reader, content)) === NONE) return null;
    reader.position = start;
    return readValue(reader, content, depth);
  }
  if (readBits(reader, 1) === 0) return null;
  var value = readValue(reader, content, deeper(reader, depth)), type = followLink(content).type;
  return type === "option" || type === "unit" ? [value] : value;
}

function readVariant(reader, node, depth) {
  var symbol = readSymbol(reader, node);
  if (symbol === NONE) fail(reader, "`None` stands where there is no option");
  var index = symbol === ESCAPE ? toNumber(readVarint(reader, 32)) : symbol[0];
  var number = (node.indices || []).indexOf(index);
  // An unknown index gives -1. The first `coded` variants have codewords, and must not be escaped.
  if (number < (symbol === ESCAPE ? node.coded : 0)) fail(reader, "the enum has no such variant");
  var content = child(node, number), name = content.name || "";
  if (content.type === "unit") return name;
  // A newtype variant is a level of nesting. That of any other is counted with its fields.
  var hasFields = content.type === "struct" || content.type === "tuple";
  return setProperty({}, name, readValue(reader, content, hasFields ? depth : deeper(reader, depth)));
}

function readMembers(reader, node, depth) {
  var isArray = node.type === "array", members = node.type === "struct" ? {} : [];
  for (var i = 0; i < (isArray ? node.length : (node.children || []).length); i++) {
    var member = child(node, isArray ? 0 : i), value = readValue(reader, member, depth);
    if (node.type === "struct") setProperty(members, member.name || "", value);
    else members.push(value);
  }
  return members;
}

function countItems(reader, count) {
  reader.itemsLeft -= count;
  if (reader.itemsLeft < 0) fail(reader, "the message has over " + MAX_ITEMS + " items");
  return count;
}

function readItems(reader, node, depth) {
  var count = countItems(reader, toNumber(readInteger(reader, node))), isMap = node.type === "map";
  var isObject = isMap && /^(string|[ui]\d+)$/.test(child(node, 0).type), items = isObject ? {} : [];
  for (var i = 0; i < count; i++) {
    var start = reader.position, item = readValue(reader, child(node, 0), depth);
    if (isMap) item = [item, readValue(reader, child(node, 1), depth)];
    if (isObject) setProperty(items, item[0], item[1]);
    else items.push(item);
    if (reader.position === start && --reader.emptyItemsLeft < 0) {
      fail(reader, "too many items take no bits");
    }
  }
  return items;
}

function readText(reader, node) {
  var symbol = readSymbol(reader, node), isSpelled = symbol === SPELLED, bytes = [];
  if (symbol === NONE) fail(reader, "`None` stands where there is no option");
  if (!isSpelled && symbol !== ESCAPE) {
    countItems(reader, symbol[1]);
    return symbol[0];
  }
  var length = isSpelled ? readInteger(reader, child(node, 0)) : readVarint(reader, 64);
  for (var left = countItems(reader, toNumber(length)); left > 0; left--) {
    bytes.push(isSpelled ? toNumber(readInteger(reader, child(node, 1))) : readBits(reader, 8));
  }
  return node.type === "bytes" ? bytes : fromUtf8(reader, bytes);
}

function fromUtf8(reader, bytes) {
  for (var text = "", i = 0; i < bytes.length;) {
    var first = bytes[i++], extra = first < 0x80 ? 0 : first < 0xE0 ? 1 : first < 0xF0 ? 2 : 3;
    var point = first - [0, 0xC0, 0xE0, 0xF0][extra], least = [0, 0x80, 0x800, 0x10000][extra];
    for (; extra > 0 && bytes[i] >> 6 === 2; extra--) point = 64 * point + (bytes[i++] & 0x3F);
    if (extra > 0 || point < least) fail(reader, "a string is not UTF-8");
    text += character(reader, point);
  }
  return text;
}

function character(reader, point) {
  if (point > 0x10FFFF || point >> 11 === 0xD800 >> 11) fail(reader, "there is no such character");
  if (point < 0x10000) return String.fromCharCode(point);
  return String.fromCharCode(0xD800 + ((point - 0x10000) >> 10), 0xDC00 + (point & 0x3FF));
}
