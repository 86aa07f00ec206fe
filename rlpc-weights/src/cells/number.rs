//! The syntax of a weight: a number, with the decimal and thousands separators of any locale.

/// Marks that group thousands and never start a fraction.
const GROUP_MARKS: [char; 6] = [' ', '\u{A0}', '\u{2009}', '\u{202F}', '\'', '’'];

pub(crate) fn starts_like_number(text: &str) -> bool {
    let digits = text.trim_start().trim_start_matches(['+', '-', '−', '.', ',']);
    digits.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether `text` is written as a number, though perhaps a negative or ambiguous one.
pub(crate) fn is_number(text: &str) -> bool {
    Numeral::parse(text).is_some()
}

/// Whether `text` is a placeholder for a missing number, such as `NA`, `null` or `#DIV/0!`.
pub(crate) fn is_placeholder(text: &str) -> bool {
    let word = text.trim_start_matches(['+', '-', '#']);
    let words = ["na", "n/a", "nan", "inf", "infinity", "null", "none", "?", ""];
    !text.is_empty()
        && (words.iter().any(|it| it.eq_ignore_ascii_case(word)) || is_error_value(text))
}

/// Whether `text` is what a spreadsheet shows for a formula that failed, in any language.
pub(crate) fn is_error_value(text: &str) -> bool {
    let Some(name) = text.strip_prefix('#') else {
        return text.strip_prefix("Err:").is_some_and(is_digits);
    };
    let is_capitals = name.contains(char::is_alphabetic)
        && !name.contains(|c: char| c.is_lowercase() || c.is_whitespace());
    let unmarked = ["NV", "SAKNAS", "PUUTTUU", "BRAK", "HIÁNYZIK", "YOK", "GETTING_DATA"];
    is_capitals && (name.ends_with(['!', '?']) || name.contains('/') || unmarked.contains(&name))
}

/// A number as written.
pub(crate) struct Numeral<'a> {
    /// Digits, with their marks.
    pub(crate) mantissa: &'a str,
    /// The exponent, such as `e-3`, or an empty string.
    exponent: &'a str,
    pub(crate) marks: Marks,
    pub(crate) is_negative: bool,
    pub(crate) is_percent: bool,
}

/// What the dots and commas in a number do.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Marks {
    None,
    /// This one starts the fraction, as in `0,5`.
    Point(char),
    /// This one groups thousands, as in `1,234,567` and `1,234.5`.
    Groups(char),
    /// This one could do either, as in `1,234`.
    Unsure(char),
}

impl<'a> Numeral<'a> {
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        let text = Some(text.trim()).filter(|text| starts_like_number(text))?;
        let percent = text.strip_suffix('%').map(str::trim_end);
        let signed = percent.unwrap_or(text);
        let negative = signed.strip_prefix(['-', '−']);
        let unsigned = negative.or(signed.strip_prefix('+')).unwrap_or(signed);
        let (mantissa, exponent) =
            unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
        let marks = match (marks(mantissa)?, exponent.get(1..)) {
            (_, Some(power)) if !is_digits(power.strip_prefix(['+', '-']).unwrap_or(power)) => {
                return None;
            }
            (Marks::Unsure(point), Some(_)) => Marks::Point(point),
            (marks, _) => marks,
        };
        let (is_negative, is_percent) = (negative.is_some(), percent.is_some());
        // A percentage is below 1,000, so the mark in `1,234%` starts a fraction.
        let marks = match marks {
            Marks::Unsure(point) if is_percent => Marks::Point(point),
            marks => marks,
        };
        Some(Self { mantissa, exponent, marks, is_negative, is_percent })
    }

    pub(crate) fn is_zero(&self) -> bool {
        !self.mantissa.bytes().any(|byte| matches!(byte, b'1'..=b'9'))
    }

    /// Whether this is a whole number from 10 to 9999, which a file might write with no separator
    /// even if it groups larger ones. Spanish, for one, writes `9999` but `10.000`.
    pub(crate) fn is_small_count(&self) -> bool {
        self.marks == Marks::None
            && self.exponent.is_empty()
            && (2..=4).contains(&self.mantissa.trim_start_matches('0').len())
    }

    /// The number in the form `1234.5e-3`, given the mark that starts its fraction.
    pub(crate) fn plain(&self, point: Option<char>) -> String {
        let split = point.and_then(|point| self.mantissa.split_once(point));
        let (whole, fraction) = split.unwrap_or((self.mantissa, ""));
        let digits = |part: &str| part.replace(|c: char| !c.is_ascii_digit(), "");
        format!("0{}.{}0{}", digits(whole), digits(fraction), self.exponent)
    }
}

fn marks(mantissa: &str) -> Option<Marks> {
    if is_digits(mantissa) {
        return Some(Marks::None);
    }
    let Some(at) = mantissa.rfind(['.', ',']) else {
        return is_grouped(mantissa, &GROUP_MARKS).then_some(Marks::None);
    };
    let (whole, fraction) = (&mantissa[..at], &mantissa[at + 1..]);
    let last = char::from(mantissa.as_bytes()[at]);
    if is_grouped(mantissa, &[last]) {
        return Some(if whole.contains(last) { Marks::Groups(last) } else { Marks::Unsure(last) });
    }
    if is_digits(fraction) && is_grouped(whole, &[other_mark(last)]) {
        return Some(Marks::Groups(other_mark(last)));
    }
    let has_whole = is_digits(whole) || is_grouped(whole, &GROUP_MARKS);
    let is_valid = match (whole, fraction) {
        ("", _) => last == '.' && is_digits(fraction),
        (_, "") => last == '.' && has_whole,
        _ => has_whole && is_digits(fraction),
    };
    is_valid.then_some(Marks::Point(last))
}

pub(crate) fn other_mark(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// Whether `text` is digits, perhaps with underscores among them.
fn is_digits(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'_'))
}

/// Whether `text` is a whole number grouped by `marks`: `1,234,567`, or `12,34,567` as in India.
fn is_grouped(text: &str, marks: &[char]) -> bool {
    let mut groups = text.split(marks);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else { return false };
    let all_are = |size| groups.clone().all(|group| group.len() == size);
    text.chars().all(|c| c.is_ascii_digit() || marks.contains(&c))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && (all_are(3) || (all_are(2) && first.len() < 3))
        && last.len() == 3
}
