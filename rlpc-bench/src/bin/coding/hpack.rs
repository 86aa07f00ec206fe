//! HPACK's Huffman strings, one call for each, beside httlib-huffman at the fastest of its five
//! settings.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use httlib_huffman::DecoderSpeed;
use rlpc::Code;
use rlpc_bench::{Race, Table};
use serde_json::Value;

include!(concat!(env!("OUT_DIR"), "/hpack.rs"));

/// A header's name or value.
struct Literal {
    text: String,
    coded: Vec<u8>,
}

/// Codes one string, with a buffer that it may use, and returns the size of the result.
type StringJob = Box<dyn Fn(&Literal, &mut Vec<u8>) -> Option<usize>>;

pub(crate) fn measure(paths: &[PathBuf], budget: Duration) -> Result<Table> {
    let mut literals = Vec::new();
    for path in paths {
        literals.extend(read_story(path).with_context(|| path.display().to_string())?);
    }
    for Literal { text, coded } in &literals {
        ensure!(Huffman.decode_to_end(coded)? == text.as_bytes(), "we misread `{text}`");
    }
    let text_len: usize = literals.iter().map(|literal| literal.text.len()).sum();

    let mut table = Table::new(["", "rlpc", "httlib-huffman", "ratio"]);
    for (name, ours, theirs) in rows() {
        let seconds = race(&literals, [vec![ours], theirs].into_iter().flatten(), budget)?;
        let best = seconds[1..].iter().copied().fold(f64::INFINITY, f64::min);
        let speed = |seconds: f64| format!("{:.0}", text_len as f64 / seconds / 1e6);
        let ratio = format!("{:.1}×", best / seconds[0]);
        table.row([name.to_owned(), speed(seconds[0]), speed(best), ratio]);
    }
    Ok(table)
}

/// The names and values in a JSON file of http2jp/hpack-test-case, as the peer codes them.
fn read_story(path: &Path) -> Result<Vec<Literal>> {
    let story: Value = serde_json::from_slice(&std::fs::read(path)?)?;
    let mut literals = Vec::new();
    for case in story["cases"].as_array().context("the story has no cases")? {
        let headers = case["headers"].as_array().context("a case has no headers")?;
        for (name, value) in headers.iter().filter_map(Value::as_object).flatten() {
            for text in [name, value.as_str().context("a header's value is no string")?] {
                let mut coded = Vec::new();
                httlib_huffman::encode(text.as_bytes(), &mut coded)?;
                literals.push(Literal { text: text.to_owned(), coded });
            }
        }
    }
    Ok(literals)
}

/// Each row's name, our job, and the peer's in each of its settings.
fn rows() -> [(&'static str, StringJob, Vec<StringJob>); 3] {
    let their_decoders = |reuses: bool| {
        let job = |speed| -> StringJob {
            Box::new(move |literal, buffer| {
                let out = if reuses { buffer } else { &mut Vec::with_capacity(room(literal)) };
                out.clear();
                httlib_huffman::decode(&literal.coded, out, speed).ok().map(|()| out.len())
            })
        };
        DecoderSpeed::known().into_iter().map(job).collect()
    };
    [
        (
            "decode into a buffer",
            Box::new(|literal, out| Huffman.decode_to_end_into(&literal.coded, out).ok()),
            their_decoders(true),
        ),
        (
            "decode to a new `Vec`",
            Box::new(|literal, _| {
                Some(black_box(Huffman.decode_to_end(&literal.coded).ok()?).len())
            }),
            their_decoders(false),
        ),
        (
            "encode into a buffer",
            Box::new(|literal, out| Huffman.encode_into(literal.text.as_bytes(), out).ok()),
            vec![Box::new(|literal, out| {
                out.clear();
                httlib_huffman::encode(literal.text.as_bytes(), out).ok().map(|()| out.len())
            })],
        ),
    ]
}

/// The most text that a string's bytes could hold: no codeword has under five bits.
fn room(literal: &Literal) -> usize {
    literal.coded.len() * 8 / 5
}

/// Each job's best time over all the strings, once they agree on the size of the results.
fn race(
    literals: &[Literal],
    jobs: impl Iterator<Item = StringJob>,
    budget: Duration,
) -> Result<Vec<f64>> {
    let (mut race, mut sizes) = (Race::default(), Vec::new());
    for job in jobs {
        let mut buffer = vec![0; literals.iter().map(room).max().unwrap_or(0)];
        let mut run = move || -> Option<usize> {
            literals.iter().map(|literal| job(black_box(literal), &mut buffer)).sum()
        };
        sizes.push(run());
        race.add(move || _ = black_box(run()));
    }
    ensure!(sizes.iter().all(|size| size.is_some() && *size == sizes[0]), "the coders disagree");
    Ok(race.run(budget))
}
