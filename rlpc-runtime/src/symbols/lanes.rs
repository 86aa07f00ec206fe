//! Converts between symbols and the small numbers that bulk loops work on.
//!
//! A *lane* stands for one symbol. It holds the symbol's slot if the code has byte slots, and
//! otherwise its rank, in the narrowest integer that fits. The loops of streams and frames see only
//! lanes, through an [`Input`] or an [`Output`], so they are compiled once for each width of lane.
//! Only the conversions between symbols and lanes are compiled for each code.

use crate::base::tables::Tables;
use crate::kernel::{HasPasses, Kernel, Lane};
use crate::{Error, Unit};

const CACHE_LINE: usize = 64;

/// Lanes of any width.
#[derive(Clone, Copy)]
pub enum Lanes<'a> {
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
}

/// Lanes of any width, to be written.
pub enum LanesMut<'a> {
    U8(&'a mut [u8]),
    U16(&'a mut [u16]),
    U32(&'a mut [u32]),
}

/// A lane type whose slices can be wrapped as [`Lanes`], to pass through a call that is not
/// generic.
pub(crate) trait AnyLane: HasPasses {
    fn erase(lanes: &[Self]) -> Lanes<'_>;
    fn erase_mut(lanes: &mut [Self]) -> LanesMut<'_>;

    /// `lanes` itself, if they are `u16`.
    fn as_words_mut(lanes: &mut [Self]) -> Option<&mut [u16]> {
        match Self::erase_mut(lanes) {
            LanesMut::U16(words) => Some(words),
            _ => None,
        }
    }

    /// `words` itself, if lanes are `u16`.
    fn from_words_mut(_words: &mut [u16]) -> Option<&mut [Self]> {
        None
    }

    /// `slots` itself, if lanes are bytes.
    fn from_slots(_slots: &[u8]) -> Option<&[Self]> {
        None
    }
}

macro_rules! any_lane {
    ($lane:ty => $variant:ident $(, $more:item)?) => {
        impl AnyLane for $lane {
            fn erase(lanes: &[Self]) -> Lanes<'_> {
                Lanes::$variant(lanes)
            }

            fn erase_mut(lanes: &mut [Self]) -> LanesMut<'_> {
                LanesMut::$variant(lanes)
            }

            $($more)?
        }
    };
}

any_lane!(u8 => U8, fn from_slots(slots: &[u8]) -> Option<&[u8]> { Some(slots) });
any_lane!(u16 => U16, fn from_words_mut(words: &mut [u16]) -> Option<&mut [u16]> { Some(words) });
any_lane!(u32 => U32);

/// Evaluates `$body` with `$lane` as the narrowest of `u8`, `u16` and `u32` that holds every rank.
macro_rules! with_lanes {
    ($tables:expr, $lane:ident => $body:expr) => {
        match $tables.len() {
            ..=0x100 => {
                type $lane = u8;
                $body
            }
            ..=0x1_0000 => {
                type $lane = u16;
                $body
            }
            _ => {
                type $lane = u32;
                $body
            }
        }
    };
}
pub(crate) use with_lanes;

/// Writes the low bits of each symbol's number, and returns the `or` of all the numbers. That shows
/// whether any bits were dropped, and takes fewer instructions than a maximum would.
#[inline(always)]
pub(crate) fn narrow<S, L: Lane>(
    symbols: &[S],
    lanes: &mut [L],
    number_of: impl Fn(&S) -> u32,
) -> u32 {
    let count = symbols.len().min(lanes.len());
    let (mut bits, mut index) = (0, 0);
    // Iterators would give the same machine code, but take longer to compile for each code.
    while index < count {
        let number = number_of(&symbols[index]);
        lanes[index] = L::truncate(number);
        bits |= number;
        index += 1;
    }
    bits
}

/// Writes each symbol's slot, and returns whether they all fit a byte. A wider integer is often its
/// own slot, and then this loop gains from being compiled for each kernel.
#[inline(always)]
pub(crate) fn narrow_slots<S>(
    kernel: Kernel,
    symbols: &[S],
    slots: &mut [u8],
    slot_of: impl Fn(&S) -> u32,
) -> bool {
    if const { size_of::<S>() != 2 && size_of::<S>() != 4 } {
        return narrow(symbols, slots, slot_of) <= 0xFF;
    }
    kernel.enter(
        #[inline(always)]
        || narrow(symbols, slots, slot_of) <= 0xFF,
    )
}

#[inline(always)]
pub(crate) fn widen<S, L: Copy>(lanes: &[L], out: &mut [S], symbol_of: impl Fn(L) -> S) {
    let (count, mut index) = (lanes.len().min(out.len()), 0);
    while index < count {
        out[index] = symbol_of(lanes[index]);
        index += 1;
    }
}

/// As [`widen`], where a symbol is often just its slot as a wider integer. The loop then runs as
/// fast as it can store, so it is compiled for each kernel, and its stores are aligned.
#[inline(always)]
pub(crate) fn widen_slots<S>(
    kernel: Kernel,
    slots: &[u8],
    out: &mut [S],
    symbol_of: impl Fn(u8) -> S,
) {
    if const { size_of::<S>() != 2 && size_of::<S>() != 4 } {
        return widen(slots, out, symbol_of);
    }
    let unaligned = out.as_ptr().align_offset(CACHE_LINE).min(out.len()).min(slots.len());
    let (head, out) = out.split_at_mut(unaligned);
    widen(slots, head, &symbol_of);
    kernel.enter(
        #[inline(always)]
        || widen(&slots[unaligned..], out, symbol_of),
    );
}

