//! Makes random values of any type, and says what the drivers in C and JavaScript must print for them.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;
pub use serde::{Deserialize, Serialize};

/// Each *site* in a type has a style of values of its own, so that training chooses various codes.
pub struct Source {
    pub rng: Rng,
    /// How often a value ignores its site's style.
    pub surprise: f64,
    /// Values stop nesting when this runs out.
    pub budget: usize,
    /// The last integer at each site.
    pub last: HashMap<u64, i128>,
}

impl Source {
    fn is_surprising(&mut self) -> bool {
        self.rng.f64() < self.surprise
    }

    fn integer(&mut self, site: u64, bits: u32) -> i128 {
        if self.is_surprising() {
            let magnitude = if self.rng.bool() { self.rng.i128(..) } else { 1 << 126 };
            let shift = if self.rng.usize(..8) == 0 { 73 } else { self.rng.u32(127 - bits.min(127)..128) };
            return ((magnitude >> shift) + self.rng.i128(-1..=1)) * self.rng.choice([1, -1]).unwrap();
        }
        let mut style = Rng::with_seed(site);
        let starts = [0, -40, (1 << (bits.min(64) - 1)) - 50, style.i128(..) >> (128 - bits.min(64))];
        let (start, unit) = (style.choice(starts).unwrap(), style.choice([1, 1, 5, 3600]).unwrap());
        let noise = unit * self.rng.i128(-3..=3);
        let last = self.last.entry(site).or_insert(start);
        match style.usize(..4) {
            0 => start + noise * self.rng.i128(0..9),
            1 => (*last += noise, *last).1,
            2 => (*last += 1, start + unit * (*last - start).pow(2) + noise / 3).1,
            _ => start + noise,
        }
    }

    fn count(&mut self, most: usize) -> usize {
        let count = self.rng.usize(..=most).min(self.budget);
        self.budget -= count;
        count
    }
}

pub fn inner(site: u64, step: &str) -> u64 {
    step.bytes().fold(site, |hash, byte| Rng::with_seed(hash ^ u64::from(byte)).u64(..))
}

pub trait Sample: Sized {
    const MAY_BE_NULL: bool = false;
    fn random(source: &mut Source, site: u64) -> Self;
    fn in_c(&self) -> String;
    fn in_js(&self) -> String;
    /// The property's name, if a map with keys of this type is an object.
    fn as_key(&self) -> String {
        unreachable!()
    }
    const IS_KEY: bool = false;
}

pub fn number(value: u64) -> String {
    format!("{value:x} ")
}

pub fn hex(bytes: &[u8]) -> String {
    String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))) + ". "
}

fn js_number(value: f64) -> String {
    if value.is_nan() { "NaN".to_owned() } else { format!("#{:016x}", value.to_bits()) }
}

pub fn js_string(text: &str) -> String {
    format!("'{}'", String::from_iter(text.encode_utf16().map(|unit| format!("{unit:x}."))))
}

pub fn js_list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
}

