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

    pub(crate) struct Airfield {
        code: String,
        name: String,
        city: String,
        state: String,
        north: f64,
        east: f64,
    }

    pub(crate) struct Room {
        time: u32,
        temperature: f32,
        humidity: f32,
        light: u16,
        co2: u16,
        occupied: bool,
    }

    pub(crate) struct Fix {
        time: u32,
        north: f64,
        east: f64,
        valid: bool,
        pressure_height: i16,
        gps_height: i16,
        accuracy: u16,
        satellites: u8,
        noise: u16,
    }
}

/// Declares a code with the profile of a data file, one with small tables, and one that is untrained.
macro_rules! codes {
    ($($ty:ty: $profile:literal => $fast:ident, $small:ident, $untrained:ident;)*) => {$(
        reserved_code! { pub(crate) struct $fast: $ty; weights = profile($profile) }
        reserved_code! { pub(crate) struct $small: $ty; weights = profile($profile), optimize = size }
        reserved_code! { pub(crate) struct $untrained: $ty; weights = profile("data/empty.json") }
    )*};
}

codes! {
    Flight: "data/flights.json" => Flights, SmallFlights, UntrainedFlights;
    Weather: "data/weather.json" => Readings, SmallReadings, UntrainedReadings;
}

reserved_code! { pub(crate) struct FlightsV1: Flight; weights = profile("data/flights-1.json") }
reserved_code! { pub(crate) struct ReadingsV1: Weather; weights = profile("data/weather-1.json") }
reserved_code! { pub(crate) struct Airfields: Airfield; weights = profile("data/airports.json") }
reserved_code! { pub(crate) struct Rooms: Room; weights = profile("data/room.json") }
reserved_code! { pub(crate) struct Fixes: Fix; weights = profile("data/glider.json") }
