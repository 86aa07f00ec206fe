/* Encodes `count` symbols as a stream. Returns the bytes written, or a negative error. */
static inline ptrdiff_t op_encode(const op_symbol *symbols, size_t count, uint8_t *out,
    size_t capacity)
{
    /* Count whole bytes separately, since a position in bits could overflow a size_t. */
    size_t index, position = 0, written = 0;
    if (capacity > (size_t)-1 / 2) capacity = (size_t)-1 / 2;
    for (index = 0; index < count; index++) {
        int error = op_write(out, capacity - written, &position, symbols[index]);
        if (error < 0) return error;
        out += position / 8;
        written += position / 8;
        position %= 8;
    }
    return (ptrdiff_t)(written + (position != 0));
}

/* Decodes a stream of exactly `count` symbols. Returns 0, or a negative error. */
static inline int op_decode(const uint8_t *bytes, size_t size, op_symbol *out, size_t count)
{
    size_t index, position = 0;
    int error = 0, end;
    for (index = 0; index < count; index++) {
        error = op_read(bytes, size, &position, &out[index]);
        if (error < 0) break;
        bytes += position / 8;
        size -= position / 8;
        position %= 8;
    }
    end = op_check_end(bytes, size, position);
    if (error == 0) return end;
    /* If only padding is left, the count was too high. */
    return end == 0 ? RLPC_ERROR_TRUNCATED : error;
}
