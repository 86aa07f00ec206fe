//! The front end for build scripts.

mod arguments;
mod error;
mod messages;
mod solved;
mod stream;

use std::borrow::Borrow;
use std::marker::PhantomData;
use std::ops::{Bound, RangeBounds};
use std::path::Path;

use rlpc_solver::{Cost, Decimal, Lengths, MAX_SYMBOLS};

pub use self::arguments::{IntoCodeword, IntoColumn, IntoSymbol, IntoWeight, Messages, SymbolKind};
pub use self::error::Error;
pub use self::solved::SolvedCode;
use crate::fault::{Fault, Key, SpecPlace};
use crate::item::Item;
use crate::spec::{CodewordSource, FileOptions, Optimize, Pattern, Run, Spec, WeightSource};

/// Generates a code over symbols of type `S`: an integer type, `char`, `bool` or `&str`.
///
/// It has a method for each option of `reserved_code!`, and the same options give the same code.
/// Setting an option again replaces it, and never fails: mistakes are reported by
/// [`write`](Self::write), [`generate`](Self::generate) and [`solve`](Self::solve).
///
/// ```
/// let source = rlpc_codegen::Builder::<u8>::new("Digit")
///     .symbols(1..=9)
///     .weights((1..=9).map(|digit| (1.0 + 1.0 / f64::from(digit)).log10()))
///     .lengths([1, 2, 4, 8])
///     .generate()?;
/// assert!(source.contains("pub struct Digit;"));
/// # Ok::<(), rlpc_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder<S> {
    spec: Spec,
    /// The weight of the arm `_`, which is not yet in the spec.
    escape: Option<Decimal>,
    message_type: Option<String>,
    name: String,
    doc: String,
    visibility: String,
    crate_path: String,
    symbol_type: PhantomData<fn(S)>,
}

impl<S: SymbolKind> Builder<S> {
    /// Begins a code whose struct is called `name`.
    pub fn new(name: impl Into<String>) -> Self {
        let file_options = FileOptions { is_for_builder: true, ..FileOptions::default() };
        Self {
            spec: Spec { file_options, ..Spec::new(S::symbol_type().0) },
            escape: None,
            message_type: None,
            name: name.into(),
            doc: String::new(),
            visibility: "pub".to_owned(),
            crate_path: "::rlpc".to_owned(),
            symbol_type: PhantomData,
        }
    }

    /// Sets the alphabet, in declared order.
    pub fn symbols(mut self, symbols: impl IntoIterator<Item: IntoSymbol<S>>) -> Self {
        let runs = bounded(symbols).map(|symbol| Run::One(symbol.into_symbol().0));
        self.spec.symbols = Some(runs.collect());
        self
    }

    /// Sets the weights: a number for each of [`symbols`](Self::symbols), or pairs of a symbol and
    /// a number.
    ///
    /// Without `symbols`, pairs declare the alphabet in their own order, which decides ties and
    /// codewords. Take them from a list or a `BTreeMap`: a `HashMap` gives a new code each run.
    pub fn weights<W: IntoWeight<S>>(mut self, weights: impl IntoIterator<Item = W>) -> Self {
        self.spec.weights = Some(W::collect(bounded(weights)).0);
        self
    }

    /// Makes a range code, with these ranges and their weights as its arms, in this order. Give a
    /// single value as `7..=7`. To mix kinds of range, give each as a pair of `Bound`s.
    ///
    /// ```
    /// let source = rlpc_codegen::Builder::<i32>::new("Delta")
    ///     .ranges([(0..=0, 70), (1..=9, 16), (-9..=-1, 16)])
    ///     .escape(1)
    ///     .generate()?;
    /// assert!(source.contains("RangeCode<i32> for Delta"));
    /// # Ok::<(), rlpc_codegen::Error>(())
    /// ```
    pub fn ranges<R: RangeBounds<S>, W: Into<Decimal>>(
        mut self,
        arms: impl IntoIterator<Item = (R, W)>,
    ) -> Self
    where
        S: IntoSymbol<S> + Copy,
    {
        let symbol = |end: Bound<&S>| end.map(|&value| value.into_symbol().0);
        let arms = bounded(arms).map(|(range, weight)| {
            (Pattern::Range(symbol(range.start_bound()), symbol(range.end_bound())), weight.into())
        });
        self.spec.weights = Some(WeightSource::Arms(arms.collect()));
        self
    }

