//! What it costs to have many codes: `light FILE`, for a file of text.
//!
//! It times reading with a code for each preceding byte, and making a `Codebook` for one block.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use rlpc::{BitRead, BitReader, BitWriter, Code, CodeRef, Codebook};
use rlpc_bench::{Race, Table, cpu_name};
use rlpc_runtime::internals::Kernel;
use rlpc_solver::Problem;

const BUDGET: Duration = Duration::from_secs(1);
const BLOCK: usize = 8192;

/// For each preceding byte and each value of the next eight bits: a symbol and its length.
type FlatTable = [[[u8; 2]; 256]; 256];

fn main() -> Result<()> {
    let path = std::env::args().nth(1).context("usage: light FILE")?;
    let text = std::fs::read(&path).with_context(|| format!("cannot read {path}"))?;
    ensure!(text.len() >= BLOCK, "{path} must have at least {BLOCK} bytes");
    println!("{}, with the kernel {}\n", cpu_name(), rlpc::kernel_name());
    println!("{}\n{}", contexts(&text)?, fresh_codebook(&text)?);
    Ok(())
}

/// The best code with `max_distinct` lengths of up to eight bits, for the bytes that have a count.
fn code(counts: &[u64; 256], max_distinct: usize) -> Result<Codebook<u8>> {
    let (symbols, weights): (Vec<u8>, Vec<u64>) =
        (0..=255).zip(counts).filter(|(_, count)| **count > 0).unzip();
    if symbols.is_empty() {
        return Ok(Codebook::from_lengths([1])?);
    }
    let solution = Problem::new(&weights).lengths(1..=8).max_distinct(max_distinct).solve()?;
    Ok(Codebook::from_pairs(symbols.into_iter().zip(solution.lengths().iter().copied()))?)
}

fn contexts(text: &[u8]) -> Result<Table> {
    let pairs = || [0].iter().chain(text).map(|&byte| usize::from(byte)).zip(text.iter().copied());
    let mut counts = vec![[0; 256]; 256];
    pairs().for_each(|(context, byte)| counts[context][usize::from(byte)] += 1);
    let books = counts.iter().map(|counts| code(counts, 3)).collect::<Result<Vec<_>>>()?;
    let books: &[Codebook<u8>; 256] = books.as_slice().try_into()?;
    let refs: &[CodeRef<'_, u8>; 256] = &books.each_ref().map(Code::code_ref);
    let flat: &FlatTable = &books.each_ref().map(|book| {
        let entry = |bits: usize| book.decode_word((bits as u64) << 56).unwrap_or_default().into();
        std::array::from_fn(entry)
    });
    let apart: &[Box<[[u8; 2]; 256]>; 256] = &flat.map(Box::new);

    let mut writer = BitWriter::new(Vec::new());
    pairs().try_for_each(|(context, byte)| books[context].write(&mut writer, byte))?;
    let bytes = &writer.finish()?[..];

    let mut outputs = [(); 4].map(|()| vec![0; text.len()]);
    let [by_hand, by_pointer, by_ref, by_book] = &mut outputs;
    let mut race = Race::default();
    race.add(|| read_all(bytes, by_hand, |context, reader| read_by_hand(&flat[context], reader)));
    race.add(|| {
        read_all(bytes, by_pointer, |context, reader| read_by_hand(&apart[context], reader))
    });
    race.add(|| read_all(bytes, by_ref, |context, reader| refs[context].read(reader).ok()));
    race.add(|| read_all(bytes, by_book, |context, reader| books[context].read(reader).ok()));
    let times = race.run(BUDGET);
    ensure!(outputs.iter().all(|output| output == text), "a decoder gave other bytes");

    let mut table = Table::new(["a code for each preceding byte", "ns a symbol", "speed"]);
    let names =
        ["by hand, one flat table", "by hand, a pointer to each table", "`CodeRef`", "`Codebook`"];
    for (name, time) in names.iter().zip(&times) {
        let each = 1e9 * time / text.len() as f64;
        table.row([name.to_string(), format!("{each:.2}"), format!("{:.2}", times[0] / time)]);
    }
    Ok(table)
}

/// Fills `out`, giving `read` the byte before each one.
#[inline(never)]
fn read_all(
    bytes: &[u8],
    out: &mut [u8],
    read: impl Fn(usize, &mut BitReader<&[u8]>) -> Option<u8>,
) {
    let mut reader = BitReader::new(bytes);
    let mut context = 0;
    for place in out {
        let Some(byte) = read(usize::from(context), &mut reader) else { return };
        (*place, context) = (byte, byte);
    }
}

/// What a program would do for itself: one look-up, and a check that the bits are a codeword.
#[inline(always)]
fn read_by_hand(table: &[[u8; 2]; 256], reader: &mut BitReader<&[u8]>) -> Option<u8> {
    let (window, valid) = reader.peek(8).ok()?;
    let [symbol, length] = table[(window >> 56) as usize];
    (1..=valid).contains(&length.into()).then(|| {
        reader.consume(length.into());
        symbol
    })
}

/// Unpacks a block of the text's 64 commonest bytes, with and without making its code first.
fn fresh_codebook(text: &[u8]) -> Result<Table> {
    let mut counts = [0; 256];
    text.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    let mut by_count: Vec<usize> = (0..256).collect();
    by_count.sort_by_key(|&byte| std::cmp::Reverse(counts[byte]));
    by_count[64..].iter().for_each(|&byte| counts[byte] = 0);
    let common = text.iter().copied().filter(|&byte| counts[usize::from(byte)] > 0);
    let block: Vec<u8> = common.cycle().take(BLOCK).collect();

    let mut table = Table::new(["kernel", "lengths", "unpack, ns", "with a new code, ns", "ratio"]);
    let kernels = Kernel::available().take(2);
    for (kernel, max_distinct) in kernels.flat_map(|kernel| [2, 3, 4].map(|count| (kernel, count)))
    {
        let book = code(&counts, max_distinct)?;
        let pairs = Vec::from_iter(book.symbols().iter().copied().zip(book.lengths().to_vec()));
        let frame = book.pack(&block)?;
        let (mut kept, mut fresh) = (vec![0; BLOCK], vec![0; BLOCK]);
        let mut race = Race::default();
        race.add(|| _ = black_box(kernel.unpack_into(&book, black_box(&frame), &mut kept)));
        race.add(|| {
            let book = Codebook::from_pairs(black_box(&pairs).iter().copied());
            _ = black_box(
                book.and_then(|book| kernel.unpack_into(&book, black_box(&frame), &mut fresh)),
            );
        });
        let times = race.run(BUDGET / 3);
        ensure!(kept == block && fresh == block, "a block unpacked to other bytes");
        let [alone, both] = [times[0], times[1]].map(|time| format!("{:.0}", 1e9 * time));
        let ratio = format!("{:.2}", times[1] / times[0]);
        table.row([kernel.name().to_owned(), max_distinct.to_string(), alone, both, ratio]);
    }
    Ok(table)
}
