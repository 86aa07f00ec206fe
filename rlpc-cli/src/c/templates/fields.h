/*
 * A position counts bits from the start of a buffer, whose bytes fill from their most significant
 * bit. A call that takes `size_t *position` returns 0 and moves the position past what it wrote or
 * read, or else returns a negative error and changes nothing. Writing goes forwards: it keeps the
 * bits before the position, and may overwrite the rest of the last byte that it touches.
 *
 * Names that start with `op_private_` may change.
 */

$bits$

/* Writes a plain field of 0 to 64 bits, most significant bit first. */
static inline int op_write_bits(uint8_t *out, size_t capacity, size_t *position, uint64_t value,
    unsigned width)
{
    if (width > 64 || (width < 64 && value >> width != 0)) return RLPC_ERROR_BAD_FIELD;
    if (!op_private_fits(capacity, *position, width)) return RLPC_ERROR_SHORT_BUFFER;
    while (width > 0) {
        unsigned count = width < 16 ? width : 16;
        width -= count;
        op_private_put(out, position, (op_private_word)(value >> width), count);
    }
    return 0;
}

/* Reads a plain field of 0 to 64 bits. */
static inline int op_read_bits(const uint8_t *bytes, size_t size, size_t *position,
    uint64_t *value, unsigned width)
{
    uint64_t field = 0;
    if (width > 64) return RLPC_ERROR_BAD_FIELD;
    if (!op_private_fits(size, *position, width)) return RLPC_ERROR_TRUNCATED;
    while (width > 0) {
        unsigned count = width < 16 ? width : 16;
        field = field << count | op_private_peek(bytes, size, *position, count);
        *position += count;
        width -= count;
    }
    *value = field;
    return 0;
}

/* Pads with ones from `position` to the end of its byte. Returns the bytes in use, or an error. */
static inline ptrdiff_t op_finish(uint8_t *out, size_t capacity, size_t position)
{
    unsigned padding = (8 - (unsigned)(position % 8)) % 8;
    if (!op_private_fits(capacity, position, padding)) return RLPC_ERROR_SHORT_BUFFER;
    op_private_put(out, &position, 0xFFu, padding);
    return (ptrdiff_t)(position / 8);
}

/* Checks that only padding follows `position`. Returns 0, or a negative error. */
static inline int op_check_end(const uint8_t *bytes, size_t size, size_t position)
{
    size_t end = position / 8 + (position % 8 != 0);
    unsigned padding = 0xFFu >> position % 8;
    if (end != size) return end < size ? RLPC_ERROR_TRAILING_BYTES : RLPC_ERROR_TRUNCATED;
    if (position % 8 != 0 && (bytes[end - 1] & padding) != padding) return RLPC_ERROR_BAD_PADDING;
    return 0;
}