    /// Adds the arm `_`, with this weight, after the [`ranges`](Self::ranges) or the pairs of
    /// [`weights`](Self::weights). The code is then a range code that can write any value.
    pub fn escape(mut self, weight: impl Into<Decimal>) -> Self {
        self.escape = Some(weight.into());
        self
    }

    /// Takes the weights from a table or from JSON, at a path relative to `Cargo.toml`.
    pub fn weights_file(mut self, path: impl AsRef<Path>) -> Self {
        self.spec.weights = Some(WeightSource::File(WeightSource::locate(path)));
        self
    }

    /// Names the weights file's column of symbols: by its heading, or by its number from 1.
    pub fn symbol_column(mut self, column: impl IntoColumn) -> Self {
        self.spec.file_options.symbol = Some(column.into_column().0);
        self
    }

    /// Names the weights file's column of weights: by its heading, or by its number from 1.
    pub fn weight_column(mut self, column: impl IntoColumn) -> Self {
        self.spec.file_options.weight = Some(column.into_column().0);
        self
    }

    /// Sets what separates the weights file's columns: `"comma"`, `"semicolon"`, `"tab"`, `"pipe"`,
    /// `"colon"`, `"spaces"`, `"first-space"` or `"last-space"`.
    pub fn delimiter(mut self, delimiter: impl Into<String>) -> Self {
        self.spec.file_options.delimiter = Some(delimiter.into());
        self
    }

    /// Says whether quotes and backslashes in the weights file are ordinary characters.
    pub fn verbatim(mut self, verbatim: bool) -> Self {
        self.spec.file_options.verbatim = verbatim;
        self
    }

    /// Counts the weights in a file, at a path relative to `Cargo.toml`: bytes for `u8`,
    /// characters for `char` and words for `&str`.
    pub fn sample_file(mut self, path: impl AsRef<Path>) -> Self {
        self.spec.weights = Some(WeightSource::Sample(WeightSource::locate(path)));
        self
    }

    /// Allows only these codeword lengths, such as `[1, 2, 4, 8]`, `1..=12` or `3..`.
    pub fn lengths(mut self, lengths: impl Into<Lengths>) -> Self {
        self.spec.lengths = Some(lengths.into());
        self
    }

    /// Uses at most this many different lengths, the best ones of those allowed.
    pub fn max_distinct(mut self, count: usize) -> Self {
        self.spec.max_distinct = Some(count);
        self
    }

    /// Takes the code that unpacks fastest with at most this many percent more bits than
    /// Huffman's. It is for up to 256 symbols, and excludes the other options that choose lengths.
    pub fn within_percent(mut self, percent: impl Into<f64>) -> Self {
        self.spec.within_percent = Some(percent.into().into());
        self
    }

    /// Minimises the mean of this function of length.
    pub fn cost(mut self, cost: Cost) -> Self {
        self.spec.cost = Some(cost);
        self
    }

    /// Makes codewords of digits in this base, from 2 to 256. Above 2 the code is a `DigitCode`.
    pub fn radix(mut self, radix: u16) -> Self {
        self.spec.radix = radix;
        self
    }

    /// Gives each symbol its length, in place of solving. Length 0 leaves a symbol out.
    pub fn codeword_lengths(mut self, lengths: impl IntoIterator<Item: Borrow<u8>>) -> Self {
        self.spec.codeword_lengths = Some(bounded(lengths).map(|l| *l.borrow()).collect());
        self
    }

    /// Makes a `ListedCode`, with these pairs of a symbol and its codeword. A codeword is 1 to 64
    /// binary digits, in the order in which they are sent. Spaces and `_` in it are ignored.
    ///
    /// ```
    /// let source = rlpc_codegen::Builder::<i8>::new("Motion")
    ///     .codewords([(0, "1"), (1, "010"), (-1, "011"), (2, "0010")])
    ///     .generate()?;
    /// assert!(source.contains("ListedCode<i8> for Motion"));
    /// # Ok::<(), rlpc_codegen::Error>(())
    /// ```
    pub fn codewords(mut self, pairs: impl IntoIterator<Item: IntoCodeword<S>>) -> Self {
        let pairs = bounded(pairs).map(|pair| pair.into_pair().0);
        self.spec.codewords = Some(CodewordSource::Pairs(pairs.collect()));
        self
    }

