/*
 * The text of a string or the name of a variant, in UTF-8 and ended by a zero byte, or NULL for an
 * unknown symbol. Unless `size` is NULL, it gets the text's size, which may include zero bytes.
 */
static inline const char *op_name(op_symbol symbol, size_t *size)
{
$tables$
    size_t row = op_private_row(symbol);
    if (row == $rows$u) return NULL;
    if (size != NULL) *size = sizes[row];
    return names[row];
}
