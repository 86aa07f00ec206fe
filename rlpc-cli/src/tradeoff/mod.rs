//! `rlpc tradeoff`: what each further length saves, and what it costs in speed.

mod chart;
mod report;
mod series;
mod speed;

use std::path::PathBuf;

use anyhow::{Result, bail};

use self::report::TradeoffReport;
use crate::options::{Constraints, SourceFlags, UsageError};
use crate::request::{self, Request};
use crate::{output, paths};

const EXAMPLES: &str = "\
The rows go on to --max-distinct, or else until the mean is within 0.1% of Huffman's. Up to 256
symbols also get rows for a few values of --within-percent.

Examples:
  rlpc tradeoff --sample book.txt
  rlpc tradeoff words.csv --max-distinct 6 --svg chart.svg
  rlpc tradeoff words.csv --lengths 4,8,12,16 --json
  rlpc tradeoff src/op.rs --item Op";

/// Compare the best codes of 1, 2, 3, ... different lengths, by size and by speed
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Tradeoff {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also draw a chart into this file; `-` prints it in place of the table
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    constraints: Constraints,
}

impl Tradeoff {
    pub(crate) fn run(self) -> Result<()> {
        let prints_chart = self.svg.as_deref().is_some_and(paths::is_standard);
        if prints_chart && self.json {
            bail!(UsageError("`--json` takes standard output, so `--svg` needs a file".to_owned()));
        }
        if let Some(path) = &self.svg {
            request::protect(self.source.path(), path)?;
        }
        let request = Request::new(&self.source, &self.constraints)?;
        if let Some(path) = &self.svg {
            request.protect_from(path)?;
        }
        let report = TradeoffReport::new(&request)?;
        if let Some(path) = &self.svg {
            output::save(path, &chart::draw(&report))?;
        }
        match (prints_chart, self.json) {
            (true, _) => Ok(()),
            (_, true) => output::print_json(&report.json()),
            _ => output::print(&report.text()),
        }
    }
}
