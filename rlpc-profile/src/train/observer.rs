//! Walks one message beside the tree of observed nodes.
//!
//! The walk adds nodes as it needs them, and hands each value to a journal, so that a message that
//! fails can be rolled back.

use std::any::type_name;
use std::fmt::Display;

use rlpc_tables::message::{FLATTEN, Kind, MAX_DEPTH, MAX_TUPLE_LEN, SKIP_IF};
use serde::ser::{self, Error as _, Serialize};

use super::ProfileError;
use super::journal::Journal;
use super::observed::{MOST_NODES, ObservedTree};
use super::values::Observation;

/// A tuple or a struct with more members than this is not trained.
const MOST_MEMBERS: usize = 1024;

type TrainResult<T = ()> = Result<T, ProfileError>;

/// A node's index in the tree, or `None` in a part of the message that is not trained.
type At = Option<usize>;

/// What to take from a message.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Learn {
    /// Its paths, and the values at them.
    Values,
    /// Only its paths, since it is made up.
    Shape,
}

pub(super) fn observe<M: Serialize + ?Sized>(
    tree: &mut ObservedTree,
    message: &M,
    learn: Learn,
) -> TrainResult {
    tree.moment.message += 1;
    let message_type = without_pointers(type_name::<M>());
    let is_new_type = tree.message_type.is_some_and(|first| first != message_type);
    let mut observer = Observer { journal: Journal::new(tree), tree, learn, is_new_type, depth: 0 };
    let outcome = observer.value(Some(0), message);
    let Observer { tree, mut journal, .. } = observer;
    if outcome.is_ok() {
        tree.message_type.get_or_insert(message_type);
        journal.commit(tree);
    } else {
        journal.roll_back(tree);
    }
    outcome
}

struct Observer<'a> {
    tree: &'a mut ObservedTree,
    journal: Journal,
    learn: Learn,
    /// Whether the message has another Rust type than the first one had.
    is_new_type: bool,
    depth: usize,
}

impl Observer<'_> {
    fn value<T: Serialize + ?Sized>(&mut self, at: At, value: &T) -> TrainResult {
        let rust_type = type_name::<T>();
        if let Some(place) = at.filter(|&place| self.tree.nodes[place].kind == Kind::Untrained) {
            self.link_if_recursive(place, rust_type);
        }
        value.serialize(NodeObserver { observer: self, at, rust_type }).map_err(|mut error| {
            error.path = error.path.or_else(|| at.map(|place| self.tree.nodes[place].path.clone()));
            error
        })
    }

    /// Makes the untrained node at `place` a link, if an ancestor holds the same Rust type.
    fn link_if_recursive(&mut self, place: usize, type_name: &'static str) {
        let nodes = &mut self.tree.nodes;
        let rust_type = unique_name(type_name);
        let mut ancestors =
            std::iter::successors(nodes[place].parent, |&above| nodes[above].parent);
        let target =
            ancestors.find(|&above| rust_type.is_some() && nodes[above].rust_type == rust_type);
        nodes[place].rust_type = rust_type;
        if let Some(target) = target {
            (nodes[place].kind, nodes[place].children) = (Kind::Link, vec![target]);
        }
        self.journal.newly_trained.insert(place);
    }

    /// Handles a value of `rust_type` whose shape is not that of the node at `place`.
    ///
    /// If one Rust type gave both shapes, as an untagged enum does, no reader could tell them apart.
    /// If a trait object hides the types, or they differ, an earlier value presumably says which one
    /// follows. The path is then left untrained.
    fn mix(&mut self, place: usize, rust_type: &str, how: impl Display) -> TrainResult<At> {
        let node = &mut self.tree.nodes[place];
        let is_one_type =
            unique_name(rust_type).is_some_and(|name| name == without_pointers(node.shaped_by));
        if is_one_type || self.is_new_type {
            return Err(ProfileError::custom(format_args!(
                "this value {how}. All messages must be of one type, with no `#[serde(untagged)]` or \
                 `tag`, which need a self-describing format"
            )));
        }
        if !std::mem::replace(&mut node.is_mixed, true) {
            self.journal.newly_mixed.push(place);
        }
        Ok(None)
    }

    /// The child of `parent` that has `number` and `name`, in a value of `rust_type`. It is added if
    /// it is new.
    fn child(
        &mut self,
        parent: At,
        rust_type: &str,
        number: usize,
        name: &'static str,
    ) -> TrainResult<At> {
        let Some(parent) = parent else { return Ok(None) };
        match self.tree.find_child(parent, number) {
            Ok(child) if self.tree.nodes[child].name == name => Ok(Some(child)),
            Ok(child) => {
                let known = self.tree.nodes[child].name;
                self.mix(
                    parent,
                    rust_type,
                    format_args!("has `{name}` where an earlier one had `{known}`"),
                )
            }
            // The tree is full. Only an enum may lack some of its children in a profile.
            Err(_)
                if self.tree.nodes[parent].kind == Kind::Enum
                    && self.tree.nodes.len() >= MOST_NODES =>
            {
                Ok(None)
            }
            Err(at) => Ok(Some(self.tree.add_child(parent, at, number, name))),
        }
    }

    fn enter(&mut self) -> TrainResult {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(ProfileError::custom(format_args!("values nest over {MAX_DEPTH} deep")));
        }
        Ok(())
    }

    fn nested<T: Serialize + ?Sized>(&mut self, at: At, value: &T) -> TrainResult {
        self.enter()?;
        self.value(at, value)?;
        self.depth -= 1;
        Ok(())
    }
}

