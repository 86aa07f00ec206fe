/* A number's bits, as they lie in memory. Only a 128-bit integer uses `high`. */
typedef struct { op_private_word low, high; } op_private_number;

typedef union { uint8_t u8; uint16_t u16; uint32_t u32; op_private_word word; } op_private_scalar;

/* The bytes in the C type of a number, a character or a tag. */
static inline size_t op_private_scalar_size(const op_private_node *node)
{
    return op_private_is(node, OP_PRIVATE_CHAR) ? 4 : node->key_bits / 8u;
}

static inline op_private_number op_private_load(const op_private_node *node, const uint8_t *value)
{
    op_private_number number = { 0, 0 };
    op_private_scalar scalar = { 0 };
    size_t size = op_private_scalar_size(node);
    op_private_copy(&scalar, value, size);
    number.low = size == 1 ? scalar.u8 : size == 2 ? scalar.u16 : size == 4 ? scalar.u32 : scalar.word;
    if (op_private_is(node, OP_PRIVATE_INTEGER128)) op_private_copy(&number.high, value + size, size);
    return number;
}

static inline void op_private_store(const op_private_node *node, op_private_number number,
    uint8_t *value)
{
    op_private_scalar scalar;
    size_t size = op_private_scalar_size(node);
    scalar.word = number.low;
    if (size == 1) scalar.u8 = (uint8_t)number.low;
    if (size == 2) scalar.u16 = (uint16_t)number.low;
    if (size == 4) scalar.u32 = (uint32_t)number.low;
    op_private_copy(value, &scalar, size);
    if (op_private_is(node, OP_PRIVATE_INTEGER128)) op_private_copy(value + size, &number.high, size);
}

static inline bool op_private_is_float(const op_private_node *node)
{
    return op_private_is(node, OP_PRIVATE_FLOAT) || op_private_is(node, OP_PRIVATE_DECIMAL);
}

/* Whether a number that takes the escape is written as its key. Otherwise it is a varint. */
static inline bool op_private_has_fixed_default(const op_private_node *node)
{
    return node->key_bits == 8 || op_private_is_float(node);
}

/* Keys are in the order of their values. So a sign is flipped, and all of a negative float. */
static inline op_private_word op_private_to_key(const op_private_node *node, op_private_word bits)
{
    op_private_word sign = op_private_high_bit(node);
    if (op_private_is_float(node) && (bits & sign) != 0) return bits ^ op_private_max_key(node);
    return node->is_signed ? bits ^ sign : bits;
}

static inline op_private_word op_private_from_key(const op_private_node *node, op_private_word key)
{
    op_private_word sign = op_private_high_bit(node);
    if (op_private_is_float(node) && (key & sign) == 0) return key ^ op_private_max_key(node);
    return node->is_signed ? key ^ sign : key;
}

/* The high half of a 128-bit integer that fits `low`. */
static inline op_private_word op_private_extension(const op_private_node *node, op_private_word low)
{
    return node->is_signed && (low & op_private_high_bit(node)) != 0 ? (op_private_word)-1 : 0;
}

/* Finds the integer that ranges and histories take for `number`. Returns false if it has none. */
static inline bool op_private_to_integer(const op_private_node *node, op_private_number number,
    op_private_word *integer)
{
    *integer = op_private_to_key(node, number.low);
    if (op_private_is(node, OP_PRIVATE_DECIMAL)) {
        return op_private_float_to_decimal(node, number.low, integer);
    }
    return !op_private_is(node, OP_PRIVATE_INTEGER128)
        || number.high == op_private_extension(node, number.low);
}

/* The inverse. Returns false if the integer is too large for a float with decimals. */
static inline bool op_private_from_integer(const op_private_node *node, op_private_word integer,
    op_private_number *number)
{
    number->low = op_private_from_key(node, integer);
    number->high = op_private_extension(node, number->low);
    return !op_private_is(node, OP_PRIVATE_DECIMAL)
        || op_private_decimal_to_float(node, integer, &number->low);
}

/* Turns 0, -1, 1, -2 into 0, 1, 2, 3. */
static inline op_private_number op_private_to_zigzag(const op_private_node *node,
    op_private_number number)
{
    bool is_128 = op_private_is(node, OP_PRIVATE_INTEGER128);
    op_private_word flip = op_private_extension(node, is_128 ? number.high : number.low);
    if (is_128) number.high = (number.high << 1 | number.low >> (OP_PRIVATE_WORD_BITS - 1)) ^ flip;
    number.low = (number.low << 1 ^ flip) & op_private_max_key(node);
    return number;
}

static inline op_private_number op_private_from_zigzag(op_private_number number)
{
    op_private_word flip = 0 - (number.low & 1);
    number.low = (number.low >> 1 | number.high << (OP_PRIVATE_WORD_BITS - 1)) ^ flip;
    number.high = number.high >> 1 ^ flip;
    return number;
}

/* The history of a number that is coded by its differences, or else NULL. */
static inline op_private_history *op_private_history_of(op_private_walk *walk,
    const op_private_node *node)
{
    return node->history > 0 ? &walk->histories.of[node->history - 1] : NULL;
}

/* The node whose code takes the next value at `node`: itself, or one of its changes. */
static inline const op_private_node *op_private_coder(op_private_walk *walk,
    const op_private_node *node)
{
    const op_private_history *history = op_private_history_of(walk, node);
    return history != NULL && history->known > 0 ? op_private_child(node, history->known - 1u) : node;
}

/* What to subtract from the next integer at `node`, to get the key that is coded. */
static inline op_private_word op_private_baseline(op_private_walk *walk, const op_private_node *node)
{
    const op_private_history *history = op_private_history_of(walk, node);
    return history != NULL && history->known > 0 ? history->prediction - op_private_high_bit(node) : 0;
}

static inline void op_private_remember(op_private_walk *walk, const op_private_node *node,
    op_private_word integer)
{
    op_private_history *history = op_private_history_of(walk, node);
    if (history == NULL) return;
    if (history->known < node->member_count) history->known++;
    history->prediction = history->known == 2 ? 2 * integer - history->last : integer;
    history->last = integer;
}
