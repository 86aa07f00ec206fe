//! Runs the stages on a weights file. If they refuse it, finds the options that would read it.

use std::io::Read;

use crate::cells::escape::quote;
use crate::cells::symbol::is_symbol;
use crate::columns::choice::{Trial, choose, likeliest};
use crate::columns::plan::TablePlan;
use crate::columns::rows::CellPairs;
use crate::entries::{WeightEntry, interpret};
use crate::error::{FileError, Reading, Result};
use crate::options::{ColumnName, Delimiter, ReadOptions, SymbolClass};
use crate::records::table::TableRecords;
use crate::records::{Head, Record, json};
use crate::text;

/// The contents of a weights file, and how it was read.
#[derive(Clone, Debug)]
pub struct WeightsFile {
    /// At least one entry, in file order, and no two with one name.
    pub entries: Vec<WeightEntry>,
    pub class: SymbolClass,
    pub delimiter: Delimiter,
    /// The columns of the symbols and of the weights, each by its number from 1 and by its name.
    pub columns: [(usize, ColumnName); 2],
    /// The lines that are neither blank nor rows.
    pub skipped: Vec<u32>,
    /// The entries that earlier versions took from the wrong columns, and an error that says so.
    /// If they fit a declared alphabet, they gave a working code, and the caller must refuse.
    pub misreading: Option<(Vec<WeightEntry>, FileError)>,
}

/// Reads a weights file from `input`, which may be a `&[u8]`. Errors call it `label`.
pub fn read_weights(input: impl Read, label: &str, options: &ReadOptions) -> Result<WeightsFile> {
    let text = text::read(input).map_err(|error| error.in_file(label))?;
    let json = json::strict(&text).filter(|_| options.delimiter.is_none());
    let table = |options: &ReadOptions| {
        text::check_line_lengths(&text)?;
        // A blank text is passed over once here, and not once for each delimiter.
        let text = if text.trim_ascii_start().is_empty() { "" } else { &text };
        let records = |delimiter| TableRecords::new(text, delimiter, options.verbatim);
        let heads = Delimiter::ALL.map(|delimiter| Head::new(delimiter, records(delimiter)));
        read_records(&heads, label, options, |delimiter| records(delimiter).map(Ok))
    };
    let file = match json.as_ref().map(|json| (json, json::members(json))) {
        Some((json, Ok(members))) => {
            let head =
                Head::new(Delimiter::Json, json::records(json, &members).map_while(Result::ok));
            read_records(&[head], label, options, |_| json::records(json, &members))
        }
        Some((json, Err(error))) if json::opens_object(json) => Err(error),
        Some((_, Err(error))) if text.trim_end().ends_with(['}', ']']) => {
            table(options).or(Err(error))
        }
        _ => table(options).map_err(|mut error| {
            // Word lists often know nothing of quotes and escapes.
            let verbatim = ReadOptions { verbatim: true, ..options.clone() };
            let is_worth_a_try = error.message.contains(['"', '\\']) && error.readings.is_empty();
            let file = is_worth_a_try.then(|| table(&verbatim).ok()).flatten();
            error.readings.extend(file.map(|file| reading(verbatim, &file.entries, false)));
            error
        }),
    };
    file.map_err(|error| error.in_file(label))
}

/// Reads the file that starts with `heads`. `all` gives all its records under a delimiter.
fn read_records<'a, I: Iterator<Item = Result<Record<'a>>>>(
    heads: &[Head<'_>],
    label: &str,
    asked: &ReadOptions,
    all: impl Fn(Delimiter) -> I,
) -> Result<WeightsFile> {
    let (trial, options) = settle(heads, asked);
    let (plan, shape) = (&trial.plan, trial.plan.shape);
    let read = |plan: &TablePlan<'_>| {
        plan.doubt.clone().map_or(Ok(()), Err)?;
        let pairs = CellPairs::collect(all(plan.shape.delimiter), plan, &options)?;
        Ok((interpret(&pairs, plan)?, pairs.skipped))
    };
    let (entries, skipped) = read(plan).map_err(|error| explain(error, heads, &trial, asked))?;
    let former = ReadOptions { delimiter: trial.former, ..asked.clone() };
    let old = trial
        .former
        .filter(|_| !asked.names_a_column())
        .and_then(|_| read(&choose(heads, &former).plan).ok());
    let misreading = old.map(|(old, _)| {
        let cause = "earlier versions took this table's first column for the weights, and stored \
                     data may depend on the code that they gave";
        let new = with_columns(plan, [shape.symbol, shape.weight], asked);
        let readings = vec![reading(new, &entries, false), reading(former, &old, true)];
        (old, FileError { readings, ..FileError::at(entries[0].line, cause).in_file(label) })
    });
    let columns = [shape.symbol, shape.weight].map(|column| (column + 1, plan.name_of(column)));
    Ok(WeightsFile {
        entries,
        class: shape.class,
        delimiter: shape.delimiter,
        columns,
        skipped,
        misreading,
    })
}

