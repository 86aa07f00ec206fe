//! Random listed codes, with and without a table, read what a comparison of digits reads.

use fastrand::Rng;
use rlpc_runtime::v2::{CodewordList, HasCodewords};
use rlpc_runtime::{BitRead, BitReader, BitWriter, Error, ListedCode, Result, Unit};
use rlpc_tables::{ListedCodeword, ListedTable};

/// What the macro would generate for `words`. Each symbol is the index of its word.
struct Listed {
    words: Vec<String>,
    symbols: Vec<u32>,
    lengths: Vec<u8>,
    bits: Vec<u8>,
    table: Option<(u32, Vec<u8>)>,
}

impl ListedCode<u32> for Listed {}

impl HasCodewords<u32> for Listed {
    fn rlpc_codewords(&self) -> CodewordList<'_> {
        let list = CodewordList::new(&self.lengths, &self.bits);
        self.table.as_ref().map_or(list, |(bits, table)| list.with_decode_table(*bits, table))
    }

    fn rlpc_symbols(&self) -> &[u32] {
        &self.symbols
    }

    fn rlpc_rank_of(&self, symbol: &u32) -> u32 {
        *symbol
    }
}

impl Listed {
    /// Grows a random tree, whose depth may be anything up to 64, and drops some of its leaves.
    fn random(rng: &mut Rng) -> Self {
        let mut words = vec!["0".to_owned(), "1".to_owned()];
        let (deepening, dropping) = (rng.f32(), rng.f32() - 0.5);
        for _ in 0..rng.usize(..150) {
            let index =
                if rng.f32() < deepening { words.len() - 1 } else { rng.usize(..words.len()) };
            if words[index].len() < 64 {
                let parent = words.swap_remove(index);
                let digits = if rng.bool() { ["0", "1"] } else { ["1", "0"] };
                words.extend(digits.map(|digit| parent.clone() + digit));
            }
        }
        let kept = words[0].clone();
        words.retain(|word| *word == kept || rng.f32() > dropping);
        words.sort();

        let codewords = Vec::from_iter(
            words
                .iter()
                .map(|word| ListedCodeword { window: window_of(word), length: word.len() as u8 }),
        );
        let mut table = Vec::new();
        let root_bits = ListedTable::build(&codewords, &mut table);
        assert!(table.len() < 48 * words.len(), "{} bytes for {words:?}", table.len());
        Self {
            symbols: (0..words.len() as u32).collect(),
            lengths: codewords.iter().map(|codeword| codeword.length).collect(),
            bits: codewords.iter().flat_map(|codeword| codeword.window.to_be_bytes()).collect(),
            table: rng.bool().then_some((root_bits, table)),
            words,
        }
    }

    fn read_naively(&self, digits: &str) -> Result<u32> {
        let at = Unit::Bit.at(0);
        match self.words.iter().position(|word| digits.starts_with(word)) {
            Some(index) => Ok(index as u32),
            None if self.words.iter().any(|word| word.starts_with(digits)) => {
                Err(Error::Truncated { at })
            }
            None => Err(Error::UnusedPattern { at }),
        }
    }
}

/// The first 64 `digits`, at the top of a window.
fn window_of(digits: &str) -> u64 {
    u64::from_str_radix(&format!("{digits:0<64}")[..64], 2).unwrap()
}

/// A live stream of digits, which has only those that it has been asked to wait for.
struct Trickle<'a> {
    digits: &'a str,
    arrived: usize,
    consumed: u32,
}

impl BitRead for Trickle<'_> {
    fn peek(&mut self, wanted: u32) -> Result<(u64, u32)> {
        assert!(wanted <= 64);
        self.arrived = self.arrived.max(wanted as usize).min(self.digits.len());
        Ok((window_of(&self.digits[..self.arrived]), self.arrived as u32))
    }

    fn consume(&mut self, count: u32) {
        self.consumed += count;
    }

    fn position(&self) -> u64 {
        self.consumed.into()
    }
}

#[test]
fn messages_come_back_in_both_bit_orders() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let code = Listed::random(&mut rng);
        let mut message = code.symbols.clone();
        rng.shuffle(&mut message);
        let (mut high, mut low) = (BitWriter::new(Vec::new()), BitWriter::lsb_first(Vec::new()));
        for &symbol in &message {
            code.write(&mut high, symbol).unwrap();
            code.write(&mut low, symbol).unwrap();
        }
        let (high, low) = (high.finish().unwrap(), low.finish().unwrap());

        let digits = String::from_iter(message.iter().map(|&at| &*code.words[at as usize]));
        let spell = |byte: u8| format!("{byte:08b}");
        assert!(String::from_iter(high.iter().copied().map(spell)).starts_with(&digits));
        let reversed = low.iter().map(|byte| byte.reverse_bits());
        assert!(String::from_iter(reversed.map(spell)).starts_with(&digits));

        let (mut high, mut low) = (BitReader::new(&high), BitReader::lsb_first(&low));
        for &symbol in &message {
            assert_eq!((code.read(&mut high), code.read(&mut low)), (Ok(symbol), Ok(symbol)));
        }
    }
}

#[test]
fn a_read_takes_one_codeword_or_nothing_and_waits_for_no_more() {
    let (mut rng, mut counts) = (Rng::with_seed(2), [0; 3]);
    for _ in 0..200 {
        let code = Listed::random(&mut rng);
        for _ in 0..40 {
            let word = &code.words[rng.usize(..code.words.len())];
            let mut digits = word[..rng.usize(..=word.len())].to_owned();
            digits.extend((0..rng.usize(..4).pow(3)).map(|_| rng.digit(2)));
            let expected = code.read_naively(&digits);
            let length = expected.as_ref().map_or(0, |&index| code.lengths[index as usize].into());
            for arrived in [0, digits.len().min(64)] {
                let mut reader = Trickle { digits: &digits, arrived, consumed: 0 };
                assert_eq!(code.read(&mut reader), expected, "{digits} in {:?}", code.words);
                assert_eq!(reader.consumed, length);
                assert!(expected.is_err() || reader.arrived == arrived.max(length as usize));
            }
            counts[match expected {
                Ok(_) => 0,
                Err(Error::Truncated { .. }) => 1,
                Err(_) => 2,
            }] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}
