// Prints what the `DECODERS` make of the `CASES` of cases.rs. The test puts both before this.

var view = new DataView(new ArrayBuffer(8));

function hex32(number) {
  return ("0000000" + number.toString(16)).slice(-8);
}

function show(value) {
  if (typeof value === "number" && value === value) {
    view.setFloat64(0, value);
    return "#" + hex32(view.getUint32(0)) + hex32(view.getUint32(4));
  }
  if (typeof value === "string") {
    for (var text = "", i = 0; i < value.length; i++) text += value.charCodeAt(i).toString(16) + ".";
    return "'" + text + "'";
  }
  if (value === null || typeof value !== "object") return String(value);
  var parts = [], keys = Object.keys(value), isList = Array.isArray(value);
  for (var k = 0; k < keys.length; k++) parts.push((isList ? "" : show(keys[k]) + ":") + show(value[keys[k]]));
  if (isList) return "[" + parts.join(",") + "]";
  if (Object.getPrototypeOf(value) !== Object.prototype) return "another prototype";
  return "{" + parts.sort().join(",") + "}";
}

function refusal(message) {
  if (/has version/.test(message)) return "!version";
  if (/ deep$/.test(message)) return "!deep";
  if (/variant/.test(message)) return "!tag";
  return /, at bit |no end mark/.test(message) ? "!" : message;
}

function answer(line) {
  var words = line.split(" "), decoder = DECODERS[words[0]];
  var bytes = (words[3].match(/\w\w/g) || []).map(function (pair) { return parseInt(pair, 16); });
  if (words[1] === "1") {
    var result = decoder.decodeUplink({ bytes: bytes, fPort: 1 });
    return result.errors ? refusal(result.errors[0]) : show(result.data.messages);
  }
  try {
    return show(decoder.decode(bytes));
  } catch (error) {
    return refusal(error.message);
  }
}

console.log(CASES.map(answer).join("\n"));
