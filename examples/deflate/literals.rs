//! Writes bytes as one DEFLATE block with no matches, in the best code of a few lengths.

use rlpc::{BitWrite, BitWriter, Code, Codebook};
use rlpc_solver::Problem;

use crate::Result;
use crate::codes::{DYNAMIC, END_OF_BLOCK, LENGTH_ORDER};

const LONGEST: u8 = 15;

/// We write no distances, and RFC 1951 allows a code with none. But some inflaters insist on a
/// complete one, so we send two codewords of one bit, as zlib does.
const DISTANCE_LENGTHS: [u8; 2] = [1, 1];

/// A stream that holds `data`, whose bytes have codewords of at most `max_distinct` lengths.
pub(crate) fn deflate(data: &[u8], max_distinct: usize) -> Result<Vec<u8>> {
    let symbols = data.iter().map(|&byte| byte.into()).chain([END_OF_BLOCK]);
    let mut lengths = best_lengths(symbols.clone(), max_distinct)?;
    complete(&mut lengths);

    let mut writer = BitWriter::lsb_first(Vec::new());
    writer.write_bits(1, 1)?; // the last block
    writer.write_bits(DYNAMIC, 2)?;
    write_lengths(&mut writer, &lengths)?;
    let code = Codebook::<u16>::from_lengths(lengths)?;
    for symbol in symbols {
        code.write(&mut writer, symbol)?;
    }
    Ok(writer.finish()?)
}

/// A length for each symbol up to the end of block, with 0 for those that do not occur.
fn best_lengths(symbols: impl Iterator<Item = u16>, max_distinct: usize) -> Result<Vec<u8>> {
    let mut counts = [0u64; END_OF_BLOCK as usize + 1];
    symbols.for_each(|symbol| counts[usize::from(symbol)] += 1);
    let problem = Problem::new(counts.iter().filter(|&&count| count > 0));
    let solution = problem.lengths(1..=LONGEST).max_distinct(max_distinct).solve()?;
    let mut solved = solution.lengths().iter().copied();
    let length = |&count: &u64| if count > 0 { solved.next() } else { None };
    Ok(counts.iter().map(length).map(Option::unwrap_or_default).collect())
}

/// Inflaters refuse an incomplete code, and one of few lengths seldom is complete. So the spare
/// codewords go to the symbols for matches, which we never write: one for each set bit of the
/// unused code space. That takes at most 15 of those 29 symbols.
fn complete(lengths: &mut Vec<u8>) {
    let share = |length: u8| 1u32 << (LONGEST - length);
    let used: u32 = lengths.iter().filter(|&&length| length > 0).map(|&length| share(length)).sum();
    lengths.extend((1..=LONGEST).filter(|&length| (share(0) - used) & share(length) != 0));
}

/// Sends each length in four bits, and then those of the distances.
fn write_lengths(writer: &mut impl BitWrite, lengths: &[u8]) -> Result<()> {
    writer.write_bits(lengths.len() as u64 - 257, 5)?;
    writer.write_bits(DISTANCE_LENGTHS.len() as u64 - 1, 5)?;
    writer.write_bits(LENGTH_ORDER.len() as u64 - 4, 4)?;
    for symbol in LENGTH_ORDER {
        writer.write_bits(if symbol < 16 { 4 } else { 0 }, 3)?;
    }
    let length_code = Codebook::<u8>::from_lengths([4; 16])?;
    for &length in lengths.iter().chain(&DISTANCE_LENGTHS) {
        length_code.write(writer, length)?;
    }
    Ok(())
}
