//! Messages in one series and in packets, beside postcard.

use std::hint::black_box;

use anyhow::{Result, ensure};
use rlpc::{BitReader, BitWriter, MessageError, SeriesCode};
use rlpc_bench::{Race, Table};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::data::DataFile;
use crate::times;
use crate::types::{Fix, Fixes, Room, Rooms};

/// The most bytes in a LoRaWAN packet at the longest range, in Europe.
const PACKET_LEN: usize = 51;

/// No message here is larger, in any of the formats.
const MAX_MESSAGE_LEN: usize = 64;

const SIZES: [&str; 5] = [
    "bytes a message: postcard",
    "rlpc, alone",
    "rlpc, in a series",
    "messages in 51 bytes: postcard",
    "rlpc, in a packet",
];
const TIMED: [&str; 3] = ["postcard", "rlpc, a series", "rlpc, packets"];

/// The tables of sizes and of times.
pub(crate) fn tables(room: &DataFile<Room>, glider: &DataFile<Fix>) -> Result<[Table; 2]> {
    let (room, glider) = (measure(room, &Rooms)?, measure(glider, &Fixes)?);
    let mut sizes = Table::new(["", "room", "glider"]);
    for (row, name) in SIZES.into_iter().enumerate() {
        sizes.row([
            name.to_owned(),
            format!("{:.2}", room.sizes[row]),
            format!("{:.2}", glider.sizes[row]),
        ]);
    }
    Ok([sizes, times::table(["room", "glider"], &TIMED, [room.times, glider.times])])
}

struct Figures {
    sizes: [f64; SIZES.len()],
    /// The nanoseconds to encode and to decode a message, for each of [`TIMED`].
    times: Vec<[f64; 2]>,
}

fn measure<M: PartialEq + Serialize + DeserializeOwned>(
    file: &DataFile<M>,
    code: &impl SeriesCode<M>,
) -> Result<Figures> {
    let (messages, count) = (file.halves().1, file.halves().1.len());
    let buffer = || vec![0; MAX_MESSAGE_LEN * count];
    let (mut theirs, mut ours, mut packets) = (buffer(), buffer(), Vec::new());
    let mut their_sizes = Vec::new();
    write_postcard(messages, &mut theirs, |size| their_sizes.push(size))
        .map_err(anyhow::Error::msg)?;
    theirs.truncate(their_sizes.iter().sum());
    let ours = write_series(code, messages, &mut ours)?;
    write_packets(code, messages, |packet| packets.push(packet.to_vec()))?;

    let mut read = Vec::new();
    read_series(code, ours, count, |message| read.push(message))?;
    read_packets(code, &packets, |message| read.push(message))?;
    ensure!(read.iter().eq(messages.iter().chain(messages)), "a message came back changed");

    let (mut their_out, mut our_out) = (buffer(), buffer());
    let keep = |message: M| drop(black_box(message));
    let mut race = Race::default();
    race.add(|| assert!(write_postcard(messages, black_box(&mut their_out), drop).is_ok()));
    race.add(|| assert!(read_postcard(black_box(&theirs), count, keep).is_ok()));
    race.add(|| assert!(write_series(code, messages, black_box(&mut our_out)).is_ok()));
    race.add(|| assert!(read_series(code, black_box(ours), count, keep).is_ok()));
    race.add(|| assert!(write_packets(code, messages, |packet| _ = black_box(packet)).is_ok()));
    race.add(|| assert!(read_packets(code, black_box(&packets), keep).is_ok()));

    let sizes = [
        theirs.len() as f64 / count as f64,
        file.mean_bytes(code)?,
        ours.len() as f64 / count as f64,
        count as f64 / count_packets(&their_sizes) as f64,
        count as f64 / packets.len() as f64,
    ];
    Ok(Figures { sizes, times: times::run(race, count) })
}

/// How many packets messages of these `sizes` fill, with no header.
fn count_packets(sizes: &[usize]) -> usize {
    let (mut packets, mut room) = (0, 0);
    for &size in sizes {
        if size > room {
            (packets, room) = (packets + 1, PACKET_LEN);
        }
        room -= size;
    }
    packets
}

fn write_postcard<M: Serialize>(
    messages: &[M],
    mut out: &mut [u8],
    mut note_size: impl FnMut(usize),
) -> postcard::Result<()> {
    for message in messages {
        let size = postcard::to_slice(message, out)?.len();
        out = &mut out[size..];
        note_size(size);
    }
    Ok(())
}

fn read_postcard<M: DeserializeOwned>(
    bytes: &[u8],
    count: usize,
    mut receive: impl FnMut(M),
) -> postcard::Result<()> {
    let mut deserializer = postcard::Deserializer::from_bytes(bytes);
    (0..count).try_for_each(|_| M::deserialize(&mut deserializer).map(&mut receive))
}

fn write_series<'a, M: Serialize>(
    code: &impl SeriesCode<M>,
    messages: &[M],
    out: &'a mut [u8],
) -> Result<&'a [u8], MessageError> {
    let (mut series, mut writer) = (code.series(), BitWriter::new(out));
    for message in messages {
        series.write(&mut writer, message)?;
    }
    Ok(writer.finish()?)
}

fn read_series<M: DeserializeOwned>(
    code: &impl SeriesCode<M>,
    bytes: &[u8],
    count: usize,
    mut receive: impl FnMut(M),
) -> Result<(), MessageError> {
    let (mut series, mut reader) = (code.series(), BitReader::new(bytes));
    (0..count).try_for_each(|_| series.read(&mut reader).map(&mut receive))
}

fn write_packets<M: Serialize>(
    code: &impl SeriesCode<M>,
    mut messages: &[M],
    mut send: impl FnMut(&[u8]),
) -> Result<(), MessageError> {
    let mut buffer = [0; PACKET_LEN];
    while !messages.is_empty() {
        let mut packet = code.packet(&mut buffer);
        while let [message, rest @ ..] = messages
            && packet.push(message)?
        {
            messages = rest;
        }
        let size = packet.finish();
        send(&buffer[..size]);
    }
    Ok(())
}

fn read_packets<M: DeserializeOwned>(
    code: &impl SeriesCode<M>,
    packets: &[Vec<u8>],
    mut receive: impl FnMut(M),
) -> Result<(), MessageError> {
    for packet in packets {
        code.read_packet(packet)?.try_for_each(|message| message.map(&mut receive))?;
    }
    Ok(())
}
