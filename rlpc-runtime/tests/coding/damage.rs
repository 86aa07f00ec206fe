//! Every truncation and every flipped bit, on every kernel, with guard pages at both ends of the
//! input and the output.

use fastrand::Rng;
use rlpc_runtime::internals::Kernel;
use rlpc_runtime::{BitReader, Code, Error, Result};
use rlpc_testkit::random::{Case, CaseSymbol, count_near_an_edge, typed};

use crate::fence::{End, Fence};
use crate::trees::every_kind_of_node;

/// One message of one code, and the fences to code it in.
struct Trial<'a, S> {
    case: &'a Case<S>,
    symbols: Vec<S>,
    input: Fence,
    output: Fence,
}

/// What each way of reading made of some bytes. The first is the whole message.
type Outcome<S> = Vec<Result<Vec<S>>>;

fn every_place() -> impl Iterator<Item = (Kernel, End)> {
    Kernel::available().flat_map(|kernel| [(kernel, End::Front), (kernel, End::Back)])
}

fn every_flip(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..8 * bytes.len()).map(|bit| {
        let mut copy = bytes.to_vec();
        copy[bit / 8] ^= 1 << (bit % 8);
        copy
    })
}

/// The first `len` bytes of `frame`, behind a header that claims no more.
fn cut_and_resized(frame: &[u8], len: usize) -> Vec<u8> {
    let mut cut = frame[..len].to_vec();
    let mut ends = (5..).filter(|&at| frame[at] < 128);
    let (start, end) = (ends.next().unwrap() + 1, ends.next().unwrap() + 1);
    for (index, byte) in cut.iter_mut().take(end).skip(start).enumerate() {
        *byte = *byte & 128 | (len >> (7 * index)) as u8 & 127;
    }
    cut
}

impl<'a, S: CaseSymbol> Trial<'a, S> {
    fn new(case: &'a Case<S>, message: &[u32]) -> Self {
        let room = case.book.max_packed_len(message.len()).max(size_of_val(message));
        Self { case, symbols: typed(message), input: Fence::new(room), output: Fence::new(room) }
    }

    /// Packs, encodes and reads back with buffers of the exact size, and of one byte too few.
    fn check_sound(&mut self) {
        let book = &self.case.book;
        let (frame, stream) =
            (book.pack(&self.symbols).unwrap(), book.encode(&self.symbols).unwrap());
        for (kernel, end) in every_place() {
            let symbols = self.input.copy(&self.symbols, end);
            let mut check = |bytes: &[u8], write: &dyn Fn(&mut [u8]) -> Result<usize>| {
                let out = self.output.slice(bytes.len(), end);
                out.fill(0xA5);
                assert!(write(out) == Ok(bytes.len()) && out == bytes, "{kernel:?}");
                if let Some(len) = bytes.len().checked_sub(1) {
                    let result = write(self.output.slice(len, end));
                    assert!(matches!(result, Err(Error::BufferTooSmall { .. })), "{kernel:?}");
                }
            };
            check(&frame, &|out| kernel.pack_into(book, symbols, out));
            check(&stream, &|out| book.encode_into(symbols, out));
            let scanned = kernel.open(book, self.input.copy(&frame, end)).unwrap().iter();
            assert!(scanned.eq(self.symbols.iter().copied().map(Ok)), "{kernel:?}");
        }
        assert!(self.read_frame(&frame, 1)[0].as_ref() == Ok(&self.symbols));
        assert!(self.read_stream(&stream)[0].as_ref() == Ok(&self.symbols));
    }

    fn check_damaged_frames(&mut self) {
        let frame = self.case.book.pack(&self.symbols).unwrap();
        for len in 0..frame.len() {
            assert!(self.read_frame(&frame[..len], len).iter().all(Result::is_err));
            assert!(self.read_frame(&cut_and_resized(&frame, len), len)[0].is_err());
        }
        for (bit, flipped) in every_flip(&frame).enumerate() {
            // A frame is accepted only if it is the very frame of other symbols.
            if let Ok(symbols) = &self.read_frame(&flipped, bit)[0] {
                assert!(self.case.book.pack(symbols) == Ok(flipped), "bit {bit}");
            }
        }
    }

    fn check_damaged_streams(&mut self) {
        let stream = self.case.book.encode(&self.symbols).unwrap();
        for len in 0..stream.len() {
            assert!(self.read_stream(&stream[..len])[0].is_err());
        }
        for flipped in every_flip(&stream) {
            let expected = self.case.naive.decode(&flipped, self.symbols.len());
            assert!(self.read_stream(&flipped).remove(0).ok() == expected.map(|all| typed(&all)));
        }
    }

    /// Reads all of a frame, a range that `seed` picks, and that range's ends. Every kernel must
    /// give the same, and the parts must agree with the whole.
    fn read_frame(&mut self, bytes: &[u8], seed: usize) -> Outcome<S> {
        let (book, count, rng) =
            (&self.case.book, self.symbols.len(), &mut Rng::with_seed(seed as u64));
        let start = rng.usize(..=count);
        let range = start..if rng.bool() { count } else { rng.usize(start..=count) };
        let picks = [range.start, range.end.saturating_sub(1)];
        let read = |(kernel, end): (Kernel, End)| -> Outcome<S> {
            let (bytes, out) = (self.input.copy(bytes, end), self.output.slice(count, end));
            let all = kernel.unpack_into(book, bytes, out).map(|count| out[..count].to_vec());
            let (frame, out) = (kernel.open(book, bytes), self.output.slice(range.len(), end));
            let part = frame.clone().and_then(|frame| frame.unpack_range_into(start, out));
            let picked = picks.map(|index| Ok(vec![frame.clone()?.get(index)?]));
            [all, part.map(|()| out.to_vec())].into_iter().chain(picked).collect()
        };
        let outcomes = every_place().map(read).collect();
        let outcome = self.agreed(outcomes);
        if let Ok(all) = &outcome[0] {
            let parts = [range, picks[0]..picks[0] + 1, picks[1]..picks[1] + 1];
            let got = outcome[1..].iter().map(|part| part.as_deref().ok());
            assert!(got.eq(parts.map(|part| all.get(part))));
        }
        outcome
    }

