//! A deserializer that makes up its input, and checks what a type asks for against the tree.

use std::any::type_name;
use std::fmt::Display;
use std::marker::PhantomData;

use rlpc_tables::message::{Kind, MAX_DEPTH, SELF_DESCRIBING};
use serde::de::{self, DeserializeOwned, DeserializeSeed, Error as _, Visitor};

use super::access;
use super::search::{Search, Site};
use crate::file::{ROOT, step};
use crate::train::ProfileError;
use crate::train::observed::{ObservedNode, ObservedTree};
use crate::train::observer::unsupported;
use crate::train::values::Observation;

/// The most parts in one made-up value.
const MOST_PARTS: usize = 1 << 22;

/// How many times a type is followed into itself in search of a link. The paths multiply each time.
const MOST_UNLINKED_REPEATS: usize = 1;

/// The error that passes through serde. The tracer keeps its place.
pub(super) type TraceError = de::value::Error;
pub(super) type TraceResult<T> = Result<T, TraceError>;

/// Why no value was made.
pub(super) enum Failure {
    /// The type refused a guess at this site. It may accept another.
    Refused(Site, ProfileError),
    /// The type cannot be a message.
    Fatal(ProfileError),
}

pub(super) struct Tracer<'a> {
    pub(super) tree: &'a ObservedTree,
    pub(super) search: &'a mut Search,
    /// The variant that the value must reach.
    pub(super) target: &'a [usize],
    pub(super) site: Site,
    path: String,
    /// The index of the node that says what `Serialize` writes here, if the tree has one yet.
    place: Option<usize>,
    /// The kind and the Rust type of each value that this one is inside.
    enclosing: Vec<(Kind, &'static str)>,
    /// Whether this value only has to end a recursion, and so is made as small as it can be.
    pub(super) is_recursing: bool,
    parts: usize,
    failure: Option<Failure>,
}

impl<'a> Tracer<'a> {
    pub(super) fn run<M: DeserializeOwned>(
        tree: &'a ObservedTree,
        search: &'a mut Search,
        target: &'a [usize],
    ) -> Result<M, Failure> {
        let mut tracer = Self {
            tree,
            search,
            target,
            site: Site::new(),
            path: ROOT.to_owned(),
            place: Some(0),
            enclosing: Vec::new(),
            is_recursing: false,
            parts: 0,
            failure: None,
        };
        match (PhantomData.deserialize(&mut tracer), tracer.failure.take()) {
            (_, Some(failure)) => Err(failure),
            (outcome, None) => outcome.map_err(|error| tracer.refusal(&error)),
        }
    }

    fn refusal(&self, error: &TraceError) -> Failure {
        let error = ProfileError { path: Some(self.path.clone()), reason: error.to_string() };
        Failure::Refused(self.site.clone(), error)
    }

    /// Ends the search.
    pub(super) fn fatal(&mut self, reason: impl Display) -> TraceError {
        let error = ProfileError { path: Some(self.path.clone()), reason: reason.to_string() };
        self.failure.get_or_insert(Failure::Fatal(error));
        TraceError::custom(reason)
    }

    pub(super) fn disagree(&mut self, how: impl Display) -> TraceError {
        self.fatal(format_args!("`Serialize` and `Deserialize` disagree: {how}"))
    }

    /// What `Serialize` writes here, if that is known.
    pub(super) fn node(&self) -> Option<&'a ObservedNode> {
        let node = &self.tree.nodes[self.tree.resolve(self.place?)];
        (node.kind != Kind::Untrained && !node.is_mixed).then_some(node)
    }

    /// Checks that a value of this `kind` is what is written here.
    pub(super) fn expect(&mut self, kind: Kind) -> TraceResult<()> {
        match self.node().filter(|node| node.kind != kind) {
            Some(node) => Err(self.disagree(format_args!(
                "the type writes `{}` here, and reads `{}`",
                node.kind.name(),
                kind.name()
            ))),
            None => Ok(()),
        }
    }

    /// Lets `visit` make the part of this value of `kind` that has `number` and `name`.
    pub(super) fn descend<T>(
        &mut self,
        kind: Kind,
        number: usize,
        name: &str,
        visit: impl FnOnce(&mut Self) -> TraceResult<T>,
    ) -> TraceResult<T> {
        self.parts += 1;
        if self.parts > MOST_PARTS {
            return Err(self.fatal("the type is too large for `complete`"));
        }
        let children = self.node().map_or(&[][..], |node| &node.children);
        // `Serialize` and `Deserialize` may number an enum's variants differently.
        let child = match kind {
            Kind::Enum => children.iter().find(|&&child| self.tree.nodes[child].name == name),
            _ => children.get(number),
        };
        let (place, path_len) =
            (std::mem::replace(&mut self.place, child.copied()), self.path.len());
        self.site.push(number);
        self.path += &step(kind, number, name);
        let outcome = visit(self);
        if let (Err(error), None) = (&outcome, &self.failure) {
            self.failure = Some(self.refusal(error));
        }
        self.site.pop();
        self.path.truncate(path_len);
        self.place = place;
        outcome
    }

    /// Lets `visit` make a `T`, which is of this `kind` and holds other values.
    fn enclose<T>(
        &mut self,
        kind: Kind,
        visit: impl FnOnce(&mut Self) -> TraceResult<T>,
    ) -> TraceResult<T> {
        if self.enclosing.len() >= MAX_DEPTH {
            return Err(self.fatal(format_args!("values nest over {MAX_DEPTH} deep")));
        }
        let (this, was_recursing) = ((kind, type_name::<T>()), self.is_recursing);
        let repeats = self.enclosing.iter().filter(|&&outer| outer == this).count();
        self.is_recursing = was_recursing || repeats > 0 && !self.follow_recursion(repeats);
        self.enclosing.push(this);
        let outcome = visit(self);
        self.enclosing.pop();
        self.is_recursing = was_recursing;
        outcome
    }

    /// Whether to explore a value that is inside `repeats` others of its own type.
    ///
    /// Usually its node is a link, and there is nothing new to find. But the observer goes by the type
    /// that is written, which may be a wrapper such as a `RefCell`, and then links only further down.
    /// Under `serialize_with` it cannot tell the type, and may never link.
    fn follow_recursion(&mut self, repeats: usize) -> bool {
        let is_link = self.place.is_some_and(|place| self.tree.nodes[place].kind == Kind::Link);
        if is_link || self.node().is_none() {
            return false;
        }
        self.search.is_cut_short |= repeats > MOST_UNLINKED_REPEATS;
        repeats <= MOST_UNLINKED_REPEATS
    }

    fn guess(&mut self, kind: Kind) -> TraceResult<Observation<'static>> {
        self.expect(kind)?;
        Ok(self.search.guesses.get(kind, self.node(), self.search.guess_number(&self.site)))
    }

    fn key(&mut self, kind: Kind) -> TraceResult<u64> {
        self.guess(kind).map(|guess| if let Observation::Key(key) = guess { key } else { 0 })
    }

    fn text(&mut self, kind: Kind) -> TraceResult<Vec<u8>> {
        self.guess(kind)
            .map(|guess| if let Observation::Text(text) = guess { text.into() } else { Vec::new() })
    }

    /// The length of a sequence or a map.
    pub(super) fn item_count(&mut self, kind: Kind) -> TraceResult<usize> {
        self.key(kind).map(|len| if self.is_recursing { 0 } else { len as usize })
    }
}

