//! Prints a message code.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rlpc_profile::file::ProfileNode;
use rlpc_tables::message::{Kind, add_name, name_hash};

use super::docs::code_span;
use super::literals::{hex, len, number};
use super::template::ItemTemplate;
use crate::item::Item;
use crate::message::{MessageDesign, SpeedParts};
use crate::spec::{Optimize, Spec};
use crate::symbol::SymbolType;

/// The most fields that a doc page lists.
const MAX_ROWS: usize = 256;

pub(super) fn print(design: &MessageDesign, item: &Item) -> TokenStream {
    let template = ItemTemplate::new(item, &SymbolType::Other(TokenStream::new()));
    let v1 = private_module(&template);
    let mut printer = TreePrinter { design, v1: &v1, text: String::new(), speeds: Vec::new() };
    let root = printer.node(0);
    let mut families = TokenStream::new();
    for place in 0..design.nodes().len() {
        families.extend(printer.children(place));
    }

    let TreePrinter { text, speeds, .. } = printer;
    let (fingerprint, count) = (hex(design.fingerprint().into(), 8), len(&speeds));
    let speeds = (!speeds.is_empty())
        .then(|| quote!(static RLPC_SPEED: [#v1::SpeedTables<'static>; #count] = [#(#speeds),*];));
    let statics = quote! {
        const RLPC_FINGERPRINT: u32 = #fingerprint;
        static RLPC_TREE: #v1::Tree = #v1::Tree::new(RLPC_FINGERPRINT, &RLPC_ROOT, #text);
        static RLPC_ROOT: #v1::Node = #root;
        #families
        #speeds
    };
    wrap(&template, design.message_type.as_ref(), &design.doc_page(), &statics)
}

impl MessageDesign {
    fn doc_page(&self) -> Vec<String> {
        let fingerprint = format!("Fingerprint: `{:#010X}`.", self.fingerprint());
        if self.message_count() == 0 {
            let summary =
                "A message code that has not been trained, so every field has its default code.";
            return vec![summary.to_owned(), String::new(), fingerprint];
        }
        let fields = self.field_bits();
        let total = fields.iter().fold(0.0, |sum, field| sum + field.mean_bits);
        let mut lines = vec![
            format!("A message code, trained on {} messages.", self.message_count()),
            String::new(),
            format!("Their mean size is about **{total:.1} bits**, before padding."),
            fingerprint,
        ];
        lines.extend(
            ["", "| field | type | mean bits a message |", "|:--|:--|--:|"].map(str::to_owned),
        );
        lines.extend(fields.iter().take(MAX_ROWS).map(|field| {
            let path = code_span(&field.path.escape_debug().to_string());
            format!("| {path} | `{}` | {:.2} |", field.type_name, field.mean_bits)
        }));
        if fields.len() > MAX_ROWS {
            lines.extend([
                String::new(),
                format!("These are the first {MAX_ROWS} of {} fields.", fields.len()),
            ]);
        }
        lines
    }
}

/// Prints the nodes. The children of the node at each place stand in a static of their own.
struct TreePrinter<'a> {
    design: &'a MessageDesign,
    v1: &'a TokenStream,
    /// The frequent strings so far.
    text: String,
    /// The tables for speed so far.
    speeds: Vec<TokenStream>,
}

impl TreePrinter<'_> {
    /// The static that holds the children of the node at `place`, if it has any.
    fn children(&mut self, place: usize) -> Option<TokenStream> {
        let (profile, v1) = (&self.design.nodes()[place].profile, self.v1);
        if !has_own_children(profile) {
            return None;
        }
        let mut nodes = Vec::from_iter(profile.children.iter().map(|&child| self.node(child)));
        if profile.kind == Kind::Enum {
            let path = format!("{}::_", profile.path);
            nodes.push(quote!(#v1::Node::new(#path, #v1::Kind::Untrained, 0)));
        }
        let (name, count) = (children_name(place), len(&nodes));
        Some(quote!(static #name: [#v1::Node; #count] = [#(#nodes),*];))
    }

    /// An expression for the node at `place`.
    fn node(&mut self, place: usize) -> TokenStream {
        let (nodes, v1) = (self.design.nodes(), self.v1);
        let ProfileNode { path, kind, name, len, children, .. } = &nodes[place].profile;
        let (kind_name, name) = (format_ident!("{kind:?}"), hex(name_hash(name).into(), 8));
        let mut node = quote!(#v1::Node::new(#path, #v1::Kind::#kind_name, #name));

        if *kind == Kind::Link {
            let target = self.reference(children[0]);
            node.extend(quote!(.with_children(::core::slice::from_ref(#target), 0)));
        } else if has_own_children(&nodes[place].profile) {
            let names = children.iter().map(|&child| nodes[child].profile.name.as_str());
            let detail =
                if *kind == Kind::Struct { names.fold(0, add_name) } else { (*len).into() };
            let (children, detail) = (children_name(place), number(detail));
            node.extend(quote!(.with_children(&#children, #detail)));
        }
        if *kind == Kind::Option
            && let Some(none) = nodes[children[0]].symbols.last()
        {
            let (codeword, length) = (number(none.codeword), number(none.length));
            node.extend(quote!(.with_none(#codeword, #length)));
        }

        let (code, speed) =
            nodes[place].tables(self.design.optimize == Optimize::Speed, &mut self.text);
        if let Some(code) = code.as_deref().map(Literal::byte_string) {
            node.extend(quote!(.with_code(#code)));
        }
        if let Some(speed) = speed {
            let place = number(self.speeds.len() as u64);
            self.speeds.push(speed_tables(&speed, v1));
            node.extend(quote!(.with_speed(&RLPC_SPEED[#place])));
        }
        node
    }

    /// A reference to the node at `place`, which is printed elsewhere.
    fn reference(&self, place: usize) -> TokenStream {
        // A parent comes before its children, and a link to them after.
        let mut earlier = self.design.nodes()[..place].iter().enumerate();
        let found = earlier.find_map(|(parent, node)| {
            Some((parent, node.profile.children.iter().position(|&child| child == place)?))
        });
        let Some((parent, index)) = found else { return quote!(&RLPC_ROOT) };
        let (siblings, index) = (children_name(parent), number(index as u64));
        quote!(&#siblings[#index])
    }
}

fn has_own_children(node: &ProfileNode) -> bool {
    node.kind == Kind::Enum || node.kind != Kind::Link && !node.children.is_empty()
}

fn children_name(place: usize) -> Ident {
    format_ident!("RLPC_CHILDREN_{place}")
}

/// A message code with no nodes, to stand beside an error.
pub(super) fn stub(item: &Item, spec: &Spec, docs: &[String]) -> TokenStream {
    let template = ItemTemplate::new(item, &SymbolType::Other(TokenStream::new()));
    let v1 = private_module(&template);
    let statics = quote! {
        const RLPC_FINGERPRINT: u32 = 0;
        static RLPC_TREE: #v1::Tree = #v1::Tree::new(0, &#v1::Node::new("", #v1::Kind::Untrained, 0), "");
    };
    wrap(&template, spec.message_type.as_ref(), docs, &statics)
}

fn private_module(template: &ItemTemplate<'_>) -> TokenStream {
    let rlpc = &template.rlpc;
    quote!(#rlpc::__private::messages_v1)
}

fn speed_tables(parts: &SpeedParts, v1: &TokenStream) -> TokenStream {
    let [entries, index, decode] =
        [&parts.entries, &parts.index, &parts.decode].map(|bytes| Literal::byte_string(bytes));
    let (base, shift) = (number(parts.base), number(parts.shift));
    let direct = parts.direct.as_ref().map(|(base, direct)| {
        let (base, direct) = (number(*base), Literal::byte_string(direct));
        quote!(.with_direct(#base, #direct))
    });
    quote!(#v1::SpeedTables::new(#entries, #index, #base, #shift, #decode) #direct)
}

fn wrap(
    template: &ItemTemplate<'_>,
    message_type: Option<&TokenStream>,
    docs: &[String],
    statics: &TokenStream,
) -> TokenStream {
    let (ItemTemplate { rlpc, code, .. }, v1) = (template, private_module(template));
    let fingerprint = template.fingerprint_method();
    let message_code = match message_type {
        Some(ty) => quote!(impl #rlpc::MessageCode<#ty> for #code {}),
        None => quote!(impl<M: ?::core::marker::Sized> #rlpc::MessageCode<M> for #code {}),
    };
    let body = quote! {
        impl #code {
            #fingerprint
        }
        #message_code
        #[doc(hidden)]
        impl #v1::HasTree for #code {
            #[inline]
            fn rlpc_tree(&self) -> &'static #v1::Tree {
                &RLPC_TREE
            }
        }
        #statics
    };
    template.wrap(docs, "MessageCode", &["u32"], &body)
}
