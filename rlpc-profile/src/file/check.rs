//! Turns a profile's entries into a tree, and checks everything that the format requires.
//!
//! The entries are in preorder, and each says which children it has. So the tree is read by
//! recursive descent, which knows the path that the next entry must have.

use rlpc_tables::message::{Decimals, Kind, MAX_DEPTH, MAX_DIFFERENCES, MAX_TUPLE_LEN};

use super::arms;
use super::json::{FIX, JsonEntry, JsonProfile, NEW_IN_VERSION_2};
use super::{MAX_NODES, ProfileNode, ROOT, step};

/// The nodes of `profile`. With no entries, the root is untrained.
pub(super) fn tree(profile: &JsonProfile) -> Result<Vec<ProfileNode>, String> {
    let (version, entries) = (profile.version, &profile.entries[..]);
    if entries.len() > MAX_NODES {
        return Err(format!("the profile has over {MAX_NODES} nodes; {FIX}"));
    }
    if entries.is_empty() {
        return Ok(vec![new_node(ROOT.to_owned(), String::new(), Kind::Untrained)]);
    }
    let mut reader = TreeReader { version, entries, nodes: Vec::new(), ancestors: Vec::new() };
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
    let (children, arms, escaped) = Default::default();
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
        decimals: None,
        unit: None,
        escaped,
        alone: 0,
        bits: None,
        is_time: false,
    }
}

struct TreeReader<'a> {
    version: u64,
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
            let expected = match number {
                _ if kind.is_number() => Some(kind.signed()),
                0 => kind.is_text().then_some(Kind::U64),
                _ => kind.is_text().then_some(Kind::U8),
            };
            if let Some(expected) = expected.filter(|&expected| self.nodes[child].kind != expected)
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
        let parent = self.ancestors.last().map(|&parent| self.nodes[parent].kind);
        check_keys(entry, kind, parent, self.version)?;
        let mut node = ProfileNode {
            count: entry.count.unwrap_or(0),
            len: entry.len.unwrap_or(0),
            other: entry.other.unwrap_or(0),
            none: entry.none.unwrap_or(0),
            decimals: entry.decimals.map(Decimals),
            alone: entry.alone.unwrap_or(0),
            bits: entry.bits,
            is_time: entry.time.unwrap_or(false),
            ..new_node(path.to_owned(), name, kind)
        };
        if entry.decimals.is_some_and(|decimals| decimals > Decimals::max(kind)) {
            return Err(format!("`decimals` must be from 0 to {}", Decimals::max(kind)));
        }
        if entry.bits.is_some_and(|bits| !(0.0..=f64::from(u32::MAX)).contains(&bits)) {
            return Err("`bits` is not a possible size".to_owned());
        }
        arms::read(entry, &mut node)?;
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
            Kind::Enum => {
                let escaped = entry.escaped.iter().flatten().map(|(_, name)| name);
                node.arms.iter().map(|arm| &arm.text).chain(escaped).cloned().collect()
            }
            Kind::Tuple => unnamed(node.len.into()),
            Kind::Option | Kind::Seq | Kind::Array => unnamed(1),
            Kind::Map | Kind::Str | Kind::Bytes => unnamed(2),
            _ => match entry.differences.map_or(0, usize::from) {
                differences @ ..=MAX_DIFFERENCES => unnamed(differences),
                _ => return Err(format!("`differences` must be from 0 to {MAX_DIFFERENCES}")),
            },
        };
        Ok((node, names))
    }
}

/// Checks that `entry` has the keys of its `kind` and no others. `parent` is the kind of its parent.
fn check_keys(
    entry: &JsonEntry,
    kind: Kind,
    parent: Option<Kind>,
    version: u64,
) -> Result<(), String> {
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
    if let Some(key) = present.iter().find(|key| version == 1 && NEW_IN_VERSION_2.contains(key)) {
        return Err(format!("version 1 does not have `{key}`"));
    }
    let is_change = parent.is_some_and(Kind::is_number);
    let has_steps = kind.is_number() && !is_change && !parent.is_some_and(Kind::is_text);
    let is_optional = |key: &str| match key {
        "path" | "type" | "count" => true,
        "spare" => required.contains(&"ranges"),
        "bits" => kind.has_code(),
        "time" => kind == Kind::Str,
        "escaped" => kind == Kind::Enum,
        "decimals" => has_steps && kind.is_float(),
        "differences" => has_steps,
        "unit" => has_steps || is_change,
        "alone" => is_change,
        _ => false,
    };
    match present.into_iter().find(|key| !required.contains(key) && !is_optional(key)) {
        Some(key) => Err(format!("a node of the type `{}` cannot have `{key}`", kind.name())),
        None => Ok(()),
    }
}
