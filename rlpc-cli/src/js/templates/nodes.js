var ESCAPE = "escape", NONE = "none", SPELLED = "spelled";

/*
 * A node for each path into the message's type. `children` are indices in this list. A `code` maps
 * each codeword to one of the constants above, to a range as [first value, bits of offset], or to a
 * string as [text, size in bytes]. An enum's `indices` are those of its variants in Rust.
 */
