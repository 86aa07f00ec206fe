//! What a thermostat prints on its service port. It needs no allocator; `docs/strings.md` is the guide.

#![no_std]

use core::fmt::{self, Write};

use rlpc::{PackedStrings, packed_strings};

packed_strings! {
    /// The labels of a report. Text that the program names in its source suits an enum.
    pub enum Label {
        Temperature = "Room temperature",
        Fault = "Fault",
        UnknownFault = "Unknown fault",
    }
}

packed_strings! {
    /// A line for each fault number. Text that is looked up by number, or translated, suits a file.
    pub static ENGLISH = lines("text/en.txt");
}

packed_strings! {
    /// The same faults in German, with a dictionary of their own.
    pub static GERMAN = lines("text/de.txt");
}

const _: () = assert!(ENGLISH.len() == GERMAN.len(), "a translation lacks a line");

/// Prints the temperature, and the text of a fault in `language`.
pub fn report(
    port: &mut impl Write,
    language: &'static PackedStrings,
    celsius: i8,
    fault: u8,
) -> fmt::Result {
    writeln!(port, "{:.<20} {celsius} °C", Label::Temperature)?;
    let text = language.get(fault.into()).unwrap_or(Label::UnknownFault.text());
    writeln!(port, "{:.<20} {text}", Label::Fault)
}
