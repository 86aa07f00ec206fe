/* If `out` is NULL, bits are only counted. */
typedef struct {
    op_private_walk walk;
    uint8_t *out;
    size_t capacity, position;
} op_private_writer;

/* This is not `inline`, because Clang would then copy it into every caller, even at -Os. */
static void op_private_write(op_private_writer *writer, op_private_word bits, unsigned width)
{
    if (!op_private_fits(writer->capacity, writer->position, width)) {
        op_private_fail(&writer->walk, RLPC_ERROR_SHORT_BUFFER);
    } else if (writer->out == NULL) {
        writer->position += width;
    } else {
        op_private_put(writer->out, &writer->position, bits, width);
    }
}

static inline void op_private_write_codeword(op_private_writer *writer,
    const op_private_symbol *symbol)
{
    op_private_write(writer, symbol->codeword, symbol->length);
}

/* Seven bits a byte from the lowest, with the high bit set in all but the last. */
static inline void op_private_write_varint(op_private_writer *writer, op_private_number number)
{
    bool is_last;
    do {
        op_private_word group = number.low & 0x7F;
        number.low = number.low >> 7 | number.high << (OP_PRIVATE_WORD_BITS - 7);
        number.high >>= 7;
        is_last = (number.low | number.high) == 0;
        op_private_write(writer, is_last ? group : group | 0x80, 8);
    } while (!is_last);
}

static inline bool op_private_holds(const op_private_symbol *range, op_private_word key)
{
    return key >= range->first && (range->field_bits >= OP_PRIVATE_WORD_BITS
        || (key - range->first) >> range->field_bits == 0);
}

/* The last range that starts at or before `key` if it holds it, or else the spare, or else NULL. */
static inline const op_private_symbol *op_private_find_range(const op_private_node *node,
    op_private_word key)
{
    const op_private_symbol *ranges = node->symbols;
    unsigned low = 0, high = node->arms;
    while (low < high) {
        unsigned middle = (low + high) / 2;
        if (ranges[middle].first <= key) low = middle + 1;
        else high = middle;
    }
    if (low > 0 && op_private_holds(&ranges[low - 1], key)) return &ranges[low - 1];
    return node->has_spare && op_private_holds(&ranges[node->arms], key) ? &ranges[node->arms] : NULL;
}

static inline void op_private_write_number(op_private_writer *writer, const op_private_node *node,
    op_private_number number)
{
    const op_private_node *coder = op_private_coder(&writer->walk, node);
    const op_private_symbol *range = NULL;
    op_private_word integer, key = 0;
    if (op_private_to_integer(node, number, &integer)) {
        key = (integer - op_private_baseline(&writer->walk, node)) & op_private_max_key(node);
        op_private_remember(&writer->walk, node, integer);
        if (key % coder->unit == coder->remainder) {
            key /= coder->unit;
            range = op_private_find_range(coder, key);
        }
    }
    op_private_write_codeword(writer, range != NULL ? range : op_private_escape(coder));
    if (range != NULL) {
        op_private_write(writer, key - range->first, range->field_bits);
    } else if (op_private_has_fixed_default(node)) {
        op_private_write(writer, op_private_to_key(node, number.low), node->key_bits);
    } else {
        op_private_write_varint(writer, node->is_signed ? op_private_to_zigzag(node, number) : number);
    }
}

static inline op_private_number op_private_unsigned(size_t value)
{
    op_private_number number = { 0, 0 };
    number.low = (op_private_word)value;
    return number;
}

/* A spelled text has trained codes for its length and its bytes. Any other is a varint and bytes. */
static inline void op_private_write_letters(op_private_writer *writer, const op_private_node *node,
    const uint8_t *bytes, size_t size, bool is_spelled)
{
    size_t index;
    if (is_spelled) {
        op_private_write_codeword(writer, &node->symbols[node->arms]);
        op_private_write_number(writer, op_private_child(node, 0), op_private_unsigned(size));
    } else {
        op_private_write_codeword(writer, op_private_escape(node));
        op_private_write_varint(writer, op_private_unsigned(size));
    }
    for (index = 0; index < size && writer->walk.error == 0; index++) {
        op_private_number byte = op_private_unsigned(bytes[index]);
        if (is_spelled) op_private_write_number(writer, op_private_child(node, 1), byte);
        else op_private_write(writer, byte.low, 8);
    }
}

/* How many bits the function above writes, or SIZE_MAX if that count overflows. */
static inline size_t op_private_measure_letters(const op_private_node *node, const uint8_t *bytes,
    size_t size, bool is_spelled)
{
    op_private_writer counter;
    op_private_clear(&counter, sizeof counter);
    counter.out = NULL;
    counter.capacity = (size_t)-1;
    op_private_write_letters(&counter, node, bytes, size, is_spelled);
    return counter.walk.error == 0 ? counter.position : (size_t)-1;
}

static inline const op_private_symbol *op_private_find_string(const op_private_node *node,
    const uint8_t *bytes, size_t size)
{
    const op_private_symbol *symbol;
    for (symbol = node->symbols; symbol < node->symbols + node->arms; symbol++) {
        const char *known = op_private_strings[symbol->first];
        size_t same = 0;
        if (symbol->field_bits != size) continue;
        while (same < size && (uint8_t)known[same] == bytes[same]) same++;
        if (same == size) return symbol;
    }
    return NULL;
}

