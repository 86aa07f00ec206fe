//! Reads files, or standard input for `-`.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use rlpc_codegen::internal::Route;
use rlpc_weights::{Counter, ReadOptions, WeightEntry, WeightsFile, read_weights};

use crate::paths::{is_persistent_file, is_standard, label};
use crate::{output, progress};

/// Reads a weights file.
pub(crate) fn weights(path: &Path, options: &ReadOptions) -> Result<WeightsFile> {
    read_weights(open(path)?, &label(path), options)
        .map_err(|error| anyhow!(Route::Command.explain(&error, options)))
}

/// Counts samples with `counter`, and fails if they hold no symbol.
pub(crate) fn count(paths: &[PathBuf], mut counter: Counter) -> Result<Vec<WeightEntry>> {
    let bar = progress::InputBar::new("counting", paths.iter().map(|path| size(path)).sum());
    for path in paths {
        counter.add(bar.watch(open(path)?)).map_err(|error| error.in_file(&label(path)))?;
    }
    let entries = counter.into_entries();
    let labels = || paths.iter().map(|path| label(path)).collect::<Vec<_>>().join(", ");
    ensure!(!entries.is_empty(), "{}: found nothing to count", labels());
    Ok(entries)
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if !is_standard(path) {
        return Ok(Box::new(rlpc_weights::open(path)?));
    }
    if io::stdin().is_terminal() {
        output::note("reading standard input until it ends");
    }
    Ok(Box::new(io::stdin()))
}

/// The size of an input, if it is a regular file.
fn size(path: &Path) -> Option<u64> {
    Some(path.metadata().ok().filter(|_| is_persistent_file(path))?.len())
}
