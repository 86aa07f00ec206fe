//! Tables that are wrong give an error, a panic or other symbols, and never touch memory out of
//! bounds. Safe code can write such tables, so this is part of the runtime's soundness.
//!
//! Each case starts from a right code and damages one to three of its parts. CI also runs this
//! under AddressSanitizer, without overflow checks, where a stray access ends the process.

#![cfg(panic = "unwind")]

use std::panic::{self, AssertUnwindSafe};

use fastrand::Rng;
use rlpc_runtime::internals::Kernel;
use rlpc_runtime::v1::BYTE_TABLES_LEN;
use rlpc_runtime::v2::{Alphabet, Level, NO_SLOT, Tables};
use rlpc_runtime::{BitReader, BitWriter, Code, Codebook, Result};
use rlpc_tables::tree::{self, TreeNode};
use rlpc_tables::{DecodeTable, EncodeTable, RunTable, levels};

const CASES: u64 = if cfg!(debug_assertions) { 150 } else { 1_000 };

/// A code over the numbers from 0, each its own slot, with every table of `v1` and of `v2`.
#[derive(Clone)]
struct HandWritten {
    is_v1: bool,
    fingerprint: u32,
    symbols: Vec<u32>,
    lengths: Vec<u8>,
    levels: Vec<Level>,
    /// Four bytes for each slot, in the layout of `v1`.
    wide_ranks: Vec<u8>,
    /// The ranks, the slots, and the tables to encode, to decode runs and to decode one codeword.
    /// A code of over 256 symbols has none.
    byte_tables: Option<[Vec<u8>; 5]>,
    /// The first four of those in a row.
    v1_byte_tables: Option<Box<[u8; BYTE_TABLES_LEN]>>,
    /// The nodes of a tree, and the rank in each of its places.
    tree: Option<(Vec<TreeNode>, Vec<u8>)>,
}

impl HandWritten {
    fn new(is_v1: bool, lengths: Vec<u8>) -> Self {
        let fingerprint = Codebook::<u32>::from_lengths(&lengths).unwrap().fingerprint();
        let mut levels = Vec::new();
        levels::build(2, &lengths, |level| levels.push(level)).unwrap();
        // The lengths are sorted, so each symbol is its own rank as well.
        let symbols = Vec::from_iter(0..lengths.len() as u32);
        let wide_ranks = symbols.iter().flat_map(|rank| (rank << 8).to_le_bytes()).collect();
        let byte_tables = (symbols.len() <= 256).then(|| {
            let slots = Vec::from_iter(0..=255);
            let mut ranks = slots.clone();
            ranks[symbols.len()..].fill(255);
            let run_bits = if is_v1 { 12 } else { RunTable::kept_bits(&levels, symbols.len()) };
            let (mut words, mut runs) = (vec![0; 2048], vec![0; RunTable::len_for(run_bits)]);
            let mut singles = [0; DecodeTable::LEN];
            EncodeTable::fill(&levels, &slots, &mut words);
            RunTable::fill(&levels, &slots, &mut runs);
            DecodeTable::fill(&levels, &slots, &mut singles);
            let mut tables = [ranks, slots, words, runs, singles.to_vec()];
            if !is_v1 {
                // In `v2` the first three tables end with the last symbol.
                for (table, entry_len) in tables.iter_mut().zip([1, 1, 8]) {
                    table.truncate(entry_len * symbols.len());
                }
            }
            tables
        });
        let v1_byte_tables =
            byte_tables.as_ref().filter(|_| is_v1).map(|t| t[..4].concat().try_into().unwrap());
        Self {
            is_v1,
            fingerprint,
            symbols,
            lengths,
            levels,
            wide_ranks,
            byte_tables,
            v1_byte_tables,
            tree: None,
        }
    }

    /// A code of 31 symbols, with a tree that has each kind of pass.
    fn with_a_tree() -> Self {
        use TreeNode::{Escape, Fork, Leaf};

        let (narrow, wide) = (Leaf { width: 1, symbols: 2 }, Leaf { width: 5, symbols: 21 });
        let nodes = vec![Fork, Escape { width: 1 }, narrow, Escape { width: 3 }, wide];
        let code = Self::new(false, tree::lengths(&nodes).collect());
        Self { tree: Some((nodes, (0..31).collect())), ..code }
    }

