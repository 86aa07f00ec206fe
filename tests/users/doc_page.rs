//! The pages that `cargo doc` makes of a user's codes.

use std::fs;

use rlpc_testkit::scratch::RLPC;

use crate::{package, parent, succeed};

const LIBRARY: &str = r#"
    #![deny(warnings, rustdoc::all)]
    #![allow(rustdoc::missing_crate_level_docs)]

    rlpc::reserved_code! { pub struct Markup: &str; weights = file("markup.json") }
    rlpc::reserved_code! { pub struct Bytes: u8; symbols = b' '.., weights = [1; 224] }

    #[derive(rlpc::ReservedCode)]
    #[rlpc(tag = OpTag, weights = [3, 1, 0], lengths = [1, 3])]
    pub enum Op { Push(u8), Pop, Halt }
"#;

/// The rows of a page's table, each as its cells.
fn rows(page: &str) -> Vec<Vec<&str>> {
    let body = page.split_once("<tbody>").and_then(|(_, rest)| rest.split_once("</tbody>"));
    let rows = body.expect("the page has a table").0.split("<tr>").skip(1);
    rows.map(|row| row.split("<td").skip(1).filter_map(content).collect()).collect()
}

fn content(cell: &str) -> Option<&str> {
    Some(cell.split_once('>')?.1.split_once("</td>")?.0)
}

#[test]
#[ignore = "builds crates"]
fn pages_list_codewords_and_symbols_stay_text() {
    let package = package("documented", RLPC);
    package.write("markup.json", include_str!("../crates/strict/data/markup.json"));
    package.write("src/lib.rs", LIBRARY);
    succeed(&package, "doc --no-deps");
    assert!(succeed(&package, "test --doc").contains("running 0 tests"));
    let folder = parent().join("target/doc/documented");
    let page = |name: &str| fs::read_to_string(folder.join(name)).unwrap();

    let tag = page("enum.OpTag.html");
    assert!(tag.contains("<strong>1.500 bits</strong>"), "{tag}");
    assert_eq!(rows(&tag)[1], ["<code>Pop</code>", "3", "<code>100</code>"]);

    let bytes = page("struct.Bytes.html");
    assert!(bytes.contains("These are the 64 commonest symbols of 224."), "{bytes}");
    assert!(bytes.contains("decode_word") && !bytes.contains("slot_of"), "{bytes}");
    assert_eq!(rows(&bytes)[63][0], "<code>95</code> <code>b'_'</code>");

    let markup = page("struct.Markup.html");
    let symbols = Vec::from_iter(rows(&markup).iter().map(|row| row[0].replace("&quot;", "\"")));
    let expected = [
        r#""a\"b""#,
        r#""back\\slash\\""#,
        r#""*/ /*""#,
        r#""`tick`""#,
        r#""a|b\\|c""#,
        r#""\n```\npanic!();\n```\n""#,
        r#""\r\n\n    panic!();\n""#,
        r#""&lt;script&gt;alert(1)&lt;/script&gt;&amp;amp;""#,
        r#""[link](x) [`Vec`] **bold**""#,
        r#""https://example.com""#,
        r#""\u{202e}right to left""#,
        r#""{} $x #y 'z'""#,
        r#"" ""#,
        r#""""#,
    ];
    assert_eq!(symbols, expected.map(|symbol| format!("<code>{symbol}</code>")));
}
