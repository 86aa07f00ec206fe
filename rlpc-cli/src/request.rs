//! Builds a `Spec` from the flags or from a Rust file, and reports its faults in terms of those.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use proc_macro2::TokenStream;
use rlpc_codegen::Optimize;
use rlpc_codegen::internal::{
    Design, Fault, Item, Key, MAX_SYMBOLS, Spec, SpecPlace, SymbolType, WeightSource,
};
use rlpc_weights::{Counter, ReadOptions, SymbolClass};

use crate::options::symbols::TypeName;
use crate::options::{Constraints, OptimizeFlag, Options, SourceFlags, UsageError};
use crate::rust_file::{Declared, RustFile};
use crate::{input, paths};

/// A spec, from flags or from a Rust file.
pub(crate) struct Request {
    pub(crate) spec: Spec,
    /// The declaration that it came from, if any.
    pub(crate) declared: Option<Declared>,
    /// The options that were given as flags beside that declaration.
    replaced: Vec<Key>,
}

impl Request {
    /// Reads the input. Any `constraints` override the options of a declaration.
    pub(crate) fn new(source: &SourceFlags, constraints: &Constraints) -> Result<Self> {
        let mut request = Self::read(source)?;
        let Constraints { lengths, max_distinct, within_percent, cost, radix } = constraints;
        let Self { spec, replaced, .. } = &mut request;
        // A size and the other three options exclude each other, so either replaces the other.
        if let Some(percent) = within_percent {
            (spec.lengths, spec.max_distinct, spec.cost) = (None, None, None);
            spec.within_percent = Some(percent.value.clone());
            replaced.push(Key::WithinPercent);
        } else if lengths.is_some() || max_distinct.is_some() || cost.is_some() {
            spec.within_percent = None;
        }
        if let Some(lengths) = lengths {
            spec.lengths = Some(lengths.value.clone());
            replaced.push(Key::Lengths);
        }
        if let Some(count) = max_distinct {
            spec.max_distinct = Some(*count);
            replaced.push(Key::MaxDistinct);
        }
        if let Some(cost) = cost {
            spec.cost = Some(cost.value.clone());
            replaced.push(Key::Cost);
        }
        if let Some(radix) = radix {
            spec.radix = *radix;
            replaced.push(Key::Radix);
        }
        Ok(request)
    }

    fn read(source: &SourceFlags) -> Result<Self> {
        let may_be_rust = |path: &&Path| {
            source.item.is_some() || path.extension().is_some_and(|ending| ending == "rs")
        };
        let Some(path) = source.file.as_deref().filter(may_be_rust) else {
            let message = "`--item` needs the Rust file that declares the code";
            ensure!(source.item.is_none(), UsageError(message.to_owned()));
            return Self::from_flags(source);
        };
        let file = RustFile::read(path);
        if source.item.is_none() && !file.as_ref().is_ok_and(RustFile::mentions_a_macro) {
            // A weights file may have any name, even `words.rs`.
            return Self::from_flags(source).or_else(|error| {
                file?;
                Err(error).context(format!(
                    "{} has no `reserved_code!` or `ReservedCode`, so it was read as a weights file",
                    paths::label(path)
                ))
            });
        }
        refuse_beside_declaration(source.any_flag())?;
        let declared = file?.find(source.item.as_deref())?;
        let spec = declared.parsed.spec.clone();
        Ok(Self { spec, declared: Some(declared), replaced: Vec::new() })
    }

    fn from_flags(source: &SourceFlags) -> Result<Self> {
        if source.path().is_none() && source.weights.is_none() && source.symbols.is_none() {
            bail!(UsageError("name a weights file, or a sample with `--sample`".to_owned()));
        }
        if let Some(path) = &source.profile {
            return Self::from_profile(source, path);
        }
        let (ty, from_file) = read(source)?;
        let wrong = |option| move |cause| UsageError(format!("in `--{option}`: {cause}"));
        let symbols = source.symbols.as_ref().map(|symbols| symbols.resolve(&ty));
        let inline = source.weights.as_ref().map(|weights| weights.resolve(&ty));
        let spec = Spec {
            symbols: symbols.transpose().map_err(wrong(Key::Symbols))?,
            weights: inline.transpose().map_err(wrong(Key::Weights))?.or(from_file),
            ..Spec::new(ty.resolve())
        };
        Ok(Self { spec, declared: None, replaced: Vec::new() })
    }

    fn from_profile(source: &SourceFlags, path: &Path) -> Result<Self> {
        if let Some(flag) = source.any_flag() {
            bail!(UsageError(format!("`--{flag}` does not apply to a profile")));
        }
        let message_type = source.message_type.as_deref().map(Item::type_from_text).transpose();
        let mut spec = Spec {
            message_type: message_type.map_err(|fault| UsageError(fault.message))?,
            weights: Some(WeightSource::Profile(path.to_owned())),
            ..Spec::new(SymbolType::Other(TokenStream::new()))
        };
        if paths::is_standard(path) {
            spec.pipe_profile(input::open(path)?).map_err(|fault| anyhow!(fault.message))?;
        }
        Ok(Self { spec, declared: None, replaced: Vec::new() })
    }

