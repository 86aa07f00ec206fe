//! Walks one message beside the tree of observed nodes.
//!
//! The walk adds nodes as it needs them, but only collects the values in a list. They are counted
//! after the whole message has been serialised, so a message that fails can be rolled back.

use std::fmt::Display;

use rlpc_tables::message::{FLATTEN, Kind, MAX_DEPTH, MAX_TUPLE_LEN, SKIP_IF};
use serde::ser::{self, Error as _, Serialize};

use super::ProfileError;
use super::observed::ObservedTree;

/// With this many nodes, no further path is trained.
const MOST_NODES: usize = 4096;
/// A tuple or a struct with more members than this is not trained.
const MOST_MEMBERS: usize = 1024;

type TrainResult<T = ()> = Result<T, ProfileError>;

/// A node's index in the tree, or `None` in a part of the message that is not trained.
type At = Option<usize>;

/// One value at one node.
enum Observation {
    /// A value that only adds to its node's count.
    Plain,
    Key(u64),
    WithoutKey,
    Text(Vec<u8>),
}

pub(super) fn observe<M: Serialize + ?Sized>(tree: &mut ObservedTree, message: &M) -> TrainResult {
    let known = tree.nodes.len();
    let mut observer =
        Observer { tree, observations: Vec::new(), newly_trained: Vec::new(), depth: 0 };
    let outcome = observer.value(Some(0), message);
    let Observer { tree, observations, newly_trained, .. } = observer;
    outcome.inspect_err(|_| tree.roll_back(known, &newly_trained))?;
    for (place, observation) in observations {
        let node = &mut tree.nodes[place];
        node.count += 1;
        match observation {
            Observation::Plain => {}
            Observation::Key(key) => node.keys.add(key, 1),
            Observation::WithoutKey => node.without_key += 1,
            Observation::Text(text) => node.texts.add(text, node.kind),
        }
    }
    Ok(())
}

struct Observer<'a> {
    tree: &'a mut ObservedTree,
    observations: Vec<(usize, Observation)>,
    /// The nodes that were untrained before this message.
    newly_trained: Vec<usize>,
    depth: usize,
}

