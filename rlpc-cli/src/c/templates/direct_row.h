/* The row of `symbol` in the tables, or $rows$ if it has none. */
static inline size_t op_private_row(op_symbol symbol)
{
    $offset$ row = ($offset$)symbol$minus_least$;
    return row < $rows$u && op_private_lengths[row] != 0 ? (size_t)row : $rows$u;
}
