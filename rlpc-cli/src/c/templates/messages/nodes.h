/*
 * The kinds of node. A map is coded as a sequence whose items have two members. A struct or a tuple
 * is coded as an array of length 1, whose only item has a member for each field.
 */
enum {
    OP_PRIVATE_UNIT, OP_PRIVATE_BOOL, OP_PRIVATE_INTEGER, OP_PRIVATE_INTEGER128, OP_PRIVATE_FLOAT,
    OP_PRIVATE_DECIMAL, OP_PRIVATE_CHAR, OP_PRIVATE_STRING, OP_PRIVATE_BYTES, OP_PRIVATE_OPTION,
    OP_PRIVATE_ARRAY, OP_PRIVATE_SEQUENCE, OP_PRIVATE_ENUM, OP_PRIVATE_LINK
};

/*
 * A codeword with its range, whose offset takes `field_bits`. For a frequent string, `first` is its
 * place in the list of strings, and `field_bits` is its size in bytes.
 */
typedef struct {
    $first$ first;
    $codeword$ codeword;
    uint8_t length, field_bits;
} op_private_symbol;

/* A node's child, where its value lies in the parent's, and a variant's tag. */
typedef struct {
    size_t offset;
    uint32_t tag;
    uint16_t node;
} op_private_member;

/* One path into the message's type. */
typedef struct {
    uint8_t kind;
    uint8_t key_bits;
    bool is_signed;
    uint8_t decimals;
    /*
     * `symbols` starts with this many ranges, variants or frequent strings. Then come the spare
     * range if there is one, the escape, and the symbol for None if there is one.
     */
    uint8_t arms;
    bool has_spare, has_none;
    /* Whether it is a sequence whose items take no bits. */
    bool has_empty_items;
    /*
     * A number that is coded by its differences has their nodes as its members. Its `history` is
     * then 1 more than its index in op_private_histories. Any other node's is 0.
     */
    uint16_t member_count, history;
    uint16_t array_length;
    /* The size of an item of an array or a sequence, or of a link's target. */
    size_t item_size;
    const op_private_symbol *symbols;
    const op_private_member *members;
    op_private_word unit, remainder;
} op_private_node;

$tables$

/* A node's last integer, and its prediction for the next, which rests on `known` earlier ones. */
typedef struct {
    op_private_word last, prediction;
    uint8_t known;
} op_private_history;

typedef struct { op_private_history of[OP_PRIVATE_HISTORIES]; } op_private_histories;

/* What encoding and decoding share as they go through one message. */
typedef struct {
    op_private_histories histories;
    op_private_word items_left, empty_items_left;
    unsigned depth_left;
    /* The first error, or 0. Every loop checks it, so callers need not check after each step. */
    int error;
} op_private_walk;

/* The layout of every string and sequence. */
typedef struct { const void *items; size_t count; } op_private_slice;

static inline bool op_private_is(const op_private_node *node, int kind)
{
    return OP_PRIVATE_HAS(kind) && node->kind == kind;
}

static inline const op_private_node *op_private_child(const op_private_node *node, size_t number)
{
    return &op_private_nodes[node->members[number].node];
}

static inline const op_private_symbol *op_private_escape(const op_private_node *node)
{
    return &node->symbols[node->arms + node->has_spare];
}

/* Values are read and written as bytes, which may alias any type. string.h is not freestanding. */
static inline void op_private_copy(void *to, const void *from, size_t size)
{
    while (size-- > 0) ((unsigned char *)to)[size] = ((const unsigned char *)from)[size];
}

static inline void op_private_clear(void *memory, size_t size)
{
    while (size-- > 0) ((unsigned char *)memory)[size] = 0;
}

/* Starts a message that follows `histories`, or is alone if that is NULL. */
static inline void op_private_start(op_private_walk *walk, const op_private_histories *histories)
{
    op_private_clear(walk, sizeof *walk);
    if (histories != NULL) op_private_copy(&walk->histories, histories, sizeof *histories);
    walk->items_left = OP_PRIVATE_MAX_ITEMS;
    walk->empty_items_left = 65536;
    walk->depth_left = OP_PRIVATE_MAX_DEPTH;
}

static inline void op_private_fail(op_private_walk *walk, int error)
{
    if (walk->error == 0) walk->error = error;
}

/* Goes one level deeper, or fails. read_value and write_value restore `depth_left` as they return. */
static inline void op_private_enter(op_private_walk *walk)
{
    if (walk->depth_left == 0) op_private_fail(walk, RLPC_ERROR_TOO_DEEP);
    else walk->depth_left--;
}

/*
 * A newtype variant is a level of nesting. A unit variant is none, and the level of a struct or
 * tuple variant is counted with its fields.
 */
static inline void op_private_enter_variant(op_private_walk *walk, const op_private_node *content)
{
    bool has_fields = content->kind == OP_PRIVATE_ARRAY && content->array_length == 1;
    if (content->kind != OP_PRIVATE_UNIT && !has_fields) op_private_enter(walk);
}

/* Items that take no bits have a limit of their own, or a few bytes could claim any number. */
static inline void op_private_count_items(op_private_walk *walk, const op_private_node *node,
    op_private_word count)
{
    if (count > walk->items_left || (node->has_empty_items && count > walk->empty_items_left)) {
        op_private_fail(walk, RLPC_ERROR_TOO_MANY_ITEMS);
    }
    walk->items_left -= count;
    if (node->has_empty_items) walk->empty_items_left -= count;
}

/* The index in `members` of the variant that has `tag`. If there is none, it fails. */
static inline size_t op_private_find_variant(op_private_walk *walk, const op_private_node *node,
    op_private_word tag)
{
    size_t number = 0;
    while (number < node->member_count && node->members[number].tag != tag) number++;
    if (number == node->member_count) op_private_fail(walk, RLPC_ERROR_BAD_TAG);
    return number;
}

static inline bool op_private_is_character(op_private_word point)
{
    return point <= 0x10FFFF && (point < 0xD800 || point > 0xDFFF);
}

static inline bool op_private_is_utf8(const uint8_t *bytes, size_t size)
{
    static const uint32_t least[4] = { 0, 0x80, 0x800, 0x10000 };
    size_t index = 0;
    while (index < size) {
        uint32_t point = bytes[index++];
        unsigned extra = point < 0xE0 ? 1u : point < 0xF0 ? 2u : 3u, left;
        if (point < 0x80) continue;
        if (point < 0xC0 || point >= 0xF8 || extra > size - index) return false;
        point &= 0x3Fu >> extra;
        for (left = extra; left > 0; left--, index++) {
            if (bytes[index] >> 6 != 2) return false;
            point = point << 6 | (bytes[index] & 0x3Fu);
        }
        if (point < least[extra] || !op_private_is_character(point)) return false;
    }
    return true;
}
