//! The options that several subcommands share. Each carries the name of the macro's option.

mod layout;
mod lists;
mod messages;
pub(crate) mod symbols;
pub(crate) mod values;

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use rlpc_codegen::internal::Item;
use rlpc_codegen::{Cost, Decimal, Lengths};
use rlpc_weights::SymbolClass;

use self::layout::FileLayout;
use self::messages::MessageFlags;
use self::symbols::{InlineWeights, ListedSymbols, TypeName};
use self::values::ParsedFlag;

/// A mistake in the arguments that `clap` cannot detect. It gives exit status 2, as `clap`'s do.
#[derive(Debug)]
pub(crate) struct UsageError(pub(crate) String);

impl Display for UsageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UsageError {}

/// What to count in a sample.
#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum SampleUnit {
    #[default]
    #[value(alias = "byte")]
    Bytes,
    #[value(aliases = ["char", "characters"])]
    Chars,
    #[value(alias = "word")]
    Words,
}

impl SampleUnit {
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
pub(crate) struct SourceFlags {
    /// A weights file: a table of symbols and weights, or JSON. Or a Rust file that
    /// declares the code. `-` is standard input
    #[arg(value_name = "FILE", group = "origin")]
    pub(crate) file: Option<PathBuf>,
    /// The struct or enum to take from the Rust file, as in Op or wire::Op [default: its only one]
    #[arg(long, value_name = "NAME")]
    pub(crate) item: Option<String>,
    /// Count the weights in this file
    #[arg(long, value_name = "FILE", group = "origin")]
    pub(crate) sample: Option<PathBuf>,
    /// Make a code for whole messages, from the profile that `rlpc::Profile` saved
    #[arg(long, value_name = "FILE", group = "origin")]
    #[arg(conflicts_with_all = ["symbols", "unit", "symbol_type"])]
    pub(crate) profile: Option<PathBuf>,
    /// The messages' type, as the generated file can reach it [default: any type]
    #[arg(long, value_name = "TYPE", requires = "profile")]
    pub(crate) message_type: Option<String>,
    /// One weight for each of --symbols, as in 50,30,20; or pairs, as in 'GET=>9,PUT=>1'
    #[arg(long, value_name = "LIST", group = "origin", allow_hyphen_values = true)]
    #[arg(value_parser = InlineWeights::parse)]
    pub(crate) weights: Option<InlineWeights>,
    /// The alphabet, in order, as in 1..=9 or 'a..=z,\x20' or GET,PUT
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = ListedSymbols::parse)]
    pub(crate) symbols: Option<ListedSymbols>,
    /// What to count in the sample [default: bytes]
    #[arg(long, value_enum, conflicts_with = "symbol_type")]
    pub(crate) unit: Option<SampleUnit>,
    /// The symbols' type: u8 or another integer type, char, bool or str [default: u8 or char if
    /// the file's header says `byte` or `char`, or else str]
    #[arg(long = "type", value_name = "TYPE", value_parser = TypeName::parse)]
    pub(crate) symbol_type: Option<TypeName>,
    #[command(flatten)]
    pub(crate) layout: FileLayout,
}

impl SourceFlags {
    /// The weights file, the sample or the profile.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_deref().or(self.sample.as_deref()).or(self.profile.as_deref())
    }

    /// One of the flags that describe symbols, if any is given.
    pub(crate) fn any_flag(&self) -> Option<&'static str> {
        first_given([
            ("symbols", self.symbols.is_some()),
            ("unit", self.unit.is_some()),
            ("type", self.symbol_type.is_some()),
        ])
        .or(self.layout.any_flag())
    }
}

