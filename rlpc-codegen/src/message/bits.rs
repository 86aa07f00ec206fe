//! What training chose for each field of a message, and where the message's bits go.

use rlpc_profile::file::{ProfileNode, ideal_codeword_bits};
use rlpc_tables::message::Kind;

use super::design::{DesignedNode, MessageDesign, NodeSymbol, Role};

/// The most untrained paths that a note names.
const MAX_NAMED_PATHS: usize = 5;

/// What one field adds to the mean message. A sequence has only the bits of its length here, and an
/// enum those that tell the variant.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldBits {
    /// The field's path.
    pub path: String,
    /// Its type, such as `Option<u16>`.
    pub type_name: String,
    /// How a number is coded, such as `change, 2 decimals`. It is empty for other fields.
    pub coding: String,
    /// Its mean bits in a message alone.
    pub mean_bits: f64,
    /// Its mean bits in a message of a series.
    pub series_bits: f64,
}

/// The sizes that a code's doc page and `rlpc design` show.
#[derive(Clone, Debug)]
pub struct SizeReport {
    /// Every field that takes bits, in the profile's order. An option is one field with its content,
    /// and a string with its length and bytes.
    pub fields: Vec<FieldBits>,
    /// The mean bits of a message alone.
    pub mean_bits: f64,
    /// The mean bits of a message in a series, if that is different.
    pub series_bits: Option<f64>,
    /// Sentences on how the sizes were found, and on what could be better. Code is in backticks.
    pub notes: Vec<String>,
}

impl MessageDesign {
    /// How many messages the profile was trained on.
    pub fn message_count(&self) -> u64 {
        self.nodes[0].profile.count
    }

    /// The size of a message and of each of its fields.
    pub fn sizes(&self) -> SizeReport {
        let mut fields = Vec::new();
        self.add_fields(&self.nodes[0], &mut fields);
        let total =
            |bits: fn(&FieldBits) -> f64| fields.iter().fold(0.0, |sum, field| sum + bits(field));
        let differs = fields.iter().any(|field| field.series_bits != field.mean_bits);
        SizeReport {
            mean_bits: total(|field| field.mean_bits),
            series_bits: differs.then(|| total(|field| field.series_bits)),
            notes: self.notes(),
            fields,
        }
    }

