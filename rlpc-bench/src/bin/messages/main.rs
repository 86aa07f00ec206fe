//! Whole messages, alone and in series: `messages FOLDER [--train]`.
//!
//! The folder holds the folders `messages` and `series`. The profiles in `data` are trained on the
//! first half of each file, which this checks, and every figure is for the second half. `--train`
//! writes the profiles again; build once more after it. Those of version 1 are from release 0.1.1.

mod alone;
mod data;
mod dictionary;
mod series;
mod times;
mod types;

use anyhow::{Context, Result};
use rlpc_bench::{Table, cpu_name};

use self::data::Folder;
use self::types::{Airfields, Fixes, Flights, Readings, Rooms};

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("usage: messages FOLDER [--train]")?;
    let trains = std::env::args().nth(2).is_some_and(|flag| flag == "--train");
    let folder = Folder { path: path.into(), trains };
    let (flights, readings) = (folder.messages("flights")?, folder.messages("weather")?);
    let airports = folder.messages("airports")?;
    let (room, glider) = (folder.series("room")?, folder.series("glider")?);
    if trains {
        return Ok(());
    }

    let mut estimates =
        Table::new(["mean bits", "reported alone", "measured", "reported in a series", "measured"]);
    estimates.row(flights.estimates(&Flights)?);
    estimates.row(readings.estimates(&Readings)?);
    estimates.row(airports.estimates(&Airfields)?);
    estimates.row(room.estimates(&Rooms)?);
    estimates.row(glider.estimates(&Fixes)?);
    let [series_sizes, series_times] = series::tables(&room, &glider)?;
    let [sizes, times] = alone::tables(&flights, &readings)?;
    println!("{}\n\n{series_sizes}\n{series_times}\n{sizes}\n{times}\n{estimates}", cpu_name());
    println!("An airport takes {:.1} bytes.", airports.mean_bytes(&Airfields)?);
    Ok(())
}
