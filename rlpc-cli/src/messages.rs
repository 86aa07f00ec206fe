//! What `rlpc design` prints of a message code.

use rlpc_codegen::internal::{DesignedNode, FieldBits, MessageDesign, NodeSymbol, Role};
use rlpc_weights::printable;
use serde_json::{Value, json};

use crate::table;
use crate::table::Align::{Left, Right};

/// The mean size of a message, and each field's part in it.
pub(crate) fn report(design: &MessageDesign) -> String {
    let fingerprint = format!("Fingerprint  {:#010X}\n", design.fingerprint());
    if design.message_count() == 0 {
        return format!("Messages     none, so every field has its default code\n{fingerprint}");
    }
    let fields = design.field_bits();
    let total = fields.iter().fold(0.0, |sum, field| sum + field.mean_bits);
    let row = |FieldBits { path, type_name, mean_bits }: &FieldBits| {
        let share = format!("{:.1}%", 100.0 * mean_bits / total);
        [printable(path), type_name.clone(), format!("{mean_bits:.2}"), share]
    };
    let columns = [("field", Left), ("type", Left), ("mean bits", Right), ("share", Right)];
    format!(
        "Messages     {}\nMean size    {total:.2} bits, before padding\n{fingerprint}\n{}",
        design.message_count(),
        table::render(columns, &Vec::from_iter(fields.iter().map(row)))
    )
}

/// All that a decoder needs. `docs/format.md` defines it.
pub(crate) fn json(design: &MessageDesign) -> Value {
    let field = |field: FieldBits| {
        let mean_bits = (field.mean_bits * 1e6).round() / 1e6;
        json!({ "path": field.path, "type": field.type_name, "mean_bits": mean_bits })
    };
    json!({
        "fingerprint": format!("{:#010X}", design.fingerprint()),
        "messages": design.message_count(),
        "fields": design.field_bits().into_iter().map(field).collect::<Value>(),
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
    json!({
        "path": profile.path,
        "name": profile.name,
        "type": profile.kind.name(),
        "length": profile.len,
        "children": profile.children,
        "symbols": node.symbols.iter().map(symbol).collect::<Value>(),
    })
}
