//! Turns a profile's entries into a tree, and checks everything that the format requires.
//!
//! The entries are in preorder, and each says which children it has. So the tree is read by
//! recursive descent, which knows the path that the next entry must have.

use rlpc_tables::message::{Kind, MAX_ARMS, MAX_DEPTH, MAX_FREQUENT_LEN, MAX_TUPLE_LEN};

use super::json::{FIX, JsonEntry};
use super::values::{parse_range, spell_range};
use super::{MAX_NODES, ProfileArm, ProfileNode, ROOT, step};

/// The nodes for `entries`. With no entries, the root is untrained.
pub(super) fn tree(entries: &[JsonEntry]) -> Result<Vec<ProfileNode>, String> {
    if entries.len() > MAX_NODES {
        return Err(format!("the profile has over {MAX_NODES} nodes; {FIX}"));
    }
    if entries.is_empty() {
        return Ok(vec![new_node(ROOT.to_owned(), String::new(), Kind::Untrained)]);
    }
    let mut reader = TreeReader { entries, nodes: Vec::new(), ancestors: Vec::new() };
    reader.node(ROOT.to_owned(), String::new())?;
    match entries.get(reader.nodes.len()) {
        Some(extra) => {
            Err(damaged(extra.path.as_deref().unwrap_or(""), "no node has it as a child"))
        }
        None => Ok(reader.nodes),
    }
}

fn damaged(path: &str, fault: &str) -> String {
    format!("the profile is damaged at `{}`: {fault}; {FIX}", path.escape_debug())
}

fn new_node(path: String, name: String, kind: Kind) -> ProfileNode {
    let (children, arms) = Default::default();
    ProfileNode {
        path,
        name,
        kind,
        count: 0,
        children,
        len: 0,
        arms,
        spare: None,
        other: 0,
        none: 0,
    }
}

struct TreeReader<'a> {
    entries: &'a [JsonEntry],
    nodes: Vec<ProfileNode>,
    /// The indices of the nodes above the one that is being read.
    ancestors: Vec<usize>,
}

impl TreeReader<'_> {
    /// Reads the next entry and its descendants, and returns its node's index.
    fn node(&mut self, path: String, name: String) -> Result<usize, String> {
        let (entries, place) = (self.entries, self.nodes.len());
        let entry = entries.get(place).filter(|entry| entry.path.as_ref() == Some(&path));
        let entry = entry.ok_or_else(|| damaged(&path, "this node is missing, or out of order"))?;
        let (node, names) =
            self.read(entry, &path, name).map_err(|fault| damaged(&path, &fault))?;
        let kind = node.kind;
        self.nodes.push(node);

        self.ancestors.push(place);
        for (number, name) in names.into_iter().enumerate() {
            let child = self.node(format!("{path}{}", step(kind, number, &name)), name)?;
            self.nodes[place].children.push(child);
            let expected = [Kind::U64, Kind::U8].get(number).filter(|_| kind.is_text());
            if let Some(expected) = expected.filter(|&&expected| self.nodes[child].kind != expected)
            {
                let fault = format!("its type must be `{}`", expected.name());
                return Err(damaged(&self.nodes[child].path, &fault));
            }
        }
        self.ancestors.pop();
        Ok(place)
    }

    /// The node for `entry`, and a name for each child that it must have.
    fn read(
        &self,
        entry: &JsonEntry,
        path: &str,
        name: String,
    ) -> Result<(ProfileNode, Vec<String>), String> {
        // A variant and its content are one level of a value, but two nodes.
        if self.ancestors.len() > 2 * MAX_DEPTH + 2 {
            return Err("it is nested deeper than any message can be".to_owned());
        }
        let kind = entry.kind.as_deref().ok_or("it has no `type`")?;
        let kind =
            Kind::named(kind).ok_or_else(|| format!("`{}` is not a type", kind.escape_debug()))?;
        check_keys(entry, kind)?;
        let mut node = ProfileNode {
            count: entry.count.unwrap_or(0),
            len: entry.len.unwrap_or(0),
            arms: arms(entry, kind)?,
            spare: spare(entry, kind)?,
            other: entry.other.unwrap_or(0),
            none: entry.none.unwrap_or(0),
            ..new_node(path.to_owned(), name, kind)
        };
        let unnamed = |count: usize| vec![String::new(); count];
        let names = match kind {
            Kind::Link => {
                let is_target =
                    |&&place: &&usize| entry.link.as_ref() == Some(&self.nodes[place].path);
                node.children
                    .push(*self.ancestors.iter().find(is_target).ok_or("`to` names no ancestor")?);
                Vec::new()
            }
            Kind::Array if usize::from(node.len) <= MAX_TUPLE_LEN => {
                return Err(format!("an array of up to {MAX_TUPLE_LEN} items must be a `tuple`"));
            }
            Kind::Struct => entry.fields.clone().unwrap_or_default(),
            Kind::Enum => node.arms.iter().map(|arm| arm.text.clone()).collect(),
            Kind::Tuple => unnamed(node.len.into()),
            Kind::Option | Kind::Seq | Kind::Array => unnamed(1),
            Kind::Map | Kind::Str | Kind::Bytes => unnamed(2),
            _ => Vec::new(),
        };
        Ok((node, names))
    }
}

