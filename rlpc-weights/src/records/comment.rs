//! The mark that starts a comment. A symbol may start with it too, so the mark alone does not make
//! a comment: `LineRules::is_comment` decides that.

/// Whether some text starts with `#`, and how.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CommentMark {
    Absent,
    /// No space follows it, as in `#include`, which may well be a symbol.
    Attached,
    /// A space follows it, as in `# a remark`.
    Spaced,
}

impl CommentMark {
    pub(crate) fn of(text: &str) -> Self {
        match text.as_bytes() {
            [b'#', b' ', ..] => Self::Spaced,
            [b'#', ..] => Self::Attached,
            _ => Self::Absent,
        }
    }

    pub(crate) fn is_present(self) -> bool {
        self != Self::Absent
    }
}

/// `line` without the marks and spaces at its start.
pub(crate) fn uncommented(line: &str) -> &str {
    line.trim_start_matches(['#', ' '])
}
