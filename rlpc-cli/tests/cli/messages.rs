//! `--profile`, and a message code in a Rust file.

use std::process::Command;

use serde_json::Value;

use crate::{Folder, Run};

const PROFILE: &str = include_str!("../../../tests/format/messages-v1/profile.json");
const REPORT: &str = include_str!("../../../tests/crates/messages/data/report.json");

#[test]
fn the_report_shows_where_the_bits_go() {
    let folder = Folder::new();
    folder.write("report.json", REPORT);
    // Four fields each have two values, of 1 and 2 bits. Two more take 1 bit in half the messages.
    let report = folder.ok("design --profile report.json --name Wire --message-type Report");
    expect_lines(
        &report,
        &[
            "Messages     100",
            "Mean size    7.00 bits, before padding",
            "message.x            u8        value          1.50  21.4%",
            "    pub struct Wire: Report;",
            "    weights = profile(\"report.json\"),",
        ],
    );
    folder.write("empty.json", "");
    expect_lines(
        &folder.ok("design --profile empty.json"),
        &["Messages     none, so every field has its default code"],
    );
}

#[test]
fn the_report_shows_how_a_series_is_coded_and_passes_on_the_options() {
    let folder = Folder::new();
    folder.write("samples.json", include_str!("../../../tests/format/messages-v2/profile.json"));
    let design = "design --profile samples.json";
    let report = folder.ok(&format!(
        "{design} --fingerprint 0x9885B51D --packet-version 7 --max-items 9 --max-depth 4 \
         --removed message.raw"
    ));
    expect_lines(
        &report,
        &[
            "Version      7",
            "    version = 7,",
            "    max_depth = 4,",
            "    max_items = 9,",
            "    removed = [\"message.raw\"],",
        ],
    );
    for text in ["In a series  ", "Largest      ", "change of change, 6 decimals", "value, unit 25"]
    {
        assert!(report.contains(text), "{report}");
    }
    folder.fails(&format!("{design} --packet-version 7"), 2, "--fingerprint");
    folder.fails(&format!("{design} --removed message.row"), 1, "did you mean `message.raw`?");

    let golden: Value =
        serde_json::from_str(include_str!("../../../tests/format/messages-v2/design.json"))
            .unwrap();
    let listing = folder.json(design);
    assert!(["nodes", "fingerprint", "version"].iter().all(|key| listing[key] == golden[key]));
}

#[test]
fn a_profile_can_come_from_standard_input() {
    let folder = Folder::new();
    folder.write("report.json", REPORT);
    let from_file = folder.ok("generate --profile report.json");
    assert_eq!(folder.ok("generate --profile - < report.json"), from_file);
    folder.fails("design --profile - < words.csv", 1, "error: standard input: ");
}

fn expect_lines(report: &str, lines: &[&str]) {
    assert!(lines.iter().all(|expected| report.lines().any(|line| line == *expected)), "{report}");
}

#[test]
fn the_json_is_what_the_python_decoder_was_tested_with() {
    let folder = Folder::new();
    folder.write("profile.json", PROFILE);
    let golden: Value =
        serde_json::from_str(include_str!("../../../tests/format/messages-v1/design.json"))
            .unwrap();
    let listing = folder.json("design --profile profile.json");
    assert!(listing["nodes"] == golden["nodes"] && listing["fingerprint"] == golden["fingerprint"]);
}

#[test]
fn a_rust_file_gives_the_same_code() {
    let folder = Folder::new();
    folder.write("Cargo.toml", "");
    folder.write("w.json", REPORT);
    folder.write(
        "src/w.rs",
        "reserved_code! { pub struct Wire: Report; weights = profile(\"w.json\") }",
    );
    let from_flags = folder.ok("generate --profile w.json --name Wire --message-type Report");
    assert!(from_flags.contains("MessageCode<Report> for Wire"));
    assert_eq!(folder.ok("generate src/w.rs"), from_flags);
    folder.fails("design w.json", 1, "`--profile`");
    folder.write("src/f.rs", folder.read("src/w.rs").replace("profile(", "file("));
    folder.fails("design src/f.rs", 1, "read it with `profile(..)`");
    folder.fails("tradeoff --profile w.json", 1, "a profile makes a code for whole messages");
    folder.fails(
        "design --profile w.json --radix 3",
        1,
        "`radix` does not apply to a code with a profile",
    );
    folder.fails("design --profile w.json --lengths 1", 1, "in `--lengths`: for `message.x`");
    folder.fails("generate --profile w.json --out w.json", 2, "w.json is the input");
}

#[test]
#[ignore = "needs python3"]
fn the_python_decoder_says_which_json_it_needs() {
    let folder = Folder::new();
    for (text, cause) in
        [(PROFILE, "--profile"), ("a,1", "--json"), ("[]", "--json"), ("{}", "--json")]
    {
        folder.write("code.json", text);
        let mut python = Command::new("python3");
        python.args(["-B", concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/decoder.py")]);
        let run = Run::of(python.arg(folder.path("code.json")).arg(folder.path("words.csv")));
        assert!(run.stderr.starts_with("error: ") && run.stderr.contains(cause), "{run:?}");
    }
}
