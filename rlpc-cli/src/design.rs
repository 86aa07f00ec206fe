//! `rlpc design`: one code, for people or as JSON.

use anyhow::Result;
use rlpc_codegen::internal::{
    Design, IntegerType, RangeDesign, Spec, SpecSymbol, SymbolDesign, SymbolType, delimiter_name,
};
use rlpc_weights::{ChosenColumn, ColumnName, Delimiter, WeightEntry, WeightsFile, printable};
use serde_json::{Value, json};

use crate::options::Options;
use crate::request::{Request, refuse_beside_declaration};
use crate::table::Align::{Left, Right};
use crate::{declaration, figures, listed, messages, output, table, tree};

const EXAMPLES: &str = "\
Examples:
  rlpc design words.csv --lengths 5,9,14
  rlpc design --sample book.txt --unit chars --max-distinct 3 --json
  rlpc design --sample book.txt --within-percent 1
  rlpc design --symbols 1..=4 --weights 50,20,20,10 --cost 'power(2)'
  rlpc design --profile wire.json
  rlpc design src/op.rs --item Op --json";

/// A code of up to this many symbols is listed whole.
const SHORT_LIST: usize = 256;
/// Of a larger one, this many codewords are listed.
const EXCERPT: usize = 64;

/// Print a code: its cost, its codewords, and a declaration to paste
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Describe {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// List every codeword, even if there are more than 256
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    options: Options,
}

impl Describe {
    pub(crate) fn run(self) -> Result<()> {
        self.options.rust.item("")?;
        let (request, design) = Request::design(&self.options)?;
        if request.declared.is_some() {
            refuse_beside_declaration(self.options.rust.name.as_ref().map(|_| "name"))?;
        }
        let spec = &request.spec;
        if self.json {
            return output::print_json(&match &design {
                Design::Symbols(design) => DesignReport::new(design, spec).json(),
                Design::Ranges(design) => range_json(design, spec),
                Design::Listed(design) => listed::json(design),
                Design::Messages(design) => messages::json(design),
            });
        }
        let report = match &design {
            Design::Symbols(design) => DesignReport::new(design, spec).text(None, self.all),
            Design::Ranges(design) => range_text(design, spec, self.all),
            Design::Listed(design) => listed::report(design, &spec.symbol_type, self.all),
            Design::Messages(design) => messages::report(design),
        };
        output::print(&format!("{report}\n{}", self.origin(&request, &design)?))
    }

    /// Where the code is declared, or else a declaration to paste.
    fn origin(&self, request: &Request, design: &Design) -> Result<String> {
        if let Some(declared) = &request.declared {
            return Ok(format!("`{}` is declared in {}.\n", declared.name, declared.place()));
        }
        declaration::write(&self.options, &request.spec, design)
            .map_err(|fault| request.explain(fault))
    }
}

/// The report on a code's symbols, or on a range code's arms.
struct DesignReport<'a> {
    design: &'a SymbolDesign,
    spec: &'a Spec,
    /// How likely each symbol is, if there are weights.
    shares: Option<Vec<f64>>,
}

