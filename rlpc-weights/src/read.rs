//! Runs the stages on a weights file. If they refuse it, finds the options that would read it.

use std::io::Read;

use crate::cells::escape::quote;
use crate::cells::symbol::is_symbol;
use crate::columns::Head;
use crate::columns::choice::{Verdict, choose, likeliest};
use crate::columns::plan::TablePlan;
use crate::columns::rows::CellPairs;
use crate::entries::{WeightEntry, interpret};
use crate::error::{FileError, Result};
use crate::options::{ColumnName, Delimiter, ReadOptions, Route, SymbolClass};
use crate::records::Record;
use crate::records::json::JsonText;
use crate::records::table::TableRecords;
use crate::text;

/// The contents of a weights file or a sample.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WeightsFile {
    /// The symbols in order, no two with one name.
    pub entries: Vec<WeightEntry>,
    /// What the symbols were read as.
    pub class: SymbolClass,
    /// The cell of each row of a table that holds its symbol, counted from 1.
    pub symbol_cell: Option<usize>,
    /// How the file was read, as labelled lines for people.
    pub summary: Vec<(&'static str, String)>,
    /// The entries that earlier versions took from the wrong column, and an error that says so.
    /// If they fit a declared alphabet, they gave a working code, and the caller must refuse.
    pub misreading: Option<(Vec<WeightEntry>, FileError)>,
}

/// Reads a weights file from `input`, which may be a `&[u8]`. Errors call it `label`.
pub fn read_weights(input: impl Read, label: &str, options: &ReadOptions) -> Result<WeightsFile> {
    let file = text::read(input).and_then(|text| read_text(&text, options));
    let mut file = file.map_err(|error| error.in_file(label))?;
    file.misreading = file.misreading.map(|(entries, error)| (entries, error.in_file(label)));
    Ok(file)
}

fn read_text(text: &str, options: &ReadOptions) -> Result<WeightsFile> {
    let json = JsonText::new(text).filter(|_| options.delimiter.is_none());
    let json_error = match json.as_ref().map(|json| (json, json.members())) {
        Some((json, Ok(members))) => {
            let heads = [Head::new(None, json.records(&members).map_while(Result::ok))];
            return read_records(&heads, options, &|_| Box::new(json.records(&members)));
        }
        Some((json, Err(error))) if json.opens_object() => return Err(error),
        Some((_, Err(error))) if text.trim_ascii_end().ends_with(['}', ']']) => Some(error),
        _ => None,
    };
    let error = match read_table(text, options) {
        Ok(file) => return Ok(file),
        Err(error) => error,
    };
    // Word lists often know nothing of quotes and escapes.
    let verbatim = ReadOptions { verbatim: true, ..options.clone() };
    let is_about_escapes = error.message.contains("a quote") || error.message.contains("backslash");
    if is_about_escapes && read_table(text, &verbatim).is_ok() {
        return Err(offer(
            error,
            options,
            &[(verbatim, "quotes and backslashes as they stand".into())],
        ));
    }
    Err(json_error.unwrap_or(error))
}

fn read_table(text: &str, options: &ReadOptions) -> Result<WeightsFile> {
    let records = |delimiter| TableRecords::new(text, delimiter, options.verbatim);
    let heads = Delimiter::ALL.map(|(delimiter, _)| Head::new(Some(delimiter), records(delimiter)));
    read_records(&heads, options, &|head| {
        Box::new(head.delimiter.into_iter().flat_map(records).map(Ok))
    })
}

