//! `generate --lang c` and `--lang js` for message codes, as far as that needs no other tool.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Folder, HOSTILE, Run, assert_safe_on_a_terminal};

pub(crate) const ROOM: &str = include_str!("../../../tests/format/messages-v2/room.json");

fn profile(nodes: Vec<Value>) -> String {
    json!({ "rlpc_profile": 2, "nodes": nodes }).to_string()
}

/// The profile of a struct whose fields have these `names`, and each the `kind` of no content.
fn struct_of(names: &[&str], kind: &str) -> String {
    let root = json!({ "path": "message", "type": "struct", "fields": names });
    let field = |name: &&str| json!({ "path": format!("message.{name}"), "type": kind });
    profile([root].into_iter().chain(names.iter().map(field)).collect())
}

/// The profile of a struct of flags with awkward names, and those names.
pub(crate) fn hostile_profile() -> (String, Vec<&'static str>) {
    let reserved = "int class NULL EOF SIZE_MAX size_t uint8_t linux true WIRE_VERSION wire_message \
                    RLPC_ERROR_BAD_TAG __proto__ constructor 7 a-b op_$x$ </script> ??/ é";
    let names = Vec::from_iter(reserved.split(' ').chain(HOSTILE).chain(["", "\u{2028}\n", "/*"]));
    (struct_of(&names, "bool"), names)
}

fn with_profile(profile: &str) -> Folder {
    let folder = Folder::new();
    folder.write("w.json", profile);
    folder
}

#[test]
fn both_routes_give_the_same_file_and_check_finds_a_stale_one() {
    let folder = with_profile(ROOM);
    folder.write("Cargo.toml", "");
    let declaration = "struct Wire: Room; weights = profile(\"w.json\"), max_depth = 9";
    folder.write("src/w.rs", format!("rlpc::reserved_code! {{ {declaration} }}"));
    for (language, out) in [("c", "w.h"), ("js", "w.js")] {
        let flags = format!("--lang {language} --out {out}");
        folder.ok(&format!("generate src/w.rs --item Wire {flags}"));
        folder.ok(&format!("generate --profile w.json --name Wire --max-depth 9 {flags} --check"));
        folder.fails(&format!("generate --profile w.json --name Wire {flags} --check"), 1, "stale");
        folder.fails(&format!("generate src/w.rs --out {out}"), 2, &format!("`--lang {language}`"));
    }
    let (design, header) = (folder.json("design --profile w.json"), folder.read("w.h"));
    for (name, key) in
        [("FINGERPRINT", "fingerprint"), ("VERSION", "version"), ("MAX_BITS", "max_bits")]
    {
        let value = design[key].to_string().replace('"', "");
        assert!(header.contains(&format!("#define WIRE_{name} {value}u\n")), "{name}");
    }
}

#[test]
fn an_untrained_path_is_refused_by_name() {
    for (profile, path) in
        [("", "`message`"), (&struct_of(&["a", "b"], "untrained"), "`message.a` (and 1 more)")]
    {
        for language in ["c", "js"] {
            let line = format!("generate --profile w.json --lang {language}");
            with_profile(profile).fails(&line, 1, &format!("the path {path} is untrained"));
            with_profile(profile).fails(&line, 1, "call `Profile::complete`");
        }
    }
}

#[test]
fn javascript_is_only_for_messages() {
    let folder = with_profile(ROOM);
    folder.fails("generate words.csv --lang js", 1, "only for a code with a profile");
    folder.fails("generate --profile w.json --lang js --no-constants", 2, "only to `--lang c`");
    folder.fails("generate --profile w.json --lang js --optimize size", 2, "only to `--lang rust`");
}

#[test]
fn fields_keep_their_names_where_c_allows() {
    let names = ["camelCase", "ID", "wire_gauge", "int", "NULL", "kebab-case", "7", "__proto__"];
    let header = with_profile(&struct_of(&names, "bool"))
        .ok("generate --profile w.json --name Wire --lang c");
    for member in ["camelCase", "ID", "wire_gauge", "int_", "NULL_", "kebab_case", "_7", "proto"] {
        assert!(header.contains(&format!("    bool {member};\n")), "{member}");
    }
    for language in ["c", "js"] {
        let line = format!("generate --profile w.json --lang {language}");
        assert_safe_on_a_terminal(&with_profile(&hostile_profile().0).ok(&line));
    }
}

