//! Random messages.

use fastrand::Rng;

use crate::{Exact, Expr, Marker, Message, Numbers, Point, Shapes};

/// Makes messages: usual ones, such as training saw, or any that the type can hold.
pub struct Generator {
    rng: Rng,
    is_usual: bool,
}

impl Generator {
    pub fn usual(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), is_usual: true }
    }

    pub fn any(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), is_usual: false }
    }

    pub fn message(&mut self) -> Message {
        match self.rng.u8(..if self.is_usual { 8 } else { 9 }) {
            0 => Message::Ping,
            1 | 2 => Message::Move {
                id: self.number(8) as u8,
                dx: self.signed(9) as i16,
                dy: self.signed(300) as i16,
            },
            3 | 4 => Message::Chat(self.text(300)),
            5 => Message::Numbers(Box::new(self.numbers())),
            6 => Message::Shapes(Box::new(self.shapes())),
            7 => Message::Formula(self.expr(4), self.option(|it| it.expr(1))),
            _ => Message::Rare(vec![None, Some(self.numbers())], self.shapes(), self.expr(3)),
        }
    }

    fn is_odd(&mut self) -> bool {
        !self.is_usual && self.rng.bool()
    }

    /// A number below `usual`, with favourites and gaps; or any bits, often near a power of two.
    fn number(&mut self, usual: u128) -> u128 {
        if self.is_odd() {
            let near_power =
                (1_u128 << self.rng.u32(..128)).wrapping_add(self.rng.u128(..3)).wrapping_sub(2);
            return *self
                .rng
                .choice(&[
                    near_power,
                    self.rng.clone().u128(..),
                    usual + self.rng.clone().u128(..usual),
                ])
                .unwrap();
        }
        if self.rng.bool() { usual / self.rng.u128(2..5) } else { self.rng.u128(..usual) }
    }

    fn signed(&mut self, usual: u128) -> i128 {
        self.number(2 * usual).wrapping_sub(usual) as i128
    }

    fn option<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.rng.u8(..4) > 0).then(|| make(self))
    }

    fn text(&mut self, longest: usize) -> String {
        if self.is_odd() {
            let count = self.rng.usize(..=longest / 4);
            return (0..count).map(|_| self.rng.char(..)).collect();
        }
        match self
            .rng
            .choice(["", "ok", "retry", "battery is low", "battery is full"])
            .filter(|_| self.rng.bool())
        {
            Some(frequent) => frequent.to_owned(),
            None => (0..self.rng.usize(1..12)).map(|_| self.rng.char('a'..='h')).collect(),
        }
    }

    fn numbers(&mut self) -> Numbers {
        let [a, b, c, d, e, f] =
            [250, 1000, 1 << 30, 1 << 60, 1 << 66, 9].map(|usual| self.number(usual));
        let [g, h, i, j, k, l] =
            [127, 500, 1 << 20, 1 << 62, 1 << 64, 9].map(|usual| self.signed(usual));
        let (single, double) = match self.is_odd() {
            true => (f32::from_bits(self.rng.u32(..)), f64::from_bits(self.rng.u64(..))),
            false => (self.signed(40) as f32 / 4.0, 1.0 + self.rng.f64()),
        };
        Numbers {
            unsigned: (a as u8, b as u16, c as u32, d as u64, e, f as u32 as usize),
            signed: (g as i8, h as i16, i as i32, j as i64, k, l as i32 as isize),
            single: self.option(|_| Exact(single)),
            double: Exact(double),
            letter: if self.is_odd() { self.rng.char(..) } else { self.rng.char('a'..='z') },
            flag: self.rng.bool(),
        }
    }

    fn shapes(&mut self) -> Shapes {
        let [units, samples, tags, blob] = [3, 9, 3, 6].map(|count| self.rng.usize(..count));
        Shapes {
            marker: Marker,
            units: vec![(); units],
            nested: self.option(|it| it.option(|_| ())),
            // Training never sees `None` here.
            point: (!self.is_odd()).then(|| Point(self.signed(50) as i32, self.signed(50) as i32)),
            name: self.option(|it| it.text(24).as_str().try_into().unwrap()),
            samples: (0..samples).map(|_| self.number(4096) as u16).collect(),
            tags: (0..tags).map(|_| (self.text(40), self.option(|it| it.rng.bool()))).collect(),
            blob: (0..blob).map(|_| self.number(16) as u8).collect(),
            digest: std::array::from_fn(|_| self.rng.u8(..)),
            address: [10, 0, self.number(4) as u8, self.rng.u8(..)].into(),
            outcome: if self.is_odd() { Err(self.text(40)) } else { Ok(self.number(3) as u8) },
        }
    }

    fn expr(&mut self, depth: u8) -> Expr {
        match self.rng.u8(..if depth == 0 { 1 } else { 4 }) {
            0 => Expr::Number(self.signed(20) as i32),
            1 => Expr::Negate(Box::new(self.expr(depth - 1))),
            2 => Expr::Add(Box::new(self.expr(depth - 1)), Box::new(self.expr(depth - 1))),
            _ => {
                let arguments = (0..self.rng.u8(..3)).map(|_| self.expr(depth - 1)).collect();
                Expr::Call { name: self.text(40), arguments }
            }
        }
    }
}
