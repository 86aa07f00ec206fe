//! `rlpc count`: counts the symbols in samples, and prints them as a weights file.

use std::path::PathBuf;

use anyhow::Result;
use rlpc_weights::{Counter, write_table};

use crate::input;
use crate::options::SampleUnit;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  rlpc count firmware.bin > bytes.csv
  rlpc count chapters/*.txt --unit words > words.csv
  zcat log.gz | rlpc count --unit chars > chars.csv";

/// Count the symbols in samples, and print a weights file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Count {
    /// The samples; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// What to count
    #[arg(long, value_enum, default_value_t)]
    unit: SampleUnit,
}

impl Count {
    pub(crate) fn run(self) -> Result<()> {
        // The table may have more words than a code can, since the user may cut it down.
        let entries = input::count(&self.files, Counter::new(self.unit.class(), usize::MAX))?;
        let heading = match self.unit {
            SampleUnit::Bytes => "byte",
            SampleUnit::Chars => "char",
            SampleUnit::Words => "word",
        };
        output::stream(|out| write_table(&entries, heading, out))
    }
}
