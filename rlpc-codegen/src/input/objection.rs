//! Refuses a weights file that an earlier release misread, unless the code that it gave is pinned.

use crate::fault::{Fault, Key, SpecPlace};

/// Why a weights file that can be read is refused all the same. Stored data may depend on the code
/// that it gives, so a `fingerprint` that matches that code overrules the objection.
#[derive(Clone, Debug)]
pub struct Objection {
    pub(crate) cause: String,
    /// The end of the message, with any options of the file that overrule it too.
    pub(crate) offers: String,
    /// Writes the option that pins a fingerprint, in the user's front end.
    pub(crate) spell_pin: fn(u32) -> String,
}

impl Objection {
    /// The fault to report where there is no single code to pin.
    pub fn fault(&self) -> Fault {
        SpecPlace::Value(Key::Weights).fault(format_args!("{}{}", self.cause, self.offers))
    }

    /// Fails unless the `pinned` fingerprint is the `actual` one.
    pub(crate) fn check(&self, pinned: Option<u32>, actual: u32) -> Result<(), Fault> {
        if pinned == Some(actual) {
            return Ok(());
        }
        let (Self { cause, offers, .. }, pin) = (self, (self.spell_pin)(actual));
        Err(SpecPlace::Value(Key::Weights).fault(format_args!(
            "{cause}. If stored data needs the code of earlier versions, `{pin}` keeps it{offers}"
        )))
    }
}
