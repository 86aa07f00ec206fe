//! The profile as JSON: a version, and a flat list of entries with one range or string on each
//! line.

use std::fmt;

use serde_core::de::{self, Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;

const VERSION_KEY: &str = "rlpc_profile";
const VERSION: u64 = 1;

/// What to do about any damage.
pub(super) const FIX: &str = "restore the file, or train the profile again";

/// Defines [`JsonEntry`] with an optional field for each key, and its reader.
macro_rules! entry {
    ($($field:ident: $ty:ty = $key:literal,)*) => {
        /// One node as the file has it, before any check.
        #[derive(Debug, Default)]
        pub(crate) struct JsonEntry {
            $(pub(crate) $field: Option<$ty>,)*
        }

        impl JsonEntry {
            /// The keys that are present.
            pub(super) fn keys(&self) -> impl Iterator<Item = &'static str> {
                [$(self.$field.as_ref().map(|_| $key)),*].into_iter().flatten()
            }

            fn read_value<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
                match key {
                    $($key => read_once(&mut self.$field, $key, map),)*
                    _ => Err(de::Error::unknown_field(key, &[$($key),*])),
                }
            }
        }
    };
}

entry! {
    path: String = "path",
    kind: String = "type",
    count: u64 = "count",
    link: String = "to",
    len: u16 = "length",
    none: u64 = "none",
    fields: Vec<String> = "fields",
    ranges: Vec<(String, u64)> = "ranges",
    variants: Vec<(u32, String, u64)> = "variants",
    strings: Vec<(String, u64)> = "strings",
    spare: (String, u64) = "spare",
    spelled: u64 = "spelled",
    other: u64 = "other",
}

/// The entries of a profile. A file with nothing in it has none.
pub(super) fn parse(bytes: &[u8]) -> Result<Vec<JsonEntry>, String> {
    let text = as_text(bytes)?;
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    let mut file = JsonFile::default();
    let mut reader = serde_json::Deserializer::from_str(&text);
    let outcome = reader.deserialize_map(&mut file).and_then(|()| reader.end());
    // The version may stand after the fault, and a later version may have other keys. So if it was
    // not reached, look for it in the file as plain JSON.
    let version = file
        .version
        .map(Value::from)
        .or_else(|| serde_json::from_str::<Value>(&text).ok()?.get(VERSION_KEY).cloned());
    let is_valid_json = outcome.as_ref().err().is_none_or(serde_json::Error::is_data);
    match (version, outcome) {
        (Some(version), _) if !version.is_u64() => Err(format!(
            "the profile is damaged: `{VERSION_KEY}` must be a plain integer, such as {VERSION}; {FIX}"
        )),
        (Some(version), _) if version != VERSION => Err(format!(
            "the profile has version {version}, and this release reads only version {VERSION}: \
             update rlpc, or train the profile again"
        )),
        (None, _) if is_valid_json => Err(format!(
            "this is not a profile, since it has no number under `{VERSION_KEY}`: name a file that \
             `Profile::save` wrote, or an empty one"
        )),
        (_, Err(error)) => Err(format!("the profile is damaged: {error}; {FIX}")),
        _ => file.entries.ok_or_else(|| format!("the profile has no `nodes`; {FIX}")),
    }
}

/// The file's text. An editor may have saved it with a byte order mark, or as UTF-16.
fn as_text(bytes: &[u8]) -> Result<String, String> {
    let from_utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, odd) = rest.as_chunks();
        let units = Vec::from_iter(pairs.iter().copied().map(unit));
        String::from_utf16(&units).ok().filter(|_| odd.is_empty())
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8(rest.to_vec()).ok(),
    };
    text.ok_or_else(|| format!("the profile is not UTF-8 text; {FIX}"))
}

#[derive(Default)]
struct JsonFile {
    version: Option<u64>,
    entries: Option<Vec<JsonEntry>>,
}

impl<'de> Visitor<'de> for &mut JsonFile {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a profile")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                VERSION_KEY => read_once(&mut self.version, VERSION_KEY, &mut map)?,
                "nodes" => read_once(&mut self.entries, "nodes", &mut map)?,
                "comment" => drop(map.next_value::<IgnoredAny>()?),
                _ => {
                    return Err(de::Error::unknown_field(&key, &[VERSION_KEY, "nodes", "comment"]));
                }
            }
        }
        Ok(())
    }
}

impl<'de> Deserialize<'de> for JsonEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for JsonEntry {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a node")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            self.read_value(&key, &mut map)?;
        }
        Ok(self)
    }
}

/// Reads the value of `key`, which must not have had one before.
fn read_once<'de, A: MapAccess<'de>, T: Deserialize<'de>>(
    place: &mut Option<T>,
    key: &'static str,
    map: &mut A,
) -> Result<(), A::Error> {
    match place.replace(map.next_value()?) {
        Some(_) => Err(de::Error::duplicate_field(key)),
        None => Ok(()),
    }
}

/// The text of the profile that has these entries.
#[cfg(feature = "train")]
pub(crate) fn write(entries: &[JsonEntry]) -> String {
    let entries = Vec::from_iter(entries.iter().map(write_entry));
    format!("{{\n  \"{VERSION_KEY}\": {VERSION},\n  \"nodes\": {}\n}}\n", lines(&entries, "  "))
}

#[cfg(feature = "train")]
fn write_entry(entry: &JsonEntry) -> String {
    let quoted = |text: &String| Value::from(text.as_str()).to_string();
    let pair = |(text, count): &(String, u64)| format!("[{}, {count}]", quoted(text));
    let list = |items: Vec<String>| lines(&items, "    ");
    let pairs = |pairs: &Vec<(String, u64)>| list(pairs.iter().map(pair).collect());
    let variant =
        |(index, name, count): &(u32, String, u64)| format!("[{index}, {}, {count}]", quoted(name));
    let values = [
        entry.path.as_ref().map(quoted),
        entry.kind.as_ref().map(quoted),
        entry.count.map(|count| count.to_string()),
        entry.link.as_ref().map(quoted),
        entry.len.map(|len| len.to_string()),
        entry.none.map(|count| count.to_string()),
        entry.fields.as_ref().map(|names| list(names.iter().map(quoted).collect())),
        entry.ranges.as_ref().map(pairs),
        entry.variants.as_ref().map(|variants| list(variants.iter().map(variant).collect())),
        entry.strings.as_ref().map(pairs),
        entry.spare.as_ref().map(pair),
        entry.spelled.map(|count| count.to_string()),
        entry.other.map(|count| count.to_string()),
    ];
    let members = entry.keys().zip(values.into_iter().flatten());
    let members = Vec::from_iter(members.map(|(key, value)| format!("\"{key}\": {value}")));
    format!("{{ {} }}", members.join(", "))
}

/// An array with an item on each line, whose closing bracket follows `indent`.
#[cfg(feature = "train")]
fn lines(items: &[String], indent: &str) -> String {
    if items.is_empty() {
        return "[]".to_owned();
    }
    format!("[\n{indent}  {}\n{indent}]", items.join(&format!(",\n{indent}  ")))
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
