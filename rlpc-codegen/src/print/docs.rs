//! A code's doc page: its figures, and a table of codewords.

use crate::design::{ListedDesign, RangeDesign, SymbolDesign};
use crate::integer::IntegerType;
use crate::shares::shares;
use crate::symbol::{SpecSymbol, SymbolType};

/// The most codewords that a page lists.
const MAX_ROWS: usize = 64;

const TABLE_HEAD: [&str; 3] = ["", "| symbol | length | codeword |", "|:--|--:|:--|"];

/// The page of a code over an alphabet, as lines of Markdown.
pub(super) fn symbol_page(design: &SymbolDesign) -> Vec<String> {
    page(design, summary(design, "prefix", "symbol"), None)
}

/// The page of a range code, as lines of Markdown.
pub(super) fn range_page(design: &RangeDesign) -> Vec<String> {
    let bits = design.mean_field_bits();
    let fields = format!("The fields that follow the codewords add **{bits:.3} bits** a value.");
    page(&design.arms, summary(&design.arms, "range", "arm"), Some(fields))
}

/// The page of a code whose codewords are listed, as lines of Markdown.
pub(super) fn listed_page(design: &ListedDesign) -> Vec<String> {
    let count = design.symbols.len();
    let symbols = if count == 1 { "1 symbol".to_owned() } else { format!("{count} symbols") };
    let mut lines = vec![format!("A prefix code that lists the codewords of {symbols}.")];
    if !design.is_complete() {
        lines.push("Some patterns of bits start no codeword.".to_owned());
    }
    lines.extend(TABLE_HEAD.map(str::to_owned));
    for (index, symbol) in design.symbols.iter().enumerate().take(MAX_ROWS) {
        let (symbol, codeword) = (symbol_cell(&design.symbol_type, symbol), design.codeword(index));
        lines.push(format!("| {symbol} | {} | `{codeword}` |", codeword.len()));
    }
    if count > MAX_ROWS {
        lines.extend([String::new(), format!("These are the first {MAX_ROWS} of {symbols}.")]);
    }
    lines
}

fn page(design: &SymbolDesign, summary: String, more_figures: Option<String>) -> Vec<String> {
    let mut lines = vec![summary, String::new()];
    if let Some(figures) = design.figures() {
        let unit = unit(design);
        lines.push(format!(
            "Mean length: **{:.3} {unit}s** a symbol. Huffman's code takes {:.3}, and the entropy \
             is {:.3}.",
            figures.mean_length, figures.huffman_mean_length, figures.entropy
        ));
    }
    lines.extend(more_figures);
    if let Some(tree) = design.tree() {
        let count = tree.nodes.len();
        let nodes = if count == 1 { "node" } else { "nodes" };
        lines.push(format!("Its frames have version 2, and follow a tree of {count} {nodes}."));
    }
    lines.push(format!("Fingerprint: `{:#010X}`.", design.fingerprint()));
    lines.extend(TABLE_HEAD.map(str::to_owned));
    for index in rows(design) {
        let symbol = symbol_cell(&design.symbol_type, &design.symbols[index]);
        let codeword = design.codeword(index);
        let field = match design.symbols[index].field_bits() {
            0 => String::new(),
            bits => format!(", then {bits} plain bits").replace(" 1 plain bits", " 1 plain bit"),
        };
        lines.push(format!("| {symbol} | {} | `{codeword}`{field} |", design.lengths[index]));
    }
    if design.symbols.len() > MAX_ROWS {
        let which =
            if design.weights().is_some() { "commonest symbols" } else { "shortest codewords" };
        let note = format!("These are the {MAX_ROWS} {which} of {}.", design.symbols.len());
        lines.extend([String::new(), note]);
    }
    lines
}

/// The indices of the symbols that the page lists. If all fit, they are in declared order. Otherwise
/// the commonest come first, or with no weights those that have the shortest codewords.
fn rows(design: &SymbolDesign) -> Vec<usize> {
    let mut indices = Vec::from_iter(0..design.symbols.len());
    if indices.len() > MAX_ROWS {
        match design.weights().map(shares) {
            Some(shares) => indices.sort_by(|&a, &b| shares[b].total_cmp(&shares[a])),
            None => indices.sort_by_key(|&index| design.lengths[index]),
        }
        indices.truncate(MAX_ROWS);
    }
    indices
}

fn unit(design: &SymbolDesign) -> &'static str {
    if design.radix() == 2 { "bit" } else { "digit" }
}

/// The page's first sentence. `kind` and `symbol` are what it calls the code and each of its symbols.
fn summary(design: &SymbolDesign, kind: &str, symbol: &str) -> String {
    let plural = |is_one: bool| if is_one { "" } else { "s" };
    let mut lengths: Vec<String> = design.lengths_in_use().map(|l| l.to_string()).collect();
    let longest = lengths.pop().unwrap_or_default();
    let shorter = if lengths.is_empty() { String::new() } else { lengths.join(", ") + " and " };
    let base =
        if design.radix() == 2 { String::new() } else { format!(" in base {}", design.radix()) };
    format!(
        "A {kind} code{base} for {} {symbol}{}, with codewords of {shorter}{longest} {}{}.",
        design.symbols.len(),
        plural(design.symbols.len() == 1),
        unit(design),
        plural(longest == "1"),
    )
}

/// A symbol as a Rust literal. A byte that is a visible character is shown both ways: `97 b'a'`.
fn symbol_cell(ty: &SymbolType, symbol: &SpecSymbol) -> String {
    let cell = code_span(&symbol.to_string());
    let is_byte = matches!(ty, SymbolType::Integer(IntegerType::BYTE));
    match symbol.ordinal().map(|value| char::from(value.to_bits() as u8)) {
        Some(ascii @ ' '..='~') if is_byte => {
            format!("{cell} {}", code_span(&format!("b{}", SpecSymbol::Char(ascii))))
        }
        _ => cell,
    }
}

/// One line of text as a code span in a table, where nothing in it can be read as markup.
pub(super) fn code_span(text: &str) -> String {
    inline_code(text).replace('|', "\\|")
}

/// One line of text as a code span outside a table.
pub(super) fn inline_code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let margin = if longest_run > 0 || text.is_empty() { " " } else { "" };
    format!("{fence}{margin}{text}{margin}{fence}")
}