impl Observer<'_> {
    fn value<T: Serialize + ?Sized>(&mut self, at: At, value: &T) -> TrainResult {
        if let Some(place) = at.filter(|&place| self.tree.nodes[place].kind == Kind::Untrained) {
            self.link_if_recursive(place, std::any::type_name::<T>());
        }
        value.serialize(NodeObserver { observer: self, at }).map_err(|mut error| {
            error.path = error.path.or(at.map(|place| self.tree.nodes[place].path.clone()));
            error
        })
    }

    /// Makes the untrained node at `place` a link, if an ancestor holds the same Rust type.
    fn link_if_recursive(&mut self, place: usize, type_name: &str) {
        let nodes = &mut self.tree.nodes;
        let rust_type = pointee(type_name).map(str::to_owned);
        let mut ancestors =
            std::iter::successors(nodes[place].parent, |&above| nodes[above].parent);
        let target =
            ancestors.find(|&above| rust_type.is_some() && nodes[above].rust_type == rust_type);
        nodes[place].rust_type = rust_type;
        if let Some(target) = target {
            (nodes[place].kind, nodes[place].children) = (Kind::Link, vec![target]);
        }
        self.newly_trained.push(place);
    }

    /// Notes a value of this `kind` with `len` members, and returns the node that takes it.
    fn note(
        &mut self,
        at: At,
        kind: Kind,
        len: usize,
        observation: Observation,
    ) -> TrainResult<At> {
        let Some(mut place) = at else { return Ok(None) };
        let nodes = &mut self.tree.nodes;
        if nodes[place].kind == Kind::Link {
            place = nodes[place].children[0];
        }
        let most_members = if kind == Kind::Array { u16::MAX.into() } else { MOST_MEMBERS };
        let has_room = nodes.len() < MOST_NODES && len <= most_members;
        let node = &mut nodes[place];
        match node.kind {
            Kind::Untrained if !has_room => return Ok(None),
            Kind::Untrained => {
                (node.kind, node.len) = (kind, len);
                self.newly_trained.push(place);
            }
            known if known != kind => {
                return Err(differs(format_args!(
                    "is of the type `{}`, and an earlier one of `{}`",
                    kind.name(),
                    known.name()
                )));
            }
            // A struct's count is checked field by field, so that a skipped field gets an error of
            // its own.
            _ if node.len != len && kind != Kind::Struct => {
                return Err(differs(format_args!(
                    "has {len} items, and an earlier one {}",
                    node.len
                )));
            }
            _ => {}
        }
        self.observations.push((place, observation));
        Ok(Some(place))
    }

    /// The child of `parent` that has `number` and `name`. It is added if it is new.
    fn child(&mut self, parent: At, number: usize, name: &'static str) -> TrainResult<At> {
        let Some(parent) = parent else { return Ok(None) };
        match self.tree.find_child(parent, number) {
            Ok(child) if self.tree.nodes[child].name == name => Ok(Some(child)),
            Ok(child) => {
                let known = self.tree.nodes[child].name;
                Err(differs(format_args!("has `{name}` where an earlier one had `{known}`")))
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

/// The name of the type behind any references and smart pointers, or `None` if different types
/// can have that name.
fn pointee(mut name: &str) -> Option<&str> {
    const POINTERS: [&str; 3] = ["alloc::boxed::Box<", "alloc::rc::Rc<", "alloc::sync::Arc<"];
    while let Some(inner) = (name.strip_prefix("&mut ").or(name.strip_prefix('&'))).or_else(|| {
        POINTERS.iter().find_map(|pointer| name.strip_prefix(pointer)?.strip_suffix('>'))
    }) {
        name = inner;
    }
    // serde's derive gives one name to the wrappers for all of a type's `serialize_with` fields.
    Some(name).filter(|name| !name.contains("dyn ") && !name.contains("::__"))
}

fn differs(how: impl Display) -> ProfileError {
    ProfileError::custom(format_args!(
        "this value {how}. All messages must be of one type, with no `#[serde(untagged)]` or `tag`, \
         which need a self-describing format"
    ))
}

fn unsupported(feature: &str) -> ProfileError {
    ProfileError::custom(format_args!(
        "{feature} needs a self-describing format, and messages are not one"
    ))
}

/// Observes one value.
struct NodeObserver<'a, 'b> {
    observer: &'a mut Observer<'b>,
    at: At,
}

impl<'a, 'b> NodeObserver<'a, 'b> {
    fn leaf(self, kind: Kind, observation: Observation) -> TrainResult {
        self.observer.note(self.at, kind, 0, observation).map(drop)
    }

    fn variant(self, index: u32, name: &'static str) -> TrainResult<Self> {
        let parent = self.observer.note(self.at, Kind::Enum, 0, Observation::Key(index.into()))?;
        Ok(Self { at: self.observer.child(parent, index as usize, name)?, ..self })
    }

    fn parts(
        self,
        kind: Kind,
        len: usize,
        observation: Observation,
    ) -> TrainResult<PartsObserver<'a, 'b>> {
        let parent = self.observer.note(self.at, kind, len, observation)?;
        self.observer.enter()?;
        Ok(PartsObserver { observer: self.observer, parent, kind, seen: 0 })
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

fn signed(kind: Kind, value: impl TryInto<i64>) -> Observation {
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
        serialize_str(text: &str) => Str, Observation::Text(text.into());
        serialize_bytes(bytes: &[u8]) => Bytes, Observation::Text(bytes.into());
        serialize_unit_struct(_: &'static str) => Unit, Observation::Plain;
    }

    fn serialize_unit(self) -> TrainResult {
        self.leaf(Kind::Unit, Observation::Plain)
    }

    fn serialize_none(self) -> TrainResult {
        self.leaf(Kind::Option, Observation::WithoutKey)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> TrainResult {
        let option = self.observer.note(self.at, Kind::Option, 0, Observation::Plain)?;
        let content = self.observer.child(option, 0, "")?;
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
        if self.declared_len().is_some_and(|len| self.seen > len) {
            return Err(differs("has more members than an earlier one"));
        }
        let child = self.observer.child(self.parent, number, name)?;
        self.observer.value(child, value)
    }

    fn finish(self) -> TrainResult {
        self.observer.depth -= 1;
        if self.declared_len().is_some_and(|len| self.seen < len) {
            return Err(differs("has fewer members than an earlier one"));
        }
        Ok(())
    }

    /// How many members every value at this node must have.
    fn declared_len(&self) -> Option<usize> {
        let parent = self.parent.filter(|_| !matches!(self.kind, Kind::Seq | Kind::Map))?;
        Some(self.observer.tree.nodes[parent].len)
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
