//! Reads and checks a node's ranges, variants or strings.

use rlpc_tables::message::{KeyUnit, Kind, MAX_ARMS, MAX_FREQUENT_LEN};

use super::json::JsonEntry;
use super::values::{parse_range, spell_range};
use super::{ProfileArm, ProfileNode};

/// Fills in the arms of `node`, its spare, its unit and its escaped variants.
pub(super) fn read(entry: &JsonEntry, node: &mut ProfileNode) -> Result<(), String> {
    let kind = node.key_kind();
    (node.arms, node.spare) = (arms(entry, kind)?, spare(entry, kind)?);
    if let Some(size) = entry.unit {
        divide_ranges(node, size)?;
    }
    node.escaped = entry.escaped.iter().flatten().map(|&(index, _)| index).collect();
    let has_codeword = |&index: &u32| node.arms.iter().any(|arm| arm.first == u64::from(index));
    if !node.escaped.is_sorted_by(|a, b| a < b) || node.escaped.iter().any(has_codeword) {
        return Err("the indices in `escaped` must ascend, and not be in `variants`".to_owned());
    }
    Ok(())
}

/// Divides the ends of each range by a unit of this `size`.
fn divide_ranges(node: &mut ProfileNode, size: u64) -> Result<(), String> {
    if !(2..=KeyUnit::MAX_SIZE).contains(&size) {
        return Err(format!("`unit` must be from 2 to {}", KeyUnit::MAX_SIZE));
    }
    let kind = node.key_kind();
    for arm in node.arms.iter_mut().chain(&mut node.spare) {
        let unit = *node.unit.get_or_insert(KeyUnit::through(arm.first, size));
        (arm.first, arm.last) =
            unit.divide(arm.first).zip(unit.divide(arm.last)).ok_or_else(|| {
                let range = spell_range(kind, arm.first, arm.last);
                format!(
                    "the ends of `{range}` are not whole units from the start of the first range"
                )
            })?;
    }
    Ok(())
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
