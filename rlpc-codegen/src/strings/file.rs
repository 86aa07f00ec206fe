//! Reads the file of `lines(..)`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{LimitError, MAX_MEBIBYTES, MAX_STRINGS, Packed};
use crate::spec::WeightSource;

impl Packed {
    /// Packs the lines of a file, less its byte-order mark.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not UTF-8 or exceeds a limit. The message names the file,
    /// and the line if there is one.
    pub fn from_lines(path: &Path) -> Result<Self, String> {
        const MAX_BYTES: usize = MAX_MEBIBYTES << 20;
        let label = WeightSource::label(path);
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| format!("{}: cannot read the file: {error}", path.display()))?;
        if bytes.len() > MAX_BYTES {
            let error = LimitError::new(0, MAX_MEBIBYTES, "MiB in a file");
            return Err(format!("{label}: {}", error.message));
        }
        let text = str::from_utf8(&bytes).map_err(|error| {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let (line, byte) = (valid.split(|&byte| byte == b'\n').count(), rest[0]);
            format!(
                "{label}, line {line}: the text is not UTF-8 (byte 0x{byte:02X}); save it as UTF-8"
            )
        })?;
        let lines = text.strip_prefix('\u{FEFF}').unwrap_or(text).lines();
        // One line past the limit is enough for the error.
        Self::new(&Vec::from_iter(lines.take(MAX_STRINGS + 1)))
            .map_err(|error| format!("{label}, line {}: {}", error.index + 1, error.message))
    }
}
