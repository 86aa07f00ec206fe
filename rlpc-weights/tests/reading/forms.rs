//! A word table and a byte table, saved in every way that people save them.

use rlpc_weights::SymbolClass;

use crate::assert_reads;

const WORDS: [(&str, &str); 9] = [
    ("007", "1200"),
    ("the", "70.5"),
    ("NA", "65"),
    ("null", "0"),
    ("#", "9"),
    ("count", "8"),
    ("été", "0.25"),
    ("1e5", "3"),
    ("it's", "1"),
];
const BYTES: [(&str, &str); 5] =
    [("7", "1200"), ("97", "70.5"), ("0", "65"), ("255", "0"), ("32", "0.25")];

/// Each form is what stands above the rows, a row with `S` and `W` in it, and what stands below.
const FORMS: &[[&str; 3]] = &[
    ["", "S,W\n", ""],
    ["", "S;W\n", ""],
    ["", "S\tW\n", ""],
    ["", "\"S\",\"W\"\n", "\"\",\"\"\n"],
    ["", "  S , W \n", ""],
    ["", "S, W\n", ""],
    ["", "S,\tW\n", ""],
    ["", " \"S\" ;\t\"W\"\n", ""],
    ["\n\n", "S,W\n\n", "  \n"],
    [",,,\n", "S,W,,\n,,,\n", ""],
    [";;\n", ";S;W\n", ""],
    ["symbol,weight\n", "S,W\n", ""],
    ["Zeichen;Häufigkeit\n", "S;W\n", ""],
    ["COUNT,Symbol\n", "W,S\n", ""],
    ["Anzahl;Token\n", "W;S\n", ""],
    ["value,n\n", "S,W\n", ""],
    ["key\tvalue\n", "S\tW\n", ""],
    ["symbol   count\n", "S     W\n", ""],
    ["count symbol\n", "W S\n", ""],
    ["sep=;\nsymbol;weight\n", "S;W\n", ""],
    ["Word counts\n\nsymbol,weight\n", "S,W\n", ""],
    ["Table one\n", "S, W\n", ""],
    ["\"Alice\" counts, by chapter,,\n,,\nsymbol,weight,\n", "S,W,\n", ""],
    ["Counts, 2024\nsymbol;weight\n", "S;W\n", ""],
    ["\"Counts, 2024\"\n", "S,W\n", ""],
    ["Source:,a book\nsymbol,weight\n", "S,W\n", ""],
    ["# it's \"counted, by script\n", "S,W\n# a remark; or two\n", "#end"],
    ["# count,symbol\n", "W,S\n", ""],
    ["#,token,count\n", "1,S,W\n", ""],
    [",token,Frequency (%),count,note\n", "3,S,0.1,W,\"two\nlines\"\n", ""],
    ["symbol,weight\n", "S,W\nsymbol,weight\n", ""],
    ["", "S,W\n", "\x1A"],
    ["{", "\"S\":W,", "}"],
    ["// counts\n{\n", "  \"S\" : \"W\" /* each */,\n", "}\n"],
];

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\r\r\n").into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
    ]
}

fn check(form: [&str; 3], spell_weight: fn(&str) -> String) {
    let [above, row, below] = form;
    for (table, class) in [
        (&WORDS[..], SymbolClass::Text),
        (&BYTES[..], SymbolClass::Byte),
        (&BYTES, SymbolClass::Text),
    ] {
        let row = |(symbol, weight): &(&str, &str)| {
            row.replace('W', &spell_weight(weight)).replace('S', symbol)
        };
        let rows: String = table.iter().map(row).collect();
        for file in encodings(&format!("{above}{rows}{below}")) {
            assert_reads(file, class, table);
        }
    }
}

#[test]
fn every_form_reads_as_the_clean_table() {
    for &form in FORMS {
        check(form, str::to_owned);
    }
}

#[test]
fn every_way_with_numbers_reads_as_the_clean_table() {
    let spellings: [fn(&str) -> String; 8] = [
        |weight| weight.replace('.', ","),
        |weight| weight.replace('.', ",") + " %",
        |weight| format!("{weight}%"),
        |weight| format!("+{weight}"),
        |weight| format!("{:E}", weight.parse::<f64>().unwrap()),
        |weight| weight.replace("1200", "1_200"),
        |weight| weight.replace("1200", "1,200.00"),
        |weight| weight.replace('.', ",").replace("1200", "1\u{202F}200"),
    ];
    for spelling in spellings {
        for row in ["S;W\n", "S\tW\n", "S,\"W\"\n"] {
            check(["", row, ""], spelling);
        }
    }
}

#[test]
fn counts_first_read_as_the_clean_table() {
    for above in ["", "# sort | uniq -c\n", "Seen in March\n", "  count word\n"] {
        check([above, "W S\n", ""], |weight| format!("{weight:>7}"));
        check([above, "W S\n", ""], |weight| format!("{weight:>4}"));
    }
}
