//! Binary search over a range of numbers.

use std::ops::Range;

/// The first number in `range` for which `holds` is true, or the range's end if there is none.
/// Once `holds` is true, it must stay true for the rest of the range.
pub(super) fn first_where(mut range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while range.start < range.end {
        let middle = (range.start + range.end) >> 1;
        if holds(middle) { range.end = middle } else { range.start = middle + 1 }
    }
    range.start
}
