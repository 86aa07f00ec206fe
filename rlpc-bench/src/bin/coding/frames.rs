//! Frames of byte files beside huff0's four-stream coder, for trees, for each count of
//! lengths and for each kernel.

use std::time::Duration;

use anyhow::Result;
use rlpc::Code;
use rlpc_bench::{Table, geometric_mean};
use rlpc_runtime::internals::Kernel;

use self::Choice::{MaxDistinct, WithinPercent};
use crate::heat::{Heat, beside, excess, millions};
use crate::rival::{Rival, Streams};
use crate::sample::{SampleFile, lengths_in_use};

/// How a code is chosen.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    WithinPercent(f64),
    MaxDistinct(usize),
}

/// A code has at most 64 lengths, so the last is Huffman's.
pub(crate) const CHOICES: [Choice; 9] = [
    WithinPercent(0.5),
    WithinPercent(1.0),
    WithinPercent(4.0),
    WithinPercent(8.0),
    MaxDistinct(2),
    MaxDistinct(3),
    MaxDistinct(4),
    MaxDistinct(5),
    MaxDistinct(64),
];

impl Choice {
    /// The option, as a declaration has it.
    fn option(self) -> String {
        match self {
            WithinPercent(percent) => format!("`within_percent = {percent}`"),
            MaxDistinct(64) => "Huffman's lengths".to_owned(),
            MaxDistinct(count) => format!("`max_distinct = {count}`"),
        }
    }
}

/// One code on one file.
struct FrameFigures {
    lengths: String,
    /// The frame's size over huff0's, and over the stream's.
    size: f64,
    overhead: f64,
    /// The speeds of unpacking and of packing, for each kernel.
    speeds: Vec<[f64; 2]>,
}

/// Every code on one file.
struct File {
    name: String,
    codes: Vec<FrameFigures>,
    huff0: [f64; 2],
    memcpy: f64,
}

pub(crate) struct Frames {
    files: Vec<File>,
}

impl Frames {
    pub(crate) fn measure(samples: &[SampleFile], budget: Duration) -> Result<Self> {
        let files = samples.iter().map(|sample| measure_file(sample, 4 * budget));
        Ok(Self { files: files.collect::<Result<_>>()? })
    }

    /// The mean size of a code's frames over huff0's.
    pub(crate) fn size(&self, code: usize) -> f64 {
        self.mean(|file| file.codes[code].size)
    }

    /// A code's mean speed over huff0's: direction 0 unpacks, and 1 packs.
    pub(crate) fn speed(&self, code: usize, kernel: usize, direction: usize) -> f64 {
        self.mean(|file| file.codes[code].speeds[kernel][direction] / file.huff0[direction])
    }

    /// The mean speed of `memcpy` over that of huff0's decoder.
    pub(crate) fn memcpy(&self) -> f64 {
        self.mean(|file| file.memcpy / file.huff0[0])
    }

    fn mean(&self, ratio: impl Fn(&File) -> f64) -> f64 {
        geometric_mean(&self.files.iter().map(ratio).collect::<Vec<_>>())
    }

    /// Geometric means over the files, as multiples of huff0.
    pub(crate) fn summary(&self) -> Table {
        let mut table = Table::new(headings(&["code", "size"]));
        for (code, label) in CHOICES.map(Choice::option).into_iter().enumerate() {
            let speeds = columns().map(|(kernel, direction)| self.speed(code, kernel, direction));
            let speeds = speeds.map(|speed| format!("{speed:.2}×"));
            table.row([label, excess(self.size(code))].into_iter().chain(speeds));
        }
        table.row(["`memcpy`".to_owned(), String::new(), format!("{:.2}×", self.memcpy())]);
        table
    }

    /// Each file: with `all` its every code, and otherwise its best three lengths.
    pub(crate) fn by_file(&self, all: bool) -> Table {
        let mut table = Table::new(headings(&["file", "lengths", "size", "over a stream"]));
        for file in &self.files {
            let codes = file.codes.iter().zip(CHOICES);
            for (code, _) in codes.filter(|&(_, choice)| all || choice == MaxDistinct(3)) {
                let overhead = format!("{:+.2}%", 100.0 * (code.overhead - 1.0));
                let cells = [file.name.clone(), code.lengths.clone(), excess(code.size), overhead];
                let speeds = columns().map(|(k, way)| beside(code.speeds[k][way], file.huff0[way]));
                table.row(cells.into_iter().chain(speeds));
            }
            let cells = ["", "huff0", "", ""].map(str::to_owned).into_iter();
            table.row(cells.chain(columns().map(|(_, way)| millions(file.huff0[way]))));
        }
        table
    }
}

/// A kernel's number and a direction, for each column of speeds.
pub(crate) fn columns() -> impl Iterator<Item = (usize, usize)> {
    (0..2).flat_map(|direction| (0..Kernel::available().count()).map(move |k| (k, direction)))
}

/// `first`, and then a heading for each of [`columns`].
pub(crate) fn headings(first: &[&str]) -> Vec<String> {
    let names: Vec<&str> = Kernel::available().map(Kernel::name).collect();
    let speeds = columns().map(|(k, way)| format!("{}, {}", ["unpack", "pack"][way], names[k]));
    first.iter().map(|&heading| heading.to_owned()).chain(speeds).collect()
}

/// The cells under [`headings`] for any code, beside huff0 on as many symbols.
pub(crate) fn race<S: Copy + PartialEq>(
    code: &impl Code<S>,
    symbols: &[S],
    rival: &Rival<'_>,
    budget: Duration,
) -> Vec<String> {
    let mut heat = Heat::default();
    let theirs = rival.enter(&mut heat);
    let ours: Vec<_> =
        Kernel::available().map(|kernel| heat.frames(kernel, code, symbols)).collect();
    let speeds = heat.run(symbols.len(), budget);
    let theirs = theirs.speeds(&speeds);
    columns().map(|(kernel, way)| beside(speeds.of(ours[kernel][way]), theirs[way])).collect()
}

fn measure_file(sample: &SampleFile, budget: Duration) -> Result<File> {
    let (rival, data) = (sample.rival(Streams::Four)?, &sample.bytes[..]);
    let books = CHOICES.iter().map(|&choice| match choice {
        WithinPercent(percent) => sample.tree(percent),
        MaxDistinct(count) => sample.code(count),
    });
    let books = books.collect::<Result<Vec<_>>>()?;

    let mut heat = Heat::default();
    let huff0 = rival.enter(&mut heat);
    let memcpy = heat.decoder(data, |out| out.copy_from_slice(data));
    let mut enter =
        |book| Kernel::available().map(|kernel| heat.frames(kernel, book, data)).collect();
    let entries: Vec<Vec<_>> = books.iter().map(&mut enter).collect();
    let speeds = heat.run(data.len(), budget);

    let mut codes = Vec::new();
    for (book, entries) in books.iter().zip(entries) {
        let size = book.pack(data)?.len() as f64;
        codes.push(FrameFigures {
            lengths: lengths_in_use(book.lengths()),
            size: size / rival.size() as f64,
            overhead: size / book.encoded_len(data)? as f64,
            speeds: entries.iter().map(|pair| pair.map(|entry| speeds.of(entry))).collect(),
        });
    }
    Ok(File {
        name: sample.name.clone(),
        codes,
        huff0: huff0.speeds(&speeds),
        memcpy: speeds.of(memcpy),
    })
}
