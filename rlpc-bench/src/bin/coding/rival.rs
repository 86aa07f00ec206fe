//! Times huff0 under its best conditions: tables that are built beforehand for the data, blocks of
//! 128 KiB, and the faster of its two decoders.

use crate::heat::{Contender, Heat, Speeds};
use crate::huff0::{BLOCK, Huff0, Huff0Result, Huff0Table, encode_bound, histogram};

/// Which of huff0's coders to time. Frames are compared with four streams, and streams with one.
#[derive(Clone, Copy)]
pub(crate) enum Streams {
    One,
    Four,
}

/// huff0, ready to code `data`.
pub(crate) struct Rival<'a> {
    huff0: Huff0,
    streams: Streams,
    data: &'a [u8],
    blocks: Vec<Vec<u8>>,
}

/// huff0's decoders and encoder in a heat.
pub(crate) struct Huff0Contenders {
    decoders: [Contender; 2],
    encoder: Contender,
}

impl<'a> Rival<'a> {
    pub(crate) fn new(data: &'a [u8], streams: Streams) -> Huff0Result<Self> {
        let huff0 = Huff0::from_histogram(&histogram(data))?;
        let mut rival = Self { huff0, streams, data, blocks: Vec::new() };
        for block in data.chunks(BLOCK) {
            let mut bytes = vec![0; encode_bound(block.len())];
            let len = rival.encode(block, &mut bytes)?;
            rival.blocks.push(bytes[..len].to_vec());
        }
        Ok(rival)
    }

    /// The bytes of its blocks, with no table and no sizes.
    pub(crate) fn size(&self) -> usize {
        self.blocks.iter().map(Vec::len).sum()
    }

    pub(crate) fn enter<'b>(&'b self, heat: &mut Heat<'b>) -> Huff0Contenders {
        let decoders = [Huff0Table::X1, Huff0Table::X2].map(|table| {
            heat.decoder(self.data, move |out| {
                for (block, out) in self.blocks.iter().zip(out.chunks_mut(BLOCK)) {
                    let decoded = match self.streams {
                        Streams::One => self.huff0.decode_single(table, block, out),
                        Streams::Four => self.huff0.decode_block(table, block, out),
                    };
                    decoded.expect("huff0 reads what it wrote");
                }
            })
        });
        let encoder = heat.encoder(self.blocks.concat(), encode_bound(self.data.len()), |out| {
            let blocks = self.data.chunks(BLOCK);
            blocks.fold(0, |len, block| len + self.encode(block, &mut out[len..]).unwrap())
        });
        Huff0Contenders { decoders, encoder }
    }

    fn encode(&self, block: &[u8], out: &mut [u8]) -> Huff0Result<usize> {
        match self.streams {
            Streams::One => self.huff0.encode_single(block, out),
            Streams::Four => self.huff0.encode_block(block, out),
        }
    }
}

impl Huff0Contenders {
    /// Its speeds in decoding and in encoding.
    pub(crate) fn speeds(&self, speeds: &Speeds) -> [f64; 2] {
        [speeds.best(&self.decoders), speeds.of(self.encoder)]
    }
}