    /// Reads the input, applies all the `options`, and solves the code.
    pub(crate) fn design(options: &Options) -> Result<(Self, Design)> {
        let mut request = Self::new(&options.source, &options.constraints)?;
        if request.declared.is_some() {
            refuse_beside_declaration(options.any_code_flag().or(options.rust.any_flag()))?;
        } else {
            let spec = &mut request.spec;
            spec.codeword_lengths = options.codeword_lengths.clone().map(|lengths| lengths.value);
            spec.messages = options.messages.options();
            if options.rust.optimize == Some(OptimizeFlag::Size) {
                spec.optimize = Optimize::Size;
            }
        }
        if let Some(fingerprint) = options.fingerprint {
            // The flag must not hide a wrong `fingerprint` in the declaration, so check that first.
            if request.spec.fingerprint.is_some_and(|own| own != fingerprint) {
                request.solve()?;
            }
            request.spec.fingerprint = Some(fingerprint);
            request.replaced.push(Key::Fingerprint);
        }
        let design = request.solve()?;
        Ok((request, design))
    }

    fn solve(&self) -> Result<Design> {
        self.spec.design().map_err(|fault| self.explain(fault))
    }

    /// Refuses to let `output` overwrite the file that a declaration reads.
    pub(crate) fn protect_from(&self, output: &Path) -> Result<()> {
        protect(self.spec.input_file(), output)
    }

    /// What the weights file, the sample or the declared code is called.
    pub(crate) fn label(&self) -> Option<&str> {
        match &self.spec.weights {
            Some(WeightSource::Counts { label, .. } | WeightSource::Table { label, .. }) => {
                Some(label)
            }
            _ => self.declared.as_ref().map(|declared| &*declared.name),
        }
    }

    /// Says which file, and which of the command's options, a fault lies in.
    pub(crate) fn explain(&self, fault: Fault) -> anyhow::Error {
        let is_in_flag = fault.place.key().is_some_and(|key| self.replaced.contains(&key));
        if let Some(declared) = self.declared.as_ref().filter(|_| !is_in_flag) {
            return declared.explain(fault);
        }
        let Fault { place, message } = fault;
        let file = self.label().map(|label| format!("{label}: ")).unwrap_or_default();
        let Some(key) = place.key() else { return anyhow!("{file}{message}") };
        let option = key.to_string().replace('_', "-");
        match place {
            // A fault in a file comes with its name and line.
            SpecPlace::Value(Key::Weights)
                if self.label().is_some() || self.spec.input_file().is_some() =>
            {
                anyhow!(message)
            }
            SpecPlace::Entry(_, index) => {
                anyhow!("in `--{option}`, entry {}: {message}", index + 1)
            }
            _ => anyhow!("{file}in `--{option}`: {message}"),
        }
    }
}

/// Refuses to let `output` overwrite `input`.
pub(crate) fn protect(input: Option<&Path>, output: &Path) -> Result<()> {
    let real = |path: &Path| path.canonicalize().ok().filter(|_| paths::is_persistent_file(path));
    let is_input = input.and_then(real).is_some_and(|input| Some(input) == real(output));
    let message = format!("{} is the input; write to another file", output.display());
    ensure!(!is_input, UsageError(message));
    Ok(())
}

/// Refuses `flag`, if there is one, because it would change the code that a Rust file declares.
pub(crate) fn refuse_beside_declaration(flag: Option<&str>) -> Result<()> {
    let Some(flag) = flag else { return Ok(()) };
    bail!(UsageError(format!(
        "`--{flag}` cannot override the declaration in the Rust file: change it there"
    )))
}

/// The symbols' type, and the contents of the weights file or the sample.
fn read(source: &SourceFlags) -> Result<(TypeName, Option<WeightSource>)> {
    let stated = source.symbol_type.clone().or(source.unit.map(|u| TypeName::of_class(u.class())));
    if let Some(path) = &source.sample {
        let ty = stated.unwrap_or(TypeName::of_class(SymbolClass::Byte));
        let counter = Counter::new(ty.class(), MAX_SYMBOLS);
        let entries = input::count(std::slice::from_ref(path), counter)?;
        return Ok((ty, Some(WeightSource::Counts { label: paths::label(path), entries })));
    }
    let implied = (source.symbols.as_ref().and_then(|symbols| symbols.implied_type()))
        .or_else(|| source.weights.as_ref()?.implied_type());
    let Some(path) = &source.file else {
        return Ok((stated.or(implied).unwrap_or(TypeName::of_class(SymbolClass::Text)), None));
    };
    let heading_sets_class = stated.is_none();
    let ty = stated.or(implied);
    let class = ty.as_ref().map_or(SymbolClass::Text, TypeName::class);
    let options = ReadOptions { class, heading_sets_class, ..source.layout.read_options() };
    let file = Box::new(input::weights(path, &options)?);
    let ty = ty.filter(|ty| ty.class() == file.class).unwrap_or(TypeName::of_class(file.class));
    Ok((ty, Some(WeightSource::Table { label: paths::label(path), file })))
}
