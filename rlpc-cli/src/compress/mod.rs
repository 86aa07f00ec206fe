//! `rlpc compress` and `rlpc decompress`: one file in, and one file out.

mod destination;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::value_parser;
use indicatif::DecimalBytes;
use rlpc::{CompressOptions, Element};
use rlpc_compress::parallel::{self, RunError};
use same_file::Handle;

use self::destination::Destination;
use crate::options::UsageError;
use crate::paths::{is_standard, label};
use crate::{output, progress};

const EXTENSION: &str = "rlpc";

const ELEMENTS: [(&str, Element); 7] = [
    ("u8", Element::U8),
    ("u16", Element::U16),
    ("u32", Element::U32),
    ("bf16", Element::Bf16),
    ("f16", Element::F16),
    ("f32", Element::F32),
    ("f64", Element::F64),
];

/// Gives the options one type of number.
type SetNumbers = fn(CompressOptions) -> CompressOptions;

const NUMBERS: [(&str, SetNumbers); 10] = [
    ("u8", CompressOptions::numbers::<u8>),
    ("u16", CompressOptions::numbers::<u16>),
    ("u32", CompressOptions::numbers::<u32>),
    ("u64", CompressOptions::numbers::<u64>),
    ("i8", CompressOptions::numbers::<i8>),
    ("i16", CompressOptions::numbers::<i16>),
    ("i32", CompressOptions::numbers::<i32>),
    ("i64", CompressOptions::numbers::<i64>),
    ("f32", CompressOptions::numbers::<f32>),
    ("f64", CompressOptions::numbers::<f64>),
];

/// Each thread takes about 2 MB. With more threads than this, a disk or a pipe is the bottleneck.
const MAX_THREADS: usize = 16;

const COMPRESS_EXAMPLES: &str = "\
Examples:
  rlpc compress reads.txt                          # writes reads.txt.rlpc
  rlpc compress model.safetensors
  rlpc compress --numbers i64 times.bin
  sensor | rlpc compress --element u16 > readings.rlpc
  tar -I 'rlpc compress -q' -cf models.tar.rlpc models";

const DECOMPRESS_EXAMPLES: &str = "\
Examples:
  rlpc decompress reads.txt.rlpc                   # writes reads.txt
  rlpc decompress reads.txt.rlpc -o /dev/null      # only checks the file
  cat *.rlpc | rlpc decompress | wc";

/// Compress a file, with a fresh code and a checksum for each chunk
#[derive(clap::Args)]
#[command(after_help = COMPRESS_EXAMPLES)]
pub(crate) struct Compress {
    #[command(flatten)]
    files: FileFlags,
    /// Code each byte of this little-endian type apart; `--numbers` has more types
    /// [default: chosen for each chunk]
    #[arg(long, value_parser = one_of(ELEMENTS))]
    element: Option<Element>,
    /// Code the values of an array of this type, in little-endian order, and not their bytes: much
    /// smaller for measurements, times and ids
    #[arg(long, value_name = "TYPE", value_parser = one_of(NUMBERS), conflicts_with = "element")]
    numbers: Option<SetNumbers>,
    /// Use at most this many different lengths: more give smaller files that are slower to read
    /// [default: chosen for each chunk]
    #[arg(long, value_name = "COUNT", value_parser = value_parser!(u32).range(1..))]
    max_distinct: Option<u32>,
    /// The version of the format to write: 1 is slower to read, but rlpc 0.1.1 can read it
    /// [default: 2]
    #[arg(long, value_name = "VERSION", value_parser = value_parser!(u8).range(1..=2))]
    format_version: Option<u8>,
    /// Decompress instead, as `tar -I` expects; the options for compressing are then ignored
    #[arg(short, long, overrides_with = "decompress")]
    decompress: bool,
}

/// Check and restore what `rlpc compress` wrote
#[derive(clap::Args)]
#[command(after_help = DECOMPRESS_EXAMPLES)]
pub(crate) struct Decompress {
    #[command(flatten)]
    files: FileFlags,
    /// Changes nothing, but `tar -I` adds it
    #[arg(short = 'd', long = "decompress", hide = true, overrides_with = "_decompress")]
    _decompress: bool,
}

#[derive(clap::Args)]
struct FileFlags {
    /// The input, which is never changed or removed; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Write to this file; `-` is standard output [default: FILE with `.rlpc` added or removed, or
    /// standard output if there is no FILE]
    #[arg(short, long, value_name = "OUT")]
    out: Option<PathBuf>,
    /// Overwrite the output, and allow compressed data on a terminal
    #[arg(short, long)]
    force: bool,
    /// Show no progress bar and no summary
    #[arg(short, long)]
    quiet: bool,
    /// Use at most this many threads [default: one for each core]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZero<usize>>,
}

/// Accepts the names in `choices`, and lists them in the help.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name)).map(move |given| {
        let known = choices.into_iter().find(|&(name, _)| name == given);
        known.expect("the parser accepts only these names").1
    })
}

