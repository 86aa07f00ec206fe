//! What `rlpc design` prints of a message code.

use rlpc_codegen::internal::{
    DesignedNode, FieldBits, MessageDesign, NodeSymbol, Role, SizeReport,
};
use rlpc_weights::printable;
use serde_json::{Value, json};

use crate::table;
use crate::table::Align::{Left, Right};

/// The mean size of a message, and how each field is coded and what it takes.
pub(crate) fn report(design: &MessageDesign) -> String {
    let (fingerprint, version) = (design.fingerprint(), design.version());
    let largest =
        design.max_bits().map(|bits| format!("Largest      {bits} bits\n")).unwrap_or_default();
    let facts = format!("{largest}Fingerprint  {fingerprint:#010X}\nVersion      {version}\n");
    if design.message_count() == 0 {
        return format!("Messages     none, so every field has its default code\n{facts}");
    }
    let SizeReport { fields, mean_bits: total, series_bits: series_total, notes } = design.sizes();
    let row = |FieldBits { path, type_name, coding, mean_bits, series_bits }: &FieldBits| {
        let in_series = series_total.map(|_| format!("{series_bits:.2}")).unwrap_or_default();
        let share = format!("{:.1}%", 100.0 * series_bits / series_total.unwrap_or(total));
        [
            printable(path),
            type_name.clone(),
            coding.clone(),
            format!("{mean_bits:.2}"),
            in_series,
            share,
        ]
    };
    let columns = [
        ("field", Left),
        ("type", Left),
        ("coded as", Left),
        ("mean bits", Right),
        ("in a series", Right),
        ("share", Right),
    ];
    let in_series =
        series_total.map(|bits| format!("In a series  {bits:.2} bits\n")).unwrap_or_default();
    format!(
        "Messages     {}\nMean size    {total:.2} bits, before padding\n{in_series}{facts}\n{}\n{}\n",
        design.message_count(),
        table::render(columns, &Vec::from_iter(fields.iter().map(row))),
        notes.join("\n")
    )
}

/// All that a decoder needs. `docs/format.md` defines it.
pub(crate) fn json(design: &MessageDesign) -> Value {
    let rounded = |bits: f64| (bits * 1e6).round() / 1e6;
    let field = |field: &FieldBits| {
        json!({
            "path": field.path,
            "type": field.type_name,
            "coded_as": field.coding,
            "mean_bits": rounded(field.mean_bits),
            "series_bits": rounded(field.series_bits),
        })
    };
    let sizes = design.sizes();
    json!({
        "fingerprint": format!("{:#010X}", design.fingerprint()),
        "version": design.version(),
        "max_depth": design.options.max_depth,
        "max_items": design.options.max_items,
        "max_bits": design.max_bits(),
        "messages": design.message_count(),
        "fields": sizes.fields.iter().map(field).collect::<Value>(),
        "notes": sizes.notes,
        "nodes": design.nodes().iter().map(node).collect::<Value>(),
    })
}

fn node(node: &DesignedNode) -> Value {
    let profile = &node.profile;
    let symbol = |symbol: &NodeSymbol| {
        let NodeSymbol { role, arm, codeword, length } = symbol;
        let codeword = format!("{codeword:0width$b}", width = usize::from(*length));
        let mut entry =
            json!({ "symbol": node.name_of(symbol), "length": length, "codeword": codeword });
        match (role, profile.kind.is_text()) {
            (Role::Arm, true) => entry["string"] = arm.text.clone().into(),
            // As text, since a 64-bit key does not survive every JSON reader.
            (Role::Arm | Role::Spare, false) => {
                entry["first"] = arm.first.to_string().into();
                entry["field_bits"] = arm.field_bits().into();
            }
            _ => {}
        }
        entry
    };
    let mut entry = json!({
        "path": profile.path,
        "name": profile.name,
        "type": profile.kind.name(),
        "length": profile.len,
        "children": profile.children,
        "symbols": node.symbols.iter().map(symbol).collect::<Value>(),
    });
    if let Some(decimals) = profile.decimals {
        entry["decimals"] = decimals.0.into();
    }
    if let Some(unit) = profile.unit {
        (entry["unit"], entry["remainder"]) = (unit.size.into(), unit.remainder.into());
    }
    if !profile.escaped.is_empty() {
        entry["escaped"] = profile.escaped.clone().into();
    }
    entry
}
