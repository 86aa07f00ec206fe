//! Tables with colons between their cells, which are read only on request.

use rlpc_weights::SymbolClass::Byte;
use rlpc_weights::{Delimiter, ReadOptions, read_weights};

use crate::{of_class, offers, outcome};

fn colons() -> ReadOptions {
    ReadOptions { delimiter: Some(Delimiter::Colon), ..ReadOptions::default() }
}

#[test]
fn the_error_offers_colons() {
    for file in [
        "32:0.5\n101:0.3\n116:0.2",
        "32: 0.5\r\n101: 0.3\r\n116: 0.2\r\n",
        "32 : 0.5\n101 : 0.3\n116 : 0.2",
        "byte:probability\n32:0.5\n101:0.3\n116:0.2",
        "# From a book\n\"32\":0.5\n\"101\":0.3\n\"116\":0.2",
        "count:symbol\n0.5:32\n0.3:101\n0.2:116",
    ] {
        let expected = "32=0.5|101=0.3|116=0.2".to_owned();
        assert_eq!(outcome(file, &colons()), expected);
        assert!(offers(file).contains(&expected), "{file:?}");
    }
}

#[test]
fn colons_are_offered_for_long_tables_and_decimal_commas() {
    let long: String = (0..2000).map(|row| format!("w{row}:{}\n", row + 1)).collect();
    assert_eq!(offers(&long), [outcome(&long, &colons())]);
    assert!(outcome(&long, &colons()).ends_with("|w1999=2000"));
    assert!(!outcome(&long, &ReadOptions::default()).contains("sample"));

    let error = read_weights(&b"32:0,5\n101:0,3"[..], "", &of_class(Byte)).unwrap_err();
    assert_eq!(error.readings[0].example, "`32` weighs 0.5");
}

#[test]
fn a_colon_in_a_symbol_is_no_delimiter() {
    assert_eq!(outcome("12:30,5\n13:00,2", &ReadOptions::default()), "12:30=5|13:00=2");
    assert_eq!(outcome("\"a::b\":5\n\":\":2", &colons()), "a::b=5|:=2");
}

#[test]
fn a_faulty_first_row_is_not_skipped() {
    for first in ["the:", "a:b:5", "::5", ":5", "the:$5", "the,5"] {
        let outcome = outcome(&format!("{first}\nof:7\nand:2"), &colons());
        assert!(outcome.starts_with("w.csv, line 1"), "{first}: {outcome}");
    }
}
