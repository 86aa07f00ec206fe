//! The input of `packed_strings!`: an enum or a static, and perhaps `crate = path`.

use std::path::PathBuf;

use proc_macro2::{Span, TokenTree};
use quote::{ToTokens, quote};
use rlpc_codegen::internal::{Item, TextVariant};
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitStr, Result, Token, Visibility, token};

use super::file_path::{Environment, PathReader};
use super::{attributes, lists, options};

syn::custom_keyword!(lines);

const BEGINNING: &str = "begin like `pub enum Text {` or `pub static MESSAGES =`";

/// A declaration, parsed as far as possible.
pub(crate) struct Strings {
    pub(crate) item: Item,
    /// The variants if the item is an enum, one for each of `texts`.
    pub(crate) variants: Option<Vec<TextVariant>>,
    /// The strings that are written in the declaration.
    pub(crate) texts: Vec<String>,
    /// Where each of `texts` is written.
    pub(crate) spans: Vec<Span>,
    /// The file of `lines(..)`, and where its path is written.
    pub(crate) file: Option<(PathBuf, Span)>,
    pub(crate) paths: PathReader,
    /// All the syntax errors, combined.
    pub(crate) errors: Option<Error>,
}

impl Parse for Strings {
    /// Fails only if the item's name cannot be read.
    fn parse(input: ParseStream) -> Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility: Visibility = input.parse()?;
        let is_enum = input.parse::<Option<Token![enum]>>()?.is_some();
        if !is_enum && input.parse::<Option<Token![static]>>()?.is_none() {
            return Err(input.error(format_args!("expected `enum` or `static`: {BEGINNING}")));
        }
        let name: Ident = input
            .parse()
            .map_err(|error| Error::new(error.span(), format_args!("{error}: {BEGINNING}")))?;
        let mut strings = Self {
            item: attributes::unit_struct(name, visibility.into_token_stream(), &attributes),
            variants: is_enum.then(Vec::new),
            texts: Vec::new(),
            spans: Vec::new(),
            file: None,
            paths: PathReader::new(Environment::Build),
            errors: None,
        };
        let body = if is_enum { Self::enum_body } else { Self::static_value };
        strings.attempt(input, body, |input| input.peek(Token![crate]));
        strings.attempt(input, Self::option, |_| false);
        Ok(strings)
    }
}

impl Strings {
    /// Runs `parse`. If it fails, records the error and skips tokens until `resumes` is true.
    fn attempt(
        &mut self,
        input: ParseStream,
        parse: fn(&mut Self, ParseStream) -> Result<()>,
        resumes: fn(ParseStream) -> bool,
    ) {
        let ahead = input.fork();
        match parse(self, &ahead) {
            Ok(()) => input.advance_to(&ahead),
            Err(error) => {
                match &mut self.errors {
                    Some(errors) => errors.combine(error),
                    None => self.errors = Some(error),
                }
                while !resumes(input) && input.parse::<TokenTree>().is_ok() {}
            }
        }
    }

    fn enum_body(&mut self, input: ParseStream) -> Result<()> {
        let content;
        syn::braced!(content in input);
        while !content.is_empty() {
            self.attempt(&content, Self::variant, |input| input.peek(Token![,]));
            lists::comma(&content)?;
        }
        input.parse::<Option<Token![;]>>().map(drop)
    }

    /// `Name = "text"`. The variant is kept even if its text is wrong, so that its uses compile.
    fn variant(&mut self, input: ParseStream) -> Result<()> {
        let attributes = input.call(Attribute::parse_outer)?;
        let name: Ident = input.parse()?;
        let text = match input.parse::<Token![=]>() {
            Ok(_) => literal(input),
            Err(_) => {
                let message = format!("expected a string for this variant: `{name} = \"..\"`");
                Err(Error::new(name.span(), message))
            }
        };
        self.spans.push(name.span());
        self.texts.push(text.as_ref().map(LitStr::value).unwrap_or_default());
        let attributes = quote!(#(#attributes)*);
        self.variants.get_or_insert_default().push(TextVariant { attributes, name });
        text.and_then(|_| lists::comma(&input.fork()))
    }

    /// `= ["a", "b"];` or `= lines("path");`.
    fn static_value(&mut self, input: ParseStream) -> Result<()> {
        if input.peek(Token![:]) {
            return Err(input.error("leave the type out: the static is a `rlpc::PackedStrings`"));
        }
        input.parse::<Token![=]>()?;
        let content;
        if input.peek(token::Bracket) {
            syn::bracketed!(content in input);
            while !content.is_empty() {
                let text = literal(&content)?;
                self.texts.push(text.value());
                self.spans.push(text.span());
                lists::comma(&content)?;
            }
        } else if input.parse::<Option<lines>>()?.is_some() {
            syn::parenthesized!(content in input);
            let span = content.span();
            let path = self.paths.read(&content)?;
            content.parse::<Option<Token![,]>>()?;
            lists::end(&content)?;
            self.file = Some((path, span));
        } else {
            return Err(input.error("expected `[\"a\", \"b\"]` or `lines(\"file.txt\")`"));
        }
        input.parse::<Option<Token![;]>>().map(drop)
    }

    /// What may follow the item.
    fn option(&mut self, input: ParseStream) -> Result<()> {
        if input.parse::<Option<Token![crate]>>()?.is_some() {
            input.parse::<Token![=]>()?;
            self.item.crate_path = Some(options::crate_path(input)?.into_token_stream());
            input.parse::<Option<Token![,]>>()?;
        }
        if input.is_empty() {
            return Ok(());
        }
        Err(input.error("expected the end: each enum or static needs its own `packed_strings!`"))
    }
}

fn literal(input: ParseStream) -> Result<LitStr> {
    let span = input.span();
    input.parse().ok().filter(|text: &LitStr| text.suffix().is_empty()).ok_or_else(|| {
        Error::new(span, "expected a string literal: a macro cannot evaluate anything else")
    })
}
