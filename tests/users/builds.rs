//! Input files, Cargo features and large codes.

use rlpc_testkit::scratch::{RLPC, Scratch, zipf_words};

use crate::{fail, package, succeed};

const CODEGEN: &str = "[build-dependencies]\nrlpc-codegen = { path = '$RLPC/rlpc-codegen' }";

/// A program that prints the lengths of `code`, which `declaration` defines.
fn printer(name: &str, dependencies: &str, declaration: &str, code: &str) -> Scratch {
    let package = package(name, dependencies);
    let main = format!("fn main() {{ print!(\"{{:?}}\", {code}.lengths()) }}");
    package.write("src/main.rs", format!("{declaration}\n{main}"));
    package
}

/// A printer whose build script calls `method` on the file `input`.
fn scripted(name: &str, method: &str) -> Scratch {
    let include = r#"include!(concat!(env!("OUT_DIR"), "/code.rs"));"#;
    let package = printer(name, &format!("{RLPC}\n{CODEGEN}"), include, "Ops");
    let build = format!(r#"Builder::<&str>::new("Ops").{method}("input").write("code.rs")"#);
    let main = format!("fn main() -> Result<(), rlpc_codegen::Error> {{ rlpc_codegen::{build} }}");
    package.write("build.rs", main);
    package
}

/// A printer whose macro takes its weights from `source("input")`.
fn declared(name: &str, source: &str) -> Scratch {
    let code =
        format!(r#"rlpc::reserved_code! {{ struct Ops: &str; weights = {source}("input") }}"#);
    printer(name, RLPC, &code, "Ops")
}

fn derived(name: &str) -> Scratch {
    let code = r#"
        #[derive(Clone, Copy, rlpc::ReservedCode)]
        #[rlpc(weights = file("input"))]
        enum Op { Add, Pop, Push }
    "#;
    printer(name, RLPC, code, "Op::CODE")
}

#[track_caller]
fn lengths_for(package: &Scratch, input: &str) -> String {
    package.write("input", input);
    succeed(package, "run")
}

#[test]
#[ignore = "builds crates"]
fn editing_a_weights_file_changes_the_code() {
    let scripted = scripted("file-script", "weights_file");
    for package in [declared("file-macro", "file"), derived("file-derive"), scripted] {
        fail(&package, "run", "input: cannot read the file");
        assert_eq!(lengths_for(&package, "Add,9\nPop,1\nPush,1\n"), "[1, 2, 2]");
        assert_eq!(lengths_for(&package, "Add,1\nPop,1\nPush,9\n"), "[2, 2, 1]");
        package.write("input", "Add,1\nPop,1O\nPush,9\n");
        fail(&package, "run", " input, line 2, cell 2: ");
    }
}

#[test]
#[ignore = "builds crates"]
fn editing_a_sample_changes_the_code() {
    for package in [declared("sample-macro", "sample"), scripted("sample-script", "sample_file")] {
        assert_eq!(lengths_for(&package, "a a a b c"), "[1, 2, 2]");
        assert_eq!(lengths_for(&package, "a b c c c"), "[2, 2, 1]");
    }
}

#[test]
#[ignore = "builds crates"]
fn editing_a_codewords_file_changes_the_code() {
    let package = package("codewords-macro", RLPC);
    let source = r#"
        rlpc::reserved_code! { struct Runs: u8; codewords = file("input") }
        fn main() { print!("{}", rlpc::ListedCode::codeword(&Runs, 7).unwrap()) }
    "#;
    package.write("src/main.rs", source);
    for codeword in ["01", "001"] {
        package.write("input", format!("7 {codeword}"));
        assert_eq!(succeed(&package, "run"), codeword);
    }
}

#[test]
#[ignore = "builds crates"]
fn a_library_does_not_hold_its_sample() {
    let package = package("private-sample", RLPC);
    let code = r#"rlpc::reserved_code! { pub struct Bytes: u8; weights = sample("input") }"#;
    package.write("src/lib.rs", code);
    package.write("input", "a private line\n".repeat(100_000));
    let build = "build --message-format json";
    for build in [build, &format!("{build} {}", package.optimised())] {
        let messages = succeed(&package, build);
        let is_built = |path: &&str| path.contains("libprivate_sample");
        let files = Vec::from_iter(messages.split('"').filter(is_built));
        assert!(!files.is_empty(), "{messages}");
        for bytes in files.into_iter().map(|path| std::fs::read(path).unwrap()) {
            assert!(!bytes.windows(14).any(|window| window == b"a private line"));
            assert!(bytes.len() < 1_000_000, "{} bytes", bytes.len());
        }
    }
}

#[test]
#[ignore = "builds crates"]
fn a_file_that_a_build_script_wrote() {
    let weights = r#"file(concat!(env!("OUT_DIR"), "/w.csv"))"#;
    let code = format!("rlpc::reserved_code! {{ struct Ops: &str; weights = {weights} }}");
    let package = printer("out-dir", RLPC, &code, "Ops");
    fail(&package, "check", "`OUT_DIR` is not set: Cargo sets it only for a crate that has");
    let copy = r#"std::fs::copy("input", std::env::var("OUT_DIR").unwrap() + "/w.csv")"#;
    package.write("build.rs", format!("fn main() {{ {copy}.unwrap(); }}"));
    assert_eq!(lengths_for(&package, "Add,9\nPop,1\nPush,1\n"), "[1, 2, 2]");
    assert_eq!(lengths_for(&package, "Add,1\nPop,1\nPush,9\n"), "[2, 2, 1]");
}

/// Here, unlike in the workspace's own tests, the macros have `syn` without its feature `full`.
#[test]
#[ignore = "builds crates"]
fn types_may_hold_any_expression() {
    let code = r#"
        pub struct Buffer<T, const N: usize>([T; N]);

        #[derive(rlpc::ReservedCode)]
        #[rlpc(tag = Tag, weights = [1; 4])]
        #[repr(u8)]
        pub enum Event<T: Into<[u8; if true { 1 } else { 2 }]>, const N: usize = { let n = 2; n }>
        where
            Buffer<T, { match 1 { 1 => 2, _ => 3 } }>: Sized,
        {
            Word([u8; if usize::BITS > 32 { 8 } else { 4 }]) = if true { 1 } else { 2 },
            Nested { rows: Vec<[[T; { let n = 2; n }]; const { 3 }]> } = { let n = 3; n },
            Buffered(Buffer<T, { if true { 1 } else { 2 } }>, Buffer<T, N>) = [4, 5][0],
            Call(fn([u8; unsafe { 1usize.unchecked_add(1) }])) = size_of::<[u8; loop { break 9 }]>() as u8,
        }

        const ZERO: [u8; 1] = [0];
        const ONE: [u8; 1] = [1];
        rlpc::reserved_code! {
            pub struct Arrays: [u8; if true { 1 } else { 2 }];
            weights = { ZERO => 1, ONE => 1 },
        }
    "#;
    assert_eq!(succeed(&printer("expressions", RLPC, code, "Tag::CODE"), "run"), "[2, 2, 2, 2]");
}

#[test]
#[ignore = "builds crates"]
fn an_unclear_file_gives_the_options_to_paste() {
    let package = declared("unclear", "file");
    package.write("input", "op,ops,uses\nAdd,1,9\nPop,2,1\n");
    fail(&package, "check", r#"symbol = "op", weight = "uses"    (`Add` weighs 9)"#);
}

#[test]
#[ignore = "builds crates"]
fn a_row_that_names_no_variant() {
    let package = derived("misspelt");
    package.write("input", "Add,9\nPop,1\nPuhs,1\n");
    fail(
        &package,
        "check",
        "input, line 3, cell 1: `Puhs` is not in the alphabet: did you mean `Push`?",
    );
}

#[test]
#[ignore = "builds crates"]
fn a_file_or_a_profile_needs_its_feature() {
    let lean = "rlpc = { path = '$RLPC', default-features = false, features = ['macros'] }";
    let package = package("lean", lean);
    package.write("src/lib.rs", r#"rlpc::reserved_code! { struct A: u8; weights = file("a") }"#);
    fail(&package, "check", "reading a file needs the Cargo feature `files`");
    package.write(
        "src/lib.rs",
        r#"rlpc::reserved_code! { struct A: (u8, u8); weights = profile("a") }"#,
    );
    fail(&package, "check", "`profile(..)` needs the Cargo feature `serde`");
}

#[test]
#[ignore = "builds crates"]
fn the_macros_build_without_a_formatter_or_all_of_syn() {
    let package = package("tree", RLPC);
    package.write("src/lib.rs", "");
    let tree = succeed(&package, "tree --prefix none --format {p}:{f}");
    let syn = tree.lines().find(|line| line.starts_with("syn ")).expect("the macros use syn");
    assert!(!syn.contains("full") && !tree.contains("prettyplease"), "{tree}");
}

#[test]
#[ignore = "builds crates"]
fn a_cost_that_is_too_much_work() {
    let package = package("concave", RLPC);
    let options = "symbols = 0..100_000, weights = [1; 100_000], cost = exponential(0.5)";
    package.write("src/lib.rs", format!("rlpc::reserved_code! {{ struct A: u32; {options} }}"));
    fail(&package, "check", "error: the cost is not convex");
}

/// A program that codes every word of a list of `count`.
fn word_coder(name: &str, dependencies: &str, count: u64) -> Scratch {
    let package = package(name, dependencies);
    package.write("words.csv", zipf_words(count));
    package.write(
        "src/main.rs",
        r#"
        use rlpc::Code;
        rlpc::reserved_code! { struct Words: &str; weights = file("words.csv") }
        fn main() {
            let words = Words.symbols();
            assert_eq!(Words.decode(&Words.encode(words).unwrap(), words.len()).unwrap(), words);
            assert_eq!(Words.codeword("word"), None);
            print!("{}", words.len());
        }
        "#,
    );
    package
}

#[test]
#[ignore = "builds crates"]
fn thirty_thousand_strings() {
    let package = word_coder("many-words", RLPC, 30_000);
    assert_eq!(succeed(&package, "run"), "30000");
    assert_eq!(succeed(&package, &format!("run {}", package.optimised())), "30000");
}

/// Any crate in a user's graph may turn this feature on, and it changes how phf hashes.
#[test]
#[ignore = "builds crates"]
fn strings_beside_phf_s_ptrhash() {
    let phf = "phf = { version = '0.14', features = ['ptrhash', 'macros'] }";
    assert_eq!(succeed(&word_coder("ptrhash", &format!("{RLPC}\n{phf}"), 1_000), "run"), "1000");
}