fn first_given<const N: usize>(flags: [(&'static str, bool); N]) -> Option<&'static str> {
    flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
}

/// What the solver may choose from, and what it minimises.
#[derive(Args)]
#[command(next_help_heading = "The code")]
pub(crate) struct Constraints {
    /// The allowed codeword lengths, as in 5,9,14 or 1..=12 or 2,4..=6 or 3.. [default: any]
    #[arg(long, value_name = "LIST", value_parser = values::lengths)]
    pub(crate) lengths: Option<ParsedFlag<Lengths>>,
    /// Use at most this many different lengths, the best ones of those allowed
    #[arg(long, value_name = "COUNT", value_parser = values::max_distinct)]
    pub(crate) max_distinct: Option<usize>,
    /// Take the code that unpacks fastest, with at most this many percent more bits than Huffman's
    #[arg(long, value_name = "PERCENT", value_parser = values::percent, allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["lengths", "max_distinct", "cost"])]
    pub(crate) within_percent: Option<ParsedFlag<Decimal>>,
    /// Minimise the mean of this function of length: 'power(2)', 'exponential(1.5)', or a table
    /// such as '4=>1,8=>3,12=>50'
    #[arg(long, value_parser = values::cost)]
    pub(crate) cost: Option<ParsedFlag<Cost>>,
    /// The base of the codewords' digits, from 2 to 256 [default: 2]
    #[arg(long, value_parser = values::radix)]
    pub(crate) radix: Option<u16>,
}

/// Every option of one declaration.
#[derive(Args)]
pub(crate) struct Options {
    #[command(flatten)]
    pub(crate) source: SourceFlags,
    #[command(flatten)]
    pub(crate) constraints: Constraints,
    /// No solving: these lengths, one for each symbol; 0 leaves a symbol out
    #[arg(long, value_name = "LIST", value_parser = values::codeword_lengths)]
    #[arg(conflicts_with_all = ["lengths", "max_distinct", "within_percent", "cost"])]
    pub(crate) codeword_lengths: Option<ParsedFlag<Vec<u8>>>,
    /// Fail unless the code has this fingerprint, as in 0x1A2B3C4D
    #[arg(long, value_parser = values::fingerprint)]
    pub(crate) fingerprint: Option<u32>,
    #[command(flatten)]
    pub(crate) messages: MessageFlags,
    #[command(flatten)]
    pub(crate) rust: RustFlags,
}

impl Options {
    /// One of the flags, if any is given, that set an option of the code itself.
    pub(crate) fn any_code_flag(&self) -> Option<&'static str> {
        let Constraints { lengths, max_distinct, within_percent, cost, radix } = &self.constraints;
        first_given([
            ("lengths", lengths.is_some()),
            ("max-distinct", max_distinct.is_some()),
            ("within-percent", within_percent.is_some()),
            ("cost", cost.is_some()),
            ("radix", radix.is_some()),
            ("codeword-lengths", self.codeword_lengths.is_some()),
        ])
        .or(self.messages.any_flag())
    }
}

/// How a code is written as Rust.
#[derive(Args)]
#[command(next_help_heading = "Rust")]
pub(crate) struct RustFlags {
    /// The struct's name, from which a C header's names are made too [default: MyCode]
    #[arg(long)]
    pub(crate) name: Option<String>,
    /// The struct's visibility, such as 'pub(crate)', or '' for private [default: pub]
    #[arg(long)]
    visibility: Option<String>,
    /// What the decoding tables favour; the codewords are the same either way [default: speed]
    #[arg(long, value_enum)]
    pub(crate) optimize: Option<OptimizeFlag>,
    /// Where the code finds the library, such as my_facade::rlpc
    #[arg(long = "crate", value_name = "PATH")]
    pub(crate) crate_path: Option<String>,
}

impl RustFlags {
    pub(crate) fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("MyCode")
    }

    pub(crate) fn visibility(&self) -> &str {
        self.visibility.as_deref().unwrap_or("pub")
    }

    /// One of the flags, if any is given, that matter only to Rust source.
    pub(crate) fn any_flag(&self) -> Option<&'static str> {
        first_given([
            ("visibility", self.visibility.is_some()),
            ("optimize", self.optimize.is_some()),
            ("crate", self.crate_path.is_some()),
        ])
    }

    /// The struct, with `doc` at the top of its doc page.
    pub(crate) fn item(&self, doc: &str) -> Result<Item, UsageError> {
        let crate_path = self.crate_path.as_deref().unwrap_or("::rlpc");
        Item::from_text(self.name(), self.visibility(), crate_path, doc)
            .map_err(|fault| UsageError(fault.message))
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum OptimizeFlag {
    Speed,
    Size,
}
