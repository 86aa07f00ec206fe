//! The `rlpc` command, which compares codes, generates them as Rust, C or JavaScript, and compresses
//! files.
//!
//! A subcommand works out its whole result before it prints any of it, so a run that fails leaves
//! nothing on standard output. Only `compress` and `decompress` write as they go.
//! `docs/cli.md` is the manual.

// The one exception is in `out_file/signals.rs`.
#![deny(unsafe_code)]

mod c;
mod compress;
mod count;
mod declaration;
mod design;
mod figures;
mod generate;
mod input;
mod js;
mod listed;
mod messages;
mod options;
mod out_file;
mod output;
mod paths;
mod portable;
mod progress;
mod request;
mod rust_file;
mod table;
mod tradeoff;
mod tree;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::options::UsageError;

const EXAMPLES: &str = "\
Examples:
  rlpc count book.txt --unit words > words.csv
  rlpc tradeoff words.csv
  rlpc design words.csv --max-distinct 3
  rlpc generate words.csv --max-distinct 3 --name Words --out src/words.rs
  rlpc generate src/op.rs --item Op --lang c --out op.h
  rlpc compress model.safetensors

A file called `-` is standard input. The exit status is 1 for bad input and 2 for bad arguments.";

/// Finds the best prefix code that has only the codeword lengths you allow
#[derive(Parser)]
#[command(name = "rlpc", version, after_help = EXAMPLES, max_term_width = 100)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Count(count::Count),
    Design(design::Describe),
    Tradeoff(tradeoff::Tradeoff),
    Generate(generate::Generate),
    Compress(compress::Compress),
    Decompress(compress::Decompress),
}

fn main() -> ExitCode {
    let outcome = match CommandLine::parse().command {
        Command::Count(command) => command.run(),
        Command::Design(command) => command.run(),
        Command::Tradeoff(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Compress(command) => command.run(),
        Command::Decompress(command) => command.run(),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    output::error(&format!("{error:#}"));
    ExitCode::from(if error.is::<UsageError>() { 2 } else { 1 })
}
