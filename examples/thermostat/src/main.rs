//! Prints a thermostat's report in each of its languages: `cargo run -p example-thermostat`.

use std::fmt;

use example_thermostat::{ENGLISH, GERMAN, report};

fn reports(fault: u8) -> Result<String, fmt::Error> {
    let mut port = String::new();
    report(&mut port, &ENGLISH, 21, fault)?;
    report(&mut port, &GERMAN, 21, fault)?;
    Ok(port)
}

fn main() -> fmt::Result {
    print!("{}", reports(4)?);
    Ok(())
}

#[test]
fn a_fault_is_printed_in_each_language() {
    let expected = "Room temperature.... 21 °C\n\
                    Fault............... The outdoor sensor is not connected.\n\
                    Room temperature.... 21 °C\n\
                    Fault............... Der Außenfühler ist nicht angeschlossen.\n";
    assert_eq!(reports(4).unwrap(), expected);
    assert!(reports(200).unwrap().ends_with("Fault............... Unknown fault\n"));
}
