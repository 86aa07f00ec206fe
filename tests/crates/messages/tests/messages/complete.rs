//! `Profile::complete`.

use std::num::NonZeroU8;

use rlpc::{MessageCode, Profile, reserved_code};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use user_messages::Message;

use crate::training::{nodes, trained};

fn completed<M: Serialize + DeserializeOwned>(
    messages: impl IntoIterator<Item = M>,
) -> Result<Profile, String> {
    let mut profile = trained(messages);
    let before = profile.to_json();
    let outcome = profile.complete::<M>().map_err(|error| error.to_string());
    assert!(outcome.is_ok() || profile.to_json() == before);
    outcome.map(|()| profile)
}

/// Checks that the profile `name` in `data` is the complete one for these `messages`.
pub(crate) fn check_completed<M: Serialize + DeserializeOwned>(
    name: &str,
    messages: impl IntoIterator<Item = M>,
) {
    let path = format!("{}/data/{name}.json", env!("CARGO_MANIFEST_DIR"));
    expect_test::expect_file![path].assert_eq(&completed(messages).unwrap().to_json());
}

/// The path and the type of each node.
fn outline(profile: &Profile) -> Vec<String> {
    let line =
        |node: &serde_json::Value| format!("{} {}", node["path"], node["type"]).replace('"', "");
    nodes(profile).as_array().unwrap().iter().map(line).collect()
}

fn refusal<M: Serialize + DeserializeOwned>() -> String {
    completed::<M>([]).unwrap_err()
}

#[test]
fn it_finds_every_path_with_no_messages() {
    let outline = outline(&completed::<Message>([]).unwrap());
    assert!(!outline.iter().any(|line| line.ends_with("untrained")), "{outline:#?}");
    for line in [
        "message::Rare.0[]?.single? f32",
        "message::Shapes.tags[value]? bool",
        "message::Shapes.outcome::Err string",
        "message::Shapes.digest[] u8",
        "message::Formula.1?::Call.arguments[] link",
    ] {
        assert!(outline.contains(&line.to_owned()), "{line} is not in {outline:#?}");
    }
}

#[test]
fn it_adds_nothing_to_the_counts() {
    let messages = || (0..100_u8).map(|step| (step, Some(step % 2 == 0)));
    assert_eq!(nodes(&completed(messages()).unwrap()), nodes(&trained(messages())));
}

#[test]
fn it_ends_a_recursion_whichever_variant_does() {
    #[derive(Serialize, Deserialize)]
    enum Term {
        Pair(Box<Term>, Box<Term>),
        Block(Box<Block>),
    }
    #[derive(Serialize, Deserialize)]
    enum Block {
        Then(Term, Box<Block>),
        Value(Term),
        Empty { line: u8 },
    }
    let outline = outline(&completed::<Term>([]).unwrap());
    assert_eq!(outline.len(), 11, "{outline:#?}");
    assert_eq!(outline[10], "message::Block::Empty.line u8");

    #[derive(Serialize, Deserialize)]
    struct Endless(Box<Endless>);
    assert!(refusal::<Endless>().ends_with("values nest over 256 deep"));
}

#[test]
fn it_follows_a_recursion_through_a_type_that_serde_does_not_show() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Rule {
        Always,
        Above(u8),
        Not(Inner),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(transparent)]
    struct Inner(Box<Rule>);
    reserved_code! { struct Wire: Rule; weights = profile("data/rule.json") }

    check_completed::<Rule>("rule", []);
    let rule = (0..20).fold(Rule::Above(200), |rule, _| Rule::Not(Inner(rule.into())));
    assert!(Wire.encoded_bits(&rule).unwrap() <= Wire.max_bits().unwrap());
    assert_eq!(Wire.decode(&Wire.encode(&rule).unwrap()), Ok(rule));

    // A boxed slice is read as a `Vec`, but written as a slice.
    #[derive(Serialize, Deserialize)]
    struct Folder(u8, Box<[Folder]>);
    let outline = outline(&completed::<Vec<Folder>>([]).unwrap());
    assert_eq!(outline.last().unwrap(), "message[].1[] link");
}

