//! Whole messages beside postcard, bitcode, compactly and zstd: `messages FOLDER [--train]`.
//!
//! The folder holds `flights.jsonl` and `weather.jsonl`. The profiles in `data` are trained on the
//! first half of each, which this checks, and every figure is for the second half. `--train` writes
//! the profiles again; build once more after it.

mod dictionary;
mod types;

use std::hint::black_box;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use rlpc::{MessageCode, Profile};
use rlpc_bench::{Race, Table, cpu_name, geometric_mean};
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::types::{
    Flight, Flights, Readings, SmallFlights, SmallReadings, UntrainedFlights, UntrainedReadings,
    Weather,
};

const BUDGET: Duration = Duration::from_secs(1);

const SIZES: &[&str] = &[
    "rlpc",
    "rlpc, untrained",
    "postcard",
    "bitcode",
    #[cfg(feature = "slow-peers")]
    "compactly",
    "postcard, then zstd",
];
const TIMED: [&str; 3] = ["postcard", "rlpc", "rlpc, `optimize = size`"];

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

fn main() -> Result<()> {
    let folder = std::env::args().nth(1).context("usage: messages FOLDER [--train]")?;
    let trains = std::env::args().nth(2).is_some_and(|flag| flag == "--train");
    let flights: Vec<Flight> = load(&folder, "flights", trains)?;
    let readings: Vec<Weather> = load(&folder, "weather", trains)?;
    if trains {
        return Ok(());
    }
    let files = [
        measure(&flights, &Flights, &SmallFlights, &UntrainedFlights)?,
        measure(&readings, &Readings, &SmallReadings, &UntrainedReadings)?,
    ];

    let mut sizes = Table::new(["mean bytes", "flight", "weather"]);
    for (row, name) in SIZES.iter().copied().enumerate() {
        sizes.row(
            [name.to_owned()]
                .into_iter()
                .chain(files.iter().map(|file| format!("{:.1}", file.sizes[row]))),
        );
    }
    let mut times = Table::new([
        "ns a message",
        "encode flight",
        "weather",
        "against postcard",
        "decode flight",
        "weather",
        "against postcard",
    ]);
    for (row, name) in TIMED.into_iter().enumerate() {
        let cells = (0..2).flat_map(|job| {
            let ratio = geometric_mean(
                &files.each_ref().map(|file| file.times[row][job] / file.times[0][job]),
            );
            let [flight, weather] =
                files.each_ref().map(|file| format!("{:.0}", file.times[row][job]));
            [flight, weather, format!("{ratio:.2}")]
        });
        times.row([name.to_owned()].into_iter().chain(cells));
    }
    println!("{}\n\n{sizes}\n{times}", cpu_name());
    Ok(())
}

/// The records of a file. Their profile must be the one that training gives, unless this `trains`.
fn load<M: Codable>(folder: &str, name: &str, trains: bool) -> Result<Vec<M>> {
    let path = Path::new(folder).join(name).with_extension("jsonl");
    let text = std::fs::read_to_string(&path)
        .with_context(|| format!("cannot read {}", path.display()))?;
    let records = text.lines().map(serde_json::from_str).collect::<Result<Vec<M>, _>>()?;
    let mut profile = Profile::new();
    records[..records.len() / 2].iter().try_for_each(|record| profile.add(record))?;
    let saved =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(name).with_extension("json");
    if trains {
        profile.save(&saved)?;
    }
    let is_current = std::fs::read_to_string(&saved)? == profile.to_json();
    ensure!(is_current, "{} is not what training gives; run with `--train`", saved.display());
    Ok(records)
}

fn measure<M: Codable>(
    records: &[M],
    fast: &impl MessageCode<M>,
    small: &impl MessageCode<M>,
    untrained: &impl MessageCode<M>,
) -> Result<Figures> {
    let (trained_on, messages) = records.split_at(records.len() / 2);
    let by_postcard = |records: &[M]| -> Result<Vec<Vec<u8>>> {
        let encode = |record: &M| {
            Ok(postcard::to_slice(record, &mut [0; 256]).map_err(anyhow::Error::msg)?.to_vec())
        };
        records.iter().map(encode).collect()
    };
    let (ours, theirs) = (round_trip(fast, messages)?, by_postcard(messages)?);
    ensure!(round_trip(small, messages)? == ours, "`optimize` changed the bytes");
    let total = |encoded: &[Vec<u8>]| encoded.iter().map(Vec::len).sum::<usize>();
    let totals = [
        total(&ours),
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
    enter(
        &mut race,
        messages,
        &ours,
        |message, out| fast.encode_into(message, out).ok(),
        |bytes| fast.decode(bytes).ok(),
    );
    enter(
        &mut race,
        messages,
        &ours,
        |message, out| small.encode_into(message, out).ok(),
        |bytes| small.decode(bytes).ok(),
    );
    let count = messages.len() as f64;
    let times = race
        .run(BUDGET)
        .as_chunks()
        .0
        .iter()
        .map(|pair: &[f64; 2]| pair.map(|time| 1e9 * time / count))
        .collect();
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
