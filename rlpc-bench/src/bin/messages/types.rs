//! The records of the data files, and their codes.

use rlpc::reserved_code;
use serde::{Deserialize, Serialize};

/// Gives each type the derives of every coder.
macro_rules! records {
    ($($item:item)*) => {$(
        #[derive(Debug, PartialEq, Serialize, Deserialize, bitcode::Encode, bitcode::Decode)]
        #[cfg_attr(feature = "slow-peers", derive(compactly::v2::Encode))]
        $item
    )*};
}

records! {
    #[expect(clippy::upper_case_acronyms, reason = "the files spell them so")]
    pub(crate) enum Airport { EWR, JFK, LGA }

    pub(crate) struct Flight {
        month: u8,
        day: u8,
        scheduled: u16,
        departure_delay: Option<i16>,
        arrival_delay: Option<i16>,
        carrier: String,
        flight: u16,
        tail: Option<String>,
        origin: Airport,
        destination: String,
        air_time: Option<u16>,
        distance: u16,
    }

    pub(crate) struct Weather {
        origin: Airport,
        time: u32,
        temperature: Option<f32>,
        dew_point: Option<f32>,
        humidity: Option<f32>,
        wind_direction: Option<u16>,
        wind_speed: Option<f32>,
        gust: Option<f32>,
        rain: f32,
        pressure: Option<f32>,
        visibility: f32,
    }
}

reserved_code! { pub(crate) struct Flights: Flight; weights = profile("data/flights.json") }
reserved_code! { pub(crate) struct SmallFlights: Flight; weights = profile("data/flights.json"), optimize = size }
reserved_code! { pub(crate) struct UntrainedFlights: Flight; weights = profile("data/empty.json") }
reserved_code! { pub(crate) struct Readings: Weather; weights = profile("data/weather.json") }
reserved_code! { pub(crate) struct SmallReadings: Weather; weights = profile("data/weather.json"), optimize = size }
reserved_code! { pub(crate) struct UntrainedReadings: Weather; weights = profile("data/empty.json") }
