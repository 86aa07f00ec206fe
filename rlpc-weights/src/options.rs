//! What the caller says about a file, and how each front end spells it.

use std::str::FromStr;

/// What a file's symbols are, which decides how they are spelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SymbolClass {
    /// `u8`: a number, or an ASCII character.
    Byte,
    /// Any other integer type. The caller checks the type's range.
    Integer,
    /// `char`.
    Char,
    /// `bool`.
    Bool,
    /// `&str`, and the names of variants and paths.
    #[default]
    Text,
}

/// How the user names a column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ColumnName {
    /// By its heading, or by its key in JSON records.
    Heading(String),
    /// By its place, counted from 1.
    Number(usize),
}

/// Where a line is cut into cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// At each comma, semicolon, tab or `|`, or at each run of spaces.
    Every(u8),
    /// After the first word, which is the weight. `uniq -c` writes such lines.
    FirstSpace,
    /// Before the last word, which is the weight.
    LastSpace,
}

impl Delimiter {
    /// Each delimiter with its name. Of the first five, a later one wins a tie.
    pub(crate) const ALL: [(Self, &'static str); 7] = [
        (Self::Every(b'|'), "pipe"),
        (Self::Every(b' '), "spaces"),
        (Self::Every(b','), "comma"),
        (Self::Every(b';'), "semicolon"),
        (Self::Every(b'\t'), "tab"),
        (Self::FirstSpace, "first-space"),
        (Self::LastSpace, "last-space"),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::ALL.iter().find(|(known, _)| *known == self).map_or("", |(_, name)| name)
    }
}

impl FromStr for Delimiter {
    type Err = String;

    /// Takes a delimiter's name, or the character itself.
    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|&(delimiter, name)| {
            text == name || matches!(text.as_bytes(), &[byte] if delimiter == Self::Every(byte))
        });
        let names = Self::ALL.map(|(_, name)| name).join("`, `");
        found.map(|(delimiter, _)| delimiter).ok_or(format!("the delimiters are `{names}`"))
    }
}

/// The front end that reads a file. Errors spell options in its syntax.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Route {
    /// `file(..)` in a macro.
    #[default]
    Macro,
    /// `Builder` in a build script.
    Builder,
    /// The `rlpc` command.
    Command,
}

/// How to read a weights file. What is left unset is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// What the symbols are.
    pub class: SymbolClass,
    /// Whether a heading such as `byte` overrides `class`.
    pub heading_sets_class: bool,
    /// The column of symbols.
    pub symbol: Option<ColumnName>,
    /// The column of weights.
    pub weight: Option<ColumnName>,
    /// The delimiter.
    pub delimiter: Option<Delimiter>,
    /// Whether quotes and backslashes are ordinary characters.
    pub verbatim: bool,
    /// Who asks.
    pub route: Route,
}

impl ReadOptions {
    pub(crate) fn names_a_column(&self) -> bool {
        self.symbol.is_some() || self.weight.is_some()
    }

    /// The options that are set, as a user of `route` writes them.
    pub fn spell(&self, route: Route) -> String {
        let column = |name: &ColumnName| match name {
            ColumnName::Number(number) => number.to_string(),
            ColumnName::Heading(text) if route != Route::Command => format!("{text:?}"),
            ColumnName::Heading(text) if text.chars().all(char::is_alphanumeric) => text.clone(),
            ColumnName::Heading(text) => format!("'{}'", text.replace('\'', r"'\''")),
        };
        let quote = if route == Route::Command { "" } else { "\"" };
        let values = [
            ("symbol", "_column", self.symbol.as_ref().map(column)),
            ("weight", "_column", self.weight.as_ref().map(column)),
            ("delimiter", "", self.delimiter.map(|it| format!("{quote}{}{quote}", it.name()))),
            ("verbatim", "", self.verbatim.then(|| "true".to_owned())),
        ];
        let spelled = values.into_iter().filter_map(|(key, suffix, value)| {
            value.map(|value| match route {
                Route::Macro => format!(", {key} = {value}"),
                Route::Builder => format!(".{key}{suffix}({value})"),
                Route::Command if key == "verbatim" => " --verbatim".to_owned(),
                Route::Command => format!(" --{key}{} {value}", suffix.replace('_', "-")),
            })
        });
        spelled.collect::<String>().trim_start_matches([',', ' ']).to_owned()
    }
}
