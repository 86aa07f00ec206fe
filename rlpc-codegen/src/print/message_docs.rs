//! The doc page of a message code.

use super::docs::code_span;
use crate::message::{FieldBits, MessageDesign, SizeReport};

/// The most fields that a doc page lists.
const MAX_ROWS: usize = 256;

pub(super) fn page(design: &MessageDesign) -> Vec<String> {
    let (fingerprint, version) = (design.fingerprint(), design.version());
    let identity = format!("Fingerprint: `{fingerprint:#010X}`. Packets have version {version}.");
    if design.message_count() == 0 {
        let summary =
            "A message code that has not been trained, so every field has its default code.";
        return vec![summary.to_owned(), String::new(), identity];
    }
    let SizeReport { fields, mean_bits, series_bits, notes } = design.sizes();
    let in_series =
        series_bits.map(|bits| format!(", or **{bits:.1}** in a series")).unwrap_or_default();
    let mut lines = vec![
        format!("A message code, trained on {} messages.", design.message_count()),
        String::new(),
        format!("A message takes about **{mean_bits:.1} bits** before padding{in_series}."),
    ];
    lines.extend(design.max_bits().map(|bits| format!("None takes over {bits} bits.")));
    let header = "| field | type | coded as | mean bits alone | in a series |";
    lines.extend([&identity, "", header, "|:--|:--|:--|--:|--:|"].map(str::to_owned));
    lines.extend(fields.iter().take(MAX_ROWS).map(|field| {
        let FieldBits { path, type_name, coding, mean_bits, series_bits } = field;
        let path = code_span(&path.escape_debug().to_string());
        format!("| {path} | `{type_name}` | {coding} | {mean_bits:.2} | {series_bits:.2} |")
    }));
    let cut = (fields.len() > MAX_ROWS)
        .then(|| format!("These are the first {MAX_ROWS} of {} fields.", fields.len()));
    lines.extend(cut.into_iter().chain(notes).flat_map(|note| [String::new(), note]));
    lines
}
