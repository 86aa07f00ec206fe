//! Measures frames and streams beside huff0 and other coders, on the files that it is given.

mod access;
#[cfg(feature = "slow-peers")]
mod beside_openzl;
mod chart;
mod declared;
mod frames;
mod heat;
mod hpack;
mod huff0;
mod integers;
mod layouts;
#[cfg(feature = "slow-peers")]
mod openzl;
mod peers;
mod rival;
mod sample;
mod scan;
mod stack;
mod streams;
mod wide;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Parser, ValueEnum};

use chart::PeerPoint;
use frames::Frames;
use sample::SampleFile;

/// Measures frames and streams beside huff0. Speeds are in millions of symbols a second.
#[derive(Parser)]
struct CodingArguments {
    /// Files of bytes, the first of which should be English prose. One whose name ends in `.u16`
    /// holds little-endian tokens.
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// More files of bytes: for the tables of trees and of streams, and to pack with a code for
    /// English, which does not fit them.
    #[arg(long, value_name = "FILE", num_args = 1..)]
    unfit: Vec<PathBuf>,
    /// Stories from github.com/http2jp/hpack-test-case that use no header table.
    #[arg(long, value_name = "STORY", num_args = 1..)]
    hpack: Vec<PathBuf>,
    /// Measure only these tables.
    #[arg(long, value_delimiter = ',')]
    only: Vec<Section>,
    /// Show every code of each file, and not only its best three lengths.
    #[arg(long)]
    all_codes: bool,
    /// Also put the tables in `performance.md`, and the chart in `speed.svg`, in this folder.
    #[arg(long, value_name = "FOLDER")]
    write: Option<PathBuf>,
    /// About how long to measure each group of coders on a small input.
    #[arg(long, default_value_t = 1000)]
    milliseconds: u64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    Frames,
    Openzl,
    Layouts,
    Unfit,
    Wide,
    Types,
    Spacings,
    Routes,
    Streams,
    Peers,
    Hpack,
    Large,
    Access,
    Scan,
    Stack,
}

fn main() -> Result<()> {
    let arguments = CodingArguments::parse();
    let read = |paths: &[PathBuf]| {
        paths.iter().map(|path| SampleFile::read(path)).collect::<Result<Vec<_>>>()
    };
    let (tokens, samples): (Vec<_>, Vec<_>) =
        read(&arguments.files)?.into_iter().partition(|sample| sample.name.ends_with(".u16"));
    let prose = samples.first().context("name at least one file of bytes")?;
    let all = [samples.clone(), read(&arguments.unfit)?].concat();
    let budget = Duration::from_millis(arguments.milliseconds);

    let report = |name: &str, figures: &str| {
        println!("## {name}\n\n{}\n", figures.trim_end());
        let page = arguments.write.as_ref().map(|folder| folder.join("performance.md"));
        page.map_or(Ok(()), |page| rlpc_bench::publish(&page, name, figures))
    };

    let cpu = rlpc_bench::cpu_name();
    report("cpu", &format!("Measured on: {cpu}."))?;
    let is_wanted =
        |section: &&Section| arguments.only.is_empty() || arguments.only.contains(section);
    // The chart and a table show the same measurement of OpenZL.
    let has_chart = arguments.write.is_some() && is_wanted(&&Section::Frames);
    let openzl = match has_chart || is_wanted(&&Section::Openzl) {
        true => measure_openzl(&all, samples.len(), budget)?,
        false => None,
    };
    let (openzl_tables, openzl_points) = openzl.unzip();
    let openzl_points = openzl_points.unwrap_or_default();
    for section in Section::value_variants().iter().filter(is_wanted) {
        let text = match section {
            Section::Frames => {
                let frames = Frames::measure(&samples, budget)?;
                if let Some(folder) = &arguments.write {
                    let chart = chart::draw(&frames, &openzl_points, &cpu);
                    std::fs::write(folder.join("speed.svg"), chart)?;
                }
                format!("{}\n{}", frames.summary(), frames.by_file(arguments.all_codes))
            }
            Section::Openzl => match &openzl_tables {
                Some(tables) => tables.clone(),
                None => continue,
            },
            Section::Layouts => layouts::measure(&all, budget)?.to_string(),
            Section::Unfit => declared::unfit(&all, budget)?.to_string(),
            Section::Wide if tokens.is_empty() => continue,
            Section::Wide => wide::measure(&tokens, prose, budget)?,
            Section::Types => integers::types(budget)?.to_string(),
            Section::Spacings => integers::spacings(budget)?.to_string(),
            Section::Routes => declared::routes(prose, budget)?.to_string(),
            Section::Streams => streams::measure(&all, budget)?.to_string(),
            Section::Peers => peers::measure(prose, budget)?.to_string(),
            Section::Hpack if arguments.hpack.is_empty() => continue,
            Section::Hpack => hpack::measure(&arguments.hpack, budget)?.to_string(),
            Section::Large => access::large(prose, budget)?.to_string(),
            Section::Access => access::random(&samples, budget)?.to_string(),
            Section::Scan => scan::measure(prose, budget)?.to_string(),
            Section::Stack => stack::measure()?.to_string(),
        };
        let name = section.to_possible_value().context("every section has a name")?;
        report(name.get_name(), &text)?;
    }
    Ok(())
}

/// The tables for `samples`, and the chart's points for the first `charted` of them.
#[cfg(feature = "slow-peers")]
fn measure_openzl(
    samples: &[SampleFile],
    charted: usize,
    budget: Duration,
) -> Result<Option<(String, Vec<PeerPoint>)>> {
    let comparison = beside_openzl::OpenZlComparison::measure(samples, budget)?;
    Ok(Some((comparison.tables(), comparison.points(charted))))
}

#[cfg(not(feature = "slow-peers"))]
fn measure_openzl(
    _: &[SampleFile],
    _: usize,
    _: Duration,
) -> Result<Option<(String, Vec<PeerPoint>)>> {
    eprintln!("OpenZL is left out. Build with `--features slow-peers` to measure it.");
    Ok(None)
}
