//! Reads a codewords file, which has an integer and its codeword on each line.
//!
//! A line is cut at tabs, commas and semicolons, or else at its first space. Blank lines, empty
//! cells and comments are ignored. So are titles and a header before the first row, except that a
//! header may put the column `codeword` first.

use std::path::Path;

use rlpc_solver::MAX_SYMBOLS;
use rlpc_weights::{FileError, SymbolClass, open, read_text, symbol_name};

use crate::symbol::{SpecSymbol, SymbolType};
use crate::visible::in_literal;

const DELIMITERS: [char; 3] = ['\t', ',', ';'];
const FORM: &str = "each line holds an integer and then its codeword";

/// Each symbol with its codeword as it is written, and the number of each one's line.
type Rows = (Vec<(SpecSymbol, String)>, Vec<usize>);

/// Reads the file at `path`, which errors call `label`. The caller checks the codewords.
pub(crate) fn read(path: &Path, label: &str, ty: &SymbolType) -> Result<Rows, FileError> {
    let fail = |line, message| FileError { line, message, ..FileError::default() }.in_file(label);
    if !matches!(ty, SymbolType::Integer(_)) {
        let message = format!(
            "the symbols in a codewords file are integers, but the type is `{ty}`: name an \
             integer type without an alias, or list the codewords in the source"
        );
        return Err(fail(None, message));
    }
    let text = read_text(open(path)?).map_err(|error| error.in_file(label))?.replace("\r\n", "\n");
    let (mut pairs, mut lines) = Rows::default();
    let mut is_codeword_first = false;
    for (line, number) in text.split(['\n', '\r']).zip(1..) {
        let in_line = |message| fail(Some(number), message);
        let mut cells = cells(without_comment(line));
        if cells.is_empty() {
            continue;
        }
        if pairs.is_empty() && is_title(&cells) {
            is_codeword_first = heads_codewords_first(line, &cells).map_err(in_line)?;
            continue;
        }
        if is_codeword_first {
            cells.reverse();
        }
        pairs.push(row(&cells, ty).map_err(in_line)?);
        lines.push(number);
        if pairs.len() > MAX_SYMBOLS {
            break;
        }
    }
    if pairs.is_empty() {
        return Err(fail(None, format!("the file has no codewords: {FORM}")));
    }
    Ok((pairs, lines))
}

/// A comment starts at `#` and a space. A spreadsheet's `#N/A` is no comment, or its row would be lost.
fn without_comment(line: &str) -> &str {
    let before = line.split("# ").next().unwrap_or_default();
    before.trim_end_matches('#').trim()
}

/// The cells of a line that are not empty.
fn cells(line: &str) -> Vec<&str> {
    let cells = match line.split_once(char::is_whitespace) {
        Some((first, rest)) if !line.contains(DELIMITERS) => vec![first, rest],
        _ => line.split(DELIMITERS).collect(),
    };
    cells.into_iter().map(unquote).filter(|cell| !cell.is_empty()).collect()
}

/// A cell without its quotes. `="0011"` and `'0011` are how a spreadsheet keeps leading zeros.
fn unquote(cell: &str) -> &str {
    let cell = cell.trim();
    let quoted = cell.trim_start_matches('=').strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    quoted.unwrap_or(cell).trim_matches('\'').trim()
}

/// Whether a line before the first row can be skipped. A line that starts with an integer or holds
/// a codeword is never skipped, since it may be a row with a typo.
fn is_title(cells: &[&str]) -> bool {
    let is_codeword = |cell: &&str| cell.chars().all(|c| "01_".contains(c) || c.is_whitespace());
    symbol_name(cells[0], SymbolClass::Integer).is_err() && !cells.iter().any(is_codeword)
}

/// Whether this is a header whose first column is `codeword`.
fn heads_codewords_first(line: &str, cells: &[&str]) -> Result<bool, String> {
    let is_first =
        cells.len() > 1 && cells[0].replace([' ', '_'], "").eq_ignore_ascii_case("codeword");
    // "codeword run" is a header, but "Codeword table" is a title.
    if is_first && !line.contains(DELIMITERS) {
        return Err("a header that puts the codewords first needs tabs, commas or semicolons \
                    between the columns. If this is a title, put `# ` before it"
            .to_owned());
    }
    Ok(is_first)
}

fn row(cells: &[&str], ty: &SymbolType) -> Result<(SpecSymbol, String), String> {
    let [symbol, codeword] = cells else {
        return Err(match cells {
            [only] => format!("this line has only `{}`, but {FORM}", in_literal(only, '`')),
            _ => format!("this line has {} cells, but {FORM}", cells.len()),
        });
    };
    let name = symbol_name(symbol, SymbolClass::Integer);
    let symbol = ty.symbol_from_file(&name.map_err(|cause| format!("{cause}: {FORM}"))?)?;
    Ok((symbol, codeword.replace(char::is_whitespace, "")))
}
