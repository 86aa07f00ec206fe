/*
 * The text of a string or the name of a variant, as null-terminated UTF-8, or NULL for an unknown
 * symbol. The text may itself contain null bytes, so `size`, unless NULL, receives its size.
 */
static inline const char *op_name(op_symbol symbol, size_t *size)
{
$tables$
    size_t row = op_private_row(symbol);
    if (row == $rows$u) return NULL;
    if (size != NULL) *size = sizes[row];
    return names[row];
}
