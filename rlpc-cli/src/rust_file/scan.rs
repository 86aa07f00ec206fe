//! Finds the codes among a file's tokens.
//!
//! Only the declarations are parsed, so the rest of the file may use syntax that is newer than this
//! command.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::attributes::possible_macro;
use super::tokens::{is_mark, words};

/// What a file calls the two macros: their own names, and any that `use .. as ..` gives them.
pub(super) struct MacroNames {
    declaration: Vec<String>,
    pub(super) derive: Vec<String>,
}

impl MacroNames {
    pub(super) const OWN: [&str; 2] = ["reserved_code", "ReservedCode"];

    fn new(words: &[String]) -> Self {
        let [declaration, derive] = Self::OWN.map(|own| {
            let renames = words.windows(3).filter(|words| words[0] == own && words[1] == "as");
            renames.map(|words| words[2].clone()).chain([own.to_owned()]).collect()
        });
        Self { declaration, derive }
    }

    fn include(&self, word: &String) -> bool {
        self.declaration.contains(word) || self.derive.contains(word)
    }
}

/// How a code is declared.
pub(super) enum Form {
    /// By `reserved_code!`, with this input.
    Declaration(TokenStream),
    /// By a derive on this enum.
    Derive(TokenStream),
}

/// A code that is written out in the file.
pub(super) struct FoundCode {
    /// The modules and functions that it lies in, outermost first.
    pub(super) scope: Vec<String>,
    /// The name of its struct or enum, and then that of its tag if it has one.
    pub(super) names: Vec<String>,
    pub(super) span: Span,
    pub(super) form: Form,
    /// An attribute on an item around the code, if it may be a macro that rewrites that item.
    pub(super) enclosing_macro: Option<Ident>,
}

/// The items around the tokens that are being scanned.
#[derive(Clone, Default)]
struct Surroundings {
    /// The names of the modules and functions, outermost first.
    scope: Vec<String>,
    /// The first of their attributes that may be a macro.
    attribute_macro: Option<Ident>,
}

/// A call or a definition of another macro. Only the compiler can tell what it expands to.
pub(super) struct OtherMacro {
    pub(super) name: Ident,
    pub(super) tokens: TokenStream,
    /// Whether one of rlpc's macros is among them.
    pub(super) makes_codes: bool,
}

/// The codes that a file declares, and the macros that might declare more.
pub(super) struct ScannedFile {
    pub(super) macro_names: MacroNames,
    pub(super) codes: Vec<FoundCode>,
    pub(super) other_macros: Vec<OtherMacro>,
    /// The path of each module that `mod name;` puts in a file of its own.
    pub(super) file_modules: Vec<Vec<String>>,
}

impl ScannedFile {
    pub(super) fn new(tokens: TokenStream) -> Self {
        let macro_names = MacroNames::new(&words(tokens.clone()));
        let mut scanned = Self {
            macro_names,
            codes: Vec::new(),
            other_macros: Vec::new(),
            file_modules: Vec::new(),
        };
        scanned.scan(tokens, &Surroundings::default());
        scanned
    }

    /// Looks through one file, module or block, an item or a statement at a time.
    fn scan(&mut self, tokens: TokenStream, outer: &Surroundings) {
        use TokenTree::{Group, Ident, Punct};

        let trees = Vec::from_iter(tokens);
        // Where the current item starts.
        let mut start = 0;
        // `outer`, and the current item's own name and attributes.
        let mut inner = outer.clone();
        let mut next = 0;
        while next < trees.len() {
            let mut taken = 1;
            match &trees[next..] {
                [Ident(rules), Punct(_), Ident(name), Group(body), ..]
                    if rules == "macro_rules" =>
                {
                    self.other_macro(name, body.stream());
                    taken = 4;
                }
                [Ident(name), Punct(bang), Group(input), ..] if bang.as_char() == '!' => {
                    self.macro_call(name, input.stream(), &inner);
                    taken = 3;
                }
                [Punct(hash), Punct(bang), Group(_), ..]
                    if (hash.as_char(), bang.as_char()) == ('#', '!') =>
                {
                    // An inner attribute belongs to the module, and not to the item after it.
                    taken = 3;
                    start = next + taken;
                }
                [hash, Group(attribute), ..] if is_mark(hash, '#') => {
                    inner.attribute_macro =
                        inner.attribute_macro.or_else(|| possible_macro(attribute.stream()));
                    taken = 2;
                }
                [Ident(keyword), Ident(name), ..] if keyword == "enum" => {
                    taken = enum_size(&trees[next..]);
                    // The enum's own attributes are checked later: those below the derive are safe.
                    self.enumeration(name, &trees[start..next + taken], next - start, outer);
                }
                [Ident(keyword), Ident(name), ..] if keyword == "mod" || keyword == "fn" => {
                    inner.scope = [&outer.scope[..], &[name.unraw().to_string()]].concat();
                    if trees.get(next + 2).is_some_and(|after| is_mark(after, ';')) {
                        self.file_modules.push(inner.scope.clone());
                    }
                }
                [Group(group), ..] => self.scan(group.stream(), &inner),
                _ => {}
            }
            next += taken;
            if is_braces(&trees[next - 1]) || is_mark(&trees[next - 1], ';') {
                start = next;
                inner = outer.clone();
            }
        }
    }

