//! The decoder of `examples/fax` beside the crate `fax`: `fax PAGE.tif ..`.
//!
//! Both give each row of a page as the columns at which its colour changes.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use example_fax::t6;
use example_fax::tiff::Page;
use rlpc::BitReader;
use rlpc_bench::{Race, Table, cpu_name};

const BUDGET: Duration = Duration::from_secs(1);

fn main() -> Result<()> {
    let paths = Vec::from_iter(std::env::args().skip(1));
    ensure!(!paths.is_empty(), "usage: fax PAGE.tif ..");
    let mut table = Table::new(["page", "bytes", "rlpc, µs", "`fax`, µs", "ratio"]);
    for path in paths {
        let (bytes, [ours, theirs]) = measure(&path).context(path.clone())?;
        let [ours_cell, theirs_cell] = [ours, theirs].map(|time| format!("{:.0}", time * 1e6));
        table.row([
            path,
            bytes.to_string(),
            ours_cell,
            theirs_cell,
            format!("{:.2}", theirs / ours),
        ]);
    }
    println!("{}\n\n{table}", cpu_name());
    Ok(())
}

/// The size of a page's T.6 data, and the seconds that each decoder takes for it.
fn measure(path: &str) -> Result<(usize, [f64; 2])> {
    let file = std::fs::read(path)?;
    let page = Page::parse(&file).map_err(|error| anyhow!(error))?;
    let [strip] = page.strips[..] else { return Err(anyhow!("the page must be one strip")) };
    let (width, height) = (page.width, page.height);
    let ours = |on_row: &mut dyn FnMut(&[u32])| {
        t6::decode(BitReader::new(black_box(strip)), width, height, on_row).is_ok()
    };
    let theirs = |on_row: &mut dyn FnMut(&[u32])| {
        let bytes = black_box(strip).iter().copied();
        fax::decoder::decode_g4(bytes, width, Some(height), on_row).is_some()
    };

    let (mut our_rows, mut their_rows) = (Vec::new(), Vec::new());
    let are_read = ours(&mut |row| our_rows.push(row.to_vec()))
        && theirs(&mut |row| their_rows.push(row.to_vec()));
    ensure!(are_read, "the page is damaged, or its bytes are not filled from the high bit");
    ensure!(our_rows == their_rows, "the decoders gave different rows");

    let mut race = Race::default();
    race.add(|| assert!(ours(&mut |row| _ = black_box(row))));
    race.add(|| assert!(theirs(&mut |row| _ = black_box(row))));
    let times = race.run(BUDGET);
    Ok((strip.len(), [times[0], times[1]]))
}
