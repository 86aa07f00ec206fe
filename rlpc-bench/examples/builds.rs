//! What rlpc adds to a user's build: `builds [PART]...`, with the parts that `main` lists, by default
//! all.
//!
//! Each figure is for Cargo in a package of its own, with the default profiles.
//! This is an example target so that it can use `rlpc-testkit`, a dev-dependency.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use rlpc_bench::{Table, cpu_name};
use rlpc_testkit::scratch::{RLPC, Scratch, zipf_words};

const ROUNDS: usize = 3;

type Part = fn() -> Result<Table, String>;

fn main() -> ExitCode {
    let parts: [(&str, Part); 8] = [
        ("clean", clean),
        ("strings", strings),
        ("zipf", zipf),
        ("tree", tree),
        ("codes", codes),
        ("messages", messages),
        ("packed", packed),
        ("fax", fax),
    ];
    let chosen = Vec::from_iter(std::env::args().skip(1));
    if let Some(unknown) = chosen.iter().find(|word| parts.iter().all(|(name, _)| name != word)) {
        let names = parts.map(|(name, _)| name).join("`, `");
        eprintln!("error: unknown part `{unknown}`: the parts are `{names}`");
        return ExitCode::from(2);
    }
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    println!("{}, {cores} cores; seconds, the best of {ROUNDS}", cpu_name());
    for (name, part) in parts {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            match part() {
                Ok(table) => print!("\n{table}"),
                Err(error) => {
                    eprintln!("error: {error}");
                    return ExitCode::FAILURE;
                }
            }
        }
    }
    ExitCode::SUCCESS
}

/// The CPU time of a first build, dependencies and all, beside that of a crate with one `phf` map.
fn clean() -> Result<Table, String> {
    let map = "pub static MAP: phf::Map<&str, u8> = phf::phf_map! { \"a\" => 3, \"b\" => 1 };";
    let code = "#[derive(rlpc::ReservedCode)] #[rlpc(weights = [3, 1])] pub enum Op { A, B }";
    let lean = "rlpc = { path = '$RLPC', default-features = false, features = ['std', 'macros'] }";
    let packages = [
        package("with-phf", "phf = { version = '0.14', features = ['macros'] }", map),
        package("without-files", lean, code),
        package("with-defaults", RLPC, code),
    ];
    // Cargo compiles a path dependency incrementally, which is slower, but never a published one.
    let build = "build --config build.incremental=false";
    let times = race_by(children_cpu_seconds, &packages, build, |_| "clean".to_owned())?;
    let mut table = Table::new(["clean `cargo build`", "CPU seconds", "ratio"]);
    for (name, time) in ["phf", "rlpc without `files`", "rlpc"].into_iter().zip(&times) {
        table.row([name.to_owned(), format!("{time:.2}"), format!("{:.2}", time / times[0])]);
    }
    Ok(table)
}

/// A program that encodes and decodes with a code for 30,000 words.
fn strings() -> Result<Table, String> {
    let source = r#"
        use rlpc::Code;
        rlpc::reserved_code! { struct Words: &str; weights = file("words.csv") }
        pub fn encode(words: &[&str]) -> rlpc::Result<Vec<u8>> { Words.encode(words) }
        pub fn decode(bytes: &[u8]) -> rlpc::Result<Vec<&'static str>> { Words.decode(bytes, 9) }
    "#;
    let packages = [2, 30_000].map(|count| {
        let package = package(&format!("words-{count}"), RLPC, source);
        package.write("words.csv", zipf_words(count));
        package
    });
    let mut table = Table::new(["command", "2 strings", "30,000 strings", "added"]);
    for profile in ["", " --release"] {
        let command = format!("build{profile}");
        let times = race(&packages, &command, |name| format!("clean -p {name}{profile}"))?;
        let cells = [times[0], times[1], times[1] - times[0]].map(|time| format!("{time:.2}"));
        table.row([format!("`cargo {command}`")].into_iter().chain(cells));
    }
    Ok(table)
}

