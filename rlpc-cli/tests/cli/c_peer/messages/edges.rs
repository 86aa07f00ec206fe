//! What random types do not reach: bad arguments, hostile names, and small targets.

use super::super::{AVR_COMPILERS, HOST_COMPILERS, SANITIZERS, WARNINGS, flash, run};
use crate::translations::{ROOM, hostile_profile};
use crate::{Folder, Run};

const ROOM_PACKET: &[u8] = include_bytes!("../../../../../tests/format/messages-v2/room.packet");

/// A profile of version 1, whose enum lists only some of its variants.
const ALARM: &str = r#"{ "rlpc_profile": 1, "nodes": [
    { "path": "message", "type": "struct", "fields": ["kind", "letter", "text", "next"] },
    { "path": "message.kind", "type": "enum", "variants": [[1, "Fire", 9]], "other": 0 },
    { "path": "message.kind::Fire", "type": "unit" },
    { "path": "message.letter", "type": "char", "ranges": [], "other": 1 },
    { "path": "message.text", "type": "string", "strings": [], "spelled": 0, "other": 9 },
    { "path": "message.text#length", "type": "u64", "ranges": [], "other": 1 },
    { "path": "message.text#byte", "type": "u8", "ranges": [], "other": 1 },
    { "path": "message.next", "type": "option", "none": 1 },
    { "path": "message.next?", "type": "link", "to": "message" }
] }"#;

/// A folder with `wire.h` and `wire.js` for `profile`.
pub(super) fn generated(profile: &str, flags: &str) -> Folder {
    let folder = Folder::new();
    folder.write("wire.json", profile);
    for out in ["c --out wire.h", "js --out wire.js"] {
        folder.ok(&format!("generate --profile wire.json --name Wire --lang {out}{flags}"));
    }
    folder
}

/// The same, for a message that is one float of the type `ty`.
fn one_float(ty: &str) -> Folder {
    let node = format!(r#"{{ "path": "message", "type": "{ty}", "ranges": [], "other": 1 }}"#);
    generated(&format!(r#"{{ "rlpc_profile": 2, "nodes": [{node}] }}"#), "")
}

/// Compiles `source` beside `wire.h`, and runs it under the sanitizers.
#[track_caller]
pub(super) fn assert_passes(folder: &Folder, source: &str) {
    folder.write("use.c", source);
    run(folder, &format!("gcc -std=c99 {WARNINGS} {SANITIZERS} use.c -o use"));
    run(folder, "env ./use");
}

/// Asserts that `script`, after `wire.js`, prints `expected` under both engines.
#[track_caller]
pub(super) fn assert_prints(folder: &Folder, script: &str, expected: &str) {
    folder.write("use.js", folder.read("wire.js") + script);
    for engine in ["node", "duk"] {
        assert_eq!(run(folder, &format!("{engine} use.js")).stdout, expected, "{engine}");
    }
}

#[test]
#[ignore = "needs gcc"]
fn each_fault_has_its_own_error_in_c() {
    let folder = generated(ALARM, " --max-depth 8 --max-items 9");
    assert_passes(&folder, include_str!("../../../data/messages/errors.c"));
}

#[test]
#[ignore = "needs gcc"]
fn decimals_in_c_round_as_the_cpu_does() {
    for ty in ["f32", "f64"] {
        assert_passes(&one_float(ty), include_str!("../../../data/messages/decimals.c"));
    }
}

#[test]
#[ignore = "needs node and duk"]
fn an_f32_has_its_fewest_digits_in_javascript() {
    // Powers of two have uneven gaps around them.
    let mut rng = fastrand::Rng::with_seed(0);
    let all_bits =
        (0..255).flat_map(|exponent| [exponent << 23, exponent << 23 | rng.u32(..1 << 23)]);
    let case = |bits: u32| {
        // The escape is a 0 bit, and the float's key follows.
        let bytes = (u64::from(bits | 1 << 31) << 7 | 0x7F).to_be_bytes();
        let expected: f64 = f32::from_bits(bits).to_string().parse().unwrap();
        format!("[{:?}, {:?}]", &bytes[3..], expected.to_le_bytes())
    };
    let script = format!(
        "console.log(JSON.stringify([{}].filter(function (test) {{
          return decode(test[0]) !== new Float64Array(new Uint8Array(test[1]).buffer)[0];
        }})));",
        Vec::from_iter(all_bits.chain([1, 1e23_f32.to_bits(), f32::MAX.to_bits()]).map(case))
            .join(",")
    );
    assert_prints(&one_float("f32"), &script, "[]\n");
}

