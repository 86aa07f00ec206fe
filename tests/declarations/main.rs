//! Codes from `reserved_code!` and `#[derive(ReservedCode)]`, as a user's crate sees them.

#![cfg(all(feature = "macros", feature = "std"))]

mod digits;
mod edges;
mod enums;
#[cfg(feature = "files")]
mod files;
mod hygiene;
mod listed;
mod options;
mod ranges;
mod solved;
mod symbol_types;
mod tour;
mod trees;

use std::fmt::Debug;

use rlpc::{BitReader, BitWriter, Code};

/// Checks that every symbol survives each way of coding it, and that the ways agree.
fn exercise<S: Copy + Debug + PartialEq>(code: &impl Code<S>) {
    let (symbols, mut rng) = (code.symbols(), fastrand::Rng::with_seed(1));
    let mut message = symbols.to_vec();
    message.extend((0..300).map(|_| symbols[rng.usize(..symbols.len())]));

    for (index, (&symbol, &length)) in symbols.iter().zip(code.lengths()).enumerate() {
        let codeword = code.codeword(symbol).unwrap();
        assert_eq!((Some(codeword), codeword.len()), (code.codeword_at(index), length));
        let window = codeword.bits() << (64 - length);
        let ones = u64::MAX.checked_shr(length.into()).unwrap_or(0);
        assert_eq!(code.decode_word(window), Some((symbol, length)));
        assert_eq!(code.decode_word(window | ones), Some((symbol, length)));
    }

    let stream = code.encode(&message).unwrap();
    assert_eq!(code.decode(&stream, message.len()).unwrap(), message);

    let frame = code.pack(&message).unwrap();
    assert!(frame.len() <= code.max_packed_len(message.len()));
    assert_eq!(code.unpack(&frame).unwrap(), message);
    let (opened, middle) = (code.open(&frame).unwrap(), message.len() / 2);
    let mut tail = vec![symbols[0]; message.len() - middle];
    opened.unpack_range_into(middle, &mut tail).unwrap();
    assert_eq!((opened.get(middle), &tail[..]), (Ok(message[middle]), &message[middle..]));

    let mut writer = BitWriter::new(Vec::new());
    message.iter().for_each(|&symbol| code.write(&mut writer, symbol).unwrap());
    assert_eq!(writer.finish().unwrap(), stream);
    let mut reader = BitReader::new(&stream[..]);
    message.iter().for_each(|&symbol| assert_eq!(code.read(&mut reader), Ok(symbol)));
}

/// Checks that none of `strangers` is coded, by any call.
fn refuse<S: Copy + Debug>(code: &impl Code<S>, strangers: impl IntoIterator<Item = S>) {
    let is_unknown = |error| matches!(error, rlpc::Error::UnknownSymbol { .. });
    for stranger in strangers {
        assert_eq!(code.codeword(stranger), None, "{stranger:?}");
        assert!(code.encode(&[stranger]).is_err_and(is_unknown), "{stranger:?}");
        assert!(code.pack(&[stranger]).is_err_and(is_unknown), "{stranger:?}");
        let mut writer = BitWriter::new(Vec::new());
        assert!(code.write(&mut writer, stranger).is_err_and(is_unknown), "{stranger:?}");
    }
}