/// The best three lengths for Zipf's weights, which stand in the source or in a file.
fn zipf() -> Result<Table, String> {
    let counts = [2, 4_096, 65_536];
    let listed = counts.map(|count| {
        let weights = Vec::from_iter((1..=count).map(|rank| 1.0 / f64::from(rank)));
        let options = format!("symbols = 0..{count}, weights = {weights:?}");
        zipf_package(&format!("listed-{count}"), &options)
    });
    let filed = counts.map(|count| {
        let package = zipf_package(&format!("filed-{count}"), "weights = file(\"zipf.csv\")");
        let rows = (0..count).map(|index| format!("{index},{}\n", 1.0 / f64::from(index + 1)));
        package.write("zipf.csv", String::from_iter(rows));
        package
    });
    let mut table = Table::new(["`cargo check`", "2 symbols", "4,096 add", "65,536 add"]);
    for (form, packages) in [("weights in a list", listed), ("weights in a file", filed)] {
        let times = race(&packages, "check", |name| format!("clean -p {name}"))?;
        let cells = [times[0], times[1] - times[0], times[2] - times[0]];
        table.row([form.to_owned()].into_iter().chain(cells.map(|time| format!("{time:.2}"))));
    }
    Ok(table)
}

/// The fastest tree within 1%, for Zipf's weights.
fn tree() -> Result<Table, String> {
    let packages = [2, 256].map(|count| {
        let weights = Vec::from_iter((1..=count).map(|rank| 1.0 / f64::from(rank)));
        let options = format!("symbols = 0..{count}, weights = {weights:?}, within_percent = 1");
        let code = format!("rlpc::reserved_code! {{ pub struct Tree: u16; {options} }}");
        package(&format!("tree-{count}"), RLPC, &code)
    });
    let times = race(&packages, "check", |name| format!("clean -p {name}"))?;
    let mut table = Table::new(["a tree of 2 symbols", "256 symbols add"]);
    table.row([times[0], times[1] - times[0]].map(|time| format!("{time:.2}")));
    Ok(table)
}

/// What the two tables of run lengths in `examples/fax` add to an empty library.
fn fax() -> Result<Table, String> {
    let declare = |name: &str| {
        let path = workspace().join(format!("examples/fax/{}.tsv", name.to_lowercase()));
        format!("rlpc::reserved_code! {{ pub struct {name}: u16; codewords = file({path:?}) }}")
    };
    let tables = declare("White") + &declare("Black");
    let packages = [package("no-tables", RLPC, ""), package("fax-tables", RLPC, &tables)];
    let times = race(&packages, "check", |name| format!("clean -p {name}"))?;
    let mut table = Table::new(["an empty library", "both fax tables add"]);
    table.row([times[0], times[1] - times[0]].map(|time| format!("{time:.3}")));
    Ok(table)
}

/// What one more code of 24 symbols adds to a release build, with every call reachable through
/// `dyn Code`. The time is that of the CPU, on all cores together.
fn codes() -> Result<Table, String> {
    const FEW: usize = 4;
    const MANY: usize = 68;
    let mut table = Table::new(["one more code over", "bytes", "CPU seconds"]);
    for symbol_type in ["u8", "Op"] {
        let [few, many] = [FEW, MANY].map(|count| build_codes(symbol_type, count));
        let ((few_bytes, few_time), (many_bytes, many_time)) = (few?, many?);
        let each = |added: f64| added / (MANY - FEW) as f64;
        table.row([
            format!("`{symbol_type}`"),
            format!("{:.0}", each(many_bytes - few_bytes)),
            format!("{:.3}", each(many_time - few_time)),
        ]);
    }
    Ok(table)
}

