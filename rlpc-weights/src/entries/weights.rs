//! A column of weights as exact numbers.
//!
//! Only `1,234` and `1.234` can be read in two ways. The column's other weights decide them.

use rlpc_solver::Decimal;

use crate::cells::escape::quote;
use crate::cells::number::{Marks, Numeral, is_error_value, other_mark};
use crate::options::Delimiter;
use crate::records::RawCell;

/// The values of `cells`, or else the index of one that is at fault, and the cause.
pub(super) fn read_all(
    cells: &[RawCell<'_>],
    delimiter: Delimiter,
) -> Result<Vec<Decimal>, (usize, String)> {
    let refuse =
        |row: usize, cause: &str| (row, format!("the weight {} {cause}", quote(&cells[row].text)));
    let parse = |row: usize| {
        Numeral::parse(&cells[row].text).ok_or_else(|| match &*cells[row].text {
            text if text.trim_ascii().is_empty() => (row, "the weight is missing".to_owned()),
            text if is_error_value(text) => {
                refuse(row, "is not a number but a spreadsheet's error; fix its formula")
            }
            _ => refuse(row, "is not a number"),
        })
    };
    let numbers = (0..cells.len()).map(parse).collect::<Result<Vec<_>, _>>()?;
    let style = NumberStyle::of(&numbers, delimiter);
    let has_percent = numbers.iter().any(|number| number.is_percent);
    let read = |(row, number): (usize, &Numeral<'_>)| {
        if number.is_negative && !number.is_zero() {
            return Err(refuse(row, "is negative"));
        }
        if has_percent && !number.is_percent && !number.is_zero() {
            return Err(refuse(row, "has no `%`, but others have; write all in the same way"));
        }
        let plain = number.plain(style.point(number).map_err(|cause| refuse(row, &cause))?);
        plain.parse().map_err(|error| refuse(row, &format!("cannot be used: {error}")))
    };
    numbers.iter().enumerate().map(read).collect()
}

/// How a file uses dots and commas, judging by its unambiguous weights.
struct NumberStyle {
    seen: Vec<Marks>,
    /// Whether `1.234` might mean 1234 here. It might if the file also has whole numbers from 10 to
    /// 9999, or has semicolons and any whole number but zero.
    dots_may_group: bool,
}

impl NumberStyle {
    fn of(numbers: &[Numeral<'_>], delimiter: Delimiter) -> Self {
        let mut seen = Vec::new();
        for number in
            numbers.iter().filter(|number| !number.is_zero() || number.marks != Marks::None)
        {
            if !seen.contains(&number.marks) {
                seen.push(number.marks);
            }
        }
        // In JSON a dot always starts a fraction.
        let dots_may_group = (delimiter == Delimiter::Semicolon && seen.contains(&Marks::None))
            || (delimiter != Delimiter::Json && numbers.iter().any(Numeral::is_small_count));
        Self { seen, dots_may_group }
    }

    /// The mark that starts the fraction of `number`, if it can have one.
    fn point(&self, number: &Numeral<'_>) -> Result<Option<char>, String> {
        let mark = match number.marks {
            Marks::None => return Ok(None),
            Marks::Point(mark) => return Ok(Some(mark)),
            Marks::Groups(mark) => return Ok(Some(other_mark(mark))),
            Marks::Unsure(mark) => mark,
        };
        let seen = |marks| self.seen.contains(&marks);
        let is_point = seen(Marks::Point(mark)) || seen(Marks::Groups(other_mark(mark)));
        let is_point_by_default = mark == '.' && !self.dots_may_group && !seen(Marks::Point(','));
        match (is_point, seen(Marks::Groups(mark))) {
            (false, true) => Ok(None),
            (true, false) => Ok(Some(mark)),
            (false, false) if is_point_by_default => Ok(Some(mark)),
            _ => {
                let [whole, fraction] = ["", "."].map(|with| number.mantissa.replace(mark, with));
                Err(format!("could be thousands or a fraction; write `{whole}` or `{fraction}0`"))
            }
        }
    }
}
