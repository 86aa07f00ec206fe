//! The numbers, lengths and texts that `complete` offers to a type.

use rlpc_tables::message::Kind;

use crate::train::observed::{ObservedNode, ObservedTree};
use crate::train::values::Observation;

/// The most guesses for one value.
pub(super) const MOST_GUESSES: usize = 64;

/// The most items in a made-up collection.
const MOST_ITEMS: u64 = 256;

/// The examples that the messages had, at any path.
pub(super) struct Guesses(Vec<(Kind, Observation<'static>)>);

impl Guesses {
    pub(super) fn new(tree: &ObservedTree) -> Self {
        let mut examples = Vec::new();
        for node in &tree.nodes {
            let example = node.values.example.clone().map(|example| (node.kind, example));
            examples.extend(example.filter(|example| !examples.contains(example)));
        }
        Self(examples)
    }

    /// The guess that has `number`, for a value of this `kind` at `node`.
    ///
    /// The first guesses are 1 and the like, which `skip_serializing_if` does not usually leave out.
    /// Then come the node's own example, some common values, and the examples from other paths.
    pub(super) fn get(
        &self,
        kind: Kind,
        node: Option<&ObservedNode>,
        number: usize,
    ) -> Observation<'static> {
        let mut guesses = common_values(kind);
        if number > 0 {
            guesses.splice(1..1, node.and_then(|node| node.values.example.clone()));
            let others = self.0.iter().filter(|(other, _)| *other == kind);
            guesses.extend(others.map(|(_, example)| example.clone()));
        }
        if matches!(kind, Kind::Seq | Kind::Map) {
            // An empty collection would show nothing of its items.
            guesses.retain(|guess| matches!(guess, Observation::Key(1..=MOST_ITEMS)));
        }
        guesses.swap_remove(number % guesses.len())
    }
}

fn common_values(kind: Kind) -> Vec<Observation<'static>> {
    let key = |value: u8| match kind {
        Kind::F32 => kind.key_of_float(f32::from(value).to_bits().into()),
        Kind::F64 => kind.key_of_float(f64::from(value).to_bits()),
        _ if kind.is_signed() => kind.key_of_signed(value.into()),
        _ => value.into(),
    };
    let text = |bytes: &'static [u8]| Observation::Text(bytes.into());
    match kind {
        Kind::Str => {
            let texts =
                ["a", "1", "2000-01-01T00:00:00Z", "2000-01-01T00:00:00", "2000-01-01", "00:00:00"];
            texts.map(|guess| text(guess.as_bytes())).into()
        }
        // These are the sizes of addresses, identifiers, keys and signatures.
        Kind::Bytes => [1, 4, 6, 8, 16, 20, 32, 64].map(|len| text(&[1; 64][..len])).into(),
        _ => [1, 0, 2, 3, 4, 16, 32, 100].map(|value| Observation::Key(key(value))).into(),
    }
}
