//! `max_depth`, `max_items` and `max_bits`, and the memory that damaged bytes can claim.

use rlpc::{MessageCode, MessageErrorKind, reserved_code};
use serde::{Deserialize, Serialize};
use user_messages::{Samples, SmallSamples, UntrainedWire, Wire, odd_samples};

use crate::complete::check_completed;
use crate::profiles::builder;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "each level must take much stack")]
enum Signed {
    Wrap(Box<Signed>),
    Key([u8; 32], [u64; 32]),
}

fn wrapped(depth: usize) -> Signed {
    (0..depth).fold(Signed::Key([255; 32], [u64::MAX; 32]), |inner, _| Signed::Wrap(inner.into()))
}

#[test]
fn max_depth_holds_in_both_directions_and_saves_a_small_stack() {
    reserved_code! { struct Deep: Signed; weights = profile("data/empty.json") }
    reserved_code! { struct Shallow: Signed; weights = profile("data/empty.json"), max_depth = 8 }

    // The key is a tuple of arrays, which is two levels.
    assert_eq!(Shallow.decode(&Shallow.encode(&wrapped(6)).unwrap()), Ok(wrapped(6)));
    let too_deep = Shallow.encode(&wrapped(7)).unwrap_err();
    assert_eq!(too_deep.to_string(), "in `message`: values nest over 8 deep");
    assert_eq!(Shallow.decode(&Deep.encode(&wrapped(7)).unwrap()), Err(too_deep.clone()));

    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let outcome = thread.spawn(|| Shallow.decode(&[0; 300]).map(drop)).unwrap().join().unwrap();
    assert_eq!(outcome, Err(too_deep));
}

#[test]
fn max_items_counts_sequences_maps_and_strings_together() {
    type Lists = (Vec<u8>, std::collections::BTreeMap<u8, String>, std::fmt::Arguments<'static>);
    type Read = (Vec<u8>, std::collections::BTreeMap<u8, String>, String);
    reserved_code! { struct Free: Lists; weights = profile("data/empty.json") }
    reserved_code! { struct Sent: Lists; weights = profile("data/empty.json"), max_items = 10 }
    reserved_code! { struct Received: Read; weights = profile("data/empty.json"), max_items = 10 }

    for (items, text, is_allowed) in
        [(3, "abcd", true), (4, "abcd", false), (3, "abcde", false), (11, "", false)]
    {
        let message = (vec![0; items], [(1, text.to_owned())].into(), format_args!("xy"));
        let errors =
            [Sent.encode(&message).err(), Received.decode(&Free.encode(&message).unwrap()).err()];
        let expected =
            "in `message`: the message's sequences, maps and strings pass `max_items`, which is 10";
        for error in errors {
            assert_eq!(
                error.map(|error| error.to_string()).as_deref(),
                (!is_allowed).then_some(expected)
            );
        }
    }
}

#[test]
fn damaged_bytes_cannot_claim_much_memory() {
    #[derive(Debug, Serialize, Deserialize)]
    struct Tree(Vec<Tree>);
    type Blocks = Vec<Option<[[u64; 32]; 4]>>;
    reserved_code! { struct Trees: Tree; weights = profile("data/empty.json") }
    reserved_code! { struct Few: Blocks; weights = profile("data/empty.json"), max_items = 1000 }

    // Each level claims 40,000 items, for which the bytes have enough bits.
    let nested = [0xC0, 0xB8, 0x02].repeat(2_000);
    let peak = allocation_counter::measure(|| assert!(Trees.decode(&nested).is_err())).bytes_max;
    assert!(peak <= 8 * 6_000 * size_of::<Tree>() as u64, "{peak}");

    let nones = [&[0x80, 0xEA, 0x30][..], &[0; 100_000]].concat();
    let allocations = allocation_counter::measure(|| {
        assert!(matches!(
            Few.decode(&nones).unwrap_err().kind(),
            MessageErrorKind::TooManyItems { limit: 1000, .. }
        ));
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn max_bits_is_reached_by_the_largest_message() {
    reserved_code! { struct Bounded: Signed; weights = profile("data/signed.json"), max_depth = 8 }
    const MAX_BITS: Option<u64> = Bounded.max_bits();

    check_completed::<Signed>("signed", []);
    assert_eq!(Bounded.encoded_bits(&wrapped(6)).ok(), MAX_BITS);
}

#[test]
fn max_bits_bounds_every_message_or_is_none() {
    assert_eq!([Samples.max_bits(), Wire.max_bits(), UntrainedWire.max_bits()], [None; 3]);
    let max_bits = SmallSamples.max_bits().unwrap();
    for mut sample in odd_samples(1).take(50) {
        sample.trace =
            (0..995).map(|step| if step % 2 == 0 { i32::MIN } else { -1 << 29 }).collect();
        assert!((max_bits / 2..=max_bits).contains(&SmallSamples.encoded_bits(&sample).unwrap()));
    }
}

#[test]
fn a_later_variant_cannot_pass_max_bits() {
    #[derive(Serialize)]
    #[expect(
        dead_code,
        clippy::large_enum_variant,
        reason = "the first two only hold their places"
    )]
    enum Later {
        Wrap(Box<Later>),
        Key([u8; 32], [u64; 32]),
        Note(String),
    }
    reserved_code! { struct Bounded: Later; weights = profile("data/signed.json"), max_depth = 8 }
    let is_written = |len: usize| Bounded.encode(&Later::Note("x".repeat(len))).is_ok();
    assert_eq!((is_written(10), is_written(1_000)), (true, false));
}

#[test]
fn a_wrong_option_is_named() {
    let wire = || builder("../../format/messages-v1/profile.json");
    let pair = || builder("data/pair.json");
    for (builder, expected) in [
        (wire().max_depth(257), "in `max_depth`: `max_depth` must be from 1 to 256"),
        (wire().version(1), "`version` needs `fingerprint` too"),
        (
            pair().removed(["message.frist"]),
            "has a field `message.frist`: did you mean `message.first`?",
        ),
        (pair().removed(["message.first::Ping"]), "no struct in the profile has a field"),
    ] {
        let error = builder.generate().unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