static inline void op_private_write_text(op_private_writer *writer, const op_private_node *node,
    op_private_slice text)
{
    const uint8_t *bytes = (const uint8_t *)text.items;
    const op_private_symbol *frequent;
    op_private_count_items(&writer->walk, node, (op_private_word)text.count);
    if (writer->walk.error != 0) return;
    if ((bytes == NULL && text.count > 0)
        || (op_private_is(node, OP_PRIVATE_STRING) && !op_private_is_utf8(bytes, text.count))) {
        op_private_fail(&writer->walk, RLPC_ERROR_INVALID_VALUE);
    } else if ((frequent = op_private_find_string(node, bytes, text.count)) != NULL) {
        op_private_write_codeword(writer, frequent);
    } else {
        size_t spelled = op_private_measure_letters(node, bytes, text.count, true);
        size_t plain = op_private_measure_letters(node, bytes, text.count, false);
        op_private_write_letters(writer, node, bytes, text.count, spelled <= plain);
    }
}

static inline void op_private_write_value(op_private_writer *writer, const op_private_node *node,
    const uint8_t *value);

static inline void op_private_write_member(op_private_writer *writer, const op_private_node *node,
    size_t number, const uint8_t *parent)
{
    size_t offset = node->members[number].offset;
    op_private_write_value(writer, op_private_child(node, number), parent + offset);
}

/* Writes the members of each of the `count` items of an array or a sequence. */
static inline void op_private_write_items(op_private_writer *writer, const op_private_node *node,
    const uint8_t *item, size_t count)
{
    for (; count > 0 && writer->walk.error == 0; count--, item += node->item_size) {
        size_t number;
        for (number = 0; number < node->member_count; number++) {
            op_private_write_member(writer, node, number, item);
        }
    }
}

static inline void op_private_write_sequence(op_private_writer *writer, const op_private_node *node,
    op_private_slice slice)
{
    /* Items that have no size need no memory, so any address will do. */
    const void *items = node->item_size > 0 ? slice.items : node;
    op_private_enter(&writer->walk);
    op_private_count_items(&writer->walk, node, (op_private_word)slice.count);
    if (items == NULL && slice.count > 0) op_private_fail(&writer->walk, RLPC_ERROR_INVALID_VALUE);
    op_private_write_number(writer, node, op_private_unsigned(slice.count));
    op_private_write_items(writer, node, (const uint8_t *)items, slice.count);
}

static inline void op_private_write_option(op_private_writer *writer, const op_private_node *node,
    const uint8_t *option)
{
    const op_private_node *content = op_private_child(node, 0);
    bool has_value;
    op_private_copy(&has_value, option, sizeof has_value);
    if (!content->has_none) {
        op_private_write(writer, has_value, 1);
        if (has_value) op_private_enter(&writer->walk);
    } else if (!has_value) {
        const op_private_symbol *none = op_private_escape(op_private_coder(&writer->walk, content)) + 1;
        op_private_write_codeword(writer, none);
    }
    if (has_value) op_private_write_member(writer, node, 0, option);
}

static inline void op_private_write_variant(op_private_writer *writer, const op_private_node *node,
    const uint8_t *value)
{
    op_private_number tag = op_private_load(node, value);
    size_t number = op_private_find_variant(&writer->walk, node, tag.low);
    if (writer->walk.error != 0) return;
    op_private_write_number(writer, node, tag);
    op_private_enter_variant(&writer->walk, op_private_child(node, number));
    op_private_write_member(writer, node, number, value);
}

static inline op_private_slice op_private_load_slice(const uint8_t *value)
{
    op_private_slice slice;
    op_private_copy(&slice, value, sizeof slice);
    return slice;
}

static inline void op_private_write_value(op_private_writer *writer, const op_private_node *node,
    const uint8_t *value)
{
    unsigned depth_left = writer->walk.depth_left;
    if (writer->walk.error != 0 || op_private_is(node, OP_PRIVATE_UNIT)) return;
    if (op_private_is(node, OP_PRIVATE_BOOL)) {
        bool truth;
        op_private_copy(&truth, value, sizeof truth);
        op_private_write(writer, truth, 1);
    } else if (op_private_is(node, OP_PRIVATE_STRING) || op_private_is(node, OP_PRIVATE_BYTES)) {
        op_private_write_text(writer, node, op_private_load_slice(value));
    } else if (op_private_is(node, OP_PRIVATE_OPTION)) {
        op_private_write_option(writer, node, value);
    } else if (op_private_is(node, OP_PRIVATE_ARRAY)) {
        op_private_enter(&writer->walk);
        op_private_write_items(writer, node, value, node->array_length);
    } else if (op_private_is(node, OP_PRIVATE_SEQUENCE)) {
        op_private_write_sequence(writer, node, op_private_load_slice(value));
    } else if (op_private_is(node, OP_PRIVATE_ENUM)) {
        op_private_write_variant(writer, node, value);
    } else if (op_private_is(node, OP_PRIVATE_LINK)) {
        const void *target;
        op_private_copy(&target, value, sizeof target);
        if (target == NULL) op_private_fail(&writer->walk, RLPC_ERROR_INVALID_VALUE);
        else op_private_write_member(writer, node, 0, (const uint8_t *)target);
    } else {
        op_private_number number = op_private_load(node, value);
        if (op_private_is(node, OP_PRIVATE_CHAR) && !op_private_is_character(number.low)) {
            op_private_fail(&writer->walk, RLPC_ERROR_INVALID_VALUE);
        }
        op_private_write_number(writer, node, number);
    }
    writer->walk.depth_left = depth_left;
}

/* Writes `message` at `position`, after `histories` if there are any. Returns 0, or an error. */
static inline int op_private_write_message(op_private_writer *writer, const op_message *message,
    const op_private_histories *histories, uint8_t *out, size_t capacity, size_t position)
{
    op_private_start(&writer->walk, histories);
    writer->out = out;
    writer->capacity = capacity;
    writer->position = position;
    op_private_write_value(writer, op_private_nodes, (const uint8_t *)message);
    return writer->walk.error;
}
