/* Reads a codeword, and gives its place in codeword order. */
static inline int op_private_read_rank(const uint8_t *bytes, size_t size, size_t *position,
    size_t *rank)
{
    /* Codewords sort by length, so comparing with the last one of each length finds the length. */
    op_private_word window = op_private_peek(bytes, size, *position, $longest$);
    op_private_word bias;
    unsigned length;
$comparisons$
    if (!op_private_fits(size, *position, length)) return RLPC_ERROR_TRUNCATED;
    *position += length;
    *rank = (size_t)((window >> ($longest$ - length)) - bias);
    return 0;
}