/// The name of the type behind any references and smart pointers.
fn without_pointers(mut name: &str) -> &str {
    const POINTERS: [&str; 3] = ["alloc::boxed::Box<", "alloc::rc::Rc<", "alloc::sync::Arc<"];
    while let Some(inner) = (name.strip_prefix("&mut ").or(name.strip_prefix('&'))).or_else(|| {
        POINTERS.iter().find_map(|pointer| name.strip_prefix(pointer)?.strip_suffix('>'))
    }) {
        name = inner;
    }
    name
}

/// As [`without_pointers`], or `None` if different types can have that name.
fn unique_name(name: &str) -> Option<&str> {
    // serde's derive gives one name to the wrappers for all of a type's `serialize_with` fields.
    Some(without_pointers(name)).filter(|name| !name.contains("dyn ") && !name.contains("::__"))
}

pub(super) fn unsupported(feature: &str) -> ProfileError {
    ProfileError::custom(format_args!(
        "{feature} needs a self-describing format, and messages are not one"
    ))
}

/// Observes one value.
struct NodeObserver<'a, 'b> {
    observer: &'a mut Observer<'b>,
    at: At,
    rust_type: &'static str,
}

impl<'a, 'b> NodeObserver<'a, 'b> {
    /// Notes a value of this `kind` with `len` members, and returns the node that takes it.
    fn note(&mut self, kind: Kind, len: usize, value: Observation<'_>) -> TrainResult<At> {
        let Self { observer, at, rust_type } = self;
        let Some(place) = at.map(|place| observer.tree.resolve(place)) else { return Ok(None) };
        let most_members = if kind == Kind::Array { u16::MAX.into() } else { MOST_MEMBERS };
        let has_room = observer.tree.nodes.len() < MOST_NODES && len <= most_members;
        let node = &mut observer.tree.nodes[place];
        match (node.kind, node.len) {
            _ if node.is_mixed => return Ok(None),
            (Kind::Untrained, _) if !has_room => return Ok(None),
            (Kind::Untrained, _) => {
                (node.kind, node.len, node.shaped_by) = (kind, len, rust_type);
                observer.journal.newly_trained.insert(place);
            }
            (known, _) if known != kind => {
                let (kind, known) = (kind.name(), known.name());
                let how = format!("is of the type `{kind}`, and an earlier one of `{known}`");
                return observer.mix(place, rust_type, how);
            }
            // A struct's count is checked field by field, so that a skipped field gets an error of
            // its own.
            (_, known) if known != len && kind != Kind::Struct => {
                return observer.mix(
                    place,
                    rust_type,
                    format!("has {len} items, and an earlier one {known}"),
                );
            }
            _ => {}
        }
        if observer.learn == Learn::Values {
            observer.journal.add(observer.tree, place, &value);
        }
        Ok(Some(place))
    }

