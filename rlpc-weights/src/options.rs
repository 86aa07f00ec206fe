//! What the caller says about a file.

/// What a file's symbols are, which decides how they are spelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SymbolClass {
    /// `u8`: a number, or an ASCII character.
    Byte,
    /// Any other integer type. The caller checks the type's range.
    Integer,
    Char,
    Bool,
    /// `&str`, and the names of variants and paths.
    #[default]
    Text,
}

/// How the user names a column: by its heading or JSON key, or by its place from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ColumnName {
    Heading(String),
    Number(usize),
}

/// How a file is cut into cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Delimiter {
    Pipe,
    /// At each run of spaces.
    Spaces,
    #[default]
    Comma,
    Semicolon,
    Tab,
    /// It is never detected, since symbols and titles often have a colon.
    Colon,
    /// After a line's first word, which is the weight. `uniq -c` writes such lines.
    FirstSpace,
    /// Before a line's last word, which is the weight.
    LastSpace,
    Json,
}

impl Delimiter {
    /// The character at which cells end. JSON has none, and gives NUL.
    pub fn byte(self) -> u8 {
        match self {
            Self::Pipe => b'|',
            Self::Spaces | Self::FirstSpace | Self::LastSpace => b' ',
            Self::Comma => b',',
            Self::Semicolon => b';',
            Self::Tab => b'\t',
            Self::Colon => b':',
            Self::Json => 0,
        }
    }

    /// Whether cells end at spaces, so that any line of prose has several.
    pub(crate) fn is_space(self) -> bool {
        self.byte() == b' '
    }
}

/// How to read a weights file. What is left unset is worked out from the file.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub class: SymbolClass,
    /// Whether a heading such as `byte` overrides `class`.
    pub heading_sets_class: bool,
    pub symbol: Option<ColumnName>,
    pub weight: Option<ColumnName>,
    pub delimiter: Option<Delimiter>,
    /// Whether quotes and backslashes are ordinary characters.
    pub verbatim: bool,
}

impl ReadOptions {
    pub(crate) fn names_a_column(&self) -> bool {
        self.symbol.is_some() || self.weight.is_some()
    }

    /// The headings by which columns are named.
    pub(crate) fn headings(&self) -> impl Iterator<Item = &str> {
        [&self.symbol, &self.weight].into_iter().filter_map(|name| match name {
            Some(ColumnName::Heading(heading)) => Some(heading.as_str()),
            _ => None,
        })
    }

    /// These options, for a file that has turned out to be JSON.
    pub(crate) fn for_json(&self) -> Self {
        Self { delimiter: Some(Delimiter::Json), ..self.clone() }
    }
}
