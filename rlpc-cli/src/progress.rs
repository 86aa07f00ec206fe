//! Progress bars and spinners, on standard error. They are cleared when the work ends.

use std::io::{self, Read};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::output;

/// An alphabet of this size takes long enough to solve that each step is reported.
const LONG_ALPHABET: usize = 10_000;
/// The bar appears after this much input, which takes about a tenth of a second to count as words.
const LONG_INPUT_BYTES: u64 = 8 << 20;

/// A progress bar for reading input. It is drawn only on a terminal.
pub(crate) struct InputBar(ProgressBar);

impl InputBar {
    /// `activity` names the work, as in "counting".
    pub(crate) fn new(activity: &str, total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{prefix} {wide_bar} {bytes} of {total_bytes}, {eta} left",
            None => "{prefix} {spinner} {bytes}, at {bytes_per_sec}",
        };
        Self(hidden_bar(total, template).with_prefix(activity.to_owned()))
    }

    pub(crate) fn watch<R: Read>(&self, input: R) -> Watched<'_, R> {
        Watched { input, bar: &self.0 }
    }
}

/// A reader that advances a bar, and shows it once `LONG_INPUT_BYTES` have been read.
pub(crate) struct Watched<'a, R> {
    input: R,
    bar: &'a ProgressBar,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.input.read(buffer)?;
        let before = self.bar.position();
        if before < LONG_INPUT_BYTES && before + size as u64 >= LONG_INPUT_BYTES {
            reveal(self.bar);
        }
        self.bar.inc(size as u64);
        Ok(size)
    }
}

/// Shows the current step beside a spinner. If standard error is not a terminal, it prints a note
/// for each step instead, but only for a large alphabet.
pub(crate) struct StepSpinner {
    spinner: ProgressBar,
    is_long: bool,
}

impl StepSpinner {
    pub(crate) fn new(symbols: usize) -> Self {
        let spinner = hidden_bar(None, "{spinner} {msg} ({elapsed})");
        reveal(&spinner);
        Self { spinner, is_long: symbols >= LONG_ALPHABET }
    }

    pub(crate) fn begin(&self, step: &str) {
        self.spinner.set_message(step.to_owned());
        if self.spinner.is_hidden() && self.is_long {
            output::note(step);
        }
    }
}

fn hidden_bar(total: Option<u64>, template: &str) -> ProgressBar {
    ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
        .with_style(ProgressStyle::with_template(template).expect("the template is well formed"))
        .with_finish(ProgressFinish::AndClear)
}

/// Draws the bar from now on, if standard error is a terminal.
fn reveal(bar: &ProgressBar) {
    bar.set_draw_target(ProgressDrawTarget::stderr());
    bar.enable_steady_tick(Duration::from_millis(100));
}