/// The size of a stripped program with `count` different codes, and the CPU time to build it.
fn build_codes(symbol_type: &str, count: usize) -> Result<(f64, f64), String> {
    let variants = String::from_iter((0..24).map(|index| format!("V{index}, ")));
    let symbols = match symbol_type {
        "u8" => "0..24".to_owned(),
        _ => format!("[{}]", variants.replace('V', "Op::V")),
    };
    let mut source = format!("#[derive(Clone, Copy)] pub enum Op {{ {variants} }}\n");
    let mut rng = fastrand::Rng::with_seed(1);
    for index in 0..count {
        let weights = Vec::from_iter((0..24).map(|_| 1 << rng.u32(..12)));
        source += &format!(
            "rlpc::reserved_code! {{ struct C{index}: {symbol_type}; symbols = {symbols}, \
             weights = {weights:?}, max_distinct = 3 }}\n"
        );
    }
    let codes = String::from_iter((0..count).map(|index| format!("&C{index}, ")));
    source += &format!(
        "static CODES: &[&dyn rlpc::Code<{symbol_type}>] = &[{codes}];\n\
         fn main() {{ std::hint::black_box(CODES); }}"
    );

    let name = format!("codes-{}-{count}", symbol_type.to_lowercase());
    let package = package(&name, RLPC, "");
    package.write("src/main.rs", source);
    let build = "build --release --config profile.release.strip=true";
    package.cargo(build)?;
    let mut best = f64::INFINITY;
    for _ in 0..ROUNDS {
        package.cargo(&format!("clean -p {name} --release"))?;
        let start = children_cpu_seconds()?;
        package.cargo(build)?;
        best = best.min(children_cpu_seconds()? - start);
    }
    let program = packages_folder().join("target/release").join(name);
    Ok((program.metadata().map_err(|error| error.to_string())?.len() as f64, best))
}

/// What a profile of 200 fields adds to `cargo check`, and the bytes of the benchmark's own tables.
fn messages() -> Result<Table, String> {
    let dependency = "rlpc = { path = '$RLPC', features = ['serde'] }";
    let source = "rlpc::reserved_code! { pub struct Wire: (); weights = profile(\"wire.json\") }";
    let packages =
        [("untrained", String::new()), ("trained", wide_profile()?)].map(|(name, profile)| {
            let package = package(name, dependency, source);
            package.write("wire.json", profile);
            package
        });
    let times = race(&packages, "check", |name| format!("clean -p {name}"))?;
    let mut table = Table::new(["a message code", "adds"]);
    table.row([
        "200 fields: seconds of `cargo check`".to_owned(),
        format!("{:.2}", times[1] - times[0]),
    ]);

    let program_size = |file: &str, optimize: &str| -> Result<u64, String> {
        let package = package("tables", dependency, "");
        let profile = workspace().join(format!("rlpc-bench/data/{file}.json"));
        let code =
            format!("struct Wire: (); weights = profile({profile:?}), optimize = {optimize}");
        let main = "fn main() { std::hint::black_box::<&dyn rlpc::MessageCode<()>>(&Wire); }";
        package.write("src/main.rs", format!("rlpc::reserved_code! {{ {code} }} {main}"));
        package.cargo("build --release --config profile.release.strip=true")?;
        let program = packages_folder().join("target/release/tables").metadata();
        Ok(program.map_err(|error| error.to_string())?.len())
    };
    let without_tables = program_size("empty", "size")?;
    for (file, optimize) in
        [("flights", "size"), ("weather", "size"), ("flights", "speed"), ("weather", "speed")]
    {
        let bytes = program_size(file, optimize)? - without_tables;
        table.row([format!("{file}, for {optimize}: bytes"), bytes.to_string()]);
    }
    Ok(table)
}

