//! Fills in a spec's alphabet from its `symbols` and from whichever source its `weights` name.
//! `codewords` reads the file of a listed code instead.

mod arms;
#[cfg(feature = "files")]
pub(crate) mod codewords;
#[cfg(feature = "files")]
mod file;
pub(crate) mod objection;
#[cfg(feature = "files")]
pub(crate) mod route;
#[cfg(feature = "files")]
mod sample;

use crate::alphabet::{AlphabetBuilder, EMPTY, SymbolList};
use crate::fault::{Fault, Key, SpecPlace};
use crate::spec::{FileOptions, Spec, WeightSource};

#[cfg(not(feature = "files"))]
pub(crate) const NEEDS_FILES: &str = "reading a file needs the Cargo feature `files`: turn it on";

impl Spec {
    /// Checks `symbols` and `weights`, and reads the file that they name.
    pub fn alphabet(&self) -> Result<SymbolList, Fault> {
        if self.codewords.is_some() {
            let message = "the codewords are listed, so there are no weights by which to compare \
                           codes: `rlpc design` shows this code";
            return Err(SpecPlace::Name(Key::Codewords).fault(message));
        }
        let mut builder = AlphabetBuilder::new(&self.symbol_type);
        if let Some(runs) = &self.symbols {
            builder.declare(runs)?;
        }
        if self.file_options.are_given() && !matches!(self.weights, Some(WeightSource::File(_))) {
            return Err(SpecPlace::Value(Key::Weights).fault(FileOptions::NEED_A_WEIGHTS_FILE));
        }
        match &self.weights {
            None => {}
            Some(WeightSource::List(weights)) => builder.weigh_in_order(weights)?,
            Some(WeightSource::Pairs(pairs)) => builder.weigh_pairs(pairs)?,
            Some(WeightSource::Profile(_)) => {
                let message = if cfg!(feature = "serde") {
                    "a profile makes a code for whole messages, which has no single alphabet"
                } else {
                    "`profile(..)` needs the Cargo feature `serde`: turn it on"
                };
                return Err(SpecPlace::Value(Key::Weights).fault(message));
            }
            Some(WeightSource::Arms(arms)) => arms::weigh(&mut builder, self, arms)?,
            #[cfg(feature = "files")]
            Some(source) => file::weigh(&mut builder, source, &self.file_options)?,
            #[cfg(not(feature = "files"))]
            Some(WeightSource::File(_) | WeightSource::Sample(_)) => {
                return Err(SpecPlace::Value(Key::Weights).fault(NEEDS_FILES));
            }
        }
        if builder.symbols.is_empty() {
            return Err(match self.weights {
                Some(_) => SpecPlace::Value(Key::Weights).fault(EMPTY),
                None => SpecPlace::Whole.fault(
                    "the code has no symbols: add `weights = { symbol => weight, .. }`, or \
                     `symbols` with `weights` or `codeword_lengths`",
                ),
            });
        }
        Ok(builder.finish(self.weights.is_some()))
    }
}
