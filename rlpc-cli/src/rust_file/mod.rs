//! Takes a code from the Rust file that declares it, with the macros' own parser.
//!
//! `tokens` reads the file, `scan` finds its codes, and `choose` picks one. The result is the code
//! that the compiler would make, or an error: whatever depends on a build is refused.

mod attributes;
mod choose;
mod scan;
mod tokens;

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use rlpc_codegen::internal::{Fault, format_expansion, format_file, skip_rustfmt};
use rlpc_syntax::parse::{self, Environment, Parsed};
use rlpc_syntax::tag;
use syn::{Data, DeriveInput};

use self::scan::{Form, MacroNames, ScannedFile};
use crate::{input, paths};

/// A larger file is refused, since its tokens take many times its size in memory.
const MAX_FILE_BYTES: u64 = 32 << 20;

/// A Rust file's text.
pub(crate) struct RustFile {
    path: PathBuf,
    label: String,
    text: String,
    /// The folder of its crate's `Cargo.toml`.
    crate_root: Option<PathBuf>,
}

/// One code of a Rust file.
pub(crate) struct Declared {
    /// The name of its struct or enum, or that of its tag if `--item` gave that.
    pub(crate) name: String,
    /// Its doc comment.
    pub(crate) doc: String,
    pub(crate) parsed: Parsed,
    /// The enum, if the code is derived.
    enumeration: Option<DeriveInput>,
    label: String,
    span: Span,
}

impl RustFile {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let (label, mut bytes) = (paths::label(path), Vec::new());
        let size = input::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        let size = size.with_context(|| format!("cannot read {label}"))?;
        ensure!(
            size as u64 <= MAX_FILE_BYTES,
            "{label} has over {} MiB, which is too much for a Rust file",
            MAX_FILE_BYTES >> 20
        );
        let text = String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = valid.split(|&byte| byte == b'\n').count();
            anyhow!("{label}, line {line}: this is not UTF-8, as a Rust file must be")
        })?;
        Ok(Self { path: path.to_owned(), label, text, crate_root: crate_root(path) })
    }

    /// Whether the name of one of rlpc's macros is anywhere in the file.
    pub(crate) fn mentions_a_macro(&self) -> bool {
        MacroNames::OWN.iter().any(|name| self.text.contains(name))
    }

    /// The code that `item` names, or else the file's only one.
    pub(crate) fn find(self, item: Option<&str>) -> Result<Declared> {
        let Self { path, label, text, crate_root } = self;
        let tokens = tokens::lex(&text).map_err(|error| locate(&label, &error, error.span()))?;
        let scanned = ScannedFile::new(tokens);
        let code = choose::choose(&scanned, item, &label).map_err(|error| {
            let Some(file) = module_with_code(&path, &scanned, item) else { return error };
            let (what, file) = (item.map_or("a code".into(), |it| format!("`{it}`")), paths::label(&file));
            anyhow!("{label}: `mod name;` is not followed, so name the file that declares {what}: {file}")
        })?;
        if let Some(attribute) = &code.enclosing_macro {
            let message = format!(
                "this attribute may be a macro that changes the declaration on line {}, so the code \
                 {}: move the declaration out of the item that has this attribute",
                code.span.start().line,
                attributes::UNKNOWN
            );
            return Err(locate(&label, &syn::Error::new(attribute.span(), message), code.span));
        }
        let (Form::Declaration(input) | Form::Derive(input)) = &code.form;
        tokens::check_nesting(input.clone(), 0)
            .map_err(|error| locate(&label, &error, code.span))?;
        let environment = Environment::SourceOnly { crate_root };
        let outcome = match &code.form {
            Form::Declaration(input) => parse::declaration(input.clone(), environment)
                .map(|parsed| (parsed, attributes::doc(input), None)),
            Form::Derive(item) => syn::parse2(item.clone()).and_then(|mut input| {
                attributes::resolve(&mut input, &scanned.macro_names.derive)?;
                Ok((parse::derive(&input, environment)?, attributes::doc(&input), Some(input)))
            }),
        };
        let (parsed, doc, enumeration) =
            outcome.map_err(|error| locate(&label, &error, code.span))?;
        if let Some(error) = parsed.errors.first() {
            return Err(locate(&label, error, code.span));
        }
        let asked = item.and_then(|item| item.rsplit("::").next());
        let name = code.names.iter().find(|name| Some(name.as_str()) == asked);
        let name = name.or(code.names.first()).cloned().unwrap_or_default();
        Ok(Declared { name, doc, parsed, enumeration, label, span: code.span })
    }
}

