/* `position` and `end` count bits. */
typedef struct {
    op_private_walk walk;
    const uint8_t *bytes;
    size_t position, end;
    op_arena *arena;
} op_private_reader;

/* The next `width` bits. Those past the end may have any value. */
static inline op_private_word op_private_look(const op_private_reader *reader, unsigned width)
{
    return op_private_peek(reader->bytes, (reader->end + 7) / 8, reader->position, width);
}

/* Fails unless `count` bits are left. So a damaged length is found before it takes any memory. */
static inline void op_private_expect_bits(op_private_reader *reader, op_private_word count)
{
    if (count > reader->end - reader->position) op_private_fail(&reader->walk, RLPC_ERROR_TRUNCATED);
}

/* Reads `width` bits, or fails and returns 0. */
static inline op_private_word op_private_read(op_private_reader *reader, unsigned width)
{
    op_private_word bits;
    op_private_expect_bits(reader, width);
    if (reader->walk.error != 0) return 0;
    bits = op_private_look(reader, width);
    reader->position += width;
    return bits;
}

/* The symbol whose codeword comes next. If there is none, it fails and returns the escape. */
static inline const op_private_symbol *op_private_next_symbol(op_private_reader *reader,
    const op_private_node *node)
{
    const op_private_symbol *escape = op_private_escape(node), *symbol;
    op_private_word window = op_private_look(reader, 32);
    for (symbol = node->symbols; symbol <= escape + node->has_none; symbol++) {
        if (window >> (32 - symbol->length) == symbol->codeword) return symbol;
    }
    op_private_fail(&reader->walk, RLPC_ERROR_UNUSED_PATTERN);
    return escape;
}

/* Reads a codeword, and refuses that of None, which only op_private_read_option may read. */
static inline const op_private_symbol *op_private_read_symbol(op_private_reader *reader,
    const op_private_node *node)
{
    const op_private_symbol *symbol = op_private_next_symbol(reader, node);
    op_private_read(reader, symbol->length);
    if (symbol > op_private_escape(node)) op_private_fail(&reader->walk, RLPC_ERROR_INVALID_VALUE);
    return reader->walk.error == 0 ? symbol : op_private_escape(node);
}

/* Reads a varint of at most 19 groups, whose value must fit `width` bits. */
static inline op_private_number op_private_read_varint(op_private_reader *reader, unsigned width)
{
    op_private_number number = { 0, 0 };
    unsigned shift, place;
    for (shift = 0; shift < 19 * 7; shift += 7) {
        op_private_word group = op_private_read(reader, 8);
        for (place = shift; place < shift + 7; place++, group >>= 1) {
            op_private_word bit = (group & 1) << place % OP_PRIVATE_WORD_BITS;
            if (place >= width && bit != 0) op_private_fail(&reader->walk, RLPC_ERROR_INVALID_VALUE);
            if (place < OP_PRIVATE_WORD_BITS) number.low |= bit;
            else number.high |= bit;
        }
        if (group == 0) return number;
    }
    op_private_fail(&reader->walk, RLPC_ERROR_INVALID_VALUE);
    return number;
}

/* Reads the number that follows an escape. */
static inline op_private_number op_private_read_default(op_private_reader *reader,
    const op_private_node *node)
{
    op_private_number number = { 0, 0 };
    if (op_private_has_fixed_default(node)) {
        number.low = op_private_from_key(node, op_private_read(reader, node->key_bits));
        return number;
    }
    number = op_private_read_varint(reader,
        op_private_is(node, OP_PRIVATE_INTEGER128) ? 128u : node->key_bits);
    if (node->is_signed) number = op_private_from_zigzag(number);
    number.low &= op_private_max_key(node);
    return number;
}

static inline op_private_number op_private_read_number(op_private_reader *reader,
    const op_private_node *node)
{
    const op_private_node *coder = op_private_coder(&reader->walk, node);
    const op_private_symbol *range = op_private_read_symbol(reader, coder);
    op_private_word max_key = op_private_max_key(node), offset, integer;
    op_private_number number;
    if (range == op_private_escape(coder)) {
        number = op_private_read_default(reader, node);
        if (op_private_to_integer(node, number, &integer)) {
            op_private_remember(&reader->walk, node, integer);
        }
        return number;
    }
    offset = op_private_read(reader, range->field_bits);
    integer = (range->first + offset) * coder->unit + coder->remainder;
    integer = (integer + op_private_baseline(&reader->walk, node)) & max_key;
    op_private_remember(&reader->walk, node, integer);
    /* The second test finds a key that overflowed above, and so does not fit the type. */
    if (!op_private_from_integer(node, integer, &number)
        || offset > (max_key - coder->remainder) / coder->unit - range->first) {
        op_private_fail(&reader->walk, RLPC_ERROR_INVALID_VALUE);
    }
    return number;
}

