//! Draws unpacking speed against size: two lines for each kernel, and points for the peers.

use rlpc_runtime::internals::Kernel;
use svg::Document;
use svg::node::element::{Circle, Group, Line, Polyline, Rectangle, Text};

use crate::frames::{CHOICES, Choice, Frames};

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 440.0;
/// The edges of the plot.
const LEFT: f64 = 64.0;
const RIGHT: f64 = WIDTH - 150.0;
const TOP: f64 = 76.0;
const BOTTOM: f64 = HEIGHT - 56.0;

const INK: &str = "#1f2328";
const FAINT: &str = "#59636e";
const COLOURS: [&str; 4] = ["#1f6fb2", "#c2601a", "#2d8a4e", "#6e7781"];

/// Maps per cent of extra size, and multiples of huff0's speed, to the page.
struct Axes {
    most_size: f64,
    most_speed: f64,
}

impl Axes {
    fn place(&self, size: f64, speed: f64) -> (f64, f64) {
        let x = LEFT + (RIGHT - LEFT) * (size + 2.0) / (self.most_size + 2.0);
        (x.round(), (BOTTOM - (BOTTOM - TOP) * speed / self.most_speed).round())
    }

    fn draw(&self) -> Group {
        let mut grid = Group::new();
        for speed in 0..=self.most_speed as u32 {
            let y = self.place(0.0, speed.into()).1;
            let rule = Line::new().set("x1", LEFT).set("x2", RIGHT).set("y1", y).set("y2", y);
            grid = grid.add(rule.set("stroke", "#e4e8ec"));
            grid = grid.add(text((LEFT - 8.0, y + 4.0), &format!("{speed}×"), FAINT, "end"));
        }
        for size in (0..=self.most_size as u32).step_by(2) {
            let x = self.place(size.into(), 0.0).0;
            grid = grid.add(text((x, BOTTOM + 20.0), &format!("+{size}%"), FAINT, "middle"));
        }
        grid.add(text(((LEFT + RIGHT) / 2.0, BOTTOM + 42.0), "size over huff0's", FAINT, "middle"))
    }
}

/// OpenZL on the instruction set of one kernel, as multiples of huff0's size and speed.
pub(crate) struct PeerPoint {
    pub(crate) kernel: &'static str,
    pub(crate) size: f64,
    pub(crate) speed: f64,
}

pub(crate) fn draw(frames: &Frames, openzl: &[PeerPoint], cpu: &str) -> String {
    let size = |code: usize| 100.0 * (frames.size(code) - 1.0);
    let codes = || 0..CHOICES.len();
    let axes = Axes {
        most_size: codes().map(size).fold(1.0, f64::max).ceil(),
        most_speed: codes().map(|code| frames.speed(code, 0, 0)).fold(1.0, f64::max).ceil(),
    };
    let title = "Unpacking speed, as a multiple of huff0's";
    let subtitle = format!("Solid: within_percent. Dashed: max_distinct. {cpu}.");
    let mut page = Document::new()
        .set("viewBox", (0.0, 0.0, WIDTH, HEIGHT))
        .set("width", WIDTH)
        .set("font-family", "system-ui, sans-serif")
        .set("font-size", 13)
        .add(Rectangle::new().set("width", WIDTH).set("height", HEIGHT).set("fill", "#fff"))
        .add(
            text((24.0, 32.0), title, INK, "start").set("font-size", 17).set("font-weight", "bold"),
        )
        .add(text((24.0, 54.0), &subtitle, FAINT, "start"))
        .add(axes.draw());

    for ((number, kernel), colour) in Kernel::available().enumerate().zip(COLOURS) {
        let place = |code: usize| axes.place(size(code), frames.speed(code, number, 0));
        let (trees, lengths): (Vec<_>, Vec<_>) =
            codes().partition(|&code| matches!(CHOICES[code], Choice::WithinPercent(_)));
        for (codes, dashes) in [(&trees, "none"), (&lengths, "4 4")] {
            let points: Vec<_> = codes.iter().map(|&code| place(code)).collect();
            let line = Polyline::new().set("points", points).set("fill", "none");
            let line = line.set("stroke", colour).set("stroke-dasharray", dashes);
            page = page.add(line.set("stroke-width", 2));
        }
        let (x, y) = place(lengths[0]);
        page = page.add(text((x + 12.0, y + 4.0), kernel.name(), colour, "start"));
        if let Some(peer) = openzl.iter().find(|peer| peer.kernel == kernel.name()) {
            let (x, y) = axes.place(100.0 * (peer.size - 1.0), peer.speed);
            page = page.add(dot((x, y), "#fff").set("stroke", colour).set("stroke-width", 2));
            page = page.add(text((x - 8.0, y + 4.0), "OpenZL", colour, "end"));
        }
        for code in codes() {
            let (x, y) = place(code);
            page = page.add(dot((x, y), colour));
            if number == 0 {
                page = page.add(text((x - 8.0, y - 3.0), &label(CHOICES[code]), colour, "end"));
            }
        }
    }
    let (x, y) = axes.place(0.0, 1.0);
    format!("{}\n", page.add(dot((x, y), INK)).add(text((x - 8.0, y + 4.0), "huff0", INK, "end")))
}

fn label(choice: Choice) -> String {
    match choice {
        Choice::WithinPercent(percent) => format!("{percent}%"),
        Choice::MaxDistinct(64) => "all".to_owned(),
        Choice::MaxDistinct(count) => count.to_string(),
    }
}

fn dot((x, y): (f64, f64), colour: &str) -> Circle {
    Circle::new().set("cx", x).set("cy", y).set("r", 4).set("fill", colour)
}

fn text((x, y): (f64, f64), content: &str, colour: &str, anchor: &str) -> Text {
    Text::new(content).set("x", x).set("y", y).set("fill", colour).set("text-anchor", anchor)
}
