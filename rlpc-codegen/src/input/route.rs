//! Writes the options of a weights file in each front end's syntax, for errors that suggest them.

use rlpc_weights::{ColumnName, Delimiter, FileError, ReadOptions};

/// The delimiters that users can name. JSON is known by its brackets.
const DELIMITERS: [(Delimiter, &str); 8] = [
    (Delimiter::Comma, "comma"),
    (Delimiter::Semicolon, "semicolon"),
    (Delimiter::Tab, "tab"),
    (Delimiter::Pipe, "pipe"),
    (Delimiter::Colon, "colon"),
    (Delimiter::Spaces, "spaces"),
    (Delimiter::FirstSpace, "first-space"),
    (Delimiter::LastSpace, "last-space"),
];

/// The delimiter that has this name, or that is this character.
pub fn delimiter_named(text: &str) -> Result<Delimiter, String> {
    let is_meant = |(it, name): &(Delimiter, &str)| text == *name || text.as_bytes() == [it.byte()];
    let found = DELIMITERS.into_iter().find(is_meant).map(|(delimiter, _)| delimiter);
    let names = DELIMITERS.map(|(_, name)| name).join("`, `");
    found.ok_or_else(|| format!("unknown delimiter {text:?}: the delimiters are `{names}`"))
}

/// What users call `delimiter`.
pub fn delimiter_name(delimiter: Delimiter) -> &'static str {
    DELIMITERS.iter().find(|(known, _)| *known == delimiter).map_or("JSON", |(_, name)| name)
}

/// The front end through which a weights file is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// `file(..)` in a macro.
    Macro,
    /// `Builder` in a build script.
    Builder,
    /// The `rlpc` command.
    Command,
}

impl Route {
    /// The `options` that are set, as a user of this route writes them.
    pub fn spell(self, options: &ReadOptions) -> String {
        let column = |name: &ColumnName| match name {
            ColumnName::Number(number) => number.to_string(),
            ColumnName::Heading(heading) => self.string(heading),
        };
        let values = [
            ("symbol", "_column", options.symbol.as_ref().map(column)),
            ("weight", "_column", options.weight.as_ref().map(column)),
            ("delimiter", "", options.delimiter.map(|it| self.string(delimiter_name(it)))),
            ("verbatim", "", options.verbatim.then(|| "true".to_owned())),
        ];
        let spelled = values.into_iter().filter_map(|(key, suffix, value)| {
            value.map(|value| match self {
                Self::Macro => format!(", {key} = {value}"),
                Self::Builder => format!(".{key}{suffix}({value})"),
                Self::Command if key == "verbatim" => " --verbatim".to_owned(),
                Self::Command => format!(" --{key}{} {value}", suffix.replace('_', "-")),
            })
        });
        spelled.collect::<String>().trim_start_matches([',', ' ']).to_owned()
    }

    /// A function that writes the option to pin a fingerprint, as a user of this route does.
    pub(super) fn pin_speller(self) -> fn(u32) -> String {
        match self {
            Self::Macro => |value| format!("fingerprint = {value:#010X}"),
            Self::Builder => |value| format!(".fingerprint({value:#010X})"),
            Self::Command => |value| format!("--fingerprint {value:#010X}"),
        }
    }

    /// `text` as a string in Rust, or as one word in a shell.
    fn string(self, text: &str) -> String {
        let is_plain = text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c));
        match self {
            Self::Macro | Self::Builder => format!("{text:?}"),
            Self::Command if is_plain => text.to_owned(),
            Self::Command => format!("'{}'", text.replace('\'', r"'\''")),
        }
    }

    /// The text of `error`, followed by a line for each way to read the file, with its options.
    /// `given` are the options under which the error arose.
    pub fn explain(self, error: &FileError, given: &ReadOptions) -> String {
        format!("{error}{}", self.offers(error, given))
    }

    /// What [`Self::explain`] puts after the text of `error`.
    pub(super) fn offers(self, error: &FileError, given: &ReadOptions) -> String {
        let spelled = Vec::from_iter(error.readings.iter().map(|it| self.spell(&it.options)));
        let Some(width) = spelled.iter().map(|text| text.chars().count()).max() else {
            return String::new();
        };
        let place = match self {
            Self::Macro => " after the path in `file(..)`",
            Self::Builder => " to the builder",
            Self::Command => "",
        };
        let which = if spelled.len() == 1 { "this" } else { "one of these" };
        let action = match self.spell(given) {
            given if given.is_empty() => format!("add {which}{place}"),
            given => format!("replace `{given}` with {which}"),
        };
        let mut text = format!(". To say how to read the file, {action}:");
        for (options, reading) in spelled.iter().zip(&error.readings) {
            let former = if reading.is_former { ", as in earlier versions" } else { "" };
            text += &format!("\n    {options:width$}    ({}{former})", reading.example);
        }
        text
    }
}