/// Of two equal keys, the later one stays.
pub fn js_object(entries: impl IntoIterator<Item = (String, String)>) -> String {
    let entries = BTreeMap::from_iter(entries.into_iter().map(|(key, it)| (js_string(&key), it)));
    format!("{{{}}}", Vec::from_iter(entries.iter().map(|(key, it)| format!("{key}:{it}"))).join(","))
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Sample for $ty {
            const IS_KEY: bool = true;
            fn random(source: &mut Source, site: u64) -> Self {
                source.integer(site, Self::BITS) as Self
            }
            fn in_c(&self) -> String {
                let high = (Self::BITS == 128).then(|| number((*self as u128 >> 64) as u64));
                high.unwrap_or_default() + &number(*self as u64)
            }
            fn in_js(&self) -> String {
                let is_exact = self.abs_diff(0) as u128 <= 1 << 53;
                if is_exact { js_number(*self as f64) } else { js_string(&self.to_string()) }
            }
            fn as_key(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

macro_rules! floats {
    ($($ty:ident $bits:ident $max_decimals:literal)*) => {$(
        impl Sample for $ty {
            fn random(source: &mut Source, site: u64) -> Self {
                if source.is_surprising() {
                    let bits = source.rng.$bits(..);
                    let power_of_two = bits >> (Self::MANTISSA_DIGITS - 1) << (Self::MANTISSA_DIGITS - 1);
                    let odd = [bits, power_of_two, bits >> 12].map(Self::from_bits);
                    let special = [0.0, -0.0, Self::NAN, Self::NEG_INFINITY, Self::MAX];
                    return source.rng.choice([&odd[..], &odd, &special].concat()).unwrap();
                }
                let integer = source.integer(site, Self::MANTISSA_DIGITS - 1);
                match site % 4 {
                    0 => Self::from_bits(integer as $bits ^ (site as $bits & !0 << 20)),
                    _ => format!("{integer}e-{}", site / 4 % $max_decimals).parse().unwrap(),
                }
            }
            fn in_c(&self) -> String {
                number(self.to_bits().into())
            }
            fn in_js(&self) -> String {
                js_number(self.to_string().parse().unwrap())
            }
        }
    )*};
}
floats!(f32 u32 7 f64 u64 13);

impl Sample for () {
    const MAY_BE_NULL: bool = true;
    fn random(_: &mut Source, _: u64) {}
    fn in_c(&self) -> String {
        String::new()
    }
    fn in_js(&self) -> String {
        "null".to_owned()
    }
}

impl Sample for bool {
    fn random(source: &mut Source, _: u64) -> Self {
        source.rng.bool()
    }
    fn in_c(&self) -> String {
        number((*self).into())
    }
    fn in_js(&self) -> String {
        self.to_string()
    }
}

impl Sample for char {
    fn random(source: &mut Source, _: u64) -> Self {
        let usual = ['a', 'b', 'c', 'e', '\0', 'é', '\u{D7FF}', '\u{FFFF}', char::MAX];
        if source.is_surprising() { source.rng.char(..) } else { source.rng.choice(usual).unwrap() }
    }
    fn in_c(&self) -> String {
        number((*self).into())
    }
    fn in_js(&self) -> String {
        js_string(&self.to_string())
    }
}

impl Sample for String {
    const IS_KEY: bool = true;
    fn random(source: &mut Source, site: u64) -> Self {
        let frequent = ["", "__proto__", "*/\"\\??/\n", "</script>\u{2028}\u{1F600}\07", "length"];
        match frequent.get(source.rng.usize(..10)) {
            Some(text) => (*text).to_owned(),
            None => (0..source.rng.usize(..7)).map(|_| char::random(source, site)).collect(),
        }
    }
    fn in_c(&self) -> String {
        hex(self.as_bytes())
    }
    fn in_js(&self) -> String {
        js_string(self)
    }
    fn as_key(&self) -> String {
        self.clone()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bytes(#[serde(with = "serde_bytes")] Vec<u8>);

impl Sample for Bytes {
    fn random(source: &mut Source, site: u64) -> Self {
        Self(Vec::random(source, site))
    }
    fn in_c(&self) -> String {
        hex(&self.0)
    }
    fn in_js(&self) -> String {
        self.0.in_js()
    }
}

impl<T: Sample> Sample for Box<T> {
    /// Every level of a recursion has the same sites.
    fn random(source: &mut Source, _: u64) -> Self {
        Box::new(T::random(source, 0))
    }
    fn in_c(&self) -> String {
        T::in_c(self)
    }
    fn in_js(&self) -> String {
        T::in_js(self)
    }
}

impl<T: Sample> Sample for Option<T> {
    const MAY_BE_NULL: bool = true;
    fn random(source: &mut Source, site: u64) -> Self {
        (source.count(2) > 0).then(|| T::random(source, site))
    }
    fn in_c(&self) -> String {
        self.is_some().in_c() + &self.as_ref().map(T::in_c).unwrap_or_default()
    }
    fn in_js(&self) -> String {
        match self {
            Some(value) if T::MAY_BE_NULL => js_list([value.in_js()]),
            Some(value) => value.in_js(),
            None => ().in_js(),
        }
    }
}

impl<T: Sample> Sample for Vec<T> {
    fn random(source: &mut Source, site: u64) -> Self {
        let most = if source.is_surprising() { 20 } else { 3 };
        (0..source.count(most)).map(|_| T::random(source, site)).collect()
    }
    fn in_c(&self) -> String {
        number(self.len() as u64) + &String::from_iter(self.iter().map(T::in_c))
    }
    fn in_js(&self) -> String {
        js_list(self.iter().map(T::in_js))
    }
}

impl<T: Sample> Sample for [T; 17] {
    fn random(source: &mut Source, site: u64) -> Self {
        std::array::from_fn(|_| T::random(source, site))
    }
    fn in_c(&self) -> String {
        self.iter().map(T::in_c).collect()
    }
    fn in_js(&self) -> String {
        js_list(self.iter().map(T::in_js))
    }
}

macro_rules! tuple {
    ($($ty:ident $at:tt)*) => {
        impl<$($ty: Sample),*> Sample for ($($ty),*) {
            fn random(source: &mut Source, site: u64) -> Self {
                ($($ty::random(source, inner(site, stringify!($at)))),*)
            }
            fn in_c(&self) -> String {
                [$(self.$at.in_c()),*].concat()
            }
            fn in_js(&self) -> String {
                js_list([$(self.$at.in_js()),*])
            }
        }
    };
}
tuple!(A 0 B 1);
tuple!(A 0 B 1 C 2);

/// A map that keeps its entries as they were written, as C does.
pub struct Entries<K, V>(Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Entries<K, V> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Entries<K, V> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> serde::de::Visitor<'de> for Entries<K, V> {
    type Value = Self;
    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a map")
    }
    fn visit_map<A: serde::de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl<K: Sample, V: Sample> Sample for Entries<K, V> {
    fn random(source: &mut Source, site: u64) -> Self {
        Self(Vec::random(source, site))
    }
    fn in_c(&self) -> String {
        self.0.in_c()
    }
    fn in_js(&self) -> String {
        let entries = self.0.iter().map(|(key, value)| (key.as_key(), value.in_js()));
        if K::IS_KEY { js_object(entries) } else { self.0.in_js() }
    }
}

/// What JavaScript must give for a variant of this `form`, or for a struct if `name` is empty.
pub fn js_variant(name: &str, form: &str, fields: &[(&str, String)]) -> String {
    let content = match form {
        "unit" => return js_string(name),
        "fields" => js_object(fields.iter().map(|(key, value)| ((*key).to_owned(), value.clone()))),
        "tuple" => js_list(fields.iter().map(|(_, value)| value.clone())),
        _ => fields[0].1.clone(),
    };
    if name.is_empty() { content } else { js_object([(name.to_owned(), content)]) }
}

/// A variant's index. Training sees only the first two, and the tests the last four as well.
pub fn random_index(source: &mut Source, count: usize) -> usize {
    let is_late = source.surprise > 0.01 && source.rng.bool();
    source.rng.usize(if is_late { count.saturating_sub(4)..count } else { 0..count.min(2) })
}

macro_rules! sample_struct {
    ($name:ident { $($field:ident: $ty:ty)|* }) => {
        #[derive(Serialize, Deserialize)]
        pub struct $name { $($field: $ty),* }

        impl Sample for $name {
            fn random(source: &mut Source, site: u64) -> Self {
                Self { $($field: Sample::random(source, inner(site, stringify!($field)))),* }
            }
            fn in_c(&self) -> String {
                String::new() $(+ &self.$field.in_c())*
            }
            fn in_js(&self) -> String {
                js_variant("", "fields", &[$((stringify!($field), self.$field.in_js())),*])
            }
        }
    };
}

macro_rules! sample_enum {
    ($name:ident { $(
        $index:literal $variant:ident $form:ident [$($declared:tt)*] [$($pattern:tt)*]
        { $($field:ident: $ty:ty)|* }
    ),* }) => {
        #[derive(Serialize, Deserialize)]
        pub enum $name { $($variant $($declared)*),* }

        impl Sample for $name {
            fn random(source: &mut Source, site: u64) -> Self {
                match random_index(source, [$($index),*].len()) {
                    $($index => {
                        $(let $field = Sample::random(source, inner(site ^ $index, stringify!($field)));)*
                        Self::$variant $($pattern)*
                    })*
                    _ => unreachable!(),
                }
            }
            fn in_c(&self) -> String {
                match self {
                    $(Self::$variant $($pattern)* => number($index) $(+ &$field.in_c())*),*
                }
            }
            fn in_js(&self) -> String {
                match self {
                    $(Self::$variant $($pattern)* => js_variant(
                        stringify!($variant),
                        stringify!($form),
                        &[$((stringify!($field), $field.in_js())),*],
                    )),*
                }
            }
        }
    };
}

/// The values of the code at `index`, one after another.
pub fn values<M: Sample>(index: u64, surprise: f64) -> impl Iterator<Item = M> {
    let rng = Rng::with_seed(index ^ surprise.to_bits());
    let mut source = Source { rng, surprise, budget: 0, last: HashMap::new() };
    std::iter::repeat_with(move || {
        source.budget = 25;
        M::random(&mut source, index)
    })
}

/// Saves the profile of the code at `index`.
pub fn train<M: Sample + Serialize + serde::de::DeserializeOwned>(index: u64) {
    let mut profile = rlpc::Profile::new();
    profile.add_series(&Vec::from_iter(values::<M>(index, 0.002).take(120))).unwrap();
    profile.complete::<M>().unwrap();
    profile.save(format!("w{index}.json")).unwrap();
}
