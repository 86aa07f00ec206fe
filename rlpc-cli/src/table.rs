//! Lays out text: tables in aligned columns, and lists that take several lines.

use unicode_width::UnicodeWidthStr;

/// A wider cell pushes its own row to the right, and leaves the others alone.
const MAX_WIDTH: usize = 48;

#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Right,
}

/// Lays out `rows` below the columns' headings. A column with no cell filled is left out.
pub(crate) fn render<const N: usize>(columns: [(&str, Align); N], rows: &[[String; N]]) -> String {
    let headings = columns.map(|(heading, _)| heading.to_owned());
    let all_rows = || std::iter::once(&headings).chain(rows);
    let widths: Vec<(usize, usize)> = (0..N)
        .filter(|&column| rows.iter().any(|row| !row[column].is_empty()))
        .map(|column| {
            let widths = all_rows().map(|row| row[column].width());
            (column, widths.filter(|&width| width <= MAX_WIDTH).max().unwrap_or(0))
        })
        .collect();
    let line = |row: &[String; N]| {
        let cells = widths.iter().map(|&(column, width)| {
            let (cell, align) = (&row[column], columns[column].1);
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            match align {
                Align::Left => format!("{cell}{padding}"),
                Align::Right => format!("{padding}{cell}"),
            }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    all_rows().map(line).collect()
}

/// Joins `entries` with commas into lines of at most `width` bytes. A longer entry gets a line of
/// its own. The lines do not end in a comma.
pub(crate) fn wrap_list(entries: impl IntoIterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        match lines.last_mut().filter(|line| line.len() + ", ".len() + entry.len() <= width) {
            Some(line) => *line += &format!(", {entry}"),
            None => lines.push(entry),
        }
    }
    lines
}
