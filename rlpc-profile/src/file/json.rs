//! Reads a profile as JSON: a version, and a flat list of entries.

use std::fmt;
use std::marker::PhantomData;

use rlpc_tables::utf16::ByteOrder;
use serde::de::value::MapAccessDeserializer;
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

pub(crate) const VERSION_KEY: &str = "rlpc_profile";
/// The version that training writes. Every version from 1 can be read.
pub(crate) const VERSION: u64 = 2;

/// The keys of a node that version 1 does not have.
pub(super) const NEW_IN_VERSION_2: [&str; 7] =
    ["decimals", "differences", "unit", "escaped", "alone", "bits", "time"];

/// What to do about any damage.
pub(super) const FIX: &str = "restore the file, or train the profile again";

/// A profile whose version is known, and whose entries are yet to be checked.
#[derive(Debug)]
pub(crate) struct JsonProfile {
    pub(crate) version: u64,
    pub(crate) is_complete: bool,
    pub(crate) entries: Vec<JsonEntry>,
}

/// The whole file, before any check.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct JsonFile {
    #[serde(rename = "rlpc_profile")]
    version: u64,
    #[serde(default)]
    complete: bool,
    nodes: Option<Vec<Object<JsonEntry>>>,
    #[serde(rename = "comment", default)]
    _comment: IgnoredAny,
}

/// One node as the file has it, before any check.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct JsonEntry {
    #[serde(deserialize_with = "not_null")]
    pub(crate) path: Option<String>,
    #[serde(rename = "type", deserialize_with = "not_null")]
    pub(crate) kind: Option<String>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) count: Option<u64>,
    #[serde(rename = "to", deserialize_with = "not_null")]
    pub(crate) link: Option<String>,
    #[serde(rename = "length", deserialize_with = "not_null")]
    pub(crate) len: Option<u16>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) none: Option<u64>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) fields: Option<Vec<String>>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) ranges: Option<Vec<(String, u64)>>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) variants: Option<Vec<(u32, String, u64)>>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) strings: Option<Vec<(String, u64)>>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) spare: Option<(String, u64)>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) spelled: Option<u64>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) other: Option<u64>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) decimals: Option<u8>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) differences: Option<u8>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) unit: Option<u64>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) escaped: Option<Vec<(u32, String)>>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) alone: Option<u64>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) bits: Option<f64>,
    #[serde(deserialize_with = "not_null")]
    pub(crate) time: Option<bool>,
}

impl JsonEntry {
    /// Each key that is present with its value, in the order in which they are written.
    pub(crate) fn members(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let members = [
            ("path", json!(self.path)),
            ("type", json!(self.kind)),
            ("count", json!(self.count)),
            ("alone", json!(self.alone)),
            ("bits", json!(self.bits)),
            ("time", json!(self.time)),
            ("decimals", json!(self.decimals)),
            ("differences", json!(self.differences)),
            ("unit", json!(self.unit)),
            ("to", json!(self.link)),
            ("length", json!(self.len)),
            ("none", json!(self.none)),
            ("fields", json!(self.fields)),
            ("ranges", json!(self.ranges)),
            ("variants", json!(self.variants)),
            ("escaped", json!(self.escaped)),
            ("strings", json!(self.strings)),
            ("spare", json!(self.spare)),
            ("spelled", json!(self.spelled)),
            ("other", json!(self.other)),
        ];
        members.into_iter().filter(|(_, value)| !value.is_null())
    }
}

/// A file with nothing in it has no entries.
pub(crate) fn parse(bytes: &[u8]) -> Result<JsonProfile, String> {
    let text = as_text(bytes)?;
    if text.trim().is_empty() {
        return Ok(JsonProfile { version: VERSION, is_complete: false, entries: Vec::new() });
    }
    let Object::<JsonFile>(file) =
        serde_json::from_str(&text).map_err(|error| explain(&error, &text))?;
    check_version(Some(&file.version.into()))?;
    let nodes = file.nodes.ok_or_else(|| format!("the profile has no `nodes`; {FIX}"))?;
    if file.complete && file.version == 1 {
        return Err(format!("the profile is damaged: version 1 does not have `complete`; {FIX}"));
    }
    let entries = nodes.into_iter().map(|Object(entry)| entry).collect();
    Ok(JsonProfile { version: file.version, is_complete: file.complete, entries })
}

/// The message for an `error` in reading `text`. A wrong version is the better explanation, since a
/// later version may have other keys.
fn explain(error: &serde_json::Error, text: &str) -> String {
    let json = serde_json::from_str::<Value>(text).ok();
    let wrong_version = json.and_then(|json| check_version(json.get(VERSION_KEY)).err());
    wrong_version.unwrap_or_else(|| format!("the profile is damaged: {error}; {FIX}"))
}

fn check_version(version: Option<&Value>) -> Result<(), String> {
    match version.map(Value::as_u64) {
        Some(Some(1..=VERSION)) => Ok(()),
        Some(Some(version)) => Err(format!(
            "the profile has version {version}, and this release reads only versions 1 to {VERSION}: \
             update rlpc, or train the profile again"
        )),
        Some(None) => Err(format!(
            "the profile is damaged: `{VERSION_KEY}` must be a plain integer, such as {VERSION}; {FIX}"
        )),
        None => Err(format!(
            "this is not a profile, since it has no number under `{VERSION_KEY}`: name a file that \
             `Profile::save` wrote, or an empty one"
        )),
    }
}

/// The file's text. An editor may have saved it with a byte order mark, or as UTF-16.
fn as_text(bytes: &[u8]) -> Result<String, String> {
    let text = match ByteOrder::of_mark(bytes) {
        Some(order) => order.decode(bytes).skip(1).collect(),
        None => {
            str::from_utf8(bytes).ok().map(|it| it.strip_prefix('\u{FEFF}').unwrap_or(it).into())
        }
    };
    text.ok_or_else(|| format!("the profile is not UTF-8 text; {FIX}"))
}

/// Reads the value of an optional key. By itself, serde would take `null` for a missing key.
fn not_null<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// A struct that must be written as a JSON object. By itself, serde would also take an array of its
/// fields, and their order would become part of the format.
struct Object<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

struct ObjectVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ObjectVisitor<T> {
    type Value = Object<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Object<T>, A::Error> {
        T::deserialize(MapAccessDeserializer::new(map)).map(Object)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_version_that_a_tool_has_respelled_is_named() {
        for version in ["1.0", r#""1""#, "null"] {
            let file = format!(r#"{{ "rlpc_profile": {version}, "nodes": [] }}"#);
            let error = super::parse(file.as_bytes()).unwrap_err();
            assert!(error.contains("`rlpc_profile` must be a plain integer"), "{error}");
        }
    }
}
