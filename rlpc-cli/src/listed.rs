//! What `rlpc design` prints for a code whose codewords are listed.

use rlpc_codegen::internal::{ListedDesign, SymbolType};
use serde_json::{Value, json};

use crate::design::{shown_rows, spell, with_rest};
use crate::table;
use crate::table::Align::{Left, Right};

/// The report for people, with the codewords in declared order. `all` lists every one.
pub(crate) fn report(design: &ListedDesign, ty: &SymbolType, all: bool) -> String {
    let (symbols, lengths) = (design.symbols(), design.lengths());
    let row = |index: usize| {
        [spell(&symbols[index], ty), lengths[index].to_string(), design.codeword(index)]
    };
    let rows = Vec::from_iter((0..shown_rows(symbols.len(), all)).map(row));
    let columns = [("symbol", Left), ("length", Right), ("codeword", Left)];
    let codewords = with_rest(table::render(columns, &rows), symbols.len() - rows.len());
    let complete = if design.is_complete() { "yes" } else { "no: some bits start no codeword" };
    format!("Symbols      {} of type {ty}\nComplete     {complete}\n\n{codewords}", symbols.len())
}

pub(crate) fn json(design: &ListedDesign) -> Value {
    let symbols = design.symbols().iter().enumerate().map(|(index, symbol)| {
        let codeword = design.codeword(index);
        json!({ "symbol": symbol.name(), "length": codeword.len(), "codeword": codeword })
    });
    json!({ "listed": true, "complete": design.is_complete(), "symbols": symbols.collect::<Value>() })
}
