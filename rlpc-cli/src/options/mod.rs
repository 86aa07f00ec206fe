//! The options that several subcommands share. Each carries the name of the macro's option.

mod layout;
mod lists;
pub(crate) mod symbols;
pub(crate) mod values;

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum, value_parser};
use rlpc_codegen::internal::{Item, MAX_SYMBOLS};
use rlpc_codegen::{Cost, Lengths};
use rlpc_weights::SymbolClass;

use self::layout::FileLayout;
use self::symbols::{InlineWeights, Listed, TypeName};
use self::values::Spelled;
use crate::input;

/// A mistake in the arguments that shows only once they are taken together.
#[derive(Debug)]
pub(crate) struct WrongCall(pub(crate) String);

impl Display for WrongCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongCall {}

/// What a sample is cut into.
#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum Unit {
    #[default]
    #[value(alias = "byte")]
    Bytes,
    #[value(aliases = ["char", "characters"])]
    Chars,
    #[value(alias = "word")]
    Words,
}

impl Unit {
    pub(crate) fn class(self) -> SymbolClass {
        match self {
            Self::Bytes => SymbolClass::Byte,
            Self::Chars => SymbolClass::Char,
            Self::Words => SymbolClass::Text,
        }
    }
}

/// The symbols and their weights.
#[derive(Args)]
#[command(next_help_heading = "Symbols and weights")]
pub(crate) struct Source {
    /// A weights file: a table of symbols and weights, or JSON; `-` is standard input
    #[arg(value_name = "WEIGHTS_FILE", group = "origin")]
    pub(crate) file: Option<PathBuf>,
    /// Count the weights in this file
    #[arg(long, value_name = "FILE", group = "origin")]
    pub(crate) sample: Option<PathBuf>,
    /// One weight for each of --symbols, as in 50,30,20; or pairs, as in 'GET=>9,PUT=>1'
    #[arg(long, value_name = "LIST", group = "origin", allow_hyphen_values = true)]
    #[arg(value_parser = InlineWeights::parse)]
    pub(crate) weights: Option<InlineWeights>,
    /// The alphabet, in order, as in 1..=9 or 'a..=z,\x20' or GET,PUT
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = Listed::parse)]
    pub(crate) symbols: Option<Listed>,
    /// What to count in the sample [default: bytes]
    #[arg(long, value_enum, conflicts_with = "symbol_type")]
    pub(crate) unit: Option<Unit>,
    /// The symbols' type: u8 or another integer type, char, bool or str [default: u8 or char if
    /// the file's header says `byte` or `char`, or else str]
    #[arg(long = "type", value_name = "TYPE", value_parser = TypeName::parse)]
    pub(crate) symbol_type: Option<TypeName>,
    #[command(flatten)]
    pub(crate) layout: FileLayout,
}

impl Source {
    /// The weights file or the sample.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_deref().or(self.sample.as_deref())
    }

    /// Refuses to let `output` overwrite the input.
    pub(crate) fn protect_from(&self, output: &Path) -> Result<()> {
        let real = |path: &Path| path.canonicalize().ok().filter(|_| input::is_lasting(path));
        let is_input = self.path().and_then(real).is_some_and(|input| Some(input) == real(output));
        let message = format!("{} is the input; write to another file", output.display());
        ensure!(!is_input, WrongCall(message));
        Ok(())
    }
}

/// What the solver may choose from, and what it minimises.
#[derive(Args)]
#[command(next_help_heading = "The code")]
pub(crate) struct Constraints {
    /// The allowed codeword lengths, as in 5,9,14 or 1..=12 or 2,4..=6 or 3.. [default: any]
    #[arg(long, value_name = "LIST", value_parser = values::lengths)]
    pub(crate) lengths: Option<Spelled<Lengths>>,
    /// Use at most this many different lengths, the best ones of those allowed
    #[arg(long, value_name = "COUNT")]
    #[arg(value_parser = value_parser!(u32).range(1..=MAX_SYMBOLS as i64))]
    pub(crate) max_distinct: Option<u32>,
    /// Minimise the mean of this function of length: 'power(2)', 'exponential(1.5)', or a table
    /// such as '4=>1,8=>3,12=>50'
    #[arg(long, value_parser = values::cost)]
    pub(crate) cost: Option<Spelled<Cost>>,
    /// The base of the codewords' digits, from 2 to 256
    #[arg(long, default_value_t = 2, value_parser = value_parser!(u16).range(2..=256))]
    pub(crate) radix: u16,
}

/// Every option of one declaration.
#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    pub(crate) source: Source,
    #[command(flatten)]
    pub(crate) constraints: Constraints,
    /// No solving: these lengths, one for each symbol; 0 leaves a symbol out
    #[arg(long, value_name = "LIST", value_parser = values::codeword_lengths)]
    #[arg(conflicts_with_all = ["lengths", "max_distinct", "cost"])]
    pub(crate) codeword_lengths: Option<Spelled<Vec<u8>>>,
    /// Fail unless the code has this fingerprint, as in 0x1A2B3C4D
    #[arg(long, value_parser = values::fingerprint)]
    pub(crate) fingerprint: Option<u32>,
    #[command(flatten)]
    pub(crate) rust: Rust,
}

/// How a code is written as Rust.
#[derive(Args)]
#[command(next_help_heading = "Rust")]
pub(crate) struct Rust {
    /// The struct's name
    #[arg(long, default_value = "MyCode")]
    pub(crate) name: String,
    /// The struct's visibility, such as 'pub(crate)', or '' for private
    #[arg(long, default_value = "pub")]
    pub(crate) visibility: String,
    /// What the decoding tables favour; the codewords are the same either way
    #[arg(long, value_enum, default_value_t)]
    pub(crate) optimize: Goal,
    /// Where the code finds the library, such as my_facade::rlpc
    #[arg(long = "crate", value_name = "PATH")]
    pub(crate) crate_path: Option<String>,
}

impl Rust {
    /// The struct, with `doc` at the top of its doc page.
    pub(crate) fn item(&self, doc: &str) -> Result<Item, WrongCall> {
        let crate_path = self.crate_path.as_deref().unwrap_or("::rlpc");
        Item::from_text(&self.name, &self.visibility, crate_path, doc)
            .map_err(|fault| WrongCall(fault.message))
    }
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(crate) enum Goal {
    #[default]
    Speed,
    Size,
}