    fn leaf(mut self, kind: Kind, value: Observation<'_>) -> TrainResult {
        self.note(kind, 0, value).map(drop)
    }

    fn variant(mut self, index: u32, name: &'static str) -> TrainResult<Self> {
        let parent = self.note(Kind::Enum, 0, Observation::Key(index.into()))?;
        Ok(Self { at: self.observer.child(parent, self.rust_type, index as usize, name)?, ..self })
    }

    fn parts(
        mut self,
        kind: Kind,
        len: usize,
        value: Observation<'_>,
    ) -> TrainResult<PartsObserver<'a, 'b>> {
        let parent = self.note(kind, len, value)?;
        self.observer.enter()?;
        Ok(PartsObserver {
            observer: self.observer,
            parent,
            rust_type: self.rust_type,
            kind,
            seen: 0,
        })
    }

    fn items(self, kind: Kind, len: Option<usize>) -> TrainResult<PartsObserver<'a, 'b>> {
        self.parts(kind, 0, Observation::Key(len.ok_or_else(|| unsupported(FLATTEN))? as u64))
    }
}

macro_rules! leaves {
    ($($method:ident($value:tt: $ty:ty) => $kind:ident, $observation:expr;)*) => {$(
        fn $method(self, $value: $ty) -> TrainResult {
            self.leaf(Kind::$kind, $observation)
        }
    )*};
}

fn signed(kind: Kind, value: impl TryInto<i64>) -> Observation<'static> {
    value
        .try_into()
        .map_or(Observation::WithoutKey, |value| Observation::Key(kind.key_of_signed(value)))
}

impl<'a, 'b> ser::Serializer for NodeObserver<'a, 'b> {
    type Ok = ();
    type Error = ProfileError;
    type SerializeSeq = PartsObserver<'a, 'b>;
    type SerializeMap = PartsObserver<'a, 'b>;
    type SerializeTuple = PartsObserver<'a, 'b>;
    type SerializeTupleStruct = PartsObserver<'a, 'b>;
    type SerializeTupleVariant = PartsObserver<'a, 'b>;
    type SerializeStruct = PartsObserver<'a, 'b>;
    type SerializeStructVariant = PartsObserver<'a, 'b>;

    fn is_human_readable(&self) -> bool {
        false
    }