/// The profile of 20 groups of 10 fields: numbers with long tails, options, floats and strings.
fn wide_profile() -> Result<String, String> {
    let (mut profile, mut rng) = (rlpc::Profile::new(), fastrand::Rng::with_seed(1));
    for _ in 0..5_000 {
        let mut group = || {
            let mut skewed = |most: f64| most.powf(rng.f64());
            let numbers = [200.0, 5e3, 6e4, 1e9].map(|most| skewed(most) as u32);
            let floats = [100.0, 300.0].map(|most| skewed(most).round() as f32 / 10.0);
            let option = Some(skewed(500.0) as i16).filter(|value| value % 7 != 0);
            (
                numbers,
                floats,
                option,
                skewed(9.0) as u8,
                skewed(4.0) > 2.0,
                format!("w{}", skewed(400.0) as u32),
            )
        };
        let message: [[_; 10]; 2] = [(); 2].map(|()| [(); 10].map(|()| group()));
        profile.add(&message).map_err(|error| error.to_string())?;
    }
    Ok(profile.to_json())
}

/// What `packed_strings!` adds to `cargo check`, for a device's messages and for ten times as much text.
fn packed() -> Result<Table, String> {
    let read = |name: &str| {
        let path = workspace().join("../shared/data").join(name);
        std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))
    };
    let (messages, book) = (read("strings/en.txt")?, read("lcet10.txt")?);
    let start = |bytes: usize| book.get(..bytes).ok_or("lcet10.txt is too short");
    let texts = [
        ("empty", ""),
        ("messages", &messages),
        ("book", start(messages.len())?),
        ("book-ten-times", start(10 * messages.len())?),
    ];
    let packages = texts.map(|(name, text)| {
        let source = "rlpc::packed_strings! { pub static LINES = lines(\"text\"); }";
        let package = package(name, "rlpc = { path = '$RLPC', features = ['strings'] }", source);
        package.write("text", text);
        package
    });
    let times = race(&packages, "check", |name| format!("clean -p {name}"))?;
    let mut table = Table::new(["packed strings", "bytes", "`cargo check`", "added"]);
    for ((name, text), time) in texts.iter().zip(&times) {
        let cells = [*time, time - times[0]].map(|time| format!("{time:.3}"));
        table.row([name.to_string(), text.len().to_string()].into_iter().chain(cells));
    }
    Ok(table)
}

/// The user and system time of the child processes that have ended. Only Linux tells it this way.
fn children_cpu_seconds() -> Result<f64, String> {
    const TICKS_PER_SECOND: f64 = 100.0;
    let stat = std::fs::read_to_string("/proc/self/stat").map_err(|error| error.to_string())?;
    let ticks = stat.split(' ').skip(15).take(2).filter_map(|field| field.parse::<f64>().ok());
    Ok(ticks.sum::<f64>() / TICKS_PER_SECOND)
}

fn zipf_package(name: &str, options: &str) -> Scratch {
    let code = format!("pub struct Zipf: u16; {options}, max_distinct = 3");
    package(name, RLPC, &format!("rlpc::reserved_code! {{ {code} }}"))
}

fn package(name: &str, dependency: &str, library: &str) -> Scratch {
    let package = Scratch::new(&workspace(), &packages_folder(), name, dependency);
    package.write("src/lib.rs", library);
    package
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn packages_folder() -> PathBuf {
    workspace().join("target/builds")
}

/// [`race_by`] the wall clock.
fn race(
    packages: &[Scratch],
    command: &str,
    reset: impl Fn(&str) -> String,
) -> Result<Vec<f64>, String> {
    let start = Instant::now();
    race_by(|| Ok(start.elapsed().as_secs_f64()), packages, command, reset)
}

/// Each package's best time for `command`. The packages take turns, and before each turn Cargo
/// runs what `reset` makes of the package's name, so that no cache has a part in the figure.
fn race_by(
    clock: impl Fn() -> Result<f64, String>,
    packages: &[Scratch],
    command: &str,
    reset: impl Fn(&str) -> String,
) -> Result<Vec<f64>, String> {
    packages.iter().try_for_each(|package| package.cargo("fetch").map(drop))?;
    let mut best = vec![f64::INFINITY; packages.len()];
    for _ in 0..ROUNDS {
        for (package, best) in packages.iter().zip(&mut best) {
            package.cargo(&reset(&package.name))?;
            let start = clock()?;
            package.cargo(command)?;
            *best = best.min(clock()? - start);
        }
    }
    Ok(best)
}
