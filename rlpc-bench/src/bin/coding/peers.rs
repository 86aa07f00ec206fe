//! One symbol at a time, and short messages, beside other crates' prefix coders.
//!
//! Each peer has its own code for the file, built beforehand, and reuses its buffers as far
//! as its interface allows.

use std::time::Duration;

use anyhow::{Result, anyhow};
use bit_vec::BitVec;
use bitstream_io::{BigEndian, BitWrite as _, HuffmanRead, HuffmanWrite, huffman};
use constriction::backends::Cursor;
use constriction::stream::Decode as _;
use constriction::stream::model::SmallContiguousCategoricalEntropyModel;
use constriction::stream::stack::SmallAnsCoder;
use constriction::symbol::huffman::{DecoderHuffmanTree, EncoderHuffmanTree};
use constriction::symbol::{QueueDecoder, QueueEncoder, ReadBitStream, WriteBitStream};
use minimum_redundancy::{BitsPerFragment, Coding, DecodingResult};
use rlpc::{BitReader, BitWrite as _, BitWriter, Code};
use rlpc_bench::Table;

use crate::heat::{Heat, millions};
use crate::sample::SampleFile;

const SHORT_MESSAGE: usize = 20;

/// A coder, as its name, a job that encodes a message in a buffer, and one that decodes it.
struct Contest<'a> {
    data: &'a [u8],
    heat: Heat<'a>,
    rows: Vec<(&'static str, Vec<crate::heat::Contender>)>,
}

impl<'a> Contest<'a> {
    /// Enters a coder on the whole file and on short messages. `encode` overwrites its buffer.
    fn enter<B: Clone + Default + PartialEq + 'a>(
        &mut self,
        name: &'static str,
        encode: impl Fn(&[u8], &mut B) + Copy + 'a,
        decode: impl Fn(&B, &mut [u8]) + Copy + 'a,
    ) {
        let (data, mut entries) = (self.data, Vec::new());
        for len in [data.len(), SHORT_MESSAGE] {
            let encode_all = move |buffers: &mut Vec<B>| {
                data.chunks(len).zip(buffers).for_each(|(message, buffer)| encode(message, buffer));
            };
            let mut buffers = vec![B::default(); data.len().div_ceil(len)];
            encode_all(&mut buffers);
            let (encoded, expected) = (buffers.clone(), buffers.clone());
            entries.push(self.heat.decoder(data, move |out| {
                encoded
                    .iter()
                    .zip(out.chunks_mut(len))
                    .for_each(|(buffer, out)| decode(buffer, out));
            }));
            entries.push(self.heat.enter(buffers, encode_all, move |out| *out == expected));
        }
        self.rows.push((name, entries));
    }
}

