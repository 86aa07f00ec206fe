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
    !text.is_empty() && (words.contains(&&*word.to_ascii_lowercase()) || is_error_value(text))
}

/// Whether `text` is what a spreadsheet shows for a formula that failed, in any language.
pub(crate) fn is_error_value(text: &str) -> bool {
    let name = text.strip_prefix('#').unwrap_or_default();
    let unmarked = ["NV", "SAKNAS", "PUUTTUU", "BRAK", "HIÁNYZIK", "YOK", "GETTING_DATA"];
    let is_marked = name.ends_with(['!', '?']) || name.contains('/') || unmarked.contains(&name);
    let is_capitals = !name.contains(|c: char| c.is_lowercase() || c.is_whitespace());
    (is_marked && is_capitals && name.contains(char::is_alphabetic))
        || text.strip_prefix("Err:").is_some_and(is_digits)
}

/// A number as written.
pub(crate) struct Numeral<'a> {
    /// Digits, with their marks.
    pub(crate) mantissa: &'a str,
    /// The exponent, such as `e-3`, or an empty string.
    pub(crate) exponent: &'a str,
    pub(crate) marks: Marks,
    pub(crate) is_zero: bool,
    pub(crate) is_negative: bool,
    pub(crate) is_percent: bool,
}

/// What the dots and commas in a number do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Marks {
    None,
    /// This one starts the fraction, as in `0,5`.
    Point(char),
    /// The other one groups thousands, so this one starts any fraction: `.` for `1,234,567`.
    Grouped(char),
    /// This one could do either, as in `1,234`.
    Unsure(char),
}

impl<'a> Numeral<'a> {
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        let text = text.trim();
        if !starts_like_number(text) {
            return None;
        }
        let (is_negative, is_percent) = (text.starts_with(['-', '−']), text.ends_with('%'));
        let text = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        let text = text.strip_suffix('%').map_or(text, str::trim_end);
        let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
        let power = exponent.get(1..).map(|power| power.strip_prefix(['+', '-']).unwrap_or(power));
        if !power.is_none_or(is_digits) {
            return None;
        }
        let marks = match marks(mantissa)? {
            // Neither `1,234%` nor `1,234e5` would be written with thousands.
            Marks::Unsure(point) if is_percent || power.is_some() => Marks::Point(point),
            marks => marks,
        };
        let is_zero = !mantissa.bytes().any(|byte| matches!(byte, b'1'..=b'9'));
        Some(Self { mantissa, exponent, marks, is_zero, is_negative, is_percent })
    }

    /// The number in the form `1234.5e-3`, given the mark that starts its fraction.
    pub(crate) fn plain(&self, point: Option<char>) -> String {
        let digits = self.mantissa.chars().filter(|&c| c.is_ascii_digit() || Some(c) == point);
        let digits = String::from_iter(digits).replace(',', ".");
        format!("0{digits}{}{}", if digits.ends_with('.') { "0" } else { "" }, self.exponent)
    }
}

/// What the marks in `mantissa` do, or `None` if it is no number.
fn marks(mantissa: &str) -> Option<Marks> {
    let is_whole = |text| is_digits(text) || is_grouped(text, &GROUP_MARKS);
    let Some((whole, fraction)) = mantissa.rsplit_once(['.', ',']) else {
        return is_whole(mantissa).then_some(Marks::None);
    };
    let last = char::from(mantissa.as_bytes()[whole.len()]);
    let other = if last == '.' { ',' } else { '.' };
    if is_grouped(mantissa, &[last]) {
        let is_repeated = whole.contains(last);
        return Some(if is_repeated { Marks::Grouped(other) } else { Marks::Unsure(last) });
    }
    if is_grouped(whole, &[other]) && is_digits(fraction) {
        return Some(Marks::Grouped(last));
    }
    // Only a dot may lack digits on one side.
    let is_valid = match (whole, fraction) {
        ("", _) => last == '.' && is_digits(fraction),
        (_, "") => last == '.' && is_whole(whole),
        _ => is_whole(whole) && is_digits(fraction),
    };
    is_valid.then_some(Marks::Point(last))
}

fn is_digits(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
        && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'_'))
}

/// Whether `text` is a whole number grouped by `marks`: `1,234,567`, or `12,34,567` as in India.
fn is_grouped(text: &str, marks: &[char]) -> bool {
    let mut groups = text.split(marks);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else { return false };
    let all_are = |size| groups.clone().all(|group| group.len() == size);
    let starts_well = (1..=3).contains(&first.len()) && !first.starts_with('0');
    let goes_on_well = last.len() == 3 && (all_are(3) || (all_are(2) && first.len() < 3));
    starts_well && goes_on_well && text.chars().all(|c| c.is_ascii_digit() || marks.contains(&c))
}