/// Chooses a plan. Returns the options with the class that the header names, if it may name one.
fn settle<'a>(heads: &'a [Head<'a>], options: &ReadOptions) -> (Trial<'a>, ReadOptions) {
    let mut options = options.clone();
    if options.heading_sets_class {
        let plan = choose(heads, &ReadOptions { class: SymbolClass::Text, ..options.clone() }).plan;
        // `character` also heads a play's cast, and letters that have `space` among them.
        let is_word =
            |it: &str| it.len() > 1 && !it.contains('\\') && !is_symbol(it, SymbolClass::Char);
        let has_words = plan.body.iter().any(|row| is_word(row.text(plan.shape.symbol)));
        let class = plan.announced().filter(|&class| class != SymbolClass::Char || !has_words);
        options.class = class.unwrap_or(options.class);
    }
    (choose(heads, &options), options)
}

/// Adds to `error` the other ways to read the file, or else a word on what the file seems to be.
fn explain(
    mut error: FileError,
    heads: &[Head<'_>],
    trial: &Trial<'_>,
    asked: &ReadOptions,
) -> FileError {
    let (plan, (head, rows)) = (&trial.plan, likeliest(heads));
    let is_prose =
        rows * 4 < head.records.len() && (head.records.len() > 3 || error.line.is_none());
    let at_fault = head.records.iter().filter(|it| Some(it.line) == error.line && !is_prose);
    let is_fence = |it: &&Record<'_>| {
        it.cells.len() == 1 && (it.source.starts_with("```") || it.source.starts_with("~~~"))
    };
    if let Some(fence) = head.records.iter().take(1).chain(at_fault).find(is_fence) {
        return FileError::at(fence.line, "this line is a Markdown code fence; remove the fences");
    } else if is_prose && head.delimiter != Delimiter::Json {
        error.message += &format!(". Few lines read as rows: {}", text::MAY_BE_DATA);
        return error;
    } else if let Some(line) = plan.preamble.first_sound_row.filter(|&it| error.line < Some(it)) {
        error.message += &format!(
            ". If there are titles above line {line}, remove them. That also keeps any code that \
             earlier versions gave by skipping those lines"
        );
    }
    // A fault in a later row is a mistake in that row, unless the rows are phrases.
    let is_late = plan.doubt.is_none() && error.line > plan.body.first().map(|row| row.line);
    let former = trial
        .former
        .filter(|&it| plan.doubt.is_some() && it == plan.head.delimiter)
        .and_then(|_| read_head(plan, asked));
    let mut seen = Vec::new();
    for options in candidates(head, plan, asked) {
        let (other, settled) = settle(heads, &options);
        let is_wanted = other.plan.doubt.is_none()
            && (!is_late
                || options.delimiter == Some(Delimiter::LastSpace)
                    && plan.shape.delimiter.is_space());
        let entries = is_wanted.then(|| read_head(&other.plan, &settled)).flatten();
        if let Some(entries) = entries.filter(|entries| !seen.contains(entries)) {
            error.readings.push(reading(options, &entries, former.as_ref() == Some(&entries)));
            seen.push(entries);
        }
    }
    error
}

fn read_head(plan: &TablePlan<'_>, options: &ReadOptions) -> Option<Vec<WeightEntry>> {
    interpret(&CellPairs::of_head(plan, options).ok()?, plan).ok()
}

/// The options that are worth a try where `failed` has failed, the likeliest first.
fn candidates(head: &Head<'_>, failed: &TablePlan<'_>, asked: &ReadOptions) -> Vec<ReadOptions> {
    let unnamed = ReadOptions { symbol: None, weight: None, ..asked.clone() };
    let plan = TablePlan::new(head, &unnamed);
    let width = plan.body.first().map_or(0, |row| row.cells.len()).min(32);
    let numeric = Vec::from_iter((0..width).map(|column| plan.is_numeric(column)));
    let mut pairs = Vec::from_iter((0..width * width).map(|at| [at / width, at % width]));
    // Symbols are more often text than numbers, and more often stand before their weights.
    pairs.sort_by_key(|&[symbol, weight]| (numeric[symbol], weight < symbol));
    pairs.retain(|&[symbol, weight]| {
        symbol != weight && numeric[weight] && plan.could_read(symbol, weight)
    });
    let mut all =
        Vec::from_iter(pairs.into_iter().take(6).map(|pair| with_columns(&plan, pair, asked)));
    all.push(with_columns(failed, [failed.shape.symbol, failed.shape.weight], asked));
    if failed.head.delimiter != Delimiter::Json {
        // Beside a single column of numbers, the other cells are most likely the words of a phrase.
        let is_phrase = width > 2
            && numeric.iter().filter(|&&is| is).count() == 1
            && plan.preamble.header.is_none();
        let at = if is_phrase { 0 } else { all.len() };
        all.splice(
            at..at,
            Delimiter::ALL.map(|it| ReadOptions { delimiter: Some(it), ..unnamed.clone() }),
        );
    }
    all
}

fn with_columns(plan: &TablePlan<'_>, columns: [usize; 2], options: &ReadOptions) -> ReadOptions {
    let [symbol, weight] = columns.map(|column| Some(plan.name_of(column)));
    ReadOptions { symbol, weight, ..options.clone() }
}

fn reading(options: ReadOptions, entries: &[WeightEntry], is_former: bool) -> Reading {
    let example = format!("{} weighs {}", quote(&entries[0].name), entries[0].weight);
    Reading { options, example, is_former }
}
