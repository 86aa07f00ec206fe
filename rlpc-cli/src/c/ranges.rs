//! The C for a range code, in which a plain field follows each codeword.
//!
//! The tables have a *row* for each arm, sorted by value, and a last row for the escape. The
//! escape's row is a range that starts at 0, because a value's wrapping offset from 0 is its two's
//! complement. So the same C code writes both ranges and escaped values.
//!
//! The binary search for a value's row covers only the ranges. When it finds none it returns their
//! count, which is the escape's row.

use anyhow::{Context, Result};
use rlpc_codegen::internal::{Integer, SpecSymbol, SymbolDesign, SymbolType};

use super::codewords::CodewordTable;
use super::identifiers::Prefix;
use super::symbols::{TOO_WIDE, codeword_tables, searched_row};
use super::syntax::{CType, integer, table, unsigned_table};

const LAST_CHARACTER: i128 = char::MAX as i128;

struct ArmRow {
    first: i128,
    last: i128,
    field_bits: u32,
    /// The arm's place in declared order.
    index: usize,
}

/// The arms of a range code.
pub(super) struct RangeTable {
    rows: Vec<ArmRow>,
    has_escape: bool,
    are_characters: bool,
    /// The narrowest type that holds every value.
    pub(super) ty: CType,
}

impl RangeTable {
    pub(super) fn new(design: &SymbolDesign, symbol_type: &SymbolType) -> Result<Self> {
        let number = |end: Integer| end.to_string().parse::<i128>().ok().context(TOO_WIDE);
        let are_characters = matches!(symbol_type, SymbolType::Char);
        let (mut rows, mut escape) = (Vec::new(), None);
        for (index, arm) in design.symbols().iter().enumerate() {
            if let Some((first, last)) = arm.ends() {
                let (first, last) = (number(first)?, number(last)?);
                rows.push(ArmRow { first, last, field_bits: arm.field_bits(), index });
            } else if let SpecSymbol::Escape { bits, is_signed } = *arm {
                escape = Some((index, bits, is_signed));
            }
        }
        rows.sort_by_key(|row| row.first);
        let ty = match escape {
            None => CType::holding(rows.iter().flat_map(|row| [row.first, row.last])),
            Some((_, 65.., _)) => None,
            Some((index, field_bits, is_signed)) => {
                let ty = CType { bits: field_bits.next_power_of_two(), is_signed };
                let all_ones = if is_signed { -1 } else { ty.greatest() };
                let last = if are_characters { LAST_CHARACTER } else { all_ones };
                rows.push(ArmRow { first: 0, last, field_bits, index });
                Some(ty)
            }
        };
        Ok(Self { rows, has_escape: escape.is_some(), are_characters, ty: ty.context(TOO_WIDE)? })
    }

    /// The tables, and the functions that write and read one value.
    pub(super) fn coder(&self, prefix: &Prefix, codewords: &CodewordTable<'_>) -> Vec<String> {
        let Self { rows, ty, .. } = self;
        let mut row_of_index = vec![0; rows.len()];
        for (place, row) in (0..).zip(rows) {
            row_of_index[row.index] = place;
        }
        let rows_by_rank = codewords.by_rank.iter().map(|&index| row_of_index[index]);
        let (firsts, lasts) = (prefix.private("firsts"), prefix.private("lasts"));
        let tables = [
            table(ty, &firsts, rows.iter().map(|row| integer(row.first)).collect()),
            table(ty, &lasts, rows.iter().map(|row| integer(row.last)).collect()),
            unsigned_table(&prefix.private("widths"), rows.iter().map(|row| row.field_bits.into())),
            codeword_tables(
                prefix,
                codewords,
                &Vec::from_iter(rows.iter().map(|row| Some(row.index))),
            ),
        ];
        let [write_checks, read_checks] = self.checks(prefix);
        let values = [
            ("unsigned", &*CType { is_signed: false, ..*ty }.to_string()),
            ("from_bits", &from_bits(*ty)),
            ("write_checks", &write_checks),
            ("read_checks", &read_checks),
        ];
        vec![
            tables.join("\n"),
            unsigned_table(&prefix.private("rows_by_rank"), rows_by_rank),
            searched_row(prefix, &firsts, &lasts, self.range_count()),
            codewords.decoder(prefix),
            prefix.fill(include_str!("templates/ranges.h"), &values),
        ]
    }

    /// The number of rows, not counting the escape's.
    fn range_count(&self) -> usize {
        self.rows.len() - usize::from(self.has_escape)
    }

    /// The C statements that reject an invalid `value` in `row`: first for writing, then for
    /// reading.
    fn checks(&self, prefix: &Prefix) -> [String; 2] {
        let (mut writing, mut reading) = (Vec::new(), Vec::new());
        let past_ranges = format!("row == {}u", self.range_count());
        if self.has_escape {
            // A value that has a range of its own is never escaped.
            reading.push(format!("{past_ranges} && {}(value) != row", prefix.private("row")));
        } else {
            writing.push(past_ranges);
        }
        if self.are_characters && self.has_escape {
            writing.push(format!("value > {LAST_CHARACTER:#X}u"));
        }
        if self.are_characters
            && self.rows.iter().any(|row| row.first < 0xD800 && row.last > 0xDFFF)
        {
            let is_surrogate = "value >= 0xD800u && value <= 0xDFFFu";
            writing.push(is_surrogate.to_owned());
            reading.push(is_surrogate.to_owned());
        }
        [(writing, "UNKNOWN_SYMBOL"), (reading, "INVALID_VALUE")].map(|(conditions, error)| {
            let line = |condition| format!("\n    if ({condition}) return RLPC_ERROR_{error};");
            conditions.iter().map(line).collect()
        })
    }
}

/// A C expression that converts the unsigned variable `bits` to `ty` as two's complement. A plain
/// cast will not do: in C99 its result is implementation-defined if the value does not fit.
fn from_bits(ty: CType) -> String {
    if !ty.is_signed {
        return "bits".to_owned();
    }
    let (greatest, all_ones) = (ty.greatest(), 2 * ty.greatest() + 1);
    format!(
        "({ty})(bits <= {greatest:#X}u ? ({ty})bits\n        : -({ty})({all_ones:#X}u - bits) - 1)"
    )
}
