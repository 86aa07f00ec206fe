//! Generated files give the entries that they were made from, as they did in rlpc 0.1.0 wherever it
//! was right.
//!
//! `released.txt` has a letter for the file of each seed: `r` if the first release read it rightly,
//! `w` if it read it wrongly, and `-` if it refused it.

use rlpc_weights::{SymbolClass, read_weights};

use crate::corpus::make;
use crate::{Pairs, of_class, pairs, read_with};

#[test]
fn a_file_reads_as_it_means_or_is_refused() {
    let record = include_str!("released.txt").split_whitespace().flat_map(str::chars);
    let (mut misread, mut refused) = (Vec::new(), Vec::new());
    for (seed, released) in (0..).zip(record) {
        let file = make(seed);
        let options = of_class(match file.class {
            "integer" => SymbolClass::Integer,
            "byte" => SymbolClass::Byte,
            "char" => SymbolClass::Char,
            _ => SymbolClass::Text,
        });
        let meaning = file.meaning.into_iter().map(|(name, weight)| (name, weight.into()));
        let (meaning, text): (Pairs, _) = (meaning.collect(), file.text);
        match read_weights(text.as_bytes(), "", &options) {
            Ok(file) if pairs(file.entries.clone()) == meaning => {}
            Ok(_) => misread.push((seed, released)),
            Err(error) if released == 'r' => {
                let mut offered = error.readings.iter().map(|it| read_with(&text, &it.options));
                assert!(offered.any(|pairs| pairs.as_ref() == Ok(&meaning)), "{text:?}: {error}");
                refused.push(seed);
            }
            Err(_) => {}
        }
    }
    assert_eq!(misread, []);
    // These have two columns of numbers between spaces, so their right reading was luck.
    assert_eq!(refused, [556, 831, 2992]);
}
