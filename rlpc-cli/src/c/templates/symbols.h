/* Writes one symbol. */
static inline int op_write(uint8_t *out, size_t capacity, size_t *position, op_symbol symbol)
{
    size_t row = op_private_row(symbol);
    if (row == $rows$u) return RLPC_ERROR_UNKNOWN_SYMBOL;
    if (!op_private_fits(capacity, *position, op_private_lengths[row])) {
        return RLPC_ERROR_SHORT_BUFFER;
    }
    op_private_put(out, position, op_private_codewords[row], op_private_lengths[row]);
    return 0;
}

/* Reads one symbol. Padding can look like symbols, so a loop needs a count or an end symbol. */
static inline int op_read(const uint8_t *bytes, size_t size, size_t *position, op_symbol *symbol)
{
    size_t rank = 0;
    int error = op_private_read_rank(bytes, size, position, &rank);
    if (error < 0) return error;
    *symbol = op_private_symbols_by_rank[rank];
    return 0;
}
