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
    folder.fails("design words.csv --delimiter slash", 2, "the delimiters are `comma`");
}

#[test]
fn a_misread_file_is_refused_unless_its_old_code_is_asked_for() {
    for (table, cause, option, same_weights) in [
        (
            "rank,char,char_count\n0,all,100\n1,x,60\n2,y,30\n3,z,10",
            "line 2, cell 2: this row is the sum of the other rows",
            "--verbatim",
            "\\x61ll,100\nx,60\ny,30\nz,10",
        ),
        (
            "run\tcodeword\n0\t00110101\n1\t000111",
            "`codewords = file(..)`",
            "--weight-column codeword",
            "0,110101\n1,111",
        ),
    ] {
        let folder = with_file(table);
        folder.write("same.csv", same_weights);
        let old = folder.json("design same.csv");
        let pin = format!("--fingerprint {}", old["fingerprint"].as_str().unwrap());
        for refused in ["design w.txt", "design w.txt --fingerprint 0x1234", "generate w.txt"] {
            for part in [cause, &format!("\n    {option}    ("), &pin] {
                folder.fails(refused, 1, part);
            }
        }
        folder.fails("tradeoff w.txt", 1, cause);
        assert_eq!(folder.json(&format!("design w.txt {option}")), old);
        assert_eq!(folder.json(&format!("design w.txt {pin}")), old);
        assert_eq!(folder.json(&format!("design - {pin} < w.txt")), old);
    }
}

#[test]
fn a_pin_keeps_a_declared_code() {
    let folder = with_file("\"all\",3\n\"x\",2\n\"y\",1\n");
    folder.write("Cargo.toml", "[package]\nname = \"user\"\n");
    folder.write("same.csv", "\\x61ll,3\nx,2\ny,1");
    let old = folder.json("design same.csv");
    let pin = format!("fingerprint = {}", old["fingerprint"].as_str().unwrap());
    let declare = |option: &str| {
        let options = format!("weights = file(\"w.txt\"), {option}");
        folder.write("a.rs", format!("rlpc::reserved_code! {{ struct A: &str; {options} }}"));
    };
    declare("");
    folder.fails("design a.rs", 1, &format!("`{pin}` keeps it"));
    declare(&pin);
    assert_eq!(folder.json("design a.rs"), old);
}

#[test]
fn the_report_notes_a_row_that_may_be_a_total() {
    let note = "Note         `Summe`, on line 3, is the sum of the other rows";
    assert!(with_file("a,7\nb,2\nSumme,9").ok("design w.txt").contains(note));
    assert!(!with_file("a,7\nb,2\nSumme,8").ok("design w.txt").contains("Note"));
}

#[test]
fn colons_are_offered() {
    let folder = with_file("32:0.5\n101:0.3\n116:0.2");
    folder.fails("design w.txt --type u8", 1, "\n    --delimiter colon    (`32` weighs 0.5)");
    let code = folder.json("design w.txt --type u8 --delimiter colon");
    assert_eq!(column(&code["symbols"], "symbol"), json!(["32", "101", "116"]));
    assert_eq!(column(&code["symbols"], "length"), json!([1, 2, 2]));
}

#[test]
fn a_binary_sample_for_an_enum_is_explained() {
    let folder = Folder::new();
    folder.write("Cargo.toml", "[package]\nname = \"user\"\n");
    let derive =
        "#[derive(ReservedCode)] #[rlpc(weights = sample(\"trace\"))] enum Op { Add, Nop }";
    folder.write("op.rs", derive);
    for trace in [vec![0, 1, 0x81], vec![0, 1, 1, 10, 0], vec![b'A'; 5000], vec![1; 2 << 20]] {
        folder.write("trace", trace);
        folder.fails("design op.rs", 1, "lists their names with white space between");
        folder.fails("design op.rs", 1, "run `rlpc count` on it");
    }
    folder.write("trace", "Add Nopp");
    folder.fails("design op.rs", 1, "did you mean `Nop`?");
}