/// Gives all the records of the file that a head starts.
type AllRecords<'f, 'a> =
    dyn Fn(&Head<'a>) -> Box<dyn Iterator<Item = Result<Record<'a>>> + 'f> + 'f;

fn read_records<'a>(
    heads: &[Head<'a>],
    asked: &ReadOptions,
    all: &AllRecords<'_, 'a>,
) -> Result<WeightsFile> {
    let (verdict, options) = settle(heads, asked);
    let read_all = |plan: &TablePlan<'_, 'a>| {
        let pairs = CellPairs::collect(all(plan.head), plan, &options)?;
        Ok((interpret(&pairs, plan)?, pairs))
    };
    let outcome = verdict.doubt.clone().map_or_else(|| read_all(&verdict.plan), Err);
    let (entries, pairs) = outcome.map_err(|error| explain(error, heads, &verdict, asked))?;
    let (plan, shape) = (&verdict.plan, verdict.plan.shape.clone()?);

    let as_uniq = ReadOptions { delimiter: Some(Delimiter::FirstSpace), ..asked.clone() };
    let was_misread = verdict.was_uniq && plan.head.delimiter.is_some() && !asked.names_a_column();
    let old = was_misread.then(|| read_all(&choose(heads, &as_uniq).plan).ok()).flatten();
    let misreading = old.map(|(old, _)| {
        let cause = "earlier versions took this table's first column for the weights, and stored \
                     data may depend on the code that gave";
        let new = with_columns(plan, shape.symbol, shape.weight, asked);
        let readings = [(new, example(&entries, false)), (as_uniq, example(&old, true))];
        (old, offer(FileError { line: entries[0].line, ..FileError::new(cause) }, asked, &readings))
    });
    let symbol_cell = plan.head.delimiter.map(|_| shape.symbol + 1);
    let summary = summary(plan, [shape.symbol, shape.weight], &pairs);
    Ok(WeightsFile { entries, class: options.class, symbol_cell, summary, misreading })
}

/// Chooses a plan. Returns the options with the class that the header names, if it may name one.
fn settle<'h, 'a>(heads: &'h [Head<'a>], options: &ReadOptions) -> (Verdict<'h, 'a>, ReadOptions) {
    let mut options = options.clone();
    if options.heading_sets_class {
        let plan = choose(heads, &ReadOptions { class: SymbolClass::Text, ..options.clone() }).plan;
        // `character` also heads a play's cast, and letters that have `space` among them.
        let is_word = |text: &str| {
            text.chars().count() > 1 && !text.contains('\\') && !is_symbol(text, SymbolClass::Char)
        };
        let has_words = plan
            .shape
            .as_ref()
            .is_ok_and(|it| plan.body.iter().any(|row| is_word(row.text(it.symbol))));
        let class = plan.announced().filter(|&class| class != SymbolClass::Char || !has_words);
        options.class = class.unwrap_or(options.class);
    }
    (choose(heads, &options), options)
}