    leaves! {
        serialize_bool(_: bool) => Bool, Observation::Plain;
        serialize_u8(value: u8) => U8, Observation::Key(value.into());
        serialize_u16(value: u16) => U16, Observation::Key(value.into());
        serialize_u32(value: u32) => U32, Observation::Key(value.into());
        serialize_u64(value: u64) => U64, Observation::Key(value);
        serialize_u128(value: u128) => U128, value.try_into().map_or(Observation::WithoutKey, Observation::Key);
        serialize_i8(value: i8) => I8, signed(Kind::I8, value);
        serialize_i16(value: i16) => I16, signed(Kind::I16, value);
        serialize_i32(value: i32) => I32, signed(Kind::I32, value);
        serialize_i64(value: i64) => I64, signed(Kind::I64, value);
        serialize_i128(value: i128) => I128, signed(Kind::I128, value);
        serialize_f32(value: f32) => F32, Observation::Key(Kind::F32.key_of_float(value.to_bits().into()));
        serialize_f64(value: f64) => F64, Observation::Key(Kind::F64.key_of_float(value.to_bits()));
        serialize_char(value: char) => Char, Observation::Key(value.into());
        serialize_str(text: &str) => Str, Observation::Text(text.as_bytes().into());
        serialize_bytes(bytes: &[u8]) => Bytes, Observation::Text(bytes.into());
        serialize_unit_struct(_: &'static str) => Unit, Observation::Plain;
    }

    fn serialize_unit(self) -> TrainResult {
        self.leaf(Kind::Unit, Observation::Plain)
    }

    fn serialize_none(self) -> TrainResult {
        self.leaf(Kind::Option, Observation::WithoutKey)
    }

    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> TrainResult {
        let option = self.note(Kind::Option, 0, Observation::Plain)?;
        let content = self.observer.child(option, self.rust_type, 0, "")?;
        self.observer.nested(content, value)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> TrainResult {
        self.observer.nested(self.at, value)
    }

    fn serialize_seq(self, len: Option<usize>) -> TrainResult<Self::SerializeSeq> {
        self.items(Kind::Seq, len)
    }

    fn serialize_map(self, len: Option<usize>) -> TrainResult<Self::SerializeMap> {
        self.items(Kind::Map, len)
    }

    fn serialize_tuple(self, len: usize) -> TrainResult<Self::SerializeTuple> {
        self.parts(
            if len > MAX_TUPLE_LEN { Kind::Array } else { Kind::Tuple },
            len,
            Observation::Plain,
        )
    }

    fn serialize_tuple_struct(
        self,
        _: &'static str,
        len: usize,
    ) -> TrainResult<Self::SerializeTuple> {
        self.parts(Kind::Tuple, len, Observation::Plain)
    }

    fn serialize_struct(self, _: &'static str, len: usize) -> TrainResult<Self::SerializeStruct> {
        self.parts(Kind::Struct, len, Observation::Plain)
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
    ) -> TrainResult {
        self.variant(index, name)?.serialize_unit()
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        value: &T,
    ) -> TrainResult {
        self.variant(index, name)?.serialize_newtype_struct(name, value)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> TrainResult<Self::SerializeTuple> {
        self.variant(index, name)?.serialize_tuple_struct(name, len)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> TrainResult<Self::SerializeStruct> {
        self.variant(index, name)?.serialize_struct(name, len)
    }
}

/// Observes the parts of any value that has several.
struct PartsObserver<'a, 'b> {
    observer: &'a mut Observer<'b>,
    parent: At,
    rust_type: &'static str,
    kind: Kind,
    /// The count of parts so far. A map's keys and values each count.
    seen: usize,
}

impl PartsObserver<'_, '_> {
    fn part<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> TrainResult {
        let number = match self.kind {
            Kind::Struct | Kind::Tuple => self.seen,
            Kind::Map => self.seen % 2,
            _ => 0,
        };
        self.seen += 1;
        if let Some((parent, _)) = self.declared_len().filter(|&(_, len)| self.seen > len) {
            let how = "has more members than an earlier one";
            self.parent = self.observer.mix(parent, self.rust_type, how)?;
        }
        let child = self.observer.child(self.parent, self.rust_type, number, name)?;
        self.observer.value(child, value)
    }

    fn finish(self) -> TrainResult {
        self.observer.depth -= 1;
        if let Some((parent, _)) = self.declared_len().filter(|&(_, len)| self.seen < len) {
            self.observer.mix(parent, self.rust_type, "has fewer members than an earlier one")?;
        }
        Ok(())
    }

    /// This value's node, and how many members every value there must have.
    fn declared_len(&self) -> Option<(usize, usize)> {
        let parent = self.parent.filter(|_| !matches!(self.kind, Kind::Seq | Kind::Map))?;
        Some((parent, self.observer.tree.nodes[parent].len))
    }
}

macro_rules! parts {
    ($($trait:ident: $($method:ident($($name:ident)?))* $(+ $skip:ident)?;)*) => {$(
        impl ser::$trait for PartsObserver<'_, '_> {
            type Ok = ();
            type Error = ProfileError;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> TrainResult {
                self.part([$($name,)? ""][0], value)
            })*

            $(fn $skip(&mut self, name: &'static str) -> TrainResult {
                Err(unsupported(&format!("{SKIP_IF}, on `{name}`,")))
            })?

            fn end(self) -> TrainResult {
                self.finish()
            }
        }
    )*};
}

parts! {
    SerializeSeq: serialize_element();
    SerializeMap: serialize_key() serialize_value();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeStruct: serialize_field(name) + skip_field;
    SerializeStructVariant: serialize_field(name) + skip_field;
}
