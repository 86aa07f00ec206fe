//! The calls that promise to need no allocator use none, and no header can make one allocate.

use std::fmt::Debug;

use rlpc::{BitReader, BitWriter, Code, Codebook, Error, ReservedCode, Unit, reserved_code};

reserved_code! { struct Bytes: u8; symbols = 0..=255, weights = [1; 256], lengths = [4, 12] }
reserved_code! { struct Small: char; symbols = 'a'..='c', codeword_lengths = [1, 9, 40], optimize = size }
reserved_code! { struct Tree: u16; symbols = 0..9, weights = [128, 64, 32, 16, 8, 4, 2, 1, 1], within_percent = 0 }
reserved_code! { struct Words: &str; symbols = ["GET", "PUT", "POST"], codeword_lengths = [1, 2, 3] }

#[derive(Clone, Copy, Debug, PartialEq, ReservedCode)]
#[rlpc(codeword_lengths = [1, 3])]
enum Op {
    Push,
    Pop,
}

/// Runs `job` under the lowest cap that there is: this thread may allocate nothing.
#[track_caller]
fn without_allocating(job: impl FnOnce()) {
    assert_eq!(allocation_counter::measure(job).bytes_total, 0);
}

fn check_calls<S: Copy + Debug + PartialEq>(code: &impl Code<S>) {
    // A short frame, a small block, and two blocks.
    for count in [20, 500, 9_000] {
        let symbols: Vec<S> = code.symbols().iter().copied().cycle().take(count).collect();
        let (bytes, out) = (&mut vec![0; code.max_packed_len(count)][..], &mut symbols.clone()[..]);
        without_allocating(|| {
            let size = code.pack_into(&symbols, bytes).unwrap();
            assert_eq!(code.unpack_into(&bytes[..size], out), Ok(count));
            let frame = code.open(&bytes[..size]).unwrap();
            assert_eq!(frame.get(count - 1), Ok(symbols[count - 1]));
            assert_eq!(frame.unpack_range_into(5, &mut out[5..]), Ok(()));
            assert!(frame.iter().eq(symbols.iter().copied().map(Ok)));
            assert_eq!(frame.blocks().next_block(), Ok(symbols.chunks(8192).next()));
            bytes[size - 1] ^= 0xFF;
            assert!(code.unpack_into(&bytes[..size], out).is_err() || *out != symbols);
            assert!(code.pack_into(&symbols, &mut bytes[..size - 1]).is_err());

            let size = code.encode_into(&symbols, bytes).unwrap();
            assert_eq!(code.encoded_len(&symbols), Ok(size));
            assert_eq!(code.decode_into(&bytes[..size], out), Ok(()));
            assert_eq!(code.decode_to_end_into(&bytes[..size], out), Ok(count));
            assert!(code.decode_into(&bytes[..size - 1], out).is_err());

            let mut writer = BitWriter::new(bytes);
            symbols.iter().for_each(|&symbol| code.write(&mut writer, symbol).unwrap());
            let mut reader = BitReader::new(&*writer.finish().unwrap());
            assert!(symbols.iter().all(|&symbol| code.read(&mut reader) == Ok(symbol)));
        });
    }
}

#[test]
fn the_into_calls_and_read_and_write_allocate_nothing() {
    assert_eq!(allocation_counter::measure(|| drop(Op::CODE.encode(&[Op::Pop]))).count_total, 1);
    check_calls(&Bytes);
    check_calls(&Small);
    check_calls(&Tree);
    check_calls(&Words);
    check_calls(&Op::CODE);
    check_calls(&Codebook::<u16>::from_lengths([10; 1_000]).unwrap());
    check_calls(&Codebook::<u32>::from_pairs([(u32::MAX, 1), (404, 2)]).unwrap());
}

/// A frame of `Bytes` that has 20 bytes, whatever it claims.
fn forged(count: u64, size: u64) -> Vec<u8> {
    let mut frame = [&[1], &Bytes.fingerprint().to_le_bytes()[..]].concat();
    for mut value in [count, size] {
        while value >= 128 {
            frame.push(value as u8 | 128);
            value >>= 7;
        }
        frame.push(value as u8);
    }
    frame.resize(20, 0);
    frame
}

#[test]
fn a_forged_count_is_refused_before_anything_is_allocated() {
    let cut = Error::Truncated { at: Unit::Byte.at(20) };
    for (count, size, error) in [
        (1 << 60, 20, Error::ImpossibleCount { count: 1 << 60, bytes: 5 }),
        (u64::MAX, 20, Error::ImpossibleCount { count: u64::MAX, bytes: 4 }),
        (27, 20, Error::ImpossibleCount { count: 27, bytes: 13 }),
        // These sizes would hold their counts, but the bytes are not there.
        (1 << 60, 1 << 60, cut.clone()),
        (1 << 30, 1 << 30, cut),
    ] {
        let frame = forged(count, size);
        without_allocating(|| {
            assert_eq!(Bytes.unpack(&frame).err().as_ref(), Some(&error));
            assert_eq!(Bytes.open(&frame).err(), Some(error));
        });
    }
    without_allocating(|| assert!(Bytes.decode(&[0; 20], usize::MAX / 2).is_err()));
}

/// Runs the test above in a process that the kernel caps, which also covers memory that does not
/// come from Rust's allocator.
#[test]
#[cfg(target_os = "linux")]
fn a_forged_count_is_refused_in_64_mib_of_address_space() {
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 65536 && exec "$0" --exact "$1" --color never"#])
        .arg(std::env::current_exe().unwrap())
        .arg("a_forged_count_is_refused_before_anything_is_allocated")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
}

#[test]
fn a_scan_needs_no_clone_of_a_symbol() {
    #[derive(Debug, PartialEq, ReservedCode)]
    #[rlpc(codeword_lengths = [1, 1])]
    enum Turn {
        Left,
        Right,
    }

    let turns = || (0..9_000).map(|index| if index % 3 == 0 { Turn::Left } else { Turn::Right });
    let bytes = Turn::CODE.pack(&Vec::from_iter(turns())).unwrap();
    without_allocating(|| assert!(Turn::CODE.open(&bytes).unwrap().iter().eq(turns().map(Ok))));
}

#[test]
fn an_encoder_of_numbers_takes_no_more_memory_for_more_of_them() {
    use std::io::{Write, sink};

    let mut rng = fastrand::Rng::with_seed(1);
    let chunk: Vec<u8> = (0..16_384).flat_map(|_| rng.i64(0..5000).to_le_bytes()).collect();
    let options = rlpc_compress::CompressOptions::new().numbers::<i64>();
    let [few, many] = [2, 20].map(|chunks| {
        let write = || {
            let mut encoder = rlpc_compress::io::Encoder::with_options(sink(), &options);
            (0..chunks).for_each(|_| encoder.write_all(&chunk).unwrap());
            encoder.finish().unwrap();
        };
        allocation_counter::measure(write).bytes_max
    });
    assert!(many < few + few / 10 && many < 2_000_000, "{few} bytes, and then {many}");
}