    fn macro_call(&mut self, name: &Ident, input: TokenStream, around: &Surroundings) {
        // A `macro_rules! reserved_code` earlier in the file shadows rlpc's macro.
        let is_shadowed = || self.other_macros.iter().any(|other| other.name == *name);
        if !self.macro_names.declaration.contains(&name.to_string()) || is_shadowed() {
            return self.other_macro(name, input);
        }
        let names = Vec::from_iter(word_after("struct", input.clone()));
        self.add_code(names, name.span(), Form::Declaration(input), around);
    }

    fn add_code(&mut self, names: Vec<String>, span: Span, form: Form, around: &Surroundings) {
        let Surroundings { scope, attribute_macro } = around.clone();
        self.codes.push(FoundCode { scope, names, span, form, enclosing_macro: attribute_macro });
    }

    fn other_macro(&mut self, name: &Ident, tokens: TokenStream) {
        let words = words(tokens.clone());
        let makes_codes =
            words.iter().chain([&name.to_string()]).any(|word| self.macro_names.include(word));
        self.other_macros.push(OtherMacro { name: name.clone(), tokens, makes_codes });
    }

    /// Records the enum `item` if it has the derive. Its attributes are in its first `head` tokens.
    fn enumeration(
        &mut self,
        name: &Ident,
        item: &[TokenTree],
        head: usize,
        around: &Surroundings,
    ) {
        let attributes = TokenStream::from_iter(item[..head].iter().cloned());
        if !words(attributes.clone()).iter().any(|word| self.macro_names.derive.contains(word)) {
            return;
        }
        let names = [name.unraw().to_string()].into_iter().chain(tag(attributes)).collect();
        self.add_code(names, name.span(), Form::Derive(item.iter().cloned().collect()), around);
    }
}

/// How many of `trees` belong to the enum that they start with.
fn enum_size(trees: &[TokenTree]) -> usize {
    // Braces around a const argument, as in `Buffer<{ N }>`, come before a comma or a `>`.
    let is_body = |index: usize| {
        let is_argument = |after| is_mark(after, ',') || is_mark(after, '>');
        is_braces(&trees[index]) && !trees.get(index + 1).is_some_and(is_argument)
    };
    (0..trees.len()).find(|&index| is_body(index)).map_or(trees.len(), |body| body + 1)
}

/// The name in `rlpc(tag = Name)`, at any depth in `attributes`.
fn tag(attributes: TokenStream) -> Option<String> {
    Vec::from_iter(attributes).windows(2).find_map(|pair| match pair {
        [TokenTree::Ident(name), TokenTree::Group(options)] if name == "rlpc" => {
            word_after("tag", options.stream())
        }
        [_, TokenTree::Group(group)] => tag(group.stream()),
        _ => None,
    })
}

/// The identifier after the first `keyword` that no brackets enclose.
fn word_after(keyword: &str, tokens: TokenStream) -> Option<String> {
    let is_keyword = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == keyword);
    let rest = tokens.into_iter().skip_while(|tree| !is_keyword(tree));
    words(rest.collect()).into_iter().nth(1)
}

fn is_braces(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}
