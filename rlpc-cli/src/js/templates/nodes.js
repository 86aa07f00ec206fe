var ESCAPE = "escape", NONE = "none", SPELLED = "spelled";

/*
 * A node for each path into the message's type. `children` are places in this list. In a `code`, a
 * codeword means a range, as [first value, bits of offset], or a string, as [text, size in bytes].
 */