#[test]
fn names_that_collide_in_c_are_both_named() {
    let line = "generate --profile w.json --name W --lang c";
    let fields = with_profile(&struct_of(&["a-b", "a_b"], "bool"));
    fields.fails(line, 1, "`message.a-b` and `message.a_b` would both be `a_b` in C");
    fields.ok("generate --profile w.json --lang js");

    let variants = with_profile(&profile(vec![
        json!({ "path": "message", "type": "enum", "variants": [[0, "AB", 1], [1, "Ab", 1]], "other": 0 }),
        json!({ "path": "message::AB", "type": "unit" }),
        json!({ "path": "message::Ab", "type": "unit" }),
    ]));
    variants.fails(line, 1, "`message::AB` and `message::Ab` would both be `W_MESSAGE_AB`");
    variants.ok(&format!("{line} --no-constants"));

    let types = with_profile(&profile(vec![
        json!({ "path": "message", "type": "struct", "fields": ["a", "a_b"] }),
        json!({ "path": "message.a", "type": "struct", "fields": ["b"] }),
        json!({ "path": "message.a.b", "type": "struct", "fields": [] }),
        json!({ "path": "message.a_b", "type": "struct", "fields": [] }),
    ]));
    types.fails(line, 1, "`message.a.b` and `message.a_b` would both be `w_message_a_b`");
}

#[test]
fn a_repeated_name_is_refused_in_javascript() {
    let line = "generate --profile w.json --lang js";
    let fields = with_profile(&struct_of(&["a", "b", "a"], "bool"));
    fields.fails(line, 1, "two fields of `message` are named `a`");

    let variants = with_profile(&profile(vec![
        json!({ "path": "message", "type": "enum", "variants": [[0, "A", 1]], "escaped": [[1, "A"]], "other": 0 }),
        json!({ "path": "message::A", "type": "unit" }),
        json!({ "path": "message::A", "type": "unit" }),
    ]));
    variants.fails(line, 1, "two variants of `message` are named `A`");
}

/// The size of the JavaScript for `profile`, and whether the command warns of it.
fn javascript_size(profile: &str) -> (usize, bool) {
    let run = Run::of(&mut with_profile(profile).command("generate --profile w.json --lang js"));
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let warning = format!("warning: the JavaScript has {} bytes", run.stdout.len());
    assert!(run.stderr.is_empty() || run.stderr.starts_with(&warning), "{}", run.stderr);
    (run.stdout.len(), !run.stderr.is_empty())
}

#[test]
fn javascript_that_the_things_stack_refuses_gets_a_warning() {
    let names = Vec::from_iter((0..400).map(|number| format!("flag{number}")));
    let large = struct_of(&Vec::from_iter(names.iter().map(String::as_str)), "bool");
    assert!(matches!(javascript_size(&large), (40_960.., true)));
    assert!(matches!(javascript_size(ROOM), (..40_960, false)));
}

/// The profile for the first half of a data file.
fn trained<M: Serialize + DeserializeOwned>(file: &str, is_series: bool) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data").join(file);
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take(text.lines().count() / 2);
    let messages = Vec::from_iter(lines.map(|line| serde_json::from_str::<M>(line).unwrap()));
    let mut profile = rlpc::Profile::new();
    for series in messages.chunks(if is_series { messages.len() } else { 1 }) {
        profile.add_series(series).unwrap();
    }
    profile.complete::<M>().unwrap();
    profile.to_json()
}

#[test]
#[ignore = "needs ../shared/data"]
fn javascript_for_real_data_fits_the_things_stack() {
    #[derive(Serialize, Deserialize)]
    #[serde(rename_all = "UPPERCASE")]
    enum Airport {
        Ewr,
        Jfk,
        Lga,
    }
    #[derive(Serialize, Deserialize)]
    struct Weather {
        origin: Airport,
        time: u32,
        temperature: Option<f32>,
        dew_point: Option<f32>,
        humidity: Option<f32>,
        wind_direction: Option<u16>,
        wind_speed: Option<f32>,
        gust: Option<f32>,
        rain: f32,
        pressure: Option<f32>,
        visibility: f32,
    }
    #[derive(Serialize, Deserialize)]
    struct Fix {
        time: u32,
        north: f64,
        east: f64,
        valid: bool,
        pressure_height: i16,
        gps_height: i16,
        accuracy: u16,
        satellites: u8,
        noise: u16,
    }

    // The checked-in profile of `Room` is from its data file.
    for (name, profile) in [
        ("Room", ROOM.to_owned()),
        ("Fix", trained::<Fix>("series/glider.jsonl", true)),
        ("Weather", trained::<Weather>("messages/weather.jsonl", false)),
        ("Weather, as a series", trained::<Weather>("messages/weather.jsonl", true)),
    ] {
        let (size, is_warned) = javascript_size(&profile);
        println!("{name}: {size} bytes of JavaScript");
        assert!(size < 40_960 && !is_warned);
    }
}