/// Checks that `entry` has the keys of its `kind` and no others.
fn check_keys(entry: &JsonEntry, kind: Kind) -> Result<(), String> {
    let required: &[&str] = match kind {
        Kind::Untrained | Kind::Unit | Kind::Bool => &[],
        Kind::Link => &["to"],
        Kind::Tuple | Kind::Array => &["length"],
        Kind::Option => &["none"],
        Kind::Struct => &["fields"],
        Kind::Enum => &["variants", "other"],
        Kind::Str => &["strings", "spelled", "other"],
        Kind::Bytes => &["spelled", "other"],
        _ => &["ranges", "other"],
    };
    let present = Vec::from_iter(entry.members().map(|(key, _)| key));
    if let Some(key) = required.iter().find(|key| !present.contains(key)) {
        return Err(format!("it has no `{key}`"));
    }
    let is_optional = |key: &str| {
        matches!(key, "path" | "type" | "count") || key == "spare" && required.contains(&"ranges")
    };
    match present.into_iter().find(|key| !required.contains(key) && !is_optional(key)) {
        Some(key) => Err(format!("a node of the type `{}` cannot have `{key}`", kind.name())),
        None => Ok(()),
    }
}

fn arms(entry: &JsonEntry, kind: Kind) -> Result<Vec<ProfileArm>, String> {
    let ranges = entry.ranges.iter().flatten().map(|pair| range(kind, pair));
    let mut arms = ranges.collect::<Result<Vec<_>, _>>()?;
    arms.extend(entry.variants.iter().flatten().map(|(index, name, count)| ProfileArm {
        first: (*index).into(),
        last: (*index).into(),
        text: name.clone(),
        count: *count,
    }));
    arms.extend(entry.strings.iter().flatten().map(|(text, count)| ProfileArm {
        text: text.clone(),
        count: *count,
        ..ProfileArm::default()
    }));
    if arms.len() > MAX_ARMS {
        return Err(format!("it has over {MAX_ARMS} ranges, variants or strings"));
    }
    if kind == Kind::Str && arms.iter().any(|arm| arm.text.len() > MAX_FREQUENT_LEN) {
        return Err(format!("one of its strings has over {MAX_FREQUENT_LEN} bytes"));
    }
    for (before, after) in arms.iter().zip(arms.iter().skip(1)) {
        if kind == Kind::Str && before.text >= after.text {
            return Err(format!(
                "{:?} must come after {:?}, in order of bytes, or not at all",
                before.text, after.text
            ));
        }
        if kind != Kind::Str && before.last >= after.first {
            let [before, after] = [before, after].map(|arm| spell_range(kind, arm.first, arm.last));
            return Err(format!("`{after}` overlaps `{before}`, or should come before it"));
        }
    }
    Ok(arms)
}

fn spare(entry: &JsonEntry, kind: Kind) -> Result<Option<ProfileArm>, String> {
    match entry.spelled {
        Some(count) => Ok(Some(ProfileArm { count, ..ProfileArm::default() })),
        None => entry.spare.as_ref().map(|pair| range(kind, pair)).transpose(),
    }
}

fn range(kind: Kind, (text, count): &(String, u64)) -> Result<ProfileArm, String> {
    let shown = text.escape_debug();
    match parse_range(kind, text) {
        Some((first, last)) if first <= last => {
            Ok(ProfileArm { first, last, text: String::new(), count: *count })
        }
        Some(_) => Err(format!("the range `{shown}` is empty")),
        None => Err(format!("`{shown}` is not a value or a range of the type `{}`", kind.name())),
    }
}
