//! The stack that each `_into` call uses: the stack is filled with a pattern first, and afterwards
//! shows how far the call overwrote it.

use std::hint::black_box;
use std::iter;

use anyhow::Result;
use rlpc::{Code, Codebook, CodebookSymbol};
use rlpc_bench::Table;

const DEPTH: usize = 1 << 18;
const PAINT: u8 = 0xA5;

pub(crate) fn measure() -> Result<Table> {
    let calls = ["`pack_into`", "`unpack_into`", "`get`", "`encode_into`", "`decode_into`"];
    let mut table = Table::new(["alphabet", "symbols"].iter().chain(&calls));
    for count in [1024, 1 << 16] {
        table.row(lengths_row::<u8>("up to 256", 256, count)?);
        table.row(lengths_row::<u16>("up to 65,536", 1 << 16, count)?);
        table.row(lengths_row::<u32>("larger", 1 << 17, count)?);
        table.row(tree_row(count)?);
    }
    Ok(table)
}

fn lengths_row<S: CodebookSymbol>(name: &str, size: usize, count: usize) -> Result<Vec<String>> {
    // Each length takes half of the symbols that reach it, so splits nest as deeply as they can.
    let lengths: Vec<u8> =
        (1..=size).map(|length| if length < 12 { length as u8 } else { 30 }).collect();
    let book = Codebook::<S>::from_lengths(lengths)?;
    let symbols: Vec<S> = (1..=count).map(|place| (place.trailing_zeros() as u8).into()).collect();
    row(name, &book, &symbols)
}

fn tree_row(count: usize) -> Result<Vec<String>> {
    const SYMBOLS: u8 = 33;
    // With Fibonacci's numbers as counts, the smallest tree has a level for each symbol but one.
    let counts = iter::successors(Some((1, 2)), |&(a, b)| Some((b, a + b))).map(|pair| pair.0);
    let runs = (0..SYMBOLS).zip(counts).flat_map(|(symbol, count)| iter::repeat_n(symbol, count));
    let book = Codebook::fit_within(&Vec::from_iter(runs), 0.0)?;
    row("the deepest tree", &book, &Vec::from_iter((0..SYMBOLS).rev().cycle().take(count)))
}

fn row<S: CodebookSymbol>(name: &str, book: &Codebook<S>, symbols: &[S]) -> Result<Vec<String>> {
    let (frame, stream, count) = (book.pack(symbols)?, book.encode(symbols)?, symbols.len());
    let (mut bytes, mut out, open) = (frame.clone(), symbols.to_vec(), book.open(&frame)?);
    let used = [
        used_by(&mut || book.pack_into(symbols, &mut bytes).is_ok()),
        used_by(&mut || book.unpack_into(&frame, &mut out).is_ok()),
        used_by(&mut || open.get(count - 1).is_ok()),
        used_by(&mut || book.encode_into(symbols, &mut bytes).is_ok()),
        used_by(&mut || book.decode_into(&stream, &mut out).is_ok()),
    ];
    let count = if count > 1024 { "more" } else { "up to 1,024" };
    let cells = used.map(|bytes| format!("{:.1}", bytes as f64 / 1024.0));
    Ok([name.to_owned(), count.to_owned()].into_iter().chain(cells).collect())
}

#[inline(never)]
fn used_by(job: &mut dyn FnMut() -> bool) -> usize {
    // A first call may pass through the dynamic linker, or detect the CPU.
    assert!(job());
    let floor = paint();
    black_box(job)();
    // SAFETY: not by the language's rules, since the array is gone. But its bytes are still this
    // thread's stack, and a volatile read of them does what it says on every real machine.
    let is_untouched = |&offset: &usize| unsafe { floor.add(offset).read_volatile() } == PAINT;
    DEPTH - (0..DEPTH).take_while(is_untouched).count()
}

#[inline(never)]
fn paint() -> *const u8 {
    let mut space = [PAINT; DEPTH];
    black_box(space.as_mut_ptr())
}
