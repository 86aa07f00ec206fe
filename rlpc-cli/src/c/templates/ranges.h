/* How far `value` lies above the first value of its row. */
static inline op_private_word op_private_offset(size_t row, op_symbol value)
{
    return (op_private_word)($unsigned$)(($unsigned$)value - ($unsigned$)op_private_firsts[row]);
}

/* Writes one value: the codeword of its range, and then its offset in that range. */
static inline int op_write(uint8_t *out, size_t capacity, size_t *position, op_symbol value)
{
    size_t row = op_private_row(value);
    unsigned length, width;$write_checks$
    length = op_private_lengths[row];
    width = op_private_widths[row];
    if (!op_private_fits(capacity, *position, length + width)) return RLPC_ERROR_SHORT_BUFFER;
    op_private_put(out, position, op_private_codewords[row], length);
    op_private_put(out, position, op_private_offset(row, value), width);
    return 0;
}

/* Reads one value. Padding can look like values, so a loop needs a count or an end value. */
static inline int op_read(const uint8_t *bytes, size_t size, size_t *position, op_symbol *out)
{
    size_t rank = 0, row, field = *position;
    op_private_word offset;
    $unsigned$ bits;
    op_symbol value;
    int error = op_private_read_rank(bytes, size, &field, &rank);
    if (error < 0) return error;
    row = op_private_rows_by_rank[rank];
    if (!op_private_fits(size, field, op_private_widths[row])) return RLPC_ERROR_TRUNCATED;
    offset = op_private_peek(bytes, size, field, op_private_widths[row]);
    if (offset > op_private_offset(row, op_private_lasts[row])) return RLPC_ERROR_INVALID_VALUE;
    bits = ($unsigned$)(($unsigned$)op_private_firsts[row] + offset);
    value = $from_bits$;$read_checks$
    *position = field + op_private_widths[row];
    *out = value;
    return 0;
}
