//! Options in, a spec out; and a spec's faults in the words of the command line.

use anyhow::{Result, anyhow, bail};
use rlpc_codegen::Optimize;
use rlpc_codegen::internal::{Design, Fault, Key, Place, Spec, WeightSource};
use rlpc_weights::{Counter, ReadOptions, SymbolClass, WeightsFile};

use crate::input;
use crate::options::symbols::TypeName;
use crate::options::{Constraints, Goal, Options, Source, WrongCall};

/// A spec whose input is read.
pub(crate) struct Request {
    pub(crate) spec: Spec,
}

impl Request {
    pub(crate) fn new(source: &Source, constraints: &Constraints) -> Result<Self> {
        if source.path().is_none() && source.weights.is_none() && source.symbols.is_none() {
            bail!(WrongCall("name a weights file, or a sample with `--sample`".to_owned()));
        }
        let (ty, from_file) = read(source)?;
        let wrong = |option| move |cause| WrongCall(format!("in `--{option}`: {cause}"));
        let symbols = source.symbols.as_ref().map(|symbols| symbols.resolve(&ty));
        let inline = source.weights.as_ref().map(|weights| weights.resolve(&ty));
        let spec = Spec {
            symbols: symbols.transpose().map_err(wrong(Key::Symbols))?,
            weights: inline.transpose().map_err(wrong(Key::Weights))?.or(from_file),
            lengths: constraints.lengths.clone().map(|lengths| lengths.value),
            max_distinct: constraints.max_distinct.map(|count| count as usize),
            cost: constraints.cost.clone().map(|cost| cost.value),
            radix: constraints.radix,
            ..Spec::new(ty.resolve())
        };
        Ok(Self { spec })
    }

    /// Reads the input of a whole declaration, and finds its code.
    pub(crate) fn design(options: &Options) -> Result<(Self, Design)> {
        let mut request = Self::new(&options.source, &options.constraints)?;
        let spec = &mut request.spec;
        spec.codeword_lengths = options.codeword_lengths.clone().map(|lengths| lengths.value);
        spec.fingerprint = options.fingerprint;
        spec.optimize = match options.rust.optimize {
            Goal::Speed => Optimize::Speed,
            Goal::Size => Optimize::Size,
        };
        let design = request.spec.design().map_err(|fault| request.explain(fault))?;
        Ok((request, design))
    }

    /// What the weights file or the sample is called.
    pub(crate) fn label(&self) -> Option<&str> {
        match &self.spec.weights {
            Some(WeightSource::Entries { label, .. }) => Some(label),
            _ => None,
        }
    }

    /// How the weights file was read, if there is one.
    pub(crate) fn reading(&self) -> &[(&'static str, String)] {
        match &self.spec.weights {
            Some(WeightSource::Entries { file, .. }) => &file.summary,
            _ => &[],
        }
    }

    /// Says which file, and which of the command's options, a fault lies in.
    pub(crate) fn explain(&self, fault: Fault) -> anyhow::Error {
        let Fault { place, message } = fault;
        let file = self.label().map(|label| format!("{label}: ")).unwrap_or_default();
        let Some(key) = place.key() else { return anyhow!("{file}{message}") };
        let option = key.to_string().replace('_', "-");
        match place {
            // A fault in a file comes with its name and line.
            Place::Value(Key::Weights) if self.label().is_some() => anyhow!(message),
            Place::Entry(_, index) => anyhow!("in `--{option}`, entry {}: {message}", index + 1),
            _ => anyhow!("{file}in `--{option}`: {message}"),
        }
    }
}

/// The symbols' type, and the contents of the weights file or the sample.
fn read(source: &Source) -> Result<(TypeName, Option<WeightSource>)> {
    let stated = source.symbol_type.clone().or(source.unit.map(|u| TypeName::of_class(u.class())));
    if let Some(path) = &source.sample {
        let ty = stated.unwrap_or(TypeName::of_class(SymbolClass::Byte));
        let entries = input::count(std::slice::from_ref(path), Counter::new(ty.class()))?.entries();
        let file = WeightsFile { entries, class: ty.class(), ..WeightsFile::default() };
        return Ok((ty, Some(WeightSource::Entries { label: input::label(path), file })));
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
    let file = input::weights(path, &options)?;
    let ty = ty.filter(|ty| ty.class() == file.class).unwrap_or(TypeName::of_class(file.class));
    Ok((ty, Some(WeightSource::Entries { label: input::label(path), file })))
}
