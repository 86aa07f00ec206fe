//! Makes weights files as people and programs write them, each with the entries that it means.
//!
//! `released.txt` records how an earlier release read the file of each seed, so a change to what
//! this module makes needs that record made again.

use fastrand::Rng;

pub(crate) struct MadeFile {
    pub(crate) text: String,
    /// `text`, `integer`, `byte` or `char`.
    pub(crate) class: &'static str,
    /// Each symbol's name, and its weight.
    pub(crate) meaning: Vec<(String, u32)>,
}

const WORDS: &str = "the of and cat dog hen it's été NA null word count 1984 007 #tag C++ a|b GET";
const PHRASES: &str = "red fox,old hen,big cat,new york,Route 66,ant,GET 200,the end of it,bee";
const LETTERS: &str = "e t a o i n s Z é # - .";
const TITLES: &str = "Seen in March|Frequencies|Counted in March, by script|Source: a book|\
    # made by a script|# 2024 data|Counts, March 2024|Exported 2024-01-05|Top words|\"Table 1\"";
const SYMBOL_HEADINGS: &str = "symbol word Token name key item words length status lemma Wort id \
    retry_count value";
const WEIGHT_HEADINGS: &str = "count weight Frequency freq n hits word_count total words tokens \
    Anzahl films";
/// Other columns, whose values are fractions, text and whole numbers in turn.
const EXTRA_HEADINGS: [&str; 3] = ["avg_value cumshare score", "pos note", "bytes docs"];

fn pick(rng: &mut Rng, list: &'static str, separator: char) -> String {
    rng.choice(Vec::from_iter(list.split(separator))).unwrap().to_owned()
}

pub(crate) fn make(seed: u64) -> MadeFile {
    let rng = &mut Rng::with_seed(seed);
    let sort = rng.usize(..7);
    let class = ["text", "text", "text", "integer", "integer", "byte", "char"][sort];
    let symbol = |rng: &mut Rng, row: u32| match sort {
        0 | 1 => pick(rng, WORDS, ' '),
        2 => pick(rng, PHRASES, ','),
        3 => (row + 1).to_string(),
        4 => rng.u32(100..600).to_string(),
        5 => rng.u8(..).to_string(),
        _ => pick(rng, LETTERS, ' '),
    };
    let mut meaning: Vec<(String, u32)> = Vec::new();
    let heaviest = rng.choice([20, 250, 5000, 90_000]).unwrap();
    for row in 0..rng.u32(3..12) {
        let name = symbol(rng, row);
        if meaning.iter().all(|(known, _)| *known != name) {
            meaning.push((name, rng.u32(1..heaviest)));
        }
    }
    match rng.u8(..3) {
        0 if sort != 3 => meaning.sort_by_key(|(_, weight)| !weight),
        1 => meaning.sort_by_key(|(name, _)| (name.len(), name.clone())),
        _ => {}
    }
    let title = if rng.u8(..4) == 0 { pick(rng, TITLES, '|') + "\n" } else { String::new() };
    let text = match rng.u8(..8) {
        0 => title + &uniq(rng, &meaning),
        1 if title.is_empty() => json(rng, &meaning),
        _ => title + &table(rng, &meaning),
    };
    let text = if rng.u8(..5) == 0 { text.replace('\n', "\r\n") } else { text };
    MadeFile { text, class: if rng.u8(..4) == 0 { "text" } else { class }, meaning }
}

fn uniq(rng: &mut Rng, rows: &[(String, u32)]) -> String {
    let width = rng.choice([7, 7, 4, 0]).unwrap();
    rows.iter().map(|(name, count)| format!("{count:width$} {name}\n")).collect()
}

