//! A column of weights as exact numbers.
//!
//! Only `1,234` and `1.234` can be read in two ways. The column's other weights decide them.

use std::collections::BTreeSet;

use rlpc_solver::Decimal;

use crate::cells::{Marks, Numeral, is_error_value, quote};
use crate::columns::rows::RawRow;
use crate::error::{FileError, FileResult, fail};
use crate::options::Delimiter;

pub(super) fn read(rows: &[RawRow], delimiter: Delimiter) -> FileResult<Vec<Decimal>> {
    let numbers = rows.iter().map(parse).collect::<FileResult<Vec<_>>>()?;
    let style = NumberStyle::of(&numbers, delimiter);
    let value = |(row, number)| style.value(number).map_err(|cause| weight_error(row, &cause));
    rows.iter().zip(&numbers).map(value).collect()
}

fn parse<'a>(row: &'a RawRow) -> FileResult<Numeral<'a>> {
    let text = &*row.weight.text;
    if let Some(number) = Numeral::parse(text) {
        Ok(number)
    } else if text.trim_ascii().is_empty() {
        fail(row.line, "the weight is missing")
    } else if is_error_value(text) {
        Err(weight_error(row, "is not a number but a spreadsheet's error"))
    } else if text.contains(|c: char| c.is_numeric() && !c.is_ascii()) {
        Err(weight_error(row, "is not a number; write it with the ASCII digits 0 to 9"))
    } else {
        Err(weight_error(row, "is not a number"))
    }
}

fn weight_error(row: &RawRow, cause: &str) -> FileError {
    FileError::at(row.line, format!("the weight {} {cause}", quote(&row.weight.text)))
}

/// How a column as a whole writes its numbers.
struct NumberStyle {
    /// The uses of dots and commas that occur.
    marks: BTreeSet<Marks>,
    /// Whether the table shows indirect signs that its dots group thousands.
    dots_may_group: bool,
    has_percent: bool,
}

impl NumberStyle {
    fn of(numbers: &[Numeral], delimiter: Delimiter) -> Self {
        let marks: BTreeSet<Marks> = numbers.iter().map(|number| number.marks).collect();
        let whole = || numbers.iter().filter(|it| it.marks == Marks::None && !it.is_zero);
        // A count of two to four digits is a sign: Spanish, for one, writes `9999` but `10.000`.
        let is_short_count = |number: &Numeral| {
            let digits = number.mantissa.trim_start_matches('0').len();
            (2..=4).contains(&digits) && number.exponent.is_empty()
        };
        let dots_may_group = marks.contains(&Marks::Point(','))
            || (delimiter == Delimiter::Semicolon && whole().next().is_some())
            || (delimiter != Delimiter::Json && whole().any(is_short_count));
        Self { marks, dots_may_group, has_percent: numbers.iter().any(|it| it.is_percent) }
    }

    /// The value of `number`, or the end of a sentence that says why it has none.
    fn value(&self, number: &Numeral) -> Result<Decimal, String> {
        if number.is_negative && !number.is_zero {
            return Err("is negative".into());
        }
        if self.has_percent && !number.is_percent && !number.is_zero {
            return Err("has no `%`, but others have; write all in the same way".into());
        }
        let point = match number.marks {
            Marks::None => None,
            Marks::Point(point) | Marks::Grouped(point) => Some(point),
            Marks::Unsure(mark) => self.decimal_point(number, mark)?,
        };
        number.plain(point).parse().map_err(|error| format!("cannot be used: {error}"))
    }

    /// `mark`, if it starts the fraction of `number`, or `None` if it groups the thousands.
    fn decimal_point(&self, number: &Numeral, mark: char) -> Result<Option<char>, String> {
        let other = if mark == '.' { ',' } else { '.' };
        let starts_fractions =
            self.marks.contains(&Marks::Point(mark)) || self.marks.contains(&Marks::Grouped(mark));
        let groups_thousands = self.marks.contains(&Marks::Grouped(other));
        match (starts_fractions, groups_thousands) {
            (true, false) => Ok(Some(mark)),
            (false, true) => Ok(None),
            (false, false) if mark == '.' && !self.dots_may_group => Ok(Some(mark)),
            _ => {
                let whole = number.mantissa.replace(mark, "");
                let fraction = number.mantissa.replace(mark, ".");
                Err(format!("could be thousands or a fraction; write `{whole}` or `{fraction}0`"))
            }
        }
    }
}