#[test]
fn a_recursion_that_cannot_be_linked_leaves_the_profile_incomplete() {
    #[derive(Serialize, Deserialize)]
    enum Rule {
        Always,
        Not(#[serde(serialize_with = "Serialize::serialize")] Box<Rule>),
    }
    // Otherwise `max_bits` would leave out the deeper rules, and they could not be written.
    assert!(!completed::<Rule>([]).unwrap().to_json().contains(r#""complete""#));
    assert!(completed::<Message>([]).unwrap().to_json().contains(r#""complete": true"#));
}

#[test]
fn two_variants_with_one_name_are_refused() {
    #[derive(Serialize, Deserialize)]
    enum Power {
        Off,
        #[serde(rename(serialize = "Off"))]
        Standby,
    }
    #[allow(unreachable_patterns, reason = "the derive matches one name twice")]
    mod read_twice {
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "lowercase")]
        pub(super) enum Size {
            Mb,
            MB,
        }
    }
    let expected = |name: &str| {
        format!(
            "in `message`: two variants have the name `{name}`, so one would be read as the other: \
             rename one"
        )
    };
    assert_eq!(refusal::<Power>(), expected("Off"));
    assert_eq!(refusal::<read_twice::Size>(), expected("mb"));
}

#[test]
fn types_of_the_standard_library_are_completed() {
    use std::{collections, ffi, net, ops, path, time};

    type Standard = (
        (time::Duration, time::SystemTime, net::SocketAddr, path::PathBuf, ffi::CString),
        (ops::Bound<char>, ops::RangeInclusive<i128>, Result<[u8; 0], [f64; 32]>),
        collections::BTreeMap<net::IpAddr, collections::BTreeSet<Option<NonZeroU8>>>,
    );
    let outline = outline(&completed::<Standard>([]).unwrap());
    assert!(!outline.iter().any(|line| line.ends_with("untrained")), "{outline:#?}");
    assert!(outline.contains(&"message.2[key]::V6.15 u8".to_owned()), "{outline:#?}");
}

#[test]
fn a_type_that_checks_its_contents_gets_a_recorded_value() {
    #[derive(Serialize, Deserialize)]
    #[serde(try_from = "String")]
    struct Serial(String);

    impl TryFrom<String> for Serial {
        type Error = &'static str;

        fn try_from(text: String) -> Result<Self, Self::Error> {
            text.starts_with("SN-").then_some(Self(text)).ok_or("not a serial number")
        }
    }
    type Stock = (Serial, NonZeroU8, Option<Vec<Serial>>);
    let profile = completed::<Stock>([(Serial("SN-1".into()), NonZeroU8::MAX, None)]).unwrap();
    assert!(outline(&profile).contains(&"message.2?[] string".to_owned()));
    assert_eq!(
        refusal::<Stock>(),
        "in `message.0`: the type refuses every value that `complete` makes up, so add a message that \
         has one here. It says: not a serial number"
    );
}

#[test]
fn a_tuple_that_leaves_out_an_item_is_an_error_when_it_is_written() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Command {
        Nop,
        Set(bool, #[serde(default, skip_serializing_if = "Option::is_none")] Option<bool>),
    }
    reserved_code! { struct Wire: Command; weights = profile("data/command.json") }

    check_completed("command", [Command::Nop]);
    assert_eq!(Wire.encode(&Command::Set(true, None)).unwrap_err().path(), "message::Set");
    let whole = Command::Set(true, Some(false));
    assert_eq!(Wire.decode(&Wire.encode(&whole).unwrap()), Ok(whole));
}

#[test]
fn a_skipped_variant_does_not_shift_the_later_ones() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Lamp {
        Off,
        #[serde(skip)]
        Local,
        Dim,
        Bright,
        Flash,
    }
    reserved_code! { struct Wire: Lamp; weights = profile("data/lamp.json") }

    check_completed("lamp", [Lamp::Off, Lamp::Dim]);
    assert!(Wire.encode(&Lamp::Local).is_err());
    for lamp in [Lamp::Off, Lamp::Dim, Lamp::Bright, Lamp::Flash] {
        assert_eq!(Wire.decode(&Wire.encode(&lamp).unwrap()), Ok(lamp));
    }
}

#[test]
fn a_variant_that_is_only_written_is_not_read_as_the_next() {
    #[derive(Debug, Serialize, Deserialize)]
    enum OneWay {
        Off(String),
        #[serde(skip_deserializing)]
        Local,
        Dim,
    }
    reserved_code! { struct Wire: OneWay; weights = profile("data/one_way.json") }

    check_completed::<OneWay>("one_way", []);
    let error = Wire.decode(&Wire.encode(&OneWay::Local).unwrap()).unwrap_err();
    assert!(error.to_string().contains("the enum has no such variant"), "{error}");
}

#[test]
fn an_enum_with_more_variants_than_codewords_is_listed_whole() {
    use serde::de::{EnumAccess, VariantAccess, Visitor};

    /// Stands for an enum of 300 variants, each of which holds a `u8`.
    #[derive(Debug, PartialEq)]
    struct Country(usize, u8);

    static NAMES: std::sync::LazyLock<Vec<&str>> =
        std::sync::LazyLock::new(|| (0..300).map(|index| &*format!("C{index}").leak()).collect());

    impl Serialize for Country {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_newtype_variant("Country", self.0 as u32, NAMES[self.0], &self.1)
        }
    }
    impl<'de> Deserialize<'de> for Country {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_enum("Country", &NAMES, Self(0, 0))
        }
    }
    impl<'de> Visitor<'de> for Country {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a country")
        }

        fn visit_enum<A: EnumAccess<'de>>(self, country: A) -> Result<Self, A::Error> {
            let (index, content) = country.variant()?;
            content.newtype_variant().map(|value| Self(index, value))
        }
    }
    reserved_code! { struct Wire: Country; weights = profile("data/country.json"), optimize = size }

    check_completed("country", (0..20).map(|_| Country(299, 7)));
    for index in 0..300 {
        let bytes = Wire.encode(&Country(index, 9)).unwrap();
        assert_eq!(Wire.decode(&bytes), Ok(Country(index, 9)));
        assert!(bytes.len() as u64 <= Wire.max_bits().unwrap().div_ceil(8));
    }

    // The escape is followed by the index as a varint. Variant 299 has a codeword, so it may not.
    reserved_code! { struct Bytewise: Country; weights = profile("data/country.json"), lengths = [8] }
    let mut bytes = Bytewise.encode(&Country(298, 9)).unwrap();
    assert_eq!(bytes[1..3], [0xAA, 0x02]);
    bytes[1] += 1;
    assert!(Bytewise.decode(&bytes).unwrap_err().to_string().contains("no such variant"));
}