fn json(rng: &mut Rng, rows: &[(String, u32)]) -> String {
    let (form, symbol) = (rng.u8(..3), pick(rng, SYMBOL_HEADINGS, ' '));
    let member = |(name, count): &(String, u32)| match form {
        0 => format!("{name:?}: {count}"),
        1 => format!("[{name:?}, {count}]"),
        _ => format!("{{{symbol:?}: {name:?}, \"count\": {count}}}"),
    };
    let members = Vec::from_iter(rows.iter().map(member)).join(",\n");
    if form == 0 { format!("{{{members}}}") } else { format!("[{members}]") }
}

fn table(rng: &mut Rng, rows: &[(String, u32)]) -> String {
    let column = |heading: String, cell: &mut dyn FnMut(usize) -> String| {
        Vec::from_iter([heading].into_iter().chain((0..rows.len()).map(cell)))
    };
    let mut columns = vec![
        column(pick(rng, SYMBOL_HEADINGS, ' '), &mut |row| rows[row].0.clone()),
        column(pick(rng, WEIGHT_HEADINGS, ' '), &mut |row| rows[row].1.to_string()),
    ];
    // Nothing could tell that the weights come first, unless a heading or the symbols show it.
    let has_words = rows.iter().all(|(name, _)| name.chars().all(char::is_alphabetic));
    let is_marked =
        ["count", "weight", "freq"].contains(&&*columns[1][0]) && columns[0][0] != "retry_count";
    let has_phrases = rows.iter().any(|(name, _)| name.contains(' '));
    let is_reversed = rng.u8(..3) == 0 && (has_words || is_marked) && !has_phrases;
    if is_reversed {
        columns.reverse();
    }
    if rng.u8(..4) == 0 {
        let sort = rng.usize(..3);
        columns.push(column(pick(rng, EXTRA_HEADINGS[sort], ' '), &mut |_| match sort {
            0 => format!("{:.1}", rng.f32() * 90.0),
            1 => pick(rng, "noun verb other", ' '),
            _ => rng.u32(..250).to_string(),
        }));
    }
    let has_index = rng.u8(..6) == 0;
    if has_index {
        let (heading, first) = rng.choice([("rank", 1), ("", 0), ("no", 1)]).unwrap();
        columns.insert(0, column(heading.to_owned(), &mut |row| (row + first).to_string()));
    }
    let first_row = usize::from(rng.u8(..3) == 0 && (has_words || !is_reversed));
    let styles = [",", ",", ", ", ";", "\t", "\t", " ", "right", "left", "|", "psql", "markdown"];
    let style = rng.choice(styles).unwrap();
    let is_spaced = matches!(style, " " | "right" | "left");
    let quotes_all = matches!(style, "," | ";") && rng.u8(..5) == 0;
    let least = if style == "right" { rng.choice([0, 4, 7]).unwrap() } else { 0 };
    let line = |row: usize| {
        let cells = columns.iter().map(|column| {
            let cell = &column[row];
            let is_cut = (is_spaced && cell.contains(' ')) || (!is_spaced && cell.contains('|'));
            let cell = if quotes_all || is_cut { format!("\"{cell}\"") } else { cell.clone() };
            let width = column.iter().map(|cell| cell.chars().count()).fold(least, usize::max);
            match style {
                "right" | "psql" => format!("{cell:>width$}"),
                "left" | "markdown" => format!("{cell:width$}"),
                _ => cell,
            }
        });
        let (cells, rule) = (Vec::from_iter(cells), vec!["---"; columns.len()]);
        match style {
            "right" | "left" => cells.join("  ") + "\n",
            "psql" if row == 0 => format!(" {}\n{}\n", cells.join(" | "), rule.join("+")),
            "psql" => format!(" {}\n", cells.join(" | ")),
            "markdown" if row == 0 => format!("| {} |\n|{}|\n", cells.join(" | "), rule.join("|")),
            "markdown" => format!("| {} |\n", cells.join(" | ")),
            _ => cells.join(style) + "\n",
        }
    };
    let footer = if style == "psql" { format!("({} rows)\n", rows.len()) } else { String::new() };
    (first_row..=rows.len()).map(line).chain([footer]).collect()
}
