//! Measures how fast codes unpack on this machine.
//!
//! Every code unpacks the same message, drawn at random by the weights. The codes take turns, and
//! each keeps its best time, so that a busy moment does not fall on one of them alone.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use rlpc::solver::{Solution, SolvedTree};
use rlpc::{Code, Codebook, CodebookSymbol};
use rlpc_compress::ByteCode;

/// Too many for a branch predictor to learn, and few enough to stay in the cache.
const MESSAGE_SYMBOLS: usize = 1 << 17;
const TIME_FOR_EACH_CODE: Duration = Duration::from_millis(40);
const MIN_ROUNDS: usize = 3;

/// A code, and the tree that its frames follow if it has one.
pub(super) type TimedCode<'a> = (&'a Solution, Option<&'a SolvedTree>);

/// Each code's speed in symbols a second, on the narrowest integers that hold the alphabet.
pub(super) fn measure(codes: &[TimedCode<'_>], shares: &[f64]) -> Result<Vec<f64>> {
    match shares.len() {
        ..=0x100 => race::<u8>(codes, shares),
        0x101..=0x1_0000 => race::<u16>(codes, shares),
        _ => race::<u32>(codes, shares),
    }
}

fn race<S: CodebookSymbol>(codes: &[TimedCode<'_>], shares: &[f64]) -> Result<Vec<f64>> {
    let books = codes.iter().map(|(code, tree)| match tree {
        Some(SolvedTree { nodes, positions }) => {
            let stored = ByteCode::store_tree(nodes, positions.iter().copied());
            Codebook::<S>::from_bytes(&stored).map(|(book, _)| book)
        }
        None => Codebook::from_lengths(code.lengths()),
    });
    let books = books.collect::<Result<Vec<_>, _>>()?;
    let message: Vec<S> = draw(shares).map(|index| books[0].symbols()[index]).collect();
    let frames = books.iter().map(|book| book.pack(&message)).collect::<Result<Vec<_>, _>>()?;

    let mut unpacked = vec![message[0]; message.len()];
    let mut best_times = vec![Duration::MAX; books.len()];
    let end = Instant::now() + TIME_FOR_EACH_CODE * books.len() as u32;
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || Instant::now() < end) {
        for ((book, frame), best) in books.iter().zip(&frames).zip(&mut best_times) {
            let start = Instant::now();
            book.unpack_into(black_box(frame), black_box(&mut unpacked))?;
            *best = start.elapsed().clamp(Duration::from_nanos(1), *best);
            ensure!(unpacked == message, "a frame unpacked wrongly, which is a bug in rlpc");
        }
    }
    Ok(best_times.iter().map(|time| message.len() as f64 / time.as_secs_f64()).collect())
}

/// Random indices, each with the probability in `shares`. The seed is fixed.
fn draw(shares: &[f64]) -> impl Iterator<Item = usize> {
    let accumulate = |sum: &mut f64, share: &f64| {
        *sum += share;
        Some(*sum)
    };
    let bounds: Vec<f64> = shares[..shares.len() - 1].iter().scan(0.0, accumulate).collect();
    let mut random = fastrand::Rng::with_seed(0);
    (0..MESSAGE_SYMBOLS).map(move |_| {
        let point = random.f64();
        bounds.partition_point(|&bound| bound <= point)
    })
}
