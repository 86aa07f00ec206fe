//! `rlpc generate`: a code as a Rust file, a C header or a JavaScript decoder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use rlpc_codegen::internal::{Design, format_file};

use crate::options::{Options, UsageError};
use crate::request::{self, Request, refuse_beside_declaration};
use crate::{c, js, output, paths};

const EXAMPLES: &str = "\
Examples:
  rlpc generate words.csv --name Words --max-distinct 3 --out src/words.rs
  rlpc generate words.csv --name Words --max-distinct 3 --out src/words.rs --check
  rlpc generate --sample firmware.bin --lengths 4,8,12 --optimize size
  rlpc generate src/op.rs --item Op --lang c --out op.h
  rlpc generate --profile wire.json --name Wire --lang js --out wire.js";

/// Write a code as a Rust file, a C header or a JavaScript decoder, to check in
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Generate {
    /// The file to write; `-` is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    out: PathBuf,
    /// Write nothing, but fail if that file is stale
    #[arg(long)]
    check: bool,
    /// The language to write
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    lang: Language,
    /// In C, define no constant for each string or variant
    #[arg(long)]
    no_constants: bool,
    #[command(flatten)]
    options: Options,
    /// Markdown that opens the struct's doc page, or the file's first comment
    #[arg(long, value_name = "TEXT")]
    doc: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Language {
    #[default]
    Rust,
    C,
    /// JavaScript, for a code with a profile
    #[value(alias = "javascript")]
    Js,
}

impl Generate {
    pub(crate) fn run(self) -> Result<()> {
        if self.check && paths::is_standard(&self.out) {
            bail!(UsageError("`--check` needs `--out`, with the file to check".to_owned()));
        }
        let other_language_flag = match self.lang {
            Language::Rust | Language::Js if self.no_constants => Some(("no-constants", "c")),
            Language::Rust => None,
            Language::C | Language::Js => self.options.rust.any_flag().map(|flag| (flag, "rust")),
        };
        if let Some((flag, language)) = other_language_flag {
            bail!(UsageError(format!("`--{flag}` applies only to `--lang {language}`")));
        }
        request::protect(self.options.source.path(), &self.out)?;
        let item = self.options.rust.item(self.doc.as_deref().unwrap_or_default())?;
        let (request, design) = Request::design(&self.options)?;
        request.protect_from(&self.out)?;
        let source = match (self.lang, &request.declared) {
            (Language::C | Language::Js, _) => self.translation(&request, &design)?,
            (Language::Rust, None) => format_file(design.to_tokens(&item)),
            (Language::Rust, Some(declared)) => {
                // Only a Rust file is refused: other inputs have always been accepted with any `--out`.
                refuse_other_language(&self.out)?;
                let name = self.options.rust.name.as_ref().map(|_| "name");
                refuse_beside_declaration(name.or(self.doc.as_ref().map(|_| "doc")))?;
                declared.to_source(design.to_tokens(&declared.parsed.item))?
            }
        };
        if self.check { check(&self.out, &source) } else { output::save(&self.out, &source) }
    }

    /// The code in C or in JavaScript.
    fn translation(&self, request: &Request, design: &Design) -> Result<String> {
        let (rust, declared) = (&self.options.rust, request.declared.as_ref());
        let declared_name = declared.filter(|_| rust.name.is_none()).map(|code| &*code.name);
        let header = c::Header {
            name: declared_name.unwrap_or(rust.name().trim().trim_start_matches("r#")),
            doc: self.doc.as_deref().or(declared.map(|code| &*code.doc)).unwrap_or_default(),
            symbol_type: &request.spec.symbol_type,
            has_constants: !self.no_constants,
        };
        let source = match design {
            Design::Messages(design) if self.lang == Language::Js => {
                js::print(design, header.name, header.doc)
            }
            _ if self.lang == Language::Js => Err(anyhow!(
                "JavaScript is written only for a code with a profile: for any other, \
                 `rlpc design --json` gives the codewords"
            )),
            Design::Symbols(design) => header.print_symbols(design),
            Design::Ranges(design) => header.print_ranges(design),
            Design::Listed(_) => Err(anyhow!(
                "a C header holds only canonical codewords, but this code lists its own: \
                 `rlpc design --json` gives them"
            )),
            Design::Messages(design) => header.print_messages(design),
        };
        source.map_err(|error| match declared {
            Some(declared) => error.context(declared.place()),
            None => error,
        })
    }
}

/// Refuses to write Rust into a file that is named as C or JavaScript.
fn refuse_other_language(path: &Path) -> Result<()> {
    let ending = path.extension().map(|ending| ending.to_string_lossy().to_ascii_lowercase());
    let fix = match ending.as_deref() {
        Some("h" | "hh" | "hpp" | "hxx" | "c" | "cc" | "cpp" | "cxx") => {
            "`--lang c` for a C header"
        }
        Some("js" | "cjs" | "mjs") => "`--lang js` for JavaScript",
        _ => return Ok(()),
    };
    bail!(UsageError(format!("this would write Rust into {}: add {fix}", paths::label(path))))
}

/// Compares line by line, since a checkout may have rewritten the line ends.
fn check(path: &Path, source: &str) -> Result<()> {
    let old = fs::read(path).with_context(|| format!("cannot check {}", path.display()))?;
    let old = String::from_utf8_lossy(&old);
    if old.lines().eq(source.lines()) {
        return Ok(());
    }
    let line = 1 + old.lines().zip(source.lines()).take_while(|(old, new)| old == new).count();
    bail!("{}, line {line}: the file is stale; run this again without `--check`", path.display())
}