pub(crate) fn measure(sample: &SampleFile, budget: Duration) -> Result<Table> {
    let (counts, book, unreserved) = (sample.counts(), &sample.code(3)?, sample.code(64)?);
    let bits = |symbol| {
        let word = unreserved.codeword(symbol).expect("the code has the file's bytes");
        (symbol, (0..word.len()).rev().map(|bit| (word.bits() >> bit & 1) as u8).collect())
    };
    let words: Vec<(u8, Vec<u8>)> = counts.keys().copied().map(bits).collect();
    let read_tree = &huffman::compile_read_tree::<BigEndian, u8>(words.clone())?;
    let write_tree = &huffman::compile_write_tree::<BigEndian, u8>(words)?;
    let all_counts: Vec<u64> = (0..=255).map(|b| counts.get(&b).copied().unwrap_or(0)).collect();
    let encoder_tree = &EncoderHuffmanTree::from_probabilities::<u64, _>(&all_counts);
    let decoder_tree = &DecoderHuffmanTree::from_probabilities::<u64, _>(&all_counts);
    // The small preset has a look-up table, which makes it constriction's fastest decoder.
    let weights: Vec<f64> = all_counts.iter().map(|&count| count as f64).collect();
    let ans_model =
        &SmallContiguousCategoricalEntropyModel::from_floating_point_probabilities_fast(
            &weights, None,
        )
        .map_err(|()| anyhow!("constriction refuses {}", sample.name))?;
    let ans_table = &ans_model.to_lookup_decoder_model();
    let (compress_book, compress_tree) = &huffman_compress::codebook(&counts);
    let coding = &Coding::from_iter(BitsPerFragment(1), sample.bytes.iter().copied());
    let codes = &coding.codes_for_values_array();

    let mut contest = Contest { data: &sample.bytes, heat: Heat::default(), rows: Vec::new() };
    contest.enter(
        "rlpc, `decode_into` and `encode_into`",
        |message, bytes: &mut Vec<u8>| {
            bytes.resize(book.max_packed_len(message.len()), 0);
            let len = book.encode_into(message, bytes).unwrap();
            bytes.truncate(len);
        },
        |bytes, out| book.decode_into(bytes, out).unwrap(),
    );
    contest.enter(
        "rlpc, `read` and `write`",
        |message, bytes: &mut Vec<u8>| {
            bytes.clear();
            let mut writer = BitWriter::new(bytes);
            message.iter().for_each(|&symbol| book.write(&mut writer, symbol).unwrap());
            writer.finish().unwrap();
        },
        |bytes, out| {
            let mut reader = BitReader::new(&bytes[..]);
            out.fill_with(|| book.read(&mut reader).unwrap());
        },
    );
    contest.enter(
        "bitstream-io 2.6",
        |message, bytes: &mut Vec<u8>| {
            bytes.clear();
            let mut writer = bitstream_io::BitWriter::endian(bytes, BigEndian);
            message.iter().for_each(|&symbol| writer.write_huffman(write_tree, symbol).unwrap());
            writer.byte_align().unwrap();
        },
        |bytes, out| {
            let mut reader = bitstream_io::BitReader::endian(&bytes[..], BigEndian);
            out.fill_with(|| reader.read_huffman(read_tree).unwrap());
        },
    );
    contest.enter(
        "constriction 0.5, ANS",
        |message, words: &mut Vec<u16>| {
            words.clear();
            let mut encoder = SmallAnsCoder::from_compressed(std::mem::take(words)).unwrap();
            let symbols = message.iter().map(|&byte| usize::from(byte));
            encoder.encode_iid_symbols_reverse(symbols, ans_model).unwrap();
            *words = encoder.into_compressed().unwrap();
        },
        |words, out| {
            let mut decoder = SmallAnsCoder::from_compressed_slice(words).unwrap();
            out.fill_with(|| decoder.decode_symbol(ans_table).unwrap() as u8);
        },
    );
    contest.enter(
        "constriction 0.5, Huffman",
        |message, words: &mut Vec<u32>| {
            words.clear();
            let mut encoder = QueueEncoder::<u32>::from_compressed(std::mem::take(words));
            encoder
                .encode_iid_symbols(message.iter().map(|&b| usize::from(b)), encoder_tree)
                .unwrap();
            *words = encoder.into_compressed().unwrap();
        },
        |words, out| {
            let mut decoder =
                QueueDecoder::<u32, _>::from_compressed(Cursor::new_at_write_beginning(&words[..]));
            out.fill_with(|| decoder.decode_symbol(decoder_tree).unwrap() as u8);
        },
    );
    contest.enter(
        "huffman-compress 0.7",
        |message, bits: &mut BitVec| {
            bits.truncate(0);
            message.iter().for_each(|symbol| compress_book.encode(bits, symbol).unwrap());
        },
        |bits, out| {
            let mut decoder = compress_tree.unbounded_decoder(bits);
            out.fill_with(|| decoder.next().unwrap());
        },
    );
    // It has no bit I/O of its own, so it writes with ours and reads with a plain iterator.
    contest.enter(
        "minimum_redundancy 0.3",
        |message, bytes: &mut Vec<u8>| {
            bytes.clear();
            let mut writer = BitWriter::new(bytes);
            for code in message.iter().map(|&symbol| codes[usize::from(symbol)]) {
                writer.write_bits(code.content.into(), code.len).unwrap();
            }
            writer.finish().unwrap();
        },
        |bytes, out| {
            let mut bits = (0..8 * bytes.len()).map(|bit| bytes[bit / 8] >> (7 - bit % 8) & 1);
            let mut decoder = coding.decoder();
            out.fill_with(|| match decoder.decode_next(&mut bits) {
                DecodingResult::Value(&symbol) => symbol,
                other => panic!("minimum_redundancy cannot read what it wrote: {other:?}"),
            });
        },
    );

    let speeds = contest.heat.run(sample.bytes.len(), 2 * budget);
    let mut table =
        Table::new(["coder", "decode", "encode", "decode, 20 bytes", "encode, 20 bytes"]);
    for (name, entries) in contest.rows {
        let cells = entries.into_iter().map(|entry| millions(speeds.of(entry)));
        table.row([name.to_owned()].into_iter().chain(cells));
    }
    Ok(table)
}
