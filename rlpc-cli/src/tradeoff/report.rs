//! The rows of `rlpc tradeoff`, and their forms as text and as JSON.

use anyhow::Result;
use rlpc::solver::Solution;
use serde_json::{Value, json};

use super::series::Series;
use super::speed;
use crate::progress::StepSpinner;
use crate::request::Request;
use crate::table::Align::{Left, Right};
use crate::{figures, table};

pub(super) struct TradeoffReport {
    /// The input's name and the size of its alphabet.
    pub(super) subject: String,
    pub(super) radix: u16,
    entropy: f64,
    /// The best codes of at most 1, 2, 3, ... lengths.
    pub(super) rows: Vec<TradeoffRow>,
    huffman: TradeoffRow,
}

pub(super) struct TradeoffRow {
    /// The most lengths that the code could use. Huffman's has no limit.
    pub(super) max_distinct: Option<usize>,
    lengths: Vec<u8>,
    pub(super) mean_length: f64,
    percent_over_huffman: f64,
    /// In symbols a second. Only binary codes have frames to unpack.
    pub(super) speed: Option<f64>,
}

impl TradeoffReport {
    pub(super) fn new(request: &Request) -> Result<Self> {
        let spec = &request.spec;
        let alphabet = spec.alphabet().map_err(|fault| request.explain(fault))?;
        // A declaration that pins its code has chosen how its file is read.
        if let Some(objection) = alphabet.objection.as_ref().filter(|_| spec.fingerprint.is_none())
        {
            return Err(request.explain(objection.fault()));
        }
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

    pub(super) fn all_rows(&self) -> impl Iterator<Item = &TradeoffRow> {
        self.rows.iter().chain([&self.huffman])
    }

    pub(super) fn kernel(&self) -> Option<&'static str> {
        self.huffman.speed.map(|_| rlpc::kernel_name())
    }

    pub(super) fn entropy_text(&self) -> String {
        format!("The entropy is {:.4} {} a symbol.", self.entropy, figures::digit_name(self.radix))
    }

    pub(super) fn text(&self) -> String {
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

    pub(super) fn json(&self) -> Value {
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
    pub(super) fn name(&self) -> String {
        self.max_distinct.map_or("Huffman".to_owned(), |count| count.to_string())
    }

    /// The lengths as `--lengths` takes them, with a range for each long run.
    pub(super) fn lengths_text(&self) -> String {
        let spell = |run: &[u8]| match run {
            [first, _, _, .., last] => format!("{first}..={last}"),
            short => short.iter().map(u8::to_string).collect::<Vec<_>>().join(","),
        };
        self.lengths.chunk_by(|a, b| a + 1 == *b).map(spell).collect::<Vec<_>>().join(",")
    }

    pub(super) fn excess_text(&self) -> String {
        format!("{:.2}%", self.percent_over_huffman)
    }

    pub(super) fn speed_text(&self) -> String {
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
