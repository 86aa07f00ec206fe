//! Reads any DEFLATE stream: a macro's codes for fixed blocks, and `Codebook`s for dynamic ones.

use rlpc::bits::LsbFirst;
use rlpc::{BitRead, BitReader, Code, Codebook, Error, RangeCode};

use crate::Result;
use crate::codes::{
    DYNAMIC, END_OF_BLOCK, FIXED, FixedDistances, FixedLiterals, LENGTH_ORDER, STORED,
};

/// The data in the stream that starts `bytes`.
pub(crate) fn inflate(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut inflater = Inflater { reader: BitReader::lsb_first(bytes), out: Vec::new() };
    loop {
        let is_last = inflater.field(1)? == 1;
        match inflater.reader.read_bits(2)? {
            STORED => inflater.stored_block()?,
            FIXED => inflater
                .coded_block(&FixedLiterals, |it| Ok(FixedDistances.read(&mut it.reader)?))?,
            DYNAMIC => inflater.dynamic_block()?,
            _ => return inflater.refuse("a block is of no known kind"),
        }
        if is_last {
            return Ok(inflater.out);
        }
    }
}

struct Inflater<'a> {
    reader: BitReader<&'a [u8], LsbFirst>,
    out: Vec<u8>,
}

impl Inflater<'_> {
    fn field(&mut self, bits: usize) -> Result<usize> {
        Ok(self.reader.read_bits(bits as u32)? as usize)
    }

    fn refuse<T>(&self, fault: &str) -> Result<T> {
        Err(format!("{fault}, before bit {}", self.reader.position()).into())
    }

    fn stored_block(&mut self) -> Result<()> {
        self.reader.align()?;
        let size = self.field(16)?;
        if self.field(16)? != size ^ 0xFFFF {
            return self.refuse("a stored block's two sizes disagree");
        }
        let bytes = self.reader.unread_bytes();
        self.reader.seek(self.reader.position() + 8 * size as u64)?;
        self.out.extend(&bytes[..size]);
        Ok(())
    }

    fn dynamic_block(&mut self) -> Result<()> {
        let literal_count = self.field(5)? + 257;
        let total = literal_count + self.field(5)? + 1;
        let mut own_lengths = [0; LENGTH_ORDER.len()];
        for &symbol in &LENGTH_ORDER[..self.field(4)? + 4] {
            own_lengths[symbol] = self.field(3)? as u8;
        }
        let length_code = Codebook::<u8>::from_lengths(own_lengths)?;

        let mut lengths = Vec::new();
        while lengths.len() < total {
            let (length, repeats) = match (length_code.read(&mut self.reader)?, lengths.last()) {
                (length @ ..16, _) => (length, 1),
                (16, Some(&last)) => (last, 3 + self.field(2)?),
                (16, None) => return self.refuse("the first length is a repeat"),
                (17, _) => (0, 3 + self.field(3)?),
                _ => (0, 11 + self.field(7)?),
            };
            lengths.resize(lengths.len() + repeats, length);
        }
        if lengths.len() > total {
            return self.refuse("a block has too many lengths");
        }
        let distances = match Codebook::<u16>::from_lengths(&lengths[literal_count..]) {
            Err(Error::EmptyAlphabet) => None,
            code => Some(code?),
        };
        self.coded_block(&Codebook::from_lengths(&lengths[..literal_count])?, |it| match distances
            .as_ref()
            .map(|code| code.read(&mut it.reader))
            .transpose()?
        {
            Some(symbol @ ..30) => Ok(1 + it.number(symbol, 2)?),
            _ => it.refuse("a match has no known distance"),
        })
    }

    fn coded_block(
        &mut self,
        literals: &impl Code<u16>,
        read_distance: impl Fn(&mut Self) -> Result<usize>,
    ) -> Result<()> {
        loop {
            let length = match literals.read(&mut self.reader)? {
                byte @ ..END_OF_BLOCK => {
                    self.out.push(byte as u8);
                    continue;
                }
                END_OF_BLOCK => return Ok(()),
                symbol @ 257..285 => 3 + self.number(symbol - 257, 4)?,
                285 => 258,
                _ => return self.refuse("a match has no known length"),
            };
            let distance = read_distance(self)?;
            let Some(start) = self.out.len().checked_sub(distance) else {
                return self.refuse("a match starts before the data does");
            };
            // A match may overlap its own output.
            (start..start + length).for_each(|index| self.out.push(self.out[index]));
        }
    }

    /// Reads the extra bits of a length or a distance, and joins them to the high bits that
    /// `symbol` gives. The first two `group`s of symbols have no extra bits, and each later group
    /// has one more than the last.
    fn number(&mut self, symbol: u16, group: usize) -> Result<usize> {
        let symbol = usize::from(symbol);
        match (symbol / group).checked_sub(1) {
            None => Ok(symbol),
            Some(bits) => Ok((group + symbol % group) << bits | self.field(bits)?),
        }
    }
}
