//! The options that say how to read a weights file, and what the command says of its reading.

use serde_json::json;

use crate::{Folder, column};

fn with_file(contents: &str) -> Folder {
    let folder = Folder::new();
    folder.write("w.txt", contents);
    folder
}

#[test]
fn an_error_gives_the_options_to_paste() {
    let folder = with_file("ngram,freq,cum share\nthe,9,0.5\nof,7,0.9\n");
    folder.fails("design w.txt", 1, "\n    --symbol-column ngram --weight-column freq ");
    folder.fails("design w.txt", 1, "--weight-column 'cum share'    (`the` weighs 0.5)");
    for names in
        ["--symbol-column ngram --weight-column freq", "--symbol-column 1 --weight-column 2"]
    {
        let code = folder.json(&format!("design w.txt {names}"));
        assert_eq!(column(&code["symbols"], "symbol"), json!(["the", "of"]));
    }

    let instead = "replace `--symbol-column Ngram` with one of these:\n    --symbol-column ngram ";
    folder.fails("design w.txt --symbol-column Ngram", 1, instead);

    let folder = with_file("red fox 9\nhen 4\n");
    folder.fails("design w.txt", 1, "--delimiter last-space");
    let code = folder.json("design w.txt --delimiter last-space");
    assert_eq!(column(&code["symbols"], "symbol"), json!(["red fox", "hen"]));
}

#[test]
fn the_report_says_how_the_file_was_read() {
    let folder = with_file("Films\n\nlemma;films;books\nbe;2;1\n# rare\n# too\ngo;9;2\n");
    let report = folder.ok("design w.txt --symbol-column lemma --weight-column 3 --verbatim");
    let reading = "Delimiter    semicolon\n\
                   Columns      symbols in 1 (`lemma`), weights in 3 (`books`)\n\
                   Skipped      lines 1, 3, 5 to 6\n";
    assert!(report.starts_with(reading), "{report}");
    let source = r#"file("w.txt", symbol = "lemma", weight = 3, verbatim = true)"#;
    assert!(report.contains(source), "{report}");
}

#[test]
fn a_misreading_that_gave_a_working_code_is_refused() {
    let folder = with_file(" length  count\n      1    152\n      2    124\n      3     68\n");
    let lengths = |line: &str| column(&folder.json(line)["symbols"], "length");
    assert_eq!(column(&folder.json("design w.txt")["symbols"], "symbol"), json!(["1", "2", "3"]));
    // Earlier versions refused this, since 152 is not among the symbols.
    assert_eq!(lengths("design w.txt --symbols 1..=3"), json!([1, 2, 2]));

    let declared = "design w.txt --type u8 --symbols 1,2,3,68,124,152";
    folder.fails(declared, 1, "--delimiter first-space");
    folder.fails(declared, 1, "(`152` weighs 1, as in earlier versions)");
    let old = lengths("design --type u8 --symbols 1,2,3,68,124,152 --weights 0,0,0,3,2,1");
    assert_eq!(lengths(&format!("{declared} --delimiter first-space")), old);
    assert_eq!(lengths(&format!("{declared} --weight-column count"))[0], 1);
}

#[test]
fn the_options_need_a_weights_file() {
    let folder = Folder::new();
    folder.fails("design --sample words.csv --symbol-column 1", 2, "--symbol-column");
    folder.fails("design words.csv --symbol-column 0", 2, "numbered from 1");
    folder.fails("design words.csv --delimiter colon", 2, "the delimiters are `comma`");
}
