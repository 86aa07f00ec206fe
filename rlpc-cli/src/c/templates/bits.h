/* Holds any codeword, and the field that follows one in a range code. */
typedef $word$ op_private_word;

/* Whether `width` bits at `position` lie within `size` bytes, without overflowing a size_t. */
static inline int op_private_fits(size_t size, size_t position, unsigned width)
{
    size_t end = size <= (size_t)-1 / 8 ? size * 8 : (size_t)-1 / 8 * 8;
    return position <= end && width <= end - position;
}

/* The `width` bits at `position`. Bits past the end of the buffer read as zeros. */
static inline op_private_word op_private_peek(const uint8_t *bytes, size_t size, size_t position,
    unsigned width)
{
    op_private_word value = 0;
    size_t index = position / 8;
    unsigned left = 8 - (unsigned)(position % 8);
    for (; width > 0; index++, left = 8) {
        unsigned count = width < left ? width : left;
        unsigned byte = index < size ? bytes[index] : 0u;
        value = value << count | (byte >> (left - count) & ((1u << count) - 1));
        width -= count;
    }
    return value;
}

/* Writes the low `width` bits of `value`, then ones to the end of the byte. No bounds check. */
static inline void op_private_put(uint8_t *out, size_t *position, op_private_word value,
    unsigned width)
{
    size_t index = *position / 8;
    unsigned left = 8 - (unsigned)(*position % 8);
    *position += width;
    for (; width > 0; index++, left = 8) {
        unsigned count = width < left ? width : left;
        unsigned kept = left < 8 ? out[index] | ((1u << left) - 1) : 0xFFu;
        unsigned zeros = ~(unsigned)(value >> (width - count)) & ((1u << count) - 1);
        out[index] = (uint8_t)(kept ^ zeros << (left - count));
        width -= count;
    }
}
