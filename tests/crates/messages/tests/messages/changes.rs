//! What happens when a type is no longer the one that its profile was trained on.

use std::collections::{BTreeMap, VecDeque};

use rlpc::{MessageCode, Profile, reserved_code};
use serde::de::{EnumAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

/// Defines a type, and a code for it from the profile of [`Report`].
macro_rules! later_version {
    ($code:ident for $name:ident: $item:item) => {
        #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
        $item
        reserved_code! { struct $code: $name; weights = profile("data/report.json") }
    };
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
enum State {
    #[default]
    Idle,
    Busy(u8),
}

later_version!(Wire for Report: struct Report { x: u8, y: u8, state: State, log: Vec<u16> });

fn report() -> Report {
    Report { x: 1, y: 2, state: State::Busy(3), log: vec![4] }
}

/// The errors from writing a `T`, and from reading an old message as one.
fn errors<T: Default + Serialize + for<'a> Deserialize<'a>>(
    code: impl MessageCode<T>,
) -> [String; 2] {
    let old = Wire.encode(&report()).unwrap();
    [code.encode(&T::default()).err(), code.decode(&old).err()]
        .map(|error| error.map_or("no error".to_owned(), |error| error.to_string()))
}

const GENERAL_ADVICE: &str =
    "train the profile again, or to read old messages, undo the change or add an `alias`";

fn changed(path: &str) -> String {
    format!("in `{path}`: the type no longer fits its profile; {GENERAL_ADVICE}")
}

fn lacks(path: &str, name: &str) -> String {
    changed(path)
        .replace("profile;", &format!("profile, which does not have `{name}` in this place;"))
}

#[test]
fn a_field_that_is_added_removed_moved_or_of_another_kind_cannot_be_written() {
    let advised = |error: String, advice: &str| error.replace(GENERAL_ADVICE, advice);

    later_version!(A for Added: struct Added { x: u8, y: u8, state: State, log: Vec<u16>, #[serde(default)] z: u8 });
    assert_eq!(errors(A), [&lacks("message", "z"), "no error"]);

    later_version!(B for Removed: struct Removed { x: u8, y: u8, state: State });
    let advice =
        "list this path in `removed` if the field is gone, or add an `alias` if it was renamed";
    assert_eq!(errors(B), [changed("message.log"), advised(changed("message.log"), advice)]);

    later_version!(C for Swapped: struct Swapped { y: u8, x: u8, state: State, log: Vec<u16> });
    assert_eq!(errors(C), [&lacks("message", "y"), "no error"]);
    assert_eq!(C.decode(&Wire.encode(&report()).unwrap()).map(|read| (read.x, read.y)), Ok((1, 2)));

    later_version!(D for Wider: struct Wider { x: u8, y: u16, state: State, log: Vec<u16> });
    assert_eq!(errors(D), [&changed("message.y"), "no error"]);

    later_version!(E for Optional: struct Optional { x: Option<u8>, y: u8, state: State, log: Vec<u16> });
    assert_eq!(errors(E), [changed("message.x"), changed("message.x")]);

    later_version!(F for Inserted: struct Inserted { w: u8, x: u8, y: u8, state: State, log: Vec<u16> });
    let no_default = "in `message`: the type no longer fits its profile, which does not have `w` in this place; give that field `#[serde(default)]`";
    assert_eq!(errors(F), [&lacks("message", "w"), no_default]);

    later_version!(G for Float: struct Float { x: f32, y: u8, state: State, log: Vec<u16> });
    assert_eq!(errors(G), [changed("message.x"), changed("message.x")]);
}

#[test]
fn a_variant_that_is_moved_or_removed_is_never_taken_for_another() {
    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    enum Shifted {
        #[default]
        Off,
        Idle,
        Busy(u8),
    }
    later_version!(A for Moved: struct Moved { x: u8, y: u8, state: Shifted, log: Vec<u16> });
    assert_eq!(errors(A)[0], lacks("message.state", "Off"));
    assert!(A.encode(&Moved { state: Shifted::Busy(3), ..Moved::default() }).is_err());
    assert_eq!(A.decode(&Wire.encode(&report()).unwrap()).unwrap().state, Shifted::Busy(3));

    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    enum Replaced {
        #[default]
        Idle,
        Broken(u8),
    }
    later_version!(B for Lost: struct Lost { x: u8, y: u8, state: Replaced, log: Vec<u16> });
    assert_eq!(errors(B)[1], changed("message.state::Busy"));
}

#[test]
fn a_variant_that_became_an_alias_is_not_taken_for_the_next() {
    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    enum Merged {
        // serde lists `Asleep`, `Busy` and `Failed`, so `Busy` still stands at its old index.
        #[serde(alias = "Busy")]
        Asleep(u8),
        Failed(u8),
        #[default]
        Off,
    }
    later_version!(New for Later: struct Later { x: u8, y: u8, state: Merged, log: Vec<u16> });
    assert_eq!(New.decode(&Wire.encode(&report()).unwrap()).unwrap().state, Merged::Asleep(3));
}

#[test]
fn a_type_that_asks_for_a_variant_as_a_number_gets_its_index() {
    #[derive(Debug, Default, PartialEq, Serialize)]
    struct Index(u32);

    impl<'de> Deserialize<'de> for Index {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            deserializer.deserialize_enum("State", &["Idle", "Busy"], Self(0))
        }
    }

    impl<'de> Visitor<'de> for Index {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a state")
        }

        fn visit_enum<A: EnumAccess<'de>>(self, state: A) -> Result<Self, A::Error> {
            let (index, content) = state.variant()?;
            content.newtype_variant::<u8>().map(|_| Self(index))
        }
    }
    later_version!(New for Later: struct Later { x: u8, y: u8, state: Index, log: Vec<u16> });
    assert_eq!(New.decode(&Wire.encode(&report()).unwrap()).unwrap().state, Index(1));
}

#[test]
fn some_changes_keep_old_messages_readable() {
    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    struct Metres(u8);

    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    enum Grown {
        #[default]
        Idle,
        Busy(Box<u8>),
        Failed {
            code: i64,
        },
    }
    later_version!(New for Later: struct Later {
        #[serde(rename = "x")] east: Metres,
        #[serde(alias = "north")] y: u8,
        #[serde(skip)] cache: u64,
        state: Grown,
        log: VecDeque<u16>,
    });
    let mut later =
        Later { east: Metres(1), y: 2, cache: 0, state: Grown::Busy(Box::new(3)), log: [4].into() };
    assert_eq!(New.decode(&Wire.encode(&report()).unwrap()).as_ref(), Ok(&later));

    later.state = Grown::Failed { code: -1 };
    let bytes = New.encode(&later).unwrap();
    assert_eq!(New.decode(&bytes), Ok(later));
    assert!(Wire.decode(&bytes).is_err());
}

#[test]
fn features_that_need_a_self_describing_format_are_refused() {
    macro_rules! errors {
        ($name:ident: $item:item) => {{
            #[derive(Debug, Serialize, Deserialize, Default)]
            $item
            reserved_code! { struct Code: $name; weights = profile("data/empty.json") }
            let value = $name::default();
            let in_training = Profile::new().add(&value).err().map(|error| error.to_string());
            let in_coding = Code.encode(&value).and_then(|bytes| Code.decode(&bytes)).unwrap_err();
            (in_training, in_coding.to_string())
        }};
    }
    let needs = |what: &str| {
        format!("in `message`: {what} needs a self-describing format, and messages are not one")
    };

    let flatten = needs("`#[serde(flatten)]`, or any map or sequence of unknown length,");
    assert_eq!(
        errors!(Flat: struct Flat { #[serde(flatten)] rest: BTreeMap<String, u8> }),
        (Some(flatten.clone()), flatten)
    );
    assert_eq!(
        errors!(Sparse: struct Sparse { #[serde(skip_serializing_if = "Option::is_none")] a: Option<u8> }),
        (
            Some(needs("`#[serde(skip_serializing_if)]`, on `a`,")),
            needs("`#[serde(skip_serializing_if)]`")
        )
    );
    assert_eq!(
        errors!(Either: #[serde(untagged)] enum Either { #[default] Nothing, Number(u8) }),
        (None, needs("`#[serde(untagged)]`, `tag` or `flatten`, or a dynamic value,"))
    );
}
