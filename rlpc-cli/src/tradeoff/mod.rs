//! `rlpc tradeoff`: what each further length saves, and what it costs in speed.

mod chart;
mod series;
mod speed;

use std::path::PathBuf;

use anyhow::{Result, bail};
use rlpc::solver::Solution;
use serde_json::{Value, json};

use self::series::Series;
use crate::options::{Constraints, SourceFlags, UsageError};
use crate::progress::StepSpinner;
use crate::request::{self, Request};
use crate::table::Align::{Left, Right};
use crate::{figures, output, paths, table};

const EXAMPLES: &str = "\
The rows go on to --max-distinct, or else until the mean is within 0.1% of Huffman's.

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

struct TradeoffReport {
    /// The input's name and the size of its alphabet.
    subject: String,
    radix: u16,
    entropy: f64,
    /// The best codes of at most 1, 2, 3, ... lengths.
    rows: Vec<TradeoffRow>,
    huffman: TradeoffRow,
}

struct TradeoffRow {
    /// The most lengths that the code could use. Huffman's has no limit.
    max_distinct: Option<usize>,
    lengths: Vec<u8>,
    mean_length: f64,
    percent_over_huffman: f64,
    /// In symbols a second. Only binary codes have frames to unpack.
    speed: Option<f64>,
}

impl TradeoffReport {
    fn new(request: &Request) -> Result<Self> {
        let spec = &request.spec;
        let alphabet = spec.alphabet().map_err(|fault| request.explain(fault))?;
        let count = alphabet.symbols.len();
        let steps = StepSpinner::new(count);
        let Series { codes, huffman } =
            Series::solve(spec, &alphabet, &steps).map_err(|fault| request.explain(fault))?;
        let all: Vec<&Solution> = codes.iter().chain([&huffman]).collect();
        let speeds = match &alphabet.weights {
            Some(weights) if spec.radix == 2 => {
                steps.begin("timing the codes");
                speed::measure(&all, &figures::shares(weights))?
            }
            _ => Vec::new(),
        };
        let row = |index: usize| TradeoffRow {
            max_distinct: (index < codes.len()).then_some(index + 1),
            lengths: all[index].lengths_in_use().to_vec(),
            mean_length: all[index].mean_length(),
            percent_over_huffman: figures::percent_over(
                all[index].mean_length(),
                huffman.mean_length(),
            ),
            speed: speeds.get(index).copied(),
        };
        let size = format!("{count} symbol{}", if count == 1 { "" } else { "s" });
        Ok(Self {
            subject: request.label().map_or(size.clone(), |label| format!("{label}: {size}")),
            radix: spec.radix,
            entropy: huffman.entropy(),
            rows: (0..codes.len()).map(row).collect(),
            huffman: row(codes.len()),
        })
    }

    fn all_rows(&self) -> impl Iterator<Item = &TradeoffRow> {
        self.rows.iter().chain([&self.huffman])
    }

    fn kernel(&self) -> Option<&'static str> {
        self.huffman.speed.map(|_| rlpc::kernel_name())
    }

    fn entropy_text(&self) -> String {
        format!("The entropy is {:.4} {} a symbol.", self.entropy, figures::digit_name(self.radix))
    }

    fn text(&self) -> String {
        let mean = format!("mean {}", figures::digit_name(self.radix));
        let columns = [
            ("max-distinct", Right),
            (&*mean, Right),
            ("over Huffman", Right),
            ("unpack", Right),
            ("lengths", Left),
        ];
        let cells = |row: &TradeoffRow| {
            let mean = format!("{:.4}", row.mean_length);
            [row.name(), mean, row.excess_text(), row.speed_text(), row.lengths_text()]
        };
        let table = table::render(columns, &self.all_rows().map(cells).collect::<Vec<_>>());
        let build = if cfg!(debug_assertions) { " in a slow debug build" } else { "" };
        let method = self.kernel().map(|kernel| {
            format!(
                "Speeds are in millions of symbols a second, here{build}, on the {kernel} kernel.\n"
            )
        });
        format!("{table}\n{}\n{}", self.entropy_text(), method.unwrap_or_default())
    }

    fn json(&self) -> Value {
        json!({
            "radix": self.radix,
            "entropy": self.entropy,
            "huffman_mean_length": self.huffman.mean_length,
            "kernel": self.kernel(),
            "codes": self.rows.iter().map(TradeoffRow::json).collect::<Value>(),
            "huffman": self.huffman.json(),
        })
    }
}

impl TradeoffRow {
    fn name(&self) -> String {
        self.max_distinct.map_or("Huffman".to_owned(), |count| count.to_string())
    }

    /// The lengths as `--lengths` takes them, with a range for each long run.
    fn lengths_text(&self) -> String {
        let spell = |run: &[u8]| match run {
            [first, _, _, .., last] => format!("{first}..={last}"),
            short => short.iter().map(u8::to_string).collect::<Vec<_>>().join(","),
        };
        self.lengths.chunk_by(|a, b| a + 1 == *b).map(spell).collect::<Vec<_>>().join(",")
    }

    fn excess_text(&self) -> String {
        format!("{:.2}%", self.percent_over_huffman)
    }

    fn speed_text(&self) -> String {
        self.speed.map(|speed| format!("{:.0} M/s", speed / 1e6)).unwrap_or_default()
    }

    fn json(&self) -> Value {
        json!({
            "max_distinct": self.max_distinct,
            "lengths": self.lengths,
            "mean_length": self.mean_length,
            "percent_over_huffman": self.percent_over_huffman,
            "unpack_symbols_per_second": self.speed.map(|speed| speed as u64),
        })
    }
}
