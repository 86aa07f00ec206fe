//! The options after the path in `file(..)`, which say how to read the file.

use rlpc_codegen::internal::{ColumnKey, FileOptions};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Ident, LitBool, LitInt, LitStr, Result};

use super::names::{equals, repeated_option, unknown_option};
use super::{lists, values};

/// Parses the rest of `input`, from the comma after the path.
pub(super) fn file_options(input: ParseStream) -> Result<FileOptions> {
    const NAMES: [&str; 4] = ["symbol", "weight", "delimiter", "verbatim"];
    let (mut options, mut seen) = (FileOptions::default(), Vec::new());
    lists::comma(input)?;
    while !input.is_empty() {
        let name = Ident::parse_any(input).map_err(|_| input.error("expected an option's name"))?;
        if !NAMES.iter().any(|known| name == known) {
            return Err(unknown_option(&name, &NAMES));
        }
        if seen.contains(&name) {
            return Err(repeated_option(&name));
        }
        equals(&name, input)?;
        match &*name.to_string() {
            "symbol" => options.symbol = Some(column(input)?),
            "weight" => options.weight = Some(column(input)?),
            "delimiter" => options.delimiter = Some(input.parse::<LitStr>()?.value()),
            _ => options.verbatim = input.parse::<LitBool>()?.value,
        }
        seen.push(name);
        lists::comma(input)?;
    }
    Ok(options)
}

fn column(input: ParseStream) -> Result<ColumnKey> {
    if input.peek(LitStr) {
        return Ok(ColumnKey::Heading(input.parse::<LitStr>()?.value()));
    }
    if !input.peek(LitInt) {
        return Err(input.error("expected a column: its heading in quotes, or its number from 1"));
    }
    values::whole(input, "a column's number", 1..=1 << 14).map(ColumnKey::Number)
}
