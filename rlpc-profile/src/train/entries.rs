//! Turns what training has seen into the entries of a profile.

use std::cmp::Reverse;

use rlpc_tables::message::{Kind, MAX_ARMS};

use super::histogram::{Bin, Histogram};
use super::observed::{ObservedNode, ObservedTree};
use super::ranges;
use crate::file::json::JsonEntry;
use crate::file::{spell_range, step};

/// An entry for each node, in preorder. A tree that has seen nothing has none.
pub(super) fn of(tree: &ObservedTree) -> Vec<JsonEntry> {
    let mut entries = Vec::new();
    if tree.nodes[0].kind != Kind::Untrained {
        add(tree, &tree.nodes[0], &mut entries);
    }
    entries
}

fn add(tree: &ObservedTree, node: &ObservedNode, entries: &mut Vec<JsonEntry>) {
    let mut children = Vec::from_iter(node.children.iter().map(|&child| &tree.nodes[child]));
    let mut entry = JsonEntry { count: Some(node.count), ..bare(node.path.clone(), node.kind) };
    match node.kind {
        Kind::Untrained => entry.count = None,
        Kind::Unit | Kind::Bool => {}
        Kind::Link => (entry.link, entry.count) = (children.pop().map(|to| to.path.clone()), None),
        Kind::Option => entry.none = Some(node.without_key),
        Kind::Tuple | Kind::Array => entry.len = Some(node.len as u16),
        Kind::Struct => {
            entry.fields = Some(children.iter().map(|child| child.name.to_owned()).collect())
        }
        Kind::Enum => add_variants(node, &mut children, &mut entry),
        Kind::Str | Kind::Bytes => return add_text(node, entry, entries),
        _ => add_ranges(node.kind, &node.keys, node.without_key, &mut entry),
    }
    entries.push(entry);
    for child in &children {
        add(tree, child, entries);
    }
    // An option that was always `None`, or a collection that was always empty, has seen no child.
    let needed = match node.kind {
        Kind::Option | Kind::Seq => 1,
        Kind::Map => 2,
        _ => 0,
    };
    for number in children.len()..needed {
        entries.push(bare(child_path(node, number), Kind::Untrained));
    }
}

fn bare(path: String, kind: Kind) -> JsonEntry {
    JsonEntry { path: Some(path), kind: Some(kind.name().to_owned()), ..JsonEntry::default() }
}

fn child_path(node: &ObservedNode, number: usize) -> String {
    format!("{}{}", node.path, step(node.kind, number, ""))
}

fn add_ranges(kind: Kind, keys: &Histogram, without_key: u64, entry: &mut JsonEntry) {
    let choice = ranges::choose(kind, keys);
    let pair = |bin: &Bin| (spell_range(kind, bin.first, bin.last), bin.count);
    entry.ranges = Some(choice.ranges.iter().map(pair).collect());
    entry.spare = choice.spare.as_ref().map(pair);
    entry.other = Some(choice.other + without_key);
}

/// Lists the commonest variants, and leaves only those among the `children`.
fn add_variants(node: &ObservedNode, children: &mut Vec<&ObservedNode>, entry: &mut JsonEntry) {
    let bins = node.keys.bins(usize::MAX);
    let count_of = |child: &ObservedNode| {
        let bin = bins.get(bins.partition_point(|bin| bin.last < child.number as u64));
        bin.map_or(0, |bin| bin.count)
    };
    children.sort_by_key(|child| Reverse(count_of(child)));
    children.truncate(MAX_ARMS);
    children.sort_by_key(|child| child.number);
    let listed: u64 = children.iter().map(|child| count_of(child)).sum();
    let variant =
        |child: &&ObservedNode| (child.number as u32, child.name.to_owned(), count_of(child));
    entry.variants = Some(children.iter().map(variant).collect());
    entry.other = Some(node.count.saturating_sub(listed));
}

fn add_text(node: &ObservedNode, mut entry: JsonEntry, entries: &mut Vec<JsonEntry>) {
    let (strings, spelled) = node.texts.choose(node.count);
    entry.strings = (node.kind == Kind::Str).then_some(strings);
    (entry.spelled, entry.other) = (Some(spelled.count), Some(0));
    entries.push(entry);
    for (number, (kind, keys)) in
        [(Kind::U64, spelled.lengths), (Kind::U8, spelled.bytes)].iter().enumerate()
    {
        let count = keys.bins(1).first().map_or(0, |bin| bin.count);
        let mut entry = JsonEntry { count: Some(count), ..bare(child_path(node, number), *kind) };
        add_ranges(*kind, keys, 0, &mut entry);
        entries.push(entry);
    }
}