/// A heading and its value.
type SummaryLine = (&'static str, String);

/// The symbols of one length.
struct LengthGroup {
    length: u8,
    count: usize,
    share: Option<f64>,
}

impl<'a> DesignReport<'a> {
    fn new(design: &'a SymbolDesign, spec: &'a Spec) -> Self {
        Self { design, spec, shares: design.weights().map(figures::shares) }
    }

    /// The report for people. The summary gains `more_figures`, and `all` lists every codeword.
    fn text(&self, more_figures: Option<SummaryLine>, all: bool) -> String {
        [self.summary(more_figures), self.levels_table(), self.codewords(all)].join("\n")
    }

    fn levels(&self) -> impl Iterator<Item = LengthGroup> {
        let lengths = self.design.lengths();
        self.design.lengths_in_use().map(move |length| {
            let indices = || (0..lengths.len()).filter(move |&index| lengths[index] == length);
            let share = self.shares.as_ref().map(|shares| indices().map(|i| shares[i]).sum());
            LengthGroup { length, count: indices().count(), share }
        })
    }

    fn summary(&self, more_figures: Option<SummaryLine>) -> String {
        let (design, ty) = (self.design, &self.spec.symbol_type);
        let mut lines = self.spec.weights_file().as_ref().map(reading).unwrap_or_default();
        lines.push(("Symbols", format!("{} of type {ty}", design.symbols().len())));
        if let Some(figures) = design.figures() {
            let (mean, huffman) = (figures.mean_length, figures.huffman_mean_length);
            let (unit, over) =
                (figures::digit_name(design.radix()), figures::percent_over(mean, huffman));
            lines.extend([
                ("Mean length", format!("{mean:.4} {unit}, {over:.2}% over Huffman's code")),
                ("Huffman", format!("{huffman:.4}")),
                ("Entropy", format!("{:.4}", figures.entropy)),
            ]);
        }
        lines.extend(more_figures);
        lines.extend(
            design.tree().map(|tree| ("Tree", tree::shape(&mut tree.nodes.iter().copied()))),
        );
        lines.push(("Fingerprint", format!("{:#010X}", design.fingerprint())));
        lines.iter().map(|(name, value)| format!("{name:<13}{value}\n")).collect()
    }

    fn levels_table(&self) -> String {
        let row = |level: LengthGroup| {
            [level.length.to_string(), level.count.to_string(), percent(level.share)]
        };
        let rows: Vec<_> = self.levels().map(row).collect();
        table::render([("length", Right), ("symbols", Right), ("share", Right)], &rows)
    }

    /// The codewords in their own order, which puts the shortest first.
    fn codewords(&self, all: bool) -> String {
        let (symbols, lengths) = (self.design.symbols(), self.design.lengths());
        let mut indices: Vec<usize> = (0..symbols.len()).collect();
        indices.sort_by_key(|&index| lengths[index]);
        indices.truncate(shown_rows(symbols.len(), all));
        let row = |&index: &usize| {
            let share = percent(self.shares.as_ref().map(|shares| shares[index]));
            let length = lengths[index].to_string();
            [
                spell(&symbols[index], &self.spec.symbol_type),
                share,
                length,
                self.design.codeword(index),
            ]
        };
        let columns = [("symbol", Left), ("share", Right), ("length", Right), ("codeword", Left)];
        let listed = table::render(columns, &indices.iter().map(row).collect::<Vec<_>>());
        with_rest(listed, symbols.len() - indices.len())
    }

    /// The code as JSON. It says nothing about the input's name or format, so equal weights give
    /// equal output.
    fn json(&self) -> Value {
        let design = self.design;
        let figures = design.figures();
        let level = |level: LengthGroup| {
            let share = level.share.map(round);
            json!({ "length": level.length, "count": level.count, "share": share })
        };
        let symbols = design.names().iter().enumerate().map(|(index, name)| {
            let (length, codeword) = (design.lengths()[index], design.codeword(index));
            json!({ "symbol": name, "length": length, "codeword": codeword })
        });
        let mut code = json!({
            "fingerprint": format!("{:#010X}", design.fingerprint()),
            "radix": design.radix(),
            "mean_length": figures.map(|figures| figures.mean_length),
            "huffman_mean_length": figures.map(|figures| figures.huffman_mean_length),
            "entropy": figures.map(|figures| figures.entropy),
            "levels": self.levels().map(level).collect::<Value>(),
            "symbols": symbols.collect::<Value>(),
        });
        if let Some(tree) = tree::json(design) {
            code["tree"] = tree;
        }
        code
    }
}

/// How many of a code's `count` codewords the report shows. `all` is the flag.
pub(crate) fn shown_rows(count: usize, all: bool) -> usize {
    if all || count <= SHORT_LIST { count } else { EXCERPT }
}

/// A table of codewords, and a note of how many it leaves out.
pub(crate) fn with_rest(table: String, left_out: usize) -> String {
    match left_out {
        0 => table,
        more => format!("{table}and {more} more, which --all lists\n"),
    }
}

fn range_text(design: &RangeDesign, spec: &Spec, all: bool) -> String {
    let bits = design.mean_field_bits();
    let fields = ("Fields", format!("{bits:.4} more bits a value, after the codewords"));
    DesignReport::new(&design.arms, spec).text(Some(fields), all)
}

fn range_json(design: &RangeDesign, spec: &Spec) -> Value {
    let mut code = DesignReport::new(&design.arms, spec).json();
    for (index, arm) in design.arms.symbols().iter().enumerate() {
        describe_arm(&mut code["symbols"][index], arm, &spec.symbol_type);
    }
    code["type"] = spec.symbol_type.to_string().into();
    code["mean_field_bits"] = round(design.mean_field_bits()).into();
    code
}

/// Adds to `row` what a decoder needs to know of an arm of a range code. The ends are strings, since
/// many readers of JSON would round a large number.
fn describe_arm(row: &mut Value, arm: &SpecSymbol, ty: &SymbolType) {
    let (first, last) = arm.ends().unwrap_or_else(|| match ty {
        SymbolType::Integer(integer) => (integer.least(), integer.greatest()),
        _ => (0_u128.into(), u128::from(char::MAX).into()),
    });
    row["first"] = first.to_string().into();
    row["last"] = last.to_string().into();
    row["field_bits"] = arm.field_bits().into();
    row["escape"] = arm.ends().is_none().into();
}

/// Drops the last digits of a figure, which may differ from one machine to another.
fn round(figure: f64) -> f64 {
    (figure * 1e9).round() / 1e9
}

/// How a weights file was read, as lines of the summary.
fn reading(file: &WeightsFile) -> Vec<SummaryLine> {
    let [symbol, weight] = [&file.symbol_column, &file.weight_column].map(
        |ChosenColumn { number, name }| match name {
            ColumnName::Heading(heading) => format!("{number} (`{heading}`)"),
            ColumnName::Number(_) => number.to_string(),
        },
    );
    let columns = ("Columns", format!("symbols in {symbol}, weights in {weight}"));
    let delimiter = delimiter_name(file.delimiter).to_owned();
    let mut lines = match file.delimiter {
        Delimiter::Json => vec![("Format", delimiter), columns],
        _ => vec![("Delimiter", delimiter), columns, ("Skipped", line_list(&file.skipped))],
    };
    if let Some(WeightEntry { name, line: Some(line), .. }) = file.possible_total() {
        let row = format!("`{}`, on line {line}", printable(name));
        lines.push((
            "Note",
            format!("{row}, is the sum of the other rows; if it is a total, remove it"),
        ));
    }
    lines
}

/// Line numbers, such as `lines 1 to 3, 7`.
fn line_list(lines: &[u32]) -> String {
    const MAX_RUNS: usize = 20;
    let mut runs = lines.chunk_by(|line, next| line + 1 == *next);
    let spell = |run: &[u32]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    };
    let listed = Vec::from_iter(runs.by_ref().take(MAX_RUNS).map(spell)).join(", ");
    match (lines.len(), runs.flatten().count()) {
        (0, _) => "nothing".to_owned(),
        (1, _) => format!("line {listed}"),
        (_, 0) => format!("lines {listed}"),
        (_, more) => format!("lines {listed}, and {more} more"),
    }
}

fn percent(share: Option<f64>) -> String {
    share.map(|share| format!("{:.2}%", 100.0 * share)).unwrap_or_default()
}

/// A symbol as a Rust literal. A byte that is an ASCII character is shown both ways: `97 b'a'`.
pub(crate) fn spell(symbol: &SpecSymbol, ty: &SymbolType) -> String {
    let is_byte = matches!(ty, SymbolType::Integer(IntegerType::BYTE));
    match symbol.name().parse::<u8>() {
        Ok(byte @ (b' '..=b'~' | b'\t' | b'\n' | b'\r')) if is_byte => {
            format!("{byte:>3} b{}", SpecSymbol::Char(byte.into()))
        }
        Ok(byte) if is_byte => format!("{byte:>3}"),
        _ => symbol.to_string(),
    }
}
