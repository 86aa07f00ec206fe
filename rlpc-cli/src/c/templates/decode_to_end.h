/* Decodes a stream whose count is not known. Returns that count, or a negative error. */
static inline ptrdiff_t op_decode_to_end(const uint8_t *bytes, size_t size, op_symbol *out,
    size_t capacity)
{
    size_t count = 0, position = 0;
    if (capacity > (size_t)-1 / 2) capacity = (size_t)-1 / 2;
    while (op_check_end(bytes, size, position) < 0) {
        op_symbol symbol = 0;
        int error = op_read(bytes, size, &position, &symbol);
        /* Less than a byte is left, and it is neither a codeword nor valid padding. */
        if (error < 0) return size == 1 && position > 0 ? RLPC_ERROR_BAD_PADDING : error;
        if (count == capacity) return RLPC_ERROR_SHORT_BUFFER;
        out[count++] = symbol;
        bytes += position / 8;
        size -= position / 8;
        position %= 8;
    }
    return (ptrdiff_t)count;
}
