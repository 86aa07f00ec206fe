//! Rust, C, JavaScript and `docs/decoder.py` accept and refuse the same variants.

use rlpc::MessageCode;
use rlpc_testkit::python::run_script;
use serde::{Deserialize, Serialize};

use super::edges::{assert_passes, assert_prints, generated};

const PROFILE: &str = include_str!("../../../data/messages/shape.json");
const FLAGS: &str = " --lengths 8 --max-depth 1";

#[derive(Serialize, Deserialize)]
enum Shape {
    Dot,
    Pair(bool, bool),
    Named { flag: bool },
    Row([(); 17]),
    Rare(bool),
}

rlpc::reserved_code! {
    struct Wire: Shape;
    weights = profile("tests/data/messages/shape.json"),
    lengths = [8],
    max_depth = 1,
}

/// Every codeword is a byte. The first four variants have 0 to 3, and `Rare` has none.
const ESCAPE: u8 = 4;

/// Each case is some bytes, and the JSON that they decode to, or `None` if they must be refused.
#[track_caller]
fn assert_all_read(cases: &[(&[u8], Option<&str>)]) {
    let folder = generated(PROFILE, FLAGS);
    let listing = folder.ok(&format!("design --profile wire.json --json{FLAGS}"));
    let inputs = Vec::from_iter(cases.iter().map(|(bytes, _)| bytes.to_vec()));
    let python = run_script("decoder.py", &[], &[("code.json", &listing)], &inputs);

    let (mut c, mut js, mut js_output) = (String::new(), String::new(), String::new());
    for (&(bytes, expected), line) in cases.iter().zip(python) {
        let rust = Wire.decode(bytes).ok().map(|shape| serde_json::to_string(&shape).unwrap());
        assert_eq!(rust.as_deref(), expected, "Rust, for {bytes:?}");
        let python = (!line.contains("is refused")).then(|| line.replace(' ', ""));
        assert_eq!(python.as_deref(), expected, "Python, for {bytes:?}");

        let list = Vec::from_iter(bytes.iter().map(u8::to_string)).join(", ");
        let (size, comparison) = (bytes.len(), if expected.is_some() { "==" } else { "<" });
        c += &format!(
            "assert(wire_decode((const uint8_t[]){{ {list} }}, {size}, &m, NULL) {comparison} 0);\n"
        );
        js += &format!(
            "try {{ console.log(JSON.stringify(decode([{list}]))); }}
            catch (error) {{ console.log('refused'); }}\n"
        );
        js_output += &format!("{}\n", expected.unwrap_or("refused"));
    }
    let includes = "#include <assert.h>\n#include \"wire.h\"";
    assert_passes(&folder, &format!("{includes}\nint main(void) {{ wire_message m;\n{c}}}\n"));
    assert_prints(&folder, &js, &js_output);
}

#[test]
#[ignore = "needs gcc, node, duk and python3"]
fn only_a_variant_with_no_codeword_may_follow_the_escape() {
    assert_all_read(&[
        (&[0], Some(r#""Dot""#)),
        (&[ESCAPE, 0], None),
        (&[ESCAPE, 1, 0xFF], None),
        (&[ESCAPE, 4, 0xFF], Some(r#"{"Rare":true}"#)),
        (&[ESCAPE, 5], None),
    ]);
}

#[test]
#[ignore = "needs gcc, node, duk and python3"]
fn fields_in_a_variant_are_one_level_deep_and_an_array_is_two() {
    assert_all_read(&[
        (&[1, 0xBF], Some(r#"{"Pair":[true,false]}"#)),
        (&[2, 0xFF], Some(r#"{"Named":{"flag":true}}"#)),
        (&[3], None),
    ]);
}