impl Compress {
    pub(crate) fn run(self) -> Result<()> {
        if self.decompress {
            return Decompress { files: self.files, _decompress: true }.run();
        }
        let mut options = match self.element {
            Some(element) => CompressOptions::new().element(element),
            None => CompressOptions::new().select_elements(),
        };
        if let Some(set_numbers) = self.numbers {
            options = set_numbers(options);
        }
        if let Some(count) = self.max_distinct {
            options = options.max_distinct(count as usize)?;
        }
        if let Some(version) = self.format_version {
            options = options.version(version)?;
        }
        let FileFlags { file, force, .. } = &self.files;
        let source = open(file)?;
        let out = self.files.out_or(|| {
            if has_extension(file) && !force {
                let name = file.display();
                bail!("{name} already ends in .{EXTENSION}; use --force to compress it again");
            }
            let mut name = file.clone().into_os_string();
            name.push(format!(".{EXTENSION}"));
            Ok(name.into())
        })?;
        let destination = Destination::open(&out, &source, *force)?;
        ensure!(
            *force || !destination.file().is_terminal(),
            "compressed data is not written to a terminal; use -o or `>` to save it, or --force"
        );
        self.files.convert(Some(&options), &source, destination)
    }
}

impl Decompress {
    pub(crate) fn run(self) -> Result<()> {
        let FileFlags { file, force, .. } = &self.files;
        let source = open(file)?;
        ensure!(
            *force || !source.as_file().is_terminal(),
            "compressed data is not read from a terminal; name a file, or use --force"
        );
        let out = self.files.out_or(|| {
            let message =
                format!("{} does not end in .{EXTENSION}; name the output with -o", file.display());
            ensure!(has_extension(file), UsageError(message));
            // The file `-.rlpc` must not go to standard output.
            let out = file.with_extension("");
            Ok(if is_standard(&out) { Path::new(".").join(out) } else { out })
        })?;
        self.files.convert(None, &source, Destination::open(&out, &source, *force)?)
    }
}

impl FileFlags {
    /// Where the output goes. `derive_name` is called only if there is a FILE and no `-o`.
    fn out_or(&self, derive_name: impl FnOnce() -> Result<PathBuf>) -> Result<PathBuf> {
        match &self.out {
            Some(out) => Ok(out.clone()),
            None if is_standard(&self.file) => Ok(self.file.clone()),
            None => derive_name(),
        }
    }

    /// Compresses with the `options`, or decompresses if there are none, and prints the summary.
    fn convert(
        &self,
        options: Option<&CompressOptions>,
        source: &Handle,
        destination: Destination,
    ) -> Result<()> {
        let (start, name) = (Instant::now(), label(&self.file));
        let verb = if options.is_some() { "compress" } else { "decompress" };
        let cores = std::thread::available_parallelism().ok();
        let metadata = source.as_file().metadata().ok().filter(|metadata| metadata.is_file());
        // Several threads would wait for a whole group of chunks, which a pipe may be slow to send.
        let threads = match options.is_none() && metadata.is_none() {
            true => 1,
            false => self.threads.or(cores).map_or(1, NonZero::get).min(MAX_THREADS),
        };
        let bar =
            progress::InputBar::new(&format!("{verb}ing"), metadata.map(|metadata| metadata.len()));

        let mut reader = Counted { file: source.as_file(), bytes: 0 };
        let mut writer = Counted { file: destination.file(), bytes: 0 };
        let input: Box<dyn Read + Send> = match self.quiet || writer.file.is_terminal() {
            true => Box::new(&mut reader),
            false => Box::new(bar.watch(&mut reader)),
        };
        let outcome = match options {
            Some(options) => parallel::compress(input, &mut writer, options, threads),
            None => parallel::decompress(input, &mut writer, threads),
        };
        drop(bar);
        let (read, written) = (reader.bytes, writer.bytes);
        match outcome {
            Ok(()) => destination.finish()?,
            // A reader such as `head` may want only the start of the plain data. But part of a
            // compressed file is of no use, and a script that saw success might remove the
            // original.
            Err(RunError::Output(error))
                if error.kind() == ErrorKind::BrokenPipe
                    && options.is_none()
                    && self.out.as_deref().is_none_or(is_standard) =>
            {
                return Ok(());
            }
            Err(RunError::Output(error)) => return Err(error).context(destination.cannot_write()),
            Err(RunError::Input(error)) => {
                return Err(error).context(format!("cannot {verb} {name}"));
            }
        }

        if !self.quiet {
            let (plain, packed) = if options.is_some() { (read, written) } else { (written, read) };
            let share = match plain {
                0 => String::new(),
                _ => format!(" ({:.1}%)", 100.0 * packed as f64 / plain as f64),
            };
            let speed = DecimalBytes((plain as f64 / start.elapsed().as_secs_f64()) as u64);
            let (read, written) = (DecimalBytes(read), DecimalBytes(written));
            output::note(&format!("{verb}ed {name} from {read} to {written}{share}, at {speed}/s"));
        }
        Ok(())
    }
}

fn has_extension(path: &Path) -> bool {
    path.extension() == Some(OsStr::new(EXTENSION))
}

/// Opens the input, with no buffer: chunks are read whole.
fn open(path: &Path) -> Result<Handle> {
    let context = || format!("cannot read {}", label(path));
    let source = if is_standard(path) { Handle::stdin() } else { Handle::from_path(path) };
    let source = source.with_context(context)?;
    ensure!(!source.as_file().metadata()?.is_dir(), "{}: it is a folder", context());
    Ok(source)
}

/// A file, and how many bytes have passed through it.
struct Counted<'a> {
    file: &'a File,
    bytes: u64,
}

impl Read for Counted<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.file.read(out).inspect(|&count| self.bytes += count as u64)
    }
}

impl Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).inspect(|&count| self.bytes += count as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