    /// Takes the [`codewords`](Self::codewords) from a file that has an integer and its codeword on
    /// each line, at a path relative to `Cargo.toml`.
    pub fn codewords_file(mut self, path: impl AsRef<Path>) -> Self {
        self.spec.codewords = Some(CodewordSource::File(WeightSource::locate(path)));
        self
    }

    /// Fails, showing the new value, if the code's fingerprint is no longer this one.
    pub fn fingerprint(mut self, fingerprint: u32) -> Self {
        self.spec.fingerprint = Some(fingerprint);
        self
    }

    /// Chooses between fast tables, which is the default, and small ones.
    pub fn optimize(mut self, optimize: Optimize) -> Self {
        self.spec.optimize = optimize;
        self
    }

    /// Sets where the generated code finds the crate `rlpc`, such as `"my_facade::rlpc"`.
    pub fn crate_path(mut self, path: impl Into<String>) -> Self {
        self.crate_path = path.into();
        self
    }

    /// Sets the struct's visibility, such as `"pub(crate)"`, or `""` for private. The default is
    /// `"pub"`.
    pub fn visibility(mut self, visibility: impl Into<String>) -> Self {
        self.visibility = visibility.into();
        self
    }

    /// Sets the Markdown that opens the struct's doc page.
    pub fn doc(mut self, text: impl Into<String>) -> Self {
        self.doc = text.into();
        self
    }

    /// Finds the code, so that the build script can encode data with it as well as generate it.
    ///
    /// ```
    /// let code = rlpc_codegen::Builder::<char>::new("Bases")
    ///     .weights([('A', 5), ('C', 2), ('G', 1), ('T', 1)])
    ///     .solve()?;
    /// assert_eq!(code.lengths(), [1, 2, 3, 3]);
    /// assert_eq!(code.encode("CAT".chars())?, [0b10_0_111_11]);
    /// # Ok::<(), rlpc_codegen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an option is wrong, a file cannot be read, or no code meets the options.
    pub fn solve(&self) -> Result<SolvedCode<S>, Error> {
        let item = Item::from_text(&self.name, &self.visibility, &self.crate_path, &self.doc);
        let code = item.and_then(|item| SolvedCode::new(&self.whole_spec()?, item));
        code.map_err(|fault| Error::new(&self.name, fault))
    }

    /// The generated file. It is the same on every run and platform, and safe to check in.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve).
    pub fn generate(&self) -> Result<String, Error> {
        Ok(self.solve()?.source())
    }

    /// Writes the generated file to `path`, relative to `OUT_DIR`, and tells Cargo to run the build
    /// script again when the file that the code is made from changes.
    ///
    /// A file that is up to date is left alone, so that it causes no new build.
    ///
    /// # Errors
    ///
    /// As [`solve`](Self::solve), or if the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        // A script may go on after an error, and must then run again when the file is mended.
        let code = self.solve().inspect_err(|_| solved::watch(self.spec.input_file()))?;
        code.write(path)
    }

    /// The spec, with its message type, and with the escape after its pairs.
    fn whole_spec(&self) -> Result<Spec, Fault> {
        let mut spec = self.spec.clone();
        spec.message_type = self.message_type.as_deref().map(Item::type_from_text).transpose()?;
        let Some(weight) = &self.escape else { return Ok(spec) };
        let mut arms = match spec.weights.take() {
            None => Vec::new(),
            Some(WeightSource::Arms(arms)) => arms,
            Some(WeightSource::Pairs(pairs)) => {
                pairs.into_iter().map(|(symbol, weight)| (Pattern::One(symbol), weight)).collect()
            }
            Some(_) => {
                let message = "`escape` adds an arm to pairs: give `ranges`, or pairs to `weights`";
                return Err(SpecPlace::Value(Key::Weights).fault(message));
            }
        };
        arms.push((Pattern::Escape, weight.clone()));
        spec.weights = Some(WeightSource::Arms(arms));
        Ok(spec)
    }
}

/// Takes at most one item more than a code can have symbols, so that an endless iterator gives an
/// error instead of hanging.
fn bounded<I: IntoIterator>(items: I) -> impl Iterator<Item = I::Item> {
    items.into_iter().take(MAX_SYMBOLS + 1)
}