/* Its member `value` has the strictest alignment of any type in a message. */
typedef struct {
    char before;
    union { uint64_t integer; double real; void *pointer; size_t size; } value;
} op_private_aligned;

/* Takes cleared memory for `count` items from the arena, or fails and returns NULL. */
static inline uint8_t *op_private_allocate(op_private_reader *reader, op_private_word count,
    size_t item_size)
{
    op_arena *arena = reader->arena;
    if (reader->walk.error != 0) return NULL;
    if (arena != NULL && arena->memory != NULL && arena->used <= arena->capacity) {
        uint8_t *start = (uint8_t *)arena->memory + arena->used;
        size_t alignment = item_size > 1 ? offsetof(op_private_aligned, value) : 1;
        size_t padding = (size_t)((0 - (uintptr_t)start) % alignment);
        size_t room = arena->capacity - arena->used;
        if (padding <= room && count <= (room - padding) / item_size) {
            arena->used += padding + (size_t)count * item_size;
            op_private_clear(start + padding, (size_t)count * item_size);
            return start + padding;
        }
    }
    op_private_fail(&reader->walk, RLPC_ERROR_ARENA_FULL);
    return NULL;
}

static inline void op_private_store_slice(uint8_t *value, const void *items, size_t count)
{
    op_private_slice slice;
    slice.items = items;
    slice.count = count;
    op_private_copy(value, &slice, sizeof slice);
}

static inline void op_private_read_text(op_private_reader *reader, const op_private_node *node,
    uint8_t *value)
{
    const op_private_symbol *symbol = op_private_read_symbol(reader, node);
    bool is_string = op_private_is(node, OP_PRIVATE_STRING);
    bool is_frequent = symbol < &node->symbols[node->arms];
    bool is_spelled = symbol == &node->symbols[node->arms];
    op_private_word size = symbol->field_bits;
    uint8_t *bytes;
    size_t index;
    if (is_spelled) size = op_private_read_number(reader, op_private_child(node, 0)).low;
    else if (!is_frequent) size = op_private_read_varint(reader, 64).low;
    op_private_count_items(&reader->walk, node, size);
    if (!is_frequent) op_private_expect_bits(reader, size);
    if (size == 0 && !is_string) return;
    bytes = op_private_allocate(reader, size + is_string, 1);
    for (index = 0; index < size && reader->walk.error == 0; index++) {
        if (is_frequent) bytes[index] = (uint8_t)op_private_strings[symbol->first][index];
        else if (!is_spelled) bytes[index] = (uint8_t)op_private_read(reader, 8);
        else bytes[index] = (uint8_t)op_private_read_number(reader, op_private_child(node, 1)).low;
    }
    if (is_string && !op_private_is_utf8(bytes, index)) {
        op_private_fail(&reader->walk, RLPC_ERROR_INVALID_VALUE);
    }
    op_private_store_slice(value, bytes, index);
}

static inline void op_private_read_value(op_private_reader *reader, const op_private_node *node,
    uint8_t *value);

static inline void op_private_read_member(op_private_reader *reader, const op_private_node *node,
    size_t number, uint8_t *parent)
{
    size_t offset = node->members[number].offset;
    op_private_read_value(reader, op_private_child(node, number), parent + offset);
}

/* Reads the members of each of the `count` items of an array or a sequence. */
static inline void op_private_read_items(op_private_reader *reader, const op_private_node *node,
    uint8_t *item, size_t count)
{
    for (; count > 0 && reader->walk.error == 0; count--, item += node->item_size) {
        size_t number;
        for (number = 0; number < node->member_count; number++) {
            op_private_read_member(reader, node, number, item);
        }
    }
}

static inline void op_private_read_sequence(op_private_reader *reader, const op_private_node *node,
    uint8_t *value)
{
    op_private_word count;
    uint8_t *items = NULL;
    op_private_enter(&reader->walk);
    count = op_private_read_number(reader, node).low;
    op_private_count_items(&reader->walk, node, count);
    if (!node->has_empty_items) op_private_expect_bits(reader, count);
    if ((size_t)count != count) op_private_fail(&reader->walk, RLPC_ERROR_TOO_MANY_ITEMS);
    if (count > 0 && node->item_size > 0) items = op_private_allocate(reader, count, node->item_size);
    /* Items that have no size need no memory, so any address will do. */
    op_private_read_items(reader, node, items != NULL ? items : value, (size_t)count);
    op_private_store_slice(value, items, (size_t)count);
}