    fn damage(&mut self, rng: &mut Rng) {
        let number = match rng.u8(..3) {
            0 => rng.u64(..70),
            1 => (1_u64 << rng.u32(..64)).wrapping_add(rng.u64(..3)).wrapping_sub(1),
            _ => rng.u64(..),
        };
        if let Some((nodes, ranks)) = &mut self.tree {
            let (node, width) = (rng.usize(..nodes.len()), rng.u8(..11));
            match rng.u8(..6) {
                0 => nodes[node] = TreeNode::Leaf { width, symbols: number as u16 },
                1 => nodes[node] = TreeNode::Escape { width },
                2 => drop(nodes.splice(node..node, [TreeNode::Fork].repeat(number as usize % 70))),
                3 => drop(nodes.remove(node)),
                4 => ranks.resize(number as usize % 700, rng.u8(..)),
                _ => scramble(rng, ranks),
            }
            return;
        }
        let level = rng.usize(..self.levels.len().max(1));
        match (rng.u8(..9), self.levels.get_mut(level)) {
            (0, Some(level)) => level.length = number as u8,
            (1, Some(level)) => level.count = number as u32,
            (2, Some(level)) => level.first_rank = number as u32,
            (3, Some(level)) => level.first_codeword = number,
            (4, Some(_)) if rng.bool() => drop(self.levels.remove(level)),
            (4, _) => self.levels.reverse(),
            (5, _) => scramble(rng, &mut self.wide_ranks),
            _ if self.is_v1 => {
                self.v1_byte_tables.iter_mut().for_each(|bytes| scramble(rng, &mut bytes[..]));
            }
            (kind, _) => {
                let Some(tables) = &mut self.byte_tables else { return };
                let table = &mut tables[rng.usize(..5)];
                match kind {
                    6 => table.resize(number as usize % 700, rng.u8(..)),
                    _ => scramble(rng, table),
                }
            }
        }
    }
}

/// Overwrites a random part of `bytes`.
fn scramble(rng: &mut Rng, bytes: &mut [u8]) {
    let start = if rng.bool() { 0 } else { rng.usize(..=bytes.len()) };
    let end = rng.usize(start..=bytes.len());
    rng.fill(&mut bytes[start..end]);
}

impl Alphabet<u32> for HandWritten {
    fn tables(&self) -> Tables<'_> {
        if self.is_v1 {
            let bytes = self.v1_byte_tables.as_deref();
            return Tables::new(2, self.fingerprint, &self.levels, &self.wide_ranks, bytes);
        }
        let mut tables = Tables::define(2, self.fingerprint, &self.levels);
        if let Some((nodes, ranks)) = &self.tree {
            tables = tables.define_tree(nodes, ranks);
        }
        let Some([ranks, slots, words, runs, singles]) = &self.byte_tables else { return tables };
        let mut tables = tables.with_byte_slots(ranks, slots).with_encode_table(words);
        if let Ok(singles) = singles[..].try_into() {
            tables = tables.with_decode_table(singles);
        }
        // Without a run table, a long stream builds one from the levels.
        if self.fingerprint.is_multiple_of(2) { tables.with_run_table(runs) } else { tables }
    }

    fn declared_symbols(&self) -> &[u32] {
        &self.symbols
    }

    fn declared_lengths(&self) -> &[u8] {
        &self.lengths
    }

    fn slot_of(&self, symbol: &u32) -> u32 {
        *symbol
    }

    fn rlpc_rank_in_slot(&self, slot: u32) -> u32 {
        let entry = self.wide_ranks.as_chunks().0.get(slot as usize);
        entry.map_or(NO_SLOT, |&entry| u32::from_le_bytes(entry) >> 8)
    }

    fn symbol_at_rank(&self, rank: u32) -> u32 {
        rank
    }
}

impl Code<u32> for HandWritten {}

/// The same tables for a code over `u8`. Its loops work directly in the caller's slices.
struct OverBytes<'a>(&'a HandWritten);

impl Alphabet<u8> for OverBytes<'_> {
    fn tables(&self) -> Tables<'_> {
        self.0.tables()
    }

    fn declared_symbols(&self) -> &[u8] {
        &[]
    }

    fn declared_lengths(&self) -> &[u8] {
        &[]
    }

    fn slot_of(&self, symbol: &u8) -> u32 {
        (*symbol).into()
    }

    fn rlpc_rank_in_slot(&self, slot: u32) -> u32 {
        self.0.rlpc_rank_in_slot(slot)
    }

    fn symbol_at_rank(&self, rank: u32) -> u8 {
        rank as u8
    }

    fn as_slots<'a>(&self, symbols: &'a [u8]) -> Option<&'a [u8]> {
        Some(symbols)
    }

    fn as_slots_mut<'a>(&self, symbols: &'a mut [u8]) -> Option<&'a mut [u8]> {
        Some(symbols)
    }
}

impl Code<u8> for OverBytes<'_> {}