#[test]
#[ignore = "needs node and duk"]
fn decode_uplink_reports_any_bad_input() {
    let script = r#"
        var inputs = [undefined, null, {}, { bytes: "ab" }, { bytes: [1.5] }, { bytes: [256] },
          { bytes: { length: 1e18 } }, { bytes: [] }, { bytes: [VERSION] }, { bytes: [VERSION ^ 1, 0] },
          { bytes: [VERSION, 0x80, 0x3F] }, { bytes: [VERSION, 0x7F] }];
        inputs.forEach(function (input) {
          console.log(JSON.stringify(decodeUplink(input)).replace(/\d+, not \d+/, "N"));
        });"#;
    let (no_list, no_byte) =
        ("the input is not a list of bytes", "item 0 of the input is not a byte");
    let errors = [
        &[no_list; 3][..],
        &[no_byte; 4],
        &["message, at bit 0: the bytes end too soon", "the packet has no end mark"],
        &["the packet has version N", "message.kind, at bit 17: the enum has no such variant"],
    ];
    let errors = errors.concat().into_iter().map(|error| format!("{{\"errors\":[\"{error}\"]}}\n"));
    let expected = String::from_iter(errors) + "{\"data\":{\"messages\":[]}}\n";
    assert_prints(&generated(ALARM, ""), script, &expected);
}

#[test]
#[ignore = "needs g++, clang, avr-gcc, node and duk"]
fn hostile_names_compile_and_stay_text() {
    let (profile, names) = hostile_profile();
    let folder = generated(&profile, " --doc */??/");
    folder.write("use.c", "#include \"wire.h\"\n");
    for compiler in [&HOST_COMPILERS[..], &AVR_COMPILERS, &["gcc -include stdio.h"]].concat() {
        run(&folder, &format!("{compiler} {WARNINGS} -fsyntax-only use.c"));
    }
    // Every field is a `bool`.
    let script = format!(
        "var message = decode([{}]);
        console.log(Object.getPrototypeOf(message) === Object.prototype);
        Object.keys(message).map(encodeURIComponent).sort().forEach(function (key) {{
          console.log(key.replace(/%(..)|[^]/g, function (all, hex) {{
            return hex || ('0' + all.charCodeAt(0).toString(16).toUpperCase()).slice(-2);
          }}), '' + message[decodeURIComponent(key)]);
        }});",
        vec!["255"; names.len().div_ceil(8)].join(",")
    );
    folder.write("use.js", folder.read("wire.js") + &script);
    let hex = |name: &&str| String::from_iter(name.bytes().map(|byte| format!("{byte:02X}")));
    let output = run(&folder, "node use.js").stdout;
    assert!(output.starts_with("true\n") && output.lines().count() == names.len() + 1, "{output}");
    for name in &names {
        assert!(output.contains(&format!("\n{} true\n", hex(name))), "{name:?} is lost");
    }
    assert_prints(&folder, &script, &output);
}

#[test]
#[ignore = "needs avr-gcc"]
fn an_f64_does_not_compile_where_double_has_32_bits() {
    let folder = one_float("f64");
    let compiler = Run::of(&mut folder.shell("avr-gcc -std=c99 -fsyntax-only -x c wire.h"));
    assert_ne!(compiler.status, Some(0));
    assert!(
        compiler.stderr.contains("this compiler's double is not IEEE binary64"),
        "{compiler:?}"
    );
}

#[test]
#[ignore = "needs avr-gcc and simavr"]
fn a_packet_from_rust_is_read_and_written_again_where_int_has_16_bits() {
    let folder = generated(ROOM, "");
    folder
        .write("packet.inc", String::from_iter(ROOM_PACKET.iter().map(|byte| format!("{byte},"))));
    folder.write("use.c", include_str!("../../../data/messages/avr.c"));
    run(&folder, &format!("avr-gcc -std=c99 -mmcu=atmega1284p -Os {WARNINGS} use.c -o use"));
    let log = run(&folder, "simavr --mcu atmega1284p --freq 16000000 use").stderr;
    assert!(log.contains("same"), "{log}");
}

#[test]
#[ignore = "needs clang"]
fn a_sender_of_room_packets_takes_under_5_kib_of_flash_and_no_ram() {
    let sender = r#"
        #include "wire.h"
        size_t send(const wire_message *queue, size_t count, uint8_t *out, size_t capacity) {
            wire_packet packet;
            wire_packet_begin(&packet, out, capacity);
            while (count-- > 0 && wire_packet_push(&packet, queue++) == 1) {}
            return wire_packet_finish(&packet);
        }
    "#;
    let flash = flash::measure(&generated(ROOM, ""), sender.trim_end_matches(' '));
    println!("a sender of Room: {flash} bytes of flash");
    assert!(flash < 5 * 1024);
}
