//! Times coders against postcard.

use std::time::Duration;

use rlpc_bench::{Race, Table, geometric_mean};

const BUDGET: Duration = Duration::from_secs(1);

/// The nanoseconds to encode and to decode a message, for each coder in a `race`. Each has entered
/// those two jobs, for `count` messages.
pub(crate) fn run(race: Race<'_>, count: usize) -> Vec<[f64; 2]> {
    let seconds = race.run(BUDGET);
    seconds
        .as_chunks()
        .0
        .iter()
        .map(|pair: &[f64; 2]| pair.map(|time| 1e9 * time / count as f64))
        .collect()
}

/// The `times` of `coders` on two files. The first coder is postcard.
pub(crate) fn table(
    [first, second]: [&str; 2],
    coders: &[&str],
    times: [Vec<[f64; 2]>; 2],
) -> Table {
    let headings =
        |job: &str| [format!("{job} {first}"), second.to_owned(), "against postcard".to_owned()];
    let mut table = Table::new(
        [&["ns a message".to_owned()][..], &headings("encode"), &headings("decode")].concat(),
    );
    for (row, &name) in coders.iter().enumerate() {
        let cells = (0..2).flat_map(|job| {
            let ratio = geometric_mean(&times.each_ref().map(|file| file[row][job] / file[0][job]));
            let [first, second] = times.each_ref().map(|file| format!("{:.1}", file[row][job]));
            [first, second, format!("{ratio:.2}")]
        });
        table.row([name.to_owned()].into_iter().chain(cells));
    }
    table
}