    fn add_fields<'a>(&'a self, mut node: &'a DesignedNode, fields: &mut Vec<FieldBits>) {
        let path = node.profile.path.clone();
        let (mut flag_bits, mut options) = (0.0, 0);
        while node.profile.kind == Kind::Option {
            let content = &self.nodes[node.profile.children[0]];
            flag_bits += if content.symbols.is_empty() { node.profile.count as f64 } else { 0.0 };
            (node, options) = (content, options + 1);
        }
        let kind = node.profile.kind;
        let per_message = |uses: fn(&ProfileNode) -> u64| {
            (flag_bits + self.total_bits(node, uses)) / self.message_count().max(1) as f64
        };
        let (mean_bits, series_bits) =
            (per_message(|change| change.alone), per_message(|change| change.count));
        if mean_bits > 0.0 {
            let type_name =
                format!("{}{}{}", "Option<".repeat(options), kind.name(), ">".repeat(options));
            fields.push(FieldBits {
                path,
                type_name,
                coding: self.coding(node),
                mean_bits,
                series_bits,
            });
        }
        if !kind.is_text() && !kind.is_number() && kind != Kind::Link {
            self.children(node).for_each(|child| self.add_fields(child, fields));
        }
    }

    /// The bits that all the training values at `node` take. `uses` says how many of them have enough
    /// values before them for the code of a change.
    fn total_bits(&self, node: &DesignedNode, uses: fn(&ProfileNode) -> u64) -> f64 {
        let ProfileNode { kind, count, bits, .. } = &node.profile;
        let none_count = node.symbol(Role::None).map_or(0, |none| none.arm.count);
        let each_value = |code: &DesignedNode| {
            let none_len = code.symbol(Role::None).map_or(0, |none| none.length);
            mean_bits(code) + none_count as f64 * f64::from(none_len) / (*count).max(1) as f64
        };
        let mut total = (*count).max(none_count.min(1)) as f64 * each_value(node);
        if kind.is_number() {
            // Each code takes over some of the values from the one before it.
            let mut before = node;
            for change in self.children(node) {
                total += uses(&change.profile).min(*count) as f64
                    * (each_value(change) - each_value(before));
                before = change;
            }
        } else if kind.is_text()
            && node.symbol(Role::Spare).is_some_and(|spelled| spelled.arm.count > 0)
        {
            // A measured size already includes the length and the bytes, with ideal codewords.
            let of_part = if bits.is_some() { excess_over_ideal } else { mean_bits };
            total += self
                .children(node)
                .map(|part| part.profile.count as f64 * of_part(part))
                .sum::<f64>();
        }
        total
    }

    fn coding(&self, node: &DesignedNode) -> String {
        let ProfileNode { kind, children, decimals, .. } = &node.profile;
        if !kind.is_number() {
            return String::new();
        }
        let mut parts = vec![["value", "change", "change of change"][children.len()].to_owned()];
        parts.extend(
            decimals.map(|d| format!("{} decimal{}", d.0, if d.0 == 1 { "" } else { "s" })),
        );
        let last_code = self.children(node).last().unwrap_or(node);
        parts.extend(last_code.profile.unit.map(|unit| format!("unit {}", unit.size)));
        parts.join(", ")
    }

    fn notes(&self) -> Vec<String> {
        let paths = |has: fn(&ProfileNode) -> bool| {
            let nodes = self.nodes.iter().filter(move |node| has(&node.profile));
            nodes.map(|node| {
                format!("`{}`", node.profile.path.escape_debug().to_string().replace('`', "'"))
            })
        };
        let mut notes = vec![String::from(match paths(|node| node.bits.is_some()).next() {
            Some(_) => {
                "Each field's size was measured on the last quarter of its values, with a code fitted to the rest."
            }
            None => {
                "The sizes are of the training messages themselves. Later messages may be larger."
            }
        })];
        notes.extend(paths(|node| node.is_time).map(|path| {
            format!(
                "{path} looks like a time that is written as text. As a number it would take far fewer \
                 bits: with chrono, use `#[serde(with = \"chrono::serde::ts_seconds\")]`."
            )
        }));
        let untrained = Vec::from_iter(paths(|node| node.kind == Kind::Untrained));
        if !untrained.is_empty() {
            let more = if untrained.len() > MAX_NAMED_PATHS { " and others" } else { "" };
            let named = untrained[..untrained.len().min(MAX_NAMED_PATHS)].join(", ");
            let fix = if self.is_complete {
                ""
            } else {
                " `Profile::complete` adds the paths that no message had."
            };
            notes.push(format!("The sizes leave out what is untrained: {named}{more}.{fix}"));
        }
        notes
    }
}

/// The mean bits of a value in the code of `node`, not counting `None`.
fn mean_bits(node: &DesignedNode) -> f64 {
    let ProfileNode { kind, arms, spare, bits, .. } = &node.profile;
    if *kind == Kind::Bool {
        return 1.0;
    }
    if let Some(measured) = bits {
        // The correction is an estimate, and no codeword is shorter than a bit.
        return (measured + excess_over_ideal(node)).max(1.0);
    }
    // The profile does not say which values escaped, so take them to be like the largest that it has.
    let largest = arms.iter().chain(spare).map(|arm| kind.default_bits(arm.last)).max();
    let escaped_bits = largest.unwrap_or(kind.key_bits());
    mean_by_counts(node, |symbol, _| {
        let field =
            if symbol.role == Role::Escape { escaped_bits } else { symbol.arm.field_bits() };
        f64::from(u32::from(symbol.length) + field)
    })
}

/// How much longer the mean codeword of `node` is than the ideal ones that training measured with.
/// That depends on the declaration's `max_distinct` and `lengths`.
fn excess_over_ideal(node: &DesignedNode) -> f64 {
    mean_by_counts(node, |symbol, total| {
        f64::from(symbol.length) - ideal_codeword_bits(symbol.arm.count, total, f64::log2)
    })
}

/// The mean of `bits` over the values of `node`. It gets a symbol and the total of the counts.
fn mean_by_counts(node: &DesignedNode, bits: impl Fn(&NodeSymbol, u64) -> f64) -> f64 {
    let symbols = node.symbols.iter().filter(|symbol| symbol.role != Role::None);
    let total = symbols.clone().fold(0_u64, |sum, symbol| sum.saturating_add(symbol.arm.count));
    symbols.fold(0.0, |sum, symbol| sum + symbol.arm.count as f64 * bits(symbol, total))
        / total.max(1) as f64
}
