//! A column of weights as exact numbers.
//!
//! Only `1,234` and `1.234` can be read in two ways. The column's other weights decide them.

use std::collections::BTreeSet;

use rlpc_solver::Decimal;

use crate::cells::Marks::{self, Grouped, Point, Unsure};
use crate::cells::{Numeral, is_error_value, quote};
use crate::error::{FileResult, fail};
use crate::{columns::rows::RawRow, options::Delimiter};

pub(super) fn read(rows: &[RawRow], delimiter: Delimiter) -> FileResult<Vec<Decimal>> {
    let numbers = rows.iter().map(parse).collect::<FileResult<Vec<_>>>()?;
    // What the unambiguous weights show about dots and commas.
    let seen = BTreeSet::from_iter(numbers.iter().map(|number| number.marks));
    let is_point = |mark| seen.contains(&Point(mark)) || seen.contains(&Grouped(mark));
    let groups = |mark| seen.iter().any(|it| matches!(it, Grouped(point) if *point != mark));
    // `1.234` is a fraction, unless the table shows signs that its dots group thousands. A count
    // of two to four digits is such a sign: Spanish, for one, writes `9999` but `10.000`.
    let whole = || numbers.iter().filter(|number| number.marks == Marks::None && !number.is_zero);
    let mut sizes = whole().map(|it| (it.mantissa.trim_start_matches('0').len(), it.exponent));
    let dots_may_group = seen.contains(&Point(','))
        || (delimiter == Delimiter::Semicolon && whole().next().is_some())
        || (delimiter != Delimiter::Json && sizes.any(|it| matches!(it, (2..=4, ""))));
    let has_percent = numbers.iter().any(|number| number.is_percent);
    let value = |(row, number): (&RawRow, &Numeral)| {
        let point = match number.marks {
            _ if number.is_negative && !number.is_zero => return refuse(row, "is negative"),
            _ if has_percent && !number.is_percent && !number.is_zero => {
                return refuse(row, "has no `%`, but others have; write all in the same way");
            }
            Marks::None => None,
            Point(mark) | Grouped(mark) => Some(mark),
            Unsure(mark) => match (is_point(mark), groups(mark)) {
                (false, true) => None,
                (true, false) => Some(mark),
                (false, false) if mark == '.' && !dots_may_group => Some(mark),
                _ => {
                    let [whole, fraction] = ["", "."].map(|it| number.mantissa.replace(mark, it));
                    let fix = format!("write `{whole}` or `{fraction}0`");
                    return refuse(row, &format!("could be thousands or a fraction; {fix}"));
                }
            },
        };
        number.plain(point).parse().or_else(|it| refuse(row, &format!("cannot be used: {it}")))
    };
    rows.iter().zip(&numbers).map(value).collect()
}

fn parse<'a>(row: &'a RawRow) -> FileResult<Numeral<'a>> {
    match (Numeral::parse(&row.weight.text), &*row.weight.text) {
        (Some(number), _) => Ok(number),
        (_, it) if it.trim_ascii().is_empty() => fail(row.line, "the weight is missing"),
        (_, it) if is_error_value(it) => refuse(row, "is not a number but a spreadsheet's error"),
        _ => refuse(row, "is not a number"),
    }
}

fn refuse<T>(row: &RawRow, cause: &str) -> FileResult<T> {
    fail(row.line, format!("the weight {} {cause}", quote(&row.weight.text)))
}
