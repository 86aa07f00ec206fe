//! Listed codewords, from pairs and from files.

#![cfg(all(feature = "builder", feature = "files"))]

use std::fs;
use std::path::Path;

use rlpc_codegen::Builder;

fn runs() -> Builder<i16> {
    Builder::new("Runs")
}

/// The generated file or the error, for a codewords file with this name and these contents.
fn generate(name: &str, contents: impl AsRef<[u8]>) -> Result<String, String> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, contents).unwrap();
    runs().codewords_file(path).generate().map_err(|error| error.to_string())
}

#[test]
fn a_file_in_any_form_gives_the_code_of_its_pairs() {
    let expected = runs().codewords([(0, "0011"), (-1, "1"), (16, "010")]).generate().unwrap();
    for text in [
        "0 0011\n-1 1\n16 010",
        "  0   00 11\n -1   1\n 16   0_10\n",
        "run\tcodeword\r\n0\t0011\r\n-1\t1\r\n16\t010\r\n",
        "\u{FEFF}0,0011\r-1,1\r0x10,010\r",
        "Table 2\n\nrun length;code word;\n0;0011;\n;;\n-1; 1;\n16;010;\n",
        "\"run\",\"codeword\"\n\"0\",\"0011\"\n-1,'1\n16,=\"010\"\n",
        "Code word,run\n0011,0\n1,-1\n010,16",
        "## White runs\n#\n0 0011 # none\n-1 1\n16 010\n",
    ] {
        assert_eq!(generate("forms.txt", text).as_ref(), Ok(&expected), "{text:?}");
    }
    let utf_16 = "\u{FEFF}0\t0011\n-1\t1\n16\t010".encode_utf16().flat_map(u16::to_le_bytes);
    assert_eq!(generate("forms.txt", Vec::from_iter(utf_16)), Ok(expected));
}

#[test]
fn an_error_in_a_file_gives_its_lines() {
    let overlong = format!("0 {}", "1".repeat(65));
    for (text, expected) in [
        (
            "run,codeword\n0,01\n1,1\n\n2,011",
            ", line 5: the codeword `011` of `2` starts with the codeword `01` of `0` on line 2",
        ),
        ("0,11\n1,1", "dropped the leading zeros"),
        ("7 1\n8 01\n7 00", ", line 3: `7` already has the codeword `1` on line 1"),
        ("0 1\n1", ", line 2: this line has only `1`"),
        ("0 1\n1 _", ", line 2: the codeword of `1` is empty"),
        ("#N/A,1\n1,01", ", line 1: `#N/A` is not an integer"),
        ("0,1\n#REF!,#REF!", ", line 2: `#REF!` is not an integer"),
        (&overlong, ", line 1: the codeword of `0` has 65 bits, but the most is 64"),
        ("0 1\n1 012", ", line 2: the codeword of `1` has `2` in it"),
        ("0 1\n1 1.1E+11", ", line 2: the codeword of `1` has `.` in it"),
        ("O 1\n1 01", ", line 1: "),
        ("0 1\nEOL 01", ", line 2: "),
        ("40000 1", ", line 1: "),
        ("0,2,01", ", line 1: this line has 3 cells"),
        ("codeword run\n1 0\n01 1", ", line 1: a header that puts the codewords first needs"),
        ("run,codeword\n", ": the file has no codewords"),
    ] {
        let error = generate("wrong.txt", text).unwrap_err();
        assert!(error.contains("wrong.txt") && error.contains(expected), "{text:?}: {error}");
    }
    let error = generate("wrong.txt", b"0 1\n1 01 # caf\xE9").unwrap_err();
    assert!(error.contains("wrong.txt, line 2: the text is not UTF-8"), "{error}");
}

#[test]
fn other_errors_name_the_option() {
    let listed = || runs().codewords([(0, "1")]);
    for (builder, cause) in [
        (
            runs().codewords([(0, "1"), (1, "0"), (2, "10")]),
            "at indices 0 and 2: the codeword `10`",
        ),
        (runs().codewords([(0, "1"), (1, "")]), "at index 1: the codeword of `1` is empty"),
        (runs().codewords_file("missing.tsv"), "missing.tsv: cannot read the file"),
        (listed().weights([1]), "`weights` does not apply"),
        (listed().escape(1), "in `weights`"),
        (listed().delimiter(","), "options of a weights file"),
    ] {
        let error = builder.generate().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let error = Builder::<char>::new("Letters").codewords_file("any.tsv").generate().unwrap_err();
    assert!(error.to_string().contains("are integers, but the type is `char`"), "{error}");
}
