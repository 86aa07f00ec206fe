//! Reading one tensor from a large compressed file, beside reading all of it.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use rlpc_bench::{Race, Table};
use rlpc_compress::io::{Decoder, Encoder};
use rlpc_compress::{CompressOptions, Element};

const FILE_LEN: usize = 250_000_000;
const TENSOR_LEN: usize = 2_000_000;

/// Writes a file at `path` from copies of the BF16 `weights`, and removes it afterwards. Each read
/// opens it anew.
pub(crate) fn table(weights: &[u8], path: &Path, budget: Duration) -> Result<Table> {
    let file =
        File::create_new(path).with_context(|| format!("cannot create {}", path.display()))?;
    let mut encoder = Encoder::with_options(file, &CompressOptions::new().element(Element::Bf16));
    for start in (0..FILE_LEN).step_by(weights.len()) {
        encoder.write_all(&weights[..weights.len().min(FILE_LEN - start)])?;
    }
    encoder.finish()?;

    let read = |start: usize, len: usize, buffer: &mut [u8]| -> io::Result<()> {
        let mut decoder = Decoder::new(File::open(path)?);
        decoder.seek(SeekFrom::Start(start as u64))?;
        (0..len / TENSOR_LEN).try_for_each(|_| decoder.read_exact(buffer))
    };
    let cases = [
        ("all 250 MB", 0, FILE_LEN),
        ("2 MB at the start", 0, TENSOR_LEN),
        ("2 MB in the middle", FILE_LEN / 2, TENSOR_LEN),
        ("2 MB at the end", FILE_LEN - TENSOR_LEN, TENSOR_LEN),
    ];
    let mut race = Race::default();
    for (_, start, len) in cases {
        let mut buffer = vec![0; TENSOR_LEN];
        race.add(move || read(start, len, &mut buffer).expect("the file was just written"));
    }
    let seconds = race.run(budget);
    fs::remove_file(path)?;

    let mut table = Table::new(["read", "ms", "share of the whole"]);
    for ((name, ..), time) in cases.into_iter().zip(&seconds) {
        table.row([
            name.into(),
            format!("{:.1}", 1e3 * time),
            format!("{:.1}%", 100.0 * time / seconds[0]),
        ]);
    }
    Ok(table)
}
