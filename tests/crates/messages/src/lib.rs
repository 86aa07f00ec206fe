//! A message type that uses all of serde's data model, random values of it, and its codes.

mod random;
mod series;

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use rlpc::reserved_code;
use serde::{Deserialize, Serialize};

pub use self::random::Generator;
pub use self::series::{Sample, Samples, SmallSamples, State, odd_samples, usual_samples};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Message {
    Ping,
    Move {
        id: u8,
        dx: i16,
        dy: i16,
    },
    Chat(String),
    Numbers(Box<Numbers>),
    Shapes(Box<Shapes>),
    Formula(Expr, Option<Expr>),
    /// Training never sees this one.
    Rare(Vec<Option<Numbers>>, Shapes, Expr),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Numbers {
    pub unsigned: (u8, u16, u32, u64, u128, usize),
    pub signed: (i8, i16, i32, i64, i128, isize),
    pub single: Option<Exact<f32>>,
    pub double: Exact<f64>,
    pub letter: char,
    pub flag: bool,
}

/// A float that equals only one with the same bits.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Exact<F>(pub F);

impl PartialEq for Exact<f32> {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

impl PartialEq for Exact<f64> {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_bits() == other.0.to_bits()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Marker;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point(pub i32, pub i32);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shapes {
    pub marker: Marker,
    pub units: Vec<()>,
    pub nested: Option<Option<()>>,
    pub point: Option<Point>,
    pub name: Option<heapless::String<24>>,
    pub samples: heapless::Vec<u16, 8>,
    #[serde(alias = "labels")]
    pub tags: BTreeMap<String, Option<bool>>,
    #[serde(with = "serde_bytes")]
    pub blob: Vec<u8>,
    pub digest: [u8; 20],
    /// Its compact form is four bytes, and is used only if the format is not human-readable.
    pub address: Ipv4Addr,
    pub outcome: Result<u8, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Expr {
    #[serde(alias = "Literal")]
    Number(i32),
    Negate(Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
    Call {
        name: String,
        arguments: Vec<Expr>,
    },
}

reserved_code! {
    /// Trained on the usual messages of a [`Generator`].
    pub struct Wire: Message;
    weights = profile("../../format/messages-v1/profile.json"),
}

reserved_code! {
    pub struct SmallWire: Message;
    weights = profile("../../format/messages-v1/profile.json"),
    optimize = size,
}

reserved_code! {
    /// Its long codewords pass the tables for speed.
    pub struct CoarseWire: Message;
    weights = profile("../../format/messages-v1/profile.json"),
    lengths = [2, 12, 30],
}

reserved_code! {
    pub struct UntrainedWire: Message;
    weights = profile("data/empty.json"),
}
