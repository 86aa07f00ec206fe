//! The C type for each path of a message, and where each node's children lie in it.
//!
//! Users' programs name these types and their members, so the rules for them cannot change.

use anyhow::Result;
use rlpc_codegen::internal::{DesignedNode, Kind, MessageDesign};

use crate::c::identifiers::{self, Prefix, Scope};
use crate::c::syntax::{self, CType};
use crate::portable;

/// Where a node's children lie in its value.
#[derive(Clone, Default)]
pub(super) struct Layout {
    /// For each child, the node that codes it and a C expression for its offset.
    pub(super) members: Vec<(usize, String)>,
    /// The type of the items of an array or a sequence, or of a link's target, unless it is `()`.
    pub(super) item: Option<String>,
}

pub(super) struct Types<'a> {
    nodes: &'a [DesignedNode],
    prefix: &'a Prefix,
    has_constants: bool,
    /// The type of each node that has been visited. `()` has none.
    names: Vec<Option<String>>,
    pub(super) layouts: Vec<Layout>,
    /// The names of the types and the constants.
    scope: Scope,
    /// A `typedef` for each struct, so that a recursive type can point to one that is not yet defined.
    declarations: Vec<String>,
    /// Each comes after those of the types that it contains.
    definitions: Vec<String>,
}

impl<'a> Types<'a> {
    /// Fails if two names collide.
    pub(super) fn new(
        design: &'a MessageDesign,
        prefix: &'a Prefix,
        has_constants: bool,
    ) -> Result<Self> {
        let nodes = design.nodes();
        let mut types = Self {
            nodes,
            prefix,
            has_constants,
            names: vec![None; nodes.len()],
            layouts: vec![Layout::default(); nodes.len()],
            scope: Scope::default(),
            declarations: Vec::new(),
            definitions: Vec::new(),
        };
        let message = prefix.public("message");
        match types.visit(0, &message)? {
            Some(name) if name == message => {}
            Some(name) => types.declarations.push(format!("typedef {name} {message};")),
            None => types.define(0, &message, &[])?,
        }
        Ok(types)
    }

    pub(super) fn print(&self) -> String {
        let mut parts = vec![self.declarations.join("\n")];
        parts.extend_from_slice(&self.definitions);
        parts.join("\n\n")
    }

    /// Defines the types for the node at `place` and its children, and returns the name of the node's
    /// type. If that type is a C struct, its name is made from `stem`.
    fn visit(&mut self, place: usize, stem: &str) -> Result<Option<String>> {
        let profile = &self.nodes[place].profile;
        let name = match (profile.kind, self.scalar(profile.kind)) {
            (Kind::Unit, _) => return Ok(None),
            (_, Some(scalar)) => {
                let children = profile.children.iter().map(|&child| (child, "0".to_owned()));
                self.layouts[place].members = children.collect();
                return Ok(Some(scalar));
            }
            (Kind::Link, _) => {
                let (target, item) = self.target_of(place);
                let pointer = item.as_ref().map(|item| format!("const {item} *"));
                self.layouts[place] = Layout { members: vec![(target, "0".to_owned())], item };
                return Ok(pointer);
            }
            // The option's content takes the name `stem`. But the root is always `op_message`.
            (Kind::Option, _) if place > 0 => format!("{stem}_option"),
            _ => stem.to_owned(),
        };
        self.names[place] = Some(name.clone());
        let members = match profile.kind {
            Kind::Option => self.option(place, &name, stem),
            Kind::Enum => self.tagged_union(place, &name),
            Kind::Seq => self.sequence(place, &name),
            Kind::Map => self.map(place, &name),
            Kind::Array => self.array(place, &name),
            Kind::Tuple if self.is_uniform(place) => self.uniform_tuple(place, &name),
            _ => self.fields(place, &name),
        }?;
        self.define(place, &name, &members)?;
        Ok(Some(name))
    }

    fn scalar(&self, kind: Kind) -> Option<String> {
        Some(match kind {
            Kind::Bool => "bool".to_owned(),
            Kind::F32 => "float".to_owned(),
            Kind::F64 => "double".to_owned(),
            Kind::Char => "uint32_t".to_owned(),
            Kind::Str | Kind::Bytes | Kind::U128 | Kind::I128 => self.prefix.public(kind.name()),
            _ if kind.is_integer() => {
                CType { bits: kind.key_bits(), is_signed: kind.is_signed() }.to_string()
            }
            _ => return None,
        })
    }

    /// The node that the link at `place` leads to, and its type.
    fn target_of(&self, place: usize) -> (usize, Option<String>) {
        let target = self.nodes[place].profile.children[0];
        (target, self.names[target].clone())
    }

    fn define(&mut self, place: usize, name: &str, members: &[String]) -> Result<()> {
        let path = &self.nodes[place].profile.path;
        self.scope.claim(name, path)?;
        // C has no empty structs.
        let body = if members.is_empty() { "char unused;".to_owned() } else { members.join("\n") };
        self.declarations.push(format!("typedef struct {name} {name};"));
        let (comment, body) = (syntax::short_comment(path), syntax::indent(&body));
        self.definitions.push(format!("{comment}\nstruct {name} {{\n{body}\n}};"));
        Ok(())
    }

