//! Prints a message code as a C header. `docs/mixed-fleet.md` describes the result.
//!
//! `types` gives each path of the message a C type, and `tables` describes those types and their
//! codes. The C in `templates/messages` is the same for every code: it walks a value beside the tables.

mod tables;
mod types;

use anyhow::Result;
use rlpc_codegen::internal::{Kind, MessageDesign};

use self::tables::Tables;
use self::types::Types;
use super::Header;
use super::identifiers::Prefix;
use crate::portable;

/// The C that follows the tables, in order.
const CODER: [&str; 5] = [
    include_str!("../templates/messages/decimals.h"),
    include_str!("../templates/messages/numbers.h"),
    include_str!("../templates/messages/encode.h"),
    include_str!("../templates/messages/decode.h"),
    include_str!("../templates/messages/functions.h"),
];

/// A packet's version and end mark take this many bits.
const PACKET_BITS: u64 = 9;

impl Header<'_> {
    pub(crate) fn print_messages(&self, design: &MessageDesign) -> Result<String> {
        portable::check_trained(design, "C")?;
        let prefix = Prefix::new(self.name)?;
        let types = Types::new(design, &prefix, self.has_constants)?;
        let tables = Tables::new(design, &prefix, &types);
        let has = |kind| u8::from(design.nodes().iter().any(|node| node.profile.kind == kind));
        let max_items = design.options.max_items.unwrap_or(u64::MAX);
        let common = [
            ("version", &*design.version().to_string()),
            ("largest", &largest(design, &prefix)),
            ("kinds", &tables.kinds()),
            ("max_depth", &portable::max_depth(design).to_string()),
            ("max_items", &i128::from(max_items).min(tables.word().greatest()).to_string()),
            // C has no empty arrays.
            ("histories", &tables.history_count().max(1).to_string()),
            ("has_f32", &has(Kind::F32).to_string()),
            ("has_f64", &has(Kind::F64).to_string()),
        ];
        let [first, codeword] = tables.symbol_types().map(|ty| ty.to_string());
        let nodes = [("first", &*first), ("codeword", &codeword), ("tables", &tables.print())];
        let mut parts = vec![
            prefix.fill(include_str!("../templates/messages/common.h"), &common),
            types.print(),
            super::bits(&prefix, &tables.word().to_string()),
            prefix.fill(include_str!("../templates/messages/nodes.h"), &nodes),
        ];
        parts.extend(CODER.map(|template| prefix.fill(template, &[])));
        let about = format!(
            "The message code `{}`, for C99 and C++11. Its types come first, and the functions to \
             call come last.",
            self.name
        );
        Ok(self.enclose(&prefix, &about, design.fingerprint(), &parts))
    }
}

/// The constants for the largest message, if there is one.
fn largest(design: &MessageDesign, prefix: &Prefix) -> String {
    let Some(bits) = design.max_bits() else { return String::new() };
    let packet_size = bits.max(1).saturating_add(PACKET_BITS).div_ceil(8);
    let [bits, size, packet_size] = [bits, bits.div_ceil(8), packet_size].map(|n| n.to_string());
    let values = [("bits", &*bits), ("size", &size), ("packet_size", &packet_size)];
    format!("\n{}\n", prefix.fill(include_str!("../templates/messages/largest.h"), &values))
}
