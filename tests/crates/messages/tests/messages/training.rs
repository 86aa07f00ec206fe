//! `Profile`.

use rlpc::Profile;
use serde::Serialize;
use serde_json::{Value, json};
use user_messages::Generator;

use crate::profiles::generate;

pub(crate) fn trained<M: Serialize>(messages: impl IntoIterator<Item = M>) -> Profile {
    let mut profile = Profile::new();
    messages.into_iter().for_each(|message| profile.add(&message).unwrap());
    profile
}

fn nodes(profile: &Profile) -> Value {
    serde_json::from_str::<Value>(&profile.to_json()).unwrap()["nodes"].take()
}

#[test]
fn training_is_deterministic_and_its_file_makes_a_code() {
    for make in [Generator::usual, Generator::any] {
        let train = || trained((0..600).map(|seed| make(seed).message())).to_json();
        assert_eq!(train(), train());
        generate(train()).unwrap();
    }
    assert_eq!(generate(Profile::new().to_json()), generate(""));
}

#[test]
fn it_finds_lone_values_and_smooth_spreads() {
    let statuses = (0..3_000_u16).map(|step| [200, 404, 1_000 + step % 512][usize::from(step % 3)]);
    let ranges = json!([["200", 1000], ["404", 1000], ["1000..=1511", 1000]]);
    assert_eq!(nodes(&trained(statuses))[0]["ranges"], ranges);
}

#[test]
fn a_rare_string_stays_out_of_the_file() {
    let secret = "a secret that is long enough to repay a codeword at once";
    let words = ["common"; 100].into_iter().chain([secret; 2]);
    assert_eq!(nodes(&trained(words))[0]["strings"], json!([["common", 100]]));
}

#[test]
fn a_recursive_type_links_back_but_a_generic_one_does_not() {
    #[derive(Serialize)]
    struct List {
        next: Option<Box<List>>,
        value: Wrapper<Wrapper<u8>>,
    }
    #[derive(Serialize)]
    struct Wrapper<T> {
        inner: T,
    }
    let link = |next: Option<List>| List {
        next: next.map(Box::new),
        value: Wrapper { inner: Wrapper { inner: 1 } },
    };
    let nodes = nodes(&trained([link(Some(link(Some(link(None)))))]));
    assert_eq!(nodes[2], json!({ "path": "message.next?", "type": "link", "to": "message" }));
    assert_eq!(
        (&nodes[5]["path"], &nodes[5]["count"]),
        (&json!("message.value.inner.inner"), &json!(3))
    );
}

#[test]
fn memory_stays_bounded() {
    let peak = |count: u64| {
        let messages =
            (0..count).map(|step| (step.wrapping_mul(0x9E37_79B9_7F4A_7C15), format!("id-{step}")));
        allocation_counter::measure(|| drop(trained(messages))).bytes_max
    };
    let (early, late) = (peak(6_000), peak(40_000));
    assert!(late < early + early / 4 && late < 2 << 20, "{early} bytes, and then {late}");
}

#[test]
fn a_message_that_fails_leaves_the_profile_as_it_was() {
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Loose {
        Number(u8),
        Text(&'static str),
    }
    let mut profile = trained([(None::<Vec<i8>>, Loose::Number(1))]);
    let before = profile.to_json();
    let error = profile.add(&(Some(vec![1_i8]), Loose::Text("one"))).unwrap_err();
    assert_eq!(
        error.to_string(),
        "in `message.1`: this value is of the type `string`, and an earlier one of `u8`. All messages \
         must be of one type, with no `#[serde(untagged)]` or `tag`, which need a self-describing format"
    );
    assert_eq!(profile.to_json(), before);
}