    /// Adds `child` to the layout of `parent`, as the member at `route` in the struct `holder`. Returns
    /// the member's declaration, unless its type is `()`.
    fn member(
        &mut self,
        (parent, child): (usize, usize),
        holder: &str,
        route: &str,
        stem: &str,
    ) -> Result<Option<String>> {
        let ty = self.visit(child, stem)?;
        let offset = ty.as_ref().map_or("0".to_owned(), |_| format!("offsetof({holder}, {route})"));
        self.layouts[parent].members.push((child, offset));
        let member = route.rsplit('.').next().unwrap_or(route);
        Ok(ty.map(|ty| format!("{}{member};", syntax::before_name(&ty))))
    }

    fn option(&mut self, place: usize, name: &str, stem: &str) -> Result<Vec<String>> {
        let content = self.nodes[place].profile.children[0];
        let is_taken = place == 0 || self.nodes[content].profile.kind == Kind::Option;
        let stem = if is_taken { format!("{stem}_value") } else { stem.to_owned() };
        let value = self.member((place, content), name, "value", &stem)?;
        Ok(["bool has_value;".to_owned()].into_iter().chain(value).collect())
    }

    /// The members of a struct or a tuple.
    fn fields(&mut self, place: usize, name: &str) -> Result<Vec<String>> {
        let (profile, mut scope, mut members) =
            (&self.nodes[place].profile, Scope::default(), vec![]);
        for (number, &child) in profile.children.iter().enumerate() {
            let field = &self.nodes[child].profile;
            let own = if profile.kind == Kind::Tuple { &number.to_string() } else { &field.name };
            let (member, stem) = (self.prefix.field(own), identifiers::extend(name, own));
            if field.kind != Kind::Unit {
                scope.claim(&member, &field.path)?;
            }
            members.extend(self.member((place, child), name, &member, &stem)?);
        }
        Ok(members)
    }

    fn tagged_union(&mut self, place: usize, name: &str) -> Result<Vec<String>> {
        let node = &self.nodes[place];
        let (mut scope, mut constants, mut variants) = (Scope::default(), vec![], vec![]);
        for (index, &child) in portable::variant_indices(node).zip(&node.profile.children) {
            let variant = &self.nodes[child].profile;
            let stem = identifiers::extend(name, &variant.name);
            let member = self.prefix.variant(&variant.name);
            if self.has_constants {
                let constant = stem.to_ascii_uppercase();
                self.scope.claim(&constant, &variant.path)?;
                constants.push((index, constant));
            }
            if variant.kind != Kind::Unit {
                scope.claim(&member, &variant.path)?;
            }
            variants.extend(self.member((place, child), name, &format!("as.{member}"), &stem)?);
        }
        constants.sort();
        let lines =
            constants.iter().map(|(index, constant)| format!("#define {constant} {index}u"));
        self.definitions.extend(Some(Vec::from_iter(lines).join("\n")).filter(|it| !it.is_empty()));
        let union = format!("union {{\n{}\n}} as;", syntax::indent(&variants.join("\n")));
        Ok(["uint32_t tag;".to_owned()]
            .into_iter()
            .chain(variants.first().map(|_| union))
            .collect())
    }

    /// Lays out the only child of an array or a sequence, and returns its type.
    fn item(&mut self, place: usize, name: &str) -> Result<Option<String>> {
        let profile = &self.nodes[place].profile;
        let child = profile.children[0];
        // A sequence is a pointer already, so its items need none of their own to recurse.
        let (child, item) = match (profile.kind, self.nodes[child].profile.kind) {
            (Kind::Seq, Kind::Link) => self.target_of(child),
            _ => (child, self.visit(child, &format!("{name}_item"))?),
        };
        self.layouts[place] = Layout { members: vec![(child, "0".to_owned())], item: item.clone() };
        Ok(item)
    }

    fn array(&mut self, place: usize, name: &str) -> Result<Vec<String>> {
        let len = self.nodes[place].profile.len;
        let item = self.item(place, name)?;
        Ok(Vec::from_iter(item.map(|item| format!("{}items[{len}];", syntax::before_name(&item)))))
    }

    /// Whether the tuple at `place` has items of one simple type, as `[u8; 6]` has.
    fn is_uniform(&self, place: usize) -> bool {
        let children = &self.nodes[place].profile.children;
        let mut kinds = children.iter().map(|&child| self.nodes[child].profile.kind);
        kinds
            .next()
            .is_some_and(|first| self.scalar(first).is_some() && kinds.all(|it| it == first))
    }

    fn uniform_tuple(&mut self, place: usize, name: &str) -> Result<Vec<String>> {
        let children = &self.nodes[place].profile.children;
        for (number, &child) in children.iter().enumerate() {
            self.member((place, child), name, &format!("items[{number}]"), name)?;
        }
        let item = self.scalar(self.nodes[children[0]].profile.kind);
        Ok(Vec::from_iter(item.map(|item| format!("{item} items[{}];", children.len()))))
    }

    fn sequence(&mut self, place: usize, name: &str) -> Result<Vec<String>> {
        Ok(slice(self.item(place, name)?.as_deref().unwrap_or("void")))
    }

    fn map(&mut self, place: usize, name: &str) -> Result<Vec<String>> {
        let (entry, mut members) = (format!("{name}_entry"), Vec::new());
        for (part, &child) in ["key", "value"].into_iter().zip(&self.nodes[place].profile.children)
        {
            members.extend(self.member((place, child), &entry, part, &format!("{name}_{part}"))?);
        }
        self.define(place, &entry, &members)?;
        self.layouts[place].item = Some(entry.clone());
        Ok(slice(&entry))
    }
}

/// The members of a sequence or a map.
fn slice(item: &str) -> Vec<String> {
    vec![format!("const {item} *items;"), "size_t count;".to_owned()]
}
