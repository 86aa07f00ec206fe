//! The strings as lists of symbols, with a count of each pair of neighbours.
//!
//! Replacing a pair updates only the counts around each of its occurrences, so all the replacements
//! together take time in proportion to the length of the text.
//!
//! Macros run unoptimised, where hashing and indexing a `Vec` are slow. So the loops here use no
//! hash map, and index boxed slices.

use rlpc_tables::packed::MAX_SYMBOLS;

/// In place of a position or a pair's index, where there is none.
const NONE: u32 = u32::MAX;

/// One symbol of a string, in a doubly linked list. Its *position* is its index in `Text::nodes`.
#[derive(Clone, Copy)]
struct Node {
    symbol: u16,
    previous: u32,
    next: u32,
    /// The index of the pair that starts here, if this occurrence of it is counted.
    pair: u32,
}

/// Two symbols that are, or once were, neighbours.
pub(super) struct Pair {
    pub(super) left: u16,
    pub(super) right: u16,
    /// How often it occurs now, without overlaps: `aaa` holds `aa` once. This never rises.
    pub(super) count: u32,
    /// Where it occurred when it was first counted, in ascending order.
    positions: Vec<u32>,
}

/// One of the two symbols of a pair.
#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

pub(super) struct Text {
    nodes: Box<[Node]>,
    /// The position of each string's first symbol.
    starts: Vec<u32>,
    /// Every pair that has occurred. New ones are added at the end.
    pub(super) pairs: Vec<Pair>,
    /// How often each symbol occurs.
    pub(super) counts: Box<[u32]>,
    /// The sum of `counts`.
    pub(super) len: u32,
    /// For each symbol, the index of the last pair that `count_pairs` filed under it.
    last_pair: Box<[u32]>,
}

impl Text {
    /// Takes strings that are not empty, of symbols below `symbol_count`.
    pub(super) fn new(strings: &[Vec<u16>], symbol_count: usize) -> Self {
        let (mut nodes, mut starts) = (Vec::new(), Vec::new());
        let mut positions = vec![Vec::new(); symbol_count].into_boxed_slice();
        let mut position = 0;
        for string in strings {
            let (first, last) = (position, position + string.len() as u32 - 1);
            starts.push(first);
            for &symbol in string {
                let previous = if position == first { NONE } else { position - 1 };
                let next = if position == last { NONE } else { position + 1 };
                nodes.push(Node { symbol, previous, next, pair: NONE });
                positions[symbol as usize].push(position);
                position += 1;
            }
        }
        let mut text = Self {
            nodes: nodes.into(),
            starts,
            pairs: Vec::new(),
            counts: vec![0; MAX_SYMBOLS.into()].into(),
            len: position,
            last_pair: vec![NONE; MAX_SYMBOLS.into()].into(),
        };
        for (symbol, positions) in positions.iter().enumerate() {
            text.counts[symbol] = positions.len() as u32;
            text.count_pairs(positions, Side::Left);
        }
        text
    }

    /// Replaces each occurrence of the pair at `index` with `symbol`, which is new.
    pub(super) fn replace(&mut self, index: usize, symbol: u16) {
        let Pair { left, right, count, .. } = self.pairs[index];
        let (mut replaced, mut before) = (Vec::new(), Vec::new());
        for position in std::mem::take(&mut self.pairs[index].positions) {
            let Node { previous, next: second, pair, .. } = self.nodes[position as usize];
            if pair as usize != index {
                continue;
            }
            self.uncount_pair(position);
            self.uncount_pair(second);
            if previous != NONE && self.nodes[previous as usize].symbol != symbol {
                self.uncount_pair(previous);
                before.push(previous);
            }
            let next = self.nodes[second as usize].next;
            self.nodes[position as usize] = Node { symbol, previous, next, pair: NONE };
            if next != NONE {
                self.nodes[next as usize].previous = position;
            }
            replaced.push(position);
        }
        self.count_pairs(&replaced, Side::Left);
        self.count_pairs(&before, Side::Right);
        self.counts[left as usize] -= count;
        self.counts[right as usize] -= count;
        self.counts[symbol as usize] = count;
        self.len -= count;
    }

    /// The symbols of each string.
    pub(super) fn strings(&self) -> Vec<Vec<u16>> {
        let string = |&(mut position): &u32| {
            let mut symbols = Vec::new();
            while position != NONE {
                symbols.push(self.nodes[position as usize].symbol);
                position = self.nodes[position as usize].next;
            }
            symbols
        };
        self.starts.iter().map(string).collect()
    }

    /// Counts the pairs that start at `positions`, which ascend. These pairs are all new, and have
    /// the same symbol on the side `shared`. So the other symbol is enough to tell them apart.
    fn count_pairs(&mut self, positions: &[u32], shared: Side) {
        let first_new = self.pairs.len() as u32;
        for &position in positions {
            let Node { symbol: left, previous, next, .. } = self.nodes[position as usize];
            if next == NONE {
                continue;
            }
            let right = self.nodes[next as usize].symbol;
            let index = match shared {
                Side::Left => &mut self.last_pair[right as usize],
                Side::Right => &mut self.last_pair[left as usize],
            };
            if *index == NONE || *index < first_new {
                *index = self.pairs.len() as u32;
                self.pairs.push(Pair { left, right, count: 0, positions: Vec::new() });
            }
            let overlaps = previous != NONE && self.nodes[previous as usize].pair == *index;
            if !overlaps {
                let pair = &mut self.pairs[*index as usize];
                pair.count += 1;
                pair.positions.push(position);
                self.nodes[position as usize].pair = *index;
            }
        }
    }

    /// Stops counting the pair that starts at `position`.
    fn uncount_pair(&mut self, position: u32) {
        let pair = &mut self.nodes[position as usize].pair;
        if *pair != NONE {
            self.pairs[*pair as usize].count -= 1;
            *pair = NONE;
        }
    }
}
