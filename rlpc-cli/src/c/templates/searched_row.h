/* The row of `symbol` in the tables, or $rows$ if it has none. */
static inline size_t op_private_row(op_symbol symbol)
{
    size_t low = 0, high = $rows$u;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (symbol < $firsts$[middle]) high = middle;
        else if (symbol > $lasts$[middle]) low = middle + 1;
        else return middle;
    }
    return $rows$u;
}
