//! Times frames on each kernel beside streams, as WebAssembly under Node.
//!
//! `cargo run --release FILE`, in this folder, prints a table for the file's best three lengths, for
//! six lengths, and for the fastest tree that is no larger than those. The main benchmark cannot do
//! this, since its peers are written in C.

use std::hint::black_box;

use rlpc_runtime::internals::Kernel;
use rlpc_runtime::{Code, Codebook};
use rlpc_solver::Problem;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn print_line(start: *const u8, len: usize);
    safe fn seconds() -> f64;
    safe fn file_size() -> usize;
    fn read_file(start: *mut u8, len: usize);
}

/// Long enough for V8 to optimise every loop, and for each job to have some undisturbed turns.
const BUDGET_SECONDS: f64 = 3.0;

/// Fills a buffer, and returns the count of bytes that it wrote.
type BufferJob<'a> = Box<dyn Fn(&mut [u8]) -> usize + 'a>;

fn main() {
    let mut data = vec![0; file_size()];
    // SAFETY: the host writes at most `len` bytes.
    unsafe { read_file(data.as_mut_ptr(), data.len()) };
    let (book, data) = (&best_code(&data, 3), &data[..]);
    let (stream, six) = (&book.encode(data).unwrap(), &best_code(data, 6));
    let tree = &tree_up_to(data, six.pack(data).unwrap().len());
    let codes = [("3 lengths", book), ("6 lengths", six), ("a tree", tree)];
    let codes = codes.map(|(name, book)| (name, book, book.pack(data).unwrap()));

    // For each row of the table, a job that decodes and one that encodes, with their right outputs.
    let mut names = vec!["stream, 3 lengths".to_owned()];
    let decode = |out: &mut [u8]| {
        book.decode_into(stream, &mut out[..data.len()]).unwrap();
        data.len()
    };
    let mut jobs: Vec<(BufferJob<'_>, &[u8])> = vec![
        (Box::new(decode), data),
        (Box::new(|out| book.encode_into(data, out).unwrap()), stream),
    ];
    for kernel in Kernel::available() {
        for (name, book, frame) in &codes {
            names.push(format!("frame, {}, {name}", kernel.name()));
            jobs.push((Box::new(move |out| kernel.unpack_into(*book, frame, out).unwrap()), data));
            jobs.push((Box::new(move |out| kernel.pack_into(*book, data, out).unwrap()), frame));
        }
    }

    let best = race(&jobs, 2 * data.len() + 1024);
    let cell = |row: usize, column: usize| {
        let time = best[2 * row + column];
        format!("{:.0} ({:.2}×)", data.len() as f64 / time / 1e6, best[column] / time)
    };
    let mut table = "| layout | decode | encode |\n|---|--:|--:|".to_owned();
    for (row, name) in names.iter().enumerate() {
        table += &format!("\n| {name} | {} | {} |", cell(row, 0), cell(row, 1));
    }
    print_line(table.as_ptr(), table.len());
}

/// The tree for the greatest percentage, in tenths up to 4, whose frame has at most `size` bytes.
fn tree_up_to(data: &[u8], size: usize) -> Codebook<u8> {
    let tree = |tenths| Codebook::fit_within(data, f64::from(tenths) / 10.0).unwrap();
    let fits = |tree: &Codebook<u8>| tree.pack(data).unwrap().len() <= size;
    (0..=40).rev().map(tree).find(fits).unwrap_or_else(|| tree(0))
}

/// The best code with at most `distinct` lengths for the bytes that occur.
fn best_code(data: &[u8], distinct: usize) -> Codebook<u8> {
    let mut counts = [0_u64; 256];
    data.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    let (symbols, counts): (Vec<u8>, Vec<u64>) =
        (0..=255).zip(counts).filter(|&(_, count)| count > 0).unzip();
    let solution = Problem::new(counts).max_distinct(distinct).solve().unwrap();
    Codebook::from_pairs(symbols.into_iter().zip(solution.lengths().iter().copied())).unwrap()
}

/// Runs the jobs in turn, checks every output, and returns each job's best time in seconds.
fn race(jobs: &[(BufferJob<'_>, &[u8])], room: usize) -> Vec<f64> {
    let (mut out, mut best) = (vec![0; room], vec![f64::INFINITY; jobs.len()]);
    let end = seconds() + BUDGET_SECONDS;
    while seconds() < end {
        for ((job, expected), best) in jobs.iter().zip(&mut best) {
            out.fill(0);
            let start = seconds();
            let len = job(black_box(&mut out));
            *best = best.min(seconds() - start);
            assert!(out[..len] == **expected, "a wrong output");
        }
    }
    best
}