#[test]
fn a_type_whose_halves_disagree_is_refused_with_the_place() {
    macro_rules! disagrees {
        ($name:ident: $item:item, $path:literal, $how:literal) => {{
            #[derive(Serialize, Deserialize)]
            #[allow(dead_code, reason = "only `complete` makes a value")]
            $item
            let expected = concat!("in `", $path, "`: `Serialize` and `Deserialize` disagree: the type ", $how);
            assert_eq!(refusal::<Option<$name>>(), expected);
        }};
    }
    fn as_tuple<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<std::ops::Range<u8>, D::Error> {
        <(u8, u8)>::deserialize(deserializer).map(|(start, end)| start..end)
    }

    disagrees!(Ping: #[serde(tag = "type")] struct Ping { name: String },
        "message?", "writes a field `type`, and does not read one");
    disagrees!(Blob: struct Blob { #[serde(serialize_with = "serde_bytes::serialize")] data: Vec<u8> },
        "message?.data", "writes `bytes` here, and reads `sequence`");
    disagrees!(Span: enum Span { All, Part(#[serde(deserialize_with = "as_tuple")] std::ops::Range<u8>) },
        "message?::Part", "writes `struct` here, and reads `tuple`");
    disagrees!(Loud: #[serde(rename_all(serialize = "UPPERCASE"))] struct Loud { x: u8 },
        "message?", "writes a field `X`, and does not read one");
    disagrees!(Quiet: #[serde(rename_all(serialize = "lowercase"))] enum Quiet { On },
        "message?", "writes a variant `on`, and does not read one");
    disagrees!(Secret: struct Secret { x: u8, #[serde(skip_serializing)] key: u8 },
        "message?", "reads more fields than it writes");
    disagrees!(Cache: struct Cache(u8, u8, #[serde(skip_deserializing)] u8);,
        "message?", "writes 3 items here, and reads 2");
}

#[test]
fn a_type_that_needs_a_self_describing_format_is_refused() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Tagged {
        Ping,
    }
    assert!(refusal::<Vec<Tagged>>().starts_with("in `message[]`: `#[serde(untagged)]`, `tag` or"));
}