/// The entries in the head of the file, if `options` read that without a fault or a doubt.
fn read_head(heads: &[Head<'_>], options: &ReadOptions) -> Option<Vec<WeightEntry>> {
    let (Verdict { plan, doubt: None, .. }, options) = settle(heads, options) else { return None };
    let pairs = CellPairs::collect(plan.head.records.iter().cloned().map(Ok), &plan, &options);
    interpret(&pairs.ok()?, &plan).ok()
}

/// Adds to `error` the other ways to read the file, or else a word on what the file seems to be.
fn explain(
    mut error: FileError,
    heads: &[Head<'_>],
    verdict: &Verdict<'_, '_>,
    options: &ReadOptions,
) -> FileError {
    let head = likeliest(heads);
    let has_few_rows = head.row_count() * 4 < head.records.len();
    let is_fence = |it: &&Record<'_>| {
        ["```", "~~~"].iter().any(|fence| {
            it.source
                .trim()
                .strip_prefix(fence)
                .is_some_and(|rest| rest.chars().all(char::is_alphabetic))
        })
    };
    let suspects = head
        .records
        .iter()
        .take(1)
        .chain(head.records.iter().filter(|it| Some(it.line) == error.line && !has_few_rows));
    if let Some(fence) = suspects.into_iter().find(is_fence) {
        let message =
            "this line is a Markdown code fence; remove the fences, and keep what is between them";
        return FileError::at_line(fence.line, message);
    }
    if has_few_rows && head.delimiter.is_some() && (head.records.len() > 3 || error.line.is_none())
    {
        error.message += ". Few lines read as rows: if this file is the data itself, count it with \
                          `sample(..)`, or `--sample` on the command line";
        return error;
    }
    // A fault in a later row is a mistake in that row, unless the rows are phrases.
    let first_row = verdict.plan.body.first().map(|row| row.line);
    let is_late = error.line > first_row && first_row.is_some() && verdict.plan.shape.is_ok();
    let mut readings: Vec<(ReadOptions, Vec<WeightEntry>)> = Vec::new();
    for candidate in candidates(head, verdict, options) {
        let is_phrases = candidate.delimiter == Some(Delimiter::LastSpace);
        let entries = (readings.len() < 6 && (!is_late || is_phrases))
            .then(|| read_head(heads, &candidate))
            .flatten();
        let is_new = |entries: &Vec<_>| readings.iter().all(|(_, seen)| seen != entries);
        readings.extend(entries.filter(is_new).map(|entries| (candidate, entries)));
    }
    // The reading that earlier versions took is listed even if the list is full.
    let plan = &verdict.plan;
    let shape =
        plan.shape.as_ref().ok().filter(|_| verdict.doubt.is_some() && verdict.was_accepted);
    let old = shape.into_iter().flat_map(|shape| {
        let named = with_columns(plan, shape.symbol, shape.weight, options);
        let delimited = ReadOptions { delimiter: plan.head.delimiter, ..options.clone() };
        [delimited, named]
    });
    let old = old.filter_map(|it| Some((read_head(heads, &it)?, it))).next();
    let mut shown = Vec::from_iter(readings.into_iter().map(|(it, entries)| {
        let is_old = old.as_ref().is_some_and(|(old, _)| *old == entries);
        (it, example(&entries, is_old))
    }));
    if let Some((entries, old)) =
        old.filter(|_| !shown.iter().any(|(_, text)| text.ends_with(AS_BEFORE)))
    {
        shown.push((old, example(&entries, true)));
    }
    if is_late && read_head(heads, options).is_some() {
        error
    } else {
        offer(error, options, &shown)
    }
}

/// The options that are worth a try, the likeliest first.
fn candidates(
    head: &Head<'_>,
    verdict: &Verdict<'_, '_>,
    options: &ReadOptions,
) -> Vec<ReadOptions> {
    let unnamed = ReadOptions { symbol: None, weight: None, ..options.clone() };
    let plan = TablePlan::new(head, &unnamed);
    let width = plan.body.first().map_or(0, |row| row.cells.len()).min(32);
    let numeric = Vec::from_iter((0..width).map(|column| plan.is_numeric(column)));
    let mut pairs = Vec::from_iter((0..width * width).map(|at| (at / width, at % width)));
    pairs.retain(|&(symbol, weight)| symbol != weight && numeric[weight]);
    pairs.sort_by_key(|&(symbol, weight)| (numeric[symbol], weight < symbol));
    pairs.retain(|&(symbol, weight)| plan.could_read(symbol, weight, options.class));
    // Where a column of text can be the symbols, columns of numbers are left to the user to name.
    let has_text = pairs.first().is_some_and(|&(symbol, _)| !numeric[symbol]);
    pairs.retain(|&(symbol, _)| !(has_text && numeric[symbol]));
    let mut all = Vec::from_iter(
        pairs.iter().take(10).map(|&(symbol, weight)| with_columns(&plan, symbol, weight, options)),
    );
    if head.delimiter.is_some()
        && options.delimiter.is_none()
        && verdict.plan.preamble.header.is_none()
    {
        let with = |(delimiter, _)| ReadOptions { delimiter: Some(delimiter), ..unnamed.clone() };
        // With one column of numbers, the other cells are most likely the words of a phrase.
        let at =
            if numeric.iter().filter(|&&is| is).count() == 1 && width > 2 { 0 } else { all.len() };
        all.splice(at..at, Delimiter::ALL.map(with));
    }
    all
}

fn with_columns(
    plan: &TablePlan<'_, '_>,
    symbol: usize,
    weight: usize,
    options: &ReadOptions,
) -> ReadOptions {
    ReadOptions {
        symbol: Some(plan.name_of(symbol)),
        weight: Some(plan.name_of(weight)),
        ..options.clone()
    }
}

const AS_BEFORE: &str = ", as in earlier versions";

fn example(entries: &[WeightEntry], is_old: bool) -> String {
    let WeightEntry { name, weight, .. } = &entries[0];
    format!(
        "{} weighs {}{}",
        quote(name),
        quote(&weight.to_string()).trim_matches('`'),
        if is_old { AS_BEFORE } else { "" }
    )
}

/// Lists `readings`, each a set of options and what it gives, below `error`.
fn offer(
    mut error: FileError,
    asked: &ReadOptions,
    readings: &[(ReadOptions, String)],
) -> FileError {
    let spelled = Vec::from_iter(readings.iter().map(|(options, _)| options.spell(asked.route)));
    let Some(width) = spelled.iter().map(|text| text.chars().count()).max() else { return error };
    error.message += match asked.route {
        Route::Macro => {
            ". To say how to read the file, put one of these after its path in `file(..)`:"
        }
        Route::Builder => ". To say how to read the file, add one of these to the builder:",
        Route::Command => ". To say how to read the file, add one of these:",
    };
    for (options, (_, outcome)) in spelled.iter().zip(readings) {
        error.message += &format!("\n    {options:width$}    ({outcome})");
    }
    error
}

fn summary(
    plan: &TablePlan<'_, '_>,
    columns: [usize; 2],
    pairs: &CellPairs<'_>,
) -> Vec<(&'static str, String)> {
    let [symbol, weight] = columns.map(|column| match plan.name_of(column) {
        ColumnName::Heading(heading) => format!("{} ({})", column + 1, quote(&heading)),
        ColumnName::Number(number) => number.to_string(),
    });
    let mut runs =
        Vec::from_iter(pairs.skipped.iter().map(|&(what, first, last)| match first == last {
            true => format!("line {first} ({what})"),
            false => format!("lines {first} to {last} ({what})"),
        }));
    runs.extend((pairs.unlisted > 0).then(|| format!("and {} more", pairs.unlisted)));
    let is_whole = runs.is_empty() || plan.head.delimiter.is_none();
    vec![
        (
            "Delimiter",
            plan.head.delimiter.map_or("none: the file is JSON", Delimiter::name).to_owned(),
        ),
        ("Columns", format!("symbols in {symbol}, weights in {weight}")),
        ("Skipped", if is_whole { "nothing".to_owned() } else { runs.join(", ") }),
    ]
}
