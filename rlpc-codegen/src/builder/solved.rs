//! A code that a build script has solved, and can now encode with or write out.

use std::cell::OnceCell;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::arguments::IntoSymbol;
use super::error::Error;
use super::stream::StreamEncoder;
use crate::design::Design;
use crate::fault::Fault;
use crate::item::Item;
use crate::print::source::format_file;
use crate::spec::Spec;

/// What [`Builder::solve`](super::Builder::solve) gives: a code over symbols of type `S`.
///
/// With it, a build script can store data in the program already encoded:
///
/// ```no_run
/// # fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let code = rlpc_codegen::Builder::<u8>::new("Glyphs").sample_file("font.bin").solve()?;
/// let stream: Vec<u8> = code.encode(std::fs::read("font.bin")?)?;
/// std::fs::write(std::env::var("OUT_DIR")? + "/font.stream", stream)?;
/// code.write("glyphs.rs")?;
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct SolvedCode<S> {
    design: Design,
    item: Item,
    lengths: Vec<u8>,
    /// It is built once, since a script may encode thousands of short strings.
    encoder: OnceCell<Result<StreamEncoder, &'static str>>,
    input_file: Option<PathBuf>,
    symbol_type: PhantomData<fn(S)>,
}

impl<S> SolvedCode<S> {
    pub(super) fn new(spec: &Spec, item: Item) -> Result<Self, Fault> {
        let design = spec.design()?;
        let lengths = match &design {
            Design::Symbols(design) => design.lengths().to_vec(),
            Design::Ranges(design) => design.arms.lengths().to_vec(),
            Design::Listed(design) => design.lengths(),
            #[cfg(feature = "serde")]
            Design::Messages(_) => Vec::new(),
        };
        let (encoder, input_file) = (OnceCell::new(), spec.input_file().map(Path::to_owned));
        Ok(Self { design, item, lengths, encoder, input_file, symbol_type: PhantomData })
    }

    /// A hash of the symbols' names and codewords, which changes when they do. It is the generated
    /// code's `fingerprint`, where that has one.
    #[must_use]
    pub fn fingerprint(&self) -> u32 {
        self.design.fingerprint()
    }

    /// Writes the generated file, as [`Builder::write`](super::Builder::write) does.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        watch(self.input_file.as_deref());
        let (source, path) = (self.source(), self.output_path(path.as_ref())?);
        if fs::read(&path).is_ok_and(|old| old == source.as_bytes()) {
            return Ok(());
        }
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        folder.and_then(|()| fs::write(&path, source)).map_err(|error| {
            Error::new(&self.name(), format_args!("cannot write {}: {error}", path.display()))
        })
    }

    pub(super) fn source(&self) -> String {
        format_file(self.design.to_tokens(&self.item))
    }

    fn name(&self) -> String {
        self.item.name.to_string()
    }

    fn output_path(&self, path: &Path) -> Result<PathBuf, Error> {
        match env::var_os("OUT_DIR") {
            Some(folder) => Ok(Path::new(&folder).join(path)),
            None if path.is_absolute() => Ok(path.to_owned()),
            None => Err(Error::new(
                &self.name(),
                "`OUT_DIR` is not set: outside a build script, give `write` an absolute path",
            )),
        }
    }
}

/// These two methods are not available for a message code.
impl<S: IntoSymbol<S>> SolvedCode<S> {
    /// The length of each symbol's codeword, or each arm's, in declared order. A symbol that
    /// `codeword_lengths` leaves out has no entry.
    #[must_use]
    pub fn lengths(&self) -> &[u8] {
        &self.lengths
    }

    /// Encodes `symbols` as a stream: the bytes that the generated code would write for them to a
    /// `BitWriter::new`, padded with ones. A stream does not hold its count of symbols.
    ///
    /// # Errors
    ///
    /// If a symbol has no codeword, or the radix is above 2.
    pub fn encode(
        &self,
        symbols: impl IntoIterator<Item: IntoSymbol<S>>,
    ) -> Result<Vec<u8>, Error> {
        let encoder = self.encoder.get_or_init(|| StreamEncoder::new(&self.design)).as_ref();
        let encoder = encoder.map_err(|cause| Error::encoding(&self.name(), cause))?;
        let stream = encoder.encode(symbols.into_iter().map(|symbol| symbol.into_symbol().0));
        stream.map_err(|cause| Error::encoding(&self.name(), cause))
    }
}

/// Tells Cargo to run the build script again when `file` changes.
pub(super) fn watch(file: Option<&Path>) {
    if let Some(file) = file {
        println!("cargo:rerun-if-changed={}", file.display());
    }
}
