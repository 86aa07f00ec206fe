//! The T.6 decoder.
//!
//! A row is kept as its *changes*: the columns at which the colour flips, starting from white. Each
//! row is coded against the one above it, whose changes are mostly within three pixels of its own.

use std::error::Error;

use rlpc::{BitRead, ListedCode, reserved_code};

/// How the next change of colour is coded.
#[derive(Clone, Copy)]
enum Mode {
    /// It lies this far to the right of the matching change in the row above.
    Vertical(i8),
    /// The lengths of the next two runs follow.
    Horizontal,
    /// The next run of the other colour in the row above has no match in this row.
    Pass,
}

reserved_code! {
    struct Modes: Mode;
    codewords = {
        Mode::Vertical(0) => "1",
        Mode::Vertical(1) => "011",
        Mode::Vertical(-1) => "010",
        Mode::Vertical(2) => "0000 11",
        Mode::Vertical(-2) => "0000 10",
        Mode::Vertical(3) => "0000 011",
        Mode::Vertical(-3) => "0000 010",
        Mode::Horizontal => "001",
        Mode::Pass => "0001",
    },
}
reserved_code! { struct White: u16; codewords = file("white.tsv") }
reserved_code! { struct Black: u16; codewords = file("black.tsv") }

/// Reads `height` rows of `width` pixels, and passes the changes of each to `on_row`.
///
/// # Errors
///
/// If the bits are damaged, end too soon, or use T.6's optional uncompressed mode.
pub fn decode(
    mut reader: impl BitRead,
    width: u32,
    height: u32,
    mut on_row: impl FnMut(&[u32]),
) -> Result<(), Box<dyn Error>> {
    // The row above ends with imaginary changes at its right edge, so a search along it always
    // stops. That takes one for each colour, and a third for `Mode::Pass` to look one further.
    let edge = [width; 3];
    let (mut above, mut row) = (edge.to_vec(), Vec::new());
    for _ in 0..height {
        read_row(&mut reader, width, &above, &mut row)?;
        on_row(&row);
        row.extend(edge);
        (above, row) = (row, above);
    }
    Ok(())
}

#[inline(always)]
fn read_row(
    reader: &mut impl BitRead,
    width: u32,
    above: &[u32],
    row: &mut Vec<u32>,
) -> Result<(), Box<dyn Error>> {
    let width = i64::from(width);
    let change_above = |index: usize| i64::from(above[index]);
    // The standard calls this `a0`. It starts on an imaginary white pixel before the row.
    let mut column = -1;
    // The index in `above` of the next change to the other colour, which is the standard's `b1`.
    // It is even while the colour is white.
    let mut next = 0;
    row.clear();
    while column < width {
        while change_above(next) <= column {
            next += 2;
        }
        match Modes.read(reader)? {
            Mode::Vertical(offset) => {
                column = flip(row, column, change_above(next) + i64::from(offset), width)?;
                // The colour has flipped, so `next` moves by one. It goes back if the change before
                // it is still to the right of `column`.
                next =
                    if next > 0 && change_above(next - 1) > column { next - 1 } else { next + 1 };
            }
            Mode::Horizontal => {
                let (first, second) = if next % 2 == 0 {
                    (read_run(&White, reader)?, read_run(&Black, reader)?)
                } else {
                    (read_run(&Black, reader)?, read_run(&White, reader)?)
                };
                column = flip(row, column, column.max(0) + first, width)?;
                column = flip(row, column, column + second, width)?;
            }
            Mode::Pass => column = change_above(next + 1),
        }
    }
    Ok(())
}

/// Moves on from the column `from`, and flips the colour at the column `to`, which it returns.
#[inline(always)]
fn flip(row: &mut Vec<u32>, from: i64, to: i64, width: i64) -> Result<i64, &'static str> {
    if from < to && to < width {
        row.push(to as u32);
    } else if to < from.max(0) || to > width {
        return Err("a change of colour is out of order, or outside its row");
    } else if row.last() == Some(&(to as u32)) {
        // Two flips in one place cancel.
        row.pop();
    } else if to < width {
        row.push(to as u32);
    }
    Ok(to)
}

/// The length of a run: any number of multiples of 64, and then a remainder below 64.
#[inline(always)]
fn read_run(code: &impl ListedCode<u16>, reader: &mut impl BitRead) -> rlpc::Result<i64> {
    let mut length = 0;
    loop {
        let part = code.read(reader)?;
        length += i64::from(part);
        if part < 64 {
            return Ok(length);
        }
    }
}
