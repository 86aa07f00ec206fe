//! The table as a picture: a row for each code, with a bar for its size and one for its speed.

use rlpc_weights::printable;
use svg::Document;
use svg::node::element::{Group, Line, Rectangle, Text, Title};

use super::report::{Limit, TradeoffReport, TradeoffRow};
use crate::figures;

const MARGIN: f64 = 24.0;
const ROWS_TOP: f64 = 112.0;
const ROW_HEIGHT: f64 = 26.0;
const BAR_HEIGHT: f64 = 16.0;
const LENGTHS_LEFT: f64 = MARGIN + 96.0;
const PANEL_WIDTH: f64 = 350.0;
const LONGEST_BAR: f64 = 200.0;
/// A generous width for a character of the labels, whose font the viewer chooses.
const CHARACTER_WIDTH: f64 = 8.0;
const MAX_TITLE_CHARACTERS: usize = 60;

const INK: &str = "#1f2328";
const FAINT_INK: &str = "#59636e";
const HUFFMAN_BAR: &str = "#8c959f";

/// One column of bars, which all start at zero.
struct Panel {
    heading: String,
    colour: &'static str,
    value: fn(&TradeoffRow) -> f64,
    label: fn(&TradeoffRow) -> String,
}

pub(super) fn draw(report: &TradeoffReport) -> String {
    let size = Panel {
        heading: format!("mean {}, and cost over Huffman", figures::digit_name(report.radix)),
        colour: "#d9822b",
        value: |row| row.mean_length,
        label: |row| match row.limit {
            Limit::None => format!("{:.2}", row.mean_length),
            _ => format!("{:.2}, +{}", row.mean_length, row.excess_text()),
        },
    };
    let speed = report.kernel().map(|kernel| Panel {
        heading: format!("symbols unpacked, on {kernel}"),
        colour: "#2f7ab9",
        value: |row| row.speed.unwrap_or_default(),
        label: TradeoffRow::speed_text,
    });
    let panels: Vec<Panel> = [size].into_iter().chain(speed).collect();

    let widest = report.all_rows().map(|row| row.lengths_text().len()).fold(8, usize::max);
    let panels_left = LENGTHS_LEFT + CHARACTER_WIDTH * widest as f64 + MARGIN;
    let panel_left = |index: usize| panels_left + PANEL_WIDTH * index as f64;
    let (width, height) =
        (panel_left(panels.len()) + MARGIN, row_top(report.all_rows().count() + 1));
    let title = title(&report.subject);
    let subtitle = format!("The best code within each limit. {}", report.entropy_text());
    let width = width.max(2.0 * MARGIN + CHARACTER_WIDTH * subtitle.len() as f64);
    let page = Document::new()
        .set("viewBox", (0.0, 0.0, width, height))
        .set("width", width)
        .set("height", height)
        .set("role", "img")
        .set("font-family", "system-ui, sans-serif")
        .set("font-size", 13)
        .add(Title::new(&title))
        .add(Rectangle::new().set("width", width).set("height", height).set("fill", "#fff"))
        .add(text(MARGIN, 38.0, &title, INK).set("font-size", 17).set("font-weight", "bold"))
        .add(text(MARGIN, 60.0, &subtitle, FAINT_INK))
        .add(column(report, MARGIN, "max-distinct", |row| (0.0, row.name())))
        .add(column(report, LENGTHS_LEFT, "lengths", |row| (0.0, row.lengths_text())))
        .add(rule(width));
    let add = |page: Document, (index, panel): (usize, &Panel)| {
        page.add(panel.draw(report, panel_left(index)))
    };
    format!("{}\n", panels.iter().enumerate().fold(page, add))
}

impl Panel {
    fn draw(&self, report: &TradeoffReport, left: f64) -> Group {
        let largest = report.all_rows().map(self.value).fold(f64::MIN_POSITIVE, f64::max);
        let extent =
            |row: &TradeoffRow| (10.0 * LONGEST_BAR * (self.value)(row) / largest).round() / 10.0;
        let bar = |(index, row): (usize, &TradeoffRow)| {
            Rectangle::new()
                .set("x", left)
                .set("y", row_top(index))
                .set("width", extent(row))
                .set("height", BAR_HEIGHT)
                .set(
                    "fill",
                    if matches!(row.limit, Limit::None) { HUFFMAN_BAR } else { self.colour },
                )
        };
        let labels = column(report, left, &self.heading, |r| (extent(r) + 6.0, (self.label)(r)));
        report.all_rows().enumerate().map(bar).fold(labels, Group::add)
    }
}

/// A heading, and for each row a label at some distance from `left`.
fn column(
    report: &TradeoffReport,
    left: f64,
    heading: &str,
    cell: impl Fn(&TradeoffRow) -> (f64, String),
) -> Group {
    let labels = report.all_rows().map(cell).enumerate().map(|(index, (indent, label))| {
        text(left + indent, row_top(index) + BAR_HEIGHT - 3.0, &label, INK)
    });
    labels.fold(Group::new().add(text(left, ROWS_TOP - 18.0, heading, FAINT_INK)), Group::add)
}

fn rule(width: f64) -> Line {
    let y = ROWS_TOP - 10.0;
    let line = Line::new().set("x1", MARGIN).set("x2", width - MARGIN);
    line.set("y1", y).set("y2", y).set("stroke", "#d1d9e0")
}

fn row_top(index: usize) -> f64 {
    ROWS_TOP + ROW_HEIGHT * index as f64
}

fn text(x: f64, y: f64, content: &str, colour: &str) -> Text {
    Text::new(content).set("x", x).set("y", y).set("fill", colour)
}

/// `subject` with control characters escaped. A long one loses its start, since the file's name is
/// at its end.
fn title(subject: &str) -> String {
    let subject = printable(subject);
    match subject.char_indices().nth_back(MAX_TITLE_CHARACTERS) {
        Some((start, _)) => format!("…{}", &subject[start..]),
        None => subject,
    }
}
