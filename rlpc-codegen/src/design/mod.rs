//! Decides which kind of code a spec declares, checks the spec, and solves it.

mod listed;
mod ranges;
mod symbols;
mod tree;

pub use self::listed::ListedDesign;
pub use self::ranges::RangeDesign;
pub use self::symbols::{CodeFigures, SymbolDesign};
use crate::fault::{Fault, Key, SpecPlace};
#[cfg(feature = "serde")]
use crate::message::MessageDesign;
use crate::spec::{MessageOptions, Spec, WeightSource};

/// A finished code. Each kind implements a different trait of `rlpc`, and has its own printer.
#[derive(Clone, Debug)]
pub enum Design {
    /// A `Code` or a `DigitCode`.
    Symbols(SymbolDesign),
    /// A `RangeCode`.
    Ranges(RangeDesign),
    /// A `ListedCode`.
    Listed(ListedDesign),
    /// A `MessageCode`.
    #[cfg(feature = "serde")]
    Messages(MessageDesign),
}

impl Design {
    /// The code's fingerprint.
    pub fn fingerprint(&self) -> u32 {
        match self {
            Self::Symbols(design) => design.fingerprint(),
            Self::Ranges(design) => design.arms.fingerprint(),
            Self::Listed(design) => design.fingerprint(),
            #[cfg(feature = "serde")]
            Self::Messages(design) => design.fingerprint(),
        }
    }
}

impl Spec {
    /// Checks every option, and finds the code.
    pub fn design(&self) -> Result<Design, Fault> {
        self.refuse_message_options()?;
        if let Some(source) = &self.codewords {
            return self.design_listed(source).map(Design::Listed);
        }
        let design = match &self.weights {
            Some(WeightSource::Arms(_)) => {
                Design::Ranges(RangeDesign { arms: self.design_symbols()? })
            }
            #[cfg(feature = "serde")]
            Some(WeightSource::Profile(path)) => Design::Messages(self.design_messages(path)?),
            _ => Design::Symbols(self.design_symbols()?),
        };
        self.check_fingerprint(design.fingerprint())?;
        Ok(design)
    }

    /// Checks that only a code with a profile has the options of one.
    fn refuse_message_options(&self) -> Result<(), Fault> {
        let MessageOptions { max_depth, max_items, version, removed } = &self.messages;
        let options = [
            (
                Key::MaxDepth,
                max_depth.map(|n| format!("for short codewords, write `lengths = 1..={n}`")),
            ),
            (Key::MaxItems, max_items.map(|_| "remove it".to_owned())),
            (Key::Version, version.map(|_| "remove it".to_owned())),
            (Key::Removed, removed.as_ref().map(|_| "remove it".to_owned())),
        ];
        match options.into_iter().find_map(|(key, fix)| Some((key, fix?))) {
            Some((key, fix)) if !matches!(self.weights, Some(WeightSource::Profile(_))) => {
                Err(SpecPlace::Name(key)
                    .fault(format_args!("`{key}` applies only to a code with a profile: {fix}")))
            }
            _ => Ok(()),
        }
    }

    /// Checks that the code is the one that `fingerprint` pins, if that option is given.
    fn check_fingerprint(&self, actual: u32) -> Result<(), Fault> {
        match self.fingerprint {
            // A user writes `fingerprint = 0` to find out the value.
            Some(0) if actual != 0 => Err(SpecPlace::Value(Key::Fingerprint)
                .fault(format_args!("this code's fingerprint is {:#010X}: put it here", actual))),
            Some(expected) if expected != actual => {
                Err(SpecPlace::Value(Key::Fingerprint).fault(format_args!(
                    "the code has changed: its fingerprint is now {:#010X}, and it cannot read \
                     what {expected:#010X} wrote; undo the change, or put the new value here",
                    actual
                )))
            }
            _ => Ok(()),
        }
    }
}
