//! Prints a message code.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rlpc_profile::file::ProfileNode;
use rlpc_tables::message::{KeyUnit, Kind, add_name, name_hash};

use super::literals::{hex, len, number};
use super::message_docs;
use super::template::ItemTemplate;
use crate::item::Item;
use crate::message::{ChangeParts, DesignedNode, MessageDesign, Role, SpeedParts};
use crate::spec::{Optimize, Spec};
use crate::symbol::SymbolType;

pub(super) fn print(design: &MessageDesign, item: &Item) -> TokenStream {
    let template = ItemTemplate::new(item, &SymbolType::Other(TokenStream::new()));
    let (v1, nodes) = (private_module(&template), design.nodes());
    let predicted =
        Vec::from_iter((0..nodes.len()).filter(|&place| nodes[place].has_differences()));
    let mut printer = TreePrinter {
        design,
        v1: &v1,
        predicted: &predicted,
        text: String::new(),
        speeds: Vec::new(),
    };
    let root = printer.node(0);
    let mut families = TokenStream::new();
    for place in 0..nodes.len() {
        families.extend(printer.children(place));
    }

    let TreePrinter { text, speeds, .. } = printer;
    let count = len(&speeds);
    let speeds = (!speeds.is_empty())
        .then(|| quote!(static RLPC_SPEED: [#v1::SpeedTables<'static>; #count] = [#(#speeds),*];));
    let (options, code) = (&design.options, &template.code);
    let max_depth = options.max_depth.map(number).map(|depth| quote!(.with_max_depth(#depth)));
    let max_items = options.max_items.map(number).map(|count| quote!(.with_max_items(#count)));
    let history = predicted
        .iter()
        .any(|&place| design.repeats(place))
        .then(|| quote!(.with_history::<#code>()));
    let removed = nodes.iter().any(|node| node.is_removed).then(|| quote!(.with_removed()));
    let statics = quote! {
        static RLPC_TREE: #v1::Tree = #v1::Tree::new(#code.fingerprint(), &RLPC_ROOT, #text)
            .with_packets(#code.version(), #code.max_bits()) #max_depth #max_items #removed #history;
        static RLPC_ROOT: #v1::Node = #root;
        #families
        #speeds
    };
    let constants = Constants {
        fingerprint: design.fingerprint(),
        version: design.version(),
        max_bits: design.max_bits(),
        predictors: predicted.len(),
    };
    wrap(&template, design.message_type.as_ref(), &message_docs::page(design), &constants, &statics)
}

/// The numbers that generated code has besides its tree.
#[derive(Default)]
struct Constants {
    fingerprint: u32,
    version: u8,
    max_bits: Option<u64>,
    /// The size of the history.
    predictors: usize,
}

/// Prints the nodes. The children of the node at each place stand in a static of their own.
struct TreePrinter<'a> {
    design: &'a MessageDesign,
    v1: &'a TokenStream,
    /// The place of the node for each predictor in the history.
    predicted: &'a [usize],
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
            for (node, &index) in nodes[profile.arms.len()..].iter_mut().zip(&profile.escaped) {
                let index = number(index);
                node.extend(quote!(.with_escaped_index(#index)));
            }
            let path = format!("{}::_", profile.path);
            nodes.push(quote!(#v1::Node::new(#path, #v1::Kind::Untrained, 0)));
        }
        let (name, count) = (children_name(place), len(&nodes));
        Some(quote!(static #name: [#v1::Node; #count] = [#(#nodes),*];))
    }

    /// An expression for the node at `place`.
    fn node(&mut self, place: usize) -> TokenStream {
        let (nodes, v1) = (self.design.nodes(), self.v1);
        let ProfileNode { kind, name, decimals, unit, .. } = &nodes[place].profile;
        // The node of a change stands for its number, whose path errors should give.
        let number_node =
            nodes[place].parent.map(|parent| &nodes[parent]).filter(|node| node.has_differences());
        let path = &number_node.unwrap_or(&nodes[place]).profile.path;
        let (kind_name, name) = (format_ident!("{kind:?}"), hex(name_hash(name).into(), 8));
        let mut node = quote!(#v1::Node::new(#path, #v1::Kind::#kind_name, #name));
        node.extend(self.with_children(place));

        let code_with_none = match kind {
            Kind::Option => self.design.children(&nodes[place]).next(),
            _ => number_node.and(nodes.get(place)),
        };
        node.extend(code_with_none.and_then(with_none));
        node.extend(
            decimals.map(|decimals| number(decimals.0)).map(|n| quote!(.with_decimals(#n))),
        );
        if let Some(KeyUnit { size, remainder }) = *unit {
            let (size, remainder) = (number(size), number(remainder));
            node.extend(quote!(.with_unit(&#v1::KeyUnit { size: #size, remainder: #remainder })));
        }
        node.extend(nodes[place].is_removed.then(|| quote!(.removed())));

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

    /// The call that gives its children to the node at `place`, if it has any.
    fn with_children(&self, place: usize) -> Option<TokenStream> {
        let (node, children) = (&self.design.nodes()[place], children_name(place));
        if let Ok(predictor) = self.predicted.binary_search(&place) {
            let predictor = number(predictor as u64);
            let last = self
                .design
                .children(node)
                .last()
                .filter(|_| self.design.optimize == Optimize::Speed);
            let table = last.map(|last| with_change_table(&last.change_table(), self.v1));
            return Some(quote!(.with_changes(&#children, #predictor) #table));
        }
        let detail = number(match node.profile.kind {
            Kind::Link => {
                let target = self.reference(node.profile.children[0]);
                return Some(quote!(.with_children(::core::slice::from_ref(#target), 0)));
            }
            Kind::Struct => {
                self.design.children(node).map(|child| &*child.profile.name).fold(0, add_name)
            }
            _ => node.profile.len.into(),
        });
        has_own_children(&node.profile).then(|| quote!(.with_children(&#children, #detail)))
    }

    /// A reference to the node at `place`, which is printed elsewhere.
    fn reference(&self, place: usize) -> TokenStream {
        let nodes = self.design.nodes();
        let Some(parent) = nodes[place].parent else { return quote!(&RLPC_ROOT) };
        let index = nodes[parent].profile.children.partition_point(|&child| child < place);
        let (siblings, index) = (children_name(parent), number(index as u64));
        quote!(&#siblings[#index])
    }
}

/// The call that gives a node the codeword for `None` in `code`, if that has one.
fn with_none(code: &DesignedNode) -> Option<TokenStream> {
    let none = code.symbol(Role::None)?;
    let (codeword, length) = (number(none.codeword), number(none.length));
    Some(quote!(.with_none(#codeword, #length)))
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
        static RLPC_TREE: #v1::Tree = #v1::Tree::new(0, &#v1::Node::new("", #v1::Kind::Untrained, 0), "");
    };
    wrap(&template, spec.message_type.as_ref(), docs, &Constants::default(), &statics)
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

fn with_change_table(parts: &ChangeParts, v1: &TokenStream) -> TokenStream {
    let entries = Literal::byte_string(&parts.entries);
    let (origin, unit) = (number(parts.origin), number(parts.unit));
    quote!(.with_change_table(&const { #v1::ChangeTable::new(#entries, #origin, #unit) }))
}

fn wrap(
    template: &ItemTemplate<'_>,
    message_type: Option<&TokenStream>,
    docs: &[String],
    constants: &Constants,
    statics: &TokenStream,
) -> TokenStream {
    let (ItemTemplate { rlpc, code, item, .. }, v1) = (template, private_module(template));
    let (visibility, option) = (&item.visibility, quote!(::core::option::Option));
    let fingerprint_method = template.fingerprint_method();
    let traits = match message_type {
        Some(ty) => quote! {
            impl #rlpc::MessageCode<#ty> for #code {}
            impl #rlpc::SeriesCode<#ty> for #code {}
        },
        None => quote! {
            impl<M: ?::core::marker::Sized> #rlpc::MessageCode<M> for #code {}
            impl<M: ?::core::marker::Sized> #rlpc::SeriesCode<M> for #code {}
            // The compiler could not infer `M` for the trait's methods of these names.
            impl #code {
                #[doc = " Begins a packet at the start of `buffer`."]
                #visibility fn packet<'a>(&self, buffer: &'a mut [u8]) -> #rlpc::Packet<'a, Self> {
                    #rlpc::SeriesCode::<()>::packet(self, buffer)
                }
                #[doc = " Begins to write a series, or to read one."]
                #[must_use]
                #visibility fn series(&self) -> #rlpc::Series<Self> {
                    #rlpc::SeriesCode::<()>::series(self)
                }
            }
        },
    };
    // This keeps those two from being reported as dead code. Clippy wants it after every item.
    let use_methods =
        message_type.is_none().then(|| quote!(let _ = (#code::packet, #code::series);));
    let (fingerprint, version) = (hex(constants.fingerprint.into(), 8), number(constants.version));
    let max_bits = constants.max_bits.map(number).map_or(quote!(None), |bits| quote!(Some(#bits)));
    let predictors = number(constants.predictors as u64);
    let body = quote! {
        impl #code {
            #fingerprint_method
            #[doc = " The first byte of every packet."]
            #[must_use]
            #visibility const fn version(&self) -> u8 {
                #version
            }
            #[doc = " The most bits that one message can take, alone or in a series, if there is a bound."]
            #[must_use]
            #visibility const fn max_bits(&self) -> #option<u64> {
                #option::#max_bits
            }
        }
        #traits
        #[doc(hidden)]
        impl #v1::HasTree for #code {
            #[inline]
            fn rlpc_tree(&self) -> &'static #v1::Tree {
                &RLPC_TREE
            }
        }
        #[doc(hidden)]
        impl #v1::HasHistory for #code {
            type History = [#v1::Predictor; #predictors];
            const BLANK: Self::History = [#v1::Predictor::BLANK; #predictors];
        }
        const RLPC_FINGERPRINT: u32 = #fingerprint;
        #statics
        #use_methods
    };
    template.wrap(docs, "MessageCode", &["u8", "u32", "u64"], &body)
}
