//! The `reserved_code!` that gives the same code as a command's options.

use std::ops::Bound;
use std::path::Path;

use rlpc_codegen::internal::{Design, Fault, Key, Route, Run, Spec, SpecSymbol, SymbolList};

use crate::options::{OptimizeFlag, Options, SourceFlags};
use crate::paths;
use crate::table::wrap_list;

/// The widest line of a list's entries, not counting the indent or the option's name.
const LIST_WIDTH: usize = 72;

pub(crate) fn write(options: &Options, spec: &Spec, design: &Design) -> Result<String, Fault> {
    let Options { source, constraints, rust, .. } = options;
    let (ty, inline) = match design {
        Design::Symbols(_) => (spec.symbol_type.to_string(), weights(spec, &spec.alphabet()?)),
        Design::Ranges(_) => (spec.symbol_type.to_string(), arms(&spec.alphabet()?)),
        Design::Listed(_) => unreachable!("no flag lists codewords"),
        Design::Messages(_) => {
            (source.message_type.clone().unwrap_or_else(|| "Message".to_owned()), None)
        }
    };
    let values = [
        (Key::Symbols, spec.symbols.as_deref().map(symbols)),
        (Key::Weights, file(source).or(inline)),
        (Key::Lengths, constraints.lengths.clone().map(|lengths| lengths.rust)),
        (Key::MaxDistinct, spec.max_distinct.map(|count| count.to_string())),
        (Key::WithinPercent, constraints.within_percent.clone().map(|percent| percent.rust)),
        (Key::Cost, constraints.cost.clone().map(|cost| cost.rust)),
        (Key::Radix, (spec.radix != 2).then(|| spec.radix.to_string())),
        (Key::CodewordLengths, options.codeword_lengths.clone().map(|lengths| lengths.rust)),
        (Key::Fingerprint, Some(format!("{:#010X}", design.fingerprint()))),
        (Key::Version, spec.messages.version.map(|version| version.to_string())),
        (Key::MaxDepth, spec.messages.max_depth.map(|depth| depth.to_string())),
        (Key::MaxItems, spec.messages.max_items.map(|count| count.to_string())),
        (Key::Removed, spec.messages.removed.as_ref().map(|paths| format!("{paths:?}"))),
        (Key::Optimize, (rust.optimize == Some(OptimizeFlag::Size)).then(|| "size".to_owned())),
        (Key::Crate, rust.crate_path.clone()),
    ];
    let line = |(key, value): (Key, Option<String>)| Some(format!("    {key} = {},\n", value?));
    let lines: String = values.into_iter().filter_map(line).collect();
    let library = rust.crate_path.as_deref().unwrap_or("rlpc");
    let item = format!("{} struct {}: {ty};", rust.visibility(), rust.name());
    Ok(format!("{library}::reserved_code! {{\n    {}\n{lines}}}\n", item.trim_start()))
}

fn symbols(runs: &[Run]) -> String {
    let run = |run: &Run| match run {
        Run::One(symbol) => symbol.to_string(),
        Run::Range(first, Bound::Included(last)) => format!("{first}..={last}"),
        Run::Range(first, Bound::Excluded(end)) => format!("{first}..{end}"),
        Run::Range(first, Bound::Unbounded) => format!("{first}.."),
    };
    match runs {
        [range @ Run::Range(..)] => run(range),
        _ => list("[", runs.iter().map(run).collect(), "]"),
    }
}

/// `file(..)`, `sample(..)` or `profile(..)`. `None` if a build could not read the input again, as
/// with standard input.
fn file(source: &SourceFlags) -> Option<String> {
    let path = source.path().filter(|path| paths::is_persistent_file(path))?;
    let from_manifest = from_manifest(path).or_else(|| path.to_str().map(str::to_owned))?;
    let options = Route::Macro.spell(&source.layout.read_options());
    let function = match (&source.sample, &source.profile) {
        (Some(_), _) => "sample",
        (_, Some(_)) => "profile",
        _ => "file",
    };
    let comma = if options.is_empty() { "" } else { ", " };
    Some(format!("{function}({}{comma}{options})", SpecSymbol::Str(from_manifest)))
}

/// `path` relative to the root of the crate that the command runs in, as the macro expects it.
fn from_manifest(path: &Path) -> Option<String> {
    let here = std::env::current_dir().ok()?;
    let root = paths::crate_root(&here)?;
    let absolute = here.join(path);
    let steps = absolute.strip_prefix(root).ok()?.iter().map(|step| step.to_str());
    Some(steps.collect::<Option<Vec<_>>>()?.join("/"))
}

/// The weights written out, as a list or as pairs.
fn weights(spec: &Spec, alphabet: &SymbolList) -> Option<String> {
    if spec.symbols.is_none() {
        return pairs(alphabet, SpecSymbol::to_string);
    }
    Some(list("[", alphabet.weights.as_ref()?.iter().map(ToString::to_string).collect(), "]"))
}

/// The arms of a range code with their weights.
fn arms(alphabet: &SymbolList) -> Option<String> {
    // If every arm is a single value, write each as `7..=7`. Plain values would not declare a range
    // code.
    if alphabet.symbols.iter().all(|arm| arm.field_bits() == 0) {
        pairs(alphabet, |value| format!("{value}..={value}"))
    } else {
        pairs(alphabet, SpecSymbol::to_string)
    }
}

fn pairs(alphabet: &SymbolList, spell: fn(&SpecSymbol) -> String) -> Option<String> {
    let pairs = alphabet.symbols.iter().zip(alphabet.weights.as_ref()?);
    let pairs = pairs.map(|(symbol, weight)| format!("{} => {weight}", spell(symbol)));
    Some(list("{ ", pairs.collect(), " }"))
}

fn list(open: &str, entries: Vec<String>, close: &str) -> String {
    match &wrap_list(entries, LIST_WIDTH)[..] {
        [line] if line.len() <= LIST_WIDTH => format!("{open}{line}{close}"),
        lines => {
            format!("{}\n        {},\n    {}", open.trim(), lines.join(",\n        "), close.trim())
        }
    }
}
