//! A *heat* is a [`Race`] that checks every contender's output, before it is timed and after.

use std::hint::black_box;
use std::time::Duration;

use rlpc::Code;
use rlpc_bench::Race;
use rlpc_runtime::internals::Kernel;

/// Contenders that work on the same count of symbols.
#[derive(Default)]
pub(crate) struct Heat<'a> {
    race: Race<'a>,
}

/// A contender's number.
#[derive(Clone, Copy)]
pub(crate) struct Contender(usize);

/// The contenders' speeds, in symbols a second.
pub(crate) struct Speeds(Vec<f64>);

/// An output buffer that is checked when it is dropped, which is after the timing.
struct CheckedOutput<O, J: Fn(&O) -> bool> {
    output: O,
    is_right: J,
}

impl<O, J: Fn(&O) -> bool> Drop for CheckedOutput<O, J> {
    fn drop(&mut self) {
        assert!(std::thread::panicking() || (self.is_right)(&self.output), "a wrong output");
    }
}

impl<'a> Heat<'a> {
    /// Enters a `job` that fills `output`.
    pub(crate) fn enter<O: 'a>(
        &mut self,
        mut output: O,
        mut job: impl FnMut(&mut O) + 'a,
        is_right: impl Fn(&O) -> bool + 'a,
    ) -> Contender {
        job(&mut output);
        assert!(is_right(&output), "a wrong output");
        let mut checked = CheckedOutput { output, is_right };
        Contender(self.race.add(move || {
            // Make the closure capture the whole struct, and not only `output`, so that it runs the
            // check when it is dropped.
            let checked = &mut checked;
            job(black_box(&mut checked.output));
        }))
    }

    /// Enters a `job` that must write `symbols`.
    pub(crate) fn decoder<S: Copy + PartialEq>(
        &mut self,
        symbols: &'a [S],
        mut job: impl FnMut(&mut [S]) + 'a,
    ) -> Contender {
        self.enter(vec![symbols[0]; symbols.len()], move |out| job(out), move |out| out == symbols)
    }

    /// Enters a `job` that must write `bytes` in a buffer of `room`, and return their count.
    pub(crate) fn encoder(
        &mut self,
        bytes: Vec<u8>,
        room: usize,
        mut job: impl FnMut(&mut [u8]) -> usize + 'a,
    ) -> Contender {
        let job = move |(out, len): &mut (Vec<u8>, usize)| *len = job(out);
        self.enter((vec![0; room], 0), job, move |(out, len)| out[..*len] == bytes)
    }

    /// Enters `unpack_into` and `pack_into`.
    pub(crate) fn frames<S: Copy + PartialEq>(
        &mut self,
        kernel: Kernel,
        code: &'a impl Code<S>,
        symbols: &'a [S],
    ) -> [Contender; 2] {
        let frame = code.pack(symbols).expect("the code has these symbols");
        let room = code.max_packed_len(symbols.len());
        let pack = move |out: &mut [u8]| kernel.pack_into(code, black_box(symbols), out).unwrap();
        let pack = self.encoder(frame.clone(), room, pack);
        let unpack = move |out: &mut [S]| _ = kernel.unpack_into(code, &frame, out).unwrap();
        [self.decoder(symbols, unpack), pack]
    }

    /// Enters `decode_into` and `encode_into`.
    pub(crate) fn streams<S: Copy + PartialEq>(
        &mut self,
        code: &'a impl Code<S>,
        symbols: &'a [S],
    ) -> [Contender; 2] {
        let stream = code.encode(symbols).expect("the code has these symbols");
        let room = code.max_packed_len(symbols.len());
        let encode = move |out: &mut [u8]| code.encode_into(black_box(symbols), out).unwrap();
        let encode = self.encoder(stream.clone(), room, encode);
        [self.decoder(symbols, move |out| code.decode_into(&stream, out).unwrap()), encode]
    }

    /// Runs for about `budget`. Each contender does `count` symbols a call.
    pub(crate) fn run(self, count: usize, budget: Duration) -> Speeds {
        Speeds(self.race.run(budget).into_iter().map(|seconds| count as f64 / seconds).collect())
    }
}

impl Speeds {
    pub(crate) fn of(&self, entry: Contender) -> f64 {
        self.0[entry.0]
    }

    /// The speed of the fastest of `entries`.
    pub(crate) fn best(&self, entries: &[Contender]) -> f64 {
        entries.iter().map(|&entry| self.of(entry)).fold(0.0, f64::max)
    }
}

/// A speed in millions of symbols a second.
pub(crate) fn millions(speed: f64) -> String {
    format!("{:.0}", speed / 1e6)
}

/// A speed, and its multiple of the peer's.
pub(crate) fn beside(speed: f64, peer: f64) -> String {
    format!("{} ({:.2}×)", millions(speed), speed / peer)
}

/// How much larger than the peer's a size is, given their ratio.
pub(crate) fn excess(ratio: f64) -> String {
    format!("{:+.1}%", 100.0 * (ratio - 1.0))
}
