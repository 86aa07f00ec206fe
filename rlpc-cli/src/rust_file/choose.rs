//! Picks the code that `--item` names, and refuses wherever the choice would be a guess.

use anyhow::{Result, anyhow, bail};
use proc_macro2::{TokenStream, TokenTree};
use rlpc_codegen::internal::nearest;
use syn::ext::IdentExt;

use super::scan::{FoundCode, OtherMacro, ScannedFile};
use super::tokens::{is_mark, words};

/// An error lists at most this many codes.
const MAX_LISTED: usize = 20;

/// The code that `item` names, such as `Op` or `wire::Op`, or else the file's only one.
/// Errors call the file `label`.
pub(super) fn choose<'a>(
    scanned: &'a ScannedFile,
    item: Option<&str>,
    label: &str,
) -> Result<&'a FoundCode> {
    let ScannedFile { codes, other_macros, .. } = scanned;
    let mut makers = other_macros.iter().filter(|other| other.makes_codes);
    let Some(item) = item else {
        return match (&codes[..], makers.next()) {
            ([only], None) => Ok(only),
            ([], None) => bail!("{label} declares no code: {WHERE_CODES_ARE}"),
            ([], Some(maker)) => Err(made_by(maker, "a code", label)),
            ([only], Some(maker)) => bail!(
                "{label} declares {}, and the macro `{}!` may declare more: pass `--item`",
                list([only]),
                maker.name
            ),
            (all, _) => bail!("{label} declares {}: choose one with `--item`", list(all)),
        };
    };

    let mut scope = Vec::from_iter(item.split("::").map(|part| part.trim_start_matches("r#")));
    let name = scope.pop().unwrap_or_default();
    let mut matches = Vec::from_iter(codes.iter().filter(|code| code.is_named(&scope, name)));
    // Prefer an exact path to a suffix of one. Otherwise `Op` would always match `old::Op` too.
    if matches.iter().any(|code| code.scope == scope) {
        matches.retain(|code| code.scope == scope);
    }
    let rival = makers.find(|maker| maker.defines(name));
    let quoted = format!("`{item}`");
    match (&matches[..], rival) {
        ([only], None) => Ok(only),
        (_, Some(maker)) => Err(made_by(maker, &quoted, label)),
        ([], None) => {
            let is_written_out = codes.iter().any(|code| code.is_named(&[], name));
            let user = other_macros.iter().find(|other| may_define(other.tokens.clone(), name));
            if let Some(other) = user.filter(|_| !is_written_out) {
                return Err(made_by(other, &quoted, label));
            }
            let names = codes.iter().flat_map(|code| &code.names).map(String::as_str);
            let fix = match nearest(name, names).filter(|_| !is_written_out) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None if codes.is_empty() => WHERE_CODES_ARE.to_owned(),
                None => format!("it has {}", list(codes)),
            };
            bail!("{label} declares no code named {quoted}: {fix}")
        }
        ([first, rest @ ..], None) if rest.iter().all(|code| code.scope == first.scope) => bail!(
            "{label} declares {}, and which of them a build has cannot be known from the source \
             alone: give them different names",
            list(matches)
        ),
        _ => bail!("{label} declares {}: give `--item` one of these paths", list(matches)),
    }
}

const WHERE_CODES_ARE: &str = "name the file that holds the `reserved_code!` or the \
                               `#[derive(ReservedCode)]`, since `mod name;` is not followed";

/// The error for a code, described by `what`, that only the macro `other` could have declared.
fn made_by(other: &OtherMacro, what: &str, label: &str) -> anyhow::Error {
    anyhow!(
        "{label}, line {}: the macro `{}!` may declare {what}, but what a macro expands to cannot \
         be known from the source alone: write the declaration outside the macro",
        other.name.span().start().line,
        other.name
    )
}

/// The path and the line of each code, for an error message.
fn list<'a>(codes: impl IntoIterator<Item = &'a FoundCode>) -> String {
    let describe = |code: &FoundCode| {
        let path = Vec::from_iter(code.scope.iter().chain(code.names.first()).map(String::as_str));
        format!("`{}` (line {})", path.join("::"), code.span.start().line)
    };
    let mut codes = codes.into_iter();
    let listed = Vec::from_iter(codes.by_ref().take(MAX_LISTED).map(describe)).join(", ");
    match codes.count() {
        0 => listed,
        more => format!("{listed} and {more} more"),
    }
}

impl ScannedFile {
    /// Whether the file has a code with the last name in the path `item`, or else any code.
    pub(super) fn declares(&self, item: Option<&str>) -> bool {
        let name = item.and_then(|item| item.rsplit("::").next());
        let name = name.map(|name| name.trim_start_matches("r#"));
        self.codes.iter().any(|code| name.is_none_or(|name| code.is_named(&[], name)))
    }
}

impl FoundCode {
    /// Whether the code's path ends with `scope` and `name`.
    fn is_named(&self, scope: &[&str], name: &str) -> bool {
        let outer = self.scope.len().saturating_sub(scope.len());
        self.scope[outer..] == *scope && self.names.iter().any(|own| own == name)
    }
}

impl OtherMacro {
    /// Whether the macro's tokens contain `struct name` or `enum name`.
    fn defines(&self, name: &str) -> bool {
        words(self.tokens.clone())
            .windows(2)
            .any(|pair| matches!(&*pair[0], "struct" | "enum") && pair[1] == name)
    }
}

/// Whether a macro's `tokens` contain `name`, other than in a use such as `Op::Push` or `Op.len()`.
fn may_define(tokens: TokenStream, name: &str) -> bool {
    let trees = Vec::from_iter(tokens);
    let is_use = |after: &[TokenTree]| match after {
        [first, second, ..] => is_mark(first, '.') || (is_mark(first, ':') && is_mark(second, ':')),
        _ => false,
    };
    trees.iter().enumerate().any(|(index, tree)| match tree {
        TokenTree::Group(group) => may_define(group.stream(), name),
        TokenTree::Ident(word) => word.unraw() == name && !is_use(&trees[index + 1..]),
        _ => false,
    })
}
