//! Decodes the fax images of ITU-T T.6, also called Group 4. `docs/listed-codewords.md` explains it.

pub mod t6;
pub mod tiff;
