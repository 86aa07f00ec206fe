//! The C for a code in which each codeword stands for one symbol.
//!
//! To write a symbol, the header finds its *row* in tables that are in order of value.

use anyhow::{Context, Result, bail};
use rlpc_codegen::internal::{SpecSymbol, SymbolDesign, SymbolType};

use super::codewords::CodewordTable;
use super::identifiers::Prefix;
use super::syntax::{self, CType, MAX_STRING, integer, table, unsigned_table};

/// Values index the tables directly if that takes at most this many rows for each symbol.
const MAX_ROWS_PER_SYMBOL: usize = 3;

pub(super) const TOO_WIDE: &str = "these values fit neither `int64_t` nor `uint64_t`, and C99 has no \
                                   wider type: narrow the code's symbols";

/// Whether C represents each symbol by its index in declared order, as for strings and variants.
pub(super) fn are_numbered(ty: &SymbolType) -> bool {
    matches!(ty, SymbolType::Str | SymbolType::Other(_))
}

/// Each symbol's value in C.
pub(super) fn values(design: &SymbolDesign, ty: &SymbolType) -> Result<Vec<i128>> {
    let value = |(index, symbol): (usize, &SpecSymbol)| match symbol {
        SpecSymbol::Path { .. } if !matches!(ty, SymbolType::Other(_)) => bail!(
            "the value of the constant `{symbol}` cannot be known from the declaration alone: \
             write it as a literal"
        ),
        SpecSymbol::Char(character) => Ok(u32::from(*character).into()),
        SpecSymbol::Bool(truth) => Ok((*truth).into()),
        _ if are_numbered(ty) => Ok(index as i128),
        _ => symbol.name().parse().ok().context(TOO_WIDE),
    };
    design.symbols().iter().enumerate().map(value).collect()
}

/// The tables, and the functions that write and read one symbol.
pub(super) fn coder(
    prefix: &Prefix,
    codewords: &CodewordTable<'_>,
    values: &[i128],
    ty: CType,
) -> Vec<String> {
    let value_table = |name: &str, indices: &[usize]| {
        table(ty, name, indices.iter().map(|&index| integer(values[index])).collect())
    };
    let mut sorted = Vec::from_iter(0..values.len());
    sorted.sort_by_key(|&index| values[index]);
    let least = values[sorted[0]];
    let span = values[sorted[sorted.len() - 1]] - least + 1;

    // The index of the symbol in each row, if any, and the function that finds a symbol's row.
    let (rows, finder) = if span <= (MAX_ROWS_PER_SYMBOL * values.len()) as i128 {
        let mut rows = vec![None; span as usize];
        for (index, value) in values.iter().enumerate() {
            rows[(value - least) as usize] = Some(index);
        }
        (rows, direct_row(prefix, least, span as u64, ty))
    } else {
        let name = prefix.private("symbols");
        let finder = searched_row(prefix, &name, &name, sorted.len());
        let finder = format!("{}\n\n{finder}", value_table(&name, &sorted));
        (sorted.into_iter().map(Some).collect(), finder)
    };
    vec![
        codeword_tables(prefix, codewords, &rows),
        value_table(&prefix.private("symbols_by_rank"), &codewords.by_rank),
        finder,
        codewords.decoder(prefix),
        prefix.fill(include_str!("templates/symbols.h"), &[("rows", &rows.len().to_string())]),
    ]
}

/// The codeword and the length in each row. A row with no symbol has length 0.
pub(super) fn codeword_tables(
    prefix: &Prefix,
    codewords: &CodewordTable<'_>,
    rows: &[Option<usize>],
) -> String {
    let column = |name, cell: &dyn Fn(usize) -> u64| {
        unsigned_table(&prefix.private(name), rows.iter().map(|row| row.map_or(0, cell)))
    };
    let lengths = column("lengths", &|index| codewords.lengths[index].into());
    format!("{}\n{lengths}", column("codewords", &|index| codewords.values[index]))
}

/// The C function that finds a row by subtracting `least`. A smaller value wraps to a large offset,
/// and fails the bounds check.
fn direct_row(prefix: &Prefix, least: i128, rows: u64, ty: CType) -> String {
    let offset = syntax::arithmetic_type(ty.bits.max(CType::up_to(rows).bits));
    let minus_least = match least {
        0 => String::new(),
        1.. => format!(" - {least}u"),
        _ => format!(" + {}u", -least),
    };
    let values = [("offset", offset), ("minus_least", &minus_least), ("rows", &rows.to_string())];
    prefix.fill(include_str!("templates/direct_row.h"), &values)
}

/// The C function that finds a row by binary search, in the tables named `firsts` and `lasts`.
pub(super) fn searched_row(prefix: &Prefix, firsts: &str, lasts: &str, rows: usize) -> String {
    let values = [("firsts", firsts), ("lasts", lasts), ("rows", &rows.to_string())];
    prefix.fill(include_str!("templates/searched_row.h"), &values)
}

/// The function that gives a numbered symbol's name.
pub(super) fn name_lookup(prefix: &Prefix, names: &[String]) -> String {
    let (mut tables, mut pointers) = (Vec::new(), Vec::new());
    for (index, name) in names.iter().enumerate() {
        if name.len() <= MAX_STRING {
            pointers.push(syntax::string(name));
        } else {
            let array = format!("long_name_{index}");
            tables.push(table(
                "char",
                &array,
                name.bytes().chain([0]).map(syntax::character).collect(),
            ));
            pointers.push(array);
        }
    }
    tables.push(table("char *const", "names", pointers));
    tables.push(unsigned_table("sizes", names.iter().map(|name| name.len() as u64)));
    let (tables, rows) = (syntax::indent(&tables.join("\n")), names.len().to_string());
    prefix.fill(include_str!("templates/names.h"), &[("tables", &tables), ("rows", &rows)])
}
