//! `CodeTable::search`, which no other crate of the project calls.

#![cfg(feature = "messages")]

use rlpc_tables::Level;
use rlpc_tables::message::{CodeTable, CodeTableParts, Record};

#[test]
fn search_finds_the_last_arm_at_or_before_a_key_and_never_the_spare() {
    let records = [10, 20, 0].map(|first| Record { first, size: 2 });
    let levels = [Level { length: 2, count: 4, first_rank: 0, first_codeword: 0 }];
    let (ranks, slots) = (&[0, 1, 2, 3], &[0, 1, 2, 3]);
    let mut bytes = Vec::new();
    CodeTableParts { records: &records, arms: 2, levels: &levels, ranks, slots }.write(&mut bytes);

    let table = CodeTable::new(&bytes).unwrap();
    let found = [9, 10, 19, 20, 99].map(|key| table.search(|record| record.first <= key));
    assert_eq!(found, [None, Some(0), Some(0), Some(1), Some(1)]);
}