static inline void op_private_read_option(op_private_reader *reader, const op_private_node *node,
    uint8_t *option)
{
    const op_private_node *content = op_private_child(node, 0);
    bool has_value;
    if (content->has_none) {
        const op_private_node *coder = op_private_coder(&reader->walk, content);
        const op_private_symbol *symbol = op_private_next_symbol(reader, coder);
        has_value = symbol <= op_private_escape(coder);
        if (!has_value) op_private_read(reader, symbol->length);
    } else {
        has_value = op_private_read(reader, 1) != 0;
        if (has_value) op_private_enter(&reader->walk);
    }
    op_private_copy(option, &has_value, sizeof has_value);
    if (has_value) op_private_read_member(reader, node, 0, option);
}

static inline void op_private_read_variant(op_private_reader *reader, const op_private_node *node,
    uint8_t *value)
{
    bool is_escaped = op_private_next_symbol(reader, node) == op_private_escape(node);
    op_private_number tag = op_private_read_number(reader, node);
    size_t number = op_private_find_variant(&reader->walk, node, tag.low);
    /* No writer escapes a variant that has a codeword. */
    if (is_escaped && number < node->arms) op_private_fail(&reader->walk, RLPC_ERROR_BAD_TAG);
    if (reader->walk.error != 0) return;
    op_private_store(node, tag, value);
    op_private_enter_variant(&reader->walk, op_private_child(node, number));
    op_private_read_member(reader, node, number, value);
}

static inline void op_private_read_value(op_private_reader *reader, const op_private_node *node,
    uint8_t *value)
{
    unsigned depth_left = reader->walk.depth_left;
    if (reader->walk.error != 0 || op_private_is(node, OP_PRIVATE_UNIT)) return;
    if (op_private_is(node, OP_PRIVATE_BOOL)) {
        bool truth = op_private_read(reader, 1) != 0;
        op_private_copy(value, &truth, sizeof truth);
    } else if (op_private_is(node, OP_PRIVATE_STRING) || op_private_is(node, OP_PRIVATE_BYTES)) {
        op_private_read_text(reader, node, value);
    } else if (op_private_is(node, OP_PRIVATE_OPTION)) {
        op_private_read_option(reader, node, value);
    } else if (op_private_is(node, OP_PRIVATE_ARRAY)) {
        op_private_enter(&reader->walk);
        op_private_read_items(reader, node, value, node->array_length);
    } else if (op_private_is(node, OP_PRIVATE_SEQUENCE)) {
        op_private_read_sequence(reader, node, value);
    } else if (op_private_is(node, OP_PRIVATE_ENUM)) {
        op_private_read_variant(reader, node, value);
    } else if (op_private_is(node, OP_PRIVATE_LINK)) {
        void *target = op_private_allocate(reader, 1, node->item_size);
        op_private_copy(value, &target, sizeof target);
        if (target != NULL) op_private_read_member(reader, node, 0, (uint8_t *)target);
    } else {
        op_private_number number = op_private_read_number(reader, node);
        if (op_private_is(node, OP_PRIVATE_CHAR) && !op_private_is_character(number.low)) {
            op_private_fail(&reader->walk, RLPC_ERROR_INVALID_VALUE);
        }
        op_private_store(node, number, value);
    }
    reader->walk.depth_left = depth_left;
}

/* Checks that only padding is left. */
static inline void op_private_read_padding(op_private_reader *reader)
{
    size_t left = reader->end - reader->position;
    if (left >= 8) {
        op_private_fail(&reader->walk, RLPC_ERROR_TRAILING_BYTES);
    } else if (op_private_read(reader, (unsigned)left) != (1u << left) - 1) {
        op_private_fail(&reader->walk, RLPC_ERROR_BAD_PADDING);
    }
}

/*
 * Reads a message that follows `histories`, or is alone and padded if that is NULL. After an error
 * it clears `out`, and gives the arena its memory back.
 */
static inline int op_private_read_message(op_private_reader *reader,
    const op_private_histories *histories, op_message *out, op_arena *arena)
{
    size_t used = arena != NULL ? arena->used : 0;
    op_private_start(&reader->walk, histories);
    reader->arena = arena;
    op_private_clear(out, sizeof *out);
    op_private_read_value(reader, op_private_nodes, (uint8_t *)out);
    if (histories == NULL) op_private_read_padding(reader);
    if (reader->walk.error != 0) {
        op_private_clear(out, sizeof *out);
        if (arena != NULL) arena->used = used;
    }
    return reader->walk.error;
}
