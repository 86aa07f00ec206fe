//! 16-bit tokens, which huff0 cannot code, beside huff0 on as many bytes of another file.

use std::time::Duration;

use anyhow::Result;
use rlpc::Code;
use rlpc_bench::Table;

use crate::frames::{headings, race};
use crate::heat::{Heat, beside};
use crate::rival::Streams;
use crate::sample::{SampleFile, best_code, count, lengths_in_use};

/// The last token of GPT-2, whose alphabet a file is taken to have unless it goes higher.
const LAST_TOKEN: u16 = 50_256;

pub(crate) fn measure(
    files: &[SampleFile],
    prose: &SampleFile,
    budget: Duration,
) -> Result<String> {
    let mut table = Table::new(headings(&["file", "lengths", "bits a symbol"]));
    let mut streams = Table::new(["file", "decode", "encode"]);
    for file in files {
        let tokens: Vec<u16> =
            file.bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect();
        let book =
            best_code(&count((0..=LAST_TOKEN).map(|token| (token, 0)).collect(), &tokens), 3)?;
        let prose = prose.resized(tokens.len());
        let bits = format!("{:.2}", 8.0 * book.pack(&tokens)?.len() as f64 / tokens.len() as f64);
        let speeds = race(&book, &tokens, &prose.rival(Streams::Four)?, budget);
        table.row(
            [file.name.clone(), lengths_in_use(book.lengths()), bits].into_iter().chain(speeds),
        );

        let (rival, mut heat) = (prose.rival(Streams::One)?, Heat::default());
        let (theirs, ours) = (rival.enter(&mut heat), heat.streams(&book, &tokens));
        let speeds = heat.run(tokens.len(), budget);
        let cells = [0, 1].map(|way| beside(speeds.of(ours[way]), theirs.speeds(&speeds)[way]));
        streams.row([format!("{}, as a stream", file.name)].into_iter().chain(cells));
    }
    Ok(format!("{table}\n{streams}"))
}
