//! The option `removed`: the fields that a reader may skip.

use rlpc_tables::message::Kind;

use super::design::DesignedNode;
use crate::fault::{Fault, Key, SpecPlace};
use crate::suggest::nearest;

/// Marks the fields that have these `paths`.
pub(super) fn mark(nodes: &mut [DesignedNode], paths: &[String]) -> Result<(), Fault> {
    for (index, path) in paths.iter().enumerate() {
        let place = find_field(nodes, path)
            .map_err(|fault| SpecPlace::Entry(Key::Removed, index).fault(fault))?;
        nodes[place].is_removed = true;
    }
    Ok(())
}

/// The index of the field at `path`, if it can be skipped.
fn find_field(nodes: &[DesignedNode], path: &str) -> Result<usize, String> {
    let structs = nodes.iter().filter(|node| node.profile.kind == Kind::Struct);
    let fields = structs.flat_map(|node| &node.profile.children);
    let path_of = |&place: &usize| nodes[place].profile.path.as_str();
    let shown = path.escape_debug();
    let Some(&field) = fields.clone().find(|field| path_of(field) == path) else {
        let fix = match nearest(path, fields.map(path_of)) {
            Some(meant) => format!("did you mean `{}`?", meant.escape_debug()),
            None => "give a field's whole path, such as `message.pressure`".to_owned(),
        };
        return Err(format!("no struct in the profile has a field `{shown}`: {fix}"));
    };

    let (mut is_seen, mut pending) = (vec![false; nodes.len()], vec![field]);
    while let Some(place) = pending.pop() {
        if nodes[place].profile.kind == Kind::Untrained {
            return Err(format!(
                "`{shown}` cannot be skipped, since the profile does not say what is at `{}`: keep \
                 the field in the type",
                path_of(&place).escape_debug()
            ));
        }
        if !std::mem::replace(&mut is_seen[place], true) {
            pending.extend(&nodes[place].profile.children);
        }
    }
    Ok(field)
}
