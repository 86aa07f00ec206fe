//! `Profile`.

use rlpc::Profile;
use serde::Serialize;
use serde_json::{Value, json};
use user_messages::{Generator, usual_samples};

use crate::profiles::generate;

pub(crate) fn trained<M: Serialize>(messages: impl IntoIterator<Item = M>) -> Profile {
    let mut profile = Profile::new();
    messages.into_iter().for_each(|message| profile.add(&message).unwrap());
    profile
}

pub(crate) fn nodes(profile: &Profile) -> Value {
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
    let (early, late) = (peak(17_000), peak(70_000));
    assert!(late < early + early / 4 && late < 3 << 20, "{early} bytes, and then {late}");
}

#[test]
fn memory_does_not_grow_with_a_message() {
    let peak = |len: usize| {
        let message = (vec![7_u8; len], "x".repeat(len));
        allocation_counter::measure(|| drop(trained([&message]))).bytes_max
    };
    let (small, large) = (peak(100_000), peak(600_000));
    assert!(large < small + small / 4 && large < 8 << 20, "{small} bytes, and then {large}");
}

/// The rows of the doc page for `profile`, as a field's path and how it is coded.
fn codings(profile: &Profile) -> Vec<String> {
    let source = generate(profile.to_json()).unwrap();
    let rows = source.lines().filter_map(|line| line.split_once("| `message"));
    let cells = rows
        .map(|(_, row)| Vec::from_iter(row.split('|').map(|cell| cell.trim_matches([' ', '`']))));
    cells.map(|cells| format!("{}: {}", cells[0], cells[2])).collect()
}

#[test]
fn it_chooses_decimals_units_and_differences() {
    let samples = Vec::from_iter(usual_samples(1).take(1_500));
    let mut profile = Profile::new();
    profile.add_series(&samples).unwrap();
    let expected = [
        ".time: change",
        ".nanos: change, unit 1000000",
        ".counter: change",
        ".temperature: change, 2 decimals",
        ".north: change of change, 6 decimals",
        ".raw: change",
        ".level: value, unit 25",
        ".trace: ",
        ".trace[]: change",
        ".state: ",
        ".state::Busy: value",
    ];
    assert_eq!(codings(&profile), expected);

    // Messages that stand alone have differences only within a sequence.
    let alone = |row: &str| match row.starts_with(".trace[]") {
        true => row.to_owned(),
        false => row.replace("change of ", "").replace("change", "value"),
    };
    assert_eq!(codings(&trained(&samples)), expected.map(alone));
}

#[test]
fn a_few_odd_values_do_not_spoil_decimals_or_a_unit() {
    let mut rng = fastrand::Rng::with_seed(1);
    let prices = (0..2_000).map(|step| match step % 200 {
        0 => (std::f64::consts::PI, 7),
        _ => (f64::from(rng.u32(2_000..3_000)) / 100.0, 3_600 * rng.u32(..1_000)),
    });
    let profile = trained(prices);
    assert_eq!(codings(&profile), [".0: value, 2 decimals", ".1: value, unit 3600"]);
    assert!(nodes(&profile)[1]["bits"].as_f64().unwrap() < 12.0);
}

#[test]
fn a_clock_gets_no_ranges_that_it_has_left_behind() {
    let node = &nodes(&trained((0..4_000_u32).map(|step| 1_700_000_000 + step)))[0];
    assert_eq!((&node["ranges"], &node["bits"]), (&json!([]), &json!(15.0)));
}

#[test]
fn a_clock_is_seen_to_move_on_in_logs_of_the_same_days() {
    let mut profile = Profile::new();
    for _sender in 0..8 {
        profile.add_series((0..1_000_u32).map(|step| 1_700_000_000 + step)).unwrap();
    }
    let clock = &nodes(&profile)[0];
    assert!(clock["spare"][1].as_u64().unwrap() > 8_000 / 4, "{clock}");
}

#[test]
fn the_size_rises_gradually_past_the_most_ranges() {
    let bits_for = |ids: u64| {
        let id = |step: u64| (1 + step % ids).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        nodes(&trained((0..12 * ids).map(id)))[0]["bits"].as_f64().unwrap()
    };
    let bits = [253, 254, 280].map(bits_for);
    assert!(bits.is_sorted() && bits[1] < 8.5 && bits[2] < 16.0, "{bits:?}");
}

#[test]
fn a_time_that_is_written_as_text_is_pointed_out() {
    let message =
        |step: u8| (format!("2024-05-01T12:{step:02}:00Z"), format!("serial-{step:04}-00-00"));
    let source = generate(trained((0..60).map(message)).to_json()).unwrap();
    assert!(
        source.contains("`message.0` looks like a time") && !source.contains("`message.1` looks")
    );
}

#[test]
fn a_path_with_the_shapes_of_several_types_is_left_untrained() {
    /// It writes its name and then its content, as a trait object does under `typetag`.
    enum Shape {
        Circle(f32),
        Box([u8; 2]),
    }
    impl Serialize for Shape {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            match self {
                Self::Circle(radius) => serializer.collect_map([("Circle", radius)]),
                Self::Box(sides) => serializer.collect_map([("Box", sides)]),
            }
        }
    }
    let profile = trained([Shape::Box([1, 2]), Shape::Circle(1.0), Shape::Box([3, 4])]);
    assert_eq!(nodes(&profile)[4], json!({ "path": "message[value]", "type": "untrained" }));
    assert!(generate(profile.to_json()).unwrap().contains("what is untrained: `message[value]`"));

    // Messages of two types are still a mistake.
    assert_eq!(trained([(1_u8,)]).add(&("one",)).unwrap_err().path(), "message.0");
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
    // This one is too long for its values to wait until its end.
    assert!(profile.add(&(Some(vec![1_i8; 70_000]), Loose::Text("one"))).is_err());
    assert_eq!(profile.to_json(), before);
}

#[test]
fn any_series_of_numbers_gives_a_profile_that_can_be_solved() {
    for seed in 0..24 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let any_size = |rng: &mut fastrand::Rng| rng.u64(..) >> rng.u32(..64);
        let start = [0, u64::MAX, 1 << 63, 1 << 31, rng.u64(..)][rng.usize(..5)];
        let (unit, spread, drifts) = (any_size(rng).max(1), 1 << rng.u32(..10), rng.bool());
        let mut last = start;
        let series = (0..rng.usize(..120)).map(|_| {
            let step = if rng.u8(..40) == 0 {
                any_size(rng)
            } else {
                unit.wrapping_mul(rng.u64(..spread))
            };
            last = if drifts { last } else { start }.wrapping_sub(step);
            let floats =
                (last as i16 as f32 / 100.0, f32::from_bits(last as u32), last as i64 as f64 / 1e3);
            (last as u8, last as i16, last as u32, last, i128::from(last) << (seed % 2), floats)
        });
        let mut profile = Profile::new();
        profile.add_series(series).unwrap();
        let source = generate(profile.to_json()).unwrap_or_else(|error| panic!("{seed}: {error}"));
        assert!(!source.contains("NaN |"), "{seed}");
    }
}
