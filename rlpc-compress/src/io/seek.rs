//! Moves a [`Decoder`] to any offset in the decompressed bytes.
//!
//! A file has no index. A seek adds up the lengths in the chunks' headers until it passes its
//! target. The chunk there may use the code of an earlier one, so decoding starts at the first chunk
//! of its group. Seeks remember where each group that they pass starts, so later ones begin there.

use std::io::{self, BufRead, ErrorKind, Read, Seek, SeekFrom};

use rlpc_runtime::compress::ByteKernel;

use super::decoder::{Decoder, State};
use crate::chunk::{ChunkDecoder, GROUP, MAX_CHUNK};
use crate::file::Bookmark;

/// What earlier seeks have found out about the input.
#[derive(Default)]
pub(super) struct GroupIndex {
    /// The reader's position at the start of the first file.
    origin: Option<u64>,
    /// Each group after the first, as far as any seek has gone.
    groups: Vec<GroupStart>,
}

#[derive(Clone, Copy, Default)]
struct GroupStart {
    /// How many decompressed bytes come before the group.
    position: u64,
    bookmark: Bookmark,
}

/// Positions count decompressed bytes, from where the reader stood when the decoder was made. A seek
/// past the end is allowed, and reads there return 0.
///
/// Every byte that is read afterwards is checked as usual, and in a file of version 2 so is its
/// offset. Other damage in the chunks that were skipped may go unnoticed. After a seek has failed,
/// reads fail until another one succeeds.
impl<R: Read + Seek> Seek for Decoder<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let before = self.position;
        let target = match to {
            SeekFrom::Start(target) => Some(target),
            SeekFrom::Current(distance) => before.checked_add_signed(distance),
            SeekFrom::End(distance) => self.find(u64::MAX)?.1.checked_add_signed(distance),
        };
        // Finding the end moves the reader, so even an invalid seek may have to go back.
        self.move_to(target.unwrap_or(before)).inspect_err(|_| {
            self.lose_place();
            self.position = before;
        })?;
        let invalid = "cannot seek to a negative or overflowing offset";
        target.ok_or_else(|| io::Error::new(ErrorKind::InvalidInput, invalid))
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        Ok(self.position)
    }
}

impl<R: Read + Seek> Decoder<R> {
    fn move_to(&mut self, target: u64) -> io::Result<()> {
        // If the target is in this chunk or about one further, reading on is quicker than going back
        // to the start of the group.
        let chunk_start = self.position - self.consumed as u64;
        let nearby = 0..(self.output.len() + MAX_CHUNK) as u64;
        let is_nearby = target.checked_sub(chunk_start).is_some_and(|gap| nearby.contains(&gap));
        if is_nearby && matches!(self.state, State::Reading) {
            (self.position, self.consumed) = (chunk_start, 0);
            return self.read_up_to(target);
        }
        let (group, end) = self.find(target)?;
        if end <= target {
            (self.position, self.state) = (target, State::AtEnd);
            return Ok(());
        }
        self.return_to(group)?;
        self.decoder = ChunkDecoder::new(ByteKernel::best());
        (self.position, self.state) = (group.position, State::Reading);
        self.read_up_to(target)
    }

    /// Skips the records up to and including the one that holds `target`, or all if none does.
    /// Returns the last group that it reached, and the decompressed offset at which it stopped.
    fn find(&mut self, target: u64) -> io::Result<(GroupStart, u64)> {
        let known = self.index.groups.partition_point(|group| group.position <= target);
        let mut group = self.index.groups[..known].last().copied().unwrap_or_default();
        self.return_to(group)?;
        let (mut position, mut chunks) = (group.position, 0);
        while !self.is_after_its_only_file()
            && let Some(header) = self.records.skip(&mut self.record)?
        {
            position += header.len as u64;
            if position > target {
                break;
            }
            chunks += 1;
            if chunks == GROUP || header.is_last {
                (group, chunks) = (GroupStart { position, bookmark: self.records.bookmark() }, 0);
                if self.index.groups.last().is_none_or(|last| last.position < position) {
                    self.index.groups.push(group);
                }
            }
        }
        Ok((group, position))
    }

    fn return_to(&mut self, group: GroupStart) -> io::Result<()> {
        self.lose_place();
        let origin = match self.index.origin {
            Some(origin) => origin,
            None => *self.index.origin.insert(self.records.origin(&self.record)?),
        };
        self.records.return_to(origin, group.bookmark)
    }

    /// Reads and drops the bytes before `target`.
    fn read_up_to(&mut self, target: u64) -> io::Result<()> {
        while self.position < target {
            let available = self.fill_buf()?.len() as u64;
            if available == 0 {
                (self.position, self.state) = (target, State::AtEnd);
                self.drop_output();
            }
            self.consume(available.min(target - self.position) as usize);
        }
        Ok(())
    }

    fn lose_place(&mut self) {
        self.state = State::Lost;
        self.drop_output();
    }
}
