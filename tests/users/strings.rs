//! `packed_strings!` in a user's crate: rebuilds, the binary, the doc page and the feature.

use std::fs;

use rlpc_testkit::scratch::{RLPC, Scratch};

use crate::{fail, package, parent, succeed};

const WITH_STRINGS: &str =
    "rlpc = { path = '$RLPC', default-features = false, features = ['strings'] }";

/// A program that prints the lines of the file `input`.
fn printer(name: &str) -> Scratch {
    let package = package(name, WITH_STRINGS);
    let source = r#"
        rlpc::packed_strings! { static LINES = lines("input"); }
        rlpc::packed_strings! { enum Text { Hidden = "a sentence in the source" } }
        fn main() {
            LINES.iter().for_each(|line| print!("{line};"));
            std::hint::black_box(Text::Hidden.to_string());
        }
    "#;
    package.write("src/main.rs", source);
    package
}

#[test]
#[ignore = "builds crates"]
fn editing_the_file_changes_the_strings() {
    let package = printer("edited-strings");
    fail(&package, "run", "input: cannot read the file");
    for (input, output) in [("a\nb\n", "a;b;"), ("c\n", "c;"), ("", "")] {
        package.write("input", input);
        assert_eq!(succeed(&package, "run"), output);
    }
    package.write("input", b"fine\ncaf\xE9\n");
    fail(&package, "run", "error: input, line 2: the text is not UTF-8");
}

#[test]
#[ignore = "builds crates"]
fn the_plain_text_stays_out_of_the_binary() {
    let package = printer("hidden-strings");
    package.write("input", "a sentence in the file");
    let name = format!("target/debug/hidden-strings{}", std::env::consts::EXE_SUFFIX);
    for run in ["run", &format!("run {}", package.optimised())] {
        assert_eq!(succeed(&package, run), "a sentence in the file;");
        let binary = fs::read(parent().join(&name)).unwrap();
        assert!(!String::from_utf8_lossy(&binary).contains("a sentence in"));
    }
}

#[test]
#[ignore = "builds crates"]
fn the_doc_page_gives_the_sizes_and_each_text() {
    let package = package("documented-strings", WITH_STRINGS);
    let source = r#"
        #![deny(warnings, rustdoc::all)]
        #![allow(rustdoc::missing_crate_level_docs)]
        rlpc::packed_strings! { #[doc = "Mine."] pub enum Text { A = "<b>[`x`]|\n```", B = "é" } }
    "#;
    package.write("src/lib.rs", source);
    succeed(&package, "doc --no-deps");
    let page = parent().join("target/doc/documented_strings/enum.Text.html");
    let page = fs::read_to_string(page).unwrap().replace("&quot;", "\"");
    let sizes = "<p>Mine.</p>\n<p>2 strings: 15 bytes of plain text, packed into <strong>";
    assert!(page.contains(sizes), "{page}");
    assert!(page.contains(r#"<code>"&lt;b&gt;[`x`]|\n```"</code>"#), "{page}");
}

#[test]
#[ignore = "builds crates"]
fn without_the_feature_no_crate_has_it() {
    let package = package("no-strings", RLPC);
    package.write("src/lib.rs", "rlpc::packed_strings! { static A = []; }");
    let tree = succeed(&package, "tree --prefix none --format {lib}:{f}");
    assert!(tree.contains("rlpc_codegen:files") && !tree.contains(",strings"), "{tree}");
    assert!(!tree.contains(":strings"), "{tree}");
    fail(&package, "check", "the item is gated behind the `strings` feature");
}