/// Sorted lengths of a prefix code, for lanes of any width.
fn random_lengths(rng: &mut Rng) -> Vec<u8> {
    let limit = if rng.u8(..30) == 0 { 70_000 } else { *rng.choice(&[3, 40, 256, 900]).unwrap() };
    let (mut lengths, mut nodes, mut length) = (Vec::new(), 1_usize, 0);
    loop {
        let width = rng.u8(1..=9);
        length += width;
        nodes = (nodes << width).min(1 << 20);
        let count = rng.usize(..nodes).min(limit - lengths.len()).max(1);
        lengths.extend(std::iter::repeat_n(length, count));
        nodes -= count;
        if lengths.len() == limit || length > 50 {
            return lengths;
        }
    }
}

/// How many calls gave the right answer, another one or an error, and a panic.
#[derive(Debug, Default)]
struct Outcomes {
    right: usize,
    wrong: usize,
    panics: usize,
}

impl Outcomes {
    fn record(&mut self, call: impl FnOnce() -> Result<bool>) {
        match panic::catch_unwind(AssertUnwindSafe(call)) {
            Ok(Ok(true)) => self.right += 1,
            Ok(_) => self.wrong += 1,
            Err(_) => self.panics += 1,
        }
    }

    /// Tries `code` over `u32` or, for about half of the codes that are small enough, over `u8`.
    fn record_code(&mut self, code: &HandWritten, right: &HandWritten, symbols: &[u32]) {
        if right.byte_tables.is_none() || right.fingerprint & 2 == 0 {
            return self.record_calls(code, right, symbols);
        }
        let bytes = Vec::from_iter(symbols.iter().map(|&symbol| symbol as u8));
        self.record_calls(&OverBytes(code), &OverBytes(right), &bytes);
    }

    /// Makes every call of `code`, on `symbols` and on what the `right` code makes of them.
    fn record_calls<S: Copy + Eq, C: Code<S>>(&mut self, code: &C, right: &C, symbols: &[S]) {
        let (frame, stream) = (right.pack(symbols).unwrap(), right.encode(symbols).unwrap());
        let (mut bytes, mut out) = (vec![0; 2 * frame.len()], symbols.to_vec());
        for kernel in Kernel::available() {
            self.record(|| {
                kernel.pack_into(code, symbols, &mut bytes).map(|n| bytes[..n] == frame)
            });
            self.record(|| kernel.unpack_into(code, &frame, &mut out).map(|_| out == symbols));
            self.record(|| {
                let (open, last) = (kernel.open(code, &frame)?, symbols.len() - 1);
                Ok(open.get(last / 2)? == symbols[last / 2] && open.get(last)? == symbols[last])
            });
        }
        self.record(|| {
            let (start, out) = (symbols.len() / 3, &mut out[symbols.len() / 3..]);
            code.open(&frame)?.unpack_range_into(start, out).map(|()| *out == symbols[start..])
        });
        self.record(|| Ok(code.open(&frame)?.iter().eq(symbols.iter().map(|&symbol| Ok(symbol)))));
        if right.decode_to_end_into(&stream, &mut out).is_ok() {
            self.record(|| code.decode_to_end_into(&stream, &mut out).map(|_| out == symbols));
        }
        self.record(|| code.encode_into(symbols, &mut bytes).map(|n| bytes[..n] == stream));
        self.record(|| code.decode_into(&stream, &mut out).map(|()| out == symbols));
        self.record(|| {
            let (mut reader, mut writer) = (BitReader::new(&stream), BitWriter::new(Vec::new()));
            for _ in symbols {
                code.write(&mut writer, code.code_ref().read(&mut reader)?)?;
            }
            Ok(writer.finish()? == stream)
        });
    }
}

#[test]
fn wrong_tables_touch_no_memory_out_of_bounds() {
    let (mut undamaged, mut damaged) = (Outcomes::default(), Outcomes::default());
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    for seed in 0..CASES {
        let rng = &mut Rng::with_seed(seed);
        let right = match seed % 7 {
            0 => HandWritten::with_a_tree(),
            _ => HandWritten::new(seed % 2 == 0, random_lengths(rng)),
        };
        let count = *rng.choice(&[20, 200, 1_024, 1_500, 9_000]).unwrap();
        let symbols = Vec::from_iter((0..count).map(|_| {
            let level = rng.choice(&right.levels).unwrap();
            level.first_rank + rng.u32(..level.count)
        }));
        if seed % 5 == 0 {
            undamaged.record_code(&right, &right, &symbols);
        }
        let mut code = right.clone();
        (0..rng.u8(1..=3)).for_each(|_| code.damage(rng));
        damaged.record_code(&code, &right, &symbols);
    }
    panic::set_hook(report_panic);
    println!("undamaged: {undamaged:?}\ndamaged: {damaged:?}");
    assert_eq!((undamaged.wrong, undamaged.panics), (0, 0), "the test's own tables are wrong");
    assert!(damaged.wrong > CASES as usize && damaged.panics > 0, "the damage went unnoticed");
}