    /// Reads a stream with a count, with none, and a symbol at a time.
    fn read_stream(&mut self, bytes: &[u8]) -> Outcome<S> {
        let (book, count) = (&self.case.book, self.symbols.len());
        let read = |end: End| -> Outcome<S> {
            let (bytes, out) = (self.input.copy(bytes, end), self.output.slice(count, end));
            let mut reader = BitReader::new(bytes);
            vec![
                book.decode_into(bytes, out).map(|()| out.to_vec()),
                book.decode_to_end_into(bytes, out).map(|count| out[..count].to_vec()),
                (0..count).map(|_| book.read(&mut reader)).collect(),
            ]
        };
        let outcomes = [End::Front, End::Back].map(read).to_vec();
        self.agreed(outcomes)
    }

    /// The outcome that all of these are, whose symbols are all of the alphabet.
    fn agreed(&self, mut outcomes: Vec<Outcome<S>>) -> Outcome<S> {
        let outcome = outcomes.pop().unwrap();
        assert!(outcomes.iter().all(|other| *other == outcome), "kernels or places disagree");
        let mut symbols = outcome.iter().flatten().flatten();
        assert!(symbols.all(|&symbol| self.case.book.codeword(symbol).is_some()));
        outcome
    }
}

/// Damages `count` symbols of a code with these lengths, each as likely as any other.
fn check_damage<S: CaseSymbol>(lengths: &[u8], count: usize) {
    let (case, rng) = (Case::<S>::new(lengths), &mut Rng::with_seed(1));
    let draw = |_| (*rng.choice(case.book.symbols()).unwrap()).into();
    let message: Vec<u32> = (0..count).map(draw).collect();
    Trial::new(&case, &message).check_damaged_frames();
    Trial::new(&case, &message[..count.min(60)]).check_damaged_streams();
}

#[test]
fn short_frames_and_streams_survive_all_damage() {
    check_damage::<u8>(&[0, 1, 3, 0, 14, 14], 20);
    check_damage::<u16>(&[1, 1], 0);
}

#[test]
fn a_block_of_bytes_survives_all_damage() {
    check_damage::<u8>(&[2, 0, 1, 3, 5, 5, 5], 131);
}

#[test]
fn a_tree_survives_all_damage() {
    let (case, rng) = (Case::<u8>::of_tree(every_kind_of_node(), 18), &mut Rng::with_seed(1));
    Trial::new(&case, &Vec::from_iter((0..131).map(|_| rng.u32(..18)))).check_damaged_frames();
}

#[test]
#[ignore = "slow without optimisation"]
fn every_shape_of_frame_survives_all_damage() {
    check_damage::<u8>(&[1, 2, 3, 3], 8_192 + 9);
    check_damage::<u8>(&[[4; 15].as_slice(), &[12; 241]].concat(), 640);
    check_damage::<u8>(&Vec::from_iter(1..=64), 130);
    check_damage::<u16>(&[[0; 300].as_slice(), &[2, 2, 4, 11, 11]].concat(), 600);
    check_damage::<u16>(&[[3; 5].as_slice(), &[10; 300]].concat(), 600);
    check_damage::<u32>(&[vec![2; 2], vec![18; 70_000]].concat(), 200);
    for seed in 0..16 {
        let rng = &mut Rng::with_seed(seed);
        let (case, count) = (Case::<u8>::random(rng, 256), rng.usize(100..400));
        let mut trial = Trial::new(&case, &case.message(rng, count));
        trial.check_damaged_frames();
        trial.check_damaged_streams();
    }
}

fn check_bounds<S: CaseSymbol>(most: usize, codes: u64) {
    for seed in 0..codes {
        let rng = &mut Rng::with_seed(seed);
        let (case, count) = (Case::<S>::random(rng, most), count_near_an_edge(rng));
        Trial::new(&case, &case.message(rng, count)).check_sound();
    }
}

#[test]
fn sound_data_stays_inside_its_buffers() {
    check_bounds::<u8>(256, 12);
    check_bounds::<u16>(1_000, 4);
}

#[test]
#[ignore = "slow without optimisation"]
fn every_count_and_width_stays_inside_its_buffers() {
    let rng = &mut Rng::with_seed(1);
    for width in 1..=8 {
        let case = Case::<u8>::new(&[width, 2 * width, 2 * width]);
        for count in (0..=1_100).chain(8_120..=8_330) {
            Trial::new(&case, &case.message(rng, count)).check_sound();
        }
    }
    let case = Case::<u8>::of_tree(every_kind_of_node(), 18);
    for count in (128..=1_100).chain(16_370..=16_400) {
        Trial::new(&case, &case.message(rng, count)).check_sound();
    }
    check_bounds::<u8>(256, 500);
    check_bounds::<u16>(3_000, 100);
    check_bounds::<u32>(200_000, 10);
}
