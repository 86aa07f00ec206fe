//! Messages that are each coded alone, beside postcard, bitcode, compactly and zstd.

use std::hint::black_box;

use anyhow::{Result, ensure};
use rlpc::MessageCode;
use rlpc_bench::{Race, Table};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::data::DataFile;
use crate::types::{
    Flight, Flights, FlightsV1, Readings, ReadingsV1, SmallFlights, SmallReadings,
    UntrainedFlights, UntrainedReadings, Weather,
};
use crate::{dictionary, times};

const SIZES: &[&str] = &[
    "rlpc",
    "rlpc, a profile of version 1",
    "rlpc, untrained",
    "postcard",
    "bitcode",
    #[cfg(feature = "slow-peers")]
    "compactly",
    "postcard, then zstd",
];
const TIMED: [&str; 4] =
    ["postcard", "rlpc", "rlpc, a profile of version 1", "rlpc, `optimize = size`"];

/// What every coder asks of a message.
#[cfg(feature = "slow-peers")]
trait Codable:
    PartialEq + Serialize + DeserializeOwned + bitcode::Encode + compactly::v2::Encode
{
}
#[cfg(not(feature = "slow-peers"))]
trait Codable: PartialEq + Serialize + DeserializeOwned + bitcode::Encode {}

impl Codable for Flight {}
impl Codable for Weather {}

/// The figures for one file.
struct Figures {
    /// The mean bytes a message, for each of [`SIZES`].
    sizes: [f64; SIZES.len()],
    /// The nanoseconds to encode and to decode a message, for each of [`TIMED`].
    times: Vec<[f64; 2]>,
}

/// The tables of sizes and of times.
pub(crate) fn tables(
    flights: &DataFile<Flight>,
    readings: &DataFile<Weather>,
) -> Result<[Table; 2]> {
    let files = [
        measure(flights, &Flights, &FlightsV1, &SmallFlights, &UntrainedFlights)?,
        measure(readings, &Readings, &ReadingsV1, &SmallReadings, &UntrainedReadings)?,
    ];
    let mut sizes = Table::new(["mean bytes", "flight", "weather"]);
    for (row, name) in SIZES.iter().copied().enumerate() {
        sizes.row(
            [name.to_owned()]
                .into_iter()
                .chain(files.iter().map(|file| format!("{:.1}", file.sizes[row]))),
        );
    }
    Ok([sizes, times::table(["flight", "weather"], &TIMED, files.map(|file| file.times))])
}

fn measure<M: Codable>(
    file: &DataFile<M>,
    fast: &impl MessageCode<M>,
    old: &impl MessageCode<M>,
    small: &impl MessageCode<M>,
    untrained: &impl MessageCode<M>,
) -> Result<Figures> {
    let (trained_on, messages) = file.halves();
    let by_postcard = |records: &[M]| -> Result<Vec<Vec<u8>>> {
        let encode = |record: &M| {
            Ok(postcard::to_slice(record, &mut [0; 256]).map_err(anyhow::Error::msg)?.to_vec())
        };
        records.iter().map(encode).collect()
    };
    let (ours, theirs) = (round_trip(fast, messages)?, by_postcard(messages)?);
    ensure!(round_trip(small, messages)? == ours, "`optimize` changed the bytes");
    let by_old = round_trip(old, messages)?;
    let total = |encoded: &[Vec<u8>]| encoded.iter().map(Vec::len).sum::<usize>();
    let totals = [
        total(&ours),
        total(&by_old),
        total(&round_trip(untrained, messages)?),
        total(&theirs),
        messages.iter().map(|message| bitcode::encode(message).len()).sum(),
        #[cfg(feature = "slow-peers")]
        messages.iter().map(|message| compactly::v2::encode(message).len()).sum(),
        dictionary::total_size(&by_postcard(trained_on)?, &theirs)?,
    ];

    let mut race = Race::default();
    enter(
        &mut race,
        messages,
        &theirs,
        |message, out| postcard::to_slice(message, out).ok().map(|bytes| bytes.len()),
        |bytes| postcard::from_bytes(bytes).ok(),
    );
    enter_code(&mut race, messages, &ours, fast);
    enter_code(&mut race, messages, &by_old, old);
    enter_code(&mut race, messages, &ours, small);
    let (count, times) = (messages.len() as f64, times::run(race, messages.len()));
    Ok(Figures { sizes: totals.map(|total| total as f64 / count), times })
}

/// Each message's bytes, once they are seen to decode to it.
fn round_trip<M: Codable>(code: &impl MessageCode<M>, messages: &[M]) -> Result<Vec<Vec<u8>>> {
    let encode = |message: &M| {
        let bytes = code.encode(message)?;
        ensure!(code.decode(&bytes)? == *message, "a message came back changed");
        Ok(bytes)
    };
    messages.iter().map(encode).collect()
}

fn enter_code<'a, M: Codable>(
    race: &mut Race<'a>,
    messages: &'a [M],
    encoded: &'a [Vec<u8>],
    code: &'a impl MessageCode<M>,
) {
    let encode = |message: &M, out: &mut [u8]| code.encode_into(message, out).ok();
    enter(race, messages, encoded, encode, |bytes| code.decode(bytes).ok());
}

/// Enters a coder's two jobs. It encodes into one buffer, and each decoded message is dropped.
fn enter<'a, M>(
    race: &mut Race<'a>,
    messages: &'a [M],
    encoded: &'a [Vec<u8>],
    encode: impl Fn(&M, &mut [u8]) -> Option<usize> + 'a,
    decode: impl Fn(&[u8]) -> Option<M> + 'a,
) {
    let mut out = [0; 256];
    race.add(move || {
        messages
            .iter()
            .for_each(|message| assert!(black_box(encode(message, black_box(&mut out))).is_some()))
    });
    race.add(move || encoded.iter().for_each(|bytes| assert!(black_box(decode(bytes)).is_some())));
}
