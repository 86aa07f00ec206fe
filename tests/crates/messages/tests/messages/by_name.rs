//! Reading an old profile's messages into a later type.

use rlpc::{MessageCode, reserved_code};
use serde::{Deserialize, Serialize};
use user_messages::{Exact, Generator, Message, Samples, odd_samples};

use crate::complete::check_completed;
use crate::profiles::generate_with;
use crate::series::{packets, read};
use crate::training::trained;

#[derive(Serialize, Deserialize)]
struct Pair {
    first: Message,
    second: u32,
}

#[test]
fn the_profile_of_pairs_is_current() {
    check_completed(
        "pair",
        (0..60).map(|seed| Pair { first: Generator::usual(seed).message(), second: 7 }),
    );
}

#[test]
fn a_removed_field_of_any_type_is_skipped() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Later {
        second: u32,
    }
    reserved_code! { struct Old: Pair; weights = profile("data/pair.json"), optimize = size }
    reserved_code! { struct New: Later; weights = profile("data/pair.json"), removed = ["message.first"] }

    for second in 0..500 {
        let make = if second % 2 == 0 { Generator::any } else { Generator::usual };
        let mut bytes = Old.encode(&Pair { first: make(second.into()).message(), second }).unwrap();
        assert_eq!(New.decode_with(&bytes, &mut []), Ok(Later { second }));

        let place = second as usize % bytes.len();
        bytes[place] ^= 0x10;
        if let Ok(Pair { second, .. }) = Old.decode(&bytes) {
            assert_eq!(New.decode(&bytes), Ok(Later { second }));
        }
    }
    assert!(New.encode(&Later { second: 1 }).is_err());
}

#[test]
fn a_field_with_an_untrained_path_cannot_be_removed() {
    #[derive(Serialize)]
    struct Old {
        notes: Vec<Option<u8>>,
    }
    let profile = trained([Old { notes: vec![None] }]).to_json();
    let error = generate_with(profile, |builder| builder.removed(["message.notes"])).unwrap_err();
    let expected = "`message.notes` cannot be skipped, since the profile does not say what is at `message.notes[]?`";
    assert!(error.contains(expected), "{error}");
}

#[test]
fn packets_are_read_into_a_type_that_has_changed_in_every_way() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum State {
        Off,
        Alarm {
            text: String,
        },
        Busy(i128),
        #[serde(alias = "Idle")]
        Waiting,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Later {
        state: State,
        humidity: Option<f32>,
        #[serde(alias = "time")]
        clock: i64,
        temperature: Option<Exact<f64>>,
        #[serde(default)]
        battery: u16,
        counter: u32,
        trace: Vec<i64>,
    }
    reserved_code! {
        struct New: Later;
        weights = profile("../../format/messages-v2/profile.json"),
        removed = ["message.nanos", "message.north", "message.raw", "message.level", "message.state::Alarm.code"],
    }

    let samples = Vec::from_iter(odd_samples(1).take(500));
    let read = packets(&Samples, &samples, 200)
        .into_iter()
        .flat_map(|packet| read(&New, &packet).unwrap());
    let expected = samples.iter().cloned().map(|old| Later {
        state: match old.state {
            user_messages::State::Idle => State::Waiting,
            user_messages::State::Busy(load) => State::Busy(load.into()),
            user_messages::State::Alarm { text, .. } => State::Alarm { text },
        },
        humidity: None,
        clock: old.time.into(),
        temperature: old.temperature.map(|Exact(degrees)| Exact(degrees.into())),
        battery: 0,
        counter: old.counter.into(),
        trace: old.trace.into_iter().map(i64::from).collect(),
    });
    assert_eq!(Vec::from_iter(read), Vec::from_iter(expected));
}

#[test]
fn a_narrower_number_is_read_only_if_it_holds_the_value() {
    type Wide = (i64, u128, f64);
    type Narrow = (u8, i16, f32);
    reserved_code! { struct Old: Wide; weights = profile("data/wide.json") }
    reserved_code! { struct New: Narrow; weights = profile("data/wide.json") }

    check_completed::<Wide>("wide", []);
    let read =
        |old: Wide| New.decode(&Old.encode(&old).unwrap()).map_err(|error| error.to_string());
    assert_eq!(read((255, 32_767, 0.5)), Ok((255, 32_767, 0.5)));
    for (old, item) in [
        ((256, 0, 0.0), 0),
        ((-1, 0, 0.0), 0),
        ((0, 32_768, 0.0), 1),
        ((0, u128::MAX, 0.0), 1),
        ((0, 0, 0.1), 2),
    ] {
        let expected = format!(
            "in `message.{item}`: the type no longer fits its profile; this value needs a wider type of number"
        );
        assert_eq!(read(old), Err(expected));
    }
}
