//! Measures compression beside huff0 and zstd, on the files that it is given.

mod blocks;
#[cfg(feature = "number-peers")]
mod numbers;
mod peers;
mod seek;
mod weights;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use rlpc_bench::{cpu_name, publish};
use rlpc_compress::{ByteKernel, CompressOptions};

/// Less than this is not a whole block of the smallest size.
const SHORTEST_FILE: usize = 4096;

/// Measures compression beside huff0 with its counting and tables. Speeds are in MB/s.
#[derive(Parser)]
struct CompressionArguments {
    /// Files of bytes. One whose name ends in `.bf16` holds weights, and is measured beside zstd.
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Take the files as arrays of the types that end their names, such as `.i32`, and measure them
    /// beside pco.
    #[cfg(feature = "number-peers")]
    #[arg(long)]
    numbers: bool,
    /// Repeat the first file to 250 MB, and measure reading 2 MB from its compressed form at this path.
    #[arg(long, value_name = "SCRATCH_FILE")]
    seek: Option<PathBuf>,
    /// Use the best code of this many lengths, in place of the default choice.
    #[arg(long)]
    max_distinct: Option<usize>,
    /// Write this version of the format, in place of the newest.
    #[arg(long)]
    format_version: Option<u8>,
    /// Measure this many of the CPU's kernels, fastest first.
    #[arg(long, default_value_t = 2)]
    kernels: usize,
    /// Show each file, and not only the geometric means.
    #[arg(long)]
    each_file: bool,
    /// Also put the tables in this page.
    #[arg(long, value_name = "PAGE")]
    write: Option<PathBuf>,
    /// About how long to measure each file at each block size.
    #[arg(long, default_value_t = 500)]
    milliseconds: u64,
}

fn main() -> Result<()> {
    let arguments = CompressionArguments::parse();
    let budget = Duration::from_millis(arguments.milliseconds);
    let kernels: Vec<ByteKernel> = ByteKernel::available().take(arguments.kernels.max(1)).collect();
    let mut options = CompressOptions::new();
    if let Some(count) = arguments.max_distinct {
        options = options.max_distinct(count)?;
    }
    if let Some(version) = arguments.format_version {
        options = options.version(version)?;
    }
    let mut files = Vec::new();
    for path in &arguments.files {
        let bytes =
            std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(bytes.len() >= SHORTEST_FILE, "{} has under {SHORTEST_FILE} bytes", path.display());
        files.push((path.file_name().unwrap_or_default().to_string_lossy().into_owned(), bytes));
    }

    println!("{}\n", cpu_name());
    let mut tables = Vec::new();
    if let Some(path) = &arguments.seek {
        tables.push(("seek", seek::table(&std::mem::take(&mut files)[0].1, path, budget)?));
    }
    #[cfg(feature = "number-peers")]
    if arguments.numbers {
        tables.extend(numbers::tables(&std::mem::take(&mut files), budget)?);
    }
    let (models, files): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|file| file.0.ends_with(".bf16"));
    if !files.is_empty() {
        tables.push((
            "blocks",
            blocks::table(&files, &options, &kernels, arguments.each_file, budget),
        ));
    }
    tables
        .extend(models.iter().map(|model| ("weights", weights::table(&model.1, &kernels, budget))));
    for (name, table) in tables {
        println!("{table}");
        if let Some(page) = &arguments.write {
            publish(page, name, &table.to_string())?;
        }
    }
    Ok(())
}