macro_rules! numbers {
    ($($method:ident: $kind:ident, $visit:ident($from_key:expr);)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
            visitor.$visit($from_key(Kind::$kind, self.key(Kind::$kind)?))
        }
    )*};
}

fn unsigned<T: TryFrom<u64> + Default>(_: Kind, key: u64) -> T {
    key.try_into().unwrap_or_default()
}

fn signed<T: TryFrom<i64> + Default>(kind: Kind, key: u64) -> T {
    kind.signed_of_key(key).try_into().unwrap_or_default()
}

impl<'de> de::Deserializer<'de> for &mut Tracer<'_> {
    type Error = TraceError;

    fn is_human_readable(&self) -> bool {
        false
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> TraceResult<V::Value> {
        Err(self.fatal(unsupported(SELF_DESCRIBING).reason))
    }

    serde::forward_to_deserialize_any!(identifier ignored_any);

    numbers! {
        deserialize_bool: Bool, visit_bool(|_, key: u64| key % 2 == 1);
        deserialize_u8: U8, visit_u8(unsigned);
        deserialize_u16: U16, visit_u16(unsigned);
        deserialize_u32: U32, visit_u32(unsigned);
        deserialize_u64: U64, visit_u64(unsigned);
        deserialize_u128: U128, visit_u128(unsigned);
        deserialize_i8: I8, visit_i8(signed);
        deserialize_i16: I16, visit_i16(signed);
        deserialize_i32: I32, visit_i32(signed);
        deserialize_i64: I64, visit_i64(signed);
        deserialize_i128: I128, visit_i128(signed);
        deserialize_f32: F32, visit_f32(|kind: Kind, key| f32::from_bits(kind.float_of_key(key) as u32));
        deserialize_f64: F64, visit_f64(|kind: Kind, key| f64::from_bits(kind.float_of_key(key)));
        deserialize_char: Char, visit_char(|_, key| char::from_u32(key as u32).unwrap_or_default());
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        visitor.visit_str(&String::from_utf8_lossy(&self.text(Kind::Str)?))
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        visitor.visit_bytes(&self.text(Kind::Bytes)?)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        self.expect(Kind::Unit).and_then(|()| visitor.visit_unit())
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> TraceResult<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        self.expect(Kind::Option)?;
        self.enclose(Kind::Option, |tracer| match tracer.is_recursing {
            true => visitor.visit_none(),
            false => tracer.descend(Kind::Option, 0, "", |tracer| visitor.visit_some(tracer)),
        })
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> TraceResult<V::Value> {
        // A newtype has no node, and so no kind.
        self.enclose(Kind::Untrained, |tracer| visitor.visit_newtype_struct(tracer))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        self.enclose(Kind::Seq, |tracer| access::sequence(tracer, visitor))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> TraceResult<V::Value> {
        self.enclose(Kind::Map, |tracer| access::map(tracer, visitor))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> TraceResult<V::Value> {
        self.enclose(Kind::Tuple, |tracer| access::tuple(tracer, len, visitor))
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        len: usize,
        visitor: V,
    ) -> TraceResult<V::Value> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> TraceResult<V::Value> {
        self.enclose(Kind::Struct, |tracer| access::fields(tracer, names, visitor))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> TraceResult<V::Value> {
        self.enclose(Kind::Enum, |tracer| access::variant(tracer, names, visitor))
    }
}
