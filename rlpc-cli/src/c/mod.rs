//! Prints a code as one C99 header. `docs/other-languages.md` describes the result.
//!
//! The C that is the same for every code is in `templates`, written for a code named `Op`. Every
//! header has its own copy of it, so headers from different releases can be included together.

mod codewords;
mod identifiers;
mod messages;
mod ranges;
mod reserved;
mod standard_macros;
mod symbols;
mod syntax;

use anyhow::{Context, Result, ensure};
use rlpc_codegen::internal::{RangeDesign, SpecSymbol, SymbolDesign, SymbolType};

use self::codewords::CodewordTable;
use self::identifiers::Prefix;
use self::ranges::RangeTable;
use self::syntax::CType;
pub(crate) use self::syntax::comment;
use crate::portable;

/// What a header needs besides the code.
pub(crate) struct Header<'a> {
    /// The code's name in Rust, from which every name in C is made.
    pub(crate) name: &'a str,
    /// The text that opens the header's first comment.
    pub(crate) doc: &'a str,
    pub(crate) symbol_type: &'a SymbolType,
    /// Whether strings and variants get a constant each.
    pub(crate) has_constants: bool,
}

/// The parts of a header that depend on the kind of code.
struct Coder {
    /// The type of a symbol in C.
    ty: CType,
    /// The tables, and the functions that write and read one symbol.
    parts: Vec<String>,
    /// Whether a stream can be decoded without its count of symbols.
    decodes_to_end: bool,
}

impl Header<'_> {
    pub(crate) fn print_symbols(&self, design: &SymbolDesign) -> Result<String> {
        ensure!(
            design.radix() == 2,
            "a C header holds a binary code, but this one has radix {}: `rlpc design --json` \
             gives its codewords",
            design.radix()
        );
        let (prefix, codewords) = (Prefix::new(self.name)?, CodewordTable::new(design));
        let values = symbols::values(design, self.symbol_type)?;
        let ty = CType::holding(values.iter().copied()).context(symbols::TOO_WIDE)?;
        let parts = symbols::coder(&prefix, &codewords, &values, ty);
        let decodes_to_end = !codewords.has_ambiguous_padding();
        self.assemble(design, &prefix, Coder { ty, parts, decodes_to_end })
    }

    pub(crate) fn print_ranges(&self, design: &RangeDesign) -> Result<String> {
        let (prefix, codewords) = (Prefix::new(self.name)?, CodewordTable::new(&design.arms));
        let ranges = RangeTable::new(&design.arms, self.symbol_type)?;
        let parts = ranges.coder(&prefix, &codewords);
        self.assemble(&design.arms, &prefix, Coder { ty: ranges.ty, parts, decodes_to_end: false })
    }

    fn assemble(&self, design: &SymbolDesign, prefix: &Prefix, coder: Coder) -> Result<String> {
        let are_numbered = symbols::are_numbered(self.symbol_type);
        let mut parts = vec![format!("typedef {} {};", coder.ty, prefix.public("symbol"))];
        if are_numbered && self.has_constants {
            parts.push(syntax::list("enum", prefix.constants(design.names())?));
        }
        let fields = design.symbols().iter().map(SpecSymbol::field_bits);
        let widest = design.lengths_in_use().map(u32::from).chain(fields).fold(0, u32::max);
        let word = syntax::arithmetic_type(widest);
        parts.push(
            prefix.fill(include_str!("templates/fields.h"), &[("bits", &bits(prefix, word))]),
        );
        parts.extend(coder.parts);
        parts.push(prefix.fill(include_str!("templates/streams.h"), &[]));
        if coder.decodes_to_end {
            parts.push(prefix.fill(include_str!("templates/decode_to_end.h"), &[]));
        }
        if are_numbered {
            parts.push(symbols::name_lookup(prefix, design.names()));
        }
        Ok(self.enclose(prefix, &self.about(design), design.fingerprint(), &parts))
    }

    /// The whole header: `parts`, and around them what every header has.
    fn enclose(&self, prefix: &Prefix, about: &str, fingerprint: u32, parts: &[String]) -> String {
        let values = [
            ("summary", &*portable::summary(self.doc, about)),
            ("guard", &prefix.guard(fingerprint)),
            ("fingerprint", &format!("{fingerprint:#010X}")),
            ("parts", &parts.join("\n\n")),
        ];
        prefix.fill(include_str!("templates/header.h"), &values) + "\n"
    }

    /// What the header's first comment says of the code.
    fn about(&self, design: &SymbolDesign) -> String {
        let lengths = Vec::from_iter(design.lengths_in_use().map(|length| length.to_string()));
        let (name, lengths) = (self.name, lengths.join(", "));
        let symbol = match self.symbol_type {
            SymbolType::Char => "a Unicode code point",
            SymbolType::Bool => "0 for false or 1 for true",
            ty if symbols::are_numbered(ty) => {
                "its index, from 0, among the symbols that have codewords, in declared order"
            }
            _ => "the same number as in Rust",
        };
        format!(
            "The prefix code `{name}`, for C99 and C++11. Its codeword lengths are: {lengths}.\n\
             A symbol is {symbol}."
        )
    }
}

/// The functions that read and write bits, for values of the type `word`.
fn bits(prefix: &Prefix, word: &str) -> String {
    prefix.fill(include_str!("templates/bits.h"), &[("word", word)])
}
