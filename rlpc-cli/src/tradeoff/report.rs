//! The rows of `rlpc tradeoff`, and their forms as text and as JSON.

use anyhow::Result;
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
    rows: Vec<TradeoffRow>,
    huffman: TradeoffRow,
    trees: Vec<TradeoffRow>,
}

/// What a row's code was solved for.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    MaxDistinct(usize),
    /// Huffman's code.
    None,
    WithinPercent(f64),
}

pub(super) struct TradeoffRow {
    pub(super) limit: Limit,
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
        let Series { codes, huffman, trees } =
            Series::solve(spec, &alphabet, &steps).map_err(|fault| request.explain(fault))?;
        let mut all = Vec::from_iter(codes.iter().chain([&huffman]).map(|code| (code, None)));
        all.extend(trees.iter().map(|code| (&code.figures, Some(&code.tree))));
        let speeds = match &alphabet.weights {
            Some(weights) if spec.radix == 2 => {
                steps.begin("timing the codes");
                speed::measure(&all, &figures::shares(weights))?
            }
            _ => Vec::new(),
        };
        let row = |index: usize, limit: Limit| TradeoffRow {
            limit,
            lengths: all[index].0.lengths_in_use().to_vec(),
            mean_length: all[index].0.mean_length(),
            percent_over_huffman: figures::percent_over(
                all[index].0.mean_length(),
                huffman.mean_length(),
            ),
            speed: speeds.get(index).copied(),
        };
        let size = format!("{count} symbol{}", if count == 1 { "" } else { "s" });
        Ok(Self {
            subject: request.label().map_or(size.clone(), |label| format!("{label}: {size}")),
            radix: spec.radix,
            entropy: huffman.entropy(),
            rows: (0..codes.len()).map(|index| row(index, Limit::MaxDistinct(index + 1))).collect(),
            huffman: row(codes.len(), Limit::None),
            trees: (codes.len() + 1..)
                .zip(&trees)
                .map(|(index, code)| row(index, Limit::WithinPercent(code.percent)))
                .collect(),
        })
    }

    pub(super) fn all_rows(&self) -> impl Iterator<Item = &TradeoffRow> {
        self.rows.iter().chain([&self.huffman]).chain(&self.trees)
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
        let trees = match self.trees[..] {
            [] => "",
            _ => "A row that starts with \"within\" is the code for that --within-percent.\n",
        };
        format!("{table}\n{trees}{}\n{}", self.entropy_text(), method.unwrap_or_default())
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "radix": self.radix,
            "entropy": self.entropy,
            "huffman_mean_length": self.huffman.mean_length,
            "kernel": self.kernel(),
            "codes": self.rows.iter().map(TradeoffRow::json).collect::<Value>(),
            "huffman": self.huffman.json(),
            "trees": self.trees.iter().map(TradeoffRow::json).collect::<Value>(),
        })
    }
}

impl TradeoffRow {
    pub(super) fn name(&self) -> String {
        match self.limit {
            Limit::MaxDistinct(count) => count.to_string(),
            Limit::None => "Huffman".to_owned(),
            Limit::WithinPercent(percent) => format!("within {percent}%"),
        }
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
        let (option, value) = match self.limit {
            Limit::MaxDistinct(count) => ("max_distinct", json!(count)),
            Limit::None => ("max_distinct", Value::Null),
            Limit::WithinPercent(percent) => ("within_percent", json!(percent)),
        };
        json!({
            option: value,
            "lengths": self.lengths,
            "mean_length": self.mean_length,
            "percent_over_huffman": self.percent_over_huffman,
            "unpack_symbols_per_second": self.speed.map(|speed| speed as u64),
        })
    }
}
