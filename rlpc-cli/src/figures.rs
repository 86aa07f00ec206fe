//! Statistics for reports. None of them affects a code.

pub(crate) use rlpc_codegen::internal::shares;

/// By how many per cent a mean length lies above that of Huffman's code.
pub(crate) fn percent_over(mean: f64, huffman_mean: f64) -> f64 {
    (100.0 * (mean / huffman_mean - 1.0)).max(0.0)
}

/// The unit of codeword lengths in this radix.
pub(crate) fn digit_name(radix: u16) -> &'static str {
    if radix == 2 { "bits" } else { "digits" }
}