/// As [`widen`], eight symbols at a time. The compiler does not unroll a long loop that has a
/// bounds check in it, but it does unroll a loop of eight.
#[inline(always)]
pub(crate) fn widen_by_eights<S, L: Copy>(lanes: &[L], out: &mut [S], symbol_of: impl Fn(L) -> S) {
    let ((eights, rest), lanes) = (out.as_chunks_mut::<8>(), lanes.as_chunks::<8>());
    for (out, lanes) in eights.iter_mut().zip(lanes.0) {
        widen(lanes, out, &symbol_of);
    }
    widen(lanes.1, rest, symbol_of);
}

/// The symbols that a bulk loop encodes.
pub(crate) enum Input<'a> {
    /// They are bytes, and are their own slots.
    Slots(&'a [u8]),
    /// Their count, and a function that converts those from some index on, as
    /// `Alphabet::rlpc_to_lanes` does.
    Symbols(usize, &'a dyn Fn(Kernel, usize, LanesMut<'_>) -> bool),
}

impl<'a> Input<'a> {
    pub(crate) fn len(&self) -> usize {
        match *self {
            Self::Slots(slots) => slots.len(),
            Self::Symbols(len, _) => len,
        }
    }

    /// All the lanes, if the symbols need no conversion.
    pub(crate) fn own_lanes<L: AnyLane>(&self) -> Option<&'a [L]> {
        match *self {
            Self::Slots(slots) => L::from_slots(slots),
            Self::Symbols(..) => None,
        }
    }

    /// Fills `lanes` from the symbol at `start` on. Returns false if it saw an unknown symbol.
    pub(crate) fn copy_to<L: AnyLane>(
        &self,
        kernel: Kernel,
        start: usize,
        lanes: &mut [L],
    ) -> bool {
        match *self {
            Self::Slots(slots) => {
                lanes.iter_mut().zip(&slots[start..]).for_each(|(lane, &slot)| *lane = slot.into());
                true
            }
            Self::Symbols(_, convert) => convert(kernel, start, L::erase_mut(lanes)),
        }
    }

    /// The error for the first symbol from `start` on that is not in the alphabet.
    #[cold]
    pub(crate) fn unknown_symbol(&self, tables: &Tables<'_>, start: usize) -> Error {
        let known = with_lanes!(tables, L => self.count_known::<L>(tables, start));
        Error::UnknownSymbol { at: Unit::Symbol.at((start + known) as u64) }
    }

    fn count_known<L: AnyLane>(&self, tables: &Tables<'_>, start: usize) -> usize {
        let is_known = |&index: &usize| {
            let mut lane = [L::default()];
            self.copy_to(Kernel::best(), index, &mut lane)
                && tables.rank_in_lane(lane[0].into()) < tables.len()
        };
        (start..self.len()).take_while(is_known).count()
    }
}

/// The symbols that a bulk loop decodes.
pub(crate) enum Output<'a> {
    /// They are bytes, and are their own slots.
    Slots(&'a mut [u8]),
    /// They are `u16`, as their lanes are. `ranked` has the symbol of each rank, and then padding
    /// up to a power of two.
    Words { ranked: &'a [u16], symbols: &'a mut [u16] },
    /// Their count, and a function that writes the symbols for some lanes from an index on.
    Symbols(usize, &'a mut dyn FnMut(Kernel, usize, Lanes<'_>)),
}

impl Output<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Slots(slots) => slots.len(),
            Self::Words { symbols, .. } => symbols.len(),
            Self::Symbols(len, _) => *len,
        }
    }

    /// The first `len` symbols.
    pub(crate) fn first(&mut self, len: usize) -> Output<'_> {
        match self {
            Self::Slots(slots) => Output::Slots(&mut slots[..len]),
            Self::Words { ranked, symbols } => {
                Output::Words { ranked, symbols: &mut symbols[..len] }
            }
            Self::Symbols(_, store) => Output::Symbols(len, *store),
        }
    }

    /// The symbols themselves, if they have the type of the lanes.
    pub(crate) fn own_lanes<L: AnyLane>(&mut self) -> Option<&mut [L]> {
        match self {
            Self::Slots(slots) => L::from_bytes_mut(slots),
            Self::Words { symbols, .. } => L::from_words_mut(symbols),
            Self::Symbols(..) => None,
        }
    }

    /// Writes the symbols for `lanes` from `start` on.
    pub(crate) fn store<L: AnyLane>(&mut self, kernel: Kernel, start: usize, lanes: &[L]) {
        match self {
            Self::Slots(slots) => {
                let places = slots[start..].iter_mut().zip(lanes);
                places.for_each(|(slot, &lane)| *slot = lane.into() as u8);
            }
            Self::Words { ranked, symbols } => {
                widen(lanes, &mut symbols[start..], |rank| ranked[rank.into() as usize]);
            }
            Self::Symbols(_, store) => store(kernel, start, L::erase(lanes)),
        }
    }
}

impl Lanes<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::U8(lanes) => lanes.len(),
            Self::U16(lanes) => lanes.len(),
            Self::U32(lanes) => lanes.len(),
        }
    }
}
