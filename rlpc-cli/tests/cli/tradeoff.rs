//! `rlpc tradeoff`.

use serde_json::json;

use crate::{Folder, Run, column};

const HALVING: &str = "--symbols a..=e --weights 8,4,2,1,1";

#[test]
fn each_row_is_the_code_that_design_gives() {
    let folder = Folder::new();
    let report = folder.json("tradeoff words.csv");
    assert_eq!(report["kernel"], rlpc::kernel_name());
    for row in report["codes"].as_array().unwrap() {
        let code = folder.json(&format!("design words.csv --max-distinct {}", row["max_distinct"]));
        assert_eq!(row["lengths"], column(&code["levels"], "length"));
        assert_eq!(row["mean_length"], code["mean_length"]);
        assert_eq!(report["huffman_mean_length"], code["huffman_mean_length"]);
        assert!(row["unpack_symbols_per_second"].as_u64().unwrap() > 0);
    }
}

#[test]
fn the_rows_end_where_more_lengths_gain_nothing() {
    let folder = Folder::new();
    let steep = "--symbols a..=e --weights 100000,4,2,1,1";
    for (weights, options, lengths) in [
        (HALVING, "", json!([[3], [1, 3], [1, 3], [1, 2, 3, 4]])),
        (HALVING, "--max-distinct 2", json!([[3], [1, 3]])),
        (HALVING, "--lengths 2,4", json!([[4], [2, 4]])),
        (steep, "", json!([[3], [1, 3]])),
        (steep, "--max-distinct 9", json!([[3], [1, 3], [1, 3], [1, 2, 3, 4]])),
        ("--weights a=>0", "", json!([[1]])),
    ] {
        let report = folder.json(&format!("tradeoff {weights} {options}"));
        assert_eq!(column(&report["codes"], "lengths"), lengths, "{weights} {options}");
    }
}

#[test]
fn alphabets_at_the_edge_of_each_integer_are_timed() {
    let folder = Folder::new();
    for (count, length) in [(256, 8), (257, 9), (65_537, 17)] {
        let weights = format!("--symbols 0..{count} --weights [1;{count}]");
        let report = folder.json(&format!("tradeoff {weights} --lengths {length}"));
        assert!(report["codes"][0]["unpack_symbols_per_second"].is_u64(), "{report}");
    }
}

#[test]
fn only_long_work_tells_its_steps() {
    let folder = Folder::new();
    let messages = |line| Run::of(&mut folder.command(line)).stderr;
    assert_eq!(messages("tradeoff words.csv"), "");
    let long = messages("tradeoff --symbols 0..10000 --weights [1;10000]");
    assert!(long.ends_with("for up to 2 lengths\nnote: timing the codes\n"), "{long}");
}

#[test]
fn a_long_series_has_every_row() {
    let weights: Vec<String> = (0..24).map(|power| (1 << power).to_string()).collect();
    let line =
        format!("tradeoff --symbols 0..24 --weights {} --max-distinct 64", weights.join(","));
    let report = Folder::new().json(&format!("{line} --lengths 1..=22"));
    assert_eq!(column(&report["codes"], "max_distinct"), json!(Vec::from_iter(1..=21)));
}

#[test]
fn the_table_has_speeds_for_binary_codes_only() {
    let folder = Folder::new();
    let binary = folder.ok(&format!("tradeoff {HALVING}"));
    assert!(binary.contains(" M/s  1..=4\n") && binary.contains(rlpc::kernel_name()), "{binary}");
    let ternary = "\
max-distinct  mean digits  over Huffman  lengths
           1       2.0000        60.00%  2
           2       1.2500         0.00%  1,2
     Huffman       1.2500         0.00%  1,2

The entropy is 1.1830 digits a symbol.
";
    assert_eq!(folder.ok(&format!("tradeoff {HALVING} --radix 3")), ternary);
}

#[test]
fn the_chart_is_well_formed_and_to_scale() {
    let folder = Folder::new();
    let name = if cfg!(unix) { "<a>&\x01.csv" } else { "a&.csv" };
    folder.write(name, "a,8\nb,4\nc,2\nd,1\ne,1\n");
    assert!(folder.ok(&format!("tradeoff {name} --svg chart.svg")).starts_with("max-distinct"));
    let text = folder.read("chart.svg");
    let chart = roxmltree::Document::parse(&text).unwrap();
    let tagged = |tag| chart.descendants().filter(move |node| node.has_tag_name(tag));
    let title = tagged("title").next().unwrap().text().unwrap();
    assert_eq!(title, name.replace('\x01', "\\x01") + ": 5 symbols");
    let bars: Vec<_> = tagged("rect").skip(1).filter_map(|bar| bar.attribute("width")).collect();
    // Four counts of lengths, Huffman's code and two trees each have a size and a speed.
    assert_eq!((bars.len(), &bars[..5]), (14, &["200", "133.3", "133.3", "125", "125"][..]));
    assert!(folder.ok("tradeoff words.csv --svg -").ends_with("</svg>\n"));
}

#[test]
fn a_failure_prints_no_table_and_draws_no_chart() {
    let folder = Folder::new();
    folder.fails("tradeoff words.csv --lengths 2 --svg chart.svg", 1, "8 symbols do not fit");
    assert!(!folder.path("chart.svg").exists());
    folder.fails("tradeoff words.csv --svg no/chart.svg", 1, "cannot write no/chart.svg");
    folder.fails("tradeoff words.csv --svg words.csv", 2, "is the input");
    folder.fails("tradeoff words.csv --svg - --json", 2, "needs a file");
}

#[test]
fn each_tree_is_the_code_that_design_gives() {
    let folder = Folder::new();
    let report = folder.json(&format!("tradeoff {HALVING}"));
    assert_eq!(column(&report["trees"], "within_percent"), json!([0.5, 8.0]));
    for row in report["trees"].as_array().unwrap() {
        let code =
            folder.json(&format!("design {HALVING} --within-percent {}", row["within_percent"]));
        assert_eq!(row["mean_length"], code["mean_length"]);
        assert_eq!(code["tree"][0], json!({ "node": "escape", "width": 1, "symbols": ["a"] }));
        assert!(row["unpack_symbols_per_second"].as_u64().unwrap() > 0);
    }
    let asked = folder.json(&format!("tradeoff {HALVING} --within-percent 100"));
    assert_eq!(column(&asked["trees"], "lengths"), json!([[3]]));
    for no_trees in [&format!("{HALVING} --radix 3"), "--symbols 0..257 --weights [1;257]"] {
        assert_eq!(folder.json(&format!("tradeoff {no_trees}"))["trees"], json!([]));
    }
}