impl Declared {
    /// The code's file and line.
    pub(crate) fn place(&self) -> String {
        format!("{}, line {}", self.label, self.span.start().line)
    }

    /// Turns `fault` into an error with the file, line and column of the tokens that caused it.
    pub(crate) fn explain(&self, fault: Fault) -> anyhow::Error {
        locate(&self.label, &self.parsed.error(fault), self.span)
    }

    /// A Rust file that can replace the declaration and needs no macro. `code` is the expansion.
    pub(crate) fn to_source(&self, code: TokenStream) -> Result<String> {
        let source = format_file(code);
        let Some(mut enumeration) = self.enumeration.clone() else { return Ok(source) };
        let is_not_ours = |attribute: &syn::Attribute| !attribute.path().is_ident("rlpc");
        enumeration.attrs.retain(is_not_ours);
        if let Data::Enum(data) = &mut enumeration.data {
            data.variants.iter_mut().for_each(|variant| variant.attrs.retain(is_not_ours));
        }
        let tag = self.parsed.has_tag.then(|| tag::define(&self.parsed.item, &enumeration));
        let items = syn::parse2::<syn::File>(quote!(#enumeration #tag))?.items;
        let skip = skip_rustfmt();
        let definitions = format_expansion(quote!(#(#skip #items)*));
        Ok(format!("{source}\n{definitions}"))
    }
}

/// The file of one of the modules of `scanned` that has the code which `scanned` itself lacks. It is
/// only a hint for an error, since `#[path]` and `#[cfg]` are ignored.
fn module_with_code(path: &Path, scanned: &ScannedFile, item: Option<&str>) -> Option<PathBuf> {
    // The modules of a crate's root or of `mod.rs` lie beside it, and those of `a.rs` lie in `a/`.
    let folders = [path.with_extension(""), path.parent()?.to_owned()];
    let modules = scanned.file_modules.iter().filter(|_| !scanned.declares(item));
    let stems = modules.flat_map(|module| folders.iter().map(|it| it.join(module.join("/"))));
    let has_code = |file: &PathBuf| {
        let tokens = RustFile::read(file).ok().and_then(|file| tokens::lex(&file.text).ok());
        tokens.is_some_and(|tokens| ScannedFile::new(tokens).declares(item))
    };
    let files = stems.flat_map(|stem| [stem.with_extension("rs"), stem.join("mod.rs")]);
    files.filter(|file| file.is_file()).find(has_code)
}

/// The nearest folder at or above the file's own that has a `Cargo.toml`.
fn crate_root(path: &Path) -> Option<PathBuf> {
    let folder = path.parent().filter(|_| paths::is_persistent_file(path)).unwrap_or(Path::new(""));
    let folder = Path::new(".").join(folder).canonicalize().ok()?;
    paths::crate_root(&folder).map(Path::to_owned)
}

/// `error` with its file, line and column. If it has no span, `fallback` gives the position.
fn locate(label: &str, error: &syn::Error, fallback: Span) -> anyhow::Error {
    let span = if error.span().byte_range().is_empty() { fallback } else { error.span() };
    let start = span.start();
    anyhow!("{label}, line {}, column {}: {error}", start.line.max(1), start.column + 1)
}
